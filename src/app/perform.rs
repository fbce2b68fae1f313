//! Carries out commands.

use super::chooser::Purpose;
use super::command::Command;
use super::dialogs::{Dialog, Export, ExportDialog, PlanDialog};
use super::files::Intent;
use super::job::Job;
use super::tool::Tool;
use super::{App, Tab};
use crate::construct::covering_agent;
use crate::edit::{Drag, Refusal, Selection, State};
use crate::figure::{Orientation, Spot};

impl App {
    pub(super) fn can_perform(&self, command: Command) -> bool {
        let (document, coverage) = (&self.workspace.document, self.workspace.analysis.coverage());
        let selection = document.selection();
        match command {
            Command::Undo => {
                document.undo_label().is_some() || document.is_previewing() || self.canvas.is_busy()
            }
            Command::Redo => document.redo_label().is_some(),
            Command::Export | Command::CopyImage => coverage.is_some(),
            Command::Delete => !selection.handles().is_empty() || self.canvas.is_busy(),
            Command::Insert => !selection.handles().is_empty(),
            Command::SelectPath
            | Command::DuplicateAgent
            | Command::MirrorAgent
            | Command::DeleteAgent
            | Command::FitSpeed => selection.agent().is_some(),
            Command::Cover => coverage.is_some_and(|coverage| !coverage.uncovered().is_empty()),
            Command::Improve | Command::Next | Command::Previous => {
                !document.schedule().agents.is_empty()
            }
            _ => true,
        }
    }

    /// Whether a switch is on; `None` for a command that is no switch.
    pub(super) fn is_on(&self, command: Command) -> Option<bool> {
        Some(match command {
            Command::Use(tool) => self.canvas.tool == tool,
            Command::ToggleSnap => self.settings.aids.snap,
            Command::ToggleGrid => self.settings.aids.grid,
            Command::ToggleLimit => self.settings.aids.limit,
            Command::SwapAxes => self.settings.orientation == Orientation::TimeAcross,
            Command::ToggleGallery => self.settings.shows_gallery,
            Command::ToggleProfile => self.settings.shows_profile,
            Command::TogglePlayback => self.playback.is_shown,
            _ => return None,
        })
    }

    pub(super) fn perform(&mut self, command: Command) {
        if self.can_perform(command)
            && !self.perform_on_view(command)
            && !self.perform_on_gesture(command)
        {
            self.canvas.finish_gesture(&mut self.workspace);
            self.workspace.catch_up();
            self.perform_on_document(command);
        }
        self.workspace.catch_up();
        self.context.request_repaint();
    }

    /// False if the command is not about what is shown.
    fn perform_on_view(&mut self, command: Command) -> bool {
        let settings = &mut self.settings;
        match command {
            Command::ToggleSnap => settings.aids.snap ^= true,
            Command::ToggleGrid => settings.aids.grid ^= true,
            Command::ToggleLimit => settings.aids.limit ^= true,
            Command::ToggleGallery => settings.shows_gallery ^= true,
            Command::ToggleProfile => settings.shows_profile ^= true,
            Command::SwapAxes => {
                settings.orientation =
                    settings.orientation.arrange(Orientation::TimeUp, Orientation::TimeAcross).0;
            }
            Command::Fit => self.canvas.camera.fit(),
            Command::ZoomIn => self.canvas.camera.zoom_about_middle(1.5),
            Command::ZoomOut => self.canvas.camera.zoom_about_middle(1.0 / 1.5),
            Command::TogglePlayback => self.playback.toggle(),
            Command::Play => self.playback.play_or_pause(),
            Command::Help => self.dialogs.push(Dialog::Help),
            _ => return false,
        }
        true
    }

    /// False if the command is not about a gesture under way.
    fn perform_on_gesture(&mut self, command: Command) -> bool {
        match command {
            Command::Escape if self.files.is_opening() => self.files.abandon_opening(),
            Command::Escape | Command::Improve if self.search.is_some() => self.finish_search(),
            Command::Delete | Command::Undo
                if self.canvas.retract(self.workspace.document.schedule()) => {}
            Command::Escape | Command::Undo
                if self.search.is_none()
                    && (self.canvas.is_busy() || self.workspace.document.is_previewing()) =>
            {
                self.canvas.cancel_gesture();
                self.workspace.document.cancel();
                self.context.stop_dragging();
            }
            Command::Finish => self.canvas.finish_gesture(&mut self.workspace),
            _ => return false,
        }
        true
    }

