//! Joins the tiles' worst gaps into critical points and whole critical stretches.
//!
//! A tight schedule has tens of thousands of them. So each tile tidies its own once, only what
//! lies on a border between tiles is compared again, and the sorted lists wait until asked for.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::number::Number;
use crate::schedule::{Fence, Point, Repeat};

/// Where the worst gaps of one tile begin.
#[derive(Debug, Default)]
pub(super) struct Beginnings {
    inner_points: Vec<Point>,
    /// Each from left to right.
    stretches: Vec<[Point; 2]>,
    /// The points on the tile's border, and the stretches' ends there; in the first period and lap.
    border_points: Vec<Point>,
    border_ends: Vec<Point>,
}

/// The place of a tile in the diagram.
pub(super) struct Place<'a> {
    pub(super) times: &'a Range<Number>,
    pub(super) positions: &'a Range<Number>,
    pub(super) fence: &'a Fence,
    pub(super) repeat: Option<&'a Repeat>,
}

impl Place<'_> {
    fn borders_on(&self, point: &Point) -> bool {
        [&self.times.start, &self.times.end].contains(&&point.time)
            || [&self.positions.start, &self.positions.end].contains(&&point.position)
    }

    fn reduce(&self, point: &Point) -> Point {
        match self.repeat {
            Some(repeat) => repeat.reduce(point, self.fence),
            None => Point::new(&point.time, self.fence.wrap(&point.position)),
        }
    }
}

impl Beginnings {
    /// From single `points` and from `pieces` of legs, each given from left to right.
    pub(super) fn new(mut points: Vec<Point>, pieces: &[[Point; 2]], place: &Place<'_>) -> Self {
        // No second gap can begin inside a piece, so a point on a stretch is the end of a piece.
        let mut seen: FxHashSet<Point> = pieces.iter().flatten().cloned().collect();
        points.retain(|point| seen.insert(point.clone()));
        let (border_points, inner_points): (Vec<Point>, _) =
            points.into_iter().partition(|point| place.borders_on(point));
        Self {
            inner_points,
            stretches: join(&pieces.iter().collect::<Vec<_>>()),
            border_points: border_points.iter().map(|point| place.reduce(point)).collect(),
            border_ends: pieces
                .iter()
                .flatten()
                .filter(|end| place.borders_on(end))
                .map(|end| place.reduce(end))
                .collect(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Critical {
    tiles: Vec<Arc<Beginnings>>,
    border_points: Vec<Point>,
    sorted: OnceLock<(Vec<Point>, Vec<[Point; 2]>)>,
}

impl Critical {
    /// From the tiles whose worst gap is the idle time.
    pub(super) fn gather(tiles: Vec<Arc<Beginnings>>) -> Self {
        let mut border_points: FxHashSet<&Point> =
            tiles.iter().flat_map(|tile| &tile.border_points).collect();
        for end in tiles.iter().flat_map(|tile| &tile.border_ends) {
            border_points.remove(end);
        }
        let mut border_points: Vec<Point> = border_points.into_iter().cloned().collect();
        border_points.sort_unstable();
        Self { tiles, border_points, sorted: OnceLock::new() }
    }

    /// In no particular order.
    pub(super) fn points(&self) -> impl Iterator<Item = &Point> {
        self.tiles.iter().flat_map(|tile| &tile.inner_points).chain(&self.border_points)
    }

    /// In no particular order, and cut wherever they pass from one tile to the next.
    pub(super) fn pieces(&self) -> impl Iterator<Item = &[Point; 2]> {
        self.tiles.iter().flat_map(|tile| &tile.stretches)
    }

    /// The points and the whole stretches, earliest first.
    pub(super) fn sorted(&self) -> &(Vec<Point>, Vec<[Point; 2]>) {
        // Not `get_or_init`: a thread that waits for parallel work may take up other work meanwhile.
        if let Some(sorted) = self.sorted.get() {
            return sorted;
        }
        let points = || {
            let mut points: Vec<Point> = self.points().cloned().collect();
            points.par_sort_unstable();
            points
        };
        let stretches = || {
            let mut stretches = join(&self.pieces().collect::<Vec<_>>());
            for ends in &mut stretches {
                ends.sort();
            }
            stretches.sort_unstable();
            stretches
        };
        let sorted = rayon::join(points, stretches);
        self.sorted.get_or_init(|| sorted)
    }
}

/// Chains pieces, each given from left to right, that continue one another in a straight line.
fn join(pieces: &[&[Point; 2]]) -> Vec<[Point; 2]> {
    // One gap begins at each point, so at most one piece leaves it to the right.
    let leaving: FxHashMap<&Point, usize> =
        pieces.iter().enumerate().map(|(index, piece)| (&piece[0], index)).collect();
    let mut continues = vec![false; pieces.len()];
    let next: Vec<Option<usize>> = (pieces.iter())
        .map(|[left, right]| {
            let in_line = |&next: &usize| right.is_in_line_with(left, &pieces[next][1]);
            leaving.get(right).copied().filter(in_line).inspect(|&next| continues[next] = true)
        })
        .collect();
    (0..pieces.len())
        .filter(|&piece| !continues[piece])
        .map(|first| {
            let last =
                std::iter::successors(Some(first), |&piece| next[piece]).last().unwrap_or(first);
            [pieces[first][0].clone(), pieces[last][1].clone()]
        })
        .collect()
}
