//! How each crew's paths are put to the SAT solver: in the order encoding where that can be, or as a flow.

use super::flow::Flow;
use super::order_encoding::OrderEncoding;
use crate::sat::{Formula, Model};
use crate::search::solve::grid::{Crew, Hop};
use crate::search::solve::lattice::{Lattice, LatticePoint};
use crate::search::solve::task::Task;

pub(crate) enum Movement<'a> {
    Flow(Flow<'a>),
    OrderEncoding(OrderEncoding<'a>),
}

impl<'a> Movement<'a> {
    /// One for each of the lattice's crews.
    pub(crate) fn of_crews(task: &Task, lattice: &'a Lattice, formula: &mut Formula) -> Vec<Self> {
        let pinned = pinned_crew(task, lattice);
        let crews = lattice.grid.crews.iter().enumerate();
        let movements = crews.map(|(index, crew)| {
            let is_pinned = pinned == Some(index);
            match crew.top.zip(lattice.advance_of(index)) {
                Some((hop, advance)) => Self::OrderEncoding(OrderEncoding::new(
                    lattice, hop, advance, is_pinned, formula,
                )),
                None => Self::Flow(Flow::new(lattice, crew, is_pinned, formula)),
            }
        });
        movements.collect()
    }

    /// The hops of one period.
    pub(crate) fn made(&self, model: &Model) -> Vec<(LatticePoint, Hop)> {
        match self {
            Self::Flow(flow) => flow.made(model),
            Self::OrderEncoding(encoding) => encoding.made(model),
        }
    }
}

/// On a plain circle any solution can be delayed and turned until some crew sets out from the
/// origin, and asking for that spares the solver all the copies. It must be a crew that loses
/// nothing by moving. The slowest has the fewest hops, so it leaves the fewest copies.
fn pinned_crew(task: &Task, lattice: &Lattice) -> Option<usize> {
    let moves = |crew: &Crew| {
        crew.sight.is_zero() && crew.top.and_then(|top| lattice.fewest_waits(top)).is_some()
    };
    let pinned = lattice.grid.crews.iter().rposition(moves);
    pinned.filter(|_| lattice.grid.is_circular() && task.looks_the_same_everywhere)
}
