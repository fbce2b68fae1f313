//! The SAT solver: CaDiCaL, or BatSat in a build without a C++ compiler.
//!
//! A question is written as a `formula.rs`, and this file hands it to the solver. Read this file first.
//! Where it matters that there is no solution, the solver's steps go through `proof.rs` to `checker.rs`.

#[cfg_attr(feature = "cadical", path = "cadical.rs")]
#[cfg_attr(not(feature = "cadical"), path = "batsat.rs")]
mod backend;
#[cfg_attr(not(feature = "cadical"), allow(dead_code))]
mod checker;
mod formula;
mod gates;
#[cfg_attr(not(feature = "cadical"), allow(dead_code))]
mod proof;
#[cfg(test)]
#[cfg(feature = "cadical")]
mod tests;
#[cfg(feature = "cadical")]
mod tracer;

use std::cell::RefCell;
use std::fs::File;
use std::rc::Rc;
use std::sync::Arc;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

pub(crate) use backend::CAN_PROVE;
pub(crate) use formula::{Formula, Literal, MAX_LITERALS, Model};
pub(crate) use gates::Gates;
use proof::Proof;
pub(crate) use proof::ProofFailure;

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

/// What came of an attempt to show that a formula has no solution.
#[derive(Debug)]
pub(crate) enum Refutation {
    /// The checker has accepted a proof. This is its copy, if one was asked for.
    Checked(Option<File>),
    Satisfiable,
    /// The solver was told to stop, or the proof grew too large.
    Undecided,
}

/// Looks for a proof that a formula has no solution, until it is stopped. `copy` gets the proof as LRAT.
pub(crate) fn refute(
    formula: &Arc<Formula>,
    copy: Option<File>,
    control: &Control,
) -> Result<Refutation, ProofFailure> {
    let proof = Rc::new(RefCell::new(Proof::new(formula.clone(), copy)));
    let answer = backend::solve_with_proof(formula, &proof, control);
    let mut proof = proof.borrow_mut();
    match answer {
        Answer::Unsatisfiable => proof.finish().map(Refutation::Checked),
        Answer::Satisfied(_) if !control.is_stopped() => Ok(Refutation::Satisfiable),
        _ => proof.check().map(|()| Refutation::Undecided),
    }
}
