use egui::{Key, PointerButton, Shape};
use egui_kittest::kittest::{NodeT, Queryable};

use super::{Place, Start, Window};
use crate::schedule::FenceKind;
use crate::testing::{number, schedule};

#[test]
fn every_critical_dot_of_harmonic_32_describes_its_own_gap() {
    let mut window = Window::on_preset("harmonic-32");
    let diagram = window.app().workspace.analysis.diagram().clone();
    assert!(!diagram.critical_points.is_empty());
    for dot in &*diagram.critical_points {
        window.point_at(window.pos((dot.time, dot.position)));
        assert!(
            window.shows("Gap 61/62") && window.shows("Before: a") && window.shows("After: a"),
            "{dot:?}"
        );
    }
}

#[test]
fn a_chosen_region_is_explained_until_a_drag_has_mended_it() {
    let mut lagging =
        schedule(FenceKind::Segment, "2", &[("2", "0 0, 1 2, 2 0"), ("2", "1/2 0, 3/2 2, 5/2 0")]);
    lagging.set_target(Some(number("5/4"))).unwrap();
    let mut window = Window::on_schedule(lagging);
    window.click_at(window.pos((1.85, 0.08)), PointerButton::Primary);
    for text in [
        "Gap 3/2 = 1.5 at position 0",
        "Before: a2, at time 1/2",
        "After: a1, at time 2",
        "along its double arrow",
    ] {
        assert!(window.shows(text), "{text}");
    }
    window.key(Key::M);
    window.drag((0.5, 0.0), (1.0, 0.0));
    assert!(window.shows("Target met") && !window.shows("Before:"));
}

impl Window {
    fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.0.output().shapes.iter().map(|clipped| &clipped.shape)
    }

    fn has_handle_at(&self, place: Place) -> bool {
        self.shapes().any(|shape| matches!(shape, Shape::Rect(square) if square.rect.width() < 16.0 && square.rect.center().distance(self.pos(place)) < 0.5))
    }
}

#[test]
fn a_breakpoint_under_a_critical_dot_keeps_its_handle() {
    assert!(Window::on(Start::Default).has_handle_at((2.0, 0.0)));
}

#[test]
fn a_ring_can_be_dragged_along_its_arrow_and_that_shortens_the_gap() {
    let slack =
        schedule(FenceKind::Segment, "2", &[("2", "0 0, 2 2, 4 0"), ("2", "1 0, 3 2, 5 0")]);
    let mut window = Window::on_schedule(slack);
    assert_eq!(window.idle_time(), "3");
    window.click_at(window.pos((1.0, 0.0)), PointerButton::Primary);
    let rings = window.shapes().filter_map(|shape| match shape {
        Shape::Circle(ring) if ring.radius == 10.0 => Some(ring.center),
        _ => None,
    });
    assert_eq!(rings.collect::<Vec<_>>(), [window.pos((4.0, 0.0)), window.pos((1.0, 0.0))]);
    window.pull(window.pos((1.0, 0.0)), window.pos((1.5, 0.0)));
    assert!(window.shows("Time 1 → 3/2") && !window.shows("Held back"));
}

#[test]
fn an_explanation_leaves_out_the_other_agents() {
    let mut window = Window::on(Start::Default);
    window.click("Findings");
    window.click("Gap 4/3 from (2, 0), between a3 and a1");
    assert!(window.shows("Moving a whole path") && !window.shows("Dragging a ring"));
    assert!(window.has_handle_at((10.0 / 3.0, 0.0)) && !window.has_handle_at((1.0, 0.0)));
}

#[test]
fn escape_ends_an_explanation_before_it_clears_the_selection() {
    let mut window = Window::on(Start::Default);
    window.click_at(window.pos((2.0, 0.0)), PointerButton::Primary);
    assert!(window.shows("Before: a3") && window.shows("After: a1"));
    window.key(Key::Escape);
    assert!(
        !window.shows("Before:")
            && window.app().workspace.document().selection().agent() == Some(2)
    );
}

#[test]
fn findings_are_listed_worst_first_with_their_agents() {
    let mut window = Window::on_preset("found-harmonic-6");
    window.enter("Target", "0.8");
    window.click("Findings");
    let rows = window
        .0
        .get_all_by_label_contains(", between a")
        .map(|row| row.accesskit_node().label().unwrap());
    let gap = |row: String| number(row.split(' ').nth(1).unwrap().trim_start_matches('≈'));
    // The critical points follow the 15 regions, in a list of their own.
    let gaps: Vec<_> = rows.take(15).map(gap).collect();
    assert!(gaps[14] < gaps[0] && gaps.is_sorted_by(|one, next| one >= next), "{gaps:?}");
    let idle_time = number(&window.idle_time());
    assert!((&gaps[0] - idle_time).abs() < number("1e-5"));
}

#[test]
fn a_name_wider_than_the_diagram_is_still_shown() {
    let mut window = Window::with(Start::Default, super::Host::default(), egui::vec2(900.0, 580.0));
    window.click("a1");
    window.enter("Name", &"W".repeat(60));
    window.click_at(window.pos((2.0, 0.0)), PointerButton::Primary);
    assert!(window.shows("After: WWW"));
}

#[test]
fn a_region_is_explained_at_the_time_that_its_row_gives() {
    let mut late = schedule(FenceKind::Segment, "2", &[("2", "1 0, 2 2, 3 0")]);
    late.set_target(Some(number("3/2"))).unwrap();
    let mut window = Window::on_schedule(late);
    window.click("Findings");
    let rows = window.0.get_all_by_label("Gap 2 from (1, 0), between a1 and a1");
    rows.take(1).for_each(|region| region.click());
    window.settle();
    assert!(window.shows("Before: a1, at time 1") && window.shows("After: a1, at time 3"));
}
