//! Asking for a path, with the system's dialog or else with the window's own.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::Context;
use rfd::AsyncFileDialog;

use super::export::Export;
use super::intent::Intent;
use super::job::{Crash, Job, Product};

/// Where there is no system dialog, rfd answers as if the user had cancelled, but faster than any could.
const FASTER_THAN_A_PERSON: Duration = Duration::from_millis(600);

/// The extensions of schedules and logs, and then of the figures that carry a schedule.
pub(super) const OPENABLE: [&str; 8] = ["toml", "csv", "tsv", "txt", "log", "dat", "png", "svg"];

/// What a path is wanted for.
pub(super) enum Purpose {
    Open,
    /// And what to go on with once saved.
    Save(Option<Intent>),
    Export(Export),
}

pub(super) struct Question {
    pub(super) purpose: Purpose,
    /// A folder to open from, or a file to write.
    pub(super) suggestion: PathBuf,
}

pub(super) enum Answer {
    /// Nobody has asked yet whether a file of that name may be replaced.
    Typed(PathBuf),
    /// Whatever is at this very path may be replaced.
    Confirmed(PathBuf),
    Cancelled,
    /// The window's own dialog is to take over.
    AskHere,
}

impl Product for Answer {
    fn of_crash(_: Crash) -> Self {
        Self::AskHere
    }
}

/// A question that is being asked. It holds the document, so that what is saved is what was meant.
pub(super) struct FileDialog {
    question: Question,
    stage: Stage,
}

pub(super) enum Stage {
    System(Option<Job<Answer>>),
    BuiltIn,
    /// The user is asked whether the file at this path may be replaced.
    Replacing(PathBuf),
}

impl FileDialog {
    pub(super) fn new(question: Question, stage: Stage) -> Self {
        Self { question, stage }
    }

    pub(super) fn question(&self) -> &Question {
        &self.question
    }

    pub(super) fn into_question(self) -> Question {
        self.question
    }

    pub(super) fn stage(&self) -> &Stage {
        &self.stage
    }

    /// The system's answer, once it has come.
    pub(super) fn poll(&mut self) -> Option<Answer> {
        if let Stage::System(job) = &mut self.stage { Job::finished(job) } else { None }
    }
}

impl Question {
    pub(super) fn verb(&self) -> &'static str {
        match self.purpose {
            Purpose::Open => "Open",
            Purpose::Save(_) => "Save",
            Purpose::Export(_) => "Export",
        }
    }

    /// The extension of the file to write; `None` if one is to be read.
    pub(super) fn extension(&self) -> Option<&'static str> {
        match &self.purpose {
            Purpose::Open => None,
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

    pub(super) fn ask_the_system(&self, context: &Context) -> Job<Answer> {
        let dialog = AsyncFileDialog::new().set_title(self.verb());
        // Some systems need the dialog to be made on the main thread, though it is awaited on another.
        let asking: std::pin::Pin<Box<dyn Future<Output = _> + Send>> =
            if let Some(extension) = self.extension() {
                let name = self.suggestion.file_name().unwrap_or_default().to_string_lossy();
                let folder = self.suggestion.parent().unwrap_or(&self.suggestion);
                Box::pin(
                    dialog
                        .set_directory(folder)
                        .set_file_name(name)
                        .add_filter(extension, &[extension])
                        .save_file(),
                )
            } else {
                let dialog = dialog
                    .add_filter("Schedules, figures and logs", &OPENABLE)
                    .add_filter("All files", &["*"]);
                Box::pin(dialog.set_directory(&self.suggestion).pick_file())
            };
        let asked = Instant::now();
        Job::spawn(context, move || match pollster::block_on(asking) {
            Some(file) => Answer::Confirmed(file.path().into()),
            None if asked.elapsed() < FASTER_THAN_A_PERSON => Answer::AskHere,
            None => Answer::Cancelled,
        })
    }
}
