//! Drives an analysis, and keeps its tiles so that the next one redoes only what changed.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::critical::Critical;
use super::extent::Extent;
use super::grid::{Cell, Grid, Shape};
use super::region::Piece;
use super::store::{Changes, Store};
use super::tile::{self, Findings, Stop};
use super::trapezoid::{Side, Trapezoid};
use super::unvisited::unvisited;
use super::{AnalysisError, Coverage, IdleTime, Progress, connect};
use crate::limits::MAX_LEGS;
use crate::number::{Ball, Number};
use crate::schedule::{Repeat, Schedule, Violation, violations_of};

/// Waking other threads costs about as much as this many tiles.
const TILES_WORTH_SHARING: usize = 48;

/// Analyses one schedule after another, quickly when each is much like the last.
#[derive(Debug, Default)]
pub(crate) struct Analyser {
    state: Option<State>,
    /// Overrides the choice of grid, so that tests can cut small schedules into many tiles.
    shape: Option<Shape>,
}

#[derive(Debug)]
struct State {
    store: Store,
    tiles: Vec<Tile>,
    /// By agent.
    violations: Vec<Vec<Violation>>,
}

#[derive(Debug)]
struct Tile {
    cell: Cell,
    knowledge: Knowledge,
    /// Its worst gap when last swept, which a drag changes only a little from frame to frame.
    last_worst: Number,
}

#[derive(Debug)]
enum Knowledge {
    None,
    /// No gap that begins here is longer.
    Bound(f64),
    /// And the time after which no edge was read for them.
    Exact(Findings, f64),
}

impl Analyser {
    #[cfg(test)]
    pub(super) fn with_grid(strips: usize, bands: usize) -> Self {
        Self { state: None, shape: Some(Shape { strips, bands, narrows_at_the_ends: strips == 3 }) }
    }

    /// After a cancellation the finished tiles are kept.
    pub(crate) fn analyse(
        &mut self,
        schedule: &Schedule,
        progress: &Progress,
    ) -> Result<Coverage, AnalysisError> {
        progress.check()?;
        let mut state = match self.state.take().and_then(|state| state.updated(schedule, progress))
        {
            Some(state) => state,
            None => State::new(schedule, Extent::of(schedule, progress)?, self.shape, progress)?,
        };
        loop {
            match state.settle(progress) {
                Ok(()) => return self.state.insert(state).coverage(progress),
                Err(Stop::Failed(error)) => {
                    self.state = Some(state);
                    return Err(error);
                }
                Err(Stop::Unclosed) => {
                    let wider = state.store.extent.widened()?;
                    drop(state);
                    state = State::new(schedule, wider, self.shape, progress)?;
                }
            }
        }
    }
}

impl State {
    fn new(
        schedule: &Schedule,
        extent: Extent,
        shape: Option<Shape>,
        progress: &Progress,
    ) -> Result<Self, AnalysisError> {
        let length = schedule.fence.length();
        let shape = shape.unwrap_or_else(|| Shape::suiting(&extent, &schedule.fence));
        let grid = Grid::new(shape, length, &extent.span);
        let tiles = grid
            .tiles()
            .map(|cell| Tile { cell, knowledge: Knowledge::None, last_worst: Number::ZERO })
            .collect();
        let agents = (0..schedule.agents.len()).into_par_iter();
        let (store, violations) = rayon::join(
            || Store::new(schedule, extent, grid, progress),
            || agents.map(|agent| violations_of(schedule, agent, || progress.goes_on())).collect(),
        );
        progress.check()?;
        Ok(Self { store: store?, tiles, violations })
    }

    /// Forgets what a change invalidates; `None` if starting over is needed, or quicker.
    fn updated(mut self, schedule: &Schedule, progress: &Progress) -> Option<Self> {
        let changed = self.changed_agents(schedule, progress)?;
        let old = self.store.schedule.clone();
        let changes = self.store.update(schedule, &changed, progress).ok()?;
        for agent in changed {
            self.violations[agent] = violations_of(schedule, agent, || true);
        }
        let lesser_target = old.target().into_iter().chain(schedule.target()).min();
        let changed_target = lesser_target.filter(|_| old.target() != schedule.target());
        for tile in &mut self.tiles {
            let edges_changed = tile.rests_on_any(&self.store.grid, &changes);
            let regions_changed = tile
                .findings()
                .zip(changed_target)
                .is_some_and(|(found, target)| found.worst > *target);
            if edges_changed || regions_changed {
                tile.knowledge = Knowledge::None;
            }
        }
        (self.store.size() <= MAX_LEGS).then_some(self)
    }

