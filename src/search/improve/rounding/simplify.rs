//! Looks for simpler forms of the best schedules: on coarser grids, and with fewer breakpoints.
//!
//! Its work is bounded by a count of legs, not by a time, so a seeded search stays repeatable.

use std::ops::ControlFlow::{self, Break, Continue};

use super::common_grid::Aligner;
use super::path_on_grid::Travel;
use crate::bounds::Baselines;
use crate::control::Control;
use crate::coverage::Analyser;
use crate::schedule::Schedule;
use crate::search::improve::Proven;
use crate::search::improve::best_results::BestResults;
use crate::search::straighten::straighten_while;

/// How many legs one finisher may have analysed, summed over its trials. Eight agents mostly need
/// less, and it takes about a second.
const EFFORT: usize = 100_000;
/// The part of that effort for one series of grids. A large schedule tries only some of them.
const EFFORT_FOR_GRIDS: usize = EFFORT / 5;
/// The cells of the finest grid whose numbers can be short.
const MOST_CELLS: i64 = 9999;
/// Grids with longer numbers, for schedules that no short one suits.
const LONG_GRIDS: [i64; 2] = [25_200, 252_000];
/// Rounding to these mostly costs less than the search can tell.
const FINE_GRIDS: [i64; 2] = [2_520_000, 25_200_000];

pub(crate) struct Finisher<'a, 'locked> {
    best_results: &'a mut BestResults<'locked>,
    baselines: &'a Baselines,
    control: &'a Control,
    /// Hears of each gain.
    tell: Option<&'a mut dyn FnMut(&BestResults)>,
    analyser: Analyser,
    effort_left: usize,
}

impl<'a, 'locked> Finisher<'a, 'locked> {
    pub(crate) fn new(
        best_results: &'a mut BestResults<'locked>,
        baselines: &'a Baselines,
        control: &'a Control,
    ) -> Self {
        Self {
            best_results,
            baselines,
            control,
            tell: None,
            analyser: Analyser::default(),
            effort_left: EFFORT,
        }
    }

    /// Puts long numbers on a grid that is fine enough to lose next to nothing.
    pub(super) fn align_finely(mut self) {
        let _ = self.align_while_long(|aligner| with_those_for_the_drift(aligner, FINE_GRIDS));
    }

    /// Quickly looks for a result with short numbers, unless there is one.
    pub(crate) fn shorten(mut self) {
        let _ = self.align_while_long(|aligner| {
            let finest_first = round_grids().rev().filter(|cells| cells % 120 == 0).collect();
            let mut grids = affordable(finest_first, aligner, EFFORT_FOR_GRIDS / 10);
            grids.extend(with_those_for_the_drift(aligner, LONG_GRIDS));
            grids
        });
    }

    /// Does all that it can, and tells of each gain.
    pub(crate) fn finish(self, tell: &'a mut dyn FnMut(&BestResults)) {
        let _ = Self { tell: Some(tell), ..self }.align_and_straighten();
    }

    fn align_and_straighten(&mut self) -> ControlFlow<()> {
        let locked = self.best_results.locked;
        let mut next = self.best_results.lowest().cloned();
        while let Some(source) = next {
            let Some(aligner) = Aligner::of(&source.schedule, locked) else { break };
            for cells in grids_for(&aligner, &source) {
                self.try_grid(&aligner, cells)?;
            }
            let Some(bent) = self.best_results.simplest().cloned() else { break };
            let size = aligner.size();
            let straight =
                straighten_while(&bent.schedule, locked, |trial| self.try_out(trial.clone(), size));
            // With fewer breakpoints, a coarser grid may do.
            next = self.best_results.simplest().filter(|_| straight != bent.schedule).cloned();
        }
        Continue(())
    }

