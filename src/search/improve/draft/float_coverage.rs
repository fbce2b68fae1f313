//! The coverage of a draft: its gaps, by a sweep in floats that tells what each gap depends on.
//!
//! Unlike the engine's sweep, this one cannot trust an exact tie. Positions that are within
//! [`TIE`] count as equal, and edges that start there are added before those that end are removed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use super::edges::{DraftEdge, Unrolled, Wall};
use super::watch_filter::WatchFilter;
use super::{Draft, KnotCopy};
use crate::control::Control;
use crate::schedule::FloatPoint;

pub(crate) const TIE: f64 = 1e-8;
/// The most gaps that a sweep may list. Each takes about 200 bytes.
pub(crate) const MAX_GAPS: usize = 1_000_000;
/// Where a circle is cut open: unlikely to be anybody's breakpoint.
#[expect(clippy::approx_constant, reason = "any awkward number will do")]
pub(crate) const SEAM: f64 = 0.318_309_886;

/// Why the sweep stopped at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum EventCause {
    /// An end of the fence or of a watched stretch.
    Border,
    Station,
    Start(KnotCopy),
    End(KnotCopy),
    Crossing(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub(crate) position: f64,
    pub(crate) cause: EventCause,
}

/// Two consecutive edges, from one event to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FloatGap {
    pub(crate) earlier: usize,
    pub(crate) later: usize,
    pub(crate) events: [Event; 2],
    pub(crate) starts: [f64; 2],
    /// The gap's length at each event, times the weight, as are all lengths of gaps and idle times in the
    /// search.
    pub(crate) lengths: [f64; 2],
    pub(crate) weight: f64,
    /// The length of fence that it counts as.
    pub(crate) mass: f64,
}

/// The end of an edge, and the gap that it would divide if it went further.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tip {
    pub(crate) copy: KnotCopy,
    /// 1 if going further is to the right, otherwise −1.
    pub(crate) outwards: f64,
    /// The visit before, its own, and the visit after.
    pub(crate) times: [f64; 3],
}

pub(crate) struct FloatCoverage {
    pub(crate) edges: Vec<DraftEdge>,
    pub(crate) walls: Vec<Wall>,
    /// The gaps that are at least `least` long at one of their events.
    pub(crate) gaps: Vec<FloatGap>,
    /// Empty with zones or sight.
    pub(crate) tips: Vec<Tip>,
    /// The worst gap, or at least the `reach` if it is longer than that.
    pub(crate) idle: f64,
    span: f64,
    least: f64,
}

impl FloatCoverage {
    /// Gaps are exact up to a length of `reach`, and those shorter than `least` are left out.
    /// `None` if there are too many edges or gaps to hold, or the search is halted.
    pub(crate) fn of(draft: &Draft, least: f64, reach: f64, control: &Control) -> Option<Self> {
        let left = if draft.is_circular() { SEAM } else { 0.0 };
        // Without a drift, a gap that outlasts the period never ends.
        let margin = if draft.is_anchored { reach.min(1.01 * draft.span) } else { reach };
        let Unrolled { edges, walls, .. } =
            Unrolled::of(draft, left, if draft.periodic { margin } else { 0.0 })?;
        let start = Event { position: left, cause: EventCause::Border };
        let mut sweep = FloatSweep {
            since: vec![start; edges.len()],
            place: vec![usize::MAX; edges.len()],
            coverage: Self {
                edges,
                walls,
                gaps: Vec::new(),
                tips: Vec::new(),
                idle: 0.0,
                span: draft.span,
                least,
            },
            order: Vec::new(),
            crossings: BinaryHeap::new(),
            now: start,
            started: false,
            filter: WatchFilter::of(draft, reach),
            control,
        };
        sweep.run(left + 1.0).continue_value()?;
        if let Some(filter) = sweep.filter {
            filter.add_stations(&mut sweep.coverage, left, control)?;
        }
        Some(sweep.coverage)
    }

    /// A coverage with the idle time in full, starting from a guess at it. `share` is how long,
    /// relative to the guess, a gap must be to be listed.
    pub(crate) fn complete(
        draft: &Draft,
        guess: f64,
        share: f64,
        control: &Control,
    ) -> Option<Self> {
        let mut reach = guess.max(draft.least_aim()) * 1.25;
        loop {
            let coverage = Self::of(draft, guess * share, reach, control)?;
            // A gap that outlasts a few periods and any likely drift is as good as endless.
            if coverage.idle < reach
                || !draft.periodic
                || reach > 2.0 * draft.span.max(8.0 * draft.par)
            {
                return Some(coverage);
            }
            reach *= 2.0;
        }
    }

