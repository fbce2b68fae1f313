//! The part of the diagram whose regions are asked for.

use std::ops::Range;

use super::TileIndex;
use crate::number::{Ball, Number};
use crate::schedule::Shift;

/// A rectangle with more copies in a period than this is treated as its positions at all times,
/// which the copies about fill.
const MAX_COPIES: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Everywhere,
    /// Every region of which some copy, in any period and lap, meets this rectangle. Regions
    /// that only come close to it may be among them.
    Within {
        times: Range<Number>,
        positions: Range<Number>,
    },
}

/// Floats that enclose some times and some positions, each as the least and the greatest.
#[derive(Clone, Copy, Debug)]
pub(super) struct FloatBox {
    pub(super) times: (f64, f64),
    pub(super) positions: (f64, f64),
}

const ALL: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

impl FloatBox {
    pub(super) fn around(times: &Range<Number>, positions: &Range<Number>) -> Self {
        Self { times: enclose(times), positions: enclose(positions) }
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        let overlap = |one: (f64, f64), other: (f64, f64)| one.0 <= other.1 && other.0 <= one.1;
        overlap(self.times, other.times) && overlap(self.positions, other.positions)
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        let hull = |one: (f64, f64), other: (f64, f64)| (one.0.min(other.0), one.1.max(other.1));
        Self {
            times: hull(self.times, other.times),
            positions: hull(self.positions, other.positions),
        }
    }
}

fn enclose(range: &Range<Number>) -> (f64, f64) {
    (Ball::from(&range.start).low(), Ball::from(&range.end).high())
}

impl Scope {
    /// The scope's copies where the tiles lie: in the first lap, and in the first period or just after it.
    pub(super) fn boxes(&self, tile_index: &TileIndex<'_>) -> Vec<FloatBox> {
        let Self::Within { times, positions } = self else {
            return vec![FloatBox { times: ALL, positions: ALL }];
        };
        let fence = &tile_index.schedule().fence;
        let copy = |times: (f64, f64), by: &Number| {
            let start = fence.wrap(&(&positions.start + by));
            let end = &start + (&positions.end - &positions.start);
            let past_the_seam = fence.is_circular().then(|| Number::ZERO..&end - fence.length());
            let past_the_seam = past_the_seam.filter(|rest| !rest.end.is_negative());
            (past_the_seam.into_iter().chain([start..end]))
                .map(move |positions| FloatBox { times, positions: enclose(&positions) })
        };
        let shifts: Vec<Shift> = tile_index.shifts_into_tiles(times).take(MAX_COPIES + 1).collect();
        if shifts.len() <= MAX_COPIES {
            let later = |by: &Number| enclose(&(&times.start + by..&times.end + by));
            shifts.iter().flat_map(|shift| copy(later(&shift.time), &shift.position)).collect()
        } else if shifts.iter().all(|shift| shift.position.is_zero()) {
            copy(ALL, &Number::ZERO).collect()
        } else {
            Self::Everywhere.boxes(tile_index)
        }
    }
}
