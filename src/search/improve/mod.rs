//! Searches for a schedule for the same problem with a lower idle time, or where the zones' targets
//! differ, a lower worst ratio of idle time to target.
//!
//! The search runs in floating point and only proposes. Every proposal is turned into fractions
//! and judged by the exact engine. `docs/improve.md` describes the method.
//!
//! `search.rs` runs several of the chains in `chain.rs`; read those two first. A chain changes its `draft`
//! by `moves` and `polish`, and `rounding` makes fractions of the best for `best_results.rs`.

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

pub use status::ImproveStatus;
pub(crate) use status::{Ancestor, Proven};

use super::plan::Repertoire;
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::schedule::{Agent, Schedule};
use search::Search;

/// How [`improve`] searches. By default it also tries the planner's schedule as a start.
#[derive(Clone, Debug)]
pub struct ImproveOptions {
    /// A budget in steps. With it and no time limit, the result depends only on the input and the seed.
    pub(crate) steps: Option<u64>,
    pub(crate) seed: u64,
    /// The indices of agents whose paths must stay as they are.
    pub(crate) locked: Vec<usize>,
    /// What the planner may draw on, if its winner for this team may serve as a start too.
    pub(crate) planner: Option<Repertoire>,
    /// Whether chains that are stuck may ask the SAT solver for a start.
    pub(crate) asks_the_solver: bool,
    /// Whether to give the very lowest result, and not the simplest within half a per cent of it.
    pub(crate) lowest: bool,
}

impl Default for ImproveOptions {
    fn default() -> Self {
        let planner = Some(Repertoire::WithRecords);
        Self {
            steps: None,
            seed: 0,
            locked: Vec::new(),
            planner,
            asks_the_solver: true,
            lowest: false,
        }
    }
}

impl ImproveOptions {
    /// Ends the search after so many steps. Without a time limit, one seed then gives one result.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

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

/// Why a schedule cannot be searched from.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImproveError {
    /// The start cannot be analysed.
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    /// No agent has this index, which was to be locked.
    #[error("there is no agent with the index {0} to lock")]
    NoSuchAgent(usize),
    /// A locked agent breaks the rule that the text describes.
    #[error("{0}, and a locked agent cannot be mended")]
    LockedViolation(String),
    /// The start has too many legs.
    #[error("the schedule is past the search's limit of {} legs in a period", draft::MAX_LEGS)]
    TooLarge,
    /// The start's numbers do not fit in floats together.
    #[error(
        "its speeds, times, positions or targets are too far apart in size for a floating-point search"
    )]
    OutOfRange,
    /// The control ended the search before it had anything to report.
    #[error("the search ended before the start had been analysed")]
    Unanalysed,
}

/// Searches on all cores for a better schedule for the same problem, as `picket improve` does.
///
/// It ends when its steps are spent, the lower bound is met, or the control ends it, so give it a
/// limit. `report` hears of each gain and each round.
///
/// # Errors
/// If the start is past a limit, or a locked agent is missing or breaks a rule.
pub fn improve(
    start: &Schedule,
    options: &ImproveOptions,
    control: &Control,
    report: impl FnMut(&ImproveStatus),
) -> Result<ImproveStatus, ImproveError> {
    improve_by(&|| control.elapsed(), control, start, options, report)
}

/// `clock` gives the time since the control was made.
fn improve_by(
    clock: &dyn Fn() -> Duration,
    control: &Control,
    start: &Schedule,
    options: &ImproveOptions,
    mut report: impl FnMut(&ImproveStatus),
) -> Result<ImproveStatus, ImproveError> {
    if let Some(&agent) = options.locked.iter().find(|&&agent| agent >= start.agents.len()) {
        return Err(ImproveError::NoSuchAgent(agent));
    }
    // Nothing is converted or summed for a schedule that a mere count refuses.
    let moving =
        start.agents().map(Agent::path).filter(|path| path.moves() && !start.is_endless_line(path));
    if moving.map(|path| path.legs().len()).sum::<usize>() > draft::MAX_LEGS {
        return Err(ImproveError::TooLarge);
    }
    let start = start.clone();
    let options = options.clone();
    let mut latest = None;
    let cutoff = control.supervise(
        clock,
        move |control, tell| match Search::run(&start, &options, control, &|status| {
            tell(Ok(status));
        }) {
            Ok(()) | Err(ImproveError::Analysis(AnalysisError::Cancelled)) => {}
            Err(error) => tell(Err(error)),
        },
        |news| {
            let timed = news.map(|status| ImproveStatus { elapsed: clock(), ..status });
            latest = Some(timed.inspect(&mut report));
        },
    );
    let status = latest.ok_or(ImproveError::Unanalysed)??;
    Ok(ImproveStatus { elapsed: clock(), cutoff, ..status })
}
