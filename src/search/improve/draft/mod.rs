//! A schedule in floats, in a form that stays periodic however its numbers change.
//!
//! The fence has length 1, and time is measured in the period of the schedule it came from.
//! A *knot* is a breakpoint of a draft.
//!
//! `from_schedule.rs` makes a draft, `feasible.rs` keeps it within the rules, and `float_coverage.rs`
//! scores it. Read this file first.

pub(super) mod edges;
mod feasible;
pub(super) mod float_coverage;
mod float_zones;
mod from_schedule;
mod watch_filter;

use std::sync::Arc;

use super::Ancestor;
use crate::coverage::IdleTime;
use crate::number::Number;
use crate::schedule::{FenceKind, FloatPoint};
use float_zones::FloatZones;

/// The search evaluates a draft thousands of times, so it takes far less than the engine does.
pub(super) const MAX_LEGS: usize = 20_000;
/// The part of a draft's size that the laps of one new path may take. A finite path runs for up to
/// three spans, so two such paths still fit.
const SHARE_FOR_LAPS: f64 = 1.0 / 8.0;

/// One agent. In a period it runs its path `repeats` times and advances by the drift plus `laps`.
#[derive(Clone, Debug)]
pub(super) struct DraftAgent {
    /// The agent's top speed. For a post this only sets how far the search moves it in a step.
    pub(super) speed: f64,
    pub(super) sight: f64,
    /// Whether it cannot move, though where it stands matters. It then has one knot.
    pub(super) is_post: bool,
    pub(super) locked: bool,
    pub(super) repeats: u32,
    pub(super) laps: i32,
    /// The breakpoints, without the end of a periodic path, which is its start one cycle on. There
    /// are none if it stands where it is of no use.
    pub(super) knots: Vec<FloatPoint>,
}

impl DraftAgent {
    pub(super) fn is_free(&self) -> bool {
        !self.locked && self.speed > 0.0
    }
}

/// One copy of a knot in the unrolled diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct KnotCopy {
    pub(super) agent: usize,
    pub(super) knot: usize,
    pub(super) repeat: i32,
    /// How many laps it was moved back.
    pub(super) lap: i32,
    /// −1 and 1 are the left and the right border of its sight.
    pub(super) side: i8,
}

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) kind: FenceKind,
    pub(super) periodic: bool,
    /// The period or the horizon.
    pub(super) span: f64,
    pub(super) drift: f64,
    pub(super) agents: Vec<DraftAgent>,
    /// No idle time is lower, at least over a long time.
    pub(super) floor: f64,
    /// The order of size of a good idle time: the floor, unless that says little. It is above 0.
    pub(super) par: f64,
    /// What is watched; `None` for a whole fence without sight.
    pub(super) zones: Option<Arc<FloatZones>>,
    /// Whether something does not turn with a drift, so that there can be none.
    pub(super) is_anchored: bool,
    pub(super) size_limit: f64,
    /// The exact values of one unit of time and of the drift at the start.
    pub(super) time_unit: Number,
    pub(super) first_drift: Number,
    /// The exact score of an idle time of 1.
    pub(super) score_unit: Number,
    pub(super) ancestor: Ancestor,
}

impl Draft {
    pub(super) fn is_circular(&self) -> bool {
        self.kind != FenceKind::Segment
    }

    /// Whether the diagram can be turned round the fence as a whole.
    pub(super) fn turns(&self) -> bool {
        self.is_circular() && !self.is_anchored
    }

    /// The largest weight of a gap.
    pub(super) fn heaviest(&self) -> f64 {
        self.zones.as_ref().map_or(1.0, |zones| zones.heaviest)
    }

    /// A time on the scale of an idle time, which a weight can make far longer than any real gap.
    pub(super) fn plain_time(&self, idle: f64) -> f64 {
        if self.is_anchored { idle.min(self.span) } else { idle }
    }

    /// Keeps lengths that are relative to an aim from vanishing as the idle time nears 0.
    pub(super) fn least_aim(&self) -> f64 {
        self.par * 1e-4
    }

    /// Whether an agent is one knot that stays where it is.
    pub(super) fn stands(&self, agent: &DraftAgent) -> bool {
        agent.knots.len() == 1 && (!self.periodic || self.cycle(agent).position == 0.0)
    }

