//! Stopping long work, giving it a deadline, and watching its progress.
//!
//! Every long computation takes a [`Control`] and looks at it between steps. `supervise.rs` enforces
//! the deadline for work that has steps which cannot be broken off.

mod supervise;

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(crate) use supervise::Cutoff;

/// The longest that stopped work may take to finish what it has in hand. That leaves a part of the
/// promised second for saving the result.
const GRACE: Duration = Duration::from_millis(700);
/// Sorting this many items takes under a millisecond, and a tenth of a second with the longest numbers.
const SORTED_AT_ONCE: usize = 2048;

/// A time limit and a stop button for planning, improving or solving.
///
/// Work returns within a second of the limit or of [`Control::stop`], with the best that it has found.
/// Clones share their state, so another thread can stop the work. The default has no limit.
#[derive(Clone, Debug)]
pub struct Control {
    state: Arc<State>,
    began: Instant,
    time: Option<Duration>,
    grace: Duration,
}

#[derive(Debug, Default)]
struct State {
    /// A signal handler needs a flag of its own to set.
    stopped: Arc<AtomicBool>,
    cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
}

/// The work was cancelled, and has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
pub(crate) struct Cancelled;

impl Default for Control {
    fn default() -> Self {
        Self { state: Arc::default(), began: Instant::now(), time: None, grace: GRACE }
    }
}

impl Control {
    /// A limit of so much time, counted from now.
    pub fn within(time: Duration) -> Self {
        Self { time: Some(time), ..Self::default() }
    }

    /// Asks the work to begin nothing new, and to give the best that it has.
    pub fn stop(&self) {
        self.state.stopped.store(true, Relaxed);
    }

    /// Whether [`Self::stop`] or [`Self::cancel`] has been called. Supervised work is also stopped
    /// when its time is up.
    pub(crate) fn is_stopped(&self) -> bool {
        self.state.stopped.load(Relaxed)
    }

    /// The flag that [`Self::stop`] sets.
    pub(crate) fn stop_flag(&self) -> Arc<AtomicBool> {
        self.state.stopped.clone()
    }

    /// Asks the work to drop even what it has in hand.
    pub(crate) fn cancel(&self) {
        self.stop();
        self.state.cancelled.store(true, Relaxed);
    }

    /// A cancellation is final, so a loop may just end on it and leave the error to a later [`Self::check`].
    #[inline]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.state.cancelled.load(Relaxed)
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// The same control, with some of the time after a stop kept back for the caller.
    pub(crate) fn reserving(self, time: Duration) -> Self {
        Self { grace: self.grace.saturating_sub(time), ..self }
    }

    /// The same control, with a limit of so much time from now, unless its own comes sooner.
    pub(crate) fn limited_to(&self, time: Duration) -> Self {
        let left = self.time.map_or(time, |own| own.saturating_sub(self.elapsed()));
        Self { began: Instant::now(), time: Some(time.min(left)), ..self.clone() }
    }

    /// The time since the control was made.
    pub(crate) fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }

    /// How far the work has got, from 0 to 1: by the clock if it has a time limit, and else by its steps.
    pub(crate) fn share_done(&self) -> f32 {
        let [done, total] = [&self.state.done, &self.state.total].map(|count| count.load(Relaxed));
        let by_steps = done as f32 / total.max(1) as f32;
        self.time.map_or(by_steps, |time| self.elapsed().div_duration_f32(time).min(1.0))
    }

    /// Starts a stage of work that has so many steps.
    pub(crate) fn begin(&self, steps: usize) {
        self.state.done.store(0, Relaxed);
        self.state.total.store(steps, Relaxed);
    }

    pub(crate) fn advance(&self, steps: usize) {
        self.state.done.fetch_add(steps, Relaxed);
    }

    /// An unstable sort that can be cancelled midway.
    pub(crate) fn sort_by<T>(
        &self,
        items: &mut [T],
        order: &impl Fn(&T, &T) -> Ordering,
    ) -> Result<(), Cancelled> {
        self.check()?;
        if items.len() <= SORTED_AT_ONCE {
            items.sort_unstable_by(order);
            return Ok(());
        }
        let (lesser, _, greater) = items.select_nth_unstable_by(items.len() / 2, order);
        self.sort_by(lesser, order).and_then(|()| self.sort_by(greater, order))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_of_the_work_never_gets_more_time_than_the_whole() {
        let [minute, day] = [60, 86_400].map(Duration::from_secs);
        let for_a_part = |whole: Control| whole.limited_to(minute).time;
        assert_eq!(for_a_part(Control::within(Duration::ZERO)), Some(Duration::ZERO));
        assert_eq!(for_a_part(Control::within(day)), Some(minute));
        assert_eq!(for_a_part(Control::default()), Some(minute));
    }
}
