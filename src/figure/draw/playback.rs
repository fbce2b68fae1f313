//! The fence itself at one moment: the agents on it, what they see, and how long each point has waited.

use std::f32::consts::TAU;

use super::Chart;
use super::sight::Band;
use crate::figure::sampling::probe::{Probe, sample_visits, spread};
use crate::figure::{
    Diagram, Frame, Ink, Layer, Map, PagePoint, Paths, Primitive, Scene, Span, Style,
};

/// How many steps the whole fence is sampled in, and how many its curves are drawn in.
const STEPS: f64 = 360.0;
const CURVE_STEPS: f64 = 120.0;
/// Half the thickness of a watched stretch, and of what an agent sees, which shows on both sides of it.
const THICKNESS: f32 = 7.0;
const SIGHT_THICKNESS: f32 = THICKNESS + 4.0;
/// More agents' sights than this would pile up, so they are drawn as one.
const MAX_SIGHTS: usize = 24;

pub(crate) struct Playback<'a> {
    pub(crate) diagram: &'a Diagram,
    pub(crate) time: f64,
    /// A line spans its width, and a ring fits inside it.
    pub(crate) frame: Frame,
    /// For a ring seen by a turning camera, the position that is at the top.
    pub(crate) turned_to: Option<f64>,
    /// The shape to draw in place of a line or a ring.
    pub(crate) map: Option<&'a Map>,
}

