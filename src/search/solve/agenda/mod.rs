//! What to try next, of all the grids, periods, drifts and guesses.
//!
//! Nobody knows which lattice holds a solution, or how long it takes to find. So each gets effort in
//! inverse proportion to the odds against it: the cheapest attempt comes next, and one that is
//! undecided returns with more conflicts at a higher cost. Grids and periods are unfolded as their
//! turn comes, so there is no end to them but the limit on size.
//!
//! This file has the queue; read it first. `priority.rs` estimates the costs.

pub(super) mod priority;
mod variants;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::attempt::{Attempt, Finding};

use super::grid::{Grid, count};
use super::lattice::{Guesses, Lattice};
use super::setting::{Fixed, Setting};
use super::task::Task;
use crate::control::Control;
use crate::number::Number;
use crate::sat::{Effort, MAX_LITERALS};
use crate::schedule::FenceKind;
use variants::variants;

/// A first attempt's conflicts: they take about as long as building the formula twice over.
const FIRST_CONFLICTS: f64 = 1000.0;
/// How much longer each attempt at a lattice is than the one before.
const GROWTH: f64 = 2.0;
/// Past this many conflicts an attempt grows no longer, which bounds its learnt clauses.
const MAX_CONFLICTS: f64 = 8e6;
/// Past this many items, some hundreds of bytes each, the costliest is forgotten.
const MAX_QUEUED: usize = 500_000;
/// Of the team's fastest speeds, how many are tried as the one that goes a cell in a step. So is the
/// slowest, which makes a team of nearly equal speeds one crew.
const REFERENCE_SPEEDS: usize = 3;
/// A grid of the solver's choosing has at least so many hops to the fence, or else hops of one cell.
const HOPS_TO_A_FENCE: i64 = 3;

enum Item {
    /// The grid of so many cells on which this speed is a cell a step, and then all finer ones.
    Grids {
        speed: Number,
        cells: i64,
    },
    /// The period of so many steps, and then all longer ones unless it is fixed.
    Periods {
        rated: RatedGrid,
        steps: i64,
    },
    /// A lattice before it is split into its variants.
    Setting {
        plain: Lattice,
        odds: f64,
    },
    Question {
        question: Arc<Question>,
        conflicts: f64,
    },
}

#[derive(Clone)]
struct RatedGrid {
    grid: Arc<Grid>,
    odds: f64,
    /// About the least that a step of the period adds to a formula.
    size_of_a_step: f64,
}

/// One variant of a setting, and what the attempts at it have shown.
#[derive(Debug)]
pub(super) struct Question {
    pub(super) lattice: Lattice,
    /// How many of its setting's variants without guesses have not been refuted yet.
    open_parts: Arc<AtomicUsize>,
    is_answered: AtomicBool,
}

impl Question {
    fn is_settled(&self) -> bool {
        self.is_answered.load(Relaxed) || self.open_parts.load(Relaxed) == 0
    }
}

pub(super) struct Agenda {
    task: Arc<Task>,
    fixed: Fixed,
    seed: u64,
    /// The items, sorted by the bits of a positive cost, which sort as it does, and then by age.
    queue: BTreeMap<(u64, u64), Item>,
    serial: u64,
    /// The settings that have no solution, as they are found out.
    pub(super) ruled_out: Vec<Setting>,
    /// Whether any lattice was passed over for its size.
    pub(super) skipped_any: bool,
}

impl Agenda {
    pub(super) fn new(task: &Arc<Task>, fixed: Fixed, seed: u64) -> Self {
        let mut agenda = Self {
            task: task.clone(),
            fixed,
            seed,
            queue: BTreeMap::new(),
            serial: 0,
            ruled_out: Vec::new(),
            skipped_any: false,
        };
        if let Some(unit) = agenda.fixed.grid.as_ref().map(Number::recip) {
            match Grid::new(task, unit.clone(), unit, 1) {
                Some(grid) => agenda.open(grid),
                None => agenda.skipped_any = true,
            }
            return agenda;
        }
        let mut speeds: Vec<Number> =
            task.free_abilities().map(|(_, ability)| ability.speed.clone()).collect();
        speeds.retain(Number::is_positive);
        speeds.sort_unstable_by_key(|speed| Reverse(speed.clone()));
        speeds.dedup();
        if speeds.is_empty() {
            speeds.push(task.given.fence.length() / &task.targets[0]);
        }
        speeds.drain(REFERENCE_SPEEDS.min(speeds.len() - 1)..speeds.len() - 1);
        for speed in speeds {
            agenda.push(0.0, Item::Grids { speed, cells: 1 });
        }
        agenda
    }

