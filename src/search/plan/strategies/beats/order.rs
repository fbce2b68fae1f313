//! Chooses, in floats, in which order the agents take their beats and where they begin.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::allocation::{Front, Guard, Row};
use crate::bounds::WatchedPart;

/// The places and agents that all random changes together may look at, which keeps a large plan quick.
const EFFORT: usize = 1_000_000;
/// Enough to find the best order of a small team, as a test below shows.
const MAX_CHANGES: usize = 3000;
/// Every order is tried for a team up to this size, if the cuts times the places are at most so many.
/// Both together keep it within about a tenth of a second.
const MAX_AGENTS_TRIED_IN_FULL: usize = 8;
const MAX_PLACES_TRIED_IN_FULL: usize = 10_000;
/// A gain below this share is taken for rounding, so that the simpler arrangement stays.
const NOISE: f64 = 1e-9;
/// This share of the changes for the worse is kept too, to get out of dead ends.
const SHARE_OF_SETBACKS: f64 = 0.03;
/// How many arrangements a score costs: as many as a float has bits.
const BISECTIONS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Arrangement {
    pub(crate) order: Vec<usize>,
    /// The place at which a circle is cut open.
    pub(super) cut: usize,
    /// The index of a place. Those with a lower target than it has form a first layer, with agents
    /// of their own.
    pub(crate) split: Option<usize>,
}

impl Arrangement {
    /// The row that it hands out. `laps` holds the `size` places, and on a circle their next lap.
    pub(crate) fn row<T: Clone + PartialOrd>(
        &self,
        laps: &[WatchedPart<T>],
        size: usize,
    ) -> Vec<WatchedPart<T>> {
        let is_urgent = |place: &WatchedPart<T>| {
            self.split.is_some_and(|split| place.target < laps[split].target)
        };
        let (mut urgent, rest): (Vec<_>, Vec<_>) =
            laps[self.cut..self.cut + size].iter().cloned().partition(is_urgent);
        urgent.extend(rest);
        urgent
    }
}

/// The problem in floats, scaled so that the fence has length 1 and no speed or target is above 1.
pub(super) struct Sketch {
    pub(crate) laps: Vec<WatchedPart<f64>>,
    pub(crate) size: usize,
    pub(super) guards: Vec<Guard<f64>>,
    /// What an arrangement may choose from.
    pub(super) cuts: Vec<usize>,
    pub(super) splits: Vec<Option<usize>>,
}

impl Sketch {
    /// The best that is found and its score, which is infinite if none covers everything.
    pub(super) fn arrange(&self, plain: &Arrangement) -> (Arrangement, f64) {
        let best = (plain.clone(), self.score(plain));
        let is_small = self.guards.len() <= MAX_AGENTS_TRIED_IN_FULL
            && self.cuts.len() * self.size <= MAX_PLACES_TRIED_IN_FULL;
        if is_small { self.try_all(best) } else { self.try_some(best) }
    }

    /// The best of all cuts, splits and orders, which a better team can only improve.
    fn try_all(&self, mut best: (Arrangement, f64)) -> (Arrangement, f64) {
        for &split in &self.splits {
            for &cut in &self.cuts {
                let arrangement = Arrangement { order: Vec::new(), cut, split };
                let row = arrangement.row(&self.laps, self.size);
                let order_at = |score| self.covering_order(&Row(&row), score);
                if best.1 > 0.0 && order_at(best.1.min(f64::MAX) * (1.0 - NOISE)).is_some() {
                    let score = least(|score| order_at(score).is_some());
                    best = order_at(score)
                        .map_or(best, |order| (Arrangement { order, ..arrangement }, score));
                }
            }
        }
        best
    }

    /// An order that covers the row, if any does. Of all the orders of a set of agents, only the one
    /// that gets furthest can matter, so it is enough to go through the sets.
    fn covering_order(&self, row: &Row<'_, f64>, score: f64) -> Option<Vec<usize>> {
        let agents = 0..self.guards.len();
        // For each set, with a bit for each agent: how far it gets, and who goes last.
        let mut furthest = vec![(row.front_at(0)?, 0)];
        for set in 1_usize..1 << agents.len() {
            let mut best: Option<(Front<f64>, usize)> = None;
            for last in agents.clone().filter(|agent| set & 1 << agent != 0) {
                let mut before = set ^ 1 << last;
                let Some(front) = row.advance(&furthest[before].0, &self.guards[last], &score).2
                else {
                    let mut order = vec![last];
                    while before != 0 {
                        order.insert(0, furthest[before].1);
                        before ^= 1 << order[0];
                    }
                    order.extend(agents.filter(|agent| set & 1 << agent == 0));
                    return Some(order);
                };
                if best.as_ref().is_none_or(|best| front >= best.0) {
                    best = Some((front, last));
                }
            }
            furthest.extend(best);
        }
        None
    }

    fn try_some(&self, mut best: (Arrangement, f64)) -> (Arrangement, f64) {
        let plain = best.0.clone();
        for &split in &self.splits {
            let fitted = self.fitted(Arrangement { split, ..plain.clone() });
            let score = self.score(&fitted);
            if score < best.1 * (1.0 - NOISE) {
                best = (fitted, score);
            }
        }
        self.climb(best)
    }

    fn left_over(&self, arrangement: &Arrangement, score: f64) -> Option<Front<f64>> {
        Row(&arrangement.row(&self.laps, self.size)).hand_out(
            &arrangement.order,
            &self.guards,
            &score,
            drop,
        )
    }

