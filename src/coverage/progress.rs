//! Lets another thread watch an analysis and stop it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use super::AnalysisError;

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

    pub(super) fn begin(&self, steps: usize) {
        self.done.store(0, Relaxed);
        self.total.store(steps, Relaxed);
    }

    pub(super) fn step(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    pub(super) fn check(&self) -> Result<(), AnalysisError> {
        if self.cancelled.load(Relaxed) { Err(AnalysisError::Cancelled) } else { Ok(()) }
    }
}
