//! Where each part of a schedule stands in its file, in bytes.

use std::ops::Range;

use super::Format;
use super::keys::Key;

pub(super) type Span = Range<usize>;

/// One `key = value`.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) key: Key,
    pub(super) start: usize,
    pub(super) value: Span,
}

/// One `[time, position]`.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub(super) whole: Span,
    pub(super) numbers: [Span; 2],
    /// The comma after it.
    pub(super) comma: Option<usize>,
}

/// The top of the file, one zone or one agent.
#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    pub(super) start: usize,
    pub(super) entries: Vec<Entry>,
    pub(super) pairs: Vec<Pair>,
}

impl Table {
    pub(super) fn entry(&self, key: Key) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.key == key)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) format: Format,
    pub(super) top: Table,
    pub(super) zones: Vec<Table>,
    pub(super) agents: Vec<Table>,
}
