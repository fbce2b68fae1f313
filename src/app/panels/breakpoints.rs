//! The table of the selected agent's breakpoints.

use egui::{Button, Label, RichText, ScrollArea, Sense, Ui, vec2};

use crate::app::App;
use crate::app::widgets::{self, small};
use crate::edit::Selection;
use crate::schedule::Point;

const NUMBER: f32 = 34.0;

impl App {
    pub(super) fn breakpoint_table(&mut self, ui: &mut Ui, agent: usize) {
        let width = (ui.available_width() - NUMBER - 66.0) / 2.0;
        ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
        ui.horizontal(|ui| {
            for (heading, width) in
                [("", NUMBER), ("Time", width), ("Position", width), ("Speed", 50.0)]
            {
                widgets::row_label(ui, small(heading), width, Sense::hover());
            }
        });
        let count = self.workspace.document.schedule().agents[agent].path.points().len();
        ScrollArea::vertical()
            .id_salt("breakpoints")
            .min_scrolled_height(0.0)
            .auto_shrink(false)
            .show_rows(ui, 22.0, count, |ui, rows| {
                rows.for_each(|index| {
                    drop(ui.horizontal(|ui| self.breakpoint_row(ui, agent, index, width)));
                });
            });
    }

    fn breakpoint_row(&mut self, ui: &mut Ui, agent: usize, index: usize, width: f32) {
        let document = &self.workspace.document;
        let (handle, owner) =
            (document.schedule().handle(agent, index), document.schedule().agents[agent].clone());
        let (number, point) = (index + 1, &owner.path.points()[index]);
        ui.spacing_mut().button_padding.x = 2.0;
        let pick = ui.add_sized(
            [NUMBER, 22.0],
            Button::selectable(
                document.selection().handles().contains(&handle),
                small(number.to_string()),
            ),
        );
        widgets::name(&pick, &format!("Select breakpoint {number}"));
        if pick.clicked() {
            self.workspace.document.select(Selection::of([handle]));
            self.canvas.reveal_selection(ui.ctx(), &self.workspace);
        }
        let time = widgets::number_field(ui, &format!("Time {number}"), Some(&point.time), width);
        let position =
            widgets::number_field(ui, &format!("Position {number}"), Some(&point.position), width);
        let typed = time.map(|time| time.map(|time| Point::new(time, &point.position)));
        if let Some(typed) = typed
            .or(position.map(|position| position.map(|position| Point::new(&point.time, position))))
        {
            self.workspace
                .edit("Set breakpoint", |state| state.set_breakpoint(agent, index, typed?));
        }
        if index < owner.path.legs().len() {
            let leg = owner.path.leg(index);
            let speed = if leg.is_wait() { "waits".into() } else { leg.velocity().abs().brief() };
            let text = if leg.is_faster_than(owner.speed()) {
                RichText::new(speed).small().color(ui.visuals().error_fg_color)
            } else {
                small(speed)
            };
            ui.add(Label::new(text).truncate());
        }
    }
}
