//! Which tiles may miss the target, and which of them may reach a given place.

use std::ops::Range;

use super::fragment::{Facing, Fragments};
use super::joiner;
use super::scope::RoughBox;
use crate::coverage::grid::Cell;
use crate::coverage::place::Place;
use crate::coverage::store::Store;
use crate::coverage::tile::{Stop, Tile};
use crate::coverage::trapezoid::Side;
use crate::coverage::{Progress, Verdict};
use crate::number::{Ball, Number};
use crate::schedule::{Repeat, Schedule, Shift};

/// A tile goes by its index. One past the last stands for the stretches that are never visited.
pub(in crate::coverage) struct Atlas<'a> {
    store: &'a Store,
    tiles: &'a [Tile],
    unvisited: &'a [Range<Number>],
    pub(super) target: &'a Number,
    pub(super) progress: &'a Progress,
    /// No gap of any tile ends later.
    last_time: Number,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// A float that no gap of the tile ends after; `None` if it meets the target.
    ends_by: Option<f64>,
    /// The nearest earlier tile of the strip whose gaps may end later.
    outlasted_by: Option<usize>,
}

impl<'a> Atlas<'a> {
    /// From settled tiles; `None` if there is no target or it is met.
    pub(in crate::coverage) fn new(
        store: &'a Store,
        tiles: &'a [Tile],
        verdict: &'a Verdict,
        progress: &'a Progress,
    ) -> Option<Self> {
        let target = store.schedule.target().filter(|target| !verdict.idle_time.meets(target))?;
        let (grid, target_at_least) = (&store.grid, Ball::from(target).low());
        let mut entries: Vec<Entry> = Vec::with_capacity(tiles.len());
        for (index, tile) in tiles.iter().enumerate() {
            let longest = match tile.findings() {
                Some(found) => (found.worst > *target).then(|| Ball::from(&found.worst).high()),
                None => tile.bound().filter(|&bound| bound > target_at_least),
            };
            let ends_by = longest.map(|longest| {
                (Ball::from(&grid.times(tile.cell).end) + Ball::exact(longest)).high()
            });
            let mut earlier = index.checked_sub(grid.shape.strips);
            while let Some(entry) =
                earlier.map(|tile| entries[tile]).filter(|entry| entry.ends_by <= ends_by)
            {
                earlier = entry.outlasted_by;
            }
            entries.push(Entry { ends_by, outlasted_by: earlier });
        }
        // Where some stretch is never visited nobody drifts, so no gap outlasts a period.
        let last_time =
            &store.extent.span + verdict.idle_time.finite().unwrap_or(&store.extent.span);
        Some(Self {
            store,
            tiles,
            unvisited: &verdict.unvisited,
            target,
            progress,
            last_time,
            entries,
        })
    }

    pub(super) fn schedule(&self) -> &'a Schedule {
        &self.store.schedule
    }

    pub(super) fn repeat(&self) -> Option<&'a Repeat> {
        self.store.extent.repeat.as_ref()
    }

    pub(super) fn tile_count(&self) -> usize {
        self.tiles.len() + 1
    }

    pub(super) fn fragments(&self, index: usize) -> Result<Fragments, Stop> {
        let Some(tile) = self.tiles.get(index) else {
            return Ok(Fragments::never_visited(self.unvisited, &self.store.extent.span, index));
        };
        let place = Place::of(tile.cell, self.store);
        let (fragments, read_until) =
            tile.until_gaps_close(self.store, 0.0, self.progress, |edges, reach| {
                joiner::fragments(edges, index, &place, self.target, reach, self.progress)
            })?;
        Ok(Fragments { read_until, ..fragments })
    }

    /// The whole periods that carry some times to where the tiles' gaps lie.
    pub(super) fn shifts_into_tiles(
        &self,
        times: &Range<Number>,
    ) -> impl Iterator<Item = Shift> + use<> {
        let step = self.repeat().map(Repeat::shift);
        let first = step
            .as_ref()
            .map_or_else(Shift::default, |step| step.times(&-times.end.floor_div(&step.time)));
        let last = &self.last_time - &times.start;
        std::iter::successors(Some(first), move |shift| Some(shift + step.as_ref()?))
            .take_while(move |shift| shift.time <= last)
    }

    /// The copies of a side that some tile may touch. One on a circle's seam is put at the end of
    /// the lap that it faces into.
    pub(super) fn copies(&self, side: &Side, facing: Facing) -> impl Iterator<Item = Side> {
        let fence = &self.schedule().fence;
        self.shifts_into_tiles(&(side.start.clone()..side.end.clone())).map(move |shift| {
            let copy = side.shifted(&shift);
            let position = fence.wrap(&copy.position);
            let leaves_the_lap =
                fence.is_circular() && position.is_zero() && facing == Facing::Left;
            Side {
                position: if leaves_the_lap { fence.length().clone() } else { position },
                ..copy
            }
        })
    }

    /// In order, the tiles that may have an uncovered point in one of the boxes.
    pub(super) fn tiles_meeting(&self, boxes: &[RoughBox]) -> Vec<usize> {
        let grid = &self.store.grid;
        let mut tiles: Vec<usize> = (boxes.iter())
            .flat_map(|RoughBox { times, positions }| {
                grid.strips_near(*positions).flat_map(|strip| self.tiles_reaching(strip, *times))
            })
            .chain(self.never_visited())
            .collect();
        tiles.sort_unstable();
        tiles.dedup();
        tiles
    }

    /// The tiles that may be uncovered just beyond a side, in the direction that it faces.
    pub(super) fn tiles_beyond(
        &self,
        side: &Side,
        facing: Facing,
    ) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let borders = self.store.grid.inner_borders();
        let strip = match facing {
            Facing::Left => borders.partition_point(|border| *border < side.position),
            Facing::Right => borders.partition_point(|border| *border <= side.position),
        };
        let times = (Ball::from(&side.start).low(), Ball::from(&side.end).high());
        self.tiles_reaching(strip, times).chain(self.never_visited())
    }

    fn never_visited(&self) -> Option<usize> {
        (!self.unvisited.is_empty()).then_some(self.tiles.len())
    }

    /// Latest first. Tiles that fall short are skipped in runs, so a long gap far back costs little.
    fn tiles_reaching(
        &self,
        strip: usize,
        (earliest, latest): (f64, f64),
    ) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let grid = &self.store.grid;
        let band = grid.last_band_at(latest).min(grid.shape.bands - 1);
        let reaches = move |tile: &usize| self.entries[*tile].ends_by >= Some(earliest);
        std::iter::successors(Some(grid.tile_index(Cell { strip, band })), move |tile| {
            if reaches(tile) {
                tile.checked_sub(grid.shape.strips)
            } else {
                self.entries[*tile].outlasted_by
            }
        })
        .filter(reaches)
    }
}
