//! Which tiles may miss the target, and which of them may reach a given place.

use std::ops::Range;

use super::fragment::{Facing, Fragments};
use super::joiner;
use super::region::{Piece, Serial};
use super::scope::FloatBox;
use crate::control::Control;
use crate::coverage::edges::store::Store;
use crate::coverage::stations::{LateStation, late_gaps};
use crate::coverage::sweep::trapezoid::{Side, Trapezoid};
use crate::coverage::tiles::grid::Cell;
use crate::coverage::tiles::tile::{SweepError, Tile};
use crate::coverage::tiles::tile_position::TilePlace;
use crate::coverage::tiles::tiling::Tiling;
use crate::coverage::unvisited::unvisited;
use crate::coverage::{IdleTime, Verdict};
use crate::number::{Ball, Number};
use crate::schedule::{Repeat, Schedule, Shift, Watch, Watched};

/// A tile goes by its index. One past the last stands for what is never visited, and those after
/// it for the stations, band by band.
pub(in crate::coverage) struct TileIndex<'a> {
    store: &'a Store,
    tiles: &'a [Tile],
    watch: &'a Watch,
    /// The stretches that are never visited and have a target.
    unvisited: Vec<Range<Number>>,
    late_stations: Vec<LateStation<'a>>,
    pub(super) control: &'a Control,
    /// No gap of any tile ends later.
    last_time: Number,
    entries: Vec<TileReach>,
}

#[derive(Clone, Copy)]
struct TileReach {
    /// A float that no gap of the tile ends after; `None` if it meets the target.
    ends_by: Option<f64>,
    /// The nearest earlier tile of the strip whose gaps may end later.
    outlasted_by: Option<usize>,
}

impl<'a> TileIndex<'a> {
    /// The index of a settled tiling; `None` if there is no target or all are met.
    pub(in crate::coverage) fn new(
        Tiling { store, tiles, watch, stations, .. }: &'a Tiling,
        verdict: &Verdict,
        control: &'a Control,
    ) -> Option<Self> {
        if verdict.meets_targets(&store.schedule) != Some(false) {
            return None;
        }
        let stretches = unvisited(&store.schedule, watch).into_iter();
        let mut unvisited: Vec<Range<Number>> =
            stretches.filter_map(|(part, section)| section.target.as_ref().map(|_| part)).collect();
        let mut late_stations = Vec::new();
        for (Watched { place: position, target, .. }, waits) in
            watch.stations.iter().zip(stations.longest_waits())
        {
            match (target, &waits.idle_time) {
                (Some(_), IdleTime::Infinite) => unvisited.push(position.clone()..position.clone()),
                (Some(target), IdleTime::Finite(idle_time)) if idle_time > target => {
                    late_stations.push(LateStation { position, target, idle_time });
                }
                _ => {}
            }
        }
        let grid = &store.grid;
        let mut entries: Vec<TileReach> = Vec::with_capacity(tiles.len());
        for (index, tile) in tiles.iter().enumerate() {
            let longest = target_of(tile, store, watch).and_then(|target| match tile.findings() {
                Some(found) => (found.worst > *target).then(|| Ball::from(&found.worst).high()),
                None => tile.bound().filter(|&bound| bound > Ball::from(target).low().max(0.0)),
            });
            let ends_by = longest.map(|longest| {
                (Ball::from(&grid.times(tile.cell).end) + Ball::exact(longest)).high()
            });
            let mut earlier = index.checked_sub(grid.shape.strips);
            while let Some(entry) =
                earlier.map(|tile| entries[tile]).filter(|entry| entry.ends_by <= ends_by)
            {
                earlier = entry.outlasted_by;
            }
            entries.push(TileReach { ends_by, outlasted_by: earlier });
        }
        // Where some stretch is never visited nobody drifts, so no gap outlasts a period.
        let last_time =
            &store.extent.span + verdict.idle_time.finite().unwrap_or(&store.extent.span);
        Some(Self { store, tiles, watch, unvisited, late_stations, control, last_time, entries })
    }

    pub(super) fn schedule(&self) -> &'a Schedule {
        &self.store.schedule
    }

    pub(super) fn repeat(&self) -> Option<&'a Repeat> {
        self.store.extent.repeat.as_ref()
    }

    pub(super) fn tile_count(&self) -> usize {
        self.tiles.len() + 1 + self.store.grid.shape.bands
    }

    pub(super) fn fragments(&self, index: usize) -> Result<Fragments, SweepError> {
        let Some(tile) = self.tiles.get(index) else {
            return match (index - self.tiles.len()).checked_sub(1) {
                None => {
                    Ok(Fragments::never_visited(&self.unvisited, &self.store.extent.span, index))
                }
                Some(band) => self.fragments_at_stations(band, index),
            };
        };
        let Some(target) = target_of(tile, self.store, self.watch) else {
            return Ok(Fragments::default());
        };
        let place = TilePlace::of(tile.cell, self.store);
        let (fragments, read_until) =
            tile.until_gaps_close(self.store, 0.0, self.control, |contents, reach| {
                joiner::fragments(contents, index, &place, target, reach, self.control)
            })?;
        Ok(Fragments { read_until, ..fragments })
    }

    fn fragments_at_stations(&self, band: usize, tile: usize) -> Result<Fragments, SweepError> {
        let times = self.store.grid.times(Cell { strip: 0, band });
        let gaps = late_gaps(self.schedule(), &self.late_stations, &times, self.control)?;
        Ok(Fragments::apart(gaps.into_iter().enumerate().map(
            |(index, (station, gap, visitors))| {
                let late = Side { start: gap.start + station.target, ..gap };
                Piece {
                    shape: Trapezoid { left: late.clone(), right: late },
                    target: station.target.clone(),
                    visitors: Some(visitors),
                    serial: Serial::new(tile, index),
                }
            },
        )))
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
    pub(super) fn tiles_meeting(&self, boxes: &[FloatBox]) -> Vec<usize> {
        let grid = &self.store.grid;
        let mut tiles: Vec<usize> = (boxes.iter())
            .flat_map(|FloatBox { times, positions }| {
                grid.strips_near(*positions).flat_map(|strip| self.tiles_reaching(strip, *times))
            })
            .chain(self.never_visited())
            .chain(boxes.iter().flat_map(|wanted| self.stations_reaching(wanted.times)))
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

    /// The stations' tiles whose gaps may last into some times.
    fn stations_reaching(&self, (earliest, latest): (f64, f64)) -> impl Iterator<Item = usize> {
        let longest = self.late_stations.iter().map(|station| station.idle_time).max();
        let grid = &self.store.grid;
        let first_tile = self.tiles.len() + 1;
        let bands = longest.map(|longest| {
            grid.bands_between((Ball::exact(earliest) - longest.into()).low(), latest)
        });
        bands
            .into_iter()
            .flatten()
            .filter(|&band| band < grid.shape.bands)
            .map(move |band| first_tile + band)
    }

    /// The tiles whose gaps may last until some time, latest first. Those that fall short are
    /// skipped in runs, so a long gap far back costs little.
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

fn target_of<'a>(tile: &Tile, store: &Store, watch: &'a Watch) -> Option<&'a Number> {
    watch.sections[store.grid.section(tile.cell.strip)?].target.as_ref()
}
