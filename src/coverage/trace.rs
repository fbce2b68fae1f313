//! The lines of the diagram at which an agent begins or ceases to see a position.
//!
//! Without sight that is its path. With sight it is the outline of a band, apart from the upright
//! pieces beside a wait: those stand at one position, and the sweep has no need of them.

use std::ops::Range;

use crate::number::Number;
use crate::schedule::copies::Touch;
use crate::schedule::{Agent, Fence, Leg, Path, PlacedLeg, Point, Schedule, Shift};

/// Which line of a leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trace {
    Path,
    /// The path less the sight, and the path plus the sight.
    LeftSide,
    RightSide,
    /// All that is seen at the first and at the last moment of a path that does not go on.
    Opening,
    Closing,
}

impl Trace {
    /// Those of a moving leg.
    pub(super) fn along(sight: &Number) -> &'static [Self] {
        if sight.is_zero() { &[Self::Path] } else { &[Self::LeftSide, Self::RightSide] }
    }

    /// Its ends from left to right, moved by a shift.
    #[inline]
    pub(super) fn ends(self, leg: Leg<'_>, sight: &Number, shift: &Shift) -> [Point; 2] {
        let (left, right) = leg.left_to_right();
        let back = |point: &Point| Point::new(&point.time, &point.position - sight);
        let forth = |point: &Point| Point::new(&point.time, &point.position + sight);
        let ends = match self {
            Self::Path => return [left + shift, right + shift],
            Self::LeftSide => [back(left), back(right)],
            Self::RightSide => [forth(left), forth(right)],
            Self::Opening => [back(leg.from), forth(leg.from)],
            Self::Closing => [back(leg.to), forth(leg.to)],
        };
        ends.map(|end| &end + shift)
    }

    /// By how much the number of agents that see a position changes at this line.
    #[inline]
    pub(super) fn change(self, leg: Leg<'_>) -> i8 {
        let rightwards = || if leg.from.position < leg.to.position { 1 } else { -1 };
        match self {
            Self::Path => 0,
            Self::LeftSide => -rightwards(),
            Self::RightSide => rightwards(),
            Self::Opening => 1,
            Self::Closing => -1,
        }
    }

    /// Hands over the number of each lap that it passes through within some times, and its ends
    /// as seen from that lap.
    #[inline]
    pub(super) fn each_lap<E>(
        self,
        placed: &PlacedLeg,
        sight: &Number,
        fence: &Fence,
        times: &Range<Number>,
        mut take: impl FnMut(Number, [Point; 2]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (length, here) = (fence.length(), Shift::default());
        if !fence.is_circular() {
            return take(Number::ZERO, self.ends(placed.leg(), sight, &here));
        }
        let [left, right] = match self {
            Self::Opening | Self::Closing => self.ends(placed.leg(), sight, &here),
            _ => self.ends(placed.clipped(times).leg(), sight, &here),
        };
        fence.laps_of([&left.position, &right.position], Touch::Ignored).try_for_each(|lap| {
            let back = Shift::in_position(-(length * &lap));
            take(lap, self.ends(placed.leg(), sight, &back))
        })
    }
}

/// An agent's sight, cut down to what it takes to see a whole circle.
pub(super) fn sight_on(fence: &Fence, agent: &Agent) -> Number {
    if agent.has_sight() && fence.is_circular() {
        agent.sight().clone().min(fence.length() / 2)
    } else {
        agent.sight().clone()
    }
}

/// Whether a path has a first and a last moment: in a finite schedule, or because it jumps back to
/// its start on a segment.
pub(super) fn has_ends(schedule: &Schedule, path: &Path) -> bool {
    let jumps = || !schedule.fence.is_circular() && path.first().position != path.last().position;
    path.points().len() > 1 && (!schedule.is_periodic() || jumps())
}

/// Hands over each line of each repeat of an agent's wanted legs, within some times.
pub(super) fn each_trace<E>(
    schedule: &Schedule,
    agent: usize,
    times: &Range<Number>,
    wanted: impl Fn(usize) -> bool + Copy,
    mut take: impl FnMut(&PlacedLeg, Trace) -> Result<(), E>,
) -> Result<(), E> {
    let (path, sight) = (&schedule.agents[agent].path, schedule.agents[agent].sight());
    // A path that never moves may have any number of repeats, with nothing in them.
    if path.moves() {
        let moving = |leg: usize| wanted(leg) && !path.leg(leg).is_wait();
        // A `for` loop would copy the nested iterators' state at every step.
        schedule.unroll(path, times, moving).try_for_each(|placed| {
            Trace::along(sight).iter().try_for_each(|&trace| take(&placed, trace))
        })?;
    }
    if sight.is_zero() || !has_ends(schedule, path) {
        return Ok(());
    }
    for (trace, index) in [(Trace::Opening, 0), (Trace::Closing, path.legs().len() - 1)] {
        for placed in
            schedule.stated_legs(path, times, Touch::Counts, |leg| leg == index && wanted(leg))
        {
            let end = if trace == Trace::Opening { &placed.from } else { &placed.to };
            if times.contains(&end.time) {
                take(&placed, trace)?;
            }
        }
    }
    Ok(())
}
