//! The list of agents, and the selected one's settings.

use std::ops::Range;

use egui::{AtomExt, Button, Checkbox, RichText, Sense, TextStyle, Ui, vec2};

use super::{breakpoints, loss};
use crate::app::actions::command::Command;
use crate::app::actions::controls::Controls;
use crate::app::actions::{Action, Actions};
use crate::app::shell::focus;
use crate::app::widgets::{self, ROW, fields, quiet, theme};
use crate::app::workspace::Holder;
use crate::edit::{AgentEdit, Edit, Selection, State};
use crate::figure::Shade;
use crate::schedule::Color;
use crate::units::Quantity::{Length, Speed};
use crate::wording::count;

/// The width that a row needs besides its two texts.
const SWATCH_AND_MARGINS: f32 = 42.0;

pub(crate) fn show(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let state = controls.workspace.document().state();
    let workspace = controls.workspace;
    let mut shown = None::<Range<usize>>;
    list(ui, state, |ui, entries| {
        shown.get_or_insert(entries.clone()).end = entries.end;
        row(ui, controls, entries, actions);
    });
    // While something holds the document, each loss would be out of date before it was known.
    let is_settled = matches!(workspace.holder(), Holder::Nobody);
    let lacking = shown.filter(|shown| is_settled && workspace.analysis.lacks_losses(shown));
    actions.extend(lacking.map(Action::LookAtLosses));
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 7.0;
        for (command, text, tip) in [
            (Command::AddAgent, "Add", "Add an agent and draw its path"),
            (Command::DuplicateAgent, "Duplicate", "Add a copy that follows one target later"),
            (Command::MirrorAgent, "Mirror", "Swap the ends of the fence for this agent"),
            (Command::DeleteAgent, "Delete", "Delete this agent"),
        ] {
            actions.extend(controls.button(ui, command, text, tip));
        }
    });
    if let Some(agent) = state.selection.agent() {
        // Text being typed for one agent must not land on the next that is selected.
        ui.push_id(agent, |ui| {
            ui.separator();
            settings(ui, controls, agent, actions);
            let entries = state.schedule.paths_of(agent);
            if entries.len() > 1 {
                path_chooser(ui, entries, agent, actions);
            }
            breakpoints::show(ui, state, agent, actions);
        });
    }
}

/// Leaves room below for the selected agent's first breakpoints, and keeps that agent in view.
fn list(ui: &mut Ui, state: &State, mut row: impl FnMut(&mut Ui, Range<usize>)) {
    let agents = &state.schedule.agents;
    let selected = state.selection.agent();
    let below = |agent: usize| 146.0 + 24.0 * agents[agent].path.points().len().min(4) as f32;
    let room = ui.available_height() - selected.map_or(52.0, below);
    let height = room.clamp(2.5 * ROW, if selected.is_some() { 7.5 * ROW } else { f32::INFINITY });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        if !agents.is_empty() {
            loss::heading(ui);
        }
        let team: Vec<Range<usize>> = state.schedule.team().collect();
        let selected = selected.map(|entry| team.partition_point(|agent| agent.end <= entry));
        widgets::list(ui, "agents", height, team.len(), selected, |ui, agent| {
            row(ui, team[agent].clone());
        });
    });
}

