//! The unrolled edges of one agent, kept without their exact ends.
//!
//! A short file can unroll to millions of edges with long numbers. So an edge is kept as the
//! repeat and the lap of a leg, and a tile works out the exact edges that it sweeps.

use std::ops::Range;

use super::Progress;
use super::edge::{Edge, RoughEdge};
use super::gap::LegId;
use super::grid::{Grid, Strips};
use crate::number::Number;
use crate::schedule::{Fence, Leg, PlacedLeg, Point, Schedule, Shift};

#[derive(Debug)]
pub(super) struct ShelvedEdge {
    pub(super) rough: RoughEdge,
    pub(super) strips: Strips,
    pub(super) leg: u32,
    /// Whole numbers.
    repeat: Number,
    lap: Number,
}

#[derive(Debug)]
pub(super) struct Shelf {
    /// `None` where an edge was removed.
    pub(super) slots: Vec<Option<ShelvedEdge>>,
    source: Source,
}

#[derive(Debug)]
enum Source {
    /// The agent's legs, and what carries one repeat of them to the next.
    Path { agent: usize, cycle: Shift },
    /// The one leg that stands for an endless line.
    Line { agent: usize, leg: Box<PlacedLeg> },
    /// Time 0 and the horizon. As edges, they bound the first and last gaps like any visit.
    Rims([Number; 2]),
}

impl Shelf {
    /// On the shelf of the rims.
    pub(super) const HORIZON_SLOT: u32 = 1;

    /// A shelf for an agent's edges within some times, with none on it yet.
    pub(super) fn of_agent(schedule: &Schedule, agent: usize, times: &Range<Number>) -> Self {
        let path = &schedule.agents[agent].path;
        let source = match schedule.endless_line(path, times) {
            Some(leg) => Source::Line { agent, leg: Box::new(leg) },
            None => Source::Path { agent, cycle: schedule.cycle_of(path).unwrap_or_default() },
        };
        Self { slots: Vec::new(), source }
    }

    pub(super) fn of_rims(horizon: &Number, fence: &Fence, grid: &Grid) -> Self {
        let times = [Number::ZERO, horizon.clone()];
        let shelved = |(leg, time)| {
            let [left, right] = rim(time, fence);
            Some(ShelvedEdge::new([&left, &right], leg, Number::ZERO, Number::ZERO, grid))
        };
        Self { slots: times.iter().enumerate().map(shelved).collect(), source: Source::Rims(times) }
    }

    /// Whether an edge of a leg that both paths have means the same on either shelf.
    pub(super) fn unrolls_like(&self, other: &Self) -> bool {
        matches!((&self.source, &other.source),
            (Source::Path { cycle: one, .. }, Source::Path { cycle: other, .. }) if one == other)
    }

    /// Grows by an eighth, since doubling would waste hundreds of megabytes at the limit on legs.
    pub(super) fn push(&mut self, edge: ShelvedEdge) {
        if self.slots.len() == self.slots.capacity() {
            self.slots.reserve_exact(self.slots.len() / 8 + 4);
        }
        self.slots.push(Some(edge));
    }

    /// One of its edges with its exact ends, for place `index` in a tile's list.
    pub(super) fn exact(&self, edge: &ShelvedEdge, schedule: &Schedule, index: usize) -> Edge {
        let (fence, leg) = (&schedule.fence, edge.leg as usize);
        let back = || Shift::in_position(fence.length() * &edge.lap);
        let moved = |leg: Leg<'_>, shift: Shift| {
            let (left, right) = leg.left_to_right();
            [left + &shift, right + &shift]
        };
        let (ends, agent) = match &self.source {
            Source::Path { agent, cycle } => {
                let shift = &cycle.times(&edge.repeat) - &back();
                (moved(schedule.agents[*agent].path.leg(leg), shift), Some(*agent))
            }
            Source::Line { agent, leg } => {
                (moved(leg.leg(), &Shift::default() - &back()), Some(*agent))
            }
            Source::Rims(times) => (rim(&times[leg], fence), None),
        };
        Edge::new(ends, edge.rough, agent.map(|agent| LegId::new(agent, leg)), index)
    }
}

impl ShelvedEdge {
    fn new(ends: [&Point; 2], leg: usize, repeat: Number, lap: Number, grid: &Grid) -> Self {
        let strips = grid.strips_between(&ends[0].position, &ends[1].position);
        Self { rough: RoughEdge::new(ends), strips, leg: leg as u32, repeat, lap }
    }
}

fn rim(time: &Number, fence: &Fence) -> [Point; 2] {
    [Point::new(time, 0), Point::new(time, fence.length())]
}

/// An edge for each lap of each repeat of an agent's wanted moving legs.
pub(super) fn unroll<'a>(
    schedule: &'a Schedule,
    agent: usize,
    times: &'a Range<Number>,
    grid: &'a Grid,
    wanted: impl Fn(usize) -> bool + Copy + 'a,
) -> impl Iterator<Item = ShelvedEdge> + 'a {
    let fence = &schedule.fence;
    moving_legs(schedule, agent, times, wanted).flat_map(move |placed| {
        laps(fence, &placed, times).map(move |(lap, start)| {
            let (left, right) = placed.leg().left_to_right();
            let ends = [&(left - &start), &(right - &start)];
            ShelvedEdge::new(ends, placed.index, placed.repeat.clone(), lap, grid)
        })
    })
}

/// How many edges [`unroll`] gives for all of an agent's legs; too few if it is cancelled.
pub(super) fn count_edges(
    schedule: &Schedule,
    agent: usize,
    times: &Range<Number>,
    progress: &Progress,
) -> usize {
    let legs = moving_legs(schedule, agent, times, |_| true);
    legs.flat_map(|placed| laps(&schedule.fence, &placed, times))
        .take_while(|_| progress.goes_on())
        .count()
}

fn moving_legs<'a>(
    schedule: &'a Schedule,
    agent: usize,
    times: &'a Range<Number>,
    wanted: impl Fn(usize) -> bool + Copy + 'a,
) -> impl Iterator<Item = PlacedLeg> + 'a {
    let path = &schedule.agents[agent].path;
    let moving = move |leg: usize| wanted(leg) && !path.leg(leg).is_wait();
    // A path that never moves may have any number of repeats, with nothing in them.
    path.moves().then(|| schedule.unroll(path, times, moving)).into_iter().flatten()
}

/// The number and the start of each lap that a leg passes through within some times.
pub(super) fn laps<'a>(
    fence: &'a Fence,
    placed: &PlacedLeg,
    times: &Range<Number>,
) -> impl Iterator<Item = (Number, Shift)> + use<'a> {
    let length = fence.length();
    let (first, end) = if fence.is_circular() {
        let clipped = placed.clipped(times);
        let (left, right) = clipped.leg().left_to_right();
        (left.position.floor_div(length), right.position.clone())
    } else {
        (Number::ZERO, length.clone())
    };
    let start = length * &first;
    std::iter::successors(Some((first, start)), move |(lap, start)| {
        Some(start + length).filter(|next| *next < end).map(|next| (lap + 1, next))
    })
    .map(|(lap, start)| (lap, Shift::in_position(start)))
}
