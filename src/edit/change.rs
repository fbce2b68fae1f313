//! The edits that a control or a command can ask for, each with its name in the history.

use super::{Outcome, State};
use crate::construct::forget_stale_description;
use crate::number::Number;
use crate::schedule::{Agent, Color, FenceKind, Point, Schedule};

/// One change to a document.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    AddAgent,
    /// Adds the agent that covers an uncovered triangle.
    Cover(Agent),
    Agent(usize, AgentEdit),
    /// Adds a breakpoint after the first that is selected.
    InsertAfterSelection,
    DeleteBreakpoints,
    SetFence(FenceKind, Number),
    SetHorizon(Option<Number>),
    SetPeriod {
        time: Number,
        drift: Number,
    },
    /// Of one agent, or of all.
    FitToPeriod(Option<usize>),
    SetTarget(Number),
    SetTitle(String),
    SetNote(String),
    /// Takes what a preset builds from other parameters.
    Rebuild(Schedule),
    /// Takes what another program has written to the file.
    Reload(Schedule),
}

/// A change to one agent.
#[derive(Clone, Debug)]
pub(crate) enum AgentEdit {
    /// The copy follows so much later.
    Duplicate(Option<Number>),
    Mirror,
    Delete,
    Rename(String),
    Recolour(Color),
    SetSpeed(Number),
    FitSpeed,
    SwitchOff(bool),
    Lock(bool),
    /// Adds a breakpoint at some time.
    Insert(Number),
    SetBreakpoint(usize, Point),
}

impl Edit {
    pub(crate) fn label(&self) -> &'static str {
        match self {
            Self::AddAgent => "Add agent",
            Self::Cover(_) => "Cover triangle",
            Self::Agent(_, edit) => edit.label(),
            Self::InsertAfterSelection => "Insert breakpoint",
            Self::DeleteBreakpoints => "Delete breakpoints",
            Self::SetFence(..) => "Change fence",
            Self::SetHorizon(_) => "Change horizon",
            Self::SetPeriod { .. } => "Set period",
            Self::FitToPeriod(_) => "Fit to the period",
            Self::SetTarget(_) => "Set target",
            Self::SetTitle(_) | Self::SetNote(_) => "Change text",
            Self::Rebuild(_) => "Change preset",
            Self::Reload(_) => "Reload",
        }
    }

    /// With another fence or team, as with another path, a preset's or a plan's title is dropped.
    pub(crate) fn apply(self, state: &mut State) -> Outcome {
        let problem = |schedule: &Schedule| {
            (schedule.fence.clone(), schedule.horizon().cloned(), schedule.speeds())
        };
        let is_replaced = matches!(self, Self::Rebuild(_) | Self::Reload(_));
        let before = (!is_replaced).then(|| problem(&state.schedule));
        self.change(state)?;
        if before.is_some_and(|before| before != problem(&state.schedule)) {
            forget_stale_description(&mut state.schedule);
        }
        Ok(())
    }

    fn change(self, state: &mut State) -> Outcome {
        match self {
            Self::AddAgent => state.add_standing_agent()?,
            Self::Cover(agent) => state.add_agent(agent),
            // Two controls may ask in one frame, and the first may have deleted the agent.
            Self::Agent(agent, _) if agent >= state.schedule.agents.len() => {
                return Err("that agent is gone".into());
            }
            Self::Agent(agent, edit) => edit.apply(state, agent)?,
            Self::InsertAfterSelection => state.insert_after_selection()?,
            Self::DeleteBreakpoints => state.delete_selected_breakpoints()?,
            Self::SetFence(kind, length) => state.set_fence(kind, length)?,
            Self::SetHorizon(horizon) => state.set_horizon(horizon)?,
            Self::SetPeriod { time, drift } => state.set_period(time, &drift)?,
            Self::FitToPeriod(agent) => state.fit_to_period(agent)?,
            Self::SetTarget(target) => state.schedule.set_target(Some(target))?,
            Self::SetTitle(title) => state.schedule.title = unless_blank(title),
            Self::SetNote(note) => state.schedule.note = unless_blank(note),
            Self::Rebuild(schedule) | Self::Reload(schedule) => state.replace(schedule),
        }
        Ok(())
    }
}

impl AgentEdit {
    fn label(&self) -> &'static str {
        match self {
            Self::Duplicate(_) => "Duplicate agent",
            Self::Mirror => "Mirror agent",
            Self::Delete => "Delete agent",
            Self::Rename(_) => "Rename agent",
            Self::Recolour(_) => "Recolour agent",
            Self::SetSpeed(_) | Self::FitSpeed => "Set speed",
            Self::SwitchOff(_) => "Switch agent",
            Self::Lock(_) => "Lock agent",
            Self::Insert(_) => "Insert breakpoint",
            Self::SetBreakpoint(..) => "Set breakpoint",
        }
    }

    fn apply(self, state: &mut State, agent: usize) -> Outcome {
        match self {
            Self::Duplicate(delay) => state.duplicate_agent(agent, delay.as_ref()),
            Self::Mirror => state.mirror_agent(agent)?,
            Self::Delete => state.delete_agent(agent),
            Self::Rename(name) => state.schedule.agent_mut(agent).name = unless_blank(name),
            Self::Recolour(color) => state.schedule.agent_mut(agent).color = Some(color),
            Self::SetSpeed(speed) => state.schedule.agent_mut(agent).set_speed(speed)?,
            Self::FitSpeed => state.fit_speed(agent)?,
            Self::SwitchOff(off) => state.switches[agent].off = off,
            Self::Lock(locked) => state.switches[agent].locked = locked,
            Self::Insert(time) => state.insert_breakpoint(agent, &time)?,
            Self::SetBreakpoint(index, point) => state.set_breakpoint(agent, index, point)?,
        }
        Ok(())
    }
}

fn unless_blank(text: String) -> Option<String> {
    Some(text).filter(|text| !text.trim().is_empty())
}
