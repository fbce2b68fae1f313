//! A schedule being edited, and its history.
//!
//! This file has the history; read it first. `edits.rs` lists the edits, and the files for agents,
//! breakpoints and zones carry them out.

mod agents;
mod breakpoints;
pub(super) mod edits;
pub(super) mod selection;
mod zones;

use std::collections::VecDeque;

use super::{EditResult, Period, Selection};
use crate::figure::Lineup;
use crate::schedule::{Problem, Schedule};

const MAX_UNDO: usize = 1000;

/// What the window notes about an agent without saving it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Switches {
    /// Left out of the analysis and the picture.
    pub(crate) off: bool,
    /// Left alone by the search.
    pub(crate) locked: bool,
}

/// All that an undo brings back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub(crate) schedule: Schedule,
    /// One for each agent.
    pub(crate) switches: Vec<Switches>,
    pub(crate) selection: Selection,
    /// The period that the user has set. It is not saved, since the paths then show it.
    pub(super) chosen_period: Option<Period>,
}

impl State {
    /// The schedule without the agents that are switched off.
    pub(super) fn in_effect(&self) -> Lineup {
        let off = self.switches.iter().enumerate().filter(|(_, switches)| switches.off);
        Lineup::hiding(self.schedule.clone(), off.map(|(agent, _)| agent).collect())
    }

    /// The agents that a search leaves as they are: those that are locked or switched off.
    pub(crate) fn held(&self) -> Vec<usize> {
        let is_held = |&agent: &usize| self.switches[agent].locked || self.switches[agent].off;
        (0..self.switches.len()).filter(is_held).collect()
    }

    /// Takes another schedule, and forgets what no longer applies.
    pub(crate) fn replace(&mut self, schedule: Schedule) {
        if schedule.agents.len() != self.switches.len() {
            self.switches = vec![Switches::default(); schedule.agents.len()];
        }
        self.selection = Selection::of_agent(
            self.selection.agent().filter(|&agent| agent < schedule.agents.len()),
        );
        (self.schedule, self.chosen_period) = (schedule, None);
    }
}

impl Schedule {
    /// Whether the same agents answer the same problem, whatever the schedule's own target.
    pub(crate) fn is_alike_but_for_the_target(&self, other: &Self) -> bool {
        self.agents == other.agents
            && Problem { target: other.target().cloned(), ..self.problem() } == other.problem()
    }
}

#[derive(Debug)]
struct UndoStep {
    label: &'static str,
    state: State,
}

#[derive(Debug)]
pub(crate) struct Document {
    state: State,
    /// Where the gesture under way started.
    open: Option<UndoStep>,
    undo: VecDeque<UndoStep>,
    redo: Vec<UndoStep>,
    /// What closing would not lose: the file's content, or the preset. `None` for recovered work.
    safe: Option<Schedule>,
    revision: u64,
}

impl Document {
    pub(crate) fn new(schedule: Schedule) -> Self {
        Self { safe: Some(schedule.clone()), ..Self::unsaved(schedule) }
    }

    pub(crate) fn unsaved(schedule: Schedule) -> Self {
        let switches = vec![Switches::default(); schedule.agents.len()];
        Self {
            state: State {
                schedule,
                switches,
                selection: Selection::default(),
                chosen_period: None,
            },
            open: None,
            undo: VecDeque::new(),
            redo: Vec::new(),
            safe: None,
            revision: 0,
        }
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    pub(crate) fn schedule(&self) -> &Schedule {
        &self.state.schedule
    }

    /// The schedule as it was when the gesture under way began.
    pub(crate) fn settled_schedule(&self) -> &Schedule {
        self.open.as_ref().map_or(self.schedule(), |step| &step.state.schedule)
    }

    /// Grows whenever anything but the selection may have changed.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn selection(&self) -> &Selection {
        &self.state.selection
    }

    /// Selecting is no edit, so it takes no undo step. What an edit has just removed is left out.
    pub(crate) fn select(&mut self, selection: Selection) {
        self.state.selection = selection.within(self.schedule());
    }

    /// The schedule that is analysed, which leaves out the agents that are switched off.
    pub(crate) fn in_effect(&self) -> Lineup {
        self.state.in_effect()
    }

    pub(crate) fn is_modified(&self) -> bool {
        self.safe.as_ref() != Some(self.schedule())
    }

    /// Whether it differs from what is safe in more than its target.
    pub(crate) fn is_reshaped(&self) -> bool {
        let schedule = self.schedule();
        self.safe.as_ref().is_none_or(|safe| {
            !safe.is_alike_but_for_the_target(schedule)
                || (&safe.title, &safe.note, &safe.units)
                    != (&schedule.title, &schedule.note, &schedule.units)
        })
    }

    pub(crate) fn mark_safe(&mut self, schedule: Option<Schedule>) {
        self.safe = schedule;
        self.revision += 1;
    }

    /// Makes a change as one undo step, or not at all.
    pub(crate) fn edit(
        &mut self,
        label: &'static str,
        change: impl FnOnce(&mut State) -> EditResult,
    ) -> EditResult {
        self.commit();
        let outcome = self.preview(label, change);
        self.commit();
        outcome
    }

    /// Shows a change to the state at which the gesture began, in place of any shown before.
    /// If it is refused, the last one stays.
    pub(crate) fn preview(
        &mut self,
        label: &'static str,
        change: impl FnOnce(&mut State) -> EditResult,
    ) -> EditResult {
        let mut state = self
            .open
            .get_or_insert_with(|| UndoStep { label, state: self.state.clone() })
            .state
            .clone();
        change(&mut state)?;
        self.show(state);
        Ok(())
    }

    pub(crate) fn is_previewing(&self) -> bool {
        self.open.is_some()
    }

    /// Ends a gesture. One that changed nothing leaves no step.
    pub(crate) fn commit(&mut self) {
        let differs = |step: &UndoStep| {
            let State { schedule, switches, chosen_period, selection: _ } = &step.state;
            (schedule, switches, chosen_period)
                != (&self.state.schedule, &self.state.switches, &self.state.chosen_period)
        };
        if let Some(step) = self.open.take().filter(differs) {
            self.redo.clear();
            self.undo.push_back(step);
            if self.undo.len() > MAX_UNDO {
                self.undo.pop_front();
            }
        }
    }

    pub(crate) fn cancel(&mut self) {
        if let Some(step) = self.open.take() {
            self.show(step.state);
        }
    }

    pub(crate) fn undo_label(&self) -> Option<&'static str> {
        self.undo.back().map(|step| step.label)
    }

    pub(crate) fn redo_label(&self) -> Option<&'static str> {
        self.redo.last().map(|step| step.label)
    }

    pub(crate) fn undo(&mut self) {
        self.commit();
        if let Some(UndoStep { label, state }) = self.undo.pop_back() {
            let state = self.show(state);
            self.redo.push(UndoStep { label, state });
        }
    }

    pub(crate) fn redo(&mut self) {
        self.commit();
        if let Some(UndoStep { label, state }) = self.redo.pop() {
            let state = self.show(state);
            self.undo.push_back(UndoStep { label, state });
        }
    }

    /// Gives the state that was shown before.
    fn show(&mut self, state: State) -> State {
        self.revision += 1;
        std::mem::replace(&mut self.state, state)
    }
}
