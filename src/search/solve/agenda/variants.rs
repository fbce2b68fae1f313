//! The forms in which one setting is put to the SAT solver.

use crate::number::Number;
use crate::schedule::FenceKind;
use crate::search::solve::grid::Crew;
use crate::search::solve::lattice::{Guesses, Lattice};
use crate::search::solve::task::Task;

/// The most ways in which one setting is split by the agents' laps. Past it, the fastest are flows.
const MAX_SPLIT: usize = 2000;

impl Guesses {
    /// The guesses that would change a lattice's formula.
    pub(super) fn possible(task: &Task, lattice: &Lattice) -> Self {
        let grid = &lattice.grid;
        let fills_the_fence = || &grid.cell * grid.cells == *task.given.fence.length();
        Self {
            mirrored: task.is_mirror_symmetric && lattice.steps % 2 == 0 && fills_the_fence(),
            // On a one-way circle, waiting is all that an agent can decide.
            hurried: lattice.drift.is_some() && grid.fence != FenceKind::OneWayCircle,
            top_speed_only: grid
                .crews
                .iter()
                .any(|crew| crew.top.is_some_and(|top| top.slower().is_some())),
        }
    }

    /// Each way of making some of these, beginning with none.
    fn subsets(self) -> impl Iterator<Item = Self> {
        let either = |possible: bool| [false, true].into_iter().take(1 + usize::from(possible));
        either(self.mirrored).flat_map(move |mirrored| {
            either(self.hurried).flat_map(move |hurried| {
                either(self.top_speed_only).map(move |top_speed_only| Self {
                    mirrored,
                    hurried,
                    top_speed_only,
                })
            })
        })
    }
}

/// Every solution of the plain lattice can be made into one of a variant without guesses.
pub(crate) fn variants(task: &Task, plain: &Lattice) -> Vec<Lattice> {
    let guesses = Guesses::possible(task, plain);
    let splits = splits_by_laps(task, plain)
        .into_iter()
        .filter(|advances| may_suffice(task, plain, advances));
    splits
        .flat_map(|advances| {
            guesses.subsets().map(move |guesses| Lattice {
                guesses,
                advances: advances.clone(),
                ..plain.clone()
            })
        })
        .collect()
}

/// Each choice of distances for the crews that can be order-encoded. Such a crew's waits see nothing.
fn splits_by_laps(task: &Task, lattice: &Lattice) -> Vec<Vec<(usize, i64)>> {
    let can_be_order_encoded = |crew: &Crew| {
        crew.members.len() == 1 && crew.sight.is_zero() && task.watch.stations.is_empty()
    };
    let mut splits = vec![Vec::new()];
    for (index, crew) in lattice.grid.crews.iter().enumerate().rev() {
        let advances: Vec<i64> = lattice.advances_of(crew).take(MAX_SPLIT + 1).collect();
        if can_be_order_encoded(crew) && (1..=MAX_SPLIT).contains(&(splits.len() * advances.len()))
        {
            splits = (splits.iter())
                .flat_map(|split| {
                    advances
                        .iter()
                        .map(move |&advance| [split.as_slice(), &[(index, advance)]].concat())
                })
                .collect();
        }
    }
    splits
}

/// False if the agents go too few cells for each to be visited once in every target. Counting is
/// what a SAT solver is worst at.
fn may_suffice(task: &Task, lattice: &Lattice, advances: &[(usize, i64)]) -> bool {
    let grid = &lattice.grid;
    let ([target], true) = (&task.targets[..], task.is_ideal_and_free()) else { return true };
    let distance = |(index, crew): (usize, &Crew)| {
        let fixed = advances.iter().find(|(order_encoded, _)| *order_encoded == index);
        let top = crew.top.filter(|_| lattice.can_move(crew));
        let at_most = || {
            top.map_or(Number::ZERO, |top| {
                top.velocity() * lattice.steps * Number::from(crew.members.len())
            })
        };
        fixed.map_or_else(at_most, |&(_, advance)| advance.into())
    };
    let total: Number = grid.crews.iter().enumerate().map(distance).sum();
    total * task.target_on(&grid.step, target) >= &grid.step * lattice.steps * grid.cells
}
