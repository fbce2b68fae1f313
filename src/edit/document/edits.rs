//! The edits that a control or a command can ask for, each with its name in the history.

use crate::edit::{EditResult, State, check_digits};
use crate::number::Number;
use crate::presets::forget_stale_description;
use crate::schedule::{Agent, Color, FenceKind, Point, Schedule, Zone};
use crate::units::Units;

/// One change to a document.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    AddAgent,
    /// Adds the agent that covers an uncovered triangle.
    Cover(Agent),
    Agent(usize, AgentEdit),
    AddZone(Zone),
    Zone(usize, ZoneEdit),
    /// Whether what lies in no other zone is watched too.
    WatchTheRest(bool),
    /// Adds a breakpoint after the first that is selected.
    InsertAfterSelection,
    DeleteBreakpoints,
    SetFence(FenceKind, Number),
    RemoveRoute,
    SetUnits(Option<Units>),
    SetHorizon(Option<Number>),
    SetPeriod {
        time: Number,
        drift: Number,
    },
    /// Fits the path of one agent, or of all, to the team's period.
    FitToPeriod(Option<usize>),
    SetTarget(Option<Number>),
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
    /// Adds a copy of the agent that follows it by this target, as `duplicate_agent` says.
    Duplicate(Option<Number>),
    Mirror,
    Delete,
    Rename(String),
    Recolour(Color),
    SetSpeed(Number),
    FitSpeed,
    SetSight(Number),
    SwitchOff(bool),
    Lock(bool),
    /// Adds a breakpoint at some time.
    Insert(Number),
    SetBreakpoint(usize, Point),
}

/// A change to one zone.
#[derive(Clone, Debug)]
pub(crate) enum ZoneEdit {
    Delete,
    Rename(String),
    Move {
        from: Number,
        to: Number,
    },
    SetStart(Number),
    SetEnd(Number),
    /// Sets the zone's target. With `None`, the schedule's holds for the zone.
    SetTarget(Option<Number>),
}

