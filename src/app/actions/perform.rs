//! Carries out actions. Both matches are exhaustive, so none can be forgotten.

use std::time::Duration;

use super::Action;
use super::command::Command;
use crate::app::App;
use crate::app::canvas::Canvas;
use crate::app::dialogs::{Dialog, ExportDialog, Help, Topic, Wanted};
use crate::app::files::Filing;
use crate::app::files::intent::Intent;
use crate::app::jobs::search::Goal;
use crate::app::panels::Tab;
use crate::app::shell::focus::WindowPart;
use crate::app::workspace::tool::Tool;
use crate::app::workspace::{Workspace, finding};
use crate::construct::covering_agent;
use crate::edit::{AgentEdit, Document, Edit, Selection, ZoneEdit};
use crate::figure::{FloatPoint, Orientation};
use crate::number::Number;
use crate::schedule::{Schedule, Zone};
use crate::wording::count;

/// The factor by which a key zooms.
const ZOOM_STEP: f64 = 1.5;
/// How far an arrow key pans, in pixels.
const PAN_STEP: f64 = 40.0;

impl App {
    /// Carries out all that has been asked for, and whatever that asks for in turn.
    pub(crate) fn perform_all(&mut self) {
        while !self.actions.is_empty() {
            for action in std::mem::take(&mut self.actions) {
                let zone = self.workspace.document().selection().zone();
                self.perform(action);
                self.workspace.catch_up();
                if self.workspace.document().selection().zone().is_some_and(|now| Some(now) != zone)
                {
                    self.inspector.tab = Tab::Fence;
                }
            }
            self.context.request_repaint();
        }
    }

    fn perform(&mut self, action: Action) {
        let workspace = &mut self.workspace;
        match action {
            Action::Command(command) => self.obey(command),
            Action::Set(setting) => {
                self.settings.set(setting);
                self.context.set_theme(self.settings.theme);
            }
            Action::Select(selection) => workspace.select(selection),
            Action::Reveal(selection) => self.reveal(selection),
            Action::Explain(finding) => self.canvas.explain(finding, workspace),
            Action::Edit(edit @ Edit::SetHorizon(Some(_))) => {
                workspace.edit(edit);
                workspace.say_unless_refused(
                    "Paths no longer repeat: an agent stands still before and after its path.",
                );
                self.canvas.camera.fit();
            }
            Action::Edit(edit @ Edit::SetFence(..)) => {
                self.change_fence(|workspace| workspace.edit(edit));
            }
            Action::Edit(edit) => workspace.edit(edit),
            Action::Adjust(control, edit @ Ok(Edit::SetFence(..))) => {
                self.change_fence(|workspace| workspace.enter(control, edit));
            }
            Action::Adjust(control, edit) => {
                if matches!(edit, Ok(Edit::SetPeriod { .. })) {
                    self.canvas.camera.follow_period();
                }
                workspace.enter(control, edit);
            }
            Action::Gesture(motion) => workspace.follow(motion),
            Action::Rebuild(arguments, schedule) => match workspace.rebuild(arguments, schedule) {
                Ok(()) => self.canvas.camera.fit(),
                Err(refusal) => workspace.complain(refusal),
            },
            Action::LookAtLosses(agents) => {
                workspace.analysis.look_at_losses(&self.context, agents);
            }
            Action::PlanWithout(agent) => self.plan_for_site(Some(agent)),
            Action::Search(goal) => {
                let budget = Duration::from_secs(self.settings.search_seconds.max(1).into());
                workspace.start_search(&self.context, goal, budget);
            }
            Action::StopSearch => workspace.stop_search(),
            Action::CancelAnalysis => workspace.analysis.cancel(),
            Action::Analyse => workspace.analysis.request(workspace.document().in_effect(), true),
            Action::Request(intent) => self.filing().request(intent),
            Action::Proceed(intent) => self.filing().proceed(intent),
            Action::SaveBefore(intent) => self.filing().save(Some(intent)),
            Action::SaveCopy(then) => self.filing().save_as(" copy", then),
            Action::Overwrite(path, then) => self.filing().write(&path, then),
            Action::Reload(opened) => self.filing().reload(opened),
            Action::KeepOver(opened) => self.filing().acknowledge(opened),
            Action::Discard(orphan) => orphan.discard(),
            Action::Answer(answer) => self.filing().answer(answer),
            Action::AskFor(wanted) => self.filing().ask_for(wanted),
            Action::OpenAll(paths) => self.filing().open_all(paths),
            Action::AskHere => self.filing().ask_here(),
            Action::Export(export) => self.filing().export(export),
            Action::CopyImage(export) => self.filing().copy_image(export),
            Action::CopyIdleTime => {
                if let Some(coverage) = workspace.analysis.coverage() {
                    self.context.copy_text(coverage.idle_time().to_string());
                    workspace.say("Copied the exact idle time.");
                }
            }
            Action::ShowAfresh => {
                self.canvas = Canvas::default();
                self.playback.rewind();
                self.dialogs.forget_document();
                if workspace.document().schedule().agents.is_empty() {
                    self.inspector.tab = Tab::Agents;
                }
            }
            Action::QuitNow => self.filing().quit(),
            Action::Close => {
                self.may_close = true;
                self.context.send_viewport_cmd(egui::ViewportCommand::Close);
            }
        }
    }

