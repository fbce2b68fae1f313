//! The ways in which a float becomes a fraction.

use crate::number::Number;
use crate::schedule::{Fence, Point, Schedule};
use crate::search::improve::moves::pin_to_zone_ends::TOUCHING;

#[derive(Clone, Copy)]
pub(super) enum Snap {
    /// The simplest fraction within this much, which finds a construction's own numbers.
    Simplest(f64),
    /// The nearest multiple of one over this: sums of such numbers stay short.
    Grid(i64),
}

impl Snap {
    /// Coarsest first.
    pub(super) const ALL: [Self; 13] = [
        Self::Simplest(1e-2),
        Self::Simplest(2e-3),
        Self::Grid(120),
        Self::Simplest(3e-4),
        Self::Grid(840),
        Self::Simplest(3e-5),
        Self::Grid(5040),
        Self::Simplest(2e-6),
        Self::Grid(25_200),
        Self::Grid(252_000),
        Self::Simplest(1e-7),
        Self::Grid(2_520_000),
        Self::Simplest(1e-9),
    ];

    /// The simplest fraction for a value whose changes matter on the scale of one part in `parts`.
    pub(crate) fn of(self, value: f64, parts: i64) -> Option<Number> {
        match self {
            Self::Simplest(reach) => Number::simplest_near(value, reach / parts as f64),
            Self::Grid(steps) => {
                Some(Number::from_f64((value * (steps * parts) as f64).round())? / (steps * parts))
            }
        }
    }
}

/// The same position in the first lap, or the nearest on a segment.
pub(super) fn on_fence(fence: &Fence, position: &Number) -> Number {
    fence.wrap(position).clamp(Number::ZERO, fence.length().clone())
}

/// Exact positions, in fences, that a border of somebody's sight must not fall short of.
#[derive(Clone)]
pub(super) struct Landmarks {
    /// The positions snapped so far, from left to right.
    known: Vec<(f64, Number)>,
    is_circular: bool,
}

impl Landmarks {
    pub(crate) fn new(positions: impl IntoIterator<Item = Number>, is_circular: bool) -> Self {
        let mut landmarks = Self { known: Vec::new(), is_circular };
        positions.into_iter().for_each(|position| landmarks.add(position));
        landmarks
    }

    /// Some ends, and how far the locked agents see at their breakpoints.
    pub(crate) fn of(
        schedule: &Schedule,
        ends: impl Iterator<Item = Number>,
        locked: &[usize],
    ) -> Self {
        let borders = locked.iter().map(|&agent| &schedule.agents[agent]).flat_map(|agent| {
            let positions = agent.path.points().iter().map(Point::position);
            positions.flat_map(|position| [position - agent.sight(), position + agent.sight()])
        });
        let borders = borders.map(|border| border / schedule.fence.length());
        Self::new(ends.chain(borders), schedule.fence.is_circular())
    }

    /// The position of an agent that stands. The borders of its sight become landmarks.
    pub(crate) fn settle(&mut self, snap: Snap, position: f64, sight: &Number) -> Option<Number> {
        let post = self.snap(snap, position, 0.0, sight)?;
        self.add(&post - sight);
        self.add(&post + sight);
        Some(post)
    }

    fn add(&mut self, position: Number) {
        let position = if self.is_circular { position.modulo(&Number::ONE) } else { position };
        if let Err(index) = self.known.binary_search_by(|(_, known)| known.cmp(&position)) {
            self.known.insert(index, (position.to_f64(), position));
        }
    }

    fn near(&self, position: f64, reach: f64) -> Option<Number> {
        let lap = if self.is_circular { (position + reach).floor() } else { 0.0 };
        let next = self.known.partition_point(|(known, _)| *known < position - lap);
        let distance = |known: f64| (known + lap - position).abs();
        let around = [next.wrapping_sub(1), next].map(|index| self.known.get(index));
        let (_, exact) =
            (around.into_iter().flatten().filter(|(known, _)| distance(*known) <= reach))
                .min_by(|one, other| distance(one.0).total_cmp(&distance(other.0)))?;
        Some(exact + lap as i64)
    }

    /// The position of an agent that turns back after going one way, or 0 for neither. What is rounded
    /// is the border of its sight, so two that just meet in floats still do.
    pub(crate) fn snap(
        &self,
        snap: Snap,
        position: f64,
        way: f64,
        sight: &Number,
    ) -> Option<Number> {
        let border = |way: f64| position + way * sight.to_f64();
        let back = |border: Number, way: f64| border - sight * way as i64;
        let touching = |way: f64| Some(back(self.near(border(way), TOUCHING)?, way));
        let first = if way == 0.0 { -1.0 } else { way };
        touching(first).or_else(|| touching(-first)).or_else(|| {
            let reach = match snap {
                Snap::Simplest(reach) => reach,
                Snap::Grid(steps) => 0.5 / steps as f64,
            };
            let rounded = self.near(border(way), reach).or_else(|| snap.of(border(way), 1))?;
            Some(back(rounded, way))
        })
    }
}
