//! Something that the analysis has found, as a list or the pointer names it.

use crate::coverage::{Coverage, Gap};

/// An index into one of the coverage's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    Violation(usize),
    Region(usize),
    Point(usize),
    Stretch(usize),
}

impl Finding {
    /// Its longest gap.
    pub(super) fn gap(self, coverage: &Coverage) -> Option<Gap> {
        match self {
            Self::Violation(_) => None,
            Self::Region(index) => Some(coverage.uncovered().get(index)?.worst_gap().clone()),
            Self::Point(index) => coverage.gap_of_point(index),
            Self::Stretch(index) => coverage.gap_of_stretch(index),
        }
    }
}
