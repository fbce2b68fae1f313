//! Opening, saving and closing, in such a way that no work is lost.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Context, ViewportCommand};

use super::App;
use super::chooser::{Answer, Purpose, Question};
use super::dialogs::{Confirm, Dialog, ImportDialog, PathDialog};
use super::intent::Intent;
use super::job::Job;
use super::watcher::Watcher;
use super::workspace::empty_schedule;
use crate::construct::presets::Arguments;
use crate::edit::{Document, Origin};
use crate::file::{self, FileError, Opened, Text, log};

enum Loaded {
    Schedule(Opened),
    Log(Text),
}

pub(super) struct Files {
    context: Context,
    system_dialogs: bool,
    asking: Option<Question>,
    answer: Option<Job<Answer>>,
    opening: Option<Job<(PathBuf, Result<Loaded, FileError>)>>,
    watcher: Option<Watcher>,
    rereading: Option<Job<Result<Opened, FileError>>>,
    /// Gives what to tell the user.
    pub(super) exporting: Option<Job<Result<String, String>>>,
}

impl Files {
    pub(super) fn new(context: &Context, system_dialogs: bool) -> Self {
        Self {
            context: context.clone(),
            system_dialogs,
            asking: None,
            answer: None,
            opening: None,
            watcher: None,
            rereading: None,
            exporting: None,
        }
    }

    pub(super) fn is_opening(&self) -> bool {
        self.opening.is_some()
    }

    /// What is being done in the background, for the status line.
    pub(super) fn chore(&self) -> Option<&'static str> {
        let opening = self.opening.as_ref().map(|_| "Opening… Esc gives up.");
        opening.or(self.exporting.as_ref().map(|_| "Exporting…"))
    }

    pub(super) fn abandon_opening(&mut self) {
        self.opening = None;
    }

    fn watch(&mut self, path: Option<&Path>) {
        (self.watcher, self.rereading) = (path.map(|path| Watcher::new(&self.context, path)), None);
    }
}

fn load(path: &Path) -> Result<Loaded, FileError> {
    let bytes = file::read_bytes(path)?;
    Opened::from_bytes(&bytes).map(Loaded::Schedule).or_else(|error| {
        let is_named_otherwise = path.extension().is_some_and(|given| {
            ["toml", "png", "svg"].iter().any(|known| given.eq_ignore_ascii_case(known))
        });
        let is_table = |text: &Text| {
            !is_named_otherwise
                && !text.content.contains("[[")
                && log::headings(&text.content).len() > 1
        };
        file::decode(&bytes)
            .ok()
            .filter(is_table)
            .map(Loaded::Log)
            .ok_or_else(|| error.in_file(path))
    })
}

impl App {
    pub(super) fn request(&mut self, intent: Intent) {
        self.workspace.release();
        // A file is asked about once it has been read, as it may turn out to be unusable.
        if !self.workspace.has_unsaved_work() || matches!(intent, Intent::Open(_)) {
            self.proceed(intent);
        } else if !self.dialogs.last().is_some_and(Dialog::asks_to_save) {
            self.dialogs.push(Confirm::Unsaved(intent).into());
        }
    }

