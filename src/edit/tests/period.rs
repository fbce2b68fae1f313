use rand::Rng;

use super::{SCREEN, diagram, drag_with, draw, random_gesture};
use crate::construct::covering_agent;
use crate::coverage::Coverage;
use crate::edit::{
    AgentEdit, Aids, Cause, Document, Edit, Grip, Handle, Obstacle, Pen, Picker, Pointer, SnapKind,
};
use crate::number::Number;
use crate::schedule::FenceKind::{self, Circle, OneWayCircle, Segment};
use crate::schedule::{Fence, Point, Schedule};
use crate::testing::{number, points, random_schedule, schedule, seeded};

const SHUTTLE: (&str, &str) = ("2", "0 0, 2 4, 4 0");
const RUNNER: (&str, &str) = ("2", "0 0, 2 4");
const NEWCOMER: (&str, &str) = ("2", "0 0");

fn apply(document: &mut Document, edit: Edit) -> crate::edit::EditResult {
    document.edit(edit.label(), |state| edit.apply(state))
}

fn path(document: &Document, agent: usize) -> &[Point] {
    document.schedule().agents[agent].path.points()
}

/// The time and the drift, and the agents that are off them.
fn period(document: &Document) -> (String, Vec<usize>) {
    let period = document.state().period().unwrap();
    (format!("{} {}", period.time(), period.drift()), period.strays(document.schedule()))
}

#[test]
fn the_pen_closes_a_path_on_the_period_a_whole_part_of_it_or_a_multiple() {
    for (kind, first, clicks, expected) in [
        (Segment, SHUTTLE, &[(5.0, 1.0), (6.5, 2.0)][..], "5 1, 13/2 2, 7 1"),
        (Segment, SHUTTLE, &[(5.0, 1.0), (7.0, 2.0)], "5 1, 7 2, 15/2 1, 9 1"),
        (Segment, SHUTTLE, &[(1.0, 1.0), (6.5, 2.0)], "1 1, 13/2 2, 7 1, 9 1"),
        (
            Circle,
            RUNNER,
            &[(0.5, 3.0), (1.0, 3.5), (1.5, 3.25)],
            "1/2 3, 1 7/2, 3/2 13/4, 13/8 3, 5/2 3",
        ),
        (OneWayCircle, RUNNER, &[(0.5, 3.0), (1.0, 3.5)], "1/2 3, 1 7/2, 11/4 7, 9/2 7"),
        // A runner stays straight, at the nearest velocity that keeps the period.
        (Circle, RUNNER, &[(1.0, 0.5), (4.0, 3.25)], "1 1/2, 5 9/2"),
    ] {
        let mut document = Document::new(schedule(kind, "4", &[first, NEWCOMER]));
        draw(&mut document, 1, clicks).unwrap();
        assert_eq!(path(&document, 1), points(expected), "{clicks:?}");
    }
}

#[test]
fn harmonic_runners_drawn_in_turn_keep_their_speeds() {
    let team = ["1", "1/2", "1/3", "1/4"].map(|speed| (speed, "0 0"));
    let mut document = Document::new(schedule(OneWayCircle, "1", &team));
    for agent in 0..4 {
        draw(&mut document, agent, &[(0.0, 0.0), (agent as f64 + 1.0, 1.0)]).unwrap();
        assert_eq!(path(&document, agent), points(&format!("0 0, {} 1", agent + 1)));
    }
    assert_eq!(period(&document), ("12 0".into(), vec![]));
}

#[test]
fn a_path_leaves_the_period_only_when_asked_to() {
    let leaving = Aids::default().lifted();
    let team = schedule(Segment, "4", &[SHUTTLE, ("2", "0 1, 1 2, 2 3/2, 4 1")]);
    for (to, aids, end) in
        [(2.3, Aids::default(), "4 1"), (5.0, Aids::default(), "8 1"), (2.3, leaving, "43/10 1")]
    {
        let mut document = Document::new(team.clone());
        let cause = drag_with(&mut document, (2.0, 1.5), (to, 1.5), Grip::AndLater, aids);
        assert_eq!(path(&document, 1)[3..], points(end));
        assert_eq!(cause == Some(Cause::Snapped(SnapKind::Period)), aids != leaving);
    }

    let mut document = Document::new(team);
    let diagram = diagram(&document);
    let mut pen = Pen::new(1, document.state().period_for(1));
    for click in [(0.0, 1.0), (1.1, 2.0)] {
        let picker = Picker { diagram: &diagram, projection: &SCREEN };
        pen.click(Pointer { picker, at: super::dot(click), aids: leaving });
    }
    pen.finish(&mut document, leaving).unwrap();
    assert_eq!(path(&document, 1), points("0 1, 11/10 2, 8/5 1"));
}

#[test]
fn a_blocked_shift_drag_names_its_leg_too() {
    let mut document =
        Document::new(schedule(Segment, "4", &[SHUTTLE, ("2", "0 1, 1 2, 2 3/2, 4 1")]));
    let cause = drag_with(&mut document, (2.0, 1.5), (1.2, 3.9), Grip::AndLater, Aids::default());
    assert_eq!(cause, Some(Cause::Blocked(Obstacle::Speed(Handle { agent: 1, index: 1 }))));
}

