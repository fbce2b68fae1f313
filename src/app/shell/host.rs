//! What the window is given when it starts.

use std::path::PathBuf;
use std::sync::Arc;

use crate::app::files::chooser::{Asking, FileQuestion};
use crate::app::jobs::analysis::Engine;
use crate::coverage::Analyser;
use crate::presets::Arguments;

/// What the window opens on.
pub(crate) enum Start {
    Default,
    File(PathBuf),
    Preset(Arguments),
}

/// What the window asks of other programs.
pub(crate) trait Desktop: Send + Sync {
    /// Opens the system's file dialog. Some systems need that done on the main thread.
    fn ask(&self, question: &FileQuestion) -> Asking;

    fn copy_image(&self, image: &egui::ColorImage) -> Result<(), String>;
}

/// What the window works with. By default that is nothing of the system.
pub(crate) struct Host {
    pub(crate) desktop: Option<Arc<dyn Desktop>>,
    pub(crate) recovery_folder: Option<PathBuf>,
    pub(crate) engine: Engine,
}

impl Default for Host {
    fn default() -> Self {
        Self { desktop: None, recovery_folder: None, engine: Arc::new(Analyser::verdict) }
    }
}
