//! Moves an agent to the nearest one that keeps the rules.
//!
//! A path keeps its speed limit exactly when `time + position / speed` and
//! `time − position / speed` both never decrease. In those two coordinates the nearest valid path
//! is a pair of isotonic regressions. On a one-way circle the first is `position / speed` alone.

use super::{Draft, DraftAgent};
use crate::schedule::{FenceKind, FloatPoint};

/// A rule may be broken by this share of the span or of the fence. The exact schedule mends it.
const ROUNDING: f64 = 1e-9;

/// The two coordinates in which an agent's rules are only that neither decreases.
#[derive(Clone, Copy)]
pub(crate) struct Cone {
    speed: f64,
    one_way: bool,
}

impl Cone {
    fn coordinates(self, knot: FloatPoint) -> [f64; 2] {
        let travel = knot.position / self.speed;
        [if self.one_way { travel } else { knot.time + travel }, knot.time - travel]
    }

    /// The inverse of [`Self::coordinates`].
    pub(crate) fn knot(self, [ahead, behind]: [f64; 2]) -> FloatPoint {
        let travel = if self.one_way { ahead } else { (ahead - behind) / 2.0 };
        FloatPoint::new(behind + travel, travel * self.speed)
    }

    /// A gradient by time and position, as one by the two coordinates.
    pub(crate) fn gradient(self, by: FloatPoint) -> [f64; 2] {
        [[1.0, 0.0], [0.0, 1.0]]
            .map(|axis| self.knot(axis))
            .map(|step| by.time * step.time + by.position * step.position)
    }
}

impl Draft {
    pub(crate) fn cone(&self, agent: usize) -> Cone {
        Cone { speed: self.agents[agent].speed, one_way: self.kind == FenceKind::OneWayCircle }
    }

    /// The numbers of laps that a speed allows in a period.
    pub(crate) fn possible_laps(&self, speed: f64) -> std::ops::RangeInclusive<i32> {
        if !self.periodic || !self.is_circular() {
            return 0..=0;
        }
        let most = speed * self.span + 1e-9;
        let least = if self.kind == FenceKind::OneWayCircle { -1e-9 } else { -most };
        (least - self.drift).ceil() as i32..=(most - self.drift).floor() as i32
    }

    pub(crate) fn make_feasible(&mut self) {
        for index in 0..self.agents.len() {
            let laps = self.possible_laps(self.agents[index].speed);
            let agent = &mut self.agents[index];
            if agent.locked {
                continue;
            }
            if laps.is_empty() || agent.speed == 0.0 {
                agent.knots.clear();
            } else {
                agent.laps = agent.laps.clamp(*laps.start(), *laps.end());
                self.settle(index, |_| 0.0, |_| [1.0; 2]);
            }
        }
    }

    /// The least time that each leg of an agent needs.
    pub(crate) fn needs(&self, agent: &DraftAgent) -> impl Iterator<Item = f64> {
        self.legs(agent).map(|(from, to)| (to.position - from.position).abs() / agent.speed)
    }

    /// Makes an agent keep the rules by changing only its times, unless that cannot be done.
    pub(crate) fn retime(&mut self, index: usize) -> bool {
        let agent = &self.agents[index];
        let passed = self.needs(agent).scan(0.0, |total, need| {
            *total += need;
            Some(*total)
        });
        let travel: Vec<f64> = std::iter::once(0.0).chain(passed).collect();
        let spare = self.periodic.then(|| self.cycle(agent).time - travel[travel.len() - 1]);
        let is_one_way = self.kind == FenceKind::OneWayCircle;
        let is_off =
            |knot: &FloatPoint| !self.is_circular() && !(0.0..=1.0).contains(&knot.position);
        if spare.is_some_and(|spare| spare < -ROUNDING * self.span)
            || is_one_way
                && self.legs(agent).any(|(from, to)| to.position < from.position - ROUNDING)
            || agent.knots.iter().any(is_off)
        {
            return false;
        }
        // The time not spent travelling must never decrease.
        let waited =
            agent.knots.iter().zip(&travel).map(|(knot, travel)| (knot.time - travel, 1.0));
        let waited = isotonic(waited, spare.map(|spare| spare.max(0.0)));
        for ((knot, waited), travel) in self.agents[index].knots.iter_mut().zip(waited).zip(travel)
        {
            knot.time = waited + travel;
        }
        true
    }

    /// `stiffness` says for each knot how much it resists moving along each coordinate.
    pub(crate) fn project(&mut self, index: usize, stiffness: impl Fn(usize) -> [f64; 2]) {
        let cone = self.cone(index);
        let circular = self.is_circular();
        let cycle = self.periodic.then(|| cone.coordinates(self.cycle(&self.agents[index])));
        let knots = &mut self.agents[index].knots;
        let [ahead, behind] = [0, 1].map(|axis| {
            let values = knots
                .iter()
                .enumerate()
                .map(|(knot, &at)| (cone.coordinates(at)[axis], stiffness(knot)[axis]));
            isotonic(values, cycle.map(|cycle| cycle[axis].max(0.0)))
        });
        for (knot, coordinates) in knots.iter_mut().zip(ahead.into_iter().zip(behind)) {
            *knot = cone.knot(coordinates.into());
            if !circular {
                // This brings no two positions further apart, so no leg gets faster.
                knot.position = knot.position.clamp(0.0, 1.0);
            }
        }
    }
}

/// Neighbouring values that have been made equal.
#[derive(Clone, Copy)]
struct Pool {
    mean: f64,
    weight: f64,
    size: usize,
}

impl Pool {
    /// Adds a pool, merging it with those before it that are greater.
    fn settle(mut self, pools: &mut Vec<Self>) {
        while let Some(before) = pools.pop_if(|before| before.mean > self.mean) {
            let weight = before.weight + self.weight;
            self = Self {
                mean: (before.mean * before.weight + self.mean * self.weight) / weight,
                weight,
                size: before.size + self.size,
            };
        }
        pools.push(self);
    }
}

/// The nearest sequence, by weighted least squares, that never decreases: the pool-adjacent-
/// violators method. With `rise`, the sequence goes on from its start, that much higher.
fn isotonic(weighted: impl Iterator<Item = (f64, f64)>, rise: Option<f64>) -> Vec<f64> {
    let mut pools = Vec::new();
    for (mean, weight) in weighted {
        Pool { mean, weight, size: 1 }.settle(&mut pools);
    }
    let mut carried = 0;
    while let (Some(rise), [first, .., last]) = (rise, &pools[..])
        && last.mean > first.mean + rise + 1e-14
    {
        let first = pools.remove(0);
        carried += first.size;
        Pool { mean: first.mean + rise, ..first }.settle(&mut pools);
    }
    let mut values: Vec<f64> =
        pools.iter().flat_map(|pool| std::iter::repeat_n(pool.mean, pool.size)).collect();
    for _ in 0..carried {
        values.rotate_right(1);
        values[0] -= rise.unwrap_or(0.0);
    }
    values
}
