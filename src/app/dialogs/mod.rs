//! The dialogs, each of which blocks the window until it is answered with an action.
//!
//! Each dialog is one file or folder, and `form.rs` has the layout that they share. Read this file
//! first, and then `confirm.rs`, the simplest.

mod confirm;
mod export;
mod form;
mod help;
mod import;
mod path;
mod plan;
mod recover;
mod solve;

use std::fmt::Display;

use egui::{Id, Modal, Ui};

pub(super) use confirm::Confirm;
pub(super) use export::ExportDialog;
pub(super) use help::{Help, Topic};
pub(super) use import::{ChosenSite, ImportDialog, ImportFile, Wanted};

use super::actions::{Action, Actions};
use super::files::chooser::FileAnswer;
use super::workspace::{Holder, Workspace};
use crate::edit::Orphan;
use crate::schedule::Schedule;
use export::ExportForm;
use path::PathDialog;
use plan::PlanDialog;
use solve::SolveDialog;

pub(super) enum Dialog {
    Confirm(Box<Confirm>),
    Problem(&'static str, String),
    Export(Box<ExportDialog>),
    Import(Box<ImportDialog>),
    Plan,
    PlanForSite,
    Solve,
    Recover(Vec<Orphan>),
    /// The window closes once the exports under way have ended.
    QuitAfterExport,
    Help(Help),
}

impl From<Confirm> for Dialog {
    fn from(confirm: Confirm) -> Self {
        Self::Confirm(Box::new(confirm))
    }
}

impl Dialog {
    pub(super) fn problem(heading: &'static str, cause: impl Display) -> Self {
        Self::Problem(heading, cause.to_string())
    }

    /// Gives the dialog back if it stays open.
    fn show(
        self,
        ui: &mut Ui,
        workspace: &Workspace,
        forms: &mut Forms,
        actions: &mut Actions,
    ) -> Option<Self> {
        match self {
            Self::Confirm(confirm) => confirm.show(ui, &workspace.name(), actions).map(Self::from),
            Self::Problem(heading, cause) => {
                ui.set_width(440.0);
                ui.heading(heading);
                ui.add(egui::Label::new(&cause).wrap().selectable(true));
                form::buttons(ui, &[("OK", true)])
                    .is_none()
                    .then_some(Self::Problem(heading, cause))
            }
            Self::Export(mut dialog) => {
                let stays = dialog.show(ui, actions);
                forms.export = Some(dialog.form());
                stays.then_some(Self::Export(dialog))
            }
            Self::Import(mut dialog) => dialog.show(ui, actions).then_some(Self::Import(dialog)),
            Self::Plan => forms.plan.show(ui, actions).then_some(Self::Plan),
            Self::PlanForSite => forms.site.show(ui, actions).then_some(Self::PlanForSite),
            Self::Solve => {
                forms.solve.show(ui, workspace.document(), actions).then_some(Self::Solve)
            }
            Self::Recover(orphans) => recover::show(ui, orphans, actions).map(Self::Recover),
            Self::QuitAfterExport => {
                let text =
                    "Picket will close as soon as it is done. If you quit now, it is not written.";
                let choices = ["Keep Picket open", "Quit now"];
                let chosen = form::question(ui, "An export is under way", text, &choices);
                actions.extend((chosen == Some(1)).then_some(Action::QuitNow));
                chosen.is_none().then_some(Self::QuitAfterExport)
            }
            Self::Help(mut help) => help.show(ui).then_some(Self::Help(help)),
        }
    }
}

/// What has been typed into the dialogs, which is still there when one is opened again.
#[derive(Default)]
struct Forms {
    plan: PlanDialog,
    site: PlanDialog,
    solve: SolveDialog,
    export: Option<ExportForm>,
}

/// The dialogs that are open. A file dialog is not among them, since it holds the document.
#[derive(Default)]
pub(super) struct Dialogs {
    /// The last is on top.
    stack: Vec<Dialog>,
    path: PathDialog,
    forms: Forms,
}

impl Dialogs {
    pub(super) fn push(&mut self, dialog: Dialog) {
        self.stack.push(dialog);
    }