    /// Whether one side of a gap overlaps the period, so that no edge it needs was left out.
    pub(crate) fn counts(&self, gap: &FloatGap, side: usize) -> bool {
        let margin = self.span * 1e-9;
        gap.starts[side] < self.span - margin
            && gap.starts[side] + gap.lengths[side] / gap.weight > margin
    }

    /// The gap between two edges and two events, with weight 1.
    pub(crate) fn gap(&self, earlier: usize, later: usize, events: [Event; 2]) -> FloatGap {
        let starts = events.map(|event| self.edges[earlier].time_at(event.position));
        let lengths =
            [0, 1].map(|side| self.edges[later].time_at(events[side].position) - starts[side]);
        let mass = events[1].position - events[0].position;
        FloatGap { earlier, later, events, starts, lengths, weight: 1.0, mass }
    }

    /// Whether a gap of this length would be listed, or raise the idle time.
    pub(super) fn would_note(&self, length: f64) -> bool {
        length >= self.least.min(self.idle)
    }

    pub(super) fn note(&mut self, gap: FloatGap) {
        for side in [0, 1] {
            if self.counts(&gap, side) {
                self.idle = self.idle.max(gap.lengths[side]);
            }
        }
        if gap.lengths[0].max(gap.lengths[1]) >= self.least {
            self.gaps.push(gap);
        }
    }

    /// Whether nobody comes at all.
    pub(crate) fn is_endless(&self, gap: &FloatGap) -> bool {
        self.edges[gap.earlier].copies.is_none() && self.edges[gap.later].copies.is_none()
    }

    /// Half way through a gap at a position.
    pub(crate) fn middle(&self, gap: &FloatGap, position: f64) -> FloatPoint {
        let [start, end] = [gap.earlier, gap.later].map(|edge| self.edges[edge].time_at(position));
        FloatPoint::new(f64::midpoint(start, end), position)
    }

    /// Each side of a gap that counts.
    pub(crate) fn sides(&self) -> impl Iterator<Item = (&FloatGap, usize)> {
        self.gaps
            .iter()
            .flat_map(|gap| [(gap, 0), (gap, 1)])
            .filter(|&(gap, side)| self.counts(gap, side))
    }
}

impl Draft {
    pub(crate) fn idle(&self, control: &Control) -> Option<f64> {
        let guess = (self.par * 2.0).max(self.span / 16.0);
        FloatCoverage::complete(self, guess, f64::INFINITY, control).map(|coverage| coverage.idle)
    }
}

struct FloatSweep<'a> {
    coverage: FloatCoverage,
    /// The edges at the current position, earliest first, and where each edge is in that list.
    order: Vec<usize>,
    place: Vec<usize>,
    /// For each edge, where the gap after it last changed.
    since: Vec<Event>,
    /// The crossings ahead. Each position is kept as its bits, which sort as it does since it is
    /// not negative.
    crossings: BinaryHeap<Reverse<(u64, usize, usize)>>,
    now: Event,
    /// Whether the order is complete, so that gaps may be reported.
    started: bool,
    filter: Option<WatchFilter<'a>>,
    control: &'a Control,
}

