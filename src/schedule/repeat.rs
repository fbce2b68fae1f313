//! When a periodic diagram repeats, and rotated by how much.

use super::{Fence, Path, Point, Schedule, Shift};
use crate::control::Control;
use crate::limits::MAX_DIGITS;
use crate::number::Number;

/// The symmetry of a periodic diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Repeat {
    pub(crate) period: Number,
    /// The drift, in `[0, length)`.
    pub(crate) drift: Number,
}

/// All that one path contributes to the period.
#[derive(PartialEq, Eq)]
struct Rhythm {
    mean_velocity: Number,
    /// `None` for a straight path, which looks the same after any time.
    own_period: Option<Number>,
}

impl Rhythm {
    /// `None` for a path that never moves: it closes no gap, so it need not come back into step.
    fn of(schedule: &Schedule, path: &Path) -> Option<Self> {
        let cycle = schedule.cycle_of(path).filter(|_| path.moves())?;
        Some(Self {
            mean_velocity: cycle.position / &cycle.time,
            own_period: (!schedule.is_endless_line(path)).then_some(cycle.time),
        })
    }
}

impl Schedule {
    /// Whether something that matters stays where it is while the paths drift: the end of a zone,
    /// or an agent that stands and sees.
    pub(crate) fn has_a_landmark(&self) -> bool {
        self.zones().iter().any(|zone| !zone.is_all_of(&self.fence))
            || self.agents().any(|agent| agent.has_sight() && !agent.path.moves())
    }
}

impl Repeat {
    /// Seen from a frame that moves with the first moving agent, every bent path must be back in step
    /// and every moving agent a whole number of laps on.
    ///
    /// Fails with the index of the agent that makes the period too long to compute with.
    pub(crate) fn of(schedule: &Schedule) -> Result<Self, usize> {
        Self::of_first_agents(schedule, &Control::default())
    }

    /// The repeat of the agents that it gets to before it is cancelled.
    pub(crate) fn of_first_agents(schedule: &Schedule, control: &Control) -> Result<Self, usize> {
        let length = schedule.fence.length();
        let mut frame_velocity = None;
        let mut period: Option<Number> = None;
        for (index, agent) in schedule.agents().enumerate().take_while(|_| !control.is_cancelled())
        {
            let Some(rhythm) = Rhythm::of(schedule, &agent.path) else { continue };
            let frame = frame_velocity.get_or_insert_with(|| rhythm.mean_velocity.clone());
            let gain = (rhythm.mean_velocity - &*frame).abs();
            let lap = gain.is_positive().then(|| length / gain);
            for cycle in rhythm.own_period.into_iter().chain(lap) {
                let common = period.as_ref().unwrap_or(&cycle).common_multiple(&cycle);
                if common.digits() > 4 * MAX_DIGITS {
                    return Err(index);
                }
                period = Some(common);
            }
        }
        let frame = frame_velocity.unwrap_or_default();
        let period = period
            .unwrap_or_else(|| if frame.is_zero() { Number::ONE } else { length / frame.abs() });
        Ok(Self { drift: (frame * &period).modulo(length), period })
    }

    /// The shortest repeat of the same paths that has no drift.
    pub(crate) fn unrotated(&self, fence: &Fence) -> Self {
        let turns = (&self.drift / fence.length()).denominator();
        Self { period: &self.period * turns, drift: Number::ZERO }
    }

    /// Whether swapping one path for the other is sure to leave the repeat as it is.
    pub(crate) fn survives(schedule: &Schedule, old: &Path, new: &Path) -> bool {
        Rhythm::of(schedule, old) == Rhythm::of(schedule, new)
    }

    pub(crate) fn shift(&self) -> Shift {
        Shift { time: self.period.clone(), position: self.drift.clone() }
    }

    /// The copy of a point in the first period and the first lap.
    pub(crate) fn reduce(&self, point: &Point, fence: &Fence) -> Point {
        if !point.time.is_negative() && point.time < self.period {
            return Point::new(&point.time, fence.wrap(&point.position));
        }
        let back = point - &self.shift().times(&point.time.floor_div(&self.period));
        Point::new(back.time, fence.wrap(&back.position))
    }
}
