//! Ends work on time, whatever it is doing.
//!
//! No single step is sure to be short: a linear program or a sum of long fractions cannot be broken
//! off. So the work runs on threads of its own and reports as it goes, and the caller only waits.

use std::panic;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::Control;

/// How often the clock and the stop flag are looked at: too often for a person to notice.
const POLL: Duration = Duration::from_millis(10);
/// The share of its grace after which stopped work is cancelled, so that it can mostly end by itself.
const SHARE_BEFORE_CANCELLING: f64 = 5.0 / 7.0;

/// Why work was ended before it had finished by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cutoff {
    OutOfTime,
    Interrupted,
}

impl Control {
    /// The result of some work, unless that outlasts the time and the grace and is left behind.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Self) -> T + Send + 'static,
    ) -> Option<T> {
        let mut result = None;
        self.supervise(
            &|| self.elapsed(),
            |control, tell| tell(work(control)),
            |told| result = Some(told),
        );
        result
    }

    /// Runs `work` and passes on its news, until it ends or has been stopped for longer than the grace.
    ///
    /// The work gets a control of its own, so it may stop its helpers without stopping this one.
    /// `clock` gives the time since this control was made.
    pub(crate) fn supervise<News: Send + 'static>(
        &self,
        clock: &dyn Fn() -> Duration,
        work: impl FnOnce(&Self, &dyn Fn(News)) + Send + 'static,
        mut hear: impl FnMut(News),
    ) -> Option<Cutoff> {
        let inner = Self::default();
        let mut stopped = self.stop_if_due(&inner, clock());
        // With no buffer the work cannot run ahead of whoever decides to stop it.
        let (sender, news) = mpsc::sync_channel(0);
        let worker = spawn_with_own_pool({
            let inner = inner.clone();
            Box::new(move || work(&inner, &|news| drop(sender.send(news))))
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
            stopped = stopped.or_else(|| self.stop_if_due(&inner, clock()));
            let Some((_, since)) = stopped else { continue };
            let late = clock().saturating_sub(since);
            let grace = if self.is_cancelled() { Duration::ZERO } else { self.grace };
            if late >= grace.mul_f64(SHARE_BEFORE_CANCELLING) {
                inner.cancel();
            }
            if late >= grace {
                break;
            }
        }
        stopped.map(|(cutoff, _)| cutoff)
    }

    /// Stops the work's control if this one is stopped or out of time, and gives why and since when.
    fn stop_if_due(&self, inner: &Self, now: Duration) -> Option<(Cutoff, Duration)> {
        let due = if self.is_stopped() {
            (Cutoff::Interrupted, now)
        } else {
            (Cutoff::OutOfTime, self.time.filter(|&time| now >= time)?)
        };
        inner.stop();
        Some(due)
    }
}

/// Runs work on a thread pool of its own, so that the program's other parallel work does not queue behind it.
/// The work is boxed so that this function is compiled once, and not for each type of closure.
fn spawn_with_own_pool(work: Box<dyn FnOnce() + Send>) -> JoinHandle<()> {
    thread::spawn(|| match rayon::ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_outlasts_the_time_is_left_behind() {
        let (_never, blocked) = mpsc::channel::<()>();
        assert_eq!(Control::within(Duration::ZERO).run(move |_| blocked.recv()), None);
        assert_eq!(Control::default().run(|_| "read"), Some("read"));
    }

    #[test]
    fn time_spent_before_the_work_counts_against_its_grace() {
        // The clock stands, so only a grace that is used up already can end the wait.
        let (_never, blocked) = mpsc::channel::<()>();
        let control = Control::within(Duration::ZERO).reserving(Duration::from_millis(400));
        let clock = || Duration::from_millis(300);
        let cutoff = control.supervise(&clock, move |_, tell| tell(blocked.recv()), |_| ());
        assert_eq!(cutoff, Some(Cutoff::OutOfTime));
    }
}
