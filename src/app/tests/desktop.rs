use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};

use egui::{ColorImage, Event, Key, Modifiers, ViewportCommand, ViewportId, vec2};

use super::{Host, Start, Window};
use crate::app::files::chooser::{Asking, FileQuestion};
use crate::app::shell::host::Desktop;
use crate::schedule::Schedule;

/// A file dialog that answers when it is told to, and a clipboard that takes one image.
#[derive(Default)]
struct StandIn {
    dialog: Mutex<Option<Sender<Option<PathBuf>>>>,
    clipboard: Mutex<Option<[usize; 2]>>,
}

impl Desktop for StandIn {
    fn ask(&self, _: &FileQuestion) -> Asking {
        let (sender, answer) = mpsc::channel();
        *self.dialog.lock().unwrap() = Some(sender);
        Box::new(move || answer.recv().into_iter().flatten().collect())
    }

    fn copy_image(&self, image: &ColorImage) -> Result<(), String> {
        self.clipboard
            .lock()
            .unwrap()
            .replace(image.size)
            .map_or(Ok(()), |_| Err("it is full".into()))
    }
}

impl StandIn {
    fn answer(&self, path: Option<PathBuf>) {
        self.dialog.lock().unwrap().take().unwrap().send(path).unwrap();
    }
}

fn on_desktop() -> (Window, Arc<StandIn>) {
    let desktop = Arc::new(StandIn::default());
    let host = Host { desktop: Some(desktop.clone()), ..Host::default() };
    (Window::with(Start::Default, host, vec2(1280.0, 800.0)), desktop)
}

#[test]
fn nothing_changes_the_document_while_the_systems_dialog_is_open() {
    let ((mut window, desktop), folder) = (on_desktop(), tempfile::tempdir().unwrap());
    let meant = window.schedule().clone();
    window.command(Key::S);
    window.click("Six agents");
    window.drag((6.0, 25.0 / 3.0), (6.0, 7.0));
    window.key(Key::A);
    window.command(Key::N);
    desktop.answer(Some(folder.path().join("mine.toml")));
    window.wait_for(|window| window.shows("Saved"));
    assert_eq!(
        (Schedule::open(folder.path().join("mine.toml")).unwrap(), window.schedule()),
        (meant.clone(), &meant)
    );
}

#[test]
fn a_system_dialog_that_fails_hands_over_to_the_windows_own() {
    let ((mut window, desktop), folder) = (on_desktop(), tempfile::tempdir().unwrap());
    window.command(Key::S);
    desktop.answer(None);
    window.wait_for(|window| window.shows("Save to a file"));
    window.key(Key::Escape);

    // Once it has appeared, no answer may mean Cancel, so the window's own is only offered.
    window.command(Key::S);
    window.0.event(Event::WindowFocused(false));
    window.0.event(Event::WindowFocused(true));
    window.settle();
    desktop.answer(None);
    window.wait_for(|window| window.shows("No file was chosen"));
    assert!(!window.shows("Save to a file"));
    window.click("Use Picket's own file dialog");
    window.enter("File name", folder.path().join("mine").to_str().unwrap());
    assert!(folder.path().join("mine.toml").exists());
}

#[test]
fn a_copy_is_only_claimed_if_the_clipboard_took_it() {
    let (mut window, desktop) = on_desktop();
    for message in ["Copied the figure", "it is full"] {
        window.0.key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
        window.wait_for(|window| window.shows(message));
    }
    assert_eq!(*desktop.clipboard.lock().unwrap(), Some([1800, 1260]));
}

#[test]
fn closing_a_window_that_draws_no_frames_still_asks_about_unsaved_work() {
    let mut window = Window::on(Start::Default);
    window.key(Key::A);
    let mut input = egui::RawInput::default();
    input.viewports.entry(ViewportId::ROOT).or_default().events.push(egui::ViewportEvent::Close);
    let context = window.app().context.clone();
    let output = context.run_logic(&input, |context| {
        eframe::App::logic(window.0.state_mut(), context, &mut eframe::Frame::_new_kittest());
    });
    let commands = &output.viewport_commands[&ViewportId::ROOT];
    assert!(
        commands.contains(&ViewportCommand::CancelClose)
            && commands.contains(&ViewportCommand::Minimized(false))
    );
    window.settle();
    assert!(window.shows("Save your changes?"));
}

#[test]
fn quitting_waits_for_an_export_and_is_called_off_if_that_fails() {
    for is_full in [false, true] {
        let (mut window, desktop) = on_desktop();
        let mut clipboard = desktop.clipboard.lock().unwrap();
        *clipboard = is_full.then_some([0, 0]);
        window.0.key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
        window.command(Key::Q);
        assert!(window.shows("An export is under way") && !window.app().may_close);
        drop(clipboard);
        window.wait_for(|window| window.app().may_close || window.shows("it is full"));
        assert_eq!(window.app().may_close, !is_full);
    }
}