impl Playback<'_> {
    pub(crate) fn draw(&self, scene: &mut Scene, style: &Style) {
        let cells = self.cells();
        let sights = self.seen(style);
        let chart = self.map.map(|map| Chart::new(self.diagram, map, self.frame));
        if let Some(chart) = &chart {
            for (stretch, ink) in sights {
                chart.sight(scene, style, stretch, ink);
            }
            chart.fence(scene, style, cells, "time waited");
        } else {
            for (cell, waited) in cells {
                let corners = Paths::of(self.block(cell, THICKNESS));
                scene.add(
                    Layer::Playback,
                    style.palette.waiting(waited),
                    Primitive::Convex,
                    corners,
                );
            }
            self.rim(scene, style);
            self.sights(scene, style, sights);
        }
        let dot = |position, aside| match &chart {
            Some(chart) => chart.dot(position, aside),
            None => self.dot(position, aside),
        };
        self.stations(scene, style, dot);
        self.agents(scene, style, dot);
    }

    /// Short stretches of what is watched, and how long each has waited.
    fn cells(&self) -> Vec<(Span, f64)> {
        let mut places = Vec::new();
        let mut cells = Vec::new();
        for section in &self.diagram.zoning.sections {
            let whole = section.positions;
            let steps = (STEPS * whole.size() / self.diagram.length).ceil().max(1.0);
            let at = |step: f64| whole.at((step / steps).clamp(0.0, 1.0));
            for (position, step) in spread(whole, steps as usize + 1).zip(0..) {
                places.push((position, section.target));
                // Each overlaps the next, so that no seam shows between them.
                cells.push(Span::new(at(f64::from(step) - 0.5), at(f64::from(step) + 1.0)));
            }
        }
        cells.into_iter().zip(self.waits(&places, Probe::Stretch)).collect()
    }

    /// Outlines what is watched. The rest of the fence is a mere line.
    fn rim(&self, scene: &mut Scene, style: &Style) {
        let zoning = &self.diagram.zoning;
        let length = self.diagram.length;
        let mut rim = Paths::default();
        let across = |position, reach: f32| [-reach, reach].map(|aside| self.dot(position, aside));
        for stretch in zoning.watched() {
            for side in [-THICKNESS, THICKNESS] {
                rim.add(self.steps(stretch).map(|position| self.dot(position, side)));
            }
        }
        for stretch in zoning.unwatched() {
            rim.add(self.steps(stretch).map(|position| self.dot(position, 0.0)));
        }
        // Ends that are only a pixel or two apart would hide the colour between them.
        for stretch in zoning.watched().filter(|stretch| stretch.size() > length / CURVE_STEPS) {
            for end in
                [stretch.start, stretch.end].into_iter().filter(|&end| 0.0 < end && end < length)
            {
                rim.add(across(end, THICKNESS));
            }
        }
        for end in [0.0, length].into_iter().filter(|_| self.turned_to.is_none()) {
            rim.add(across(end, THICKNESS + 4.0));
        }
        scene.add(Layer::Playback, style.palette.rule, Primitive::solid(1.0), rim);
    }

    fn seen(&self, style: &Style) -> Vec<(Span, Ink)> {
        let diagram = self.diagram;
        let palette = style.palette;
        let mut seen = Vec::new();
        for (agent, track) in diagram.shown_tracks().filter(|_| style.layers.sight) {
            let ink = palette.agent(diagram.shade(agent, style.colouring));
            seen.extend(track.seen_at(self.time).map(|stretch| (stretch, ink)));
        }
        if seen.len() > MAX_SIGHTS {
            seen.sort_by(|one, other| one.0.start.total_cmp(&other.0.start));
            seen.dedup_by(|(next, _), (kept, _)| {
                let goes_on = next.start <= kept.end + diagram.length / STEPS;
                if goes_on {
                    kept.end = kept.end.max(next.end).min(kept.start + diagram.length);
                }
                goes_on
            });
            for (_, ink) in &mut seen {
                *ink = palette.covered;
            }
        }
        seen
    }

    fn sights(&self, scene: &mut Scene, style: &Style, seen: Vec<(Span, Ink)>) {
        let diagram = self.diagram;
        let is_ring = diagram.schedule.fence.is_circular();
        for (stretch, ink) in seen {
            let stretch = if is_ring { stretch } else { stretch.meet(diagram.fence()) };
            if stretch.size() <= 0.0 {
                continue;
            }
            let steps = self.steps(stretch).collect::<Vec<_>>();
            let mut band = Band::default();
            for pair in steps.windows(2) {
                band.tiles.add(self.block(Span::new(pair[0], pair[1]), SIGHT_THICKNESS));
            }
            let side = |aside| steps.iter().map(move |&position| self.dot(position, aside));
            let (one, other) = (side(SIGHT_THICKNESS), side(-SIGHT_THICKNESS));
            band.borders.add(one.clone().chain(other.rev()).chain(one.take(1)));
            band.paint(scene, Layer::Playback, style, ink, 0.3);
        }
    }

    fn stations(&self, scene: &mut Scene, style: &Style, dot: impl Fn(f64, f32) -> PagePoint) {
        let stations = &self.diagram.zoning.stations;
        let places: Vec<_> = stations.iter().map(|at| (at.position, at.target)).collect();
        let posts = stations.iter().map(|at| [-9.0, 9.0].map(|aside| dot(at.position, aside)));
        let posts: Vec<_> = posts.zip(self.waits(&places, Probe::Station)).collect();
        paint_stations(scene, style, self.frame, &posts);
    }

    fn agents(&self, scene: &mut Scene, style: &Style, dot: impl Fn(f64, f32) -> PagePoint) {
        let present = self.diagram.tracks.iter().filter(|track| track.is_there(self.time));
        let radius = (30.0 / (present.count() as f32).sqrt()).clamp(2.0, 6.0);
        let palette = style.palette;
        let mut thinner = std::collections::HashSet::new();
        for (index, track) in self.diagram.shown_tracks() {
            // A turning camera does not bring a standing agent back to where it was.
            let is_shown =
                track.is_there(self.time) && (self.turned_to.is_none() || track.cycle.is_some());
            let dot = dot(track.position_at(self.time).clamp(0.0, self.diagram.length), 0.0);
            if is_shown && thinner.insert((dot.x as i32, dot.y as i32)) {
                let ink = palette.agent(self.diagram.shade(index, style.colouring));
                for (ink, radius) in [(palette.paper, radius * 1.25), (ink, radius)] {
                    scene.add(Layer::Playback, ink, Primitive::Discs { radius }, Paths::of([dot]));
                }
            }
        }
    }

    /// How long each position has gone unseen, as a share of its target; infinite if much longer.
    fn waits(&self, places: &[(f64, Option<f64>)], probe: Probe) -> Vec<f64> {
        let diagram = self.diagram;
        let longest = places.iter().map(|&(_, target)| diagram.due(target)).fold(0.0, f64::max);
        let idle_time = diagram.idle_time.map_or(diagram.span, |_| diagram.typical_gap());
        let times = Span::new(self.time - idle_time.min(longest) * 1.01, self.time);
        let positions: Vec<f64> = places.iter().map(|&(position, _)| position).collect();
        let never = if diagram.repeat.is_none() { 0.0 } else { f64::NEG_INFINITY };
        let mut latest = vec![never; places.len()];
        sample_visits(diagram, times, &positions, probe, |place, seen| {
            latest[place] = latest[place].max(seen.end);
        });
        places
            .iter()
            .zip(latest)
            .map(|(&(_, target), time)| (self.time - time) / diagram.due(target))
            .collect()
    }

    /// Positions along a stretch, close enough for straight lines to follow the fence.
    fn steps(&self, stretch: Span) -> impl Iterator<Item = f64> {
        let count = (CURVE_STEPS * stretch.size() / self.diagram.length).round().max(1.0);
        (0..=count as u32).map(move |step| stretch.at(f64::from(step) / count))
    }

    fn block(&self, Span { start, end }: Span, reach: f32) -> [PagePoint; 4] {
        [(start, -reach), (end, -reach), (end, reach), (start, reach)]
            .map(|(position, aside)| self.dot(position, aside))
    }

    /// `aside` pixels from the middle of the fence. A ring runs clockwise from the top.
    fn dot(&self, position: f64, aside: f32) -> PagePoint {
        let share = ((position - self.turned_to.unwrap_or(0.0)) / self.diagram.length) as f32;
        let middle = self.frame.middle();
        if !self.diagram.schedule.fence.is_circular() {
            return PagePoint::new(self.frame.left + share * self.frame.width(), middle.y + aside);
        }
        let radius = self.frame.width().min(self.frame.height()) / 2.0 - THICKNESS - 5.0 + aside;
        middle.offset(radius * (share * TAU).sin(), -radius * (share * TAU).cos())
    }
}

/// Posts across the fence, which show on both sides of an agent that stands there. Each has its
/// wait as a share of its target.
pub(super) fn paint_stations(
    scene: &mut Scene,
    style: &Style,
    frame: Frame,
    posts: &[([PagePoint; 2], f64)],
) {
    let width = (frame.width() / 8.0 / posts.len() as f32).clamp(1.0, 5.0);
    for &(ends, waited) in posts {
        if width > 2.0 {
            scene.add(
                Layer::Playback,
                style.palette.zone,
                Primitive::solid(width + 2.4),
                Paths::of(ends),
            );
        }
        scene.add(
            Layer::Playback,
            style.palette.waiting(waited),
            Primitive::solid(width),
            Paths::of(ends),
        );
    }
}
