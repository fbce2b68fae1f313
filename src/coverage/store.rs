//! The unrolled edges of a schedule, filed by the cells they pass through and by their legs.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::edge::Edge;
use super::extent::Extent;
use super::gap::LegId;
use super::grid::{Cell, Grid};
use crate::number::Number;
use crate::schedule::{Fence, Path, PlacedLeg, Point, Schedule, Shift};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EdgeId {
    shelf: u32,
    slot: u32,
}

/// An edge, or a place left by one that was removed.
type Slot = Option<Edge>;

#[derive(Debug)]
pub(super) struct Store {
    pub(super) extent: Extent,
    pub(super) grid: Grid,
    /// One for each agent, and a last one for the start and the horizon.
    shelves: Vec<Vec<Slot>>,
    by_cell: Vec<Vec<EdgeId>>,
}

impl Store {
    pub(super) fn new(schedule: &Schedule, extent: Extent, grid: Grid) -> Self {
        let times = extent.times();
        let unrolled = schedule.agents.par_iter().enumerate().map(|(index, agent)| {
            let mut shelf = Vec::with_capacity(agent.path.points().len() * 9 / 8 + 1);
            edges_of(schedule, index, &times, |_| true).for_each(|edge| shelf.push(Some(edge)));
            shelf
        });
        let mut shelves: Vec<Vec<Slot>> = unrolled.collect();
        // As edges, the start and the horizon bound the first and last gaps like any visit.
        let rims = schedule.horizon().into_iter().flat_map(|horizon| [&Number::ZERO, horizon]);
        let length = schedule.fence.length();
        shelves.push(
            rims.map(|time| Some(Edge::new(Point::new(time, 0), Point::new(time, length), None)))
                .collect(),
        );

        let entries =
            shelves.par_iter().enumerate().fold(Vec::new, |mut entries, (shelf, slots)| {
                for (slot, edge) in slots.iter().flatten().enumerate() {
                    let id = EdgeId { shelf: shelf as u32, slot: slot as u32 };
                    grid.cells_of(edge)
                        .for_each(|cell| entries.push((grid.index(cell) as u32, id)));
                }
                entries
            });
        let entries: Vec<Vec<(u32, EdgeId)>> = entries.collect();
        let mut sizes = vec![0; grid.cell_count()];
        for &(cell, _) in entries.iter().flatten() {
            sizes[cell as usize] += 1;
        }
        let mut by_cell: Vec<Vec<EdgeId>> = sizes.into_iter().map(Vec::with_capacity).collect();
        for (cell, id) in entries.into_iter().flatten() {
            by_cell[cell as usize].push(id);
        }
        Self { extent, grid, shelves, by_cell }
    }

    /// Replaces the edges of an agent's changed legs, and lowers each cell's mark to the earliest
    /// time at which anything in it changed.
    pub(super) fn replace(
        &mut self,
        schedule: &Schedule,
        agent: usize,
        old: &Path,
        marks: &mut [f64],
    ) {
        let new = &schedule.agents[agent].path;
        let comparable = old.points().len() == new.points().len()
            && !schedule.is_endless_line(old)
            && !schedule.is_endless_line(new)
            && schedule.cycle_of(old) == schedule.cycle_of(new);
        let changed = |leg: usize| !comparable || old.leg(leg) != new.leg(leg);
        let (grid, shelf) = (&self.grid, &mut self.shelves[agent]);
        let id = |slot: usize| EdgeId { shelf: agent as u32, slot: slot as u32 };
        let mut mark = |edge: &Edge, cell: Cell| {
            let index = grid.index(cell);
            marks[index] = marks[index].min(grid.earliest_in(edge, cell.strip));
            index
        };
        let mut vacant = Vec::new();
        for (slot, held) in shelf.iter_mut().enumerate() {
            if let Some(edge) = held.take_if(|edge| edge.leg.is_some_and(|id| changed(id.leg()))) {
                for cell in grid.cells_of(&edge) {
                    self.by_cell[mark(&edge, cell)].retain(|&other| other != id(slot));
                }
            }
            vacant.extend(held.is_none().then_some(slot));
        }
        for edge in edges_of(schedule, agent, &self.extent.times(), changed) {
            let slot = vacant.pop().unwrap_or(shelf.len());
            shelf.resize_with(shelf.len().max(slot + 1), || None);
            for cell in grid.cells_of(&edge) {
                self.by_cell[mark(&edge, cell)].push(id(slot));
            }
            shelf[slot] = Some(edge);
        }
    }

    /// At least the number of edges.
    pub(super) fn size(&self) -> usize {
        self.shelves.iter().map(Vec::len).sum()
    }

    /// The edges in one cell.
    pub(super) fn edges_in(&self, cell: Cell) -> impl Iterator<Item = &Edge> {
        self.by_cell[self.grid.index(cell)].iter().filter_map(|&id| self.edge(id))
    }

    /// The edges in some bands of one strip, each once.
    pub(super) fn edges_along(
        &self,
        strip: usize,
        bands: RangeInclusive<usize>,
    ) -> impl Iterator<Item = &Edge> {
        let cells =
            bands.map(|band| self.by_cell[self.grid.index(Cell { strip, band })].as_slice());
        let mut ids = cells.collect::<Vec<_>>().concat();
        ids.sort();
        ids.dedup();
        ids.into_iter().filter_map(|id| self.edge(id))
    }

    fn edge(&self, id: EdgeId) -> Option<&Edge> {
        self.shelves[id.shelf as usize][id.slot as usize].as_ref()
    }
}

/// An edge for each lap of each repeat of an agent's wanted moving legs.
fn edges_of<'a>(
    schedule: &'a Schedule,
    agent: usize,
    times: &'a Range<Number>,
    wanted: impl Fn(usize) -> bool + Copy + 'a,
) -> impl Iterator<Item = Edge> + 'a {
    let path = &schedule.agents[agent].path;
    let moving = move |leg: usize| wanted(leg) && !path.leg(leg).is_wait();
    // A path that never moves may have any number of repeats, with nothing in them.
    let moves = path.extent().start() != path.extent().end();
    let legs = moves.then(|| schedule.unroll(path, times, moving)).into_iter().flatten();
    legs.flat_map(move |placed| {
        laps(&schedule.fence, &placed, times).map(move |lap| {
            let (left, right) = placed.leg().left_to_right();
            Edge::new(left - &lap, right - &lap, Some(LegId::new(agent, placed.index)))
        })
    })
}

/// The start of each lap that a leg passes through within some times.
fn laps<'a>(
    fence: &'a Fence,
    placed: &PlacedLeg,
    times: &Range<Number>,
) -> impl Iterator<Item = Shift> + use<'a> {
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
