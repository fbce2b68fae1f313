use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::agenda::Agenda;
use super::attempt::Finding;
use super::status::Origin;
use super::task::{Aim, Task};
use super::{Conclusion, Fixed, SolveError, SolveOptions, SolveStatus, Solver, solve};
use crate::control::{Control, Cutoff};
use crate::coverage::Coverage;
use crate::number::Number;
use crate::schedule::FenceKind::{self, Circle, OneWayCircle, Segment};
use crate::schedule::{Agent, Fence, Path, Point, Schedule, Zone};
use crate::testing::{number, random_real_schedule, random_schedule, schedule, seeded, zones};
use crate::units::Notation;

fn standing(kind: FenceKind, length: &str, speeds: &str, target: &str) -> Schedule {
    let agents: Vec<_> = speeds.split(' ').map(|speed| (speed, "0 0")).collect();
    let mut team = schedule(kind, length, &agents);
    team.set_target(Some(number(target))).unwrap();
    team
}

fn on_lattices() -> SolveOptions {
    SolveOptions { asks_the_planner: false, ..SolveOptions::default() }
}

/// Each is a number, or `-` to leave it open.
fn fixed(grid: &str, period: &str, drift: &str) -> SolveOptions {
    let [grid, period, drift] = [grid, period, drift].map(|text| text.parse().ok());
    SolveOptions { fixed: Fixed { grid, period, drift }, ..on_lattices() }
}

fn run(given: &Schedule, options: &SolveOptions) -> Result<SolveStatus, SolveError> {
    solve(given, options, &Control::default(), |_| ())
}

#[track_caller]
fn assert_meets_its_targets(found: &Schedule) {
    let coverage = Coverage::of(found).unwrap();
    let verdict = (coverage.violations(), coverage.meets_target());
    assert_eq!(verdict, (&[][..], Some(true)), "\n{}", found.to_toml());
}

#[track_caller]
fn solved(given: &Schedule, options: &SolveOptions) -> Schedule {
    let status = run(given, options).unwrap();
    let Some(solution) = status.solution() else {
        panic!("{}\n{:?}\n{}", status.summary(&Notation::default()), options.fixed, given.to_toml())
    };
    assert_meets_its_targets(&solution.schedule);
    assert_eq!(solution.schedule.problem(), given.problem());
    solution.schedule.clone()
}

#[test]
fn whatever_satisfies_a_formula_keeps_the_rules_and_meets_the_targets() {
    let mut random = seeded(1);
    let control = Control::default();
    let mut found = 0;
    for case in 0..150 {
        let make = if case % 3 == 0 { random_schedule } else { random_real_schedule };
        let given = make(&mut random);
        let locked: Vec<usize> =
            (1..given.agents.len()).filter(|_| random.random_bool(0.4)).collect();
        let aim = if case % 4 == 0 { Aim::Beat } else { Aim::Meet };
        let Ok(task) = Task::new(&given, &locked, aim, &control).map(Arc::new) else {
            continue;
        };
        let mut agenda = Agenda::new(&task, Fixed::default(), case);
        for _ in 0..4 {
            let Some(attempt) = (0..200).find_map(|_| agenda.step()) else { break };
            let finding = attempt.run(&control);
            agenda.record(&attempt, &finding);
            if let Finding::Schedule(paths) = finding {
                assert_meets_its_targets(
                    &task.aimed_on(&attempt.lattice().grid.step, &paths).unwrap(),
                );
                assert!(locked.iter().all(|&agent| paths.agents[agent] == given.agents[agent]));
                found += 1;
            }
        }
    }
    assert!(found > 100, "only {found} were found");
}

/// Waits and moves at top speed between whole numbers, for so many steps.
fn random_hops(random: &mut impl Rng, fence: &Fence, hop: (i64, i64), steps: i64) -> Path {
    let cells = fence.length().to_i64().unwrap();
    let mut corners = vec![(0, random.random_range(0..=cells))];
    while let Some(&(time, position)) = corners.last().filter(|(time, _)| *time < steps) {
        let moves = [(1, 0), hop, hop, (hop.0, -hop.1), (hop.0, -hop.1)];
        let (duration, distance) = *moves.choose(random).unwrap();
        let is_allowed = match fence.kind {
            Segment => (0..=cells).contains(&(position + distance)),
            Circle => true,
            OneWayCircle => distance >= 0,
        };
        if is_allowed && time + duration <= steps {
            corners.push((time + duration, position + distance));
        }
    }
    Path::new(corners.into_iter().map(|(time, position)| Point::new(time, position))).unwrap()
}

