//! Counts the regions and keeps only the worst, so that memory does not grow with their number.

use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::sync::Arc;

use rayon::prelude::*;

use super::area::{self, AreaSum};
use super::flood_fill::{Gatherer, flood};
use super::fragment::{Fragment, Fragments};
use super::region::worst_side;
use super::{Region, Scope, TileIndex, layout};
use crate::coverage::tiles::tile::SweepError;
use crate::coverage::{AnalysisError, IdleTime};
use crate::number::{Ball, Number};
use crate::schedule::Point;

/// All the uncovered regions in brief.
#[derive(Debug)]
pub(crate) struct RegionCounts {
    pub(crate) count: usize,
    /// `None` if the fraction grew too long.
    pub(crate) area: Option<Number>,
    /// The regions with the longest gaps, the worst first; of equals, the one whose gap begins first.
    pub(crate) worst: Vec<Region>,
}

impl Default for RegionCounts {
    fn default() -> Self {
        Self { count: 0, area: Some(Number::ZERO), worst: Vec::new() }
    }
}

pub(in crate::coverage) fn region_counts(
    tile_index: &TileIndex<'_>,
    kept: usize,
) -> Result<RegionCounts, SweepError> {
    let worst = Shortlist { kept, at_least: 0.0, entries: Vec::new() };
    let mut counter = Counter { tile_index, count: 0, area: AreaSum::new(), worst };
    let tiles = tile_index.tiles_meeting(&Scope::Everywhere.boxes(tile_index));
    // The counter never ends the flood early.
    let _ = flood(tile_index, &tiles, &mut counter)?;
    let laid_out =
        counter.worst.entries.iter().map(|(_, fragments)| layout::region(fragments, tile_index));
    let worst = laid_out.filter_map(Result::transpose).map(|laid| Ok(laid?.region));
    Ok(RegionCounts {
        count: counter.count,
        area: counter.area.finish(tile_index)?,
        worst: worst.collect::<Result<_, SweepError>>()?,
    })
}

struct Counter<'a> {
    tile_index: &'a TileIndex<'a>,
    count: usize,
    area: AreaSum,
    worst: Shortlist,
}

/// What one tile adds to the counts. Only its open fragments are left for the flood.
struct TileRegionCounts {
    open: Fragments,
    whole_regions: usize,
    /// 0 if the tile was put off.
    area: Option<Number>,
    worst: Shortlist,
}

impl TileRegionCounts {
    fn of(
        tile: usize,
        with_area: bool,
        so_far: &Shortlist,
        tile_index: &TileIndex<'_>,
    ) -> Result<Self, SweepError> {
        let mut fragments = tile_index.fragments(tile)?;
        let area =
            if with_area { area::area_of(&fragments, tile_index)? } else { Some(Number::ZERO) };
        let mut worst = Shortlist { entries: Vec::new(), ..*so_far };
        let whole_regions = fragments.whole.len();
        for fragment in std::mem::take(&mut fragments.whole) {
            worst.consider(&[fragment], tile_index)?;
        }
        Ok(Self { open: fragments, whole_regions, area, worst })
    }
}

impl Gatherer for Counter<'_> {
    fn sweep(&mut self, tiles: &[usize]) -> Result<Vec<Arc<Fragments>>, SweepError> {
        let tile_index = self.tile_index;
        let with_area = self.area.is_short();
        if !with_area {
            self.area.put_off(tiles);
        }
        let tallies = tiles
            .par_iter()
            .map(|&tile| TileRegionCounts::of(tile, with_area, &self.worst, tile_index));
        let (caught_up, tallies) = rayon::join(
            || self.area.catch_up(1, tile_index),
            || tallies.collect::<Result<Vec<_>, _>>(),
        );
        let mut open = Vec::new();
        for tally in caught_up.and(tallies)? {
            self.count += tally.whole_regions;
            self.area.add(tally.area);
            tally.worst.entries.into_iter().for_each(|entry| self.worst.insert(entry));
            open.push(Arc::new(tally.open));
        }
        Ok(open)
    }

    fn wants(&self, _: &Fragment) -> bool {
        true
    }

    fn take(&mut self, region: Vec<Arc<Fragment>>) -> Result<ControlFlow<()>, SweepError> {
        self.count += 1;
        self.worst.consider(&region, self.tile_index)?;
        Ok(ControlFlow::Continue(()))
    }
}

/// A region's worst gap: its length, and where it begins in the first period and lap.
type Severity = (Reverse<IdleTime>, Point);

/// The worst regions so far, the worst first.
struct Shortlist {
    kept: usize,
    /// No region with shorter gaps can make the list.
    at_least: f64,
    entries: Vec<(Severity, Vec<Arc<Fragment>>)>,
}

impl Shortlist {
    fn consider(
        &mut self,
        region: &[Arc<Fragment>],
        tile_index: &TileIndex<'_>,
    ) -> Result<(), AnalysisError> {
        let mut severities = Vec::new();
        for fragment in region.iter().filter(|fragment| fragment.longest >= self.at_least) {
            let pieces = fragment.pieces(tile_index.control)?;
            severities.extend(worst_side(pieces).map(|(side, visitors)| {
                let length =
                    visitors.map_or(IdleTime::Infinite, |_| IdleTime::Finite(side.duration()));
                (
                    Reverse(length),
                    tile_index.schedule().fence.reduce(&side.start_point(), tile_index.repeat()),
                )
            }));
        }
        if let Some(severity) = severities.into_iter().min() {
            self.insert((severity, region.to_vec()));
        }
        Ok(())
    }

    fn insert(&mut self, entry: (Severity, Vec<Arc<Fragment>>)) {
        let place = self.entries.partition_point(|(severity, _)| *severity <= entry.0);
        self.entries.insert(place, entry);
        self.entries.truncate(self.kept);
        if let Some(((Reverse(length), _), _)) =
            self.entries.last().filter(|_| self.entries.len() == self.kept)
        {
            let least = length.finite().map_or(f64::INFINITY, |length| Ball::from(length).low());
            self.at_least = self.at_least.max(least);
        }
    }
}
