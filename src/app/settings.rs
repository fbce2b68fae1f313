//! What is remembered from one run to the next.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::edit::Aids;
use crate::figure::export::Format;
use crate::figure::{Colouring, Layers, Orientation, Palette, Style};

const RECENT_FILES: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Settings {
    pub(super) theme: egui::ThemePreference,
    pub(super) layers: Layers,
    /// `None` leaves it to the size of the team.
    pub(super) colouring: Option<Colouring>,
    pub(super) orientation: Orientation,
    pub(super) aids: Aids,
    pub(super) shows_gallery: bool,
    pub(super) shows_profile: bool,
    pub(super) export_format: Format,
    pub(super) search_seconds: u32,
    /// The latest first.
    pub(super) recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: egui::ThemePreference::System,
            layers: Layers::default(),
            colouring: None,
            orientation: Orientation::default(),
            aids: Aids::default(),
            shows_gallery: true,
            shows_profile: true,
            export_format: Format::default(),
            search_seconds: 30,
            recent: Vec::new(),
        }
    }
}

impl Settings {
    pub(super) fn style(&self, palette: &'static Palette) -> Style {
        Style {
            colouring: self.colouring,
            grid_parts: self.aids.active_grid(),
            ..Style::new(palette, self.layers)
        }
    }

    pub(super) fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Theme(theme) => self.theme = theme,
            Setting::Layers(layers) => self.layers = layers,
            Setting::Colouring(colouring) => self.colouring = colouring,
            Setting::GridParts(parts) => self.aids.grid_parts = parts,
            Setting::ExportFormat(format) => self.export_format = format,
            Setting::SearchSeconds(seconds) => self.search_seconds = seconds,
        }
    }

    pub(super) fn remember(&mut self, path: &Path) {
        self.recent.retain(|known| known != path);
        // The settings are stored as text.
        if path.to_str().is_some() {
            self.recent.insert(0, path.into());
        }
        self.recent.truncate(RECENT_FILES);
    }
}

/// A new value for one of the settings.
#[derive(Clone, Copy, Debug)]
pub(super) enum Setting {
    Theme(egui::ThemePreference),
    Layers(Layers),
    Colouring(Option<Colouring>),
    GridParts(u32),
    ExportFormat(Format),
    SearchSeconds(u32),
}
