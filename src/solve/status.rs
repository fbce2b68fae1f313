//! What the solver has to show.

use std::time::Duration;

use super::Setting;
use crate::budget::Cutoff;
use crate::construct::Bound;
use crate::coverage::IdleTime;
use crate::schedule::Schedule;
use crate::wording::count;

/// A valid schedule that meets its targets, by the exact engine.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub(crate) schedule: Schedule,
    pub(crate) idle_time: IdleTime,
    /// `None` if it is the planner's.
    pub(crate) setting: Option<Setting>,
}

/// Why the solver ended by itself.
#[derive(Clone, Debug)]
pub(crate) enum Conclusion {
    Solved(Box<Solution>),
    /// The target is below this lower bound, so no schedule at all meets it.
    Impossible {
        bound: Bound,
        measure: &'static str,
    },
    /// All that was left to choose has been ruled out, or is too large.
    NoneLeft {
        skipped_any: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Status {
    /// That of the attempt begun last.
    pub(crate) trying: Option<Setting>,
    pub(crate) attempts: u64,
    /// How many settings have been shown to hold no solution.
    pub(crate) ruled_out: usize,
    /// Those of them that no earlier status told of.
    pub(crate) newly_ruled_out: Vec<Setting>,
    pub(crate) last_ruled_out: Option<Setting>,
    pub(crate) conclusion: Option<Conclusion>,
    pub(crate) elapsed: Duration,
    /// Known only once the solver has ended.
    pub(crate) cutoff: Option<Cutoff>,
}

impl Status {
    pub(crate) fn solution(&self) -> Option<&Solution> {
        match &self.conclusion {
            Some(Conclusion::Solved(solution)) => Some(solution),
            _ => None,
        }
    }

    /// The outcome, in a sentence or two. Only a lower bound lets it say that there is no schedule.
    pub(crate) fn summary(&self) -> String {
        let ruled_out = match (self.ruled_out, &self.last_ruled_out) {
            (1, Some(only)) => format!("The solver's moves give none on {only}"),
            (0, _) => "No lattice was ruled out".into(),
            (many, _) => format!("The solver's moves give none on {}", count(many, "lattice")),
        };
        match &self.conclusion {
            Some(Conclusion::Solved(solution)) => {
                let Solution { idle_time, setting, .. } = &**solution;
                let how = setting.as_ref().map_or("by the planner".into(), |it| format!("on {it}"));
                format!("Found a schedule with idle time {}, {how}.", idle_time.in_full())
            }
            Some(Conclusion::Impossible { bound: Bound { value, reason }, measure }) => {
                let least = value.in_full();
                format!(
                    "No schedule meets the target: the {measure} is at least {least} ({reason})."
                )
            }
            Some(Conclusion::NoneLeft { skipped_any: false }) => {
                format!("{ruled_out}. Another grid or period may have one.")
            }
            Some(Conclusion::NoneLeft { skipped_any: true }) => {
                format!("{ruled_out}, and the others are too large to try.")
            }
            None => {
                let seconds = self.elapsed.as_secs_f64();
                let others = if self.ruled_out == 0 { "" } else { "; others may have one" };
                format!("No schedule was found in {seconds:.0} s. {ruled_out}{others}.")
            }
        }
    }
}
