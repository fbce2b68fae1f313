//! The search itself: its starts, and then rounds in which all chains advance and compare results.

use rayon::prelude::*;

use super::best_results::BestResults;
use super::chain::Chain;
use super::draft::{Draft, DraftAgent};
use super::rounding::simplify::Finisher;
use super::sat_restarts::SatRestarts;
use super::status::analyse;
use super::{Ancestor, ImproveError, ImproveOptions, ImproveStatus, Proven, rounding};
use crate::bounds::{Baselines, Objective};
use crate::control::Control;
use crate::coverage::Coverage;
use crate::number::Number;
use crate::schedule::Schedule;
use crate::search::plan::redraw;

/// How many chains a repeatable search has, whatever the machine.
const CHAINS: usize = 4;
/// How many of the planner's candidates may get a chain of their own, for a team of at most so many.
/// Beyond that size a step is too slow to be shared.
const CANDIDATES: usize = 4;
const MAX_TEAM_FOR_CANDIDATES: usize = 40;
/// A candidate is worth a chain if its score is within this factor of the best.
const NEAR_THE_BEST: f64 = 1.3;
/// The steps that each chain takes before the chains compare results.
const STEPS_IN_A_ROUND: u64 = 10;
/// One part in so many of the lowest score may be given up for a simpler result.
const CONCESSION: i64 = 200;
/// The result is finished on the way whenever the count of steps has grown by this factor, starting
/// from [`FIRST_STEPS`]. One finishing costs about as much as those, so most of the time goes to steps.
const FINISHING_PAUSE: u64 = 4;
const FIRST_STEPS: u64 = 100;

pub(super) struct Search<'a> {
    start: &'a Schedule,
    options: &'a ImproveOptions,
    control: &'a Control,
    report: &'a dyn Fn(ImproveStatus),
    baselines: Baselines,
    status: ImproveStatus,
    best_results: BestResults<'a>,
    /// The count of steps at the last finishing, and whether there has been a gain since.
    finished_at: u64,
    is_unfinished: bool,
    /// The draft of the best schedule, which chains that are stuck go back to.
    leader: Draft,
}

