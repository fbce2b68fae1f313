//! Joins the hops that the SAT solver chose into paths.

use std::collections::BTreeSet;

use crate::number::Number;
use crate::schedule::{Path, Point};
use crate::search::solve::grid::Hop;
use crate::search::solve::lattice::{Lattice, LatticePoint};

/// `made` holds one period of a crew's hops. It gives at most one path for each member.
pub(crate) fn paths(lattice: &Lattice, made: Vec<(LatticePoint, Hop)>) -> Vec<Path> {
    let mut left = BTreeSet::from_iter(made);
    let mut paths = Vec::new();
    while let Some((start, first)) = left.pop_first() {
        let mut corners = vec![start];
        let mut at = start.after(first);
        let mut last = first;
        while lattice.reduce(at) != start {
            let Some(next) = take_hop(&mut left, lattice.reduce(at), last) else { break };
            if next.velocity() != last.velocity() {
                corners.push(at);
            }
            (at, last) = (at.after(next), next);
        }
        corners.push(at);
        // A path that takes several periods to close is walked by as many members, a period apart.
        let walkers = lattice.drift.map_or(1, |_| (at.time - start.time) / lattice.steps);
        paths.extend((0..walkers).filter_map(|periods| delayed(&corners, periods, lattice)));
    }
    paths
}

/// Where two members meet, each goes straight on if it can.
fn take_hop(
    left: &mut BTreeSet<(LatticePoint, Hop)>,
    from: LatticePoint,
    last: Hop,
) -> Option<Hop> {
    let least = (from, Hop { steps: 0, cells: 0 });
    let any = left.range(least..).next().filter(|(node, _)| *node == from)?;
    let taken = *left.get(&(from, last)).unwrap_or(any);
    left.take(&taken).map(|(_, hop)| hop)
}

fn delayed(corners: &[LatticePoint], periods: i64, lattice: &Lattice) -> Option<Path> {
    let point = |LatticePoint { time, position }: &LatticePoint| {
        Point::new(
            Number::from(time + periods * lattice.steps) * &lattice.grid.step,
            Number::from(position + periods * lattice.drift.unwrap_or(0)) * &lattice.grid.cell,
        )
    };
    Path::new(corners.iter().map(point)).ok()
}
