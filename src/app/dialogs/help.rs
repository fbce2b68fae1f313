//! The help sheet.

use egui::{Sense, Ui};

use super::buttons;
use crate::app::action::Action;
use crate::app::canvas::Tool;
use crate::app::widgets;

const GESTURES: [(&str, &str); 18] = [
    ("Drag", "Move a breakpoint, a leg or the selection"),
    ("Shift-drag", "Take all later breakpoints along"),
    ("Alt-drag", "Move the whole path"),
    ("Ctrl while dragging", "Suspend snapping"),
    ("Click again", "Pick the next breakpoint at that place"),
    ("Shift-click", "Add to the selection, or take out"),
    ("Double-click a leg", "Insert a breakpoint"),
    ("Right-click", "More, such as covering a triangle"),
    ("Drag the background", "Pan; with Shift, select a box"),
    ("Scroll", "Zoom"),
    ("Shift-scroll", "Zoom time alone"),
    ("Alt-scroll", "Zoom position alone"),
    ("Arrow keys", "Nudge the selection, or else pan"),
    ("Shift and arrows", "Five steps at once"),
    ("Esc", "Cancel the gesture"),
    ("Enter, Backspace", "Finish a drawn path, or take a click back"),
    ("Drop a file", "Open it"),
    ("Drag a label with ↔", "Change its number"),
];

const ACTIONS: [Action; 18] = [
    Action::Undo,
    Action::Redo,
    Action::Next,
    Action::Previous,
    Action::Insert,
    Action::Delete,
    Action::AddAgent,
    Action::Cover,
    Action::Use(Tool::Edit),
    Action::Use(Tool::Move),
    Action::Use(Tool::Box),
    Action::Use(Tool::Draw),
    Action::ToggleSnap,
    Action::ToggleGrid,
    Action::ToggleLimit,
    Action::Fit,
    Action::SwapAxes,
    Action::Play,
];

/// False once it is closed.
pub(super) fn show(ui: &mut Ui) -> bool {
    ui.set_width(820.0);
    ui.heading("Keys and gestures");
    let command = if ui.ctx().os().is_mac() { "Cmd" } else { "Ctrl" };
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (2.0, 18.0);
        for ((gesture, effect), action) in GESTURES.into_iter().zip(ACTIONS) {
            let label =
                if let Action::Use(tool) = action { tool.purpose() } else { action.label() };
            ui.horizontal(|ui| {
                widgets::row_label(
                    ui,
                    widgets::quiet(gesture.replace("Ctrl", command)),
                    142.0,
                    Sense::hover(),
                );
                widgets::row_label(ui, effect, 280.0, Sense::hover());
                widgets::row_label(
                    ui,
                    widgets::quiet(action.shortcut(ui.ctx())),
                    88.0,
                    Sense::hover(),
                );
                ui.label(label);
            });
        }
    });
    ui.separator();
    ui.label(widgets::quiet("Snapping tries points, then lines, within 7 pixels, then the grid, then the simplest fractions under the pointer."));
    ui.label(widgets::small(concat!("Picket ", env!("CARGO_PKG_VERSION"))));
    buttons(ui, &[("Close", true)]).is_none()
}
