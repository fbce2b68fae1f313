//! Given a problem: the best known strategy, and whether the targets can be met.
//!
//! `ranking.rs` builds each of the `strategies` that applies and has the engine score it. This file
//! compares the winner with the bounds; read it first. `site` makes of it a plan for a real fence.

mod ranking;
mod redraw;
mod site;
mod strategies;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use ranking::estimate;
pub(crate) use redraw::redraw;
pub(crate) use site::{Contingencies, Contingency, Hiring, TIME_FOR_ONE_FEWER, ZoneChange};
pub use site::{hire, plan_for};

use crate::bounds::objective::targets;
use crate::bounds::{Baselines, Bound, Grade, Objective};
use crate::construct::{ConstructError, Result};
use crate::control::Control;
use crate::coverage::IdleTime;
use crate::number::Number;
use crate::schedule::{Path, Point, Problem, Schedule};
use ranking::{Comparison, Ranking};

/// A plan's title is this and the name of the winning strategy.
const TITLE_LEAD: &str = "Plan: ";
/// A searched schedule's name is this and the name of its start.
const SEARCH_LEAD: &str = "search from ";
/// How often the time allowed to the zones without a target is doubled, to meet the others' targets.
const DOUBLINGS: u32 = 10;

pub(crate) fn is_title_of_a_plan(title: &str) -> bool {
    title.strip_prefix(TITLE_LEAD).is_some_and(strategies::is_name)
}

/// Which strategies the planner may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repertoire {
    /// The partition, the runners and the turning partition, and their forms for zones and sight.
    Textbook,
    /// The textbook strategies, and the records: all other constructions and found schedules among the presets.
    WithRecords,
}

impl Repertoire {
    /// The repertoire as the flag `--no-records` chooses it.
    pub(crate) fn unless(no_records: bool) -> Self {
        if no_records { Self::Textbook } else { Self::WithRecords }
    }
}

/// A strategy that applies, and what it reaches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RankedStrategy {
    pub(crate) name: String,
    pub(crate) idle_time: Number,
    /// The worst ratio of idle time to target, if the zones' targets differ.
    pub(crate) worst_ratio: Option<Number>,
}

impl RankedStrategy {
    /// `None` if something is never seen.
    fn graded(name: String, grade: &Grade) -> Option<Self> {
        let worst_ratio = grade.worst_ratio.as_ref().and_then(IdleTime::finite).cloned();
        Some(Self { name, idle_time: grade.idle_time.finite()?.clone(), worst_ratio })
    }

    pub(crate) fn score(&self) -> &Number {
        self.worst_ratio.as_ref().unwrap_or(&self.idle_time)
    }
}

/// What a plan shows about the targets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feasibility {
    /// The plan meets every target.
    Met,
    /// The lower bound rules a target out.
    Impossible,
    /// No strategy here meets the targets, and no bound rules them out.
    Unknown,
}

/// Builds the best known strategy for a problem, and has the exact engine judge it, as `picket plan` does.
///
/// # Errors
/// If no strategy applies, the schedule would be past a limit, or the control ends the work first.
pub fn plan(problem: &Problem, control: &Control) -> Result<Plan> {
    let site = problem.answered_by(std::iter::repeat(Path::standing(Point::new(0, 0))));
    Plan::for_site(&site, Repertoire::WithRecords, control)
}

/// The best known strategy for a problem. It prints as its conclusion, in a sentence or two.
#[derive(Clone, Debug)]
pub struct Plan {
    /// Best first. The first one's figures come from the engine.
    pub(crate) candidates: Vec<RankedStrategy>,
    /// The lower bound on the candidates' scores.
    pub(crate) bound: Option<Bound>,
    /// The winner, with every agent in the order given.
    pub(crate) schedule: Schedule,
    pub(crate) grade: Grade,
    baselines: Baselines,
    /// The schedules of the next few candidates, until the winner has been settled.
    runners_up: Vec<Schedule>,
    spare: Vec<usize>,
    /// The best strategy, if another was taken for being easier to follow.
    passed_over: Option<String>,
    /// How early or late everybody may be, if the plan has units and meets its targets.
    leeway: Option<Number>,
    pub(crate) hiring: Option<Hiring>,
}

impl Plan {
    pub(crate) fn new(problem: &Problem) -> Result<Self> {
        Self::with(problem, Repertoire::WithRecords, &Control::default())
    }

    pub(super) fn with(
        problem: &Problem,
        repertoire: Repertoire,
        control: &Control,
    ) -> Result<Self> {
        Self::among(problem, repertoire, 1, control)
    }

