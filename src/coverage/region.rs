//! One connected uncovered part of the diagram.

use std::sync::OnceLock;

use super::outline::loops;
use super::trapezoid::Trapezoid;
use crate::number::Number;
use crate::schedule::Point;

/// A connected part of the diagram that no parallelogram covers. It need not be convex.
///
/// It is given in one piece, so it may reach past the end of a period or a lap. One that goes on
/// for ever, or all round a circle, is cut once.
#[derive(Clone, Debug)]
pub struct Region {
    pieces: Vec<Trapezoid>,
    endless: bool,
    loops: OnceLock<Vec<Vec<Point>>>,
}

impl Region {
    pub(super) fn new(pieces: Vec<Trapezoid>, endless: bool) -> Self {
        Self { pieces, endless, loops: OnceLock::new() }
    }

    /// Its corners in order, from the earliest; anticlockwise with position across and time up.
    pub fn outline(&self) -> &[Point] {
        &self.loops()[0]
    }

    /// The outlines of the covered islands inside it.
    pub fn holes(&self) -> impl Iterator<Item = &[Point]> {
        self.loops()[1..].iter().map(Vec::as_slice)
    }

    /// Its area, unless the fraction would pass 100,000 digits.
    pub fn area(&self) -> Option<Number> {
        total_area(&self.pieces)
    }

    /// The outline, then the holes.
    pub(crate) fn loops(&self) -> &[Vec<Point>] {
        self.loops.get_or_init(|| loops(&self.pieces))
    }

    pub(crate) fn pieces(&self) -> &[Trapezoid] {
        &self.pieces
    }

    /// Whether it joins a copy of itself in another period or lap.
    pub(crate) fn is_endless(&self) -> bool {
        self.endless
    }
}

pub(super) fn total_area<'a>(pieces: impl IntoIterator<Item = &'a Trapezoid>) -> Option<Number> {
    let pieces: Vec<&Trapezoid> = pieces.into_iter().collect();
    // Neighbouring pieces share factors, so short sums first keep the long sum's terms few.
    Number::bounded_sum(
        pieces.chunks(32).map(|chunk| chunk.iter().map(|piece| piece.area()).sum::<Number>()),
    )
}