    pub(super) fn open_export(&mut self, mut dialog: ExportDialog) {
        if let Some(form) = self.forms.export.take() {
            dialog.resume(form);
        }
        self.push(Dialog::Export(dialog.into()));
    }

    pub(super) fn open_solve(&mut self, schedule: &Schedule, seconds: u32) {
        self.forms.solve.prepare(schedule, seconds);
        self.push(Dialog::Solve);
    }

    /// Opens the planner on a schedule's site, without the agents that have some entries.
    pub(super) fn open_plan(&mut self, schedule: &Schedule, left_out: &[usize]) {
        self.forms.site.prepare(schedule, left_out);
        self.push(Dialog::PlanForSite);
    }

    /// Forgets what was typed for the last document.
    pub(super) fn forget_document(&mut self) {
        (self.forms.solve, self.forms.export) = Default::default();
    }

    pub(super) fn block_the_window(&self, workspace: &Workspace) -> bool {
        !self.stack.is_empty() || matches!(workspace.holder(), Holder::FileDialog(_))
    }

    pub(super) fn asks_to_save(&self) -> bool {
        matches!(self.stack.last(), Some(Dialog::Confirm(confirm)) if matches!(**confirm, Confirm::Unsaved(_)))
    }

    pub(super) fn waits_to_quit(&self) -> bool {
        self.stack.iter().any(|dialog| matches!(dialog, Dialog::QuitAfterExport))
    }

    pub(super) fn stop_waiting_to_quit(&mut self) {
        self.stack.retain(|dialog| !matches!(dialog, Dialog::QuitAfterExport));
    }

    pub(super) fn import(&mut self) -> Option<&mut ImportDialog> {
        self.stack.iter_mut().rev().find_map(|dialog| match dialog {
            Dialog::Import(import) => Some(import.as_mut()),
            _ => None,
        })
    }

    pub(super) fn close_import(&mut self) {
        self.stack.retain(|dialog| !matches!(dialog, Dialog::Import(_)));
    }

    /// Shows the one on top. An import waits beneath a file dialog.
    pub(super) fn show(&mut self, ui: &Ui, workspace: &Workspace, actions: &mut Actions) {
        let is_choosing = matches!(workspace.holder(), Holder::FileDialog(_));
        let is_on_top = |dialog: &mut Dialog| !(is_choosing && matches!(dialog, Dialog::Import(_)));
        if !is_choosing {
            self.path = PathDialog::default();
        }
        if let Some(dialog) = self.stack.pop_if(is_on_top) {
            let id = Id::unique(("dialog", std::mem::discriminant(&dialog)));
            match modal(ui, id, |ui| dialog.show(ui, workspace, &mut self.forms, actions)).flatten()
            {
                Some(dialog) => self.stack.push(dialog),
                None => ui.ctx().request_repaint(),
            }
        } else if let Holder::FileDialog(dialog) = workspace.holder() {
            let id = Id::unique(("file dialog", std::mem::discriminant(dialog.phase())));
            let answer = modal(ui, id, |ui| self.path.show(ui, dialog));
            actions.extend(answer.unwrap_or(Some(FileAnswer::Cancelled)).map(Action::Answer));
        }
    }
}

/// `None` if Escape closes it. A stray click outside does not, so that it cannot lose what was typed.
fn modal<T>(ui: &Ui, id: Id, contents: impl FnOnce(&mut Ui) -> T) -> Option<T> {
    let frame = egui::Frame::popup(ui.style()).inner_margin(18).corner_radius(10);
    let modal = Modal::new(id).frame(frame).backdrop_color(egui::Color32::from_black_alpha(80));
    let shown = modal.show(ui.ctx(), |ui| {
        ui.spacing_mut().item_spacing.y = 8.0;
        contents(ui)
    });
    let is_dismissed = !shown.any_popup_open
        && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Escape));
    (!is_dismissed).then_some(shown.inner)
}
