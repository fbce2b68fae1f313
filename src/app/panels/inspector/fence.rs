//! The settings of the whole schedule.

use egui::{ScrollArea, Sense, Ui};

use super::zones;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::app::widgets::{self, LABEL, fields, quiet};
use crate::edit::{Edit, Period, Refusal};
use crate::number::Number;
use crate::schedule::{FenceKind, Schedule};
use crate::units::{Quantity, Units};
use crate::wording::count;

const FIELD: f32 = 90.0;
const SCROLL_BAR: f32 = 5.0;

pub(crate) fn show(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let area = ScrollArea::vertical().id_salt("fence").auto_shrink(false);
    area.show(ui, |ui| form(ui, controls, actions));
}

fn form(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    ui.set_max_width(ui.available_width() - SCROLL_BAR);
    let workspace = controls.workspace;
    let schedule = workspace.document().schedule();
    let kind = schedule.fence.kind;
    let length = schedule.fence.length();
    ui.horizontal_top(|ui| {
        widgets::row_label(ui, quiet("Kind"), LABEL, Sense::hover());
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for option in FenceKind::ALL {
                if ui.radio(kind == option, option.label()).clicked() && kind != option {
                    actions.push(Action::Edit(Edit::SetFence(option, length.clone())));
                }
            }
        });
    });
    let notation = schedule.notation();
    let set_length = |length| Edit::SetFence(kind, length);
    actions.extend(number_row(
        ui,
        "Length",
        Some(length),
        (&notation, Quantity::Length),
        set_length,
    ));
    units(ui, schedule, actions);
    route(ui, schedule, actions);
    ui.separator();
    zones::show(ui, controls, actions);
    ui.separator();
    if schedule.is_periodic() {
        period(ui, workspace.team.period(), schedule, actions);
    }
    horizon(ui, schedule, actions);
    ui.separator();
    actions.extend(text_row(ui, "Title", schedule.title(), Edit::SetTitle));
    actions.extend(text_row(ui, "Note", schedule.note.as_deref(), Edit::SetNote));
    ui.label(widgets::small(
        schedule.note.iter().flat_map(|note| note.chars()).take(600).collect::<String>(),
    ));
}

fn units(ui: &mut Ui, schedule: &Schedule, actions: &mut Actions) {
    let mut has_units = schedule.has_units();
    let switch = ui.checkbox(&mut has_units, "Metres and seconds");
    if switch
        .on_hover_text("Show and type values like 2.3 km, 10 min and 5 km/h. No number changes")
        .changed()
    {
        actions.push(Action::Edit(Edit::SetUnits(has_units.then(Units::default))));
    }
    let Some(Units { start }) = &schedule.units else { return };
    ui.horizontal(|ui| {
        let label = widgets::row_label(ui, quiet("Starts at"), LABEL, Sense::hover());
        label.on_hover_text("The clock at time 0, like 22:00 or 2030-01-01 22:00Z");
        let shown = start.as_ref().map(ToString::to_string).unwrap_or_default();
        if let Some(typed) = fields::field(ui, "Starts at", &shown, ui.available_width()) {
            let start = (!typed.trim().is_empty()).then(|| typed.parse()).transpose();
            let edit = start.map(|start| Edit::SetUnits(Some(Units { start }))).map_err(Refusal);
            actions.push(Action::Adjust(fields::field_id(ui, "Starts at"), edit));
        }
    });
}

fn route(ui: &mut Ui, schedule: &Schedule, actions: &mut Actions) {
    let Some(route) = &schedule.route else { return };
    ui.horizontal(|ui| {
        widgets::row_label(ui, quiet("Route"), LABEL, Sense::hover());
        ui.label(count(route.points().len(), "point"));
        let remove = ui.button("Remove");
        widgets::name(&remove, "Remove the route");
        actions.extend(remove.clicked().then_some(Action::Edit(Edit::RemoveRoute)));
    });
    let ends = match (schedule.fence.is_circular(), route.is_closed()) {
        (true, false) => " A straight line closes it.",
        (false, true) => " The segment is cut open at its first point.",
        _ => "",
    };
    ui.label(widgets::small(format!("Playback draws the fence in this shape.{ends}")));
}

/// The period that the team shares. Setting it fits every path to it.
fn period(ui: &mut Ui, period: Option<&Period>, schedule: &Schedule, actions: &mut Actions) {
    let notation = schedule.notation();
    let drift = period.map(Period::drift);
    let set_time = |time| Edit::SetPeriod { time, drift: drift.cloned().unwrap_or_default() };
    actions.extend(number_row(
        ui,
        "Period",
        period.map(Period::time),
        (&notation, Quantity::Duration),
        set_time,
    ));
    if let Some(period) = period.filter(|_| schedule.fence.is_circular()) {
        let set_drift = |drift| Edit::SetPeriod { time: period.time().clone(), drift };
        actions.extend(number_row(ui, "Drift", drift, (&notation, Quantity::Length), set_drift));
    }
    ui.label(widgets::small(match period {
        None => "The first path sets the period, unless you do.",
        Some(_) if schedule.fence.is_circular() => "Paths are kept to this period, after which they have moved round by the drift. A change fits them all.",
        Some(_) => "Paths are kept to this period. A change fits them all.",
    }));
}

fn horizon(ui: &mut Ui, schedule: &Schedule, actions: &mut Actions) {
    let mut is_finite = !schedule.is_periodic();
    if ui
        .checkbox(&mut is_finite, "Ends at a horizon")
        .on_hover_text("Paths then do not repeat")
        .changed()
    {
        let last = schedule.agents().map(|agent| &agent.path.last().time).max();
        let horizon = last.filter(|time| time.is_positive()).cloned().unwrap_or(Number::from(4));
        actions.push(Action::Edit(Edit::SetHorizon(is_finite.then_some(horizon))));
    }
    if let Some(horizon) = schedule.horizon() {
        actions.extend(number_row(
            ui,
            "Horizon",
            Some(horizon),
            (&schedule.notation(), Quantity::Duration),
            |horizon| Edit::SetHorizon(Some(horizon)),
        ));
    }
}

fn number_row(
    ui: &mut Ui,
    label: &str,
    value: Option<&Number>,
    spelling: fields::Spelling<'_>,
    edit: impl FnOnce(Number) -> Edit,
) -> Option<Action> {
    let entry =
        ui.horizontal(|ui| fields::number_row(ui, label, value, spelling, [LABEL, FIELD])).inner;
    Some(entry?.into_action(edit))
}

fn text_row(
    ui: &mut Ui,
    label: &str,
    text: Option<&str>,
    edit: fn(String) -> Edit,
) -> Option<Action> {
    let typed = ui.horizontal(|ui| {
        widgets::row_label(ui, quiet(label), LABEL, Sense::hover());
        fields::field(ui, label, text.unwrap_or_default(), ui.available_width())
    });
    Some(Action::Edit(edit(typed.inner?)))
}
