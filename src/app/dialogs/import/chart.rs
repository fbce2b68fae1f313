//! The preview's diagram, on which the ranges of time and position are dragged.

use std::ops::Range;
use std::sync::Arc;

use egui::{
    Align2, Color32, CursorIcon, FontId, Pos2, Rangef, Rect, Sense, Shape, StrokeKind, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};

use super::importer::{ImportResult, PlacedPaths, Read};
use super::options::ImportForm;
use super::scale::Scale;
use crate::app::jobs::Derived;
use crate::app::widgets::paint::{self, DiagramMeshes};
use crate::app::widgets::{self, theme};
use crate::coverage::Gap;
use crate::figure::{Edition, Layers, Orientation, Projection, Span, Style, Unit, View};
use crate::number::Number;
use crate::schedule::Point;

/// How far from its line a handle can be grabbed.
const GRAB: f32 = 7.0;
/// How much of the paper's colour lies over what is left out.
const VEIL: f32 = 0.72;

/// A range of time, and one of position.
type Ranges = [Range<Number>; 2];
const NOUNS: [&str; 2] = ["time", "position"];

pub(super) struct ImportChart {
    orientation: Orientation,
    /// What is shown, if that is not everything.
    zoom: Option<Ranges>,
    /// What was shown when a handle was grabbed, which must not move under the pointer.
    held: Option<Ranges>,
    /// One drawing of the whole log, and one of the selected part.
    drawings: [BackgroundDrawing; 2],
}

/// Paths that are drawn in the background, since there may be a million legs.
#[derive(Default)]
struct BackgroundDrawing(Derived<ChartLook, Option<(Rect, Shape)>>);

/// All that a drawing depends on. The last is the screen's scale: its pixels per egui point.
type ChartLook = (Edition, Projection, Style, f32);

/// The place of the diagram on the screen.
struct Plot {
    area: Rect,
    orientation: Orientation,
    /// The scale of time, and that of position.
    scales: [Scale; 2],
}

impl ImportChart {
    pub(super) fn new(orientation: Orientation) -> Self {
        Self { orientation, zoom: None, held: None, drawings: Default::default() }
    }

    /// Forgets the zoom and the drawings, once the logs have been read anew.
    pub(super) fn clear(&mut self) {
        *self = Self::new(self.orientation);
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        room: Rect,
        read: &Read,
        (everything, outcome): (Option<&PlacedPaths>, Option<&ImportResult>),
        options: &mut ImportForm,
    ) {
        let whole = [read.times.clone(), read.positions.clone()];
        let chosen = [(0, &options.times), (1, &options.positions)].map(|(axis, ends)| {
            let range = if NOUNS[axis] == "time" { ends.times(read) } else { ends.positions(read) };
            range.unwrap_or(whole[axis].clone())
        });
        let mut all = whole.clone();
        // Only without a route can the fence be longer than the log says.
        if !read.has_route() {
            let [own, fence] = [&whole[1], &chosen[1]];
            all[1] = (&own.start).min(&fence.start).clone()..(&own.end).max(&fence.end).clone();
        }
        let shown = self.held.take().or_else(|| self.zoom.clone()).unwrap_or(all);
        let plot = Plot::new(ui, room, self.orientation, shown.clone(), read);

        ui.painter().rect_filled(plot.area, 0, ui.visuals().extreme_bg_color);
        let layers = [everything, outcome.map(|outcome| &outcome.placed)];
        for (drawing, placed) in self.drawings.iter_mut().zip(layers) {
            drawing.show(ui, &plot, placed);
        }
        let is_on_a_loop = read.has_route() && options.is_loop();
        plot.veil(ui, &chosen, is_on_a_loop.then_some(&read.positions.end));
        plot.axes(ui, room, read);
        if let Some(outcome) = outcome {
            plot.mark_waits(ui, outcome);
        }
        for (axis, ends) in [&mut options.times, &mut options.positions].into_iter().enumerate() {
            for end in 0..2 {
                let typed = |value: &Number| {
                    if axis == 0 { read.typed_time(value) } else { value.decimal_or_fraction() }
                };
                let own = [&whole[axis].start, &whole[axis].end][end];
                let set = |value: &Number| {
                    ends.set(end, if value == own { String::new() } else { typed(value) });
                };
                if plot.handle(ui, (axis, end), &chosen, set) {
                    self.held = Some(shown.clone());
                }
            }
        }
        let is_narrowed = !(options.times.is_whole() && options.positions.is_whole());
        self.show_zoom(ui, room, is_narrowed.then_some(chosen));
    }

