//! Work that runs off the interface thread and wakes the window when it is done.
//!
//! This file has `Job`, which runs one closure on a thread; read it first. `export.rs` and `search.rs`
//! use it. `analysis` keeps a thread of its own, because it follows every edit.

pub(super) mod analysis;
pub(super) mod export;
pub(super) mod search;

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use egui::Context;

use crate::control::Control;

/// Work that takes less is worth waiting for within a frame.
const QUICK: Duration = Duration::from_millis(1);

/// A panic on another thread. It is a bug, but the window outlives it, and so does the user's work.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a bug in Picket stopped this ({0}); your work is safe")]
pub(super) struct Crash(String);

impl Crash {
    pub(super) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Self> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
            let text = payload
                .downcast_ref::<&str>()
                .copied()
                .or(payload.downcast_ref::<String>().map(String::as_str));
            Self(text.unwrap_or("no cause is known").into())
        })
    }
}

/// What a job gives. It must be able to stand for a crash, so that nothing waits for ever.
pub(super) trait Product: Send + 'static {
    fn of_crash(crash: Crash) -> Self;
}

impl<T: Send + 'static> Product for Result<T, String> {
    fn of_crash(crash: Crash) -> Self {
        Err(crash.to_string())
    }
}

/// After a crash the list is empty, which suits pictures that the window can do without.
impl<T: Send + 'static> Product for Vec<T> {
    fn of_crash(_: Crash) -> Self {
        Self::new()
    }
}

impl<T: Send + 'static> Product for Option<T> {
    fn of_crash(_: Crash) -> Self {
        None
    }
}

/// Dropping it abandons the result.
///
/// The result comes back in a mutex, because a channel and a thread for each type of result make the program larger.
#[derive(Debug)]
pub(super) struct Job<T> {
    result: Arc<Mutex<Option<T>>>,
    ended: Receiver<()>,
}

impl<T: Product> Job<T> {
    pub(super) fn spawn(context: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self::spawn_unguarded(context, || Crash::catch(work).unwrap_or_else(T::of_crash))
    }
}

impl<T: Send + 'static> Job<T> {
    fn spawn_unguarded(context: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let result = Arc::new(Mutex::new(None));
        let slot = result.clone();
        let work = move || {
            let value = work();
            *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
        };
        Self { result, ended: run_in_background(context.clone(), Box::new(work)) }
    }

    /// Takes the result of a job that has finished, and empties its slot.
    pub(super) fn finished(slot: &mut Option<Self>) -> Option<T> {
        Self::finished_within(slot, Duration::ZERO)
    }

    fn finished_within(slot: &mut Option<Self>, time: Duration) -> Option<T> {
        let job =
            slot.take_if(|job| job.ended.recv_timeout(time) != Err(RecvTimeoutError::Timeout))?;
        job.result.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Runs work on a new thread. When the work ends, the returned channel gets a message and the window is woken.
fn run_in_background(context: Context, work: Box<dyn FnOnce() + Send>) -> Receiver<()> {
    let (sender, ended) = mpsc::channel();
    std::thread::spawn(move || {
        work();
        let _ = sender.send(());
        context.request_repaint();
    });
    ended
}

/// A value that is worked out from a key in the background, again whenever the key changes.
/// One job runs at a time, so keys that come and go meanwhile cost nothing.
#[derive(Debug)]
pub(super) struct Derived<K, T> {
    /// The job under way. It gives its key, its value and how long it took.
    running: Option<Job<(K, T, Duration)>>,
    /// The key of that job and its control, if it can be cancelled.
    cancellable: Option<(K, Control)>,
    known: Option<(K, T, Duration)>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { running: None, cancellable: None, known: None }
    }
}

impl<K: Clone + PartialEq + Send + 'static, T: Product> Derived<K, T> {
    /// The value for this key, once it is known.
    pub(super) fn get(
        &mut self,
        context: &Context,
        key: &K,
        work: impl FnOnce(&K) -> T + Send + 'static,
    ) -> Option<&T> {
        if let Some(known) = Job::finished(&mut self.running) {
            self.known = Some(known);
        }
        if self.running.is_none() && self.known.as_ref().is_none_or(|(known, ..)| known != key) {
            let key = key.clone();
            self.running = Some(Job::spawn_unguarded(context, move || {
                let began = Instant::now();
                let value = Crash::catch(|| work(&key)).unwrap_or_else(T::of_crash);
                (key, value, began.elapsed())
            }));
            // Most answers come at once, and waiting for them spares the window a flicker.
            let was_quick = self.known.as_ref().is_none_or(|(.., took)| *took < QUICK);
            let patience = if was_quick { 2 * QUICK } else { Duration::ZERO };
            if let Some(known) = Job::finished_within(&mut self.running, patience) {
                self.known = Some(known);
            }
        }
        self.known.as_ref().filter(|(known, ..)| known == key).map(|(_, value, _)| value)
    }

    /// Starts or fetches work that heeds a control. A job for another key is cancelled, and not waited for.
    pub(crate) fn get_cancellable(
        &mut self,
        context: &Context,
        key: &K,
        work: impl FnOnce(&K, &Control) -> T + Send + 'static,
    ) -> Option<&T> {
        if let Some((_, outdated)) = self.cancellable.take_if(|(its, _)| its != key) {
            outdated.cancel();
            self.running = None;
        }
        let control =
            self.cancellable.get_or_insert_with(|| (key.clone(), Control::default())).1.clone();
        self.get(context, key, move |key| work(key, &control))
    }

    /// The last value that was worked out, for whatever key.
    pub(super) fn last(&self) -> Option<&T> {
        self.known.as_ref().map(|(_, value, _)| value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slow_job_for_an_old_key_is_cancelled_and_holds_nothing_up() {
        let (context, mut derived) = (Context::default(), Derived::<u8, Option<u8>>::default());
        let (sender, cancelled) = mpsc::channel();
        let endless = move |_: &u8, control: &Control| {
            while !control.is_cancelled() {
                std::thread::yield_now();
            }
            sender.send(()).ok().and(None)
        };
        assert_eq!(derived.get_cancellable(&context, &1, endless), None);
        while derived.get_cancellable(&context, &2, |&key, _| Some(key)).is_none() {}
        assert_eq!((derived.last(), cancelled.recv()), (Some(&Some(2)), Ok(())));
    }
}
