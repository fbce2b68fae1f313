//! What is drawn over the diagram and never exported: handles, limits, the pen and the cursor.
//!
//! This file draws the handles and limits of a drag, and `pen.rs` the path that is being drawn.

mod pen;

use egui::{Color32, CursorIcon, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, vec2};

use super::screen::Screen;
use crate::app::widgets::{paint, theme};
use crate::app::workspace::gesture::Gesture;
use crate::app::workspace::tool::Tool;
use crate::edit::{AllowedRegion, Cause, Handle, Landing, Obstacle, PenAim};
use crate::figure::{
    Diagram, FloatPoint, Ink, Layer, PagePoint, Paths, Primitive, Projection, Scene, Span, Style,
};
use crate::schedule::Color;

/// With more breakpoints than this in view, only the selected agent's get handles.
const MAX_HANDLES: usize = 150;
const MAX_OWN_HANDLES: usize = 1500;

pub(super) struct Overlay<'a> {
    ui: &'a Ui,
    painter: Painter,
    screen: Screen<'a>,
    diagram: &'a Diagram,
    projection: Projection,
    style: &'a Style,
    accent: Color32,
    is_dimmed: &'a dyn Fn(usize) -> bool,
}

impl<'a> Overlay<'a> {
    pub(super) fn new(
        ui: &'a Ui,
        screen: Screen<'a>,
        style: &'a Style,
        is_dimmed: &'a dyn Fn(usize) -> bool,
    ) -> Self {
        let Screen { diagram, projection, .. } = screen;
        let painter = ui.painter().with_clip_rect(paint::rect(projection.frame));
        Self {
            ui,
            painter,
            screen,
            diagram,
            projection,
            style,
            accent: theme::accent(ui),
            is_dimmed,
        }
    }

    pub(super) fn show(
        &self,
        pen_aim: Option<&PenAim>,
        is_panning: bool,
        playback_time: Option<f64>,
    ) {
        let workspace = self.screen.workspace;
        let mut landing = pen_aim.map(|aim| &aim.landing);
        if let Some(parts) = self.style.grid_parts {
            self.snap_grid(parts);
        }
        match workspace.gesture() {
            Some(Gesture::Drag(drag)) => {
                self.allowed_region(&drag.allowed_region);
                landing = Some(&drag.landing);
            }
            Some(Gesture::Pen(pen)) => self.pen(pen, pen_aim),
            Some(Gesture::Box(corner)) => self.selection_box(*corner),
            Some(Gesture::Zone(_) | Gesture::Sight(_) | Gesture::Adjustment(_)) | None => {}
        }
        if self.style.layers.trajectories && workspace.tool != Tool::Draw {
            self.selected_zone();
            self.sight_handle();
            self.handles();
            self.cursor(is_panning);
        }
        if let Some(landing) = landing {
            self.landing(landing);
        }
        if let Some(time) = playback_time {
            let across = self.projection.view.positions;
            let ends = [across.start, across.end]
                .map(|position| self.pos(FloatPoint::new(time, position)));
            self.painter.line_segment(ends, Stroke::new(1.5, self.ui.visuals().text_color()));
        }
        if self.diagram.schedule.agents.is_empty() {
            self.hint("An empty fence. Add an agent, then click to draw its path.");
        }
    }

    fn selection_box(&self, corner: FloatPoint) {
        if let Some(at) = self.screen.pointer {
            let area = Rect::from_two_pos(self.pos(corner), paint::pos(at));
            let fill = self.accent.gamma_multiply(0.1);
            self.painter.rect(area, 0, fill, Stroke::new(1.0, self.accent), StrokeKind::Inside);
        }
    }

    fn landing(&self, landing: &Landing) {
        let at = self.pos(self.diagram.units.to_float(&landing.point));
        self.painter.circle_filled(at, 3.0, self.accent);
        match landing.cause {
            Some(Cause::Snapped(_)) => {
                self.painter.circle_stroke(at, 8.5, Stroke::new(1.8, self.accent));
            }
            Some(Cause::Blocked(obstacle)) => self.blocking_leg(obstacle),
            None => {}
        }
    }

    /// Lights up the leg that holds a drag back, in each repeat.
    fn blocking_leg(&self, obstacle: Obstacle) {
        let is_dragged = matches!(self.screen.workspace.gesture(), Some(Gesture::Drag(_)));
        let Some(leg) = obstacle.leg().filter(|_| is_dragged) else { return };
        let view = self.diagram.stage(self.projection.view);
        let stroke = Stroke::new(8.0, self.ui.visuals().warn_fg_color.gamma_multiply(0.35));
        self.diagram.tracks[leg.agent].strides(view, FloatPoint::default(), |stride| {
            if let Some(ends) =
                view.clip_line(stride.from, stride.to).filter(|_| stride.leg == Some(leg.index))
            {
                self.painter.line_segment(ends.map(|end| self.pos(end)), stroke);
            }
        });
    }

