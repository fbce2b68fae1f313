//! Raises the lower bound, by refuting ever finer relaxations with a SAT solver.
//!
//! `prover.rs` takes attempts from the `agenda.rs`, and `status.rs` says what has been shown. Read
//! `prover.rs` first. `docs/proofs.md` describes the method.

mod agenda;
mod prover;
mod status;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub use status::BoundStatus;
pub(crate) use status::Certificate;

use crate::bounds::Bound;
use crate::control::Control;
use crate::sat::ProofFailure;
use crate::schedule::{Problem, Schedule};

/// Each attempt may take about a gigabyte, so their number is bounded whatever the cores.
const MOST_THREADS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct BoundOptions {
    /// A schedule for the problem. If it is valid and beats the planner's, no higher score is tried.
    pub(crate) schedule: Option<Schedule>,
    /// A bound that has been proven before.
    pub(crate) known: Option<Bound>,
    /// Whether to end once it is known if the targets can be met.
    pub(crate) stops_at_the_target: bool,
    /// Where to keep a copy of the proof, if one is wanted.
    pub(crate) proof_folder: Option<PathBuf>,
    pub(crate) threads: usize,
}

impl Default for BoundOptions {
    fn default() -> Self {
        Self {
            schedule: None,
            known: None,
            stops_at_the_target: false,
            proof_folder: None,
            threads: rayon::current_num_threads().min(MOST_THREADS),
        }
    }
}

impl BoundOptions {
    /// The options for running beside a search, which gets the other half of the cores.
    pub(crate) fn beside_a_search() -> Self {
        let threads = (rayon::current_num_threads() / 2).clamp(1, MOST_THREADS);
        Self { threads, ..Self::default() }
    }
}

/// Why a bound cannot be given. It prints as the reason.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BoundError(String);

impl From<ProofFailure> for BoundError {
    fn from(failure: ProofFailure) -> Self {
        Self(failure.to_string())
    }
}

/// Raises the proven lower bound for a problem, as `picket bound` does. Picket checks each proof itself.
///
/// It ends when a known schedule meets the bound, when no relaxation that is small enough is left, or
/// when the control ends it, so give it a limit. `report` hears of each gain. Without the feature
/// `cadical` it gives only the bounds that follow from theorems.
///
/// # Errors
/// If the control ends the work before even those are known, or a proof does not pass the check.
pub fn bound(
    problem: &Problem,
    control: &Control,
    report: impl FnMut(&BoundStatus),
) -> Result<BoundStatus, BoundError> {
    bound_with(problem, BoundOptions::default(), control, report)
}

pub(crate) fn bound_with(
    problem: &Problem,
    options: BoundOptions,
    control: &Control,
    mut report: impl FnMut(&BoundStatus),
) -> Result<BoundStatus, BoundError> {
    let problem = problem.clone();
    let mut latest = Err(BoundError("it was stopped before any bound was known".into()));
    let cutoff = control.supervise(
        &|| control.elapsed(),
        move |control, tell| {
            if let Err(failure) =
                prover::run(&problem, &options, control, &|status| tell(Ok(status)))
            {
                tell(Err(failure.into()));
            }
        },
        |news| {
            let timed = news.map(|status| BoundStatus { elapsed: control.elapsed(), ..status });
            latest = timed.inspect(&mut report);
        },
    );
    Ok(BoundStatus { elapsed: control.elapsed(), cutoff, ..latest? })
}