    fn obey(&mut self, command: Command) {
        if !self.controls().allows(command) {
            return;
        }
        let settings = &mut self.settings;
        let workspace = &mut self.workspace;
        let selection = workspace.document().selection().clone();
        let of_agent = |edit| Edit::Agent(selection.agent().unwrap_or(0), edit);
        match command {
            Command::New => self.filing().request(Intent::New),
            Command::Plan => self.dialogs.push(Dialog::Plan),
            Command::Open => self.filing().request(Intent::Open(None)),
            Command::Import => self.filing().ask_for(Wanted::Either),
            Command::Save => self.filing().save(None),
            Command::SaveAs => self.filing().save_as("", None),
            Command::Export => {
                let dialog = self.export_dialog();
                self.dialogs.open_export(dialog);
            }
            Command::CopyImage => match self.export_dialog().export() {
                Ok(export) => self.filing().copy_image(export),
                Err(problem) => self.workspace.complain(problem),
            },
            Command::Quit => self.filing().request(Intent::Quit),
            Command::Undo => {
                if !self.workspace.retract() && !self.cancel_gesture() {
                    self.travel(Document::undo);
                }
            }
            Command::Redo => self.travel(Document::redo),
            Command::Escape => self.escape(),
            Command::Finish => workspace.finish_with(settings.aids),
            Command::FinishAsDrawn => workspace.finish_with(settings.aids.lifted()),
            Command::Delete => {
                if !workspace.retract() {
                    let of_zone = selection.zone().map(|zone| Edit::Zone(zone, ZoneEdit::Delete));
                    workspace.edit(of_zone.unwrap_or(Edit::DeleteBreakpoints));
                }
            }
            Command::Insert => workspace.edit(Edit::InsertAfterSelection),
            Command::SelectPath => {
                workspace.finish_gesture();
                let schedule = workspace.document().schedule();
                workspace
                    .select(Selection::of(schedule.handles_of(selection.agent().unwrap_or(0))));
            }
            Command::Next | Command::Previous => self.step_selection(command == Command::Next),
            Command::Nudge(across, up) => self.nudge(across, up),
            Command::AddAgent => {
                workspace.edit(Edit::AddAgent);
                (workspace.tool, self.inspector.tab) = (Tool::Draw, Tab::Agents);
            }
            Command::AddZone | Command::AddStation => self.add_zone(command == Command::AddStation),
            Command::DuplicateAgent => {
                let target = workspace.document().schedule().targets().min();
                let delay = target.or(workspace.analysis.tightest_target()).cloned();
                workspace.edit(of_agent(AgentEdit::Duplicate(delay)));
            }
            Command::MirrorAgent => workspace.edit(of_agent(AgentEdit::Mirror)),
            Command::DeleteAgent => workspace.edit(of_agent(AgentEdit::Delete)),
            Command::FitSpeed => workspace.edit(of_agent(AgentEdit::FitSpeed)),
            Command::FitAgentToPeriod => self.fit_to_period(selection.agent()),
            Command::FitAllToPeriod => self.fit_to_period(None),
            Command::Cover => self.cover(),
            Command::PlanForSite => self.plan_for_site(None),
            Command::Improve if workspace.search().is_some() => workspace.stop_search(),
            Command::Improve => self.actions.push(Action::Search(Goal::Improve)),
            Command::Solve => {
                workspace.finish_gesture();
                self.dialogs.open_solve(workspace.document().schedule(), settings.search_seconds);
            }
            Command::Use(tool) => {
                workspace.finish_gesture();
                workspace.tool = tool;
            }
            Command::ToggleSnap => settings.aids.snap ^= true,
            Command::ToggleGrid => settings.aids.grid ^= true,
            Command::ToggleLimit => settings.aids.limit ^= true,
            Command::Fit => self.canvas.camera.fit(),
            Command::ZoomIn => self.canvas.camera.zoom_about_middle(ZOOM_STEP),
            Command::ZoomOut => self.canvas.camera.zoom_about_middle(1.0 / ZOOM_STEP),
            Command::SwapAxes => {
                settings.orientation =
                    settings.orientation.arrange(Orientation::TimeUp, Orientation::TimeAcross).0;
            }
            Command::ToggleGallery => settings.shows_gallery ^= true,
            Command::ToggleProfile => settings.shows_profile ^= true,
            Command::TogglePlayback => self.playback.toggle(),
            Command::Play => self.playback.play_or_pause(),
            Command::GoToMenus => self.focus.jump_to(WindowPart::Menus),
            Command::GoToTable => self.go_to_table(),
            Command::NextPart => self.focus.step(&self.context, true),
            Command::PreviousPart => self.focus.step(&self.context, false),
            Command::Help => self.dialogs.push(Dialog::Help(Help::on(Topic::Diagram))),
            Command::ListKeys => self.dialogs.push(Dialog::Help(Help::on(Topic::Keys))),
        }
    }