    fn hint(&self, hint: &str) {
        let font = egui::FontId::proportional(13.0);
        let visuals = self.ui.visuals();
        let text = self.painter.layout(hint.into(), font, visuals.text_color(), 400.0);
        let area = Rect::from_center_size(paint::pos(self.projection.frame.middle()), text.size());
        self.painter.rect_filled(area.expand(10.0), 6, visuals.window_fill);
        self.painter.galley(area.min, text, Color32::PLACEHOLDER);
    }

    /// The breakpoints in view: all of them if they are few, and otherwise the selected agents'.
    fn handles_in_view(&self) -> Vec<(Handle, FloatPoint)> {
        let diagram = self.diagram;
        let selection = self.screen.workspace.document().selection();
        let view = diagram.stage(self.projection.view).padded(self.projection.pixel() * 0.01);
        let collect = |shown: &mut Vec<(Handle, FloatPoint)>, agent: usize| {
            diagram.tracks[agent].breakpoints(view, |index, _, point| {
                shown.push((diagram.schedule.handle(agent, index), point));
            });
            shown.len() <= MAX_HANDLES
        };
        let mut shown = Vec::new();
        if diagram.shown_tracks().all(|(agent, _)| collect(&mut shown, agent)) {
            return shown;
        }
        shown.clear();
        let owners = selection.handles().iter().map(|handle| handle.agent);
        let mut agents: Vec<usize> = selection.agent().into_iter().chain(owners).collect();
        agents.dedup();
        for agent in agents.into_iter().take(MAX_OWN_HANDLES) {
            collect(&mut shown, agent);
        }
        if shown.len() > MAX_OWN_HANDLES {
            shown.retain(|(handle, _)| selection.handles().contains(handle));
            shown.truncate(MAX_OWN_HANDLES);
        }
        shown
    }

    fn handles(&self) {
        let selection = self.screen.workspace.document().selection();
        let mut shown = self.handles_in_view();
        let rank = |handle: &Handle| {
            (selection.handles().contains(handle), Some(handle.agent) == selection.agent())
        };
        shown.retain(|(handle, _)| !(self.is_dimmed)(handle.agent) || rank(handle).1);
        shown.sort_by_key(|(handle, _)| rank(handle));
        for (handle, point) in shown {
            let (is_selected, is_of_selected_agent) = rank(&handle);
            self.handle(
                handle.agent,
                point,
                if is_of_selected_agent { 4.0 } else { 2.6 },
                is_selected,
            );
        }
    }

    /// A diamond, tied to the path that it is measured from.
    fn sight_handle(&self) {
        let Some(handle) = self.screen.sight_handle() else { return };
        let at = self.pos(handle.point(self.screen.picker()));
        let color = theme::color(self.ink_of(handle.agent));
        self.painter.line_segment([self.pos(handle.centre), at], Stroke::new(1.2, color));
        let corners =
            [(6.0, 0.0), (0.0, 6.0), (-6.0, 0.0), (0.0, -6.0)].map(|(x, y)| at + vec2(x, y));
        let paper = theme::color(self.style.palette.paper);
        self.painter.add(Shape::convex_polygon(corners.into(), paper, Stroke::new(1.6, color)));
    }

    /// Draws the selected zone's ends as lines through the diagram, so that they can be lined up
    /// with the paths.
    fn selected_zone(&self) {
        let selected = self.screen.workspace.document().selection().zone();
        let view = self.projection.view;
        for bar in self.diagram.zoning.bars.iter().filter(|bar| Some(bar.zone) == selected) {
            let ends = [(bar.has_start, bar.positions.start), (bar.has_end, bar.positions.end)];
            for (_, end) in
                ends.into_iter().filter(|&(is_own, end)| is_own && view.positions.contains(end))
            {
                let line = [view.times.start, view.times.end]
                    .map(|time| self.pos(FloatPoint::new(time, end)));
                self.painter.extend(Shape::dashed_line(
                    &line,
                    Stroke::new(1.2, self.accent),
                    5.0,
                    4.0,
                ));
            }
        }
    }

