//! The diagram's context menu.

use egui::{Button, Ui};

use super::input;
use crate::app::App;
use crate::app::command::Command;
use crate::construct::covering_agent;
use crate::edit::Selection;
use crate::wording::sentence;

impl App {
    pub(super) fn context_menu(&mut self, ui: &mut Ui) {
        let (subject, diagram) = (&self.canvas.subject, self.workspace.analysis.diagram().clone());
        if subject.version != self.workspace.analysis.version() {
            return ui.close();
        }
        let (hit, region) = (subject.hit, subject.region);
        if subject.breakpoints.len() > 1 {
            for handle in subject.breakpoints.iter().take(12).map(|hit| hit.handle(&diagram)) {
                if ui
                    .button(format!(
                        "Select {}, breakpoint {}",
                        diagram.schedule.agent_name(handle.agent),
                        handle.index + 1
                    ))
                    .clicked()
                {
                    self.workspace.document.select(Selection::of([handle]));
                }
            }
            ui.separator();
        }
        if let Some((region, coverage)) = region.zip(diagram.coverage.as_ref()) {
            let agent = covering_agent(&diagram.schedule, coverage, &coverage.uncovered()[region]);
            let reason = agent
                .as_ref()
                .err()
                .map(|reason| sentence(&reason.to_string()))
                .unwrap_or_default();
            if ui
                .add_enabled(agent.is_ok(), Button::new("Cover with a new agent"))
                .on_disabled_hover_text(reason)
                .clicked()
            {
                self.cover(region);
            }
            ui.separator();
        }
        let Some((hit, projection)) = hit.zip(self.canvas.projection) else {
            for command in [Command::AddAgent, Command::Fit, Command::SwapAxes, Command::CopyImage]
            {
                self.menu_item(ui, command);
            }
            return;
        };
        if !hit.is_leg {
            self.menu_item(ui, Command::Delete);
        } else if ui.button("Insert a breakpoint here").clicked() {
            input::insert_at(hit, &projection, &mut self.workspace);
        }
        self.menu_item(ui, Command::SelectPath);
        ui.separator();
        for command in
            [Command::DuplicateAgent, Command::MirrorAgent, Command::FitSpeed, Command::DeleteAgent]
        {
            self.menu_item(ui, command);
        }
    }
}
