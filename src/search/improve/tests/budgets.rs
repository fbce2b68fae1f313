//! Every clock here is the test's own, so nothing depends on the machine's speed.

use std::cell::Cell;
use std::sync::mpsc;
use std::time::Duration;

use rand::Rng;

use super::{bunched_runners, draft_of};
use crate::bounds::Baselines;
use crate::control::{Control, Cutoff};
use crate::coverage::Coverage;
use crate::number::Number;
use crate::schedule::FenceKind::{Circle, Segment};
use crate::schedule::Schedule;
use crate::search::improve::draft::float_coverage::FloatCoverage;
use crate::search::improve::draft::{Draft, MAX_LEGS};
use crate::search::improve::search::Search;
use crate::search::improve::status::analyse;
use crate::search::improve::{ImproveError, ImproveOptions, improve_by, moves, rounding};
use crate::search::plan::Repertoire;
use crate::testing::{number, random_schedule, schedule, seeded};
use crate::units::Notation;

const SECOND: Duration = Duration::from_secs(1);
const ENDLESS: ImproveOptions = ImproveOptions {
    asks_the_solver: true,
    steps: None,
    seed: 0,
    locked: Vec::new(),
    planner: Some(Repertoire::WithRecords),
    lowest: false,
};

fn very_fast_agent() -> Schedule {
    let mut start = schedule(Circle, "1", &[("100000", "0 0")]);
    start.set_horizon(Some(5.into())).unwrap();
    start
}

/// Schedules that the search accepts, with speeds from 0 to a million, and their drafts.
fn extreme_starts(seed: u64) -> impl Iterator<Item = (Schedule, Draft)> {
    let very_slow =
        schedule(Segment, "1", &[("1/1000", "-3 3/4, -2 1/2, -1 3/4"), ("0", "0 1/2, 1 1/4, 2 0")]);
    let mut random = seeded(seed);
    let random_starts = std::iter::repeat_with(move || {
        let mut start = random_schedule(&mut random);
        for agent in 0..start.agents.len() {
            let speed = ["0", "1e-6", "1e-3", "1", "1e3", "1e6"][random.random_range(0..6)];
            start.agent_mut(agent).set_speed(number(speed)).unwrap();
        }
        start
    });
    [very_fast_agent(), very_slow].into_iter().chain(random_starts).filter_map(|start| {
        let draft = draft_of(&start).ok()?;
        Some((start, draft))
    })
}

#[test]
fn extreme_speeds_end_within_a_second_of_the_budget_or_of_a_stop() {
    let mut cut_off = 0;
    for (index, (start, _)) in extreme_starts(1).take(30).enumerate() {
        let expected = [Cutoff::OutOfTime, Cutoff::Interrupted][index % 2];
        // The clock stands until the first report, and then a tick passes at each reading.
        let now = Cell::new(Duration::ZERO);
        let control = if expected == Cutoff::OutOfTime {
            Control::within(SECOND)
        } else {
            Control::default()
        };
        let clock = || {
            if expected == Cutoff::Interrupted && now.get() >= SECOND {
                control.stop();
            }
            now.replace(now.get() + if now.get().is_zero() { Duration::ZERO } else { SECOND / 25 })
        };
        let set_going = |_: &_| now.set(now.get().max(SECOND / 2));
        let status = improve_by(&clock, &control, &start, &ENDLESS, set_going).unwrap();

        assert!(status.elapsed < 2 * SECOND, "{}", start.to_toml());
        assert!(status.cutoff.is_none_or(|cutoff| cutoff == expected));
        cut_off += usize::from(status.cutoff.is_some());
        if let Some(best) = status.best {
            let coverage = Coverage::of(&best.schedule).unwrap();
            assert_eq!(
                (coverage.violations(), coverage.idle_time()),
                (&[][..], &best.grade.idle_time)
            );
        }
    }
    assert!(cut_off > 0);
}

#[test]
fn work_that_heeds_nothing_is_halted_and_left_behind_with_its_news_kept() {
    let now = Cell::new(Duration::ZERO);
    let mut heard = Vec::new();
    let clock = || now.replace(now.get() + now.get().min(SECOND / 10));
    let ((release, released), (confess, halted)) = (mpsc::channel(), mpsc::channel());
    let deaf = move |control: &Control, tell: &dyn Fn(_)| {
        tell("the best so far");
        released.recv().unwrap();
        confess.send(control.is_cancelled()).unwrap();
    };
    let cutoff = Control::within(SECOND).supervise(&clock, deaf, |news| {
        heard.push(news);
        now.set(SECOND / 2);
    });
    assert_eq!((cutoff, heard), (Some(Cutoff::OutOfTime), vec!["the best so far"]));
    assert!(now.get() <= 2 * SECOND);
    release.send(()).unwrap();
    assert!(halted.recv().unwrap());
}

