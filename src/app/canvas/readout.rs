//! The exact figures that show beside the pointer.

use egui::{Align2, Area, Frame, Id, Order, Ui, vec2};

use super::screen::Screen;
use super::wording::{self, Lines, of_drag, of_hover, of_pen};
use crate::app::widgets::paint;
use crate::app::workspace::gesture::Gesture;
use crate::edit::PenAim;
use crate::figure::{PagePoint, Projection};

/// The last hover's lines, with the place, the view and the analysis they are for.
#[derive(Default)]
pub(super) struct Readout(Option<((PagePoint, Projection, u64), Lines)>);

impl Readout {
    /// Shows the figures, unless the pointer `rests` where a drag left it: they would cover the result.
    pub(super) fn show(
        &mut self,
        ui: &Ui,
        screen: &Screen<'_>,
        pen_aim: Option<&PenAim>,
        at: PagePoint,
        rests: bool,
    ) {
        let Screen { workspace, diagram, projection, .. } = *screen;
        let lines = match (workspace.gesture(), pen_aim) {
            (Some(Gesture::Drag(drag)), _) => of_drag(drag, diagram),
            (Some(Gesture::Sight(drag)), _) => wording::of_sight_drag(drag, diagram),
            (Some(Gesture::Pen(pen)), Some(aim)) => {
                of_pen(diagram, pen.shown().last(), &aim.landing)
            }
            (None, Some(aim)) => of_pen(diagram, None, &aim.landing),
            (None, None) if !rests && let Some(handle) = screen.sight_handle_at(at) => {
                wording::of_sight(diagram, handle.agent)
            }
            (None, None) if !rests && !diagram.schedule.agents.is_empty() => {
                let key = (at, projection, workspace.analysis.version());
                let kept = self.0.take().filter(|(known, _)| *known == key);
                self.0.insert(kept.unwrap_or_else(|| (key, of_hover(screen, at)))).1.clone()
            }
            _ => return,
        };
        note(ui, screen, at, &lines);
    }
}

pub(super) fn note(ui: &Ui, screen: &Screen<'_>, at: PagePoint, lines: &[String]) {
    if lines.is_empty() {
        return;
    }
    let projection = screen.projection;
    // A drag's legs mostly run towards the middle, so its figures go outwards while there is room.
    let middle = projection.frame.middle();
    let side = |is_before: bool| {
        if is_before { (egui::Align::Min, 18.0) } else { (egui::Align::Max, -18.0) }
    };
    let has_room = (at.x - middle.x).abs() + 150.0 < projection.frame.width() / 2.0;
    let outwards = screen.workspace.is_busy() && has_room;
    let across = side((at.x < middle.x) != outwards);
    let down = side(at.y < middle.y);
    let area =
        Area::new(Id::unique("readout")).order(Order::Tooltip).interactable(false).fade_in(false);
    area.pivot(Align2([across.0, down.0])).fixed_pos(paint::pos(at) + vec2(across.1, down.1)).show(
        ui.ctx(),
        |ui| {
            Frame::popup(ui.style())
                .shadow(egui::Shadow::NONE)
                .fill(ui.visuals().window_fill.gamma_multiply(0.95))
                .show(ui, |ui| {
                    ui.set_max_width(290.0);
                    ui.spacing_mut().item_spacing.y = 3.0;
                    wording::styled(lines).for_each(|line| drop(ui.label(line)));
                });
        },
    );
}
