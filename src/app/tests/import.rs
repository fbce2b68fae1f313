use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Key, Pos2, vec2};
use egui_kittest::kittest::Queryable;

use super::{Host, Start, Window};
use crate::schedule::{FenceKind, Schedule};
use crate::testing::number;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/logs").join(name)
}

pub(super) fn perimeter(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/perimeter").join(name)
}

impl Window {
    fn on_log(name: &str) -> Self {
        let mut window = Self::on(Start::File(fixture(name)));
        window.see("Add a log…");
        window
    }

    pub(super) fn drop_files(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            self.0.input_mut().dropped_files.push(Arc::new(Dropped(path)));
        }
        self.glance();
    }

    #[track_caller]
    pub(super) fn see(&mut self, text: &str) {
        self.wait_for(|window| window.shows(text));
    }

    #[track_caller]
    pub(super) fn press(&mut self, label: &str) {
        self.see(label);
        self.0.get_all_by_label_contains(label).last().unwrap().click_accesskit();
        self.settle();
    }

    /// Columns count from 1.
    #[track_caller]
    fn choose(&mut self, column: usize, role: &str) {
        self.press(&format!("Column {column}:"));
        // The menu bar has an Agent too, at the top.
        let buttons = self.0.get_all_by_role_and_label(egui::Role::Button, role);
        buttons.max_by_key(|button| button.rect().top() as i32).unwrap().click();
        self.settle();
    }

    fn handle(&self, name: &str) -> Pos2 {
        self.0.get_by_label(name).rect().center()
    }

    /// Drags one handle a share of the way to another.
    fn drag_handle(&mut self, name: &str, towards: &str, share: f32) {
        let from = self.handle(name);
        let to = from.lerp(self.handle(towards), share);
        self.pull(from, to);
        self.let_go(to);
    }

    #[track_caller]
    fn import(&mut self) {
        self.click("Import");
        self.wait_for(|window| !window.shows("Add a log…"));
    }

    fn names(&self) -> Vec<String> {
        (0..self.schedule().agents.len()).map(|agent| self.schedule().agent_name(agent)).collect()
    }
}

#[test]
fn a_dropped_log_needs_no_field_and_its_longest_wait_is_told_in_its_own_terms() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("run.csv");
    fs::write(&log, "robot,frame,x\nr,100,5\nr,110,7\nr,130,5\n").unwrap();
    window.drop_files([log]);
    window.see("The longest wait was 30 at position 5, from 100 to 130");
    assert!(window.shows("Column 1: Agent") && window.shows("Column 3: Position"));
    assert!(!window.shows("Within") && !window.shows("Max step"));
    window.enter("Time unit", "1/10");
    window.see("The longest wait was 3 at");
    window.import();
    assert!(window.idle_time() == "3" && window.app().workspace.has_unsaved_work());
    assert!(window.shows("at position 5, from 100 to 130"));
    assert!(window.shows("Set a target") && !window.shows("Target met"));
}

#[test]
fn a_refusal_is_mended_by_a_click_and_quotes_the_log_word_for_word() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("--position .tsv");
    fs::write(&log, "t\tx\n0\t0\n1\t1,234\n2\t0\n").unwrap();
    window.drop_files([log]);
    window.see("--position .tsv, line 3: the position “1,234” may hold decimals or thousands.");
    window.press("Read decimal commas");
    window.see("That makes 1 agent with 2 legs");
}

#[test]
fn columns_are_chosen_at_their_heads_also_without_a_header() {
    let mut window = Window::on_log("headerless.txt");
    window.see("line 1: there is no header");
    window.see("Choose what each column is at its head.");
    for (column, role) in [(1, "Agent"), (2, "Time"), (3, "Position")] {
        window.choose(column, role);
    }
    window.see("The longest wait was 4 ");
    window.choose(2, "Not used");
    window.see("Choose the time at the head of its column.");
}

#[test]
fn one_of_two_columns_with_one_heading_can_be_chosen() {
    let mut window = Window::on_log("duplicate-headings.csv");
    window.choose(4, "Position");
    window.see("“x” (column 4) as the position");
}

