use egui::Key;
use egui_kittest::kittest::Queryable;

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
    let standing = ["1", "1/2", "1/3", "1/4", "1/5"].map(|speed| (speed, "0 0"));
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
    assert!(window.shows("there may be one. Try more time") && window.schedule() == &team);
    let [outcome, button] =
        [window.0.get_by_label_contains("No schedule was found"), window.0.get_by_label("Solve…")]
            .map(|node| node.rect());
    assert!((0.0..30.0).contains(&(outcome.top() - button.bottom())), "{outcome:?} {button:?}");
}

#[test]
fn improve_says_when_the_planner_has_replaced_the_drawing() {
    let drawing = schedule(Segment, "2", &[("1", "0 0, 3 2, 6 0"), ("1", "0 0, 3 1, 6 0")]);
    let mut window = Window::on_schedule(drawing);
    window.click("Improve");
    window.wait_for(|window| window.shows("Lowered the idle time from 6 to 2"));
    assert!(window.shows("comes from the planner's partition. Undo brings yours back."));
}

#[cfg(feature = "cadical")]
#[test]
fn a_raised_bound_lasts_while_the_problem_stays_the_same() {
    const ROOM: &str = "% of the best";
    let mut window = Window::on_schedule(crate::Schedule::preset("found-three", &[]).unwrap());
    let before = window.schedule().clone();
    window.0.state_mut().settings.search_seconds = 1000;
    assert!(window.shows("6/11") && !window.shows(ROOM));
    window.click("Raise");
    window.wait_for(|window| window.shows(ROOM));
    window.click("Stop");
    assert!(window.shows("The best possible idle time is above") && window.schedule() == &before);
    window.enter("Target", "0.55");
    window.wait_for(|window| window.shows(ROOM));
    // Solve does not have to prove again what is known.
    for label in ["Solve…", "+ Lattice"] {
        window.click(label);
    }
    window.fill("Grid", "20");
    window.click("Solve");
    window.wait_for(|window| window.shows("No schedule meets the target"));
    window.click("a1");
    window.enter("Speed", "2");
    window.wait_for(|window| window.shows("6/17"));
    assert!(!window.shows(ROOM));
}

#[test]
fn a_preset_offers_solve_in_the_menu_alone() {
    let mut window = Window::on_preset("zigzag-block");
    assert!(!window.shows("Solve…"));
    window.click("Agent");
    assert!(window.shows("Solve…"));
}
