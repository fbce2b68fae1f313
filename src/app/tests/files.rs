use std::fs;
use std::path::{Path, PathBuf};

use egui::{Key, vec2};
use tempfile::TempDir;

use super::{Host, Start, Window};
use crate::schedule::Schedule;

const SHUTTLE: &str = "# mine\nformat = 1\nfence = \"segment\"\nlength = 1.0\n\n[[agent]]\nspeed = 1\npath = [[0, 0], [1, 1], [2.0, 0]]\n";

fn on_file() -> (Window, PathBuf, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shuttle.toml");
    fs::write(&path, SHUTTLE).unwrap();
    (Window::on(Start::File(path.clone())), path, folder)
}

impl Window {
    pub(super) fn give_path(&mut self, path: &Path) {
        self.enter("File name", path.to_str().unwrap());
    }

    fn slow_down(&mut self) {
        self.click("a1");
        self.enter("Time 3", "3");
    }
}

#[test]
fn a_preset_is_dragged_undone_and_exported() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    window.click("Six agents");
    window.drag((3.5, 3.5), (3.5, 2.0));
    assert_ne!(window.idle_time(), "1");
    window.command(Key::Z);
    assert_eq!(window.idle_time(), "1");
    window.command(Key::E);
    window.fill("Size", "640x480");
    window.wait_for(|window| window.shows("640 × 480 pixels"));
    window.click("Export…");
    window.give_path(&folder.path().join("figure"));
    window.wait_for(|window| window.shows("Exported"));
    assert_eq!(&Schedule::open(folder.path().join("figure.png")).unwrap(), window.schedule());
}

#[test]
fn escape_gives_up_an_export_and_leaves_the_next_alone() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let export = |window: &mut Window, format, size| {
        window.command(Key::E);
        window.click(format);
        window.fill("Size", size);
        window.wait_for(|window| window.shows(&size.replace('x', " × ")));
        window.click("Export…");
        window.give_path(&folder.path().join("figure"));
    };
    // An animation of this size is far from done when the key is pressed.
    export(&mut window, "GIF", "1600x1200");
    window.key(Key::Escape);
    window.wait_for(|window| window.shows("Nothing was exported"));
    assert!(!folder.path().join("figure.gif").exists());

    export(&mut window, "PNG", "640x480");
    window.wait_for(|window| window.shows("Exported"));
    assert!(folder.path().join("figure.png").exists());
}

#[test]
fn the_export_dialog_offers_the_paper_style_and_the_table() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    window.command(Key::E);
    assert!(!window.shows("Two columns"));
    window.click("Paper");
    window.wait_for(|window| window.shows("8.5 × 6.5 cm"));
    window.click("Two columns");
    window.wait_for(|window| window.shows("17.5 × 7.5 cm"));
    window.click("Table");
    window.wait_for(|window| window.shows("Breakpoints, made by Picket"));
    window.click("Export…");
    window.give_path(&folder.path().join("table"));
    window.wait_for(|window| window.shows("Exported"));
    let table = std::fs::read_to_string(folder.path().join("table.tex")).unwrap();
    assert!(table.contains("\\begin{tabularx}"));
}

#[test]
fn saving_keeps_comments_and_clears_the_mark_in_the_title() {
    let (mut window, path, _folder) = on_file();
    window.slow_down();
    assert_eq!(window.app().title, "*shuttle.toml – Picket");
    // What is still being typed is saved too.
    window.fill("Time 3", "4");
    window.command(Key::S);
    assert_eq!(fs::read_to_string(&path).unwrap(), SHUTTLE.replace("2.0", "4"));
    assert_eq!(
        (window.app().title.as_str(), &window.app().settings.recent),
        ("shuttle.toml – Picket", &vec![path])
    );
}

#[test]
fn unsaved_work_is_asked_about_and_a_failed_save_keeps_it() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    window.slow_down();
    let edited = window.schedule().clone();
    window.command(Key::Q);
    window.click("Cancel");
    assert!(!window.app().may_close);
    window.command(Key::N);
    window.click("Save");
    window.give_path(&folder.path().join("no such folder/work"));
    assert!(window.shows("cannot be written") && window.schedule() == &edited);
    window.click("OK");
    window.command(Key::N);
    window.click("Save");
    window.give_path(&folder.path().join("work"));
    assert_eq!(
        (Schedule::open(folder.path().join("work.toml")), window.schedule().agents.len()),
        (Ok(edited), 0)
    );
}

