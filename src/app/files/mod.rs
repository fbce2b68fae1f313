//! Opening, saving and closing, in such a way that no work is lost.
//!
//! An `Intent` names what is to replace the document. Once unsaved work is dealt with, `asking.rs`
//! gets a path through `chooser.rs`, and `load.rs` reads it. Read this file first.

mod asking;
pub(super) mod chooser;
pub(super) mod intent;
mod load;
mod watcher;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Context;

use super::actions::command::Command;
use super::actions::{Action, Actions};
use super::dialogs::{ChosenSite, Confirm, Dialog, Dialogs, ImportDialog};
use super::jobs::Job;
use super::jobs::export::Export;
use super::shell::host::Desktop;
use super::shell::settings::Settings;
use super::workspace::{Holder, Workspace, empty_schedule};
use crate::control::Control;
use crate::edit::{Document, Edit, Origin};
use crate::file::{self, Opened};
use crate::presets::Arguments;
use chooser::{FileQuestion, Purpose};
use intent::Intent;
use load::{Loaded, load_all};
use watcher::Watcher;

/// The work on files that goes on in the background.
pub(super) struct Files {
    context: Context,
    desktop: Option<Arc<dyn Desktop>>,
    /// What the system's dialog last left unanswered, which the window's own may yet take up.
    unanswered: Option<FileQuestion>,
    opening: Option<Job<Result<Loaded, String>>>,
    watcher: Option<Watcher>,
    rereading: Option<Job<Result<Opened, String>>>,
    /// The exports under way. Each gives what to tell the user.
    exporting: Vec<Option<Job<Result<String, String>>>>,
    /// Stops all the exports under way.
    export_control: Control,
}

impl Files {
    pub(super) fn new(context: &Context, desktop: Option<Arc<dyn Desktop>>) -> Self {
        Self {
            context: context.clone(),
            desktop,
            unanswered: None,
            opening: None,
            watcher: None,
            rereading: None,
            exporting: Vec::new(),
            export_control: Control::default(),
        }
    }

    pub(super) fn is_opening(&self) -> bool {
        self.opening.is_some()
    }

    /// What is being done in the background, for the status line.
    pub(super) fn chore(&self) -> Option<&'static str> {
        let opening = self.opening.as_ref().map(|_| "Opening… Esc gives up.");
        opening.or(self.exporting.first().map(|_| "Exporting… Esc gives up."))
    }

    pub(super) fn abandon_opening(&mut self) {
        self.opening = None;
    }

    /// Stops the exports under way; false if there were none.
    pub(super) fn abandon_exports(&mut self) -> bool {
        std::mem::take(&mut self.export_control).cancel();
        !self.exporting.is_empty()
    }

    /// Runs `deliver` in the background. Its result, success or failure, is the message for the user.
    fn begin_export(
        &mut self,
        export: Export,
        deliver: impl FnOnce(&Export) -> Result<String, String> + Send + 'static,
    ) {
        let control = self.export_control.clone();
        let work = move || match deliver(&export.with_control(control.clone())) {
            Err(_) if control.is_cancelled() => Ok("Gave up. Nothing was exported.".into()),
            outcome => outcome,
        };
        self.exporting.push(Some(Job::spawn(&self.context, work)));
    }

    fn watch(&mut self, path: Option<&Path>) {
        (self.watcher, self.rereading) = (path.map(|path| Watcher::new(&self.context, path)), None);
    }
}

/// The files that have been dropped on the window in this frame.
pub(super) fn dropped(context: &Context) -> Vec<PathBuf> {
    context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().into()).collect())
}

/// All that opening and saving may touch.
pub(super) struct Filing<'a> {
    pub(super) files: &'a mut Files,
    pub(super) workspace: &'a mut Workspace,
    pub(super) settings: &'a mut Settings,
    pub(super) dialogs: &'a mut Dialogs,
    pub(super) actions: &'a mut Actions,
}

