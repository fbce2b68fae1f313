//! The panels round the diagram. Each reads what it shows, and answers with actions.
//!
//! Each file is one panel and can be read alone. `status.rs` is a short example.

mod gallery;
mod inspector;
pub(super) mod introduction;
pub(super) mod legend;
pub(super) mod menu;
mod playback;
pub(super) mod status;
pub(super) mod toolbar;

pub(super) use gallery::Gallery;
pub(super) use inspector::{Inspector, Tab};
pub(super) use playback::PlaybackPanel;
