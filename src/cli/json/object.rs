//! Writes one JSON object whose lists may be too long to hold.

use std::io::{self, BufWriter, Seek, Write};
use std::ops::ControlFlow;

use serde::Serialize;
use tempfile::SpooledTempFile;

/// A list that waits for its turn moves from memory to a temporary file at this size, which is
/// some hundred thousand entries.
const WAITING_IN_MEMORY: usize = 32 << 20;

/// The first error ends all writing, and is given by [`Self::finish`].
pub(super) struct Object<W: Write> {
    out: Sequence<W>,
}

/// Values with commas between them.
pub(super) struct Sequence<W: Write> {
    out: BufWriter<W>,
    is_empty: bool,
    status: io::Result<()>,
}

/// A list that is filled before its key's turn has come.
pub(super) type Waiting = Sequence<SpooledTempFile>;

impl<W: Write> Sequence<W> {
    fn new(out: W) -> Self {
        Self { out: BufWriter::with_capacity(1 << 16, out), is_empty: true, status: Ok(()) }
    }

    /// Breaks once anything has failed.
    pub(super) fn push(&mut self, value: &impl Serialize) -> ControlFlow<()> {
        if !std::mem::take(&mut self.is_empty) {
            self.write(b",");
        }
        self.attempt(|out| Ok(serde_json::to_writer(out, value)?));
        if self.status.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    fn write(&mut self, bytes: &[u8]) {
        self.attempt(|out| out.write_all(bytes));
    }

    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<W>) -> io::Result<()>) {
        if self.status.is_ok() {
            self.status = write(&mut self.out);
        }
    }
}

impl Default for Waiting {
    fn default() -> Self {
        Self::new(SpooledTempFile::new(WAITING_IN_MEMORY))
    }
}

impl<W: Write> Object<W> {
    pub(super) fn new(out: W) -> Self {
        let mut out = Sequence::new(out);
        out.write(b"{");
        Self { out }
    }

    pub(super) fn value(&mut self, key: &str, value: &impl Serialize) {
        self.key(key);
        let _ = self.out.push(value);
    }

    /// A list whose entries are written as `fill` pushes them.
    pub(super) fn list<T>(&mut self, key: &str, fill: impl FnOnce(&mut Sequence<W>) -> T) -> T {
        self.key(key);
        self.out.write(b"[");
        let result = fill(&mut self.out);
        self.out.write(b"]");
        self.out.is_empty = false;
        result
    }

    pub(super) fn waiting_list(&mut self, key: &str, Sequence { out, status, .. }: Waiting) {
        let rewound = status.and_then(|()| {
            let mut file = out.into_inner()?;
            file.rewind().map(|()| file)
        });
        let rewound =
            rewound.map_err(|error| io::Error::other(format!("a temporary file failed: {error}")));
        self.list(key, |list| {
            list.attempt(|out| io::copy(&mut rewound?, out).map(drop));
        });
    }

    /// Ends the object and its line.
    pub(super) fn finish(mut self) -> io::Result<()> {
        self.out.write(b"}\n");
        self.out.attempt(Write::flush);
        self.out.status
    }

    fn key(&mut self, key: &str) {
        let _ = self.out.push(&key);
        self.out.write(b":");
        self.out.is_empty = true;
    }
}
