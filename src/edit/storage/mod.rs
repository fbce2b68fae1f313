//! A document's traces on disk.
//!
//! `origin.rs` tracks the file that it was opened from, and `recovery.rs` keeps a copy of unsaved work.
//! Either can be read alone.

pub(super) mod origin;
pub(super) mod recovery;