    fn align_while_long(&mut self, grids: impl FnOnce(&Aligner) -> Vec<i64>) -> ControlFlow<()> {
        let source = self.best_results.lowest().filter(|_| self.best_results.is_long()).cloned();
        let locked = self.best_results.locked;
        if let Some(aligner) =
            source.as_ref().and_then(|source| Aligner::of(&source.schedule, locked))
        {
            for cells in grids(&aligner) {
                if self.best_results.is_long() {
                    self.try_grid(&aligner, cells)?;
                }
            }
        }
        Continue(())
    }

    fn try_grid(&mut self, aligner: &Aligner, cells: i64) -> ControlFlow<()> {
        self.go_on()?;
        let exact = aligner.aligned(cells, Travel::Exact);
        let slower = aligner
            .aligned(cells, Travel::RoundedUp)
            .filter(|slower| Some(slower) != exact.as_ref());
        for trial in exact.into_iter().chain(slower) {
            self.try_out(trial, aligner.size())?;
        }
        Continue(())
    }

    /// Analyses a schedule, and says whether it is now the simplest. `size` is about how many legs
    /// that reads.
    fn try_out(&mut self, trial: Schedule, size: usize) -> ControlFlow<(), bool> {
        self.go_on()?;
        if !self.best_results.could_be_simplest(&trial) {
            return Continue(false);
        }
        self.effort_left = self.effort_left.saturating_sub(size);
        let proven = Proven::by(&mut self.analyser, trial, self.baselines, self.control);
        let is_simplest = proven.is_some_and(|proven| self.best_results.consider(proven));
        if let Some(tell) = self.tell.as_mut().filter(|_| is_simplest) {
            tell(self.best_results);
        }
        Continue(is_simplest)
    }

    fn go_on(&self) -> ControlFlow<()> {
        if self.control.is_cancelled() || self.effort_left == 0 { Break(()) } else { Continue(()) }
    }
}

/// Many grids, coarsest first. Each rounds differently, so some coarse one is mostly lucky.
fn grids_for(aligner: &Aligner, source: &Proven) -> Vec<i64> {
    // An optimum with a simple idle time lies on a grid that has that time.
    let idle_time = source.grade.idle_time.finite();
    let for_the_optimum = idle_time.and_then(|time| aligner.cells_for(time.to_f64()));
    let bases = [for_the_optimum, aligner.cells_for_the_problem()].into_iter().flatten();
    let multiples = bases.flat_map(|base| (1..=60).map(move |factor| base.saturating_mul(factor)));
    let mut grids: Vec<i64> = (1..100).chain(round_grids()).chain(multiples).collect();
    grids.retain(|&cells| cells <= MOST_CELLS);
    grids.sort_unstable();
    grids.dedup();
    let mut grids = affordable(grids, aligner, EFFORT_FOR_GRIDS);
    grids.extend(with_those_for_the_drift(aligner, LONG_GRIDS));
    grids
}

/// As many of the grids as an effort pays for, evenly spread.
fn affordable(grids: Vec<i64>, aligner: &Aligner, effort: usize) -> Vec<i64> {
    let every = grids.len().saturating_mul(aligner.size()).div_ceil(effort).max(1);
    grids.into_iter().step_by(every).collect()
}

fn with_those_for_the_drift(aligner: &Aligner, grids: [i64; 2]) -> Vec<i64> {
    let pairs = grids.map(|cells| [Some(cells), aligner.cells_for_the_drift(cells)]);
    let mut grids: Vec<i64> = pairs.into_iter().flatten().flatten().collect();
    grids.dedup();
    grids
}

/// The multiples of 12 that have no prime factor above 7, coarsest first. Speeds and repeats are
/// mostly made of those factors.
fn round_grids() -> impl DoubleEndedIterator<Item = i64> {
    let without = |mut rest: i64, prime: i64| {
        while rest % prime == 0 {
            rest /= prime;
        }
        rest
    };
    let dozens = (1..=MOST_CELLS / 12).map(|count| 12 * count);
    dozens.filter(move |&cells| [2, 3, 5, 7].into_iter().fold(cells, without) == 1)
}
