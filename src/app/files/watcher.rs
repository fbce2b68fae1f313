//! Notices when the open file changes on disk.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use egui::Context;

use crate::edit::Stamp;

/// How often the file is polled. That costs microseconds, and works on network drives and with
/// editors that save by renaming.
const INTERVAL: Duration = Duration::from_millis(400);

/// Polls one file on a thread of its own, until it is dropped.
pub(super) struct Watcher {
    _alive: Sender<()>,
    changes: Receiver<()>,
}

impl Watcher {
    pub(crate) fn new(context: &Context, path: &Path) -> Self {
        let ((alive, ended), (changed, changes)) = (mpsc::channel(), mpsc::channel());
        let context = context.clone();
        let path = PathBuf::from(path);
        std::thread::spawn(move || {
            // The first look reports too, in case the file changed since it was read.
            let mut known = None;
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let stamp = Some(Stamp::of(&path));
                if std::mem::replace(&mut known, stamp) != stamp && changed.send(()).is_ok() {
                    context.request_repaint();
                }
            }
        });
        Self { _alive: alive, changes }
    }

    /// Whether the file may have changed since this was last asked.
    pub(super) fn has_news(&self) -> bool {
        self.changes.try_iter().count() > 0
    }
}
