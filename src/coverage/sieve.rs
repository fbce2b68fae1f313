//! Picks, from all the gaps that a sweep reports, the few that matter.

use std::ops::Range;
use std::sync::Arc;

use super::critical::{Beginnings, CriticalPoint, Place, Stretch};
use super::edge::{Edge, Station};
use super::region::Piece;
use super::sweep::Consecutive;
use super::tile::{Findings, Stop};
use super::trapezoid::{Side, Trapezoid};
use crate::number::{Ball, Number};
use crate::schedule::Point;

struct Candidate<'a> {
    gap: Consecutive<&'a Edge>,
    /// Floats that its left and its right side do not exceed.
    at_most: [f64; 2],
    /// Whether all of it surely begins within the band.
    is_inside: bool,
}

/// Drops, by floating point, the gaps that surely do not matter, and measures the rest exactly.
pub(super) struct Sieve<'a> {
    band: &'a Range<Number>,
    rough_band: Range<Ball>,
    target: Option<&'a Number>,
    reach: &'a Number,
    /// Some gap of this tile is at least this long.
    reached: f64,
    target_at_least: f64,
    candidates: Vec<Candidate<'a>>,
    findings: Findings,
    /// Where the worst gap so far begins: at one side of a trapezoid, or all along it.
    points: Vec<CriticalPoint>,
    pieces: Vec<Stretch>,
}

impl<'a> Sieve<'a> {
    /// Bounds the memory that waiting candidates take.
    const BATCH: usize = 4096;

    pub(super) fn new(
        band: &'a Range<Number>,
        target: Option<&'a Number>,
        reach: &'a Number,
    ) -> Self {
        Self {
            band,
            rough_band: (&band.start).into()..(&band.end).into(),
            target,
            reach,
            reached: 0.0,
            target_at_least: target.map_or(f64::INFINITY, |target| Ball::from(target).low()),
            candidates: Vec::new(),
            findings: Findings::default(),
            points: Vec::new(),
            pieces: Vec::new(),
        }
    }

    fn can_matter(&self, at_most: f64) -> bool {
        at_most >= self.reached.min(self.target_at_least)
    }

    #[inline]
    pub(super) fn offer(&mut self, gap: Consecutive<&'a Edge>) -> Result<(), Stop> {
        let Range { start, end } = self.rough_band;
        let stations = gap.stations().map(|station| station.rough);
        let begins = stations.map(|station| gap.earlier.rough.time_at(station));
        if begins.iter().all(|time| time.surely_below(start))
            || begins.iter().all(|&time| end.surely_below(time))
        {
            return Ok(());
        }
        let Some(later) = gap.later else {
            return self.measure(&gap);
        };
        let lengths = [0, 1].map(|side| later.rough.time_at(stations[side]) - begins[side]);
        let at_most = lengths.map(Ball::high);
        if !self.can_matter(at_most[0].max(at_most[1])) {
            return Ok(());
        }
        let inside = begins.map(|begin| start.surely_below(begin) && begin.surely_below(end));
        for (length, _) in lengths.into_iter().zip(inside).filter(|(_, inside)| *inside) {
            self.reached = self.reached.max(length.low());
        }
        self.candidates.push(Candidate { gap, at_most, is_inside: inside == [true; 2] });
        if self.candidates.len() >= Self::BATCH { self.measure_candidates() } else { Ok(()) }
    }

    fn measure_candidates(&mut self) -> Result<(), Stop> {
        for Candidate { gap, at_most, is_inside } in std::mem::take(&mut self.candidates) {
            match at_most.map(|at_most| self.can_matter(at_most)) {
                [false, false] => {}
                [true, false] if is_inside => self.measure_side(&gap, &gap.from.station)?,
                [false, true] if is_inside => self.measure_side(&gap, &gap.to.station)?,
                _ => self.measure(&gap)?,
            }
        }
        Ok(())
    }

    /// For a gap whose other side is surely short, and so is needed only if this one misses the target.
    fn measure_side(
        &mut self,
        gap: &Consecutive<&'a Edge>,
        station: &Station<'a>,
    ) -> Result<(), Stop> {
        let (position, later) = (station.exact(), gap.later.ok_or(Stop::Unclosed)?);
        let time = gap.earlier.time_at(position);
        let length = later.time_at(position) - &time;
        if self.target.is_some_and(|target| length > *target) {
            return self.measure(gap);
        }
        self.note(&length)?;
        if length == self.findings.worst {
            self.points.push((Point::new(time, position), gap.visitors()));
        }
        Ok(())
    }

    /// Takes account of a gap's length.
    fn note(&mut self, length: &Number) -> Result<(), Stop> {
        if length > self.reach {
            return Err(Stop::Unclosed);
        }
        if *length > self.findings.worst {
            self.findings.worst = length.clone();
            self.points.clear();
            self.pieces.clear();
            self.reached = self.reached.max(Ball::from(length).low());
        }
        Ok(())
    }

    fn measure(&mut self, gap: &Consecutive<&'a Edge>) -> Result<(), Stop> {
        let Some(beginnings) = self.beginnings(gap) else { return Ok(()) };
        let later = gap.later.ok_or(Stop::Unclosed)?;
        let [left, right] = beginnings.map(|Point { time, position }| Side {
            start: time,
            end: later.time_at(&position),
            position,
        });
        let lengths = [left.duration(), right.duration()];
        let longest = (&lengths[0]).max(&lengths[1]);
        self.note(longest)?;
        let (findings, visitors) = (&mut self.findings, gap.visitors());
        match lengths.each_ref().map(|length| *length == findings.worst) {
            [true, true] => self.pieces.push(([left.start_point(), right.start_point()], visitors)),
            [true, false] => self.points.push((left.start_point(), visitors)),
            [false, true] => self.points.push((right.start_point(), visitors)),
            [false, false] => {}
        }
        if let Some(target) = self.target.filter(|&target| longest > target) {
            let shape = Trapezoid { left, right }.beyond(target);
            findings.uncovered.extend(shape.map(|shape| Piece { shape, visitors: Some(visitors) }));
        }
        Ok(())
    }

    /// The left and right ends of the piece of a gap's earlier edge that lies in this band.
    fn beginnings(&self, gap: &Consecutive<&'a Edge>) -> Option<[Point; 2]> {
        let (edge, Range { start, end }) = (gap.earlier, self.band);
        let ends = gap.stations().map(|at| Point::new(edge.time_at(at.exact()), at.exact()));
        let (earliest, latest) =
            ((&ends[0].time).min(&ends[1].time), (&ends[0].time).max(&ends[1].time));
        let inside = if earliest == latest {
            self.band.contains(earliest)
        } else {
            earliest < end && latest > start
        };
        inside.then(|| {
            ends.clone().map(|point| match (&point.time).clamp(start, end) {
                time if *time == point.time => point,
                time => Point::new(time, edge.position_at(time)),
            })
        })
    }

    pub(super) fn finish(mut self, place: &Place<'_>) -> Result<Findings, Stop> {
        self.measure_candidates()?;
        Ok(Findings {
            beginnings: Arc::new(Beginnings::new(&self.points, &self.pieces, place)),
            ..self.findings
        })
    }
}
