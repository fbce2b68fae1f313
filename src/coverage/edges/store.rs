//! The unrolled edges of a schedule, filed by the cells they pass through and by their agents.

use std::sync::Arc;

use rayon::prelude::*;

use super::extent::Extent;
use super::first_visits::add_first_visits;
use super::sight_counts::{SightCount, SightCounts};
use super::unrolled::{EdgeList, EdgeUnroller, UnrolledEdge, store_edge};
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::coverage::sweep::exact_edge::Edge;
use crate::coverage::sweep::{Consecutive, SweptEdge};
use crate::coverage::tiles::grid::{Cell, TileGrid};
use crate::number::{Ball, Number};
use crate::schedule::Schedule;

/// An edit of up to this many edges is never cancelled midway, which would spoil the whole store.
/// It covers nearly every drag, and is over in a fraction of a second with the longest numbers.
const EDGES_BETWEEN_CHECKS: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EdgeId {
    list: u32,
    slot: u32,
}

#[derive(Debug)]
pub(crate) struct Store {
    pub(crate) schedule: Arc<Schedule>,
    pub(crate) extent: Extent,
    pub(crate) grid: TileGrid,
    /// One for each agent, and in a finite schedule a last one for the start and the horizon.
    lists: Vec<EdgeList>,
    by_cell: Vec<Vec<EdgeId>>,
    pub(crate) sight_count: SightCounts,
    /// Whether the gaps that begin at time 0 or end at the horizon are passed over.
    pub(crate) ignores_rims: bool,
}

/// All that the sweep of one tile reads.
pub(crate) struct Contents {
    pub(crate) edges: Vec<Edge>,
    /// How many agents see each position of the strip as the band begins.
    pub(crate) sight_count: SightCount<Number>,
    ignores_rims: bool,
}

impl Contents {
    /// Whether a gap between two of its edges is wanted. One that has no end yet may be.
    #[inline]
    pub(crate) fn counts<L: SweptEdge>(&self, gap: &Consecutive<L>) -> bool {
        let is_rim = |line: L| line.edge().leg.is_none();
        !(self.ignores_rims && (is_rim(gap.earlier) || gap.later.is_some_and(is_rim)))
    }
}

/// For each cell, the earliest time at which an edit changed it; infinity if it did not.
pub(crate) struct Changes(Vec<f64>);

impl Changes {
    /// Whether any touches a cell's strip between the start of its band and a time.
    pub(crate) fn touch(&self, grid: &TileGrid, cell: Cell, last_band: usize, latest: f64) -> bool {
        let own = grid.index(cell);
        let read = &self.0[own..=own + last_band.saturating_sub(cell.band)];
        read.iter().any(|&earliest| earliest <= latest && earliest < f64::INFINITY)
    }
}

impl Store {
    pub(crate) fn new(
        schedule: &Schedule,
        extent: Extent,
        mut grid: TileGrid,
        control: &Control,
    ) -> Result<Self, AnalysisError> {
        let lists = EdgeUnroller::new(schedule, &extent, &grid).all(&extent, control)?;
        let edges = lists.iter().flat_map(|list| list.slots.iter().flatten());
        grid.split_bursts(edges.map(|edge| (&edge.float, edge.strips)));
        let by_cell = file_by_cell(&lists, &grid, control)?;
        let sight_count = SightCounts::new(schedule, &grid);
        Ok(Self {
            schedule: Arc::new(schedule.clone()),
            extent,
            grid,
            lists,
            by_cell,
            sight_count,
            ignores_rims: false,
        })
    }

