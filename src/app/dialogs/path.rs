//! What the window shows of a file dialog: its own, or that it waits for the system's.

use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::{Atom, Button, Label, ScrollArea, Ui, vec2};

use super::form::{self, buttons};
use crate::app::files::chooser::{FileAnswer, FileDialog, FileQuestion, Phase};
use crate::app::jobs::Derived;
use crate::app::shell::focus;
use crate::app::widgets::{self, fields};
use crate::wording::count;

/// Keeps what has been typed for as long as one question is open.
#[derive(Default)]
pub(super) struct PathDialog(Option<Browser>);

impl PathDialog {
    pub(super) fn show(&mut self, ui: &mut Ui, dialog: &FileDialog) -> Option<FileAnswer> {
        let question = dialog.question();
        match dialog.phase() {
            Phase::System(_) => {
                let text = "Waiting for the system's file dialog. If it does not show, choose here. After either button, Picket ignores it.";
                let chosen = form::question(ui, question.verb(), text, &["Choose here", "Cancel"])?;
                Some(if chosen == 0 { FileAnswer::AskHere } else { FileAnswer::Cancelled })
            }
            Phase::BuiltIn => {
                self.0.get_or_insert_with(|| Browser::new(question)).show(ui, question)
            }
            Phase::Replacing(path) => {
                let text = format!("{} exists already.", path.display());
                let chosen = form::question(
                    ui,
                    "Replace the file?",
                    &text,
                    &["Replace", "Choose another…"],
                )?;
                Some(if chosen == 0 {
                    FileAnswer::Confirmed(path.clone())
                } else {
                    FileAnswer::AskHere
                })
            }
        }
    }
}

struct Browser {
    folder: PathBuf,
    /// A name in the folder, or a path of its own.
    name: String,
    /// The files of the folder that are to be read together with the one that is named.
    others: BTreeSet<String>,
    listing: Derived<PathBuf, Vec<FolderEntry>>,
    wants_focus: bool,
}

/// An entry of a folder: whether it is a file, and its name.
type FolderEntry = (bool, String);

impl Browser {
    fn new(question: &FileQuestion) -> Self {
        Self {
            folder: question.folder.clone(),
            name: question.name.clone(),
            others: BTreeSet::new(),
            listing: Derived::default(),
            wants_focus: true,
        }
    }

    fn path(&self) -> PathBuf {
        let name = self.name.trim();
        let in_home = name
            .strip_prefix('~')
            .and_then(|rest| rest.strip_prefix(std::path::is_separator))
            .zip(std::env::home_dir());
        in_home.map_or_else(|| self.folder.join(name), |(rest, home)| home.join(rest))
    }

    fn show(&mut self, ui: &mut Ui, question: &FileQuestion) -> Option<FileAnswer> {
        let writes = question.extension().is_some();
        ui.set_width(500.0);
        ui.heading(question.title());
        form::row(ui, "Folder", |ui| ui.add(Label::new(self.folder.display().to_string()).wrap()));
        let is_picked = self.browse(ui, question.filter().1, !writes);
        let field = form::row(ui, "Name", |ui| {
            fields::live_field(ui, "File name", &mut self.name, "", f32::INFINITY)
        });
        if field.changed() {
            self.others.clear();
        }
        if !writes {
            let key = if ui.ctx().os().is_mac() { "Cmd" } else { "Ctrl" };
            let text = match self.others.len() {
                0 => format!("{key}-click to choose several."),
                others => format!("{} are chosen.", count(others + 1, "file")),
            };
            form::row(ui, "", |ui| ui.label(widgets::small(text)));
        }
        // Typing replaces the suggestion, as in a system dialog.
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            field.request_focus();
            fields::select_all(&field);
        }
        let path = self.path();
        let is_usable = !self.name.trim().is_empty() && (writes || path.exists());
        let chosen = buttons(ui, &[(question.verb(), is_usable), ("Cancel", true)]);
        match chosen.or(is_picked.then_some(0))? {
            0 if path.is_dir() => {
                self.enter(&path);
                self.name.clone_from(&question.name);
                None
            }
            0 if self.others.is_empty() => Some(FileAnswer::Typed(path)),
            0 => {
                let others = self.others.iter().map(|name| self.folder.join(name));
                Some(FileAnswer::Several(others.chain([path]).collect()))
            }
            _ => Some(FileAnswer::Cancelled),
        }
    }

    fn enter(&mut self, folder: &Path) {
        self.others.clear();
        let above = self.folder.parent().filter(|_| folder == self.folder.join(".."));
        (self.folder, self.wants_focus) = (above.unwrap_or(folder).into(), true);
    }

    /// Adds a file to those that are chosen, or takes it out.
    fn toggle(&mut self, name: String) {
        if name == self.name {
            self.name = self.others.pop_last().unwrap_or_default();
        } else if !self.others.remove(&name) {
            self.others.insert(std::mem::replace(&mut self.name, name));
        }
    }

    /// Lists the folder. True if a file was double-clicked.
    fn browse(&mut self, ui: &mut Ui, kinds: Vec<&'static str>, takes_several: bool) -> bool {
        let listed = self.listing.get(ui.ctx(), &self.folder, move |folder| list(folder, &kinds));
        let entries = listed.map_or(&[][..], Vec::as_slice);
        let mut clicked = None;
        egui::Frame::group(ui.style()).inner_margin(3).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let area = ScrollArea::vertical()
                .id_salt(&self.folder)
                .max_height(220.0)
                .min_scrolled_height(220.0);
            area.auto_shrink(false).show_rows(ui, widgets::ROW, entries.len(), |ui, rows| {
                for entry @ (is_file, name) in &entries[rows] {
                    let label =
                        if *is_file { name.clone() } else { format!("{name}{MAIN_SEPARATOR}") };
                    let is_chosen = *name == self.name || self.others.contains(name);
                    let button = Button::selectable(is_chosen, (label, Atom::grow())).truncate();
                    let row = ui.add(button.min_size(vec2(ui.available_width(), widgets::ROW)));
                    focus::reveal(&row);
                    if row.clicked() {
                        clicked = Some((entry.clone(), row.double_clicked()));
                    }
                }
            });
        });
        let Some(((is_file, name), is_double)) = clicked else { return false };
        let adds = ui.input(|input| input.modifiers.command || input.modifiers.shift);
        if is_file && takes_several && adds && self.folder.join(&self.name).is_file() {
            self.toggle(name);
            return false;
        }
        if is_file {
            self.others.clear();
            // A double-click on a folder ends on whatever file the folder shows there, which is not meant.
            return std::mem::replace(&mut self.name, name) == self.name && is_double;
        }
        self.enter(&self.folder.join(name));
        false
    }
}

/// The folders, then the files with some extensions, by kind.
fn list(folder: &Path, kinds: &[&str]) -> Vec<FolderEntry> {
    let kind = |name: &str| {
        kinds.iter().position(|kind| {
            Path::new(name).extension().is_some_and(|given| given.eq_ignore_ascii_case(kind))
        })
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let named = entries
        .map(|entry| (!entry.path().is_dir(), entry.file_name().to_string_lossy().into_owned()));
    let mut listed: Vec<FolderEntry> = named
        .filter(|(is_file, name)| !name.starts_with('.') && (!is_file || kind(name).is_some()))
        .chain(folder.parent().map(|_| (false, "..".into())))
        .collect();
    listed.sort_by_cached_key(|(is_file, name)| (*is_file, kind(name), name.to_lowercase()));
    listed
}
