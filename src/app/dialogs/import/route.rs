//! The route of an import, and its small picture.

use egui::{Pos2, Rect, Sense, Shape, Ui, vec2};

use super::input::LoadedLog;
use crate::app::widgets::theme;
use crate::import::{DecimalMark, ReadRoute};
use crate::schedule::course::Course;
use crate::schedule::{Route, Surface};

/// The side of the picture, which has no use for more corners than this.
const SIDE: f32 = 46.0;
const MOST_CORNERS: usize = 500;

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
        read.remarks
            .push("the log stands in for the fence's line; choose a route if you have one".into());
        Ok(Self::new("The log's own track".into(), read))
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
