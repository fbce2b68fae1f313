//! Which hops cover which points of a cell.
//!
//! The sides of the hops' parallelograms cut a cell into faces, and a hop covers all of a face or
//! none of it. So one point of each face, found in exact numbers, speaks for the whole cell.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use crate::control::Control;
use crate::number::Number;
use crate::search::solve::grid::Hop;
use crate::search::solve::lattice::{Lattice, LatticePoint};

/// Time as a function of position, in steps and cells.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Line {
    pub(super) slope: Number,
    pub(super) at_zero: Number,
}

impl Line {
    pub(super) fn level(time: impl Into<Number>) -> Self {
        Self { slope: Number::ZERO, at_zero: time.into() }
    }

    pub(crate) fn at(&self, position: &Number) -> Number {
        &self.slope * position + &self.at_zero
    }

    /// The same line, with the origin moved to this time and position.
    pub(super) fn seen_from(&self, time: i64, position: i64) -> Self {
        Self { slope: self.slope.clone(), at_zero: self.at(&position.into()) - time }
    }

    fn later_by(&self, delay: &Number) -> Self {
        Self { slope: self.slope.clone(), at_zero: &self.at_zero + delay }
    }

    fn meets_at(&self, other: &Self) -> Option<Number> {
        (self.slope != other.slope)
            .then(|| (&other.at_zero - &self.at_zero) / (&self.slope - &other.slope))
    }
}

/// What lies between two positions and two lines in the cell from (0, 0) to (1, 1).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Part {
    /// The two positions that bound the face. They are equal at a station.
    pub(super) across: [Number; 2],
    pub(super) earliest: Line,
    pub(crate) latest: Line,
    /// How long a sighting covers for.
    pub(crate) target: Number,
}

/// Hops of one crew and kind, by where they begin from the cell's first corner.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bundle {
    pub(crate) crew: usize,
    pub(crate) hop: Hop,
    pub(super) starts: Vec<LatticePoint>,
}

/// The faces of a part. One that is covered whenever another is, is left out.
#[derive(Debug, Default)]
pub(super) struct Faces {
    pub(crate) bundles: Vec<Bundle>,
    /// For each face, the indices of the bundles whose hops cover it.
    pub(super) covered_by: Vec<Vec<usize>>,
}

/// One kind of hop from one position, at time 0. Those at later times are copies of it.
struct Pass<'a> {
    crew: usize,
    hop: Hop,
    position: i64,
    sight: &'a Number,
}

impl Pass<'_> {
    /// The lines at which positions come into view and leave it, unless it is a wait.
    fn edges(&self) -> Option<[Line; 2]> {
        (self.hop.cells != 0).then(|| {
            let slope = self.hop.velocity().recip();
            let lead = (&slope * self.sight).abs();
            let path = Line { at_zero: -(&slope * self.position), slope };
            [path.later_by(&-&lead), path.later_by(&lead)]
        })
    }

    /// The first and the last time at which it sees a position.
    fn sees(&self, position: &Number) -> Option<[Number; 2]> {
        let (start, end) = (Number::ZERO, Number::from(self.hop.steps));
        let Some([enters, leaves]) = self.edges() else {
            return ((position - self.position).abs() <= *self.sight).then_some([start, end]);
        };
        let (first, last) = (enters.at(position).max(start), leaves.at(position).min(end));
        (first <= last).then_some([first, last])
    }
}

/// For each pass, the times at which its copies begin that cover a face.
type Cover = Vec<RangeInclusive<i64>>;

impl Faces {
    /// `None` if `goes_on` turns false.
    pub(crate) fn of(part: &Part, lattice: &Lattice, control: &Control) -> Option<Self> {
        let passes = passes(lattice);
        let mut covers: Vec<Cover> = Vec::new();
        for position in samples(part, &passes) {
            (!control.is_stopped()).then_some(())?;
            for cover in covers_at(&position, part, &passes) {
                if !covers.iter().any(|known| is_within(known, &cover)) {
                    covers.retain(|known| !is_within(&cover, known));
                    covers.push(cover);
                }
            }
        }
        let mut faces = Self::default();
        for cover in covers {
            faces.add(&passes, &cover);
        }
        Some(faces)
    }

