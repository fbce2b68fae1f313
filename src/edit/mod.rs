//! The document: selection, gestures, snapping, history and its file. It knows no egui.
//!
//! The pointer's place goes through `snap` to a gesture in `gestures`, which previews a change to the
//! `document` and commits it as one undo step. `period` keeps paths in step with the team, and `storage`
//! keeps the work on disk. Read `document/mod.rs` first.

mod document;
mod gestures;
mod period;
mod snap;
mod storage;
mod suggestions;
#[cfg(test)]
mod tests;

pub(crate) use document::edits::{AgentEdit, Edit, ZoneEdit};
pub(crate) use document::selection::{Handle, Selection};
pub(crate) use document::{Document, State};
pub(crate) use gestures::drag::{Drag, Grip};
pub(crate) use gestures::pen::{Pen, PenAim};
pub(crate) use gestures::sight_drag::{SightDrag, SightHandle};
pub(crate) use gestures::zone_drag::{ZoneDrag, ZoneHit, ZonePart};
pub(crate) use period::Period;
pub(crate) use snap::Pointer;
pub(crate) use snap::aids::Aids;
pub(crate) use snap::allowed_region::{AllowedRegion, Obstacle};
pub(crate) use snap::landing::{Cause, Landing, SnapKind};
pub(crate) use snap::pick::{Hit, Picker};
pub(crate) use snap::pointing::Pointing;
pub(crate) use storage::origin::{Origin, Stamp};
pub(crate) use storage::recovery::{Autosave, Orphan};
pub(crate) use suggestions::{Suggestion, suggestions_for_gap, suggestions_for_stretch};

use crate::limits::MAX_DIGITS;
use crate::number::Number;
use crate::schedule::ScheduleError;

/// Why an edit was not made. It prints as the reason.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Refusal(pub(crate) String);

impl From<ScheduleError> for Refusal {
    fn from(error: ScheduleError) -> Self {
        Self(error.to_string())
    }
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self(reason.into())
    }
}

pub(crate) type EditResult = Result<(), Refusal>;

/// Refuses numbers that a file could not hold.
fn check_digits<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> EditResult {
    if numbers.into_iter().any(|number| number.digits() > MAX_DIGITS) {
        return Err(Refusal(format!(
            "that would pass the limit of {MAX_DIGITS} digits in a number"
        )));
    }
    Ok(())
}
