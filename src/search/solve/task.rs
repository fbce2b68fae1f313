//! What the solver is asked, whatever the lattice.

use std::collections::BTreeSet;

use super::grid::Grid;
use super::{Conclusion, SolveError};
use crate::bounds::Baselines;
use crate::control::Control;
use crate::coverage::Analyser;
use crate::number::Number;
use crate::schedule::{Ability, Agent, Fence, Problem, Repeat, Schedule, Watch};

/// How the schedule's targets are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aim {
    /// No gap may be longer than its target.
    Meet,
    /// Each gap must be shorter: on each grid, a target is lowered to the next whole step.
    Beat,
}

#[derive(Debug)]
pub(super) struct Task {
    /// The schedule that was given, which has a target. The paths of its free agents mean nothing.
    pub(super) given: Schedule,
    pub(super) aim: Aim,
    /// The indices of the agents that need paths.
    pub(super) free: Vec<usize>,
    /// The schedule of the locked agents alone.
    pub(super) locked: Schedule,
    /// How the locked agents repeat, if the schedule is periodic and any of them moves.
    pub(super) locked_repeat: Option<Repeat>,
    pub(super) watch: Watch,
    /// The targets of the sections and the stations, each once, the lowest first. There is at least one.
    pub(super) targets: Vec<Number>,
    /// Whether a solution stays one when it is delayed, and on a circle when it is turned.
    pub(super) looks_the_same_everywhere: bool,
    /// Whether it is periodic, on a segment whose zones are the same from either end.
    pub(super) is_mirror_symmetric: bool,
}

impl Task {
    pub(super) fn new(
        given: &Schedule,
        locked: &[usize],
        aim: Aim,
        control: &Control,
    ) -> Result<Self, SolveError> {
        if !given.has_a_target() {
            return Err(SolveError::NoTarget);
        }
        if let Some(broken) = given.violations().iter().find(|it| locked.contains(&it.agent())) {
            return Err(SolveError::LockedViolation(broken.describe(given)));
        }
        let (kept, free): (Vec<usize>, Vec<usize>) =
            (0..given.agents.len()).partition(|agent| locked.contains(agent));
        if free.is_empty() {
            return Err(SolveError::NobodyFree);
        }
        let mut alone = given.clone();
        alone.agents = kept.into_iter().map(|agent| given.agents[agent].clone()).collect();
        let coverage = Analyser::default().verdict(&alone, control)?;
        let any_moves = alone.agents().any(|agent| agent.path.moves());
        let Problem { fence, zones, target: _, horizon, team: _ } = given.problem_of_paths();
        let watch = Watch::of(given);
        Ok(Self {
            looks_the_same_everywhere: horizon.is_none()
                && !any_moves
                && !alone.agents().any(Agent::has_sight)
                && zones.iter().all(|zone| zone.is_all_of(&fence)),
            is_mirror_symmetric: horizon.is_none() && is_mirror_symmetric(&fence, &watch),
            targets: targets(&watch),
            given: given.clone(),
            aim,
            free,
            locked_repeat: coverage.repeat().filter(|_| any_moves).cloned(),
            locked: alone,
            watch,
        })
    }

    pub(super) fn free_abilities(&self) -> impl Iterator<Item = (usize, &Ability)> {
        self.free.iter().map(|&agent| (agent, self.given.agents[agent].ability()))
    }

    /// The target that stands for one of the schedule's on a grid. It may be 0.
    pub(super) fn target_on(&self, step: &Number, target: &Number) -> Number {
        match self.aim {
            Aim::Meet => target.clone(),
            Aim::Beat => ((target / step).ceil() - 1) * step,
        }
    }

    /// A schedule with its targets as they are on a grid; `None` if one would be 0.
    pub(super) fn aimed_on(&self, step: &Number, schedule: &Schedule) -> Option<Schedule> {
        let lowered = |target: Option<&Number>| target.map(|target| self.target_on(step, target));
        let zones =
            schedule.zones().iter().map(|zone| zone.clone().with_target(lowered(zone.target())));
        let mut aimed = schedule.clone();
        aimed.set_zones(zones.collect::<Result<Vec<_>, _>>().ok()?).ok()?;
        aimed.set_target(lowered(schedule.target())).ok()?;
        Some(aimed)
    }

    /// Whether it is the papers' problem, and the free agents have no help.
    pub(super) fn is_ideal_and_free(&self) -> bool {
        self.looks_the_same_everywhere && self.free_abilities().all(|(_, it)| it.sight.is_zero())
    }

    /// Whether a lower bound rules out the targets and the speeds as a grid rounds them.
    pub(super) fn is_out_of_reach_on(&self, grid: &Grid) -> bool {
        let Some(mut problem) =
            self.aimed_on(&grid.step, &self.given).map(|it| it.problem_of_paths())
        else {
            return true;
        };
        for crew in &grid.crews {
            crew.members.iter().for_each(|&agent| problem.team[agent].speed = grid.speed_of(crew));
        }
        impossibility(&problem).is_some()
    }
}

/// The conclusion, if a lower bound is above what the targets allow.
pub(super) fn impossibility(problem: &Problem) -> Option<Conclusion> {
    // A zone without a target asks for nothing.
    let mut problem = problem.clone();
    problem.zones.retain(|zone| zone.target().is_some() || problem.target.is_some());
    let baselines = Baselines::of(&problem);
    let allowed = baselines.objective.allowed(&problem)?;
    let bound = baselines.least().filter(|bound| bound.rules_out(&allowed))?;
    Some(Conclusion::Impossible { bound: bound.clone(), objective: baselines.objective.clone() })
}

fn targets(Watch { sections, stations }: &Watch) -> Vec<Number> {
    let of_sections = sections.iter().map(|section| &section.target);
    let of_stations = stations.iter().map(|station| &station.target);
    let targets: BTreeSet<&Number> = of_sections.chain(of_stations).flatten().collect();
    targets.into_iter().cloned().collect()
}

fn is_mirror_symmetric(fence: &Fence, Watch { sections, stations }: &Watch) -> bool {
    let match_up = |one: &Number, other: &Number| one + other == *fence.length();
    !fence.is_circular()
        && sections.iter().zip(sections.iter().rev()).all(|(one, other)| {
            match_up(&one.place.start, &other.place.end) && one.target == other.target
        })
        && stations
            .iter()
            .zip(stations.iter().rev())
            .all(|(one, other)| match_up(&one.place, &other.place) && one.target == other.target)
}
