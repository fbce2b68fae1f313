//! Searches for a schedule of the same team with a lower idle time.
//!
//! The search runs in floating point and only proposes. Every proposal is turned into fractions
//! and judged by the exact engine. `docs/improve.md` describes the method.

mod descent;
mod draft;
mod feasible;
mod lane;
mod linear;
mod moves;
mod polish;
mod rounding;
mod survey;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::construct::plan::Plan;
use crate::construct::{Yardsticks, check_digits};
use crate::coverage::{AnalysisError, Coverage, IdleTime};
use crate::schedule::Schedule;
use draft::Draft;
use lane::Lane;

/// How many lanes a repeatable search has, whatever the machine.
const LANES: usize = 4;
/// The steps that each lane takes before the lanes compare results.
const STEPS_IN_A_ROUND: u64 = 10;

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) time: Option<Duration>,
    /// With this and no time limit, the result depends only on the input and the seed.
    pub(crate) steps: Option<u64>,
    pub(crate) seed: u64,
    /// The indices of agents whose paths must stay as they are.
    pub(crate) locked: Vec<usize>,
    /// Whether the planner's winner for this team may serve as a start too.
    pub(crate) use_planner: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ImproveError {
    #[error(transparent)]
    Analysis(#[from] AnalysisError),
    #[error("{0}, and a locked agent cannot be mended")]
    LockedViolation(String),
    #[error("the schedule is past the search's limit of {} legs in a period", draft::MAX_LEGS)]
    TooLarge,
    #[error("its speeds, times or positions are too far apart in size for a floating-point search")]
    OutOfRange,
}

/// A valid schedule and its exact idle time.
#[derive(Clone, Debug)]
pub(crate) struct Proven {
    pub(crate) schedule: Schedule,
    pub(crate) idle_time: IdleTime,
}

impl Proven {
    /// `None` if it breaks a rule or a limit.
    fn of(schedule: Schedule) -> Option<Self> {
        check_digits(&schedule).ok()?;
        let mut bare = schedule.clone();
        bare.set_target(None).ok()?;
        let coverage =
            Coverage::of(&bare).ok().filter(|coverage| coverage.violations().is_empty())?;
        Some(Self { schedule, idle_time: coverage.idle_time().clone() })
    }
}

/// How far a search has come.
#[derive(Clone, Debug)]
pub(crate) struct Status {
    pub(crate) start: IdleTime,
    /// Whether the start broke a rule, in which case any valid schedule counts as better.
    pub(crate) start_was_invalid: bool,
    /// `None` while nothing better than the start is known.
    pub(crate) best: Option<Proven>,
    /// Whether the best meets the lower bound, which ends the search.
    pub(crate) optimal: bool,
    pub(crate) steps: u64,
    pub(crate) elapsed: Duration,
}

impl Status {
    pub(crate) fn idle_time(&self) -> &IdleTime {
        self.best.as_ref().map_or(&self.start, |best| &best.idle_time)
    }

    /// Keeps a schedule if it is better.
    fn consider(&mut self, proven: Proven) -> bool {
        let better =
            proven.idle_time < *self.idle_time() || self.start_was_invalid && self.best.is_none();
        if better {
            self.best = Some(proven);
        }
        better
    }

    /// The outcome, in a sentence.
    pub(crate) fn summary(&self) -> String {
        let (start, now) = (self.start.brief(), self.idle_time().in_full());
        let outcome = match (&self.best, self.start_was_invalid) {
            (None, _) => format!("Nothing better was found: the idle time stays {now}."),
            (Some(_), false) => format!("Lowered the idle time from {start} to {now}."),
            (Some(_), true) => {
                format!("The start broke a rule. The result keeps them all, with idle time {now}.")
            }
        };
        if self.optimal { outcome + " That is optimal: it meets the lower bound." } else { outcome }
    }
}

/// Tells every part of the search when to stop.
struct Clock<'a> {
    deadline: Option<Instant>,
    stop: &'a AtomicBool,
}

impl Clock<'_> {
    fn is_up(&self) -> bool {
        self.stop.load(Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// Searches on all cores until a budget is spent, `stop` is set, or the lower bound is met.
/// `report` is called after every round.
pub(crate) fn improve(
    start: &Schedule,
    options: &Options,
    stop: &AtomicBool,
    mut report: impl FnMut(&Status),
) -> Result<Status, ImproveError> {
    let began = Instant::now();
    let clock = Clock { deadline: options.time.and_then(|time| began.checked_add(time)), stop };
    let coverage = Coverage::of(start)?;
    if let Some(violation) =
        coverage.violations().iter().find(|found| options.locked.contains(&found.agent()))
    {
        return Err(ImproveError::LockedViolation(violation.describe(start)));
    }
    let mut leader = Draft::of(start, &coverage, &options.locked)?;
    let bound = Yardsticks::of(start).bound.map(|bound| bound.value);
    let mut status = Status {
        start: coverage.idle_time().clone(),
        start_was_invalid: !coverage.violations().is_empty(),
        best: None,
        optimal: false,
        steps: 0,
        elapsed: Duration::ZERO,
    };
    if status.start_was_invalid {
        status.best = rounding::round(&leader, start);
    }
    let count =
        if options.steps.is_some() { LANES } else { rayon::current_num_threads().max(LANES) };
    let idle = leader.idle();
    let mut lanes: Vec<Lane> =
        (0..count).map(|index| Lane::new(&leader, idle, options.seed, index)).collect();
    if let Some((proven, draft)) = planned(start, options)
        && status.consider(proven)
    {
        lanes[1] = Lane::new(&draft, draft.idle(), options.seed, 1);
        leader = draft;
    }

    let has_freedom = leader.routes.iter().any(draft::Route::is_free);
    loop {
        let is_valid = status.best.is_some() || !status.start_was_invalid;
        status.optimal = is_valid
            && bound.as_ref() == Some(status.idle_time())
            && status.idle_time().finite().is_some();
        status.elapsed = began.elapsed();
        report(&status);
        if status.optimal
            || !has_freedom
            || clock.is_up()
            || options.steps.is_some_and(|steps| status.steps >= steps)
        {
            return Ok(status);
        }
        let to_beat = status.idle_time().clone();
        let finds: Vec<Option<(Proven, Draft)>> = (lanes.par_iter_mut().with_max_len(1))
            .map(|lane| {
                let draft = lane
                    .advance(&leader, STEPS_IN_A_ROUND, &clock)
                    .filter(|(draft, idle)| draft.promises_less(*idle, &to_beat))?
                    .0;
                Some((rounding::round(&draft, start)?, draft))
            })
            .collect();
        for (proven, draft) in finds.into_iter().flatten() {
            if status.consider(proven) {
                leader = draft;
            }
        }
        status.steps += STEPS_IN_A_ROUND * count as u64;
    }
}

/// The planner's winner, with the start's names, colours and target.
fn planned(start: &Schedule, options: &Options) -> Option<(Proven, Draft)> {
    let locks_a_mover =
        options.locked.iter().any(|&agent| start.agents[agent].speed().is_positive());
    if !options.use_planner || locks_a_mover || !start.is_periodic() {
        return None;
    }
    let plan = Plan::new(&start.fence, &start.speeds(), None).ok()?;
    let mut schedule = start.clone();
    for (index, agent) in plan.schedule.agents().enumerate() {
        if !options.locked.contains(&index) {
            schedule.agent_mut(index).path = agent.path.clone();
        }
    }
    let draft = Draft::of(&schedule, &Coverage::of(&schedule).ok()?, &options.locked).ok()?;
    Some((Proven::of(schedule)?, draft))
}
