//! The unrolled edges of one agent, kept without their exact ends.
//!
//! A short file can unroll to millions of edges with long numbers. So an edge is kept as the
//! repeat and the lap of a leg, and a tile works out the exact edges that it sweeps.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::extent::Extent;
use super::sight_lines::{Trace, Tracer, has_ends};
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::coverage::gap::LegId;
use crate::coverage::sweep::exact_edge::{Edge, FloatEdge};
use crate::coverage::tiles::grid::{Strips, TileGrid};
use crate::limits::MAX_ZONE_PASSES;
use crate::number::Number;
use crate::schedule::{Fence, Leg, PlacedLeg, Point, Schedule, Shift};

/// A list that outgrows its room is copied. From this size on, about 60 MB, that is worth avoiding.
const EDGES_WORTH_COUNTING: usize = 500_000;

#[derive(Debug)]
pub(crate) struct UnrolledEdge {
    pub(crate) float: FloatEdge,
    pub(crate) strips: Strips,
    pub(crate) leg: u32,
    pub(crate) change: i8,
    trace: Trace,
    /// The repeat of the path and the lap that the edge lies in. Both are whole numbers.
    repeat: Number,
    lap: Number,
}

#[derive(Debug)]
pub(super) struct EdgeList {
    /// `None` where an edge was removed.
    pub(crate) slots: Vec<Option<UnrolledEdge>>,
    source: EdgeSource,
    pub(super) tracer: Tracer,
}

#[derive(Debug)]
enum EdgeSource {
    /// The agent's legs, and what carries one repeat of them to the next.
    Path { agent: usize, cycle: Shift, has_ends: bool },
    /// The one leg that stands for an endless line, or for each of its sides.
    Line { agent: usize, legs: Vec<PlacedLeg> },
    /// Time 0 and the horizon. As edges, they bound the first and last gaps like any visit.
    Rims([Number; 2]),
}

impl EdgeList {
    /// Where the horizon's edge is kept, on the list that it shares with that of time 0.
    pub(super) const HORIZON_SLOT: u32 = 1;

    /// A list for an agent's edges within some times, with none on it yet.
    fn of_agent(schedule: &Schedule, agent: usize, times: &Range<Number>) -> Self {
        let path = &schedule.agents[agent].path;
        let tracer = Tracer::new(&schedule.fence, &schedule.agents[agent]);
        let lines = tracer
            .along_a_leg()
            .iter()
            .map(|&trace| schedule.endless_line(tracer.path(trace, path), times));
        let source = match lines.collect() {
            Some(legs) => EdgeSource::Line { agent, legs },
            None => EdgeSource::Path {
                agent,
                cycle: schedule.cycle_of(path).unwrap_or_default(),
                has_ends: has_ends(schedule, path),
            },
        };
        Self { slots: Vec::new(), source, tracer }
    }

    fn of_rims(horizon: &Number, fence: &Fence, grid: &TileGrid) -> Self {
        let times = [Number::ZERO, horizon.clone()];
        let unrolled = |(leg, time)| {
            let [left, right] = rim(time, fence);
            Some(UnrolledEdge {
                float: FloatEdge::new([&left, &right]),
                strips: grid.strips_between(&left.position, &right.position),
                leg,
                change: 0,
                trace: Trace::Path,
                repeat: Number::ZERO,
                lap: Number::ZERO,
            })
        };
        let slots = (0..).zip(&times).map(unrolled).collect();
        Self { slots, source: EdgeSource::Rims(times), tracer: Tracer::default() }
    }

    /// Whether an edge of a leg that both paths have means the same on either list.
    pub(super) fn unrolls_like(&self, other: &Self) -> bool {
        self.tracer.sight == other.tracer.sight
            && matches!((&self.source, &other.source), (
                EdgeSource::Path { agent: _, cycle, has_ends },
                EdgeSource::Path { agent: _, cycle: other_cycle, has_ends: other_has_ends },
            ) if (cycle, has_ends) == (other_cycle, other_has_ends))
    }

    /// One of its edges with its exact ends.
    pub(crate) fn exact(&self, edge: &UnrolledEdge, schedule: &Schedule) -> Edge {
        let fence = &schedule.fence;
        let leg = edge.leg as usize;
        let back = || Shift::in_position(fence.length() * &edge.lap);
        let moved = |leg: Leg<'_>, shift: Shift| self.tracer.ends(edge.trace, leg, &shift);
        let (ends, agent) = match &self.source {
            EdgeSource::Path { agent, cycle, .. } => {
                let shift = &cycle.times(&edge.repeat) - &back();
                let path = self.tracer.path(edge.trace, &schedule.agents[*agent].path);
                (moved(path.leg(leg), shift), Some(*agent))
            }
            EdgeSource::Line { agent, legs } => {
                let leg = &legs[usize::from(edge.trace == Trace::RightSide)];
                (moved(leg.leg(), &Shift::default() - &back()), Some(*agent))
            }
            EdgeSource::Rims(times) => (rim(&times[leg], fence), None),
        };
        Edge::new(ends, edge.float, agent.map(|agent| LegId::new(agent, leg)), edge.change)
    }
}

