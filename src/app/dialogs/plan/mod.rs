//! The planner, for a fence that is typed or for the open document's.
//!
//! `form.rs` has what is asked, and this file shows the answer. Read this file first.

mod form;

use egui::{Label, RichText, Sense, Ui};

use super::form::buttons;
use crate::app::actions::{Action, Actions};
use crate::app::files::intent::Intent;
use crate::app::jobs::Derived;
use crate::app::widgets::{self, theme};
use crate::control::Control;
use crate::coverage::IdleTime;
use crate::schedule::Schedule;
use crate::search::plan::{
    Feasibility, Hiring, Plan, RankedStrategy, TIME_FOR_ONE_FEWER, ZoneChange,
};
use crate::wording::count;
use form::{OpenSite, OptionalRow, OptionalRows, PlanForm};

/// How many candidates, or zones, are listed.
const LISTED: usize = 6;

pub(super) struct PlanDialog {
    form: PlanForm,
    rows: OptionalRows,
    plan: Derived<PlanForm, Result<(Plan, Vec<ZoneChange>), String>>,
    /// The plan's hiring, once Solve has tried one agent fewer.
    tried_with_one_fewer: Derived<Hiring, Option<Hiring>>,
}

impl Default for PlanDialog {
    fn default() -> Self {
        Self {
            form: PlanForm::default(),
            rows: [OptionalRow::Offered; _],
            plan: Derived::default(),
            tried_with_one_fewer: Derived::default(),
        }
    }
}

impl PlanDialog {
    /// Turns to a document's site, without the agents that have some entries.
    pub(super) fn prepare(&mut self, schedule: &Schedule, left_out: &[usize]) {
        self.form.take(OpenSite::new(schedule, left_out), &mut self.rows);
    }

