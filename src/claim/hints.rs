//! What a claim suggests to the solver: a period, and the repeats and laps that are worth a look.
//!
//! A mistake here can make a true claim fail, but never a false one pass. The solver checks the
//! period, and moves each path to its repeats and laps itself.

use std::ops::RangeInclusive;

use super::{Claim, ClaimError, PathKind};
use crate::number::Number;
use crate::schedule::{Agent, Path, Repeat, Schedule};

/// A path, some of its own periods later and some laps on. Both are whole numbers.
pub(super) struct PathCopy {
    pub(super) repeat: Number,
    pub(super) lap: Number,
}

pub(super) struct Hints<'a> {
    schedule: &'a Schedule,
    /// `None` for a finite schedule.
    pub(super) repeat: Option<Repeat>,
    /// No visit after this time is needed, and none before 0.
    end: Number,
    /// The least and the greatest position that is asked about.
    positions: [Number; 2],
}

impl<'a> Hints<'a> {
    pub(super) fn of(claim: &Claim<'a>) -> Result<Self, ClaimError> {
        let schedule = claim.schedule;
        let (repeat, end) = if let Some(horizon) = schedule.horizon() {
            (None, horizon.clone())
        } else {
            let turning = Repeat::of(schedule).map_err(|_| ClaimError::TooManyLegs)?;
            let unrotated = turning.unrotated(schedule.fence());
            // What is not seen in a period without drift is never seen, however long the target.
            let wait = claim.longest_target().min(unrotated.period.clone());
            let repeat = if schedule.has_a_landmark() { unrotated } else { turning };
            let end = &repeat.period + wait;
            (Some(repeat), end)
        };
        let zones = schedule.watched_zones();
        let positions = hull(zones.iter().flat_map(|zone| [zone.from(), zone.to()]));
        Ok(Self { schedule, repeat, end, positions })
    }

    /// Whether an agent is used. One that stands while the diagram turns would spoil the period.
    /// It has no sight then, and a single position cannot save a stretch.
    pub(super) fn uses(&self, agent: &Agent) -> bool {
        agent.path.moves() || self.repeat.as_ref().is_none_or(|repeat| repeat.drift.is_zero())
    }

    /// Every copy of an agent's path that may see a position in time, earliest first.
    pub(super) fn copies(&self, agent: &'a Agent) -> impl Iterator<Item = PathCopy> {
        let path = &agent.path;
        let kind = PathKind::of(self.schedule, path);
        let cycle = self.schedule.cycle_of(path).filter(|_| kind == PathKind::Repeating);
        let repeats = cycle.as_ref().map_or(Number::ZERO..=Number::ZERO, |cycle| {
            let own = [path.first().time.clone(), path.last().time.clone()];
            steps_to_touch(own, [&Number::ZERO, &self.end], &cycle.time)
        });
        let cycle = cycle.unwrap_or_default();
        each_of(repeats).flat_map(move |repeat| {
            let shift = cycle.times(&repeat);
            let times = [-&shift.time, &self.end - &shift.time];
            let reached = if kind == PathKind::Straight {
                hull(&times.map(|time| path.leg(0).position_at(&time)))
            } else {
                extent_during(path, &times)
            };
            let laps = self.laps(reached.map(|position| position + &shift.position), agent.sight());
            each_of(laps).map(move |lap| PathCopy { repeat: repeat.clone(), lap })
        })
    }

    /// The laps that bring some positions within sight of those that are asked about.
    fn laps(&self, [low, high]: [Number; 2], sight: &Number) -> RangeInclusive<Number> {
        let fence = self.schedule.fence();
        if !fence.is_circular() {
            return Number::ZERO..=Number::ZERO;
        }
        let sight = sight.min(fence.length());
        steps_to_touch([low - sight, high + sight], self.positions.each_ref(), fence.length())
    }
}

/// The least and the greatest position of a path, not repeated, between two times.
fn extent_during(path: &Path, [from, to]: &[Number; 2]) -> [Number; 2] {
    let between = path.points().iter().filter(|point| *from < point.time && point.time < *to);
    let ends = [from, to].map(|time| path.position_at(time));
    hull(between.map(|point| &point.position).chain(&ends))
}

/// The least and the greatest of some numbers.
fn hull<'a>(numbers: impl IntoIterator<Item = &'a Number, IntoIter: Clone>) -> [Number; 2] {
    let numbers = numbers.into_iter();
    [numbers.clone().min(), numbers.max()].map(|end| end.cloned().unwrap_or_default())
}

/// The whole numbers of steps that move one interval to where it meets another.
///
/// The engine has its own in `schedule/copies.rs`. The two are kept apart so that they check each other.
fn steps_to_touch(
    [start, end]: [Number; 2],
    [first, last]: [&Number; 2],
    step: &Number,
) -> RangeInclusive<Number> {
    -(end - first).floor_div(step)..=(last - start).floor_div(step)
}

fn each_of(numbers: RangeInclusive<Number>) -> impl Iterator<Item = Number> {
    std::iter::successors(Some(numbers.start().clone()), |number| Some(number + 1))
        .take_while(move |number| number <= numbers.end())
}
