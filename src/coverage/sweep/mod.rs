//! A Bentley-Ottmann sweep along the fence that reports which visits are consecutive, and where.
//!
//! Events are handled one at a time. Where many fall on one position, the states between them
//! have no width and are not reported, so ties and overlaps need no cases of their own.
//!
//! It also counts the agents with sight that see between two edges, and reports only where none do.
//!
//! Read this file first. It asks its predicates of `integer_edge.rs` where the numbers are short, and
//! of `exact_edge.rs` otherwise. `longest_gaps.rs` picks the worst of the gaps that it reports.

pub(super) mod exact_edge;
pub(super) mod integer_edge;
pub(super) mod longest_gaps;
mod order;
pub(super) mod trapezoid;

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::edges::sight_counts::SightCount;
use super::gap::Visitors;
use crate::control::{Cancelled, Control};
use exact_edge::Edge;
use order::{Order, RankId};

/// An edge in some kind of arithmetic, with the exact predicates that the sweep asks of it.
pub(super) trait SweptEdge: Copy {
    /// A position along the fence.
    type Abscissa: Clone + Ord;

    fn edge(&self) -> &Edge;

    fn left_end(self) -> Self::Abscissa;

    fn right_end(self) -> Self::Abscissa;

    /// Which passes an abscissa earlier.
    fn order_at(self, other: Self, abscissa: &Self::Abscissa) -> Ordering;

    fn order_of_paces(self, other: Self) -> Ordering;

    /// Where this line, now no later than the other, passes it, if before either ends and `limit`.
    fn overtaking(self, other: Self, limit: &Self::Abscissa) -> Option<Self::Abscissa>;

    /// Which is earlier just to the right of an abscissa. Lines that overlap go by their legs.
    #[inline]
    fn order_after(self, other: Self, abscissa: &Self::Abscissa) -> Ordering {
        (self.order_at(other, abscissa))
            .then_with(|| self.order_of_paces(other))
            .then_with(|| self.edge().leg.cmp(&other.edge().leg))
    }
}

/// A position at which something happens. If an edge ends there, the abscissa is that end's.
#[derive(Clone)]
pub(super) struct SweepColumn<S> {
    pub(super) abscissa: S,
    /// Counts the columns of one sweep from the left, so equal positions need no comparing.
    pub(super) index: usize,
}

/// Two neighbouring edges. Between two different columns, `later` is the next visit after `earlier`.
#[derive(Clone)]
pub(super) struct Consecutive<L: SweptEdge> {
    pub(super) earlier: L,
    pub(super) later: Option<L>,
    pub(super) from: SweepColumn<L::Abscissa>,
    pub(super) to: SweepColumn<L::Abscissa>,
}

impl<L: SweptEdge> Consecutive<L> {
    pub(super) fn visitors(&self) -> Visitors {
        let after = self.later.and_then(|later| later.edge().leg);
        Visitors { before: self.earlier.edge().leg, after }
    }

    pub(super) fn abscissas(&self) -> [&L::Abscissa; 2] {
        [&self.from.abscissa, &self.to.abscissa]
    }
}

