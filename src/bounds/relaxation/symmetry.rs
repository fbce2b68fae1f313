//! Clauses that pick one among the schedules that differ only by a symmetry, so that a proof need not
//! rule out each of them.
//!
//! The choices are made in the order of the functions here, and none undoes an earlier one.

use super::Relaxation;
use super::walk::Walk;
use crate::sat::Formula;
use crate::schedule::FenceKind;

impl Relaxation {
    pub(super) fn break_symmetries(&self, walks: &[Walk], formula: &mut Formula) {
        self.keep_equal_agents_in_order(walks, formula);

        if self.can_be_turned() {
            self.mirror(walks, formula);
        } else if self.problem.horizon.is_none() {
            self.start_furthest_left(&walks[0], formula);
        }
        self.reverse_time(&walks[0], formula);
    }

    /// How many of a walk's cells it takes to cover a lap.
    fn lap_of(&self, walk: &Walk) -> i64 {
        walk.scale().cells_in(self.problem.fence.length())
    }

    /// Equal agents can swap roles where they meet, so they need never pass each other.
    fn keep_equal_agents_in_order(&self, walks: &[Walk], formula: &mut Formula) {
        let mut rest = walks;
        for equal in self.problem.team.chunk_by(PartialEq::eq) {
            let group;
            (group, rest) = rest.split_at(equal.len());
            let neighbours = group.windows(2).map(|pair| (&pair[0], &pair[1], 0));
            let round_the_seam = (group.len() > 1 && self.problem.fence.is_circular())
                .then(|| (&group[group.len() - 1], &group[0], self.lap_of(&group[0])));
            for (left, right, lap) in neighbours.chain(round_the_seam) {
                for tick in left.ticks() {
                    for cell in left.cells_at(tick) {
                        formula.require([
                            !left.at_least(tick, cell),
                            right.at_least(tick, cell - lap),
                        ]);
                    }
                }
            }
        }
    }

    /// The circle is turned so that the first agent is at 0 at time 0. In the schedule or in its mirror
    /// image, the second is then in the first half. On a one-way circle the image also runs backwards in time.
    fn mirror(&self, walks: &[Walk], formula: &mut Formula) {
        if let Some(second) = walks.get(1) {
            let middle = second.scale().cell_of(&(self.problem.fence.length() / 2));
            formula.require([!second.at_least(0, middle + 1)]);
        }
    }

    /// In an endless schedule, time 0 can be a tick at which the first agent is in the leftmost cell
    /// that it keeps coming back to. On a circle it can be a time at position 0, unless the agent stays within one lap.
    fn start_furthest_left(&self, first: &Walk, formula: &mut Formula) {
        for tick in first.ticks() {
            for cell in first.cells_at(0).skip(1) {
                formula.require([!first.at_least(0, cell), first.at_least(tick, cell)]);
            }
            if self.problem.fence.is_circular() {
                formula.require([!first.at_least(0, 1), !first.at_least(tick, self.lap_of(first))]);
            }
        }
    }

    /// Run forwards or backwards, the schedule has the first agent no further left after time 0 than before.
    fn reverse_time(&self, first: &Walk, formula: &mut Formula) {
        if self.problem.fence.kind != FenceKind::OneWayCircle {
            let tick = first.ticks().end() / 8 + 1;
            for cell in first.cells_at(-tick) {
                formula.require([!first.at_least(-tick, cell), first.at_least(tick, cell)]);
            }
        }
    }
}
