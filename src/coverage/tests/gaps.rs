//! Whose gap it is.

use super::brute_force::longest_between_visits;
use super::properties::{on_grid, schedules};
use crate::control::Control;
use crate::coverage::{Coverage, Gap, IdleTime, Region, Visit, longest_gaps};
use crate::number::Number;
use crate::schedule::FenceKind::{Circle, Segment};
use crate::schedule::{Agent, Schedule, Shift, Zone};
use crate::testing::{number, schedule};

pub(super) fn critical_gaps(coverage: &Coverage) -> Vec<Gap> {
    let points = (0..).map_while(|index| coverage.gap_of_point(index));
    points.chain((0..).map_while(|index| coverage.gap_of_stretch(index))).collect()
}

/// Whether some repeat of the visit's leg has the position in sight at the visit's time.
fn happens(schedule: &Schedule, visit: &Visit, position: &Number) -> bool {
    let agent = &schedule.agents[visit.agent];
    let path = &agent.path;
    let sight = agent.sight();
    let leg = path.leg(visit.leg);
    let under_way = schedule.shift_at(path, &visit.time);
    let just_ended = &under_way - &schedule.cycle_of(path).unwrap_or_default();
    let sees = |shift: &Shift| {
        let time = &visit.time - &shift.time;
        let place = leg.position_at(&time) + &shift.position;
        let way = schedule.fence.wrap(&(position - place + sight));
        (&leg.from.time..=&leg.to.time).contains(&&time)
            && (Number::ZERO..=sight * 2).contains(&way)
    };
    let waits_count = agent.has_sight() || schedule.zones().iter().any(Zone::is_station);
    (waits_count || !leg.is_wait()) && [under_way, just_ended].iter().any(sees)
}

#[track_caller]
fn assert_is_bounded_by_its_visits(schedule: &Schedule, gap: &Gap) {
    let limits = [Some(&Number::ZERO), schedule.horizon()];
    for ((visit, time), limit) in
        [(&gap.before, &gap.start), (&gap.after, &gap.end)].into_iter().zip(limits)
    {
        let holds = match visit {
            Some(visit) => visit.time == *time && happens(schedule, visit, &gap.position),
            None if schedule.is_periodic() => gap.length == IdleTime::Infinite,
            None => Some(time) == limit,
        };
        assert!(holds, "{gap:?}\n{}", schedule.to_toml());
    }
}

#[test]
fn every_reported_gap_lies_between_the_legs_it_names() {
    for schedule in schedules(10, 400) {
        let coverage = Coverage::of(&schedule).unwrap();
        for gap in critical_gaps(&coverage) {
            assert_eq!(&gap.length, coverage.idle_time());
            assert_is_bounded_by_its_visits(&schedule, &gap);
        }
        let of_regions = || coverage.uncovered().iter().map(Region::worst_gap);
        of_regions().for_each(|gap| assert_is_bounded_by_its_visits(&schedule, gap));
        let worst = of_regions().map(|gap| &gap.length).max();
        let missed = coverage.meets_target() == Some(false);
        assert_eq!(worst.is_some(), missed);
        if schedule.zones().is_empty() {
            assert_eq!(worst, missed.then_some(coverage.idle_time()));
        }
        for report in coverage.zone_reports() {
            let Some(gap) = report.worst_gap else { continue };
            assert!(schedule.watched_zones()[report.zone].holds(&gap.position, &schedule.fence));
            assert_is_bounded_by_its_visits(&schedule, &gap);
        }
    }
}

#[test]
fn the_grid_does_not_decide_who_is_named() {
    for schedule in schedules(11, 300) {
        let [whole, cut] =
            [(1, 1), (4, 3)].map(|(strips, bands)| on_grid(&schedule, strips, bands));
        assert_eq!(cut.zone_reports(), whole.zone_reports(), "\n{}", schedule.to_toml());
        assert_eq!(critical_gaps(&cut), critical_gaps(&whole), "\n{}", schedule.to_toml());
    }
}

#[test]
fn a_critical_point_has_the_gap_beside_it_though_an_agent_turns_there() {
    let harmonic = Schedule::preset("harmonic-32", &[]).unwrap();
    let coverage = Coverage::of(&harmonic).unwrap();
    assert!(!coverage.critical_points().is_empty());
    for (index, point) in coverage.critical_points().iter().enumerate() {
        let gap = coverage.gap_of_point(index).unwrap();
        assert_eq!((gap.beginning(), &gap.end - &gap.start), (point.clone(), number("61/62")));
        assert_is_bounded_by_its_visits(&harmonic, &gap);
    }
}

#[test]
fn a_straight_path_of_several_legs_names_the_leg_under_way() {
    let runners = schedule(Circle, "4", &[("1", "-1 -1, -1/2 -1/2, 2 2, 3 3"), ("1", "0 0, 4 -4")]);
    let gaps = critical_gaps(&Coverage::of(&runners).unwrap());
    for gap in &gaps {
        assert_is_bounded_by_its_visits(&runners, gap);
    }
    let mut visits = gaps.iter().flat_map(|gap| gap.before.iter().chain(&gap.after));
    assert!(visits.any(|visit| visit.agent == 0 && visit.leg > 0));
}

#[test]
fn a_region_that_nobody_visits_has_an_infinite_gap() {
    let mut short = schedule(Segment, "3", &[("1", "0 0, 1 1, 2 0")]);
    short.set_target(Some(5.into())).unwrap();
    let coverage = Coverage::of(&short).unwrap();
    let gap = coverage.uncovered()[0].worst_gap();
    assert_eq!((&gap.length, &gap.position), (&IdleTime::Infinite, &2.into()));
    assert_eq!(gap.describe_visitors(&short), "never visited");
}

#[test]
fn the_longest_gap_between_visits_is_the_longest_that_touches_no_end() {
    let mut touching = 0;
    let is_suitable = |schedule: &Schedule| {
        // The brute force cannot tell an end of the schedule from a sight that ends or begins with it.
        let touches_only = |agent: &Agent| {
            agent.path.last().time.is_zero() || Some(&agent.path.first().time) == schedule.horizon()
        };
        !schedule.is_periodic()
            && !schedule.zones().iter().any(Zone::is_station)
            && !schedule.agents().any(touches_only)
    };
    for schedule in schedules(13, 400).filter(is_suitable) {
        let [longest, inner] = longest_gaps(&schedule, &Control::default()).unwrap();
        let length = |gap: &Option<Gap>| {
            gap.as_ref().map_or(IdleTime::Finite(Number::ZERO), |gap| gap.length.clone())
        };
        assert_eq!(&length(&longest), Coverage::of(&schedule).unwrap().idle_time());
        assert_eq!(length(&inner), longest_between_visits(&schedule), "\n{}", schedule.to_toml());
        touching += usize::from(longest != inner);
    }
    assert!(touching > 50);
}
