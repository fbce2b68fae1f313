//! All that a panel, a dialog or the diagram can ask for. They change nothing themselves.

use egui::Id;

use super::command::Command;
use super::gesture::Step;
use super::intent::Intent;
use super::settings::Setting;
use crate::construct::presets::Arguments;
use crate::edit::{Edit, Refusal, Selection};
use crate::figure::View;
use crate::schedule::Schedule;

/// What has been asked for in one frame, in order.
pub(super) type Actions = Vec<Action>;

pub(super) enum Action {
    Command(Command),
    Set(Setting),
    Select(Selection),
    /// Selects a breakpoint and brings it into view.
    Reveal(Selection),
    /// Frames a part of the diagram, which may be the uncovered region with this index.
    Spotlight(View, Option<usize>),
    /// One undo step.
    Edit(Edit),
    /// What the control with this id was set to. It is one undo step for as long as it is held.
    Adjust(Id, Result<Edit, Refusal>),
    Gesture(Step),
    /// Takes what the open preset has built from other arguments.
    Rebuild(Arguments, Schedule),
    CancelAnalysis,
    Analyse,
    /// Asks about unsaved work, and then goes ahead.
    Request(Intent),
}
