//! Asking for the regions apart from the verdict, and for some of them only.

use rand::Rng;

use super::properties::{analyser_with_grid, on_grid, schedules};
use crate::control::Control;
use crate::coverage::{Analyser, Coverage, Region, Regions, Scope};
use crate::number::Number;
use crate::schedule::{Point, Schedule, Shift};
use crate::testing::{number, runners_both_ways, seeded};

fn found(
    analyser: &mut Analyser,
    schedule: &Schedule,
    scope: &Scope,
    at_most: usize,
) -> Option<Vec<Region>> {
    match analyser.regions(schedule, scope, at_most, &Control::default()).unwrap() {
        Regions::Found(regions) => Some(regions),
        Regions::TooMany => None,
    }
}

/// A copy of a point, some periods and laps away.
fn copy_of(
    point: &Point,
    coverage: &Coverage,
    schedule: &Schedule,
    random: &mut impl Rng,
) -> Point {
    let laps = if schedule.fence.is_circular() { random.random_range(-3..=3) } else { 0 };
    let periods =
        coverage.repeat().map(|repeat| repeat.shift().times(&random.random_range(-3..=3).into()));
    &(point + &periods.unwrap_or_default()) + &Shift::in_position(schedule.fence.length() * laps)
}

#[test]
fn every_grid_gives_the_same_regions() {
    let mut random = seeded(20);
    for schedule in schedules(20, 400) {
        let shapes = |coverage: Coverage| {
            let bounded = coverage.uncovered().iter().filter(|region| !region.is_endless());
            let mut loops: Vec<_> = bounded.map(|region| region.loops().to_vec()).collect();
            let mut areas: Vec<_> = coverage.uncovered().iter().map(Region::area).collect();
            loops.sort();
            areas.sort();
            (loops, areas)
        };
        let cut = on_grid(&schedule, random.random_range(1..9), random.random_range(1..13));
        assert_eq!(shapes(cut), shapes(on_grid(&schedule, 1, 1)), "\n{}", schedule.to_toml());
    }
}

#[test]
fn a_rectangle_that_meets_any_copy_of_a_region_gets_all_of_it() {
    let mut random = seeded(21);
    for schedule in schedules(21, 200) {
        let mut analyser = analyser_with_grid(5, 6);
        let coverage = analyser.analyse(&schedule, &Control::default()).unwrap();
        for region in coverage.uncovered() {
            let piece = &region.pieces()[random.random_range(0..region.pieces().len())];
            let (left, right) = (&piece.left, &piece.right);
            let time = (&left.start + &left.end + &right.start + &right.end) / 4;
            let inside = Point::new(time, (&left.position + &right.position) / 2);
            let Point { time, position } = copy_of(&inside, &coverage, &schedule, &mut random);
            let around = |middle: &Number| middle - number("1/50")..middle + number("1/50");
            let scope = Scope::Within { times: around(&time), positions: around(&position) };
            let nearby = found(&mut analyser, &schedule, &scope, usize::MAX).unwrap();
            assert!(
                nearby.iter().any(|near| near.loops() == region.loops()),
                "\n{}",
                schedule.to_toml()
            );
        }
    }
}

#[test]
fn too_many_regions_leave_the_verdict_and_a_closer_look() {
    let mut lattice = runners_both_ways(30);
    lattice.set_target(Some(number("1/2"))).unwrap();
    let mut analyser = Analyser::default();
    let verdict = analyser.verdict(&lattice, &Control::default()).unwrap();
    assert_eq!((verdict.meets_target(), verdict.uncovered().len()), (Some(false), 0));

    let count = verdict.critical_points().len();
    assert!(found(&mut analyser, &lattice, &Scope::Everywhere, count - 1).is_none());
    let all = found(&mut analyser, &lattice, &Scope::Everywhere, count).unwrap();
    assert_eq!(verdict.with_regions(all).uncovered().len(), 30 * 30);

    let around = |middle: &str| number(middle) - number("1/10")..number(middle) + number("1/10");
    let scope = Scope::Within { times: around("23/4"), positions: around("7") };
    assert_eq!(found(&mut analyser, &lattice, &scope, 1).unwrap().len(), 1);
}

#[test]
fn a_new_target_shares_the_old_verdict() {
    let mut lattice = runners_both_ways(4);
    let mut analyser = Analyser::default();
    let before = analyser.verdict(&lattice, &Control::default()).unwrap();
    lattice.set_target(Some(1.into())).unwrap();
    let after = analyser.verdict(&lattice, &Control::default()).unwrap();
    assert_eq!((before.meets_target(), after.meets_target()), (None, Some(true)));
    assert!(std::ptr::eq(before.critical_points(), after.critical_points()));
}
