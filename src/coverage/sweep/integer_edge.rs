//! The sweep of a tile whose numbers are short, in machine integers alone.
//!
//! The literature's schedules are full of exact ties, on which floats decline. Their lines have
//! small whole coefficients, though. One check of a tile's largest numbers proves that no formula
//! here can overflow, and then nothing needs filtering, checking or reducing.

use std::cmp::Ordering;
use std::ops::Range;

use super::exact_edge::Edge;
use super::{Consecutive, SweptEdge, sweep};
use crate::control::Control;
use crate::coverage::edges::sight_counts::SightCount;
use crate::coverage::edges::store::Contents;
use crate::coverage::gap::Visitors;
use crate::coverage::report::critical::{WorstGaps, keep_distinct};
use crate::coverage::tiles::tile::SweepError;
use crate::coverage::tiles::tile_position::{BandRelation, TilePlace};
use crate::number::{Number, Unreduced};
use crate::schedule::Point;

/// The function (slope × position + offset) / scale, with a positive scale.
#[derive(Clone, Copy)]
struct Linear {
    slope: i64,
    offset: i64,
    scale: i64,
}

impl Linear {
    fn of(edge: &Edge) -> Option<Self> {
        let short = |end: &Point| Unreduced::of(&end.time).zip(Unreduced::of(&end.position));
        // An end at which a tile has cut the edge has longer numbers than the other.
        let ends = [short(&edge.left), short(&edge.right)].into_iter().flatten();
        let (time, position) =
            ends.min_by_key(|(time, position)| time.denom.max(position.denom))?;
        let pace = Unreduced::of(&edge.short_pace()?)?;
        let product = |[a, b, c]: [i64; 3]| a.checked_mul(b)?.checked_mul(c);
        Some(Self {
            slope: product([pace.numer, time.denom, position.denom])?,
            offset: product([pace.denom, time.numer, position.denom])?.checked_sub(product([
                pace.numer,
                time.denom,
                position.numer,
            ])?)?,
            scale: product([pace.denom, time.denom, position.denom])?,
        })
    }

    #[inline]
    fn at(self, Unreduced { numer, denom }: Unreduced) -> Unreduced {
        Unreduced { numer: self.slope * numer + self.offset * denom, denom: self.scale * denom }
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        Self {
            slope: self.slope * other.scale - other.slope * self.scale,
            offset: self.offset * other.scale - other.offset * self.scale,
            scale: self.scale * other.scale,
        }
    }

    /// Where it takes a value. It must not be level.
    fn position_of(self, Unreduced { numer, denom }: Unreduced) -> Unreduced {
        let sign = self.slope.signum();
        Unreduced {
            numer: sign * (self.scale * numer - self.offset * denom),
            denom: sign * self.slope * denom,
        }
    }
}

struct ShortEdge<'a> {
    time: Linear,
    left: Unreduced,
    right: Unreduced,
    edge: &'a Edge,
}

impl SweptEdge for &ShortEdge<'_> {
    type Abscissa = Unreduced;

    fn edge(&self) -> &Edge {
        self.edge
    }

    fn left_end(self) -> Unreduced {
        self.left
    }

    fn right_end(self) -> Unreduced {
        self.right
    }

    #[inline]
    fn order_at(self, other: Self, abscissa: &Unreduced) -> Ordering {
        self.time.minus(other.time).at(*abscissa).numer.cmp(&0)
    }

    #[inline]
    fn order_of_paces(self, other: Self) -> Ordering {
        self.time.minus(other.time).slope.cmp(&0)
    }

    #[inline]
    fn overtaking(self, other: Self, limit: &Unreduced) -> Option<Unreduced> {
        let lead = self.time.minus(other.time);
        let crossing = Unreduced { numer: -lead.offset, denom: lead.slope };
        (lead.slope > 0 && crossing < *limit && crossing < self.right && crossing < other.right)
            .then_some(crossing)
    }
}

pub(crate) struct ShortTile<'a> {
    contents: &'a Contents,
    edges: Vec<ShortEdge<'a>>,
    times: Range<Unreduced>,
    positions: Range<Unreduced>,
    sight_count: SightCount<Unreduced>,
}

impl<'a> ShortTile<'a> {
    /// `None` unless the numbers are short enough.
    pub(crate) fn new(
        contents @ Contents { edges, sight_count, .. }: &'a Contents,
        place: &TilePlace<'_>,
    ) -> Option<Self> {
        let short =
            |range: &Range<Number>| Some(Unreduced::of(&range.start)?..Unreduced::of(&range.end)?);
        let (times, positions) = (short(&place.times)?, short(&place.positions)?);
        let mut tile = Self {
            contents,
            edges: Vec::with_capacity(edges.len()),
            times,
            positions,
            sight_count: sight_count.in_words()?,
        };
        for edge in edges {
            let (left, right) =
                (Unreduced::of(&edge.left.position)?, Unreduced::of(&edge.right.position)?);
            tile.edges.push(ShortEdge { time: Linear::of(edge)?, left, right, edge });
        }
        tile.cannot_overflow().then_some(tile)
    }

