//! Carries out actions.

use super::action::Action;
use super::canvas::Tool;
use super::chooser::Purpose;
use super::dialogs::{Dialog, Export, ExportDialog, PlanDialog};
use super::files::Intent;
use super::job::Job;
use super::{App, Tab};
use crate::construct::covering_agent;
use crate::edit::{Drag, Refusal, Selection, State};
use crate::figure::{Orientation, Spot};

impl App {
    pub(super) fn can_perform(&self, action: Action) -> bool {
        let (document, coverage) = (&self.workspace.document, self.workspace.analysis.coverage());
        let selection = document.selection();
        match action {
            Action::Undo => {
                document.undo_label().is_some() || document.is_previewing() || self.canvas.is_busy()
            }
            Action::Redo => document.redo_label().is_some(),
            Action::Export | Action::CopyImage => coverage.is_some(),
            Action::Delete => !selection.handles().is_empty() || self.canvas.is_busy(),
            Action::Insert => !selection.handles().is_empty(),
            Action::SelectPath
            | Action::DuplicateAgent
            | Action::MirrorAgent
            | Action::DeleteAgent
            | Action::FitSpeed => selection.agent().is_some(),
            Action::Cover => coverage.is_some_and(|coverage| !coverage.uncovered().is_empty()),
            Action::Improve | Action::Next | Action::Previous => {
                !document.schedule().agents.is_empty()
            }
            _ => true,
        }
    }

    /// Whether a switch is on; `None` for an action that is no switch.
    pub(super) fn is_on(&self, action: Action) -> Option<bool> {
        Some(match action {
            Action::Use(tool) => self.canvas.tool == tool,
            Action::ToggleSnap => self.settings.aids.snap,
            Action::ToggleGrid => self.settings.aids.grid,
            Action::ToggleLimit => self.settings.aids.limit,
            Action::SwapAxes => self.settings.orientation == Orientation::TimeAcross,
            Action::ToggleGallery => self.settings.shows_gallery,
            Action::ToggleProfile => self.settings.shows_profile,
            Action::TogglePlayback => self.playback.is_shown,
            _ => return None,
        })
    }

    pub(super) fn perform(&mut self, action: Action) {
        if self.can_perform(action)
            && !self.perform_on_view(action)
            && !self.perform_on_gesture(action)
        {
            self.canvas.finish_gesture(&mut self.workspace);
            self.workspace.catch_up();
            self.perform_on_document(action);
        }
        self.workspace.catch_up();
        self.context.request_repaint();
    }

    /// False if the action is not about what is shown.
    fn perform_on_view(&mut self, action: Action) -> bool {
        let settings = &mut self.settings;
        match action {
            Action::ToggleSnap => settings.aids.snap ^= true,
            Action::ToggleGrid => settings.aids.grid ^= true,
            Action::ToggleLimit => settings.aids.limit ^= true,
            Action::ToggleGallery => settings.shows_gallery ^= true,
            Action::ToggleProfile => settings.shows_profile ^= true,
            Action::SwapAxes => {
                settings.orientation =
                    settings.orientation.arrange(Orientation::TimeUp, Orientation::TimeAcross).0;
            }
            Action::Fit => self.canvas.camera.fit(),
            Action::ZoomIn => self.canvas.camera.zoom_about_middle(1.5),
            Action::ZoomOut => self.canvas.camera.zoom_about_middle(1.0 / 1.5),
            Action::TogglePlayback => self.playback.toggle(),
            Action::Play => self.playback.play_or_pause(),
            Action::Help => self.dialogs.push(Dialog::Help),
            _ => return false,
        }
        true
    }

    /// False if the action is not about a gesture under way.
    fn perform_on_gesture(&mut self, action: Action) -> bool {
        match action {
            Action::Escape if self.files.is_opening() => self.files.abandon_opening(),
            Action::Escape | Action::Improve if self.search.is_some() => self.finish_search(),
            Action::Delete | Action::Undo
                if self.canvas.retract(self.workspace.document.schedule()) => {}
            Action::Escape | Action::Undo
                if self.search.is_none()
                    && (self.canvas.is_busy() || self.workspace.document.is_previewing()) =>
            {
                self.canvas.cancel_gesture();
                self.workspace.document.cancel();
                self.context.stop_dragging();
            }
            Action::Finish => self.canvas.finish_gesture(&mut self.workspace),
            _ => return false,
        }
        true
    }

    fn perform_on_document(&mut self, action: Action) {
        let (selection, target) = (
            self.workspace.document.selection().clone(),
            self.workspace.document.target().cloned(),
        );
        let agent = selection.agent().unwrap_or(0);
        match action {
            Action::New => self.request(Intent::New),
            Action::Open => self.request(Intent::Open(None)),
            Action::Quit => self.request(Intent::Quit),
            Action::Plan => self.dialogs.push(Dialog::Plan(PlanDialog::default().into())),
            Action::Save => self.save(None),
            Action::SaveAs => self.ask(Purpose::Save(None), Some(self.file_stem())),
            Action::Export => self.dialogs.push(Dialog::Export(Box::new(ExportDialog::new(self)))),
            Action::CopyImage => match ExportDialog::new(self).export() {
                Ok(export) => self.copy_image(export),
                Err(problem) => self.workspace.complain(problem),
            },
            Action::Undo | Action::Redo => {
                self.finish_search();
                if action == Action::Undo {
                    self.workspace.document.undo();
                } else {
                    self.workspace.document.redo();
                }
                self.workspace.notice = None;
            }
            Action::Escape if self.canvas.tool != Tool::Edit => self.canvas.tool = Tool::Edit,
            Action::Escape => self.workspace.document.select(Selection::default()),
            Action::Delete => {
                self.workspace.edit("Delete breakpoints", State::delete_selected_breakpoints);
            }
            Action::Insert => {
                if let Some(&handle) = selection.handles().first() {
                    self.workspace.edit("Insert breakpoint", |state| state.insert_after(handle));
                }
            }
            Action::SelectPath => self
                .workspace
                .document
                .select(Selection::of(self.workspace.document.schedule().handles_of(agent))),
            Action::Next | Action::Previous => {
                self.workspace.document.select(
                    selection.stepped(self.workspace.document.schedule(), action == Action::Next),
                );
                self.canvas.reveal_selection(&self.context, &self.workspace);
            }
            Action::Nudge(across, up) => self.nudge(across, up),
            Action::AddAgent => {
                self.workspace.edit("Add agent", State::add_standing_agent);
                (self.canvas.tool, self.tab) = (Tool::Draw, Tab::Agents);
            }
            Action::DuplicateAgent => self.workspace.edit("Duplicate agent", |state| {
                state.duplicate_agent(agent, target.as_ref());
                Ok(())
            }),
            Action::MirrorAgent => {
                self.workspace.edit("Mirror agent", |state| state.mirror_agent(agent));
            }
            Action::DeleteAgent => self.workspace.edit("Delete agent", |state| {
                state.delete_agent(agent);
                Ok(())
            }),
            Action::FitSpeed => self.workspace.edit("Set speed", |state| state.fit_speed(agent)),
            Action::Cover => {
                self.cover(self.canvas.region_of_interest(&self.workspace).unwrap_or(0));
            }
            Action::Improve => self.start_search(),
            Action::Use(tool) => self.canvas.tool = tool,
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