    fn add(&mut self, passes: &[Pass<'_>], cover: &Cover) {
        let hops: Vec<_> =
            passes.iter().zip(cover).filter(|(_, times)| !times.is_empty()).collect();
        let kinds =
            hops.chunk_by(|(one, _), (other, _)| (one.crew, one.hop) == (other.crew, other.hop));
        let indices = kinds.map(|kind| {
            let starts = kind.iter().flat_map(|&(pass, times)| {
                times.clone().map(|time| LatticePoint { time, position: pass.position })
            });
            let bundle =
                Bundle { crew: kind[0].0.crew, hop: kind[0].0.hop, starts: starts.collect() };
            self.bundles.iter().position(|known| *known == bundle).unwrap_or_else(|| {
                self.bundles.push(bundle);
                self.bundles.len() - 1
            })
        });
        let indices = indices.collect();
        self.covered_by.push(indices);
    }
}

/// All that come within sight of the cell.
fn passes(lattice: &Lattice) -> Vec<Pass<'_>> {
    let mut passes = Vec::new();
    for (crew, members) in lattice.grid.crews.iter().enumerate() {
        let sight = &members.sight;
        let reach = sight.ceil().to_i64().unwrap_or(0);
        for hop in lattice.hops_of(members) {
            let positions = -reach - hop.cells.max(0)..=reach - hop.cells.min(0);
            passes.extend(positions.map(|position| Pass { crew, hop, position, sight }));
        }
    }
    passes
}

/// A position between each two at which a face begins or ends.
fn samples(part: &Part, passes: &[Pass<'_>]) -> Vec<Number> {
    let Part { across: [left, right], earliest, latest, target } = part;
    if left == right {
        return vec![left.clone()];
    }
    // Hops begin and end at whole times, and each line stands for its copies a whole step apart.
    let mut families: FxHashSet<Line> =
        [Line::level(0), Line::level(target.modulo(&Number::ONE))].into_iter().collect();
    for [enters, leaves] in passes.iter().filter_map(Pass::edges) {
        for line in [leaves.later_by(target), enters] {
            families.insert(Line { at_zero: line.at_zero.modulo(&Number::ONE), ..line });
        }
    }
    let mut lines = vec![earliest.clone(), latest.clone()];
    for line in families {
        let rise = line.slope.abs().ceil().to_i64().unwrap_or(0);
        let delays = if line.slope.is_negative() { 0..=rise } else { -rise..=i64::from(rise == 0) };
        lines.extend(delays.map(|delay| line.later_by(&delay.into())));
    }
    let is_in_the_cell = |time: Number| !time.is_negative() && time <= Number::ONE;
    let mut cuts = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let crossings = lines[..index].iter().filter_map(|other| line.meets_at(other));
        cuts.extend(crossings.filter(|position| is_in_the_cell(line.at(position))));
    }
    for pass in passes {
        cuts.extend([pass.sight.modulo(&Number::ONE), (-pass.sight).modulo(&Number::ONE)]);
    }
    cuts.retain(|cut| left < cut && cut < right);
    cuts.extend([left.clone(), right.clone()]);
    cuts.sort_unstable();
    cuts.dedup();
    cuts.windows(2)
        .map(|pair| {
            Number::simplest_between(
                &((&pair[0] * 2 + &pair[1]) / 3),
                &((&pair[0] + &pair[1] * 2) / 3),
            )
        })
        .collect()
}

/// What covers each of the faces that a position passes through.
fn covers_at(position: &Number, part: &Part, passes: &[Pass<'_>]) -> Vec<Cover> {
    let start = part.earliest.at(position).max(Number::ZERO);
    let end = part.latest.at(position).min(Number::ONE);
    if start >= end {
        return Vec::new();
    }
    let covered: Vec<Option<[Number; 2]>> = (passes.iter())
        .map(|pass| pass.sees(position).map(|[first, last]| [first, last + &part.target]))
        .collect();
    // The faces with the fewest hops begin where one of them ceases to cover.
    let ends = covered.iter().flatten().map(|[_, last]| last.modulo(&Number::ONE));
    let mut beginnings: Vec<Number> = ends.filter(|time| start < *time && *time < end).collect();
    beginnings.push(start);
    beginnings.sort_unstable();
    beginnings.dedup();
    let whole = |number: Number| number.floor().to_i64().unwrap_or(0);
    let just_after = |time: &Number| {
        let copies = |[first, last]: &[Number; 2]| whole(time - last) + 1..=whole(time - first);
        covered
            .iter()
            .map(|times| times.as_ref().map_or(RangeInclusive::new(1, 0), copies))
            .collect()
    };
    beginnings.iter().map(just_after).collect()
}

fn is_within(one: &Cover, other: &Cover) -> bool {
    one.iter().zip(other).all(|(one, other)| {
        one.is_empty() || other.start() <= one.start() && one.end() <= other.end()
    })
}
