//! The document: selection, gestures, snapping, history and its file. It knows no egui.

mod agents;
mod breakpoints;
mod change;
mod closing;
mod document;
mod drag;
mod fit;
mod freedom;
mod lengthening;
mod lever;
mod pen;
mod period;
mod pick;
mod recovery;
mod selection;
mod snap;
mod storage;
#[cfg(test)]
mod tests;

pub(crate) use change::{AgentEdit, Edit};
pub(crate) use document::{Document, State};
pub(crate) use drag::{Drag, Grip};
pub(crate) use freedom::{Barrier, Freedom};
pub(crate) use lever::{Lever, Way, levers_of_gap, levers_of_stretch};
pub(crate) use pen::{Pen, PenAim};
pub(crate) use period::Period;
pub(crate) use pick::{Hit, Picker};
pub(crate) use recovery::{Autosave, Orphan};
pub(crate) use selection::{Handle, Selection};
pub(crate) use snap::{Aids, Cause, Landing, Pointer};
pub(crate) use storage::{Origin, Stamp};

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

pub(crate) type Outcome = Result<(), Refusal>;
