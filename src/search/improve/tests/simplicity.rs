//! Which result is given, and how short its numbers are.

use super::options;
use crate::bounds::Baselines;
use crate::control::Control;
use crate::coverage::{Coverage, IdleTime};
use crate::number::Number;
use crate::schedule::FenceKind::{Circle, Segment};
use crate::schedule::{Point, Schedule};
use crate::search::improve::best_results::BestResults;
use crate::search::improve::rounding::common_grid::Aligner;
use crate::search::improve::rounding::path_on_grid::Travel;
use crate::search::improve::rounding::simplify::Finisher;
use crate::search::improve::{Proven, improve};
use crate::testing::{
    mapped, number, random_real_schedule, random_schedule, schedule, seeded, zones,
};

fn proven(schedule: Schedule) -> Proven {
    let baselines = Baselines::of(&schedule.problem());
    Proven::of(schedule, &baselines, &Control::default()).unwrap()
}

fn within_half_a_per_cent() -> BestResults<'static> {
    BestResults::new(number("0.005"), &[])
}

/// One agent on a segment of 1. Its idle time is its period, and no period is below 2.
fn shuttle(period: &str) -> Schedule {
    schedule(Segment, "1", &[("1", &format!("0 0, 1 1, {period} 0"))])
}

fn choice(mut best_results: BestResults, schedules: impl IntoIterator<Item = Schedule>) -> String {
    for schedule in schedules {
        best_results.consider(proven(schedule));
    }
    best_results.simplest().unwrap().grade.idle_time.to_string()
}

fn longest_denominator(schedule: &Schedule) -> Number {
    let points = schedule.agents().flat_map(|agent| agent.path.points());
    points
        .flat_map(|point| [point.time(), point.position()])
        .map(Number::denominator)
        .max()
        .unwrap()
}

#[test]
fn the_simplest_within_the_tolerance_is_chosen_in_either_order() {
    for (periods, chosen) in
        [(["2.991", "3"], "3"), (["3", "2.991"], "3"), (["3", "2.981"], "2981/1000")]
    {
        assert_eq!(choice(within_half_a_per_cent(), periods.map(shuttle)), chosen);
    }
    assert_eq!(
        choice(BestResults::new(Number::ZERO, &[]), ["3", "2.999"].map(shuttle)),
        "2999/1000"
    );
}

#[test]
fn simplicity_never_costs_a_gain_on_what_was_known() {
    let mut best_results = within_half_a_per_cent();
    best_results.stay_below(&IdleTime::Finite(3.into()));
    assert_eq!(choice(best_results, ["2.999", "3"].map(shuttle)), "2999/1000");
}

#[test]
fn simplicity_never_costs_the_optimum() {
    let slow = |path| schedule(Segment, "1", &[("1001/1000", path)]);
    let both = ["0 0, 1000/1001 1, 2000/1001 0", "0 0, 1 1, 2 0"].map(slow);
    assert_eq!(choice(within_half_a_per_cent(), both), "2000/1001");
}

#[test]
fn simplicity_never_costs_a_zone_its_target_even_where_another_misses_its_own() {
    for (watched, chosen) in [("0:2.995, 1:1", "2991/1000"), ("0:3, 1:1", "3")] {
        let both = ["2.991", "3"].map(shuttle).map(|mut schedule| {
            schedule.set_zones(zones(watched)).unwrap();
            schedule
        });
        assert_eq!(choice(within_half_a_per_cent(), both), chosen);
    }
}

#[test]
fn a_fine_grid_keeps_the_rules_the_locks_and_nearly_the_idle_time() {
    let mut random = seeded(5);
    let mut aligned_count = 0;
    for index in 0..200 {
        let on_grid = [random_schedule, random_real_schedule][index % 2](&mut random);
        let start = mapped(&on_grid, |point| {
            Point::new(point.time() * number("1.0123457"), point.position())
        });
        let locked = &[0][..usize::from(index % 3 == 0)];
        let travel = [Travel::Exact, Travel::RoundedUp][index / 2 % 2];
        let aligned = Aligner::of(&start, locked).unwrap().aligned(50_400, travel);
        let text = start.to_toml();
        let Some(aligned) = aligned else { continue };
        let [before, after] = [&start, &aligned].map(|schedule| Coverage::of(schedule).unwrap());
        assert_eq!((after.violations(), aligned.problem()), (&[][..], start.problem()), "{text}");
        assert!(locked.iter().all(|&agent| aligned.agents[agent] == start.agents[agent]));
        if let Some(before) = before.idle_time().finite() {
            assert!(after.idle_time().meets(&(before + number("0.02"))), "{text}");
        }
        aligned_count += 1;
    }
    assert!(aligned_count > 190, "{aligned_count}");
}

#[test]
fn finishing_recovers_an_exact_optimum_from_long_numbers() {
    let exact = Schedule::preset("found-three", &[]).unwrap();
    let blurred = mapped(&exact, |point| {
        Point::new(point.time() * number("1.00000003") + number("0.0000017"), point.position())
    });
    let baselines = Baselines::of(&exact.problem());
    let control = Control::default();
    let mut best_results = BestResults::new(Number::ZERO, &[]);
    best_results.consider(proven(blurred));
    Finisher::new(&mut best_results, &baselines, &control).finish(&mut |_| ());
    let result = best_results.simplest().unwrap();
    assert_eq!(result.grade.idle_time.to_string(), "18/19");
    assert_eq!(longest_denominator(&result.schedule), 19.into());
}

#[test]
fn a_freehand_drawing_comes_out_in_short_numbers_at_every_report() {
    let team = [("1.3", "0 0, 7.61 7, 16.2 14"), ("0.7", "0 3.141, 6.83 5.277, 16.2 3.141")];
    let mut reports = 0;
    improve(&schedule(Circle, "7", &team), &options(80), &Control::default(), |status| {
        let Some(best) = &status.best else { return };
        let idle_time = best.grade.idle_time.finite().unwrap();
        assert!(longest_denominator(&best.schedule).max(idle_time.denominator()) < 10_000.into());
        assert!(*idle_time <= status.lowest.finite().unwrap() * number("1.005"));
        reports += 1;
    })
    .unwrap();
    assert!(reports > 1);
}
