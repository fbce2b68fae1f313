//! What is typed in the planner's dialog, and the plan that it asks for.

use std::sync::Arc;

use egui::{Button, Ui};

use crate::app::dialogs::form::{self, FenceForm, text_row};
use crate::app::widgets::{self, fields};
use crate::control::Control;
use crate::input::{TypedZones, parse_recruit, parse_values, set_team, split_items};
use crate::number::Number;
use crate::presets::forget_stale_description;
use crate::schedule::{Fence, FenceKind, Schedule, Zone};
use crate::search::plan::{Plan, Repertoire, ZoneChange};
use crate::units::{Notation, Quantity, names_a_unit};
use crate::wording::{count, list, sentence, shorten};

/// Where the fence comes from.
#[derive(Clone, Debug, PartialEq)]
enum Ground {
    Typed(FenceForm),
    Document(Arc<OpenSite>),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct OpenSite {
    /// The document's schedule, to compare the plan with.
    old: Schedule,
    site: Schedule,
}

impl OpenSite {
    /// The site of a schedule, without the agents that have some entries.
    pub(super) fn new(old: &Schedule, left_out: &[usize]) -> Self {
        let mut site = old.site();
        forget_stale_description(&mut site);
        let agents = old.team().enumerate().filter(|(_, its)| left_out.contains(&its.start));
        site.leave_out(&agents.map(|(agent, _)| agent).collect::<Vec<_>>());
        Self { old: old.clone(), site }
    }

