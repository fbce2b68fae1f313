//! The status line: what just happened, or what can be done now.

use egui::{Label, RichText, Ui};

use crate::app::actions::{Action, Actions};
use crate::app::widgets::{self, theme};
use crate::app::workspace::gesture::Gesture;
use crate::app::workspace::tool::Tool;
use crate::app::workspace::{NoticeKind, Workspace};
use crate::edit::{Autosave, Cause};
use crate::figure::Uncovered;

/// `chore` names what is being done with a file meanwhile.
pub(in crate::app) fn show(
    ui: &mut Ui,
    workspace: &Workspace,
    chore: Option<&str>,
    cause: Option<Cause>,
    actions: &mut Actions,
) {
    ui.horizontal(|ui| {
        let lost = workspace.autosave.as_ref().and_then(Autosave::failure);
        let analysis = &workspace.analysis;
        if analysis.is_working() {
            ui.ctx().request_repaint_after(std::time::Duration::from_millis(100));
        }
        let awaits_regions = analysis.slow_progress().is_some()
            && matches!(analysis.diagram().uncovered, Uncovered::Awaited);
        let text = if let Some(chore) =
            chore.or(awaits_regions.then_some("Finding the uncovered regions…"))
        {
            ui.spinner();
            RichText::new(chore)
        } else if let Some(notice) = (workspace.notice.as_ref())
            .filter(|notice| !matches!(notice.kind, NoticeKind::Outcome { .. }))
        {
            RichText::new(&notice.text).color(
                if matches!(notice.kind, NoticeKind::Problem | NoticeKind::Refusal(_)) {
                    ui.visuals().error_fg_color
                } else {
                    ui.visuals().text_color()
                },
            )
        } else if let Some(error) = lost {
            RichText::new(format!("Work cannot be kept for recovery: {error}."))
                .color(ui.visuals().warn_fg_color)
        } else {
            if let Some(cause) = cause {
                let (text, color) = match cause {
                    Cause::Snapped(kind) => {
                        (format!("Snapped to {}.", kind.label()), theme::accent(ui))
                    }
                    Cause::Blocked(barrier) => {
                        let reason = barrier.describe(workspace.document().schedule());
                        (format!("Held back: {reason}."), ui.visuals().warn_fg_color)
                    }
                };
                ui.label(RichText::new(text).size(11.5).color(color));
            }
            widgets::quiet(hint(ui, workspace))
        };
        ui.add(Label::new(text.size(11.5)).truncate());
        if workspace.notice.as_ref().is_some_and(|notice| notice.kind == NoticeKind::NoFileChosen) {
            let link = ui.link(RichText::new("Use Picket's own file dialog").size(11.5));
            actions.extend(link.clicked().then_some(Action::AskHere));
        }
    });
}

fn hint(ui: &Ui, workspace: &Workspace) -> String {
    if let Some(search) = workspace.search() {
        return search.hint();
    }
    let command = if ui.ctx().os().is_mac() { "Cmd" } else { "Ctrl" };
    let schedule = workspace.document().schedule();
    let is_circle = schedule.fence.is_circular();
    let hint = match (workspace.tool, workspace.is_busy()) {
        _ if matches!(workspace.gesture(), Some(Gesture::Zone(_))) && is_circle => {
            return format!(
                "Drag past an edge to go round · Hold {command} to suspend snapping · Esc cancels"
            );
        }
        _ if matches!(workspace.gesture(), Some(Gesture::Zone(_) | Gesture::Sight(_))) => {
            return format!("Hold {command} to suspend snapping · Esc cancels");
        }
        (Tool::Edit | Tool::Move, false) if workspace.document().selection().zone().is_some() => {
            "Give this zone its own target in the Fence tab · Drag it or an end of it · Arrow keys along the fence move it, the others its end · Delete removes"
        }
        (Tool::Edit, _) if workspace.document().schedule().agents.is_empty() => {
            "Add an agent, or set the fence in the Fence tab"
        }
        (Tool::Draw, false) => {
            "Click where the path starts, or drag its first leg · Middle-drag pans · Esc leaves the pen"
        }
        (Tool::Draw, true) => {
            let next = if is_circle {
                "Click the next breakpoint, past an edge to go round"
            } else {
                "Click the next breakpoint"
            };
            let leaving = if schedule.is_periodic() {
                format!(", as dashed · {command}+Enter leaves the period")
            } else {
                String::new()
            };
            return format!("{next} · Enter finishes{leaving} · Backspace takes one back");
        }
        (Tool::Box, _) => "Drag a box round the breakpoints to select",
        (_, true) => {
            return format!("Hold {command} to suspend snapping or leave the period · Esc cancels");
        }
        (Tool::Move, false) => "Drag a path to move all of it · Drag the background to pan",
        (Tool::Edit, false) if workspace.document().selection().handles().is_empty() => {
            "Drag a breakpoint or a leg · Double-click a leg to add a breakpoint · Drag along the axis for a zone · Drag to pan, scroll to zoom · F1 for help"
        }
        (Tool::Edit, false) => {
            "Arrow keys nudge · ] and [ go to the next and previous · Shift-drag takes the later ones along · Delete removes"
        }
    };
    hint.into()
}
