//! What a search has to show: schedules that the exact engine has judged.

use std::sync::Arc;
use std::time::Duration;

use super::best_results::BestResults;
use crate::bounds::{Baselines, Grade};
use crate::construct::check_digits;
use crate::control::{Control, Cutoff};
use crate::coverage::{Analyser, AnalysisError, Coverage, IdleTime};
use crate::schedule::Schedule;
use crate::units::Notation;

/// A valid schedule that can be saved, and its exact grade.
#[derive(Clone, Debug)]
pub(crate) struct Proven {
    pub(crate) schedule: Schedule,
    pub(crate) grade: Grade,
    /// For each watched zone, whether it has a target and meets it.
    pub(super) targets_met: Vec<bool>,
}

impl Proven {
    /// `None` if it breaks a rule or a limit, or the search is halted.
    pub(super) fn of(schedule: Schedule, baselines: &Baselines, control: &Control) -> Option<Self> {
        Self::by(&mut Analyser::default(), schedule, baselines, control)
    }

    /// Judges a schedule with an analyser, which is quicker if the analyser's last schedule was much like
    /// this one.
    pub(super) fn by(
        analyser: &mut Analyser,
        schedule: Schedule,
        baselines: &Baselines,
        control: &Control,
    ) -> Option<Self> {
        check_digits(&schedule).ok()?;
        let coverage = analyser.verdict(&schedule, control).ok()?;
        let targets_met = (schedule.watched_zones().iter().zip(coverage.watched_idle_times()))
            .map(|(zone, time)| schedule.target_of(zone).is_some_and(|target| time.meets(target)))
            .collect();
        let grade = baselines.grade(&coverage);
        coverage.violations().is_empty().then_some(Self { schedule, grade, targets_met })
    }
}

/// Leaves out the uncovered regions, which can cost far more than the idle time.
pub(super) fn analyse(schedule: &Schedule, control: &Control) -> Result<Coverage, AnalysisError> {
    Analyser::default().verdict(schedule, control)
}

/// What a schedule that the search holds was made from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ancestor {
    /// The paths that the search was given.
    #[default]
    Start,
    /// The planner's schedule, by the name of its strategy.
    Plan(Arc<str>),
    /// A schedule that the SAT solver found.
    Solver,
}

impl Ancestor {
    /// Its name in reports, unless it is the start.
    pub(crate) fn name(&self) -> Option<&str> {
        match self {
            Self::Start => None,
            Self::Plan(strategy) => Some(strategy),
            Self::Solver => Some("solver"),
        }
    }
}

/// How far a search has come.
#[derive(Clone, Debug)]
pub struct ImproveStatus {
    pub(crate) start: Grade,
    /// Whether the start broke a rule, in which case any valid schedule counts as better.
    pub(crate) start_was_invalid: bool,
    /// The result: the simplest of the best. `None` while nothing better than the start is known.
    pub(crate) best: Option<Proven>,
    /// What the best was made from.
    pub(crate) ancestor: Ancestor,
    /// The lowest score found. The result's may be a little higher.
    pub(crate) lowest: IdleTime,
    pub(crate) steps: u64,
    pub(crate) elapsed: Duration,
    /// Known only once the search has ended.
    pub(crate) cutoff: Option<Cutoff>,
}

impl ImproveStatus {
    /// The best schedule so far, which keeps every rule. `None` while nothing beats the start.
    pub fn schedule(&self) -> Option<&Schedule> {
        self.best.as_ref().map(|best| &best.schedule)
    }

    /// The exact idle time of that schedule, or else of the start.
    pub fn idle_time(&self) -> &IdleTime {
        &self.grade().idle_time
    }

    /// Whether a lower bound proves that no schedule is better.
    pub fn is_optimal(&self) -> bool {
        self.grade().optimal
    }

    pub(super) fn at_start(coverage: &Coverage, baselines: &Baselines) -> Self {
        let start = baselines.grade(coverage);
        Self {
            lowest: start.score().clone(),
            start,
            start_was_invalid: !coverage.violations().is_empty(),
            best: None,
            ancestor: Ancestor::Start,
            steps: 0,
            elapsed: Duration::ZERO,
            cutoff: None,
        }
    }

    /// The grade of the best schedule, or else of the start.
    pub(crate) fn grade(&self) -> &Grade {
        self.best.as_ref().map_or(&self.start, |best| &best.grade)
    }

    /// Whether the best, or else the start, keeps the rules.
    pub(crate) fn is_valid(&self) -> bool {
        self.best.is_some() || !self.start_was_invalid
    }

    pub(super) fn follow(&mut self, best_results: &BestResults) {
        if let Some(lowest) = best_results.lowest() {
            self.lowest = lowest.grade.score().clone();
            self.best = best_results.simplest().cloned();
        }
    }

    /// A sentence without its full stop, if a simpler result than the lowest is given.
    pub(crate) fn concession(&self, notation: &Notation) -> Option<String> {
        let measure = self.start.measure();
        // Whoever asks for the very lowest wants its exact value.
        let exact = self.lowest.finite().filter(|_| !notation.has_units()).map(|it| it.brief_to(6));
        let lowest = exact.unwrap_or_else(|| self.in_words(&self.lowest, notation));
        (self.lowest < *self.grade().score()).then(|| {
            format!(
                "This is the simplest result within 0.5% of the lowest {measure} found, {lowest}"
            )
        })
    }

    fn in_words(&self, score: &IdleTime, notation: &Notation) -> String {
        score.finite().map_or("∞".into(), |score| notation.brief(self.start.quantity(), score))
    }

    /// The outcome, in a sentence or two.
    pub(crate) fn summary(&self, notation: &Notation) -> String {
        let start = self.in_words(self.start.score(), notation);
        let now = self.grade().score().finite();
        let now = now.map_or("infinite".into(), |now| notation.in_full(self.start.quantity(), now));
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
        let replaced = match &self.ancestor {
            Ancestor::Start => String::new(),
            Ancestor::Plan(strategy) => {
                format!(" The paths were replaced: the result comes from the planner's {strategy}.")
            }
            Ancestor::Solver => {
                " The paths were replaced: the result comes from the solver.".into()
            }
        };
        outcome + targets + self.grade().optimality_note() + &replaced
    }
}
