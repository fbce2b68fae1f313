//! One independent line of search: jump, descend, keep or reject, and polish what looks good.
//!
//! The constants decide only how soon a gain is found, since the exact engine judges each. They
//! are as they were when the search was written, and have not been measured one by one. `cargo bench --bench
//! search` shows what they reach together.

use std::ops::Range;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::draft::Draft;
use super::moves;
use super::moves::descent::{Descent, Scored, Variation};
use super::polish::polish;
use crate::control::Control;

/// Starting afresh is hopeless for larger teams.
const MAX_SCRAMBLED: usize = 12;

/// How far below its record a chain aims, as a share of it. Chains differ, since a near aim refines
/// and a far one reshapes. The first list goes by the chain's index, and the others are drawn from.
const FIRST_AMBITIONS: [f64; 4] = [0.02, 0.1, 0.05, 0.2];
const AMBITIONS_FROM_THE_LEADER: [f64; 5] = [0.005, 0.01, 0.02, 0.04, 0.08];
const AMBITIONS_FROM_SCRATCH: Range<f64> = 0.05..0.25;

/// The aim lies between these shares of the draft's floor and of its par. Far above par, the record
/// says little about what can be reached.
const LOWEST_AIM_IN_FLOORS: f64 = 0.98;
const HIGHEST_AIM_IN_PARS: f64 = 3.0;

/// Random paths are made for an aim of at most so many pars. Until they are measured, their record
/// is taken to be so many times that aim.
const SCRAMBLED_AIM_IN_PARS: f64 = 2.0;
const SCRAMBLED_RECORD_IN_AIMS: f64 = 1.3;

/// A chain restarts after so many steps without a clear gain, and more for each agent.
const STEPS_UNTIL_A_RESTART: u64 = 60;
const MORE_STEPS_FOR_AN_AGENT: u64 = 12;

/// A new idle time must be below these shares of the record to be more than rounding, and to be a
/// clear gain.
const ANY_GAIN: f64 = 1.0 - 1e-7;
const CLEAR_GAIN: f64 = 0.999;

/// The linear programs for polishing: the start, a draft on trial, and one that has set a record.
const POLISH_OF_THE_START: u32 = 60;
const POLISH_ON_TRIAL: u32 = 14;
const POLISH_OF_A_RECORD: u32 = 30;

/// A draft within this factor of the record is worth a trial polish.
const NEAR_THE_RECORD: f64 = 1.02;

/// How many jumps a step makes, drawn from this list.
const JUMPS: [u32; 4] = [1, 1, 1, 2];

/// The share of descents that only shift whole paths.
const SHARE_OF_PHASE_DESCENTS: f64 = 0.2;

/// The first stride of a descent, in aims, drawn from this list. A draft that has not jumped takes
/// one of the gentle ones at its start, which keep what it has.
const STRIDES: [f64; 4] = [0.01, 0.025, 0.06, 0.15];
const GENTLE_STRIDES: usize = 2;
const DESCENT_ITERATIONS: u32 = 40;

/// A descent that ends within this factor of the current excess is run again, so many times finer.
const WORTH_A_SECOND_DESCENT: f64 = 2.0;
const SECOND_DESCENT_FINER_BY: f64 = 3.0;

/// A step may raise the excess by up to this share. The allowance is that times the cube of a
/// random share, so it is mostly far less.
const MOST_UPHILL: f64 = 0.25;

pub(super) struct Chain {
    random: ChaCha8Rng,
    /// Explorers start afresh when stuck, and the others go back to the leader.
    explorer: bool,
    /// What the jumps start from. It may be worse than the best.
    current: Scored,
    /// The lowest idle time since the last restart, and how far below it the aim lies.
    record: f64,
    ambition: f64,
    /// The draft with the lowest idle time that has not been polished yet.
    pending: Option<Scored>,
    steps_without_gain: u64,
    /// What the first rounds polish the start with.
    openings: Vec<Variation>,
}

impl Chain {
    pub(super) fn new(start: &Draft, idle: f64, seed: u64, index: usize) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(index as u64);

