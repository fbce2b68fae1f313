//! Keeps some threads busy refuting relaxations, and raises the bound with each success.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{iter, thread};

use super::agenda::{Agenda, Attempt};
use super::status::{Certificate, Ending};
use super::{BoundOptions, BoundStatus};
use crate::bounds::{Baselines, Bound};
use crate::control::Control;
use crate::coverage::{Analyser, IdleTime};
use crate::sat::{self, Formula, ProofFailure, Refutation};
use crate::schedule::{Path, Point, Problem};
use crate::search::plan::{Plan, Repertoire};

/// Each agent is given about a cell, so for a larger team no relaxation within the limit rules anything out.
const MAX_TEAM: usize = 64;
/// An attempt is given up after this time, plus so many times the time that had passed when it began.
const LEAST_PATIENCE: Duration = Duration::from_secs(2);
const PATIENCE_IN_TIMES_PASSED: f32 = 1.5;
/// How often the clock and the stop flag are looked at.
const POLL: Duration = Duration::from_millis(20);

/// An attempt under way. Dropping it stops its thread, which is not joined.
struct Running {
    number: u64,
    attempt: Attempt,
    control: Control,
    due: Duration,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.control.stop();
    }
}

/// Reports the bounds that follow from theorems, and then each gain, until the control is stopped.
pub(super) fn run(
    problem: &Problem,
    options: &BoundOptions,
    control: &Control,
    report: &dyn Fn(BoundStatus),
) -> Result<(), ProofFailure> {
    let baselines = Baselines::of(problem);
    let mut status = BoundStatus::at_start(problem, &baselines, options.known.clone());
    report(status.clone());
    let ending = if problem.team.len() > MAX_TEAM {
        Some(Ending::TooLarge)
    } else {
        status.best = best_known(problem, options, &baselines, control);
        report(status.clone());
        raise(problem, options, &mut status, control, report)?
    };
    report(BoundStatus { ending, ..status });
    Ok(())
}

/// The lowest score among the schedules that are at hand.
fn best_known(
    problem: &Problem,
    options: &BoundOptions,
    baselines: &Baselines,
    control: &Control,
) -> IdleTime {
    let periodic = Problem { horizon: None, ..problem.clone() };
    let plan = Plan::with(&periodic, Repertoire::WithRecords, control).ok();
    // A periodic schedule does no worse for being cut off at a horizon.
    let planned = plan.iter().map(Plan::schedule);
    // Within a short horizon even standing still may do better, since no gap is longer than that.
    let standing = iter::repeat(Path::standing(Point::new(0, 0)));
    let standing = problem.horizon.is_some().then(|| problem.answered_by(standing));
    let scores = planned.chain(&standing).chain(&options.schedule).filter_map(|schedule| {
        let coverage = Analyser::default().verdict(schedule, control).ok()?;
        coverage.violations().is_empty().then(|| baselines.grade(&coverage).score().clone())
    });
    scores.min().unwrap_or(IdleTime::Infinite)
}

/// Gives why it ended, unless it was stopped.
fn raise(
    problem: &Problem,
    options: &BoundOptions,
    status: &mut BoundStatus,
    control: &Control,
    report: &dyn Fn(BoundStatus),
) -> Result<Option<Ending>, ProofFailure> {
    let goal = status.allowed.clone().filter(|_| options.stops_at_the_target);
    let is_settled = |status: &BoundStatus| match &goal {
        Some(goal) => status.is_impossible() || status.best.meets(goal),
        None => status.proven() >= status.best,
    };
    if is_settled(status) {
        return Ok(Some(Ending::Settled));
    } else if !sat::CAN_PROVE {
        return Ok(Some(Ending::NoProver));
    }
    // Without a schedule, any score above the goal can stand for one.
    let ceiling = status.best.finite().cloned().or(goal.as_ref().map(|goal| goal * 2));
    let Some(ceiling) = ceiling else { return Ok(Some(Ending::TooLarge)) };
    let mut agenda = Agenda::new(problem, ceiling, goal.clone());
    let (sender, findings) = mpsc::channel();
    let mut running: Vec<Running> = Vec::new();
    let mut may_have_more = true;
    while !control.is_stopped() {
        while may_have_more && running.len() < options.threads {
            let under_way: Vec<_> = running.iter().map(|it| it.attempt.shape()).collect();
            let proven = status.proven().finite().cloned().unwrap_or_default();
            let Some(attempt) = agenda.next(&proven, &under_way) else { break };
            status.attempts += 1;
            let (number, its_control) = (status.attempts, Control::default());
            let due = LEAST_PATIENCE + control.elapsed().mul_f32(1.0 + PATIENCE_IN_TIMES_PASSED);
            running.push(Running {
                number,
                attempt: attempt.clone(),
                control: its_control.clone(),
                due,
            });
            let (sender, folder) = (sender.clone(), options.proof_folder.clone());
            thread::spawn(move || {
                let work = || refute(&attempt, folder.as_deref(), &its_control);
                drop(sender.send((number, panic::catch_unwind(AssertUnwindSafe(work)))));
            });
        }
        if running.is_empty() {
            return Ok(Some(Ending::TooLarge));
        }
        // An attempt that is of no more use is stopped, and keeps its place until its memory is free.
        let is_useless =
            |it: &&Running| it.due < control.elapsed() || status.rules_out(&it.attempt.score);
        running.iter().filter(is_useless).for_each(|it| it.control.stop());
        let news = findings.recv_timeout(POLL);
        may_have_more = news.is_ok();
        let Ok((number, finding)) = news else { continue };
        let Some(ended) = running.extract_if(.., |it| it.number == number).next() else { continue };
        let attempt = &ended.attempt;
        match finding.unwrap_or_else(|cause| panic::resume_unwind(cause))? {
            Some((formula, Refutation::Checked(copy))) if !status.rules_out(&attempt.score) => {
                agenda.note_refuted(attempt);
                status.bound = Some(Bound::refuting(attempt.score.clone()));
                let relaxation = attempt.relaxation.clone();
                status.certificate =
                    copy.map(|proof| Arc::new(Certificate { relaxation, formula, proof }));
                if is_settled(status) {
                    return Ok(Some(Ending::Settled));
                }
                report(status.clone());
            }
            Some((_, Refutation::Satisfiable)) => agenda.note_satisfiable(attempt),
            _ => agenda.note_undecided(attempt),
        }
    }
    Ok(None)
}

/// `None` if the formula was not built. With a folder, the proof goes to a nameless file in it.
fn refute(
    attempt: &Attempt,
    folder: Option<&std::path::Path>,
    control: &Control,
) -> Result<Option<(Arc<Formula>, Refutation)>, ProofFailure> {
    let Some(formula) = attempt.relaxation.formula(control).map(Arc::new) else { return Ok(None) };
    let copy = folder.map(tempfile::tempfile_in).transpose();
    let copy = copy.map_err(|error| ProofFailure::Unwritable(error.to_string()))?;
    let refutation = sat::refute(&formula, copy, control)?;
    Ok(Some((formula, refutation)))
}
