//! The bands that the agents see round their paths.

use super::{GRAIN, SceneBuilder};
use crate::figure::{
    FloatPoint, Ink, Layer, Paths, Primitive, Scene, Span, Stride, Style, Track, View,
};

/// A band narrower than this each way, in pixels, hides under its path.
const LEAST_SIGHT: f64 = 0.5;
/// With more legs than this, or a deeper pile of bands, one silhouette of them all says as much.
const MAX_LEGS: usize = 6000;
const MAX_DEPTH: f32 = 5.0;
/// The side of a silhouette's cells, in pixels.
const CELL: f64 = 1.5;
/// Enough to stand out from two covered areas that overlap.
const OPACITY: f32 = 0.28;
/// How much of the ground a band hides. The hatching of what is unwatched can still be made out.
const VEIL: f32 = 0.75;
/// Borders tell bands apart. Past this length of them for each pixel of the frame, which is about
/// thirty legs right across it, they would only be more lines.
const MOST_BORDERS: f32 = 0.2;

/// One agent's band, in convex parts that do not overlap, and its borders.
#[derive(Default)]
pub(super) struct Band {
    pub(super) tiles: Paths,
    pub(super) borders: Paths,
}

impl Band {
    pub(super) fn paint(self, scene: &mut Scene, layer: Layer, style: &Style, ink: Ink, fill: f32) {
        // As one area, so that no seam shows between its parts.
        scene.add(
            layer,
            ink.faded(fill),
            Primitive::Area { tiles: self.tiles.clone() },
            self.tiles,
        );
        scene.add(layer, ink.faded(0.55), Primitive::solid(0.8 * style.weight), self.borders);
    }
}

pub(super) fn corners_of_band(Stride { from, to, .. }: Stride, sight: f64) -> [FloatPoint; 4] {
    let aside = FloatPoint::new(0.0, sight);
    [from - aside, from + aside, to + aside, to - aside]
}

impl SceneBuilder<'_> {
    pub(super) fn sight(&mut self) {
        let least = LEAST_SIGHT * self.projection.pixel().position;
        let seeing: Vec<(usize, &Track)> =
            self.diagram.shown_tracks().filter(|(_, track)| track.sight >= least).collect();
        if seeing.is_empty() || self.field.times.size().min(self.field.positions.size()) <= 0.0 {
            return;
        }
        let featured = self.style.featured;
        let (bands, depth) = self.bands(&seeing).unwrap_or_else(|| {
            self.silhouette(&seeing);
            let of_featured = seeing.iter().filter(|(agent, _)| Some(*agent) == featured);
            (of_featured.map(|&(agent, track)| (agent, self.band(track))).collect(), 1.0)
        });
        let fill = OPACITY / depth.max(1.0);
        let frame = self.projection.frame;
        let outlines: f32 = bands.iter().map(|(_, band)| band.tiles.closed_length()).sum();
        let are_few = outlines <= MOST_BORDERS * frame.width() * frame.height();
        // What is covered would show through a band in stripes that mean nothing there.
        for (_, Band { tiles, .. }) in bands.iter().filter(|_| are_few) {
            let veil = self.style.palette.paper.faded(VEIL);
            let primitive = Primitive::Area { tiles: tiles.clone() };
            self.scene.add(Layer::Sight, veil, primitive, tiles.clone());
        }
        for (agent, mut band) in bands {
            let is_featured = Some(agent) == featured;
            if are_few || is_featured {
                band.borders = self.borders(&self.diagram.tracks[agent]);
            }
            let fill = fill + if is_featured { 0.08 } else { 0.0 };
            band.paint(self.scene, Layer::Sight, self.style, self.tint_of(agent), fill);
        }
    }

    /// One agent's band alone, with its borders.
    pub(super) fn band_of(&mut self, track: &Track, ink: Ink) {
        if track.sight > 0.0 && self.style.layers.sight {
            let band = Band { borders: self.borders(track), ..self.band(track) };
            band.paint(self.scene, Layer::Sight, self.style, ink, OPACITY / 2.0);
        }
    }

    /// Each band in view and their average depth, unless they are too many to tell apart.
    fn bands(&self, seeing: &[(usize, &Track)]) -> Option<(Vec<(usize, Band)>, f32)> {
        let mut bands = Vec::new();
        let mut legs = 0;
        for &(agent, track) in seeing {
            let band = self.band(track);
            legs += band.tiles.iter().count();
            if legs > MAX_LEGS {
                return None;
            }
            bands.extend((!band.tiles.dots().is_empty()).then_some((agent, band)));
        }
        let area: f32 = bands.iter().map(|(_, band)| band.tiles.area()).sum();
        let depth = area / self.area_of([self.field.positions]).max(1.0);
        (depth <= MAX_DEPTH).then_some((bands, depth))
    }

    fn band(&self, track: &Track) -> Band {
        let mut band = Band::default();
        track.sightings(self.field, self.projection.pixel() * GRAIN, |stride| {
            self.polygon(&mut band.tiles, corners_of_band(stride, track.sight));
        });
        band
    }

    fn borders(&self, track: &Track) -> Paths {
        let mut borders = Paths::default();
        track.borders(self.field, self.projection.pixel() * GRAIN, |stride, _| {
            self.line(&mut borders, self.field, stride.from, stride.to);
        });
        for end in track.loose_ends() {
            let aside = FloatPoint::new(0.0, track.sight);
            for offset in
                self.diagram.offsets(View::around([end].into_iter()).padded(aside), self.field)
            {
                self.line(&mut borders, self.field, end + offset - aside, end + offset + aside);
            }
        }
        borders
    }

    /// Tints the cells that anybody sees, evenly.
    fn silhouette(&mut self, seeing: &[(usize, &Track)]) {
        let field = self.field;
        let cell = self.projection.pixel() * CELL;
        let rows = (field.times.size() / cell.time).ceil() as usize;
        let columns = (field.positions.size() / cell.position).ceil() as usize;
        let row_at = |time: f64| (((time - field.times.start) / cell.time) as usize).min(rows - 1);
        let time_of = |row: usize| field.times.start + cell.time * row as f64;
        let column_at = |position: f64| {
            (((position - field.positions.start) / cell.position).round() as usize).min(columns)
        };
        // For each cell, the furthest column that is seen without a break from there.
        let mut reached = vec![vec![0; columns + 1]; rows];
        for (_, track) in seeing {
            track.sightings(field, cell, |stride| {
                let (first, last) = (row_at(stride.from.time), row_at(stride.to.time));
                for (row, reached) in (first..).zip(&mut reached[first..=last]) {
                    let passed = [row, row + 1].map(|row| stride.position_at(time_of(row)));
                    let seen = Span::around(passed).padded(track.sight);
                    let end = &mut reached[column_at(seen.start)];
                    *end = column_at(seen.end).max(*end);
                }
            });
        }
        let mut tiles = Paths::default();
        for (row, reached) in reached.iter().enumerate() {
            let times = Span::new(time_of(row), time_of(row + 1));
            let mut start = 0;
            while start < columns {
                let mut column = start;
                let mut end = start;
                while column <= end {
                    (column, end) = (column + 1, end.max(reached[column]));
                }
                if end > start {
                    let [left, right] =
                        [start, end].map(|at| field.positions.start + cell.position * at as f64);
                    self.polygon(
                        &mut tiles,
                        View { times, positions: Span::new(left, right) }.corners(),
                    );
                }
                start = column;
            }
        }
        let band = Band { tiles, ..Band::default() };
        let ink = self.style.palette.covered;
        band.paint(self.scene, Layer::Sight, self.style, ink, OPACITY);
    }
}
