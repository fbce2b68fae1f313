//! The period that the team shares and the agents that are off it, kept up to date for the panels.

use crate::edit::{Period, State};

#[derive(Default)]
pub(in crate::app) struct TeamPeriod {
    of: Option<State>,
    period: Option<Period>,
    strays: Vec<usize>,
}

impl TeamPeriod {
    pub(super) fn follow(&mut self, state: &State) {
        if !self.of.as_ref().is_some_and(|known| known.has_the_period_of(state)) {
            let period = state.period();
            let strays = period.as_ref().map(|period| state.strays_from(period));
            *self = Self { of: Some(state.clone()), period, strays: strays.unwrap_or_default() };
        }
    }

    pub(in crate::app) fn period(&self) -> Option<&Period> {
        self.period.as_ref()
    }

    /// The agents that are off the period, by rising index.
    pub(in crate::app) fn strays(&self) -> &[usize] {
        &self.strays
    }

    pub(in crate::app) fn is_left_by(&self, agent: usize) -> bool {
        self.strays.binary_search(&agent).is_ok()
    }
}