    pub(crate) fn score(&self, arrangement: &Arrangement) -> f64 {
        least(|score| self.left_over(arrangement, score).is_none())
    }

    /// The same cut and split, with the order that wastes least as it goes.
    fn fitted(&self, arrangement: Arrangement) -> Arrangement {
        let row = arrangement.row(&self.laps, self.size);
        let score = least(|score| self.best_fit(&Row(&row), score).is_some());
        let order = self.best_fit(&Row(&row), score).unwrap_or(arrangement.order);
        Arrangement { order, ..arrangement }
    }

    /// The strongest agent goes next, unless it would stop at the end of a place: then the weakest
    /// that gets as far does. `None` if some place is left over.
    fn best_fit(&self, row: &Row<'_, f64>, score: f64) -> Option<Vec<usize>> {
        let strength = |&agent: &usize| self.guards[agent].reach(&score, &row.0[0].target);
        let mut free: Vec<usize> = (0..self.guards.len()).collect();
        free.sort_by(|one, other| strength(one).total_cmp(&strength(other)));
        let mut order = Vec::new();
        let mut front = row.front_at(0);
        while let Some(at) = front {
            let next = |&agent: &usize| row.advance(&at, &self.guards[agent], &score).2;
            let furthest = next(free.last()?);
            let weakest = free.partition_point(|agent| next(agent) != furthest).min(free.len() - 1);
            front = next(&free[weakest]);
            order.push(free.remove(weakest));
        }
        order.extend(free);
        Some(order)
    }

    /// Keeps each random change that gets no less far at a score just below the best.
    fn climb(&self, mut best: (Arrangement, f64)) -> (Arrangement, f64) {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut current = best.0.clone();
        let mut reached = None;
        let mut changes = (EFFORT / (self.size + self.guards.len())).min(MAX_CHANGES);
        while changes > 0 && best.1 > 0.0 {
            let changed = self.changed(&current, &mut random);
            let left_over = self.left_over(&changed, best.1.min(f64::MAX) * (1.0 - NOISE));
            changes -= 1;
            if left_over.is_none() {
                changes = changes.saturating_sub(BISECTIONS);
                (best, reached) = ((changed.clone(), self.score(&changed)), None);
                current = changed;
            } else if left_over >= reached
                || random.random_bool(SHARE_OF_SETBACKS)
                || changed.cut != current.cut
                || changed.split != current.split
            {
                (current, reached) = (changed, left_over);
            }
        }
        best
    }

    fn changed(&self, arrangement: &Arrangement, random: &mut impl Rng) -> Arrangement {
        let mut changed = arrangement.clone();
        let [one, other] = [(); 2].map(|()| random.random_range(0..changed.order.len()));
        match random.random_range(0..32) {
            0 | 1 => changed.cut = self.cuts.choose(random).copied().unwrap_or_default(),
            2 => changed.split = self.splits.choose(random).copied().flatten(),
            3..16 => changed.order[one.min(other)..=one.max(other)].rotate_left(1),
            _ => changed.order.swap(one, other),
        }
        changed
    }
}

/// The least float that is enough, by bisecting its bits: floats from 0 up order as their bits do.
fn least(is_enough: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0, f64::INFINITY.to_bits());
    while low < high {
        let middle = u64::midpoint(low, high);
        if is_enough(f64::from_bits(middle)) { high = middle } else { low = middle + 1 }
    }
    f64::from_bits(high)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    /// Whether any order of the agents from `fixed` on covers everything.
    fn some_order_does(sketch: &Sketch, tried: &mut Arrangement, fixed: usize, score: f64) -> bool {
        if fixed == tried.order.len() {
            return sketch.left_over(tried, score).is_none();
        }
        (fixed..tried.order.len()).any(|next| {
            tried.order.swap(fixed, next);
            let does = some_order_does(sketch, tried, fixed + 1, score);
            tried.order.swap(fixed, next);
            does
        })
    }

    #[test]
    fn for_six_agents_trying_all_finds_the_best_order_and_trying_some_nearly_always_does() {
        let mut random = seeded(1);
        let mut beaten = 0;
        for _ in 0..40 {
            let mut ends: Vec<f64> = (0..10).map(|_| random.random()).collect();
            ends.sort_by(f64::total_cmp);
            let place = |&[from, to]: &[f64; 2]| WatchedPart {
                from,
                to,
                target: random.random_range(0.2..1.0),
            };
            let laps = ends.as_chunks().0.iter().map(place).collect();
            let guard =
                |_| Guard { half_speed: random.random(), view: random.random_range(0.0..0.05) };
            let guards = (0..6).map(guard).collect();
            let sketch = Sketch { laps, size: 5, guards, cuts: vec![0], splits: vec![None] };
            let mut plain = Arrangement { order: (0..6).collect(), cut: 0, split: None };
            let (_, score) = sketch.try_some((plain.clone(), sketch.score(&plain)));
            beaten += usize::from(some_order_does(&sketch, &mut plain, 0, score * 0.999));
            let (best, score) = sketch.arrange(&plain);
            assert!(sketch.left_over(&best, score).is_none());
            assert!(!some_order_does(&sketch, &mut plain, 0, score * 0.999_999));
        }
        assert!(beaten <= 2, "{beaten}");
    }
}
