use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};

use egui::{Key, vec2};
use egui_kittest::kittest::Queryable;

use super::{Host, Start, Window};
use crate::app::jobs::analysis::Engine;
use crate::app::jobs::{Derived, Job};
use crate::coverage::AnalysisError;
use crate::schedule::Schedule;
use crate::testing::number;

/// Stops the analysis thread inside each analysis of a schedule whose first agent has speed 7.
struct Gate {
    /// The next such analysis goes on if it is sent `true`, and panics otherwise.
    open: Sender<bool>,
    arrivals: Receiver<()>,
    /// How each of them ended.
    errors: Receiver<Option<AnalysisError>>,
}

fn gated() -> (Window, Gate) {
    let ((open, opened), (arrived, arrivals), (ended, errors)) =
        (mpsc::channel(), mpsc::channel(), mpsc::channel());
    let opened = Mutex::new(opened);
    let real = Host::default().engine;
    let engine: Engine = Arc::new(move |analyser, schedule: &Schedule, control| {
        if schedule.speeds().first() != Some(&number("7")) {
            return real(analyser, schedule, control);
        }
        arrived.send(()).unwrap();
        let goes_on = opened.lock().unwrap().recv().unwrap_or(true);
        assert!(goes_on, "the gate was shut");
        let outcome = real(analyser, schedule, control);
        let _ = ended.send(outcome.as_ref().err().cloned());
        outcome
    });
    let mut window =
        Window::with(Start::Default, Host { engine, ..Host::default() }, vec2(1280.0, 800.0));
    window.click("a1");
    window.enter("Time 3", "4");
    window.command(Key::Z);
    (window, Gate { open, arrivals, errors })
}

impl Window {
    /// Makes an edit whose analysis stops at the gate.
    fn stall(&mut self, gate: &Gate) {
        self.fill("Speed", "7");
        self.0.key_press(Key::Enter);
        self.glance();
        gate.arrivals.recv().unwrap();
    }

    fn type_meanwhile(&mut self, label: &str, text: &str) {
        self.0.get_by_role_and_label(egui::Role::TextInput, label).focus();
        self.glance();
        self.0.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
        self.0.event(egui::Event::Text(text.into()));
        self.0.key_press(Key::Enter);
        self.glance();
    }
}

#[test]
fn an_edit_supersedes_the_analysis_under_way_whose_answer_never_shows() {
    let (mut window, gate) = gated();
    window.stall(&gate);
    assert_eq!(window.idle_time(), "none");
    window.type_meanwhile("Position 2", "7");
    window.type_meanwhile("Speed", "5");
    gate.open.send(true).unwrap();
    window.watch_for(|window| window.idle_time() != "none");
    assert_eq!(window.idle_time(), "7/3");
    assert!(gate.arrivals.try_recv().is_err(), "the edit in between was analysed");
}

#[test]
fn an_analysis_is_cancelled_midway_and_can_be_taken_up_again() {
    let (mut window, gate) = gated();
    window.stall(&gate);
    window.type_meanwhile("Position 2", "7");
    gate.open.send(true).unwrap();
    gate.errors.recv().unwrap();
    gate.arrivals.recv().unwrap();
    window.watch_for(|window| window.shows("Cancel"));
    window.click("Cancel");
    gate.open.send(true).unwrap();
    assert_eq!(gate.errors.recv().unwrap(), Some(AnalysisError::Cancelled));
    window.settle();
    assert!(window.shows("was cancelled") && window.idle_time() == "none");
    gate.open.send(true).unwrap();
    window.click("Analyse");
    assert_eq!(window.idle_time(), "7/3");
}

#[test]
fn a_panic_in_the_analysis_is_reported_and_the_next_one_runs() {
    let (mut window, gate) = gated();
    window.stall(&gate);
    gate.open.send(false).unwrap();
    window.settle();
    assert!(window.shows("A bug in Picket stopped this (the gate was shut)"));
    gate.open.send(true).unwrap();
    window.click("Try again");
    assert_eq!(window.idle_time(), "4/3");
}

#[test]
fn a_panic_in_any_other_job_becomes_its_error() {
    let context = egui::Context::default();
    let fail = || -> Result<(), String> { panic!("out of luck") };
    let mut job = Some(Job::spawn(&context, fail));
    let mut derived = Derived::default();
    let once = std::iter::repeat_with(|| Job::finished(&mut job)).flatten().next();
    let again = std::iter::repeat_with(|| derived.get(&context, &(), move |()| fail()).cloned())
        .flatten()
        .next();
    assert!(once == again && once.unwrap().unwrap_err().contains("out of luck"));
}

#[test]
fn with_too_many_regions_the_verdict_stands_and_those_in_view_are_worked_out() {
    // Sixty runners each way leave 7,200 diamonds between them.
    let runners = (0..120).map(|runner| {
        format!("{0}/60 0, {1}/60 {2}", runner / 2, runner / 2 + 60, 1 - runner % 2 * 2)
    });
    let runners: Vec<String> = runners.collect();
    let team: Vec<(&str, &str)> = runners.iter().map(|path| ("1", path.as_str())).collect();
    let mut lattice = crate::testing::schedule(crate::schedule::FenceKind::Circle, "1", &team);
    lattice.set_horizon(Some(number("2"))).unwrap();
    lattice.set_target(Some(number("1/100"))).unwrap();
    let mut window = Window::on_schedule(lattice);
    window.click("Findings");
    assert!(window.shows("Target missed") && window.shows("too many uncovered regions in view"));
    for _ in 0..6 {
        window.key(Key::Plus);
    }
    let diagram = window.app().workspace.analysis.diagram();
    let middle = window.view().middle();
    assert!(window.shows("NEAR THE VIEW") && (10..3000).contains(&diagram.float_regions.len()));
    assert!(diagram.float_regions.iter().any(|region| {
        region.bounds.padded(crate::figure::FloatPoint::new(0.02, 0.02)).contains(middle)
    }));
}
