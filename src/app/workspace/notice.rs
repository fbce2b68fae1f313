//! The message that tells what has just happened. It stays until the next edit.

use std::fmt::Display;

use egui::Id;

use crate::app::widgets::prose;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::app) struct Notice {
    pub(in crate::app) text: String,
    pub(in crate::app) kind: NoticeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum NoticeKind {
    News,
    Problem,
    /// The value entered in this control was refused, and the message shows there too.
    Refusal(Id),
    /// How a search has ended. It shows under the button that began it, and not in the status line.
    Outcome {
        has_found: bool,
    },
    /// The system's file dialog gave nothing, and the window's own is offered.
    NoFileChosen,
}

impl Notice {
    pub(in crate::app) fn new(kind: NoticeKind, message: impl Display) -> Self {
        Self { text: prose(message), kind }
    }
}
