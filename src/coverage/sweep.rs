//! A Bentley-Ottmann sweep along the fence that reports which visits are consecutive, and where.
//!
//! Events are handled one at a time. Where many fall on one position, the states between them
//! are reported with no width, so ties and overlaps need no cases of their own.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::edge::{Edge, Station};
use super::gap::Visitors;
use crate::number::Number;

/// Between two stations, which may coincide, `later` is the next visit after `earlier`.
#[derive(Clone)]
pub(super) struct Consecutive<'a> {
    pub(super) earlier: &'a Edge,
    pub(super) later: Option<&'a Edge>,
    pub(super) from: Station<'a>,
    pub(super) to: Station<'a>,
}

impl Consecutive<'_> {
    pub(super) fn visitors(&self) -> Visitors {
        Visitors { before: self.earlier.leg, after: self.later.and_then(|later| later.leg) }
    }
}

/// Sweeps edges that all overlap the strip, and stops at the first error that `report` returns.
///
/// It makes O((edges + crossings) log edges) comparisons.
pub(super) fn sweep<'a, E>(
    edges: &[&'a Edge],
    strip: &'a Range<Number>,
    report: impl FnMut(Consecutive<'a>) -> Result<(), E>,
) -> Result<(), E> {
    let mut sweep = Sweep::new(edges, strip, report);
    for (position, endpoint) in endpoints(edges, strip) {
        let station = Station::at(position);
        sweep.cross_up_to(&station)?;
        match endpoint {
            Endpoint::End(edge) => match sweep.heir(edge, &station) {
                Some(heir) => sweep.hand_over(edge, heir, &station)?,
                None => sweep.remove(edge, &station)?,
            },
            Endpoint::Start(edge) if sweep.is_heir[edge] => {}
            Endpoint::Start(edge) => sweep.insert(edge, &station)?,
        }
    }
    let end = Station::at(&strip.end);
    sweep.cross_up_to(&end)?;
    std::mem::take(&mut sweep.order).into_iter().try_for_each(|rank| sweep.close(Some(rank), &end))
}

/// Ends come first: an edge that stops here has no order to the right, which inserting relies on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Endpoint {
    End(usize),
    Start(usize),
}

fn endpoints<'a>(edges: &[&'a Edge], strip: &Range<Number>) -> Vec<(&'a Number, Endpoint)> {
    let mut endpoints = Vec::new();
    for (index, edge) in edges.iter().enumerate() {
        if edge.left.position > strip.start {
            endpoints.push((&edge.left.position, Endpoint::Start(index)));
        }
        if edge.right.position < strip.end {
            endpoints.push((&edge.right.position, Endpoint::End(index)));
        }
    }
    endpoints.sort_unstable();
    endpoints
}

/// A place in the order of visits. At a crossing two edges trade ranks, and the ranks stay put.
#[derive(Clone, Copy, PartialEq, Eq)]
struct RankId(usize);

struct Rank<'a> {
    edge: usize,
    earlier: Option<RankId>,
    later: Option<RankId>,
    /// Where the gap after this rank last changed either of its edges.
    since: Station<'a>,
}

struct Crossing<'a> {
    station: Station<'a>,
    earlier: usize,
    later: usize,
}

struct Sweep<'a, 'list, F> {
    edges: &'list [&'a Edge],
    limit: &'a Number,
    ranks: Vec<Rank<'a>>,
    rank_of: Vec<RankId>,
    /// Whether an edge has taken over a rank, and so needs no inserting.
    is_heir: Vec<bool>,
    /// The ranks in use, earliest first. A tile holds few enough for a vector to beat a tree.
    order: Vec<RankId>,
    crossings: BinaryHeap<Crossing<'a>>,
    report: F,
}

