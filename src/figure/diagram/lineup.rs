//! A schedule with some of its agents left out of the picture.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::schedule::{Agent, Schedule};

/// Bystanders hold the places of the hidden agents, so the others keep their indices and colours.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lineup {
    pub(crate) schedule: Schedule,
    pub(super) hidden: BTreeSet<usize>,
}

impl Lineup {
    pub(crate) fn hiding(mut schedule: Schedule, hidden: BTreeSet<usize>) -> Self {
        let bystander = schedule.bystander();
        for &agent in &hidden {
            // Colours are dealt out by name, so the stand-in must keep it.
            let mut stand_in = bystander.clone();
            stand_in.name.clone_from(&schedule.agents[agent].name);
            schedule.agents[agent] = Arc::new(stand_in);
        }
        Self { schedule, hidden }
    }

    /// Each agent that is shown, with its index.
    pub(crate) fn shown(&self) -> impl Iterator<Item = (usize, &Agent)> {
        self.schedule.agents().enumerate().filter(|(index, _)| !self.hidden.contains(index))
    }

    /// The schedule of the agents that are shown.
    pub(crate) fn into_shown(self) -> Schedule {
        let (Self { mut schedule, hidden }, mut indices) = (self, 0..);
        schedule.agents.retain(|_| indices.next().is_some_and(|agent| !hidden.contains(&agent)));
        schedule
    }
}

impl From<Schedule> for Lineup {
    fn from(schedule: Schedule) -> Self {
        Self { schedule, hidden: BTreeSet::new() }
    }
}