impl Search<'_> {
    /// Each gain is reported at once, since the search may be left behind at any moment.
    pub(super) fn run(
        given: &Schedule,
        options: &ImproveOptions,
        control: &Control,
        report: &dyn Fn(ImproveStatus),
    ) -> Result<(), ImproveError> {
        let joined = given.joined(&options.locked);
        let start = &joined.schedule;
        let is_locked = |entry| given.paths_of(entry).any(|it| options.locked.contains(&it));
        let options = &ImproveOptions { locked: joined.locked.clone(), ..options.clone() };
        let problem = start.problem_of_paths();
        // What is too large to search is refused before it is analysed, which may take long.
        let mut leader = Draft::of(start, &Objective::of(&problem), &options.locked)?;
        let coverage = analyse(given, control)?;
        let mut violations = coverage.violations().iter();
        if let Some(violation) = violations.find(|found| is_locked(found.agent())) {
            return Err(ImproveError::LockedViolation(violation.describe(given)));
        }
        let mut baselines = Baselines::of(&problem);
        let objective = Objective::allowing(&problem, &patience(start, &coverage));
        if objective != baselines.objective {
            leader = Draft::of(start, &objective, &options.locked)?;
            baselines.objective = objective;
        }
        let status = ImproveStatus::at_start(&coverage, &baselines);
        let tolerance = if options.lowest { Number::ZERO } else { Number::ratio(1, CONCESSION) };
        let mut best_results = BestResults::new(tolerance, &options.locked);
        if status.is_valid() {
            best_results.stay_below(status.start.score());
        }
        let mut search = Search {
            start,
            options,
            control,
            report,
            baselines,
            status,
            best_results,
            finished_at: 0,
            is_unfinished: false,
            leader,
        };
        search.report();
        if start.agents.len() < given.agents.len() {
            search.offer(Proven::of(start.clone(), &search.baselines, control), &Ancestor::Start);
        }
        if let Some(mut chains) = search.set_out() {
            let mut sat_restarts = SatRestarts::new(start, &options.locked, options.seed);
            while !search.is_over() {
                search.round(&mut chains);
                if options.asks_the_solver {
                    search.follow(&mut sat_restarts, &mut chains);
                }
                // The window's Stop takes the result as it is, without waiting for a last finishing.
                if search.status.steps >= FINISHING_PAUSE * search.finished_at.max(FIRST_STEPS) {
                    search.finish();
                }
            }
        }
        search.finish();
        Ok(())
    }

    fn report(&mut self) {
        self.status.follow(&self.best_results);
        (self.report)(self.status.clone());
    }

    fn is_over(&self) -> bool {
        self.status.grade().optimal
            || self.control.is_stopped()
            || self.options.steps.is_some_and(|steps| self.status.steps >= steps)
            || !self.leader.agents.iter().any(DraftAgent::is_free)
    }

    /// Keeps a schedule if it is the lowest yet.
    fn consider(&mut self, proven: Proven, ancestor: &Ancestor) -> bool {
        let is_better = *proven.grade.score() < self.status.lowest || !self.status.is_valid();
        if is_better {
            self.best_results.consider(proven);
            self.status.follow(&self.best_results);
            self.status.ancestor = ancestor.clone();
            self.is_unfinished = true;
        }
        is_better
    }

    /// Keeps a result if it is among the best, and reports it.
    fn offer(&mut self, proven: Option<Proven>, ancestor: &Ancestor) -> bool {
        let is_better = proven.is_some_and(|proven| self.consider(proven, ancestor));
        if is_better {
            self.report();
        }
        is_better
    }

    /// Simplifies the result as far as it goes, and reports each step of that.
    fn finish(&mut self) {
        if std::mem::take(&mut self.is_unfinished) {
            self.finished_at = self.status.steps;
            let status = &mut self.status;
            let report = self.report;
            Finisher::new(&mut self.best_results, &self.baselines, self.control).finish(
                &mut |best_results| {
                    status.follow(best_results);
                    report(status.clone());
                },
            );
            self.report();
        }
    }

    /// Tries the planner and mends the start, even with no budget. Gives the chains, if any are needed.
    fn set_out(&mut self) -> Option<Vec<Chain>> {
        let mut plan_leads = self.planned(1).pop().is_some_and(|(plan, ancestor)| {
            self.offer(Proven::of(plan, &self.baselines, self.control), &ancestor)
        });
        if plan_leads {
            self.best_results.stay_below(&self.status.lowest);
        }
        if self.status.start_was_invalid && !self.status.grade().optimal {
            let mended = rounding::round(&self.leader, self.start, &self.baselines, self.control);
            plan_leads &= !self.offer(mended, &Ancestor::Start);
        }
        if self.is_over() {
            return None;
        }
        let ImproveOptions { steps, seed, .. } = *self.options;
        let count = if steps.is_some() { CHAINS } else { rayon::current_num_threads().max(CHAINS) };
        let planned = plan_leads.then(|| self.draft_of_best()).flatten();
        let measured = |draft: Draft| Some((draft.idle(self.control)?, draft));
        let given = measured(self.leader.clone());
        let planned = planned.and_then(measured);
        let (first, second) =
            (given.as_ref().or(planned.as_ref())?, planned.as_ref().or(given.as_ref())?);
        let chains = (0..count).map(|index| {
            let (idle, draft) = if index == 1 { second } else { first };
            Chain::new(draft, *idle, seed, index)
        });
        let mut chains: Vec<Chain> = chains.collect();
        let others = self.other_candidates(plan_leads).into_iter().filter_map(measured);
        for (idle, draft) in others.filter(|(idle, _)| *idle < second.0 * NEAR_THE_BEST) {
            chains.push(Chain::new(&draft, idle, seed, chains.len()).polishing_first());
        }
        self.leader = second.1.clone();
        Some(chains)
    }

    /// So many of the planner's schedules, the best first.
    fn planned(&self, wanted: usize) -> Vec<(Schedule, Ancestor)> {
        let Self { start, options, baselines, control, .. } = self;
        let repertoire = options.planner.filter(|_| !self.status.grade().optimal);
        let plans = repertoire.into_iter().flat_map(|repertoire| {
            redraw(start, &options.locked, repertoire, baselines, control, wanted)
        });
        plans.map(|(plan, strategy)| (plan, Ancestor::Plan(strategy.into()))).collect()
    }

    /// The planner's candidates that have no chain yet. A runner-up is often nearer to a gain than the winner.
    fn other_candidates(&self, winner_has_one: bool) -> Vec<Draft> {
        if self.start.agents.len() > MAX_TEAM_FOR_CANDIDATES {
            return Vec::new();
        }
        let plans = self.planned(CANDIDATES).into_iter().skip(usize::from(winner_has_one));
        let drafts = plans.filter(|(plan, _)| plan != self.start).filter_map(|(plan, ancestor)| {
            let draft = Draft::of(&plan, &self.baselines.objective, &self.options.locked).ok()?;
            Some(Draft { ancestor, ..draft })
        });
        drafts.collect()
    }

    fn draft_of_best(&self) -> Option<Draft> {
        let best = &self.best_results.lowest()?.schedule;
        let draft = Draft::of(best, &self.baselines.objective, &self.options.locked).ok()?;
        Some(Draft { ancestor: self.status.ancestor.clone(), ..draft })
    }

    /// Gives the SAT restarts their turn, and sets the two chains that polish their starts on what it finds.
    fn follow(&mut self, sat_restarts: &mut SatRestarts<'_>, chains: &mut [Chain]) -> Option<()> {
        let Self { baselines, status, control, options, .. } = self;
        let score = status.lowest.finite().filter(|_| !status.grade().optimal)?;
        let found = sat_restarts.look(&baselines.objective, score, status.steps, control)?;
        let draft = Draft::of(&found, &baselines.objective, &options.locked).ok();
        let draft = draft.map(|draft| Draft { ancestor: Ancestor::Solver, ..draft });
        let proven = Proven::of(found, baselines, control);
        let leads = self.offer(proven, &Ancestor::Solver);
        let (idle, draft) = draft.and_then(|draft| Some((draft.idle(self.control)?, draft)))?;
        for (index, chain) in chains.iter_mut().enumerate().take(2) {
            *chain = Chain::new(&draft, idle, self.options.seed ^ self.status.steps, index);
        }
        leads.then(|| self.leader = draft)
    }

    fn round(&mut self, chains: &mut [Chain]) {
        let start = self.start;
        let control = self.control;
        let leader = &self.leader;
        let baselines = &self.baselines;
        let to_beat = &self.status.lowest;
        let finds: Vec<Option<(Proven, Draft)>> = (chains.par_iter_mut().with_max_len(1))
            .map(|chain| {
                let (draft, _) = chain
                    .advance(leader, STEPS_IN_A_ROUND, control)
                    .filter(|(draft, idle)| draft.promises_less(*idle, to_beat))?;
                Some((rounding::round(&draft, start, baselines, control)?, draft))
            })
            .collect();
        let mut has_gained = false;
        for (proven, draft) in finds.into_iter().flatten() {
            if self.consider(proven, &draft.ancestor) {
                (self.leader, has_gained) = (draft, true);
            }
        }
        if has_gained {
            Finisher::new(&mut self.best_results, &self.baselines, self.control).shorten();
        }
        self.status.steps += STEPS_IN_A_ROUND * chains.len() as u64;
        self.report();
    }
}

/// The longest that a zone without a target waits at the start. If it counted as having a lower
/// target than that, a gain for it could cost another zone a target that is met.
fn patience(start: &Schedule, coverage: &Coverage) -> Number {
    let zones = start.zones().iter().zip(coverage.zone_idle_times());
    let without_a_target = zones.filter(|(zone, _)| start.target_of(zone).is_none());
    without_a_target
        .filter_map(|(_, idle_time)| idle_time.finite())
        .max()
        .cloned()
        .unwrap_or_default()
}
