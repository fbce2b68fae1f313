//! The diagram's context menu.

use egui::{Button, Ui};

use super::input;
use super::screen::Screen;
use crate::app::actions::command::Command;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::construct::covering_agent;
use crate::edit::{Edit, Hit, Selection};
use crate::figure::PagePoint;
use crate::wording::sentence;

/// What was under the pointer when the menu was asked for.
#[derive(Debug, Default)]
pub(super) struct ContextMenu {
    hit: Option<Hit>,
    /// All the breakpoints there, which may belong to several agents.
    breakpoints: Vec<Hit>,
    region: Option<usize>,
    /// The version of the analysis that the indices refer to.
    version: u64,
}

impl ContextMenu {
    /// The menu for a place. It also selects what the menu's commands are to act on.
    pub(super) fn at(screen: &Screen<'_>, at: PagePoint, actions: &mut Actions) -> Self {
        let hit = screen.pick(at);
        let selection = screen.workspace.document().selection();
        actions.extend(hit.and_then(|hit| {
            let handle = hit.handle(screen.diagram);
            if hit.is_leg {
                Some(Action::Select(Selection::of_agent(Some(hit.agent))))
            } else {
                (!selection.handles().contains(&handle))
                    .then(|| Action::Select(Selection::of([handle])))
            }
        }));
        Self {
            hit,
            breakpoints: screen.picker().breakpoints(at),
            region: screen.region_at(at).map(|(region, _)| region),
            version: screen.workspace.analysis.version(),
        }
    }

    pub(super) fn show(
        &self,
        ui: &mut Ui,
        screen: &Screen<'_>,
        controls: Controls<'_>,
        actions: &mut Actions,
    ) {
        let diagram = screen.diagram;
        if self.version != screen.workspace.analysis.version() {
            return ui.close();
        }
        if self.breakpoints.len() > 1 {
            for handle in self.breakpoints.iter().take(12).map(|hit| hit.handle(diagram)) {
                let name = diagram.schedule.agent_name(handle.agent);
                if ui.button(format!("Select {name}, breakpoint {}", handle.index + 1)).clicked() {
                    actions.push(Action::Select(Selection::of([handle])));
                }
            }
            ui.separator();
        }
        if let Some((index, coverage)) = self.region.zip(diagram.coverage.as_ref())
            && let region = &coverage.uncovered()[index]
            && !region.is_at_a_station()
        {
            let agent = covering_agent(&diagram.schedule, coverage, region);
            let cover = ui.add_enabled(agent.is_ok(), Button::new("Cover with a new agent"));
            match agent {
                Ok(agent) => {
                    actions.extend(cover.clicked().then_some(Action::Edit(Edit::Cover(agent))));
                }
                Err(reason) => drop(cover.on_disabled_hover_text(sentence(&reason.to_string()))),
            }
            ui.separator();
        }
        let Some(hit) = self.hit else {
            let commands = [Command::AddAgent, Command::Fit, Command::SwapAxes, Command::CopyImage];
            return controls.menu_items(ui, &commands, actions);
        };
        if !hit.is_leg {
            controls.menu_items(ui, &[Command::Delete], actions);
        } else if ui.button("Insert a breakpoint here").clicked() {
            actions.push(input::insertion(screen, hit));
        }
        controls.menu_items(ui, &[Command::SelectPath], actions);
        ui.separator();
        let commands = [
            Command::DuplicateAgent,
            Command::MirrorAgent,
            Command::FitSpeed,
            Command::FitAgentToPeriod,
            Command::DeleteAgent,
        ];
        controls.menu_items(ui, &commands, actions);
    }
}