#[test]
fn a_runner_is_stated_over_the_period_once_and_keeps_each_breakpoint_it_is_given() {
    let mut document = Document::new(schedule(Circle, "4", &[RUNNER, ("2", "0 1, 3/2 4")]));
    for time in ["1/2", "1"] {
        apply(&mut document, Edit::Agent(1, AgentEdit::Insert(number(time)))).unwrap();
    }
    assert_eq!(path(&document, 1), points("0 1, 1/2 2, 1 3, 2 5"));
}

#[test]
fn the_period_is_the_one_that_most_paths_keep() {
    let (late, short) = (("2", "0 0, 2 4, 4.01 0"), ("2", "0 0, 1 1, 3 0"));
    let of = |agents: &[(&str, &str)]| period(&Document::new(schedule(Segment, "4", agents)));
    assert_eq!(of(&[SHUTTLE, short]), ("12 0".into(), vec![]));
    assert_eq!(of(&[late, SHUTTLE, SHUTTLE, short]), ("12 0".into(), vec![0]));
    for preset in crate::presets::Preset::all() {
        let document = Document::new(preset.defaults().build().unwrap());
        let strays = document.state().period().map(|period| period.strays(document.schedule()));
        assert!(strays.unwrap_or_default().is_empty(), "{}", preset.name);
    }
}

#[test]
fn fitting_takes_up_slack_before_it_gives_up_ground() {
    for (stray, expected) in [
        ("0 0, 2 4, 4.01 0", "0 0, 2 4, 4 0"),
        ("0 0, 1.9 3.8, 3.8 0", "0 0, 19/10 19/5, 4 0"),
        ("0 0, 1.1 2.2, 2.2 0, 3.3 2.2, 4.4 0", "0 0, 1 2, 2 0, 3 2, 4 0"),
    ] {
        let mut document = Document::new(schedule(Segment, "4", &[SHUTTLE, ("2", stray)]));
        apply(&mut document, Edit::SetPeriod { time: number("4"), drift: Number::ZERO }).unwrap();
        assert_eq!(path(&document, 1), points(expected));
    }
}

#[test]
fn any_team_is_fitted_to_any_period_within_the_rules_or_told_who_is_too_slow() {
    let mut random = seeded(3);
    let mut fitted = 0;
    for start in (0..300)
        .map(|_| random_schedule(&mut random))
        .filter(Schedule::is_periodic)
        .collect::<Vec<_>>()
    {
        let mut document = Document::new(start.clone());
        let [time, drift] = [1..40, 0..3].map(|range| Number::ratio(random.random_range(range), 7));
        match apply(&mut document, Edit::SetPeriod { time: time.clone(), drift }) {
            Ok(()) => {
                let coverage = Coverage::of(document.schedule()).unwrap();
                assert_eq!(
                    (coverage.violations(), &period(&document).1[..]),
                    (&[][..], &[][..]),
                    "{}",
                    start.to_toml()
                );
                fitted += usize::from(document.is_modified());
            }
            Err(refusal) => assert!(refusal.0.contains("too slow") && !document.is_modified()),
        }
    }
    assert!(fitted > 150);
}

fn cover_a_triangle(document: &mut Document) -> crate::edit::EditResult {
    apply(document, Edit::SetTarget(Some(number("3"))))?;
    let coverage = Coverage::of(document.schedule()).unwrap();
    let covering = |region| covering_agent(document.schedule(), &coverage, region).ok();
    let agent = coverage.uncovered().iter().find_map(covering).ok_or("there is no triangle")?;
    apply(document, Edit::Cover(agent))
}

#[test]
fn no_sequence_of_default_gestures_leaves_the_period_or_passes_the_limit_on_legs() {
    let mut random = seeded(4);
    for round in 0..45 {
        let fence = Fence::new(FenceKind::ALL[round % 3], number("4")).unwrap();
        let mut document = Document::new(Schedule::new(fence, []));
        for step in 0..24 {
            let agents = document.schedule().agents.len();
            let mut place = || (random.random_range(0.0..8.0), random.random_range(-0.2..4.2));
            let mut clicks = [place(), place(), place(), place()];
            clicks.sort_by(|one, other| f64::total_cmp(&one.0, &other.0));
            let agent = random.random_range(0..agents.max(1));
            let time = Number::ratio(random.random_range(0..90), 11);
            let _ = match if step < 2 { 0 } else { random.random_range(0..10) } {
                0 => apply(&mut document, Edit::AddAgent).and_then(|()| {
                    draw(&mut document, agents, &clicks[random.random_range(0..3)..])
                }),
                1 => apply(&mut document, Edit::Agent(agent, AgentEdit::Insert(time))),
                2 => apply(&mut document, Edit::Agent(agent, AgentEdit::Mirror)),
                3 => apply(&mut document, Edit::Agent(agent, AgentEdit::Duplicate(None))),
                4 => apply(&mut document, Edit::DeleteBreakpoints),
                5 => cover_a_triangle(&mut document),
                _ => {
                    random_gesture(&mut document, &mut random);
                    Ok(())
                }
            };
            let strays = document.state().period().map(|period| period.strays(document.schedule()));
            let coverage = Coverage::of(document.schedule());
            let is_sound = strays.unwrap_or_default().is_empty()
                && coverage.is_ok_and(|coverage| {
                    coverage.violations().is_empty() && *coverage.period().unwrap() <= 100.into()
                });
            assert!(is_sound, "round {round}, step {step}:\n{}", document.schedule().to_toml());
        }
    }
}
