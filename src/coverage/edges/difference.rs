//! What an edit has changed, as far as an analysis can tell.

use std::sync::Arc;

use crate::schedule::{Ability, Problem, Schedule, Zone};

pub(crate) struct Difference {
    /// The agents whose path, speed or sight may differ.
    pub(crate) agents: Vec<usize>,
    pub(crate) targets_differ: bool,
}

impl Difference {
    /// `None` if the change is such that no tile can be kept.
    pub(crate) fn between(old: &Schedule, new: &Schedule) -> Option<Self> {
        let (Problem { fence, zones, target, horizon, team }, other) =
            (old.problem_of_paths(), new.problem_of_paths());
        let places = |zones| <[Zone]>::iter(zones).map(|zone| (zone.from(), zone.to()));
        if fence != other.fence
            || horizon != other.horizon
            || team.len() != other.team.len()
            || !places(&zones).eq(places(&other.zones))
        {
            return None;
        }
        // Speed and sight need no test of their own: a change of either makes a new agent. They are
        // named so that a new ability does not compile until it is dealt with here.
        let is_changed = |agent: usize, Ability { speed: _, sight: _ }: &Ability| {
            !Arc::ptr_eq(&old.agents[agent], &new.agents[agent])
        };
        let own_targets = |zones| <[Zone]>::iter(zones).map(Zone::target);
        Some(Self {
            agents: (0..team.len()).filter(|&agent| is_changed(agent, &team[agent])).collect(),
            targets_differ: target != other.target
                || !own_targets(&zones).eq(own_targets(&other.zones)),
        })
    }
}
