//! The window. It turns input into edits, and paints the same scene that is exported.
//!
//! A frame runs one way. `canvas`, `panels` and `dialogs` read the `workspace` and return `actions`,
//! which are then performed. Slow work goes to `jobs`, and `shell` holds what depends on the desktop.
//! Read `actions/perform.rs` first: it lists all that the window can do.

mod actions;
mod canvas;
mod dialogs;
mod files;
mod jobs;
mod panels;
pub(crate) mod shell;
#[cfg(test)]
mod tests;
mod widgets;
mod workspace;

use egui::{
    CentralPanel, Context, Frame, Margin, Panel, RawInput, SurrenderFocusOn, Ui, ViewportCommand,
};

pub(crate) use shell::host::Start;
pub(crate) use shell::launch::run;

use crate::edit::{Autosave, Orphan};
use crate::presets::Preset;
use actions::controls::Controls;
use actions::{Action, Actions};
use canvas::Canvas;
use dialogs::{Dialog, Dialogs};
use files::Files;
use files::intent::Intent;
use panels::{Gallery, Inspector, PlaybackPanel, introduction, legend, menu, status, toolbar};
use shell::focus::Focus;
use shell::host::Host;
use shell::settings::Settings;
use workspace::{Notice, NoticeKind, Workspace};

struct App {
    context: Context,
    settings: Settings,
    workspace: Workspace,
    canvas: Canvas,
    gallery: Gallery,
    playback: PlaybackPanel,
    inspector: Inspector,
    focus: Focus,
    files: Files,
    dialogs: Dialogs,
    /// What has been asked for and not yet carried out.
    actions: Actions,
    /// Shortcuts that were pressed while a field was being typed in.
    waiting: Vec<actions::command::Command>,
    /// Events that `raw_input_hook` keeps for the next frame.
    held_back: Vec<egui::Event>,
    /// Whether a field had the focus at the end of the last frame.
    was_typing: bool,
    title: String,
    /// Set once closing can lose nothing that the user wants.
    may_close: bool,
}

impl App {
    fn new(
        context: &Context,
        storage: Option<&dyn eframe::Storage>,
        start: Start,
        host: &Host,
    ) -> Self {
        let context = context.clone();
        widgets::theme::install(&context);
        // Quitting is a command here, so that it can ask about unsaved work.
        context.options_mut(|options| options.quit_shortcuts.clear());
        context.options_mut(|options| {
            options.input_options.surrender_focus_on = SurrenderFocusOn::Presses;
        });
        let settings: Settings = storage
            .and_then(|storage| eframe::get_value(storage, eframe::APP_KEY))
            .unwrap_or_default();
        context.set_theme(settings.theme);
        let orphans = host.recovery_folder.as_deref().map(Orphan::find).unwrap_or_default();
        let autosave = host.recovery_folder.as_deref().map(Autosave::start);
        let mut app = Self {
            workspace: Workspace::new(&context, host.engine.clone(), autosave),
            canvas: Canvas::default(),
            gallery: Gallery::new(&context),
            playback: PlaybackPanel::default(),
            inspector: Inspector::default(),
            focus: Focus::default(),
            files: Files::new(&context, host.desktop.clone()),
            dialogs: Dialogs::default(),
            actions: Actions::new(),
            waiting: Vec::new(),
            held_back: Vec::new(),
            was_typing: false,
            title: String::new(),
            may_close: false,
            settings,
            context,
        };
        if let Start::Preset(arguments) = start {
            app.filing().proceed(Intent::Preset(arguments));
        } else {
            // The first preset also shows while a file is being read, and stays if that fails.
            if let Ok(first) = Preset::named("zigzag-block") {
                app.filing().proceed(Intent::Preset(first.defaults()));
            }
            if let Start::File(path) = start {
                app.filing().proceed(Intent::Open(Some(path)));
            }
        }
        if !orphans.is_empty() {
            app.dialogs.push(Dialog::Recover(orphans));
        }
        app
    }

    fn frame(&mut self, ui: &mut Ui) {
        self.take_input();
        let drawn = self.workspace.version();
        self.lay_out(ui);
        // A slider or a scrubbed number is one undo step, which ends when the button is let go.
        if !ui.input(|input| input.pointer.any_down()) {
            self.workspace.end_adjustment();
        }
        self.workspace.catch_up();
        if let Some(projection) = self.canvas.projection() {
            self.workspace.analysis.look_at(projection.view);
        }
        if self.workspace.version() != drawn {
            self.context.request_repaint();
        }
        self.was_typing = self.context.text_edit_focused();
        self.update_title();
    }

    /// Everything that can change the document before it is drawn, so that no panel lags behind.
    fn take_input(&mut self) {
        let context = self.context.clone();
        if context.input(|input| input.events.iter().any(is_press)) {
            self.workspace.notice.take_if(|notice| matches!(notice.kind, NoticeKind::Refusal(_)));
        }
        self.focus.take_input(&context);
        self.filing().poll();
        if self.workspace.search().is_some() {
            self.workspace.follow_search(&context);
            self.canvas.camera.follow_period();
        }
        self.workspace.catch_up();
        if !self.dialogs.block_the_window(&self.workspace) {
            let dropped = files::dropped(&context);
            if !dropped.is_empty() {
                self.actions.push(Action::OpenAll(dropped));
            }
            let has_the_keys = canvas::has_the_keys(&context, &self.workspace);
            let pressed = actions::command::pressed(&context, has_the_keys, self.was_typing);
            // A field gives up its text when it is left, so a shortcut waits a frame for that.
            let waits = !pressed.is_empty() && context.text_edit_focused();
            let (now, later) = if waits { (Vec::new(), pressed) } else { (pressed, Vec::new()) };
            if waits {
                context.memory_mut(egui::Memory::stop_text_input);
                context.request_repaint();
            }
            let due = std::mem::replace(&mut self.waiting, later).into_iter().chain(now);
            self.actions.extend(due.map(Action::Command));
            self.perform_all();
            self.canvas.take_input(&context, &self.workspace, &self.settings, &mut self.actions);
        }
        self.perform_all();
    }

