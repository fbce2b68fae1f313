//! What a problem alone says about the idle time. `docs/presets.md` argues each bound.
//!
//! `watched_parts.rs` lists what must be seen. This file and the three for special cases derive the
//! lower bounds from that list, and `baselines.rs` compares a schedule with them. Read this file first.
//! Where those fall short, `search/prove` refutes the formulas of `relaxation`.

mod baselines;
pub(crate) mod interval_cover;
pub(crate) mod objective;
mod one_way;
mod relaxation;
mod segment;
pub(crate) mod watched_parts;

pub(crate) use baselines::{Baselines, Grade, is_ideal};
pub(crate) use objective::Objective;
pub(crate) use relaxation::Relaxation;
pub(crate) use watched_parts::WatchedPart;

use crate::construct::circle::best_runners;
use crate::coverage::IdleTime;
use crate::number::Number;
use crate::schedule::{Ability, Fence, FenceKind, Problem};
use objective::{divided, targets};

/// How many of the zones' targets get a bound of their own. Each costs time, and any choice of them
/// is sound.
const MAX_TARGETS_TRIED: usize = 8;

/// What no valid schedule for some problem goes below.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bound {
    pub(crate) value: IdleTime,
    /// The name of the bound and its source.
    pub(crate) reason: &'static str,
    /// Whether the value itself is ruled out too.
    is_strict: bool,
}

const NOBODY_MOVES: Bound =
    Bound { value: IdleTime::Infinite, reason: "nobody can move", is_strict: false };

impl Problem {
    /// The best proven lower bound on the idle time. There is none for a finite schedule, or where
    /// the zones' targets differ.
    pub fn lower_bound(&self) -> Option<Bound> {
        Baselines::of(self).bound
    }
}

impl Bound {
    /// The idle time that no schedule goes below.
    pub fn value(&self) -> &IdleTime {
        &self.value
    }

    /// The argument behind the bound, and its source.
    pub fn reason(&self) -> &str {
        self.reason
    }

    fn finite(value: Number, reason: &'static str) -> Self {
        Self { value: IdleTime::Finite(value), reason, is_strict: false }
    }

    /// The bound that follows once the relaxation for a score has been refuted.
    pub(crate) fn refuting(score: Number) -> Self {
        let reason = "a SAT solver has ruled out every schedule, and Picket has checked its proof";
        Self { is_strict: true, ..Self::finite(score, reason) }
    }

    /// Whether a relaxation was refuted for it, so that it cannot be had again at once.
    pub(crate) fn is_from_a_proof(&self) -> bool {
        self.is_strict
    }

    /// Whether no schedule has this score or a lower one.
    pub(crate) fn rules_out(&self, score: &Number) -> bool {
        self.value.finite().is_none_or(|value| value > score || self.is_strict && value == score)
    }

