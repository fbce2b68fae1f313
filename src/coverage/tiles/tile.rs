//! The gaps that begin in one tile: a cheap bound on them, or their exact analysis.

use std::sync::Arc;

use super::grid::{Cell, TileGrid};
use super::tile_position::TilePlace;
use super::upper_bound::Barriers;
use crate::control::{Cancelled, Control};
use crate::coverage::AnalysisError;
use crate::coverage::edges::extent::Extent;
use crate::coverage::edges::store::{Changes, Contents, Store};
use crate::coverage::report::critical::{Beginnings, CriticalPoint};
use crate::coverage::sweep::integer_edge::ShortTile;
use crate::coverage::sweep::longest_gaps;
use crate::number::{Ball, Number};

/// The first sweep of a tile looks at most this many average gaps beyond its band, in eighths.
/// Looking further makes every tile sweep more; looking less far makes more be swept twice.
const FIRST_REACH_IN_EIGHTHS: f64 = 24.0;
/// Up to here, looking as far as its bound costs less than a second sweep with four times the reach.
const SURE_REACH_IN_EIGHTHS: f64 = 128.0;

#[derive(Debug)]
pub(crate) struct Tile {
    pub(crate) cell: Cell,
    knowledge: Knowledge,
    /// What bounds its gaps, and a time by which those that outlast its band are over. Both are out
    /// of date while `knowledge` holds nothing.
    pub(super) barriers: Barriers,
    closed_by: f64,
    /// The tile's worst gap when last swept, which a drag changes only a little from frame to frame.
    last_worst: Number,
}

#[derive(Debug)]
enum Knowledge {
    None,
    /// No gap that begins here is longer.
    Bound(f64),
    Exact(TileResult),
}

/// What a sweep found in one tile. It depends on no target, and on no other tile's findings.
#[derive(Debug)]
pub(crate) struct TileResult {
    /// The longest gap; 0 if none begins here.
    pub(crate) worst: Number,
    pub(crate) beginnings: Arc<Beginnings>,
    /// The earliest point at which a worst gap begins.
    pub(crate) first: Option<CriticalPoint>,
    /// No edge after this time was read.
    read_until: f64,
}

/// Why a sweep gave up.
pub(crate) enum SweepError {
    /// A gap outlasts the edges that were looked at.
    Unclosed,
    Failed(AnalysisError),
}

impl From<AnalysisError> for SweepError {
    fn from(error: AnalysisError) -> Self {
        Self::Failed(error)
    }
}

impl From<Cancelled> for SweepError {
    fn from(cancelled: Cancelled) -> Self {
        Self::Failed(cancelled.into())
    }
}

impl Tile {
    pub(crate) fn new(cell: Cell) -> Self {
        Self {
            cell,
            barriers: Barriers::NONE,
            closed_by: f64::INFINITY,
            knowledge: Knowledge::None,
            last_worst: Number::ZERO,
        }
    }

    pub(super) fn is_unknown(&self) -> bool {
        matches!(self.knowledge, Knowledge::None)
    }

    /// A float that no gap beginning here exceeds, if nothing more is known.
    pub(crate) fn bound(&self) -> Option<f64> {
        match self.knowledge {
            Knowledge::Bound(bound) => Some(bound),
            Knowledge::None | Knowledge::Exact(_) => None,
        }
    }

    pub(crate) fn findings(&self) -> Option<&TileResult> {
        match &self.knowledge {
            Knowledge::Exact(findings) => Some(findings),
            Knowledge::None | Knowledge::Bound(_) => None,
        }
    }

    pub(super) fn learn(&mut self, findings: TileResult) {
        self.last_worst = findings.worst.clone();
        self.knowledge = Knowledge::Exact(findings);
    }

    /// If its worst gap begins at time 0 or ends at the horizon, that is now only a bound.
    pub(super) fn doubt_rims(&mut self) {
        if let Some(TileResult { worst, first: Some((_, visitors)), .. }) = self.findings()
            && (visitors.before.is_none() || visitors.after.is_none())
        {
            (self.knowledge, self.closed_by) =
                (Knowledge::Bound(Ball::from(worst).high()), f64::INFINITY);
        }
    }

