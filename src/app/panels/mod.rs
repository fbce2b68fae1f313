//! The panels round the diagram.

mod agents;
mod breakpoints;
mod fence;
mod findings;
mod gallery;
mod legend;
mod menu;
mod playback;
mod preset;
mod status;
mod toolbar;
mod verdict;

use egui::Ui;

pub(super) use gallery::Gallery;
pub(super) use playback::Playback;

use super::{App, widgets};

/// The width of the labels in the inspector's forms.
const LABEL: f32 = 78.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tab {
    #[default]
    Agents,
    Findings,
    Fence,
}

impl App {
    /// The verdict, and under it the tab that is chosen.
    pub(super) fn inspector(&mut self, ui: &mut Ui) {
        self.verdict(ui);
        ui.separator();
        ui.horizontal(|ui| {
            widgets::choice(
                ui,
                &mut self.tab,
                [(Tab::Agents, "Agents"), (Tab::Findings, "Findings"), (Tab::Fence, "Fence")],
            )
        });
        let is_editable = !self.workspace.is_lent;
        match self.tab {
            Tab::Agents => drop(ui.add_enabled_ui(is_editable, |ui| self.agents_tab(ui))),
            Tab::Findings => self.findings_tab(ui),
            Tab::Fence => drop(ui.add_enabled_ui(is_editable, |ui| self.fence_tab(ui))),
        }
    }
}
