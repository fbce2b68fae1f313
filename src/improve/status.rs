//! What a search has to show: schedules that the exact engine has judged.

use std::time::Duration;

use super::Cutoff;
use super::budget::Brake;
use crate::construct::{Yardsticks, check_digits};
use crate::coverage::{Analyser, AnalysisError, Coverage, IdleTime};
use crate::schedule::Schedule;

/// A valid schedule that can be saved, and its exact idle time.
#[derive(Clone, Debug)]
pub(crate) struct Proven {
    pub(crate) schedule: Schedule,
    pub(crate) idle_time: IdleTime,
    pub(crate) optimal: bool,
}

impl Proven {
    /// `None` if it breaks a rule or a limit, or the search is halted.
    pub(super) fn of(schedule: Schedule, yardsticks: &Yardsticks, brake: &Brake) -> Option<Self> {
        check_digits(&schedule).ok()?;
        let coverage = analyse(&schedule, brake).ok()?;
        let idle_time = coverage.idle_time().clone();
        let optimal = yardsticks.is_optimal(&coverage);
        coverage.violations().is_empty().then_some(Self { schedule, idle_time, optimal })
    }
}

/// Leaves out the target, whose uncovered regions can cost far more than the idle time.
pub(super) fn analyse(schedule: &Schedule, brake: &Brake) -> Result<Coverage, AnalysisError> {
    let mut bare = schedule.clone();
    let _ = bare.set_target(None);
    Analyser::default().analyse(&bare, &brake.analyses)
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
    /// Known only once the search has ended.
    pub(crate) cutoff: Option<Cutoff>,
}

impl Status {
    pub(super) fn at_start(coverage: &Coverage, yardsticks: &Yardsticks) -> Self {
        Self {
            start: coverage.idle_time().clone(),
            start_was_invalid: !coverage.violations().is_empty(),
            best: None,
            optimal: yardsticks.is_optimal(coverage),
            steps: 0,
            elapsed: Duration::ZERO,
            cutoff: None,
        }
    }

    pub(crate) fn idle_time(&self) -> &IdleTime {
        self.best.as_ref().map_or(&self.start, |best| &best.idle_time)
    }

    /// Whether the best, or else the start, keeps the rules.
    pub(super) fn is_valid(&self) -> bool {
        self.best.is_some() || !self.start_was_invalid
    }

    /// Keeps a schedule if it is better.
    pub(super) fn consider(&mut self, proven: Proven) -> bool {
        let better = proven.idle_time < *self.idle_time() || !self.is_valid();
        if better {
            self.optimal = proven.optimal;
            self.best = Some(proven);
        }
        better
    }

    /// The outcome, in a sentence or two.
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