impl Filing<'_> {
    pub(super) fn request(&mut self, intent: Intent) {
        self.workspace.release();
        // To open a file, the question on unsaved work waits until it has been read, as it may
        // prove unusable.
        if !self.workspace.has_unsaved_work() || matches!(intent, Intent::Open(_)) {
            self.proceed(intent);
        } else if !self.dialogs.asks_to_save() {
            self.dialogs.push(Confirm::Unsaved(intent).into());
        }
    }

    /// Goes ahead, whatever is unsaved.
    pub(super) fn proceed(&mut self, intent: Intent) {
        match intent {
            Intent::New => self.open(Document::new(empty_schedule()), None, None),
            Intent::Open(None) => self.ask(Purpose::Open, None),
            Intent::Open(Some(path)) => self.open_all(vec![path]),
            Intent::Opened(path, Opened { schedule, text, from_figure }) => {
                let remark = text.remark.clone();
                self.settings.remember(&path);
                self.open(
                    Document::new(schedule),
                    (!from_figure).then_some(Origin { path, text }),
                    None,
                );
                if let Some(remark) = remark {
                    self.workspace.complain(remark);
                }
            }
            Intent::Preset(arguments) => match arguments.build() {
                Ok(schedule) => self.open(Document::new(schedule), None, Some(arguments)),
                Err(error) => self.workspace.complain(error),
            },
            Intent::Adopt(schedule, searches) => {
                self.open(Document::unsaved(schedule), None, None);
                if searches {
                    self.actions.push(Action::Command(Command::Improve));
                }
            }
            Intent::Import(schedule, findings) => {
                self.dialogs.close_import();
                self.open(Document::unsaved(schedule), None, None);
                self.workspace.say(findings);
            }
            Intent::Recover(orphan) => {
                self.open(Document::unsaved(orphan.schedule.clone()), orphan.origin.clone(), None);
                orphan.hand_over(self.workspace.autosave.as_ref());
            }
            Intent::Quit if self.files.exporting.is_empty() => self.quit(),
            Intent::Quit if self.dialogs.waits_to_quit() => {}
            Intent::Quit => self.dialogs.push(Dialog::QuitAfterExport),
        }
    }

    /// Closes the window, whatever is unsaved or under way.
    pub(super) fn quit(&mut self) {
        if let Some(autosave) = self.workspace.autosave.take() {
            autosave.keep(None);
        }
        self.actions.push(Action::Close);
    }

    pub(super) fn open_all(&mut self, paths: Vec<PathBuf>) {
        self.workspace.release();
        let absolute = |path: PathBuf| std::path::absolute(&path).unwrap_or(path);
        let paths: Vec<PathBuf> = paths.into_iter().map(absolute).collect();
        self.files.opening = Some(Job::spawn(&self.files.context, move || load_all(&paths)));
    }

    fn open(&mut self, document: Document, origin: Option<Origin>, preset: Option<Arguments>) {
        self.files.watch(origin.as_ref().map(|origin| origin.path.as_path()));
        self.workspace.open(document, origin, preset);
        self.actions.push(Action::ShowAfresh);
    }

    pub(super) fn export(&mut self, export: Export) {
        self.ask(Purpose::Export(export), Some(self.workspace.file_stem()));
    }

    pub(super) fn copy_image(&mut self, export: Export) {
        let desktop = self.files.desktop.clone();
        self.files.begin_export(export, move |export| {
            desktop.ok_or("there is no clipboard")?.copy_image(&export.image()?)?;
            Ok("Copied the figure to the clipboard.".into())
        });
    }

    /// `suffix` follows the document's name in the name that is suggested.
    pub(super) fn save_as(&mut self, suffix: &str, then: Option<Intent>) {
        self.ask(Purpose::Save(then), Some(self.workspace.file_stem() + suffix));
    }

    pub(super) fn save(&mut self, then: Option<Intent>) {
        self.workspace.finish_gesture();
        match self.workspace.origin.clone() {
            None => self.save_as("", then),
            Some(origin) if origin.has_changed_on_disk() => {
                self.dialogs.push(Confirm::Overwrite(origin.path.clone(), then).into());
            }
            Some(origin) => self.write(&origin.path, then),
        }
    }

    pub(super) fn write(&mut self, path: &Path, then: Option<Intent>) {
        let schedule = self.workspace.document().schedule().clone();
        match Origin::save(self.workspace.origin.as_deref(), &schedule, path) {
            Ok(origin) => {
                self.workspace.origin = Some(Arc::new(origin));
                self.workspace.mark_safe(Some(schedule));
                self.workspace.say(format!("Saved {}.", path.display()));
                self.settings.remember(path);
                self.files.watch(Some(path));
                if let Some(intent) = then {
                    self.proceed(intent);
                }
            }
            Err(error) => self.dialogs.push(Dialog::problem("The schedule was not saved", error)),
        }
    }

    pub(super) fn reload(&mut self, opened: Opened) {
        self.workspace.edit(Edit::Reload(opened.schedule.clone()));
        self.workspace.say("The file changed on disk, and was reloaded.");
        self.acknowledge(opened);
    }

    /// Notes what the file now holds, and keeps the document as it is.
    pub(super) fn acknowledge(&mut self, opened: Opened) {
        self.workspace.mark_safe(Some(opened.schedule));
        if let Some(origin) = &mut self.workspace.origin {
            Arc::make_mut(origin).text = opened.text;
        }
    }

    /// Takes up whatever has finished in the background.
    pub(super) fn poll(&mut self) {
        if let Some(answer) = self.workspace.poll_file_dialog(&self.files.context) {
            self.answer(answer);
        }
        if matches!(self.workspace.holder(), Holder::FileDialog(_)) {
            return;
        }
        match Job::finished(&mut self.files.opening) {
            Some(Ok(Loaded::Schedule(path, opened))) => {
                self.request(Intent::Opened(path, *opened));
            }
            Some(Ok(Loaded::Import(inputs))) => {
                let schedule = self.workspace.document().schedule().clone().into();
                let document = ChosenSite { name: self.workspace.name(), schedule };
                let import = ImportDialog::new(
                    &self.files.context,
                    inputs,
                    document,
                    self.settings.orientation,
                );
                self.dialogs.push(Dialog::Import(import.into()));
            }
            Some(Err(error)) => {
                self.dialogs.push(Dialog::problem("The file cannot be opened", error));
            }
            None => {}
        }
        self.follow_exports();
        if !self.dialogs.block_the_window(self.workspace)
            && matches!(self.workspace.holder(), Holder::Nobody)
        {
            self.follow_the_disk();
        }
    }

    /// Tells of each export that has ended. A failure calls off a quit that was waiting for it.
    fn follow_exports(&mut self) {
        let ended: Vec<_> = self.files.exporting.iter_mut().filter_map(Job::finished).collect();
        self.files.exporting.retain(Option::is_some);
        for outcome in ended {
            match outcome {
                Ok(done) => self.workspace.say(done),
                Err(error) => {
                    self.dialogs.stop_waiting_to_quit();
                    self.dialogs.push(Dialog::problem("Nothing was exported", error));
                }
            }
        }
        if self.files.exporting.is_empty() && self.dialogs.waits_to_quit() {
            self.quit();
        }
    }

    fn follow_the_disk(&mut self) {
        let Some(origin) = self.workspace.origin.clone() else { return };
        match Job::finished(&mut self.files.rereading) {
            Some(Ok(opened)) if opened.text.content == origin.text.content => {}
            Some(Ok(opened)) if self.workspace.has_unsaved_work() => {
                self.dialogs.push(Confirm::Reload(opened).into());
            }
            Some(Ok(opened)) => self.reload(opened),
            Some(Err(error)) => {
                // The window now holds the only good copy.
                if !origin.path.exists() {
                    self.workspace.mark_safe(None);
                }
                self.workspace.complain(format!("not reloaded: {error}"));
            }
            None => {}
        }
        if self.files.watcher.as_ref().is_some_and(Watcher::has_news) {
            let reread = move || {
                let bytes = file::read_bytes(&origin.path).map_err(|error| error.to_string())?;
                Opened::from_bytes(&bytes).map_err(|error| error.in_file(&origin.path).to_string())
            };
            self.files.rereading = Some(Job::spawn(&self.files.context, reread));
        }
    }
}