#[test]
fn several_columns_of_positions_are_an_agent_each() {
    let mut window = Window::on_log("wide.csv");
    window.choose(2, "Position");
    window.choose(3, "Another agent's position");
    window.import();
    assert_eq!(window.names(), ["left", "right"]);
}

#[test]
fn dragged_ranges_snap_to_simple_numbers_and_the_wait_follows() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("late.csv");
    fs::write(&log, "t,x\n0,-5\n60,-5\n70,5\n80,-5\n90,5\n100,-5\n").unwrap();
    window.drop_files([log]);
    window.see("The longest wait was 70 ");
    window.drag_handle("Start of the time", "End of the time", 0.603);
    window.see("The longest wait was 20 ");
    window.drag_handle("Start of the position", "End of the position", 0.198);
    window.enter("Position to", "3");
    window.see("The longest wait was 16 ");
    window.import();
    let schedule = window.schedule();
    assert_eq!((schedule.horizon(), schedule.fence.length()), (Some(&number("40")), &number("6")));
}

#[test]
fn a_route_is_chosen_above_the_dialog_and_can_be_removed() {
    let mut window = Window::on_log("ring-xy.csv");
    window.press("Choose a route…");
    assert!(window.shows("File name") && !window.shows("Add a log…"));
    window.key(Key::Escape);
    window.click("Choose…");
    window.give_path(&fixture("fcd.xml"));
    window.see("this is XML");
    window.click("Choose…");
    window.give_path(&fixture("ring-xy-route.csv"));
    window.see("Column 4: y");
    assert!(window.shows("A loop of 11.31") && window.shows("Within"));
    window.click("Segment");
    window.see("An open line of");
    window.click("Remove");
    window.see("Column 3: Position");
    assert!(!window.shows("Within"));
    window.click("Use the log's own");
    window.see("along the route");
}

#[test]
fn the_route_stays_through_edits_undo_and_saving_until_it_is_removed() {
    let mut window = Window::on_log("ring-xy.csv");
    let folder = tempfile::tempdir().unwrap();
    window.drop_files([fixture("ring-xy-route.csv")]);
    window.see("A loop of");
    window.import();
    let route = window.schedule().route.clone();
    assert!(route.is_some());
    window.click("Fence");
    window.click("Segment");
    window.enter("Length", "20");
    assert!(window.shows("cut open at its first point") && window.schedule().route == route);
    window.press("Remove the route");
    assert_eq!(window.schedule().route, None);
    window.command(Key::Z);
    window.command(Key::S);
    window.give_path(&folder.path().join("ring"));
    assert_eq!(Schedule::open(folder.path().join("ring.toml")).unwrap().route, route);
}

#[test]
fn a_gpx_log_is_its_own_route_until_it_is_given_one_and_more_logs_can_be_added() {
    let mut window = Window::on(Start::File(perimeter("guard-1.gpx")));
    window.see("The longest wait");
    assert!(
        window.shows("own first way out")
            && !window.shows("Column 1")
            && !window.shows("Time unit")
    );
    window.drop_files([perimeter("route.gpx")]);
    window.see("A loop of 1011 m");
    window.click("Add a log…");
    window.give_path(&perimeter("guard-2.gpx"));
    window.see("2 agents");
    window.click("Remove this log");
    window.see("1 agent ");
}

#[test]
fn a_route_that_is_added_as_a_log_is_taken_for_the_route() {
    let mut window = Window::on(Start::File(perimeter("guard-1.gpx")));
    window.see("Give a sight of 2.8 m");
    window.click("Add a log…");
    window.give_path(&perimeter("route.gpx"));
    window.see("A loop of 1011 m");
    window.see("1 agent ");
}

#[test]
fn logs_and_their_route_are_told_apart_when_dropped_together_in_a_small_window() {
    let mut window = Window::with(Start::Default, Host::default(), vec2(900.0, 580.0));
    window.drop_files(["route.gpx", "guard-1.gpx", "guard-2.gpx"].map(perimeter));
    window.see("Import 2 logs");
    assert!(window.0.get_by_label("Import").rect().bottom() < 580.0);
    window.import();
    assert_eq!((window.names().len(), window.schedule().fence.kind), (2, FenceKind::Circle));
}

