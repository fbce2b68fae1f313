//! The settings of the whole schedule.

use egui::{Sense, Ui};

use super::LABEL;
use crate::app::App;
use crate::app::widgets::{self, quiet};
use crate::number::Number;
use crate::schedule::FenceKind;

impl App {
    pub(super) fn fence_tab(&mut self, ui: &mut Ui) {
        let schedule = self.workspace.document.schedule();
        let (mut kind, length, horizon) =
            (schedule.fence.kind, schedule.fence.length().clone(), schedule.horizon().cloned());
        let (title, note) = (schedule.title.clone(), schedule.note.clone());
        let text_width = ui.available_width() - LABEL - 6.0;
        ui.horizontal_top(|ui| {
            widgets::row_label(ui, quiet("Kind"), LABEL, Sense::hover());
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for option in FenceKind::ALL {
                    if ui.radio_value(&mut kind, option, option.label()).changed() {
                        self.workspace
                            .edit("Change fence", |state| state.set_fence(option, length.clone()));
                    }
                }
            });
        });
        if let Some(length) =
            ui.horizontal(|ui| widgets::number_row(ui, "Length", &length, [LABEL, 90.0])).inner
        {
            self.workspace.adjust("Change length", |state| state.set_fence(kind, length?));
        }
        let finite = ui
            .checkbox(&mut horizon.is_some(), "Ends at a horizon")
            .on_hover_text("Paths then do not repeat");
        if finite.changed() {
            self.workspace.edit("Change horizon", |state| {
                let last = state
                    .schedule
                    .agents()
                    .map(|agent| &agent.path.last().time)
                    .max()
                    .filter(|time| time.is_positive());
                state.set_horizon(
                    horizon.is_none().then(|| last.cloned().unwrap_or(Number::from(4))),
                )
            });
        }
        if let Some(horizon) = horizon.and_then(|horizon| {
            ui.horizontal(|ui| widgets::number_row(ui, "Horizon", &horizon, [LABEL, 90.0])).inner
        }) {
            self.workspace.adjust("Change horizon", |state| state.set_horizon(Some(horizon?)));
        }
        ui.separator();
        for (label, text) in [("Title", title), ("Note", note.clone())] {
            let typed = ui.horizontal(|ui| {
                widgets::row_label(ui, quiet(label), LABEL, Sense::hover());
                widgets::field(ui, label, text.as_deref().unwrap_or_default(), text_width)
            });
            if let Some(typed) = typed.inner {
                self.workspace.edit("Change text", |state| {
                    let slot = if label == "Title" {
                        &mut state.schedule.title
                    } else {
                        &mut state.schedule.note
                    };
                    *slot = Some(typed).filter(|text| !text.trim().is_empty());
                    Ok(())
                });
            }
        }
        ui.label(widgets::small(note.unwrap_or_default().chars().take(600).collect::<String>()));
    }
}
