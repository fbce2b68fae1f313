//! Lets another thread watch an analysis and stop it.

pub(crate) mod budget;

use std::cmp::Ordering;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::coverage::AnalysisError;

/// Sorting this many takes under a millisecond, and a tenth of a second with the longest numbers.
const SORTED_AT_ONCE: usize = 2048;

#[derive(Debug, Default)]
pub(crate) struct Progress {
    cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// From 0 to 1.
    pub(crate) fn share_done(&self) -> f32 {
        self.done.load(Relaxed) as f32 / self.total.load(Relaxed).max(1) as f32
    }

    pub(crate) fn begin(&self, steps: usize) {
        self.done.store(0, Relaxed);
        self.total.store(steps, Relaxed);
    }

    pub(crate) fn step(&self) {
        self.advance(1);
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.done.fetch_add(steps, Relaxed);
    }

    /// An unstable sort that can be cancelled midway.
    pub(crate) fn sort_by<T>(
        &self,
        items: &mut [T],
        order: &impl Fn(&T, &T) -> Ordering,
    ) -> Result<(), AnalysisError> {
        self.check()?;
        if items.len() <= SORTED_AT_ONCE {
            items.sort_unstable_by(order);
            return Ok(());
        }
        let (lesser, _, greater) = items.select_nth_unstable_by(items.len() / 2, order);
        self.sort_by(lesser, order).and_then(|()| self.sort_by(greater, order))
    }

    /// For cutting a loop short. A cancellation is final, so a later check discards the result.
    #[inline]
    pub(crate) fn goes_on(&self) -> bool {
        !self.cancelled.load(Relaxed)
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), AnalysisError> {
        if self.goes_on() { Ok(()) } else { Err(AnalysisError::Cancelled) }
    }
}
