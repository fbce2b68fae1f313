//! Finds paths so that the targets are met, or a proof that there are none.
//!
//! The solver only proposes, and the exact engine checks each result. `docs/solve.md` describes
//! the method.
//!
//! `race.rs` runs the search and the prover beside the lattices. For those, `solver.rs` takes one from the
//! `agenda`, and `attempt.rs` has `encode` write its formula for the SAT solver. Read `solver.rs` first.

mod agenda;
mod attempt;
mod encode;
mod grid;
mod lattice;
mod race;
mod setting;
mod solver;
mod status;
mod task;
#[cfg(test)]
mod tests;

pub(crate) use setting::{Fixed, Setting};
pub(crate) use solver::Solver;
pub use status::SolveStatus;
pub(crate) use status::{Conclusion, Solution};
pub(crate) use task::Aim;

use std::path::PathBuf;

use super::prove::{BoundError, BoundStatus};
use crate::bounds::{Baselines, Bound};
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::schedule::{Joined, Schedule};

/// How [`solve`] searches. By default it takes a textbook plan if that meets the targets.
#[derive(Clone, Debug)]
pub struct SolveOptions {
    pub(crate) seed: u64,
    /// The indices of agents whose paths must stay as they are.
    pub(crate) locked: Vec<usize>,
    pub(crate) fixed: Fixed,
    /// Whether a textbook plan that meets the targets will do, where nothing is fixed.
    pub(crate) asks_the_planner: bool,
    /// A bound that has been proven before.
    pub(crate) known: Option<Bound>,
    /// Where to keep a copy of a proof, if one is wanted.
    pub(crate) proof_folder: Option<PathBuf>,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            seed: 0,
            locked: Vec::new(),
            fixed: Fixed::default(),
            asks_the_planner: true,
            known: None,
            proof_folder: None,
        }
    }
}

impl SolveOptions {
    /// Sets where the random choices start.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Keeps the paths of the agents with these indices.
    #[must_use]
    pub fn with_locked(self, agents: impl IntoIterator<Item = usize>) -> Self {
        Self { locked: agents.into_iter().collect(), ..self }
    }
}

/// Why the solver cannot take a question on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The locked paths cannot be analysed.
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    /// Neither the schedule nor any zone has a target.
    #[error("there is no target to meet")]
    NoTarget,
    /// Every agent is locked, or of no use.
    #[error("no agent is free to be given a path")]
    NobodyFree,
    /// No agent has this index, which was to be locked.
    #[error("there is no agent with the index {0} to lock")]
    NoSuchAgent(usize),
    /// A locked agent breaks the rule that the text describes.
    #[error("{0}, and a locked agent cannot be mended")]
    LockedViolation(String),
    /// The grid, the period or the drift that was asked for does not fit, as the text says.
    #[error("{0}")]
    UnfitLattice(String),
    /// Even the smallest formula is too large.
    #[error(
        "its formula would be past the limit of {} million literals; use a coarser grid, a shorter period or horizon, or fewer different speeds",
        crate::sat::MAX_LITERALS / 1_000_000
    )]
    TooLarge,
    /// A proof could not be written, or did not pass its check.
    #[error(transparent)]
    Proof(BoundError),
}

/// Looks on all cores for paths with which a schedule's team meets its targets, and for a proof that
/// there are none, as `picket solve` does.
///
/// It ends when it has a schedule, a proof that there is none, or nothing left to try, or when the
/// control ends it, so give it a limit. `report` hears of each attempt.
///
/// # Errors
/// If there is no target or no free agent, or the question is past a limit.
pub fn solve(
    given: &Schedule,
    options: &SolveOptions,
    control: &Control,
    mut report: impl FnMut(&SolveStatus),
) -> Result<SolveStatus, SolveError> {
    if let Some(&agent) = options.locked.iter().find(|&&agent| agent >= given.agents.len()) {
        return Err(SolveError::NoSuchAgent(agent));
    }
    let Joined { schedule: given, locked, .. } = given.joined(&options.locked);
    let options = SolveOptions { locked, ..options.clone() };
    let mut latest = Ok(SolveStatus::default());
    let cutoff = control.supervise(
        &|| control.elapsed(),
        move |control, tell| {
            let ended = answer(&given, &options, control, &|status| tell(Ok(status)));
            // Attempts that are still under way end with this.
            control.stop();
            match ended {
                Ok(()) | Err(SolveError::Analysis(AnalysisError::Cancelled)) => {}
                Err(error) => tell(Err(error)),
            }
        },
        |news| {
            let timed = news.map(|status| SolveStatus { elapsed: control.elapsed(), ..status });
            latest = timed.inspect(&mut report);
        },
    );
    Ok(SolveStatus { elapsed: control.elapsed(), cutoff, ..latest? })
}

/// Tries the theorems and the planner, and then everything else. With a fixed lattice only that is tried.
fn answer(
    given: &Schedule,
    options: &SolveOptions,
    control: &Control,
    report: &dyn Fn(SolveStatus),
) -> Result<(), SolveError> {
    let solver = Solver::new(given, options, Aim::Meet, control)?;
    let problem = given.problem_of_paths();
    let range = BoundStatus::at_start(&problem, &Baselines::of(&problem), options.known.clone());
    let conclusion = task::impossibility(&problem)
        .or_else(|| Conclusion::of_range(&range))
        .or_else(|| Some(Conclusion::Solved(Box::new(solver.planned(control)?))));
    let status = SolveStatus { range: Some(range), conclusion, ..SolveStatus::default() };
    if status.conclusion.is_some() {
        report(status);
        Ok(())
    } else if options.fixed == Fixed::default() {
        race::run(solver, given, options, status, control, report)
    } else {
        solver.run(control, &|news| report(SolveStatus { range: status.range.clone(), ..news }))
    }
}