    fn push(&mut self, cost: f64, item: Item) {
        self.serial += 1;
        self.queue.insert((cost.to_bits(), self.serial), item);
        if self.queue.len() > MAX_QUEUED {
            self.queue.pop_last();
            self.skipped_any = true;
        }
    }

    /// `None` once nothing is left to try, or the work is stopped. A lattice may be handed out
    /// again before its last attempt is recorded, so that one lattice can keep all cores busy.
    pub(super) fn next(&mut self, control: &Control) -> Option<Attempt> {
        while !control.is_stopped() && !self.queue.is_empty() {
            if let Some(attempt) = self.step() {
                return Some(attempt);
            }
        }
        None
    }

    /// Takes the cheapest item off the queue. An open question gives an attempt, and a family of
    /// lattices unfolds into further items.
    pub(super) fn step(&mut self) -> Option<Attempt> {
        let ((cost, _), item) = self.queue.pop_first()?;
        match item {
            Item::Grids { speed, cells } => self.unfold_grid(speed, cells),
            Item::Periods { rated, steps } => self.unfold_period(rated, steps),
            Item::Setting { plain, odds } => self.unfold_setting(&plain, odds),
            Item::Question { question, .. } if question.is_settled() => {}
            Item::Question { question, conflicts } => {
                let seed = self.seed.rotate_left(32) ^ self.serial;
                let effort = Effort { conflicts: conflicts as u32, seed };
                let attempt =
                    Attempt { task: self.task.clone(), question: question.clone(), effort };
                let conflicts = (conflicts * GROWTH).min(MAX_CONFLICTS);
                self.push(f64::from_bits(cost) * GROWTH, Item::Question { question, conflicts });
                return Some(attempt);
            }
        }
        None
    }

    pub(super) fn record(&mut self, attempt: &Attempt, finding: &Finding) {
        let Question { lattice, open_parts, is_answered } = &*attempt.question;
        if matches!(finding, Finding::Undecided) || is_answered.swap(true, Relaxed) {
            return;
        }
        self.skipped_any |= matches!(finding, Finding::TooLarge);
        if matches!(finding, Finding::NoneThere)
            && lattice.guesses == Guesses::default()
            && open_parts.fetch_sub(1, Relaxed) == 1
        {
            self.ruled_out.push(Setting::of(lattice));
        }
    }

    /// Whether nothing is left to try, whatever the attempts under way may find.
    pub(super) fn is_done(&self) -> bool {
        self.queue
            .values()
            .all(|item| matches!(item, Item::Question { question, .. } if question.is_settled()))
    }

    fn unfold_grid(&mut self, speed: Number, cells: i64) {
        let task = self.task.clone();
        let cell = task.given.fence.length() / cells;
        let mut step = &cell / &speed;
        let locked_period = task.locked_repeat.as_ref().map(|repeat| &repeat.period);
        // A longer step keeps the speed within reach.
        if let Some(period) = self.fixed.period.as_ref().or(locked_period) {
            step = period / period.floor_div(&step).max(Number::ONE);
        }
        let Some(grid) = Grid::new(&task, step, cell, HOPS_TO_A_FENCE) else { return };
        // The bare count of its nodes is what surely grows with the cells.
        let nodes = cells as f64 * self.typical_steps(&grid);
        if nodes * priority::LEAST_LITERALS_PER_NODE > MAX_LITERALS as f64 {
            self.skipped_any = true;
            return;
        }
        let least_cost =
            nodes * priority::LEAST_LITERALS_PER_NODE * priority::against_fineness(&grid);
        self.push(least_cost, Item::Grids { speed, cells: cells + 1 });
        self.open(grid);
    }

