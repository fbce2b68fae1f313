//! Picks, from all the gaps that a sweep reports, the longest.

use super::exact_edge::{Abscissa, Edge};
use super::{Consecutive, sweep};
use crate::control::Control;
use crate::coverage::edges::store::Contents;
use crate::coverage::report::critical::{WorstGaps, keep_distinct};
use crate::coverage::tiles::tile::SweepError;
use crate::coverage::tiles::tile_position::{BandRelation, TilePlace};
use crate::number::{Ball, Number};
use crate::schedule::Point;

/// At most this many gaps wait to be measured exactly. Waiting pays, since a longer gap may rule
/// them out.
const MAX_WAITING: usize = 4096;

/// The worst gaps that begin in a tile, with numbers of any size.
pub(crate) fn worst_gaps(
    contents @ Contents { edges, sight_count, .. }: &Contents,
    place: &TilePlace<'_>,
    reach: &Number,
    control: &Control,
) -> Result<WorstGaps, SweepError> {
    let candidates = Vec::new();
    let worst = WorstGaps::default();
    let mut filter = GapFilter { place, reach, control, reached: 0.0, candidates, worst };
    let edges: Vec<&Edge> = edges.iter().collect();
    sweep(&edges, place.abscissas(), &sight_count.at_abscissas(), control, |gap| {
        if contents.counts(&gap) { filter.offer(gap) } else { Ok(()) }
    })?;
    filter.measure_candidates()?;
    keep_distinct(&mut filter.worst.points);
    Ok(filter.worst)
}

struct CandidateGap<'a> {
    gap: Consecutive<&'a Edge>,
    /// Floats that its left and its right side do not exceed.
    at_most: [f64; 2],
    /// Whether all of it surely begins within the band.
    is_inside: bool,
}

/// Drops, by floating point, the gaps that surely do not matter, and measures the rest exactly.
struct GapFilter<'a> {
    place: &'a TilePlace<'a>,
    reach: &'a Number,
    control: &'a Control,
    /// Some gap of this tile is at least this long.
    reached: f64,
    candidates: Vec<CandidateGap<'a>>,
    worst: WorstGaps,
}

impl<'a> GapFilter<'a> {
    #[inline]
    fn offer(&mut self, gap: Consecutive<&'a Edge>) -> Result<(), SweepError> {
        let abscissas = gap.abscissas().map(|abscissa| abscissa.float);
        let begins = abscissas.map(|abscissa| gap.earlier.float.time_at(abscissa));
        if self.place.is_surely_missed_by(begins) {
            return Ok(());
        }
        let Some(later) = gap.later else {
            return self.measure(&gap);
        };
        let lengths = [0, 1].map(|side| later.float.time_at(abscissas[side]) - begins[side]);
        let at_most = lengths.map(Ball::high);
        if at_most[0].max(at_most[1]) < self.reached {
            return Ok(());
        }
        let band = &self.place.float_times;
        let inside =
            begins.map(|begin| band.start.surely_below(begin) && begin.surely_below(band.end));
        for (length, _) in lengths.into_iter().zip(inside).filter(|(_, inside)| *inside) {
            self.reached = self.reached.max(length.low());
        }
        self.candidates.push(CandidateGap { gap, at_most, is_inside: inside == [true; 2] });
        if self.candidates.len() >= MAX_WAITING { self.measure_candidates() } else { Ok(()) }
    }

    fn measure_candidates(&mut self) -> Result<(), SweepError> {
        for CandidateGap { gap, at_most, is_inside } in std::mem::take(&mut self.candidates) {
            self.control.check()?;
            match at_most.map(|at_most| at_most >= self.reached) {
                [false, false] => {}
                [true, false] if is_inside => self.measure_side(&gap, &gap.from.abscissa)?,
                [false, true] if is_inside => self.measure_side(&gap, &gap.to.abscissa)?,
                _ => self.measure(&gap)?,
            }
        }
        Ok(())
    }

    /// Measures only one side of a gap, where floats show that the other is too short to matter.
    fn measure_side(
        &mut self,
        gap: &Consecutive<&Edge>,
        abscissa: &Abscissa<'_>,
    ) -> Result<(), SweepError> {
        let position = abscissa.exact();
        let later = gap.later.ok_or(SweepError::Unclosed)?;
        let time = gap.earlier.time_at(position);
        let length = later.time_at(position) - &time;
        self.note(&length)?;
        if length == self.worst.length {
            self.worst.points.push((Point::new(time, position), gap.visitors()));
        }
        Ok(())
    }

    /// Takes account of a gap's length.
    fn note(&mut self, length: &Number) -> Result<(), SweepError> {
        if length > self.reach {
            return Err(SweepError::Unclosed);
        }
        if *length > self.worst.length {
            self.worst = WorstGaps { length: length.clone(), ..WorstGaps::default() };
            self.reached = self.reached.max(Ball::from(length).low());
        }
        Ok(())
    }

    /// Measures the part of a gap that begins in the band.
    fn measure(&mut self, gap: &Consecutive<&Edge>) -> Result<(), SweepError> {
        let earlier = gap.earlier;
        let abscissas = gap.abscissas();
        let relations = abscissas.map(|abscissa| self.place.relation_to_band(earlier, abscissa));
        if !BandRelation::enters(relations) {
            return Ok(());
        }
        let later = gap.later.ok_or(SweepError::Unclosed)?;
        let ends = [0, 1].map(|end| match relations[end].border_passed(&self.place.times) {
            Some(time) => Point::new(time, earlier.position_at(time)),
            None => Point::new(earlier.time_at(abscissas[end].exact()), abscissas[end].exact()),
        });
        let lengths = ends.each_ref().map(|end| later.time_at(&end.position) - &end.time);
        self.note((&lengths[0]).max(&lengths[1]))?;
        match (lengths.map(|length| length == self.worst.length), ends) {
            ([true, true], ends) => self.worst.pieces.push((ends, gap.visitors())),
            ([true, false], [end, _]) | ([false, true], [_, end]) => {
                self.worst.points.push((end, gap.visitors()));
            }
            ([false, false], _) => {}
        }
        Ok(())
    }
}
