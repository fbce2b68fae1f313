//! The gaps of a draft, by a sweep in floats that tells what each gap depends on.
//!
//! Unlike the engine's sweep it must take no exact tie at its word: positions that are within
//! [`TIE`] count as equal, and edges that start there are added before those that end are removed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::ControlFlow;

use super::budget::Brake;
use super::draft::{Draft, Knot, Site};

pub(super) const TIE: f64 = 1e-8;
/// Each takes about 130 bytes, so a survey stays within a few hundred megabytes. A draft at the
/// limit on legs has up to twenty times as many edges in the longest reach.
const MAX_EDGES: usize = 500_000;
const MAX_GAPS: usize = 1_000_000;
/// Where a circle is cut open: unlikely to be anybody's breakpoint.
#[expect(clippy::approx_constant, reason = "any awkward number will do")]
const SEAM: f64 = 0.318_309_886;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// Left and right; none for the edges that close the diagram below and above.
    pub(super) sites: Option<[Site; 2]>,
    left: Knot,
    right: Knot,
    pub(super) pace: f64,
}

impl Edge {
    /// How far along it a position is, from 0 at the left to 1.
    pub(super) fn share(&self, position: f64) -> f64 {
        ((position - self.left.position) / (self.right.position - self.left.position))
            .clamp(0.0, 1.0)
    }

    pub(super) fn time_at(&self, position: f64) -> f64 {
        self.left.time
            + self.pace
                * (position.clamp(self.left.position, self.right.position) - self.left.position)
    }
}

/// Why the sweep stopped at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cause {
    Border,
    Start(Site),
    End(Site),
    Crossing(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub(super) position: f64,
    pub(super) cause: Cause,
}

/// Two consecutive edges, from one stop to another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub(super) earlier: usize,
    pub(super) later: usize,
    pub(super) stops: [Stop; 2],
    pub(super) starts: [f64; 2],
    pub(super) lengths: [f64; 2],
}

/// The end of an edge, and the gap that it would divide if it went further.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tip {
    pub(super) site: Site,
    /// 1 if going further is to the right, otherwise −1.
    pub(super) outwards: f64,
    /// The visit before, its own, and the visit after.
    pub(super) times: [f64; 3],
}

pub(super) struct Survey {
    pub(super) edges: Vec<Edge>,
    /// Those that reach `least` at some stop.
    pub(super) gaps: Vec<Gap>,
    pub(super) tips: Vec<Tip>,
    /// The worst gap, or at least the `reach` if it is longer than that.
    pub(super) idle: f64,
    span: f64,
}

impl Survey {
    /// Gaps are exact up to a length of `reach`, and those shorter than `least` are left out.
    /// `None` if there are too many edges or gaps to hold, or the search is halted.
    pub(super) fn of(draft: &Draft, least: f64, reach: f64, brake: &Brake) -> Option<Self> {
        let left = if draft.is_circular() { SEAM } else { 0.0 };
        let edges = edges(draft, left, if draft.periodic { reach } else { 0.0 })?;
        let start = Stop { position: left, cause: Cause::Border };
        let mut sweep = Sweep {
            since: vec![start; edges.len()],
            place: vec![usize::MAX; edges.len()],
            survey: Self { edges, gaps: Vec::new(), tips: Vec::new(), idle: 0.0, span: draft.span },
            order: Vec::new(),
            crossings: BinaryHeap::new(),
            now: start,
            started: false,
            least,
            brake,
        };
        sweep.run(left + 1.0).is_continue().then_some(sweep.survey)
    }

    /// A survey that sees the idle time in full, starting from a guess at it. `share` is how long,
    /// relative to the guess, a gap must be to be listed.
    pub(super) fn complete(draft: &Draft, guess: f64, share: f64, brake: &Brake) -> Option<Self> {
        let mut reach = guess * 1.25;
        loop {
            let survey = Self::of(draft, guess * share, reach, brake)?;
            // A gap that outlasts a few periods and any likely drift is as good as endless.
            if survey.idle < reach
                || !draft.periodic
                || reach > 2.0 * draft.span.max(8.0 * draft.floor)
            {
                return Some(survey);
            }
            reach *= 2.0;
        }
    }

    /// Whether one side of a gap overlaps the period, so that no edge it needs was left out.
    pub(super) fn counts(&self, gap: &Gap, side: usize) -> bool {
        let margin = self.span * 1e-9;
        gap.starts[side] < self.span - margin && gap.starts[side] + gap.lengths[side] > margin
    }

    /// Each side of a gap that counts.
    pub(super) fn sides(&self) -> impl Iterator<Item = (&Gap, usize)> {
        self.gaps
            .iter()
            .flat_map(|gap| [(gap, 0), (gap, 1)])
            .filter(|&(gap, side)| self.counts(gap, side))
    }
}

impl Draft {
    pub(super) fn idle(&self, brake: &Brake) -> Option<f64> {
        let guess = (self.floor * 2.0).max(self.span / 16.0);
        Survey::complete(self, guess, f64::INFINITY, brake).map(|survey| survey.idle)
    }
}

