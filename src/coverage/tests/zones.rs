//! Zones, stations, sight and the loss of an agent.

use super::properties::{ideal_schedules, schedules};
use crate::control::Control;
use crate::coverage::{AnalysisError, Coverage, Losses, Visits, visits_around};
use crate::number::Number;
use crate::schedule::FenceKind::{Circle, Segment};
use crate::schedule::{Point, Schedule, Zone};
use crate::testing::{number, points, schedule, zones};

fn watched(mut schedule: Schedule, places: &str) -> Schedule {
    schedule.set_zones(zones(places)).unwrap();
    schedule
}

fn seeing(mut schedule: Schedule, sights: &[&str]) -> Schedule {
    for (agent, sight) in sights.iter().enumerate() {
        schedule.agent_mut(agent).set_sight(number(sight)).unwrap();
    }
    schedule
}

fn idle_times(schedule: &Schedule) -> String {
    let mut reports = Coverage::of(schedule).unwrap().zone_reports();
    reports.sort_by_key(|report| report.zone);
    reports.iter().map(|report| report.idle_time.to_string()).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_wait_and_a_touch_count_at_a_station_and_not_beside_it() {
    let pausing = schedule(Segment, "1", &[("1", "0 0, 1 1, 4 1, 5 0")]);
    assert_eq!(idle_times(&watched(pausing, "1, 0.99..1")), "2 151/50");
    let touching = schedule(Segment, "2", &[("1", "0 0, 1 1, 2 0"), ("0", "0 2")]);
    assert_eq!(idle_times(&watched(touching, "1, 1..3/2, 2, 3/2")), "2 inf 0 inf");
}

#[test]
fn sights_that_just_touch_leave_no_gap() {
    let posts = schedule(Circle, "4", &[("0", "0 0"), ("0", "0 2")]);
    let coverage = Coverage::of(&seeing(posts.clone(), &["3/2", "1/2"])).unwrap();
    assert_eq!(coverage.idle_time().finite(), Some(&Number::ZERO));
    assert_eq!((coverage.critical_points().len(), coverage.critical_stretches().len()), (0, 0));
    assert_eq!(idle_times(&seeing(posts, &["3/2", "0.4999"])), "inf");

    let runners = schedule(Circle, "4", &[("1", "0 0, 1 1"), ("1", "0 2, 1 3")]);
    assert_eq!(idle_times(&seeing(runners.clone(), &["1", "1"])), "0");
    assert_eq!(idle_times(&seeing(runners, &["1e9000", "0"])), "0");
}

#[test]
fn in_a_finite_schedule_an_agent_sees_only_between_its_breakpoints() {
    let mut shift = seeing(schedule(Segment, "2", &[("0", "1 1, 4 1")]), &["1"]);
    shift.set_horizon(Some(number("6"))).unwrap();
    assert_eq!(idle_times(&shift), "2");
    let mut post = seeing(schedule(Segment, "2", &[("0", "1 1")]), &["1"]);
    post.set_horizon(Some(number("6"))).unwrap();
    assert_eq!(idle_times(&post), "0");
}

#[test]
fn every_rotated_copy_of_a_zone_counts() {
    // Three steps forward and two back: it repeats after 5, a sixth of a lap on.
    let drifting = schedule(Circle, "6", &[("1", "0 0, 3 3, 5 1")]);
    let whole = Coverage::of(&drifting).unwrap();
    let zoned = Coverage::of(&watched(drifting, "11/2..13/2")).unwrap();
    assert_eq!((whole.period(), whole.drift()), (Some(&number("5")), Some(&number("1"))));
    assert_eq!((zoned.period(), zoned.drift()), (Some(&number("30")), Some(&Number::ZERO)));
    assert_eq!(zoned.idle_time(), whole.idle_time());
}

#[test]
fn a_drift_that_takes_too_long_to_come_round_is_refused_with_its_cause() {
    let drifting = schedule(Circle, "1", &[("9", "0 0, 1 2, 2 0.123456789")]);
    Coverage::of(&drifting).unwrap();
    let Err(AnalysisError::TooLarge(cause)) = Coverage::of(&watched(drifting, "0")) else {
        panic!("it was not refused");
    };
    assert!(cause.contains("drift past the zones"), "{cause}");
}

#[test]
fn where_zones_overlap_the_lower_target_decides_what_is_uncovered() {
    let runner = schedule(Circle, "4", &[("1", "0 0, 4 4")]);
    let coverage = Coverage::of(&watched(runner, "0..2:3, 1..3:2, 7/2:1, 3..4")).unwrap();
    assert_eq!(coverage.uncovered_area(), Some(number("5")));
    let order: Vec<usize> = coverage.zone_reports().iter().map(|report| report.zone).collect();
    assert_eq!(order, [2, 1, 0, 3]);
    let station = coverage.uncovered().iter().find(|region| region.is_at_a_station()).unwrap();
    assert_eq!(station.outline(), points("1/2 7/2, 7/2 7/2"));
}

#[test]
fn one_zone_over_the_whole_fence_changes_nothing() {
    let everything = |schedule: &Schedule| {
        let coverage = Coverage::of(schedule).unwrap();
        let loops: Vec<_> =
            coverage.uncovered().iter().map(|region| region.loops().to_vec()).collect();
        let critical =
            (coverage.critical_points().to_vec(), coverage.critical_stretches().to_vec());
        (coverage.zone_reports(), coverage.repeat().cloned(), critical, loops)
    };
    for plain in ideal_schedules(40, 300) {
        let from = if plain.fence.is_circular() { number("1/3") } else { Number::ZERO };
        let mut zoned = seeing(plain.clone(), &["0"]);
        zoned.set_zones([Zone::new(from.clone(), from + plain.fence.length()).unwrap()]).unwrap();
        assert_eq!(everything(&zoned), everything(&plain), "\n{}", plain.to_toml());
    }
}

#[test]
fn a_loss_is_the_schedule_without_that_agent() {
    let control = Control::default();
    let mut needless = 0;
    for schedule in schedules(41, 150) {
        let mut losses = Losses::new(&schedule, &control).unwrap();
        for agent in 0..schedule.agents.len() {
            let mut rest = schedule.clone();
            rest.agents.remove(agent);
            let loss = losses.without(agent, &control).unwrap();
            let expected = Coverage::of(&rest).unwrap();
            assert_eq!(
                (&loss.idle_time, loss.meets_target, loss.makes_no_difference),
                (
                    expected.idle_time(),
                    expected.meets_target(),
                    idle_times(&rest) == idle_times(&schedule)
                ),
                "without {agent}:\n{}",
                schedule.to_toml()
            );
            needless += usize::from(loss.makes_no_difference);
        }
    }
    assert!(needless > 50);
}

#[test]
fn the_gap_under_the_pointer_ends_where_sight_begins() {
    let shuttle = seeing(schedule(Segment, "4", &[("1", "0 1, 2 3, 4 1")]), &["1"]);
    let coverage = Coverage::of(&shuttle).unwrap();
    let around = |time: i32| visits_around(&shuttle, &coverage, &Point::new(time, number("1/2")));
    assert_eq!(around(4), Some(Visits::Unbroken));
    let Some(Visits::Around(visits)) = around(2) else { panic!("it is not in a gap") };
    assert_eq!(visits.map(|visit| visit.unwrap().time), ["1/2", "7/2"].map(number));
}
