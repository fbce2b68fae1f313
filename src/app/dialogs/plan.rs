//! New from speeds: the planner.

use egui::{Button, Label, RichText, Sense, Ui};

use super::form::{self, FenceForm, buttons, text_row};
use crate::app::actions::{Action, Actions};
use crate::app::files::intent::Intent;
use crate::app::jobs::Derived;
use crate::app::widgets::{self, fields, theme};
use crate::control::Control;
use crate::input::{TypedZones, parse_list, split_items, team};
use crate::number::Number;
use crate::schedule::{Ability, Fence, FenceKind, Problem, Schedule, Zone};
use crate::search::plan::{Feasibility, Plan, plan};
use crate::units::Notation;

const CANDIDATES: usize = 6;

#[derive(Clone, Debug, PartialEq)]
struct PlanForm {
    fence: FenceForm,
    speeds: String,
    target: String,
    sights: String,
    zones: String,
    /// Whether what lies in none of those zones is watched too.
    watches_the_rest: bool,
}

impl PlanForm {
    fn plan(&self, control: &Control) -> Result<Plan, String> {
        let target = Some(self.target.trim())
            .filter(|text| !text.is_empty())
            .map(|text| form::parse("the target", text))
            .transpose()?;
        let team = read_team(&self.speeds, &self.sights)?;
        let fence = self.fence.fence(&Notation::default())?;
        let mut zones = read_zones(&self.zones, &fence)?;
        if self.watches_the_rest && !zones.is_empty() {
            zones.push(Zone::named_whole(&fence));
        }
        let problem = Problem { fence, zones, target, horizon: None, team };
        plan(&problem, control).map_err(|error| error.to_string())
    }

    /// The rows for sight and zones, or a quiet button in place of each.
    fn show_extras(&mut self, ui: &mut Ui, [sight, zones]: &mut [OptionalRow; 2]) {
        let is_wrong =
            read_team(&self.speeds, &self.sights).is_err() && parse_list(&self.speeds).is_ok();
        sight.show(ui, "Sight", &mut self.sights, "one for all, or one each", is_wrong);
        let is_wrong = self
            .fence
            .fence(&Notation::default())
            .is_ok_and(|fence| read_zones(&self.zones, &fence).is_err());
        let hint = "like 0..1/4, 1/2, or with a target 3/4..1:2";
        zones.show(ui, "Zones", &mut self.zones, hint, is_wrong);
        if *zones == OptionalRow::Shown {
            form::row(ui, "", |ui| {
                ui.checkbox(&mut self.watches_the_rest, "Watch the rest of the fence")
            });
        }
        let offers = [
            (sight, "+ Sight", "Let the agents see along the fence"),
            (zones, "+ Zones", "Give some stretches and stations targets of their own"),
        ];
        if offers.iter().any(|(extra, ..)| **extra == OptionalRow::Offered) {
            form::row(ui, "", |ui| {
                for (extra, label, tip) in offers {
                    let button = Button::new(widgets::quiet(label)).frame_when_inactive(false);
                    if *extra == OptionalRow::Offered && ui.add(button).on_hover_text(tip).clicked()
                    {
                        *extra = OptionalRow::JustAsked;
                    }
                }
            });
        }
    }
}

/// A row that is shown only once it is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OptionalRow {
    Offered,
    JustAsked,
    Shown,
}

impl OptionalRow {
    /// Shows the row, without any error. A list is invalid half of the time while it is typed, so
    /// the error takes the plan's place, where it does not make the dialog jump.
    fn show(&mut self, ui: &mut Ui, label: &str, text: &mut String, hint: &str, is_wrong: bool) {
        if *self == Self::Offered {
            return;
        }
        let field = form::row(ui, label, |ui| {
            fields::live_field(ui, label, text, hint, ui.available_width())
        });
        if is_wrong {
            fields::mark_as_wrong(&field);
        }
        if std::mem::replace(self, Self::Shown) == Self::JustAsked {
            field.request_focus();
        }
    }
}

fn read_team(speeds: &str, sights: &str) -> Result<Vec<Ability>, String> {
    team(parse_list(speeds)?, &parse_list(sights)?)
}

fn read_zones(text: &str, fence: &Fence) -> Result<Vec<Zone>, String> {
    TypedZones { texts: split_items(text), stations: Vec::new() }
        .on(&Schedule::new(fence.clone(), []), &Number::ZERO)
}

pub(super) struct PlanDialog {
    form: PlanForm,
    /// The optional rows, for sight and for zones.
    extras: [OptionalRow; 2],
    plan: Derived<PlanForm, Result<Plan, String>>,
}

impl Default for PlanDialog {
    fn default() -> Self {
        let fence = FenceForm { kind: FenceKind::Circle, length: "1".into() };
        Self {
            form: PlanForm {
                fence,
                speeds: "1, 1/2, 1/3".into(),
                target: String::new(),
                sights: String::new(),
                zones: String::new(),
                watches_the_rest: true,
            },
            extras: [OptionalRow::Offered; 2],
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
        self.form.show_extras(ui, &mut self.extras);
        ui.separator();
        let plan = self.plan.get_cancellable(ui.ctx(), &self.form, PlanForm::plan);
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
        line(
            ui,
            widgets::quiet("lower bound"),
            widgets::quiet(bound.value.readable(&plan.schedule.notation(), plan.grade.quantity())),
        )
        .on_hover_text(bound.reason);
    }
    ui.add_space(8.0);
    let unused = plan.schedule.unused_target();
    let color = match plan.verdict() {
        Some(Feasibility::Met) if unused.is_some() => ui.visuals().warn_fg_color,
        Some(Feasibility::Met) => theme::good(ui),
        Some(Feasibility::Impossible) => ui.visuals().error_fg_color,
        Some(Feasibility::Unknown) => ui.visuals().warn_fg_color,
        None => ui.visuals().text_color(),
    };
    ui.label(RichText::new(plan.to_string()).color(color));
    if let Some(unwatched) = plan.schedule.unwatched() {
        ui.label(widgets::prose(unwatched));
    }
    if let Some(target) = unused {
        let text = format!(
            "The target {} is not used, since every zone has its own. Tick “Watch the rest of the fence” to use it.",
            target.brief()
        );
        ui.label(RichText::new(text).color(ui.visuals().warn_fg_color));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_form_plans_with_its_zones_and_sights_or_says_what_is_wrong() {
        let plan = |sights: &str, zones: &str| {
            let fence = FenceForm { kind: FenceKind::Segment, length: "10".into() };
            let speeds = "1, 1".into();
            let target = String::new();
            let sights = sights.into();
            let zones = zones.into();
            PlanForm { fence, speeds, target, sights, zones, watches_the_rest: false }
                .plan(&Control::default())
        };
        let score = |sights, zones| plan(sights, zones).unwrap().winner().score().to_string();
        assert_eq!(
            [score("1, 2", ""), score("", "0..3, 7..10,"), score("1", "0..3:1; 9:5")],
            ["4", "6", "2"]
        );
        assert!(plan("", "0..3, 11").unwrap_err().starts_with("`11`: the zone is off the fence"));
    }
}
