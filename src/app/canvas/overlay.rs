//! What is drawn over the diagram and never exported: handles, limits, the pen and the cursor.

use egui::{Color32, CursorIcon, Painter, Pos2, Rect, Stroke, StrokeKind, Ui, vec2};

use super::{Gesture, Tool, input};
use crate::app::{App, paint, theme};
use crate::edit::{Freedom, Handle, Landing, Pen, Picker, Pointer};
use crate::figure::{Diagram, Dot, Form, Ink, Layer, Paths, Projection, Scene, Span, Spot, Style};
use crate::schedule::Color;

/// With more breakpoints than this in view, only the selected agent's get handles.
const MAX_HANDLES: usize = 150;
const MAX_OWN_HANDLES: usize = 1500;

struct Overlay<'a> {
    ui: &'a Ui,
    painter: Painter,
    diagram: &'a Diagram,
    projection: &'a Projection,
    style: &'a Style,
    accent: Color32,
}

impl App {
    /// The pen under way, or the one that the next click would start, and where that would land.
    pub(super) fn pen_aim(&self, projection: &Projection) -> Option<(Freedom, Landing)> {
        let (at, agent) = (
            self.canvas.pointer.filter(|_| self.canvas.tool == Tool::Draw)?,
            self.workspace.document.selection().agent()?,
        );
        let picker = Picker { diagram: self.workspace.analysis.diagram(), projection };
        let (pointer, fresh) = (
            Pointer { picker, at, aids: input::aids(&self.context, &self.settings) },
            Pen::new(agent),
        );
        let pen = if let Gesture::Pen(pen) = &self.canvas.gesture { pen } else { &fresh };
        Some((pen.freedom(pointer), pen.aim(pointer)?))
    }

    pub(super) fn overlay(&self, ui: &Ui, projection: &Projection, style: &Style) {
        let (diagram, canvas) = (self.workspace.analysis.diagram(), &self.canvas);
        let painter = ui.painter().with_clip_rect(paint::rect(projection.frame));
        let overlay =
            Overlay { ui, painter, diagram, projection, style, accent: theme::accent(ui) };
        let aim = self.pen_aim(projection);
        if self.settings.aids.grid && self.settings.aids.snap {
            overlay.snap_grid(self.settings.aids.grid_parts);
        }
        match &canvas.gesture {
            Gesture::Drag(drag) => overlay.freedom(&drag.freedom),
            Gesture::Pen(pen) => overlay.pen(pen, aim.as_ref()),
            Gesture::Box(corner) => {
                if let Some(at) = canvas.pointer {
                    let area = Rect::from_two_pos(overlay.pos(*corner), paint::pos(at));
                    overlay.painter.rect(
                        area,
                        0,
                        overlay.accent.gamma_multiply(0.1),
                        Stroke::new(1.0, overlay.accent),
                        StrokeKind::Inside,
                    );
                }
            }
            Gesture::None | Gesture::Pan => {}
        }
        if style.layers.trajectories && canvas.tool != Tool::Draw {
            self.handles(&overlay);
        }
        let dragged =
            if let Gesture::Drag(drag) = &canvas.gesture { Some(&drag.landing) } else { None };
        if let Some(landing) = dragged.or(aim.as_ref().map(|(_, landing)| landing)) {
            let at = overlay.pos(diagram.units.spot(&landing.point));
            overlay.painter.circle_filled(at, 3.0, overlay.accent);
            if landing.kind.is_some() {
                overlay.painter.circle_stroke(at, 8.5, Stroke::new(1.8, overlay.accent));
            }
        }
        if let Some((part, ..)) =
            canvas.spotlight.filter(|(.., version)| *version == self.workspace.analysis.version())
        {
            let [corner, _, opposite, _] = part.corners().map(|corner| overlay.pos(corner));
            overlay.painter.rect_stroke(
                Rect::from_two_pos(corner, opposite).expand(9.0),
                7,
                Stroke::new(2.0, overlay.accent),
                StrokeKind::Outside,
            );
        }
        if self.playback.is_shown {
            let across = projection.view.positions;
            let ends = [across.start, across.end]
                .map(|position| overlay.pos(Spot::new(self.playback.time, position)));
            overlay.painter.line_segment(ends, Stroke::new(1.5, ui.visuals().text_color()));
        }
        if diagram.schedule.agents.is_empty() {
            let hint = "An empty fence. Add an agent, then click to draw its path.";
            let text = overlay.painter.layout(
                hint.into(),
                egui::FontId::proportional(13.0),
                ui.visuals().text_color(),
                400.0,
            );
            let area = Rect::from_center_size(paint::pos(projection.frame.middle()), text.size());
            overlay.painter.rect_filled(area.expand(10.0), 6, ui.visuals().window_fill);
            overlay.painter.galley(area.min, text, Color32::PLACEHOLDER);
        }
    }