fn row(ui: &mut Ui, controls: Controls<'_>, entries: Range<usize>, actions: &mut Actions) {
    let index = entries.start;
    let state = controls.workspace.document().state();
    let agent = &state.schedule.agents[index];
    let name = state.schedule.agent_name(index);
    let switches = state.switches[index];
    let is_selected = state.selection.agent().is_some_and(|entry| entries.contains(&entry));
    ui.spacing_mut().item_spacing.x = 2.0;
    let switch = ui
        .add(Checkbox::without_text(&mut !switches.off))
        .on_hover_text("Switch it off to see what it contributes");
    widgets::name(&switch, &format!("{name} on"));
    if switch.changed() {
        actions.push(Action::Edit(Edit::Agent(index, AgentEdit::SwitchOff(!switches.off))));
    }
    let swatch = RichText::new("▬")
        .color(theme::color(theme::palette(ui.ctx()).agent(shade(controls, index))));
    let paths = format!("{} · ", count(entries.len(), "path"));
    let remarks = [
        (entries.len() > 1, paths.as_str()),
        (controls.workspace.team.is_left_by(index), "off period · "),
        (switches.locked, "locked · "),
    ];
    let remarks: String =
        remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)).collect();
    let notation = state.schedule.notation();
    let font = TextStyle::Small.resolve(ui.style());
    let wider = if notation.has_units() { 2.0 } else { 1.0 };
    let fitting = |quantity, number, width: f32| {
        widgets::first_fitting(ui, notation.spellings(quantity, number), width * wider, &font)
    };
    // A unit says what the number is.
    let word = if notation.has_units() { "" } else { "speed " };
    let size = vec2(ui.available_width() - loss::width(&notation), ROW);
    let with_sight = (agent.has_sight() && remarks.is_empty()).then(|| {
        format!(
            "{word}{}, sight {}",
            fitting(Speed, agent.speed(), 36.0),
            fitting(Length, agent.sight(), 36.0)
        )
    });
    let speed_alone = format!("{remarks}{word}{}", fitting(Speed, agent.speed(), 64.0));
    // The name comes first: the sight gives way to it.
    let name_width = widgets::text_width(ui, &name, &TextStyle::Button.resolve(ui.style()));
    let speed = widgets::small(widgets::first_fitting(
        ui,
        with_sight.into_iter().chain([speed_alone]),
        size.x - SWATCH_AND_MARGINS - name_width,
        &TextStyle::Small.resolve(ui.style()),
    ));
    let label = if switches.off { quiet(&name).strikethrough() } else { RichText::new(&name) };
    let button = Button::selectable(is_selected, (swatch, label.atom_shrink(true)))
        .right_text(speed)
        .truncate();
    let row = ui.allocate_ui(size, |ui| ui.add(button.min_size(size))).inner;
    let loss = controls.workspace.analysis.loss(index).filter(|_| !switches.off);
    actions.extend(loss::cell(ui, &name, &notation, loss).then_some(Action::PlanWithout(index)));
    widgets::name(&row, &name);
    focus::reveal(&row);
    if row.clicked() {
        actions.push(Action::Select(Selection::of_agent(Some(index).filter(|_| !is_selected))));
    }
}

/// Chooses among the paths of an agent that is away for a while.
fn path_chooser(ui: &mut Ui, entries: Range<usize>, index: usize, actions: &mut Actions) {
    ui.horizontal(|ui| {
        widgets::row_label(ui, quiet("Path"), 58.0, Sense::hover());
        let mut step = |ui: &mut Ui, arrow, name, entry: usize| {
            let button = ui.add_enabled(entries.contains(&entry), Button::new(arrow).small());
            widgets::name(&button, name);
            let chosen = Action::Select(Selection::of_agent(Some(entry)));
            actions.extend(button.clicked().then_some(chosen));
        };
        step(ui, "◀", "The path before", index.wrapping_sub(1));
        ui.label(format!("{} of {}", index - entries.start + 1, entries.len()))
            .on_hover_text("Between its paths the agent is away, and visits nothing");
        step(ui, "▶", "The path after", index + 1);
    });
}

fn shade(controls: Controls<'_>, agent: usize) -> Shade {
    controls.workspace.analysis.diagram().shade(agent, controls.settings.colouring)
}

fn settings(ui: &mut Ui, controls: Controls<'_>, index: usize, actions: &mut Actions) {
    let state = controls.workspace.document().state();
    let agent = &state.schedule.agents[index];
    let edit = |edit| Edit::Agent(index, edit);
    ui.horizontal(|ui| {
        widgets::row_label(ui, quiet("Name"), 58.0, Sense::hover());
        let name = fields::field(
            ui,
            "Name",
            &state.schedule.agent_name(index),
            ui.available_width() - 120.0,
        );
        actions.extend(name.map(|name| Action::Edit(edit(AgentEdit::Rename(name)))));
        let Color(mut color) = agent.color.unwrap_or(shade(controls, index).color());
        let picker = ui.color_edit_button_srgb(&mut color);
        widgets::name(&picker, "Colour");
        if picker.changed() {
            actions.push(Action::Adjust(picker.id, Ok(edit(AgentEdit::Recolour(Color(color))))));
        }
        let mut locked = state.switches[index].locked;
        let lock = ui.checkbox(&mut locked, "Locked");
        if lock.on_hover_text("Improve and Solve leave a locked agent as it is").changed() {
            actions.push(Action::Edit(edit(AgentEdit::Lock(locked))));
        }
    });
    ui.horizontal(|ui| {
        let width = (ui.available_width() - 128.0) / 2.0;
        let notation = state.schedule.notation();
        let speed =
            fields::number_row(ui, "Speed", Some(agent.speed()), (&notation, Speed), [58.0, width]);
        actions
            .extend(speed.map(|entry| entry.into_action(|speed| edit(AgentEdit::SetSpeed(speed)))));
        let sight = fields::number_row(
            ui,
            "Sight",
            Some(agent.sight()),
            (&notation, Length),
            [52.0, width],
        );
        actions
            .extend(sight.map(|entry| entry.into_action(|sight| edit(AgentEdit::SetSight(sight)))));
    });
}