    /// Periods shorter than a target are hardly cheaper, since each clause looks back a whole target.
    fn typical_steps(&self, grid: &Grid) -> f64 {
        let steps = |time: &Number| (time / &grid.step).to_f64();
        let given = self.fixed.period.as_ref().or(self.task.given.horizon());
        given.map_or_else(|| steps(&self.task.targets[0]).min(grid.cells as f64), steps).max(1.0)
    }

    fn open(&mut self, grid: Grid) {
        if self.task.is_out_of_reach_on(&grid) {
            self.ruled_out.push(Setting {
                step: grid.step,
                cell: grid.cell,
                period: None,
                drift: None,
            });
            return;
        }
        let given = self.fixed.period.as_ref().or(self.task.given.horizon());
        let Some(steps) = given.map_or(Some(1), |time| count(&(time / &grid.step).ceil())) else {
            self.skipped_any = true;
            return;
        };
        let grid = Arc::new(grid);
        let odds = priority::against_grid(&self.task, &grid);
        let size_of_a_step = priority::size_of_a_step(&self.task, &grid);
        self.push_period(RatedGrid { grid, odds, size_of_a_step }, steps);
    }

    fn push_period(&mut self, rated: RatedGrid, steps: i64) {
        if rated.size_of_a_step * steps as f64 > MAX_LITERALS as f64 {
            self.skipped_any = true;
        } else {
            let size = rated.size_of_a_step * self.typical_steps(&rated.grid).max(steps as f64);
            let odds = rated.odds * priority::against_length(&self.task, &rated.grid, steps);
            self.push(size * odds, Item::Periods { rated, steps });
        }
    }

    fn unfold_period(&mut self, rated: RatedGrid, steps: i64) {
        let stretch = (self.typical_steps(&rated.grid) / steps as f64).max(1.0);
        for drift in self.drifts(&rated.grid) {
            let plain = Lattice::plain(rated.grid.clone(), steps, drift);
            let odds = rated.odds * stretch * priority::against_period(&self.task, &plain);
            self.push(rated.size_of_a_step * steps as f64 * odds, Item::Setting { plain, odds });
        }
        if self.fixed.period.is_none() && self.task.given.is_periodic() {
            self.push_period(rated, steps + 1);
        }
    }

    fn unfold_setting(&mut self, plain: &Lattice, odds: f64) {
        let task = self.task.clone();
        let variants = variants(&task, plain);
        if variants.is_empty() {
            self.ruled_out.push(Setting::of(plain));
            return;
        }
        let parts = variants.iter().filter(|it| it.guesses == Guesses::default()).count();
        let open_parts = Arc::new(AtomicUsize::new(parts));
        for lattice in variants {
            let size = priority::size(&task, &lattice);
            if size > MAX_LITERALS as f64 {
                self.skipped_any = true;
                continue;
            }
            let cost = size * odds * priority::against_variant(&task, &lattice);
            let open_parts = open_parts.clone();
            let is_answered = AtomicBool::new(false);
            let question = Arc::new(Question { lattice, open_parts, is_answered });
            self.push(cost, Item::Question { question, conflicts: FIRST_CONFLICTS });
        }
    }

    fn drifts(&self, grid: &Grid) -> Vec<Option<i64>> {
        match &self.fixed.drift {
            _ if !self.task.given.is_periodic() => vec![None],
            _ if !grid.is_circular() => vec![Some(0)],
            Some(drift) => count(&(self.task.given.fence.wrap(drift) / &grid.cell))
                .map(Some)
                .into_iter()
                .collect(),
            // A mirror turns the drifts past half a lap into those below it.
            None if grid.fence == FenceKind::Circle && self.task.looks_the_same_everywhere => {
                (0..=grid.cells / 2).map(Some).collect()
            }
            None => (0..grid.cells).map(Some).collect(),
        }
    }
}