    fn describe(&self) -> String {
        let site = &self.site;
        let zones = match site.zones().len() {
            0 => String::new(),
            zones => format!(", with {}", count(zones, "zone")),
        };
        let fence = sentence(&format!("{}{zones}", site.fence.describe(&site.notation())));
        let names = (0..site.agents.len()).map(|agent| shorten(&site.agent_name(agent)));
        let pace = if self.old.is_periodic() { "" } else { ", at their usual speeds" };
        match list(&names.collect::<Vec<_>>()) {
            team if team.is_empty() => fence,
            team => format!("{fence} The team is {team}{pace}."),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct PlanForm {
    ground: Ground,
    speeds: String,
    target: String,
    /// The texts of the [`EXTRAS`].
    extras: [String; 3],
    /// Whether what lies in none of the typed zones is watched too.
    watches_the_rest: bool,
}

/// The rows that are shown only once they are asked for: each one's label, hint and tooltip.
const EXTRAS: [[&str; 3]; 3] = [
    [
        "Hire",
        "a speed, to add as few such agents as needed",
        "Ask how many agents the targets need",
    ],
    ["Sight", "one for all, or one each", "Let the agents see along the fence"],
    [
        "Zones",
        "like 0..1/4, 1/2, or with a target 3/4..1:2",
        "Give some stretches and stations targets of their own",
    ],
];
const HIRE: usize = 0;
const ZONES: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OptionalRow {
    Offered,
    JustAsked,
    Shown,
}

pub(super) type OptionalRows = [OptionalRow; EXTRAS.len()];

impl Default for PlanForm {
    fn default() -> Self {
        Self {
            ground: Ground::Typed(FenceForm { kind: FenceKind::Circle, length: "1".into() }),
            speeds: "1, 1/2, 1/3".into(),
            target: String::new(),
            extras: Default::default(),
            watches_the_rest: true,
        }
    }
}

impl PlanForm {
    /// Fills the form in for a document, unless it is filled in for that already.
    pub(super) fn take(&mut self, open: OpenSite, rows: &mut OptionalRows) {
        if matches!(&self.ground, Ground::Document(known) if **known == open) {
            return;
        }
        let notation = open.site.notation();
        let speeds = open.site.agents().map(|agent| notation.exact(Quantity::Speed, agent.speed()));
        let target = open.site.target().map(|target| notation.exact(Quantity::Duration, target));
        *self = Self {
            speeds: speeds.collect::<Vec<_>>().join(", "),
            target: target.unwrap_or_default(),
            ground: Ground::Document(open.into()),
            ..Self::default()
        };
        *rows = [OptionalRow::Offered; EXTRAS.len()];
        rows[HIRE] = OptionalRow::Shown;
    }

    pub(super) fn is_for_a_document(&self) -> bool {
        matches!(self.ground, Ground::Document(_))
    }

    /// The plan, and what it changes for a document.
    pub(super) fn plan(&self, control: &Control) -> Result<(Plan, Vec<ZoneChange>), String> {
        let [hire, sights, zones] = &self.extras;
        let (mut site, length) = match &self.ground {
            Ground::Typed(fence) => (Schedule::new(Fence::unit(fence.kind), []), &*fence.length),
            Ground::Document(open) => (open.site.clone(), ""),
        };
        let mut texts = [length, &self.speeds, &self.target, hire, sights, zones].into_iter();
        site.set_units(site.has_units() || texts.any(names_a_unit));
        let notation = &site.notation();
        if let Ground::Typed(fence) = &self.ground {
            site.move_to_fence(fence.fence(notation)?)?;
        }
        let target = form::optional("the target", (notation, Quantity::Duration), &self.target)?;
        site.set_target(target).map_err(|error| error.to_string())?;
        let sights = parse_values(sights, notation, Quantity::Length)?;
        set_team(&mut site, &parse_values(&self.speeds, notation, Quantity::Speed)?, &sights)?;
        self.set_zones(&mut site)?;
        let plan = match hire.trim() {
            "" => Plan::for_site(&site, Repertoire::WithRecords, control),
            hire => {
                let recruit = parse_recruit(hire, &site, &sights)?;
                Plan::hiring(&site, recruit, Repertoire::WithRecords, control)
            }
        };
        let plan = plan.map_err(|error| error.to_string())?;
        let changes = match &self.ground {
            Ground::Typed(_) => Vec::new(),
            Ground::Document(open) => plan.changes_from(&open.old, control),
        };
        Ok((plan, changes))
    }

    fn set_zones(&self, site: &mut Schedule) -> Result<(), String> {
        let typed = TypedZones { texts: split_items(&self.extras[ZONES]), stations: Vec::new() };
        let mut zones = typed.on(site, &Number::ZERO)?;
        let has_a_rest =
            !typed.texts.is_empty() && !zones.iter().any(|it| it.is_all_of(&site.fence));
        if self.watches_the_rest && has_a_rest {
            zones.push(Zone::named_whole(&site.fence));
        }
        site.set_zones(zones).map_err(|error| error.to_string())
    }

    pub(super) fn show(&mut self, ui: &mut Ui, rows: &mut OptionalRows) {
        match &mut self.ground {
            Ground::Typed(fence) => fence.show(ui),
            Ground::Document(open) => drop(ui.label(widgets::quiet(open.describe()))),
        }
        text_row(ui, "Speeds", &mut self.speeds, "like 1, 1/2, or 5 km/h, 12 km/h", |text| {
            parse_values(text, &Notation::taking_units(), Quantity::Speed)
        });
        text_row(ui, "Target", &mut self.target, "optional", |text| {
            form::typed("the target", Quantity::Duration, text)
        });
        // A list is invalid half of the time while it is typed, so an error in these rows takes the
        // plan's place, where it does not make the dialog jump.
        for ((row, text), [label, hint, _]) in rows.iter_mut().zip(&mut self.extras).zip(EXTRAS) {
            if *row != OptionalRow::Offered {
                let field = form::row(ui, label, |ui| {
                    fields::live_field(ui, label, text, hint, ui.available_width())
                });
                if std::mem::replace(row, OptionalRow::Shown) == OptionalRow::JustAsked {
                    field.request_focus();
                }
            }
        }
        if rows[ZONES] == OptionalRow::Shown {
            form::row(ui, "", |ui| {
                ui.checkbox(&mut self.watches_the_rest, "Watch the rest of the fence")
            });
        }
        if rows.contains(&OptionalRow::Offered) {
            form::row(ui, "", |ui| offer(ui, rows));
        }
    }
}

/// A quiet button in place of each row that is not shown.
fn offer(ui: &mut Ui, rows: &mut OptionalRows) {
    for (row, [label, _, tip]) in rows.iter_mut().zip(EXTRAS) {
        let button = Button::new(widgets::quiet(format!("+ {label}"))).frame_when_inactive(false);
        if *row == OptionalRow::Offered && ui.add(button).on_hover_text(tip).clicked() {
            *row = OptionalRow::JustAsked;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_form_plans_with_its_zones_and_sights_or_says_what_is_wrong() {
        let plan = |sights: &str, zones: &str| {
            let form = PlanForm {
                ground: Ground::Typed(FenceForm { kind: FenceKind::Segment, length: "10".into() }),
                speeds: "1, 1".into(),
                target: String::new(),
                extras: ["", sights, zones].map(String::from),
                watches_the_rest: false,
            };
            form.plan(&Control::default()).map(|(plan, _)| plan)
        };
        let score = |sights, zones| plan(sights, zones).unwrap().winner().score().to_string();
        assert_eq!(
            [score("1, 2", ""), score("", "0..3, 7..10,"), score("1", "0..3:1; 9:5")],
            ["4", "6", "2"]
        );
        assert!(plan("", "0..3, 11").unwrap_err().starts_with("`11`: the zone is off the fence"));
    }
}
