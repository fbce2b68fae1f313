//! The gaps that begin in one tile: a cheap bound on them, or their exact analysis.

use std::ops::Range;

use super::edge::Edge;
use super::grid::Cell;
use super::store::Store;
use super::sweep::{Consecutive, sweep};
use super::trapezoid::{Side, Trapezoid};
use super::{AnalysisError, Progress};
use crate::number::{Ball, Number};
use crate::schedule::Point;

/// What a sweep found in one tile. It depends on the target, but on no other tile's findings.
#[derive(Debug, Default)]
pub(super) struct Findings {
    /// The longest gap; 0 if none begins here.
    pub(super) worst: Number,
    /// Where a gap that long begins, at one side of a trapezoid or all along it.
    pub(super) points: Vec<Point>,
    pub(super) stretches: Vec<[Point; 2]>,
    pub(super) uncovered: Vec<Trapezoid>,
}

/// Why a sweep gave up.
pub(super) enum Stop {
    /// A gap outlasts the edges that were looked at.
    Unclosed,
    Failed(AnalysisError),
}

/// A float that no gap beginning in the tile exceeds. It reads this band and the next.
///
/// An edge that spans the whole strip after some time ends every gap begun by then, so these
/// edges alone give a bound, without looking at a single crossing.
pub(super) fn bound(store: &Store, cell: Cell) -> f64 {
    let (strip, band) = (store.grid.positions(cell), store.grid.times(cell));
    let (left, right) = (Ball::from(&strip.start), Ball::from(&strip.end));
    let (start, end) = (Ball::from(&band.start).low(), Ball::from(&band.end).high());
    let mut barriers: Vec<(f64, f64)> = store
        .edges_in(cell.strip, cell.band..=cell.band + 1)
        .filter(|edge| edge.left.position <= strip.start && edge.right.position >= strip.end)
        .map(|edge| edge.time_bounds_between(left, right))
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

/// Sweeps a tile, looking further ahead until its gaps close. Also gives the last band it read.
pub(super) fn analyse(
    store: &Store,
    cell: Cell,
    target: Option<&Number>,
    progress: &Progress,
) -> Result<(Findings, usize), Stop> {
    let (strip, band) = (store.grid.positions(cell), store.grid.times(cell));
    let (left, right) = (Ball::from(&strip.start), Ball::from(&strip.end));
    // A finite schedule is all there, so only a periodic one can run out of edges.
    let unrolled = store.extent.repeat.as_ref().map(|_| store.extent.times().end - &band.end);
    let mut reach = store.extent.typical_gap() * 4;
    loop {
        reach = unrolled.clone().map_or(reach.clone(), |unrolled| unrolled.min(reach));
        let latest = Ball::from(&(&band.end + &reach)).high();
        let last_band = store.grid.band_of(latest);
        let edges: Vec<&Edge> = store
            .edges_in(cell.strip, cell.band..=last_band)
            .filter(|edge| edge.time_bounds().0.max(edge.time_bounds_between(left, right).0) <= latest)
            .collect();
        let mut sieve = Sieve::new(&band, target, &reach);
        let swept = sweep(&edges, &strip, |gap| {
            progress.check().map_err(Stop::Failed)?;
            sieve.offer(gap)
        });
        // A missing edge can only make a gap look longer, and none is missing within the reach.
        match swept.and_then(|()| sieve.finish()) {
            Ok(findings) => return Ok((findings, last_band)),
            Err(Stop::Unclosed) if unrolled.as_ref() != Some(&reach) => reach = reach * 4,
            Err(stop) => return Err(stop),
        }
    }
}

/// Drops, by floating point, the gaps that surely do not matter, and measures the rest exactly.
struct Sieve<'a> {
    band: &'a Range<Number>,
    rough_band: Range<Ball>,
    target: Option<&'a Number>,
    reach: &'a Number,
    /// Some gap of this tile is at least this long.
    reached: f64,
    target_at_least: f64,
    /// Each with a float that it does not exceed.
    candidates: Vec<(f64, Consecutive<'a>)>,
    findings: Findings,
}

impl<'a> Sieve<'a> {
    /// Bounds the memory that waiting candidates take.
    const BATCH: usize = 4096;

    fn new(band: &'a Range<Number>, target: Option<&'a Number>, reach: &'a Number) -> Self {
        Self {
            band,
            rough_band: (&band.start).into()..(&band.end).into(),
            target,
            reach,
            reached: 0.0,
            target_at_least: target.map_or(f64::INFINITY, |target| Ball::from(target).low()),
            candidates: Vec::new(),
            findings: Findings::default(),
        }
    }

    fn can_matter(&self, at_most: f64) -> bool {
        at_most >= self.reached.min(self.target_at_least)
    }

    fn offer(&mut self, gap: Consecutive<'a>) -> Result<(), Stop> {
        let Range { start, end } = self.rough_band;
        let stations = [gap.from.rough, gap.to.rough];
        let begins = stations.map(|station| gap.earlier.rough_time_at(station));
        if begins.iter().all(|time| time.surely_below(start)) || begins.iter().all(|&time| end.surely_below(time)) {
            return Ok(());
        }
        let Some(later) = gap.later else {
            return self.measure(&gap);
        };
        let lengths = [0, 1].map(|side| later.rough_time_at(stations[side]) - begins[side]);
        let at_most = lengths[0].high().max(lengths[1].high());
        if !self.can_matter(at_most) || gap.from.order(&gap.to).is_eq() {
            return Ok(());
        }
        for (begin, length) in begins.into_iter().zip(lengths) {
            if start.surely_below(begin) && begin.surely_below(end) {
                self.reached = self.reached.max(length.low());
            }
        }
        self.candidates.push((at_most, gap));
        if self.candidates.len() >= Self::BATCH { self.measure_candidates() } else { Ok(()) }
    }

    fn measure_candidates(&mut self) -> Result<(), Stop> {
        for (at_most, gap) in std::mem::take(&mut self.candidates) {
            if self.can_matter(at_most) {
                self.measure(&gap)?;
            }
        }
        Ok(())
    }

    fn measure(&mut self, gap: &Consecutive<'a>) -> Result<(), Stop> {
        let Some(beginnings) = self.beginnings(gap) else { return Ok(()) };
        let later = gap.later.ok_or(Stop::Unclosed)?;
        let [left, right] = beginnings.map(|Point { time, position }| Side {
            start: time,
            end: later.time_at(&position),
            position,
        });
        let lengths = [left.duration(), right.duration()];
        let longest = (&lengths[0]).max(&lengths[1]);
        if longest > self.reach {
            return Err(Stop::Unclosed);
        }
        let findings = &mut self.findings;
        if *longest > findings.worst {
            findings.worst = longest.clone();
            findings.points.clear();
            findings.stretches.clear();
            self.reached = self.reached.max(Ball::from(longest).low());
        }
        match lengths.each_ref().map(|length| *length == findings.worst) {
            [true, true] => findings.stretches.push([left.start_point(), right.start_point()]),
            [true, false] => findings.points.push(left.start_point()),
            [false, true] => findings.points.push(right.start_point()),
            [false, false] => {}
        }
        if let Some(target) = self.target.filter(|&target| longest > target) {
            findings.uncovered.extend(Trapezoid { left, right }.beyond(target));
        }
        Ok(())
    }

    /// The left and right ends of the piece of a gap's earlier edge that lies in this band.
    fn beginnings(&self, gap: &Consecutive<'a>) -> Option<[Point; 2]> {
        if gap.from.order(&gap.to).is_eq() {
            return None;
        }
        let (edge, Range { start, end }) = (gap.earlier, self.band);
        let ends = [&gap.from, &gap.to].map(|at| Point::new(edge.time_at(at.exact()), at.exact()));
        let (earliest, latest) = ((&ends[0].time).min(&ends[1].time), (&ends[0].time).max(&ends[1].time));
        let inside = if earliest == latest { self.band.contains(earliest) } else { earliest < end && latest > start };
        inside.then(|| {
            ends.clone().map(|point| match (&point.time).clamp(start, end) {
                time if *time == point.time => point,
                time => Point::new(time, edge.position_at(time)),
            })
        })
    }

    fn finish(mut self) -> Result<Findings, Stop> {
        self.measure_candidates()?;
        Ok(self.findings)
    }
}
