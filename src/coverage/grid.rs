//! Cuts the diagram into tiles: strips of the fence by bands of time.
//!
//! The grid decides only who does the work. Any grid gives the same answers.

use std::ops::{Range, RangeInclusive};

use super::edge::Edge;
use super::extent::Extent;
use crate::number::{Ball, Number};

/// How many edges a tile should hold: enough to pay for its setup, few enough to redo at once.
const EDGES_PER_TILE: f64 = 64.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) strip: usize,
    /// One past the last band stands for all the time after the span.
    pub(super) band: usize,
}

/// How many strips and bands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) strips: usize,
    pub(super) bands: usize,
}

impl Shape {
    /// Tiles that the average edge crosses a handful of, and that are taller than most gaps.
    pub(super) fn suiting(extent: &Extent, length: &Number) -> Self {
        let load = extent.load;
        // Floats could not sort edges into tiles at such a scale.
        if [length, &extent.span].iter().any(|size| size.magnitude().abs() > 100)
            || load.visits == 0.0
        {
            return Self { strips: 1, bands: 1 };
        }
        let bands = (load.edges / load.movers).min(load.visits / 24.0).max(1.0);
        let strips = (6.0 * load.edges / load.visits).min(load.edges).max(1.0);
        // With enough strips, each adds as many entries as a position has visits.
        let entries = load.edges + load.visits * strips + load.movers * bands;
        let affordable = entries.min(2.0 * load.edges + 0.2 * load.edges * load.visits.sqrt());
        let strips = strips.min(affordable / EDGES_PER_TILE / bands).max(1.0);
        Self { strips: strips as usize, bands: bands as usize }
    }
}

/// Equal intervals along one axis.
#[derive(Debug)]
struct Ruler {
    marks: Vec<Number>,
    rough_marks: Vec<Ball>,
    per_unit: Ball,
}

impl Ruler {
    fn new(size: &Number, intervals: usize) -> Self {
        let step = size / Number::from(intervals);
        let marks: Vec<Number> = (0..=intervals).map(|mark| &step * Number::from(mark)).collect();
        Self {
            rough_marks: marks.iter().map(Ball::from).collect(),
            marks,
            per_unit: (&step.recip()).into(),
        }
    }

    /// Every interval up to `last` that may hold a value between two floats.
    fn intervals(&self, low: f64, high: f64, last: usize) -> RangeInclusive<usize> {
        let [low, high] = [low, high].map(|value| Ball::exact(value) * self.per_unit);
        // The casts round down and saturate.
        (low.low() as usize).min(last)..=(high.high() as usize).min(last)
    }
}

#[derive(Debug)]
pub(super) struct Grid {
    pub(super) shape: Shape,
    positions: Ruler,
    times: Ruler,
}

impl Grid {
    pub(super) fn new(shape: Shape, length: &Number, span: &Number) -> Self {
        Self {
            shape,
            positions: Ruler::new(length, shape.strips),
            times: Ruler::new(span, shape.bands),
        }
    }

    /// The size of a table with a row for each cell, those after the span included.
    pub(super) fn cell_count(&self) -> usize {
        self.shape.strips * (self.shape.bands + 1)
    }

    pub(super) fn index(&self, cell: Cell) -> usize {
        cell.strip * (self.shape.bands + 1) + cell.band
    }

    /// The cells in which gaps that count begin.
    pub(super) fn tiles(&self) -> impl Iterator<Item = Cell> + use<> {
        let Shape { strips, bands } = self.shape;
        (0..strips).flat_map(move |strip| (0..bands).map(move |band| Cell { strip, band }))
    }

    pub(super) fn positions(&self, cell: Cell) -> Range<Number> {
        self.positions.marks[cell.strip].clone()..self.positions.marks[cell.strip + 1].clone()
    }

    pub(super) fn times(&self, cell: Cell) -> Range<Number> {
        self.times.marks[cell.band].clone()..self.times.marks[cell.band + 1].clone()
    }

    /// The last band that may hold this time.
    pub(super) fn band_of(&self, time: f64) -> usize {
        *self.times.intervals(time, time, self.shape.bands).end()
    }

    /// Every cell that an edge passes through, and perhaps a neighbour that it only comes close to.
    pub(super) fn cells_of<'a>(&'a self, edge: &'a Edge) -> impl Iterator<Item = Cell> + 'a {
        let (left, right) = (&edge.left.position, &edge.right.position);
        let (marks, rough) = (&self.positions.marks, &self.positions.rough_marks);
        let (earliest, latest) = edge.time_bounds();
        self.positions
            .intervals(Ball::from(left).low(), Ball::from(right).high(), self.shape.strips - 1)
            .filter(move |&strip| *left < marks[strip + 1] && marks[strip] < *right)
            .flat_map(move |strip| {
                let (low, high) = edge.time_bounds_between(rough[strip], rough[strip + 1]);
                let bands =
                    self.times.intervals(low.max(earliest), high.min(latest), self.shape.bands);
                bands.map(move |band| Cell { strip, band })
            })
    }
}