/// Sweeps lines that all overlap the strip, and stops at the first error that `report` returns.
///
/// `sight_count` is their number before the earliest line. It makes O((lines + crossings) log lines) comparisons.
pub(super) fn sweep<L: SweptEdge, E: From<Cancelled>>(
    lines: &[L],
    strip: Range<L::Abscissa>,
    sight_count: &SightCount<L::Abscissa>,
    control: &Control,
    report: impl FnMut(Consecutive<L>) -> Result<(), E>,
) -> Result<(), E> {
    let mut entering = Vec::new();
    let mut endpoints = Vec::with_capacity(lines.len());
    for (index, line) in lines.iter().enumerate() {
        let (left, right) = (line.left_end(), line.right_end());
        if left > strip.start {
            endpoints.push((left, Endpoint::Start(index)));
        } else {
            entering.push(RankId(index));
        }
        if right < strip.end {
            endpoints.push((right, Endpoint::End(index)));
        }
    }
    endpoints.extend(sight_count.steps.iter().map(|(at, by)| (at.clone(), Endpoint::Step(*by))));
    control.sort_by(&mut endpoints, &Ord::cmp)?;
    control.sort_by(&mut entering, &|one, other| {
        lines[one.0].order_after(lines[other.0], &strip.start)
    })?;

    let mut sweep = Sweep::new(lines, &entering, strip.clone(), control, report)?;
    sweep.begin_counting(sight_count);
    for (abscissa, endpoint) in endpoints {
        match endpoint {
            Endpoint::End(line) => {
                sweep.cross_up_to(abscissa)?;
                match sweep.heir(line) {
                    Some(heir) => sweep.hand_over(line, heir)?,
                    None => sweep.remove(line)?,
                }
            }
            Endpoint::Start(line) if sweep.is_heir[line] => {}
            Endpoint::Start(line) => {
                sweep.cross_up_to(abscissa)?;
                sweep.insert(line)?;
            }
            Endpoint::Step(by) => {
                sweep.cross_up_to(abscissa)?;
                sweep.first_sight_count += by;
                sweep.doubt(sweep.order.first());
            }
        }
    }
    sweep.cross_up_to(strip.end)?;
    let leaving: Vec<RankId> = sweep.order.ranks().collect();
    leaving.into_iter().try_for_each(|rank| sweep.close(Some(rank)))
}

/// Ends come first: a line that stops here has no order to the right, which inserting relies on.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Endpoint {
    End(usize),
    Start(usize),
    /// The number of onlookers before the earliest line changes by this much.
    Step(i32),
}

struct Rank<S> {
    line: usize,
    earlier: Option<RankId>,
    later: Option<RankId>,
    /// Where the gap after this rank last changed either of its lines, or came out of sight.
    since: SweepColumn<S>,
    /// How many see the times just after its line.
    sight_count: i32,
}

struct Crossing<S> {
    abscissa: S,
    earlier: usize,
    later: usize,
}

struct Sweep<'a, L: SweptEdge, F> {
    lines: &'a [L],
    here: SweepColumn<L::Abscissa>,
    limit: L::Abscissa,
    ranks: Vec<Rank<L::Abscissa>>,
    rank_of: Vec<RankId>,
    /// Whether a line has taken over a rank, and so needs no inserting.
    is_heir: Vec<bool>,
    order: Order,
    crossings: BinaryHeap<Crossing<L::Abscissa>>,
    /// How many see the times before the earliest line.
    first_sight_count: i32,
    /// Whether any line or step has to do with sight.
    counts: bool,
    /// The ranks whose onlookers may no longer follow from those of the rank before. Ends come in
    /// pairs that cancel, so they are counted again only once all of a column has been handled.
    doubtful: Vec<RankId>,
    control: &'a Control,
    report: F,
}

