//! A bound on the gaps that begin in a tile, found without looking at a single crossing.
//!
//! An edge that spans the whole strip ends every gap begun before it. If an agent's sight reaches
//! the strip there, it also ends every gap begun before that sight first leaves any of it.

use super::grid::Cell;
use super::store::Store;
use crate::number::Ball;

/// Every gap that begins before `holds_until` is over by `closes_by`, or has no length.
#[derive(Clone, Copy)]
struct Barrier {
    holds_until: f64,
    closes_by: f64,
}

/// An edge at which an agent ceases to see, with floats that enclose its times in the strip.
struct Departure {
    shelf: u32,
    earliest: f64,
    latest: f64,
}

/// It reads the tile's band and the next, and is 0 only if no gap begins in the tile.
pub(super) fn longest_possible_gap(cell: Cell, store: &Store) -> f64 {
    let (grid, next) = (&store.grid, Cell { band: cell.band + 1, ..cell });
    if store.edges_in(cell).next().is_none() {
        return 0.0;
    }
    let (strip, band) = (grid.positions(cell), grid.times(cell));
    let (left, right) = (Ball::from(&strip.start), Ball::from(&strip.end));
    let (start, end) = (Ball::from(&band.start).low(), Ball::from(&band.end).high());

    let (mut barriers, mut arrivals, mut departures) = (Vec::new(), Vec::new(), Vec::new());
    for (shelf, edge) in store.edges_in(cell).chain(store.edges_in(next)) {
        let spans = edge.strips.spans(cell.strip);
        if !spans && edge.change >= 0 {
            continue;
        }
        let (earliest, latest) = edge.rough.time_bounds_between(left, right);
        if edge.change < 0 {
            let earliest = earliest.max(edge.rough.time_bounds().0);
            departures.push(Departure { shelf, earliest, latest });
        } else if edge.change > 0 {
            arrivals.push((shelf, barriers.len()));
        }
        if spans {
            barriers.push(Barrier { holds_until: earliest, closes_by: latest });
        }
    }
    // No departure up to the end of the next band was missed, and none after it was looked for.
    let read_until =
        if next.band < grid.shape.bands { grid.times(next).end } else { store.extent.times().end };
    let read_until = Ball::from(&read_until).low();
    let seen_until = all_seen_until(store.onlookers.seeing_all_of(cell, grid), &mut departures);
    barriers.extend(
        seen_until.map(|time| Barrier { holds_until: time.min(read_until), closes_by: start }),
    );
    lengthen(&mut barriers, &arrivals, departures, read_until);

    // A far horizon would give a bound so loose that the tile seems to reach every later one.
    let meets_horizon = store.extent.repeat.is_none() && next.band + 1 >= grid.shape.bands;
    let horizon = if meets_horizon { Ball::from(&store.extent.span).high() } else { f64::INFINITY };
    longest_between(barriers, start, end, horizon)
}

/// Until when one of the agents that see the whole strip at the band's start surely still does.
fn all_seen_until(onlookers: usize, departures: &mut [Departure]) -> Option<f64> {
    let last = onlookers.checked_sub(1)?;
    departures.sort_unstable_by(|one, other| {
        one.shelf.cmp(&other.shelf).then(one.earliest.total_cmp(&other.earliest))
    });
    let agents = departures.chunk_by(|one, other| one.shelf == other.shelf);
    let mut firsts: Vec<f64> = agents.map(|own| own[0].earliest).collect();
    firsts.sort_unstable_by(f64::total_cmp);
    Some(firsts.get(last).copied().unwrap_or(f64::INFINITY))
}

/// Lets each arrival, given by its shelf and its barrier, hold until its agent's next departure.
fn lengthen(
    barriers: &mut [Barrier],
    arrivals: &[(u32, usize)],
    mut departures: Vec<Departure>,
    read_until: f64,
) {
    departures.sort_unstable_by(|one, other| {
        one.shelf.cmp(&other.shelf).then(one.latest.total_cmp(&other.latest))
    });
    for own in departures.chunk_by_mut(|one, other| one.shelf == other.shelf) {
        for index in (1..own.len()).rev() {
            own[index - 1].earliest = own[index - 1].earliest.min(own[index].earliest);
        }
    }
    for &(shelf, barrier) in arrivals {
        let arrival = barriers[barrier].holds_until;
        let passed =
            departures.partition_point(|gone| (gone.shelf, gone.latest) < (shelf, arrival));
        let next = departures.get(passed).filter(|next| next.shelf == shelf);
        let departure = next.map_or(read_until, |next| next.earliest.min(read_until));
        barriers[barrier].holds_until = arrival.max(departure);
    }
}

/// For the gaps that begin from `start` to `end`, all of which are over by `closed_by`.
fn longest_between(mut barriers: Vec<Barrier>, start: f64, end: f64, mut closed_by: f64) -> f64 {
    barriers.retain(|barrier| {
        if barrier.holds_until > end {
            closed_by = closed_by.min(barrier.closes_by);
        }
        start < barrier.holds_until && barrier.holds_until <= end
    });
    barriers.sort_unstable_by(|one, other| other.holds_until.total_cmp(&one.holds_until));
    let mut longest = 0.0_f64;
    for barrier in barriers.into_iter().chain([Barrier { holds_until: start, closes_by: start }]) {
        let length = closed_by - barrier.holds_until;
        // Infinite times leave no length to compare, and bound nothing.
        longest = if length.is_nan() { f64::INFINITY } else { longest.max(length) };
        closed_by = closed_by.min(barrier.closes_by);
    }
    if longest > 0.0 { longest.next_up() } else { 0.0 }
}
