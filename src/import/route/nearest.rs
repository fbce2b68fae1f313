//! The places on a course that are nearest to a point.
//!
//! Consecutive pieces lie close together, so boxes around halves of the list make a good tree, and
//! one in which a stretch of the course can be searched, or left out, as a whole.

use std::ops::Range;

use crate::schedule::course::{Course, SpacePoint, between, distance, dot, minus};

/// Testing this many pieces costs about as much as one more level of boxes.
const PIECES_IN_A_LEAF: usize = 4;

/// A place on the course from which the way to some point is shortest, at least nearby.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub(super) position: f64,
    pub(super) distance: f64,
}

pub(super) struct Finder<'a> {
    pub(super) course: &'a Course,
    /// The least and the greatest coordinates. The halves of box `i` are `2i` and `2i + 1`.
    boxes: Vec<[SpacePoint; 2]>,
}

/// Which feet a search may give.
#[derive(Clone, Copy)]
pub(super) enum Among<'a> {
    All,
    /// The places on a piece that comes within some way of a position, along the course.
    Near {
        position: f64,
        way: f64,
    },
    /// The places that are on another part of the course than any of these.
    Beyond(&'a [Foot]),
}

struct FootSearch<'a> {
    point: SpacePoint,
    among: Among<'a>,
    best: Option<Foot>,
    /// The square of the distance within which to search.
    radius: f64,
}

impl<'a> Finder<'a> {
    /// The course must have a length.
    pub(super) fn new(course: &'a Course) -> Self {
        let leaves = (course.corners().len() - 1).div_ceil(PIECES_IN_A_LEAF).next_power_of_two();
        let mut finder = Self { course, boxes: vec![[[0.0; 3]; 2]; 2 * leaves] };
        finder.enclose(1, 0..course.corners().len() - 1);
        finder
    }

    fn enclose(&mut self, node: usize, pieces: Range<usize>) -> [SpacePoint; 2] {
        let union = |[low, high]: [SpacePoint; 2], [other_low, other_high]: [SpacePoint; 2]| {
            [
                std::array::from_fn(|axis| low[axis].min(other_low[axis])),
                std::array::from_fn(|axis| high[axis].max(other_high[axis])),
            ]
        };
        self.boxes[node] = if let Some([first, second]) = halves(&pieces) {
            union(self.enclose(2 * node, first), self.enclose(2 * node + 1, second))
        } else {
            let corners = &self.course.corners()[pieces.start..=pieces.end];
            corners.iter().map(|&corner| [corner; 2]).fold([corners[0]; 2], union)
        };
        self.boxes[node]
    }

    /// The way from one position to another: on a loop the shorter one, and negative if it is backwards.
    #[inline]
    pub(super) fn way(&self, from: f64, to: f64) -> f64 {
        let way = to - from;
        let length = self.course.length();
        if self.course.is_loop() && way.abs() > length / 2.0 {
            way - length.copysign(way)
        } else {
            way
        }
    }

    /// The nearest foot no further than `radius` from a point.
    pub(super) fn nearest(&self, point: SpacePoint, among: Among<'_>, radius: f64) -> Option<Foot> {
        let mut search = FootSearch { point, among, best: None, radius: radius * radius };
        self.search(1, 0..self.course.corners().len() - 1, &mut search);
        search.best
    }

    fn search(&self, node: usize, pieces: Range<usize>, search: &mut FootSearch<'_>) {
        if !self.may_hold(&pieces, search.among) {
            return;
        }
        let Some([first, second]) = halves(&pieces) else {
            return pieces.for_each(|piece| self.try_piece(piece, search));
        };
        let mut both = [(2 * node, first), (2 * node + 1, second)]
            .map(|(node, pieces)| (self.squared_way_to_box(node, search.point), node, pieces));
        if both[1].0 < both[0].0 {
            both.swap(0, 1);
        }
        for (way, node, pieces) in both {
            if way <= search.radius {
                self.search(node, pieces, search);
            }
        }
    }

    #[inline]
    fn squared_way_to_box(&self, node: usize, point: SpacePoint) -> f64 {
        let [low, high] = self.boxes[node];
        let way = std::array::from_fn(|axis| {
            (low[axis] - point[axis]).max(point[axis] - high[axis]).max(0.0)
        });
        dot(way, way)
    }

    #[inline]
    fn may_hold(&self, pieces: &Range<usize>, among: Among<'_>) -> bool {
        let [start, end] = [pieces.start, pieces.end].map(|corner| self.course.positions()[corner]);
        let middle = f64::midpoint(start, end);
        let half = (end - start) / 2.0;
        match among {
            Among::All => true,
            Among::Near { position, way } => self.way(position, middle).abs() - half <= way,
            Among::Beyond(known) => !known.iter().any(|foot| self.is_part_of(foot, middle, half)),
        }
    }

    /// Whether all within `half` of a position belongs with a foot. A bend or a wobble of the
    /// course that is smaller than the distance to it is no other part of it.
    #[inline]
    fn is_part_of(&self, foot: &Foot, position: f64, half: f64) -> bool {
        self.way(foot.position, position).abs() + half
            <= 2.0 * foot.distance + self.course.length() * 1e-9
    }

    #[inline]
    fn try_piece(&self, piece: usize, search: &mut FootSearch<'_>) {
        let corners = self.course.corners();
        let positions = self.course.positions();
        let share = self.share(piece, search.point);
        let place = between(corners[piece], corners[piece + 1], share.clamp(0.0, 1.0));
        let way = minus(search.point, place);
        if dot(way, way) > search.radius {
            return;
        }
        let position =
            positions[piece] + (positions[piece + 1] - positions[piece]) * share.clamp(0.0, 1.0);
        let is_wanted = match search.among {
            Among::All => true,
            Among::Near { .. } => self.may_hold(&(piece..piece + 1), search.among),
            Among::Beyond(known) => {
                self.is_nearest_nearby(piece, share, search.point)
                    && !known.iter().any(|foot| self.is_part_of(foot, position, 0.0))
            }
        };
        if is_wanted {
            search.best = Some(Foot { position, distance: distance(search.point, place) });
            search.radius = dot(way, way);
        }
    }

    /// How far along a piece's line a point lies, from 0 at its start to 1 at its end.
    #[inline]
    fn share(&self, piece: usize, point: SpacePoint) -> f64 {
        let corners = self.course.corners();
        let way = minus(corners[piece + 1], corners[piece]);
        dot(minus(point, corners[piece]), way) / dot(way, way)
    }

    /// A corner is nearest only if the course leads away from the point on both sides of it.
    fn is_nearest_nearby(&self, piece: usize, share: f64, point: SpacePoint) -> bool {
        let last = self.course.corners().len() - 2;
        let is_loop = self.course.is_loop();
        if share < 0.0 {
            let before = piece.checked_sub(1).or(is_loop.then_some(last));
            before.is_none_or(|before| self.share(before, point) >= 1.0)
        } else if share > 1.0 {
            let after = (piece < last).then_some(piece + 1).or(is_loop.then_some(0));
            after.is_none_or(|after| self.share(after, point) <= 0.0)
        } else {
            true
        }
    }
}

fn halves(pieces: &Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = pieces.start.midpoint(pieces.end);
    (pieces.len() > PIECES_IN_A_LEAF).then_some([pieces.start..middle, middle..pieces.end])
}
