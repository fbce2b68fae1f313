//! Lays a region's trapezoids side by side, across the ends of a period and of a lap.

use std::collections::VecDeque;
use std::sync::Arc;

use rayon::prelude::*;

use super::fragment::{Facing, Fragment};
use super::region::{Piece, Serial};
use super::{REGIONS_WORTH_SHARING, Region, TileIndex};
use crate::coverage::AnalysisError;
use crate::coverage::sweep::trapezoid::Side;
use crate::number::Number;
use crate::schedule::{Point, Shift};

pub(super) struct LaidOut {
    /// The key that sorts regions: the earliest corner, and in a tie the order in which they were found.
    pub(super) rank: (Point, Serial),
    pub(super) region: Region,
}

/// The region that some fragments make up, with its earliest corner in the first period and lap.
pub(super) fn region(
    fragments: &[Arc<Fragment>],
    tile_index: &TileIndex<'_>,
) -> Result<Option<LaidOut>, AnalysisError> {
    let measured = fragments.par_iter().with_min_len(REGIONS_WORTH_SHARING);
    let measured = measured.map(|fragment| fragment.pieces(tile_index.control));
    let mut pieces = measured.collect::<Result<Vec<_>, _>>()?.concat();
    pieces.sort_unstable_by_key(|piece| piece.serial);
    let is_open = fragments.iter().any(|fragment| fragment.is_open);
    let endless = is_open && bring_together(&mut pieces, tile_index)?;

    let sides = pieces.iter().flat_map(|piece| [&piece.shape.left, &piece.shape.right]);
    let Some(corner) = sides.map(Side::start_point).min() else { return Ok(None) };
    let home = homeward(&corner, tile_index);
    if !home.is_zero() {
        for piece in &mut pieces {
            piece.shape = piece.shape.shifted(&home);
        }
    }
    let rank = (&corner + &home, pieces[0].serial);
    Ok(Region::new(pieces, endless, tile_index.schedule()).map(|region| LaidOut { rank, region }))
}

/// Moves each piece beside its neighbours, outwards from the first, and says whether the region
/// meets its own copy. If so, it is cut where the two ways round meet.
fn bring_together(pieces: &mut [Piece], tile_index: &TileIndex<'_>) -> Result<bool, AnalysisError> {
    let links = links(pieces, tile_index)?;
    let mut placements: Vec<Option<Shift>> = vec![None; pieces.len()];
    let mut queue = VecDeque::new();
    let mut endless = false;
    if let Some(first) = placements.first_mut() {
        queue.push_back((0, first.insert(Shift::default()).clone()));
    }
    while let Some((piece, here)) = queue.pop_front() {
        tile_index.control.check()?;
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
fn homeward(point: &Point, tile_index: &TileIndex<'_>) -> Shift {
    let home = tile_index.schedule().fence.reduce(point, tile_index.repeat());
    if home == *point { Shift::default() } else { &home - point }
}

/// Two pieces that share more than a point of a side once the neighbour has moved by `step`.
struct Link {
    piece: usize,
    neighbour: usize,
    /// `None` for no shift, which takes no room. Nearly all are so in a region of a million pieces.
    step: Option<Box<Shift>>,
}

/// Each link both ways, by piece, and then by where in the first period and lap the two meet.
fn links(pieces: &[Piece], tile_index: &TileIndex<'_>) -> Result<Vec<Link>, AnalysisError> {
    let left = |piece: usize| &pieces[piece].shape.left;
    let mut lefts: Vec<usize> =
        (0..pieces.len()).filter(|&piece| left(piece).start < left(piece).end).collect();
    tile_index.control.sort_by(&mut lefts, &|&one, &other| left(one).cmp(left(other)))?;
    let mut meetings = Vec::with_capacity(pieces.len());
    for (piece, right) in pieces.iter().map(|piece| &piece.shape.right).enumerate() {
        for copy in tile_index.copies(right, Facing::Right).filter(|copy| copy.start < copy.end) {
            tile_index.control.check()?;
            let first = lefts.partition_point(|&other| {
                (&left(other).position, &left(other).end) <= (&copy.position, &copy.start)
            });
            let overlaps = |other: &&usize| {
                left(**other).position == copy.position && left(**other).start < copy.end
            };
            for &neighbour in lefts[first..].iter().take_while(overlaps) {
                let Side { start, end, .. } = left(neighbour);
                let shared = Side {
                    start: start.max(&copy.start).clone(),
                    end: end.min(&copy.end).clone(),
                    ..copy.clone()
                };
                let is_in_place = (&copy.start, &copy.position) == (&right.start, &right.position);
                let step =
                    (!is_in_place).then(|| Box::new(&right.start_point() - &copy.start_point()));
                meetings
                    .push((leftmost_copy(&shared, tile_index), Link { piece, neighbour, step }));
            }
        }
    }
    tile_index.control.sort_by(&mut meetings, &|one, other| one.0.cmp(&other.0))?;
    let mut links = Vec::with_capacity(2 * meetings.len());
    for (_, link) in meetings {
        let step = link.step.as_ref().map(|step| Box::new(&Shift::default() - step.as_ref()));
        let back = Link { piece: link.neighbour, neighbour: link.piece, step };
        links.extend([link, back]);
    }
    links.sort_by_key(|link| link.piece);
    Ok(links)
}

/// The least position, and then time, at which a side lies in the first period and lap.
fn leftmost_copy(side: &Side, tile_index: &TileIndex<'_>) -> (Number, Number) {
    let start = side.start_point();
    let fence = &tile_index.schedule().fence;
    let home = fence.reduce(&start, tile_index.repeat());
    let mut least = (home.position.clone(), home.time.clone());
    if let Some(repeat) = tile_index.repeat() {
        let mut position = home.position;
        let mut rest = home.time + side.duration();
        while rest > repeat.period && !tile_index.control.is_cancelled() {
            (position, rest) = (fence.wrap(&(position - &repeat.drift)), rest - &repeat.period);
            least = least.min((position.clone(), Number::ZERO));
        }
    }
    least
}
