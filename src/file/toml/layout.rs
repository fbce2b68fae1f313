//! Where each part of a schedule stands in its file, in bytes.

use std::ops::Range;

pub(super) type Span = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
    Format,
    Title,
    Note,
    Fence,
    Length,
    Target,
    Horizon,
    Agent,
    Name,
    Color,
    Speed,
    Path,
}

impl Key {
    pub(super) const OF_SCHEDULE: &[Self] = &[
        Self::Format,
        Self::Title,
        Self::Note,
        Self::Fence,
        Self::Length,
        Self::Target,
        Self::Horizon,
        Self::Agent,
    ];
    pub(super) const OF_AGENT: &[Self] = &[Self::Name, Self::Color, Self::Speed, Self::Path];

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Format => "format",
            Self::Title => "title",
            Self::Note => "note",
            Self::Fence => "fence",
            Self::Length => "length",
            Self::Target => "target",
            Self::Horizon => "horizon",
            Self::Agent => "agent",
            Self::Name => "name",
            Self::Color => "color",
            Self::Speed => "speed",
            Self::Path => "path",
        }
    }
}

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

/// The top of the file, or one agent.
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
    pub(super) top: Table,
    pub(super) agents: Vec<Table>,
}
