use egui::{Key, PointerButton};

use super::Window;
use crate::edit::Picker;
use crate::testing::number;

fn seeing(sight: &str, zones: &str) -> Window {
    let mut window = Window::on_shuttle(zones, None);
    window.click("a1");
    window.enter("Sight", sight);
    window
}

#[test]
fn a_sight_is_typed_dragged_by_its_handle_and_undone() {
    let mut window = seeing("1", "");
    assert_eq!(window.idle_time(), "18");
    let diagram = window.app().workspace.analysis.diagram();
    let projection = &window.app().canvas.projection().unwrap();
    let picker = Picker { diagram, projection };
    let handle = picker.sight_handle(0).unwrap();
    let from = handle.point(picker);
    let [from, to] = [from, handle.centre.towards(from, 2.5)]
        .map(|point| window.pos((point.time, point.position)));
    window.click_at(from, PointerButton::Primary);
    window.pull(from, to);
    assert!(window.shows("Sight 1 → 5/2") && window.shows("Idle time 18 → 15"));
    window.let_go(to);
    window.command(Key::Z);
    assert_eq!(window.idle_time(), "18");
    window.enter("Sight", "-1");
    assert!(window.shows("cannot be negative"));
}

#[test]
fn a_copy_and_a_mirror_image_see_as_far() {
    let mut window = seeing("1", "");
    window.click("Duplicate");
    window.click("Mirror");
    assert_eq!(window.schedule().agents[1].sight(), &number("1"));
}

#[test]
fn a_gap_names_how_far_away_its_agents_are() {
    let mut window = seeing("1", "7:14");
    window.click("z1: idle time 12 meets its target of 14");
    assert!(
        window.shows("Before: a1, at time 14, from 1 away")
            && window.shows("After: a1, at time 26, from 1 away")
    );
}

#[test]
fn an_idle_time_of_0_can_be_explained() {
    let mut all_seeing = Window::on_shuttle("4..6", None).schedule().clone();
    all_seeing.agent_mut(0).set_sight(number("99")).unwrap();
    let mut window = Window::on_schedule(all_seeing);
    assert_eq!(window.idle_time(), "0");
    window.click("z1: idle time 0");
    assert!(window.shows("All of it is always seen"));
    window.enter("Target", "1");
    assert!(window.shows("Target met"));
}
