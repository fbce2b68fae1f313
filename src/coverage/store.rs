//! The unrolled edges of a schedule, filed by the cells they pass through and by their legs.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::edge::Edge;
use super::extent::Extent;
use super::grid::{Cell, Grid};
use crate::number::Number;
use crate::schedule::{Fence, Path, PlacedLeg, Point, Schedule, Shift};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EdgeId(u32);

#[derive(Debug)]
pub(super) struct Store {
    pub(super) extent: Extent,
    pub(super) grid: Grid,
    edges: Vec<Edge>,
    vacant: Vec<EdgeId>,
    by_cell: Vec<Vec<EdgeId>>,
    /// For each agent, its edges with the index of the leg that each came from.
    by_agent: Vec<Vec<(usize, EdgeId)>>,
}

impl Store {
    pub(super) fn new(schedule: &Schedule, extent: Extent, grid: Grid) -> Self {
        let times = extent.times();
        let mut store = Self {
            edges: Vec::with_capacity(extent.load.edges as usize),
            vacant: Vec::new(),
            by_cell: vec![Vec::new(); grid.cell_count()],
            by_agent: Vec::with_capacity(schedule.agents.len()),
            extent,
            grid,
        };
        // In batches, so that the edges are never all in memory twice.
        for agents in schedule.agents.chunks(1024) {
            let unrolled: Vec<Vec<(usize, Edge)>> = agents
                .par_iter()
                .map(|agent| edges_of(schedule, &agent.path, &times, |_| true).collect())
                .collect();
            for edges in unrolled {
                let filed = edges.into_iter().map(|(leg, edge)| (leg, store.file(edge, |_| ()))).collect();
                store.by_agent.push(filed);
            }
        }
        // As edges, the start and the horizon bound the first and last gaps like any visit.
        for time in schedule.horizon().into_iter().flat_map(|horizon| [&Number::ZERO, horizon]) {
            store.file(Edge::new(Point::new(time, 0), Point::new(time, schedule.fence.length())), |_| ());
        }
        store
    }

    /// Replaces the edges of an agent's changed legs, and marks every cell whose edges changed.
    pub(super) fn replace(&mut self, schedule: &Schedule, agent: usize, old: &Path, marks: &mut [bool]) {
        let new = &schedule.agents[agent].path;
        let comparable = old.points().len() == new.points().len()
            && !schedule.is_endless_line(old)
            && !schedule.is_endless_line(new)
            && schedule.cycle_of(old) == schedule.cycle_of(new);
        let changed = |leg: usize| !comparable || old.leg(leg) != new.leg(leg);
        let mut owned = std::mem::take(&mut self.by_agent[agent]);
        for (_, id) in owned.extract_if(.., |(leg, _)| changed(*leg)) {
            for cell in self.grid.cells_of(&self.edges[id.0 as usize]) {
                let index = self.grid.index(cell);
                self.by_cell[index].retain(|&other| other != id);
                marks[index] = true;
            }
            self.vacant.push(id);
        }
        for (leg, edge) in edges_of(schedule, new, &self.extent.times(), changed) {
            owned.push((leg, self.file(edge, |index| marks[index] = true)));
        }
        self.by_agent[agent] = owned;
    }

    fn file(&mut self, edge: Edge, mut on_cell: impl FnMut(usize)) -> EdgeId {
        let id = self.vacant.pop().unwrap_or(EdgeId(self.edges.len() as u32));
        for index in self.grid.cells_of(&edge).map(|cell| self.grid.index(cell)) {
            self.by_cell[index].push(id);
            on_cell(index);
        }
        match self.edges.get_mut(id.0 as usize) {
            Some(slot) => *slot = edge,
            None => self.edges.push(edge),
        }
        id
    }

    pub(super) fn len(&self) -> usize {
        self.edges.len() - self.vacant.len()
    }

    /// The edges in some bands of one strip, each once.
    pub(super) fn edges_in(&self, strip: usize, bands: RangeInclusive<usize>) -> impl Iterator<Item = &Edge> {
        let cells = bands.map(|band| self.by_cell[self.grid.index(Cell { strip, band })].as_slice());
        let mut ids = cells.collect::<Vec<_>>().concat();
        ids.sort();
        ids.dedup();
        ids.into_iter().map(|id| &self.edges[id.0 as usize])
    }
}

/// An edge for each lap of each repeat of the wanted moving legs, with the index of its leg.
fn edges_of<'a>(
    schedule: &'a Schedule,
    path: &'a Path,
    times: &'a Range<Number>,
    wanted: impl Fn(usize) -> bool + Copy + 'a,
) -> impl Iterator<Item = (usize, Edge)> + 'a {
    let moving = move |leg: usize| wanted(leg) && !path.leg(leg).is_wait();
    // A path that never moves may have any number of repeats, with nothing in them.
    let moves = path.extent().start() != path.extent().end();
    let legs = moves.then(|| schedule.unroll(path, times, moving)).into_iter().flatten();
    legs.flat_map(move |placed| {
        laps(&schedule.fence, &placed, times).map(move |lap| {
            let (left, right) = placed.leg().left_to_right();
            (placed.index, Edge::new(left - &lap, right - &lap))
        })
    })
}

/// The start of each lap that a leg passes through within some times.
fn laps<'a>(fence: &'a Fence, placed: &PlacedLeg, times: &Range<Number>) -> impl Iterator<Item = Shift> + use<'a> {
    let length = fence.length();
    let (first, end) = if fence.is_circular() {
        let clipped = placed.clipped(times);
        let (left, right) = clipped.leg().left_to_right();
        (left.position.floor_div(length) * length, right.position.clone())
    } else {
        (Number::ZERO, length.clone())
    };
    std::iter::successors(Some(first), move |start| Some(start + length).filter(|next| *next < end))
        .map(Shift::in_position)
}