    /// False once it is closed.
    pub(super) fn show(&mut self, ui: &mut Ui, actions: &mut Actions) -> bool {
        ui.set_width(460.0);
        ui.heading(if self.form.is_for_a_document() {
            "Plan for this site"
        } else {
            "New from speeds"
        });
        self.form.show(ui, &mut self.rows);
        ui.separator();
        let answer = self.plan.get_cancellable(ui.ctx(), &self.form, PlanForm::plan);
        ui.scope(|ui| {
            ui.set_min_height(220.0);
            (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (3.0, 17.0);
            match answer {
                Some(Ok((plan, changes))) => {
                    if changes.is_empty() {
                        show_candidates(ui, plan);
                    } else {
                        show_changes(ui, plan, changes);
                    }
                    ui.add_space(8.0);
                    if let Some(hiring) = &plan.hiring {
                        show_hiring(ui, hiring, &mut self.tried_with_one_fewer);
                    }
                    show_conclusion(ui, plan);
                }
                Some(Err(problem)) => widgets::problem(ui, problem),
                None => drop(ui.label(widgets::quiet("Planning…"))),
            }
        });
        let plan = answer.and_then(|answer| Some(&answer.as_ref().ok()?.0));
        let can_improve = plan.is_some_and(|plan| !plan.grade.optimal);
        let chosen = buttons(
            ui,
            &[
                ("Open the best", plan.is_some()),
                ("Cancel", true),
                ("Open and improve", can_improve),
            ],
        );
        if let (Some(place @ (0 | 2)), Some(plan)) = (chosen, plan) {
            actions.push(Action::Request(Intent::Adopt(plan.schedule.clone(), place == 2)));
        }
        chosen.is_none()
    }
}

fn show_candidates(ui: &mut Ui, plan: &Plan) {
    let line = |ui: &mut Ui, name: RichText, value: RichText| {
        let cells = |ui: &mut Ui| {
            widgets::row_label(ui, name, 250.0, Sense::hover());
            ui.add(Label::new(value).truncate());
        };
        ui.horizontal(cells).response
    };
    let measure =
        if plan.grade.worst_ratio.is_some() { "Worst ratio to a target" } else { "Idle time" };
    line(ui, widgets::small("Strategy"), widgets::small(measure));
    let listed = &plan.candidates[..plan.candidates.len().min(LISTED)];
    let notation = plan.schedule.notation().for_column(listed.iter().map(RankedStrategy::score));
    let quantity = plan.grade.quantity();
    for (place, candidate) in listed.iter().enumerate() {
        let text = |text: &str| {
            if place == 0 {
                RichText::new(text).font(theme::bold(12.5))
            } else {
                RichText::new(text)
            }
        };
        line(ui, text(&candidate.name), text(&notation.readable(quantity, candidate.score())));
    }
    if let Some(bound) = &plan.bound {
        let value = bound.value.readable(&notation, quantity);
        line(ui, widgets::quiet("lower bound"), widgets::quiet(value)).on_hover_text(bound.reason);
    }
}

/// Each zone's longest wait before and after, in red where it misses its target.
fn show_changes(ui: &mut Ui, plan: &Plan, changes: &[ZoneChange]) {
    let line = |ui: &mut Ui, cells: [RichText; 4]| {
        ui.horizontal(|ui| {
            for (cell, width) in cells.into_iter().zip([140.0, 100.0, 100.0, 90.0]) {
                widgets::row_label(ui, cell, width, Sense::hover());
            }
        });
    };
    line(ui, ["Longest wait", "Before", "After", "Target"].map(widgets::small));
    let notation = plan.schedule.notation();
    for change in changes.iter().take(LISTED) {
        let [name, before, after, target] = change.in_words(&notation).map(RichText::new);
        let judged = |text: RichText, time: &IdleTime| match &change.target {
            Some(target) if !time.meets(target) => text.color(ui.visuals().error_fg_color),
            _ => text,
        };
        let before = judged(before, &change.before);
        let after = judged(after.font(theme::bold(12.5)), &change.after);
        line(ui, [name, before, after, target.weak()]);
    }
    if changes.len() > LISTED {
        ui.label(widgets::small(format!("and {}", count(changes.len() - LISTED, "other zone"))));
    }
}

fn show_hiring(ui: &mut Ui, hiring: &Hiring, tried: &mut Derived<Hiring, Option<Hiring>>) {
    let try_one_fewer = |hiring: &Hiring, control: &Control| {
        let mut hiring = hiring.clone();
        hiring.ask_about_one_fewer(&control.limited_to(TIME_FOR_ONE_FEWER));
        Some(hiring)
    };
    let certainty = match tried.get_cancellable(ui.ctx(), hiring, try_one_fewer) {
        Some(tried) => tried.as_ref().unwrap_or(hiring).certainty(),
        None if hiring.is_fewest() => hiring.certainty(),
        None => "Looking at one fewer…",
    };
    ui.label(RichText::new(hiring.answer()).font(theme::bold(12.5)));
    if !certainty.is_empty() {
        ui.label(certainty);
    }
}

fn show_conclusion(ui: &mut Ui, plan: &Plan) {
    let unused = plan.schedule.unused_target();
    let color = match plan.verdict() {
        Some(Feasibility::Met) if unused.is_some() => ui.visuals().warn_fg_color,
        Some(Feasibility::Met) => theme::good(ui),
        Some(Feasibility::Impossible) => ui.visuals().error_fg_color,
        Some(Feasibility::Unknown) => ui.visuals().warn_fg_color,
        None => ui.visuals().text_color(),
    };
    ui.label(RichText::new(plan.to_string()).color(color));
    for remark in plan.remarks().into_iter().chain(plan.schedule.unwatched().map(widgets::prose)) {
        ui.label(remark);
    }
    if plan.schedule.has_units()
        && plan.verdict().is_some_and(|verdict| verdict != Feasibility::Met)
    {
        ui.label(widgets::quiet("Give a speed under Hire to see how many more are needed."));
    }
    if let Some(target) = unused {
        let text = format!(
            "The target {} is not used, since every zone has its own. Tick “Watch the rest of the fence” to use it.",
            plan.schedule.notation().duration(target)
        );
        ui.label(RichText::new(text).color(ui.visuals().warn_fg_color));
    }
}
