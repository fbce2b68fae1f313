//! Of the schedules found, the one with the lowest score and the simplest that is nearly as good.

use super::Proven;
use crate::coverage::IdleTime;
use crate::number::Number;
use crate::schedule::Schedule;

/// A denominator of at most so many digits fits in a paper.
const SHORT: usize = 4;

/// How hard a result is to read. The fields are in the order of their weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Complexity {
    /// Whether any denominator is longer than [`SHORT`].
    is_long: bool,
    /// The digits of the breakpoints' longest denominator, plus those of the idle time's.
    digits: usize,
    legs: usize,
}

#[derive(Clone, Debug)]
struct BestResult {
    proven: Proven,
    complexity: Complexity,
}

#[derive(Clone, Debug)]
pub(super) struct BestResults<'a> {
    /// The share of the lowest score that may be given up for a simpler result.
    tolerance: Number,
    pub(super) locked: &'a [usize],
    /// A score that was known without searching. Once it is beaten, no simpler result may go back to it.
    known: IdleTime,
    lowest: Option<BestResult>,
    simplest: Option<BestResult>,
}

impl<'a> BestResults<'a> {
    pub(super) fn new(tolerance: Number, locked: &'a [usize]) -> Self {
        Self { tolerance, locked, known: IdleTime::Infinite, lowest: None, simplest: None }
    }

    pub(super) fn lowest(&self) -> Option<&Proven> {
        self.lowest.as_ref().map(|lowest| &lowest.proven)
    }

    pub(super) fn simplest(&self) -> Option<&Proven> {
        self.simplest.as_ref().map(|simplest| &simplest.proven)
    }

    /// Whether even the simplest has a denominator that does not fit in a paper.
    pub(super) fn is_long(&self) -> bool {
        self.simplest.as_ref().is_some_and(|simplest| simplest.complexity.is_long)
    }

    /// Keeps a gain on this score, however small, from being given up for simplicity.
    pub(super) fn stay_below(&mut self, known: &IdleTime) {
        self.known = known.min(&self.known).clone();
    }

    /// Whether a schedule is worth analysing: with the simplest of idle times it would be no
    /// harder to read than the simplest so far.
    pub(super) fn could_be_simplest(&self, schedule: &Schedule) -> bool {
        let least = self.complexity_of(schedule, &IdleTime::Finite(Number::ONE));
        self.simplest.as_ref().is_none_or(|simplest| least <= simplest.complexity)
    }

    /// Takes account of a schedule. True if it is now the simplest.
    pub(super) fn consider(&mut self, proven: Proven) -> bool {
        let complexity = self.complexity_of(&proven.schedule, &proven.grade.idle_time);
        let new = BestResult { proven, complexity };
        if self.lowest().is_none_or(|lowest| new.proven.grade.score() < lowest.grade.score()) {
            self.lowest = Some(new.clone());
        }
        let rival = self.simplest.as_ref().filter(|old| self.is_good_enough(&old.proven));
        let wins = self.is_good_enough(&new.proven)
            && rival.is_none_or(|old| {
                (new.complexity, new.proven.grade.score())
                    < (old.complexity, old.proven.grade.score())
            });
        if wins {
            self.simplest = Some(new);
        }
        wins
    }

    /// Whether it may be given in place of the lowest.
    fn is_good_enough(&self, other: &Proven) -> bool {
        let Some(lowest) = self.lowest() else { return true };
        let (score, least) = (other.grade.score(), lowest.grade.score());
        let is_near =
            least.finite().is_some_and(|least| score.meets(&(least + least * &self.tolerance)));
        let mut targets = lowest.targets_met.iter().zip(&other.targets_met);
        (score == least || is_near && *score < self.known && !lowest.grade.optimal)
            && targets.all(|(was_met, is_met)| is_met >= was_met)
    }

    fn complexity_of(&self, schedule: &Schedule, idle_time: &IdleTime) -> Complexity {
        let free = schedule.agents().enumerate().filter(|(index, _)| !self.locked.contains(index));
        let points = free.flat_map(|(_, agent)| agent.path.points());
        let numbers = points.flat_map(|point| [point.time(), point.position()]);
        let lengths =
            [numbers.map(Number::denominator).max(), idle_time.finite().map(Number::denominator)]
                .map(|denominator| denominator.map_or(1, |longest| longest.to_string().len()));
        Complexity {
            is_long: lengths.iter().any(|&digits| digits > SHORT),
            digits: lengths.iter().sum(),
            legs: schedule.leg_count(),
        }
    }
}