    /// Takes over a schedule that differs from the old in these agents and no others, and unrolls
    /// their changed legs. The store is of no use after an error.
    pub(crate) fn update(
        &mut self,
        old: &Schedule,
        schedule: &Schedule,
        agents: &[usize],
        control: &Control,
    ) -> Result<Changes, AnalysisError> {
        self.schedule = Arc::new(schedule.clone());
        let mut changes = Changes(vec![f64::INFINITY; self.grid.cell_count()]);
        let grid = &self.grid;
        let mut handled = 0;
        let unroller = EdgeUnroller::new(schedule, &self.extent, grid);
        self.sight_count.replace([old, schedule], agents, grid, |band, stretch| {
            for strip in grid.strips_between(stretch.start, stretch.end).all() {
                changes.0[grid.index(Cell { strip, band })] = f64::NEG_INFINITY;
            }
        });
        let mut note = |edge: Option<&UnrolledEdge>, file: &mut dyn FnMut(usize)| {
            if let Some(edge) = edge {
                grid.each_cell_of(&edge.float, edge.strips, |cell, earliest| {
                    let index = grid.index(cell);
                    changes.0[index] = changes.0[index].min(earliest);
                    file(index);
                });
            }
            handled += 1;
            if handled % EDGES_BETWEEN_CHECKS == 0 { Ok(control.check()?) } else { Ok(()) }
        };
        for &agent in agents {
            let (before, after) = (&old.agents[agent].path, &schedule.agents[agent].path);
            let mut list = unroller.empty(agent);
            let comparable = before.points().len() == after.points().len()
                && list.unrolls_like(&self.lists[agent]);
            let changed = |leg: usize| !comparable || before.leg(leg) != after.leg(leg);
            let id = |slot: usize| EdgeId { list: agent as u32, slot: slot as u32 };
            list.slots = std::mem::take(&mut self.lists[agent].slots);
            let mut vacant = Vec::new();
            for (slot, held) in list.slots.iter_mut().enumerate() {
                if let Some(edge) = held.take_if(|edge| changed(edge.leg as usize)) {
                    note(Some(&edge), &mut |cell| {
                        self.by_cell[cell].retain(|&other| other != id(slot));
                    })?;
                }
                vacant.extend(held.is_none().then_some(slot));
            }
            // Filled from the front, a path's edges stay in order, which the sweep profits from.
            let mut vacant = vacant.into_iter();
            unroller.each_edge(agent, &list.tracer, changed, |edge| {
                let Some(edge) = edge else { return note(None, &mut drop) };
                let slot = vacant.next().unwrap_or(list.slots.len());
                note(Some(&edge), &mut |cell| self.by_cell[cell].push(id(slot)))?;
                match list.slots.get_mut(slot) {
                    Some(held) => *held = Some(edge),
                    None => store_edge(&mut list.slots, edge),
                }
                Ok(())
            })?;
            self.lists[agent] = list;
        }
        Ok(changes)
    }

    /// An upper bound on the number of edges.
    pub(crate) fn size(&self) -> usize {
        self.lists.iter().map(|list| list.slots.len()).sum()
    }

    pub(crate) fn count_in(&self, cell: Cell) -> usize {
        self.by_cell[self.grid.index(cell)].len()
    }

    /// The edges in one cell, each with the number of its list.
    pub(crate) fn edges_in(&self, cell: Cell) -> impl Iterator<Item = (u32, &UnrolledEdge)> {
        let ids = self.by_cell[self.grid.index(cell)].iter();
        ids.filter_map(|&id| Some((id.list, self.edge(id)?)))
    }

    /// What it takes to find the gaps which begin in a cell and end by some time.
    pub(crate) fn contents(
        &self,
        cell: Cell,
        until: &Number,
        control: &Control,
    ) -> Result<Contents, AnalysisError> {
        let mut edges = self.exact_edges(cell, until, control)?;
        if edges.iter().any(|edge| edge.change != 0) {
            // Edges are cut off at the band's start. The sight count there includes all that
            // came before.
            let start = self.grid.times(cell).start;
            let strip = self.grid.positions(cell);
            let float_start = Ball::from(&start).high();
            let trimmed = |edge: Edge| {
                if edge.change == 0 || self.grid.earliest_in(&edge.float, cell.strip) > float_start
                {
                    return Some(edge);
                }
                (edge.onwards_from(&start)).filter(|rest| {
                    rest.left.position < strip.end && rest.right.position > strip.start
                })
            };
            edges = edges.into_iter().filter_map(trimmed).collect();
        }
        if self.ignores_rims {
            // A horizon beyond the reach would hide that a visit before it has not been read.
            edges.retain(|edge| edge.leg.is_some() || edge.left.time <= *until);
        }
        edges.iter_mut().enumerate().for_each(|(index, edge)| edge.index = index);
        Ok(Contents {
            edges,
            sight_count: self.sight_count.count(cell, &self.schedule, &self.grid),
            ignores_rims: self.ignores_rims,
        })
    }

