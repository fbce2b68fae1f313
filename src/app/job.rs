//! Work that runs off the interface thread and wakes the window when it is done.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::time::{Duration, Instant};

use egui::Context;

/// Work that takes less is worth waiting for within a frame.
const QUICK: Duration = Duration::from_millis(1);

/// Dropping it abandons the result.
#[derive(Debug)]
pub(super) struct Job<T>(Receiver<T>);

impl<T: Send + 'static> Job<T> {
    pub(super) fn spawn(context: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let ((sender, receiver), context) = (mpsc::channel(), context.clone());
        std::thread::spawn(move || {
            let _ = sender.send(work());
            context.request_repaint();
        });
        Self(receiver)
    }

    /// Takes the result of a job that has finished, and empties its slot.
    pub(super) fn finished(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_ref()?.0.try_recv();
        if !matches!(result, Err(TryRecvError::Empty)) {
            *slot = None;
        }
        result.ok()
    }
}

/// A value that is worked out from a key in the background, again whenever the key changes.
/// One job runs at a time, so keys that come and go meanwhile cost nothing.
#[derive(Debug)]
pub(super) struct Derived<K, T> {
    /// Gives also how long the work took.
    running: Option<Job<(K, T, Duration)>>,
    known: Option<(K, T, Duration)>,
}

impl<K, T> Default for Derived<K, T> {
    fn default() -> Self {
        Self { running: None, known: None }
    }
}

impl<K: Clone + PartialEq + Send + 'static, T: Send + 'static> Derived<K, T> {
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
            let job = Job::spawn(context, move || {
                let began = Instant::now();
                let value = work(&key);
                (key, value, began.elapsed())
            });
            // Most answers come at once, and waiting for them spares the window a flicker.
            let was_quick = self.known.as_ref().is_none_or(|(.., took)| *took < QUICK);
            match job.0.recv_timeout(if was_quick { 2 * QUICK } else { Duration::ZERO }) {
                Ok(known) => self.known = Some(known),
                Err(_) => self.running = Some(job),
            }
        }
        self.known.as_ref().filter(|(known, ..)| known == key).map(|(_, value, _)| value)
    }

    /// The last value that was worked out, for whatever key.
    pub(super) fn last(&self) -> Option<&T> {
        self.known.as_ref().map(|(_, value, _)| value)
    }
}
