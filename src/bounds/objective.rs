//! What the planner and the search lower.

use crate::coverage::{Coverage, IdleTime};
use crate::number::Number;
use crate::schedule::{Problem, Schedule, Zone};
use crate::units::Quantity;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Objective {
    /// The idle time, where all that is watched has one target or none.
    IdleTime,
    /// The worst ratio of a zone's idle time to its target. These are the targets, zone by zone.
    WorstRatio(Vec<Number>),
}

impl Objective {
    /// A zone without a target counts as having the largest of the others.
    pub(crate) fn of(problem: &Problem) -> Self {
        Self::allowing(problem, &Number::ZERO)
    }

    /// The problem's objective, except that a zone without a target may wait for `patience` if that is
    /// longer.
    pub(crate) fn allowing(problem: &Problem, patience: &Number) -> Self {
        let targets = || targets(problem);
        let differ = targets().zip(targets().skip(1)).any(|(one, other)| one != other);
        match targets().flatten().max().filter(|_| differ) {
            Some(largest) => {
                let stand_in = largest.max(patience);
                Self::WorstRatio(targets().map(|own| own.unwrap_or(stand_in).clone()).collect())
            }
            None => Self::IdleTime,
        }
    }

    /// What the score is, in words.
    pub(crate) fn measure(&self) -> &'static str {
        if *self == Self::IdleTime { "idle time" } else { "worst ratio of idle time to target" }
    }

    pub(crate) fn quantity(&self) -> Quantity {
        if *self == Self::IdleTime { Quantity::Duration } else { Quantity::Ratio }
    }

    /// The highest score that meets a problem's targets, if it has any.
    pub(crate) fn allowed(&self, problem: &Problem) -> Option<Number> {
        match self {
            Self::IdleTime => targets(problem).next().unwrap_or(problem.target.as_ref()).cloned(),
            Self::WorstRatio(_) => Some(Number::ONE),
        }
    }

    /// What a zone's idle time is divided by.
    pub(super) fn divisor(&self, zone: usize) -> Number {
        match self {
            Self::IdleTime => Number::ONE,
            Self::WorstRatio(targets) => targets[zone].clone(),
        }
    }

    /// The schedule with targets that are all met exactly when the score is at most this positive one.
    pub(crate) fn with_score_as_target(
        &self,
        schedule: &Schedule,
        score: &Number,
    ) -> Option<Schedule> {
        let zones = schedule.zones().iter().enumerate();
        let zones =
            zones.map(|(index, zone)| zone.clone().with_target(Some(score * self.divisor(index))));
        let mut aimed = schedule.clone();
        aimed.set_zones(zones.collect::<Result<Vec<_>, _>>().ok()?).ok()?;
        aimed.set_target(Some(score.clone())).ok()?;
        Some(aimed)
    }

    /// `None` where the idle time is what counts.
    pub(crate) fn worst_ratio(&self, coverage: &Coverage) -> Option<IdleTime> {
        let Self::WorstRatio(targets) = self else { return None };
        let ratios = coverage.zone_idle_times().iter().zip(targets);
        ratios.map(|(idle_time, target)| divided(idle_time, target)).max()
    }
}

/// The target that holds for each zone, if any does.
pub(crate) fn targets(problem: &Problem) -> impl Iterator<Item = Option<&Number>> {
    let Problem { fence: _, zones, target, horizon: _, team: _ } = problem;
    zones.iter().map(Zone::target).map(|own| own.or(target.as_ref()))
}

pub(super) fn divided(time: &IdleTime, divisor: &Number) -> IdleTime {
    time.finite().map_or(IdleTime::Infinite, |time| IdleTime::Finite(time / divisor))
}
