//! One gap at one position, and whose it is.

use std::num::NonZeroU32;

use super::IdleTime;
use super::sweep::trapezoid::Side;
use crate::number::Number;
use crate::schedule::{Point, Schedule};

/// An agent passing a position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Visit {
    pub(crate) time: Number,
    pub(crate) agent: usize,
    /// The leg from the breakpoint with this index to the next.
    pub(crate) leg: usize,
}

impl Visit {
    /// The agent's index in the schedule.
    pub fn agent(&self) -> usize {
        self.agent
    }

    /// The index of the breakpoint at which the agent's leg begins.
    pub fn leg(&self) -> usize {
        self.leg
    }
    /// `leg` is numbered as by [`Schedule::unroll`], to which a whole endless line is leg 0.
    pub(super) fn new(schedule: &Schedule, agent: usize, leg: usize, time: Number) -> Self {
        let path = &schedule.agents[agent].path;
        let is_ambiguous = leg == 0 && path.legs().len() > 1 && schedule.is_endless_line(path);
        let leg = if is_ambiguous { schedule.leg_at(path, &time) } else { leg };
        Self { time, agent, leg }
    }
}

/// The time between two consecutive visits of a position.
///
/// It may be a limit from the left or the right. An agent that turns back exactly at the position
/// then visits it in between, but none of the positions beside it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    pub(crate) position: Number,
    pub(crate) start: Number,
    pub(crate) end: Number,
    /// `end - start`, except where a periodic schedule never comes. There it is infinite, and the
    /// two times bound one period.
    pub(crate) length: IdleTime,
    /// `None` if the gap begins at time 0 of a finite schedule, or is infinite.
    pub(crate) before: Option<Visit>,
    /// `None` if the gap ends at the horizon, or is infinite.
    pub(crate) after: Option<Visit>,
}

impl Gap {
    /// Where on the fence it is.
    pub fn position(&self) -> &Number {
        &self.position
    }

    /// When it begins. An infinite gap is given from the start of a period.
    pub fn start(&self) -> &Number {
        &self.start
    }

    /// How long it lasts.
    pub fn length(&self) -> &IdleTime {
        &self.length
    }

    /// The visit that begins it; `None` at time 0 of a finite schedule, or if nobody ever comes.
    pub fn before(&self) -> Option<&Visit> {
        self.before.as_ref()
    }

    /// The visit that ends it; `None` at the horizon, or if nobody ever comes.
    pub fn after(&self) -> Option<&Visit> {
        self.after.as_ref()
    }
    pub(super) fn between(schedule: &Schedule, visitors: Visitors, side: Side) -> Self {
        let visit = |id: Option<LegId>, time: &Number| {
            id.map(|id| Visit::new(schedule, id.agent(), id.leg(), time.clone()))
        };
        Self {
            length: IdleTime::Finite(side.duration()),
            before: visit(visitors.before, &side.start),
            after: visit(visitors.after, &side.end),
            position: side.position,
            start: side.start,
            end: side.end,
        }
    }

    pub(super) fn beginning_at(
        point: &Point,
        length: &Number,
        visitors: Visitors,
        schedule: &Schedule,
    ) -> Self {
        let Point { time: start, position } = point.clone();
        Self::between(schedule, visitors, Side { position, end: &start + length, start })
    }

    pub(super) fn infinite(Side { position, start, end }: Side) -> Self {
        Self { position, start, end, length: IdleTime::Infinite, before: None, after: None }
    }

    pub(crate) fn beginning(&self) -> Point {
        Point::new(&self.start, &self.position)
    }

    /// `between a1 and a2`, `between a1 and the horizon`, or `never visited`.
    pub(crate) fn describe_visitors(&self, schedule: &Schedule) -> String {
        let name = |visit: &Option<Visit>, otherwise: &str| {
            visit.as_ref().map_or(otherwise.into(), |visit| schedule.agent_name(visit.agent))
        };
        if self.before.is_none() && self.after.is_none() {
            return "never visited".into();
        }
        let (before, after) = (name(&self.before, "the start"), name(&self.after, "the horizon"));
        format!("between {before} and {after}")
    }
}

/// A leg of an agent. Millions are kept, so it takes eight bytes even as an `Option`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LegId {
    agent: u32,
    leg_from_one: NonZeroU32,
}

impl LegId {
    pub(super) fn new(agent: usize, leg: usize) -> Self {
        Self { agent: agent as u32, leg_from_one: NonZeroU32::MIN.saturating_add(leg as u32) }
    }

    pub(super) fn agent(self) -> usize {
        self.agent as usize
    }

    pub(super) fn leg(self) -> usize {
        self.leg_from_one.get() as usize - 1
    }
}

/// The legs that begin and end a gap; `None` for time 0 and the horizon.
///
/// Where several pairs tie for one place the least is reported, so that no grid or thread decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visitors {
    pub(super) before: Option<LegId>,
    pub(super) after: Option<LegId>,
}
