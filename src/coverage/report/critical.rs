//! Joins the tiles' worst gaps into critical points and whole critical stretches.
//!
//! A tight schedule has tens of thousands of them. So each tile tidies its own once, only what
//! lies on a border between tiles is compared again, and the sorted lists wait until asked for.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::coverage::gap::Visitors;
use crate::coverage::tiles::tile_position::TilePlace;
use crate::number::Number;
use crate::schedule::Point;

/// How many critical points a tile keeps when there are too many: enough to dot it evenly in a picture.
const SAMPLE: usize = 32;

/// Where a worst gap begins, and whose it is.
pub(crate) type CriticalPoint = (Point, Visitors);

/// The ends of a line along which worst gaps begin, and whose gap it is at the earlier end.
pub(super) type Stretch = ([Point; 2], Visitors);

/// The longest gaps of one tile, as its sweep finds them.
#[derive(Debug, Default)]
pub(crate) struct WorstGaps {
    /// 0 if no gap begins in the tile.
    pub(crate) length: Number,
    /// Where one side of a trapezoid is that long. Each point comes once.
    pub(crate) points: Vec<CriticalPoint>,
    /// Where it is that long all along; each from left to right.
    pub(crate) pieces: Vec<Stretch>,
}

impl WorstGaps {
    /// The earliest point at which one begins.
    pub(crate) fn first(&self) -> Option<CriticalPoint> {
        let points = self.points.iter().map(|(point, visitors)| (point, *visitors));
        let ends = self.pieces.iter().map(|([left, right], visitors)| (left.min(right), *visitors));
        points.chain(ends).min().map(|(point, visitors)| (point.clone(), visitors))
    }
}

/// Where the worst gaps of one tile begin.
#[derive(Clone, Debug)]
pub(crate) struct Beginnings {
    /// The critical points clear of the tile's border, which no other tile can repeat or continue.
    inner_points: Inner<Point>,
    inner_stretches: Inner<[Point; 2]>,
    /// The critical points on the tile's border, moved into the first period and lap.
    border_points: Vec<CriticalPoint>,
    /// Each from left to right, and its ends on the border again, in the first period and lap.
    border_pieces: Vec<Stretch>,
    border_ends: Vec<Point>,
}

/// A list, or only its length and a sample.
#[derive(Clone, Debug)]
pub(crate) struct Inner<T> {
    count: usize,
    list: Vec<(T, Visitors)>,
}

impl<T> From<Vec<(T, Visitors)>> for Inner<T> {
    fn from(list: Vec<(T, Visitors)>) -> Self {
        Self { count: list.len(), list }
    }
}

impl<T: Clone> Inner<T> {
    fn keep_a_sample(&mut self) {
        let step = self.list.len().div_ceil(SAMPLE).max(1);
        self.list = self.list.iter().step_by(step).cloned().collect();
    }
}

impl Beginnings {
    pub(crate) fn new(
        WorstGaps { mut points, pieces, .. }: WorstGaps,
        place: &TilePlace<'_>,
    ) -> Self {
        let ends = || pieces.iter().flat_map(|(ends, _)| ends);
        drop_ends(&mut points, ends());
        let on_border = points.extract_if(.., |(point, _)| place.borders_on(point));
        let border_points =
            on_border.map(|(point, visitors)| (place.reduce(&point), visitors)).collect();
        let (border_pieces, inner_stretches): (Vec<_>, Vec<_>) =
            join(&pieces.iter().collect::<Vec<_>>())
                .partition(|(ends, _)| ends.iter().any(|end| place.borders_on(end)));
        let border_ends = ends().filter(|end| place.borders_on(end));
        Self {
            inner_points: points.into(),
            inner_stretches: inner_stretches
                .into_iter()
                .map(earlier_end_first)
                .collect::<Vec<_>>()
                .into(),
            border_points,
            border_pieces,
            border_ends: border_ends.map(|end| place.reduce(end)).collect(),
        }
    }

    /// How many inner points and stretches it holds.
    pub(crate) fn listed(&self) -> usize {
        self.inner_points.list.len() + self.inner_stretches.list.len()
    }

    pub(super) fn has_its_lists(&self) -> bool {
        self.listed() == self.inner_points.count + self.inner_stretches.count
    }

    /// Keeps only the number and a sample of the inner points and stretches.
    pub(crate) fn let_lists_go(&mut self) {
        self.inner_points.keep_a_sample();
        self.inner_stretches.keep_a_sample();
    }
}

/// The tiles whose worst gap is the idle time.
#[derive(Debug)]
pub(crate) struct Critical {
    tiles: Vec<Arc<Beginnings>>,
    /// The points and the stretches that touch a border between tiles, each earliest first.
    border_points: Vec<CriticalPoint>,
    border_stretches: OnceLock<Vec<Stretch>>,
    sorted: OnceLock<Sorted>,
}

/// The points and the whole stretches, earliest first, each list with its visitors beside it.
#[derive(Debug)]
pub(crate) struct Sorted {
    pub(crate) points: (Vec<Point>, Vec<Visitors>),
    pub(crate) stretches: (Vec<[Point; 2]>, Vec<Visitors>),
}

