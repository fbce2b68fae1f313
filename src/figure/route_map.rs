//! A fence's real shape, flat and with no more corners than a page can show.

use super::Span;
use crate::schedule::course::Course;
use crate::schedule::{Route, Surface};

/// How far the outline may stray from the route, as a share of its extent: under a pixel.
const TOLERANCE: f64 = 1.0 / 1200.0;
/// A tangle with more corners is drawn more coarsely, so that a frame stays cheap.
const MOST_CORNERS: usize = 3000;
/// Up to this extent in metres, the Earth's curve changes the scale by about 1% at most.
const LARGEST_TO_SCALE: f64 = 2e6;
/// A route this many times as wide as it is tall has more room above a diagram than beside it.
const WIDE: f64 = 2.5;

#[derive(Clone, Copy, Debug)]
struct Corner {
    /// How much of the route lies before it.
    share: f64,
    place: [f64; 2],
}

impl Corner {
    fn place_towards(self, next: Self, share: f64) -> [f64; 2] {
        let part = Span::new(self.share, next.share).share(share);
        let part = if part.is_finite() { part.clamp(0.0, 1.0) } else { 0.0 };
        [0, 1].map(|axis| Span::new(self.place[axis], next.place[axis]).at(part))
    }

    fn distance(self, [x, y]: [f64; 2]) -> f64 {
        (self.place[0] - x).hypot(self.place[1] - y)
    }
}

/// Places are east and north, in the route's own unit of length.
#[derive(Debug)]
pub(crate) struct Map {
    corners: Vec<Corner>,
    pub(super) length: f64,
    pub(super) runs_clockwise: bool,
    pub(super) bounds: [Span; 2],
    /// Whether it is of the Earth, and of little enough of it to have one scale and one north.
    pub(super) is_in_metres: bool,
}

impl Map {
    pub(super) fn new(route: &Route, is_loop: bool) -> Self {
        let course = Course::new(route, is_loop);
        let all: Vec<Corner> = (course.map().into_iter().zip(course.positions()))
            .map(|(place, position)| Corner { share: position / course.length(), place })
            .collect();
        let bounds = [0, 1].map(|axis| Span::around(all.iter().map(|corner| corner.place[axis])));
        let extent = bounds[0].size().max(bounds[1].size());
        let mut spacing = extent * TOLERANCE;
        let mut corners = spaced(&all, spacing);
        while corners.len() > MOST_CORNERS {
            spacing *= 1.5;
            corners = spaced(&all, spacing);
        }
        Self {
            corners: straightened(&corners, extent * TOLERANCE),
            length: course.length(),
            runs_clockwise: runs_clockwise(&corners),
            bounds,
            is_in_metres: route.surface() == Surface::Earth && extent <= LARGEST_TO_SCALE,
        }
    }

    /// The map's height for a width of 1, if it is best shown in a wide and low frame.
    pub(crate) fn height_if_wide(&self) -> Option<f32> {
        let [width, height] = self.bounds.map(Span::size);
        (width > WIDE * height).then_some((height / width) as f32)
    }

    /// The place that has so much of the route before it.
    pub(super) fn place(&self, share: f64) -> [f64; 2] {
        let next = self.corners.partition_point(|corner| corner.share <= share);
        let next = next.min(self.corners.len() - 1);
        self.corners[next.saturating_sub(1)].place_towards(self.corners[next], share)
    }

    /// The ends of a part of the route, and the corners between them.
    pub(super) fn line(&self, shares: Span) -> impl Iterator<Item = [f64; 2]> {
        let first = self.corners.partition_point(|corner| corner.share <= shares.start);
        let inside =
            self.corners[first..].iter().take_while(move |corner| corner.share < shares.end);
        let [start, end] = [shares.start, shares.end].map(|share| [self.place(share)]);
        start.into_iter().chain(inside.map(|corner| corner.place)).chain(end)
    }
}

fn runs_clockwise(corners: &[Corner]) -> bool {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let area = |(from, to): (&Corner, &Corner)| {
        (to.place[0] - from.place[0]) * (to.place[1] + from.place[1])
    };
    sides.map(area).sum::<f64>() > 0.0
}

/// Both ends, and each corner that is further than `spacing` from the last one kept.
fn spaced(all: &[Corner], spacing: f64) -> Vec<Corner> {
    let mut kept = all.to_vec();
    kept.dedup_by(|next, last| next.share < 1.0 && last.distance(next.place) <= spacing);
    kept
}

/// Douglas and Peucker's method. A corner is compared with the place that its own share would
/// get, so that agents stay where they are and a route that doubles back keeps its turn.
fn straightened(all: &[Corner], tolerance: f64) -> Vec<Corner> {
    let mut kept = vec![all[0]];
    let mut from = 0;
    let mut ends = vec![all.len() - 1];
    while let Some(&to) = ends.last() {
        let stray = |at: usize| all[at].distance(all[from].place_towards(all[to], all[at].share));
        let furthest = (from + 1..to).map(|at| (stray(at), at)).max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, at)) = furthest.filter(|&(distance, _)| distance > tolerance) {
            ends.push(at);
        } else {
            kept.push(all[to]);
            from = to;
            ends.pop();
        }
    }
    kept
}
