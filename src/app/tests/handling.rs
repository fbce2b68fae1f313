use egui::{Event, Key, Modifiers, MouseWheelUnit, TouchPhase, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use super::{Start, Window};
use crate::schedule::Schedule;

impl Window {
    fn focused(&self) -> String {
        let node = self.0.query_by(|node| node.is_focused() && node.label().is_some());
        node.and_then(|node| node.accesskit_node().label()).unwrap_or_default()
    }

    fn explains_at(&self, field: &str, reason: &str) -> bool {
        let field = self.0.get_by_role_and_label(egui::Role::TextInput, field).rect();
        let mut notes = self.0.query_all_by_label_contains(reason);
        notes.any(|note| note.rect().intersects(field.expand(16.0)))
    }

    /// Whether the accent's ring is drawn round the widget with the focus.
    fn rings_the_focus(&self) -> bool {
        let context = &self.app().context;
        let area = context
            .read_response(context.memory(egui::Memory::focused).unwrap())
            .unwrap()
            .interact_rect;
        self.0.output().shapes.iter().any(|clipped| {
            matches!(&clipped.shape, egui::Shape::Rect(ring) if ring.rect == area && ring.stroke.width == 2.0)
        })
    }
}

#[test]
fn scrolling_keeps_the_point_under_the_pointer() {
    for swaps_axes in [false, true] {
        let mut window = Window::on(Start::Default);
        if swaps_axes {
            window.key(Key::X);
        }
        let place = (19.0 / 6.0, 0.3);
        let pointer = window.pos(place);
        window.point_at(pointer);
        let aimed_at = window
            .app()
            .canvas
            .projection()
            .unwrap()
            .diagram_point(crate::app::widgets::paint::dot(pointer));
        for _ in 0..60 {
            let unit = MouseWheelUnit::Line;
            let phase = TouchPhase::Move;
            window.0.event(Event::MouseWheel {
                unit,
                delta: vec2(0.0, 1.0),
                phase,
                source: egui::MouseWheelSource::Wheel,
                modifiers: Modifiers::NONE,
            });
            window.settle();
        }
        assert!(window.view().times.size() < 0.01);
        assert!(window.pos((aimed_at.time, aimed_at.position)).distance(pointer) < 2.0);
    }
}

#[test]
fn a_fraction_too_long_for_its_cell_is_rounded_and_not_cut() {
    let mut window = Window::on_preset("one-agent");
    window.click("a1");
    window.enter("Time 2", "5253/5148");
    assert!(window.shows("≈0.98") && !window.shows("5148/5"));
}

#[test]
fn an_invalid_value_is_explained_at_its_field() {
    let mut window = Window::on_preset("one-agent");
    window.click("a1");
    for (label, typed, reason) in [
        ("Time 2", "7", "Times must increase"),
        ("Speed", "fast", "not a number"),
        ("Target", "0", "greater than 0"),
    ] {
        window.enter(label, typed);
        assert!(window.explains_at(label, reason), "{reason}");
    }
    window.key(Key::Escape);
    assert!(!window.shows("greater than 0"));

    window.command(Key::E);
    window.fill("Time", "3");
    assert!(window.explains_at("Time", "Write a range"));
}

#[test]
fn one_key_reaches_the_menus_the_diagram_or_the_table_and_the_focus_shows() {
    let mut window = Window::on(Start::Default);
    window.key(Key::F6);
    assert!(window.focused() == "Diagram" && window.rings_the_focus());
    window.key(Key::CloseBracket);
    window.key(Key::CloseBracket);
    window.key(Key::T);
    assert!(window.focused() == "Time 2" && window.rings_the_focus());
    window.0.event(Event::Text("2".into()));
    window.key(Key::F6);
    assert_eq!(window.path(0)[1].time, 2.into());
    for part in ["Agents", "Edit", "Zigzag block", "File", "Diagram"] {
        assert_eq!((window.focused().as_str(), window.rings_the_focus()), (part, true));
        window.key(Key::F6);
    }
    window.key(Key::F10);
    for key in [Key::ArrowRight, Key::ArrowDown, Key::Enter] {
        window.key(key);
    }
    assert_eq!(window.schedule(), &Schedule::preset("zigzag-block", &[]).unwrap());
}

#[test]
fn every_stop_of_the_tab_key_is_ringed_and_in_view() {
    let mut window = Window::with(Start::Default, super::Host::default(), vec2(1024.0, 640.0));
    window.click("a1");
    window
        .app()
        .context
        .all_styles_mut(|style| style.scroll_animation = egui::style::ScrollAnimation::none());
    for _ in 0..70 {
        window.key(Key::Tab);
        let context = &window.app().context;
        if let Some(widget) =
            context.memory(egui::Memory::focused).and_then(|id| context.read_response(id))
        {
            assert!(
                window.rings_the_focus() && widget.interact_rect.height() > 8.0,
                "{}",
                window.focused()
            );
        }
    }
}
