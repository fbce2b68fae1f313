//! The panel on the right: the verdict, and under it the tab that is chosen.
//!
//! This file lays out the panel; read it first. Each other file is the verdict, a tab or a part of one.

mod agents;
mod breakpoints;
mod fence;
mod findings;
mod loss;
mod measures;
mod verdict;
mod zone_verdicts;
mod zones;

use egui::Ui;

use crate::app::actions::Actions;
use crate::app::actions::controls::Controls;
use crate::app::shell::focus::WindowPart;
use crate::app::widgets::terms;
use crate::app::workspace::finding::FindingId;
use findings::FindingsPanel;
use zone_verdicts::ZoneVerdicts;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Tab {
    #[default]
    Agents,
    Findings,
    Fence,
}

#[derive(Default)]
pub(in crate::app) struct Inspector {
    pub(in crate::app) tab: Tab,
    zones: ZoneVerdicts,
    findings: FindingsPanel,
}

impl Inspector {
    pub(in crate::app) fn show(
        &mut self,
        ui: &mut Ui,
        controls: Controls<'_>,
        explained: Option<FindingId>,
        actions: &mut Actions,
    ) {
        let workspace = controls.workspace;
        verdict::show(ui, controls, actions);
        self.zones.show(ui, workspace, explained, actions);
        verdict::show_measures(ui, controls, actions);
        ui.separator();
        let tabs = [
            (Tab::Agents, "Agents", terms::AGENTS),
            (Tab::Findings, "Findings", terms::FINDINGS),
            (Tab::Fence, "Fence", terms::FENCE),
        ];
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (tab, label, meaning) in tabs {
                let button = ui.selectable_value(&mut self.tab, tab, label).on_hover_text(meaning);
                if self.tab == tab {
                    WindowPart::Inspector.is_entered_at(&button);
                }
            }
        });
        let is_enabled = workspace.is_editable() || self.tab == Tab::Findings;
        ui.add_enabled_ui(is_enabled, |ui| match self.tab {
            Tab::Agents => agents::show(ui, controls, actions),
            Tab::Findings => self.findings.show(ui, workspace, explained, actions),
            Tab::Fence => fence::show(ui, controls, actions),
        });
    }
}
