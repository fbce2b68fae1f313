//! What is asked, apart from how anybody moves.

use std::ops::Range;

use super::{Agent, Fence, Path, Point, Schedule, ScheduleError, Zone, positive};
use crate::number::Number;

/// All that a schedule is an answer to: the fence, its zones and targets, and the team's speeds and sights.
// Whatever depends on the problem takes this apart without `..`, so a new attribute does not
// compile until every bound, cache, plan and search has said what it means to them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) fence: Fence,
    /// The zones lie on the fence. With none, all of it is watched.
    pub(crate) zones: Vec<Zone>,
    /// The target of the whole fence, or of each zone that has none of its own.
    pub(crate) target: Option<Number>,
    pub(crate) horizon: Option<Number>,
    pub(crate) team: Vec<Ability>,
}

/// What one agent can do. Neither number is negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ability {
    pub(crate) speed: Number,
    pub(crate) sight: Number,
}

impl Problem {
    /// A team with these top speeds that is to watch a whole fence for ever, with no sight and no target.
    ///
    /// # Errors
    /// If a speed is negative.
    pub fn new(
        fence: Fence,
        speeds: impl IntoIterator<Item = Number>,
    ) -> Result<Self, ScheduleError> {
        let problem = Self::ideal(fence, speeds);
        let is_negative = problem.team.iter().any(|agent| agent.speed.is_negative());
        if is_negative { Err(ScheduleError::NegativeSpeed) } else { Ok(problem) }
    }

    /// The same with one more agent, which sees so far each way.
    ///
    /// # Errors
    /// If the speed or the sight is negative.
    pub fn with_agent(mut self, speed: Number, sight: Number) -> Result<Self, ScheduleError> {
        let agent = Agent::new(speed, Path::standing(Point::new(0, 0)))?.with_sight(sight)?;
        self.team.push(agent.ability().clone());
        Ok(self)
    }

    /// The same with a target for the fence, or for each zone that has none of its own.
    ///
    /// # Errors
    /// If it is not positive.
    pub fn with_target(self, target: Number) -> Result<Self, ScheduleError> {
        Ok(Self { target: Some(positive(target, "target")?), ..self })
    }

    /// The same with only these zones watched.
    ///
    /// # Errors
    /// If one does not lie on the fence, or there are more than 1,000.
    pub fn with_zones(self, zones: impl IntoIterator<Item = Zone>) -> Result<Self, ScheduleError> {
        let mut checked = Schedule::new(self.fence.clone(), []);
        checked.set_zones(zones)?;
        Ok(Self { zones: checked.zones, ..self })
    }

    /// The papers' problem: a whole fence, for ever, with no sight and no target.
    pub(crate) fn ideal(fence: Fence, speeds: impl IntoIterator<Item = Number>) -> Self {
        let team = speeds.into_iter().map(|speed| Ability { speed, sight: Number::ZERO }).collect();
        Self { fence, zones: Vec::new(), target: None, horizon: None, team }
    }

    /// The schedule in which the team follows these paths, one each.
    pub(crate) fn answered_by(&self, paths: impl IntoIterator<Item = Path>) -> Schedule {
        let Self { fence, zones, target, horizon, team } = self.clone();
        let agents = team.into_iter().zip(paths).map(|(ability, path)| Agent::with(ability, path));
        Schedule { zones, target, horizon, ..Schedule::new(fence, agents) }
    }
}

impl Schedule {
    /// The question that this schedule answers. An agent that is away for a while counts once.
    pub fn problem(&self) -> Problem {
        let ability = |entries: Range<usize>| self.agents[entries.start].ability().clone();
        Problem { team: self.team().map(ability).collect(), ..self.problem_of_paths() }
    }

    /// The question with an agent for each path. A locked agent counts so, since it may come back from
    /// an absence where it could not have got along the fence.
    pub(crate) fn problem_of_paths(&self) -> Problem {
        let Self {
            title: _,
            note: _,
            route: _,
            units: _,
            decimals: _,
            fence,
            zones,
            target,
            horizon,
            agents,
        } = self;
        Problem {
            fence: fence.clone(),
            zones: zones.clone(),
            target: target.clone(),
            horizon: horizon.clone(),
            team: agents.iter().map(|agent| agent.ability().clone()).collect(),
        }
    }
}
