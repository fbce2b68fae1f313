use egui::Key;

use super::Window;
use crate::schedule::FenceKind::{OneWayCircle, Segment};
use crate::testing::{number, schedule};

#[test]
fn solve_finishes_a_drawing_and_sets_its_target_in_one_undo_step() {
    let drawing = schedule(Segment, "3", &[("1", "0 0, 2 2, 4 0"), ("1/2", "0 0")]);
    let mut window = Window::on_schedule(drawing.clone());
    for label in ["a1", "Locked", "Solve…"] {
        window.click(label);
    }
    assert!(window.shows("new paths for 1 agent"));
    window.fill("Target", "4");
    window.click("Solve");
    window.wait_for(|window| window.shows("Found a schedule with idle time 4"));
    assert_eq!(window.schedule().agents[0], drawing.agents[0]);
    assert_eq!((window.idle_time(), window.schedule().target()), ("4".into(), Some(&number("4"))));
    assert!(!window.shows("Solve…"));
    window.command(Key::Z);
    assert_eq!(window.schedule(), &drawing);
}

#[test]
fn solve_shows_what_it_tries_and_changes_nothing_when_stopped() {
    let standing = ["1", "1/2", "1/3", "1/4"].map(|speed| (speed, "0 0"));
    let team = schedule(OneWayCircle, "1", &standing);
    let mut window = Window::on_schedule(team.clone());
    window.0.state_mut().settings.search_seconds = 1000;
    window.click("Solve…");
    window.fill("Target", "9/10");
    window.click("+ Lattice");
    window.fill("Grid", "10");
    window.fill("Drift", "1/3");
    assert!(window.shows("not a multiple of the grid's 1/10"));
    window.fill("Drift", "1/5");
    window.fill("Grid", " ");
    window.click("Solve");
    window.wait_for(|window| window.shows("Trying a grid of"));
    window.click("Stop");
    assert!(window.shows("No schedule was found") && window.schedule() == &team);
}

#[test]
fn a_preset_offers_solve_in_the_menu_alone() {
    let mut window = Window::on_preset("zigzag-block");
    assert!(!window.shows("Solve…"));
    window.click("Agent");
    assert!(window.shows("Solve…"));
}