    fn changed_agents(&self, new: &Schedule, progress: &Progress) -> Option<Vec<usize>> {
        let (old, extent) = (&self.store.schedule, &self.store.extent);
        if old.fence != new.fence
            || old.horizon() != new.horizon()
            || old.agents.len() != new.agents.len()
        {
            return None;
        }
        let agents = 0..new.agents.len();
        let changed: Vec<usize> =
            agents.filter(|&agent| !Arc::ptr_eq(&old.agents[agent], &new.agents[agent])).collect();
        let mut paths =
            changed.iter().map(|&agent| (&old.agents[agent].path, &new.agents[agent].path));
        let patchable = changed.len() <= 4 + new.agents.len() / 4
            && paths.all(|(before, after)| {
                Repeat::survives(new, before, after)
                    && !extent.load.is_swamped_by(new, after, &extent.span, progress)
            });
        patchable.then_some(changed)
    }

    /// Sweeps every tile that may hold the worst gap or miss the target, the likeliest first.
    fn settle(&mut self, progress: &Progress) -> Result<(), Stop> {
        let (store, schedule) = (&self.store, &self.store.schedule);
        let unknown =
            self.tiles.iter_mut().filter(|tile| matches!(tile.knowledge, Knowledge::None));
        unknown.collect::<Vec<_>>().into_par_iter().with_min_len(TILES_WORTH_SHARING).for_each(
            |tile| {
                tile.knowledge = Knowledge::Bound(tile::bound(store, tile.cell));
            },
        );

        let at_least = |length: &Number| Ball::from(length).low().max(0.0);
        // The bits of floats from 0 up are in the same order as the floats.
        let reached = AtomicU64::new(self.worst().map_or(0.0, at_least).to_bits());
        let target_at_least = schedule.target().map_or(f64::INFINITY, at_least);
        let can_matter =
            |bound: f64| bound >= f64::from_bits(reached.load(Relaxed)).min(target_at_least);
        let mut queue: Vec<(f64, &mut Tile)> = (self.tiles.iter_mut())
            .filter_map(|tile| match tile.knowledge {
                Knowledge::Bound(bound) if can_matter(bound) => Some((bound, tile)),
                _ => None,
            })
            .collect();
        queue.sort_by(|one, other| other.0.total_cmp(&one.0));
        progress.begin(queue.len());
        let settle = |(bound, tile): (f64, &mut Tile)| {
            if can_matter(bound) {
                let (findings, latest) =
                    tile::analyse(store, tile.cell, schedule, &tile.last_worst, progress)?;
                tile.last_worst = findings.worst.clone();
                reached.fetch_max(at_least(&findings.worst).to_bits(), Relaxed);
                tile.knowledge = Knowledge::Exact(findings, latest);
            }
            progress.step();
            Ok(())
        };
        if queue.len() > 4 {
            queue.into_iter().par_bridge().try_for_each(settle)
        } else {
            queue.into_iter().try_for_each(settle)
        }
    }

    fn findings(&self) -> impl Iterator<Item = &Findings> + Clone {
        self.tiles.iter().filter_map(Tile::findings)
    }

    fn worst(&self) -> Option<&Number> {
        self.findings().map(|findings| &findings.worst).max()
    }

    fn coverage(&self, progress: &Progress) -> Result<Coverage, AnalysisError> {
        let extent = &self.store.extent;
        let (repeat, target) = (extent.repeat.as_ref(), self.store.schedule.target());
        let unvisited = unvisited(&self.store.schedule);
        let worst = self.worst().filter(|_| unvisited.is_empty());
        let critical_tiles = self.findings().filter(|findings| Some(&findings.worst) == worst);
        let never = |position: &Number| Side {
            position: position.clone(),
            start: Number::ZERO,
            end: extent.span.clone(),
        };
        let never_covered = (unvisited.iter().filter(|_| target.is_some()))
            .map(|stretch| Trapezoid { left: never(&stretch.start), right: never(&stretch.end) })
            .map(|shape| Piece { shape, visitors: None });
        let pieces = self.findings().flat_map(|findings| findings.uncovered.iter().cloned());
        Ok(Coverage {
            idle_time: worst.cloned().map_or(IdleTime::Infinite, IdleTime::Finite),
            repeat: repeat.cloned(),
            schedule: self.store.schedule.clone(),
            violations: self.violations.concat(),
            critical: Critical::gather(
                critical_tiles.map(|findings| findings.beginnings.clone()).collect(),
            ),
            uncovered: connect::regions(
                &pieces.chain(never_covered).collect::<Vec<_>>(),
                &self.store.schedule,
                repeat,
                progress,
            )?,
            unvisited,
        })
    }
}

impl Tile {
    /// Whether its knowledge read an edge that has changed.
    fn rests_on_any(&self, grid: &Grid, changes: &Changes) -> bool {
        let (last_band, latest) = match self.knowledge {
            Knowledge::None => return false,
            Knowledge::Bound(_) => (self.cell.band + 1, f64::INFINITY),
            Knowledge::Exact(_, latest) => (grid.last_band_at(latest), latest),
        };
        changes.touch(grid, self.cell, last_band, latest)
    }

    fn findings(&self) -> Option<&Findings> {
        match &self.knowledge {
            Knowledge::Exact(findings, _) => Some(findings),
            Knowledge::None | Knowledge::Bound(_) => None,
        }
    }
}
