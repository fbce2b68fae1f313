//! The rows and buttons that dialogs share.

use egui::{Align, Layout, Sense, Ui};

use crate::app::widgets::fields::Spelling;
use crate::app::widgets::{self, fields};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind};
use crate::units::{Notation, Quantity, Typed};

/// The width of the labels in forms.
const LABEL: f32 = 76.0;

/// A dialog's last row, from the right, each with whether it is enabled. Gives the place of the one
/// that was chosen. The first is the default, which Enter chooses unless another button has the focus.
pub(super) fn buttons(ui: &mut Ui, choices: &[(&str, bool)]) -> Option<usize> {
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

/// A whole dialog of some text and its [`buttons`].
pub(super) fn question(ui: &mut Ui, heading: &str, text: &str, choices: &[&str]) -> Option<usize> {
    ui.set_width(400.0);
    ui.heading(heading);
    ui.label(text);
    buttons(ui, &choices.iter().map(|&choice| (choice, true)).collect::<Vec<_>>())
}

/// A labelled row of a form.
pub(super) fn row<T>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let labelled = |ui: &mut Ui| {
        widgets::row_label(ui, widgets::quiet(label), LABEL, Sense::hover());
        contents(ui)
    };
    ui.horizontal(labelled).inner
}

/// A field, and under it why `read` refuses what it holds. An empty one is not yet wrong.
pub(super) fn text_row<T>(
    ui: &mut Ui,
    label: &str,
    text: &mut String,
    hint: &str,
    read: impl FnOnce(&str) -> Result<T, String>,
) {
    let field =
        row(ui, label, |ui| fields::live_field(ui, label, text, hint, ui.available_width()));
    if let Some(Err(problem)) = Some(text.trim()).filter(|text| !text.is_empty()).map(read) {
        fields::mark_as_wrong(&field);
        row(ui, "", |ui| widgets::problem(ui, problem));
    }
}

/// The rows that ask for a fence.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct FenceForm {
    pub(super) kind: FenceKind,
    pub(super) length: String,
}

impl FenceForm {
    pub(super) fn show(&mut self, ui: &mut Ui) {
        row(ui, "Fence", |ui| {
            widgets::choice(ui, &mut self.kind, FenceKind::ALL.map(|kind| (kind, kind.label())))
        });
        text_row(ui, "Length", &mut self.length, "like 7/2, or 400 m", |text| {
            typed("the length", Quantity::Length, text)
        });
    }

    pub(super) fn fence(&self, notation: &Notation) -> Result<Fence, String> {
        if self.length.trim().is_empty() {
            return Err("give the length of the fence".into());
        }
        let length = notation.accept(&typed("the length", Quantity::Length, &self.length)?)?;
        Fence::new(self.kind, length).map_err(|error| error.to_string())
    }
}

/// Reads a number that must be greater than 0.
pub(super) fn parse(what: &str, text: &str) -> Result<Number, String> {
    Ok(typed(what, Quantity::Ratio, text)?.value)
}

/// Reads a value that must be greater than 0, and may carry a unit.
pub(super) fn typed(what: &str, quantity: Quantity, text: &str) -> Result<Typed, String> {
    let typed = quantity.parse(text).map_err(|error| format!("{what} {error}"))?;
    if typed.value.is_positive() {
        Ok(typed)
    } else {
        Err(format!("{what} must be greater than 0"))
    }
}

/// The same for a document, unless the text is empty.
pub(super) fn optional(
    what: &str,
    (notation, quantity): Spelling<'_>,
    text: &str,
) -> Result<Option<Number>, String> {
    (!text.trim().is_empty()).then(|| notation.accept(&typed(what, quantity, text)?)).transpose()
}
