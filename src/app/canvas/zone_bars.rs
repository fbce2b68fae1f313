//! The zones as the fence's axis shows them: a bar for a stretch, and a wedge for a station.

use std::f32::consts::FRAC_PI_2;

use egui::epaint::TextShape;
use egui::{Color32, FontId, Painter, Pos2, Rangef, Rect, Shape, Stroke, StrokeKind, Ui, pos2};

use super::screen::Screen;
use crate::app::widgets::theme;
use crate::figure::{Bar, FloatPoint, Orientation, Palette, Span};
use crate::number::Number;
use crate::wording::shorten;

/// The thickness of one row of bars, in pixels.
pub(super) const LANE: f32 = 16.0;
/// The part of a lane that a bar takes.
const BAR: Rangef = Rangef { min: 2.0, max: LANE - 1.0 };
/// Half the width of a station's wedge.
const WEDGE: f32 = 6.0;
/// With more bars than this in view, hardly a name would fit.
const MOST_NAMED: usize = 100;

pub(super) struct Bars<'a> {
    ui: &'a Ui,
    painter: Painter,
    screen: &'a Screen<'a>,
    palette: &'a Palette,
}

impl<'a> Bars<'a> {
    pub(super) fn new(
        ui: &'a Ui,
        area: Rect,
        screen: &'a Screen<'a>,
        palette: &'a Palette,
    ) -> Self {
        Self { ui, painter: ui.painter().with_clip_rect(area), screen, palette }
    }

    pub(super) fn show(&self, is_hovered: bool, hovered: Option<usize>) {
        let diagram = self.screen.diagram;
        let view = self.screen.projection.view;
        let rule = theme::color(self.palette.zone.faded(if is_hovered { 0.5 } else { 0.2 }));
        let middle = Rangef::point(BAR.center()).expand(1.0);
        self.painter.rect_filled(self.rect(diagram.fence(), 0, middle), 1, rule);

        let selected = self.screen.workspace.document().selection().zone();
        let mut bars: Vec<&Bar> = diagram.zoning.bars.iter().collect();
        bars.retain(|bar| {
            bar.positions.overlaps(view.positions) && bar.lane < diagram.zoning.lanes
        });
        bars.sort_by_key(|bar| (Some(bar.zone) == selected, bar.positions.size() == 0.0));
        for bar in &bars {
            let ink = if self.misses_its_target(bar.zone) {
                self.palette.uncovered
            } else {
                self.palette.zone
            };
            let border = match Some(bar.zone) {
                zone if zone == selected => Stroke::new(2.0, theme::accent(self.ui)),
                zone if zone == hovered => Stroke::new(1.8, theme::color(ink)),
                _ => Stroke::new(1.0, theme::color(ink)),
            };
            if bar.positions.size() == 0.0 {
                self.wedge(bar.positions.start, bar.lane, theme::color(ink), border);
            } else {
                let fill = theme::color(self.palette.paper).blend(theme::color(ink.faded(0.25)));
                let area = self.rect(bar.positions, bar.lane, BAR);
                self.painter.rect(area, 3, fill, border, StrokeKind::Inside);
            }
        }
        if bars.len() <= MOST_NAMED {
            for bar in &bars {
                self.name(bar, &bars);
            }
        }
    }

    /// Shows where a click would put a station.
    pub(super) fn show_next_station(&self, position: &Number) {
        let position = self.screen.diagram.units.position.float(position);
        self.wedge(position, 0, theme::accent(self.ui).gamma_multiply(0.5), Stroke::NONE);
    }

    fn misses_its_target(&self, zone: usize) -> bool {
        let diagram = self.screen.diagram;
        let idle_time =
            diagram.coverage.as_ref().and_then(|coverage| coverage.zone_idle_times().get(zone));
        let target = diagram.schedule.target_of(&diagram.schedule.zones()[zone]);
        idle_time.zip(target).is_some_and(|(idle_time, target)| !idle_time.meets(target))
    }

    /// `depth` is in pixels away from the diagram, within the lane.
    fn pos(&self, position: f64, lane: usize, depth: f32) -> Pos2 {
        let projection = self.screen.projection;
        let depth = LANE * lane as f32 + depth;
        let dot = projection.page_point(FloatPoint::new(projection.view.times.start, position));
        match projection.orientation {
            Orientation::TimeUp => pos2(dot.x, dot.y + depth),
            Orientation::TimeAcross => pos2(dot.x - depth, dot.y),
        }
    }

    /// A bar's rectangle, cut off just outside the view, since a deep zoom would put its ends
    /// beyond any float.
    fn rect(&self, positions: Span, lane: usize, depths: Rangef) -> Rect {
        let shown = positions.meet(self.screen.projection.view.positions.padded(self.pixels(LANE)));
        Rect::from_two_pos(
            self.pos(shown.start, lane, depths.min),
            self.pos(shown.end, lane, depths.max),
        )
    }

    /// Converts pixels to a distance along the fence.
    fn pixels(&self, pixels: f32) -> f64 {
        self.screen.projection.pixel().position * f64::from(pixels)
    }

    fn wedge(&self, position: f64, lane: usize, fill: Color32, border: Stroke) {
        let corners = [(0.0, BAR.min), (WEDGE, BAR.max - 1.0), (-WEDGE, BAR.max - 1.0)]
            .map(|(aside, depth)| self.pos(position + self.pixels(aside), lane, depth));
        self.painter.add(Shape::convex_polygon(corners.into(), fill, border));
    }

    /// Writes a zone's name inside its bar, or else beside it, if it fits and covers no other.
    fn name(&self, bar: &Bar, bars: &[&Bar]) {
        let projection = self.screen.projection;
        let color = self.ui.visuals().text_color();
        let name = shorten(&self.screen.diagram.schedule.zone_name(bar.zone));
        let text = self.painter.layout_no_wrap(name, FontId::proportional(10.0), color);
        let half = self.pixels(text.size().x / 2.0 + 2.0);
        let room = projection.view.positions;
        let is_narrow = |bar: &Bar| bar.positions.meet(room).size() < 2.0 * half;
        let aside = half + self.pixels(if bar.positions.size() == 0.0 { WEDGE } else { 1.0 });
        let middles = if is_narrow(bar) {
            [bar.positions.end + aside, bar.positions.start - aside]
        } else {
            [bar.positions.meet(room).middle(); 2]
        };
        let is_free = |span: &Span| {
            // The names of two narrow zones could meet halfway.
            let is_in_the_way = |other: &&Bar| {
                let margin = if is_narrow(bar) && is_narrow(other) { 2.0 * aside } else { 0.0 };
                other.lane == bar.lane
                    && other.zone != bar.zone
                    && other.positions.padded(margin).overlaps(*span)
            };
            room.contains(span.start) && room.contains(span.end) && !bars.iter().any(is_in_the_way)
        };
        let spans = middles.map(|middle| Span::new(middle, middle).padded(half));
        let Some(span) = spans.into_iter().find(is_free) else { return };
        let area = self.rect(span, bar.lane, BAR);
        if is_narrow(bar) {
            self.painter.rect_filled(area, 0, theme::color(self.palette.paper));
        }
        let (corner, angle) = match projection.orientation {
            Orientation::TimeUp => (area.center() - text.size() / 2.0, 0.0),
            Orientation::TimeAcross => (area.center() - text.size().rot90() / 2.0, -FRAC_PI_2),
        };
        self.painter.add(TextShape::new(corner, text, color).with_angle(angle));
    }
}
