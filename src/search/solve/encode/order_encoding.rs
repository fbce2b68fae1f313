//! One agent's path on a one-way circle, in an order encoding.
//!
//! A variable says that the agent has left some cell by some time, with laps counted on. Its speed
//! limit is then binary clauses alone, and a learnt clause rules out whole ranges of times. That is
//! dozens of times quicker than a flow, but the distance that it goes in a period must be fixed.

use std::ops::{Range, RangeInclusive};

use num_integer::Integer;

use crate::sat::{Formula, Literal, Model};
use crate::search::solve::grid::Hop;
use crate::search::solve::lattice::{Lattice, LatticePoint};

pub(crate) struct OrderEncoding<'a> {
    lattice: &'a Lattice,
    /// The hop is one cell long.
    hop: Hop,
    /// The cells that the agent goes in a period.
    advance: i64,
    /// For each time of a period, the cells that it may or may not have left, and their variables.
    rungs: Vec<(Range<i64>, Vec<Literal>)>,
}

impl<'a> OrderEncoding<'a> {
    /// A pinned agent leaves position 0 at time 0.
    pub(crate) fn new(
        lattice: &'a Lattice,
        hop: Hop,
        advance: i64,
        is_pinned: bool,
        formula: &mut Formula,
    ) -> Self {
        let furthest_start = if is_pinned { 0 } else { lattice.grid.cells - 1 };
        let rungs = (0..lattice.steps).map(|time| {
            let hops_left = (lattice.steps - 1 - time + hop.steps - 1) / hop.steps;
            let least = (advance - hops_left).max(i64::from(is_pinned));
            let most = furthest_start + advance.min(time / hop.steps + 1);
            (least..most, (least..most).map(|_| formula.variable()).collect())
        });
        let encoding = Self { lattice, hop, advance, rungs: rungs.collect() };
        for time in 0..lattice.steps {
            let open = encoding.open_at(time);
            for cell in open.start - 1..open.end {
                let has_left = encoding.has_left(cell, time);
                formula.require([!has_left, encoding.has_left(cell, time + 1)]);
                formula.require([!has_left, encoding.has_left(cell - 1, time - hop.steps)]);
            }
        }
        encoding
    }

    /// By this time it has surely left the cells before these, and none after them.
    fn open_at(&self, time: i64) -> Range<i64> {
        let (periods, time) = time.div_mod_floor(&self.lattice.steps);
        let Range { start, end } = self.rungs[time as usize].0;
        start + periods * self.advance..end + periods * self.advance
    }

    fn has_left(&self, cell: i64, time: i64) -> Literal {
        let open = self.open_at(time);
        if open.contains(&cell) {
            self.rungs[time.rem_euclid(self.lattice.steps) as usize].1[(cell - open.start) as usize]
        } else if cell < open.start {
            Literal::TRUE
        } else {
            !Literal::TRUE
        }
    }

    /// A new variable that is true only if it leaves a position, in any lap, at one of these times.
    pub(super) fn leaves(
        &self,
        position: i64,
        times: RangeInclusive<i64>,
        formula: &mut Formula,
    ) -> Literal {
        let leaves = formula.variable();
        let lap = self.lattice.grid.cells;
        let before = times.start() - 1;
        let open = self.open_at(before);
        let first = position + Integer::div_floor(&(open.start - 1 - position), &lap) * lap;
        for cell in (first..open.end).step_by(lap as usize) {
            formula.require([
                !leaves,
                !self.has_left(cell, before),
                self.has_left(cell + lap, *times.end()),
            ]);
        }
        leaves
    }

    /// The hops of one period, waits included.
    pub(crate) fn made(&self, model: &Model) -> Vec<(LatticePoint, Hop)> {
        let heading_for = |time| {
            let mut open = self.open_at(time);
            let end = open.end;
            open.find(|&cell| !model.holds(self.has_left(cell, time))).unwrap_or(end)
        };
        let hop_at = |time| {
            let (from, to) = (heading_for(time - 1), heading_for(time));
            let node = self.lattice.reduce(LatticePoint { time, position: from });
            let has_arrived = heading_for(time - self.hop.steps) == from;
            has_arrived.then_some((node, if to > from { self.hop } else { Hop::WAIT }))
        };
        (0..self.lattice.steps).filter_map(hop_at).collect()
    }
}
