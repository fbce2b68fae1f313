//! The list of gestures and keys.

use egui::{Sense, Ui};

use crate::app::actions::command::Command;
use crate::app::widgets;
use crate::app::workspace::tool::Tool;

const GESTURES: [(&str, &str); 23] = [
    ("Drag", "Move a breakpoint, a leg or the selection"),
    ("Shift-drag", "Take all later breakpoints along"),
    ("Alt-drag", "Move the whole path"),
    ("Ctrl while dragging", "Suspend snapping, or leave the period"),
    ("Click again", "Pick the next breakpoint at that place"),
    ("Shift-click", "Add to the selection, or take out"),
    ("Double-click a leg", "Insert a breakpoint"),
    ("Right-click", "More, such as covering a triangle"),
    ("Drag along the axis", "Make a zone; a click makes a station"),
    ("Shift on the axis", "Make one inside another"),
    ("Drag the background", "Pan; with Shift, select a box"),
    ("Scroll", "Zoom"),
    ("Shift-scroll", "Zoom time alone"),
    ("Alt-scroll", "Zoom position alone"),
    ("Arrow keys", "Nudge the selection, or else pan"),
    ("Shift and arrows", "Five steps at once"),
    ("Esc", "Cancel the gesture"),
    ("Enter, Backspace", "Finish a drawn path, or take a click back"),
    ("Drop a file", "Open it (not on Wayland)"),
    ("Click a dot or a region", "Explain that gap"),
    ("Tab", "Go to the next control"),
    ("Ctrl+Enter", "Finish a drawn path off the period"),
    ("Drag a label with ↔", "Change its number"),
];

const COMMANDS: [Command; 23] = [
    Command::Undo,
    Command::Redo,
    Command::Next,
    Command::Previous,
    Command::Insert,
    Command::Delete,
    Command::AddAgent,
    Command::AddZone,
    Command::AddStation,
    Command::Cover,
    Command::Use(Tool::Edit),
    Command::Use(Tool::Move),
    Command::Use(Tool::Box),
    Command::Use(Tool::Draw),
    Command::ToggleSnap,
    Command::ToggleGrid,
    Command::ToggleLimit,
    Command::Fit,
    Command::SwapAxes,
    Command::Play,
    Command::GoToMenus,
    Command::NextPart,
    Command::GoToTable,
];

pub(super) fn show(ui: &mut Ui) {
    let key = if ui.ctx().os().is_mac() { "Cmd" } else { "Ctrl" };
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 17.5);
        for ((gesture, effect), command) in GESTURES.into_iter().zip(COMMANDS) {
            let label =
                if let Command::Use(tool) = command { tool.purpose() } else { command.label() };
            ui.horizontal(|ui| {
                widgets::row_label(
                    ui,
                    widgets::quiet(gesture.replace("Ctrl", key)),
                    142.0,
                    Sense::hover(),
                );
                widgets::row_label(ui, effect, 280.0, Sense::hover());
                widgets::row_label(
                    ui,
                    widgets::quiet(command.shortcut(ui.ctx())),
                    88.0,
                    Sense::hover(),
                );
                ui.label(label);
            });
        }
    });
}
