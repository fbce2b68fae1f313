//! A draft unrolled: the lines at which a position comes into sight or goes out of it.

use std::ops::{Range, RangeInclusive};

use super::float_coverage::TIE;
use super::{Draft, DraftAgent, KnotCopy};
use crate::schedule::FloatPoint;
use crate::schedule::copies::{Touch, steps_into};

/// The most edges that a draft may unroll to. Each takes about 150 bytes, so a sweep stays within a
/// few hundred megabytes. A draft at the limit on legs has up to twenty times as many edges as legs
/// in the longest reach.
const MAX_EDGES: usize = 500_000;

/// What happens to a position when an edge passes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Passage {
    /// An agent without sight comes and goes at once.
    Visit,
    Enters,
    Leaves,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DraftEdge {
    /// The knots at its left and right end; none for the edges that close the diagram below and above.
    pub(crate) copies: Option<[KnotCopy; 2]>,
    pub(crate) left: FloatPoint,
    pub(crate) right: FloatPoint,
    pub(crate) pace: f64,
    pub(super) passage: Passage,
}

impl DraftEdge {
    /// How far along it a position is, from 0 at the left to 1.
    pub(crate) fn share(&self, position: f64) -> f64 {
        ((position - self.left.position) / (self.right.position - self.left.position))
            .clamp(0.0, 1.0)
    }

    pub(super) fn time_at(&self, position: f64) -> f64 {
        self.left.time
            + self.pace
                * (position.clamp(self.left.position, self.right.position) - self.left.position)
    }
}

/// One border of what an agent sees while it waits.
#[derive(Clone, Debug)]
pub(crate) struct Wall {
    pub(crate) copy: KnotCopy,
    pub(crate) position: f64,
    pub(crate) times: Range<f64>,
}

pub(super) struct Unrolled<'a> {
    draft: &'a Draft,
    /// The lap that is looked at begins here.
    left: f64,
    times: Range<f64>,
    pub(crate) edges: Vec<DraftEdge>,
    /// The upright sides of waits, from left to right. There are none in the ideal problem, where waits do
    /// not matter.
    pub(crate) walls: Vec<Wall>,
}

impl<'a> Unrolled<'a> {
    /// One span and a margin on either side. `None` if there is too much to hold.
    pub(crate) fn of(draft: &'a Draft, left: f64, margin: f64) -> Option<Self> {
        let times = -margin..draft.span + margin;
        let rim = |time| DraftEdge {
            copies: None,
            left: FloatPoint::new(time, left - 1.0),
            right: FloatPoint::new(time, left + 2.0),
            pace: 0.0,
            passage: Passage::Visit,
        };
        let edges = vec![rim(times.start), rim(times.end)];
        let mut unrolled = Self { draft, left, times, edges, walls: Vec::new() };
        for (index, agent) in draft.agents.iter().enumerate() {
            unrolled.add_agent(index, agent)?;
        }
        unrolled.walls.sort_by(|one, other| one.position.total_cmp(&other.position));
        Some(unrolled)
    }

    fn add_agent(&mut self, index: usize, agent: &DraftAgent) -> Option<()> {
        let draft = self.draft;
        let cycle = self.draft.cycle(agent);
        let copy = |knot, repeat, side| KnotCopy { agent: index, knot, repeat, lap: 0, side };
        let sides: &[i8] = if agent.sight > 0.0 { &[-1, 1] } else { &[0] };
        if draft.stands(agent) {
            return sides
                .iter()
                .try_for_each(|&side| self.add_wall(copy(0, 0, side), self.times.clone()));
        }
        for (knot, (from, to)) in draft.legs(agent).enumerate() {
            let repeats =
                steps_between([from.time, to.time], [self.times.start, self.times.end], cycle.time);
            let is_wait = (to.position - from.position).abs() <= TIE / 4.0;
            if is_wait && draft.zones.is_none() {
                continue;
            }
            for repeat in if draft.periodic { repeats } else { 0..=0 } {
                for &side in sides {
                    let start = copy(knot, repeat, side);
                    let border = FloatPoint::new(0.0, agent.sight * f64::from(side));
                    let ends =
                        [from, to].map(|end| end.plus(cycle, repeat.into()).plus(border, 1.0));
                    let passage = match f64::from(side) * (to.position - from.position) {
                        0.0 => Passage::Visit,
                        0.0.. => Passage::Enters,
                        _ => Passage::Leaves,
                    };
                    if is_wait {
                        self.add_wall(start, ends[0].time..ends[1].time)?;
                    } else {
                        let pace = (to.time - from.time) / (to.position - from.position);
                        self.add_edge([start, draft.next(start)], ends, pace, passage)?;
                    }
                }
            }
        }
        // A finite path sees only from its first breakpoint to its last.
        if !draft.periodic && agent.sight > 0.0 && !agent.knots.is_empty() {
            for (knot, passage) in [(0, Passage::Enters), (agent.knots.len() - 1, Passage::Leaves)]
            {
                let copies = [-1, 1].map(|side| copy(knot, 0, side));
                self.add_edge(copies, copies.map(|copy| draft.place(copy)), 0.0, passage)?;
            }
        }
        Some(())
    }

    /// The laps by which something between two positions can be moved back into view.
    fn laps(&self, from: f64, to: f64) -> RangeInclusive<i32> {
        let laps = steps_between([self.left, self.left + 1.0], [from, to], 1.0);
        if self.draft.is_circular() { laps } else { 0..=0 }
    }

    fn add_edge(
        &mut self,
        mut copies: [KnotCopy; 2],
        mut ends: [FloatPoint; 2],
        pace: f64,
        passage: Passage,
    ) -> Option<()> {
        if ends[1].position < ends[0].position {
            copies.reverse();
            ends.reverse();
        }
        for lap in self.laps(ends[0].position, ends[1].position) {
            if self.edges.len() == MAX_EDGES {
                return None;
            }
            let copies = Some(copies.map(|copy| KnotCopy { lap, ..copy }));
            let [left, right] = ends.map(|end| end.plus(FloatPoint::new(0.0, -1.0), lap.into()));
            self.edges.push(DraftEdge { copies, left, right, pace, passage });
        }
        Some(())
    }

    fn add_wall(&mut self, copy: KnotCopy, times: Range<f64>) -> Option<()> {
        let position = self.draft.place(copy).position;
        let lap = *self.laps(position, position).end();
        self.walls.push(Wall {
            copy: KnotCopy { lap, ..copy },
            position: position - f64::from(lap),
            times,
        });
        (self.walls.len() < MAX_EDGES).then_some(())
    }
}

fn steps_between(own: [f64; 2], window: [f64; 2], step: f64) -> RangeInclusive<i32> {
    let steps = steps_into(own.each_ref(), window.each_ref(), &step, Touch::Counts);
    *steps.start() as i32..=*steps.end() as i32
}
