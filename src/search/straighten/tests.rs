use super::common_step;
use super::straighten;
use crate::control::Control;
use crate::coverage::Coverage;
use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
use crate::schedule::{Point, Schedule};
use crate::testing::{
    number, points, random_real_schedule, random_schedule, schedule, seeded, zones,
};

/// The paths once it is straightened, as [`points`] reads them.
fn assert_becomes(mut start: Schedule, target: &str, paths: &[&str]) {
    start.set_target(Some(number(target))).unwrap();
    let straight = straighten(&start, &[], &Control::default());
    let found: Vec<&[Point]> = straight.agents().map(|agent| agent.path.points()).collect();
    assert_eq!(found, paths.iter().map(|path| points(path)).collect::<Vec<_>>());
}

#[test]
fn a_needless_zigzag_and_a_needless_wait_go() {
    let start = schedule(Segment, "4", &[("1", "0 0, 2 2, 3 1, 6 4, 8 2, 9 2, 11 0")]);
    assert_becomes(start, "11", &["0 0, 6 4, 11 0"]);
}

#[test]
fn an_agent_that_is_not_needed_stands_still() {
    let team = [("1", "0 0, 4 4, 8 0"), ("1/2", "0 1, 4 3, 8 1")];
    assert_becomes(schedule(Segment, "4", &team), "8", &["0 0, 4 4, 8 0", "0 1"]);
}

#[test]
fn an_agent_that_is_needed_at_one_station_stands_there() {
    let mut start = schedule(Segment, "4", &[("1", "0 0, 3 3, 6 0")]);
    start.set_zones(zones("3")).unwrap();
    assert_becomes(start, "6", &["0 3"]);
}

#[test]
fn a_path_that_repeats_is_cut_to_one_repeat() {
    let thrice = "1 1, 2 2, 4 0, 6 2, 8 0, 10 2, 12 0, 13 1";
    assert_becomes(schedule(Segment, "2", &[("1", thrice)]), "4", &["0 0, 2 2, 4 0"]);
}

#[test]
fn a_runner_that_stops_and_goes_becomes_a_line() {
    let start = schedule(OneWayCircle, "4", &[("1", "0 0, 1 1, 2 1, 5 4, 6 4")]);
    assert_becomes(start, "6", &["1 1, 4 3"]);
}

#[test]
fn a_finite_path_loses_what_lies_outside_its_horizon() {
    let mut start = schedule(Segment, "2", &[("1", "-4 0, -2 2, 0 0, 2 2, 4 0, 6 2, 8 0")]);
    start.set_horizon(Some(6.into())).unwrap();
    assert_becomes(start, "4", &["0 0, 2 2, 4 0, 6 2"]);
}

#[test]
fn a_cancelled_straightening_changes_nothing() {
    let start = schedule(Circle, "2", &[("1", "0 0, 1 1, 2 2")]);
    let control = Control::default();
    control.cancel();
    assert_eq!(straighten(&start, &[], &control), start);
}

#[test]
fn straightening_keeps_the_rules_the_targets_the_locks_and_the_grid() {
    let mut random = seeded(4);
    let mut shortened = 0;
    for index in 0..120 {
        let start = [random_schedule, random_real_schedule][index % 2](&mut random);
        let locked = &[0][..usize::from(index % 3 == 0)];
        let straight = straighten(&start, locked, &Control::default());
        let [before, after] = [&start, &straight].map(|schedule| Coverage::of(schedule).unwrap());
        let text = start.to_toml();
        assert_eq!((after.violations(), straight.problem()), (&[][..], start.problem()), "{text}");
        if before.meets_target() == Some(true) {
            assert_eq!(after.meets_target(), Some(true), "{text}");
        } else if start.zones().is_empty() {
            assert!(after.idle_time() <= before.idle_time(), "{text}");
        }
        assert!(locked.iter().all(|&agent| straight.agents[agent] == start.agents[agent]));
        let points = straight.agents().flat_map(|agent| agent.path.points());
        assert!(
            common_step(points.flat_map(|point| [point.time(), point.position()])).is_integer()
        );
        shortened += usize::from(straight.leg_count() < start.leg_count());
    }
    assert!(shortened > 80, "{shortened}");
}
