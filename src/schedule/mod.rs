//! The model: a fence, its agents, their paths, and the rules they must keep.

mod agent;
mod fence;
mod path;
mod point;
mod repeat;
mod rules;
mod unroll;

use std::sync::Arc;

pub use agent::Agent;
pub(crate) use agent::Color;
pub use fence::{Fence, FenceKind};
pub(crate) use path::Leg;
pub use path::Path;
pub use point::Point;
pub(crate) use point::Shift;
pub(crate) use repeat::Repeat;
pub(crate) use rules::violations_of;
pub use rules::{Rule, Violation};
pub(crate) use unroll::PlacedLeg;

use crate::number::Number;

/// Why some values do not describe a schedule at all. One that only breaks a [`Rule`] is accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScheduleError {
    /// A length, target or horizon is zero or negative.
    #[error("the {0} must be greater than 0")]
    NotPositive(&'static str),
    /// A top speed is negative.
    #[error("a speed cannot be negative")]
    NegativeSpeed,
    /// A path has no breakpoint.
    #[error("a path needs at least one breakpoint")]
    EmptyPath,
    /// The breakpoint with this index is no later than the one before it.
    #[error("times must increase along a path, but breakpoint {} is not after breakpoint {}", .0 + 1, .0)]
    TimesOutOfOrder(usize),
}

fn positive(value: Number, what: &'static str) -> Result<Number, ScheduleError> {
    if value.is_positive() { Ok(value) } else { Err(ScheduleError::NotPositive(what)) }
}

/// Agents on a fence. It is periodic unless it has a horizon.
///
/// Clones share their agents, which makes undo histories cheap and changes quick to find.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub(crate) title: Option<String>,
    pub(crate) note: Option<String>,
    pub(crate) fence: Fence,
    target: Option<Number>,
    horizon: Option<Number>,
    pub(crate) agents: Vec<Arc<Agent>>,
}

impl Schedule {
    /// A periodic schedule with no target.
    pub fn new(fence: Fence, agents: impl IntoIterator<Item = Agent>) -> Self {
        let agents = agents.into_iter().map(Arc::new).collect();
        Self { title: None, note: None, fence, target: None, horizon: None, agents }
    }

    /// The title, if it has one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The fence being patrolled.
    pub fn fence(&self) -> &Fence {
        &self.fence
    }

    /// The agents, in the order of the file.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = &Agent> + Clone {
        self.agents.iter().map(Arc::as_ref)
    }

    /// The idle time asked for.
    pub fn target(&self) -> Option<&Number> {
        self.target.as_ref()
    }

    /// The time at which a finite schedule ends.
    pub fn horizon(&self) -> Option<&Number> {
        self.horizon.as_ref()
    }

    /// Sets or removes the target.
    ///
    /// # Errors
    /// If it is not positive.
    pub fn set_target(&mut self, target: Option<Number>) -> Result<(), ScheduleError> {
        self.target = target.map(|value| positive(value, "target")).transpose()?;
        Ok(())
    }

    /// Makes the schedule finite, or periodic with `None`.
    ///
    /// # Errors
    /// If the horizon is not positive.
    pub fn set_horizon(&mut self, horizon: Option<Number>) -> Result<(), ScheduleError> {
        self.horizon = horizon.map(|value| positive(value, "horizon")).transpose()?;
        Ok(())
    }

    pub(crate) fn is_periodic(&self) -> bool {
        self.horizon.is_none()
    }

    pub(crate) fn speeds(&self) -> Vec<Number> {
        self.agents().map(|agent| agent.speed().clone()).collect()
    }

    pub(crate) fn leg_count(&self) -> usize {
        self.agents().map(|agent| agent.path.legs().len()).sum()
    }

    /// An agent's name, or `a1`, `a2`, … by its place.
    pub(crate) fn agent_name(&self, index: usize) -> String {
        self.agents[index].name.clone().unwrap_or_else(|| format!("a{}", index + 1))
    }

    pub(crate) fn agent_mut(&mut self, index: usize) -> &mut Agent {
        Arc::make_mut(&mut self.agents[index])
    }

    pub(crate) fn push(&mut self, agent: Agent) {
        self.agents.push(Arc::new(agent));
    }
}
