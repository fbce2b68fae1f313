mod period;
mod suggestions;
mod zones;

use std::sync::Arc;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::{
    Aids, Autosave, Cause, Document, Drag, EditResult, Grip, Handle, Obstacle, Origin, Orphan, Pen,
    Picker, Pointer, Selection, SnapKind,
};
use crate::coverage::Coverage;
use crate::edit::Pointing;
use crate::figure::{Diagram, FloatPoint, Frame, Orientation, PagePoint, Projection, Span, View};
use crate::file::{Opened, decode};
use crate::schedule::FenceKind::{self, Circle, OneWayCircle, Segment};
use crate::schedule::{Point, Schedule};
use crate::testing::{number, points, random_schedule, schedule, seeded};

/// Times 0 to 8 and positions −1 to 5, at 100 pixels a unit.
const SCREEN: Projection = Projection {
    view: View { times: Span::new(0.0, 8.0), positions: Span::new(-1.0, 5.0) },
    frame: Frame { left: 0.0, top: 0.0, right: 600.0, bottom: 800.0 },
    orientation: Orientation::TimeUp,
};

fn diagram(document: &Document) -> Arc<Diagram> {
    let lineup = document.in_effect();
    let schedule = &lineup.schedule;
    let is_quick = crate::schedule::Repeat::of(schedule)
        .is_ok_and(|repeat| repeat.period < 100.into())
        || !schedule.is_periodic();
    Arc::new(match is_quick.then(|| Coverage::of(schedule).ok()).flatten() {
        Some(coverage) => Diagram::new(lineup, coverage, None),
        None => Diagram::sketch(lineup, None),
    })
}

fn dot((time, position): (f64, f64)) -> PagePoint {
    SCREEN.page_point(FloatPoint::new(time, position))
}

fn drag_with(
    document: &mut Document,
    from: (f64, f64),
    to: (f64, f64),
    grip: Grip,
    aids: Aids,
) -> Option<Cause> {
    let diagram = diagram(document);
    let hit = Picker { diagram: &diagram, projection: &SCREEN }
        .pick(dot(from), document.selection().agent())?;
    let mut drag = Drag::begin(
        document,
        diagram,
        hit,
        grip,
        &Pointing { projection: SCREEN, at: dot(from), aids },
    );
    drag.follow(document, &Pointing { projection: SCREEN, at: dot(to), aids }).unwrap();
    document.commit();
    drag.landing.cause
}

/// Drags the turn of a slow shuttle, beside a faster one, and gives where it lands and why.
fn landing(to: (f64, f64), aids: Aids) -> (Point, Option<Cause>) {
    let mut schedule = schedule(
        Segment,
        "4",
        &[("1", "0 0, 4 1, 8 0"), ("9", "0 4, 37/7 13/11, 8 4"), ("9", "0 1, 6 4, 8 1")],
    );
    schedule.set_target(Some(number("5"))).unwrap();
    let mut document = Document::new(schedule);
    let kind = drag_with(&mut document, (4.0, 1.0), to, Grip::Part, aids);
    (document.schedule().agents[0].path.points()[1].clone(), kind)
}

fn point(text: &str) -> Point {
    points(text).remove(0)
}

#[test]
fn a_drag_lands_on_the_simplest_fraction_under_the_pointer() {
    assert_eq!(landing((3.34, 0.49), Aids::default()), (point("10/3 1/2"), None));
}

#[test]
fn each_kind_of_snap_is_exact() {
    let grid = Aids { grid: true, grid_parts: 7, ..Aids::default() };
    for (to, aids, exact, kind) in [
        ((5.31, 1.16), Aids::default(), "37/7 13/11", SnapKind::Breakpoint),
        ((2.3, 1.2), Aids::default(), "16/7 13/11", SnapKind::ParallelogramCorner),
        ((2.92, 2.44), Aids::default(), "2442/841 2062/841", SnapKind::Crossing),
        ((4.02, 3.97), Aids::default(), "4 4", SnapKind::LinesMeet),
        ((1.52, 1.49), Aids::default(), "3/2 3/2", SnapKind::TopSpeed),
        ((2.49, 0.04), Aids::default(), "5/2 0", SnapKind::FenceEnd),
        ((3.31, 0.55), grid, "23/7 4/7", SnapKind::Grid),
    ] {
        assert_eq!(landing(to, aids), (point(exact), Some(Cause::Snapped(kind))));
    }
    assert_eq!(landing((5.31, 1.16), Aids { snap: false, ..grid }).1, None);
}

#[test]
fn a_corner_of_an_uncovered_region_attracts_in_any_repeat() {
    let mut block = Schedule::preset("zigzag-block", &[]).unwrap();
    block.agents.extend(schedule(Segment, "9", &[("9", "0 2")]).agents);
    let mut document = Document::new(block);
    assert_eq!(
        drag_with(&mut document, (0.0, 2.0), (6.52, 0.86), Grip::Part, Aids::default()),
        Some(Cause::Snapped(SnapKind::UncoveredCorner))
    );
    assert_eq!(document.schedule().agents[3].path.points(), points("13/2 5/6"));
}

