//! What is selected: at most one agent and any breakpoints, or else a zone.

use std::collections::BTreeSet;

use crate::schedule::Schedule;

/// One breakpoint of one agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Handle {
    pub(crate) agent: usize,
    pub(crate) index: usize,
}

impl Schedule {
    /// How many handles a path has. The end of a periodic path is its start again, so the two are
    /// one handle.
    pub(crate) fn handle_count(&self, agent: usize) -> usize {
        let count = self.agents[agent].path.points().len();
        if self.is_periodic() { (count - 1).max(1) } else { count }
    }

    pub(crate) fn handle(&self, agent: usize, index: usize) -> Handle {
        Handle { agent, index: index % self.handle_count(agent) }
    }

    pub(crate) fn handles_of(&self, agent: usize) -> impl Iterator<Item = Handle> + use<> {
        (0..self.handle_count(agent)).map(move |index| Handle { agent, index })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Selection {
    agent: Option<usize>,
    handles: BTreeSet<Handle>,
    zone: Option<usize>,
}

impl Selection {
    pub(crate) fn of_agent(agent: Option<usize>) -> Self {
        Self { agent, ..Self::default() }
    }

    pub(crate) fn of_zone(zone: usize) -> Self {
        Self { zone: Some(zone), ..Self::default() }
    }

    /// The agent is the first one that has a breakpoint among them.
    pub(crate) fn of(handles: impl IntoIterator<Item = Handle>) -> Self {
        let handles: BTreeSet<Handle> = handles.into_iter().collect();
        Self { agent: handles.first().map(|handle| handle.agent), handles, zone: None }
    }

    pub(crate) fn agent(&self) -> Option<usize> {
        self.agent
    }

    pub(crate) fn zone(&self) -> Option<usize> {
        self.zone
    }

    pub(crate) fn handles(&self) -> &BTreeSet<Handle> {
        &self.handles
    }

    /// Whether the arrow keys and Delete have something to act on.
    pub(crate) fn is_movable(&self) -> bool {
        self.zone.is_some() || !self.handles.is_empty()
    }

    /// The selection without any agent, zone or breakpoint that the schedule lacks.
    pub(crate) fn within(mut self, schedule: &Schedule) -> Self {
        let exists = |agent: usize| agent < schedule.agents.len();
        self.agent.take_if(|agent| !exists(*agent));
        self.zone.take_if(|zone| *zone >= schedule.zones().len());
        self.handles.retain(|handle| {
            exists(handle.agent) && handle.index < schedule.handle_count(handle.agent)
        });
        self
    }

    pub(crate) fn toggled(&self, handle: Handle) -> Self {
        Self::of(self.handles.symmetric_difference(&BTreeSet::from([handle])).copied())
    }

    /// The next or the previous breakpoint, going on from one agent to another; or zone.
    pub(crate) fn stepped(&self, schedule: &Schedule, forwards: bool) -> Self {
        let agents = schedule.agents.len();
        let zones = schedule.zones().len();
        if let Some(zone) = self.zone {
            return Self::of_zone((zone + if forwards { 1 } else { zones - 1 }) % zones);
        }
        let next = match (self.handles.first(), forwards) {
            _ if agents == 0 => return Self::default(),
            (None, _) => Handle { agent: self.agent.unwrap_or(0), index: 0 },
            (Some(&Handle { agent, index }), true) if index + 1 < schedule.handle_count(agent) => {
                Handle { agent, index: index + 1 }
            }
            (Some(&Handle { agent, .. }), true) => Handle { agent: (agent + 1) % agents, index: 0 },
            (Some(&Handle { agent, index: 0 }), false) => {
                let agent = (agent + agents - 1) % agents;
                Handle { agent, index: schedule.handle_count(agent) - 1 }
            }
            (Some(&Handle { agent, index }), false) => Handle { agent, index: index - 1 },
        };
        Self::of([next])
    }
}
