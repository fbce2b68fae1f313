//! Ends a search on time, whatever it is doing.
//!
//! No single step is sure to be short: a linear program or a sum of long fractions cannot be broken
//! off. So the search runs on threads of its own and reports as it goes, and the caller only waits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use super::Progress;

/// How often the clock and the stop flag are looked at: too often for a person to notice.
const POLL: Duration = Duration::from_millis(10);
/// The longest that an overdue search may take to finish what it has in hand, before it is left
/// behind. That leaves a part of the promised second for saving the result.
pub(crate) const GRACE: Duration = Duration::from_millis(700);
/// The share of its grace after which it is halted, so that it can mostly end by itself.
const SHARE_BEFORE_A_HALT: f64 = 5.0 / 7.0;

/// What the search's threads look at to know when to stop.
#[derive(Debug, Default)]
pub(crate) struct Brake {
    overdue: Arc<AtomicBool>,
    halted: AtomicBool,
    /// Shared by all the search's exact analyses, which a halt cancels.
    pub(crate) analyses: Progress,
}

impl Brake {
    /// Whether to begin nothing new. What is in hand may still be rounded and checked.
    pub(crate) fn is_overdue(&self) -> bool {
        self.overdue.load(Relaxed)
    }

    /// [`Self::is_overdue`], for a library that keeps its callbacks.
    pub(crate) fn alarm(&self) -> impl Fn() -> bool + Clone + use<> {
        let overdue = self.overdue.clone();
        move || overdue.load(Relaxed)
    }

    /// Makes it overdue before its time.
    pub(crate) fn sound_the_alarm(&self) {
        self.overdue.store(true, Relaxed);
    }

    /// Whether to drop even what is in hand.
    pub(crate) fn is_halted(&self) -> bool {
        self.halted.load(Relaxed)
    }

    pub(crate) fn halt(&self) {
        self.overdue.store(true, Relaxed);
        self.halted.store(true, Relaxed);
        self.analyses.cancel();
    }
}

/// Why a search was ended before it had finished by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cutoff {
    OutOfTime,
    Interrupted,
}

pub(crate) struct Budget<'a> {
    pub(crate) time: Option<Duration>,
    pub(crate) grace: Duration,
    pub(crate) stop: &'a AtomicBool,
    /// The time since the search began.
    pub(crate) clock: &'a dyn Fn() -> Duration,
}

impl Budget<'_> {
    /// Runs `work` and passes on its news, until it ends or has been overdue for too long.
    pub(crate) fn supervise<News: Send + 'static>(
        &self,
        work: impl FnOnce(&Arc<Brake>, &dyn Fn(News)) + Send + 'static,
        mut hear: impl FnMut(News),
    ) -> Option<Cutoff> {
        let brake = Arc::new(Brake::default());
        let mut overdue = self.cut_off_if_due(&brake);
        // With no buffer the work cannot run ahead of whoever decides to stop it.
        let (sender, news) = mpsc::sync_channel(0);
        let worker = thread::spawn({
            let brake = brake.clone();
            move || on_own_pool(move || work(&brake, &|news| drop(sender.send(news))))
        });
        loop {
            match news.recv_timeout(POLL) {
                Ok(news) => hear(news),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
                    break;
                }
            }
            overdue = overdue.or_else(|| self.cut_off_if_due(&brake));
            let Some((_, since)) = overdue else { continue };
            let late = (self.clock)().saturating_sub(since);
            if late >= self.grace.mul_f64(SHARE_BEFORE_A_HALT) {
                brake.halt();
            }
            if late >= self.grace {
                break;
            }
        }
        overdue.map(|(cutoff, _)| cutoff)
    }

    /// Gives the reason and the time.
    fn cut_off_if_due(&self, brake: &Brake) -> Option<(Cutoff, Duration)> {
        let now = (self.clock)();
        let cutoff = if self.stop.load(Relaxed) {
            Cutoff::Interrupted
        } else {
            self.time.is_some_and(|time| now >= time).then_some(Cutoff::OutOfTime)?
        };
        brake.overdue.store(true, Relaxed);
        Some((cutoff, now))
    }
}

/// Keeps the program's other parallel work from queueing behind the search.
fn on_own_pool(work: impl FnOnce() + Send) {
    match rayon::ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}
