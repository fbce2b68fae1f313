//! Two sentences above the diagram for a newcomer, until they are dismissed.

use egui::{Align, Button, Label, Layout, RichText, Ui};

use crate::app::actions::command::Command;
use crate::app::actions::{Action, Actions};
use crate::app::shell::settings::SettingChange;
use crate::app::widgets::{self, theme};

const TEXT: &str = "Agents patrol a fence, and each line shows where one of them is as time goes on. The idle time is the longest that any point goes unvisited, and red marks a wait longer than the target.";
/// In less width than this the text needs all of it.
const ROOM_FOR_A_BUTTON: f32 = 380.0;

pub(in crate::app) fn show(ui: &mut Ui, actions: &mut Actions) {
    widgets::callout(theme::accent(ui)).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                let close = ui.add(Button::new("✕").frame_when_inactive(false));
                widgets::name(&close, "Dismiss the introduction");
                if close.on_hover_text("Do not show this again").clicked() {
                    actions.push(Action::Set(SettingChange::DismissIntroduction));
                }
                if ui.available_width() > ROOM_FOR_A_BUTTON
                    && ui.button("Show me").on_hover_text("How to read the diagram").clicked()
                {
                    actions.push(Action::Command(Command::Help));
                }
                ui.vertical(|ui| ui.add(Label::new(RichText::new(TEXT).size(11.5)).wrap()));
            });
        });
    });
}