#[test]
fn a_remedy_is_one_click_and_an_agent_that_was_away_is_listed_and_edited_as_one() {
    let mut window = Window::on_log("dropout.csv");
    window.press("Join no step over");
    window.see("in 3 paths");
    window.import();
    window.see("Without A the idle time is 22");
    window.click("A");
    window.click("The path after");
    assert!(window.shows("2 of 3"));
    window.enter("Name", "Ann");
    window.enter("Speed", "3");
    assert_eq!((window.names(), window.schedule().team_size()), (vec!["Ann".into(); 3], 1));
    window.0.state_mut().settings.search_seconds = 1000;
    window.click("Improve");
    window.wait_for(|window| window.names() == ["Ann"]);
}

#[test]
fn rows_clock_times_stations_and_a_target_are_chosen_in_the_dialog() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let [log, stations] = ["night.csv", "gates.csv"].map(|name| folder.path().join(name));
    let rows = "A,22:00:00,0\nB,22:00:00,3\nA,22:01:00,4\nA,22:02:00,0\nB,22:03:00,3\nA,22:05:00,4";
    fs::write(&log, format!("id,t,x\n{rows}")).unwrap();
    fs::write(&stations, "name,position\ngate,3").unwrap();
    window.drop_files([log]);
    window.press("More options");
    window.enter("Rows", "id=a");
    window.enter("Time to", "22:04");
    window.press("Add stations…");
    window.give_path(&stations);
    window.see("gate, at 3: 2 visits");
    window.enter("Target", "200");
    window.see("Every target was met.");
    window.enter("Zones", "gate:100");
    window.see("22:01:15 to 22:04:00: gate, at 3, waited");
    window.import();
    assert_eq!((window.names(), window.schedule().zones().len()), (vec!["A".into()], 2));
}

#[test]
fn a_start_up_is_left_out_in_one_click() {
    let mut window = Window::on_log("start-up.csv");
    window.press("Start at");
    window.see("The longest wait was 4 ");
}

#[test]
fn no_log_is_answered_with_a_flag() {
    let mut window = Window::on(Start::Default);
    for file in fs::read_dir(fixture("")).unwrap() {
        let path = file.unwrap().path();
        window.drop_files([path.clone()]);
        let name = path.file_name().unwrap().to_str().unwrap();
        window.wait_for(|window| {
            ["longest wait was", "It is a log", &format!("{name},"), &format!("{name}:")]
                .iter()
                .any(|text| window.shows(text))
        });
        assert!(!window.shows(" --"), "{name}");
        window.key(Key::Escape);
    }
}

#[test]
fn the_dialog_stays_if_unsaved_work_is_kept() {
    let mut window = Window::on_schedule(super::super::workspace::empty_schedule());
    window.drop_files([fixture("offset-fence.csv")]);
    window.see("The longest wait");
    window.click("Import");
    window.see("Save your changes?");
    window.click("Cancel");
    window.click("Import");
    window.see("Save your changes?");
    window.click("Discard");
    assert!(window.names() == ["A"] && !window.shows("Add a log…"));
}

#[test]
fn a_route_may_be_opened_first_and_its_logs_chosen_together() {
    let mut window = Window::on(Start::Default);
    window.click("File");
    window.press("Import a log…");
    window.give_path(&perimeter("route.gpx"));
    window.see("A loop of 1011 m");
    window.click("Add logs…");
    window.give_path(&perimeter(""));
    window.see("guard-1.gpx");
    window.click("guard-1.gpx");
    window.hold(egui::Modifiers::COMMAND);
    window.press("guard-2.gpx");
    window.hold(egui::Modifiers::NONE);
    assert!(window.shows("2 files are chosen"));
    window.click("Open");
    window.see("The longest wait");
    window.import();
    assert_eq!(window.names(), ["guard-1", "guard-2"]);
}

#[test]
fn a_log_whose_times_are_not_recognised_can_be_kept_from_becoming_a_route() {
    let mut window = Window::on(Start::Default);
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("run.csv");
    fs::write(&log, "x,y,uhr\n0,0,0\n3,4,5\n0,0,10\n").unwrap();
    window.drop_files([log]);
    window.press("It is a log");
    window.see("Column 3:");
}
