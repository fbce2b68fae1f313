//! How long the gaps found so far are, which decides the tiles that need no sweep.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::grid::TileGrid;
use super::tile::Tile;
use crate::coverage::edges::store::Store;
use crate::number::{Ball, Number};
use crate::schedule::Watch;

/// For each zone, a float that its idle time is known to reach.
pub(super) struct PruningBound<'a> {
    grid: &'a TileGrid,
    watch: &'a Watch,
    /// The bits of floats from 0 up are in the same order as the floats.
    bits: Vec<AtomicU64>,
}

impl<'a> PruningBound<'a> {
    pub(crate) fn new(store: &'a Store, watch: &'a Watch, tiles: &[Tile]) -> Self {
        let bits = store.schedule.watched_zones().iter().map(|_| AtomicU64::new(0)).collect();
        let reached = Self { grid: &store.grid, watch, bits };
        for tile in tiles {
            tile.findings().inspect(|found| reached.raise(tile, &found.worst));
        }
        reached
    }

    fn zones_of(&self, tile: &Tile) -> impl Iterator<Item = &AtomicU64> {
        let section = self.grid.section(tile.cell.strip).map(|index| &self.watch.sections[index]);
        section.into_iter().flat_map(|section| &section.zones).map(|&zone| &self.bits[zone])
    }

    pub(super) fn raise(&self, tile: &Tile, gap: &Number) {
        let bits = Ball::from(gap).low().max(0.0).to_bits();
        for zone in self.zones_of(tile) {
            zone.fetch_max(bits, Relaxed);
        }
    }

    pub(super) fn by_all_zones_of(&self, tile: &Tile) -> f64 {
        self.zones_of(tile)
            .map(|zone| zone.load(Relaxed))
            .min()
            .map_or(f64::INFINITY, f64::from_bits)
    }
}
