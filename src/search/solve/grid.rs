//! A step of time and a cell of fence, and the moves that they leave each agent.

use super::task::Task;
use crate::number::Number;
use crate::schedule::{Ability, FenceKind};

/// The most cells of a fence, steps of a period, or either of a hop. Far fewer make a formula too
/// large; this only keeps the arithmetic in machine words.
pub(super) const MAX_COUNT: i64 = 1 << 24;
/// A speed in cells a step is rounded down to a fraction whose smaller term is at most this. That
/// keeps every speed of one decimal, and a finer one would make hops too long to be of use.
const MAX_SHORT_SIDE: i64 = 10;
/// The share of a speed that is given up for a simpler hop: 2.34 becomes 7/3.
const NEGLIGIBLE_LOSS: f64 = 0.005;

/// A move from one point of a lattice to another. It is a wait if it has no cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Hop {
    pub(super) steps: i64,
    pub(super) cells: i64,
}

impl Hop {
    pub(super) const WAIT: Self = Self { steps: 1, cells: 0 };

    pub(super) fn backwards(self) -> Self {
        Self { cells: -self.cells, ..self }
    }

    /// The hop's velocity, in cells a step.
    pub(super) fn velocity(self) -> Number {
        Number::ratio(self.cells, self.steps)
    }

    /// The fastest simple hop at no more than a speed in cells a step, on a fence of so many cells.
    /// It is no longer than `longest` cells unless it takes one step.
    fn within(speed: &Number, fence: FenceKind, cells: i64, longest: i64) -> Option<Self> {
        let with_short_side = |short: i64| {
            let hop = if *speed >= Number::ONE {
                let reach = (speed * short).floor().min(MAX_COUNT.into()).to_i64()?;
                Self { steps: short, cells: reach }
            } else {
                Self { steps: count(&(speed.recip() * short).ceil())?, cells: short }
            };
            match (short, fence) {
                (1, FenceKind::Segment) => {
                    (cells > 0).then_some(Self { cells: hop.cells.min(cells), ..hop })
                }
                (1, _) => Some(hop),
                _ => (hop.cells <= longest).then_some(hop),
            }
        };
        let mut best = speed.is_positive().then(|| with_short_side(1)).flatten()?;
        for hop in (2..=MAX_SHORT_SIDE).filter_map(with_short_side) {
            let is_short = (best.velocity() / speed).to_f64() < 1.0 - NEGLIGIBLE_LOSS;
            if hop.velocity() == *speed && best.velocity() < *speed
                || is_short && hop.velocity() > best.velocity()
            {
                best = hop;
            }
        }
        Some(best)
    }

    /// The fastest hop of one cell, if this one skips some.
    pub(super) fn slower(self) -> Option<Self> {
        let steps = (self.steps + self.cells - 1) / self.cells;
        (self.cells > 1).then_some(Self { steps, cells: 1 })
    }
}

/// A whole number that is small enough to count steps or cells.
pub(super) fn count(number: &Number) -> Option<i64> {
    number.to_i64().filter(|count| count.abs() <= MAX_COUNT)
}

/// Free agents that a grid cannot tell apart. Their hops are one flow, so no time is lost on
/// trying them in each other's places.
#[derive(Clone, Debug)]
pub(super) struct Crew {
    pub(super) members: Vec<usize>,
    /// Forwards at top speed; `None` if they cannot move.
    pub(super) top: Option<Hop>,
    /// The sight, in cells.
    pub(super) sight: Number,
}

#[derive(Clone, Debug)]
pub(super) struct Grid {
    pub(super) step: Number,
    pub(super) cell: Number,
    pub(super) fence: FenceKind,
    /// The whole cells on the fence. A circle has nothing left over.
    pub(super) cells: i64,
    /// The fastest first.
    pub(super) crews: Vec<Crew>,
}

impl Grid {
    /// `None` if the fence has too many cells. Hops are kept short enough for so many to fit the fence.
    pub(super) fn new(
        task: &Task,
        step: Number,
        cell: Number,
        hops_to_a_fence: i64,
    ) -> Option<Self> {
        let fence = &task.given.fence;
        let cells = count(&fence.length().floor_div(&cell))?;
        let mut alike: Vec<(Option<Hop>, Number, usize)> = (task.free_abilities())
            .map(|(agent, Ability { speed, sight })| {
                let top = Hop::within(
                    &(speed * &step / &cell),
                    fence.kind,
                    cells,
                    cells / hops_to_a_fence,
                );
                (top, sight.min(fence.length()) / &cell, agent)
            })
            .collect();
        alike.sort_by_cached_key(|(top, sight, _)| {
            std::cmp::Reverse((top.map(Hop::velocity), sight.clone()))
        });
        let crews = alike.chunk_by(|one, other| (one.0, &one.1) == (other.0, &other.1));
        let crews = crews.map(|alike| Crew {
            members: alike.iter().map(|(.., agent)| *agent).collect(),
            top: alike[0].0,
            sight: alike[0].1.clone(),
        });
        Some(Self { step, cell, fence: fence.kind, cells, crews: crews.collect() })
    }

    pub(super) fn is_circular(&self) -> bool {
        self.fence != FenceKind::Segment
    }

    /// How many positions a lattice has at each time.
    pub(super) fn positions(&self) -> i64 {
        self.cells + i64::from(!self.is_circular())
    }

    /// A crew's top speed on this grid, in the schedule's units.
    pub(super) fn speed_of(&self, crew: &Crew) -> Number {
        crew.top.map_or(Number::ZERO, |top| top.velocity() * &self.cell / &self.step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::number;

    #[test]
    fn a_speed_is_rounded_down_to_a_simple_hop_that_fits_the_fence() {
        let hop = |speed, fence| {
            Hop::within(&number(speed), fence, 21, 21).map(|hop| (hop.cells, hop.steps))
        };
        let on_a_segment = |speed| hop(speed, FenceKind::Segment);
        assert_eq!(["7/3", "2.34"].map(on_a_segment), [Some((7, 3)); 2]);
        assert_eq!(["1/12", "0.9", "50"].map(on_a_segment), [(1, 12), (9, 10), (21, 1)].map(Some));
        assert_eq!(hop("50", FenceKind::Circle), Some((50, 1)));
        assert_eq!(["0", "1e-30"].map(on_a_segment), [None; 2]);
    }
}
