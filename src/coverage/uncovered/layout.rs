//! Lays a region's trapezoids side by side, across the ends of a period and of a lap.

use std::collections::VecDeque;
use std::sync::Arc;

use rayon::prelude::*;

use super::fragment::Fragment;
use super::region::{Piece, Serial};
use super::{Atlas, REGIONS_WORTH_SHARING, Region};
use crate::coverage::AnalysisError;
use crate::coverage::trapezoid::{Side, Trapezoid};
use crate::number::Number;
use crate::schedule::{Point, Shift};

pub(super) struct LaidOut {
    /// Regions go by their earliest corners, and two that touch there as they were found.
    pub(super) rank: (Point, Serial),
    pub(super) region: Region,
}

/// The region that some fragments make up, with its earliest corner in the first period and lap.
pub(super) fn region(
    fragments: &[Arc<Fragment>],
    atlas: &Atlas<'_>,
) -> Result<Option<LaidOut>, AnalysisError> {
    let measured = fragments.par_iter().with_min_len(REGIONS_WORTH_SHARING);
    let measured = measured.map(|fragment| fragment.pieces(atlas.target, atlas.progress));
    let mut pieces = measured.collect::<Result<Vec<_>, _>>()?.concat();
    pieces.sort_unstable_by_key(|piece| piece.serial);
    let is_open = fragments.iter().any(|fragment| fragment.is_open);
    let endless = is_open && bring_together(&mut pieces, atlas)?;

    let sides = pieces.iter().flat_map(|piece| [&piece.shape.left, &piece.shape.right]);
    let Some(corner) = sides.map(Side::start_point).min() else { return Ok(None) };
    let home = homeward(&corner, atlas);
    if !home.is_zero() {
        for piece in &mut pieces {
            piece.shape = piece.shape.shifted(&home);
        }
    }
    let rank = (&corner + &home, pieces[0].serial);
    Ok(Region::new(pieces, endless, atlas.schedule()).map(|region| LaidOut { rank, region }))
}

/// Moves each piece beside its neighbours, outwards from the first, and says whether the region
/// meets its own copy. If so, it is cut where the two ways round meet.
fn bring_together(pieces: &mut [Piece], atlas: &Atlas<'_>) -> Result<bool, AnalysisError> {
    let links = links(pieces, atlas)?;
    let mut placements: Vec<Option<Shift>> = vec![None; pieces.len()];
    let (mut queue, mut endless) = (VecDeque::new(), false);
    if let Some(first) = placements.first_mut() {
        queue.push_back((0, first.insert(Shift::default()).clone()));
    }
    while let Some((piece, here)) = queue.pop_front() {
        atlas.progress.check()?;
        pieces[piece].shape = pieces[piece].shape.shifted(&here);
        let own = links[links.partition_point(|link| link.piece < piece)..].iter();
        for link in own.take_while(|link| link.piece == piece) {
            let there =
                link.step.as_ref().map_or_else(|| here.clone(), |step| &here + step.as_ref());
            if let Some(earlier) = &placements[link.neighbour] {
                endless |= *earlier != there;
            } else {
                placements[link.neighbour] = Some(there.clone());
                queue.push_back((link.neighbour, there));
            }
        }
    }
    Ok(endless)
}

/// What carries a point into the first period and the first lap.
fn homeward(point: &Point, atlas: &Atlas<'_>) -> Shift {
    let home = atlas.schedule().fence.reduce(point, atlas.repeat());
    if home == *point { Shift::default() } else { &home - point }
}

/// A shift that takes no room when it is zero, as nearly all are in a region of a million pieces.
type RareShift = Option<Box<Shift>>;

fn rare(shift: Shift) -> RareShift {
    (!shift.is_zero()).then(|| Box::new(shift))
}

/// Two pieces that share more than a point of a side once the neighbour has moved by `step`.
struct Link {
    piece: usize,
    neighbour: usize,
    step: RareShift,
}

/// Part of a trapezoid's side, carried by `shift` into the first period and the first lap.
struct HomedSide {
    side: Side,
    piece: usize,
    shift: RareShift,
}

/// Each link both ways, in the order of the pieces.
fn links(pieces: &[Piece], atlas: &Atlas<'_>) -> Result<Vec<Link>, AnalysisError> {
    let sorted = |side_of: fn(&Trapezoid) -> &Side| {
        let mut sides = Vec::with_capacity(pieces.len());
        for (index, piece) in pieces.iter().enumerate().take_while(|_| atlas.progress.goes_on()) {
            add_homed(side_of(&piece.shape), index, atlas, &mut sides);
        }
        atlas.progress.sort_by(&mut sides, &|one, other| one.side.cmp(&other.side)).map(|()| sides)
    };
    let (rights, lefts) = (sorted(|shape| &shape.right)?, sorted(|shape| &shape.left)?);
    let link = |from: &HomedSide, to: &HomedSide| {
        let [from_shift, to_shift] =
            [from, to].map(|side| side.shift.as_deref().cloned().unwrap_or_default());
        Link { piece: from.piece, neighbour: to.piece, step: rare(&to_shift - &from_shift) }
    };
    let mut links = Vec::with_capacity(2 * pieces.len());
    let (mut rights, mut lefts) = (rights.iter().peekable(), lefts.iter().peekable());
    while let (Some(right), Some(left)) = (rights.peek(), lefts.peek()) {
        let (one, other) = (&right.side, &left.side);
        if one.position == other.position && one.start < other.end && other.start < one.end {
            links.extend([link(right, left), link(left, right)]);
        }
        if (&one.position, &one.end) < (&other.position, &other.end) {
            rights.next();
        } else {
            lefts.next();
        }
    }
    links.sort_by_key(|link| link.piece);
    Ok(links)
}

/// Cuts a side wherever a period ends.
fn add_homed(side: &Side, piece: usize, atlas: &Atlas<'_>, sides: &mut Vec<HomedSide>) {
    let mut rest = side.clone();
    while rest.start < rest.end {
        let shift = homeward(&rest.start_point(), atlas);
        let period_end: Option<Number> = atlas.repeat().map(|repeat| &repeat.period - &shift.time);
        let end = period_end.filter(|end| *end < rest.end).unwrap_or_else(|| rest.end.clone());
        let side = Side { end: end.clone(), ..rest.clone() }.shifted(&shift);
        sides.push(HomedSide { side, piece, shift: rare(shift) });
        rest.start = end;
    }
}
