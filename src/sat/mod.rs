//! The SAT solver: CaDiCaL, or BatSat in a build without a C++ compiler.
//!
//! A question is written as a `formula.rs`, and this file hands it to the solver. Read this file first.

#[cfg_attr(feature = "cadical", path = "cadical.rs")]
#[cfg_attr(not(feature = "cadical"), path = "batsat.rs")]
mod backend;
mod formula;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

pub(crate) use formula::{Formula, Literal, MAX_LITERALS, Model};

use crate::control::Control;

/// The same effort on the same formula gives the same answer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub(crate) conflicts: u32,
    pub(crate) seed: u64,
}

pub(crate) enum Answer {
    Satisfied(Model),
    Unsatisfiable,
    /// The conflicts ran out, or it was told to stop.
    Unknown,
}

pub(crate) fn solve(formula: &Formula, effort: Effort, control: &Control) -> Answer {
    // The time to an answer varies a hundredfold with the order of the clauses, so several short
    // runs in different orders beat one long one.
    let mut order: Vec<usize> = (0..formula.clause_count()).collect();
    order.shuffle(&mut ChaCha8Rng::seed_from_u64(effort.seed));
    let clauses =
        order.into_iter().take_while(|_| !control.is_stopped()).map(|index| formula.clause(index));
    match backend::solve(formula.variable_count(), clauses, effort, control.clone()) {
        // A solver that was stopped may not have been given all the clauses.
        Answer::Satisfied(_) if control.is_stopped() => Answer::Unknown,
        answer => answer,
    }
}