/// A schedule of the solver's own moves, with targets that it only just meets, and its lattice.
fn planted(random: &mut impl Rng) -> Option<(Schedule, SolveOptions)> {
    let (cells, steps) = (random.random_range(2..=4_i64), random.random_range(2..=8_i64));
    let fence = Fence::new(*FenceKind::ALL.choose(random)?, cells.into()).ok()?;
    let drift = if fence.is_circular() { random.random_range(0..cells) } else { 0 };
    let mut plant = Schedule::new(fence.clone(), []);
    plant.set_horizon(random.random_bool(0.25).then(|| steps.into())).ok()?;
    let has_sight = random.random_bool(0.3);
    let is_periodic = plant.is_periodic();
    let size = random.random_range(1..=3);
    for &hop in [(1, 1), (2, 1), (1, 2), (3, 2)].choose_multiple(random, size) {
        let closes = |path: &Path| {
            let points = path.points();
            let slip = points[points.len() - 1].position() - points[0].position() - drift;
            !is_periodic || slip.is_zero() || fence.is_circular() && fence.wrap(&slip).is_zero()
        };
        let path = (0..40).map(|_| random_hops(random, &fence, hop, steps)).find(closes)?;
        let sight = Number::ratio(if has_sight { random.random_range(0..3) } else { 0 }, 3);
        plant.push(Agent::new(Number::ratio(hop.1, hop.0), path).ok()?.with_sight(sight).ok()?);
    }
    plant
        .set_zones(zones(
            ["0..1", "0, 1/2..3/2", "1, 2"].get(random.random_range(0..6)).unwrap_or(&""),
        ))
        .ok()?;
    let coverage = Coverage::of(&plant).ok()?;
    let tight = (plant.zones().iter().zip(coverage.zone_idle_times()))
        .map(|(zone, time)| zone.clone().with_target(Some(time.finite()?.clone())).ok());
    plant.set_zones(tight.collect::<Option<Vec<Zone>>>()?).ok()?;
    plant.set_target(Some(coverage.idle_time().finite()?.clone())).ok()?;
    let fixed = Fixed {
        grid: Some(Number::ONE),
        period: is_periodic.then(|| steps.into()),
        drift: is_periodic.then(|| drift.into()),
    };
    let locked = (1..size).filter(|_| random.random_bool(0.25)).collect();
    Some((plant, SolveOptions { locked, fixed, ..on_lattices() }))
}

#[test]
fn a_lattice_that_holds_a_solution_is_never_ruled_out() {
    let mut random = seeded(2);
    for (plant, options) in std::iter::repeat_with(|| planted(&mut random)).flatten().take(150) {
        solved(&plant, &options);
    }
}

#[test]
fn equal_agents_share_a_flow_and_may_take_each_others_places() {
    let found = solved(&standing(OneWayCircle, "6", "1 1 1", "2"), &fixed("1", "2", "0"));
    assert_eq!(Coverage::of(&found).unwrap().idle_time().to_string(), "2");
    solved(&standing(Segment, "6", "1 1 1", "4"), &fixed("1", "4", "-"));
}

#[test]
fn it_chooses_a_lattice_on_which_agents_take_turns_at_stations() {
    let mut given = standing(Segment, "7", "1 1", "10");
    given.set_zones(zones("0, 3:2, 4:2, 7")).unwrap();
    let control = Control::default();
    let mut solver = Solver::new(&given, &on_lattices(), Aim::Meet, &control).unwrap();
    let mut batches = std::iter::from_fn(|| solver.try_next(4, &control));
    assert_meets_its_targets(&batches.find_map(|batch| batch.found).unwrap());
}

#[test]
fn the_search_serves_where_the_numbers_suit_no_lattice() {
    let mut given = standing(OneWayCircle, "2300", "8 3 3 1.4", "240");
    (0..4).for_each(|agent| given.agent_mut(agent).set_sight(25.into()).unwrap());
    solved(&given, &on_lattices());
}

#[cfg(feature = "cadical")]
#[test]
fn a_target_that_no_theorem_decides_is_refuted_whoever_is_locked() {
    for locked in [vec![], vec![0]] {
        let given = standing(Circle, "1", "1 1/2 1/3", "3/5");
        let status = run(&given, &SolveOptions { locked, ..SolveOptions::default() }).unwrap();
        assert!(
            status.is_impossible()
                && status.summary(&Notation::default()).contains("has checked its proof")
        );
    }
}

