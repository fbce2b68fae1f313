//! Bounds on the gaps that begin in a tile, found without looking at a single crossing.
//!
//! An edge that spans the whole strip ends every gap begun before it. If an agent's sight reaches
//! the strip there, it also ends every gap begun before that sight first leaves any of it.

use super::grid::Cell;
use crate::coverage::edges::store::Store;
use crate::number::Ball;

/// Every gap that begins before `holds_until` is over by `closes_by`, or has no length.
#[derive(Clone, Copy)]
struct Barrier {
    holds_until: f64,
    closes_by: f64,
}

/// What the barriers of one cell say. Its last gaps are closed by those of the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Barriers {
    /// No gap that these barriers close is longer.
    longest: f64,
    /// The gaps that they leave open begin no earlier; infinite if there are none.
    open_from: f64,
    /// Any gap that is open when the band begins is over by then.
    first_closing: f64,
}

impl Barriers {
    /// The barriers of a cell without edges.
    pub(super) const NONE: Self =
        Self { longest: 0.0, open_from: f64::INFINITY, first_closing: f64::INFINITY };

    /// The barriers of a cell: its edges that span the strip, after each of which all of it has
    /// just been seen.
    pub(crate) fn of(cell: Cell, store: &Store) -> Self {
        let ([left, right], count) = (store.grid.float_positions(cell), store.count_in(cell));
        let mut barriers = Vec::with_capacity(count);
        for (_, edge) in store.edges_in(cell) {
            // An edge at which sight ends comes after one at which it began, and adds little.
            if edge.change >= 0 && edge.strips.spans(cell.strip) {
                let (holds_until, closes_by) = edge.float.time_bounds_between(left, right);
                barriers.push(Barrier { holds_until, closes_by });
            }
        }
        if count == 0 { Self::NONE } else { Self::sum_up(barriers, cell, store) }
    }

    /// A bound that also uses the times for which a sight holds all of the strip. It costs several times as
    /// much.
    pub(crate) fn with_sight(cell: Cell, store: &Store) -> Self {
        let [left, right] = store.grid.float_positions(cell);
        let mut barriers = Vec::new();
        let mut arrivals = Vec::new();
        let mut departures = Vec::new();
        for (list, edge) in store.edges_in(cell) {
            let (earliest, latest) = edge.float.time_bounds_between(left, right);
            if edge.change < 0 {
                departures.push(Departure {
                    list,
                    earliest: earliest.max(edge.float.time_bounds().0),
                    latest,
                });
            }
            if edge.strips.spans(cell.strip) {
                arrivals.extend((edge.change > 0).then_some((list, barriers.len())));
                barriers.push(Barrier { holds_until: earliest, closes_by: latest });
            }
        }
        // Any departure that comes no later than the band's end is in the cell.
        let [start, end] = store.grid.float_times(cell);
        let (start, end) = (start.low(), end.high());
        let sight_count = store.sight_count.seeing_all_of(cell, &store.schedule, &store.grid);
        put_in_order(&mut departures);
        let seen_until = all_seen_until(sight_count, &departures);
        barriers.extend(seen_until.map(|time| Barrier { holds_until: time, closes_by: start }));
        lengthen(&mut barriers, &arrivals, &departures);
        for barrier in &mut barriers {
            barrier.holds_until = barrier.holds_until.min(end);
        }
        Self::sum_up(barriers, cell, store)
    }

    fn sum_up(mut barriers: Vec<Barrier>, cell: Cell, store: &Store) -> Self {
        let [start, end] = store.grid.float_times(cell);
        let after_the_start = barriers.iter().filter(|barrier| barrier.holds_until > start.high());
        let first_closing =
            after_the_start.map(|barrier| barrier.closes_by).fold(f64::INFINITY, f64::min);
        let (start, end) = (start.low().max(0.0), end.high());
        barriers.retain(|barrier| start < barrier.holds_until);
        // The bits of positive floats are in the same order as the floats.
        barriers.sort_unstable_by_key(|barrier| barrier.holds_until.to_bits());
        let last = barriers.last().map_or(start, |last| last.holds_until);
        let mut longest = 0.0_f64;
        let mut closed_by = f64::INFINITY;
        for (index, barrier) in barriers.iter().enumerate().rev() {
            closed_by = closed_by.min(barrier.closes_by);
            let since = barriers[..index].last().map_or(start, |before| before.holds_until);
            if since < end {
                longest = longest.max(difference(closed_by, since));
            }
        }
        Self { longest, open_from: if last < end { last } else { f64::INFINITY }, first_closing }
    }

