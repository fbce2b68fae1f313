//! The stretches that nobody watches, and the lines of the stations.

use super::hatch::{Slant, hatch};
use super::{Canvas, Thinner};
use crate::figure::{Form, Layer, Paths, Scene, Span, Spot, Style, View};

/// A stretch narrower than this, in pixels, has no room for hatching or for rules at its ends.
const NARROW: f64 = 6.0;
/// Wider apart than an uncovered region's in print, and so calmer.
const HATCH_SPACING: f32 = 9.0;
/// With more stations in view than this their lines grow paler, or they would be all there is to see.
const BOLD_STATIONS: f32 = 16.0;

/// Grey alone could pass for a covered area, above all in print, so the `wide` ones are hatched too.
pub(super) fn paint_unwatched(
    scene: &mut Scene,
    layer: Layer,
    style: &Style,
    stretches: Paths,
    wide: &Paths,
) {
    let (palette, lines) = (style.palette, hatch(wide, Slant::Falling, HATCH_SPACING));
    scene.add(layer, palette.unwatched, Form::Convex, stretches);
    scene.add(layer, palette.rule.faded(0.3), Form::solid(0.7 * style.weight), lines);
}

pub(super) fn station_line(style: &Style) -> Form {
    Form::solid(1.4 * style.weight)
}

impl Canvas<'_> {
    pub(super) fn unwatched(&mut self) {
        let (mut stretches, mut wide) = (Paths::default(), Paths::default());
        for positions in self.diagram.zoning.unwatched() {
            let corners = View { positions, ..self.field }.corners();
            self.polygon(&mut stretches, corners);
            if self.is_wide(positions) {
                self.polygon(&mut wide, corners);
            }
        }
        paint_unwatched(self.scene, Layer::Background, self.style, stretches, &wide);
    }

    /// Rules the ends of the sections, and draws the stations.
    pub(super) fn zones(&mut self) {
        let (zoning, palette) = (&self.diagram.zoning, self.style.palette);
        let mut ends: Vec<f64> = (zoning.sections_in(self.field.positions).iter())
            .filter(|section| self.is_wide(section.positions))
            .flat_map(|section| [section.positions.start, section.positions.end])
            .filter(|&end| end > 0.0 && end < self.diagram.length)
            .collect();
        ends.dedup();
        let mut rules = Paths::default();
        for end in ends {
            self.at_position(&mut rules, end);
        }
        self.scene.add(
            Layer::Zones,
            palette.rule.faded(0.7),
            Form::solid(self.style.weight),
            rules,
        );

        let (mut lines, mut thinner) = (Paths::default(), Thinner::new(self.projection, 1.5));
        // A station on a circle's seam is at both edges.
        let at_the_seam = zoning.stations.first().filter(|station| station.position == 0.0);
        let again = at_the_seam.filter(|_| self.diagram.schedule.fence.is_circular());
        let positions = zoning.stations.iter().map(|station| station.position);
        for position in positions.chain(again.map(|_| self.diagram.length)) {
            let middle = Spot { position, ..self.field.middle() };
            if self.field.contains(middle) && thinner.admits(self.projection.dot(middle)) {
                self.at_position(&mut lines, position);
            }
        }
        let opacity = (BOLD_STATIONS / lines.iter().count() as f32).clamp(0.25, 1.0);
        self.scene.add(Layer::Zones, palette.zone.faded(opacity), station_line(self.style), lines);
    }

    fn is_wide(&self, positions: Span) -> bool {
        positions.size() >= NARROW * self.projection.pixel().position
    }
}
