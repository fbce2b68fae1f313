//! The tools and the drawing aids, above the diagram.

use egui::Ui;

use crate::app::actions::command::Command;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::app::shell::settings::SettingChange;
use crate::app::widgets;
use crate::app::workspace::tool::Tool;

pub(in crate::app) fn show(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let is_narrow = ui.available_width() < 640.0;
    let word = |long, short| if is_narrow { short } else { long };
    let mut aids = controls.settings.aids;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = if is_narrow { 5.0 } else { 8.0 };
        let mut button = |ui: &mut Ui, command, text, tip| {
            actions.extend(controls.button(ui, command, text, tip));
        };
        for tool in Tool::ALL {
            button(ui, Command::Use(tool), tool.label(), tool.purpose());
        }
        ui.separator();
        button(ui, Command::ToggleSnap, "Snap", "Snap to points, then lines, then the grid");
        button(ui, Command::ToggleGrid, "Grid", "Snap to a grid of 1/n");
        if aids.grid {
            let parts = ui.add(
                widgets::drag_value(&mut aids.grid_parts)
                    .range(1..=100_000)
                    .speed(0.1)
                    .prefix("1/"),
            );
            widgets::name(&parts.on_hover_text("The step of the grid"), "Grid step");
        }
        button(
            ui,
            Command::ToggleLimit,
            word("Speed limit", "Limit"),
            "Keep every edit within the speed limit",
        );
        ui.separator();
        button(ui, Command::SwapAxes, word("Swap axes", "Swap"), "Time across and position up");
        button(ui, Command::TogglePlayback, "Playback", "Watch the agents on the fence");
        ui.add_space(4.0);
        button(ui, Command::Fit, "Fit", "Show the whole fence");
    });
    if aids != controls.settings.aids {
        actions.push(Action::Set(SettingChange::GridParts(aids.grid_parts)));
    }
}