    fn show_zoom(&mut self, ui: &mut Ui, room: Rect, narrowed: Option<Ranges>) {
        let line = Rect::from_min_size(room.min, vec2(room.width() - 8.0, 14.0));
        let layout = egui::Layout::right_to_left(egui::Align::Min);
        let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(line).layout(layout));
        let link = |ui: &mut Ui, text| ui.link(egui::RichText::new(text).small()).clicked();
        if self.zoom.is_some() && link(ui, "Show all") {
            self.zoom = None;
        }
        if narrowed.is_some() && narrowed != self.zoom {
            if link(ui, "Zoom to the ranges") {
                self.zoom = narrowed;
            }
        } else if self.zoom.is_none() {
            ui.label(widgets::small("Drag an edge to leave a part out"));
        }
    }
}

impl BackgroundDrawing {
    /// Draws the paths. While new ones are not ready, the last ones stay.
    fn show(&mut self, ui: &Ui, plot: &Plot, placed: Option<&PlacedPaths>) {
        if let Some(PlacedPaths { diagram, origin, .. }) = placed {
            let span = |scale: &Scale, unit: &Unit, origin: &Number| {
                let Range { start, end } = &scale.shown;
                Span::new(unit.float(&(start - origin)), unit.float(&(end - origin)))
            };
            let view = View {
                times: span(&plot.scales[0], &diagram.units.time, &origin.time),
                positions: span(&plot.scales[1], &diagram.units.position, &origin.position),
            };
            let frame = paint::frame(plot.area);
            let orientation = plot.orientation;
            let projection = Projection { view, frame, orientation };
            let style =
                Style::new(theme::palette(ui.ctx()), Layers { grid: false, ..Layers::default() });
            let key = (diagram.edition, projection, style, ui.pixels_per_point());
            let diagram = Arc::clone(diagram);
            self.0.get(ui.ctx(), &key, move |&(_, projection, style, density)| {
                let corners =
                    diagram.field(view).corners().map(|at| paint::pos(projection.page_point(at)));
                let shape = DiagramMeshes::default().shape(&diagram, projection, style, density);
                Some((Rect::from_points(&corners), shape))
            });
        }
        if let Some(Some((field, shape))) = self.0.last() {
            let painter = ui.painter().with_clip_rect(field.intersect(plot.area));
            painter.rect_filled(*field, 0, ui.visuals().extreme_bg_color);
            painter.add(shape.clone());
        }
    }
}

fn font() -> FontId {
    FontId::proportional(10.5)
}

impl Plot {
    fn new(
        ui: &Ui,
        room: Rect,
        orientation: Orientation,
        [times, positions]: Ranges,
        read: &Read,
    ) -> Self {
        let [time_units, position_units] = read.units.clone();
        let (across, up) = orientation.arrange((times, time_units), (positions, position_units));
        let up =
            Scale { shown: up.0, units: up.1, ends: [room.bottom() - 34.0, room.top() + 22.0] };
        let widths =
            up.ticks(40.0).into_iter().map(|(_, label)| widgets::text_width(ui, &label, &font()));
        let left = room.left() + widths.fold(24.0, f32::max).min(100.0).ceil() + 8.0;
        let across = Scale { shown: across.0, units: across.1, ends: [left, room.right() - 8.0] };
        let area = Rect::from_two_pos(pos2(left, up.ends[0]), pos2(across.ends[1], up.ends[1]));
        Self { area, orientation, scales: orientation.arrange(across, up).into() }
    }

