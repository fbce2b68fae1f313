//! Groups uncovered trapezoids into connected regions, across the ends of a period and of a lap.

use std::collections::VecDeque;

use rayon::prelude::*;

use super::region::Piece;
use super::trapezoid::{Side, Trapezoid};
use super::{AnalysisError, Progress, Region};
use crate::number::Number;
use crate::schedule::{Fence, Point, Repeat, Schedule, Shift};

/// Part of a trapezoid's side, carried by `shift` into the first period and the first lap.
struct Contact {
    side: Side,
    piece: usize,
    shift: Shift,
}

/// Each region is laid out in one piece. They come earliest first.
pub(super) fn regions(
    pieces: &[Piece],
    schedule: &Schedule,
    repeat: Option<&Repeat>,
    progress: &Progress,
) -> Result<Vec<Region>, AnalysisError> {
    let fence = &schedule.fence;
    let neighbours = neighbours(pieces, fence, repeat);
    let mut placements: Vec<Option<Shift>> = vec![None; pieces.len()];
    let mut regions = Vec::new();
    for seed in 0..pieces.len() {
        if placements[seed].is_some() {
            continue;
        }
        placements[seed] = Some(Shift::default());
        let (mut placed, mut endless) = (Vec::new(), false);
        let mut queue = VecDeque::from([(seed, Shift::default())]);
        while let Some((piece, here)) = queue.pop_front() {
            progress.check()?;
            placed.push(pieces[piece].shifted(&here));
            for (neighbour, step) in &neighbours[piece] {
                let there = &here + step;
                if let Some(earlier) = &placements[*neighbour] {
                    // Reaching a piece in a second place means that the region meets its own copy.
                    endless |= *earlier != there;
                } else {
                    placements[*neighbour] = Some(there.clone());
                    queue.push_back((*neighbour, there));
                }
            }
        }
        let home =
            homeward(&earliest_corner(placed.iter().map(|piece| &piece.shape)), fence, repeat);
        if !home.is_zero() {
            placed = placed.iter().map(|piece| piece.shifted(&home)).collect();
        }
        regions.extend(Region::new(placed, endless, schedule));
    }
    regions.sort_by_cached_key(|region| earliest_corner(region.pieces()));
    Ok(regions)
}

fn earliest_corner<'a>(pieces: impl IntoIterator<Item = &'a Trapezoid>) -> Point {
    let sides = pieces.into_iter().flat_map(|piece| [&piece.left, &piece.right]);
    sides.map(Side::start_point).min().unwrap_or_else(|| Point::new(0, 0))
}

/// What carries a point into the first period and the first lap.
fn homeward(point: &Point, fence: &Fence, repeat: Option<&Repeat>) -> Shift {
    &fence.reduce(point, repeat) - point
}

/// For each piece, those that share more than a point of a side with it, and how each must move
/// to lie beside it.
fn neighbours(
    pieces: &[Piece],
    fence: &Fence,
    repeat: Option<&Repeat>,
) -> Vec<Vec<(usize, Shift)>> {
    let sorted_contacts = |side_of: fn(&Trapezoid) -> &Side| {
        let all = pieces.iter().enumerate();
        let mut contacts: Vec<Contact> = all
            .flat_map(|(index, piece)| contacts(side_of(&piece.shape), index, fence, repeat))
            .collect();
        contacts.par_sort_unstable_by(|one, other| one.side.cmp(&other.side));
        contacts
    };
    let (rights, lefts) =
        (sorted_contacts(|piece| &piece.right), sorted_contacts(|piece| &piece.left));
    let mut neighbours = vec![Vec::new(); pieces.len()];
    let (mut rights, mut lefts) = (rights.iter().peekable(), lefts.iter().peekable());
    while let (Some(right), Some(left)) = (rights.peek(), lefts.peek()) {
        let (one, other) = (&right.side, &left.side);
        if one.position == other.position && one.start < other.end && other.start < one.end {
            neighbours[right.piece].push((left.piece, &left.shift - &right.shift));
            neighbours[left.piece].push((right.piece, &right.shift - &left.shift));
        }
        if (&one.position, &one.end) < (&other.position, &other.end) {
            rights.next();
        } else {
            lefts.next();
        }
    }
    neighbours
}

/// Cuts a side wherever a period ends.
fn contacts(side: &Side, piece: usize, fence: &Fence, repeat: Option<&Repeat>) -> Vec<Contact> {
    let mut contacts = Vec::new();
    let mut rest = side.clone();
    while rest.start < rest.end {
        let shift = homeward(&rest.start_point(), fence, repeat);
        let period_end: Option<Number> = repeat.map(|repeat| &repeat.period - &shift.time);
        let end = period_end.filter(|end| *end < rest.end).unwrap_or_else(|| rest.end.clone());
        contacts.push(Contact {
            side: Side { end: end.clone(), ..rest.clone() }.shifted(&shift),
            piece,
            shift,
        });
        rest.start = end;
    }
    contacts
}
