//! Joins the tiles' worst gaps into critical points and whole critical stretches.
//!
//! A tight schedule has tens of thousands of them. So each tile tidies its own once, only what
//! lies on a border between tiles is compared again, and the sorted lists wait until asked for.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::gap::Visitors;
use super::place::Place;
use crate::number::Number;
use crate::schedule::Point;

/// Where a worst gap begins, and whose it is.
pub(super) type CriticalPoint = (Point, Visitors);

/// The ends of a line along which worst gaps begin, and whose gap it is at the earlier end.
pub(super) type Stretch = ([Point; 2], Visitors);

/// The longest gaps of one tile, as its sweep finds them.
#[derive(Debug, Default)]
pub(super) struct WorstGaps {
    /// 0 if no gap begins in the tile.
    pub(super) length: Number,
    /// Where one side of a trapezoid is that long. A point may come several times.
    pub(super) points: Vec<CriticalPoint>,
    /// Where it is that long all along; each from left to right.
    pub(super) pieces: Vec<Stretch>,
}

/// Where the worst gaps of one tile begin.
#[derive(Debug, Default)]
pub(super) struct Beginnings {
    inner_points: Vec<CriticalPoint>,
    /// Each from left to right.
    stretches: Vec<Stretch>,
    /// The points on the tile's border, and the stretches' ends there; in the first period and lap.
    border_points: Vec<CriticalPoint>,
    border_ends: Vec<Point>,
}

impl Beginnings {
    pub(super) fn new(WorstGaps { points, pieces, .. }: &WorstGaps, place: &Place<'_>) -> Self {
        // No second gap can begin inside a piece, so a point on a stretch is the end of a piece.
        let ends = || pieces.iter().flat_map(|(ends, _)| ends);
        let (mut border_points, inner_points): (Vec<_>, _) =
            distinct(points, ends()).partition(|(point, _)| place.borders_on(point));
        for (point, _) in &mut border_points {
            *point = place.reduce(point);
        }
        let border_ends = ends().filter(|end| place.borders_on(end));
        Self {
            inner_points,
            stretches: join(&pieces.iter().collect::<Vec<_>>()),
            border_points,
            border_ends: border_ends.map(|end| place.reduce(end)).collect(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Critical {
    tiles: Vec<Arc<Beginnings>>,
    border_points: Vec<CriticalPoint>,
    sorted: OnceLock<Sorted>,
}

/// The points and the whole stretches, earliest first, each list with its visitors beside it.
#[derive(Clone, Debug)]
pub(super) struct Sorted {
    pub(super) points: (Vec<Point>, Vec<Visitors>),
    pub(super) stretches: (Vec<[Point; 2]>, Vec<Visitors>),
}

impl Critical {
    /// From the tiles whose worst gap is the idle time.
    pub(super) fn gather(tiles: Vec<Arc<Beginnings>>) -> Self {
        let border_points = distinct(
            tiles.iter().flat_map(|tile| &tile.border_points),
            tiles.iter().flat_map(|tile| &tile.border_ends),
        );
        Self { border_points: border_points.collect(), tiles, sorted: OnceLock::new() }
    }

    /// In no particular order.
    pub(super) fn points(&self) -> impl Iterator<Item = &CriticalPoint> {
        self.tiles.iter().flat_map(|tile| &tile.inner_points).chain(&self.border_points)
    }

    /// In no particular order, and cut wherever they pass from one tile to the next.
    pub(super) fn pieces(&self) -> impl Iterator<Item = &Stretch> {
        self.tiles.iter().flat_map(|tile| &tile.stretches)
    }

    pub(super) fn sorted(&self) -> &Sorted {
        // Not `get_or_init`: a thread that waits for parallel work may take up other work meanwhile.
        if let Some(sorted) = self.sorted.get() {
            return sorted;
        }
        let points = || {
            let mut points: Vec<&CriticalPoint> = self.points().collect();
            points.par_sort_unstable();
            points.into_iter().cloned().unzip()
        };
        let stretches = || {
            let mut stretches = join(&self.pieces().collect::<Vec<_>>());
            for (ends, _) in &mut stretches {
                ends.sort();
            }
            stretches.sort_unstable();
            stretches.into_iter().unzip()
        };
        let (points, stretches) = rayon::join(points, stretches);
        self.sorted.get_or_init(|| Sorted { points, stretches })
    }
}

/// Each point once, with the least of its visitors, unless it is among the `ends` of stretches.
fn distinct<'a>(
    points: impl IntoIterator<Item = &'a CriticalPoint>,
    ends: impl IntoIterator<Item = &'a Point>,
) -> impl Iterator<Item = CriticalPoint> {
    let ends: FxHashSet<&Point> = ends.into_iter().collect();
    let mut least: FxHashMap<&Point, Visitors> = FxHashMap::default();
    for (point, visitors) in points.into_iter().filter(|(point, _)| !ends.contains(point)) {
        let kept = least.entry(point).or_insert(*visitors);
        *kept = (*kept).min(*visitors);
    }
    least.into_iter().map(|(point, visitors)| (point.clone(), visitors))
}

/// Chains pieces, each given from left to right, that continue one another in a straight line.
fn join(pieces: &[&Stretch]) -> Vec<Stretch> {
    // One gap begins at each point, so at most one piece leaves it to the right.
    let leaving: FxHashMap<&Point, usize> =
        pieces.iter().enumerate().map(|(index, ([left, _], _))| (left, index)).collect();
    let mut continues = vec![false; pieces.len()];
    let next: Vec<Option<usize>> = (pieces.iter())
        .map(|([left, right], _)| {
            let in_line = |&next: &usize| right.is_in_line_with(left, &pieces[next].0[1]);
            leaving.get(right).copied().filter(in_line).inspect(|&next| continues[next] = true)
        })
        .collect();
    (0..pieces.len())
        .filter(|&piece| !continues[piece])
        .map(|first| {
            let last =
                std::iter::successors(Some(first), |&piece| next[piece]).last().unwrap_or(first);
            let (([left, _], at_left), ([_, right], at_right)) = (pieces[first], pieces[last]);
            ([left.clone(), right.clone()], if left < right { *at_left } else { *at_right })
        })
        .collect()
}