    fn is_across(&self, axis: usize) -> bool {
        self.orientation.arrange(0, 1).0 == axis
    }

    fn pos(&self, time: &Number, position: &Number) -> Pos2 {
        self.orientation.arrange(self.scales[0].place(time), self.scales[1].place(position)).into()
    }

    fn rect(&self, times: &Range<Number>, positions: &Range<Number>) -> Rect {
        let [first, last] = [(&times.start, &positions.start), (&times.end, &positions.end)];
        Rect::from_two_pos(self.pos(first.0, first.1), self.pos(last.0, last.1))
    }

    /// Dims what the ranges leave out. On a loop, whose length is `lap`, the positions may run over
    /// the seam.
    fn veil(&self, ui: &Ui, [times, positions]: &Ranges, lap: Option<&Number>) {
        let [all_times, all_positions] = self.scales.each_ref().map(|scale| &scale.shown);
        let first = lap.map_or(all_positions.start.clone(), |lap| &positions.end - lap);
        let parts = [
            self.rect(&(all_times.start.clone()..times.start.clone()), all_positions),
            self.rect(&(times.end.clone()..all_times.end.clone()), all_positions),
            self.rect(times, &(first..positions.start.clone())),
            self.rect(times, &(positions.end.clone()..all_positions.end.clone())),
        ];
        for part in parts.into_iter().filter(Rect::is_positive) {
            ui.painter().rect_filled(part, 0, ui.visuals().faint_bg_color.gamma_multiply(VEIL));
        }
    }

    fn axes(&self, ui: &Ui, room: Rect, read: &Read) {
        let painter = ui.painter();
        let color = ui.visuals().weak_text_color();
        let area = self.area;
        painter.rect_stroke(area, 0, ui.visuals().window_stroke, StrokeKind::Outside);
        let titles = [
            if read.units[0].is_some() { "time" } else { "time from the start" },
            if read.has_route() { "position along the route" } else { "position" },
        ];
        for (axis, scale) in self.scales.iter().enumerate() {
            let is_across = self.is_across(axis);
            let widest =
                [&scale.shown.start, &scale.shown.end].map(|end| end.round().measured().len());
            let spacing =
                if is_across { 40.0 + 7.0 * widest[0].max(widest[1]) as f32 } else { 40.0 };
            for (tick, label) in scale.ticks(spacing) {
                let (at, outwards, anchor) = if is_across {
                    (pos2(scale.place(&tick), area.bottom()), Vec2::DOWN, Align2::CENTER_TOP)
                } else {
                    (pos2(area.left(), scale.place(&tick)), Vec2::LEFT, Align2::RIGHT_CENTER)
                };
                painter.line_segment([at, at + outwards * 3.0], (1.0, color));
                painter.text(at + outwards * 6.0, anchor, label, font(), color);
            }
            let (at, anchor) = if is_across {
                (pos2(area.center().x, room.bottom()), Align2::CENTER_BOTTOM)
            } else {
                (room.min, Align2::LEFT_TOP)
            };
            painter.text(at, anchor, titles[axis], font(), color);
        }
    }

    fn mark_waits(&self, ui: &Ui, outcome: &ImportResult) {
        let Some(waits) = &outcome.report.waits else { return };
        let other = waits.between_visits.as_ref().filter(|_| waits.between_visits != waits.longest);
        let color = theme::color(theme::palette(ui.ctx()).uncovered_edge);
        let mut label = Rect::NOTHING;
        for (wait, name, color) in [
            (other, "longest between visits", ui.visuals().text_color()),
            (waits.longest.as_ref(), "longest wait", color),
        ] {
            if let Some(wait) = wait {
                label = self.mark(ui, &wait.gap, &outcome.placed.origin, (name, color), label);
            }
        }
    }

