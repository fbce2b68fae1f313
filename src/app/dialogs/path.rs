//! What the window shows of a file dialog: its own, or that it waits for the system's.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use egui::{Atom, Button, ScrollArea, Ui, vec2};

use super::form::{self, buttons};
use crate::app::chooser::{Answer, FileDialog, OPENABLE, Question, Stage};
use crate::app::fields;
use crate::app::job::Derived;

/// Keeps what has been typed for as long as one question is open.
#[derive(Default)]
pub(super) struct PathDialog(Option<Browser>);

impl PathDialog {
    pub(super) fn show(&mut self, ui: &mut Ui, dialog: &FileDialog) -> Option<Answer> {
        let question = dialog.question();
        match dialog.stage() {
            Stage::System(_) => {
                let text = "Waiting for the system's file dialog.";
                form::question(ui, question.verb(), text, &["Cancel"]).map(|_| Answer::Cancelled)
            }
            Stage::BuiltIn => {
                self.0.get_or_insert_with(|| Browser::new(question)).show(ui, question)
            }
            Stage::Replacing(path) => {
                let text = format!("{} exists already.", path.display());
                let chosen = form::question(
                    ui,
                    "Replace the file?",
                    &text,
                    &["Replace", "Choose another…"],
                )?;
                Some(if chosen == 0 { Answer::Confirmed(path.clone()) } else { Answer::AskHere })
            }
        }
    }
}

struct Browser {
    text: String,
    /// Whether each entry of a folder is a file, and its name.
    listing: Derived<PathBuf, Vec<(bool, String)>>,
    is_new: bool,
}

impl Browser {
    fn new(question: &Question) -> Self {
        let path = if question.extension().is_some() {
            question.suggestion.clone()
        } else {
            question.suggestion.join("")
        };
        Self { text: path.display().to_string(), listing: Derived::default(), is_new: true }
    }

    fn path(&self) -> PathBuf {
        let text = self.text.trim();
        let in_home = text
            .strip_prefix('~')
            .and_then(|rest| rest.strip_prefix(std::path::is_separator))
            .zip(std::env::home_dir());
        in_home.map_or_else(|| text.into(), |(rest, home)| home.join(rest))
    }

    fn show(&mut self, ui: &mut Ui, question: &Question) -> Option<Answer> {
        ui.set_width(500.0);
        ui.heading(format!(
            "{} {} file",
            question.verb(),
            if question.extension().is_some() { "to a" } else { "a" }
        ));
        let field = fields::live_field(ui, "Path", &mut self.text, "", f32::INFINITY);
        // Typing replaces the suggestion, as in a system dialog.
        if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            field.request_focus();
            fields::select_all(&field);
        }
        let is_picked = self.browse(ui, question.extension());
        let path = self.path();
        let is_file_name = !self.text.trim().is_empty()
            && !path.is_dir()
            && (question.extension().is_some() || path.exists());
        let chosen = buttons(ui, &[(question.verb(), is_file_name), ("Cancel", true)])
            .or(is_picked.then_some(0))?;
        Some(if chosen == 0 { Answer::Typed(path) } else { Answer::Cancelled })
    }

    /// Lists the folder that the text is in. True if a file was double-clicked.
    fn browse(&mut self, ui: &mut Ui, extension: Option<&'static str>) -> bool {
        let path = std::path::absolute(self.path()).unwrap_or_default();
        let (folder, name) = match (path.is_dir(), path.parent().zip(path.file_name())) {
            (false, Some((folder, name))) => {
                (folder.to_owned(), name.to_string_lossy().into_owned())
            }
            _ => (path.clone(), String::new()),
        };
        let entries = self
            .listing
            .get(ui.ctx(), &folder, move |folder| list(folder, extension))
            .map_or(&[][..], Vec::as_slice);
        let mut is_picked = false;
        egui::Frame::group(ui.style()).inner_margin(3).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical()
                .max_height(220.0)
                .min_scrolled_height(220.0)
                .auto_shrink(false)
                .show_rows(ui, 22.0, entries.len(), |ui, rows| {
                    for (is_file, entry) in &entries[rows] {
                        let label = if *is_file {
                            entry.clone()
                        } else {
                            format!("{entry}{MAIN_SEPARATOR}")
                        };
                        let row = ui.add(
                            Button::selectable(*entry == name, (label, Atom::grow()))
                                .truncate()
                                .min_size(vec2(ui.available_width(), 22.0)),
                        );
                        if row.clicked() {
                            let chosen = if entry == ".." {
                                folder.parent().unwrap_or(&folder).to_owned()
                            } else {
                                folder.join(entry)
                            };
                            let kept_name = if extension.is_some() { name.as_str() } else { "" };
                            self.text = if *is_file { chosen } else { chosen.join(kept_name) }
                                .display()
                                .to_string();
                        }
                        is_picked |= *is_file && row.double_clicked();
                    }
                });
        });
        is_picked
    }
}

/// The folders, then the files with some extension, or else all that can be opened, by kind.
fn list(folder: &Path, extension: Option<&str>) -> Vec<(bool, String)> {
    let kinds = extension.as_ref().map_or(&OPENABLE[..], std::slice::from_ref);
    let kind = |name: &str| {
        kinds.iter().position(|kind| {
            Path::new(name).extension().is_some_and(|given| given.eq_ignore_ascii_case(kind))
        })
    };
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let named = entries
        .map(|entry| (!entry.path().is_dir(), entry.file_name().to_string_lossy().into_owned()));
    let mut listed: Vec<(bool, String)> = named
        .filter(|(is_file, name)| !name.starts_with('.') && (!is_file || kind(name).is_some()))
        .chain([(false, "..".into())])
        .collect();
    listed.sort_by_cached_key(|(is_file, name)| (*is_file, kind(name), name.to_lowercase()));
    listed
}