impl Critical {
    /// Joins the tiles' critical points with those `at_stations`, which belong to no tile.
    pub(super) fn gather<'a>(
        tiles: Vec<Arc<Beginnings>>,
        at_stations: impl Iterator<Item = &'a CriticalPoint>,
    ) -> Self {
        let mut border_points: Vec<CriticalPoint> = at_stations.cloned().collect();
        border_points.extend(tiles.iter().flat_map(|tile| &tile.border_points).cloned());
        drop_ends(&mut border_points, tiles.iter().flat_map(|tile| &tile.border_ends));
        keep_distinct(&mut border_points);
        Self { tiles, border_points, border_stretches: OnceLock::new(), sorted: OnceLock::new() }
    }

    pub(crate) fn count<T: CriticalPlace>(&self) -> usize {
        T::on_borders(self).len()
            + self.tiles.iter().map(|tile| T::inner(tile).count).sum::<usize>()
    }

    /// Whether every tile still holds all its critical points, and not only a sample.
    pub(crate) fn is_listed_in_full(&self) -> bool {
        self.tiles.iter().all(|tile| tile.has_its_lists())
    }

    /// The critical points or stretches, in no particular order.
    pub(crate) fn all<T: CriticalPlace>(&self) -> impl Iterator<Item = &(T, Visitors)> {
        self.tiles.iter().flat_map(|tile| T::inside(tile)).chain(T::on_borders(self))
    }

    /// The stretches in no particular order, and cut wherever they pass from one tile to the next.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Stretch> {
        self.tiles
            .iter()
            .flat_map(|tile| tile.inner_stretches.list.iter().chain(&tile.border_pieces))
    }

    pub(crate) fn sorted(&self) -> &Sorted {
        // Not `get_or_init`: a thread that waits for parallel work may take up other work meanwhile.
        if let Some(sorted) = self.sorted.get() {
            return sorted;
        }
        let (points, stretches) = rayon::join(|| self.in_order(), || self.in_order());
        self.sorted.get_or_init(|| Sorted { points, stretches })
    }

    fn in_order<T: CriticalPlace>(&self) -> (Vec<T>, Vec<Visitors>) {
        let mut all: Vec<&(T, Visitors)> = self.all().collect();
        all.par_sort_unstable();
        all.into_iter().cloned().unzip()
    }
}

/// A critical point, or a whole critical stretch with its earlier end first.
pub(crate) trait CriticalPlace: Clone + Ord + Send + Sync + 'static {
    fn beginning(&self) -> &Point;

    fn inner(tile: &Beginnings) -> &Inner<Self>;

    /// The findings of this kind that touch a border between tiles, earliest first.
    fn on_borders(critical: &Critical) -> &[(Self, Visitors)];

    /// The findings of this kind that are clear of a tile's border.
    fn inside(tile: &Beginnings) -> &[(Self, Visitors)] {
        &Self::inner(tile).list
    }
}

impl CriticalPlace for Point {
    fn beginning(&self) -> &Point {
        self
    }

    fn inner(tile: &Beginnings) -> &Inner<Self> {
        &tile.inner_points
    }

    fn on_borders(critical: &Critical) -> &[CriticalPoint] {
        &critical.border_points
    }
}

impl CriticalPlace for [Point; 2] {
    fn beginning(&self) -> &Point {
        &self[0]
    }

    fn inner(tile: &Beginnings) -> &Inner<Self> {
        &tile.inner_stretches
    }

    fn on_borders(critical: &Critical) -> &[Stretch] {
        critical.border_stretches.get_or_init(|| {
            let pieces: Vec<&Stretch> =
                critical.tiles.iter().flat_map(|tile| &tile.border_pieces).collect();
            let mut stretches: Vec<Stretch> = join(&pieces).map(earlier_end_first).collect();
            stretches.sort_unstable();
            stretches
        })
    }
}

fn earlier_end_first((mut ends, visitors): Stretch) -> Stretch {
    ends.sort();
    (ends, visitors)
}

/// Sorts the points and keeps each once, with the least of its visitors.
pub(crate) fn keep_distinct<P: Ord>(points: &mut Vec<(P, Visitors)>) {
    points.sort_unstable();
    points.dedup_by(|later, earlier| later.0 == earlier.0);
}

/// No second gap can begin inside a stretch, so a point on one is the end of one of its pieces.
fn drop_ends<'a>(points: &mut Vec<CriticalPoint>, ends: impl Iterator<Item = &'a Point>) {
    if !points.is_empty() {
        let ends: FxHashSet<&Point> = ends.collect();
        points.retain(|(point, _)| !ends.contains(point));
    }
}

/// Chains pieces, each given from left to right, that continue one another in a straight line.
fn join(pieces: &[&Stretch]) -> impl Iterator<Item = Stretch> {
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
    (0..pieces.len()).filter(move |&piece| !continues[piece]).map(move |first| {
        let last = std::iter::successors(Some(first), |&piece| next[piece]).last().unwrap_or(first);
        let (([left, _], at_left), ([_, right], at_right)) = (pieces[first], pieces[last]);
        ([left.clone(), right.clone()], if left < right { *at_left } else { *at_right })
    })
}
