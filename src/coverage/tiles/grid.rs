//! Cuts the diagram into tiles: strips of the fence by bands of time.
//!
//! The grid decides only who does the work. Any grid gives the same answers.

use std::ops::{Range, RangeInclusive};

use super::grid_shape::GridShape;
use crate::coverage::edges::extent::Extent;
use crate::coverage::sweep::exact_edge::FloatEdge;
use crate::number::{Ball, Number};
use crate::schedule::Watch;

/// Limits on the number of bands. Each band has a tile for each section of the zones, and a view
/// for each agent with sight. These keep the tiles, and the views, under about 100 MB.
const MAX_TILES_OF_SECTIONS: f64 = 262_144.0;
const MAX_VIEWS: f64 = 1e6;

/// A band with more edges than this in a tile is cut further. Such a tile takes two megabytes to
/// sweep, and no even diagram has one.
const EDGES_IN_A_BURST: usize = 4096;
const SAMPLES_OF_A_BURST: usize = 16;

/// At a segment's end, further borders lie at the usual width of a strip divided by these.
const NARROW_STRIP_DIVISORS: [i64; 2] = [6, 36];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) strip: usize,
    /// One past the last band stands for all the time after the span.
    pub(crate) band: usize,
}

/// The strips that a part of the fence overlaps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strips {
    first: u32,
    end: u32,
    /// Whether it reaches the left border of the first, and the right border of the last.
    spans_first: bool,
    spans_last: bool,
}

impl Strips {
    pub(crate) fn all(self) -> Range<usize> {
        self.first as usize..self.end as usize
    }

    /// Whether it reaches both borders of one of them.
    pub(crate) fn spans(self, strip: usize) -> bool {
        (self.spans_first || strip > self.all().start)
            && (self.spans_last || strip + 1 < self.all().end)
    }
}

#[derive(Debug)]
pub(crate) struct TileGrid {
    pub(crate) shape: GridShape,
    /// No more bands than this may be cut.
    most_bands: usize,
    /// For each strip, the section of the watch that it lies in.
    sections: Vec<Option<usize>>,
    /// For each border, how many strips to its left are watched.
    watched_before: Vec<usize>,
    /// The borders of the strips, exact and in floats, and of the bands.
    positions: Vec<Number>,
    float_positions: Vec<Ball>,
    times: Vec<Number>,
    /// A lower and an upper bound on the number of equal bands in a unit of time, with room for a
    /// rounding.
    bands_in_a_unit: [f64; 2],
    /// The times at which bursts cut the equal bands further, in order. They are exact as floats.
    extra_times: Vec<f64>,
}

/// The borders of so many equal parts.
fn evenly(whole: &Range<Number>, parts: usize) -> impl Iterator<Item = Number> {
    let step = (&whole.end - &whole.start) / Number::from(parts);
    (0..=parts).map(move |mark| &whole.start + &step * Number::from(mark))
}

/// Each section is cut into its share of the strips, and what is not watched is left whole.
fn strip_borders(shape: GridShape, watch: &Watch, length: &Number) -> Vec<Number> {
    let mut borders = vec![Number::ZERO, length.clone()];
    let width = length / Number::from(shape.strips);
    for section in watch.sections.iter().map(|section| &section.place) {
        let strips = ((&section.end - &section.start) / &width).ceil();
        borders.extend(evenly(section, strips.to_usize().unwrap_or(1)));
    }
    if shape.narrows_at_the_ends {
        let widths = NARROW_STRIP_DIVISORS.map(|part| &width / part);
        let narrow = widths.iter().flat_map(|width| [width.clone(), length - width]);
        borders.extend(narrow.filter(|border| watch.section_at(border).is_some()));
    }
    borders.sort_unstable();
    borders.dedup();
    borders
}

