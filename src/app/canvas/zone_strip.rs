//! The strip along the fence's axis on which zones are shown, made and dragged.

use egui::{Context, CursorIcon, Id, PointerButton, Rect, Response, Sense, Ui};

use super::input;
use super::screen::Screen;
use super::wording::{self, Lines};
use super::zone_bars::{Bars, LANE};
use crate::app::actions::command::Command;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::app::widgets::paint;
use crate::app::workspace::gesture::{Gesture, Motion};
use crate::edit::{Edit, Selection, ZoneHit, ZonePart};
use crate::figure::{Diagram, Orientation, PagePoint, Palette, Projection};
use crate::number::Number;
use crate::schedule::Zone;

/// Keeps the bars clear of the labels below, in pixels.
const MARGIN: f32 = 2.0;

fn id() -> Id {
    Id::unique("zones")
}

/// The strip's thickness. Without zones it is that of one lane, so that adding the first moves nothing.
pub(super) fn thickness(diagram: &Diagram) -> f32 {
    LANE * diagram.zoning.lanes.max(1) as f32 + MARGIN
}

fn area(screen: &Screen<'_>) -> Rect {
    let frame = paint::rect(screen.projection.frame);
    let thickness = thickness(screen.diagram);
    match screen.projection.orientation {
        Orientation::TimeUp => {
            frame.with_min_y(frame.bottom()).with_max_y(frame.bottom() + thickness)
        }
        Orientation::TimeAcross => {
            frame.with_max_x(frame.left()).with_min_x(frame.left() - thickness)
        }
    }
}

/// The zone at a place. With Shift there is none, so that one can be made inside another.
fn hit(context: &Context, screen: &Screen<'_>, at: PagePoint) -> Option<ZoneHit> {
    let Projection { frame, orientation, .. } = screen.projection;
    let (depth, _) = orientation.arrange(frame.left - at.x, at.y - frame.bottom);
    let lane = ((depth / LANE) as usize).min(screen.diagram.zoning.lanes.checked_sub(1)?);
    let hit = screen.picker().zone(at, lane, screen.workspace.document().selection().zone());
    hit.filter(|_| !context.input(|input| input.modifiers.shift))
}

fn station_at(screen: &Screen<'_>, at: PagePoint) -> Number {
    screen.aim(at).on(screen.diagram).zone_start()
}

#[derive(Debug, Default)]
pub(super) struct ZoneStrip {
    pointer: Option<PagePoint>,
}

impl ZoneStrip {
    pub(super) fn take_input(
        &mut self,
        context: &Context,
        screen: &Screen<'_>,
        actions: &mut Actions,
    ) {
        let Some(response) = context.read_response(id()) else { return };
        let workspace = screen.workspace;
        self.pointer = input::pointer(&response);
        if response.drag_started() || response.clicked() {
            context.memory_mut(|memory| memory.request_focus(super::id()));
        }
        if !workspace.is_busy() {
            actions.extend(self.first_action(&response, screen));
        }
        if let Some(at) = self.pointer.filter(|_| response.dragged() || response.drag_stopped()) {
            actions.push(Action::Gesture(Motion::Follow(screen.aim(at))));
        }
        if !response.dragged() && matches!(workspace.gesture(), Some(Gesture::Zone(_))) {
            actions.push(Action::Gesture(Motion::Release(None)));
        }
    }

    fn first_action(&self, response: &Response, screen: &Screen<'_>) -> Option<Action> {
        let context = &response.ctx;
        if response.drag_started_by(PointerButton::Primary) {
            let pressed = paint::dot(context.input(|input| input.pointer.press_origin())?);
            let motion = Motion::BeginZone(hit(context, screen, pressed), screen.aim(pressed));
            return Some(Action::Gesture(motion));
        }
        let at = self.pointer.filter(|_| response.clicked() || response.secondary_clicked())?;
        match hit(context, screen, at) {
            Some(hit) => Some(Action::Select(Selection::of_zone(hit.zone))),
            None if response.secondary_clicked() => Some(Action::Select(Selection::default())),
            None => Some(Action::Edit(Edit::AddZone(Zone::station(station_at(screen, at))))),
        }
    }

    /// Gives what is to be said beside the pointer, and where that is.
    pub(super) fn show(
        &self,
        ui: &Ui,
        screen: &Screen<'_>,
        controls: Controls<'_>,
        palette: &Palette,
        actions: &mut Actions,
    ) -> Option<(PagePoint, Lines)> {
        let area = area(screen);
        let workspace = screen.workspace;
        let response = ui.interact(area, id(), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Zones"));
        let hovered = self.pointer.filter(|_| !workspace.is_busy());
        let hit = hovered.and_then(|at| hit(ui.ctx(), screen, at));
        let bars = Bars::new(ui, area, screen, palette);
        bars.show(hovered.is_some(), hit.map(|hit| hit.zone));
        if !workspace.is_busy() {
            let commands = [Command::AddZone, Command::AddStation, Command::Delete];
            let count =
                commands.len() - usize::from(workspace.document().selection().zone().is_none());
            response.context_menu(|ui| controls.menu_items(ui, &commands[..count], actions));
        }
        let at = self.pointer?;
        let diagram = screen.diagram;
        let (cursor, lines) = match (workspace.gesture(), hit) {
            (Some(Gesture::Zone(drag)), _) => {
                let zone = workspace.document().selection().zone();
                (CursorIcon::Grabbing, wording::of_zone_drag(drag, diagram, zone))
            }
            (Some(_), _) => return None,
            (None, Some(ZoneHit { zone, part: ZonePart::Whole })) => {
                (CursorIcon::Grab, wording::of_zone(diagram, zone))
            }
            (None, Some(hit)) => {
                (screen.cursor_along_the_fence(), wording::of_zone(diagram, hit.zone))
            }
            (None, None) => {
                let position = station_at(screen, at);
                bars.show_next_station(&position);
                (CursorIcon::Crosshair, wording::of_the_axis(screen.diagram, &position))
            }
        };
        ui.ctx().set_cursor_icon(cursor);
        Some((at, lines))
    }
}