    /// Gives the place of its label, which keeps clear of one that is `taken`.
    fn mark(
        &self,
        ui: &Ui,
        gap: &Gap,
        origin: &Point,
        (name, color): (&str, Color32),
        taken: Rect,
    ) -> Rect {
        let painter = ui.painter();
        let paper = ui.visuals().extreme_bg_color;
        let ends = [&gap.start, &gap.end]
            .map(|time| self.pos(&(time + &origin.time), &(&gap.position + &origin.position)));
        painter.line_segment(ends, (6.0, paper));
        painter.line_segment(ends, (3.0, color));
        for end in ends {
            painter.circle(end, 3.5, color, (1.0, paper));
        }
        // The name goes on the side with more room, clear of a handle's grip.
        let middle = ends[0].lerp(ends[1], 0.5);
        let text = painter.layout_no_wrap(name.into(), font(), color);
        let aside = if self.is_across(0) { Vec2::DOWN } else { Vec2::RIGHT };
        let aside = aside * (self.area.center() - middle).dot(aside).signum();
        let centre = middle + aside * (text.size() / 2.0 + Vec2::splat(10.0));
        let centre = self.area.shrink2(text.size() / 2.0 + Vec2::splat(3.0)).clamp(centre);
        let mut label = Rect::from_center_size(centre, text.size());
        if label.expand(4.0).intersects(taken) {
            let inwards = (self.area.center().y - taken.center().y).signum();
            label.set_center(pos2(centre.x, taken.center().y + inwards * (label.height() + 5.0)));
        }
        painter.rect_filled(label.expand(2.0), 3, paper.gamma_multiply(0.9));
        painter.galley(label.min, text, color);
        label
    }

    /// One end of one range. True while it is dragged.
    fn handle(
        &self,
        ui: &Ui,
        (axis, end): (usize, usize),
        chosen: &Ranges,
        set: impl FnOnce(&Number),
    ) -> bool {
        let pick = |range: &Range<Number>, end: usize| [&range.start, &range.end][end].clone();
        let scale = &self.scales[axis];
        let is_across = self.is_across(axis);
        let kept = self.rect(&chosen[0], &chosen[1]);
        let at = Rangef::point(scale.place(&pick(&chosen[axis], end)));
        let (line, grip, cursor) = if is_across {
            (
                Rect::from_x_y_ranges(at, kept.y_range()),
                vec2(7.0, 26.0),
                CursorIcon::ResizeHorizontal,
            )
        } else {
            (Rect::from_x_y_ranges(kept.x_range(), at), vec2(26.0, 7.0), CursorIcon::ResizeVertical)
        };
        let name = format!("{} of the {}", ["Start", "End"][end], NOUNS[axis]);
        let response = ui.interact(line.expand(GRAB), ui.scope_id().with(&name), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(egui::Role::Splitter, true, &name));
        let is_dragged = response.dragged();
        let accent = theme::accent(ui);
        let is_lit = is_dragged || response.hovered();
        if is_lit {
            ui.ctx().set_cursor_icon(cursor);
        }
        let paper = ui.visuals().extreme_bg_color;
        ui.painter().line_segment([line.min, line.max], (if is_lit { 2.0 } else { 1.0 }, accent));
        let grip = Rect::from_center_size(line.center(), grip);
        let fill = if is_lit { accent } else { paper };
        ui.painter().rect(grip, 3, fill, (1.5, accent), StrokeKind::Inside);

        let has_moved = is_dragged && response.drag_delta() != Vec2::ZERO;
        if let Some(pointer) = response.interact_pointer_pos().filter(|_| has_moved) {
            let value = scale.value(if is_across { pointer.x } else { pointer.y });
            let other = pick(&chosen[axis], 1 - end);
            if [value < other, value > other][end] {
                set(&value);
                ui.ctx().request_repaint();
            }
        }
        is_dragged
    }
}
