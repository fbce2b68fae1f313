//! The least length at which some number of equal stretches, the lids, cover all that is watched.

use super::watched_parts::{WatchedPart, two_laps};
use crate::number::Number;

/// There must be a place and a lid.
pub(crate) fn on_segment(row: &[WatchedPart], lids: usize) -> Number {
    let hull = &row[row.len() - 1].to - &row[0].from;
    shortest(row, lids, hull / Number::from(lids))
}

/// The length, and the place at which a first lid begins. `None` unless the lids leave more than
/// half of the circle free, which is when shuttling on them beats running.
pub(crate) fn on_circle(
    row: &[WatchedPart],
    lids: usize,
    length: &Number,
) -> Option<(Number, usize)> {
    let laps = two_laps(row, length);
    let size = row.len();
    let limit = length / Number::from(2 * lids);
    // The free half is in no more pieces than there are lids, so one piece is this long.
    let follows_a_long_gap =
        |&first: &usize| &laps[first + size].from - &laps[first + size - 1].to > limit;
    let mut best: Option<(Number, usize)> = None;
    for first in (0..size).filter(follows_a_long_gap) {
        let lap = &laps[first..first + size];
        let to_beat = best.as_ref().map_or(&limit, |best| &best.0);
        if let Some(enough) = shorter_than(lap, lids, to_beat) {
            best = Some((shortest(lap, lids, enough), first));
        }
    }
    best
}

/// Bisects, and since each cover is shrunk to fit, ends at the exact length.
fn shortest(row: &[WatchedPart], lids: usize, mut enough: Number) -> Number {
    let mut at_least = Number::ZERO;
    while let Some(shorter) = shorter_than(row, lids, &enough) {
        let middle = ((&at_least + &shorter) / 2).simplest_within(&((&shorter - &at_least) / 4));
        enough = shorter_than(row, lids, &middle).unwrap_or_else(|| {
            at_least = middle;
            shorter
        });
    }
    enough
}

/// A length below `limit` that is enough, if there is one. Lids just short of the limit are laid
/// from left to right, and each run of them that lie end to end is then shrunk to what it covers.
fn shorter_than(row: &[WatchedPart], mut lids: usize, limit: &Number) -> Option<Number> {
    let mut rest = limit.is_positive().then_some(row)?;
    let mut enough = Number::ZERO;
    while let Some(first) = rest.first() {
        let mut last = first;
        let (covered, run) = loop {
            let covered = &last.to - &first.from;
            let run = (covered.floor_div(limit) + 1).to_usize().filter(|&run| run <= lids)?;
            let end = &first.from + limit * Number::from(run);
            let reached;
            (reached, rest) = rest.split_at(rest.partition_point(|place| place.from < end));
            match reached.last() {
                Some(further) => last = further,
                None => break (covered, run),
            }
        };
        lids -= run;
        enough = enough.max(covered / Number::from(run));
    }
    Some(enough)
}