    pub(crate) fn filing(&mut self) -> Filing<'_> {
        let Self { files, workspace, settings, dialogs, actions, .. } = self;
        Filing { files, workspace, settings, dialogs, actions }
    }

    /// Opens the planner for the agents that are switched on, but for one that is lost.
    fn plan_for_site(&mut self, lost: Option<usize>) {
        self.workspace.finish_gesture();
        let state = self.workspace.document().state();
        let off = (0..state.switches.len()).filter(|&agent| state.switches[agent].off);
        self.dialogs.open_plan(&state.schedule, &off.chain(lost).collect::<Vec<_>>());
    }

    fn travel(&mut self, step: fn(&mut Document)) {
        self.workspace.travel(step);
        self.canvas.camera.follow_period();
    }

    fn fit_to_period(&mut self, agent: Option<usize>) {
        let paths = count(agent.map_or(self.workspace.team.strays().len(), |_| 1), "path");
        self.workspace.edit(Edit::FitToPeriod(agent));
        self.workspace
            .say_unless_refused(format!("Fitted {paths} to the period, within the speed limits."));
        self.canvas.camera.follow_period();
    }

    fn add_zone(&mut self, is_station: bool) {
        self.workspace.finish_gesture();
        let room = self.workspace.document().schedule().room_for_a_zone();
        let station = Zone::station(Number::simplest_between(&room.start, &room.end));
        let zone = Zone::new(room.start, room.end).ok().filter(|_| !is_station).unwrap_or(station);
        self.workspace.edit(Edit::AddZone(zone));
    }

    /// Changes the fence, and tells the user if that has cut or split a zone.
    fn change_fence(&mut self, change: impl FnOnce(&mut Workspace)) {
        let partial_zones = |schedule: &Schedule| {
            let mut zones = schedule.zones().to_vec();
            zones.retain(|zone| !zone.is_all_of(&schedule.fence));
            zones
        };
        let before = partial_zones(self.workspace.document().settled_schedule());
        change(&mut self.workspace);
        let zones = partial_zones(self.workspace.document().schedule());
        if zones.len() > before.len() {
            self.workspace.say_unless_refused("Zones that reached round the seam are now in two.");
        } else if zones != before {
            self.workspace
                .say_unless_refused("Zones that reached the end of the fence were fitted to it.");
        }
    }

    fn reveal(&mut self, selection: Selection) {
        self.workspace.select(selection);
        self.canvas.reveal_selection(&self.context, &self.workspace);
    }

    fn step_selection(&mut self, forwards: bool) {
        self.workspace.finish_gesture();
        let document = self.workspace.document();
        self.reveal(document.selection().stepped(document.schedule(), forwards));
    }

    fn go_to_table(&mut self) {
        if self.workspace.document().selection().agent().is_none() {
            self.workspace.select(Selection::of_agent(Some(0)));
        }
        self.inspector.tab = Tab::Agents;
        self.focus.jump_to(WindowPart::Table);
    }

    /// Cancels the gesture under way; false if there was none.
    fn cancel_gesture(&mut self) -> bool {
        let was_under_way = self.workspace.cancel_gesture();
        if was_under_way {
            self.context.stop_dragging();
        }
        was_under_way
    }

    /// Ends the innermost thing that is going on.
    fn escape(&mut self) {
        if self.files.is_opening() {
            self.files.abandon_opening();
        } else if self.workspace.search().is_some() {
            self.workspace.stop_search();
        } else if !self.cancel_gesture()
            && !self.canvas.end_explanation()
            && std::mem::take(&mut self.workspace.tool) == Tool::Edit
            && !self.files.abandon_exports()
        {
            self.workspace.select(Selection::default());
        }
    }

    /// With nothing selected, the arrow keys pan.
    fn nudge(&mut self, across: i8, up: i8) {
        let Some(projection) = self.canvas.projection() else { return };
        let (time, position) = self.settings.orientation.arrange(f64::from(across), f64::from(up));
        if self.workspace.document().selection().is_movable() {
            self.workspace.nudge(&projection, FloatPoint::new(time, position), self.settings.aids);
        } else {
            let step = projection.pixel() * PAN_STEP;
            self.canvas.camera.pan(FloatPoint::new(time * step.time, position * step.position));
        }
    }

    /// Adds the agent that covers the uncovered triangle of interest, or else the first.
    fn cover(&mut self) {
        self.workspace.finish_gesture();
        self.workspace.catch_up();
        let chosen = self.canvas.region_of_interest(&self.context, &self.workspace, &self.settings);
        let diagram = chosen.map_or(&**self.workspace.analysis.diagram(), |(diagram, _)| diagram);
        let Some(coverage) = &diagram.coverage else { return };
        let chosen = chosen.and_then(|(_, index)| coverage.uncovered().get(index));
        let Some(region) = chosen.or_else(|| finding::first_with_a_width(coverage)) else { return };
        match covering_agent(&diagram.schedule, coverage, region) {
            Ok(agent) => self.workspace.edit(Edit::Cover(agent)),
            Err(reason) => self.workspace.complain(reason),
        }
    }

    fn export_dialog(&mut self) -> ExportDialog {
        self.workspace.finish_gesture();
        self.workspace.catch_up();
        ExportDialog::new(
            self.workspace.analysis.diagram(),
            self.canvas.projection(),
            &self.settings,
        )
    }
}
