//! What is asked, apart from how anybody moves.

use super::{Agent, Fence, Path, Schedule, Zone};
use crate::number::Number;

/// All that a schedule is an answer to.
///
/// Whatever depends on the problem takes this apart without `..`, so a new attribute does not
/// compile until every bound, cache, plan and search has said what it means to them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub(crate) fence: Fence,
    /// They lie on the fence. With none, all of it is watched.
    pub(crate) zones: Vec<Zone>,
    /// Of the whole fence, or of each zone that has none of its own.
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
    pub(crate) fn problem(&self) -> Problem {
        let Self { title: _, note: _, route: _, fence, zones, target, horizon, agents } = self;
        Problem {
            fence: fence.clone(),
            zones: zones.clone(),
            target: target.clone(),
            horizon: horizon.clone(),
            team: agents.iter().map(|agent| agent.ability().clone()).collect(),
        }
    }
}