    /// Also builds the runners-up, to make `wanted` schedules in all.
    fn among(
        problem: &Problem,
        repertoire: Repertoire,
        wanted: usize,
        control: &Control,
    ) -> Result<Self> {
        let mut baselines = Baselines::of(problem);
        let mut plan_for = |objective| {
            baselines.objective = objective;
            let comparison =
                Comparison { problem, repertoire, baselines: &baselines, control, wanted };
            let Ranking { candidates, schedule, grade, runners_up } = comparison.rank()?;
            let mut plan = Self {
                candidates,
                bound: baselines.least().cloned(),
                schedule,
                grade,
                baselines: baselines.clone(),
                runners_up,
                spare: Vec::new(),
                passed_over: None,
                leeway: None,
                hiring: None,
            };
            plan.schedule.title = Some(plan.title());
            Ok::<_, ConstructError>(plan)
        };
        let plan = plan_for(Objective::of(problem))?;
        let is_in_the_way = plan.verdict() == Some(Feasibility::Unknown)
            && targets(problem).any(|target| target.is_none());
        let Some(largest) = targets(problem).flatten().max().filter(|_| is_in_the_way) else {
            return Ok(plan);
        };
        // Zones without a target are allowed to wait longer, but only as much as the others'
        // targets need.
        let mut meeting = |doublings: u32| {
            let plan = plan_for(Objective::allowing(problem, &(largest * (1 << doublings))));
            plan.ok().filter(|plan| plan.verdict() == Some(Feasibility::Met))
        };
        let Some(most_patient) = meeting(DOUBLINGS) else { return Ok(plan) };
        Ok((1..DOUBLINGS).find_map(meeting).unwrap_or(most_patient))
    }

    /// The schedule, with every agent in the order given.
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The name of the winning strategy, such as `partition`.
    pub fn strategy(&self) -> &str {
        &self.winner().name
    }

    /// The schedule's exact idle time.
    pub fn idle_time(&self) -> &Number {
        &self.winner().idle_time
    }

    /// Whether a lower bound proves that no schedule is better.
    pub fn is_optimal(&self) -> bool {
        self.grade.optimal
    }

    pub(crate) fn winner(&self) -> &RankedStrategy {
        &self.candidates[0]
    }

    fn title(&self) -> String {
        format!("{TITLE_LEAD}{}", self.strategy())
    }

    /// The one target of all that is watched, unless the targets differ.
    fn common_target(&self) -> Option<&Number> {
        let own = self.schedule.zones().first().and_then(|zone| zone.target());
        own.or(self.schedule.target()).filter(|_| self.grade.worst_ratio.is_none())
    }

    /// Whether the targets can be met; `None` without a target.
    pub fn verdict(&self) -> Option<Feasibility> {
        let allowed = self.common_target().unwrap_or(&Number::ONE);
        Some(if self.grade.meets_target? {
            Feasibility::Met
        } else if self.bound.as_ref().is_some_and(|bound| bound.rules_out(allowed)) {
            Feasibility::Impossible
        } else {
            Feasibility::Unknown
        })
    }

    /// Puts a better schedule for the same problem at the top. `start` names what it was made from.
    pub(crate) fn set_winner(
        &mut self,
        start: &str,
        schedule: &Schedule,
        grade: Grade,
    ) -> Result<()> {
        let name = format!("{SEARCH_LEAD}{}", start.trim_start_matches(SEARCH_LEAD));
        let Some(candidate) = RankedStrategy::graded(name, &grade) else {
            return Ok(());
        };
        self.candidates.insert(0, candidate);
        self.schedule = self.schedule.following(schedule);
        self.schedule.title.take_if(|title| is_title_of_a_plan(title));
        self.grade = grade;
        self.finish(&Control::default())
    }
}

/// The conclusion, in a sentence or two.
impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.winner().name;
        let measure = self.grade.measure();
        let notation = self.schedule.notation();
        let in_words = |score: &Number| notation.brief(self.grade.quantity(), score);
        let reached = in_words(self.winner().score());
        let target =
            self.common_target().map(|target| format!("the target {}", notation.duration(target)));
        let bound = self
            .bound
            .as_ref()
            .map(|bound| (bound.value.finite().map_or("∞".into(), in_words), bound));
        match (self.verdict(), target, bound) {
            (None, ..) => write!(out, "The best of these, {name}, reaches {measure} {reached}."),
            (Some(Feasibility::Met), target, _) => {
                let target = target.as_deref().unwrap_or("every target");
                write!(out, "Met: {name} reaches {measure} {reached}, within {target}.")
            }
            (Some(Feasibility::Impossible), Some(target), Some((least, bound))) => {
                let (relation, reason) = (bound.relation(), bound.reason);
                return write!(
                    out,
                    "Impossible: {target} cannot be met, since the idle time is always {relation} {least}: {reason}."
                );
            }
            (Some(Feasibility::Impossible), None, Some((bound, _))) => {
                return write!(
                    out,
                    "Impossible: whatever the agents do, some zone waits at least {bound} times its target."
                );
            }
            (Some(_), Some(target), Some((bound, _))) => write!(
                out,
                "Unknown: the best here, {name}, reaches {reached}, but the lower bound {bound} does not rule out {target}."
            ),
            (Some(_), target, _) => write!(
                out,
                "Unknown: the best here, {name}, reaches {measure} {reached}, but no known bound rules out {}.",
                target.as_deref().unwrap_or("the targets")
            ),
        }?;
        out.write_str(self.grade.optimality_note())?;
        let room = self.bound.as_ref().and_then(|bound| bound.room_below(self.grade.score()));
        room.map_or(Ok(()), |room| write!(out, " It is at most {room} above the best possible."))
    }
}
