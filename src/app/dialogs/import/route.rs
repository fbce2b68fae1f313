//! The route of an import, and its small picture.

use std::ops::Range;

use egui::{Pos2, Rect, Sense, Shape, Ui, vec2};

use super::input::LoadedLog;
use crate::app::widgets::theme;
use crate::import::{DecimalMark, ReadRoute};
use crate::number::Number;
use crate::schedule::course::{Course, SpacePoint, distance};
use crate::schedule::{Route, Surface};

/// The side of the picture, which has no use for more corners than this.
const SIDE: f32 = 46.0;
const MOST_CORNERS: usize = 500;

/// A track is back at its start within this share of the furthest that it gets, which is well
/// above the noise of a satellite fix on a round of any size.
const BACK_AT_THE_START: f64 = 0.1;
/// The least area that a loop encloses, over its length squared. A circle has 0.08, and a box a
/// hundred times as long as wide has this.
const LEAST_AREA: f64 = 0.0025;

pub(in crate::app) struct ChosenRoute {
    pub(super) name: String,
    pub(super) route: Route,
    pub(super) remarks: Vec<String>,
    pub(super) seems_a_loop: bool,
    /// The same file read as a log, if it was only guessed to be a route.
    pub(super) as_a_log: Option<LoadedLog>,
    /// The route's length if it is left open, and if it is closed to a loop.
    lengths: [f64; 2],
    /// The route's shape, within a square of side 1 about the origin, with y downwards.
    outline: Vec<egui::Vec2>,
}

impl ChosenRoute {
    pub(super) fn new(name: String, ReadRoute { route, remarks }: ReadRoute) -> Self {
        let courses = [false, true].map(|is_loop| Course::new(&route, is_loop));
        let map = courses[0].map();
        let kept = map.iter().step_by(map.len().div_ceil(MOST_CORNERS)).chain(map.last());
        let corners: Vec<Pos2> = kept
            .map(|corner| corner.map(|value| (value / courses[0].length()) as f32))
            .map(|[x, y]| Pos2::new(x, -y))
            .collect();
        let bounds = Rect::from_points(&corners);
        let fitted = |&corner: &Pos2| (corner - bounds.center()) / bounds.size().max_elem();
        Self {
            seems_a_loop: route.is_closed() || route.is_nearly_closed(),
            as_a_log: None,
            lengths: courses.each_ref().map(Course::length),
            outline: corners.iter().map(fitted).collect(),
            name,
            route,
            remarks,
        }
    }

    pub(super) fn guessed_from(self, log: LoadedLog) -> Self {
        Self { as_a_log: Some(log), ..self }
    }

    /// The line that a log's own places draw.
    pub(super) fn of_log(sheet: &LoadedLog, mark: Option<DecimalMark>) -> Result<Self, String> {
        let mut read = sheet.log.as_route(mark).map_err(|error| error.to_remark().text)?;
        let part;
        (read.route, part) = once_over(&read.route).unwrap_or((read.route, "track"));
        read.remarks.push(format!(
            "the log's own {part} stands in for the fence's line; choose a route if you have one"
        ));
        Ok(Self::new(format!("The log's own {part}"), read))
    }

    pub(super) fn describe(&self, is_loop: bool) -> String {
        let length = self.lengths[usize::from(is_loop)];
        let places = (3.0 - length.log10().floor()).clamp(0.0, 12.0) as usize;
        let unit = if self.route.surface() == Surface::Earth { " m" } else { "" };
        let shape = if is_loop { "A loop" } else { "An open line" };
        format!("{shape} of {length:.places$}{unit}")
    }

    /// Draws the route, with a dot at position 0.
    pub(super) fn show_shape(&self, ui: &mut Ui, is_loop: bool) {
        let (area, _) = ui.allocate_exact_size(vec2(SIDE, SIDE), Sense::hover());
        let closing = self.outline.iter().take(is_loop.into());
        let corners = self.outline.iter().chain(closing);
        let corners: Vec<Pos2> = corners.map(|&at| area.center() + at * (SIDE - 8.0)).collect();
        let stroke = (1.3, theme::accent(ui));
        // Joined in one line, the sharp turns of a noisy track would grow spikes.
        let pieces = corners.windows(2).map(|ends| Shape::line_segment([ends[0], ends[1]], stroke));
        ui.painter().extend(pieces);
        ui.painter().circle_filled(corners[0], 2.5, ui.visuals().text_color());
    }
}

/// The part of a track that goes over its ground once, if that is not all, and what to call it.
fn once_over(track: &Route) -> Option<(Route, &'static str)> {
    let points = track.points();
    let surface = track.surface();
    let locate = |point: &[Number; 2]| surface.locate(point.each_ref().map(Number::to_f64));
    let places: Vec<SpacePoint> = points.iter().map(locate).collect();
    let away: Vec<f64> = places.iter().map(|&place| distance(places[0], place)).collect();
    let furthest = away.iter().copied().reduce(f64::max)?;
    let far_from = |start: usize| (start..away.len()).find(|&at| away[at] > furthest / 2.0);
    let back = (far_from(0)?..away.len()).find(|&at| away[at] < furthest * BACK_AT_THE_START)?;
    let again = far_from(back);
    let end = least(back..again.unwrap_or(away.len()), |at| away[at])?;
    let up_to = |last: usize| Route::new(surface, points[..=last].to_vec()).ok();
    let round = up_to(end)?;
    if encloses_ground(&round) {
        return again.map(|_| (round, "first round"));
    }
    // The turn is where the track, a while before and a while after, is at the same place.
    let reach = end.div_ceil(8);
    let turn = least(end.div_ceil(4)..end - end / 4, |at| {
        distance(places[at - reach], places[(at + reach).min(end)])
    });
    Some((up_to(turn?)?, "first way out"))
}

fn least(indices: Range<usize>, value: impl Fn(usize) -> f64) -> Option<usize> {
    indices.min_by(|&one, &other| value(one).total_cmp(&value(other)))
}

/// Whether a round does not return the way it came.
fn encloses_ground(round: &Route) -> bool {
    let course = Course::new(round, true);
    let cross = |ends: &[[f64; 2]]| ends[0][0] * ends[1][1] - ends[0][1] * ends[1][0];
    let area = course.map().windows(2).map(cross).sum::<f64>().abs() / 2.0;
    area > LEAST_AREA * course.length().powi(2)
}
