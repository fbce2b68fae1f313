//! The list of agents, and the selected one's settings.

use egui::{Align, Button, Checkbox, Layout, RichText, ScrollArea, Sense, Ui, vec2};

use crate::app::command::Command;
use crate::app::widgets::{self, quiet};
use crate::app::{App, theme};
use crate::edit::Selection;
use crate::figure::Palette;
use crate::schedule::Color;

const ROW: f32 = 22.0;

impl App {
    pub(super) fn agents_tab(&mut self, ui: &mut Ui) {
        self.agent_list(ui);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            ui.spacing_mut().button_padding.x = 7.0;
            self.command_button(ui, Command::AddAgent, "Add", "Add an agent and draw its path");
            self.command_button(
                ui,
                Command::DuplicateAgent,
                "Duplicate",
                "Add a copy that follows one target later",
            );
            self.command_button(
                ui,
                Command::MirrorAgent,
                "Mirror",
                "Swap the ends of the fence for this agent",
            );
            self.command_button(ui, Command::DeleteAgent, "Delete", "Delete this agent");
        });
        if let Some(agent) = self.workspace.document.selection().agent() {
            // Text being typed for one agent must not land on the next that is selected.
            ui.push_id(agent, |ui| {
                ui.separator();
                self.agent_settings(ui, agent);
                self.breakpoint_table(ui, agent);
            });
        }
    }

    fn agent_list(&mut self, ui: &mut Ui) {
        let (count, selected) = (
            self.workspace.document.schedule().agents.len(),
            self.workspace.document.selection().agent(),
        );
        let room = ui.available_height()
            - selected.map_or(36.0, |agent| {
                130.0
                    + 24.0
                        * self.workspace.document.schedule().agents[agent]
                            .path
                            .points()
                            .len()
                            .min(4) as f32
            });
        let height =
            room.clamp(2.5 * ROW, if selected.is_some() { 7.5 * ROW } else { f32::INFINITY });
        let mut list = ScrollArea::vertical()
            .id_salt("agents")
            .max_height(height)
            .min_scrolled_height(0.0)
            .auto_shrink([false, true]);
        let id = ui.scope_id().with("shown");
        let (was_selected, offset): (Option<usize>, f32) =
            ui.data(|data| data.get_temp(id)).unwrap_or_default();
        if let Some(agent) = selected.filter(|_| selected != was_selected) {
            let top = agent as f32 * ROW;
            list = list.vertical_scroll_offset(offset.min(top).max(top + ROW - height));
        }
        let shown = ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            list.show_rows(ui, ROW, count, |ui, rows| {
                rows.for_each(|agent| {
                    drop(ui.push_id(agent, |ui| ui.horizontal(|ui| self.agent_row(ui, agent))));
                });
            })
        });
        ui.data_mut(|data| data.insert_temp(id, (selected, shown.inner.state.clamped_offset().y)));
    }

    fn agent_row(&mut self, ui: &mut Ui, index: usize) {
        let state = self.workspace.document.state();
        let (agent, name, switches) = (
            state.schedule.agents[index].clone(),
            state.schedule.agent_name(index),
            state.switches[index],
        );
        let is_selected = state.selection.agent() == Some(index);
        ui.spacing_mut().item_spacing.x = 2.0;
        let switch = ui
            .add(Checkbox::without_text(&mut !switches.off))
            .on_hover_text("Switch it off to see what it contributes");
        widgets::name(&switch, &format!("{name} on"));
        if switch.changed() {
            self.workspace.edit("Switch agent", |state| {
                state.switches[index].off ^= true;
                Ok(())
            });
        }
        let swatch =
            RichText::new("▬").color(theme::color(self.palette().agent(index, agent.color)));
        let speed = widgets::small(format!(
            "{}speed {}",
            if switches.locked { "locked · " } else { "" },
            agent.speed().brief()
        ));
        let label = if switches.off { quiet(&name).strikethrough() } else { RichText::new(&name) };
        let row = ui.add(
            Button::selectable(is_selected, (swatch, label))
                .right_text(speed)
                .truncate()
                .min_size(vec2(ui.available_width(), ROW)),
        );
        widgets::name(&row, &name);
        if row.clicked() {
            self.canvas.finish_gesture(&mut self.workspace);
            self.workspace
                .document
                .select(Selection::of_agent(Some(index).filter(|_| !is_selected)));
        }
    }

    fn agent_settings(&mut self, ui: &mut Ui, index: usize) {
        let state = self.workspace.document.state();
        let (agent, name, mut locked) = (
            state.schedule.agents[index].clone(),
            state.schedule.agent_name(index),
            state.switches[index].locked,
        );
        ui.horizontal(|ui| {
            widgets::row_label(ui, quiet("Name"), 58.0, Sense::hover());
            if let Some(name) = widgets::field(ui, "Name", &name, ui.available_width() - 56.0) {
                self.workspace.edit("Rename agent", |state| {
                    state.schedule.agent_mut(index).name =
                        Some(name).filter(|name| !name.trim().is_empty());
                    Ok(())
                });
            }
            let Color(mut color) = agent.color.unwrap_or(Palette::default_color(index));
            let picker = ui.color_edit_button_srgb(&mut color);
            widgets::name(&picker, "Colour");
            if picker.changed() {
                self.workspace.adjust("Recolour agent", |state| {
                    state.schedule.agent_mut(index).color = Some(Color(color));
                    Ok(())
                });
            }
        });
        ui.horizontal(|ui| {
            if let Some(speed) = widgets::number_row(ui, "Speed", agent.speed(), [58.0, 80.0]) {
                self.workspace.adjust("Set speed", |state| {
                    Ok(state.schedule.agent_mut(index).set_speed(speed?)?)
                });
            }
            let lock = |ui: &mut Ui| {
                ui.checkbox(&mut locked, "Locked")
                    .on_hover_text("Improve leaves a locked agent as it is")
            };
            if ui.with_layout(Layout::right_to_left(Align::Center), lock).inner.changed() {
                self.workspace.edit("Lock agent", |state| {
                    state.switches[index].locked = locked;
                    Ok(())
                });
            }
        });
    }
}
