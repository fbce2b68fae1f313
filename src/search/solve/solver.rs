//! Works through the agenda, and has each find checked.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, mpsc};
use std::{mem, thread};

use rayon::prelude::*;

use super::agenda::Agenda;
use super::attempt::{Attempt, Finding};
use super::status::Origin;
use super::task::{Aim, Task};
use super::{Conclusion, Fixed, Setting, Solution, SolveError, SolveOptions, SolveStatus};
use crate::bounds::Baselines;
use crate::construct::check_digits;
use crate::control::Control;
use crate::coverage::Analyser;
use crate::schedule::Schedule;
use crate::search::plan::{Repertoire, redraw};
use crate::search::straighten::straighten;

pub(crate) struct Solver {
    task: Arc<Task>,
    locked: Vec<usize>,
    asks_the_planner: bool,
    agenda: Agenda,
}

/// What a few attempts came to.
pub(crate) struct Batch {
    pub(crate) found: Option<Schedule>,
    /// About how long they took, in literals times conflicts.
    pub(crate) work: f64,
}

impl Solver {
    pub(crate) fn new(
        given: &Schedule,
        options: &SolveOptions,
        aim: Aim,
        control: &Control,
    ) -> Result<Self, SolveError> {
        let SolveOptions { seed, locked, fixed, asks_the_planner, known: _, proof_folder: _ } =
            options;
        fixed.check(given)?;
        let task = Arc::new(Task::new(given, locked, aim, control)?);
        Ok(Self {
            agenda: Agenda::new(&task, fixed.clone(), *seed),
            task,
            locked: locked.clone(),
            asks_the_planner: *asks_the_planner && *fixed == Fixed::default(),
        })
    }

    /// Makes the next few attempts side by side. The result does not depend on the cores or their speed.
    /// `None` if nothing is left to try.
    pub(crate) fn try_next(&mut self, count: usize, control: &Control) -> Option<Batch> {
        let attempts: Vec<Attempt> = (0..count).map_while(|_| self.agenda.next(control)).collect();
        let findings: Vec<Finding> =
            attempts.par_iter().with_max_len(1).map(|attempt| attempt.run(control)).collect();
        let mut found = None;
        let mut work = 0.0;
        for (attempt, finding) in attempts.iter().zip(findings) {
            self.agenda.record(attempt, &finding);
            work += attempt.work(&finding);
            found = found.or_else(|| self.checked(attempt, finding, control));
        }
        self.agenda.ruled_out.clear();
        let straightened = found.map(|solution| self.straightened(solution, control).schedule);
        (!attempts.is_empty()).then_some(Batch { found: straightened, work })
    }

    /// Keeps every core busy with attempts, until there is a conclusion or the control is overdue.
    pub(super) fn run(
        mut self,
        control: &Control,
        report: &dyn Fn(SolveStatus),
    ) -> Result<(), SolveError> {
        let mut status = SolveStatus::default();
        let (sender, findings) = mpsc::channel();
        let mut under_way: Vec<Attempt> = Vec::new();
        // The threads are not joined, since one may be deep in a large formula. They stop with the control.
        let solution = loop {
            while under_way.len() < rayon::current_num_threads()
                && let Some(attempt) = self.agenda.next(control)
            {
                status.trying = Some(Setting::of(attempt.lattice()));
                status.attempts += 1;
                under_way.push(attempt.clone());
                let sender = sender.clone();
                let control = control.clone();
                thread::spawn(move || {
                    let finding = panic::catch_unwind(AssertUnwindSafe(|| attempt.run(&control)));
                    drop(sender.send((attempt, finding)));
                });
            }
            report(self.told(&mut status));
            if under_way.is_empty() || self.agenda.is_done() {
                break None;
            }
            let Ok((attempt, finding)) = findings.recv() else { break None };
            let finding = finding.unwrap_or_else(|cause| panic::resume_unwind(cause));
            under_way.retain(|other| other.effort.seed != attempt.effort.seed);
            self.agenda.record(&attempt, &finding);
            if let Some(solution) = self.checked(&attempt, finding, control) {
                break Some(solution);
            }
        };
        let was_cut_off = control.is_stopped();
        let conclude =
            |conclusion| report(SolveStatus { conclusion: Some(conclusion), ..status.clone() });
        match solution {
            Some(solution) => {
                control.stop();
                // The solution is told at once, in case the time runs out while it is straightened.
                conclude(Conclusion::Solved(Box::new(solution.clone())));
                conclude(Conclusion::Solved(Box::new(self.straightened(solution, control))));
            }
            None if was_cut_off => {}
            None if self.agenda.skipped_any && status.ruled_out == 0 => {
                return Err(SolveError::TooLarge);
            }
            None => conclude(Conclusion::NoneLeft { skipped_any: self.agenda.skipped_any }),
        }
        Ok(())
    }

    /// Brings the status up to date, and gives a copy with what is new in it.
    fn told(&mut self, status: &mut SolveStatus) -> SolveStatus {
        let newly_ruled_out = mem::take(&mut self.agenda.ruled_out);
        status.ruled_out += newly_ruled_out.len();
        status.last_ruled_out = newly_ruled_out.last().cloned().or(status.last_ruled_out.take());
        SolveStatus { newly_ruled_out, ..status.clone() }
    }

    /// An easy target for a large team is beyond any lattice, and no trouble for the planner.
    pub(super) fn planned(&self, control: &Control) -> Option<Solution> {
        let given = Some(&self.task.given).filter(|_| self.asks_the_planner)?;
        let baselines = Baselines::of(&given.problem_of_paths());
        let mut plan = redraw(given, &self.locked, Repertoire::Textbook, &baselines, control, 1);
        Solution::proven(plan.pop()?.0, Origin::Planner, control)
    }

    fn checked(&self, attempt: &Attempt, finding: Finding, control: &Control) -> Option<Solution> {
        let Finding::Schedule(schedule) = finding else { return None };
        let aimed = self.task.aimed_on(&attempt.lattice().grid.step, &schedule)?;
        Solution::proven(aimed, Origin::Lattice(Setting::of(attempt.lattice())), control)
    }

    fn straightened(&self, solution: Solution, control: &Control) -> Solution {
        let schedule = straighten(&solution.schedule, &self.locked, control);
        match Analyser::default().verdict(&schedule, control) {
            Ok(coverage) => {
                Solution { idle_time: coverage.idle_time().clone(), schedule, ..solution }
            }
            Err(_) => solution,
        }
    }
}

impl Solution {
    /// `None` unless the schedule keeps the rules and the limits, and meets its targets.
    fn proven(schedule: Schedule, origin: Origin, control: &Control) -> Option<Self> {
        check_digits(&schedule).ok()?;
        let coverage = Analyser::default().verdict(&schedule, control).ok()?;
        let is_right = coverage.violations().is_empty() && coverage.meets_target() == Some(true);
        is_right.then(|| Self { idle_time: coverage.idle_time().clone(), schedule, origin })
    }
}
