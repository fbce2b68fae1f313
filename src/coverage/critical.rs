//! Joins the tiles' worst gaps into critical points and whole critical stretches.

use std::collections::{HashMap, HashSet};

use super::tile::Findings;
use crate::schedule::{Fence, Point, Repeat};

#[derive(Clone, Debug, Default)]
pub(super) struct Critical {
    pub(super) points: Vec<Point>,
    pub(super) stretches: Vec<[Point; 2]>,
}

impl Critical {
    /// From the tiles whose worst gap is the idle time.
    pub(super) fn gather<'a>(
        tiles: impl Iterator<Item = &'a Findings> + Clone,
        fence: &Fence,
        repeat: Option<&Repeat>,
    ) -> Self {
        let reduce = |point: &Point| match repeat {
            Some(repeat) => repeat.reduce(point, fence),
            None => Point::new(&point.time, fence.wrap(&point.position)),
        };
        let pieces: Vec<&[Point; 2]> = tiles.clone().flat_map(|tile| &tile.stretches).collect();
        // No second gap can begin inside a piece, so a point on a stretch is the end of a piece.
        let on_stretches: HashSet<Point> = pieces.iter().copied().flatten().map(reduce).collect();
        let points = tiles.flat_map(|tile| &tile.points).map(reduce);
        let mut points: Vec<Point> = points.filter(|point| !on_stretches.contains(point)).collect();
        points.sort_unstable();
        points.dedup();
        Self { points, stretches: join(&pieces) }
    }
}

/// Chains pieces, each given from left to right, that continue one another in a straight line.
fn join(pieces: &[&[Point; 2]]) -> Vec<[Point; 2]> {
    // One gap begins at each point, so at most one piece leaves it to the right.
    let leaving: HashMap<&Point, usize> = pieces.iter().enumerate().map(|(index, piece)| (&piece[0], index)).collect();
    let mut continues = vec![false; pieces.len()];
    let next: Vec<Option<usize>> = (pieces.iter())
        .map(|[left, right]| {
            let in_line = |&next: &usize| (right - left).is_parallel_to(&(&pieces[next][1] - right));
            leaving.get(right).copied().filter(in_line).inspect(|&next| continues[next] = true)
        })
        .collect();
    let mut stretches: Vec<[Point; 2]> = (0..pieces.len())
        .filter(|&piece| !continues[piece])
        .map(|first| {
            let last = std::iter::successors(Some(first), |&piece| next[piece]).last().unwrap_or(first);
            let mut ends = [pieces[first][0].clone(), pieces[last][1].clone()];
            ends.sort();
            ends
        })
        .collect();
    stretches.sort_unstable();
    stretches
}
