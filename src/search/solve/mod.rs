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

pub(crate) use setting::{Fixed, Setting};
pub(crate) use solver::Solver;
pub(crate) use status::{Conclusion, Solution, Status};
pub(crate) use task::Aim;

use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::number::Number;
use crate::schedule::Schedule;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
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

/// Searches on all cores until it concludes or the control ends it. `report` hears of each attempt.
pub(crate) fn solve(
    given: &Schedule,
    options: &Options,
    control: &Control,
    mut report: impl FnMut(&Status),
) -> Result<Status, SolveError> {
    let (given, options) = (given.clone(), options.clone());
    let mut latest = Ok(Status::default());
    let cutoff = control.supervise(
        &|| control.elapsed(),
        move |control, tell| {
            let solver = Solver::new(&given, &options, Aim::Meet, control);
            match solver.and_then(|solver| solver.run(control, &|status| tell(Ok(status)))) {
                Ok(()) | Err(SolveError::Analysis(AnalysisError::Cancelled)) => {}
                Err(error) => tell(Err(error)),
            }
        },
        |news| {
            let timed = news.map(|status| Status { elapsed: control.elapsed(), ..status });
            latest = timed.inspect(&mut report);
        },
    );
    Ok(Status { elapsed: control.elapsed(), cutoff, ..latest? })
}