        Self {
            random,
            explorer: index % 2 == 1 && start.agents.len() <= MAX_SCRAMBLED,
            current: Scored { draft: start.clone(), excess: f64::INFINITY, idle },
            record: idle,
            ambition: FIRST_AMBITIONS[index % FIRST_AMBITIONS.len()],
            pending: None,
            steps_without_gain: 0,
            openings: match index {
                0 => vec![Variation::Shapes, Variation::Phases],
                1 => vec![Variation::Shapes],
                _ => Vec::new(),
            },
        }
    }

    /// The same chain, which polishes its start before it jumps.
    pub(super) fn polishing_first(self) -> Self {
        Self { openings: vec![Variation::Shapes], ..self }
    }

    fn draw<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
    }

    fn aim(&self) -> f64 {
        (self.record * (1.0 - self.ambition))
            .min(self.current.draft.par * HIGHEST_AIM_IN_PARS)
            .max(self.current.draft.floor * LOWEST_AIM_IN_FLOORS)
            .max(self.current.draft.least_aim())
    }

    /// Takes some steps, and gives the draft with its idle time if that sets a new record.
    pub(super) fn advance(
        &mut self,
        leader: &Draft,
        steps: u64,
        control: &Control,
    ) -> Option<(Draft, f64)> {
        if let Some(variation) = self.openings.pop() {
            let (draft, idle) = polish(
                self.current.draft.clone(),
                variation,
                self.record,
                POLISH_OF_THE_START,
                control,
            )?;
            self.current.draft = draft.clone();
            self.record = idle;
            return Some((draft, idle));
        }
        if self.steps_without_gain
            > STEPS_UNTIL_A_RESTART + MORE_STEPS_FOR_AN_AGENT * leader.agents.len() as u64
        {
            self.restart(leader, control);
        }
        for _ in 0..steps {
            if !control.is_stopped() {
                self.step(control);
            }
        }
        let pending = self.pending.take()?;
        let (draft, idle) = polish(
            pending.draft,
            Variation::Shapes,
            pending.idle.min(self.record),
            POLISH_ON_TRIAL,
            control,
        )?;
        if idle >= self.record * ANY_GAIN {
            return None;
        }
        let (draft, idle) = polish(draft, Variation::Shapes, idle, POLISH_OF_A_RECORD, control)?;
        if idle < self.record * CLEAR_GAIN {
            self.steps_without_gain = 0;
        }
        self.record = idle;
        self.current = Scored { draft: draft.clone(), excess: f64::INFINITY, idle };
        Some((draft, idle))
    }

    fn restart(&mut self, leader: &Draft, control: &Control) {
        let mut draft = leader.clone();
        let Some(mut idle) = leader.idle(control) else { return };
        self.ambition = self.draw(&AMBITIONS_FROM_THE_LEADER);
        if self.explorer {
            let aim = idle.min(leader.par * SCRAMBLED_AIM_IN_PARS).max(leader.least_aim());
            moves::scramble(&mut draft, aim, &mut self.random);
            (idle, self.ambition) =
                (aim * SCRAMBLED_RECORD_IN_AIMS, self.random.random_range(AMBITIONS_FROM_SCRATCH));
        }
        if !draft.is_too_large() {
            self.current = Scored { draft, excess: f64::INFINITY, idle };
            (self.record, self.steps_without_gain, self.pending) = (idle, 0, None);
        }
    }

    fn step(&mut self, control: &Control) {
        let aim = self.aim();
        let mut draft = self.current.draft.clone();
        // A draft that has not been scored against this aim first settles as it is.
        let is_fresh = self.current.excess.is_infinite();
        for _ in 0..if is_fresh { 0 } else { self.draw(&JUMPS) } {
            moves::jump(&mut draft, aim, &mut self.random, control);
        }
        self.steps_without_gain += 1;
        if draft.is_too_large() {
            return;
        }
        let descent = Descent {
            aim,
            variation: if self.random.random_bool(SHARE_OF_PHASE_DESCENTS) {
                Variation::Phases
            } else {
                Variation::Shapes
            },
            stride: self.draw(if is_fresh { &STRIDES[..GENTLE_STRIDES] } else { &STRIDES }),
            iterations: DESCENT_ITERATIONS,
        };
        let Some([mut settled, mut lowest]) = descent.run(draft, control) else { return };
        if settled.excess < self.current.excess * WORTH_A_SECOND_DESCENT {
            let again = Descent {
                stride: descent.stride / SECOND_DESCENT_FINER_BY,
                variation: Variation::Shapes,
                ..descent
            };
            let Some([finer, lower]) = again.run(settled.draft, control) else { return };
            settled = finer;
            if lower.idle < lowest.idle {
                lowest = lower;
            }
        }
        let is_gain = settled.excess < self.current.excess;
        // Slivers can hide a good draft behind a long idle time, and polishing may close them.
        let promising = if lowest.idle < self.record * NEAR_THE_RECORD || !is_gain {
            &lowest
        } else {
            &settled
        };
        let is_worth_polishing = promising.idle < self.record * NEAR_THE_RECORD || is_gain;
        if is_worth_polishing
            && self.pending.as_ref().is_none_or(|pending| promising.idle <= pending.idle)
        {
            self.pending = Some(promising.clone());
        }
        // Sometimes uphill, to get out of shallow hollows.
        if settled.excess
            <= self.current.excess * (1.0 + MOST_UPHILL * self.random.random::<f64>().powi(3))
        {
            self.current = settled;
        }
    }
}