#[test]
fn an_open_question_ends_with_its_range() {
    let stop = Control::default();
    let ended = solve(
        &standing(Circle, "1", "1 1/2 1/3", "47/50"),
        &SolveOptions::default(),
        &stop,
        |status| {
            if status.range.as_ref().is_some_and(|range| range.best.meets(&number("18/19"))) {
                stop.stop();
            }
        },
    );
    let summary = ended.unwrap().summary(&Notation::default());
    assert!(
        summary.contains("there may be one") && summary.contains("known schedule has 18/19"),
        "{summary}"
    );
}

#[test]
fn it_finishes_a_drawing_and_leaves_no_needless_breakpoint() {
    let mut given = schedule(Segment, "3", &[("1", "0 0, 2 2, 4 0"), ("1/2", "0 0"), ("1", "0 0")]);
    given.set_target(Some(number("4"))).unwrap();
    let found = solved(&given, &SolveOptions { locked: vec![0], ..fixed("2", "8", "-") });
    assert_eq!(found.agents[0], given.agents[0]);
    assert!(found.agents().all(|agent| agent.path.legs().len() <= 3), "{}", found.to_toml());
}

#[test]
fn the_planner_serves_unless_a_lattice_is_asked_for_and_never_with_a_record() {
    let is_planned = |given: &Schedule, options: SolveOptions| {
        let options = SolveOptions { asks_the_planner: true, ..options };
        let stop = Control::default();
        let ended = solve(given, &options, &stop, |status| {
            if status.attempts > 0 {
                stop.stop();
            }
        });
        ended.unwrap().solution().is_some_and(|solution| solution.origin == Origin::Planner)
    };
    assert!(is_planned(&standing(Segment, "100", &["1"; 100].join(" "), "2"), on_lattices()));
    assert!(!is_planned(&standing(Segment, "1", "1", "2"), fixed("-", "2", "-")));
    assert!(!is_planned(&standing(Circle, "1", "1 1/2 1/3", "18/19"), on_lattices()));
}

#[test]
fn only_a_lower_bound_makes_a_target_impossible() {
    let too_low = run(&standing(Segment, "1", "1", "3/2"), &on_lattices()).unwrap();
    assert!(
        too_low
            .summary(&Notation::default())
            .starts_with("No schedule meets the target: the idle time is at least 2")
    );
    let too_short = run(&standing(Segment, "2", "1", "4"), &fixed("1", "3", "-")).unwrap();
    assert!(matches!(too_short.conclusion, Some(Conclusion::NoneLeft { skipped_any: false })));
    assert_eq!(
        too_short.lattices_ruled_out().unwrap(),
        "The solver's moves give none on a grid of 1 with period 3."
    );
    assert!(
        too_short.summary(&Notation::default()).ends_with("Another grid or period may have one.")
    );
}

#[test]
fn what_cannot_be_asked_is_refused_with_its_reason() {
    let circle = standing(Circle, "1", "1", "1");
    let segment = standing(Segment, "1", "1", "2");
    let mut finite = segment.clone();
    finite.set_horizon(Some(number("3"))).unwrap();
    let mut speeding = schedule(Segment, "1", &[("1", "0 0, 1/2 1, 1 0"), ("1", "0 0")]);
    speeding.set_target(Some(Number::ONE)).unwrap();
    let lock_first = SolveOptions { locked: vec![0], ..on_lattices() };
    for (given, options, reason) in [
        (&schedule(Segment, "1", &[("1", "0 0")]), on_lattices(), "no target"),
        (&segment, lock_first.clone(), "no agent is free"),
        (&speeding, lock_first, "a locked agent cannot be mended"),
        (&circle, fixed("3", "1/2", "-"), "the period 1/2 is not a multiple of the grid's 1/3"),
        (&segment, fixed("-", "-", "1/2"), "no drift on a segment"),
        (&finite, fixed("-", "2", "-"), "has no period"),
        (&segment, fixed("10000", "2", "-"), "past the limit"),
        (&segment, fixed("1e30", "-", "-"), "past the limit"),
        (&segment, fixed("1", "1e30", "-"), "past the limit"),
    ] {
        let error = run(given, &options).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn it_says_what_it_tries_and_stops_when_told() {
    let open_question = standing(OneWayCircle, "1", "1 1/2 1/3 1/4 1/5", "11/12");
    let stop = Control::default();
    let ended = solve(&open_question, &on_lattices(), &stop, |status| {
        if status.trying.is_some() {
            stop.stop();
        }
    });
    let ended = ended.unwrap();
    assert!(ended.cutoff == Some(Cutoff::Interrupted) && ended.conclusion.is_none());
}