#[test]
fn a_drag_slides_along_the_speed_limit_unless_that_is_lifted() {
    assert_eq!(
        landing((0.0, 1.0), Aids { snap: false, ..Aids::default() }),
        (point("1/2 1/2"), Some(Cause::Blocked(Obstacle::Speed(Handle { agent: 0, index: 0 }))))
    );
    assert_eq!(landing((0.5, 2.0), Aids { limit: false, ..Aids::default() }).0, point("1/2 2"));
    assert!(landing((-3.0, 2.0), Aids { limit: false, ..Aids::default() }).0.time.is_positive());
}

#[test]
fn a_blocked_drag_names_its_leg_and_has_not_snapped() {
    let leg = |index| Handle { agent: 0, index };
    for (to, obstacle) in [
        ((1.0, 3.0), Obstacle::Speed(leg(0))),
        ((7.5, 3.0), Obstacle::Speed(leg(1))),
        ((1.0, 4.0), Obstacle::Speed(leg(0))),
        ((3.0, -0.8), Obstacle::FenceEnd),
    ] {
        assert_eq!(landing(to, Aids::default()).1, Some(Cause::Blocked(obstacle)), "{to:?}");
    }
    let unlimited = Aids { limit: false, ..Aids::default() };
    assert_eq!(landing((-3.0, 2.0), unlimited).1, Some(Cause::Blocked(Obstacle::Order(leg(0)))));
}

#[test]
fn what_is_gripped_moves_without_deforming() {
    for (from, to, grip, expected) in [
        ((4.0, 1.0), (4.25, 1.5), Grip::Part, "1/4 3/2, 1 2, 2 2, 3 3/2, 17/4 3/2"),
        ((5.5, 2.0), (5.75, 2.5), Grip::Part, "0 1, 5/4 5/2, 9/4 5/2, 3 3/2, 4 1"),
        ((2.0, 2.0), (2.5, 2.0), Grip::AndLater, "0 1, 1 2, 5/2 2, 7/2 3/2, 9/2 1"),
        ((6.0, 2.0), (6.5, 2.5), Grip::AndLater, "4 3/2, 5 2, 13/2 5/2, 15/2 2, 17/2 3/2"),
        ((1.5, 2.0), (2.0, 9.0), Grip::WholePath, "1/2 3, 3/2 4, 5/2 4, 7/2 7/2, 9/2 3"),
    ] {
        let mut document =
            Document::new(schedule(Segment, "4", &[("3", "0 1, 1 2, 2 2, 3 3/2, 4 1")]));
        drag_with(&mut document, from, to, grip, Aids::default());
        assert_eq!(
            document.schedule().agents[0].path.points(),
            points(expected),
            "{grip:?} from {from:?}"
        );
    }
}

fn draw(document: &mut Document, agent: usize, clicks: &[(f64, f64)]) -> EditResult {
    let diagram = diagram(document);
    let mut pen = Pen::new(agent, document.state().period_for(agent));
    for &click in clicks {
        pen.click(Pointer {
            picker: Picker { diagram: &diagram, projection: &SCREEN },
            at: dot(click),
            aids: Aids::default(),
        });
    }
    pen.finish(document, Aids::default())
}

#[test]
fn a_first_path_returns_to_its_start_on_every_kind_of_fence() {
    for (kind, clicks, expected) in [
        (Segment, &[(1.01, 0.02), (2.5, 3.02)][..], "1 0, 5/2 3, 4 0"),
        (Segment, &[(0.0, 0.0), (1.7, 4.0)], "0 0, 2 4, 4 0"),
        (Segment, &[(0.0, 0.0), (1.75, 1.2)], "0 0, 7/4 6/5, 12/5 0"),
        (OneWayCircle, &[(0.0, 0.0), (2.0, 4.0), (3.0, 1.0)], "0 0, 2 4, 3 5, 9/2 8"),
        (Circle, &[(0.0, 1.0), (1.0, -0.5), (2.0, 3.0)], "0 1, 1 -1/2, 2 -1, 3 1"),
    ] {
        let mut document = Document::new(schedule(kind, "4", &[("2", "0 0")]));
        draw(&mut document, 0, clicks).unwrap();
        assert_eq!(document.schedule().agents[0].path.points(), points(expected));
    }
}

#[test]
fn deleting_the_joined_ends_keeps_the_period_and_the_advance() {
    let mut document = Document::new(schedule(Circle, "4", &[("9", "0 0, 1 3, 2 1, 3 4")]));
    document.select(Selection::of([Handle { agent: 0, index: 0 }]));
    document.edit("Delete", super::State::delete_selected_breakpoints).unwrap();
    assert_eq!(document.schedule().agents[0].path.points(), points("1 3, 2 1, 4 7"));
}