impl Edit {
    pub(crate) fn label(&self) -> &'static str {
        match self {
            Self::AddAgent => "Add agent",
            Self::Cover(_) => "Cover triangle",
            Self::Agent(_, edit) => edit.label(),
            Self::AddZone(zone) if zone.is_station() => "Add station",
            Self::AddZone(_) => "Add zone",
            Self::Zone(_, edit) => edit.label(),
            Self::WatchTheRest(true) => "Watch the rest",
            Self::WatchTheRest(false) => "Leave the rest out",
            Self::InsertAfterSelection => "Insert breakpoint",
            Self::DeleteBreakpoints => "Delete breakpoints",
            Self::SetFence(..) => "Change fence",
            Self::RemoveRoute => "Remove route",
            Self::SetUnits(_) => "Change units",
            Self::SetHorizon(_) => "Change horizon",
            Self::SetPeriod { .. } => "Set period",
            Self::FitToPeriod(_) => "Fit to the period",
            Self::SetTarget(_) => "Set target",
            Self::SetTitle(_) | Self::SetNote(_) => "Change text",
            Self::Rebuild(_) => "Change preset",
            Self::Reload(_) => "Reload",
        }
    }

    /// Makes the change. If it alters a path or the problem, a title that came from a preset or a
    /// plan is dropped.
    pub(crate) fn apply(self, state: &mut State) -> EditResult {
        // The edits listed here bring their own title and note, or leave the old ones true.
        let keeps_description = matches!(
            self,
            Self::Rebuild(_)
                | Self::Reload(_)
                | Self::SetTarget(_)
                | Self::Zone(_, ZoneEdit::Rename(_))
        );
        let before = (!keeps_description).then(|| state.schedule.problem());
        self.change(state)?;
        if before.is_some_and(|before| before != state.schedule.problem()) {
            forget_stale_description(&mut state.schedule);
        }
        Ok(())
    }

    fn change(self, state: &mut State) -> EditResult {
        match self {
            Self::AddAgent => state.add_standing_agent()?,
            Self::Cover(agent) => state.add_agent(agent),
            // Two controls may ask in one frame, and the first may have deleted the agent.
            Self::Agent(agent, _) if agent >= state.schedule.agents.len() => {
                return Err("that agent is gone".into());
            }
            Self::Agent(agent, edit) => edit.apply(state, agent)?,
            Self::AddZone(zone) => state.add_zone(zone)?,
            Self::Zone(zone, edit) => edit.apply(state, zone)?,
            Self::WatchTheRest(is_watched) => state.watch_the_rest(is_watched)?,
            Self::InsertAfterSelection => state.insert_after_selection()?,
            Self::DeleteBreakpoints => state.delete_selected_breakpoints()?,
            Self::SetFence(kind, length) => state.set_fence(kind, length)?,
            Self::RemoveRoute => state.schedule.route = None,
            Self::SetUnits(units) => state.schedule.units = units,
            Self::SetHorizon(horizon) => state.set_horizon(horizon)?,
            Self::SetPeriod { time, drift } => state.set_period(time, &drift)?,
            Self::FitToPeriod(agent) => state.fit_to_period(agent)?,
            Self::SetTarget(target) => state.schedule.set_target(target)?,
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
            Self::SetSight(_) => "Set sight",
            Self::SwitchOff(_) => "Switch agent",
            Self::Lock(_) => "Lock agent",
            Self::Insert(_) => "Insert breakpoint",
            Self::SetBreakpoint(..) => "Set breakpoint",
        }
    }

    /// An agent that is away for a while is changed in all its entries, so that it stays one.
    fn apply(self, state: &mut State, agent: usize) -> EditResult {
        let mut entries = state.schedule.paths_of(agent);
        match self {
            Self::Insert(_) | Self::SetBreakpoint(..) | Self::FitSpeed => {
                self.apply_to_entry(state, agent)
            }
            Self::Delete => entries.rev().try_for_each(|it| self.clone().apply_to_entry(state, it)),
            Self::Rename(name) if name.trim().is_empty() && entries.len() > 1 => {
                Err("an agent with several paths needs a name".into())
            }
            _ => entries.try_for_each(|entry| self.clone().apply_to_entry(state, entry)),
        }
    }

    fn apply_to_entry(self, state: &mut State, agent: usize) -> EditResult {
        match self {
            Self::Duplicate(delay) => state.duplicate_agent(agent, delay.as_ref()),
            Self::Mirror => state.mirror_agent(agent)?,
            Self::Delete => state.delete_agent(agent),
            Self::Rename(name) => state.schedule.agent_mut(agent).name = unless_blank(name),
            Self::Recolour(color) => state.schedule.agent_mut(agent).color = Some(color),
            Self::SetSpeed(speed) => state.schedule.agent_mut(agent).set_speed(speed)?,
            Self::FitSpeed => state.fit_speed(agent)?,
            Self::SetSight(sight) => {
                check_digits([&sight])?;
                state.schedule.agent_mut(agent).set_sight(sight)?;
            }
            Self::SwitchOff(off) => state.switches[agent].off = off,
            Self::Lock(locked) => state.switches[agent].locked = locked,
            Self::Insert(time) => state.insert_breakpoint(agent, &time)?,
            Self::SetBreakpoint(index, point) => state.set_breakpoint(agent, index, point)?,
        }
        Ok(())
    }
}

impl ZoneEdit {
    fn label(&self) -> &'static str {
        match self {
            Self::Delete => "Delete zone",
            Self::Rename(_) => "Rename zone",
            Self::Move { .. } | Self::SetStart(_) | Self::SetEnd(_) => "Move zone",
            Self::SetTarget(_) => "Set target",
        }
    }

    fn apply(self, state: &mut State, index: usize) -> EditResult {
        let mut zone = state.schedule.zones().get(index).ok_or("that zone is gone")?.clone();
        match self {
            Self::Delete => state.delete_zone(index),
            Self::Rename(name) => {
                zone.name = unless_blank(name);
                state.replace_zone(index, zone)
            }
            Self::Move { from, to } => state.replace_zone(index, zone.moved_to(from, to)?),
            Self::SetStart(from) => state.set_zone_start(index, from),
            Self::SetEnd(to) => state.set_zone_end(index, to),
            Self::SetTarget(target) => state.replace_zone(index, zone.with_target(target)?),
        }
    }
}

fn unless_blank(text: String) -> Option<String> {
    Some(text).filter(|text| !text.trim().is_empty())
}
