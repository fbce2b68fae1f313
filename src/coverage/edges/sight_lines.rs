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
    /// By how much the number of agents that see a position changes at this line.
    #[inline]
    pub(crate) fn change(self, leg: Leg<'_>) -> i8 {
        let rightwards = || if leg.from.position < leg.to.position { 1 } else { -1 };
        match self {
            Self::Path => 0,
            Self::LeftSide => -rightwards(),
            Self::RightSide => rightwards(),
            Self::Opening => 1,
            Self::Closing => -1,
        }
    }
}

/// What one agent's lines are made from.
#[derive(Debug, Default)]
pub(super) struct Tracer {
    pub(crate) sight: Number,
    /// The borders of the agent's sight, on the left and the right side. Adding it once spares every repeat
    /// and tile a sum.
    sides: Option<Box<[Path; 2]>>,
}

impl Tracer {
    pub(crate) fn new(fence: &Fence, agent: &Agent) -> Self {
        let sight = sight_on(fence, agent);
        let side = |by| agent.path.shifted(&Shift::in_position(by));
        Self { sides: agent.has_sight().then(|| [-&sight, sight.clone()].map(side).into()), sight }
    }

    /// The lines of a moving leg.
    pub(super) fn along_a_leg(&self) -> &'static [Trace] {
        if self.sides.is_some() { &[Trace::LeftSide, Trace::RightSide] } else { &[Trace::Path] }
    }

    /// The path whose legs a trace follows, given the agent's own.
    #[inline]
    pub(crate) fn path<'a>(&'a self, trace: Trace, own: &'a Path) -> &'a Path {
        match (trace, self.sides.as_deref()) {
            (Trace::LeftSide, Some([side, _])) | (Trace::RightSide, Some([_, side])) => side,
            _ => own,
        }
    }

    /// The ends of a line, from left to right and moved by a shift, for a leg of [`Self::path`].
    #[inline]
    pub(crate) fn ends(&self, trace: Trace, leg: Leg<'_>, shift: &Shift) -> [Point; 2] {
        let across = |end: &Point| {
            let Point { time, position } = end + shift;
            [Point::new(&time, &position - &self.sight), Point::new(time, position + &self.sight)]
        };
        match trace {
            Trace::Opening => across(leg.from),
            Trace::Closing => across(leg.to),
            Trace::Path | Trace::LeftSide | Trace::RightSide => {
                let (left, right) = leg.left_to_right();
                [left + shift, right + shift]
            }
        }
    }

    /// Hands over the number of each lap that a line passes through within some times, and its ends
    /// as seen from that lap.
    #[inline]
    pub(super) fn each_lap<E>(
        &self,
        trace: Trace,
        placed: &PlacedLeg,
        fence: &Fence,
        times: &Range<Number>,
        mut take: impl FnMut(Number, [Point; 2]) -> Result<(), E>,
    ) -> Result<(), E> {
        let here = Shift::default();
        if !fence.is_circular() {
            return take(Number::ZERO, self.ends(trace, placed.leg(), &here));
        }
        let [left, right] = match trace {
            Trace::Opening | Trace::Closing => self.ends(trace, placed.leg(), &here),
            _ => self.ends(trace, placed.clipped(times).leg(), &here),
        };
        fence.laps_of([&left.position, &right.position], Touch::Ignored).try_for_each(|lap| {
            let back = Shift::in_position(-(fence.length() * &lap));
            take(lap, self.ends(trace, placed.leg(), &back))
        })
    }

    /// Hands over each line of each repeat of the wanted legs of the agent's path, within some times.
    pub(super) fn each_trace<E>(
        &self,
        schedule: &Schedule,
        own: &Path,
        times: &Range<Number>,
        wanted: impl Fn(usize) -> bool + Copy,
        mut take: impl FnMut(&PlacedLeg, Trace) -> Result<(), E>,
    ) -> Result<(), E> {
        // A path that never moves may have any number of repeats, with nothing in them.
        for &trace in self.along_a_leg().iter().filter(|_| own.moves()) {
            let moving = |leg: usize| wanted(leg) && !own.leg(leg).is_wait();
            // A `for` loop would copy the nested iterators' state at every step.
            (schedule.unroll(self.path(trace, own), times, moving))
                .try_for_each(|placed| take(&placed, trace))?;
        }
        self.each_end(schedule, own, times, wanted, take)
    }

    /// Visits the openings and closings alone.
    pub(super) fn each_end<E>(
        &self,
        schedule: &Schedule,
        own: &Path,
        times: &Range<Number>,
        wanted: impl Fn(usize) -> bool + Copy,
        mut take: impl FnMut(&PlacedLeg, Trace) -> Result<(), E>,
    ) -> Result<(), E> {
        if self.sides.is_none() || !has_ends(schedule, own) {
            return Ok(());
        }
        for (trace, index) in [(Trace::Opening, 0), (Trace::Closing, own.legs().len() - 1)] {
            for placed in
                schedule.stated_legs(own, times, Touch::Counts, |leg| leg == index && wanted(leg))
            {
                let end = if trace == Trace::Opening { &placed.from } else { &placed.to };
                if times.contains(&end.time) {
                    take(&placed, trace)?;
                }
            }
        }
        Ok(())
    }
}

/// An agent's sight, cut down to what it takes to see a whole circle.
pub(crate) fn sight_on(fence: &Fence, agent: &Agent) -> Number {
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
