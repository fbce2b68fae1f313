//! The table of zones.

use egui::{Button, Sense, Ui, vec2};

use crate::app::actions::command::Command;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::app::shell::focus;
use crate::app::widgets::{self, ROW, fields, small};
use crate::edit::{Document, Edit, Selection, ZoneEdit};
use crate::schedule::Schedule;
use crate::units::Quantity::{Duration, Position};

const PLACE: f32 = 18.0;
const NUMBER: f32 = 54.0;
const SPACING: f32 = 3.0;
/// Half a row shows that there are more.
const MOST_ROWS: f32 = 6.5;

pub(crate) fn show(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let document = controls.workspace.document();
    let count = document.schedule().zones().len();
    let selected = document.selection().zone();
    if count == 0 {
        ui.label(small("All of the fence is watched. A zone, or a station such as a gate, can have a target of its own."));
    } else {
        ui.scope(|ui| table(ui, document, actions));
        rest_of_the_fence(ui, document.schedule(), actions);
    }
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (command, tip) in [
            (Command::AddZone, "Add a stretch of the fence that can have its own target"),
            (Command::AddStation, "Add a single position, such as a gate"),
        ] {
            actions.extend(controls.button(ui, command, command.label(), tip));
        }
        if selected.is_some() {
            actions.extend(controls.button(ui, Command::Delete, "Delete", "Delete this zone"));
        }
    });
}

/// The switch for what lies in no zone. Zones that cover the fence by themselves need none.
fn rest_of_the_fence(ui: &mut Ui, schedule: &Schedule, actions: &mut Actions) {
    let mut is_watched = schedule.whole_fence_zone().is_some();
    if is_watched || schedule.unwatched().is_some() {
        let switch = ui.checkbox(&mut is_watched, "Watch the rest of the fence");
        let switch = switch.on_hover_text("Untick it, and only the zones count for the verdict");
        actions.extend(switch.changed().then_some(Action::Edit(Edit::WatchTheRest(is_watched))));
    }
}

fn table(ui: &mut Ui, document: &Document, actions: &mut Actions) {
    ui.spacing_mut().item_spacing = vec2(SPACING, 2.0);
    let name_width = ui.available_width() - PLACE - 3.0 * NUMBER - 4.0 * SPACING;
    ui.horizontal(|ui| {
        let numbers = ["From", "To", "Target"].map(|heading| (heading, NUMBER));
        for (heading, width) in [("", PLACE), ("Zone", name_width)].into_iter().chain(numbers) {
            widgets::row_label(ui, small(heading), width, Sense::hover());
        }
    });
    let count = document.schedule().zones().len();
    let selected = document.selection().zone();
    widgets::list(ui, "zones", MOST_ROWS * (ROW + 2.0), count, selected, |ui, index| {
        row(ui, document, index, name_width, actions);
    });
}

fn row(ui: &mut Ui, document: &Document, index: usize, name_width: f32, actions: &mut Actions) {
    let zone = &document.schedule().zones()[index];
    let notation = document.schedule().notation();
    let number = index + 1;
    let edit = |edit| Edit::Zone(index, edit);
    let label = |what| format!("{what} of zone {number}");
    ui.spacing_mut().button_padding.x = 2.0;
    let is_selected = document.selection().zone() == Some(index);
    let pick =
        ui.add_sized([PLACE, ROW], Button::selectable(is_selected, small(number.to_string())));
    widgets::name(&pick, &format!("Select zone {number}"));
    focus::reveal(&pick);
    actions.extend(pick.clicked().then(|| Action::Reveal(Selection::of_zone(index))));

    let name = fields::field(ui, &label("Name"), &document.schedule().zone_name(index), name_width);
    actions.extend(name.map(|name| Action::Edit(edit(ZoneEdit::Rename(name)))));
    let from =
        fields::number_field(ui, &label("Start"), Some(zone.from()), (&notation, Position), NUMBER);
    actions.extend(from.map(|entry| entry.into_action(|from| edit(ZoneEdit::SetStart(from)))));
    let to =
        fields::number_field(ui, &label("End"), Some(zone.to()), (&notation, Position), NUMBER);
    actions.extend(to.map(|entry| entry.into_action(|to| edit(ZoneEdit::SetEnd(to)))));
    let target = fields::optional_number_field(
        ui,
        &label("Target"),
        zone.target(),
        document.schedule().target(),
        (&notation, Duration),
        NUMBER,
    );
    actions
        .extend(target.map(|entry| entry.into_action(|target| edit(ZoneEdit::SetTarget(target)))));
}
