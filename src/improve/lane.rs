//! One independent line of search: jump, descend, keep or reject, and polish what looks good.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::descent::{Descent, Scored, Variation};
use super::draft::Draft;
use super::moves;
use super::polish::polish;
use crate::budget::Brake;

/// Starting afresh is hopeless for larger teams.
const MAX_SCRAMBLED: usize = 12;

pub(super) struct Lane {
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

impl Lane {
    pub(super) fn new(start: &Draft, idle: f64, seed: u64, index: usize) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(index as u64);

        Self {
            random,
            explorer: index % 2 == 1 && start.agents.len() <= MAX_SCRAMBLED,
            current: Scored { draft: start.clone(), excess: f64::INFINITY, idle },
            record: idle,
            ambition: [0.02, 0.1, 0.05, 0.2][index % 4],
            pending: None,
            steps_without_gain: 0,
            openings: match index {
                0 => vec![Variation::Shapes, Variation::Phases],
                1 => vec![Variation::Shapes],
                _ => Vec::new(),
            },
        }
    }

    fn aim(&self) -> f64 {
        // Far above par, the record says little about what can be reached.
        (self.record * (1.0 - self.ambition))
            .min(self.current.draft.par * 3.0)
            .max(self.current.draft.floor * 0.98)
            .max(self.current.draft.least_aim())
    }

    /// Takes some steps, and gives the draft with its idle time if that sets a new record.
    pub(super) fn advance(
        &mut self,
        leader: &Draft,
        steps: u64,
        brake: &Brake,
    ) -> Option<(Draft, f64)> {
        if let Some(variation) = self.openings.pop() {
            let (draft, idle) =
                polish(self.current.draft.clone(), variation, self.record, 60, brake)?;
            self.current.draft = draft.clone();
            self.record = idle;
            return Some((draft, idle));
        }
        if self.steps_without_gain > 60 + 12 * leader.agents.len() as u64 {
            self.restart(leader, brake);
        }
        for _ in 0..steps {
            if !brake.is_overdue() {
                self.step(brake);
            }
        }
        let pending = self.pending.take()?;
        let (draft, idle) =
            polish(pending.draft, Variation::Shapes, pending.idle.min(self.record), 14, brake)?;
        if idle >= self.record * (1.0 - 1e-7) {
            return None;
        }
        let (draft, idle) = polish(draft, Variation::Shapes, idle, 30, brake)?;
        if idle < self.record * 0.999 {
            self.steps_without_gain = 0;
        }
        self.record = idle;
        self.current = Scored { draft: draft.clone(), excess: f64::INFINITY, idle };
        Some((draft, idle))
    }

    fn restart(&mut self, leader: &Draft, brake: &Brake) {
        let mut draft = leader.clone();
        let Some(mut idle) = leader.idle(brake) else { return };
        self.ambition = [0.005, 0.01, 0.02, 0.04, 0.08][self.random.random_range(0..5)];
        if self.explorer {
            let aim = idle.min(leader.par * 2.0).max(leader.least_aim());
            moves::scramble(&mut draft, aim, &mut self.random);
            (idle, self.ambition) = (aim * 1.3, self.random.random_range(0.05..0.25));
        }
        if !draft.is_too_large() {
            self.current = Scored { draft, excess: f64::INFINITY, idle };
            (self.record, self.steps_without_gain, self.pending) = (idle, 0, None);
        }
    }

    fn step(&mut self, brake: &Brake) {
        let (aim, mut draft) = (self.aim(), self.current.draft.clone());
        // A draft that has not been scored against this aim first settles as it is.
        let is_fresh = self.current.excess.is_infinite();
        for _ in 0..if is_fresh { 0 } else { [1, 1, 1, 2][self.random.random_range(0..4)] } {
            moves::jump(&mut draft, aim, &mut self.random, brake);
        }
        self.steps_without_gain += 1;
        if draft.is_too_large() {
            return;
        }
        let descent = Descent {
            aim,
            variation: if self.random.random_bool(0.2) {
                Variation::Phases
            } else {
                Variation::Shapes
            },
            stride: [0.01, 0.025, 0.06, 0.15]
                [self.random.random_range(0..if is_fresh { 2 } else { 4 })],
            iterations: 40,
        };
        let Some([mut settled, mut lowest]) = descent.run(draft, brake) else { return };
        if settled.excess < self.current.excess * 2.0 {
            let again =
                Descent { stride: descent.stride / 3.0, variation: Variation::Shapes, ..descent };
            let Some([finer, lower]) = again.run(settled.draft, brake) else { return };
            settled = finer;
            if lower.idle < lowest.idle {
                lowest = lower;
            }
        }
        let is_gain = settled.excess < self.current.excess;
        // Slivers can hide a good draft behind a long idle time, and polishing may close them.
        let promising =
            if lowest.idle < self.record * 1.02 || !is_gain { &lowest } else { &settled };
        let is_worth_polishing = promising.idle < self.record * 1.02 || is_gain;
        if is_worth_polishing
            && self.pending.as_ref().is_none_or(|pending| promising.idle <= pending.idle)
        {
            self.pending = Some(promising.clone());
        }
        // Sometimes uphill, to get out of shallow hollows.
        if settled.excess
            <= self.current.excess * (1.0 + 0.25 * self.random.random::<f64>().powi(3))
        {
            self.current = settled;
        }
    }
}
