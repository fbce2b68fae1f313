//! Builds the strategies that apply to a problem, and lets the engine pick the winner.

use super::strategies::beats::BeatPartition;
use super::strategies::four_stations::{self, Turns};
use super::strategies::runners_with_sight::RunnersWithSight;
use super::strategies::runners_with_stops::RunnersWithStops;
use super::strategies::{self, Strategy};
use super::{RankedStrategy, Repertoire};
use crate::bounds::{Baselines, Grade, WatchedPart, is_ideal};
use crate::construct::{
    ConstructError, Result, TurningPartition, check_digits, checked_team, require,
};
use crate::control::Control;
use crate::coverage::Analyser;
use crate::number::Number;
use crate::schedule::{Ability, Fence, FenceKind, Path, Point, Problem, Schedule, Shift};

pub(super) struct Comparison<'a> {
    pub(super) problem: &'a Problem,
    pub(super) repertoire: Repertoire,
    pub(super) baselines: &'a Baselines,
    pub(super) control: &'a Control,
    /// How many of the best strategies are to be built, the winner included.
    pub(super) wanted: usize,
}

pub(super) struct Ranking {
    /// Best first.
    pub(super) candidates: Vec<RankedStrategy>,
    pub(super) schedule: Schedule,
    pub(super) grade: Grade,
    /// The schedules of the next few candidates, as far as they were wanted.
    pub(super) runners_up: Vec<Schedule>,
}

/// The agents that can move, for the strategies that know only speeds.
struct Movers {
    agents: Vec<usize>,
    speeds: Vec<Number>,
}

