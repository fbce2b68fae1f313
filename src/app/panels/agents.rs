//! The list of agents, and the selected one's settings.

use egui::{Align, Button, Checkbox, Layout, RichText, Sense, TextStyle, Ui, vec2};

use super::breakpoints;
use crate::app::action::{Action, Actions};
use crate::app::command::Command;
use crate::app::controls::Controls;
use crate::app::widgets::{self, ROW, quiet};
use crate::app::{fields, focus, theme};
use crate::edit::{AgentEdit, Edit, Selection, State};
use crate::figure::Shade;
use crate::schedule::Color;

pub(super) fn show(ui: &mut Ui, controls: Controls<'_>, actions: &mut Actions) {
    let state = controls.workspace.document().state();
    list(ui, state, |ui, agent| row(ui, controls, agent, actions));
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
            breakpoints::show(ui, state, agent, actions);
        });
    }
}

/// Leaves room below for the selected agent's first breakpoints, and keeps that agent in view.
fn list(ui: &mut Ui, state: &State, row: impl FnMut(&mut Ui, usize)) {
    let (agents, selected) = (&state.schedule.agents, state.selection.agent());
    let below = |agent: usize| 130.0 + 24.0 * agents[agent].path.points().len().min(4) as f32;
    let room = ui.available_height() - selected.map_or(36.0, below);
    let height = room.clamp(2.5 * ROW, if selected.is_some() { 7.5 * ROW } else { f32::INFINITY });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        widgets::list(ui, "agents", height, agents.len(), selected, row);
    });
}

fn row(ui: &mut Ui, controls: Controls<'_>, index: usize, actions: &mut Actions) {
    let state = controls.workspace.document().state();
    let (agent, name, switches) =
        (&state.schedule.agents[index], state.schedule.agent_name(index), state.switches[index]);
    let is_selected = state.selection.agent() == Some(index);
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
    let remarks = [
        (controls.workspace.team.is_left_by(index), "off period · "),
        (switches.locked, "locked · "),
    ];
    let remarks: String =
        remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)).collect();
    let speed = widgets::small(format!(
        "{remarks}speed {}",
        widgets::fitting(ui, agent.speed(), 64.0, &TextStyle::Small.resolve(ui.style()))
    ));
    let label = if switches.off { quiet(&name).strikethrough() } else { RichText::new(&name) };
    let row = ui.add(
        Button::selectable(is_selected, (swatch, label))
            .right_text(speed)
            .truncate()
            .min_size(vec2(ui.available_width(), ROW)),
    );
    widgets::name(&row, &name);
    focus::reveal(&row);
    if row.clicked() {
        actions.push(Action::Select(Selection::of_agent(Some(index).filter(|_| !is_selected))));
    }
}

fn shade(controls: Controls<'_>, agent: usize) -> Shade {
    controls.workspace.analysis.diagram().shade(agent, controls.settings.colouring)
}

fn settings(ui: &mut Ui, controls: Controls<'_>, index: usize, actions: &mut Actions) {
    let state = controls.workspace.document().state();
    let (agent, edit) = (&state.schedule.agents[index], |edit| Edit::Agent(index, edit));
    ui.horizontal(|ui| {
        widgets::row_label(ui, quiet("Name"), 58.0, Sense::hover());
        let name = fields::field(
            ui,
            "Name",
            &state.schedule.agent_name(index),
            ui.available_width() - 56.0,
        );
        actions.extend(name.map(|name| Action::Edit(edit(AgentEdit::Rename(name)))));
        let Color(mut color) = agent.color.unwrap_or(shade(controls, index).color());
        let picker = ui.color_edit_button_srgb(&mut color);
        widgets::name(&picker, "Colour");
        if picker.changed() {
            actions.push(Action::Adjust(picker.id, Ok(edit(AgentEdit::Recolour(Color(color))))));
        }
    });
    ui.horizontal(|ui| {
        let speed = fields::number_row(ui, "Speed", Some(agent.speed()), [58.0, 80.0]);
        actions
            .extend(speed.map(|entry| entry.into_action(|speed| edit(AgentEdit::SetSpeed(speed)))));
        let mut locked = state.switches[index].locked;
        let lock = |ui: &mut Ui| {
            ui.checkbox(&mut locked, "Locked")
                .on_hover_text("Improve leaves a locked agent as it is")
        };
        if ui.with_layout(Layout::right_to_left(Align::Center), lock).inner.changed() {
            actions.push(Action::Edit(edit(AgentEdit::Lock(locked))));
        }
    });
}
