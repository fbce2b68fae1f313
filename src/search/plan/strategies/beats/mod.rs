//! The partition for zones and sight: each agent shuttles on a beat of its own, or stands if it sees all of it.
//!
//! `order.rs` chooses the agents' order, `allocation.rs` hands out the beats, and `shuttles.rs` makes
//! the paths. This file searches for the lowest score at which that succeeds; read it first.

mod allocation;
mod order;
pub(super) mod shuttles;

use crate::bounds::watched_parts::two_laps;
use crate::bounds::{WatchedPart, interval_cover, spread};
use crate::construct::Result;
use crate::number::Number;
use crate::schedule::{Ability, Fence, FenceKind, Path, Problem};
use allocation::{Beat, Guard, Row};
use order::{Arrangement, Sketch};

/// How many targets are tried as the border between two layers.
pub(super) const MAX_SPLITS: usize = 6;
/// Added to each view in floats, so that one that fits exactly is not lost to rounding.
const LEEWAY: f64 = 1e-14;
/// The ranges, as shares of a score in floats, in which to look in turn for an exact score. The
/// first holds the score itself.
const WINDOWS: [(f64, f64); 3] = [(-1e-11, 1e-11), (1e-9, 1e-6), (1e-4, 1e-2)];

pub(crate) struct BeatPartition<'a> {
    fence: &'a Fence,
    /// The row of places, and on a circle its next lap.
    laps: Vec<WatchedPart>,
    size: usize,
    guards: Vec<Guard<Number>>,
}

/// Beats that cover a row.
pub(super) struct BeatCover {
    pub(crate) row: Vec<WatchedPart>,
    pub(crate) beats: Vec<Beat<Number>>,
}

impl<'a> BeatPartition<'a> {
    /// The team must not be empty.
    pub(crate) fn new(problem: &'a Problem, row: &[WatchedPart]) -> Self {
        let Problem { fence, zones: _, target: _, horizon: _, team } = problem;
        let guard = |Ability { speed, sight }: &Ability| Guard {
            half_speed: if fence.kind == FenceKind::OneWayCircle {
                Number::ZERO
            } else {
                speed / 2
            },
            view: sight * 2,
        };
        let laps = if fence.is_circular() { two_laps(row, fence.length()) } else { row.to_vec() };
        Self { fence, laps, size: row.len(), guards: team.iter().map(guard).collect() }
    }

    /// `None` for an agent with no part, and for all if they cannot cover the row. `bound` is a
    /// score that cannot be beaten.
    pub(crate) fn paths(&self, bound: Option<&Number>) -> Result<Option<Vec<Option<Path>>>> {
        self.best_cover(bound).map(|cover| shuttles::paths(&cover, &self.guards)).transpose()
    }

    /// About the score that it reaches with the team in its own order, which is quick to find.
    pub(crate) fn estimate(&self) -> Option<Number> {
        Some(Number::from_f64(self.sketch().score(&self.plain()))? * self.unit())
    }

    fn best_cover(&self, bound: Option<&Number>) -> Option<BeatCover> {
        let plain = self.plain();
        let unbeatable = [Some(Number::ZERO), bound.cloned(), self.score_without_waste()];
        if let Some(cover) = unbeatable.iter().flatten().find_map(|score| self.cover(&plain, score))
        {
            return Some(cover);
        }
        let ((arranged, score), unit) = (self.sketch().arrange(&plain), self.unit());
        let near = WINDOWS.into_iter().filter_map(|(low, high)| {
            let [low, high] = [low, high].map(|share| Number::from_f64(score * (1.0 + share)));
            Some(Number::simplest_between(&(low? * &unit), &(high? * &unit)))
        });
        let mut scores = std::iter::once(Number::ZERO).chain(near);
        // If the sizes are too far apart for floats, the score falls back to one at which the
        // fastest agent covers all.
        scores.find_map(|score| self.cover(&arranged, &score)).or_else(|| {
            let lowest = self.laps.iter().map(|place| &place.target).min()?;
            let fastest = self.guards.iter().map(|guard| &guard.half_speed).max()?;
            let hull = fastest.is_positive().then(|| self.fence.length() / fastest)?;
            self.cover(&plain, &(hull / lowest))
        })
    }

