//! The conditions that keep slivers closed.
//!
//! Where one agent turns just as far out as another turns back, the least step apart opens a
//! sliver of fence with a far longer gap, which no linear model foresees. So each sliver that is
//! found becomes a condition that the two turns keep overlapping. A station is a sliver already.

use std::collections::BTreeSet;

use super::linear_model::{LinearForm, LinearModel};
use crate::schedule::FloatPoint;
use crate::search::improve::draft::KnotCopy;
use crate::search::improve::draft::float_coverage::{
    EventCause, FloatCoverage, FloatGap, SEAM, TIE,
};

/// How many ends, starts and gaps at stations are looked at. Pairing them costs the square of this.
const MAX_LIMITS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Limit {
    /// The bits of the position of a station, or of an end of something watched.
    Fixed(u64),
    KnotCopy(KnotCopy),
}

/// An end that must reach a start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Overlap {
    end: Limit,
    start: Limit,
}

impl Overlap {
    /// The width of the sliver between them.
    pub(super) fn shortfall(self, model: LinearModel<'_>) -> LinearForm {
        let mut terms = Vec::new();
        let mut constant = 0.0;
        for (limit, sign) in [(self.start, 1.0), (self.end, -1.0)] {
            match limit {
                Limit::Fixed(bits) => constant += sign * f64::from_bits(bits),
                Limit::KnotCopy(copy) => terms.push((copy, FloatPoint::new(0.0, sign))),
            }
        }
        model.sum(terms, constant)
    }

    /// The slivers of a swept draft that hold gaps above `level`, and are narrower than `width`
    /// in the model's draft.
    pub(crate) fn wanted(
        coverage: &FloatCoverage,
        measured: LinearModel<'_>,
        level: f64,
        model: LinearModel<'_>,
        width: f64,
    ) -> Vec<Self> {
        let mut ends = BTreeSet::new();
        let mut starts = BTreeSet::new();
        let mut stations = Vec::new();
        for (gap, side) in coverage.sides().filter(|&(gap, side)| gap.lengths[side] > level) {
            let position = gap.events[side].position;
            let is_real = if model.draft.zones.is_some() {
                position != SEAM && position != SEAM + 1.0
            } else {
                !model.draft.is_circular() && position == side as f64
            };
            let limit = match (gap.events[side].cause, side) {
                (EventCause::End(copy), 0) | (EventCause::Start(copy), 1) => Limit::KnotCopy(copy),
                (EventCause::Border, _) if is_real => Limit::Fixed(position.to_bits()),
                (EventCause::Station, 0) => {
                    stations.push(gap);
                    continue;
                }
                _ => continue,
            };
            [&mut ends, &mut starts][side].insert(limit);
        }
        let pairs = (ends.iter().take(MAX_LIMITS))
            .flat_map(|&end| starts.iter().take(MAX_LIMITS).map(move |&start| Self { end, start }));
        // Of the copies of one pair in other periods, those nearest in time bound the same sliver.
        let is_near = |pair: &Self| {
            let (Limit::KnotCopy(end), Limit::KnotCopy(start)) = (pair.end, pair.start) else {
                return true;
            };
            let apart = measured.draft.place(end).time - measured.draft.place(start).time;
            apart.abs() < 2.0 * level.max(coverage.idle)
        };
        let misses =
            stations.into_iter().take(MAX_LIMITS).flat_map(|gap| Self::near_misses(coverage, gap));
        (pairs.filter(is_near).chain(misses))
            .filter(|pair| {
                pair.shortfall(model).value < width && pair.shortfall(measured).value > TIE
            })
            .collect()
    }

    /// During a station's gap, each knot that is off it, as the condition that it gets there.
    fn near_misses(coverage: &FloatCoverage, gap: &FloatGap) -> Vec<Self> {
        let station = gap.events[0].position;
        let margin = gap.lengths[0] / gap.weight * 1e-3;
        let times = gap.starts[0] - margin..gap.starts[0] + gap.lengths[0] / gap.weight + margin;
        let ends = coverage
            .edges
            .iter()
            .flat_map(|edge| edge.copies.into_iter().flatten().zip([edge.left, edge.right]));
        let walls = (coverage.walls.iter())
            .filter(|wall| wall.times.start < times.end && times.start < wall.times.end)
            .map(|wall| (wall.copy, wall.position));
        let during =
            ends.filter(|(_, at)| times.contains(&at.time)).map(|(copy, at)| (copy, at.position));
        let fixed = Limit::Fixed(station.to_bits());
        let pairs = during.chain(walls).filter_map(|(copy, position)| {
            if position < station - TIE && copy.side >= 0 {
                Some(Self { end: Limit::KnotCopy(copy), start: fixed })
            } else {
                (position > station + TIE && copy.side <= 0)
                    .then_some(Self { end: fixed, start: Limit::KnotCopy(copy) })
            }
        });
        pairs.collect()
    }
}