    /// How every schedule's score compares with the value, in words.
    pub(crate) fn relation(&self) -> &'static str {
        if self.is_strict { "above" } else { "at least" }
    }

    /// How far a score can be above the best possible, as a percentage that is rounded up. `None` if
    /// that says nothing, being 0 or over 200%.
    pub(crate) fn room_below(&self, score: &IdleTime) -> Option<String> {
        let least = self.value.finite().filter(|least| least.is_positive())?;
        let percent = Some((score.finite()? / least - 1) * 100)
            .filter(|percent| percent.is_positive() && *percent <= 200.into())?;
        let unit = if percent < 10.into() { Number::ratio(1, 10) } else { Number::ONE };
        Some(format!("{}%", ((percent / &unit).ceil() * unit).rounded(6)))
    }

    /// The bound on what an objective measures.
    pub(crate) fn on_score(problem: &Problem, objective: &Objective) -> Option<Self> {
        match objective {
            Objective::IdleTime => Self::on_idle_time(problem),
            Objective::WorstRatio(_) => Self::on_worst_ratio(problem),
        }
    }

    /// The best of the proven bounds on the idle time, whatever the targets. There is none for a
    /// finite schedule, or if a sum is too long to compute.
    pub(crate) fn on_idle_time(problem: &Problem) -> Option<Self> {
        let Problem { fence, zones: _, target: _, horizon, team } = problem;
        let row = horizon.is_none().then(|| WatchedPart::all(problem, &Objective::IdleTime))?;
        let by_lids = (!row[0].is_all_of(fence)).then(|| Self::by_lids(fence, &row, team));
        best([Self::by_length(fence, &row, team), by_lids.flatten()].into_iter().flatten())
    }

    /// A bound on the worst ratio among the zones that have a target: those with at most some
    /// target are a problem of their own.
    fn on_worst_ratio(problem: &Problem) -> Option<Self> {
        best(spread(targets(problem).flatten(), MAX_TARGETS_TRIED).into_iter().filter_map(|most| {
            let urgent = (problem.zones.iter().zip(targets(problem)))
                .filter(|(_, target)| target.is_some_and(|target| target <= most));
            let zones = urgent.map(|(zone, _)| zone.clone()).collect();
            let alone = Self::on_idle_time(&Problem { zones, ..problem.clone() })?;
            let reason =
                "the bound for the most urgent zones alone, divided by their largest target";
            Some(Self { value: divided(&alone.value, most), reason, ..alone })
        }))
    }

    /// The bounds for a whole fence hold with zones once all else is shrunk to points, and with
    /// agents that cannot move once what they see is.
    fn by_length(fence: &Fence, row: &[WatchedPart], team: &[Ability]) -> Option<Self> {
        let mut speeds = Vec::new();
        let mut sights = Vec::new();
        let mut movers_see = false;
        for Ability { speed, sight } in team {
            speeds.extend(speed.is_positive().then_some(speed));
            sights.extend(sight.is_positive().then_some(sight));
            movers_see |= speed.is_positive() && sight.is_positive();
        }
        let is_whole = row[0].is_all_of(fence);
        let is_ideal = is_whole && sights.is_empty();
        let watched = Number::bounded_sum(row.iter().map(WatchedPart::width))?;
        let unseen = &watched - Number::bounded_sum(sights)? * 2;
        if !unseen.is_positive() {
            return is_whole.then(|| Self::finite(Number::ZERO, "the sights add up to the fence"));
        }
        let Some(&fastest) = speeds.iter().max() else { return Some(NOBODY_MOVES) };
        let total = Number::bounded_sum(speeds.iter().copied())?;
        if fence.kind == FenceKind::OneWayCircle && !movers_see {
            let speeds: Vec<Number> = speeds.into_iter().cloned().collect();
            return Self::by_laps(fence, &unseen, &speeds, total);
        }
        let by_terms = || Some(&unseen / segment::least_idle_time(team, &watched)?);
        // Each is at least as strong as those below it, where it applies.
        let is_segment = fence.kind == FenceKind::Segment;
        let (capacity, ideal, general) = if is_segment
            && speeds.iter().all(|&speed| speed == fastest)
        {
            (
                total / 2,
                "partition is optimal for equal speeds (Czyzowicz et al.)",
                "2 (watched length − 2 Σ sight) / Σv, for equal speeds (Czyzowicz et al.)",
            )
        } else if is_segment && speeds.len() <= 3 && !movers_see {
            (
                total / 2,
                "partition is optimal for up to three agents (Kawamura and Kobayashi)",
                "2 (watched length − 2 Σ sight) / Σv, for up to three agents (after Kawamura and Kobayashi)",
            )
        } else if is_segment && speeds.len() == 2 {
            let reason = "2 (watched length − 2 Σ sight) / Σv, for two agents (Czyzowicz et al.)";
            (total / 2, reason, reason)
        } else if let (&[one, other], false) = (&speeds[..], movers_see) {
            (
                (one.min(other) * 2).max(fastest.clone()),
                "the runners are optimal for two agents (Czyzowicz et al.)",
                "(watched length − 2 Σ sight) / max(v₁, 2 v₂), for two agents (after Czyzowicz et al.)",
            )
        } else if let Some(capacity) = is_segment.then(by_terms).flatten() {
            (
                capacity,
                "length / Σ (v / (1 + v / fastest)) (Haeupler et al.)",
                "watched length ≤ Σ max(2r + vI/2, (vI + 2r) / (1 + v / fastest)) (after Haeupler et al.)",
            )
        } else {
            (
                total,
                "length / Σv (Czyzowicz et al.)",
                "(watched length − 2 Σ sight) / Σv (Czyzowicz et al.)",
            )
        };
        Some(Self::finite(unseen / capacity, if is_ideal { ideal } else { general }))
    }

    /// The bounds for moving agents without sight on a one-way circle. `total` is the sum of the speeds.
    fn by_laps(fence: &Fence, unseen: &Number, speeds: &[Number], total: Number) -> Option<Self> {
        let by_shares = Self::finite(
            fence.length() / one_way::longest_circle(speeds, total),
            "the least I with Σ 1 / ⌈length / (v I)⌉ ≥ 1, since each visit takes a lap",
        );
        let by_runners = (speeds.len() <= one_way::MOST_WHO_SHOULD_RUN).then(|| {
            let (runners, speed) = best_runners(speeds);
            let reason = "up to four agents on a one-way circle do no better than the runners";
            Self::finite(unseen / (speed * Number::from(runners)), reason)
        });
        best(by_runners.into_iter().chain([by_shares]))
    }

    /// The optimum for equal agents, which holds for any team that is no faster and sees no further.
    fn by_lids(fence: &Fence, row: &[WatchedPart], team: &[Ability]) -> Option<Self> {
        let has_stations = row.iter().any(WatchedPart::is_station);
        let matters = |Ability { speed, sight }: &&Ability| {
            has_stations || speed.is_positive() || sight.is_positive()
        };
        let useful = || team.iter().filter(matters);
        let (Some(speed), Some(sight)) =
            (useful().map(|agent| &agent.speed).max(), useful().map(|agent| &agent.sight).max())
        else {
            return Some(NOBODY_MOVES);
        };
        let count = useful().count();
        let (round_trip, reason) = if !fence.is_circular() {
            let reason = if sight.is_zero() {
                "2 × shortest lid / top speed (Collins et al.)"
            } else {
                "2 (shortest lid − 2 × widest sight) / top speed (after Collins et al.)"
            };
            ((interval_cover::on_segment(row, count) - sight * 2) * 2, reason)
        } else if sight.is_positive() {
            return None;
        } else if let Some((lid, _)) = interval_cover::on_circle(row, count, fence.length()) {
            (lid * 2, "2 × shortest lid / top speed (Collins et al.)")
        } else {
            (fence.length() / Number::from(count), "length / (agents × top speed) (Collins et al.)")
        };
        if round_trip.is_positive() {
            return Some(if speed.is_zero() {
                NOBODY_MOVES
            } else {
                Self::finite(round_trip / speed, reason)
            });
        }
        let all_see_as_far = useful().all(|agent| agent.sight == *sight);
        all_see_as_far.then(|| Self::finite(Number::ZERO, "the agents can see everything at once"))
    }
}