    fn handles(&self, overlay: &Overlay<'_>) {
        let (diagram, selection) = (overlay.diagram, self.workspace.document.selection());
        let (picker, stage) = (
            Picker { diagram, projection: overlay.projection },
            diagram.stage(overlay.projection.view),
        );
        let stage = stage.padded(overlay.projection.pixel() * 0.01);
        let mut shown: Vec<(Handle, Spot)> = Vec::new();
        let mut collect = |agent: usize, most: usize| {
            let before = shown.len();
            diagram.tracks[agent].breakpoints(stage, |index, _, spot| {
                shown.push((diagram.schedule.handle(agent, index), spot));
            });
            shown.len() - before <= most && shown.len() <= most.max(MAX_HANDLES)
        };
        if !diagram.shown_tracks().all(|(agent, _)| collect(agent, MAX_HANDLES)) {
            shown.clear();
            let mut agents: Vec<usize> = selection
                .agent()
                .into_iter()
                .chain(selection.handles().iter().map(|handle| handle.agent))
                .collect();
            agents.dedup();
            for agent in agents.into_iter().take(MAX_OWN_HANDLES) {
                diagram.tracks[agent].breakpoints(stage, |index, _, spot| {
                    shown.push((diagram.schedule.handle(agent, index), spot));
                });
            }
            if shown.len() > MAX_OWN_HANDLES {
                shown.retain(|(handle, _)| selection.handles().contains(handle));
                shown.truncate(MAX_OWN_HANDLES);
            }
        }
        shown.sort_by_key(|(handle, _)| {
            (selection.handles().contains(handle), Some(handle.agent) == selection.agent())
        });
        for (handle, spot) in shown {
            overlay.handle(
                handle.agent,
                spot,
                if Some(handle.agent) == selection.agent() { 4.0 } else { 2.6 },
                selection.handles().contains(&handle),
            );
        }

        let is_idle = matches!(self.canvas.gesture, Gesture::None) && self.canvas.tool != Tool::Box;
        let hovered = self
            .canvas
            .pointer
            .filter(|_| is_idle)
            .and_then(|at| picker.pick(at, selection.agent()));
        if let Some(hit) = hovered.filter(|hit| !hit.is_leg) {
            overlay.handle(
                hit.agent,
                hit.spot,
                5.5,
                selection.handles().contains(&hit.handle(diagram)),
            );
        }
        match self.canvas.gesture {
            Gesture::Pan | Gesture::Drag(_) => {
                overlay.ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            }
            _ if hovered.is_some() => overlay.ui.ctx().set_cursor_icon(CursorIcon::Grab),
            _ => {}
        }
    }
}

