mod budgets;
mod simplicity;
mod watching;

use super::draft::Draft;
use super::draft::float_coverage::FloatCoverage;
use super::{ImproveError, ImproveOptions, ImproveStatus, improve};
use crate::bounds::Objective;
use crate::control::Control;
use crate::coverage::Coverage;
use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
use crate::schedule::{Schedule, Shift};
use crate::search::plan::{Plan, Repertoire};
use crate::testing::{number, random_schedule, schedule, seeded};

fn options(steps: u64) -> ImproveOptions {
    ImproveOptions { steps: Some(steps), seed: 7, planner: None, ..ImproveOptions::default() }
}

fn search(start: &Schedule, steps: u64, locked: &[usize]) -> Result<ImproveStatus, ImproveError> {
    let options = ImproveOptions { locked: locked.to_vec(), ..options(steps) };
    improve(start, &options, &Control::default(), |_| ())
}

fn draft_of(schedule: &Schedule) -> Result<Draft, ImproveError> {
    Draft::of(schedule, &Objective::of(&schedule.problem()), &[])
}

fn bunched_runners() -> Schedule {
    schedule(
        OneWayCircle,
        "1",
        &[
            ("1", "0 0, 1 1"),
            ("1", "0.020713 0, 1.020713 1"),
            ("1", "0 0.051309, 1 1.051309"),
            ("1", "0.083117 0.01, 1.083117 1.01"),
        ],
    )
}

#[test]
fn the_float_coverage_agrees_with_the_engine() {
    let mut random = seeded(1);
    for schedule in (0..400).map(|_| random_schedule(&mut random)) {
        let coverage = Coverage::of(&schedule).unwrap();
        let (Some(exact), Ok(draft)) = (coverage.idle_time().finite(), draft_of(&schedule)) else {
            continue;
        };
        let exact = (exact / &draft.time_unit).to_f64();
        let measured =
            FloatCoverage::complete(&draft, exact, 1.0, &Control::default()).unwrap().idle;
        assert!(
            (measured / exact - 1.0).abs() < 1e-5,
            "{measured} is not {exact}\n{}",
            schedule.to_toml()
        );
    }
}

#[test]
fn a_draft_may_not_swell_by_repeats_or_by_a_shrinking_period() {
    let start = Schedule::preset("three-on-a-circle", &[]).unwrap();
    let draft = draft_of(&start).unwrap();
    let (mut buzzing, mut brief) = (draft.clone(), draft.clone());
    buzzing.agents[0].repeats = 500;
    brief.span /= 500.0;
    assert!(!draft.is_too_large() && buzzing.is_too_large() && brief.is_too_large());
}

#[test]
fn bunched_runners_are_spread_exactly() {
    let status = search(&bunched_runners(), 400, &[]).unwrap();
    assert_eq!(
        (status.grade().idle_time.to_string().as_str(), status.grade().optimal),
        ("1/4", true)
    );
}

#[test]
fn shifted_agents_find_their_way_back() {
    let mut start = Schedule::preset("six-agents", &[]).unwrap();
    for (agent, delay) in
        ["0.07", "-0.031", "0.012", "-0.09", "0.05", "0.083"].into_iter().enumerate()
    {
        start.agent_mut(agent).path =
            start.agents[agent].path.shifted(&Shift::in_time(number(delay)));
    }
    assert_eq!(search(&start, 1, &[]).unwrap().grade().idle_time.to_string(), "1");
}

#[test]
fn the_result_is_valid_no_worse_and_of_the_same_team() {
    let mut random = seeded(2);
    let mut improved = 0;
    let starts = std::iter::repeat_with(|| random_schedule(&mut random));
    for start in starts
        .filter(|start| {
            Coverage::of(start).unwrap().period().is_none_or(|period| *period <= 6.into())
        })
        .take(20)
    {
        let status = search(&start, 1, &[0]).unwrap();
        let Some(best) = status.best else { continue };
        let coverage = Coverage::of(&best.schedule).unwrap();
        assert_eq!(coverage.violations(), []);
        assert!(
            *coverage.idle_time() == best.grade.idle_time
                && best.grade.idle_time < status.start.idle_time
        );
        assert_eq!(
            (&best.schedule.fence, best.schedule.speeds(), best.schedule.horizon()),
            (&start.fence, start.speeds(), start.horizon())
        );
        assert_eq!(best.schedule.agents[0], start.agents[0], "it was locked");
        improved += 1;
    }
    assert!(improved >= 8, "{improved}");
}

#[test]
fn a_seed_and_a_step_budget_repeat_exactly() {
    let start = schedule(Segment, "1", &[("2", "0 0, 1 1, 3 0"), ("1", "0 1/2, 1 1, 3 1/2")]);
    let [one, other] = [(); 2].map(|()| search(&start, 80, &[]).unwrap().best.unwrap().schedule);
    assert_eq!(one, other);
}

#[test]
fn an_optimal_start_is_left_alone() {
    let status = search(&Schedule::preset("partition", &[]).unwrap(), 1000, &[]).unwrap();
    assert!(status.best.is_none() && status.grade().optimal && status.steps == 0);
}

#[test]
fn an_invalid_start_is_mended_unless_the_culprit_is_locked() {
    let speeding = schedule(Segment, "1", &[("1", "0 0, 1/2 1, 1 0")]);
    let mended = search(&speeding, 40, &[]).unwrap().best.unwrap().schedule;
    assert_eq!(mended.violations(), []);
    assert!(matches!(search(&speeding, 40, &[0]), Err(ImproveError::LockedViolation(_))));
}

#[test]
fn an_agent_that_cannot_move_leaves_the_planner_on() {
    let team = [("1", "0 0, 1 1, 2 0"), ("1", "0 0"), ("1", "0 0"), ("0", "0 1/2")];
    let start = schedule(Segment, "1", &team);
    for locked in [vec![], vec![3]] {
        let options =
            ImproveOptions { locked, planner: Some(Repertoire::WithRecords), ..options(0) };
        let best = improve(&start, &options, &Control::default(), |_| ()).unwrap().best.unwrap();
        assert_eq!(best.grade.idle_time.to_string(), "2/3");
        assert!(
            options.locked.iter().all(|&agent| best.schedule.agents[agent] == start.agents[agent])
        );
    }
}

#[test]
fn a_runner_up_of_the_planner_is_a_start_too() {
    let standing = ["1", "0.53", "0.345"].map(|speed| (speed, "0 0"));
    let plan = Plan::new(&schedule(Circle, "1", &standing).problem()).unwrap();
    let options = ImproveOptions { planner: Some(Repertoire::WithRecords), ..options(1) };
    let found = improve(plan.schedule(), &options, &Control::default(), |_| ()).unwrap();
    assert!(found.grade().score() < plan.grade.score());
    assert!(found.ancestor.name().is_some_and(|name| name != plan.strategy()), "{found:?}");
}

#[test]
fn a_start_with_a_very_slow_agent_is_mended_without_the_planner() {
    let speeding = schedule(Segment, "1", &[("1/1000", "0 3/4, 1 1/2, 2 3/4")]);
    assert_eq!(search(&speeding, 0, &[]).unwrap().best.unwrap().schedule.violations(), []);
}