    /// A bound on the cell's gaps, if those open at the band's end are over by `closed_by`. It is 0
    /// only if no gap begins in the cell.
    pub(crate) fn bound(&self, closed_by: f64) -> f64 {
        let last = if self.open_from == f64::INFINITY {
            0.0
        } else {
            difference(closed_by, self.open_from)
        };
        let longest = self.longest.max(last);
        if longest > 0.0 { longest.next_up() } else { 0.0 }
    }
}

/// The time between two floats. If that is undefined because they are infinite, it bounds nothing.
fn difference(later: f64, earlier: f64) -> f64 {
    Some(later - earlier).filter(|length| !length.is_nan()).unwrap_or(f64::INFINITY)
}

/// When the gaps that are open at the end of a cell's band are over, given the next tile's barriers.
pub(super) fn closing_after(cell: Cell, next: Option<&Barriers>, store: &Store) -> f64 {
    // The horizon closes gaps only in the last bands. Earlier, it would give so loose a bound that
    // the tile seems to reach every later one.
    let meets_horizon = store.extent.repeat.is_none() && cell.band + 2 >= store.grid.shape.bands;
    let horizon = if meets_horizon { Ball::from(&store.extent.span).high() } else { f64::INFINITY };
    let past_the_span = || {
        let ([left, right], [_, end]) =
            (store.grid.float_positions(cell), store.grid.float_times(cell));
        let edges = store.edges_in(Cell { band: cell.band + 1, ..cell });
        let spanning = edges.filter(|(_, edge)| edge.strips.spans(cell.strip));
        let times = spanning.map(|(_, edge)| edge.float.time_bounds_between(left, right));
        times
            .filter(|&(earliest, _)| earliest > end.high())
            .map(|(_, latest)| latest)
            .fold(f64::INFINITY, f64::min)
    };
    next.map_or_else(past_the_span, |next| next.first_closing).min(horizon)
}

/// An edge at which an agent ceases to see, with floats that enclose its times in the strip.
struct Departure {
    list: u32,
    earliest: f64,
    latest: f64,
}

/// Sorts them by list and latest time, and makes each as early as any of its agent's that follow it.
fn put_in_order(departures: &mut [Departure]) {
    departures.sort_unstable_by(|one, other| {
        one.list.cmp(&other.list).then(one.latest.total_cmp(&other.latest))
    });
    for own in departures.chunk_by_mut(|one, other| one.list == other.list) {
        for index in (1..own.len()).rev() {
            own[index - 1].earliest = own[index - 1].earliest.min(own[index].earliest);
        }
    }
}

/// Until when one of the agents that see the whole strip at the band's start surely still does.
fn all_seen_until(sight_count: usize, departures: &[Departure]) -> Option<f64> {
    let last = sight_count.checked_sub(1)?;
    let agents = departures.chunk_by(|one, other| one.list == other.list);
    let mut firsts: Vec<f64> = agents.map(|own| own[0].earliest).collect();
    Some(if last < firsts.len() {
        *firsts.select_nth_unstable_by(last, f64::total_cmp).1
    } else {
        f64::INFINITY
    })
}

/// Lets each arrival, given by its list and its barrier, hold until its agent's next departure.
fn lengthen(barriers: &mut [Barrier], arrivals: &[(u32, usize)], departures: &[Departure]) {
    for &(list, barrier) in arrivals {
        let arrival = barriers[barrier].holds_until;
        let passed = departures.partition_point(|gone| (gone.list, gone.latest) < (list, arrival));
        let next = departures.get(passed).filter(|next| next.list == list);
        barriers[barrier].holds_until =
            arrival.max(next.map_or(f64::INFINITY, |next| next.earliest));
    }
}