    /// `None` before and after a finite path.
    pub(super) fn position_at(&self, agent: &DraftAgent, time: f64) -> Option<f64> {
        let (&first, cycle) = (agent.knots.first()?, self.cycle(agent));
        if self.stands(agent) {
            return Some(first.position);
        }
        let repeat = if self.periodic { ((time - first.time) / cycle.time).floor() } else { 0.0 };
        let time = time - repeat * cycle.time;
        let next = agent.knots.partition_point(|knot| knot.time <= time);
        let next = if self.periodic { next.max(1) } else { next };
        let from = *agent.knots.get(next.wrapping_sub(1))?;
        let to =
            agent.knots.get(next).copied().or(self.periodic.then(|| first.plus(cycle, 1.0)))?;
        let share = (time - from.time) / (to.time - from.time).max(f64::MIN_POSITIVE);
        Some(from.towards(to, share.clamp(0.0, 1.0)).position + repeat * cycle.position)
    }

    /// Whether the span and the drift must stay: a locked agent depends on them.
    pub(super) fn is_pinned(&self) -> bool {
        !self.periodic
            || self
                .agents
                .iter()
                .any(|agent| agent.locked && !agent.knots.is_empty() && !self.stands(agent))
    }

    /// Whether it has grown far beyond its start, which would slow the search to a crawl.
    pub(super) fn is_too_large(&self) -> bool {
        // Under a drift, an agent that stood and saw would make the true period very long.
        let stands_and_sees = |agent: &DraftAgent| agent.sight > 0.0 && agent.knots.is_empty();
        self.size() > self.size_limit
            || !self.is_anchored && self.agents.iter().any(stands_and_sees)
    }

    /// The speed for a new path. Each lap counts as a leg, so a very fast agent is held back.
    pub(super) fn affordable_speed(&self, agent: usize) -> f64 {
        let speed = self.agents[agent].speed;
        let laps = self.size_limit * SHARE_FOR_LAPS;
        if self.is_circular() { speed.min(laps / self.span) } else { speed }
    }

    /// About how many legs a sweep unrolls: those of a period, and more if that is short.
    pub(super) fn size(&self) -> f64 {
        let legs = |agent: &DraftAgent| {
            let laps: f64 =
                self.legs(agent).map(|(from, to)| (to.position - from.position).abs()).sum();
            (agent.knots.len() as f64 + laps) * f64::from(agent.repeats)
        };
        let periods = if self.is_anchored { 1.0 } else { (4.0 * self.par / self.span).max(1.0) };
        self.agents.iter().map(legs).sum::<f64>() * periods
    }

    /// What carries an agent to its next repeat.
    pub(super) fn cycle(&self, agent: &DraftAgent) -> FloatPoint {
        let repeats = f64::from(agent.repeats);
        FloatPoint::new(self.span / repeats, (self.drift + f64::from(agent.laps)) / repeats)
    }

    /// The legs of one repeat.
    pub(super) fn legs<'a>(
        &self,
        agent: &'a DraftAgent,
    ) -> impl Iterator<Item = (FloatPoint, FloatPoint)> + use<'a> {
        let end = agent
            .knots
            .first()
            .filter(|_| self.periodic)
            .map(|first| first.plus(self.cycle(agent), 1.0));
        agent.knots.iter().copied().zip(agent.knots.iter().copied().skip(1).chain(end))
    }

    /// The knot copy at which the leg from some knot copy ends.
    pub(super) fn next(&self, copy: KnotCopy) -> KnotCopy {
        if copy.knot + 1 < self.agents[copy.agent].knots.len() {
            KnotCopy { knot: copy.knot + 1, ..copy }
        } else {
            KnotCopy { knot: 0, repeat: copy.repeat + 1, ..copy }
        }
    }

    pub(super) fn place(&self, copy: KnotCopy) -> FloatPoint {
        let agent = &self.agents[copy.agent];
        agent.knots[copy.knot]
            .plus(self.cycle(agent), copy.repeat.into())
            .plus(FloatPoint::new(0.0, -1.0), copy.lap.into())
            .plus(FloatPoint::new(0.0, agent.sight), copy.side.into())
    }

    /// Whether an idle time of this draft is worth turning into fractions, given an exact score.
    pub(super) fn promises_less(&self, idle: f64, exact: &IdleTime) -> bool {
        exact.finite().is_none_or(|exact| idle < (exact / &self.score_unit).to_f64() * (1.0 - 1e-9))
    }
}
