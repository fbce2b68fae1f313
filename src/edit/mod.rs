//! The document: selection, gestures, snapping, history and its file. It knows no egui.

mod agents;
mod aids;
mod breakpoints;
mod change;
mod closing;
mod document;
mod drag;
mod fit;
mod freedom;
mod landing;
mod lengthening;
mod lever;
mod pen;
mod period;
mod pick;
mod recovery;
mod ruler;
mod selection;
mod sight;
mod snap;
mod storage;
#[cfg(test)]
mod tests;
mod zone_drag;
mod zones;

pub(crate) use aids::Aids;
pub(crate) use change::{AgentEdit, Edit, ZoneEdit};
pub(crate) use document::{Document, State};
pub(crate) use drag::{Drag, Grip};
pub(crate) use freedom::{Freedom, Obstacle};
pub(crate) use landing::{Cause, Landing, SnapKind};
pub(crate) use lever::{Lever, levers_of_gap, levers_of_stretch};
pub(crate) use pen::{Pen, PenAim};
pub(crate) use period::Period;
pub(crate) use pick::{Hit, Picker};
pub(crate) use recovery::{Autosave, Orphan};
pub(crate) use selection::{Handle, Selection};
pub(crate) use sight::{SightDrag, SightHandle};
pub(crate) use snap::Pointer;
pub(crate) use storage::{Origin, Stamp};
pub(crate) use zone_drag::{ZoneDrag, ZoneHit, ZonePart};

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
