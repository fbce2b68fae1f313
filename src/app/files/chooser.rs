//! Asking for a path, with the system's dialog or else with the window's own.

use std::path::PathBuf;

use egui::Context;

use super::intent::Intent;
use crate::app::dialogs::Wanted;
use crate::app::jobs::Job;
use crate::app::jobs::export::Export;

/// The extensions of logs.
const LOGS: [&str; 7] = ["csv", "tsv", "gpx", "txt", "log", "dat", "tab"];

/// The extensions that only routes have.
const ROUTES: [&str; 3] = ["geojson", "json", "kml"];

/// What a path is wanted for.
pub(crate) enum Purpose {
    Open,
    /// A file for the import that is open, or for a new one.
    Import(Wanted),
    /// Saving, and what to go on with afterwards.
    Save(Option<Intent>),
    Export(Export),
}

pub(crate) struct FileQuestion {
    pub(crate) purpose: Purpose,
    pub(crate) folder: PathBuf,
    /// What is suggested for a file to write.
    pub(crate) name: String,
}

pub(crate) enum FileAnswer {
    /// A path whose file, if there is one, may not be replaced without asking.
    Typed(PathBuf),
    /// A path whose file the user has agreed to replace.
    Confirmed(PathBuf),
    /// More than one file to read.
    Several(Vec<PathBuf>),
    Cancelled,
    /// The system's dialog gave no path: it was cancelled, or it failed after it had appeared.
    Nothing,
    /// The window's own dialog is to take over.
    AskHere,
}

/// Waits for the system's dialog, and gives the paths that were chosen.
pub(crate) type Asking = Box<dyn FnOnce() -> Vec<PathBuf> + Send>;

/// The system's dialog, which answers a failure just as it answers Cancel.
pub(crate) struct SystemDialog {
    answer: Option<Job<Vec<PathBuf>>>,
    /// A dialog that appears takes the keyboard from the window. One that never did has failed.
    has_appeared: bool,
}

impl SystemDialog {
    pub(crate) fn new(context: &Context, asking: Asking) -> Self {
        Self { answer: Some(Job::spawn(context, asking)), has_appeared: false }
    }

    fn poll(&mut self, context: &Context) -> Option<FileAnswer> {
        self.has_appeared |= context.input(|input| {
            !input.focused || input.events.contains(&egui::Event::WindowFocused(false))
        });
        let nothing = if self.has_appeared { FileAnswer::Nothing } else { FileAnswer::AskHere };
        let mut paths = Job::finished(&mut self.answer)?;
        Some(match paths.len() {
            0 | 1 => paths.pop().map_or(nothing, FileAnswer::Confirmed),
            _ => FileAnswer::Several(paths),
        })
    }
}

/// A question that is being asked. It holds the document, so that what is saved is what was meant.
pub(crate) struct FileDialog {
    question: FileQuestion,
    phase: Phase,
}

pub(crate) enum Phase {
    System(SystemDialog),
    BuiltIn,
    /// The user is asked whether the file at this path may be replaced.
    Replacing(PathBuf),
}

impl FileDialog {
    pub(crate) fn new(question: FileQuestion, phase: Phase) -> Self {
        Self { question, phase }
    }

    pub(crate) fn question(&self) -> &FileQuestion {
        &self.question
    }

    pub(crate) fn into_question(self) -> FileQuestion {
        self.question
    }

    pub(crate) fn phase(&self) -> &Phase {
        &self.phase
    }

    /// The system's answer, once it has come.
    pub(crate) fn poll(&mut self, context: &Context) -> Option<FileAnswer> {
        if let Phase::System(dialog) = &mut self.phase { dialog.poll(context) } else { None }
    }
}

impl FileQuestion {
    pub(crate) fn verb(&self) -> &'static str {
        match self.purpose {
            Purpose::Open | Purpose::Import(_) => "Open",
            Purpose::Save(_) => "Save",
            Purpose::Export(_) => "Export",
        }
    }

    pub(crate) fn title(&self) -> String {
        match self.purpose {
            Purpose::Open => "Open a file".into(),
            Purpose::Import(Wanted::Route) => "Choose a route".into(),
            Purpose::Import(Wanted::Stations) => "Choose the stations".into(),
            Purpose::Import(Wanted::Log) => "Add logs".into(),
            Purpose::Import(Wanted::Either) => "Choose logs, and perhaps their route".into(),
            Purpose::Save(_) | Purpose::Export(_) => format!("{} to a file", self.verb()),
        }
    }

    /// What the files that it lists are called, and their extensions.
    pub(crate) fn filter(&self) -> (&'static str, Vec<&'static str>) {
        match (&self.purpose, self.extension()) {
            (_, Some(extension)) => (extension, vec![extension]),
            (Purpose::Import(_), _) => ("Logs and routes", [&LOGS[..], &ROUTES].concat()),
            _ => (
                "Schedules, figures and logs",
                [&["toml"], &LOGS[..], &ROUTES, &["png", "svg"]].concat(),
            ),
        }
    }

    /// The extension of the file to write; `None` if one is to be read.
    pub(crate) fn extension(&self) -> Option<&'static str> {
        match &self.purpose {
            Purpose::Open | Purpose::Import(_) => None,
            Purpose::Save(_) => Some("toml"),
            Purpose::Export(export) => Some(export.format.extension()),
        }
    }

    /// Adds the extension, which some dialogs leave out.
    pub(super) fn completed(&self, mut path: PathBuf) -> PathBuf {
        if let Some(wanted) = self.extension().filter(|wanted| {
            path.extension().is_none_or(|given| !given.eq_ignore_ascii_case(wanted))
        }) {
            path.as_mut_os_string().push(format!(".{wanted}"));
        }
        path
    }
}
