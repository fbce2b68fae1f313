//! What a search has to show: schedules that the exact engine has judged.

use std::time::Duration;

use crate::budget::{Brake, Cutoff};
use crate::construct::{Grade, Yardsticks, check_digits};
use crate::coverage::{Analyser, AnalysisError, Coverage};
use crate::schedule::Schedule;

/// A valid schedule that can be saved, and its exact grade.
#[derive(Clone, Debug)]
pub(crate) struct Proven {
    pub(crate) schedule: Schedule,
    pub(crate) grade: Grade,
}

impl Proven {
    /// `None` if it breaks a rule or a limit, or the search is halted.
    pub(super) fn of(schedule: Schedule, yardsticks: &Yardsticks, brake: &Brake) -> Option<Self> {
        check_digits(&schedule).ok()?;
        let coverage = analyse(&schedule, brake).ok()?;
        let grade = yardsticks.grade(&coverage);
        coverage.violations().is_empty().then_some(Self { schedule, grade })
    }
}

/// Leaves out the uncovered regions, which can cost far more than the idle time.
pub(super) fn analyse(schedule: &Schedule, brake: &Brake) -> Result<Coverage, AnalysisError> {
    Analyser::default().verdict(schedule, &brake.analyses)
}

/// How far a search has come.
#[derive(Clone, Debug)]
pub(crate) struct Status {
    pub(crate) start: Grade,
    /// Whether the start broke a rule, in which case any valid schedule counts as better.
    pub(crate) start_was_invalid: bool,
    /// `None` while nothing better than the start is known.
    pub(crate) best: Option<Proven>,
    pub(crate) steps: u64,
    pub(crate) elapsed: Duration,
    /// Known only once the search has ended.
    pub(crate) cutoff: Option<Cutoff>,
}

impl Status {
    pub(super) fn at_start(coverage: &Coverage, yardsticks: &Yardsticks) -> Self {
        Self {
            start: yardsticks.grade(coverage),
            start_was_invalid: !coverage.violations().is_empty(),
            best: None,
            steps: 0,
            elapsed: Duration::ZERO,
            cutoff: None,
        }
    }

    /// Of the best, or else of the start.
    pub(crate) fn grade(&self) -> &Grade {
        self.best.as_ref().map_or(&self.start, |best| &best.grade)
    }

    /// Whether the best, or else the start, keeps the rules.
    pub(super) fn is_valid(&self) -> bool {
        self.best.is_some() || !self.start_was_invalid
    }

    /// Keeps a schedule if it is better.
    pub(super) fn consider(&mut self, proven: Proven) -> bool {
        let better = proven.grade.score() < self.grade().score() || !self.is_valid();
        if better {
            self.best = Some(proven);
        }
        better
    }

    /// The outcome, in a sentence or two.
    pub(crate) fn summary(&self) -> String {
        let (start, now) = (self.start.score().brief(), self.grade().score().in_full());
        let measure = self.start.measure();
        let outcome = match (&self.best, self.start_was_invalid) {
            (None, _) => format!("Nothing better was found: the {measure} stays {now}."),
            (Some(_), false) => format!("Lowered the {measure} from {start} to {now}."),
            (Some(_), true) => {
                format!("The start broke a rule. The result keeps them all, with {measure} {now}.")
            }
        };
        let targets = match self.grade().meets_target.filter(|_| self.start.worst_ratio.is_some()) {
            Some(true) => " Every zone meets its target.",
            Some(false) => " Some zone misses its target.",
            None => "",
        };
        outcome + targets + self.grade().praise()
    }
}