    fn perform_on_document(&mut self, command: Command) {
        let (selection, target) = (
            self.workspace.document.selection().clone(),
            self.workspace.document.target().cloned(),
        );
        let agent = selection.agent().unwrap_or(0);
        match command {
            Command::New => self.request(Intent::New),
            Command::Open => self.request(Intent::Open(None)),
            Command::Quit => self.request(Intent::Quit),
            Command::Plan => self.dialogs.push(Dialog::Plan(PlanDialog::default().into())),
            Command::Save => self.save(None),
            Command::SaveAs => self.ask(Purpose::Save(None), Some(self.file_stem())),
            Command::Export => self.dialogs.push(Dialog::Export(Box::new(ExportDialog::new(self)))),
            Command::CopyImage => match ExportDialog::new(self).export() {
                Ok(export) => self.copy_image(export),
                Err(problem) => self.workspace.complain(problem),
            },
            Command::Undo | Command::Redo => {
                self.finish_search();
                if command == Command::Undo {
                    self.workspace.document.undo();
                } else {
                    self.workspace.document.redo();
                }
                self.workspace.notice = None;
            }
            Command::Escape if self.canvas.tool != Tool::Edit => self.canvas.tool = Tool::Edit,
            Command::Escape => self.workspace.document.select(Selection::default()),
            Command::Delete => {
                self.workspace.edit("Delete breakpoints", State::delete_selected_breakpoints);
            }
            Command::Insert => {
                if let Some(&handle) = selection.handles().first() {
                    self.workspace.edit("Insert breakpoint", |state| state.insert_after(handle));
                }
            }
            Command::SelectPath => self
                .workspace
                .document
                .select(Selection::of(self.workspace.document.schedule().handles_of(agent))),
            Command::Next | Command::Previous => {
                self.workspace.document.select(
                    selection.stepped(self.workspace.document.schedule(), command == Command::Next),
                );
                self.canvas.reveal_selection(&self.context, &self.workspace);
            }
            Command::Nudge(across, up) => self.nudge(across, up),
            Command::AddAgent => {
                self.workspace.edit("Add agent", State::add_standing_agent);
                (self.canvas.tool, self.tab) = (Tool::Draw, Tab::Agents);
            }
            Command::DuplicateAgent => self.workspace.edit("Duplicate agent", |state| {
                state.duplicate_agent(agent, target.as_ref());
                Ok(())
            }),
            Command::MirrorAgent => {
                self.workspace.edit("Mirror agent", |state| state.mirror_agent(agent));
            }
            Command::DeleteAgent => self.workspace.edit("Delete agent", |state| {
                state.delete_agent(agent);
                Ok(())
            }),
            Command::FitSpeed => self.workspace.edit("Set speed", |state| state.fit_speed(agent)),
            Command::Cover => {
                self.cover(self.canvas.region_of_interest(&self.workspace).unwrap_or(0));
            }
            Command::Improve => self.start_search(),
            Command::Use(tool) => self.canvas.tool = tool,
            _ => {}
        }
    }

    /// With nothing selected, the arrow keys pan.
    fn nudge(&mut self, across: i8, up: i8) {
        let (time, position) = self.settings.orientation.arrange(f64::from(across), f64::from(up));
        let (steps, Some(projection)) = (Spot::new(time, position), self.canvas.projection) else {
            return;
        };
        if self.workspace.document.selection().handles().is_empty() {
            let pixel = projection.pixel() * 40.0;
            self.canvas
                .camera
                .pan(Spot::new(steps.time * pixel.time, steps.position * pixel.position));
        } else {
            let (diagram, workspace) =
                (self.workspace.analysis.diagram().clone(), &mut self.workspace);
            let outcome = workspace.available().and_then(|()| {
                Drag::nudge(
                    &mut workspace.document,
                    diagram,
                    &projection,
                    steps,
                    self.settings.aids,
                )
            });
            workspace.report(outcome);
        }
    }

    /// Adds the agent that covers an uncovered triangle.
    pub(super) fn cover(&mut self, region: usize) {
        let diagram = self.workspace.analysis.diagram().clone();
        let Some((coverage, region)) = diagram
            .coverage
            .as_ref()
            .and_then(|coverage| Some((coverage, coverage.uncovered().get(region)?)))
        else {
            return;
        };
        self.workspace.edit("Cover triangle", |state| {
            let agent = covering_agent(&diagram.schedule, coverage, region)
                .map_err(|reason| Refusal(reason.to_string()))?;
            state.add_agent(agent);
            Ok(())
        });
    }

    pub(super) fn copy_image(&mut self, export: Export) {
        let context = self.context.clone();
        self.files.exporting = Some(Job::spawn(&self.context, move || export.copy(&context)));
    }
}
