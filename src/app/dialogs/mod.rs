//! The dialogs, each of which blocks the window until it is answered.

mod confirm;
mod export;
mod help;
mod import;
mod path;
mod plan;
mod recover;

use std::fmt::Display;

use egui::{Align, Id, Layout, Modal, Sense, Ui};

pub(super) use confirm::Confirm;
pub(super) use export::{Export, ExportDialog};
pub(super) use import::ImportDialog;
pub(super) use path::PathDialog;
pub(super) use plan::PlanDialog;

use super::{App, widgets};
use crate::edit::Orphan;
use crate::schedule::{Fence, FenceKind};

/// The width of the labels in forms.
const LABEL: f32 = 76.0;

pub(super) enum Dialog {
    Confirm(Box<Confirm>),
    Problem(&'static str, String),
    Path(Box<PathDialog>),
    Export(Box<ExportDialog>),
    Import(Box<ImportDialog>),
    Plan(Box<PlanDialog>),
    Recover(Vec<Orphan>),
    Help,
}

impl From<Confirm> for Dialog {
    fn from(confirm: Confirm) -> Self {
        Self::Confirm(Box::new(confirm))
    }
}

impl Dialog {
    pub(super) fn asks_to_save(&self) -> bool {
        matches!(self, Self::Confirm(confirm) if matches!(**confirm, Confirm::Unsaved(_)))
    }

    pub(super) fn problem(heading: &'static str, cause: impl Display) -> Self {
        Self::Problem(heading, cause.to_string())
    }

    /// Gives the dialog back if it stays open.
    fn show(self, app: &mut App, ui: &mut Ui) -> Option<Self> {
        match self {
            Self::Confirm(confirm) => confirm.show(app, ui).map(Self::from),
            Self::Problem(heading, cause) => {
                ui.set_width(440.0);
                ui.heading(heading);
                ui.add(egui::Label::new(&cause).wrap().selectable(true));
                buttons(ui, &[("OK", true)]).is_none().then_some(Self::Problem(heading, cause))
            }
            Self::Path(dialog) => dialog.show(app, ui).map(Box::new).map(Self::Path),
            Self::Export(mut dialog) => dialog.show(app, ui).then_some(Self::Export(dialog)),
            Self::Import(mut dialog) => dialog.show(app, ui).then_some(Self::Import(dialog)),
            Self::Plan(mut dialog) => dialog.show(app, ui).then_some(Self::Plan(dialog)),
            Self::Recover(orphans) => recover::show(orphans, app, ui).map(Self::Recover),
            Self::Help => help::show(ui).then_some(Self::Help),
        }
    }
}

impl App {
    pub(super) fn show_dialogs(&mut self, ui: &Ui) {
        let Some(dialog) = self.dialogs.pop() else { return };
        let (depth, id) =
            (self.dialogs.len(), Id::unique(("dialog", std::mem::discriminant(&dialog))));
        let frame = egui::Frame::popup(ui.style()).inner_margin(18).corner_radius(10);
        let modal = Modal::new(id).frame(frame).backdrop_color(egui::Color32::from_black_alpha(80));
        let shown = modal.show(ui.ctx(), |ui| {
            ui.spacing_mut().item_spacing.y = 8.0;
            dialog.show(self, ui)
        });
        // Only Escape closes it, since a stray click outside must not lose what was typed.
        let is_dismissed = !shown.any_popup_open
            && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
        match shown.inner.filter(|_| !is_dismissed) {
            Some(dialog) => self.dialogs.insert(depth.min(self.dialogs.len()), dialog),
            None => ui.ctx().request_repaint(),
        }
    }
}

/// A dialog's last row, from the right, each with whether it is enabled. Gives the place of the one
/// that was chosen. The first is the default, which Enter chooses unless another button has the focus.
fn buttons(ui: &mut Ui, choices: &[(&str, bool)]) -> Option<usize> {
    ui.add_space(4.0);
    let enter = ui.input(|input| input.key_pressed(egui::Key::Enter))
        && ui.memory(egui::Memory::focused).is_none();
    let row = |ui: &mut Ui| {
        ui.spacing_mut().button_padding = egui::vec2(12.0, 5.0);
        let mut chosen = (enter && choices[0].1).then_some(0);
        for (place, &(label, is_enabled)) in choices.iter().enumerate() {
            let button =
                if place == 0 { widgets::primary(ui, label) } else { egui::Button::new(label) };
            if ui.add_enabled(is_enabled, button).clicked() {
                chosen = Some(place);
            }
        }
        chosen
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner).inner
}

/// A labelled row of a form.
fn row<T>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let labelled = |ui: &mut Ui| {
        widgets::row_label(ui, widgets::quiet(label), LABEL, Sense::hover());
        contents(ui)
    };
    ui.horizontal(labelled).inner
}

fn text_row(ui: &mut Ui, label: &str, text: &mut String, hint: &str) {
    row(ui, label, |ui| super::fields::live_field(ui, label, text, hint, ui.available_width()));
}

/// The rows that ask for a fence.
#[derive(Clone, Debug, PartialEq)]
struct FenceForm {
    kind: FenceKind,
    length: String,
}

impl FenceForm {
    fn show(&mut self, ui: &mut Ui) {
        row(ui, "Fence", |ui| {
            widgets::choice(ui, &mut self.kind, FenceKind::ALL.map(|kind| (kind, kind.label())))
        });
        text_row(ui, "Length", &mut self.length, "like 7/2");
    }

    fn fence(&self) -> Result<Fence, String> {
        if self.length.trim().is_empty() {
            return Err("give the length of the fence".into());
        }
        Fence::new(self.kind, parse("the length", &self.length)?).map_err(|error| error.to_string())
    }
}

fn parse(what: &str, text: &str) -> Result<crate::number::Number, String> {
    text.parse().map_err(|error| format!("{what} {error}"))
}