    /// The largest value formed is the numerator of a difference of two lines at an abscissa.
    /// Comparisons widen to 128 bits, so they add no condition.
    fn cannot_overflow(&self) -> bool {
        fn largest(values: impl Iterator<Item = i64>) -> u128 {
            values.map(i64::unsigned_abs).fold(1, u64::max).into()
        }
        let lines = || self.edges.iter().map(|edge| edge.time);
        let slope = largest(lines().flat_map(|line| [line.slope, line.scale]));
        let offset = largest(lines().map(|line| line.offset));
        let ends = || {
            (self.edges.iter().flat_map(|edge| [edge.left, edge.right]))
                .chain([self.positions.start, self.positions.end])
                .chain(self.sight_count.steps.iter().map(|&(position, _)| position))
        };
        let borders = || [self.times.start, self.times.end].into_iter();
        let (time_numer, time_denom) =
            (largest(borders().map(|time| time.numer)), largest(borders().map(|time| time.denom)));
        // An abscissa is an end, a crossing, or where a line passes a border of the band.
        let lead_slope = 2 * slope * slope;
        let lead_offset = 2 * slope * offset;
        let numer = largest(ends().map(|end| end.numer))
            .max(lead_offset)
            .max(slope * time_numer + offset * time_denom);
        let denom = largest(ends().map(|end| end.denom)).max(lead_slope).max(slope * time_denom);
        let most =
            lead_slope.saturating_mul(numer).saturating_add(lead_offset.saturating_mul(denom));
        i64::try_from(most).is_ok()
    }

    pub(crate) fn worst_gaps(
        &self,
        reach: &Number,
        control: &Control,
    ) -> Result<WorstGaps, SweepError> {
        let length = Unreduced { numer: 0, denom: 1 };
        let points = Vec::new();
        let pieces = Vec::new();
        let mut longest = Longest { band: &self.times, reach, length, points, pieces };
        let lines: Vec<&ShortEdge<'_>> = self.edges.iter().collect();
        sweep(&lines, self.positions.clone(), &self.sight_count, control, |gap| {
            if self.contents.counts(&gap) { longest.offer(&gap) } else { Ok(()) }
        })?;
        // Reducing a fraction is costly, so duplicates are removed first.
        keep_distinct(&mut longest.points);
        let point = |[position, time]: ShortPoint| Point::new(time.reduced(), position.reduced());
        let (points, pieces) = (longest.points.into_iter(), longest.pieces.into_iter());
        Ok(WorstGaps {
            length: longest.length.reduced(),
            points: points.map(|(at, visitors)| (point(at), visitors)).collect(),
            pieces: pieces.map(|(ends, visitors)| (ends.map(point), visitors)).collect(),
        })
    }
}

/// A position and then a time, so that a sweep finds them nearly in order.
type ShortPoint = [Unreduced; 2];

/// The longest gaps so far, and where they begin.
struct Longest<'a> {
    band: &'a Range<Unreduced>,
    reach: &'a Number,
    length: Unreduced,
    points: Vec<(ShortPoint, Visitors)>,
    pieces: Vec<([ShortPoint; 2], Visitors)>,
}

impl Longest<'_> {
    #[inline]
    fn offer(&mut self, gap: &Consecutive<&ShortEdge<'_>>) -> Result<(), SweepError> {
        let is_shorter = |later: &ShortEdge<'_>| {
            let length = later.time.minus(gap.earlier.time);
            length.at(if length.slope > 0 { gap.to.abscissa } else { gap.from.abscissa })
                < self.length
        };
        if gap.later.is_some_and(is_shorter) { Ok(()) } else { self.measure(gap) }
    }

    /// Measures the part of a gap that begins in the band.
    fn measure(&mut self, gap: &Consecutive<&ShortEdge<'_>>) -> Result<(), SweepError> {
        let begin = gap.earlier.time;
        let abscissas = gap.abscissas();
        let relations = abscissas.map(|&abscissa| {
            let time = begin.at(abscissa);
            BandRelation::new(time.cmp(&self.band.start), || time.cmp(&self.band.end))
        });
        if !BandRelation::enters(relations) {
            return Ok(());
        }
        let length = gap.later.ok_or(SweepError::Unclosed)?.time.minus(begin);
        let end = |end: usize| {
            let border = relations[end].border_passed(self.band);
            border.map_or(*abscissas[end], |&time| begin.position_of(time))
        };
        let longer_end = end(usize::from(length.slope > 0));
        let longest = length.at(longer_end);
        match longest.cmp(&self.length) {
            Ordering::Less => return Ok(()),
            Ordering::Equal => {}
            Ordering::Greater if longest.reduced() > *self.reach => {
                return Err(SweepError::Unclosed);
            }
            Ordering::Greater => {
                self.length = longest;
                self.points.clear();
                self.pieces.clear();
            }
        }
        let point_at = |position| [position, begin.at(position)];
        if length.slope == 0 {
            self.pieces.push(([longer_end, end(1)].map(point_at), gap.visitors()));
        } else {
            self.points.push((point_at(longer_end), gap.visitors()));
        }
        Ok(())
    }
}