#[test]
fn a_stopped_search_ends_by_itself_after_at_most_one_more_round() {
    let start = Schedule::preset("three-on-a-circle", &[]).unwrap();
    let control = Control::default();
    let mut first_round = 0;
    let status = improve_by(&|| Duration::ZERO, &control, &start, &ENDLESS, |status| {
        if status.steps > 0 && !control.is_stopped() {
            control.stop();
            first_round = status.steps;
        }
    });
    let status = status.unwrap();
    assert!(status.cutoff == Some(Cutoff::Interrupted) && status.steps <= 2 * first_round);
}

#[test]
fn with_no_time_the_planner_is_still_asked() {
    let control = Control::within(Duration::ZERO);
    let status =
        improve_by(&|| Duration::ZERO, &control, &bunched_runners(), &ENDLESS, |_| ()).unwrap();
    assert_eq!((status.steps, status.grade().idle_time.finite()), (0, Some(&Number::ratio(1, 4))));
}

#[test]
fn a_halt_ends_sweeps_roundings_and_analyses() {
    let start = bunched_runners();
    let control = Control::default();
    let draft = draft_of(&start).unwrap();
    let answers = || {
        let rounded = rounding::round(&draft, &start, &Baselines::of(&start.problem()), &control);
        [draft.idle(&control).is_some(), rounded.is_some(), analyse(&start, &control).is_ok()]
    };
    assert_eq!(answers(), [true; 3]);
    control.cancel();
    assert_eq!(answers(), [false; 3]);
}

#[test]
fn no_jump_sends_a_fast_agent_round_too_often_to_sweep() {
    let mut random = seeded(2);
    let control = Control::default();
    let is_small = |draft: &Draft| draft.size() < 100.0 && draft.floor < draft.span;
    for (start, first) in extreme_starts(3).filter(|(_, draft)| is_small(draft)).take(60) {
        for _ in 0..10 {
            let mut draft = first.clone();
            moves::jump(&mut draft, first.floor * 3.0, &mut random, &control);
            assert!(draft.size() < MAX_LEGS as f64, "{}", start.to_toml());
        }
    }
}

#[test]
fn a_float_coverage_refuses_what_would_fill_the_memory() {
    let start = bunched_runners();
    let control = Control::default();
    let draft = draft_of(&start).unwrap();
    assert!(FloatCoverage::of(&draft, 0.0, 1e9, &control).is_none());
}

#[test]
fn a_very_fast_agent_is_put_to_work() {
    let status = super::search(&very_fast_agent(), 80, &[]).unwrap();
    assert!(
        status.grade().idle_time.finite().unwrap() < &Number::ONE,
        "{}",
        status.summary(&Notation::default())
    );
}

#[test]
fn what_is_too_large_to_search_is_refused_without_an_analysis() {
    let start = schedule(Segment, "1", &[("1", "0 0, 1 1, 2 0"), ("1", "0 0, 1 1, 2.00001 0")]);
    let halted = Control::default();
    halted.cancel();
    assert_eq!(Search::run(&start, &ENDLESS, &halted, &|_| ()), Err(ImproveError::TooLarge));
}

#[test]
fn without_grace_a_stop_waits_for_nothing() {
    // The clock stands, so any wait for time to pass would never end.
    let (_never, blocked) = mpsc::channel::<()>();
    let control = Control::default().reserving(SECOND);
    control.stop();
    let deaf = move |_: &Control, tell: &dyn Fn(_)| tell(blocked.recv());
    assert_eq!(control.supervise(&|| Duration::ZERO, deaf, |_| ()), Some(Cutoff::Interrupted));
}

#[test]
fn a_long_schedule_is_refused_by_its_count_of_legs_even_when_stopped() {
    let control = Control::default().reserving(SECOND);
    control.stop();
    let start = Schedule::preset("blocks", &["count=2600"]).unwrap();
    let refusal = improve_by(&|| Duration::ZERO, &control, &start, &ENDLESS, |_| ()).unwrap_err();
    assert_eq!(refusal, ImproveError::TooLarge);
}
