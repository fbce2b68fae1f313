//! The period that a team shares, and the ways in which a path can keep it.
//!
//! Paths whose own periods are unrelated repeat together only after an enormous time. So gestures
//! give each path a whole part of one period, and on a circle an advance that adds up to one drift.
//!
//! This file finds the team's period; read it first. The others apply it to the pen, a drag and a fit.

pub(super) mod closing;
mod fit;
pub(super) mod lengthening;

use std::sync::Arc;

use super::{Refusal, State};
use crate::limits::MAX_LEGS;
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Path, Repeat, Schedule, Shift};

/// The most repeats of a path that a gesture puts in one period. More would be a blur on screen.
pub(super) const MAX_PARTS: i64 = 120;

/// A diagram that takes longer to repeat, in units of its longest path, does so by accident.
/// It is enough for own periods of 4, 5 and 6, or for the six harmonic runners.
const MAX_PERIOD_OVER_PATH: i64 = 24;

/// The period is made at least this share of the time that a path off the period needs. Freehand
/// paths have about a quarter to spare.
const LEAST_SHARE_KEPT: (i64, i64) = (3, 4);

/// How many paths are tried as the model for a team that has no period in common.
const MODELS: usize = 32;

/// A gesture may lengthen the period only while that holds fewer legs than this, which leaves room
/// for many more agents.
const MAX_LEGS_OF_A_LONGER_PERIOD: usize = MAX_LEGS / 50;

/// A time after which the team is meant to repeat, and how far round a circle it has then turned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Period {
    time: Number,
    /// The team's drift, in `[0, length)`, and 0 on a segment.
    drift: Number,
    fence: Fence,
}

/// One way for a path to keep a period.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct PeriodCycle {
    /// What carries the path to its next repeat.
    pub(super) shift: Shift,
    /// The team's period with such a path: the same, or a whole multiple if the path is longer.
    pub(super) period: Period,
}

impl Period {
    pub(crate) fn new(time: Number, drift: &Number, fence: &Fence) -> Result<Self, Refusal> {
        if time.is_positive() {
            Ok(Self::of_shift(Shift { time, position: drift.clone() }, fence))
        } else {
            Err("the period must be greater than 0".into())
        }
    }

    fn of_shift(Shift { time, position }: Shift, fence: &Fence) -> Self {
        let drift = if fence.is_circular() { fence.wrap(&position) } else { Number::ZERO };
        Self { time, drift, fence: fence.clone() }
    }

    /// The diagram's own period if that is reasonably short, and otherwise the one that most paths
    /// keep. `None` if nobody moves.
    fn shared_by(schedule: &Schedule) -> Option<Self> {
        let paths: Vec<&Path> = moving_paths(schedule).map(|(_, path)| path).collect();
        let longest = paths.iter().map(|path| time_needed(schedule, path)).max()?;
        let is_reasonable = |period: &Self| period.time <= &longest * MAX_PERIOD_OVER_PATH;
        let whole =
            Repeat::of(schedule).map(|repeat| Self::of_shift(repeat.shift(), &schedule.fence));
        if let Some(whole) = whole.ok().filter(is_reasonable) {
            return Some(whole);
        }
        let mut period = Self::most_kept(schedule, &paths)?;
        for path in &paths {
            let mut multiples =
                (1..=MAX_PERIOD_OVER_PATH).map(|factor| period.times(&factor.into()));
            let longer = multiples.find(|longer| longer.is_kept_by(schedule, path));
            period = longer.filter(is_reasonable).unwrap_or(period);
        }
        // The period grows to hold the longest stray, so that fitting need not cut much from it.
        let strays = paths.iter().filter(|path| !period.is_kept_by(schedule, path));
        let needed = strays
            .map(|path| {
                time_needed(schedule, path) * Number::ratio(LEAST_SHARE_KEPT.0, LEAST_SHARE_KEPT.1)
            })
            .max();
        Some(period.times(&needed.map_or(Number::ONE, |time| (time / &period.time).ceil())))
    }

    /// The own period of one of the paths that most of them keep, the first in a tie.
    fn most_kept(schedule: &Schedule, paths: &[&Path]) -> Option<Self> {
        let models = paths.iter().take(MODELS).filter_map(|path| {
            let own = Self::of_shift(own_cycle(schedule, path)?, &schedule.fence);
            Some((paths.iter().filter(|path| own.is_kept_by(schedule, path)).count(), own))
        });
        let (keepers, period) = models.min_by_key(|(keepers, _)| std::cmp::Reverse(*keepers))?;
        // A drift that only one path has was most likely not meant, so it is dropped.
        Some(if keepers > 1 { period } else { Self { drift: Number::ZERO, ..period } })
    }

    pub(crate) fn time(&self) -> &Number {
        &self.time
    }

    pub(crate) fn drift(&self) -> &Number {
        &self.drift
    }

    /// This period on another fence, where the drift has lost its meaning.
    pub(super) fn on(self, fence: &Fence) -> Self {
        Self::of_shift(Shift::in_time(self.time), fence)
    }

    pub(super) fn times(&self, factor: &Number) -> Self {
        let shift = Shift { time: &self.time * factor, position: &self.drift * factor };
        Self::of_shift(shift, &self.fence)
    }

    /// Whether a path is back in step after this period. One that never moves visits nothing, so it is.
    pub(crate) fn is_kept_by(&self, schedule: &Schedule, path: &Path) -> bool {
        let Some(cycle) = schedule.cycle_of(path).filter(|_| path.moves()) else { return true };
        let repeats = &self.time / &cycle.time;
        let stated = if schedule.is_endless_line(path) { cycle.times(&repeats) } else { cycle };
        self.is_made_of(&stated)
    }

