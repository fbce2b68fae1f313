//! Where each part of a schedule stands in its file, in bytes.

use std::ops::Range;

use super::FormatVersion;
use super::keys::Key;

pub(super) type ByteRange = Range<usize>;

/// One `key = value`.
#[derive(Clone, Debug)]
pub(super) struct KeyValue {
    pub(super) key: Key,
    pub(super) start: usize,
    pub(super) value: ByteRange,
}

/// One `[time, position]`.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub(super) whole: ByteRange,
    pub(super) numbers: [ByteRange; 2],
    /// The comma after it.
    pub(super) comma: Option<usize>,
}

/// The top of the file, one zone or one agent.
#[derive(Clone, Debug, Default)]
pub(super) struct TableLayout {
    pub(super) start: usize,
    pub(super) entries: Vec<KeyValue>,
    pub(super) pairs: Vec<Pair>,
}

impl TableLayout {
    pub(super) fn entry(&self, key: Key) -> Option<&KeyValue> {
        self.entries.iter().find(|entry| entry.key == key)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub(super) format: FormatVersion,
    pub(super) top: TableLayout,
    pub(super) zones: Vec<TableLayout>,
    pub(super) agents: Vec<TableLayout>,
}
