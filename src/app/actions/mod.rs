//! Everything that a panel, a dialog or the diagram can ask for.
//!
//! Those parts change nothing themselves: they return an `Action`, and `perform.rs` carries it out.
//! Read this file first. `command.rs` has the actions that a menu or a key gives.

pub(super) mod command;
pub(super) mod controls;
mod perform;

use std::ops::Range;
use std::path::PathBuf;

use egui::Id;

use super::dialogs::Wanted;
use super::files::chooser::FileAnswer;
use super::files::intent::Intent;
use super::jobs::export::Export;
use super::jobs::search::Goal;
use super::shell::settings::SettingChange;
use super::workspace::finding::FindingId;
use super::workspace::gesture::Motion;
use crate::edit::{Edit, Orphan, Refusal, Selection};
use crate::file::Opened;
use crate::presets::Arguments;
use crate::schedule::Schedule;
use command::Command;

/// What has been asked for in one frame, in order.
pub(super) type Actions = Vec<Action>;

pub(super) enum Action {
    Command(Command),
    Set(SettingChange),
    Select(Selection),
    /// Selects a breakpoint or a zone, and brings it into view.
    Reveal(Selection),
    Explain(FindingId),
    /// One undo step.
    Edit(Edit),
    /// What the control with this id was set to. It is one undo step for as long as it is held.
    Adjust(Id, Result<Edit, Refusal>),
    Gesture(Motion),
    /// Takes what the open preset has built from other arguments.
    Rebuild(Arguments, Schedule),
    /// Asks for the "If lost" figures of these agents, which the list has in view.
    LookAtLosses(Range<usize>),
    /// Opens the planner on the document's site, without the agent that has this entry.
    PlanWithout(usize),
    Search(Goal),
    StopSearch,
    CancelAnalysis,
    Analyse,
    /// Asks about unsaved work, and then goes ahead.
    Request(Intent),
    /// Goes ahead, whatever is unsaved.
    Proceed(Intent),
    SaveBefore(Intent),
    /// Saves a copy, since another program has changed the file, and then carries out any intent.
    SaveCopy(Option<Intent>),
    /// Saves over a file that another program has changed, and then carries out any intent.
    Overwrite(PathBuf, Option<Intent>),
    /// Takes what another program has written to the file.
    Reload(Opened),
    /// Keeps the edits, though another program has written this to the file.
    KeepOver(Opened),
    /// Deletes work that a crash left behind.
    Discard(Orphan),
    Answer(FileAnswer),
    /// Asks for another file for the import that is open.
    AskFor(Wanted),
    /// Opens a schedule, or some logs and perhaps their route.
    OpenAll(Vec<PathBuf>),
    /// Opens the window's own file dialog after the system's gave nothing.
    AskHere,
    Export(Export),
    CopyImage(Export),
    CopyIdleTime,
    /// Another document has been opened, so the view starts afresh.
    ShowAfresh,
    /// Quits without waiting for an export.
    QuitNow,
    /// Closes the window, with nothing left to lose.
    Close,
}