    fn exact_edges(
        &self,
        cell: Cell,
        until: &Number,
        control: &Control,
    ) -> Result<Vec<Edge>, AnalysisError> {
        let grid = &self.grid;
        let latest = Ball::from(until).high();
        let list = |band: usize| self.by_cell[grid.index(Cell { band, ..cell })].as_slice();
        let own = list(cell.band);
        let bands = cell.band..=grid.last_band_at(latest);
        if own.is_empty() {
            return Ok(Vec::new());
        }
        // Looking for first visits along the paths costs about this much, so fewer entries are
        // simply read.
        let few = (3 * own.len() + self.lists.len()) * grid.shape.strips;
        let mut entries = 0;
        let is_near = bands.clone().all(|band| {
            entries += list(band).len();
            entries <= few
        });
        let mut ids = if is_near { bands.flat_map(list).copied().collect() } else { own.to_vec() };
        ids.sort();
        ids.dedup();
        ids.retain(|&id| {
            self.edge(id).is_some_and(|edge| grid.earliest_in(&edge.float, cell.strip) <= latest)
        });
        let mut edges = Vec::with_capacity(ids.len());
        for id in ids {
            control.check()?;
            self.add_exact(id, &mut edges);
        }
        if !is_near {
            let times = grid.times(cell).end..until.clone().min(self.extent.times().end);
            if !times.is_empty() {
                add_first_visits(
                    &mut edges,
                    &self.schedule,
                    self.lists.iter().map(|list| &list.tracer),
                    &grid.positions(cell),
                    &times,
                    control,
                )?;
            }
            if self.schedule.horizon().is_some_and(|horizon| horizon <= until) {
                self.add_exact(
                    EdgeId {
                        list: self.schedule.agents.len() as u32,
                        slot: EdgeList::HORIZON_SLOT,
                    },
                    &mut edges,
                );
            }
        }
        Ok(edges)
    }

    fn add_exact(&self, id: EdgeId, edges: &mut Vec<Edge>) {
        let list = &self.lists[id.list as usize];
        edges.extend(self.edge(id).map(|edge| list.exact(edge, &self.schedule)));
    }

    fn edge(&self, id: EdgeId) -> Option<&UnrolledEdge> {
        self.lists[id.list as usize].slots[id.slot as usize].as_ref()
    }
}

/// Counts before it fills, so that each cell's list takes just the room it needs.
fn file_by_cell(
    lists: &[EdgeList],
    grid: &TileGrid,
    control: &Control,
) -> Result<Vec<Vec<EdgeId>>, AnalysisError> {
    let entries = lists.par_iter().enumerate().fold(Vec::new, |mut entries, (index, list)| {
        let edges = list.slots.iter().flatten().take_while(|_| !control.is_cancelled());
        for (slot, edge) in edges.enumerate() {
            let id = EdgeId { list: index as u32, slot: slot as u32 };
            grid.each_cell_of(&edge.float, edge.strips, |cell, _| {
                entries.push((grid.index(cell) as u32, id));
            });
        }
        entries
    });
    let entries: Vec<Vec<(u32, EdgeId)>> = entries.collect();
    control.check()?;
    let mut sizes = vec![0; grid.cell_count()];
    for &(cell, _) in entries.iter().flatten() {
        sizes[cell as usize] += 1;
    }
    let mut by_cell: Vec<Vec<EdgeId>> = sizes.into_iter().map(Vec::with_capacity).collect();
    for entries in entries {
        control.check()?;
        for (cell, id) in entries {
            by_cell[cell as usize].push(id);
        }
    }
    Ok(by_cell)
}