    /// Shows what a press would take hold of.
    fn cursor(&self, is_panning: bool) {
        let workspace = self.screen.workspace;
        if is_panning || matches!(workspace.gesture(), Some(Gesture::Drag(_))) {
            return self.ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
        }
        let is_on_sight =
            self.screen.pointer.and_then(|at| self.screen.sight_handle_at(at)).is_some();
        if is_on_sight || matches!(workspace.gesture(), Some(Gesture::Sight(_))) {
            return self.ui.ctx().set_cursor_icon(self.screen.cursor_along_the_fence());
        }
        let is_idle = !workspace.is_busy() && workspace.tool != Tool::Box;
        let Some(hit) = self.screen.pointer.filter(|_| is_idle).and_then(|at| self.screen.pick(at))
        else {
            return;
        };
        self.ui.ctx().set_cursor_icon(CursorIcon::Grab);
        if !hit.is_leg {
            let is_selected =
                workspace.document().selection().handles().contains(&hit.handle(self.diagram));
            self.handle(hit.agent, hit.point, 5.5, is_selected);
        }
    }

    fn pos(&self, point: FloatPoint) -> Pos2 {
        paint::pos(self.projection.page_point(point))
    }

    fn ink_of(&self, agent: usize) -> Ink {
        self.style.palette.agent(self.diagram.shade(agent, self.style.colouring))
    }

    /// Draws a breakpoint's handle. It is square, to tell it from the round critical points.
    fn handle(&self, agent: usize, point: FloatPoint, radius: f32, is_selected: bool) {
        let color = theme::color(self.ink_of(agent));
        let paper = theme::color(self.style.palette.paper);
        let square = Rect::from_center_size(
            self.pos(point),
            vec2(2.0, 2.0) * (radius + f32::from(is_selected)),
        );
        // On a critical dot the handle is larger and hollow, so that both show.
        let is_on_a_dot = self.style.layers.critical
            && self.diagram.is_critical(point, self.projection.pixel() * 2.0);
        let (square, fill) = match (is_selected, is_on_a_dot) {
            (true, _) => (square, color),
            (false, true) => (
                square.union(Rect::from_center_size(square.center(), vec2(11.0, 11.0))),
                Color32::TRANSPARENT,
            ),
            (false, false) => (square, paper),
        };
        self.painter.rect(square, 1, fill, Stroke::new(1.4, color), StrokeKind::Middle);
    }

    fn allowed_region(&self, allowed_region: &AllowedRegion) {
        let mut corners: Vec<FloatPoint> = allowed_region
            .corners()
            .iter()
            .map(|corner| self.diagram.units.to_float(corner))
            .collect();
        self.projection.view.padded(self.projection.pixel() * 4.0).clip_polygon(&mut corners);
        let outline = Paths::of(
            corners.iter().chain(corners.first()).map(|&corner| self.projection.page_point(corner)),
        );
        let ink = Ink::plain(Color([self.accent.r(), self.accent.g(), self.accent.b()]));
        let mut scene = Scene::default();
        scene.add(Layer::Playback, ink.faded(0.1), Primitive::Convex, outline.clone());
        scene.add(
            Layer::Playback,
            ink.faded(0.8),
            Primitive::Lines { width: 1.2, dashes: &[5.0, 4.0] },
            outline,
        );
        paint::scene(self.ui, self.painter.clip_rect(), &scene);
    }

    /// A dot at each point of the grid, while they are far enough apart to aim at.
    fn snap_grid(&self, parts: u32) {
        let step = self.diagram.units.to_float(&crate::schedule::Point::new(1, 1))
            * (1.0 / f64::from(parts.max(1)));
        let pixel = self.projection.pixel();
        let field = self.diagram.field(self.projection.view);
        let origin = Span::new(0.0, 0.0);
        if step.time < 6.0 * pixel.time || step.position < 6.0 * pixel.position {
            return;
        }
        let mut dots = Paths::default();
        let mut scene = Scene::default();
        for time in origin.steps_into(field.times, step.time).map(|n| n as f64 * step.time) {
            for dot in origin.steps_into(field.positions, step.position).map(|n| {
                self.projection.page_point(FloatPoint::new(time, n as f64 * step.position))
            }) {
                // The dots lie on whole pixels, or they would form moiré stripes.
                let corner = PagePoint::new(dot.x.floor(), dot.y.floor());
                dots.add(
                    [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
                        .map(|(x, y)| corner.offset(x, y)),
                );
            }
        }
        scene.add(Layer::Grid, self.style.palette.quiet_text.faded(0.6), Primitive::Convex, dots);
        paint::scene(self.ui, self.painter.clip_rect(), &scene);
    }
}
