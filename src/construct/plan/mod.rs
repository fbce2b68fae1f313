//! Given a fence and speeds: the best known strategy, and whether a target can be met.

mod squads;
mod strategies;
#[cfg(test)]
mod tests;

use std::fmt;

use super::bounds::ideal_speeds;
use super::circle::cast;
use super::{
    Bound, ConstructError, Result, Yardsticks, check_digits, checked_team,
    forget_stale_description, require,
};
use crate::coverage::{Analyser, IdleTime, Progress};
use crate::number::Number;
use crate::schedule::{Problem, Schedule};

/// A plan's title is this and the name of the winning strategy.
const TITLE_LEAD: &str = "Plan: ";

pub(super) fn is_title_of_a_plan(title: &str) -> bool {
    title.strip_prefix(TITLE_LEAD).is_some_and(strategies::is_name)
}

/// A strategy that applies, and its idle time by its formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Candidate {
    pub(crate) name: String,
    pub(crate) idle_time: Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Met,
    /// The target is below the lower bound.
    Impossible,
    /// No strategy here meets the target, and no bound rules it out.
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// Best first. The first one's idle time comes from the engine.
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) bound: Bound,
    pub(crate) optimal: bool,
    /// The winner, with every agent in the order given.
    pub(crate) schedule: Schedule,
}

impl Plan {
    pub(crate) fn new(problem: &Problem) -> Result<Self> {
        Self::cancellable(problem, &Progress::default())
    }

    /// The same, where another thread may cancel its analyses.
    pub(crate) fn cancellable(problem: &Problem, progress: &Progress) -> Result<Self> {
        let Problem { fence, zones: _, target, horizon, team: _ } = problem;
        let speeds = &ideal_speeds(problem)
            .filter(|_| horizon.is_none())
            .ok_or_else(|| ConstructError("the planner knows no zones, sight or horizon".into()))?;
        require(!speeds.iter().any(Number::is_negative), "a speed cannot be negative")?;
        let movers: Vec<usize> =
            (0..speeds.len()).filter(|&agent| speeds[agent].is_positive()).collect();
        require(!movers.is_empty(), "at least one speed above 0 is needed")?;
        let moving_speeds: Vec<Number> =
            movers.iter().map(|&agent| speeds[agent].clone()).collect();
        checked_team(&moving_speeds)?;
        let mut strategies = strategies::applicable(fence, &moving_speeds);
        // A formula only nominates. The winner is whoever still leads once the engine has measured it.
        let (winner, coverage) = loop {
            strategies
                .sort_by(|one, other| one.candidate.idle_time.cmp(&other.candidate.idle_time));
            let leader = strategies
                .first_mut()
                .ok_or_else(|| ConstructError("no strategy gives a valid schedule".into()))?;
            let schedule = (leader.build)()?;
            check_digits(&schedule)?;
            let coverage = Analyser::default()
                .analyse(&schedule, progress)
                .map_err(|error| ConstructError(error.to_string()))?;
            match coverage.idle_time().finite().filter(|_| coverage.violations().is_empty()) {
                Some(measured) if *measured == leader.candidate.idle_time => {
                    break (schedule, coverage);
                }
                Some(measured) => leader.candidate.idle_time = measured.clone(),
                None => drop(strategies.remove(0)),
            }
        };
        let parts = movers.into_iter().zip(winner.agents().cloned()).map(Ok);
        let mut schedule = cast(fence.clone(), speeds, parts)?;
        let candidates: Vec<Candidate> =
            strategies.into_iter().map(|strategy| strategy.candidate).collect();
        schedule.title = Some(format!("{TITLE_LEAD}{}", candidates[0].name));
        schedule.set_target(target.clone())?;
        let yardsticks = Yardsticks::of(problem);
        let optimal = yardsticks.is_optimal(&coverage);
        let bound = yardsticks
            .bound
            .ok_or_else(|| ConstructError("the speeds are too long to add up".into()))?;
        Ok(Self { candidates, bound, optimal, schedule })
    }

    pub(crate) fn winner(&self) -> &Candidate {
        &self.candidates[0]
    }

    pub(crate) fn verdict(&self) -> Option<Verdict> {
        let target = self.schedule.target()?;
        Some(if self.winner().idle_time <= *target {
            Verdict::Met
        } else if IdleTime::Finite(target.clone()) < self.bound.value {
            Verdict::Impossible
        } else {
            Verdict::Unknown
        })
    }

    /// Puts a schedule of the same team, whose idle time is lower, at the top.
    pub(crate) fn crown(&mut self, schedule: Schedule, idle_time: Number, optimal: bool) {
        self.candidates.insert(
            0,
            Candidate { name: format!("search from {}", self.winner().name), idle_time },
        );
        (self.schedule, self.optimal) = (schedule, optimal);
        forget_stale_description(&mut self.schedule);
    }
}

/// The conclusion, in a sentence or two.
impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, reached) = (&self.winner().name, self.winner().idle_time.brief());
        let (target, bound) = (
            self.schedule.target().map(Number::brief).unwrap_or_default(),
            self.bound.value.brief(),
        );
        match self.verdict() {
            Some(Verdict::Met) => {
                write!(out, "Met: {name} reaches idle time {reached}, within the target {target}.")
            }
            Some(Verdict::Impossible) => {
                return write!(
                    out,
                    "Impossible: the target {target} is below the lower bound {bound}: {}.",
                    self.bound.reason
                );
            }
            Some(Verdict::Unknown) => write!(
                out,
                "Unknown: the best here, {name}, reaches {reached}, but the lower bound {bound} does not rule out the target {target}."
            ),
            None => write!(out, "The best of these, {name}, reaches idle time {reached}."),
        }?;
        if self.optimal {
            write!(out, " That is optimal: it meets the lower bound.")
        } else {
            Ok(())
        }
    }
}
