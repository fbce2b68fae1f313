//! Searches for a schedule for the same problem with a lower idle time, or where the zones' targets
//! differ, a lower worst ratio of idle time to target.
//!
//! The search runs in floating point and only proposes. Every proposal is turned into fractions
//! and judged by the exact engine. `docs/improve.md` describes the method.

mod best_results;
mod chain;
mod draft;
mod moves;
mod polish;
mod rounding;
mod sat_restarts;
mod search;
mod status;
#[cfg(test)]
mod tests;

use std::time::Duration;

pub(crate) use status::{Ancestor, Proven, Status};

use super::plan::Repertoire;
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::schedule::{Agent, Schedule};
use search::Search;

#[derive(Clone, Debug)]
pub(crate) struct Options {
    /// A budget in steps. With it and no time limit, the result depends only on the input and the seed.
    pub(crate) steps: Option<u64>,
    pub(crate) seed: u64,
    /// The indices of agents whose paths must stay as they are.
    pub(crate) locked: Vec<usize>,
    /// What the planner may draw on, if its winner for this team may serve as a start too.
    pub(crate) planner: Option<Repertoire>,
    /// Whether to give the very lowest result, and not the simplest within half a per cent of it.
    pub(crate) lowest: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ImproveError {
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    #[error("{0}, and a locked agent cannot be mended")]
    LockedViolation(String),
    #[error("the schedule is past the search's limit of {} legs in a period", draft::MAX_LEGS)]
    TooLarge,
    #[error(
        "its speeds, times, positions or targets are too far apart in size for a floating-point search"
    )]
    OutOfRange,
    #[error("the search ended before the start had been analysed")]
    Unanalysed,
}

/// Searches on all cores until its steps are spent, the lower bound is met, or the control ends it.
/// `report` hears of each gain and each round.
pub(crate) fn improve(
    start: &Schedule,
    options: &Options,
    control: &Control,
    report: impl FnMut(&Status),
) -> Result<Status, ImproveError> {
    improve_by(&|| control.elapsed(), control, start, options, report)
}

/// `clock` gives the time since the control was made.
fn improve_by(
    clock: &dyn Fn() -> Duration,
    control: &Control,
    start: &Schedule,
    options: &Options,
    mut report: impl FnMut(&Status),
) -> Result<Status, ImproveError> {
    // Nothing is converted or summed for a schedule that a mere count refuses.
    let moving =
        start.agents().map(Agent::path).filter(|path| path.moves() && !start.is_endless_line(path));
    if moving.map(|path| path.legs().len()).sum::<usize>() > draft::MAX_LEGS {
        return Err(ImproveError::TooLarge);
    }
    let (start, options, mut latest) = (start.clone(), options.clone(), None);
    let cutoff = control.supervise(
        clock,
        move |control, tell| match Search::run(&start, &options, control, &|status| {
            tell(Ok(status))
        }) {
            Ok(()) | Err(ImproveError::Analysis(AnalysisError::Cancelled)) => {}
            Err(error) => tell(Err(error)),
        },
        |news| {
            let timed = news.map(|status| Status { elapsed: clock(), ..status });
            latest = Some(timed.inspect(&mut report));
        },
    );
    let status = latest.ok_or(ImproveError::Unanalysed)??;
    Ok(Status { elapsed: clock(), cutoff, ..status })
}