    fn lay_out(&mut self, ui: &mut Ui) {
        self.canvas.aim_pen(ui.ctx(), &self.workspace, &self.settings);
        self.show_side_panels(ui);
        if !self.actions.is_empty() {
            self.perform_all();
            self.canvas.aim_pen(ui.ctx(), &self.workspace, &self.settings);
        }
        let frame = Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(10, 8));
        let paper = widgets::theme::color(widgets::theme::palette(ui.ctx()).paper);
        CentralPanel::default().frame(frame.fill(paper)).show(ui, |ui| self.show_centre(ui));
        if let Some(Notice { text, kind: NoticeKind::Refusal(control) }) = &self.workspace.notice {
            widgets::fields::explain(ui, *control, text);
        }
        self.dialogs.show(ui, &self.workspace, &mut self.actions);
        self.focus.show(ui);
        self.perform_all();
    }

    fn show_side_panels(&mut self, ui: &mut Ui) {
        let Self { workspace, settings, actions, .. } = self;
        let controls = Controls { workspace, settings, shows_playback: self.playback.is_shown };
        let frame = Frame::side_top_panel(ui.style());
        let bar = frame.inner_margin(Margin::symmetric(8, 3));
        let is_narrow = ui.available_width() < 1200.0;
        Panel::top("menu").frame(bar).show(ui, |ui| menu::show(ui, controls, actions));
        Panel::bottom("status").frame(bar).show(ui, |ui| {
            status::show(ui, workspace, self.files.chore(), self.canvas.cause(workspace), actions);
        });
        if settings.shows_gallery {
            Panel::left("gallery")
                .frame(frame.inner_margin(Margin { left: 8, right: 4, top: 8, bottom: 0 }))
                .resizable(false)
                .exact_size(if is_narrow { 216.0 } else { 256.0 })
                .show(ui, |ui| self.gallery.show(ui, workspace, actions));
        }
        Panel::right("inspector")
            .frame(frame.inner_margin(Margin::symmetric(12, 10)))
            .resizable(false)
            .exact_size(if is_narrow { 272.0 } else { 304.0 })
            .show(ui, |ui| {
                self.inspector.show(ui, controls, self.canvas.explained(workspace), actions);
            });
    }

    fn show_centre(&mut self, ui: &mut Ui) {
        let Self { workspace, settings, playback, canvas, actions, .. } = self;
        let controls = Controls { workspace, settings, shows_playback: playback.is_shown };
        let diagram = workspace.analysis.diagram();
        let style = settings.style(widgets::theme::palette(ui.ctx()));
        let strip = |name| {
            let frame = Frame::new().inner_margin(Margin { top: 4, ..Margin::ZERO });
            Panel::bottom(name).frame(frame).resizable(false).show_separator_line(false)
        };
        if settings.shows_introduction {
            introduction::show(ui, actions);
        }
        toolbar::show(ui, controls, actions);
        if playback.is_shown {
            strip("playback")
                .show(ui, |ui| playback.show(ui, diagram, canvas.projection(), &style));
        }
        strip("legend").show(ui, |ui| legend::show(ui, diagram, settings, actions));
        playback.show_route(ui, diagram, &style);
        canvas.show(ui, controls, playback.is_shown.then_some(playback.time), actions);
    }

    fn controls(&self) -> Controls<'_> {
        Controls {
            workspace: &self.workspace,
            settings: &self.settings,
            shows_playback: self.playback.is_shown,
        }
    }

    fn update_title(&mut self) {
        let title = format!(
            "{}{} – Picket",
            if self.workspace.has_unsaved_work() { "*" } else { "" },
            self.workspace.name()
        );
        if title != self.title {
            self.context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

fn is_press(event: &egui::Event) -> bool {
    matches!(
        event,
        egui::Event::Key { pressed: true, .. } | egui::Event::PointerButton { pressed: true, .. }
    )
}

impl eframe::App for App {
    /// This runs for a minimised window too, which gets no frames.
    fn logic(&mut self, context: &Context, _: &mut eframe::Frame) {
        if self.may_close || !context.input(|input| input.viewport().close_requested()) {
            return;
        }
        self.actions.push(Action::Request(Intent::Quit));
        self.perform_all();
        if !self.may_close {
            // Bring the window back on screen, or the question on unsaved work could not be seen.
            for command in [
                ViewportCommand::CancelClose,
                ViewportCommand::Minimized(false),
                ViewportCommand::Focus,
            ] {
                context.send_viewport_cmd(command);
            }
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }

    /// A tap presses and releases within one frame. The release waits for the next, so that a field
    /// hands over its text before the click can take the field away.
    fn raw_input_hook(&mut self, context: &Context, input: &mut RawInput) {
        input.events.splice(0..0, std::mem::take(&mut self.held_back));
        let press = input
            .events
            .iter()
            .position(|event| matches!(event, egui::Event::PointerButton { pressed: true, .. }));
        if let Some(press) = press.filter(|_| context.text_edit_focused()) {
            self.held_back = input.events.split_off(press + 1);
            context.request_repaint();
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.settings);
    }

    fn persist_egui_memory(&self) -> bool {
        false
    }
}