impl TileGrid {
    pub(crate) fn new(
        mut shape: GridShape,
        watch: &Watch,
        length: &Number,
        extent: &Extent,
    ) -> Self {
        let positions = strip_borders(shape, watch, length);
        let span = &extent.span;
        let most_bands = (MAX_TILES_OF_SECTIONS / watch.sections.len() as f64)
            .min(MAX_VIEWS / extent.load.sight_count)
            .max(1.0) as usize;
        (shape.strips, shape.bands) = (positions.len() - 1, shape.bands.min(most_bands));
        let section = |left: &Number| {
            let index = watch.sections.partition_point(|section| section.place.end <= *left);
            watch.sections.get(index).filter(|section| section.place.start <= *left).map(|_| index)
        };
        let sections: Vec<Option<usize>> = positions[..shape.strips].iter().map(section).collect();
        let watched_so_far = sections.iter().scan(0, |count, section| {
            *count += usize::from(section.is_some());
            Some(*count)
        });
        let density = Ball::from(&Number::from(shape.bands)) / span.into();
        Self {
            shape,
            most_bands,
            watched_before: std::iter::once(0).chain(watched_so_far).collect(),
            sections,
            float_positions: positions.iter().map(Ball::from).collect(),
            positions,
            extra_times: Vec::new(),
            times: evenly(&(Number::ZERO..span.clone()), shape.bands).collect(),
            bands_in_a_unit: [
                density.low().max(0.0) * (1.0 - 2.0 * f64::EPSILON),
                density.high() * (1.0 + 2.0 * f64::EPSILON),
            ],
        }
    }

    /// Cuts the bands in which very many edges follow one another, as when an agent runs a million
    /// laps and then rests. It is for a new grid, and takes the edges in any order.
    pub(crate) fn split_bursts<'a>(
        &mut self,
        edges: impl Iterator<Item = (&'a FloatEdge, Strips)>,
    ) {
        // An edge counts by the share of the strips that it is in.
        let step = EDGES_IN_A_BURST / SAMPLES_OF_A_BURST * self.shape.strips;
        let mut entries = 0;
        let is_sampled = |(_, strips): &(_, Strips)| {
            entries = entries % step + strips.all().len();
            entries >= step
        };
        let times_on_fence = |(edge, strips): (&FloatEdge, Strips)| {
            let [left, right] =
                [strips.all().start, strips.all().end].map(|border| self.float_positions[border]);
            let whole = edge.time_bounds();
            let between = edge.time_bounds_between(left, right);
            (whole.0.max(between.0), whole.1.min(between.1))
        };
        let mut samples: Vec<(f64, f64)> = edges.filter(is_sampled).map(times_on_fence).collect();
        samples.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        let mut borders = Vec::new();
        for burst in samples.chunks_exact(SAMPLES_OF_A_BURST) {
            let (start, end) = (burst[0].0, burst[SAMPLES_OF_A_BURST - 1].0);
            // A cut through edges that run side by side would only put each in both bands.
            let are_over =
                burst.iter().filter(|(_, latest)| *latest < end).count() > SAMPLES_OF_A_BURST / 2;
            let band = self.last_band_at(end);
            if are_over && self.last_band_at(start) == band && band < self.shape.bands {
                let is_inside =
                    |time: &Number| self.times[band] < *time && *time < self.times[band + 1];
                borders.extend(Number::from_f64(end).filter(is_inside).map(|exact| (end, exact)));
            }
        }
        borders.truncate(self.most_bands - self.shape.bands);
        let (float, exact): (Vec<f64>, Vec<Number>) = borders.into_iter().unzip();
        self.shape.bands += float.len();
        self.extra_times = float;
        self.times.extend(exact);
        self.times.sort();
    }

    /// The size of a table with a row for each cell, those after the span included.
    pub(crate) fn cell_count(&self) -> usize {
        self.shape.strips * (self.shape.bands + 1)
    }

    pub(crate) fn index(&self, cell: Cell) -> usize {
        cell.strip * (self.shape.bands + 1) + cell.band
    }

    /// The cells in which gaps that count begin. Band by band, neighbours share the most edges.
    pub(crate) fn tiles(&self) -> impl Iterator<Item = Cell> + use<> {
        let GridShape { strips, bands, .. } = self.shape;
        (0..bands).flat_map(move |band| (0..strips).map(move |strip| Cell { strip, band }))
    }

    /// The place of a cell among the [`Self::tiles`].
    pub(crate) fn tile_index(&self, cell: Cell) -> usize {
        cell.band * self.shape.strips + cell.strip
    }

    /// The index of the watch's section that a strip lies in, unless it is not watched.
    pub(crate) fn section(&self, strip: usize) -> Option<usize> {
        self.sections[strip]
    }

