//! From one night's tracks to a plan, its sheets and the next night, in the window.

use egui::Key;

use super::import::perimeter;
use super::{Start, Window};
use crate::app::actions::Action;
use crate::app::files::chooser::FileAnswer;
use crate::testing::number;

#[test]
fn a_recording_leads_to_a_plan_its_sheets_and_the_check_of_the_next_night() {
    let mut window = Window::on(Start::Default);
    window.drop_files(["guard-1.gpx", "guard-2.gpx", "route.gpx"].map(perimeter));
    window.see("The longest wait was 30 min 58 s");
    window.fill("Target", "5 min");
    window.see("Missed");
    window.click("Import");
    window.press("Plan…");
    window.see("guard-1 and guard-2, at their usual speeds");
    window.see("Impossible");
    window.fill("Hire", "5 km/h");
    window.see("Hire 1 agent of speed 5 km/h, which makes 3.");
    assert!(window.shows("One fewer is proven impossible.") && window.shows("30 min 58 s"));
    window.click("Open the best");
    window.press("Discard");
    window.see("Target met");
    assert_eq!(
        (window.schedule().agent_name(2), window.schedule().is_periodic()),
        ("new-1".into(), true)
    );

    let folder = tempfile::tempdir().unwrap();
    let sheets = folder.path().join("sheets.pdf");
    window.command(Key::E);
    window.click("Sheets");
    window.fill("Time", "22:00..06:00");
    window.see("3 pages of A4");
    window.click("Export…");
    window.0.state_mut().actions.push(Action::Answer(FileAnswer::Typed(sheets.clone())));
    window.see("Exported");
    assert!(std::fs::read(sheets).unwrap().starts_with(b"%PDF"));

    window.drop_files([perimeter("next-night.gpx")]);
    window.see("with its target");
    window.see("over the target of 5 min");
}

#[test]
fn an_infinite_loss_gives_way_to_a_new_plan_that_a_click_opens() {
    let mut window = Window::on_preset("partition");
    window.press("Without a2 the idle time is ∞. If the rest are planned again it is 3.");
    window.see("The team is a1 and a3.");
    window.see("partition, reaches idle time 3");
    window.click("Open the best");
    assert_eq!(
        (window.idle_time(), window.schedule().speeds()),
        ("3".into(), ["3", "1"].map(number).into())
    );
}
