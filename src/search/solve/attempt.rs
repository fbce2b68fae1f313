//! One run of the SAT solver on one lattice.

use std::sync::Arc;

use super::agenda::{Question, priority};
use super::encode::demand::Demand;

use super::encode::movement::Movement;
use super::encode::{cover, decode};
use super::lattice::Lattice;
use super::task::Task;
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::sat::{self, Answer, Effort, Formula, MAX_LITERALS};
use crate::schedule::{Path, Point, Schedule};

/// Most refutations take few of their conflicts: timed, they cost about a tenth of an undecided attempt.
const SHARE_OF_A_REFUTATION: f64 = 0.1;

#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) task: Arc<Task>,
    pub(super) question: Arc<Question>,
    pub(super) effort: Effort,
}

#[derive(Debug)]
pub(super) enum Finding {
    /// The exact engine has not checked it yet.
    Schedule(Box<Schedule>),
    NoneThere,
    /// The conflicts ran out, or the attempt was stopped.
    Undecided,
    TooLarge,
}

impl From<AnalysisError> for Finding {
    fn from(error: AnalysisError) -> Self {
        if error == AnalysisError::Cancelled { Self::Undecided } else { Self::TooLarge }
    }
}

impl Attempt {
    pub(super) fn lattice(&self) -> &Lattice {
        &self.question.lattice
    }

    pub(super) fn run(&self, control: &Control) -> Finding {
        self.schedule(control)
            .map_or_else(|other| other, |found| Finding::Schedule(Box::new(found)))
    }

    /// About how long it took to come to a finding, in literals times conflicts.
    pub(super) fn work(&self, finding: &Finding) -> f64 {
        let share = if matches!(finding, Finding::NoneThere) { SHARE_OF_A_REFUTATION } else { 1.0 };
        priority::size(&self.task, self.lattice()) * f64::from(self.effort.conflicts) * share
    }

    fn schedule(&self, control: &Control) -> Result<Schedule, Finding> {
        let task = &self.task;
        let lattice = self.lattice();
        let locked = task.aimed_on(&lattice.grid.step, &task.locked).ok_or(Finding::NoneThere)?;
        let demand = Demand::new(task, &locked, lattice, control)?;
        if demand.part_count() > MAX_LITERALS as f64 {
            return Err(Finding::TooLarge);
        }
        let mut formula = Formula::default();
        let crews = Movement::of_crews(task, lattice, &mut formula);
        cover::require_cover(lattice, &demand, &crews, &mut formula, control)?;
        let model = match sat::solve(&formula, self.effort, control) {
            Answer::Satisfied(model) => model,
            Answer::Unsatisfiable => return Err(Finding::NoneThere),
            Answer::Unknown => return Err(Finding::Undecided),
        };
        let mut schedule = task.given.clone();
        for (crew, movement) in lattice.grid.crews.iter().zip(&crews) {
            let mut paths = decode::paths(lattice, movement.made(&model)).into_iter();
            for &agent in &crew.members {
                let idle = || Path::standing(Point::new(0, 0));
                schedule.agent_mut(agent).path = paths.next().unwrap_or_else(idle);
            }
        }
        Ok(schedule)
    }
}