impl Comparison<'_> {
    pub(super) fn rank(&self) -> Result<Ranking> {
        let Problem { fence, zones, target: _, horizon, team } = self.problem;
        require(horizon.is_none(), "the planner makes only periodic schedules")?;
        for Ability { speed, sight } in team {
            require(!speed.is_negative(), "a speed cannot be negative")?;
            require(!sight.is_negative(), "a sight cannot be negative")?;
        }
        Schedule::new(fence.clone(), []).set_zones(zones.iter().cloned())?;
        let row = WatchedPart::all(self.problem, &self.baselines.objective);
        let moving =
            (self.problem.team.iter().enumerate()).filter(|(_, agent)| agent.speed.is_positive());
        let (agents, speeds) = moving.map(|(index, agent)| (index, agent.speed.clone())).unzip();
        let movers = Movers { agents, speeds };
        let is_ideal = is_ideal(self.problem, &row);
        if is_ideal || self.problem.team.is_empty() {
            require(!movers.agents.is_empty(), "at least one speed above 0 is needed")?;
        }
        if !movers.agents.is_empty() {
            checked_team(&movers.speeds)?;
        }
        if !is_ideal {
            return self.by_trial(&row, &movers);
        }
        self.by_formulas(&row[0], &movers)
    }

    /// Ranks the strategies by their formulas. The winner is whoever still leads once the engine
    /// has measured it. One whose schedule would pass a limit gives way to the next.
    fn by_formulas(&self, whole: &WatchedPart, movers: &Movers) -> Result<Ranking> {
        let mut strategies = strategies::applicable(
            &self.problem.fence,
            &movers.speeds,
            self.repertoire,
            self.control,
        );
        let mut failure = none_is_valid();
        let (schedule, grade) = loop {
            strategies.sort_by(|one, other| one.idle_time.cmp(&other.idle_time));
            let Some(leader) = strategies.first_mut() else { return Err(failure) };
            let paths = self.paths_of(leader, movers, &Number::ZERO);
            let judged = paths.and_then(|paths| self.judge(paths)).unwrap_or_else(|error| {
                failure = error;
                None
            });
            match judged
                .as_ref()
                .and_then(|(_, grade)| grade.idle_time.finite())
                .cloned()
                .zip(judged)
            {
                Some((measured, judged)) if measured == leader.idle_time => break judged,
                Some((measured, _)) => leader.idle_time = measured,
                None => drop(strategies.remove(0)),
            }
        };
        let build = |strategy| {
            let paths = self.paths_of(strategy, movers, &Number::ZERO).ok()?;
            Some(self.judge(paths).ok()??.0)
        };
        let runners_up = strategies.iter().take(self.wanted).skip(1).map_while(build).collect();
        let candidate = |Strategy { name, idle_time, .. }| {
            let worst_ratio = grade.worst_ratio.is_some().then(|| &idle_time / &whole.target);
            RankedStrategy { name, idle_time, worst_ratio }
        };
        let candidates = strategies.into_iter().map(candidate).collect();
        Ok(Ranking { candidates, schedule, grade, runners_up })
    }

    /// With zones or sight there are few strategies, and the engine measures each.
    fn by_trial(&self, row: &[WatchedPart], movers: &Movers) -> Result<Ranking> {
        let mut entrants = Vec::new();
        let mut failure = None;
        let mut enter = |entrants: &mut Vec<_>, name: String, paths: Result<_>| match paths
            .and_then(|paths| self.judge(paths))
        {
            Ok(judged) => entrants.extend(judged.and_then(|(schedule, grade)| {
                Some((RankedStrategy::graded(name, &grade)?, schedule, grade))
            })),
            Err(error) => failure = Some(error),
        };
        let sweeps = BeatPartition::new(self.problem, row);
        let bound = self.baselines.least().and_then(|bound| bound.value.finite());
        if let Some(paths) = sweeps.paths(bound)? {
            let all_stand = !paths.iter().flatten().any(Path::moves);
            let name = if all_stand { strategies::POSTS } else { strategies::SWEEPS };
            enter(&mut entrants, name.into(), Ok(paths));
        }
        let is_circular = self.problem.fence.is_circular();
        if let Some(patrol) =
            is_circular.then(|| RunnersWithSight::best(self.problem, row, &sweeps)).flatten()
        {
            let name = strategies::name_of_patrol(patrol.runners.len(), !patrol.posts.is_empty());
            enter(&mut entrants, name, patrol.paths(self.problem));
        }
        // Any other construction is worth a trial if it wins even by its own formula.
        if let Some(turns) = Turns::best(&self.problem.fence, row, &movers.speeds)
            && self.repertoire == Repertoire::WithRecords
            && entrants.iter().all(|(entrant, ..)| turns.score < *entrant.score())
        {
            let agents = turns.pair.map(|mover| movers.agents[mover]);
            let paths = turns.paths().map(|paths| self.assigned(agents.into_iter().zip(paths)));
            enter(&mut entrants, four_stations::NAME.into(), paths);
        }
        let (hull, start) = self.hull(row);
        let lowest = row.iter().map(|place| &place.target).min().unwrap_or(&Number::ONE);
        let to_beat = entrants.iter().map(|(entrant, ..)| entrant.score() * lowest).min();
        let whole = hull.as_ref().filter(|_| !movers.agents.is_empty()).into_iter();
        let mut others: Vec<Strategy<'_>> = (whole.flat_map(|hull| {
            strategies::applicable(hull, &movers.speeds, self.repertoire, self.control)
        }))
        .filter(|strategy| !strategies::is_turning(&strategy.name))
        .chain(self.turning_with_sight(movers).map(Strategy::from))
        .collect();
        others.sort_by(|one, other| one.idle_time.cmp(&other.idle_time));
        let wins = |strategy: &Strategy<'_>| {
            to_beat.as_ref().is_none_or(|time| strategy.idle_time < *time)
        };
        let trials = self.wanted - 1 + usize::from(others.first().is_some_and(wins));
        for other in others.iter().take(trials) {
            if entrants.iter().all(|(entrant, ..)| entrant.name != other.name) || wins(other) {
                enter(&mut entrants, other.name.clone(), self.paths_of(other, movers, &start));
            }
        }
        // Taking turns at a station leaves little time to spare, so it serves only where all else misses a target.
        if let Some(patrol) =
            is_circular.then(|| RunnersWithStops::best(self.problem, row)).flatten()
            && entrants.iter().all(|(entrant, _, grade)| {
                grade.meets_target == Some(false) && patrol.score < *entrant.score()
            })
        {
            let name = strategies::name_of_runners_with_stops(patrol.runners.len());
            enter(&mut entrants, name, patrol.paths(self.problem));
        }

        entrants.sort_by(|one, other| one.0.score().cmp(other.0.score()));
        let candidates = entrants.iter().map(|(entrant, ..)| entrant.clone()).collect();
        let mut best = entrants.into_iter().take(self.wanted);
        let Some((_, schedule, grade)) = best.next() else {
            let cause =
                "no schedule was found in which agents that cannot move see all that is watched";
            require(!movers.agents.is_empty(), cause)?;
            return Err(failure.unwrap_or_else(none_is_valid));
        };
        let runners_up = best.map(|(_, schedule, _)| schedule).collect();
        Ok(Ranking { candidates, schedule, grade, runners_up })
    }

    /// The turning partition for the movers and their sights, on a circle.
    fn turning_with_sight(&self, movers: &Movers) -> Option<TurningPartition> {
        let Problem { fence, zones, target: _, horizon: _, team } = self.problem;
        (fence.kind == FenceKind::Circle).then_some(())?;
        let moving: Vec<Ability> = movers.agents.iter().map(|&agent| team[agent].clone()).collect();
        let turning = TurningPartition::best(fence, &moving, self.control)?;
        let all_turns = zones.is_empty() && turning.size() == team.len();
        Some(if all_turns { turning } else { turning.with_simple_drift() })
    }

    /// The least fence that holds all the places, unless it is a point, and where it begins.
    fn hull(&self, row: &[WatchedPart]) -> (Option<Fence>, Number) {
        let fence = &self.problem.fence;
        if fence.is_circular() {
            return (Some(fence.clone()), Number::ZERO);
        }
        (Fence::new(fence.kind, &row[row.len() - 1].to - &row[0].from).ok(), row[0].from.clone())
    }

    fn paths_of(
        &self,
        strategy: &Strategy<'_>,
        movers: &Movers,
        start: &Number,
    ) -> Result<Vec<Option<Path>>> {
        let built = (strategy.build)()?;
        let shift = Shift::in_position(start.clone());
        let paths = built.agents().map(|agent| agent.path.shifted(&shift));
        Ok(self.assigned(movers.agents.iter().copied().zip(paths)))
    }

    /// The path of each agent of the team, if it has one.
    fn assigned(&self, parts: impl Iterator<Item = (usize, Path)>) -> Vec<Option<Path>> {
        let mut paths = vec![None; self.problem.team.len()];
        for (agent, path) in parts {
            paths[agent] = Some(path);
        }
        paths
    }

    /// An agent without a path stands at 0. `None` if a rule is broken.
    fn judge(&self, paths: Vec<Option<Path>>) -> Result<Option<(Schedule, Grade)>> {
        let fence = &self.problem.fence;
        let in_first_lap = |path: Path| {
            let start = &path.first().position;
            path.shifted(&Shift::in_position(fence.wrap(start) - start))
        };
        let paths = (paths.into_iter())
            .map(|path| path.map_or_else(|| Path::standing(Point::new(0, 0)), in_first_lap));
        let schedule = self.problem.answered_by(paths);
        check_digits(&schedule)?;
        let coverage = Analyser::default()
            .verdict(&schedule, self.control)
            .map_err(|error| ConstructError(error.to_string()))?;
        Ok(coverage.violations().is_empty().then(|| (schedule, self.baselines.grade(&coverage))))
    }
}

fn none_is_valid() -> ConstructError {
    ConstructError("no strategy gives a valid schedule".into())
}

/// About the score that a plan for zones or sight has, found without building one.
pub(crate) fn estimate(problem: &Problem, row: &[WatchedPart]) -> Option<Number> {
    let sweeps = (!problem.team.is_empty()).then(|| BeatPartition::new(problem, row))?;
    let patrol = problem.fence.is_circular().then(|| RunnersWithSight::best(problem, row, &sweeps));
    sweeps.estimate().into_iter().chain(patrol.flatten().map(|patrol| patrol.score)).min()
}
