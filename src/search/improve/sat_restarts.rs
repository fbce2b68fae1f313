//! Asks the solver for a start that beats the best so far, whenever the chains are stuck.

use crate::bounds::Objective;
use crate::control::Control;
use crate::number::Number;
use crate::schedule::Schedule;
use crate::search::solve::{Aim, SolveOptions, Solver};

/// The solver gets nowhere with larger teams.
const MAX_TEAM: usize = 40;
/// The steps without a clear gain after which the chains count as stuck. Most descents from a good
/// start have ended by then.
const STEPS_UNTIL_STUCK: u64 = 200;
/// One part in so many of the score is a clear gain. After less, the solver keeps its old aim.
const CLEAR_GAIN: i64 = 100;
/// The solver's work for each step of stuck chains. With six agents it then got about half of the
/// processor time. Counting work, not seconds, keeps a search repeatable.
const WORK_FOR_A_STEP: f64 = 8e6;
/// The attempts that run side by side. More would let a find wait longer for the last of them.
const ATTEMPTS_AT_ONCE: usize = 8;

pub(super) struct SatRestarts<'a> {
    start: &'a Schedule,
    options: SolveOptions,
    /// The score to beat, and the count of steps at which it was set.
    aim: Option<(Number, u64)>,
    /// The solver is made when it is first needed.
    solver: Option<Solver>,
    work_done: f64,
}

impl<'a> SatRestarts<'a> {
    pub(super) fn new(start: &'a Schedule, locked: &[usize], seed: u64) -> Self {
        let options = SolveOptions::default().with_seed(seed).with_locked(locked.iter().copied());
        Self { start, options, aim: None, solver: None, work_done: 0.0 }
    }

    /// Works for as long as the steps so far allow. Gives the start with other paths, if it finds some.
    pub(super) fn look(
        &mut self,
        objective: &Objective,
        score: &Number,
        steps: u64,
        control: &Control,
    ) -> Option<Schedule> {
        if self.aim.as_ref().is_none_or(|(aim, _)| *score < aim - aim / CLEAR_GAIN) {
            (self.aim, self.solver, self.work_done) = (Some((score.clone(), steps)), None, 0.0);
        }
        let (aim, since) = self.aim.as_ref().filter(|_| self.start.agents.len() <= MAX_TEAM)?;
        let allowed = steps.saturating_sub(since + STEPS_UNTIL_STUCK) as f64 * WORK_FOR_A_STEP;
        while self.work_done < allowed {
            if self.solver.is_none() {
                let aimed = objective.with_score_as_target(self.start, aim);
                self.solver = aimed
                    .and_then(|aimed| Solver::new(&aimed, &self.options, Aim::Beat, control).ok());
            }
            let batch =
                self.solver.as_mut().and_then(|solver| solver.try_next(ATTEMPTS_AT_ONCE, control));
            // With nothing left to try, it rests until the aim changes.
            self.work_done += batch.as_ref().map_or(f64::INFINITY, |batch| batch.work);
            if let Some(found) = batch?.found {
                let mut schedule = self.start.clone();
                schedule.agents = found.agents;
                return Some(schedule);
            }
        }
        None
    }
}