    /// Goes ahead, whatever is unsaved.
    pub(super) fn proceed(&mut self, intent: Intent) {
        match intent {
            Intent::New => {
                self.open(Document::new(empty_schedule()), None, None);
                self.inspector.tab = super::panels::Tab::Agents;
            }
            Intent::Open(None) => self.ask(Purpose::Open, None),
            Intent::Open(Some(path)) => {
                let path = std::path::absolute(&path).unwrap_or(path);
                self.files.opening = Some(Job::spawn(&self.context, || {
                    let loaded = load(&path);
                    (path, loaded)
                }));
            }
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
                    self.actions.push(super::Action::Command(super::command::Command::Improve));
                }
            }
            Intent::Recover(orphan) => {
                self.open(Document::unsaved(orphan.schedule.clone()), orphan.origin.clone(), None);
                orphan.hand_over(self.workspace.autosave.as_ref());
            }
            Intent::Quit => {
                if let Some(autosave) = self.workspace.autosave.take() {
                    autosave.keep(None);
                }
                self.may_close = true;
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    fn open(&mut self, document: Document, origin: Option<Origin>, preset: Option<Arguments>) {
        self.files.watch(origin.as_ref().map(|origin| origin.path.as_path()));
        self.canvas = super::Canvas::default();
        self.playback.rewind();
        self.workspace.notice.take_if(|_| !self.title.is_empty());
        self.workspace.open(document, origin, preset);
    }

    /// `name` is that of a file to write, without its extension.
    pub(super) fn ask(&mut self, purpose: Purpose, name: Option<String>) {
        let known = self
            .workspace
            .origin
            .as_ref()
            .map(|origin| &origin.path)
            .or(self.settings.recent.first());
        let folder = known
            .and_then(|path| path.parent())
            .filter(|folder| folder.is_dir())
            .map(PathBuf::from);
        let mut question = Question {
            purpose,
            suggestion: folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default(),
        };
        if let Some(name) = name {
            question.suggestion = question.completed(question.suggestion.join(name));
        }
        if !self.files.system_dialogs {
            self.dialogs.push(Dialog::Path(PathDialog::new(question).into()));
        } else if self.files.answer.is_none() {
            self.files.answer = Some(question.ask_the_system(&self.context));
            self.files.asking = Some(question);
        }
    }

    /// A name for files made from the document.
    pub(super) fn file_stem(&self) -> String {
        let of_file = self
            .workspace
            .origin
            .as_ref()
            .and_then(|origin| origin.path.file_stem())
            .map(|stem| stem.to_string_lossy().into_owned());
        of_file
            .or_else(|| {
                self.workspace.preset.as_ref().map(|arguments| arguments.preset().name.into())
            })
            .unwrap_or_else(|| "schedule".into())
    }

    /// `is_confirmed` says that the user has agreed to replace whatever is at this very path.
    pub(super) fn take_path(&mut self, question: Question, given: &Path, is_confirmed: bool) {
        let path = question.completed(given.into());
        if question.extension().is_some() && path.exists() && !(is_confirmed && path == given) {
            self.dialogs.push(Confirm::Replace(question, path).into());
            return;
        }
        match question.purpose {
            Purpose::Open => self.proceed(Intent::Open(Some(path))),
            Purpose::Save(then) => self.write(&std::path::absolute(&path).unwrap_or(path), then),
            Purpose::Export(export) => {
                self.files.exporting = Some(Job::spawn(&self.context, move || export.write(&path)));
            }
        }
    }

    pub(super) fn copy_image(&mut self, export: super::dialogs::Export) {
        let context = self.context.clone();
        self.files.exporting = Some(Job::spawn(&self.context, move || export.copy(&context)));
    }

    pub(super) fn save(&mut self, then: Option<Intent>) {
        self.workspace.finish_gesture();
        match self.workspace.origin.clone() {
            None => self.ask(Purpose::Save(then), Some(self.file_stem())),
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

    /// Takes the file's new text as what is safe, and with `adopt` as the document too.
    pub(super) fn accept_from_disk(&mut self, opened: Opened, adopt: bool) {
        if adopt {
            self.workspace.edit(crate::edit::Edit::Reload(opened.schedule.clone()));
            self.workspace.say("The file changed on disk, and was reloaded.");
        }
        self.workspace.mark_safe(Some(opened.schedule));
        if let Some(origin) = &mut self.workspace.origin {
            Arc::make_mut(origin).text = opened.text;
        }
    }

    pub(super) fn poll_files(&mut self) {
        if let Some(answer) = Job::finished(&mut self.files.answer)
            && let Some(question) = self.files.asking.take()
        {
            match answer {
                Answer::Chosen(path) => self.take_path(question, &path, true),
                Answer::Unavailable => {
                    self.dialogs.push(Dialog::Path(PathDialog::new(question).into()));
                }
                Answer::Cancelled => {}
            }
        }
        match Job::finished(&mut self.files.opening) {
            Some((path, Ok(Loaded::Schedule(opened)))) => {
                self.request(Intent::Opened(path, opened));
            }
            Some((path, Ok(Loaded::Log(text)))) => {
                self.dialogs.push(Dialog::Import(ImportDialog::new(&path, text).into()));
            }
            Some((_, Err(error))) => {
                self.dialogs.push(Dialog::problem("The file cannot be opened", error));
            }
            None => {}
        }
        match Job::finished(&mut self.files.exporting) {
            Some(Ok(done)) => self.workspace.say(done),
            Some(Err(error)) => {
                self.dialogs.push(Dialog::problem("The figure was not exported", error));
            }
            None => {}
        }
        if self.dialogs.is_empty()
            && matches!(self.workspace.holder(), super::workspace::Holder::Nobody)
        {
            self.follow_the_disk();
        }
    }

    fn follow_the_disk(&mut self) {
        let Some(origin) = self.workspace.origin.clone() else { return };
        match Job::finished(&mut self.files.rereading) {
            Some(Ok(opened)) if opened.text.content == origin.text.content => {}
            Some(Ok(opened)) if self.workspace.has_unsaved_work() => {
                self.dialogs.push(Confirm::Reload(opened).into());
            }
            Some(Ok(opened)) => self.accept_from_disk(opened, true),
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
                Opened::from_bytes(&file::read_bytes(&origin.path)?)
                    .map_err(|error| error.in_file(&origin.path))
            };
            self.files.rereading = Some(Job::spawn(&self.context, reread));
        }
    }
}
