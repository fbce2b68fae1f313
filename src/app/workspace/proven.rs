//! The bounds that searches have proven, which hold for as long as the problem stays the same.

use crate::bounds::{Bound, Objective};
use crate::schedule::{Problem, Zone};

/// Enough to find a bound again after a few edits have been undone.
const REMEMBERED: usize = 32;

#[derive(Default)]
pub(in crate::app) struct ProvenBounds(Vec<(Problem, Bound)>);

/// A bound on the idle time does not depend on the target.
fn key(problem: &Problem) -> Problem {
    let mut key = problem.clone();
    if Objective::of(problem) == Objective::IdleTime {
        let untargeted = |zone: Zone| zone.with_target(None).ok();
        key.zones = key.zones.into_iter().filter_map(untargeted).collect();
        key.target = None;
    }
    key
}

impl ProvenBounds {
    /// The highest bound for a problem, which is only worked out if there are any.
    pub(in crate::app) fn of(&self, problem: impl FnOnce() -> Problem) -> Option<&Bound> {
        let key = (!self.0.is_empty()).then(|| key(&problem()))?;
        self.0.iter().rfind(|(its, _)| *its == key).map(|(_, bound)| bound)
    }

    pub(super) fn note(&mut self, problem: &Problem, bound: &Bound) {
        if bound.is_from_a_proof()
            && self.of(|| problem.clone()).is_none_or(|old| old.value < bound.value)
        {
            let key = key(problem);
            self.0.retain(|(its, _)| *its != key);
            self.0.drain(..self.0.len().saturating_sub(REMEMBERED));
            self.0.push((key, bound.clone()));
        }
    }
}