    /// Whether some whole number of a path's cycles is this period.
    pub(super) fn is_made_of(&self, cycle: &Shift) -> bool {
        let repeats = &self.time / &cycle.time;
        repeats.is_integer() && self.fence.wrap(&(&cycle.position * repeats)) == self.drift
    }

    /// The agents whose paths do not keep it.
    pub(crate) fn strays(&self, schedule: &Schedule) -> Vec<usize> {
        let strays = moving_paths(schedule).filter(|(_, path)| !self.is_kept_by(schedule, path));
        strays.map(|(agent, _)| agent).collect()
    }

    /// The cycles of a path that repeats `parts` times in the period, with the advances that are
    /// nearest to a wanted one from below and from above.
    pub(super) fn cycles(&self, parts: &Number, advance: &Number) -> Vec<PeriodCycle> {
        let mut advances = vec![Number::ZERO];
        if self.fence.is_circular() {
            let laps = (advance * parts - &self.drift) / self.fence.length();
            let of_laps = |laps: Number| (laps * self.fence.length() + &self.drift) / parts;
            advances = [laps.floor(), laps.ceil()].map(of_laps).into();
            advances.dedup();
        }
        let cycle = |position| PeriodCycle {
            shift: Shift { time: &self.time / parts, position },
            period: self.clone(),
        };
        advances.into_iter().map(cycle).collect()
    }

    /// The cycles on either side of a wanted one, which must take some time.
    pub(super) fn cycles_near(&self, wanted: &Shift) -> Vec<PeriodCycle> {
        let either_side = |ratio: Number| [ratio.floor(), ratio.ceil()];
        let mut cycles = if wanted.time <= self.time {
            either_side(&self.time / &wanted.time)
                .map(|parts| self.cycles(&parts, &wanted.position))
        } else {
            either_side(&wanted.time / &self.time)
                .map(|factor| self.times(&factor).cycles(&Number::ONE, &wanted.position))
        }
        .concat();
        cycles.dedup();
        cycles
    }

    /// Whether a gesture may make a cycle's period the team's in place of this one.
    pub(super) fn may_become(&self, cycle: &PeriodCycle, schedule: &Schedule) -> bool {
        let legs_of = |path: &Path| {
            let own = schedule.cycle_of(path).map_or(Number::ONE, |own| own.time);
            let laps = (path.extent().end() - path.extent().start()) / self.fence.length();
            ((laps + 1) * Number::from(path.legs().len()) * &cycle.period.time / own).to_f64()
        };
        let legs = || moving_paths(schedule).map(|(_, path)| legs_of(path)).sum::<f64>();
        cycle.period == *self || legs() <= MAX_LEGS_OF_A_LONGER_PERIOD as f64
    }
}

impl State {
    /// The period that the user has set, or else the one that the paths share. A finite schedule
    /// has none, and nor has a new one until somebody moves.
    pub(crate) fn period(&self) -> Option<Period> {
        // An agent that is switched off counts only while all agree, so that it makes no stray of another.
        let shared = || {
            let of_all = Period::shared_by(&self.schedule);
            let stands = |period: &Period| {
                !self.switches.iter().any(|it| it.off) || period.strays(&self.schedule).is_empty()
            };
            of_all.filter(stands).or_else(|| Period::shared_by(&self.in_effect().schedule))
        };
        self.schedule.is_periodic().then(|| self.chosen_period.clone().or_else(shared)).flatten()
    }

    /// The agents that are switched on and do not keep a period.
    pub(crate) fn strays_from(&self, period: &Period) -> Vec<usize> {
        let mut strays = period.strays(&self.schedule);
        strays.retain(|&agent| !self.switches[agent].off);
        strays
    }

    /// Whether [`Self::period`] is sure to be the same for both.
    pub(crate) fn has_the_period_of(&self, other: &Self) -> bool {
        let one = &self.schedule;
        let another = &other.schedule;
        let mut pairs = one.agents.iter().zip(&another.agents);
        (&one.fence, one.horizon(), &self.switches, &self.chosen_period)
            == (&another.fence, another.horizon(), &other.switches, &other.chosen_period)
            && pairs.all(|(one, another)| Arc::ptr_eq(one, another) || one.path == another.path)
    }

    /// The period that one agent must keep. An agent that alone moves is free to set it.
    pub(crate) fn period_for(&self, agent: usize) -> Option<Period> {
        let has_company = moving_paths(&self.schedule).any(|(other, _)| other != agent);
        (has_company || self.chosen_period.is_some()).then(|| self.period()).flatten()
    }

    /// Notes that a long path has multiplied the period. One that follows from the paths needs no note.
    pub(super) fn lengthen_period(&mut self, period: &Period) {
        if let Some(chosen) = &mut self.chosen_period {
            chosen.clone_from(period);
        }
    }
}

fn moving_paths(schedule: &Schedule) -> impl Iterator<Item = (usize, &Path)> {
    schedule.agents().map(|agent| &agent.path).enumerate().filter(|(_, path)| path.moves())
}

/// What carries a moving path to its next repeat. A straight one repeats with each lap.
fn own_cycle(schedule: &Schedule, path: &Path) -> Option<Shift> {
    let cycle = schedule.cycle_of(path)?;
    Some(if schedule.is_endless_line(path) {
        cycle.times(&(schedule.fence.length() / cycle.position.abs()))
    } else {
        cycle
    })
}

/// How long a period must be to hold a moving path. On a one-way circle the way back is a lap.
fn time_needed(schedule: &Schedule, path: &Path) -> Number {
    let Shift { time, position } = own_cycle(schedule, path).unwrap_or_default();
    if schedule.fence.kind == FenceKind::OneWayCircle && position.is_positive() {
        (&time * schedule.fence.length() / position).max(time)
    } else {
        time
    }
}
