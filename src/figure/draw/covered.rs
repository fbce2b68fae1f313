//! What the agents cover: all that was seen no longer ago than its target.

use super::SceneBuilder;
use super::sight::corners_of_band;
use crate::figure::{FloatPoint, Layer, Paths, Primitive, Section, Span, Stride, Track, View};

/// With more parallelograms than this, or a deeper pile of them, an even tint says as much.
const MAX_PARALLELOGRAMS: usize = 2500;
const MAX_DEPTH: f32 = 9.0;
/// Tints print darker than they look on a screen, and thin paths need the contrast.
const IN_A_PAPER: f32 = 0.75;
/// The opacity of an average pile of parallelograms, and the most that one may have, alone and beside
/// bands of sight. They were set by eye, so that paths stay readable on top.
const PILE_OPACITY: f32 = 0.21;
const MOST_OPACITY: f32 = 0.15;
const MOST_OPACITY_BESIDE_BANDS: f32 = 0.12;

impl SceneBuilder<'_> {
    pub(super) fn covered(&mut self) {
        let sections = self.diagram.zoning.sections_in(self.field.positions);
        let Some(tallest) = sections.iter().filter_map(|section| section.target).reduce(f64::max)
        else {
            return;
        };
        let palette = self.style.palette;
        let Some((by_agent, depth)) = self.parallelograms(sections, tallest) else {
            // Whatever is not drawn as uncovered on top of this is covered.
            let all = self.blocks(sections, |_| self.field.times);
            self.scene.add(Layer::Covered, palette.covered.faded(0.14), Primitive::Convex, all);
            if !self.style.layers.uncovered {
                self.blank_uncovered();
            }
            return;
        };
        // Paler beside bands, which must not be taken for a deeper cover.
        let has_bands = self.style.layers.sight && self.diagram.has_sight();
        let opacity = (PILE_OPACITY / depth).min(if has_bands {
            MOST_OPACITY_BESIDE_BANDS
        } else {
            MOST_OPACITY
        });
        let opacity = opacity * if self.style.for_paper { IN_A_PAPER } else { 1.0 };
        if self.diagram.repeat.is_none() {
            // The start counts as a visit of every position.
            let opening = self.blocks(sections, |target| Span::new(0.0, target));
            self.scene.add(
                Layer::Covered,
                palette.covered.faded(opacity),
                Primitive::Convex,
                opening,
            );
        }
        for (agent, paths) in by_agent {
            let emphasis = if self.style.featured == Some(agent) { 0.1 } else { 0.0 };
            let ink = self.tint_of(agent).faded(opacity + emphasis);
            self.scene.add(Layer::Covered, ink, Primitive::Convex, paths);
        }
    }

    /// For each section with a target, a box over the times that go with that.
    fn blocks(&self, sections: &[Section], times: impl Fn(f64) -> Span) -> Paths {
        let mut blocks = Paths::default();
        for &Section { positions, target } in sections {
            if let Some(times) = target.map(&times) {
                let positions = positions.meet(self.field.positions);
                self.polygon(&mut blocks, View { times, positions }.corners());
            }
        }
        blocks
    }

    /// Each agent's parallelograms and their average depth, unless they are too many to tell apart.
    fn parallelograms(
        &self,
        sections: &[Section],
        tallest: f64,
    ) -> Option<(Vec<(usize, Paths)>, f32)> {
        let mut times = Span::new(self.field.times.start - tallest, self.field.times.end);
        if self.diagram.repeat.is_none() {
            times.start = times.start.max(0.0);
        } else if tallest > 4.0 * self.diagram.longest_view() {
            return None;
        }
        let sources = View { times, ..self.field };
        let mut by_agent = Vec::new();
        let mut count = 0;
        for (agent, track) in self.diagram.shown_tracks() {
            let mut paths = Paths::default();
            track.sightings(sources, FloatPoint::default(), |stride| {
                if count <= MAX_PARALLELOGRAMS {
                    let made = self.cover(&mut paths, track, stride, sources);
                    count += made.max(usize::from(stride.from.position != stride.to.position));
                }
            });
            if count > MAX_PARALLELOGRAMS {
                return None;
            }
            by_agent.extend((!paths.dots().is_empty()).then_some((agent, paths)));
        }
        let watched = self.area_of(sections.iter().map(|section| section.positions));
        let depth = by_agent.iter().map(|(_, paths)| paths.area()).sum::<f32>() / watched.max(1.0);
        (depth <= MAX_DEPTH).then_some((by_agent, depth))
    }

    /// Adds what the part of a leg within `sources` covers, and gives the number of polygons.
    fn cover(&self, paths: &mut Paths, track: &Track, stride: Stride, sources: View) -> usize {
        let zoning = &self.diagram.zoning;
        let aside = FloatPoint::new(0.0, track.sight);
        let mut made = 0;
        let Some([from, to]) = sources.padded(aside).clip_line(stride.from, stride.to) else {
            return 0;
        };
        let mut add = |corners: &[FloatPoint]| {
            self.polygon(paths, corners.iter().copied());
            made += 1;
        };
        if !track.sees_all_round() {
            zoning.cover([from, to], track.sight, |corners| add(&corners));
        }
        if track.sight > 0.0
            && track.breaks_off_after(stride)
            && sources.times.contains(stride.to.time)
        {
            zoning.cover_line([stride.to - aside, stride.to + aside], |corners| add(&corners));
        }
        // What is seen is covered too, and shows as that where no band is drawn.
        if track.sight > 0.0 && !self.style.layers.sight {
            let band = corners_of_band(Stride { from, to, ..stride }, track.sight);
            for section in zoning.sections_in(View::around(band.into_iter()).positions) {
                let mut corners = band.to_vec();
                View { positions: section.positions, ..sources }.clip_polygon(&mut corners);
                add(&corners);
            }
        }
        made
    }
}