    fn cover(&self, arrangement: &Arrangement, score: &Number) -> Option<BeatCover> {
        let row = arrangement.row(&self.laps, self.size);
        let mut beats = Vec::new();
        let left_over =
            Row(&row).hand_out(&arrangement.order, &self.guards, score, |beat| beats.push(beat));
        left_over.is_none().then_some(BeatCover { row, beats })
    }

    /// The team in its own order, on a circle from where the best lids begin or the widest gap ends.
    fn plain(&self) -> Arrangement {
        let row = &self.laps[..self.size];
        let agents = self.guards.len();
        let has_stations = row.iter().any(WatchedPart::is_station);
        let movers =
            self.guards.iter().filter(|guard| has_stations || guard.half_speed.is_positive());
        let gap_before = |&place: &usize| {
            &self.laps[place + self.size].from - &self.laps[place + self.size - 1].to
        };
        let cut = self.fence.is_circular().then(|| {
            let lids = interval_cover::on_circle(row, movers.count().max(1), self.fence.length());
            lids.map(|(_, first)| first).or_else(|| (0..self.size).rev().max_by_key(gap_before))
        });
        Arrangement { order: (0..agents).collect(), cut: cut.flatten().unwrap_or(0), split: None }
    }

    /// The score at which beats side by side would be exactly as long as all that is watched.
    fn score_without_waste(&self) -> Option<Number> {
        let row = &self.laps[..self.size];
        let largest = row.iter().map(|place| &place.target).max()?;
        let unseen = Number::bounded_sum(row.iter().map(WatchedPart::width))?
            - Number::bounded_sum(self.guards.iter().map(|guard| &guard.view))?;
        let half_speeds = Number::bounded_sum(self.guards.iter().map(|guard| &guard.half_speed))?;
        (unseen.is_positive() && half_speeds.is_positive())
            .then(|| unseen / (half_speeds * largest))
    }

    /// The largest half speed, or 1 if nobody can sweep, and the largest target.
    fn largest(&self) -> [Number; 2] {
        let half_speed = self.guards.iter().map(|guard| &guard.half_speed).max();
        let target = self.laps.iter().map(|place| &place.target).max();
        [half_speed, target]
            .map(|most| most.filter(|most| most.is_positive()).cloned().unwrap_or(Number::ONE))
    }

    /// The exact value of a score of 1 in the sketch.
    fn unit(&self) -> Number {
        let [half_speed, target] = self.largest();
        self.fence.length() / (half_speed * target)
    }

    fn sketch(&self) -> Sketch {
        let ([fastest, largest], length) = (self.largest(), self.fence.length());
        let share = |part: &Number, whole: &Number| (part / whole).to_f64();
        let place = |WatchedPart { from, to, target }: &WatchedPart| WatchedPart {
            from: share(from, length),
            to: share(to, length),
            target: share(target, &largest),
        };
        let guard = |Guard { half_speed, view }: &Guard<Number>| Guard {
            half_speed: share(half_speed, &fastest),
            view: share(view, length) + if view.is_positive() { LEEWAY } else { 0.0 },
        };
        let targets = spread(self.laps.iter().map(|place| &place.target), MAX_SPLITS);
        let splits = (targets[1..].iter())
            .map(|&target| self.laps.iter().position(|place| place.target == *target));
        Sketch {
            laps: self.laps.iter().map(place).collect(),
            size: self.size,
            guards: self.guards.iter().map(guard).collect(),
            cuts: (0..if self.fence.is_circular() { self.size } else { 1 }).collect(),
            splits: std::iter::once(None).chain(splits).collect(),
        }
    }

    /// Agents that stand and keep all the places with a lower target than `target` in sight, taken
    /// from the front of `order`. `None` if there are too few.
    pub(crate) fn posts(&self, order: &[usize], target: &Number) -> Option<Vec<Beat<Number>>> {
        let urgent = self.laps[..self.size].iter().filter(|place| place.target < *target);
        let row = urgent.cloned().collect::<Vec<_>>();
        let mut beats = Vec::new();
        let left_over =
            Row(&row).hand_out(order, &self.guards, &Number::ZERO, |beat| beats.push(beat));
        left_over.is_none().then_some(beats)
    }
}
