//! The menu bar.

use egui::{MenuBar, ThemePreference, Ui};

use crate::app::App;
use crate::app::command::Command;
use crate::app::files::Intent;
use crate::app::tool::Tool;

impl App {
    pub(in crate::app) fn menu_bar(&mut self, ui: &mut Ui) {
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            ui.menu_button("File", |ui| {
                self.items(ui, &[&[Command::New, Command::Plan, Command::Open]]);
                ui.add_enabled_ui(!self.settings.recent.is_empty(), |ui| {
                    ui.menu_button("Open recent", |ui| self.recent_files(ui))
                });
                self.items(
                    ui,
                    &[
                        &[],
                        &[Command::Save, Command::SaveAs],
                        &[Command::Export, Command::CopyImage],
                        &[Command::Quit],
                    ],
                );
            });
            ui.menu_button("Edit", |ui| {
                self.items(
                    ui,
                    &[
                        &[Command::Undo, Command::Redo],
                        &[Command::Next, Command::Previous, Command::SelectPath],
                        &[Command::Insert, Command::Delete],
                        &[Command::ToggleSnap, Command::ToggleGrid, Command::ToggleLimit],
                    ],
                );
            });
            ui.menu_button("Agent", |ui| {
                self.items(
                    ui,
                    &[
                        &[Command::AddAgent, Command::Use(Tool::Draw)],
                        &[
                            Command::DuplicateAgent,
                            Command::MirrorAgent,
                            Command::FitSpeed,
                            Command::DeleteAgent,
                        ],
                        &[Command::Cover, Command::Improve],
                    ],
                );
            });
            ui.menu_button("View", |ui| {
                self.items(
                    ui,
                    &[
                        &[Command::Fit, Command::ZoomIn, Command::ZoomOut, Command::SwapAxes],
                        &[
                            Command::ToggleGallery,
                            Command::ToggleProfile,
                            Command::TogglePlayback,
                            Command::Play,
                        ],
                        &[],
                    ],
                );
                for (theme, label) in [
                    (ThemePreference::Light, "Light"),
                    (ThemePreference::Dark, "Dark"),
                    (ThemePreference::System, "As the system"),
                ] {
                    if ui.radio_value(&mut self.settings.theme, theme, label).clicked() {
                        ui.ctx().set_theme(theme);
                    }
                }
            });
            ui.menu_button("Help", |ui| self.menu_item(ui, Command::Help));
        });
    }

    /// Groups of items, with a rule between them.
    fn items(&mut self, ui: &mut Ui, groups: &[&[Command]]) {
        ui.set_min_width(230.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        for (index, group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            group.iter().for_each(|&command| self.menu_item(ui, command));
        }
    }

    fn recent_files(&mut self, ui: &mut Ui) {
        for path in self.settings.recent.clone() {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
                self.request(Intent::Open(Some(path)));
            }
        }
    }
}
