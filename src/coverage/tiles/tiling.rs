//! All the tiles of one schedule: what is known of each, and which must be swept.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::grid::TileGrid;
use super::grid_shape::GridShape;
use super::pruning_bound::PruningBound;
use super::tile::{SweepError, Tile};
use super::upper_bound::{Barriers, closing_after};
use crate::control::Control;
use crate::coverage::edges::difference::Difference;
use crate::coverage::edges::extent::Extent;
use crate::coverage::edges::store::Store;
use crate::coverage::regions::{self, RegionCounts, Regions, Scope, SweptTiles, TileIndex};
use crate::coverage::report::critical::Critical;
use crate::coverage::report::summary;
use crate::coverage::stations::Stations;
use crate::coverage::{AnalysisError, Coverage, Verdict};
use crate::limits::MAX_LEGS;
use crate::schedule::{Repeat, Schedule, Violation, Watch, violations_of};

/// Waking other threads costs about as much as bounding this many tiles, or sweeping this many.
const BOUNDS_WORTH_SHARING: usize = 48;
const SWEEPS_WORTH_SHARING: usize = 4;

#[derive(Debug)]
pub(crate) struct Tiling {
    pub(crate) store: Store,
    /// The tiles, in the order of [`TileGrid::tiles`].
    pub(crate) tiles: Vec<Tile>,
    pub(crate) watch: Watch,
    pub(crate) stations: Stations,
    /// The broken rules, by agent.
    violations: Vec<Vec<Violation>>,
    /// The verdict and the critical points, which are kept until an agent changes.
    verdict: Option<Arc<Verdict>>,
    critical: Option<Arc<Critical>>,
    swept_for_regions: SweptTiles,
}

impl Tiling {
    pub(crate) fn new(
        schedule: &Schedule,
        extent: Extent,
        shape: GridShape,
        control: &Control,
    ) -> Result<Self, AnalysisError> {
        let watch = Watch::of(schedule);
        let grid = TileGrid::new(shape, &watch, schedule.fence.length(), &extent);
        let agents = (0..schedule.agents.len()).into_par_iter();
        let (store, violations) = rayon::join(
            || Store::new(schedule, extent, grid, control),
            || agents.map(|agent| violations_of(schedule, agent, control)).collect(),
        );
        control.check()?;
        let store = store?;
        let tiles = store.grid.tiles().map(Tile::new).collect();
        let swept_for_regions = SweptTiles::default();
        Ok(Self {
            store,
            tiles,
            stations: Stations::new(&watch),
            watch,
            violations,
            verdict: None,
            critical: None,
            swept_for_regions,
        })
    }

    /// Forgets what a change invalidates; `None` if starting over is needed, or quicker.
    pub(crate) fn updated(
        mut self,
        schedule: &Schedule,
        keeps_its_period: bool,
        control: &Control,
    ) -> Option<Self> {
        let old = self.store.schedule.clone();
        let extent = &self.store.extent;
        let Difference { agents: changed, targets_differ } = Difference::between(&old, schedule)?;
        let is_patchable = |&agent: &usize| {
            let (before, after) = (&old.agents[agent], &schedule.agents[agent]);
            keeps_its_period
                || Repeat::survives(schedule, &before.path, &after.path)
                    && !extent.load.is_swamped_by(schedule, after, &extent.span, control)
        };
        let turns_alike = || keeps_its_period || old.has_a_landmark() == schedule.has_a_landmark();
        if changed.len() > 4 + schedule.agents.len() / 4
            || !changed.iter().all(is_patchable)
            || !changed.is_empty() && !turns_alike()
        {
            return None;
        }
        if targets_differ {
            (self.watch, self.swept_for_regions) = (Watch::of(schedule), SweptTiles::default());
            self.store.schedule = Arc::new(schedule.clone());
        }
        if changed.is_empty() {
            return Some(self);
        }
        let changes = self.store.update(&old, schedule, &changed, control).ok()?;
        for agent in changed {
            let agents = [&*old.agents[agent], &*schedule.agents[agent]];
            self.stations.forget(schedule, &self.store.extent.span, agents);
            self.violations[agent] = violations_of(schedule, agent, &Control::default());
        }
        for tile in &mut self.tiles {
            tile.forget(&changes, &self.store.grid);
        }
        self.swept_for_regions.forget(&changes, &self.tiles, &self.store.grid);
        (self.verdict, self.critical) = (None, None);
        (self.store.size() <= MAX_LEGS).then_some(self)
    }

