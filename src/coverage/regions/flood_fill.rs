//! Follows each region from fragment to fragment, sweeping tiles as it comes to them.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::TileIndex;
use super::fragment::{Contact, Fragment, Fragments};
use crate::coverage::tiles::tile::SweepError;

/// Tiles are swept in batches, on all cores. The first is small, so that an early end wastes
/// little, and they double up to a size at which waiting for the slowest tile costs a few percent.
const FIRST_BATCH: usize = 2;
const LARGEST_BATCH: usize = 32;

/// What a flood works for: it supplies the tiles' fragments, and receives the regions.
pub(super) trait Gatherer {
    /// The fragments of each of these tiles. No tile is asked for twice.
    fn sweep(&mut self, tiles: &[usize]) -> Result<Vec<Arc<Fragments>>, SweepError>;

    /// Whether the region of this fragment is wanted.
    fn wants(&self, fragment: &Fragment) -> bool;

    /// Takes all the fragments of one region, and may end the flood.
    fn take(&mut self, region: Vec<Arc<Fragment>>) -> Result<ControlFlow<()>, SweepError>;
}

/// Hands over, once each, the regions with a wanted fragment in these tiles, which are in order.
pub(super) fn flood(
    tile_index: &TileIndex<'_>,
    tiles: &[usize],
    gatherer: &mut impl Gatherer,
) -> Result<ControlFlow<()>, SweepError> {
    let slots = (0..tile_index.tile_count()).map(|_| Slot::Unswept).collect();
    let mut flood = Flood { tile_index, tiles, gatherer, slots, batch: FIRST_BATCH };
    tile_index.control.begin(tiles.len());
    for &tile in tiles {
        if flood.start_from(tile)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
        tile_index.control.advance(1);
    }
    Ok(ControlFlow::Continue(()))
}

enum Slot {
    Unswept,
    /// The tile's fragments and, for each open one, whether its region has been found.
    Swept(Arc<Fragments>, Vec<bool>),
    /// All its regions have been found, so no other can touch it.
    Finished,
}

struct Flood<'a, G> {
    tile_index: &'a TileIndex<'a>,
    tiles: &'a [usize],
    gatherer: &'a mut G,
    slots: Vec<Slot>,
    batch: usize,
}

impl<G: Gatherer> Flood<'_, G> {
    fn start_from(&mut self, tile: usize) -> Result<ControlFlow<()>, SweepError> {
        let Some(fragments) = self.fragments(tile)? else { return Ok(ControlFlow::Continue(())) };
        for fragment in &fragments.whole {
            if self.gatherer.wants(fragment)
                && self.gatherer.take(vec![fragment.clone()])?.is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
        }
        for (index, (fragment, _)) in fragments.open.iter().enumerate() {
            if self.gatherer.wants(fragment) && self.claim(tile, index) {
                let region = self.follow(fragments.clone(), index)?;
                if self.gatherer.take(region)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        if matches!(&self.slots[tile], Slot::Swept(_, found) if !found.contains(&false)) {
            self.slots[tile] = Slot::Finished;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// `None` for a finished tile.
    fn fragments(&mut self, tile: usize) -> Result<Option<Arc<Fragments>>, SweepError> {
        if matches!(self.slots[tile], Slot::Unswept) {
            let upcoming =
                self.tiles.binary_search(&tile).map_or(&[][..], |place| &self.tiles[place + 1..]);
            let unswept = upcoming
                .iter()
                .take(self.batch - 1)
                .filter(|&&tile| matches!(self.slots[tile], Slot::Unswept));
            let batch: Vec<usize> = std::iter::once(&tile).chain(unswept).copied().collect();
            for (&tile, fragments) in batch.iter().zip(self.gatherer.sweep(&batch)?) {
                let found = vec![false; fragments.open.len()];
                self.slots[tile] = Slot::Swept(fragments, found);
            }
            self.batch = (2 * self.batch).min(LARGEST_BATCH);
        }
        Ok(match &self.slots[tile] {
            Slot::Swept(fragments, _) => Some(fragments.clone()),
            Slot::Unswept | Slot::Finished => None,
        })
    }

    /// Marks an open fragment as found. False if it had been found before.
    fn claim(&mut self, tile: usize, fragment: usize) -> bool {
        match &mut self.slots[tile] {
            Slot::Swept(_, found) => !std::mem::replace(&mut found[fragment], true),
            Slot::Unswept | Slot::Finished => false,
        }
    }

    /// All the fragments of the region of an open one.
    fn follow(
        &mut self,
        fragments: Arc<Fragments>,
        index: usize,
    ) -> Result<Vec<Arc<Fragment>>, SweepError> {
        let tile_index = self.tile_index;
        let mut region = Vec::new();
        let mut pending = vec![(fragments, index)];
        while let Some((fragments, index)) = pending.pop() {
            let (fragment, contacts) = &fragments.open[index];
            region.push(fragment.clone());
            for Contact { facing, side, .. } in contacts.iter().map(|&at| &fragments.contacts[at]) {
                for copy in tile_index.copies(side, *facing) {
                    tile_index.control.check()?;
                    for tile in tile_index.tiles_beyond(&copy, *facing) {
                        let Some(beyond) = self.fragments(tile)? else { continue };
                        let news =
                            beyond.touching(&copy, *facing).filter(|&next| self.claim(tile, next));
                        pending.extend(news.map(|next| (beyond.clone(), next)));
                    }
                }
            }
        }
        Ok(region)
    }
}
