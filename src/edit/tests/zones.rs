//! Zones and sights: their gestures, and what other edits do to them.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::{SCREEN, diagram, dot, drag_with, random_command, random_gesture};
use crate::edit::Pointing;
use crate::edit::{
    AgentEdit, Aids, Cause, Document, Edit, EditResult, Grip, Obstacle, Picker, SightDrag,
    SnapKind, ZoneDrag, ZoneEdit,
};
use crate::figure::{FloatPoint, Orientation, PagePoint, Projection};
use crate::file::Opened;
use crate::schedule::FenceKind::{self, Circle, Segment};
use crate::schedule::Schedule;
use crate::testing::{number, points, random_schedule, schedule, seeded, zones};

/// On a fence of length 4, a shuttle between two awkward positions.
fn watching(kind: FenceKind, text: &str) -> Document {
    let mut schedule = schedule(kind, "4", &[("9", "0 13/11, 4 23/13, 8 13/11")]);
    schedule.set_zones(zones(text)).unwrap();
    Document::new(schedule)
}

fn edit(document: &mut Document, edit: Edit) -> EditResult {
    document.edit(edit.label(), |state| edit.apply(state))
}

/// Presses in the first lane and passes through some positions, without letting go.
fn pull(document: &mut Document, screen: &Projection, way: &[f64], aids: Aids) -> Option<Cause> {
    let diagram = diagram(document);
    let at = |position| screen.page_point(FloatPoint::new(0.0, position));
    let picker = Picker { diagram: &diagram, projection: screen };
    let hit = picker.zone(at(way[0]), 0, document.selection().zone());
    let pointing = |position| Pointing { projection: *screen, at: at(position), aids };
    let mut drag = ZoneDrag::begin(document, diagram, hit, &pointing(way[0]));
    for &position in &way[1..] {
        drag.follow(document, &pointing(position)).unwrap();
    }
    drag.cause
}

#[test]
fn a_zone_is_made_moved_and_stretched_exactly_in_both_orientations() {
    let snapped = |kind| Some(Cause::Snapped(kind));
    let blocked = |obstacle| Some(Cause::Blocked(obstacle));
    for (kind, before, from, to, after, cause) in [
        (Segment, "", 3.01, 2.34, "7/3..3", None),
        (Segment, "", 0.03, 1.2, "0..13/11", snapped(SnapKind::Breakpoint)),
        (Segment, "", 3.0, 4.8, "3..4", blocked(Obstacle::FenceEnd)),
        (Segment, "41/17..3", 0.5, 2.4, "41/17..3, 1/2..41/17", snapped(SnapKind::ZoneEnd)),
        (Segment, "2..3:5", 3.01, 3.51, "2..7/2:5", None),
        (Segment, "2..3", 2.0, 3.5, "3..7/2", None),
        (Segment, "2..3", 2.0, 2.97, "3", snapped(SnapKind::Station)),
        (Segment, "2..3", 2.5, 4.9, "3..4", blocked(Obstacle::FenceEnd)),
        (Segment, "2..3, 60/17", 2.5, 3.0, "43/17..60/17, 60/17", snapped(SnapKind::Station)),
        (Segment, "3", 3.03, 2.53, "5/2", None),
        (Segment, "211/97..3", 2.5, 2.505, "211/97..3", None),
        (Circle, "", 3.5, 4.5, "7/2..9/2", None),
        (Circle, "", 0.5, -0.5, "7/2..9/2", None),
        (Circle, "2..3", 2.5, 4.0, "7/2..9/2", None),
        (Circle, "3..9/2", 0.5, 2.5, "3..13/2", None),
        (Circle, "3..9/2", 0.5, 3.5, "3..7", blocked(Obstacle::WholeLap)),
        (Circle, "3..9/2", 0.25, 2.75, "3/2..3", None),
    ] {
        for orientation in [Orientation::TimeUp, Orientation::TimeAcross] {
            let mut document = watching(kind, before);
            let screen = Projection { orientation, ..SCREEN };
            let found = pull(&mut document, &screen, &[from, 1.0, to], Aids::default());
            let mut expected = zones(after);
            expected.extend(
                before
                    .is_empty()
                    .then(|| crate::schedule::Zone::named_whole(&document.schedule().fence)),
            );
            assert_eq!(
                (document.schedule().zones(), found),
                (&*expected, cause),
                "{before}: {from} to {to}"
            );
        }
    }
}

