//! What the solver has to show.

use std::time::Duration;

use super::Setting;
use crate::bounds::{Bound, Objective};
use crate::control::Cutoff;
use crate::coverage::IdleTime;
use crate::schedule::Schedule;
use crate::search::prove::BoundStatus;
use crate::units::{Notation, Quantity};
use crate::wording::count;

/// A valid schedule that meets its targets, by the exact engine.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub(crate) schedule: Schedule,
    pub(crate) idle_time: IdleTime,
    pub(super) origin: Origin,
}

/// What found a solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Planner,
    Lattice(Setting),
    Search,
}

impl Solution {
    /// The lattice that it was found on, if it was.
    pub(crate) fn setting(&self) -> Option<&Setting> {
        if let Origin::Lattice(setting) = &self.origin { Some(setting) } else { None }
    }
}

/// Why the solver ended by itself.
#[derive(Clone, Debug)]
pub(crate) enum Conclusion {
    Solved(Box<Solution>),
    /// The target is below this lower bound, so no schedule at all meets it.
    Impossible {
        bound: Bound,
        objective: Objective,
    },
    /// Every lattice that was left to choose has been ruled out, or is too large.
    NoneLeft {
        skipped_any: bool,
    },
}

impl Conclusion {
    /// The conclusion, if a range's bound rules out the targets.
    pub(super) fn of_range(range: &BoundStatus) -> Option<Self> {
        let bound = range.bound.clone().filter(|_| range.is_impossible())?;
        Some(Self::Impossible { bound, objective: range.objective.clone() })
    }
}

/// How far the solver has come.
#[derive(Clone, Debug, Default)]
pub struct SolveStatus {
    /// That of the attempt begun last.
    pub(crate) trying: Option<Setting>,
    pub(crate) attempts: u64,
    /// How many settings have been shown to hold no solution.
    pub(crate) ruled_out: usize,
    /// The lattices ruled out that no earlier status told of.
    pub(crate) newly_ruled_out: Vec<Setting>,
    pub(crate) last_ruled_out: Option<Setting>,
    /// The lower bound, and the best that the search has reached.
    pub(crate) range: Option<BoundStatus>,
    pub(crate) conclusion: Option<Conclusion>,
    pub(crate) elapsed: Duration,
    /// Known only once the solver has ended.
    pub(crate) cutoff: Option<Cutoff>,
}

impl SolveStatus {
    /// A schedule that keeps every rule and meets every target, once one is found.
    pub fn schedule(&self) -> Option<&Schedule> {
        self.solution().map(|solution| &solution.schedule)
    }

    /// Whether it is proven that no schedule meets the targets.
    pub fn is_impossible(&self) -> bool {
        matches!(self.conclusion, Some(Conclusion::Impossible { .. }))
    }

    pub(crate) fn solution(&self) -> Option<&Solution> {
        match &self.conclusion {
            Some(Conclusion::Solved(solution)) => Some(solution),
            _ => None,
        }
    }

    /// What has been ruled out, for a reader who knows the solver's lattices. `None` if a schedule
    /// was found, or nothing was ruled out.
    pub(crate) fn lattices_ruled_out(&self) -> Option<String> {
        let lattices = match (self.ruled_out, self.last_ruled_out.as_ref()?) {
            (1, only) => only.to_string(),
            (many, _) => count(many, "lattice"),
        };
        (self.solution().is_none() && !self.is_impossible())
            .then(|| format!("The solver's moves give none on {lattices}."))
    }

    /// The outcome in plain words, and what to try next. Only a lower bound lets it say that there
    /// is no schedule.
    pub(crate) fn summary(&self, notation: &Notation) -> String {
        let has_worked = |range: &&BoundStatus| range.attempts > 0 || range.best.finite().is_some();
        let open = self.range.as_ref().filter(has_worked);
        match &self.conclusion {
            Some(Conclusion::Solved(solution)) => {
                let Solution { idle_time, origin, .. } = &**solution;
                let how = match origin {
                    Origin::Planner => "by the planner".into(),
                    Origin::Lattice(_) if notation.has_units() => "by the solver".into(),
                    Origin::Lattice(setting) => format!("on {setting}"),
                    Origin::Search => "by the search".into(),
                };
                format!("Found a schedule with idle time {}, {how}.", idle_time.readable(notation, Quantity::Duration))
            }
            Some(Conclusion::Impossible { bound, objective }) => {
                let least = bound.value.readable(notation, objective.quantity());
                let (measure, relation, reason) = (objective.measure(), bound.relation(), bound.reason);
                format!(
                    "No schedule meets the target: the {measure} is {relation} {least} ({reason}). Raise the target, or add an agent."
                )
            }
            Some(Conclusion::NoneLeft { skipped_any: false }) if open.is_none() => {
                "No schedule was found on the grid and period that were tried. Another grid or period may have one.".into()
            }
            Some(Conclusion::NoneLeft { skipped_any: true }) if open.is_none() => {
                "No schedule was found, though there may be one: the finer grids are too large to try. Try Improve, or a higher target.".into()
            }
            Some(Conclusion::NoneLeft { .. }) | None => {
                let seconds = self.elapsed.as_secs_f64();
                let range = open.map(|open| format!(" {}{}", open.range(notation), open.obstacle()));
                format!("No schedule was found in {seconds:.0} s, though there may be one. Try more time, or a higher target.{}", range.unwrap_or_default())
            }
        }
    }
}
