use egui::{Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;
use crate::number::Number;
use crate::schedule::{FenceKind, Zone};
use crate::testing::{number, schedule, zones};

impl Window {
    /// One shuttle of speed 1 on a segment of length 10, so position x waits 2 max(x, 10 − x).
    pub(super) fn on_shuttle(text: &str, target: Option<&str>) -> Self {
        let mut shuttle = schedule(FenceKind::Segment, "10", &[("1", "0 0, 10 10, 20 0")]);
        shuttle.set_zones(zones(text)).unwrap();
        shuttle.set_target(target.map(number)).unwrap();
        Self::on_schedule(shuttle)
    }

    /// In the first lane of zones.
    fn on_axis(&self, position: f64) -> Pos2 {
        let (across, up) = self.app().settings.orientation.arrange(-8.0, 0.0);
        self.pos((self.view().times.start, position)) + vec2(across, -up)
    }

    fn drag_on_axis(&mut self, from: f64, to: f64) {
        self.pull(self.on_axis(from), self.on_axis(to));
        self.let_go(self.on_axis(to));
    }

    #[track_caller]
    fn has_zones(&self, text: &str, idle_time: &str) {
        assert_eq!(
            (self.schedule().zones(), self.idle_time().as_str()),
            (&*zones(text), idle_time)
        );
    }

    fn zone_verdicts(&self) -> Vec<String> {
        let rows = self.0.query_all_by_label_contains(": idle time ");
        rows.filter_map(|row| row.accesskit_node().label()).collect()
    }
}

#[test]
fn zones_are_made_dragged_and_undone_on_the_axis_in_both_orientations() {
    let mut window = Window::on_shuttle("", Some("15"));
    for _ in 0..2 {
        window.point_at(window.on_axis(4.0));
        assert!(window.shows("Drag for a zone"));
        window.pull(window.on_axis(4.0), window.on_axis(6.0));
        assert!(window.shows("Idle time 20 → 20") && window.shows("z1, 4 to 6"));
        window.let_go(window.on_axis(6.0));
        window.click("Watch the rest of the fence");
        window.drag_on_axis(6.0, 7.0);
        window.has_zones("4..7", "14");
        window.drag_on_axis(5.0, 3.0);
        window.has_zones("2..5", "16");
        window.click_at(window.on_axis(9.0), PointerButton::Primary);
        window.has_zones("2..5, 9", "18");
        for (text, idle_time) in [("2..5", "16"), ("4..7", "14"), ("4..6", "12")] {
            window.command(Key::Z);
            window.has_zones(text, idle_time);
        }
        (0..2).for_each(|_| window.command(Key::Z));
        window.has_zones("", "20");
        window.key(Key::X);
    }
}

#[test]
fn a_click_on_the_axis_leaves_all_of_the_fence_watched() {
    let mut window = Window::on_shuttle("", Some("15"));
    for position in [5.0, 7.0] {
        window.click_at(window.on_axis(position), PointerButton::Primary);
    }
    window.enter("Length", "12");
    assert!(window.shows("Target missed") && window.schedule().unwatched().is_none());
    assert_eq!(window.schedule().zones()[..2], zones("5, 7"));
    for _ in 0..2 {
        window.click("Select zone 1");
        window.key(Key::Delete);
    }
    window.has_zones("", "inf");
}

#[test]
fn a_target_that_holds_nowhere_is_not_shown_as_met_and_a_click_applies_it() {
    let mut window = Window::on_shuttle("4..6:12", Some("15"));
    assert!(window.shows("8 of the fence's 10 is not watched. The target 15 is not used"));
    assert!(window.shows("Met in the zones only") && !window.shows("Target met"));
    window.click("Watch the whole fence");
    assert!(window.shows("whole fence: idle time 20 misses its target of 15"));
    assert!(!window.shows("not watched"));
}

#[test]
fn escape_cancels_a_new_zone_and_the_status_line_names_its_snap() {
    let mut window = Window::on_shuttle("9", None);
    window.pull(window.on_axis(4.0), window.on_axis(8.95));
    assert!(window.shows("Snapped to a station") && window.shows("Esc cancels"));
    window.key(Key::Escape);
    window.point_at(window.on_axis(7.0));
    window.let_go(window.on_axis(7.0));
    window.has_zones("9", "18");
    assert_eq!(window.app().workspace.document().undo_label(), None);
}

#[test]
fn with_shift_a_zone_is_made_inside_another() {
    let mut window = Window::on_shuttle("2..8", None);
    window.hold(Modifiers::SHIFT);
    window.drag_on_axis(4.0, 5.0);
    window.has_zones("2..8, 4..5", "16");
}

#[test]
fn the_keyboard_alone_adds_names_nudges_and_deletes_zones() {
    let mut window = Window::on_shuttle("", Some("15"));
    window.key(Key::G);
    window.key(Key::Z);
    window.0.get_by_label("Watch the rest of the fence").focus();
    window.key(Key::Space);
    window.click("Select zone 1");
    window.has_zones("3..7", "14");
    window.key(Key::ArrowRight);
    window.key(Key::ArrowUp);
    window.has_zones("19/6..22/3", "44/3");
    window.enter("Start of zone 1", "2");
    window.enter("End of zone 1", "3");
    window.enter("Target of zone 1", "16");
    window.has_zones("2..3:16", "16");
    window.enter("Name of zone 1", "yard");
    assert!(window.shows("yard: idle time 16 meets its target of 16"));
    window.fill("Target of zone 1", " ");
    window.key(Key::Enter);
    assert!(window.shows("yard: idle time 16 misses its target of 15"));
    window.0.key_press_modifiers(Modifiers::SHIFT, Key::Z);
    window.key(Key::OpenBracket);
    window.key(Key::Delete);
    window.has_zones("7", "14");
}

#[test]
fn a_value_that_no_zone_can_have_is_explained_and_changes_nothing() {
    let mut window = Window::on_shuttle("2..5", None);
    window.click("Fence");
    for (field, text, reason) in [
        ("End of zone 1", "11", "off the fence at 11"),
        ("Start of zone 1", "6", "move its end first"),
        ("Target of zone 1", "0", "greater than 0"),
        ("Length", "1", "would be off the fence"),
    ] {
        window.enter(field, text);
        assert!(window.shows(reason), "{reason}");
        window.has_zones("2..5", "16");
    }
    window.enter("Length", "4");
    assert!(window.shows("were fitted") && window.schedule().zones() == zones("2..4"));
}

#[test]
fn the_verdict_lists_the_worst_zone_first_and_a_click_explains_it() {
    let mut window = Window::on_shuttle("1..3, 6:4, 4..5:24", Some("18"));
    assert_eq!(
        window.zone_verdicts(),
        [
            "z2: idle time 12 misses its target of 4",
            "z1: idle time 18 meets its target of 18",
            "z3: idle time 12 meets its target of 24"
        ]
    );
    assert!(!window.shows("Rho"));
    window.click("z2: idle time 12 misses its target of 4");
    assert!(window.shows("Gap 12 at position 6") && window.shows("In z2, whose target is 4"));
}

#[test]
fn of_a_thousand_zones_only_the_rows_in_view_are_made_and_no_more_can_be_added() {
    let mut window = Window::on_shuttle("", None);
    let mut crowded = window.schedule().clone();
    crowded.set_zones((1..=1000).map(|place| Zone::station(Number::ratio(place, 125)))).unwrap();
    window = Window::on_schedule(crowded);
    let rows = window.zone_verdicts();
    assert!(rows.len() < 8 && rows[0].starts_with("z1: idle time 2498/125"), "{rows:?}");
    window.drag_on_axis(9.0, 9.5);
    assert!(window.shows("limit of 1000 zones") && window.schedule().zones().len() == 1000);
}

#[test]
fn the_target_is_for_the_zones_without_their_own() {
    let mut window = Window::on_shuttle("1:30, 4..6", None);
    assert_eq!(window.zone_verdicts()[1], "z2: idle time 12");
    window.click("Fence");
    window.enter("Target of zone 2", "13");
    assert!(window.shows("Each zone has its own") && !window.shows("Target slider"));
}

#[test]
fn hovering_tells_of_stations_and_of_what_is_not_watched() {
    let mut window = Window::on_shuttle("1..3, 6:4", Some("18"));
    window.point_at(window.pos((12.0, 6.0)) + vec2(2.0, 0.0));
    assert!(window.shows("The station has waited too long") && window.shows("From time 10 to 14"));
    assert!(window.shows("Gap: 8") && !window.shows("covering lemma"));
    window.point_at(window.pos((3.0, 8.0)));
    assert!(window.shows("not watched"));
}

#[test]
fn findings_are_ordered_by_their_own_targets_and_a_zone_is_explained_by_its_own() {
    let mut window = Window::on_shuttle("0..1:19, 5:2, 0..1/2:40", None);
    window.click("Findings");
    let first = window.0.query_all_by_label_contains("Gap ").next().unwrap();
    assert!(first.accesskit_node().label().unwrap().starts_with("Gap 10 from"));
    window.click("z3: idle time 20 meets its target of 40");
    assert!(window.shows("In z3, whose target is 40"));
}

#[test]
fn a_zone_that_a_dragged_length_has_cut_is_still_reported_when_the_pointer_rests() {
    let mut window = Window::on_shuttle("2..10", None);
    window.click("Fence");
    let label = window.0.get_by_label("Length ↔").rect().center();
    window.pull(label, label - vec2(20.0, 0.0));
    window.let_go(label - vec2(20.0, 0.0));
    assert!(window.shows("were fitted") && window.schedule().zones() == zones("2..8"));
}

#[test]
fn a_triangle_is_covered_against_its_zones_target_and_a_station_is_passed_over() {
    let mut window = Window::on_shuttle("4..5:10, 6:4", Some("50"));
    window.click_at(window.pos((12.0, 6.0)), PointerButton::Secondary);
    assert!(window.shows("Add agent") && !window.shows("Cover with"));
    window.key(Key::Escape);
    window.point_at(window.pos((3.0, 8.0)));
    window.key(Key::C);
    assert!(window.schedule().agents.len() == 2 && window.shows("meets its target of 10"));
}

#[test]
fn a_zone_too_narrow_for_its_name_has_it_beside() {
    let window = Window::on_shuttle("5..5.05", None);
    let names = window.0.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
        egui::Shape::Text(text) if text.galley.text() == "z1" => Some(text.pos),
        _ => None,
    });
    assert_eq!(names.filter(|at| at.distance(window.on_axis(5.05)) < 15.0).count(), 1);
}
