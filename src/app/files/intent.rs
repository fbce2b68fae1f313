//! What replaces the document.

use std::path::PathBuf;

use crate::edit::Orphan;
use crate::file::Opened;
use crate::presets::Arguments;
use crate::schedule::Schedule;

/// Something that replaces the document, and so must ask about unsaved work first.
pub(crate) enum Intent {
    New,
    /// Opens a file. Without a path, it asks for one.
    Open(Option<PathBuf>),
    Preset(Arguments),
    /// A file that has been read.
    Opened(PathBuf, Opened),
    /// A plan, and whether to search on from it.
    Adopt(Schedule, bool),
    /// What some logs give, and what to say of it.
    Import(Schedule, String),
    Recover(Orphan),
    Quit,
}
