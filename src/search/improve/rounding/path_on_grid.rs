//! One moving agent's part in [aligning](super::common_grid) a schedule.

use std::ops::Range;

use super::snap::{Landmarks, Snap, on_fence};
use crate::number::Number;
use crate::schedule::{Agent, Bends, Fence, Point, Shift};

/// A leg with less than this share of its time to spare may be meant to be at top speed. The fine
/// roundings of a draft leave less.
const SPARE_AT_TOP_SPEED: f64 = 1e-3;

/// What becomes of the time that a leg at top speed takes, if that is not on the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Travel {
    /// The numerator of the agent's speed joins the denominators of its times.
    Exact,
    /// The agent goes a little slower.
    RoundedUp,
}

pub(super) struct Mover<'a> {
    pub(crate) index: usize,
    pub(crate) agent: &'a Agent,
    pub(super) bends: Bends,
    /// The time of each bend, and of the end of a repeat.
    times: Vec<f64>,
    positions: Vec<f64>,
}

/// A mover whose positions are on the grid. A periodic one has the end of its repeat too.
pub(super) struct Placed {
    positions: Vec<Number>,
    /// The least time in which it gets to each position from the first.
    travel: Vec<Number>,
}

impl Placed {
    pub(crate) fn new(
        positions: Vec<Number>,
        speed: &Number,
        travel: Travel,
        step: &Number,
    ) -> Self {
        let mut totals = vec![Number::ZERO];
        for (leg, ends) in positions.windows(2).enumerate() {
            let need = (&ends[1] - &ends[0]).abs() / speed;
            let need = if travel == Travel::Exact { need } else { (need / step).ceil() * step };
            totals.push(&totals[leg] + need);
        }
        Self { positions, travel: totals }
    }

    /// The least time that the whole path takes.
    pub(crate) fn need(&self) -> &Number {
        &self.travel[self.travel.len() - 1]
    }
}

impl<'a> Mover<'a> {
    pub(crate) fn new(index: usize, agent: &'a Agent, mut bends: Bends) -> Self {
        // A repeat is cut open after its slowest leg, which then takes up what rounding leaves over.
        if bends.cycle.is_some() {
            let count = bends.points.len();
            let spare = |leg: usize| {
                let leg = &bends.get(leg + 1)? - &bends.get(leg)?;
                Some(leg.time * agent.speed() - leg.position.abs())
            };
            let first = (0..count).max_by_key(|&leg| spare(leg)).map_or(0, |leg| (leg + 1) % count);
            bends.points = (first..first + count).filter_map(|index| bends.get(index)).collect();
        }
        let points = (0..=bends.points.len()).filter_map(|index| bends.get(index));
        let (times, positions) =
            points.map(|point| (point.time.to_f64(), point.position.to_f64())).unzip();
        Self { index, agent, bends, times, positions }
    }

    fn legs(&self) -> Range<usize> {
        0..self.times.len() - 1
    }

    fn velocity(&self, leg: usize) -> f64 {
        (self.positions[leg + 1] - self.positions[leg]) / (self.times[leg + 1] - self.times[leg])
    }

    /// Whether a leg is at top speed, as far as a grid with such cells can tell.
    fn is_at_top_speed(&self, leg: usize, cell: &Number) -> bool {
        let reach = self.agent.speed().to_f64() * (self.times[leg + 1] - self.times[leg]);
        let spare = reach - (self.positions[leg + 1] - self.positions[leg]).abs();
        spare < (reach * SPARE_AT_TOP_SPEED).min(cell.to_f64() / 2.0)
    }

    /// Whether it has no time to spare.
    pub(super) fn is_tight(&self, cell: &Number) -> bool {
        self.legs().all(|leg| self.is_at_top_speed(leg, cell))
    }

    /// 1 if it turns back at a bend after going right, −1 after going left, and otherwise 0.
    fn turn(&self, bend: usize) -> f64 {
        let legs = || (bend..self.legs().end).chain(0..bend).map(|leg| self.velocity(leg));
        let way = |velocity: f64| (velocity != 0.0).then(|| velocity.signum());
        let (before, after) = (legs().rev().find_map(way), legs().find_map(way));
        before.filter(|_| before != after).unwrap_or(0.0)
    }

    /// The positions of its bends, rounded to the grid.
    pub(crate) fn positions(
        &self,
        fence: &Fence,
        snap: Snap,
        landmarks: &Landmarks,
    ) -> Option<Vec<Number>> {
        let length = fence.length();
        let sight = self.agent.sight() / fence.length();
        let rounded = |bend: usize| {
            let way = if sight.is_zero() { 0.0 } else { self.turn(bend) };
            let position =
                landmarks.snap(snap, self.positions[bend] / length.to_f64(), way, &sight)? * length;
            Some(if fence.is_circular() { position } else { on_fence(fence, &position) })
        };
        (0..self.bends.points.len()).map(rounded).collect()
    }

    /// The path's bends at their new positions, with all times stretched by a factor and then rounded.
    /// `None` if it does not fit into its cycle.
    pub(crate) fn timed(&self, placed: &Placed, stretch: &Number, step: &Shift) -> Option<Bends> {
        let Placed { positions, travel } = placed;
        let count = self.bends.points.len();
        let cycle = self.bends.cycle.as_ref().map(|cycle| Shift {
            time: &cycle.time * stretch,
            position: &positions[count] - &positions[0],
        });
        let spare = cycle.as_ref().map(|cycle| &cycle.time - placed.need());
        if spare.as_ref().is_some_and(Number::is_negative) {
            return None;
        }
        // The time not spent travelling never falls, and is the same all along a run at top speed.
        let mut waited: Vec<Number> = Vec::new();
        while waited.len() < count {
            let first = waited.len();
            let last = (first..count - 1)
                .find(|&leg| !self.is_at_top_speed(leg, &step.position))
                .unwrap_or(count - 1);
            let wanted = self.waited(first..last, placed, stretch.to_f64());
            let mut rounded = Number::from_f64((wanted / step.time.to_f64()).round())? * &step.time;
            if let Some((earliest, latest)) = waited.first().zip(waited.last()) {
                rounded = rounded.max(latest.clone());
                if let Some(spare) = &spare {
                    rounded = rounded.min(earliest + spare);
                }
            }
            waited.resize(last + 1, rounded);
        }
        let points =
            (0..count).map(|bend| Point::new(&waited[bend] + &travel[bend], &positions[bend]));
        Some(Bends::new(points.collect(), cycle))
    }

    /// The time not spent travelling at which a run of legs stays nearest to the lines it was on.
    /// A run without legs is the one bend at its start.
    fn waited(&self, run: Range<usize>, placed: &Placed, stretch: f64) -> f64 {
        let at = |bend: usize| self.times[bend] * stretch - placed.travel[bend].to_f64();
        let on_line = |leg: usize| {
            at(leg) + (placed.positions[leg].to_f64() - self.positions[leg]) / self.velocity(leg)
        };
        match run.len() {
            0 if self.bends.points.len() == 1 => on_line(0),
            0 => at(run.start),
            legs => run.map(on_line).sum::<f64>() / legs as f64,
        }
    }
}