#[test]
fn a_nudge_moves_a_zone_or_its_end_and_stops_at_the_fence() {
    for (kind, before, (time, position), after) in [
        (Segment, "1..2", (0.0, 1.0), Some("3/2..5/2")),
        (Segment, "1..2", (-5.0, 0.0), Some("1")),
        (Segment, "1", (1.0, 0.0), Some("1..3/2")),
        (Segment, "1..15/4", (0.0, 1.0), Some("5/4..4")),
        (Segment, "1..4", (0.0, 1.0), None),
        (Segment, "1", (-1.0, 0.0), None),
        (Circle, "0..1", (0.0, -1.0), Some("7/2..9/2")),
    ] {
        let mut document = watching(kind, before);
        let nudge = ZoneDrag::nudge(
            document.schedule(),
            0,
            &number("1/2"),
            FloatPoint::new(time, position),
        );
        assert_eq!(nudge.and_then(|nudge| edit(&mut document, nudge)).is_ok(), after.is_some());
        assert_eq!(document.schedule().zones(), zones(after.unwrap_or(before)));
    }
}

#[test]
fn a_typed_end_reaches_round_a_circle_and_is_refused_on_a_segment() {
    let (start, end) =
        (|text| ZoneEdit::SetStart(number(text)), |text| ZoneEdit::SetEnd(number(text)));
    for (kind, before, typed, after) in [
        (Segment, "1..2", start("3"), Err("move its end first")),
        (Segment, "1..2", end("1/2"), Err("move its start first")),
        (Segment, "1..2", end("5"), Err("off the fence at 5")),
        (Segment, "1..4", start("0"), Ok("0..4")),
        (Segment, "1", start("3"), Ok("3")),
        (Circle, "1..2", start("3"), Ok("3..6")),
        (Circle, "3..6", start("1"), Ok("1..2")),
        (Circle, "1..4", start("0"), Ok("0..4")),
        (Circle, "3..4", end("1"), Ok("3..5")),
        (Circle, "3..4", end("8"), Err("longer than the circle")),
        (Circle, "3..4", start("-1"), Err("off the fence at -1")),
    ] {
        expect(watching(kind, before), Edit::Zone(0, typed), after);
    }
}

#[test]
fn on_another_fence_zones_keep_their_positions_and_none_is_lost() {
    for (kind, before, new_kind, length, after) in [
        (Segment, "1..2:5, 4", Segment, "9", Ok("1..2:5, 4")),
        (Segment, "1..4, 3", Segment, "3", Ok("1..3, 3")),
        (Segment, "1..2, 3..4", Segment, "3", Err("`z2` (3 to 4) would be off the fence")),
        (Segment, "0..4, 4", Circle, "4", Ok("0..4, 4")),
        (Circle, "3..5:7, 2", Segment, "4", Ok("3..4:7, 0..1:7, 2")),
        (Circle, "3..5, 4", Circle, "6", Ok("3..7, 0")),
        (Circle, "3..5", Circle, "2", Ok("0..1")),
        (Circle, "1..5", Circle, "6", Ok("0..6")),
    ] {
        expect(watching(kind, before), Edit::SetFence(new_kind, number(length)), after);
    }
}