    /// Whether no strip is watched, as when all zones are stations.
    pub(crate) fn watches_nothing(&self) -> bool {
        self.watched_before.last() == Some(&0)
    }

    pub(crate) fn watched_among(&self, strips: Strips) -> usize {
        self.watched_before[strips.all().end] - self.watched_before[strips.all().start]
    }

    pub(crate) fn band_starts(&self) -> &[Number] {
        &self.times[..self.shape.bands]
    }

    /// The positions at which one strip ends and the next begins.
    pub(crate) fn inner_borders(&self) -> &[Number] {
        &self.positions[1..self.shape.strips]
    }

    /// Every strip that may hold a position between two floats.
    pub(crate) fn strips_near(&self, (low, high): (f64, f64)) -> impl Iterator<Item = usize> {
        (0..self.shape.strips).filter(move |&strip| {
            self.float_positions[strip].low() <= high
                && low <= self.float_positions[strip + 1].high()
        })
    }

    pub(crate) fn positions(&self, cell: Cell) -> Range<Number> {
        self.positions[cell.strip].clone()..self.positions[cell.strip + 1].clone()
    }

    pub(crate) fn float_positions(&self, cell: Cell) -> [Ball; 2] {
        [cell.strip, cell.strip + 1].map(|border| self.float_positions[border])
    }

    pub(crate) fn float_times(&self, cell: Cell) -> [Ball; 2] {
        [cell.band, cell.band + 1].map(|border| Ball::from(&self.times[border]))
    }

    pub(crate) fn times(&self, cell: Cell) -> Range<Number> {
        self.times[cell.band].clone()..self.times[cell.band + 1].clone()
    }

    /// Every band that may hold a time between two floats.
    #[inline]
    pub(crate) fn bands_between(&self, earliest: f64, latest: f64) -> RangeInclusive<usize> {
        let ([low, high], last) =
            (self.bands_in_a_unit, (self.shape.bands - self.extra_times.len()) as u32);
        // The casts round down and saturate. Zero times infinity gives the first and the last band.
        let (first, last) =
            (((earliest * low) as u32).min(last), (latest * high).min(last.into()) as u32);
        let extra = |time: f64| self.extra_times.partition_point(|&border| border <= time);
        first as usize + extra(earliest)..=last as usize + extra(latest)
    }

    /// The last band that may hold a time up to a float.
    pub(crate) fn last_band_at(&self, latest: f64) -> usize {
        *self.bands_between(latest, latest).end()
    }

    /// A float no later than any of an edge's times within a strip.
    pub(crate) fn earliest_in(&self, edge: &FloatEdge, strip: usize) -> f64 {
        let (left, right) = (self.float_positions[strip], self.float_positions[strip + 1]);
        edge.time_bounds().0.max(edge.time_bounds_between(left, right).0)
    }

    /// The strips that share more than a point with the fence from `left` to `right`.
    pub(crate) fn strips_between(&self, left: &Number, right: &Number) -> Strips {
        let starts = &self.positions[..self.shape.strips];
        let ends = &self.positions[1..];
        let first = ends.partition_point(|end| end <= left);
        // Most edges end within a few strips, unless there are many zones.
        let starts = &starts[first..];
        let is_passed = |start: &Number| start < right;
        let near = if starts.get(4).is_some_and(is_passed) {
            starts
        } else {
            &starts[..starts.len().min(4)]
        };
        let count = near.partition_point(is_passed);
        Strips {
            first: first as u32,
            end: (first + count) as u32,
            spans_first: *left <= self.positions[first],
            spans_last: *right >= self.positions[first + count],
        }
    }

    /// Hands over every watched cell that an edge passes through, and perhaps one above or below
    /// that it comes close to, each with a float no later than the edge's times in that strip.
    #[inline]
    pub(crate) fn each_cell_of(
        &self,
        edge: &FloatEdge,
        strips: Strips,
        mut take: impl FnMut(Cell, f64),
    ) {
        let (earliest, latest) = edge.time_bounds();
        for strip in strips.all().filter(|&strip| self.sections[strip].is_some()) {
            let (low, high) = edge
                .time_bounds_between(self.float_positions[strip], self.float_positions[strip + 1]);
            for band in self.bands_between(low.max(earliest), high.min(latest)) {
                take(Cell { strip, band }, low.max(earliest));
            }
        }
    }
}
