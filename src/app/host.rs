//! What the window is given when it starts.

use std::path::PathBuf;
use std::sync::Arc;

use super::analysis::Engine;
use crate::construct::presets::Arguments;
use crate::coverage::Analyser;

/// What the window opens on.
pub(crate) enum Start {
    Default,
    File(PathBuf),
    Preset(Arguments),
}

/// What the window works with. By default that is nothing of the system.
pub(super) struct Host {
    pub(super) system_dialogs: bool,
    pub(super) recovery_folder: Option<PathBuf>,
    pub(super) engine: Engine,
}

impl Default for Host {
    fn default() -> Self {
        Self { system_dialogs: false, recovery_folder: None, engine: Arc::new(Analyser::analyse) }
    }
}