/// That an edit gives these zones, or else changes nothing and is refused in these words.
#[track_caller]
fn expect(mut document: Document, change: Edit, expected: Result<&str, &str>) {
    match (edit(&mut document, change), expected) {
        (Ok(()), Ok(after)) => assert_eq!(document.schedule().zones(), zones(after)),
        (Err(refusal), Err(words)) => {
            assert!(refusal.0.contains(words) && !document.is_modified(), "{refusal}");
        }
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_breakpoint_snaps_to_what_is_watched_and_to_where_that_is_just_in_sight() {
    for (to, exact, kind) in [
        (2.43, "41/17", SnapKind::ZoneEnd),
        (3.55, "60/17", SnapKind::Station),
        (2.13, "253/119", SnapKind::ZoneInSight),
        (0.29, "2/7", SnapKind::FenceEndInSight),
    ] {
        let mut document = watching(Segment, "41/17..3, 60/17");
        edit(&mut document, Edit::Agent(0, AgentEdit::SetSight(number("2/7")))).unwrap();
        let cause = drag_with(&mut document, (4.0, 1.77), (4.0, to), Grip::Part, Aids::default());
        assert_eq!(cause, Some(Cause::Snapped(kind)));
        assert_eq!(
            document.schedule().agents[0].path.points()[1..2],
            points(&format!("4 {exact}"))
        );
    }
}

/// Drags an agent's handle so much further out, without letting go.
fn pull_sight(document: &mut Document, agent: usize, by: f64, aids: Aids) -> Option<Cause> {
    let diagram = diagram(document);
    let picker = Picker { diagram: &diagram, projection: &SCREEN };
    let handle = picker.sight_handle(agent)?;
    let point = handle.point(picker);
    let to: PagePoint =
        dot((point.time, point.position + by * (point - handle.centre).position.signum()));
    let mut drag = SightDrag::begin(diagram.clone(), handle, SCREEN.page_point(point));
    drag.follow(document, &Pointing { projection: SCREEN, at: to, aids }).unwrap();
    drag.cause
}

#[test]
fn a_dragged_sight_snaps_to_what_it_would_just_see() {
    for (by, exact, kind) in [
        (0.26, "1/2", None),
        (0.92, "13/11", Some(SnapKind::FenceEndInSight)),
        (0.5, "19/26", Some(SnapKind::ZoneInSight)),
        (-1.0, "0", None),
    ] {
        let mut document = watching(Segment, "5/2");
        edit(&mut document, Edit::Agent(0, AgentEdit::SetSight(number("1/4")))).unwrap();
        let cause = pull_sight(&mut document, 0, by, Aids::default());
        assert_eq!(
            (document.schedule().agents[0].sight(), cause),
            (&number(exact), kind.map(Cause::Snapped))
        );
    }
}

#[test]
fn a_sight_or_a_zone_makes_a_presets_description_stale_but_a_target_does_not() {
    for (change, is_kept) in [
        (Edit::Agent(0, AgentEdit::SetSight(number("1/9"))), false),
        (Edit::AddZone(zones("0..1/2").remove(0)), false),
        (Edit::SetTarget(Some(number("9"))), true),
    ] {
        let mut document = Document::new(Schedule::preset("one-agent", &[]).unwrap());
        edit(&mut document, change).unwrap();
        assert_eq!(
            (document.schedule().title().is_some(), document.is_reshaped()),
            (is_kept, !is_kept)
        );
    }
}

/// Makes a random gesture on a zone or a sight, which may be left under way.
fn random_zone_or_sight_gesture(document: &mut Document, random: &mut impl Rng) {
    let way: [f64; 3] = std::array::from_fn(|_| random.random_range(-0.5..4.5));
    let aids = Aids { snap: random.random(), grid: random.random(), ..Aids::default() };
    let agent = random.random_range(0..document.schedule().agents.len());
    let zone = random.random_range(0..document.schedule().zones().len().max(1));
    let value = number("1/3") * random.random_range(0..12);
    let typed = [
        Edit::Zone(zone, ZoneEdit::Delete),
        Edit::Zone(zone, ZoneEdit::SetStart(value.clone())),
        Edit::Zone(zone, ZoneEdit::SetEnd(value.clone())),
        Edit::Zone(zone, ZoneEdit::SetTarget(Some(value.clone()))),
        Edit::Zone(zone, ZoneEdit::Rename(format!("\"{value}\" # \\"))),
        Edit::Agent(agent, AgentEdit::SetSight(value.clone())),
        Edit::Agent(agent, AgentEdit::SetSight(&value / 5)),
        Edit::SetFence(FenceKind::ALL[agent % 3], value),
    ];
    match random.random_range(0..4) {
        0 => drop(pull(document, &SCREEN, &way, aids)),
        1 => drop(pull_sight(document, agent, way[0] - 2.0, aids)),
        _ => drop(edit(document, typed.choose(random).unwrap().clone())),
    }
}

#[test]
fn any_gestures_keep_zones_on_the_fence_and_undo_step_by_step() {
    let mut random = seeded(3);
    let mut with_both = 0;
    for _ in 0..40 {
        let mut document = Document::new(random_schedule(&mut random));
        let mut history = vec![document.schedule().clone()];
        for _ in 0..16 {
            match random.random_range(0..8) {
                0 => random_gesture(&mut document, &mut random),
                1 => random_command(&mut document, &mut random),
                _ => random_zone_or_sight_gesture(&mut document, &mut random),
            }
            if document.is_previewing() && random.random_bool(0.2) {
                document.cancel();
                assert_eq!(Some(document.schedule()), history.last());
            }
            document.commit();
            // Reading a file checks that each zone lies on its fence.
            let schedule = document.schedule();
            assert_eq!(
                &Opened::from_bytes(schedule.to_toml().as_bytes()).unwrap().schedule,
                schedule
            );
            assert!(document.selection().zone().is_none_or(|zone| zone < schedule.zones().len()));
            history.push(schedule.clone());
        }
        let has_sight = document.schedule().agents().any(crate::schedule::Agent::has_sight);
        with_both += usize::from(has_sight && !document.schedule().zones().is_empty());
        history.dedup();
        for earlier in history.iter().rev().skip(1) {
            document.undo();
            assert_eq!(document.schedule(), earlier);
        }
        assert_eq!(document.undo_label(), None);
    }
    assert!(with_both > 15, "{with_both}");
}