    /// Forgets its knowledge if that read an edge that has changed.
    pub(crate) fn forget(&mut self, changes: &Changes, grid: &TileGrid) {
        let (last_band, latest) = match &self.knowledge {
            Knowledge::None => return,
            Knowledge::Bound(_) => (self.cell.band + 1, f64::INFINITY),
            Knowledge::Exact(found) => (grid.last_band_at(found.read_until), found.read_until),
        };
        if changes.touch(grid, self.cell, last_band, latest) {
            self.knowledge = Knowledge::None;
        }
    }

    pub(super) fn learn_barriers(&mut self, barriers: Barriers, closed_by: f64) {
        (self.barriers, self.closed_by) = (barriers, closed_by);
        self.knowledge = Knowledge::Bound(barriers.bound(closed_by));
    }

    /// Lowers its bound by what sight covers, and gives the new one.
    pub(super) fn tighten_bound(&mut self, bound: f64, store: &Store) -> f64 {
        let bound = bound.min(Barriers::with_sight(self.cell, store).bound(self.closed_by));
        self.knowledge = Knowledge::Bound(bound);
        bound
    }

    /// `worst_elsewhere` is about the longest gap of any tile so far, or 0.
    pub(crate) fn find_worst(
        &self,
        store: &Store,
        worst_elsewhere: f64,
        control: &Control,
    ) -> Result<TileResult, SweepError> {
        let place = TilePlace::of(self.cell, store);
        let (worst, read_until) =
            self.until_gaps_close(store, worst_elsewhere, control, |contents, reach| {
                match ShortTile::new(&contents, &place) {
                    Some(tile) => tile.worst_gaps(reach, control),
                    None => longest_gaps::worst_gaps(&contents, &place, reach, control),
                }
            })?;
        Ok(TileResult {
            worst: worst.length.clone(),
            first: worst.first(),
            beginnings: Arc::new(Beginnings::new(worst, &place)),
            read_until,
        })
    }

    /// Runs a sweep on the edges up to some reach beyond the band, and looks further as long as
    /// it finds a gap longer than that. Also gives a time after which no edge was read.
    ///
    /// A missing edge can only make a gap look longer, and none is missing within the reach.
    pub(crate) fn until_gaps_close<T>(
        &self,
        store: &Store,
        worst_elsewhere: f64,
        control: &Control,
        sweep: impl Fn(Contents, &Number) -> Result<T, SweepError>,
    ) -> Result<(T, f64), SweepError> {
        let extent = &store.extent;
        let band = store.grid.times(self.cell);
        // A finite schedule is all there, so only a periodic one can run out of edges.
        let unrolled = extent.repeat.as_ref().map(|_| extent.times().end - &band.end);
        let expected = &self.last_worst * Number::ratio(5, 4);
        let mut reach = first_reach(extent, worst_elsewhere, self.bound()).max(expected);
        loop {
            reach = unrolled.clone().map_or(reach.clone(), |unrolled| unrolled.min(reach));
            let until = &band.end + &reach;
            match sweep(store.contents(self.cell, &until, control)?, &reach) {
                Err(SweepError::Unclosed) if unrolled.as_ref() != Some(&reach) => reach = reach * 4,
                swept => return swept.map(|found| (found, Ball::from(&until).high())),
            }
        }
    }
}

/// In a tight schedule all tiles have the same worst gap, and none need look beyond it. Otherwise a
/// tile's bound is a reach that surely suffices, if it is not too far.
fn first_reach(extent: &Extent, worst_elsewhere: f64, bound: Option<f64>) -> Number {
    let eighth = extent.typical_gap() / 8;
    let in_eighths = |length: f64| length / eighth.to_f64() + 2.0;
    let usual = Some(in_eighths(worst_elsewhere))
        .filter(|eighths| (3.0..=FIRST_REACH_IN_EIGHTHS).contains(eighths));
    let sure = bound.map(in_eighths).filter(|&eighths| eighths <= SURE_REACH_IN_EIGHTHS);
    &eighth * usual.or(sure).unwrap_or(FIRST_REACH_IN_EIGHTHS) as i64
}