/// The highest bound, and of equal ones the last.
fn best(bounds: impl Iterator<Item = Bound>) -> Option<Bound> {
    bounds.max_by(|one, other| one.value.cmp(&other.value))
}

/// At most `most` of the distinct values, evenly spread and rising, with the least and the greatest.
pub(crate) fn spread<'a>(values: impl Iterator<Item = &'a Number>, most: usize) -> Vec<&'a Number> {
    let mut values: Vec<&Number> = values.collect();
    values.sort_unstable();
    values.dedup();
    if values.len() <= most {
        return values;
    }
    (0..most).map(|step| values[step * (values.len() - 1) / (most - 1)]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bounds::Baselines;
    use crate::coverage::Coverage;
    use crate::presets::Preset;
    use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
    use crate::testing::problem;
    use crate::testing::{random_real_schedule, random_schedule, seeded};

    #[test]
    fn no_valid_schedule_beats_a_bound() {
        let mut random = seeded(1);
        // Of the ideal problem, of one with zones or sight, and of one whose targets differ.
        let mut met = [0; 3];
        for round in 0..4000 {
            let is_ideal = round % 4 == 0;
            let schedule = if is_ideal {
                random_schedule(&mut random)
            } else {
                random_real_schedule(&mut random)
            };
            let baselines = Baselines::of(&schedule.problem());
            assert!(schedule.is_periodic() || baselines.least().is_none());
            let Some(bound) = baselines.least() else { continue };
            let coverage = Coverage::of(&schedule).unwrap();
            let grade = baselines.grade(&coverage);
            assert_eq!(coverage.violations(), []);
            assert!(*grade.score() >= bound.value, "{bound:?}\n{}", schedule.to_toml());
            let kind = if is_ideal { 0 } else { 1 + usize::from(grade.worst_ratio.is_some()) };
            met[kind] += usize::from(grade.optimal && grade.score().finite() > Some(&Number::ZERO));
        }
        assert!(!met.contains(&0), "no schedule came close enough to test a bound: {met:?}");
    }

    #[test]
    fn a_refuted_score_is_ruled_out_itself_and_the_room_is_never_understated() {
        let [argued, refuted] = [Bound::finite(3.into(), ""), Bound::refuting(3.into())];
        assert_eq!([argued.rules_out(&3.into()), refuted.rules_out(&3.into())], [false, true]);
        assert!(argued.rules_out(&2.into()) && !refuted.rules_out(&4.into()));
        let room = |score| refuted.room_below(&IdleTime::Finite(Number::ratio(score, 1000)));
        assert_eq!([3001, 4000].map(room), ["0.1%", "34%"].map(|text| Some(text.into())));
        assert_eq!(room(3000), None);
    }

    #[test]
    fn no_preset_beats_a_bound() {
        for preset in Preset::all() {
            let schedule = preset.defaults().build().unwrap();
            let bound = Bound::on_idle_time(&schedule.problem());
            let coverage = Coverage::of(&schedule).unwrap();
            assert!(
                bound.is_none_or(|bound| bound.value <= *coverage.idle_time()),
                "{}",
                preset.name
            );
        }
    }

    #[test]
    fn each_bound_applies_where_it_was_proven() {
        for (kind, length, zones, team, expected) in [
            (Circle, "1", "", "1, 1/2, 1/3", "6/11"),
            (Segment, "1", "", "3, 2, 1, 0", "1/3"),
            (Segment, "1", "", "1, 1, 1, 1, 1", "2/5"),
            (Segment, "1", "", "2, 1, 1, 1", "1/3"),
            (Segment, "1", "", "0", "inf"),
            // Two agents on a circle do no better than the runners, unless they see.
            (Circle, "1", "", "1, 1/3, 0", "1"),
            (Circle, "1", "", "2/3, 1", "3/4"),
            (Circle, "10", "", "1, 1/3, 0 1", "8"),
            (Circle, "10", "", "1 1, 1/3", "6"),
            // Whole laps.
            (OneWayCircle, "1", "", "1, 1/3", "1"),
            (OneWayCircle, "1", "", "1, 1/2, 1/3", "1"),
            (OneWayCircle, "1", "", "1, 1/2, 1/3, 1/4, 0", "1"),
            (OneWayCircle, "1", "0..1/9", "1, 1/2, 1/3", "2/3"),
            (OneWayCircle, "1", "", "1, 1/2, 1/3, 1/4, 1/5", "1/2"),
            (OneWayCircle, "1", "", "1, 1/2, 1/3, 1/4, 1/5, 1/6", "1/2"),
            (OneWayCircle, "1", "", "1, 1e-400, 1e-400", "1"),
            // Zones that add up to the fence, and a station within them, change nothing.
            (Segment, "1", "0..1/2, 1/3, 1/2..1", "3, 2, 1, 0", "1/3"),
            (Circle, "1", "1/2..3/2", "1, 1/2, 1/3", "6/11"),
            // Sight: three agents of different speeds can beat the partition, unless they see far.
            (Segment, "400", "", "1.2 15, 1.4 15, 1.4 15, 1.5 15", "1120/11"),
            (Segment, "400", "", "1.4 15, 1.4 15, 1.4 15, 1.401 15", "560000/5601"),
            (Segment, "100", "", "1 1, 1 20, 3 1", "226/11"),
            (Segment, "10", "", "1 1, 1 2, 1", "8/3"),
            (Segment, "10", "", "1 1, 3 2", "2"),
            (Segment, "10", "", "1 1, 2 1, 3 1", "4/3"),
            (OneWayCircle, "10", "", "1 1, 3 2", "1"),
            (Circle, "10", "", "1 3, 0 2", "0"),
            // An agent that cannot move counts if it sees, or if there is a station to stand on.
            (Segment, "10", "", "1, 0 2", "12"),
            (Segment, "10", "", "0 1, 0 2", "inf"),
            (Segment, "10", "0..1, 9..10", "1, 0", "20"),
            (Segment, "10", "0..1, 9", "1, 0", "2"),
            (Segment, "10", "1, 9", "0, 0", "0"),
            (Segment, "10", "1, 5, 9", "0, 0", "inf"),
            // Lids.
            (Segment, "10", "0..1, 2..3, 7..10", "1, 9/10", "6"),
            (Segment, "10", "0..1, 2..3, 7..10", "1 1, 1 1", "2"),
            (Circle, "20", "19..21, 10", "1, 1", "4"),
            (Circle, "3", "0, 1, 2", "1, 1", "3/2"),
            (OneWayCircle, "20", "0..1", "1, 1/2", "20"),
            (Circle, "20", "0, 5, 10", "1 1, 1 1", "none"),
        ] {
            let bound = Bound::on_idle_time(&problem(kind, length, zones, team));
            let value = bound.map_or("none".into(), |bound| bound.value.to_string());
            assert_eq!(value, expected, "{kind} {zones}; {team}");
        }
    }
}
