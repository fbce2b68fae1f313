//! The tools and the drawing aids, above the diagram.

use egui::{DragValue, Ui};

use crate::app::command::Command;
use crate::app::tool::Tool;
use crate::app::{App, widgets};

impl App {
    pub(in crate::app) fn toolbar(&mut self, ui: &mut Ui) {
        let is_narrow = ui.available_width() < 640.0;
        let word = |long, short| if is_narrow { short } else { long };
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = if is_narrow { 5.0 } else { 8.0 };
            for tool in Tool::ALL {
                self.command_button(ui, Command::Use(tool), tool.label(), tool.purpose());
            }
            ui.separator();
            self.command_button(
                ui,
                Command::ToggleSnap,
                "Snap",
                "Snap to points, then lines, then the grid",
            );
            self.command_button(ui, Command::ToggleGrid, "Grid", "Snap to a grid of 1/n");
            if self.settings.aids.grid {
                let parts = ui.add(
                    DragValue::new(&mut self.settings.aids.grid_parts)
                        .range(1..=100_000)
                        .speed(0.1)
                        .prefix("1/"),
                );
                widgets::name(&parts.on_hover_text("The step of the grid"), "Grid step");
            }
            self.command_button(
                ui,
                Command::ToggleLimit,
                word("Speed limit", "Limit"),
                "Keep every edit within the speed limit",
            );
            ui.separator();
            self.command_button(
                ui,
                Command::SwapAxes,
                word("Swap axes", "Swap"),
                "Time across and position up",
            );
            self.command_button(
                ui,
                Command::TogglePlayback,
                word("Playback", "Watch"),
                "Watch the agents on the fence",
            );
            ui.add_space(4.0);
            self.command_button(ui, Command::Fit, "Fit", "Show the whole fence");
        });
    }
}
