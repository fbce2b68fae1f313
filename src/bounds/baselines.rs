//! What a schedule is measured against, and the one place that calls it optimal.

use super::objective::divided;
use super::{Bound, Objective, WatchedPart};
use crate::coverage::{Coverage, IdleTime};
use crate::number::Number;
use crate::schedule::{Ability, Problem};
use crate::units::Quantity;

/// The figures that a problem alone gives, whatever the paths.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Baselines {
    /// The partition's idle time, if there are no zones and no sight, and anybody can move.
    partition: Option<Number>,
    pub(crate) objective: Objective,
    /// The lower bound on the idle time. There is none where the zones' targets differ, since the
    /// worst ratio counts there.
    pub(crate) bound: Option<Bound>,
    /// The lower bound on the worst ratio, where the targets differ.
    ratio_bound: Option<Bound>,
}

/// How good a schedule is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grade {
    pub(crate) idle_time: IdleTime,
    /// The worst ratio of a zone's idle time to its target, if the targets differ.
    pub(crate) worst_ratio: Option<IdleTime>,
    pub(crate) meets_target: Option<bool>,
    /// Whether it is valid, and no valid schedule can have a lower score.
    pub(crate) optimal: bool,
}

impl Baselines {
    pub(crate) fn of(problem: &Problem) -> Self {
        let Problem { fence, zones, target: _, horizon: _, team: _ } = problem;
        let speeds = blind_speeds(problem).filter(|_| zones.is_empty());
        let total = speeds.and_then(Number::bounded_sum).filter(Number::is_positive);
        let objective = Objective::of(problem);
        let least = Bound::on_score(problem, &objective);
        let (bound, ratio_bound) =
            if objective == Objective::IdleTime { (least, None) } else { (None, least) };
        let partition = total.map(|total| fence.length() * 2 / total);
        Self { partition, objective, bound, ratio_bound }
    }

    /// The idle time divided by the partition's.
    pub(crate) fn rho(&self, idle_time: &IdleTime) -> Option<IdleTime> {
        Some(divided(idle_time, self.partition.as_ref()?))
    }

    /// The bound on a [`Grade::score`].
    pub(crate) fn least(&self) -> Option<&Bound> {
        self.bound.as_ref().or(self.ratio_bound.as_ref())
    }

    pub(crate) fn grade(&self, coverage: &Coverage) -> Grade {
        let idle_time = coverage.idle_time();
        let worst_ratio = self.objective.worst_ratio(coverage);
        let score = worst_ratio.as_ref().unwrap_or(idle_time);
        let meets_bound = self.least().is_some_and(|bound| bound.value == *score);
        let optimal = coverage.violations().is_empty()
            && score.finite().is_some_and(|score| meets_bound || score.is_zero());
        let meets_target = coverage.meets_target();
        Grade { idle_time: idle_time.clone(), worst_ratio, meets_target, optimal }
    }
}

impl Grade {
    /// The value of the objective.
    pub(crate) fn score(&self) -> &IdleTime {
        self.worst_ratio.as_ref().unwrap_or(&self.idle_time)
    }

    /// What the score is, in words.
    pub(crate) fn measure(&self) -> &'static str {
        if self.worst_ratio.is_some() { "worst ratio" } else { "idle time" }
    }

    pub(crate) fn quantity(&self) -> Quantity {
        if self.worst_ratio.is_some() { Quantity::Ratio } else { Quantity::Duration }
    }

    /// A sentence to append, with its space, if it is optimal.
    pub(crate) fn optimality_note(&self) -> &'static str {
        match self.score().finite().filter(|_| self.optimal) {
            Some(score) if score.is_zero() => {
                " That is optimal: all that is watched is always in sight."
            }
            Some(_) => " That is optimal: it meets the lower bound.",
            None => "",
        }
    }
}

/// The team's speeds, if nobody has sight.
fn blind_speeds(problem: &Problem) -> Option<Vec<Number>> {
    let blind = |Ability { speed, sight }: &Ability| sight.is_zero().then(|| speed.clone());
    problem.team.iter().map(blind).collect()
}

/// Whether it is the papers' problem, however the zones are spelt: all of the fence matters equally,
/// and nobody has sight.
pub(crate) fn is_ideal(problem: &Problem, row: &[WatchedPart]) -> bool {
    matches!(row, [only] if only.is_all_of(&problem.fence)) && blind_speeds(problem).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::FenceKind::Segment;
    use crate::testing::problem;
    use crate::testing::{number, schedule, zones};

    #[test]
    fn rho_is_only_for_a_fence_without_zones_and_a_team_without_sight() {
        let rho = |zones, team| {
            Baselines::of(&problem(Segment, "1", zones, team)).rho(&IdleTime::Finite(Number::ONE))
        };
        assert_eq!(rho("", "1 0"), Some(IdleTime::Finite(number("1/2"))));
        assert_eq!([rho("0..1/2", "1"), rho("", "1 1/9"), rho("", "1, 0 1/9")], [None, None, None]);
    }

    #[test]
    fn the_lowest_idle_time_is_not_optimal_where_targets_differ() {
        let mut halves = schedule(Segment, "4", &[("1", "0 0, 2 2, 4 0"), ("1", "0 2, 2 4, 4 2")]);
        for (watched, is_optimal) in [("0..1:3, 1..4:3", true), ("0..1:1, 1..4:9", false)] {
            halves.set_zones(zones(watched)).unwrap();
            let baselines = Baselines::of(&halves.problem());
            assert_eq!(baselines.grade(&Coverage::of(&halves).unwrap()).optimal, is_optimal);
            assert_eq!(baselines.bound.is_some(), is_optimal);
        }
    }
}