impl<'a, 'list, E, F: FnMut(Consecutive<'a>) -> Result<(), E>> Sweep<'a, 'list, F> {
    fn new(edges: &'list [&'a Edge], strip: &'a Range<Number>, report: F) -> Self {
        let since = Station::at(&strip.start);
        let unlinked = |edge| Rank { edge, earlier: None, later: None, since: since.clone() };
        let rank_of: Vec<RankId> = (0..edges.len()).map(RankId).collect();
        let mut order = rank_of.clone();
        order.retain(|rank| edges[rank.0].left.position <= strip.start);
        order.sort_unstable_by(|one, other| edges[one.0].order_after(edges[other.0], &strip.start));
        let ranks = (0..edges.len()).map(unlinked).collect();
        let crossings = BinaryHeap::new();
        let mut sweep = Self {
            edges,
            limit: &strip.end,
            ranks,
            rank_of,
            is_heir: vec![false; edges.len()],
            order,
            crossings,
            report,
        };
        for place in 1..sweep.order.len() {
            sweep.link(Some(sweep.order[place - 1]), Some(sweep.order[place]));
        }
        sweep
    }

    fn edge(&self, rank: RankId) -> &'a Edge {
        self.edges[self.ranks[rank.0].edge]
    }

    /// Makes two ranks neighbours, and queues their crossing if they have one ahead.
    fn link(&mut self, earlier: Option<RankId>, later: Option<RankId>) {
        if let Some(rank) = earlier {
            self.ranks[rank.0].later = later;
        }
        if let Some(rank) = later {
            self.ranks[rank.0].earlier = earlier;
        }
        if let (Some(earlier), Some(later)) = (earlier, later)
            && self.edge(earlier).overtakes(self.edge(later), self.limit)
        {
            self.crossings.push(Crossing {
                station: Station::crossing(self.edge(earlier), self.edge(later)),
                earlier: self.ranks[earlier.0].edge,
                later: self.ranks[later.0].edge,
            });
        }
    }

    /// Reports the gap after a rank, which is about to change.
    fn close(&mut self, rank: Option<RankId>, station: &Station<'a>) -> Result<(), E> {
        let Some(rank) = rank else { return Ok(()) };
        let from = std::mem::replace(&mut self.ranks[rank.0].since, station.clone());
        let (earlier, later) =
            (self.edge(rank), self.ranks[rank.0].later.map(|next| self.edge(next)));
        (self.report)(Consecutive { earlier, later, from, to: station.clone() })
    }

    fn cross_up_to(&mut self, station: &Station<'a>) -> Result<(), E> {
        while self.crossings.peek().is_some_and(|next| next.station.order(station).is_le()) {
            let Some(crossing) = self.crossings.pop() else { break };
            let (first, second) = (self.rank_of[crossing.earlier], self.rank_of[crossing.later]);
            // An edge may have come between the two since their crossing was queued.
            if self.ranks[first.0].later != Some(second) {
                continue;
            }
            let (before, after) = (self.ranks[first.0].earlier, self.ranks[second.0].later);
            for rank in [before, Some(first), Some(second)] {
                self.close(rank, &crossing.station)?;
            }
            (self.ranks[first.0].edge, self.ranks[second.0].edge) =
                (crossing.later, crossing.earlier);
            self.rank_of.swap(crossing.earlier, crossing.later);
            self.link(before, Some(first));
            self.link(Some(second), after);
        }
        Ok(())
    }

    fn insert(&mut self, edge: usize, station: &Station<'a>) -> Result<(), E> {
        let (rank, position) = (self.rank_of[edge], station.exact());
        let is_earlier =
            |other: &RankId| self.edge(*other).order_after(self.edges[edge], position).is_lt();
        let place = self.order.partition_point(is_earlier);
        let (before, after) = (self.order[..place].last().copied(), self.order.get(place).copied());
        self.close(before, station)?;
        self.order.insert(place, rank);
        self.ranks[rank.0].since = station.clone();
        self.link(before, Some(rank));
        self.link(Some(rank), after);
        Ok(())
    }

    /// The edge that carries on from where this one ends, if nothing else passes that point. The
    /// legs of a path are listed together, so it is found without a search.
    fn heir(&self, edge: usize, station: &Station<'a>) -> Option<usize> {
        let (end, rank) = (&self.edges[edge].right, &self.ranks[self.rank_of[edge].0]);
        let carries_on = |&next: &usize| {
            self.edges.get(next).is_some_and(|next| next.left == *end) && !self.is_heir[next]
        };
        let heir = [edge + 1, edge.wrapping_sub(1)].into_iter().find(carries_on)?;
        let is_clear = |neighbour: RankId| {
            self.edge(neighbour).rough_time_at(station.rough).compare((&end.time).into()).is_some()
        };
        rank.earlier.into_iter().chain(rank.later).all(is_clear).then_some(heir)
    }

    /// The same as a removal and an insertion, at half the cost. Most ends in a log are of this kind.
    fn hand_over(&mut self, edge: usize, heir: usize, station: &Station<'a>) -> Result<(), E> {
        let rank = self.rank_of[edge];
        let (before, after) = (self.ranks[rank.0].earlier, self.ranks[rank.0].later);
        self.close(before, station)?;
        self.close(Some(rank), station)?;
        self.ranks[rank.0].edge = heir;
        self.rank_of.swap(edge, heir);
        self.is_heir[heir] = true;
        self.link(before, Some(rank));
        self.link(Some(rank), after);
        Ok(())
    }

    fn remove(&mut self, edge: usize, station: &Station<'a>) -> Result<(), E> {
        let rank = self.rank_of[edge];
        self.close(Some(rank), station)?;
        let before = self.ranks[rank.0].earlier;
        self.close(before, station)?;
        let after = self.ranks[rank.0].later.take();
        if let Some(place) = self.order.iter().position(|&other| other == rank) {
            self.order.remove(place);
        }
        self.link(before, after);
        Ok(())
    }
}

/// Reversed, so that the heap gives the leftmost first.
impl Ord for Crossing<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.station.order(&self.station)
    }
}

impl PartialOrd for Crossing<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Crossing<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Crossing<'_> {}
