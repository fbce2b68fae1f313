//! The questions that stand between the user and losing work.

use std::path::PathBuf;

use egui::Ui;

use super::form::question;
use crate::app::actions::{Action, Actions};
use crate::app::files::intent::Intent;
use crate::file::Opened;

pub(in crate::app) enum Confirm {
    Unsaved(Intent),
    /// The file changed on disk since it was read, and what to go on with once it is saved.
    Overwrite(PathBuf, Option<Intent>),
    /// The file changed on disk while there are edits here.
    Reload(Opened),
}

impl Confirm {
    pub(super) fn show(self, ui: &mut Ui, name: &str, actions: &mut Actions) -> Option<Self> {
        let (heading, text, choices): (_, _, &[&str]) = match &self {
            Self::Unsaved(_) => (
                "Save your changes?",
                format!("“{name}” has changes that are not saved."),
                &["Save", "Cancel", "Discard"],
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
        let Some(chosen) = question(ui, heading, &text, choices) else { return Some(self) };
        actions.extend(match (self, chosen) {
            (Self::Unsaved(intent), 0) => Some(Action::SaveBefore(intent)),
            (Self::Unsaved(intent), 2) => Some(Action::Proceed(intent)),
            (Self::Overwrite(_, then), 0) => Some(Action::SaveCopy(then)),
            (Self::Overwrite(path, then), 2) => Some(Action::Overwrite(path, then)),
            (Self::Unsaved(_) | Self::Overwrite(..), _) => None,
            (Self::Reload(opened), 0) => Some(Action::KeepOver(opened)),
            (Self::Reload(opened), _) => Some(Action::Reload(opened)),
        });
        None
    }
}
