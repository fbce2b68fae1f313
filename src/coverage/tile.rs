//! The gaps that begin in one tile: a cheap bound on them, or their exact analysis.

use std::sync::Arc;

use super::critical::{Beginnings, Place};
use super::edge::{Edge, Station};
use super::grid::Cell;
use super::region::Piece;
use super::sieve::Sieve;
use super::store::Store;
use super::sweep::sweep;
use super::{AnalysisError, Progress};
use crate::number::{Ball, Number};
use crate::schedule::Schedule;

/// What a sweep found in one tile. It depends on the target, but on no other tile's findings.
#[derive(Debug, Default)]
pub(super) struct Findings {
    /// The longest gap; 0 if none begins here.
    pub(super) worst: Number,
    pub(super) beginnings: Arc<Beginnings>,
    pub(super) uncovered: Vec<Piece>,
}

/// Why a sweep gave up.
pub(super) enum Stop {
    /// A gap outlasts the edges that were looked at.
    Unclosed,
    Failed(AnalysisError),
}

impl From<AnalysisError> for Stop {
    fn from(error: AnalysisError) -> Self {
        Self::Failed(error)
    }
}

/// A float that no gap beginning in the tile exceeds. It reads this band and the next.
///
/// An edge that spans the whole strip after some time ends every gap begun by then, so these
/// edges alone give a bound, without looking at a single crossing.
pub(super) fn bound(store: &Store, cell: Cell) -> f64 {
    let (strip, band) = (store.grid.positions(cell), store.grid.times(cell));
    let (left, right) = (Ball::from(&strip.start), Ball::from(&strip.end));
    let (start, end) = (Ball::from(&band.start).low(), Ball::from(&band.end).high());
    let mut barriers: Vec<(f64, f64)> =
        (store.edges_in(cell).chain(store.edges_in(Cell { band: cell.band + 1, ..cell })))
            .filter(|edge| edge.strips.spans(cell.strip))
            .map(|edge| edge.rough.time_bounds_between(left, right))
            .filter(|&(earliest, _)| earliest > start)
            .collect();
    let horizon = store.extent.repeat.is_none().then(|| Ball::from(&store.extent.span).high());
    let mut closed_by = horizon.unwrap_or(f64::INFINITY);
    barriers.retain(|&(earliest, latest)| {
        if earliest > end {
            closed_by = closed_by.min(latest);
        }
        earliest <= end
    });
    barriers.sort_unstable_by(|one, other| other.0.total_cmp(&one.0));
    let mut longest = 0.0_f64;
    for (earliest, latest) in barriers.into_iter().chain([(start, start)]) {
        longest = longest.max(closed_by - earliest);
        closed_by = closed_by.min(latest);
    }
    longest.next_up()
}

/// Sweeps a tile, looking further ahead until its gaps close. Also gives a time after
/// which no edge was read.
/// `expected` is a guess at its worst gap.
pub(super) fn analyse(
    store: &Store,
    cell: Cell,
    schedule: &Schedule,
    expected: &Number,
    progress: &Progress,
) -> Result<(Findings, f64), Stop> {
    let (strip, band) = (store.grid.positions(cell), store.grid.times(cell));
    // A finite schedule is all there, so only a periodic one can run out of edges.
    let unrolled = store.extent.repeat.as_ref().map(|_| store.extent.times().end - &band.end);
    let place = Place {
        times: &band,
        positions: &strip,
        fence: &schedule.fence,
        repeat: store.extent.repeat.as_ref(),
    };
    let mut reach = (store.extent.typical_gap() * 3).max(expected * Number::ratio(5, 4));
    loop {
        reach = unrolled.clone().map_or(reach.clone(), |unrolled| unrolled.min(reach));
        let latest = Ball::from(&(&band.end + &reach)).high();
        let edges = store.exact_edges(cell, latest, progress)?;
        let edges: Vec<&Edge> = edges.iter().collect();
        let mut sieve = Sieve::new(&band, schedule.target(), &reach);
        let stations = Station::at(&strip.start)..Station::at(&strip.end);
        let swept = sweep(&edges, stations, progress, |gap| sieve.offer(gap));
        // A missing edge can only make a gap look longer, and none is missing within the reach.
        match swept.and_then(|()| sieve.finish(&place)) {
            Ok(findings) => return Ok((findings, latest)),
            Err(Stop::Unclosed) if unrolled.as_ref() != Some(&reach) => reach = reach * 4,
            Err(stop) => return Err(stop),
        }
    }
}
