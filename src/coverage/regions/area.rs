//! Sums the uncovered area tile by tile, for as long as the fraction stays within its limit.
//!
//! Measuring is what takes the time. A sum that has grown long will most likely be given up, so
//! from then on tiles are put off, and measured a few at a time beside the counting.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::TileIndex;
use super::fragment::Fragments;
use super::region::area_terms;
use crate::coverage::AnalysisError;
use crate::coverage::tiles::tile::SweepError;
use crate::number::Number;

/// The constructions' areas have a few digits, and one tile of random paths gives thousands.
const LONG_SUM_DIGITS: usize = 1000;

pub(super) struct AreaSum {
    /// `None` once it has grown too long.
    sum: Option<Number>,
    put_off: VecDeque<usize>,
}

impl AreaSum {
    pub(super) fn new() -> Self {
        Self { sum: Some(Number::ZERO), put_off: VecDeque::new() }
    }

    /// Whether the next tiles should be measured at once.
    pub(super) fn is_short(&self) -> bool {
        self.put_off.is_empty()
            && self.sum.as_ref().is_some_and(|sum| sum.digits() <= LONG_SUM_DIGITS)
    }

    /// Adds a tile's area. `None` stands for one whose fraction is too long already.
    pub(super) fn add(&mut self, area: Option<Number>) {
        self.sum =
            self.sum.take().zip(area).and_then(|(sum, area)| Number::bounded_sum([sum, area]));
    }

    pub(super) fn put_off(&mut self, tiles: &[usize]) {
        self.put_off.extend(tiles);
    }

    /// Sweeps and measures up to so many of the tiles that were put off.
    pub(super) fn catch_up(
        &mut self,
        count: usize,
        tile_index: &TileIndex<'_>,
    ) -> Result<(), SweepError> {
        if self.sum.is_none() {
            self.put_off.clear();
        }
        let tiles: Vec<usize> = self.put_off.drain(..count.min(self.put_off.len())).collect();
        let areas =
            tiles.par_iter().map(|&tile| Ok(area_of(&tile_index.fragments(tile)?, tile_index)?));
        for area in areas.collect::<Result<Vec<_>, SweepError>>()? {
            self.add(area);
        }
        Ok(())
    }

    pub(super) fn finish(
        mut self,
        tile_index: &TileIndex<'_>,
    ) -> Result<Option<Number>, SweepError> {
        while !self.put_off.is_empty() {
            self.catch_up(rayon::current_num_threads(), tile_index)?;
        }
        Ok(self.sum)
    }
}

/// A tile's pieces share many factors, so summing them first spares the long sum most of its work.
pub(super) fn area_of(
    fragments: &Fragments,
    tile_index: &TileIndex<'_>,
) -> Result<Option<Number>, AnalysisError> {
    let mut shapes = Vec::new();
    for fragment in fragments.whole.iter().chain(fragments.open.iter().map(|(open, _)| open)) {
        let pieces = fragment.pieces(tile_index.control)?;
        shapes.extend(pieces.iter().map(|piece| &piece.shape));
    }
    let area =
        Number::bounded_sum(area_terms(&shapes).take_while(|_| !tile_index.control.is_cancelled()));
    tile_index.control.check()?;
    Ok(area)
}
