//! The SAT solver: CaDiCaL, or BatSat in a build without a C++ compiler.

#[cfg_attr(feature = "cadical", path = "cadical.rs")]
#[cfg_attr(not(feature = "cadical"), path = "batsat.rs")]
mod backend;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::encode::formula::{Formula, Model};

/// The same effort on the same formula gives the same answer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    pub(super) conflicts: u32,
    pub(super) seed: u64,
}

pub(super) enum Answer {
    Satisfied(Model),
    Unsatisfiable,
    /// The conflicts ran out, or it was told to stop.
    Unknown,
}

pub(super) fn solve(
    formula: &Formula,
    effort: Effort,
    must_stop: impl Fn() -> bool + Clone + 'static,
) -> Answer {
    // The time to an answer varies a hundredfold with the order of the clauses, so several short
    // runs in different orders beat one long one.
    let mut order: Vec<usize> = (0..formula.clause_count()).collect();
    order.shuffle(&mut ChaCha8Rng::seed_from_u64(effort.seed));
    let stops = must_stop.clone();
    let clauses = order.into_iter().take_while(|_| !stops()).map(|index| formula.clause(index));
    match backend::solve(formula.variable_count(), clauses, effort, must_stop) {
        // It may not have been given all the clauses.
        Answer::Satisfied(_) if stops() => Answer::Unknown,
        answer => answer,
    }
}
