//! The questions that stand between the user and losing work.

use std::path::PathBuf;

use egui::Ui;

use super::buttons;
use crate::app::App;
use crate::app::chooser::{Purpose, Question};
use crate::app::intent::Intent;
use crate::file::Opened;

pub(in crate::app) enum Confirm {
    Unsaved(Intent),
    /// A file of that name exists.
    Replace(Question, PathBuf),
    /// The file changed on disk since it was read, and what to go on with once it is saved.
    Overwrite(PathBuf, Option<Intent>),
    /// The file changed on disk while there are edits here.
    Reload(Opened),
}

impl Confirm {
    pub(super) fn show(self, app: &mut App, ui: &mut Ui) -> Option<Self> {
        let name = app.workspace.name();
        let (heading, text, choices): (_, _, &[&str]) = match &self {
            Self::Unsaved(_) => (
                "Save your changes?",
                format!("“{name}” has changes that are not saved."),
                &["Save", "Cancel", "Discard"],
            ),
            Self::Replace(_, path) => (
                "Replace the file?",
                format!("{} exists already.", path.display()),
                &["Replace", "Choose another…"],
            ),
            Self::Overwrite(..) => (
                "The file has changed on disk",
                format!(
                    "Another program changed “{name}” since Picket read it. Overwriting loses those changes."
                ),
                &["Save as…", "Cancel", "Overwrite"],
            ),
            Self::Reload(_) => (
                "The file has changed on disk",
                format!(
                    "Another program changed “{name}”, and you have unsaved edits. A reload can be undone."
                ),
                &["Keep mine", "Reload"],
            ),
        };
        ui.set_width(400.0);
        ui.heading(heading);
        ui.label(text);
        let Some(chosen) =
            buttons(ui, &choices.iter().map(|&choice| (choice, true)).collect::<Vec<_>>())
        else {
            return Some(self);
        };
        match (self, chosen) {
            (Self::Unsaved(intent), 0) => app.save(Some(intent)),
            (Self::Unsaved(intent), 2) => app.proceed(intent),
            (Self::Replace(question, path), 0) => app.take_path(question, &path, true),
            (Self::Replace(question, _), _) => app.ask(question.purpose, Some(app.file_stem())),
            (Self::Overwrite(_, then), 0) => {
                app.ask(Purpose::Save(then), Some(app.file_stem() + " copy"));
            }
            (Self::Overwrite(path, then), 2) => app.write(&path, then),
            (Self::Reload(opened), chosen) => app.accept_from_disk(opened, chosen == 1),
            _ => {}
        }
        None
    }
}