impl FloatSweep<'_> {
    fn run(&mut self, right: f64) -> ControlFlow<()> {
        let left = self.now.position;
        let mut events: Vec<(f64, usize, bool)> = Vec::with_capacity(2 * self.place.len());
        for (index, edge) in self.coverage.edges.iter().enumerate() {
            events.extend([
                (edge.left.position - TIE, index, true),
                (edge.right.position + TIE, index, false),
            ]);
        }
        events.sort_unstable_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
        let (before, after) = (
            events.partition_point(|event| event.0 <= left),
            events.partition_point(|event| event.0 < right),
        );
        for (phase, events) in
            [&events[..before], &events[before..after], &events[after..]].into_iter().enumerate()
        {
            for &(_, edge, starts) in events {
                let DraftEdge { left: from, right: to, copies, .. } = self.coverage.edges[edge];
                let true_position = if starts { from.position } else { to.position };
                let position = true_position.clamp(left, right);
                self.go_on()?;
                self.cross_up_to(position)?;
                let copy = copies.map(|copies| copies[usize::from(!starts)]);
                let cause = copy.filter(|_| phase == 1).map_or(
                    EventCause::Border,
                    if starts { EventCause::Start } else { EventCause::End },
                );
                self.now = Event { position, cause };
                // What ends beyond the seam of a circle ends in another lap's copy.
                let tip = copy.filter(|_| (true_position - position).abs() <= TIE);
                if starts { self.insert(edge, tip) } else { self.remove(edge, tip) }
            }
            self.started = true;
            if phase == 1 {
                self.cross_up_to(right)?;
                self.now = Event { position: right, cause: EventCause::Border };
                (0..self.order.len()).for_each(|place| self.close(place));
                self.crossings.clear();
                self.started = false;
            }
        }
        ControlFlow::Continue(())
    }

    fn go_on(&self) -> ControlFlow<()> {
        let must_stop = self.control.is_cancelled() || self.coverage.gaps.len() > MAX_GAPS;
        if must_stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn time(&self, place: usize) -> f64 {
        self.coverage.edges[self.order[place]].time_at(self.now.position)
    }

    /// Reports the gap after a place in the order.
    fn close(&mut self, place: usize) {
        let (true, Some(&[earlier, later])) =
            (self.started, self.order.get(place..place.wrapping_add(2)))
        else {
            return;
        };
        let events = [std::mem::replace(&mut self.since[earlier], self.now), self.now];
        let gap = self.coverage.gap(earlier, later, events);
        match &self.filter {
            Some(filter) => filter.keep_watched(&mut self.coverage, &gap),
            None => self.coverage.note(gap),
        }
    }

    /// Starts the gap after a place, and queues the crossing that will end it.
    fn open(&mut self, place: usize) {
        let Some(&[earlier, later]) = self.order.get(place..place.wrapping_add(2)) else { return };
        self.since[earlier] = self.now;
        let (one, other) = (&self.coverage.edges[earlier], &self.coverage.edges[later]);
        // Only a steeper edge overtakes, so no two edges swap twice whatever the rounding does.
        let closing = one.pace - other.pace;
        if closing > 1e-9 * one.pace.abs() {
            let position =
                self.now.position + (self.time(place + 1) - self.time(place)).max(0.0) / closing;
            if position < one.right.position.min(other.right.position) - TIE / 8.0 {
                self.crossings.push(Reverse((position.to_bits(), earlier, later)));
            }
        }
    }

    fn cross_up_to(&mut self, limit: f64) -> ControlFlow<()> {
        while let Some(&Reverse((bits, earlier, later))) =
            self.crossings.peek().filter(|next| f64::from_bits(next.0.0) < limit)
        {
            self.go_on()?;
            self.crossings.pop();
            let place = self.place[earlier];
            if place == usize::MAX || self.place[later] != place + 1 {
                continue;
            }
            self.now = Event {
                position: f64::from_bits(bits),
                cause: EventCause::Crossing(earlier, later),
            };
            let changing = [place.wrapping_sub(1), place, place + 1];
            for place in changing {
                self.close(place);
            }
            self.order.swap(place, place + 1);
            self.place.swap(earlier, later);
            for place in changing {
                self.open(place);
            }
        }
        ControlFlow::Continue(())
    }

    fn insert(&mut self, edge: usize, tip: Option<KnotCopy>) {
        let edges = &self.coverage.edges;
        let position = self.now.position;
        let key = |edge: usize| (edges[edge].time_at(position), edges[edge].pace);
        let place = self.order.partition_point(|&other| key(other) < key(edge));
        self.close(place.wrapping_sub(1));
        self.order.insert(place, edge);
        self.renumber(place);
        self.note_tip(place, tip, -1.0);
        self.open(place.wrapping_sub(1));
        self.open(place);
    }

    fn remove(&mut self, edge: usize, tip: Option<KnotCopy>) {
        let place = std::mem::replace(&mut self.place[edge], usize::MAX);
        self.note_tip(place, tip, 1.0);
        self.close(place.wrapping_sub(1));
        self.close(place);
        self.order.remove(place);
        self.renumber(place);
        self.open(place.wrapping_sub(1));
    }

    fn renumber(&mut self, from: usize) {
        for (place, &edge) in self.order.iter().enumerate().skip(from) {
            self.place[edge] = place;
        }
    }

    fn note_tip(&mut self, place: usize, copy: Option<KnotCopy>, outwards: f64) {
        let Some(copy) =
            copy.filter(|_| self.filter.is_none() && place > 0 && place + 1 < self.order.len())
        else {
            return;
        };
        let times = [place - 1, place, place + 1].map(|place| self.time(place));
        if times[2] - times[0] >= self.coverage.least
            && (0.0..self.coverage.span).contains(&times[1])
        {
            self.coverage.tips.push(Tip { copy, outwards, times });
        }
    }
}
