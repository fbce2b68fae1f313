//! The unrolled edges of one agent, kept without their exact ends.
//!
//! A short file can unroll to millions of edges with long numbers. So an edge is kept as the
//! repeat and the lap of a leg, and a tile works out the exact edges that it sweeps.

use std::ops::Range;

use super::AnalysisError;
use super::edge::{Edge, RoughEdge};
use super::gap::LegId;
use super::grid::{Grid, Strips};
use super::trace::{Trace, Tracer, has_ends};
use crate::number::Number;
use crate::schedule::{Fence, Leg, PlacedLeg, Point, Schedule, Shift};

#[derive(Debug)]
pub(super) struct ShelvedEdge {
    pub(super) rough: RoughEdge,
    pub(super) strips: Strips,
    pub(super) leg: u32,
    pub(super) change: i8,
    trace: Trace,
    /// Whole numbers.
    repeat: Number,
    lap: Number,
}

#[derive(Debug)]
pub(super) struct Shelf {
    /// `None` where an edge was removed.
    pub(super) slots: Vec<Option<ShelvedEdge>>,
    source: Source,
    pub(super) tracer: Tracer,
}

#[derive(Debug)]
enum Source {
    /// The agent's legs, and what carries one repeat of them to the next.
    Path { agent: usize, cycle: Shift, has_ends: bool },
    /// The one leg that stands for an endless line, or for each of its sides.
    Line { agent: usize, legs: Vec<PlacedLeg> },
    /// Time 0 and the horizon. As edges, they bound the first and last gaps like any visit.
    Rims([Number; 2]),
}

impl Shelf {
    /// On the shelf of the rims.
    pub(super) const HORIZON_SLOT: u32 = 1;

    /// A shelf for an agent's edges within some times, with none on it yet.
    pub(super) fn of_agent(schedule: &Schedule, agent: usize, times: &Range<Number>) -> Self {
        let path = &schedule.agents[agent].path;
        let tracer = Tracer::new(&schedule.fence, &schedule.agents[agent]);
        let lines = tracer
            .along_a_leg()
            .iter()
            .map(|&trace| schedule.endless_line(tracer.path(trace, path), times));
        let source = match lines.collect() {
            Some(legs) => Source::Line { agent, legs },
            None => Source::Path {
                agent,
                cycle: schedule.cycle_of(path).unwrap_or_default(),
                has_ends: has_ends(schedule, path),
            },
        };
        Self { slots: Vec::new(), source, tracer }
    }

    pub(super) fn of_rims(horizon: &Number, fence: &Fence, grid: &Grid) -> Self {
        let times = [Number::ZERO, horizon.clone()];
        let shelved = |(leg, time)| {
            let [left, right] = rim(time, fence);
            Some(ShelvedEdge {
                rough: RoughEdge::new([&left, &right]),
                strips: grid.strips_between(&left.position, &right.position),
                leg,
                change: 0,
                trace: Trace::Path,
                repeat: Number::ZERO,
                lap: Number::ZERO,
            })
        };
        let slots = (0..).zip(&times).map(shelved).collect();
        Self { slots, source: Source::Rims(times), tracer: Tracer::default() }
    }

    /// Whether an edge of a leg that both paths have means the same on either shelf.
    pub(super) fn unrolls_like(&self, other: &Self) -> bool {
        self.tracer.sight == other.tracer.sight
            && matches!((&self.source, &other.source), (
                Source::Path { agent: _, cycle, has_ends },
                Source::Path { agent: _, cycle: other_cycle, has_ends: other_has_ends },
            ) if (cycle, has_ends) == (other_cycle, other_has_ends))
    }

    /// One of its edges with its exact ends.
    pub(super) fn exact(&self, edge: &ShelvedEdge, schedule: &Schedule) -> Edge {
        let (fence, leg) = (&schedule.fence, edge.leg as usize);
        let back = || Shift::in_position(fence.length() * &edge.lap);
        let moved = |leg: Leg<'_>, shift: Shift| self.tracer.ends(edge.trace, leg, &shift);
        let (ends, agent) = match &self.source {
            Source::Path { agent, cycle, .. } => {
                let shift = &cycle.times(&edge.repeat) - &back();
                let path = self.tracer.path(edge.trace, &schedule.agents[*agent].path);
                (moved(path.leg(leg), shift), Some(*agent))
            }
            Source::Line { agent, legs } => {
                let leg = &legs[usize::from(edge.trace == Trace::RightSide)];
                (moved(leg.leg(), &Shift::default() - &back()), Some(*agent))
            }
            Source::Rims(times) => (rim(&times[leg], fence), None),
        };
        Edge::new(ends, edge.rough, agent.map(|agent| LegId::new(agent, leg)), edge.change)
    }
}

/// Grows by an eighth, since doubling would waste hundreds of megabytes at the limit on legs.
pub(super) fn shelve(slots: &mut Vec<Option<ShelvedEdge>>, edge: ShelvedEdge) {
    if slots.len() == slots.capacity() {
        slots.reserve_exact(slots.len() / 8 + 4);
    }
    slots.push(Some(edge));
}

fn rim(time: &Number, fence: &Fence) -> [Point; 2] {
    [Point::new(time, 0), Point::new(time, fence.length())]
}

/// Hands over an edge for each lap of each line of an agent's wanted legs, or `None` for
/// one that passes no watched strip.
pub(super) fn each_edge(
    schedule: &Schedule,
    agent: usize,
    tracer: &Tracer,
    times: &Range<Number>,
    grid: &Grid,
    wanted: impl Fn(usize) -> bool + Copy,
    mut take: impl FnMut(Option<ShelvedEdge>) -> Result<(), AnalysisError>,
) -> Result<(), AnalysisError> {
    tracer.each_trace(schedule, &schedule.agents[agent].path, times, wanted, |placed, trace| {
        tracer.each_lap(trace, placed, &schedule.fence, times, |lap, [left, right]| {
            let strips = grid.strips_between(&left.position, &right.position);
            take((grid.watched_among(strips) > 0).then(|| ShelvedEdge {
                rough: RoughEdge::new([&left, &right]),
                strips,
                leg: placed.index as u32,
                change: trace.change(placed.leg()),
                trace,
                repeat: placed.repeat.clone(),
                lap,
            }))
        })
    })
}
