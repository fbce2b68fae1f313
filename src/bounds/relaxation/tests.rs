use rand::Rng;

use super::Relaxation;
use crate::control::Control;
use crate::coverage::Coverage;
use crate::number::Number;
use crate::presets::Preset;
use crate::sat::{self, Answer, Effort};
use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
use crate::schedule::{Problem, Schedule};
use crate::search::plan::Plan;
use crate::testing::{number, problem, random_real_schedule, random_schedule, seeded};

fn is_satisfiable(relaxation: &Relaxation) -> bool {
    let control = Control::default();
    let effort = Effort { conflicts: 1_000_000, seed: 0 };
    match sat::solve(&relaxation.formula(&control).unwrap(), effort, &control) {
        Answer::Satisfied(_) => true,
        Answer::Unsatisfiable => false,
        Answer::Unknown => panic!("undecided:\n{relaxation}"),
    }
}

/// The schedule's problem, with each zone's idle time as its target. A zone that is always seen gets a
/// short one, and one that is never seen none.
fn just_met_by(schedule: &Schedule) -> Problem {
    let coverage = Coverage::of(schedule).unwrap();
    assert_eq!(coverage.violations(), []);
    let zones = schedule.watched_zones();
    let tight = zones.iter().zip(coverage.watched_idle_times()).map(|(zone, time)| {
        let target =
            time.finite().map(|time| if time.is_zero() { number("1/3") } else { time.clone() });
        zone.clone().with_target(target).unwrap()
    });
    Problem { zones: tight.collect(), target: None, ..schedule.problem() }
}

#[test]
fn the_relaxation_is_satisfiable_at_the_idle_time_of_any_valid_schedule() {
    let mut random = seeded(1);
    // How many were tried, and how many of those are ruled out at half of their targets.
    let (mut tried, mut near) = (0, 0);
    for round in 0..1000 {
        let make = if round % 3 == 0 { random_schedule } else { random_real_schedule };
        let mut schedule = make(&mut random);
        if round % 5 == 0 {
            // Equal agents have symmetries of their own.
            let fastest = schedule.speeds().into_iter().max().unwrap();
            for agent in 0..schedule.agents.len() {
                schedule.agent_mut(agent).set_speed(fastest.clone()).unwrap();
            }
        }
        // The planner's schedules have little slack, so they show a relaxation that asks too much.
        if let Some(plan) = (round % 2 == 0).then(|| Plan::new(&schedule.problem()).ok()).flatten()
        {
            schedule = plan.schedule;
        }
        let mut problem = just_met_by(&schedule);
        let Some(longest) = problem.zones.iter().filter_map(|zone| zone.target()).max() else {
            continue;
        };
        let span = longest * Number::ratio(random.random_range(2..=7), 2);
        let cells = random.random_range(1..=8);
        let small =
            |problem: &Problem| Relaxation::new(problem, cells, &span).filter(|it| it.size() < 2e4);
        let Some(relaxation) = small(&problem) else { continue };
        assert!(is_satisfiable(&relaxation), "{relaxation}\n{}", schedule.to_toml());
        tried += 1;
        for zone in &mut problem.zones {
            *zone = zone.clone().with_target(zone.target().map(|target| target / 2)).unwrap();
        }
        near += usize::from(small(&problem).is_some_and(|lower| !is_satisfiable(&lower)));
    }
    assert!(tried > 500 && near > 40, "{tried}, {near}");
}

#[test]
fn it_is_satisfiable_for_the_optimal_and_the_record_presets() {
    let mut tried = 0;
    for preset in Preset::all() {
        let schedule = preset.defaults().build().unwrap();
        if schedule.agents.len() > 4 || schedule.has_units() {
            continue;
        }
        let problem = just_met_by(&schedule);
        let longest = problem.zones.iter().filter_map(|zone| zone.target()).max().unwrap();
        for cells in [3, 6, 7, 10] {
            let relaxation = Relaxation::new(&problem, cells, &(longest * 2)).unwrap();
            assert!(is_satisfiable(&relaxation), "{}\n{relaxation}", preset.name);
            tried += 1;
        }
    }
    assert!(tried > 40);
}

#[test]
fn it_rules_out_what_falls_just_short_of_a_known_optimum() {
    for (kind, zones, team, optimum, cells) in [
        (Segment, "", "1", "20", 12),
        (Segment, "", "1 1, 1 1", "6", 20),
        (Segment, "0, 10, 4..5", "0, 0, 1", "2", 80),
        (Circle, "", "1, 1/3", "10", 10),
        (Circle, "9..11, 5", "1, 0", "4", 30),
        (OneWayCircle, "", "1, 1/2", "10", 10),
        (OneWayCircle, "0..1", "2, 2", "5/2", 20),
    ] {
        for (share, is_met) in [("1", true), ("4/5", false)] {
            let target = number(optimum) * number(share);
            let span = &target * 4;
            let problem = Problem { target: Some(target), ..problem(kind, "10", zones, team) };
            let relaxation = Relaxation::new(&problem, cells, &span).unwrap();
            assert_eq!(is_satisfiable(&relaxation), is_met, "{relaxation}");
        }
    }
}

#[test]
fn a_short_horizon_rules_out_less() {
    // Starting at an end, one agent sees all of the segment within 10, but cannot keep that up.
    for (horizon, is_met) in [("13", true), ("40", false)] {
        let [target, horizon] = ["12", horizon].map(|text| Some(number(text)));
        let problem = Problem { target, horizon, ..problem(Segment, "10", "", "1") };
        assert_eq!(is_satisfiable(&Relaxation::new(&problem, 10, &number("40")).unwrap()), is_met);
    }
}

#[test]
fn a_target_as_long_as_the_horizon_asks_for_nothing() {
    let [target, horizon] = [(); 2].map(|()| Some(number("2")));
    let problem = Problem { target, horizon, ..problem(Circle, "9", "", "1") };
    assert!(Relaxation::new(&problem, 9, &number("4")).is_none());
}

#[test]
fn the_size_is_known_roughly_before_the_formula_is_built() {
    for (kind, zones) in [(Segment, ""), (Circle, ""), (OneWayCircle, ""), (Circle, "1:2, 3..6")] {
        let problem =
            Problem { target: Some(number("6")), ..problem(kind, "10", zones, "2, 1 1/3, 0") };
        let relaxation = Relaxation::new(&problem, 12, &number("24")).unwrap();
        let size = relaxation.formula(&Control::default()).unwrap().literal_count() as f64;
        assert!((0.4..2.0).contains(&(size / relaxation.size())), "{size}\n{relaxation}");
        let huge = Relaxation::new(&problem, 1 << 40, &number("1e400")).unwrap();
        assert!(huge.formula(&Control::default()).is_none());
    }
}
