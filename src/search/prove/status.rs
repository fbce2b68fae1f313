//! What is known about the best possible score, from both sides.

use std::fs::File;
use std::sync::Arc;
use std::time::Duration;

use crate::bounds::{Baselines, Bound, Objective, Relaxation};
use crate::control::Cutoff;
use crate::coverage::IdleTime;
use crate::file::FORMULA_MARK;
use crate::number::Number;
use crate::sat::Formula;
use crate::schedule::Problem;
use crate::units::Notation;

/// A formula and its checked refutation, for somebody else to check again.
#[derive(Debug)]
pub(crate) struct Certificate {
    pub(super) relaxation: Relaxation,
    pub(super) formula: Arc<Formula>,
    /// The proof as LRAT.
    pub(crate) proof: File,
}

impl Certificate {
    /// The formula as DIMACS, with its problem in comments.
    pub(crate) fn dimacs(&self) -> String {
        let claim = "Every schedule that meets these targets satisfies it, so a refutation shows that there is none.";
        let lines = format!("{claim}\n{}", self.relaxation);
        let comments: Vec<String> = lines.lines().map(|line| format!("c {line}\n")).collect();
        format!("{FORMULA_MARK}\n{}{}", comments.concat(), self.formula)
    }
}

/// Why the bound is not being raised any further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The bound meets a schedule, or the target is decided.
    Settled,
    /// Every relaxation that is left is past the limit.
    TooLarge,
    /// This build has no solver that gives proofs.
    NoProver,
}

/// How far a lower bound has been raised.
#[derive(Clone, Debug)]
pub struct BoundStatus {
    pub(crate) objective: Objective,
    /// The bound on the objective's score.
    pub(crate) bound: Option<Bound>,
    /// The lowest score of a known schedule. It is infinite if none is known.
    pub(crate) best: IdleTime,
    /// The highest score that meets the targets.
    pub(super) allowed: Option<Number>,
    /// The proof of the bound, if that came from a refutation and a copy was asked for.
    pub(crate) certificate: Option<Arc<Certificate>>,
    pub(crate) attempts: u64,
    pub(crate) ending: Option<Ending>,
    pub(crate) elapsed: Duration,
    /// Known only once the work has ended.
    pub(crate) cutoff: Option<Cutoff>,
}

impl BoundStatus {
    /// The best proven bound on the idle time. There is none where the zones' targets differ.
    pub fn lower_bound(&self) -> Option<&Bound> {
        self.bound.as_ref().filter(|_| self.objective == Objective::IdleTime)
    }

    /// Where the zones' targets differ, the best proven bound on the worst ratio of a zone's idle time
    /// to its target.
    pub fn worst_ratio_bound(&self) -> Option<&Bound> {
        self.bound.as_ref().filter(|_| self.objective != Objective::IdleTime)
    }

    /// Whether it is proven that no schedule meets the targets.
    pub fn is_impossible(&self) -> bool {
        self.allowed.as_ref().is_some_and(|score| self.rules_out(score))
    }

    pub(super) fn rules_out(&self, score: &Number) -> bool {
        self.bound.as_ref().is_some_and(|bound| bound.rules_out(score))
    }

    /// What the theorems give, or else a higher bound that is known already.
    pub(crate) fn at_start(problem: &Problem, baselines: &Baselines, known: Option<Bound>) -> Self {
        // Of equal bounds the last is kept, and the known one rules out its own value too.
        let bounds = baselines.least().cloned().into_iter().chain(known);
        Self {
            objective: baselines.objective.clone(),
            bound: bounds.max_by(|one, other| one.value.cmp(&other.value)),
            best: IdleTime::Infinite,
            allowed: baselines.objective.allowed(problem),
            certificate: None,
            attempts: 0,
            ending: None,
            elapsed: Duration::ZERO,
            cutoff: None,
        }
    }

    pub(crate) fn proven(&self) -> IdleTime {
        self.bound.as_ref().map_or(IdleTime::Finite(Number::ZERO), |bound| bound.value.clone())
    }

    /// The range in which the best possible score lies, in a sentence.
    pub(crate) fn range(&self, notation: &Notation) -> String {
        let quantity = self.objective.quantity();
        let measure = self.objective.measure();
        let best = self.best.finite().map(|best| notation.readable(quantity, best));
        let bound = self.bound.as_ref().filter(|bound| !bound.value.meets(&Number::ZERO));
        match (bound, best) {
            (_, Some(best)) if self.proven() >= self.best => {
                format!("The best possible {measure} is {best}, and a schedule reaches it.")
            }
            (Some(bound), best) => {
                let known = best.map(|best| format!(", and the best known schedule has {best}"));
                let (relation, least) =
                    (bound.relation(), bound.value.readable(notation, quantity));
                format!(
                    "The best possible {measure} is {relation} {least}{}.",
                    known.unwrap_or_default()
                )
            }
            (None, Some(best)) => {
                format!(
                    "The best known schedule has {measure} {best}, and no lower bound is proven."
                )
            }
            (None, None) => "No lower bound is proven.".into(),
        }
    }

    /// A sentence to append, with its space, if more time would not raise the bound.
    pub(crate) fn obstacle(&self) -> &'static str {
        match self.ending {
            Some(Ending::TooLarge) => " A proof of more would be too large.",
            Some(Ending::NoProver) => " This build cannot prove more, since it has no CaDiCaL.",
            Some(Ending::Settled) | None => "",
        }
    }

    /// The outcome in a few sentences.
    pub(crate) fn summary(&self, notation: &Notation) -> String {
        let verdict = if self.is_impossible() { "No schedule meets the target. " } else { "" };
        format!("{verdict}{}{}", self.range(notation), self.obstacle())
    }
}
