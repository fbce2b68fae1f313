//! The stretches that nobody watches, and the lines of the stations.

use super::hatch::{Slant, hatch};
use super::{SceneBuilder, Thinner};
use crate::figure::{FloatPoint, Layer, Paths, Primitive, Scene, Span, Style, View};

/// A stretch narrower than this, in pixels, has no room for hatching or for rules at its ends.
const NARROW: f64 = 6.0;
/// Wider apart than an uncovered region's in print, and so calmer.
const HATCH_SPACING: f32 = 9.0;
/// With more stations in view than this their lines grow paler, or they would be all there is to see.
const BOLD_STATIONS: f32 = 16.0;
/// So many pixels on each side of a station are not greyed, so that it is seen to be watched.
const CLEARING: f32 = 4.5;

/// Grey alone could pass for a covered area, above all in print, so the `wide` ones are hatched too.
pub(super) fn paint_unwatched(
    scene: &mut Scene,
    layer: Layer,
    style: &Style,
    stretches: Paths,
    wide: &Paths,
) {
    let palette = style.palette;
    let lines = hatch(wide, Slant::Falling, HATCH_SPACING);
    scene.add(layer, palette.unwatched, Primitive::Convex, stretches);
    scene.add(layer, palette.rule.faded(0.3), Primitive::solid(0.7 * style.weight), lines);
}

pub(super) fn station_line(style: &Style) -> Primitive {
    Primitive::solid(1.6 * style.weight)
}

impl SceneBuilder<'_> {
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
        let zoning = &self.diagram.zoning;
        let palette = self.style.palette;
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
            Primitive::solid(self.style.weight),
            rules,
        );

        self.stations();
    }

    fn stations(&mut self) {
        let palette = self.style.palette;
        let mut thinner = Thinner::new(self.projection, 1.5);
        let shown: Vec<f64> = (self.diagram.zoning.stations.iter())
            .flat_map(|station| self.diagram.edges_at(station.position))
            .filter(|&position| {
                let middle = FloatPoint { position, ..self.field.middle() };
                self.field.contains(middle) && thinner.admits(self.projection.page_point(middle))
            })
            .collect();
        let boldness = BOLD_STATIONS / shown.len() as f32;
        let (mut lines, mut clearings) = (Paths::default(), Paths::default());
        let clearing = f64::from(CLEARING * self.style.weight) * self.projection.pixel().position;
        for position in shown {
            self.at_position(&mut lines, position);
            if boldness >= 1.0 {
                let positions = Span::around([position]).padded(clearing);
                self.polygon(&mut clearings, View { positions, ..self.field }.corners());
            }
        }
        self.scene.add(Layer::Background, palette.paper, Primitive::Convex, clearings);
        let ink = palette.zone.faded(boldness.clamp(0.25, 1.0));
        self.scene.add(Layer::Zones, ink, station_line(self.style), lines);
    }

    fn is_wide(&self, positions: Span) -> bool {
        positions.size() >= NARROW * self.projection.pixel().position
    }
}