fn edges(draft: &Draft, left: f64, margin: f64) -> Option<Vec<Edge>> {
    let (start, end) = (-margin, draft.span + margin);
    let rim = |time| Edge {
        sites: None,
        left: Knot::new(time, left - 1.0),
        right: Knot::new(time, left + 2.0),
        pace: 0.0,
    };
    let mut edges = vec![rim(start), rim(end)];
    for (index, route) in draft.routes.iter().enumerate() {
        let cycle = draft.cycle(route);
        for (knot, (from, to)) in draft
            .legs(route)
            .enumerate()
            .filter(|(_, (from, to))| (to.position - from.position).abs() > TIE / 4.0)
        {
            let repeats = ((start - to.time) / cycle.time).ceil() as i32
                ..=((end - from.time) / cycle.time).floor() as i32;
            for repeat in if draft.periodic { repeats } else { 0..=0 } {
                let mut ends = [from, to].map(|end| end.plus(cycle, repeat.into()));
                let forwards = from.position < to.position;
                if !forwards {
                    ends.reverse();
                }
                let pace = (to.time - from.time) / (to.position - from.position);
                let laps = (ends[0].position - left).floor() as i32
                    ..=(ends[1].position - left).floor() as i32;
                for lap in if draft.is_circular() { laps } else { 0..=0 } {
                    if edges.len() == MAX_EDGES {
                        return None;
                    }
                    let site = Site { route: index, knot, repeat, lap };
                    let sites = Some(if forwards {
                        [site, draft.next(site)]
                    } else {
                        [draft.next(site), site]
                    });
                    let [left, right] = ends.map(|end| end.plus(Knot::new(0.0, -1.0), lap.into()));
                    edges.push(Edge { sites, left, right, pace });
                }
            }
        }
    }
    Some(edges)
}

struct Sweep<'a> {
    survey: Survey,
    /// The edges at the current position, earliest first, and where each edge is in that list.
    order: Vec<usize>,
    place: Vec<usize>,
    /// For each edge, where the gap after it last changed.
    since: Vec<Stop>,
    /// By the bits of a position that is not negative, which order as it does.
    crossings: BinaryHeap<Reverse<(u64, usize, usize)>>,
    now: Stop,
    /// Whether the order is complete, so that gaps may be reported.
    started: bool,
    least: f64,
    brake: &'a Brake,
}

impl Sweep<'_> {
    fn run(&mut self, right: f64) -> ControlFlow<()> {
        let left = self.now.position;
        let mut events: Vec<(f64, usize, bool)> = Vec::with_capacity(2 * self.place.len());
        for (index, edge) in self.survey.edges.iter().enumerate() {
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
                let Edge { left: from, right: to, sites, .. } = self.survey.edges[edge];
                let true_position = if starts { from.position } else { to.position };
                let position = true_position.clamp(left, right);
                self.go_on()?;
                self.cross_up_to(position)?;
                let site = sites.map(|sites| sites[usize::from(!starts)]);
                let cause = site
                    .filter(|_| phase == 1)
                    .map_or(Cause::Border, if starts { Cause::Start } else { Cause::End });
                self.now = Stop { position, cause };
                // What ends beyond the seam of a circle ends in another lap's copy.
                let tip = site.filter(|_| (true_position - position).abs() <= TIE);
                if starts { self.insert(edge, tip) } else { self.remove(edge, tip) }
            }
            self.started = true;
            if phase == 1 {
                self.cross_up_to(right)?;
                self.now = Stop { position: right, cause: Cause::Border };
                (0..self.order.len()).for_each(|place| self.close(place));
                self.crossings.clear();
                self.started = false;
            }
        }
        ControlFlow::Continue(())
    }

    fn go_on(&self) -> ControlFlow<()> {
        let must_stop = self.brake.is_halted() || self.survey.gaps.len() > MAX_GAPS;
        if must_stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn time(&self, place: usize) -> f64 {
        self.survey.edges[self.order[place]].time_at(self.now.position)
    }

    /// Reports the gap after a place in the order.
    fn close(&mut self, place: usize) {
        let (true, Some(&[earlier, later])) =
            (self.started, self.order.get(place..place.wrapping_add(2)))
        else {
            return;
        };
        let stops = [std::mem::replace(&mut self.since[earlier], self.now), self.now];
        let starts = stops.map(|stop| self.survey.edges[earlier].time_at(stop.position));
        let lengths = [0, 1]
            .map(|side| self.survey.edges[later].time_at(stops[side].position) - starts[side]);
        let gap = Gap { earlier, later, stops, starts, lengths };
        for side in [0, 1] {
            if self.survey.counts(&gap, side) {
                self.survey.idle = self.survey.idle.max(lengths[side]);
            }
        }
        if lengths[0].max(lengths[1]) >= self.least {
            self.survey.gaps.push(gap);
        }
    }

    /// Starts the gap after a place, and queues the crossing that will end it.
    fn open(&mut self, place: usize) {
        let Some(&[earlier, later]) = self.order.get(place..place.wrapping_add(2)) else { return };
        self.since[earlier] = self.now;
        let (one, other) = (&self.survey.edges[earlier], &self.survey.edges[later]);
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
            self.now =
                Stop { position: f64::from_bits(bits), cause: Cause::Crossing(earlier, later) };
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

    fn insert(&mut self, edge: usize, tip: Option<Site>) {
        let (edges, position) = (&self.survey.edges, self.now.position);
        let key = |edge: usize| (edges[edge].time_at(position), edges[edge].pace);
        let place = self.order.partition_point(|&other| key(other) < key(edge));
        self.close(place.wrapping_sub(1));
        self.order.insert(place, edge);
        self.renumber(place);
        self.note_tip(place, tip, -1.0);
        self.open(place.wrapping_sub(1));
        self.open(place);
    }

    fn remove(&mut self, edge: usize, tip: Option<Site>) {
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

    fn note_tip(&mut self, place: usize, site: Option<Site>, outwards: f64) {
        let Some(site) = site.filter(|_| place > 0 && place + 1 < self.order.len()) else { return };
        let times = [place - 1, place, place + 1].map(|place| self.time(place));
        if times[2] - times[0] >= self.least && (0.0..self.survey.span).contains(&times[1]) {
            self.survey.tips.push(Tip { site, outwards, times });
        }
    }
}
