//! Keeps unsaved work on disk, and finds what a crashed window left behind.
//!
//! Each window has a folder of its own and holds a lock in it. The system frees the lock however
//! the process ends, so a folder that can be locked belongs to nobody.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use crate::edit::Origin;
use crate::file::{self, FileError, Opened};
use crate::schedule::Schedule;

const LOCK: &str = "lock";
/// An ordinary schedule file, which can be opened by hand too.
const WORK: &str = "work.toml";
/// The path of the file that the work belongs to, and that file's text when it was opened.
const PATH: &str = "path";
const BASE: &str = "base";
/// How long changes are gathered before they are written.
const DELAY: Duration = Duration::from_millis(700);

/// Unsaved work, or `None` once there is none.
type Snapshot = Option<(Schedule, Option<Arc<Origin>>)>;

/// Writes on a thread of its own. Dropping it writes what is pending and leaves any work on disk.
#[derive(Debug)]
pub(crate) struct Autosave {
    folder: PathBuf,
    sender: Option<Sender<Snapshot>>,
    writer: Option<JoinHandle<()>>,
    failure: Arc<OnceLock<FileError>>,
}

impl Autosave {
    pub(crate) fn start(root: &Path) -> io::Result<Self> {
        fs::create_dir_all(root)?;
        let folder = tempfile::Builder::new().prefix("window-").tempdir_in(root)?.keep();
        let lock = File::create(folder.join(LOCK))?;
        lock.lock()?;
        let ((sender, receiver), failure) = (mpsc::channel(), Arc::new(OnceLock::new()));
        let own_folder = folder.clone();
        let first_failure = failure.clone();
        let writer = std::thread::spawn(move || {
            while let Some(snapshot) = latest(&receiver) {
                if let Err(error) = write(&folder, snapshot) {
                    first_failure.get_or_init(|| error);
                }
            }
            drop(lock);
            if !folder.join(WORK).exists() {
                let _ = fs::remove_dir_all(folder);
            }
        });
        Ok(Self { folder: own_folder, sender: Some(sender), writer: Some(writer), failure })
    }

    pub(crate) fn keep(&self, snapshot: Snapshot) {
        if let Some(sender) = &self.sender {
            let _ = sender.send(snapshot);
        }
    }

    /// Why work could not be kept, if that has ever happened.
    pub(crate) fn failure(&self) -> Option<&FileError> {
        self.failure.get()
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.sender = None;
        if let Some(writer) = self.writer.take() {
            let _ = writer.join();
        }
    }
}

/// Waits for a snapshot, and gives the last that comes within the delay.
fn latest(receiver: &Receiver<Snapshot>) -> Option<Snapshot> {
    let mut snapshot = receiver.recv().ok()?;
    let deadline = Instant::now() + DELAY;
    loop {
        match receiver.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(newer) => snapshot = newer,
            Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => {
                return Some(snapshot);
            }
        }
    }
}

fn write(folder: &Path, snapshot: Snapshot) -> Result<(), FileError> {
    let Some((schedule, origin)) = snapshot else {
        let _ = fs::remove_file(folder.join(WORK));
        return Ok(());
    };
    let (path, base) = origin
        .as_ref()
        .map(|origin| (origin.path.to_string_lossy(), origin.text.content.as_str()))
        .unwrap_or_default();
    file::write_safely(&folder.join(PATH), path.as_bytes())?;
    file::write_safely(&folder.join(BASE), base.as_bytes())?;
    file::write_safely(
        &folder.join(WORK),
        Origin::text_for(origin.as_deref(), &schedule).as_bytes(),
    )
}

/// Work that no running window owns. While this exists, no other window offers it.
#[derive(Debug)]
pub(crate) struct Orphan {
    folder: PathBuf,
    lock: File,
    pub(crate) schedule: Schedule,
    pub(crate) origin: Option<Origin>,
    pub(crate) age: Duration,
}

impl Orphan {
    /// Newest first. Work that cannot be read is left where it is.
    pub(crate) fn find(root: &Path) -> Vec<Self> {
        let folders = fs::read_dir(root).into_iter().flatten().flatten();
        let mut orphans: Vec<Self> =
            folders.filter_map(|entry| Self::claim(entry.path())).collect();
        orphans.sort_by_key(|orphan| orphan.age);
        orphans
    }

    fn claim(folder: PathBuf) -> Option<Self> {
        let lock = File::options().write(true).open(folder.join(LOCK)).ok()?;
        lock.try_lock().ok()?;
        let age = |name| {
            Some(
                SystemTime::now()
                    .duration_since(folder.join(name).metadata().ok()?.modified().ok()?)
                    .unwrap_or_default(),
            )
        };
        let Some(work_age) = age(WORK) else {
            // A new lock may belong to a window that is just about to take it.
            if age(LOCK)? > Duration::from_mins(1) {
                let _ = fs::remove_dir_all(&folder);
            }
            return None;
        };
        let Opened { schedule, text, .. } =
            Opened::from_bytes(&file::read_bytes(&folder.join(WORK)).ok()?).ok()?;
        let read =
            |name| fs::read_to_string(folder.join(name)).ok().filter(|content| !content.is_empty());
        let origin = read(PATH).zip(read(BASE)).map(|(path, content)| Origin {
            path: path.into(),
            text: file::Text { content, ..text },
        });
        Some(Self { folder, lock, schedule, origin, age: work_age })
    }

    pub(crate) fn discard(self) {
        let _ = fs::remove_file(self.folder.join(WORK));
        drop(self.lock);
        let _ = fs::remove_dir_all(self.folder);
    }

    /// Moves the work into another window's care, so that it is never without a copy on disk.
    pub(crate) fn hand_over(self, autosave: Option<&Autosave>) {
        let snapshot = Some((self.schedule.clone(), self.origin.clone().map(Arc::new)));
        if autosave.is_some_and(|autosave| write(&autosave.folder, snapshot).is_ok()) {
            self.discard();
        }
    }
}
