//! The diagram: its view, what the pointer does on it, and what is drawn over it.
//!
//! `camera.rs` chooses the view, `plot.rs` paints the scene, and `input.rs` turns the pointer into
//! actions. The other files each draw one thing beside or over the diagram. Read this file first.

mod camera;
mod context_menu;
mod explanation;
mod input;
mod overlay;
mod plot;
mod profile;
mod readout;
mod screen;
mod wording;
mod zone_bars;
mod zone_strip;

use egui::{Context, EventFilter, Id, Rect, Sense, Ui, UiBuilder};

use super::actions::Actions;
use super::actions::controls::Controls;
use super::shell::focus::WindowPart;
use super::shell::settings::Settings;
use super::widgets::paint::{self, DiagramMeshes};
use super::widgets::theme;
use super::workspace::Workspace;
use super::workspace::finding::FindingId;
use super::workspace::gesture::Gesture;
use super::workspace::tool::Tool;
use crate::edit::{Cause, PenAim};
use crate::figure::{Diagram, FloatPoint, Orientation, PagePoint, Projection, Style};
use crate::schedule::{Agent, Schedule};
use camera::Camera;
use context_menu::ContextMenu;
use explanation::Explanation;
use input::PointerState;
use overlay::Overlay;
use screen::Screen;

/// The thickness of the strip of worst gaps.
const PROFILE: f32 = 50.0;

#[derive(Default)]
pub(super) struct Canvas {
    pub(super) camera: Camera,
    /// The projection of the last frame, since that is the picture that the user points at.
    projection: Option<Projection>,
    /// The room that the plot and its labels had in the last frame.
    area: Option<Rect>,
    pointer: Option<PagePoint>,
    pen_aim: Option<PenAim>,
    input: PointerState,
    strip: zone_strip::ZoneStrip,
    menu: ContextMenu,
    explanation: Option<Explanation>,
    picture: DiagramMeshes,
    profile: profile::Profile,
    readout: readout::Readout,
}

fn id() -> Id {
    Id::unique("diagram")
}

/// Whether no other widget needs the arrows, Space and Enter.
pub(super) fn has_the_keys(context: &Context, workspace: &Workspace) -> bool {
    workspace.is_busy()
        || context.memory(egui::Memory::focused).is_none_or(|focused| focused == id())
}

/// Whether to leave the uncovered regions out. Until somebody moves they would fill the diagram,
/// and say nothing. An agent that stands and sees makes them worth showing, unless the pen is in
/// use.
fn is_blank(schedule: &Schedule, tool: Tool) -> bool {
    let stands_guard = |agent: &Agent| {
        let mut zones = schedule.zones_at(&agent.path.first().position);
        agent.has_sight() || zones.any(|zone| schedule.zones()[zone].is_station())
    };
    schedule.agents().all(|agent| agent.path.legs().len() == 0)
        && (tool == Tool::Draw || !schedule.agents().any(stands_guard))
}

impl Canvas {
    pub(super) fn projection(&self) -> Option<Projection> {
        self.projection
    }