    /// Sweeps every tile that may hold the worst gap of a zone, the likeliest first. Past so many
    /// critical points and stretches, a tile keeps only a sample of its own.
    pub(crate) fn settle(
        &mut self,
        kept_at_most: usize,
        control: &Control,
    ) -> Result<(), SweepError> {
        if self.verdict.is_some() {
            return Ok(());
        }
        self.stations.settle(&self.store.schedule, &self.store.extent.span, control)?;
        self.bound_unknown_tiles(control)?;
        let store = &self.store;

        let reached = PruningBound::new(store, &self.watch, &self.tiles);
        let can_matter =
            |bound: f64, tile: &Tile| bound > 0.0 && bound >= reached.by_all_zones_of(tile);
        let kept =
            self.tiles.iter().filter_map(Tile::findings).map(|found| found.beginnings.listed());
        let found = AtomicUsize::new(kept.sum());
        let mut queue: Vec<(f64, &mut Tile)> = (self.tiles.iter_mut())
            .filter_map(|tile| Some((tile.bound().filter(|&bound| can_matter(bound, tile))?, tile)))
            .collect();
        queue.sort_by(|one, other| other.0.total_cmp(&one.0));
        control.begin(queue.len());
        let settle = |(mut bound, tile): (f64, &mut Tile)| {
            if store.sight_count.has_any() && can_matter(bound, tile) {
                bound = tile.tighten_bound(bound, store);
            }
            if can_matter(bound, tile) {
                let mut findings =
                    tile.find_worst(store, reached.by_all_zones_of(tile), control)?;
                let listed = findings.beginnings.listed();
                if found.fetch_add(listed, Relaxed) + listed > kept_at_most {
                    Arc::make_mut(&mut findings.beginnings).let_lists_go();
                }
                reached.raise(tile, &findings.worst);
                tile.learn(findings);
            }
            control.advance(1);
            Ok::<(), SweepError>(())
        };
        if queue.len() > SWEEPS_WORTH_SHARING {
            queue.into_iter().par_bridge().try_for_each(settle)
        } else {
            queue.into_iter().try_for_each(settle)
        }
    }

    fn bound_unknown_tiles(&mut self, control: &Control) -> Result<(), AnalysisError> {
        let store = &self.store;
        let tiles = &mut self.tiles;
        let unknown: Vec<usize> =
            (0..tiles.len()).filter(|&tile| tiles[tile].is_unknown()).collect();
        let of_tile =
            |&tile: &usize| control.check().map(|()| Barriers::of(tiles[tile].cell, store));
        let found = unknown.par_iter().with_min_len(BOUNDS_WORTH_SHARING).map(of_tile);
        let found: Vec<Barriers> = found.collect::<Result<_, _>>()?;
        // The latest first, since each tile's last gaps are closed in the next band.
        for (tile, barriers) in unknown.into_iter().zip(found).rev() {
            let next = tiles.get(tile + store.grid.shape.strips).map(|next| &next.barriers);
            let closed_by = closing_after(tiles[tile].cell, next, store);
            tiles[tile].learn_barriers(barriers, closed_by);
        }
        Ok(())
    }

    /// From now on only the gaps between two visits count, as far as the verdict goes.
    pub(crate) fn ignore_rims(&mut self) {
        (self.store.ignores_rims, self.verdict, self.critical) = (true, None, None);
        self.tiles.iter_mut().for_each(Tile::doubt_rims);
    }

    /// This and the methods below need [`Self::settle`] to have been called.
    pub(crate) fn verdict(&mut self) -> Arc<Verdict> {
        let verdict = (self.verdict.take())
            .unwrap_or_else(|| Arc::new(summary::verdict(self, self.violations.concat())));
        self.verdict.insert(verdict).clone()
    }

    pub(crate) fn critical(&mut self) -> Arc<Critical> {
        let verdict = self.verdict();
        let critical =
            self.critical.take().unwrap_or_else(|| Arc::new(summary::critical(self, &verdict)));
        self.critical.insert(critical).clone()
    }

    /// The coverage, without its uncovered regions.
    pub(crate) fn coverage(&mut self) -> Coverage {
        let verdict = self.verdict();
        let critical = self.critical();
        Coverage {
            schedule: self.store.schedule.clone(),
            verdict,
            critical,
            uncovered: Arc::default(),
        }
    }

    pub(crate) fn region_counts(
        &mut self,
        worst: usize,
        control: &Control,
    ) -> Result<RegionCounts, SweepError> {
        let verdict = self.verdict();
        let tile_index = TileIndex::new(self, &verdict, control);
        tile_index.map_or_else(
            || Ok(RegionCounts::default()),
            |tile_index| regions::region_counts(&tile_index, worst),
        )
    }

    pub(crate) fn regions(
        &mut self,
        scope: &Scope,
        at_most: usize,
        control: &Control,
    ) -> Result<Regions, SweepError> {
        let verdict = self.verdict();
        let mut swept = std::mem::take(&mut self.swept_for_regions);
        let regions = match TileIndex::new(self, &verdict, control) {
            Some(tile_index) => regions::regions(&tile_index, scope, at_most, &mut swept),
            None => Ok(Regions::Found(Vec::new())),
        };
        self.swept_for_regions = swept;
        regions
    }
}
