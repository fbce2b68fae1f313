//! What a team's speeds alone say about the idle time.

use crate::coverage::{Coverage, IdleTime};
use crate::number::Number;
use crate::schedule::{Ability, Fence, FenceKind, Problem};

/// An idle time that no periodic schedule of some team goes below.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bound {
    pub(crate) value: IdleTime,
    /// Its name and its source.
    pub(crate) reason: &'static str,
}

impl Bound {
    /// The best of the proven bounds that apply, unless the speeds' sum is too long to compute.
    pub(crate) fn of(problem: &Problem) -> Option<Self> {
        let Problem { fence, zones: _, target: _, horizon, team: _ } = problem;
        Self::of_ideal(fence, &ideal_speeds(problem).filter(|_| horizon.is_none())?)
    }

    fn of_ideal(fence: &Fence, speeds: &[Number]) -> Option<Self> {
        let moving: Vec<&Number> = speeds.iter().filter(|speed| speed.is_positive()).collect();
        let Some(&fastest) = moving.iter().max() else {
            return Some(Self { value: IdleTime::Infinite, reason: "nobody can move" });
        };
        let total = Number::bounded_sum(moving.iter().copied())?;
        let shares =
            || Number::bounded_sum(moving.iter().map(|&speed| speed / (speed / fastest + 1)));
        // Each is at least as strong as those below it, where it applies.
        let is_segment = fence.kind == FenceKind::Segment;
        let (capacity, reason) = if is_segment && moving.iter().all(|&speed| speed == fastest) {
            (total / 2, "partition is optimal for equal speeds (Czyzowicz et al.)")
        } else if is_segment && moving.len() <= 3 {
            (total / 2, "partition is optimal for up to three agents (Kawamura and Kobayashi)")
        } else if let Some(shares) = is_segment.then(shares).flatten() {
            (shares, "length / Σ (v / (1 + v / fastest)) (Haeupler et al.)")
        } else {
            (total, "length / Σv (Czyzowicz et al.)")
        };
        Some(Self { value: IdleTime::Finite(fence.length() / capacity), reason })
    }
}

/// The team's speeds, if all of the fence is watched and nobody has sight.
pub(super) fn ideal_speeds(problem: &Problem) -> Option<Vec<Number>> {
    let Problem { fence: _, zones, target: _, horizon: _, team } = problem;
    let blind = |Ability { speed, sight }: &Ability| sight.is_zero().then(|| speed.clone());
    zones.is_empty().then(|| team.iter().map(blind).collect())?
}

/// What a schedule's idle time is measured against. It depends on no path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Yardsticks {
    /// The partition's idle time, if anybody can move.
    partition: Option<Number>,
    /// `None` for a finite schedule, which the bounds do not hold for.
    pub(crate) bound: Option<Bound>,
}

impl Yardsticks {
    pub(crate) fn of(problem: &Problem) -> Self {
        let total = ideal_speeds(problem).and_then(Number::bounded_sum).filter(Number::is_positive);
        Self {
            partition: total.map(|total| problem.fence.length() * 2 / total),
            bound: Bound::of(problem),
        }
    }

    /// Whether the analysed schedule is proven to be the best answer to the problem.
    pub(crate) fn is_optimal(&self, coverage: &Coverage) -> bool {
        let reached = coverage.idle_time();
        coverage.violations().is_empty()
            && reached.finite().is_some()
            && self.bound.as_ref().is_some_and(|bound| bound.value == *reached)
    }

    /// The idle time divided by the partition's.
    pub(crate) fn rho(&self, idle_time: &IdleTime) -> Option<IdleTime> {
        let partition = self.partition.as_ref()?;
        Some(
            idle_time
                .finite()
                .map_or(IdleTime::Infinite, |time| IdleTime::Finite(time / partition)),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::Schedule;
    use crate::testing::{number, random_schedule, seeded};

    #[test]
    fn no_valid_periodic_schedule_beats_the_bound() {
        let mut random = seeded(1);
        let mut met = 0;
        for schedule in
            (0..1500).map(|_| random_schedule(&mut random)).filter(Schedule::is_periodic)
        {
            let (coverage, bound) = (
                Coverage::of(&schedule).unwrap(),
                Yardsticks::of(&schedule.problem()).bound.unwrap(),
            );
            assert_eq!(coverage.violations(), []);
            assert!(*coverage.idle_time() >= bound.value, "{}", schedule.to_toml());
            met +=
                usize::from(*coverage.idle_time() == bound.value && bound.value.finite().is_some());
        }
        assert!(met > 0, "no schedule came close enough to test the bound");
    }

    #[test]
    fn each_bound_applies_where_it_was_proven() {
        for (kind, speeds, value) in [
            (FenceKind::Circle, "1 1/2 1/3", "6/11"),
            (FenceKind::Segment, "3 2 1 0", "1/3"),
            (FenceKind::Segment, "1 1 1 1 1", "2/5"),
            (FenceKind::Segment, "2 1 1 1", "1/3"),
            (FenceKind::Segment, "0", "inf"),
        ] {
            let speeds: Vec<Number> = speeds.split(' ').map(number).collect();
            let problem = Problem::ideal(Fence::unit(kind), speeds);
            assert_eq!(Bound::of(&problem).unwrap().value.to_string(), value);
        }
    }
}
