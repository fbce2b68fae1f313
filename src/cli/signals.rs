//! What signals do to the program. If a handler cannot be set, the signal acts as usual.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::control::Control;

/// Signals often come in pairs, as from `timeout`, and the second must not cut the saving short.
/// This is ample for that, and still lets a program that is stuck on a pipe be ended.
const TIME_TO_SAVE: Duration = Duration::from_secs(3);

/// Makes a write past the limit on file size fail, where it would end the program in mid-write.
pub(super) fn survive_a_file_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::new(AtomicBool::new(false)));
}

/// While this exists, and a little longer, a request to end the program only stops a control.
pub(super) struct Interruptions {
    fatal: Arc<AtomicBool>,
}

impl Interruptions {
    pub(super) fn catch(control: &Control) -> Self {
        let caught = Self { fatal: Arc::default() };
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
            let _ = flag::register(signal, control.stop_flag());
            let _ = flag::register_conditional_default(signal, caught.fatal.clone());
        }
        caught
    }
}

impl Drop for Interruptions {
    fn drop(&mut self) {
        let fatal = self.fatal.clone();
        thread::spawn(move || {
            thread::sleep(TIME_TO_SAVE);
            fatal.store(true, Relaxed);
        });
    }
}

/// The signal of a hang-up, unless the program was started to ignore it, as by `nohup`.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    use std::io::{IsTerminal, stderr, stdout};

    use signal_hook::consts::SIGHUP;

    let is_ignored = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (SIGHUP - 1) & 1 == 1)
    };
    // Only Linux says which signals are ignored. Elsewhere, output to a terminal shows that `nohup`
    // is not in use, since it redirects both streams.
    let may_be_ignored = || !stdout().is_terminal() && !stderr().is_terminal();
    (!is_ignored().unwrap_or_else(may_be_ignored)).then_some(SIGHUP)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}
