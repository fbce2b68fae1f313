//! Buttons and menu items for commands, which know whether a command applies and whether it is on.

use egui::{Button, Ui};

use super::command::Command;
use super::{Action, Actions};
use crate::app::shell::focus::WindowPart;
use crate::app::shell::settings::Settings;
use crate::app::workspace::{Workspace, finding};
use crate::figure::Orientation;

#[derive(Clone, Copy)]
pub(crate) struct Controls<'a> {
    pub(crate) workspace: &'a Workspace,
    pub(crate) settings: &'a Settings,
    pub(crate) shows_playback: bool,
}

/// Whether a command can be given now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Availability {
    Unavailable,
    Available,
    /// The command is a switch, which is on or off.
    Switch(bool),
}

impl Controls<'_> {
    pub(super) fn allows(self, command: Command) -> bool {
        self.availability(command) != Availability::Unavailable
    }

    fn availability(self, command: Command) -> Availability {
        let Self { workspace, settings, shows_playback } = self;
        let document = workspace.document();
        let coverage = workspace.analysis.coverage();
        let selection = document.selection();
        let is_busy = workspace.is_busy();
        let given =
            |applies| if applies { Availability::Available } else { Availability::Unavailable };
        match command {
            Command::Undo => {
                given(document.undo_label().is_some() || document.is_previewing() || is_busy)
            }
            Command::Redo => given(document.redo_label().is_some()),
            Command::Export | Command::CopyImage => given(coverage.is_some()),
            Command::Delete => given(selection.is_movable() || is_busy),
            Command::Insert => given(!selection.handles().is_empty()),
            Command::SelectPath
            | Command::DuplicateAgent
            | Command::MirrorAgent
            | Command::DeleteAgent
            | Command::FitSpeed => given(selection.agent().is_some()),
            Command::FitAgentToPeriod => {
                given(selection.agent().is_some_and(|agent| workspace.team.is_left_by(agent)))
            }
            Command::FitAllToPeriod => given(!workspace.team.strays().is_empty()),
            Command::Cover => given(coverage.and_then(finding::first_with_a_width).is_some()),
            Command::Next | Command::Previous if selection.zone().is_some() => {
                Availability::Available
            }
            Command::GoToTable | Command::Improve | Command::Next | Command::Previous => {
                given(!document.schedule().agents.is_empty())
            }
            Command::Solve => {
                given(!document.schedule().agents.is_empty() && workspace.is_editable())
            }
            Command::PlanForSite => given(workspace.is_editable()),
            Command::Use(tool) => Availability::Switch(workspace.tool == tool),
            Command::ToggleSnap => Availability::Switch(settings.aids.snap),
            Command::ToggleGrid => Availability::Switch(settings.aids.grid),
            Command::ToggleLimit => Availability::Switch(settings.aids.limit),
            Command::SwapAxes => {
                Availability::Switch(settings.orientation == Orientation::TimeAcross)
            }
            Command::ToggleGallery => Availability::Switch(settings.shows_gallery),
            Command::ToggleProfile => Availability::Switch(settings.shows_profile),
            Command::TogglePlayback => Availability::Switch(shows_playback),
            Command::New
            | Command::Plan
            | Command::Open
            | Command::Import
            | Command::Save
            | Command::SaveAs
            | Command::Quit
            | Command::Escape
            | Command::Finish
            | Command::FinishAsDrawn
            | Command::Nudge(..)
            | Command::AddAgent
            | Command::AddZone
            | Command::AddStation
            | Command::Fit
            | Command::ZoomIn
            | Command::ZoomOut
            | Command::Play
            | Command::GoToMenus
            | Command::NextPart
            | Command::PreviousPart
            | Command::Help
            | Command::ListKeys => Availability::Available,
        }
    }

    /// A button with the command's shortcut in its tooltip.
    pub(crate) fn button(
        self,
        ui: &mut Ui,
        command: Command,
        text: &str,
        tip: &str,
    ) -> Option<Action> {
        let button = match self.availability(command) {
            Availability::Switch(is_on) => Button::selectable(is_on, text),
            Availability::Available | Availability::Unavailable => Button::new(text),
        };
        let shortcut = command.shortcut(ui.ctx());
        let tip = if shortcut.is_empty() { tip.into() } else { format!("{tip} ({shortcut})") };
        let response = ui.add_enabled(self.allows(command), button).on_hover_text(tip);
        if command == Command::Use(self.workspace.tool) {
            WindowPart::Tools.is_entered_at(&response);
        }
        response.clicked().then_some(Action::Command(command))
    }

    pub(crate) fn menu_items(self, ui: &mut Ui, commands: &[Command], actions: &mut Actions) {
        let document = self.workspace.document();
        for &command in commands {
            let steps =
                [(Command::Undo, document.undo_label()), (Command::Redo, document.redo_label())];
            let step = steps.into_iter().find_map(|(its, step)| step.filter(|_| its == command));
            let step = step.map(|step| format!(" {}", step.to_lowercase())).unwrap_or_default();
            let tick =
                if self.availability(command) == Availability::Switch(true) { "  ✓" } else { "" };
            let label = match (command, document.selection().zone()) {
                (Command::Delete, Some(_)) => "Delete zone",
                (Command::Next, Some(_)) => "Next zone",
                (Command::Previous, Some(_)) => "Previous zone",
                _ => command.label(),
            };
            let button = Button::new(format!("{label}{step}{tick}"))
                .shortcut_text(command.shortcut(ui.ctx()));
            if ui.add_enabled(self.allows(command), button).clicked() {
                ui.close();
                actions.push(Action::Command(command));
            }
        }
    }
}