fn random_gesture(document: &mut Document, random: &mut impl Rng) {
    let mut place = || (random.random_range(0.0..8.0), random.random_range(-1.0..5.0));
    let from = place();
    let to = place();
    let beyond = place();
    let aids = Aids { snap: random.random(), grid: random.random(), ..Aids::default() };
    let agent = random.random_range(0..document.schedule().agents.len());
    let _ = match random.random_range(0..6) {
        0 => draw(document, agent, &[from, to, beyond]),
        1 => {
            document.select(document.selection().stepped(document.schedule(), random.random()));
            Drag::nudge(
                document,
                diagram(document),
                &SCREEN,
                FloatPoint::new(random.random_range(-1..=1).into(), 1.0),
                aids,
            )
        }
        _ => {
            let on_path = document
                .schedule()
                .position_at(&document.schedule().agents[agent].path, &(from.0 as i64).into());
            let grip =
                *[Grip::Part, Grip::Part, Grip::AndLater, Grip::WholePath].choose(random).unwrap();
            drag_with(
                document,
                (from.0.floor(), document.schedule().fence.wrap(&on_path).to_f64()),
                to,
                grip,
                aids,
            );
            Ok(())
        }
    };
}

fn random_command(document: &mut Document, random: &mut impl Rng) {
    let agents = document.schedule().agents.len();
    let choice = random.random_range(0..12);
    let agent = random.random_range(0..agents);
    let value = number("1/3") * random.random_range(0..12);
    let _ = document.edit("Edit", |state| match choice {
        0 => state.add_standing_agent(),
        1 => {
            state.duplicate_agent(agent, None);
            Ok(())
        }
        2 if agents > 1 => {
            state.delete_agent(agent);
            Ok(())
        }
        3 => state.mirror_agent(agent),
        4 => state.insert_breakpoint(agent, &value),
        5 => state.delete_selected_breakpoints(),
        6 => state.set_breakpoint(agent, 0, Point::new(&value - 6, &value)),
        7 => state.set_fence(FenceKind::ALL[agent % 3], value),
        8 => state.set_horizon(Some(value).filter(|_| agent > 0)),
        9 => Ok(state.schedule.agent_mut(agent).set_speed(value)?),
        _ => {
            state.schedule.agent_mut(agent).name = Some(format!("\"{value}\" # \\"));
            Ok(())
        }
    });
}

#[test]
fn gestures_never_break_a_rule() {
    let mut random = seeded(1);
    let mut changed = 0;
    for _ in 0..60 {
        let mut document = Document::new(random_schedule(&mut random));
        for _ in 0..6 {
            random_gesture(&mut document, &mut random);
            assert_eq!(document.schedule().violations(), [], "{}", document.schedule().to_toml());
        }
        changed += usize::from(document.is_modified());
    }
    assert!(changed > 50);
}

#[test]
fn any_edits_save_and_reopen_equal_and_undo_to_the_start() {
    let mut random = seeded(2);
    for _ in 0..50 {
        let start = random_schedule(&mut random);
        let text = format!("# kept\n{}", start.to_toml().replace("], [", "], # also\n  ["));
        let origin = Origin { path: "".into(), text: decode(text.as_bytes()).unwrap() };
        let mut document = Document::new(start.clone());
        for _ in 0..14 {
            if random.random_bool(0.3) {
                random_gesture(&mut document, &mut random);
            } else {
                random_command(&mut document, &mut random);
            }
            let saved = Origin::text_for(Some(&origin), document.schedule());
            assert_eq!(
                &Opened::from_bytes(saved.as_bytes()).unwrap().schedule,
                document.schedule()
            );
            assert!(saved.starts_with("# kept"), "the comments were given up:\n{text}\n{saved}");
        }
        let end = document.schedule().clone();
        while document.undo_label().is_some() {
            document.undo();
        }
        assert_eq!((document.schedule(), document.is_modified()), (&start, false));
        while document.redo_label().is_some() {
            document.redo();
        }
        assert_eq!(document.schedule(), &end);
    }
}

#[test]
fn work_is_offered_back_only_once_its_window_is_gone() {
    let root = tempfile::tempdir().unwrap();
    let [first, second] = ["one-agent", "blocks"].map(|name| Schedule::preset(name, &[]).unwrap());
    let [crashed, also_crashed, running, tidy] =
        [(); 4].map(|()| Autosave::start(root.path()).unwrap());
    let origin =
        Origin { path: "mine.toml".into(), text: decode(second.to_toml().as_bytes()).unwrap() };
    crashed.keep(Some((first.clone(), Some(Arc::new(origin)))));
    also_crashed.keep(Some((second.clone(), None)));
    tidy.keep(Some((second.clone(), None)));
    tidy.keep(None);
    drop((crashed, also_crashed, tidy));

    let mut orphans = Orphan::find(root.path());
    orphans.sort_by_key(|orphan| orphan.schedule.agents.len());
    assert_eq!(
        orphans.iter().map(|orphan| &orphan.schedule).collect::<Vec<_>>(),
        [&first, &second]
    );
    assert_eq!(orphans[0].origin.as_ref().unwrap().path.to_str(), Some("mine.toml"));
    assert!(Orphan::find(root.path()).is_empty(), "two windows must not both offer it");
    orphans.pop().unwrap().discard();
    orphans.pop().unwrap().hand_over(Some(&running));
    assert!(Orphan::find(root.path()).is_empty());
    drop(running);
    assert_eq!(Orphan::find(root.path()).pop().unwrap().schedule, first);
}
