//! The regions that miss the target.
//!
//! A sweep of one tile joins its uncovered gaps into fragments without measuring them. A flood
//! joins fragments across the tiles' borders. Only the regions asked for are then measured.
//!
//! The three steps are `joiner.rs`, `flood_fill.rs` and `layout.rs`. Read `fragment.rs` first.

mod area;
mod counting;
mod flood_fill;
mod fragment;
mod joiner;
mod layout;
mod outline;
mod region;
mod scope;
mod tile_index;

use std::ops::ControlFlow;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::AnalysisError;
use super::edges::store::Changes;
use super::tiles::grid::TileGrid;
use super::tiles::tile::{SweepError, Tile};
pub(crate) use counting::RegionCounts;
pub(super) use counting::region_counts;
use flood_fill::{Gatherer, flood};
use fragment::{Fragment, Fragments};
pub use region::Region;
use scope::FloatBox;
pub(crate) use scope::Scope;
pub(super) use tile_index::TileIndex;

/// Waking other threads costs about as much as measuring this many small regions.
const REGIONS_WORTH_SHARING: usize = 16;

/// The answer to a request for at most so many regions.
#[derive(Debug)]
pub(crate) enum Regions {
    Found(Vec<Region>),
    TooMany,
}

/// The fragments of the tiles that the last request needed, by the tile's index.
#[derive(Debug, Default)]
pub(super) struct SweptTiles(FxHashMap<usize, Arc<Fragments>>);

impl SweptTiles {
    /// Forgets those that read an edge that has changed, the stretches never visited, and the stations.
    pub(super) fn forget(&mut self, changes: &Changes, tiles: &[Tile], grid: &TileGrid) {
        self.0.retain(|&index, fragments| {
            let latest = fragments.read_until;
            let tile = tiles.get(index);
            tile.is_some_and(|tile| {
                !changes.touch(grid, tile.cell, grid.last_band_at(latest), latest)
            })
        });
    }
}

pub(super) fn regions(
    tile_index: &TileIndex<'_>,
    scope: &Scope,
    at_most: usize,
    swept: &mut SweptTiles,
) -> Result<Regions, SweepError> {
    let boxes = scope.boxes(tile_index);
    let tiles = tile_index.tiles_meeting(&boxes);
    let earlier = std::mem::take(swept);
    let regions = Vec::new();
    let mut request = RegionRequest { tile_index, boxes, at_most, earlier, swept, regions };
    let flow = flood(tile_index, &tiles, &mut request);
    let RegionRequest { mut earlier, regions, .. } = request;
    // A request that stopped early may soon be made again.
    swept.0.extend(tiles.iter().filter_map(|tile| earlier.0.remove_entry(tile)));
    if flow?.is_break() {
        return Ok(Regions::TooMany);
    }
    let laid_out = regions
        .par_iter()
        .with_min_len(REGIONS_WORTH_SHARING)
        .map(|fragments| layout::region(fragments, tile_index));
    let mut regions =
        laid_out.filter_map(Result::transpose).collect::<Result<Vec<_>, AnalysisError>>()?;
    tile_index.control.sort_by(&mut regions, &|one, other| one.rank.cmp(&other.rank))?;
    Ok(Regions::Found(regions.into_iter().map(|laid| laid.region).collect()))
}

struct RegionRequest<'a> {
    tile_index: &'a TileIndex<'a>,
    boxes: Vec<FloatBox>,
    at_most: usize,
    earlier: SweptTiles,
    swept: &'a mut SweptTiles,
    regions: Vec<Vec<Arc<Fragment>>>,
}

impl Gatherer for RegionRequest<'_> {
    fn sweep(&mut self, tiles: &[usize]) -> Result<Vec<Arc<Fragments>>, SweepError> {
        let missing: Vec<usize> =
            tiles.iter().copied().filter(|tile| !self.earlier.0.contains_key(tile)).collect();
        let found =
            missing.par_iter().map(|&tile| Ok((tile, Arc::new(self.tile_index.fragments(tile)?))));
        let found: Vec<(usize, Arc<Fragments>)> = found.collect::<Result<_, SweepError>>()?;
        self.earlier.0.extend(found);
        self.swept.0.extend(tiles.iter().filter_map(|tile| self.earlier.0.remove_entry(tile)));
        Ok(tiles.iter().map(|tile| self.swept.0[tile].clone()).collect())
    }

    fn wants(&self, fragment: &Fragment) -> bool {
        self.boxes.iter().any(|wanted| wanted.meets(&fragment.bounds))
    }

    fn take(&mut self, region: Vec<Arc<Fragment>>) -> Result<ControlFlow<()>, SweepError> {
        self.regions.push(region);
        let is_full = self.regions.len() > self.at_most;
        Ok(if is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    }
}
