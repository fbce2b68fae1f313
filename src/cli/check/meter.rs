//! A line on standard error that shows how far a slow analysis has come.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::cli::progress::ProgressLine;
use crate::control::Control;

/// Quicker work ends before a meter would be of any use.
const PATIENCE: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);

/// A progress line for an analysis, which is wiped when it is hidden or dropped.
pub(super) struct Meter {
    control: Control,
    /// The thread that draws the meter, and a channel that tells it what is being done.
    display: Cell<Option<(Sender<&'static str>, JoinHandle<()>)>>,
}

impl Meter {
    /// A meter that shows nothing unless standard error is a terminal.
    pub(super) fn on_a_terminal() -> Self {
        Self::new(Some(io::stderr()).filter(IsTerminal::is_terminal), PATIENCE)
    }

    fn new(out: Option<impl Write + Send + 'static>, patience: Duration) -> Self {
        let control = Control::default();
        let display = out.and_then(|out| {
            let ((sender, activities), control) = (mpsc::channel(), control.clone());
            let due = Instant::now() + patience;
            let thread =
                thread::Builder::new().spawn(move || draw(out, &control, &activities, due));
            Some((sender, thread.ok()?))
        });
        Self { control, display: Cell::new(display) }
    }

    pub(super) fn control(&self) -> &Control {
        &self.control
    }

    /// Names the work that follows the idle time.
    pub(super) fn announce(&self, activity: &'static str) {
        self.display.set(self.display.take().filter(|(sender, _)| sender.send(activity).is_ok()));
    }

    pub(super) fn hide(&self) {
        if let Some((sender, thread)) = self.display.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.hide();
    }
}

fn draw(out: impl Write, control: &Control, activities: &Receiver<&str>, mut due: Instant) {
    let mut line = ProgressLine::live(out);
    let mut activity = "finding the idle time";
    loop {
        match activities.recv_timeout(due.saturating_duration_since(Instant::now())) {
            Ok(next) => activity = next,
            Err(RecvTimeoutError::Timeout) => {
                line.show(&format!("{activity}: {:.0}%", 100.0 * control.share_done()), false);
                due = Instant::now() + REFRESH;
            }
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    line.wipe();
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn slow_work_shows_a_line_and_wipes_it() {
        let (mut screen, terminal) = io::pipe().unwrap();
        let meter = Meter::new(Some(terminal), Duration::ZERO);
        let mut first = [0; 26];
        screen.read_exact(&mut first).unwrap();
        assert_eq!(&first, b"\rfinding the idle time: 0%");
        drop(meter);
        assert!(io::read_to_string(screen).unwrap().ends_with(&format!("\r{:25}\r", "")));
    }

    #[test]
    fn quick_work_shows_nothing() {
        let (screen, terminal) = io::pipe().unwrap();
        Meter::new(Some(terminal), Duration::from_hours(24)).announce("counting");
        assert_eq!(io::read_to_string(screen).unwrap(), "");
    }
}
