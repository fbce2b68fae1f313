//! Runs the lattices, the local search and the prover side by side, until one of them has an answer.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::status::Origin;
use super::{Conclusion, Solution, SolveError, SolveOptions, SolveStatus, Solver};
use crate::control::Control;
use crate::schedule::Schedule;
use crate::search::improve::{ImproveOptions, ImproveStatus, improve};
use crate::search::plan::Repertoire;
use crate::search::prove::{BoundError, BoundOptions, BoundStatus, bound_with};

/// How often the stop flag is looked at.
const POLL: Duration = Duration::from_millis(10);

enum News {
    Lattices(Result<SolveStatus, SolveError>),
    Search(ImproveStatus),
    Proof(Result<BoundStatus, BoundError>),
}

/// Reports all that the three have to show together. `status` is what was known before.
pub(super) fn run(
    solver: Solver,
    given: &Schedule,
    options: &SolveOptions,
    mut status: SolveStatus,
    control: &Control,
    report: &dyn Fn(SolveStatus),
) -> Result<(), SolveError> {
    let search = ImproveOptions {
        planner: options.asks_the_planner.then_some(Repertoire::WithRecords),
        asks_the_solver: false,
        ..ImproveOptions::default().with_seed(options.seed).with_locked(options.locked.clone())
    };
    // The prover sets every agent free, so what it rules out is ruled out with locked paths too.
    let proof = BoundOptions {
        known: options.known.clone(),
        stops_at_the_target: true,
        proof_folder: options.proof_folder.clone(),
        ..BoundOptions::beside_a_search()
    };
    let (searching, proving) = (&Control::default(), &Control::default());
    let mut failure = None;
    thread::scope(|scope| {
        let (sender, news) = mpsc::channel();
        let [of_lattices, of_search, of_proof] = [sender.clone(), sender.clone(), sender]
            .map(|sender| move |news| drop(sender.send(news)));
        scope.spawn(move || {
            if let Err(error) =
                solver.run(control, &|status| of_lattices(News::Lattices(Ok(status))))
            {
                of_lattices(News::Lattices(Err(error)));
            }
        });
        // A start that the search refuses is left to the other two.
        scope.spawn(move || {
            improve(given, &search, searching, |it| of_search(News::Search(it.clone())))
        });
        scope.spawn(move || {
            let tell = |status: &BoundStatus| of_proof(News::Proof(Ok(status.clone())));
            if let Err(error) = bound_with(&given.problem_of_paths(), proof, proving, tell) {
                of_proof(News::Proof(Err(error)));
            }
        });
        loop {
            match news.recv_timeout(POLL) {
                Ok(News::Lattices(Ok(lattices))) => status.follow_lattices(lattices),
                Ok(News::Lattices(Err(_))) => {
                    status.conclude(Conclusion::NoneLeft { skipped_any: true });
                }
                Ok(News::Search(search)) => status.follow_search(given, &search),
                Ok(News::Proof(Ok(range))) => status.follow_proof(range),
                Ok(News::Proof(Err(error))) => {
                    failure = Some(error).filter(|_| !control.is_stopped());
                    control.stop();
                }
                Err(RecvTimeoutError::Timeout) if !control.is_stopped() => continue,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
            if status.is_answered() || control.is_stopped() {
                control.stop();
                proving.cancel();
                // A search that has won gets a moment to simplify its result.
                let has_won = status.solution().is_some_and(|it| it.origin == Origin::Search);
                if has_won { searching.stop() } else { searching.cancel() }
            }
            report(status.clone());
            status.newly_ruled_out.clear();
        }
    });
    failure.map_or(Ok(()), |error| Err(SolveError::Proof(error)))
}

impl SolveStatus {
    fn is_answered(&self) -> bool {
        self.solution().is_some() || self.is_impossible()
    }

    /// The first answer stands, except that its finder may give a simpler one.
    fn conclude(&mut self, conclusion: Conclusion) {
        let is_simpler = matches!((&conclusion, self.solution()), (Conclusion::Solved(new), Some(old)) if new.origin == old.origin);
        if is_simpler || !self.is_answered() {
            self.conclusion = Some(conclusion);
        }
    }

    fn follow_lattices(&mut self, lattices: Self) {
        let Self {
            trying, attempts, ruled_out, newly_ruled_out, last_ruled_out, conclusion, ..
        } = lattices;
        *self =
            Self { trying, attempts, ruled_out, newly_ruled_out, last_ruled_out, ..self.clone() };
        if let Some(conclusion) = conclusion {
            self.conclude(conclusion);
        }
    }

    fn follow_search(&mut self, given: &Schedule, search: &ImproveStatus) {
        let grade = search.grade();
        if !search.is_valid() {
            return;
        }
        if let Some(range) = &mut self.range {
            range.best = grade.score().min(&range.best).clone();
        }
        if grade.meets_target == Some(true) {
            let schedule = search.schedule().unwrap_or(given).clone();
            let solution =
                Solution { schedule, idle_time: grade.idle_time.clone(), origin: Origin::Search };
            self.conclude(Conclusion::Solved(Box::new(solution)));
        }
    }

    fn follow_proof(&mut self, mut range: BoundStatus) {
        // The prover's best schedule need not keep the locked paths, so only the search's counts.
        if let Some(known) = &self.range {
            range.best = known.best.clone();
        }
        if let Some(conclusion) = Conclusion::of_range(&range) {
            self.conclude(conclusion);
        }
        self.range = Some(range);
    }
}