/// Adds an edge. The list grows by an eighth, since doubling would waste hundreds of megabytes at
/// the limit on legs.
pub(super) fn store_edge(slots: &mut Vec<Option<UnrolledEdge>>, edge: UnrolledEdge) {
    if slots.len() == slots.capacity() {
        slots.reserve_exact(slots.len() / 8 + 4);
    }
    slots.push(Some(edge));
}

fn rim(time: &Number, fence: &Fence) -> [Point; 2] {
    [Point::new(time, 0), Point::new(time, fence.length())]
}

/// Unrolls agents within some times, for one grid.
pub(super) struct EdgeUnroller<'a> {
    schedule: &'a Schedule,
    times: Range<Number>,
    grid: &'a TileGrid,
}

impl<'a> EdgeUnroller<'a> {
    pub(crate) fn new(schedule: &'a Schedule, extent: &Extent, grid: &'a TileGrid) -> Self {
        Self { schedule, times: extent.times(), grid }
    }

    /// One for each agent, and in a finite schedule a last one for the start and the horizon.
    pub(crate) fn all(
        &self,
        extent: &Extent,
        control: &Control,
    ) -> Result<Vec<EdgeList>, AnalysisError> {
        let schedule = self.schedule;
        let passes = AtomicUsize::new(0);
        let filled = (0..schedule.agents.len()).into_par_iter().map(|agent| {
            control.check()?;
            let mut list = self.empty(agent);
            let mut room = extent.edges_expected_of(agent);
            if self.grid.watches_nothing() {
                return Ok(list);
            }
            if room > EDGES_WORTH_COUNTING {
                let mut edges = 0;
                let passes = AtomicUsize::new(0);
                self.each_edge(
                    agent,
                    &list.tracer,
                    |_| true,
                    |edge| {
                        edges += usize::from(edge.is_some());
                        {
                            control.check()?;
                            self.count_passes(edge.as_ref(), &passes)
                        }
                    },
                )?;
                room = edges;
            }
            list.slots.reserve_exact(room);
            self.each_edge(
                agent,
                &list.tracer,
                |_| true,
                |edge| {
                    self.count_passes(edge.as_ref(), &passes)?;
                    if let Some(edge) = edge {
                        store_edge(&mut list.slots, edge);
                    }
                    Ok(control.check()?)
                },
            )?;
            Ok(list)
        });
        let mut lists = filled.collect::<Result<Vec<EdgeList>, AnalysisError>>()?;
        lists.extend(
            schedule.horizon().map(|end| EdgeList::of_rims(end, &schedule.fence, self.grid)),
        );
        Ok(lists)
    }

    /// Zones bring strips that the grid would not have chosen, and an entry in each that an edge passes.
    fn count_passes(
        &self,
        edge: Option<&UnrolledEdge>,
        so_far: &AtomicUsize,
    ) -> Result<(), AnalysisError> {
        let Some(edge) = edge.filter(|_| !self.schedule.zones().is_empty()) else { return Ok(()) };
        if so_far.fetch_add(self.grid.watched_among(edge.strips), Relaxed) <= MAX_ZONE_PASSES {
            return Ok(());
        }
        Err(AnalysisError::TooLarge(format!(
            "the schedule is past the limit of {} million passes of a leg through a zone; join some zones",
            MAX_ZONE_PASSES / 1_000_000
        )))
    }

    pub(super) fn empty(&self, agent: usize) -> EdgeList {
        EdgeList::of_agent(self.schedule, agent, &self.times)
    }

    /// Hands over an edge for each lap of each line of an agent's wanted legs, or `None` for one that
    /// passes no watched strip.
    pub(super) fn each_edge(
        &self,
        agent: usize,
        tracer: &Tracer,
        wanted: impl Fn(usize) -> bool + Copy,
        mut take: impl FnMut(Option<UnrolledEdge>) -> Result<(), AnalysisError>,
    ) -> Result<(), AnalysisError> {
        let Self { schedule, times, grid } = self;
        tracer.each_trace(schedule, &schedule.agents[agent].path, times, wanted, |placed, trace| {
            tracer.each_lap(trace, placed, &schedule.fence, times, |lap, [left, right]| {
                let strips = grid.strips_between(&left.position, &right.position);
                take((grid.watched_among(strips) > 0).then(|| UnrolledEdge {
                    float: FloatEdge::new([&left, &right]),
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
}
