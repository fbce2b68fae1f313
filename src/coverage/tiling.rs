//! All the tiles of one schedule: what is known of each, and which must be swept.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::critical::Critical;
use super::extent::Extent;
use super::grid::{Grid, Shape};
use super::store::Store;
use super::tile::{Findings, Stop, Tile};
use super::uncovered::{self, Atlas, Census, Regions, Scope, SweptTiles};
use super::unvisited::unvisited;
use super::{AnalysisError, Coverage, IdleTime, Progress, Verdict};
use crate::limits::MAX_LEGS;
use crate::number::{Ball, Number};
use crate::schedule::{Repeat, Schedule, Violation, violations_of};

/// Waking other threads costs about as much as bounding this many tiles, or sweeping this many.
const BOUNDS_WORTH_SHARING: usize = 48;
const SWEEPS_WORTH_SHARING: usize = 4;

#[derive(Debug)]
pub(super) struct Tiling {
    pub(super) store: Store,
    /// In the order of [`Grid::tiles`].
    pub(super) tiles: Vec<Tile>,
    /// By agent.
    violations: Vec<Vec<Violation>>,
    /// These two hold until an agent changes.
    verdict: Option<Arc<Verdict>>,
    critical: Option<Arc<Critical>>,
    swept_for_regions: SweptTiles,
}

impl Tiling {
    pub(super) fn new(
        schedule: &Schedule,
        extent: Extent,
        shape: Shape,
        progress: &Progress,
    ) -> Result<Self, AnalysisError> {
        let grid = Grid::new(shape, schedule.fence.length(), &extent.span);
        let agents = (0..schedule.agents.len()).into_par_iter();
        let (store, violations) = rayon::join(
            || Store::new(schedule, extent, grid, progress),
            || agents.map(|agent| violations_of(schedule, agent, || progress.goes_on())).collect(),
        );
        progress.check()?;
        let store = store?;
        let tiles = store.grid.tiles().map(Tile::new).collect();
        let swept_for_regions = SweptTiles::default();
        Ok(Self { store, tiles, violations, verdict: None, critical: None, swept_for_regions })
    }

    /// Forgets what a change invalidates; `None` if starting over is needed, or quicker.
    pub(super) fn updated(mut self, schedule: &Schedule, progress: &Progress) -> Option<Self> {
        let changed = self.changed_agents(schedule, progress)?;
        if self.store.schedule.target() != schedule.target() {
            self.swept_for_regions = SweptTiles::default();
        } else if changed.is_empty() {
            return Some(self);
        }
        let changes = self.store.update(schedule, &changed, progress).ok()?;
        if changed.is_empty() {
            return Some(self);
        }
        for agent in changed {
            self.violations[agent] = violations_of(schedule, agent, || true);
        }
        for tile in &mut self.tiles {
            tile.forget(&changes, &self.store.grid);
        }
        self.swept_for_regions.forget(&changes, &self.tiles, &self.store.grid);
        (self.verdict, self.critical) = (None, None);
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

    /// Sweeps every tile that may hold the worst gap, the likeliest first. Past so many
    /// critical points and stretches, a tile only counts its own.
    pub(super) fn settle(&mut self, kept_at_most: usize, progress: &Progress) -> Result<(), Stop> {
        if self.verdict.is_some() {
            return Ok(());
        }
        let store = &self.store;
        let unknown: Vec<&mut Tile> =
            self.tiles.iter_mut().filter(|tile| tile.is_unknown()).collect();
        unknown.into_par_iter().with_min_len(BOUNDS_WORTH_SHARING).try_for_each(|tile| {
            tile.find_bound(store);
            progress.check()
        })?;

        let at_least = |length: &Number| Ball::from(length).low().max(0.0);
        // The bits of floats from 0 up are in the same order as the floats.
        let reached = AtomicU64::new(self.worst().map_or(0.0, at_least).to_bits());
        let can_matter = |bound: &f64| *bound >= f64::from_bits(reached.load(Relaxed));
        let mut queue: Vec<(f64, &mut Tile)> = (self.tiles.iter_mut())
            .filter_map(|tile| Some((tile.bound().filter(can_matter)?, tile)))
            .collect();
        queue.sort_by(|one, other| other.0.total_cmp(&one.0));
        progress.begin(queue.len());
        let found = AtomicUsize::new(0);
        let settle = |(bound, tile): (f64, &mut Tile)| {
            if can_matter(&bound) {
                let mut findings =
                    tile.find_worst(store, f64::from_bits(reached.load(Relaxed)), progress)?;
                let listed = findings.beginnings.listed();
                if found.fetch_add(listed, Relaxed) + listed > kept_at_most {
                    Arc::make_mut(&mut findings.beginnings).let_lists_go();
                }
                reached.fetch_max(at_least(&findings.worst).to_bits(), Relaxed);
                tile.learn(findings);
            }
            progress.step();
            Ok::<(), Stop>(())
        };
        if queue.len() > SWEEPS_WORTH_SHARING {
            queue.into_iter().par_bridge().try_for_each(settle)
        } else {
            queue.into_iter().try_for_each(settle)
        }
    }

    /// The longest gap found so far. It is not the idle time if some stretch is never visited.
    fn worst(&self) -> Option<&Number> {
        self.tiles.iter().filter_map(Tile::findings).map(|findings| &findings.worst).max()
    }

    /// The tiling must be settled, here and below.
    pub(super) fn verdict(&mut self) -> Arc<Verdict> {
        let verdict = self.verdict.take().unwrap_or_else(|| {
            let unvisited = unvisited(&self.store.schedule);
            let worst = self.worst().filter(|_| unvisited.is_empty());
            Arc::new(Verdict {
                idle_time: worst.cloned().map_or(IdleTime::Infinite, IdleTime::Finite),
                repeat: self.store.extent.repeat.clone(),
                violations: self.violations.concat(),
                unvisited,
            })
        });
        self.verdict.insert(verdict).clone()
    }

    pub(super) fn critical(&mut self) -> Arc<Critical> {
        let verdict = self.verdict();
        let critical = self.critical.get_or_insert_with(|| {
            let is_critical = |found: &&Findings| Some(&found.worst) == verdict.idle_time.finite();
            let tiles = self.tiles.iter().filter_map(Tile::findings).filter(is_critical);
            Arc::new(Critical::gather(tiles.map(|found| found.beginnings.clone()).collect()))
        });
        critical.clone()
    }

    /// Without regions.
    pub(super) fn coverage(&mut self) -> Coverage {
        let (verdict, critical) = (self.verdict(), self.critical());
        Coverage {
            schedule: self.store.schedule.clone(),
            verdict,
            critical,
            uncovered: Arc::default(),
        }
    }

    pub(super) fn census(&mut self, worst: usize, progress: &Progress) -> Result<Census, Stop> {
        let verdict = self.verdict();
        let atlas = Atlas::new(&self.store, &self.tiles, &verdict, progress);
        atlas.map_or_else(|| Ok(Census::default()), |atlas| uncovered::census(&atlas, worst))
    }

    pub(super) fn regions(
        &mut self,
        scope: &Scope,
        at_most: usize,
        progress: &Progress,
    ) -> Result<Regions, Stop> {
        let verdict = self.verdict();
        let Some(atlas) = Atlas::new(&self.store, &self.tiles, &verdict, progress) else {
            return Ok(Regions::Found(Vec::new()));
        };
        uncovered::regions(&atlas, scope, at_most, &mut self.swept_for_regions)
    }
}