#[test]
fn a_typed_name_stays_in_the_folder_that_is_shown() {
    let (mut window, path, _folder) = on_file();
    fs::create_dir(path.with_file_name("drafts")).unwrap();
    let save_as = |window: &mut Window| {
        window.0.key_press_modifiers(egui::Modifiers::COMMAND | egui::Modifiers::SHIFT, Key::S);
        window.wait_for(|window| window.shows("drafts"));
    };
    save_as(&mut window);
    window.enter("File name", "second");
    assert!(path.with_file_name("second.toml").exists());
    save_as(&mut window);
    window.click(&format!("drafts{}", std::path::MAIN_SEPARATOR));
    window.enter("File name", "third");
    assert!(path.with_file_name("drafts").join("third.toml").exists());
}

#[test]
fn a_bad_file_gets_its_message_and_the_schedule_stays() {
    let (mut window, path, _folder) = on_file();
    let before = window.schedule().clone();
    let bad = path.with_file_name("bad.toml");
    fs::write(&bad, SHUTTLE.replace("speed", "sped")).unwrap();
    window.command(Key::O);
    window.give_path(&bad);
    window.wait_for(|window| window.shows(&Schedule::open(&bad).unwrap_err().to_string()));
    assert_eq!(window.schedule(), &before);
}

#[test]
fn a_change_on_disk_is_reloaded_unless_there_are_edits() {
    let (mut window, path, _folder) = on_file();
    fs::write(&path, SHUTTLE.replace("2.0", "5")).unwrap();
    window.wait_for(|window| window.idle_time() == "5");
    assert!(!window.app().workspace.has_unsaved_work());
    window.slow_down();
    fs::write(&path, SHUTTLE.replace("2.0", "7.25")).unwrap();
    window.wait_for(|window| window.shows("changed on disk"));
    window.click("Keep mine");
    assert!(window.idle_time() == "3" && window.app().workspace.has_unsaved_work());

    fs::write(&path, "not a schedule, but somebody's work").unwrap();
    window.command(Key::S);
    window.click("Cancel");
    assert!(fs::read_to_string(&path).unwrap().starts_with("not a schedule"));
}

#[test]
fn work_is_offered_back_after_a_crash_but_not_after_it_was_discarded() {
    let folder = tempfile::tempdir().unwrap();
    let start = || {
        Window::with(
            Start::Default,
            Host { recovery_folder: Some(folder.path().into()), ..Host::default() },
            vec2(1280.0, 800.0),
        )
    };
    let mut crashing = start();
    crashing.drag((6.0, 25.0 / 3.0), (6.0, 7.0));
    let work = crashing.schedule().clone();
    drop(crashing);

    let mut next = start();
    next.click("Recover");
    assert!(next.schedule() == &work && next.app().workspace.has_unsaved_work());
    next.command(Key::Q);
    next.click("Discard");
    assert!(next.app().may_close && !start().shows("Recover"));
}

#[test]
fn an_export_keeps_a_presets_title_only_while_it_is_true_and_the_users_always() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let mut exports = 0;
    let mut exported_title = |window: &mut Window| {
        exports += 1;
        let path = folder.path().join(format!("{exports}.svg"));
        window.command(Key::E);
        window.click("SVG");
        window.click("Export…");
        window.give_path(&path);
        window.wait_for(|window| window.shows(&format!("{exports}.svg.")));
        Schedule::open(path).unwrap().title
    };
    window.enter("Target", "2");
    assert_eq!(exported_title(&mut window).as_deref(), Some("Zigzag block"));
    window.click("a2 on");
    assert_eq!(exported_title(&mut window), None);
    window.click("a2 on");
    window.drag((6.0, 25.0 / 3.0), (6.0, 7.0));
    assert_eq!(
        (window.schedule().title(), window.app().title.as_str()),
        (None, "*Zigzag block, edited – Picket")
    );
    window.click("Fence");
    window.enter("Title", "Mine");
    window.enter("Length", "8");
    assert_eq!(exported_title(&mut window).as_deref(), Some("Mine"));
}

#[test]
fn a_schedule_is_not_saved_over_a_figure_under_another_name() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("misnamed.toml");
    let figure = "%PDF-1.7\n";
    fs::write(&path, figure).unwrap();
    window.command(Key::S);
    window.give_path(&path);
    window.click("Replace");
    assert!(window.shows("was not saved") && fs::read_to_string(&path).unwrap() == figure);
}
