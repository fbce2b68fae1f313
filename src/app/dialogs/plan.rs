//! New from speeds: the planner.

use egui::{Button, Label, RichText, Sense, Ui};

use super::form::{self, FenceForm, buttons, text_row};
use crate::app::action::{Action, Actions};
use crate::app::intent::Intent;
use crate::app::job::Derived;
use crate::app::{theme, widgets};
use crate::construct::plan::{Plan, Verdict, parse_zone, team};
use crate::construct::presets::parse_list;
use crate::schedule::{Ability, FenceKind, Problem, Zone};

const CANDIDATES: usize = 6;

#[derive(Clone, Debug, PartialEq)]
struct Form {
    fence: FenceForm,
    speeds: String,
    target: String,
    /// `None` until they are asked for.
    sights: Option<String>,
    zones: Option<String>,
}

impl Form {
    fn plan(&self) -> Result<Plan, String> {
        let target = Some(self.target.trim())
            .filter(|text| !text.is_empty())
            .map(|text| form::parse("the target", text))
            .transpose()?;
        let team = read_team(&self.speeds, self.sights.as_deref().unwrap_or_default())?;
        let zones = read_zones(self.zones.as_deref().unwrap_or_default(), &self.fence)?;
        Plan::new(&Problem { fence: self.fence.fence()?, zones, target, horizon: None, team })
            .map_err(|error| error.to_string())
    }

    /// The rows for sight and zones, or a quiet button in place of each.
    fn show_extras(&mut self, ui: &mut Ui) {
        if let Some(sights) = &mut self.sights {
            let hint = "one for all, or one each";
            text_row(ui, "Sight", sights, hint, |text| read_team(&self.speeds, text));
        }
        if let Some(zones) = &mut self.zones {
            let hint = "like 0..1/4, 1/2..3/4:2, 7/8 (a target follows a colon)";
            text_row(ui, "Zones", zones, hint, |text| read_zones(text, &self.fence));
        }
        let offers = [
            (&mut self.sights, "+ Sight", "Let the agents see along the fence"),
            (&mut self.zones, "+ Zones", "Watch only some stretches and stations"),
        ];
        if offers.iter().any(|(text, ..)| text.is_none()) {
            form::row(ui, "", |ui| {
                for (text, label, tip) in offers.into_iter().filter(|(text, ..)| text.is_none()) {
                    let button = Button::new(widgets::quiet(label)).frame_when_inactive(false);
                    *text = ui.add(button).on_hover_text(tip).clicked().then(String::new);
                }
            });
        }
    }
}

fn read_team(speeds: &str, sights: &str) -> Result<Vec<Ability>, String> {
    team(parse_list(speeds)?, &parse_list(sights)?)
}

fn read_zones(text: &str, fence: &FenceForm) -> Result<Vec<Zone>, String> {
    let (fence, separator) = (fence.fence()?, if text.contains(';') { ';' } else { ',' });
    let items = text.split(separator).filter(|item| !item.trim().is_empty());
    items.map(|item| parse_zone(item, &fence)).collect()
}

pub(in crate::app) struct PlanDialog {
    form: Form,
    plan: Derived<Form, Result<Plan, String>>,
}

impl Default for PlanDialog {
    fn default() -> Self {
        let fence = FenceForm { kind: FenceKind::Circle, length: "1".into() };
        Self {
            form: Form {
                fence,
                speeds: "1, 1/2, 1/3".into(),
                target: String::new(),
                sights: None,
                zones: None,
            },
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
        self.form.show_extras(ui);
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

fn show_plan(ui: &mut Ui, plan: &Plan) {
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (3.0, 17.0);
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
    for (place, candidate) in plan.candidates.iter().take(CANDIDATES).enumerate() {
        let text = |text: &str| {
            if place == 0 {
                RichText::new(text).font(theme::bold(12.5))
            } else {
                RichText::new(text)
            }
        };
        line(ui, text(&candidate.name), text(&candidate.score().readable()));
    }
    if let Some(bound) = &plan.bound {
        line(ui, widgets::quiet("lower bound"), widgets::quiet(bound.value.readable()))
            .on_hover_text(bound.reason);
    }
    ui.add_space(8.0);
    let color = match plan.verdict() {
        Some(Verdict::Met) => theme::good(ui),
        Some(Verdict::Impossible) => ui.visuals().error_fg_color,
        Some(Verdict::Unknown) => ui.visuals().warn_fg_color,
        None => ui.visuals().text_color(),
    };
    ui.label(RichText::new(plan.to_string()).color(color));
}
