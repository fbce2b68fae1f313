//! Finds paths from nothing so that the targets are met, with a SAT solver on lattices.
//!
//! The solver only proposes, and the exact engine checks each result. `docs/solve.md` describes
//! the method.

mod agenda;
mod attempt;
mod encode;
mod grid;
mod lattice;
mod sat;
mod setting;
mod solver;
mod status;
mod task;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

pub(crate) use setting::{Fixed, Setting};
pub(crate) use solver::Solver;
pub(crate) use status::{Conclusion, Solution, Status};
pub(crate) use task::Aim;

use crate::control::budget::{Budget, GRACE};
use crate::coverage::AnalysisError;
use crate::number::Number;
use crate::schedule::Schedule;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) time: Option<Duration>,
    pub(crate) seed: u64,
    /// The indices of agents whose paths must stay as they are.
    pub(crate) locked: Vec<usize>,
    pub(crate) fixed: Fixed,
    /// Whether a textbook plan that meets the targets will do, where nothing is fixed.
    pub(crate) asks_the_planner: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SolveError {
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    #[error("there is no target to meet")]
    NoTarget,
    #[error("no agent is free to be given a path")]
    NobodyFree,
    #[error("{0}, and a locked agent cannot be mended")]
    LockedViolation(String),
    #[error("the {what} {} is not a multiple of the grid's {}", value.brief(), unit.brief())]
    OffGrid { what: &'static str, value: Number, unit: Number },
    #[error("a schedule with a horizon has no period and no drift")]
    PeriodOfAFiniteSchedule,
    #[error("there is no drift on a segment")]
    DriftOnASegment,
    #[error(
        "its formula would be past the limit of {} million literals; use a coarser grid, a shorter period or horizon, or fewer different speeds",
        encode::formula::MAX_LITERALS / 1_000_000
    )]
    TooLarge,
}

/// Searches on all cores until it concludes, its time is up, or `stop` is set, and returns within a
/// second of either. `report` hears of each attempt.
pub(crate) fn solve(
    given: &Schedule,
    options: &Options,
    stop: &AtomicBool,
    mut report: impl FnMut(&Status),
) -> Result<Status, SolveError> {
    let began = Instant::now();
    let budget = Budget { time: options.time, grace: GRACE, stop, clock: &|| began.elapsed() };
    let (given, options, mut latest) = (given.clone(), options.clone(), Ok(Status::default()));
    let cutoff = budget.supervise(
        move |brake, tell| {
            let solver = Solver::new(&given, &options, Aim::Meet, brake);
            match solver.and_then(|solver| solver.run(brake, &|status| tell(Ok(status)))) {
                Ok(()) | Err(SolveError::Analysis(AnalysisError::Cancelled)) => {}
                Err(error) => tell(Err(error)),
            }
        },
        |news| {
            let timed = news.map(|status| Status { elapsed: began.elapsed(), ..status });
            latest = timed.inspect(&mut report);
        },
    );
    Ok(Status { elapsed: began.elapsed(), cutoff, ..latest? })
}
