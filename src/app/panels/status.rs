//! The status line: what just happened, or what can be done now.

use egui::{Label, RichText, Ui};

use crate::app::tool::Tool;
use crate::app::{App, theme, widgets};

impl App {
    pub(in crate::app) fn status_line(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let lost = self.workspace.autosave.as_ref().and_then(crate::edit::Autosave::failure);
            let text = if self.files.is_opening() || self.files.exporting.is_some() {
                ui.spinner();
                RichText::new(if self.files.is_opening() {
                    "Opening… Esc gives up."
                } else {
                    "Exporting…"
                })
            } else if let Some(notice) = &self.workspace.notice {
                RichText::new(&notice.text).color(if notice.is_problem {
                    ui.visuals().error_fg_color
                } else {
                    ui.visuals().text_color()
                })
            } else if let Some(error) = lost {
                RichText::new(format!("Work cannot be kept for recovery: {error}."))
                    .color(ui.visuals().warn_fg_color)
            } else {
                if let Some(snapped) = self.snapped() {
                    ui.label(
                        RichText::new(format!("Snapped to {snapped}."))
                            .size(11.5)
                            .color(theme::accent(ui)),
                    );
                }
                widgets::quiet(self.hint())
            };
            ui.add(Label::new(text.size(11.5)).truncate());
        });
    }

    fn hint(&self) -> String {
        let command = if self.context.os().is_mac() { "Cmd" } else { "Ctrl" };
        let is_circle = self.workspace.document.schedule().fence.is_circular();
        let hint = match (self.canvas.tool, self.canvas.is_busy()) {
            _ if self.search.is_some() => "Searching. Esc stops and keeps the best so far.",
            (Tool::Edit, _) if self.workspace.document.schedule().agents.is_empty() => {
                "Add an agent, or set the fence in the Fence tab"
            }
            (Tool::Draw, false) => "Click where the path starts · Esc leaves the pen",
            (Tool::Draw, true) if is_circle => {
                "Click the next breakpoint, past an end to go round · Click the last again, or Enter, to finish · Esc cancels"
            }
            (Tool::Draw, true) => {
                "Click the next breakpoint · Click the last again, or Enter, to finish · Backspace takes one back · Esc cancels"
            }
            (Tool::Box, _) => "Drag a box round the breakpoints to select",
            (_, true) => return format!("Hold {command} to suspend snapping · Esc cancels"),
            (Tool::Move, false) => "Drag a path to move all of it · Drag the background to pan",
            (Tool::Edit, false) if self.workspace.document.selection().handles().is_empty() => {
                "Drag a breakpoint or a leg · Double-click a leg to add a breakpoint · Drag the background to pan, scroll to zoom · F1 for help"
            }
            (Tool::Edit, false) => {
                "Arrow keys nudge · ] and [ go to the next and previous · Shift-drag takes the later ones along · Delete removes"
            }
        };
        hint.into()
    }
}
