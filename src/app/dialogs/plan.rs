//! New from speeds: the planner.

use egui::{Label, RichText, Sense, Ui};

use super::form::{self, FenceForm, buttons, text_row};
use crate::app::action::{Action, Actions};
use crate::app::intent::Intent;
use crate::app::job::Derived;
use crate::app::{theme, widgets};
use crate::construct::plan::{Plan, Verdict};
use crate::construct::presets::parse_list;
use crate::schedule::{FenceKind, Problem};

const CANDIDATES: usize = 6;

#[derive(Clone, Debug, PartialEq)]
struct Form {
    fence: FenceForm,
    speeds: String,
    target: String,
}

impl Form {
    fn plan(&self) -> Result<Plan, String> {
        let target = Some(self.target.trim())
            .filter(|text| !text.is_empty())
            .map(|text| form::parse("the target", text))
            .transpose()?;
        let problem = Problem::ideal(self.fence.fence()?, parse_list(&self.speeds)?);
        Plan::new(&Problem { target, ..problem }).map_err(|error| error.to_string())
    }
}

pub(in crate::app) struct PlanDialog {
    form: Form,
    plan: Derived<Form, Result<Plan, String>>,
}

impl Default for PlanDialog {
    fn default() -> Self {
        let fence = FenceForm { kind: FenceKind::Circle, length: "1".into() };
        Self {
            form: Form { fence, speeds: "1, 1/2, 1/3".into(), target: String::new() },
            plan: Derived::default(),
        }
    }
}

impl PlanDialog {
    /// False once it is closed.
    pub(super) fn show(&mut self, ui: &mut Ui, actions: &mut Actions) -> bool {
        ui.set_width(460.0);
        ui.heading("New from speeds");
        self.form.fence.show(ui);
        text_row(ui, "Speeds", &mut self.form.speeds, "like 1, 1/2, 1/3", parse_list);
        text_row(ui, "Target", &mut self.form.target, "optional", |text| {
            form::parse("the target", text)
        });
        ui.separator();
        let plan = self.plan.get(ui.ctx(), &self.form, Form::plan);
        ui.scope(|ui| {
            ui.set_min_height(220.0);
            match plan {
                Some(Ok(plan)) => show_plan(ui, plan),
                Some(Err(problem)) => widgets::problem(ui, problem),
                None => drop(ui.label(widgets::quiet("Planning…"))),
            }
        });
        let plan = plan.and_then(|plan| plan.as_ref().ok());
        let can_improve = plan.is_some_and(|plan| !plan.optimal);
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

fn show_plan(ui: &mut Ui, plan: &Plan) {
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (3.0, 17.0);
    let line = |ui: &mut Ui, name: RichText, value: RichText| {
        let cells = |ui: &mut Ui| {
            widgets::row_label(ui, name, 250.0, Sense::hover());
            ui.add(Label::new(value).truncate());
        };
        ui.horizontal(cells).response
    };
    line(ui, widgets::small("Strategy"), widgets::small("Idle time"));
    for (place, candidate) in plan.candidates.iter().take(CANDIDATES).enumerate() {
        let text = |text: &str| {
            if place == 0 {
                RichText::new(text).font(theme::bold(12.5))
            } else {
                RichText::new(text)
            }
        };
        line(ui, text(&candidate.name), text(&candidate.idle_time.readable()));
    }
    let bound = plan.bound.value.finite().map(crate::number::Number::readable).unwrap_or_default();
    line(ui, widgets::quiet("lower bound"), widgets::quiet(bound)).on_hover_text(plan.bound.reason);
    ui.add_space(8.0);
    let color = match plan.verdict() {
        Some(Verdict::Met) => theme::good(ui),
        Some(Verdict::Impossible) => ui.visuals().error_fg_color,
        Some(Verdict::Unknown) => ui.visuals().warn_fg_color,
        None => ui.visuals().text_color(),
    };
    ui.label(RichText::new(plan.to_string()).color(color));
}