impl Overlay<'_> {
    fn pos(&self, spot: Spot) -> Pos2 {
        paint::pos(self.projection.dot(spot))
    }

    fn ink_of(&self, agent: usize) -> Ink {
        self.style.palette.agent(agent, self.diagram.tracks[agent].agent.color)
    }

    /// Squares, to tell them from the round critical points.
    fn handle(&self, agent: usize, spot: Spot, radius: f32, is_selected: bool) {
        let (color, paper) =
            (theme::color(self.ink_of(agent)), theme::color(self.style.palette.paper));
        let square = Rect::from_center_size(
            self.pos(spot),
            vec2(2.0, 2.0) * (radius + f32::from(is_selected)),
        );
        let hides_a_mark = self.style.layers.critical
            && self.diagram.is_critical(spot, self.projection.pixel() * 2.0);
        let (square, fill) = match (is_selected, hides_a_mark) {
            (true, _) => (square, color),
            (false, true) if radius < 4.0 => return,
            (false, true) => (square.expand(1.5), Color32::TRANSPARENT),
            (false, false) => (square, paper),
        };
        self.painter.rect(square, 1, fill, Stroke::new(1.4, color), StrokeKind::Middle);
    }

    fn freedom(&self, freedom: &Freedom) {
        let mut corners: Vec<Spot> =
            freedom.corners().iter().map(|corner| self.diagram.units.spot(corner)).collect();
        self.projection.view.padded(self.projection.pixel() * 4.0).clip_polygon(&mut corners);
        let outline = Paths::of(
            corners.iter().chain(corners.first()).map(|&corner| self.projection.dot(corner)),
        );
        let (ink, mut scene) = (
            Ink::plain(Color([self.accent.r(), self.accent.g(), self.accent.b()])),
            Scene::default(),
        );
        scene.add(Layer::Playback, ink.faded(0.1), Form::Convex, outline.clone());
        scene.add(
            Layer::Playback,
            ink.faded(0.8),
            Form::Lines { width: 1.2, dashes: &[5.0, 4.0] },
            outline,
        );
        paint::scene(self.ui, self.painter.clip_rect(), &scene);
    }

    fn pen(&self, pen: &Pen, aim: Option<&(Freedom, Landing)>) {
        let (points, ink) = (pen.shown(), self.ink_of(pen.agent));
        if let Some((freedom, _)) = aim.filter(|_| !points.is_empty()) {
            self.freedom(freedom);
        }
        let spots: Vec<Spot> = points
            .iter()
            .chain(aim.map(|(_, landing)| &landing.point))
            .map(|point| self.diagram.units.spot(point))
            .collect();
        let (view, mut scene) = (self.projection.view, Scene::default());
        let reach = Span::around(spots.iter().map(|spot| spot.position));
        let laps: Vec<i64> = if self.diagram.schedule.fence.is_circular() {
            reach.steps_into(self.diagram.fence(), self.diagram.length).take(1000).collect()
        } else {
            vec![0]
        };
        for offset in laps.into_iter().map(|lap| Spot::new(0.0, self.diagram.length * lap as f64)) {
            let (mut legs, mut cover) = (Paths::default(), Paths::default());
            for (from, to) in spots.windows(2).map(|pair| (pair[0] + offset, pair[1] + offset)) {
                legs.add(
                    view.clip_line(from, to)
                        .into_iter()
                        .flatten()
                        .map(|end| self.projection.dot(end)),
                );
                let rise = Spot::new(self.diagram.target.unwrap_or(0.0), 0.0);
                let mut corners = vec![from, to, to + rise, from + rise];
                self.diagram.field(view).clip_polygon(&mut corners);
                cover.add(corners.into_iter().map(|corner| self.projection.dot(corner)));
            }
            scene.add(
                Layer::Covered,
                self.style.palette.paper.faded(0.7),
                Form::Convex,
                cover.clone(),
            );
            scene.add(Layer::Covered, ink.faded(0.25), Form::Convex, cover);
            scene.add(Layer::Trajectories, ink, Form::solid(2.6), legs);
        }
        paint::scene(self.ui, self.painter.clip_rect(), &scene);
        spots.iter().take(points.len()).for_each(|&spot| self.handle(pen.agent, spot, 4.0, false));
    }

    /// A dot at each point of the grid, while they are far enough apart to aim at.
    fn snap_grid(&self, parts: u32) {
        let step = self.diagram.units.spot(&crate::schedule::Point::new(1, 1))
            * (1.0 / f64::from(parts.max(1)));
        let (pixel, field, origin) = (
            self.projection.pixel(),
            self.diagram.field(self.projection.view),
            Span::new(0.0, 0.0),
        );
        if step.time < 6.0 * pixel.time || step.position < 6.0 * pixel.position {
            return;
        }
        let (mut dots, mut scene) = (Paths::default(), Scene::default());
        for time in origin.steps_into(field.times, step.time).map(|n| n as f64 * step.time) {
            for dot in origin
                .steps_into(field.positions, step.position)
                .map(|n| self.projection.dot(Spot::new(time, n as f64 * step.position)))
            {
                // On whole pixels, or the dots would beat against them in stripes.
                let corner = Dot::new(dot.x.floor(), dot.y.floor());
                dots.add(
                    [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
                        .map(|(x, y)| corner.offset(x, y)),
                );
            }
        }
        scene.add(Layer::Grid, self.style.palette.quiet_text.faded(0.6), Form::Convex, dots);
        paint::scene(self.ui, self.painter.clip_rect(), &scene);
    }
}