impl<'a, L, E, F> Sweep<'a, L, F>
where
    L: SweptEdge,
    E: From<Cancelled>,
    F: FnMut(Consecutive<L>) -> Result<(), E>,
{
    fn new(
        lines: &'a [L],
        entering: &[RankId],
        strip: Range<L::Abscissa>,
        control: &'a Control,
        report: F,
    ) -> Result<Self, E> {
        let here = SweepColumn { abscissa: strip.start, index: 0 };
        let unlinked =
            |line| Rank { line, earlier: None, later: None, since: here.clone(), sight_count: 0 };
        let mut sweep = Self {
            lines,
            limit: strip.end,
            ranks: (0..lines.len()).map(unlinked).collect(),
            rank_of: (0..lines.len()).map(RankId).collect(),
            is_heir: vec![false; lines.len()],
            order: Order::new(entering, lines.len()),
            crossings: BinaryHeap::new(),
            first_sight_count: 0,
            counts: false,
            doubtful: Vec::new(),
            here,
            control,
            report,
        };
        for pair in entering.windows(2) {
            control.check()?;
            sweep.link(Some(pair[0]), Some(pair[1]));
        }
        Ok(sweep)
    }

    #[inline]
    fn line(&self, rank: RankId) -> L {
        self.lines[self.ranks[rank.0].line]
    }

    fn begin_counting(&mut self, SightCount { first, steps }: &SightCount<L::Abscissa>) {
        self.first_sight_count = *first;
        self.counts = *first != 0
            || !steps.is_empty()
            || self.lines.iter().any(|line| line.edge().change != 0);
        let mut next = self.order.first().filter(|_| self.counts);
        while let Some(rank) = next {
            self.ranks[rank.0].sight_count = self.sight_count_after(rank);
            next = self.ranks[rank.0].later;
        }
    }

    /// A rank's sight count, as it follows from the rank before.
    #[inline]
    fn sight_count_after(&self, rank: RankId) -> i32 {
        let before = self.ranks[rank.0].earlier.map(|before| self.ranks[before.0].sight_count);
        before.unwrap_or(self.first_sight_count) + i32::from(self.line(rank).edge().change)
    }

    #[inline]
    fn doubt(&mut self, rank: Option<RankId>) {
        if self.counts {
            self.doubtful.extend(rank);
        }
    }

    /// Carries each change on to later ranks until another cancels it. Beside a wait it passes
    /// other lines on the way, whose gaps end or begin here.
    fn count_again(&mut self) -> Result<(), E> {
        let mut doubtful = std::mem::take(&mut self.doubtful);
        let mut places: Vec<_> =
            doubtful.drain(..).filter_map(|rank| Some((self.order.place(rank)?, rank))).collect();
        places.sort_unstable_by_key(|(place, _)| *place);
        for (_, first) in places {
            let mut next = Some(first);
            while let Some(rank) = next {
                let (old, new) = (self.ranks[rank.0].sight_count, self.sight_count_after(rank));
                if (old == 0) != (new == 0) {
                    self.close(next)?;
                }
                self.ranks[rank.0].sight_count = new;
                next = self.ranks[rank.0].later.filter(|_| old != new);
            }
        }
        self.doubtful = doubtful;
        Ok(())
    }

    /// Makes two ranks neighbours, and queues their crossing if they have one ahead.
    #[inline]
    fn link(&mut self, earlier: Option<RankId>, later: Option<RankId>) {
        if let Some(rank) = earlier {
            self.ranks[rank.0].later = later;
        }
        if let Some(rank) = later {
            self.ranks[rank.0].earlier = earlier;
        }
        if let (Some(earlier), Some(later)) = (earlier, later)
            && let Some(abscissa) = self.line(earlier).overtaking(self.line(later), &self.limit)
        {
            let (earlier, later) = (self.ranks[earlier.0].line, self.ranks[later.0].line);
            self.crossings.push(Crossing { abscissa, earlier, later });
        }
    }

    /// Reports the gap after a rank, which is about to change.
    #[inline]
    fn close(&mut self, rank: Option<RankId>) -> Result<(), E> {
        let has_width = |rank: &RankId| self.ranks[rank.0].since.index != self.here.index;
        let Some(rank) = rank.filter(has_width) else { return Ok(()) };
        let from = std::mem::replace(&mut self.ranks[rank.0].since, self.here.clone());
        if self.ranks[rank.0].sight_count != 0 {
            return Ok(());
        }
        let earlier = self.line(rank);
        let later = self.ranks[rank.0].later.map(|next| self.line(next));
        (self.report)(Consecutive { earlier, later, from, to: self.here.clone() })
    }

    #[inline]
    fn move_to(&mut self, abscissa: L::Abscissa) -> Result<(), E> {
        if abscissa != self.here.abscissa {
            if !self.doubtful.is_empty() {
                self.count_again()?;
            }
            self.here = SweepColumn { abscissa, index: self.here.index + 1 };
        }
        Ok(self.control.check()?)
    }

    /// Handles every crossing up to an abscissa and at it, and stops there.
    fn cross_up_to(&mut self, end: L::Abscissa) -> Result<(), E> {
        while let Some(order) = self.crossings.peek().map(|next| next.abscissa.cmp(&end))
            && order.is_le()
            && let Some(Crossing { abscissa, earlier, later }) = self.crossings.pop()
        {
            let (first, second) = (self.rank_of[earlier], self.rank_of[later]);
            // A line may have come between the two since their crossing was queued.
            if self.ranks[first.0].later != Some(second) {
                continue;
            }
            self.move_to(if order.is_eq() { end.clone() } else { abscissa })?;
            let (before, after) = (self.ranks[first.0].earlier, self.ranks[second.0].later);
            for rank in [before, Some(first), Some(second)] {
                self.close(rank)?;
            }
            (self.ranks[first.0].line, self.ranks[second.0].line) = (later, earlier);
            self.rank_of.swap(earlier, later);
            self.link(before, Some(first));
            self.link(Some(second), after);
            if !self.doubtful.is_empty() {
                self.doubtful.extend([first, second]);
            } else if self.counts {
                self.ranks[first.0].sight_count = self.sight_count_after(first);
            }
        }
        self.move_to(end)
    }

    fn insert(&mut self, line: usize) -> Result<(), E> {
        let rank = self.rank_of[line];
        let abscissa = &self.here.abscissa;
        let lines = self.lines;
        let ranks = &self.ranks;
        let [before, after] = self.order.insert(rank, |other| {
            lines[ranks[other.0].line].order_after(lines[line], abscissa).is_lt()
        });
        self.close(before)?;
        self.ranks[rank.0].since = self.here.clone();
        self.link(before, Some(rank));
        self.link(Some(rank), after);
        self.doubt(Some(rank));
        self.doubt(after);
        Ok(())
    }

    /// The line that carries on from where this one ends, if nothing else passes that point. The
    /// legs of a path are listed together, so it is found without a search.
    fn heir(&self, line: usize) -> Option<usize> {
        let end = &self.lines[line].edge().right;
        let rank = &self.ranks[self.rank_of[line].0];
        let carries_on = |&next: &usize| {
            self.lines.get(next).is_some_and(|next| next.edge().left == *end) && !self.is_heir[next]
        };
        let heir = [line + 1, line.wrapping_sub(1)].into_iter().find(carries_on)?;
        let is_clear = |neighbour: RankId| {
            self.line(neighbour).order_at(self.lines[line], &self.here.abscissa).is_ne()
        };
        rank.earlier.into_iter().chain(rank.later).all(is_clear).then_some(heir)
    }

    /// Replaces an edge by its successor, at half the cost of a removal and an insertion. Most ends in a
    /// log are of this kind.
    fn hand_over(&mut self, line: usize, heir: usize) -> Result<(), E> {
        let rank = self.rank_of[line];
        let (before, after) = (self.ranks[rank.0].earlier, self.ranks[rank.0].later);
        self.close(before)?;
        self.close(Some(rank))?;
        self.ranks[rank.0].line = heir;
        self.rank_of.swap(line, heir);
        self.is_heir[heir] = true;
        if self.lines[line].edge().change != self.lines[heir].edge().change {
            self.doubt(Some(rank));
        }
        self.link(before, Some(rank));
        self.link(Some(rank), after);
        Ok(())
    }

    fn remove(&mut self, line: usize) -> Result<(), E> {
        let rank = self.rank_of[line];
        self.close(Some(rank))?;
        let before = self.ranks[rank.0].earlier;
        self.close(before)?;
        let after = self.ranks[rank.0].later.take();
        self.order.remove(rank);
        self.link(before, after);
        self.doubt(after);
        Ok(())
    }
}

/// Reversed, so that the heap gives the leftmost first.
impl<S: Ord> Ord for Crossing<S> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.abscissa.cmp(&self.abscissa)
    }
}

impl<S: Ord> PartialOrd for Crossing<S> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S: Ord> PartialEq for Crossing<S> {
    fn eq(&self, other: &Self) -> bool {
        self.abscissa == other.abscissa
    }
}

impl<S: Ord> Eq for Crossing<S> {}
