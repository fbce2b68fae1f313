//! What is remembered from one run to the next.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::edit::Aids;
use crate::export::Format;
use crate::figure::{Colouring, Layers, Orientation, Palette, Style};

const RECENT_FILES: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    pub(crate) theme: egui::ThemePreference,
    pub(crate) layers: Layers,
    /// `None` leaves it to the size of the team.
    pub(crate) colouring: Option<Colouring>,
    pub(crate) orientation: Orientation,
    pub(crate) aids: Aids,
    pub(crate) shows_introduction: bool,
    pub(crate) shows_gallery: bool,
    pub(crate) shows_profile: bool,
    pub(crate) export_format: &'static Format,
    pub(crate) search_seconds: u32,
    /// The latest first.
    pub(crate) recent: Vec<PathBuf>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            theme: egui::ThemePreference::System,
            layers: Layers::default(),
            colouring: None,
            orientation: Orientation::default(),
            aids: Aids::default(),
            shows_introduction: true,
            shows_gallery: true,
            shows_profile: true,
            export_format: <&Format>::default(),
            search_seconds: 30,
            recent: Vec::new(),
        }
    }
}

impl Settings {
    pub(crate) fn style(&self, palette: &'static Palette) -> Style {
        Style {
            colouring: self.colouring,
            grid_parts: self.aids.active_grid(),
            ..Style::new(palette, self.layers)
        }
    }

    pub(crate) fn set(&mut self, setting: SettingChange) {
        match setting {
            SettingChange::DismissIntroduction => self.shows_introduction = false,
            SettingChange::Theme(theme) => self.theme = theme,
            SettingChange::Layers(layers) => self.layers = layers,
            SettingChange::Colouring(colouring) => self.colouring = colouring,
            SettingChange::GridParts(parts) => self.aids.grid_parts = parts,
            SettingChange::ExportFormat(format) => self.export_format = format,
            SettingChange::SearchSeconds(seconds) => self.search_seconds = seconds,
        }
    }

    pub(crate) fn remember(&mut self, path: &Path) {
        self.recent.retain(|known| known != path);
        // A path that is not Unicode is not remembered, since the settings are stored as text.
        if path.to_str().is_some() {
            self.recent.insert(0, path.into());
        }
        self.recent.truncate(RECENT_FILES);
    }
}

/// A new value for one of the settings.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SettingChange {
    DismissIntroduction,
    Theme(egui::ThemePreference),
    Layers(Layers),
    Colouring(Option<Colouring>),
    GridParts(u32),
    ExportFormat(&'static Format),
    SearchSeconds(u32),
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Stored(String);

    impl eframe::Storage for Stored {
        fn get_string(&self, _: &str) -> Option<String> {
            Some(self.0.clone())
        }

        fn set_string(&mut self, _: &str, value: String) {
            self.0 = value;
        }

        fn remove_string(&mut self, _: &str) {}

        fn flush(&mut self) {}
    }

    #[test]
    fn every_export_format_is_remembered() {
        for &export_format in crate::export::FORMATS {
            let mut stored = Stored(String::new());
            let settings = Settings { export_format, ..Settings::default() };
            eframe::set_value(&mut stored, eframe::APP_KEY, &settings);
            let read: Settings = eframe::get_value(&stored, eframe::APP_KEY).unwrap();
            assert_eq!(read.export_format.name, export_format.name);
        }
    }

    #[test]
    fn the_settings_of_the_first_release_are_read_whole() {
        let stored = Stored(concat!(
            "(theme:Dark,layers:(trajectories:true,covered:false,uncovered:true,critical:true,grid:true),",
            "orientation:TimeAcross,aids:(snap:true,grid:true,grid_parts:7,limit:false),shows_gallery:false,",
            "shows_profile:true,export_format:Svg,search_seconds:5,recent:[\"mine.toml\"])"
        ).into());
        let read: Settings = eframe::get_value(&stored, eframe::APP_KEY).unwrap();
        assert_eq!(read.aids, Aids { grid: true, grid_parts: 7, limit: false, ..Aids::default() });
        assert_eq!(
            (read.theme, read.layers.covered, read.colouring),
            (egui::ThemePreference::Dark, false, None)
        );
        assert_eq!((read.export_format.name, read.recent), ("SVG", vec!["mine.toml".into()]));
    }
}