    fn screen<'a>(
        &self,
        context: &Context,
        workspace: &'a Workspace,
        settings: &Settings,
    ) -> Option<Screen<'a>> {
        Some(Screen::new(context, workspace, settings, self.projection?, self.pointer))
    }

    /// Works out where the pen would click. Snapping is costly, so it is done once a frame, here.
    pub(super) fn aim_pen(
        &mut self,
        context: &Context,
        workspace: &Workspace,
        settings: &Settings,
    ) {
        self.pen_aim =
            self.screen(context, workspace, settings).and_then(|screen| screen.pen_aim());
    }

    /// Why the gesture or the pen is not simply under the pointer.
    pub(super) fn cause(&self, workspace: &Workspace) -> Option<Cause> {
        workspace
            .gesture()
            .and_then(Gesture::cause)
            .or_else(|| self.pen_aim.as_ref()?.landing.cause)
    }

    /// Explains a finding from the list, and brings it into view.
    pub(super) fn explain(&mut self, finding: FindingId, workspace: &Workspace) {
        self.explanation = Explanation::new(workspace.analysis.diagram(), finding, None);
        if let Some(explanation) = &self.explanation {
            self.camera.focus(explanation.extent());
        }
    }

    pub(super) fn explained(&self, workspace: &Workspace) -> Option<FindingId> {
        self.explanation.as_ref()?.finding_in(workspace.analysis.diagram())
    }

    /// Ends the explanation; false if there was none.
    pub(super) fn end_explanation(&mut self) -> bool {
        self.explanation.take().is_some()
    }

    /// The uncovered region under the pointer, or else the one that is explained, with its diagram.
    pub(super) fn region_of_interest<'a>(
        &'a self,
        context: &Context,
        workspace: &'a Workspace,
        settings: &Settings,
    ) -> Option<(&'a Diagram, usize)> {
        let screen = self.screen(context, workspace, settings)?;
        let hovered = self.pointer.and_then(|at| screen.region_at(at));
        let explained =
            self.explanation.as_ref().filter(|explanation| explanation.holds_for(screen.diagram));
        hovered.map(|(region, _)| (screen.diagram, region)).or_else(|| explained?.region())
    }

    /// Pans to the selected breakpoint or zone if no copy of it is in view, and takes the keys.
    pub(super) fn reveal_selection(&mut self, context: &Context, workspace: &Workspace) {
        context.memory_mut(|memory| memory.request_focus(id()));
        let diagram = workspace.analysis.diagram();
        let (selection, Some(projection)) = (workspace.document().selection(), self.projection)
        else {
            return;
        };
        let bars = diagram.zoning.bars.iter();
        let shown = projection.view.positions;
        let mut bars =
            bars.filter(|bar| Some(bar.zone) == selection.zone()).map(|bar| bar.positions);
        if !bars.clone().any(|bar| bar.overlaps(shown))
            && let Some(bar) = bars.next()
        {
            self.camera.pan(FloatPoint::new(0.0, bar.middle() - shown.middle()));
        }
        let Some(handle) = selection.handles().first() else { return };
        let track = &diagram.tracks[handle.agent];
        let mut is_shown = false;
        track.breakpoints(projection.view, |index, _, _| is_shown |= index == handle.index);
        if let Some(point) = track.agent.path.points().get(handle.index).filter(|_| !is_shown) {
            let float_point =
                diagram.units.to_float(&(point + &diagram.schedule.homing(&track.agent.path)));
            self.camera.pan(diagram.onto_the_fence(float_point) - projection.view.middle());
        }
    }

    /// Reads the pointer before anything is drawn, so that no panel lags behind a drag.
    pub(super) fn take_input(
        &mut self,
        context: &Context,
        workspace: &Workspace,
        settings: &Settings,
        actions: &mut Actions,
    ) {
        let Some(response) = context.read_response(id()) else { return };
        self.pointer = input::pointer(&response);
        let Some(screen) = self.screen(context, workspace, settings) else { return };
        self.input.take(
            &response,
            &screen,
            settings.layers.trajectories,
            &mut self.camera,
            actions,
        );
        self.strip.take_input(context, &screen, actions);
        // The explanation stays open if the user selects one of the breakpoints that it marks.
        let is_acted_on = |at| {
            screen.pick(at).zip(self.explanation.as_ref()).is_some_and(|(hit, explanation)| {
                !hit.is_leg && explanation.marks(hit.handle(screen.diagram))
            })
        };
        if let Some(at) = self.pointer.filter(|&at| response.clicked() && !is_acted_on(at)) {
            let found = screen.finding_at(at).filter(|_| workspace.tool != Tool::Draw);
            self.explanation = found.and_then(|(finding, offset)| {
                Explanation::new(workspace.analysis.diagram(), finding, Some(offset))
            });
        }
        if let Some(at) =
            self.pointer.filter(|_| response.secondary_clicked() && !workspace.is_busy())
        {
            self.menu = ContextMenu::at(&screen, at, actions);
        }
    }

    /// `playback_time` is marked by a line. Under a dialog there is no note beside the pointer.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        controls: Controls<'_>,
        playback_time: Option<f64>,
        actions: &mut Actions,
    ) {
        let Controls { workspace, settings, .. } = controls;
        let diagram = workspace.analysis.diagram();
        let orientation = settings.orientation;
        let mut layers = settings.layers;
        let is_blank = is_blank(&diagram.schedule, workspace.tool);
        (layers.uncovered, layers.covered) =
            (layers.uncovered && !is_blank, layers.covered && !is_blank);
        let style = Style {
            layers,
            // The path that the pen is about to replace needs no emphasis.
            featured: workspace
                .document()
                .selection()
                .agent()
                .filter(|_| workspace.tool != Tool::Draw),
            ..settings.style(theme::palette(ui.ctx()))
        };
        let whole = ui.available_rect_before_wrap();
        let thickness = if settings.shows_profile { PROFILE } else { 0.0 };
        let area = match orientation {
            Orientation::TimeUp => whole.with_min_y(whole.top() + thickness),
            Orientation::TimeAcross => whole.with_max_x(whole.right() - thickness * 1.3),
        };
        let view = self.camera.view(diagram, workspace.analysis.awaits_verdict());
        let expected = Projection {
            view,
            orientation,
            frame: self.projection.map_or(paint::frame(area), |projection| projection.frame),
        };
        let shown = |ui: &mut Ui| plot::show(ui, diagram, expected, style, &mut self.picture);
        let projection = ui.scope_builder(UiBuilder::new().max_rect(area), shown).inner;
        if projection.frame != expected.frame {
            ui.ctx().request_repaint();
        }
        let is_resized = self.area.replace(area) != Some(area);
        self.projection = Some(if is_resized {
            projection
        } else {
            self.camera.reframe(expected, projection.frame)
        });

        let frame = paint::rect(projection.frame);
        let response = ui.interact(frame, id(), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Diagram"));
        WindowPart::Diagram.is_entered_at(&response);
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: true,
            tab: false,
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id(), filter));
        if settings.shows_profile && !is_blank {
            let strip = match orientation {
                Orientation::TimeUp => {
                    Rect::from_x_y_ranges(frame.x_range(), whole.top() + 2.0..=frame.top() - 5.0)
                }
                Orientation::TimeAcross => {
                    Rect::from_x_y_ranges(frame.right() + 5.0..=whole.right(), frame.y_range())
                }
            };
            let mut own = ui.new_child(UiBuilder::new().max_rect(whole));
            self.profile.show(&mut own, strip, &workspace.analysis, &projection, &style);
        }
        let screen = Screen::new(ui.ctx(), workspace, settings, projection, self.pointer);
        // The explanation stays up during the drag that mends its gap, and ends with that drag.
        let is_dragged = workspace.is_dragged();
        self.explanation.take_if(|explanation| !is_dragged && !explanation.holds_for(diagram));
        if let Some(explanation) = &self.explanation {
            explanation.show_below_handles(ui, &screen, &style);
        }
        let is_dimmed = |agent| {
            self.explanation.as_ref().is_some_and(|explanation| !explanation.involves(agent))
        };
        Overlay::new(ui, screen, &style, &is_dimmed).show(
            self.pen_aim.as_ref(),
            self.input.is_panning(),
            playback_time,
        );
        if let Some(explanation) = self.explanation.as_ref().filter(|_| !is_dragged) {
            explanation.show_above_handles(ui, &screen, &style);
        }
        if !workspace.is_busy() {
            response.context_menu(|ui| self.menu.show(ui, &screen, controls, actions));
        }
        let remark = self.strip.show(ui, &screen, controls, style.palette, actions);
        let is_covered = egui::Popup::is_any_open(ui.ctx())
            || ui.memory(egui::Memory::top_modal_layer).is_some();
        if let Some((at, lines)) = remark.filter(|_| !is_covered) {
            readout::note(ui, &screen, at, &lines);
        } else if let Some(at) = self.pointer.filter(|_| !is_covered && !self.input.is_panning()) {
            self.readout.show(ui, &screen, self.pen_aim.as_ref(), at, self.input.rests_at(at));
        }
    }
}
