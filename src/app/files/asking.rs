//! Asks the user for a file, and acts on the answer.

use std::path::PathBuf;

use super::Filing;
use super::chooser::{FileAnswer, FileDialog, FileQuestion, Phase, Purpose, SystemDialog};
use crate::app::dialogs::Wanted;
use crate::app::workspace::{Notice, NoticeKind};

impl Filing<'_> {
    pub(in crate::app) fn ask_for(&mut self, wanted: Wanted) {
        self.ask(Purpose::Import(wanted), None);
    }

    /// Reads the files that a question was answered with.
    fn read(&mut self, purpose: &Purpose, paths: Vec<PathBuf>) {
        match (purpose, self.dialogs.import()) {
            (Purpose::Import(wanted), Some(import)) => {
                import.add(&self.files.context, paths, *wanted);
            }
            _ => self.open_all(paths),
        }
    }

    /// `name` is that of a file to write, without its extension.
    pub(super) fn ask(&mut self, purpose: Purpose, name: Option<String>) {
        let log =
            self.dialogs.import().filter(|_| name.is_none()).and_then(|import| import.first_log());
        let document = self.workspace.origin.as_ref().map(|origin| &origin.path);
        let known = log.or(document.or(self.settings.recent.first()).map(PathBuf::as_path));
        let folder = known
            .and_then(|path| path.parent())
            .filter(|folder| folder.is_dir())
            .map(PathBuf::from);
        let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let mut question = FileQuestion { purpose, folder, name: String::new() };
        if let Some(name) = name {
            question.name = question.completed(name.into()).display().to_string();
        }
        let asking = self.files.desktop.as_ref().map(|desktop| desktop.ask(&question));
        let phase = asking.map_or(Phase::BuiltIn, |asking| {
            Phase::System(SystemDialog::new(&self.files.context, asking))
        });
        self.workspace.hand_to(FileDialog::new(question, phase));
    }

    pub(in crate::app) fn answer(&mut self, answer: FileAnswer) {
        let Some(question) = self.workspace.close_file_dialog() else { return };
        let (given, may_replace) = match answer {
            FileAnswer::Typed(path) => (path, false),
            FileAnswer::Confirmed(path) => (path, true),
            FileAnswer::AskHere => {
                return self.workspace.hand_to(FileDialog::new(question, Phase::BuiltIn));
            }
            FileAnswer::Several(paths) => return self.read(&question.purpose, paths),
            FileAnswer::Cancelled => return,
            FileAnswer::Nothing if matches!(question.purpose, Purpose::Import(_)) => return,
            FileAnswer::Nothing => {
                self.files.unanswered = Some(question);
                self.workspace.notice =
                    Some(Notice::new(NoticeKind::NoFileChosen, "no file was chosen"));
                return;
            }
        };
        let path = question.completed(given.clone());
        if question.extension().is_some() && path.exists() && !(may_replace && path == given) {
            return self.workspace.hand_to(FileDialog::new(question, Phase::Replacing(path)));
        }
        match question.purpose {
            Purpose::Open | Purpose::Import(_) => self.read(&question.purpose, vec![path]),
            Purpose::Save(then) => self.write(&std::path::absolute(&path).unwrap_or(path), then),
            Purpose::Export(export) => {
                self.files.begin_export(export, move |export| export.write(&path));
            }
        }
    }

    /// Opens the window's own file dialog for what the system's left unanswered, in case that one
    /// is broken.
    pub(in crate::app) fn ask_here(&mut self) {
        if let Some(question) = self.files.unanswered.take() {
            self.workspace.notice = None;
            self.workspace.hand_to(FileDialog::new(question, Phase::BuiltIn));
        }
    }
}
