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

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

pub(crate) use status::{Ancestor, Proven, Status};

use super::plan::Repertoire;
use crate::control::budget::{Budget, Cutoff};
use crate::coverage::AnalysisError;
use crate::schedule::{Agent, Schedule};
use search::Search;

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) time: Option<Duration>,
    /// How long it may go on once its time is up or it is stopped: [`GRACE`](crate::control::budget::GRACE), less what the caller needs.
    pub(crate) grace: Duration,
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
    Unanalysed(Cutoff),
}

/// Searches on all cores until a budget is spent, `stop` is set, or the lower bound is met. It
/// returns within a second of its time or of `stop`. `report` hears of each gain and each round.
pub(crate) fn improve(
    start: &Schedule,
    options: &Options,
    stop: &AtomicBool,
    report: impl FnMut(&Status),
) -> Result<Status, ImproveError> {
    let began = Instant::now();
    let budget =
        Budget { time: options.time, grace: options.grace, stop, clock: &|| began.elapsed() };
    improve_within(&budget, start, options, report)
}

fn improve_within(
    budget: &Budget<'_>,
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
    let cutoff = budget.supervise(
        move |brake, tell| match Search::run(&start, &options, brake, &|status| tell(Ok(status))) {
            Ok(()) | Err(ImproveError::Analysis(AnalysisError::Cancelled)) => {}
            Err(error) => tell(Err(error)),
        },
        |news| {
            let timed = news.map(|status| Status { elapsed: (budget.clock)(), ..status });
            latest = Some(timed.inspect(&mut report));
        },
    );
    let status =
        latest.ok_or(ImproveError::Unanalysed(cutoff.unwrap_or(Cutoff::Interrupted)))??;
    Ok(Status { elapsed: (budget.clock)(), cutoff, ..status })
}
