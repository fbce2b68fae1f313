//! One connected uncovered part of the diagram.

use std::cmp::Reverse;
use std::sync::OnceLock;

use super::outline::loops;
use crate::coverage::IdleTime;
use crate::coverage::gap::{Gap, Visitors};
use crate::coverage::sweep::trapezoid::{Side, Trapezoid};
use crate::number::Number;
use crate::schedule::{Point, Schedule};

/// How many neighbouring pieces are summed by themselves. Any number gives the same area.
const PIECES_IN_A_TERM: usize = 32;

/// The uncovered part of the gaps between two legs.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) shape: Trapezoid,
    /// How long before the shape its gaps begin.
    pub(super) target: Number,
    /// `None` where a periodic schedule never comes.
    pub(super) visitors: Option<Visitors>,
    pub(super) serial: Serial,
}

/// The order in which pieces are found by sweeping tile after tile. It settles where an endless
/// region is cut, whichever tile was in fact swept first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Serial {
    tile: u32,
    within_tile: u32,
}

impl Serial {
    pub(super) fn new(tile: usize, within_tile: usize) -> Self {
        Self { tile: tile as u32, within_tile: within_tile as u32 }
    }
}

/// A connected part of the diagram that no parallelogram covers. It need not be convex.
///
/// It is given in one piece, so it may reach past the end of a period or a lap. One that goes on
/// for ever, or all round a circle, is cut once. Where a station has waited too long, the
/// region is a line of two corners.
#[derive(Clone, Debug)]
pub struct Region {
    pieces: Vec<Trapezoid>,
    endless: bool,
    worst_gap: Gap,
    loops: OnceLock<Vec<Vec<Point>>>,
}

impl Region {
    /// `None` without pieces.
    pub(super) fn new(pieces: Vec<Piece>, endless: bool, schedule: &Schedule) -> Option<Self> {
        let worst_gap = match worst_side(&pieces)? {
            (side, Some(visitors)) => Gap::between(schedule, visitors, side),
            (side, None) => Gap::infinite(side),
        };
        let pieces: Vec<Trapezoid> = pieces.into_iter().map(|piece| piece.shape).collect();
        let endless = endless || worst_gap.length == IdleTime::Infinite;
        Some(Self { pieces, endless, worst_gap, loops: OnceLock::new() })
    }

    /// The region's corners in order, from the earliest; anticlockwise with position across and time up.
    pub fn outline(&self) -> &[Point] {
        &self.loops()[0]
    }

    /// The outlines of the covered islands inside it.
    pub fn holes(&self) -> impl Iterator<Item = &[Point]> {
        self.loops()[1..].iter().map(Vec::as_slice)
    }

    /// The region's area, unless the fraction would pass 100,000 digits.
    pub fn area(&self) -> Option<Number> {
        total_area(&self.pieces)
    }

    /// The area of several together, unless the fraction would pass 100,000 digits.
    pub(crate) fn total_area(regions: &[Self]) -> Option<Number> {
        total_area(regions.iter().flat_map(Self::pieces))
    }

    /// The longest gap that runs through it, placed as its outline is; of several, the earliest.
    ///
    /// The gap begins one target before the region does, so perhaps before time 0.
    pub(crate) fn worst_gap(&self) -> &Gap {
        &self.worst_gap
    }

    /// The outline, then the holes.
    pub(crate) fn loops(&self) -> &[Vec<Point>] {
        self.loops.get_or_init(|| {
            let Trapezoid { left, .. } = &self.pieces[0];
            if self.is_at_a_station() {
                vec![vec![left.start_point(), left.end_point()]]
            } else {
                loops(&self.pieces)
            }
        })
    }

    /// Whether it has no width.
    pub(crate) fn is_at_a_station(&self) -> bool {
        matches!(&self.pieces[..], [Trapezoid { left, right }] if left.position == right.position)
    }

    pub(crate) fn pieces(&self) -> &[Trapezoid] {
        &self.pieces
    }

    /// Whether it joins a copy of itself in another period or lap.
    pub(crate) fn is_endless(&self) -> bool {
        self.endless
    }
}

/// The longest gap through some pieces, and whose it is unless it is infinite.
pub(super) fn worst_side(pieces: &[Piece]) -> Option<(Side, Option<Visitors>)> {
    let never_visited = pieces.iter().filter(|piece| piece.visitors.is_none());
    if let Some(Trapezoid { left, right }) =
        never_visited.map(|piece| &piece.shape).min_by_key(|shape| &shape.left)
    {
        let position = (&left.position + &right.position) / 2;
        return Some((Side { position, ..left.clone() }, None));
    }
    let gaps = pieces.iter().flat_map(|Piece { shape, target, visitors, .. }| {
        [&shape.left, &shape.right]
            .map(|side| (Side { start: &side.start - target, ..side.clone() }, *visitors))
    });
    gaps.min_by_key(|(side, visitors)| (Reverse(side.duration()), side.start_point(), *visitors))
}

fn total_area<'a>(pieces: impl IntoIterator<Item = &'a Trapezoid>) -> Option<Number> {
    Number::bounded_sum(area_terms(&pieces.into_iter().collect::<Vec<_>>()))
}

/// Neighbouring pieces share factors, so short sums first keep the long sum's terms few.
pub(super) fn area_terms(pieces: &[&Trapezoid]) -> impl Iterator<Item = Number> {
    pieces.chunks(PIECES_IN_A_TERM).map(|chunk| chunk.iter().map(|piece| piece.area()).sum())
}
