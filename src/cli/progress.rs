//! The line on standard error that shows how far some work has come.

use std::io::{self, IsTerminal, Stderr, Write};

/// A terminal gets one line that changes, and a log only the lines that are news.
///
/// If the stream has gone there is nobody to tell, so errors are ignored.
pub(super) struct ProgressLine<Out = Stderr> {
    out: Out,
    is_live: bool,
    /// The longest line so far, which each later one must cover.
    width: usize,
}

impl ProgressLine {
    pub(super) fn on_standard_error() -> Self {
        Self { is_live: io::stderr().is_terminal(), ..Self::live(io::stderr()) }
    }
}

impl<Out: Write> ProgressLine<Out> {
    pub(super) fn live(out: Out) -> Self {
        Self { out, is_live: true, width: 0 }
    }

    pub(super) fn show(&mut self, line: &str, is_news: bool) {
        if self.is_live {
            self.width = self.width.max(line.chars().count());
            self.write(&format!("\r{line:width$}", width = self.width));
        } else if is_news {
            self.write(&format!("{line}\n"));
        }
    }

    /// Leaves the last line on the screen.
    pub(super) fn keep(mut self) {
        if self.width > 0 {
            self.write("\n");
        }
    }

    pub(super) fn wipe(mut self) {
        if self.width > 0 {
            self.write(&format!("\r{:width$}\r", "", width = self.width));
        }
    }

    fn write(&mut self, text: &str) {
        let _ = self.out.write_all(text.as_bytes());
    }
}
