//! Counting and streaming give what a whole coverage holds.

use std::cmp::Reverse;
use std::ops::ControlFlow::{Break, Continue};

use rand::Rng;

use super::properties::schedules;
use crate::control::Control;
use crate::coverage::{Allowance, Analyser, Coverage, Inspection, Region};
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Path, Point, Schedule};
use crate::testing::{number, runners_both_ways, seeded};

/// So little that every list is let go, and that the regions come in many slices.
const MEAGRE: Allowance = Allowance { critical_points: 0, regions: 2 };

/// Random small ones, and some of many tiles.
fn examples(seed: u64) -> impl Iterator<Item = Schedule> {
    let four_thirds = Schedule::preset("four-thirds", &["n=6", "length=20"]).unwrap();
    let blocks = Schedule::preset("blocks", &["count=30"]).unwrap();
    let large = [runners_both_ways(40), four_thirds, blocks].map(|mut schedule| {
        schedule.set_target(Some(number("9/10"))).unwrap();
        schedule
    });
    schedules(seed, 200).chain(large)
}

#[test]
fn critical_points_that_were_let_go_are_counted_and_found_again() {
    for schedule in examples(30) {
        let coverage = Coverage::of(&schedule).unwrap();
        let control = Control::default();
        let mut inspection = Inspection::new(&schedule, MEAGRE, &control).unwrap();
        assert_eq!(inspection.critical_point_count(), coverage.critical_points().len());
        assert_eq!(inspection.critical_stretch_count(), coverage.critical_stretches().len());
        for limit in [3, usize::MAX] {
            let mut points = Vec::new();
            let mut stretches = Vec::new();
            let listed = inspection.each_critical_point(limit, |point, gap| {
                assert_eq!(Some(gap), coverage.gap_of_point(points.len()));
                points.push(point);
                Continue(())
            });
            listed
                .and(inspection.each_critical_stretch(limit, |stretch, gap| {
                    assert_eq!(Some(gap), coverage.gap_of_stretch(stretches.len()));
                    stretches.push(stretch);
                    Continue(())
                }))
                .unwrap();
            assert!(points.iter().eq(coverage.critical_points().iter().take(limit)));
            assert!(stretches.iter().eq(coverage.critical_stretches().iter().take(limit)));
        }
    }
}

#[test]
fn counting_finds_all_regions_and_keeps_the_worst() {
    for schedule in examples(31) {
        let coverage = Coverage::of(&schedule).unwrap();
        let control = Control::default();
        let region_counts =
            Inspection::new(&schedule, MEAGRE, &control).unwrap().region_counts(3).unwrap();
        assert_eq!(
            (region_counts.count, region_counts.area),
            (coverage.uncovered().len(), coverage.uncovered_area())
        );
        let length = |region: &Region| Reverse(region.worst_gap().length.clone());
        let mut lengths: Vec<_> = coverage.uncovered().iter().map(length).collect();
        lengths.sort();
        assert!(
            region_counts.worst.iter().map(length).eq(lengths.into_iter().take(3)),
            "\n{}",
            schedule.to_toml()
        );
        for kept in &region_counts.worst {
            assert!(coverage.uncovered().iter().any(|region| region.loops() == kept.loops()));
        }
    }
}

#[test]
fn a_long_area_is_summed_in_full_though_its_tiles_are_put_off() {
    let mut random = seeded(33);
    let mut agent = || {
        let at =
            |time| Point::new(time, Number::ratio(random.random_range(0..=1_000_000), 1_000_000));
        Agent::new(1.into(), Path::new((0..=600).map(at)).unwrap()).unwrap()
    };
    let mut tangle = Schedule::new(Fence::unit(FenceKind::Segment), [agent(), agent(), agent()]);
    tangle.set_horizon(Some(600.into())).unwrap();
    tangle.set_target(Some(number("1/3"))).unwrap();
    let control = Control::default();
    let area = Inspection::new(&tangle, MEAGRE, &control).unwrap().region_counts(1).unwrap().area;
    assert!(area.as_ref().is_some_and(|area| area.digits() > 3000));
    assert_eq!(area, Coverage::of(&tangle).unwrap().uncovered_area());
}

#[test]
fn slices_of_time_give_every_region_once_and_in_order() {
    for schedule in examples(32) {
        let coverage = Coverage::of(&schedule).unwrap();
        let control = Control::default();
        let mut found = Vec::new();
        let mut inspection = Inspection::new(&schedule, MEAGRE, &control).unwrap();
        let listed = inspection.each_batch_of_regions(|regions| {
            found.extend_from_slice(regions);
            Continue(())
        });
        listed.unwrap();
        let all = coverage.uncovered().iter().map(Region::loops);
        assert!(found.iter().map(Region::loops).eq(all), "\n{}", schedule.to_toml());
    }
}

#[test]
fn a_reader_that_has_seen_enough_gets_no_more() {
    let mut lattice = runners_both_ways(10);
    let control = Control::default();
    let mut calls = 0;
    lattice.set_target(Some(number("1/2"))).unwrap();
    let mut inspection = Inspection::new(&lattice, MEAGRE, &control).unwrap();
    let mut enough = || {
        calls += 1;
        Break(())
    };
    inspection.each_critical_point(usize::MAX, |_, _| enough()).unwrap();
    inspection.each_batch_of_regions(|_| enough()).unwrap();
    assert_eq!(calls, 2);
}

#[test]
fn an_analyser_past_its_allowance_lists_a_sample_and_counts_them_all() {
    let lattice = runners_both_ways(100);
    let all = Coverage::of(&lattice).unwrap();
    let mut analyser = Analyser::default().keeping_at_most(1000);
    let sample = analyser.verdict(&lattice, &Control::default()).unwrap();
    assert_eq!(all.critical_count_if_sampled(), None);
    assert_eq!(sample.critical_count_if_sampled(), Some(all.critical_points().len()));
    assert!((100..all.critical_points().len() / 2).contains(&sample.critical_points().len()));
    assert!(
        sample
            .critical_points()
            .iter()
            .all(|point| all.critical_points().binary_search(point).is_ok())
    );
}
