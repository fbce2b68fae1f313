//! The table of the selected agent's breakpoints.

use egui::{Button, Label, RichText, Sense, TextStyle, Ui, vec2};

use crate::app::actions::{Action, Actions};
use crate::app::shell::focus::{self, WindowPart};
use crate::app::widgets::{self, fields, small};
use crate::edit::{AgentEdit, Edit, Selection, State};
use crate::schedule::Point;
use crate::units::{Notation, Quantity};

const NUMBER: f32 = 34.0;
const ROWS_LOOKED_AT: usize = 200;

pub(crate) fn show(ui: &mut Ui, state: &State, agent: usize, actions: &mut Actions) {
    let width = (ui.available_width() - NUMBER - 66.0) / 2.0;
    ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
    ui.horizontal(|ui| {
        for (heading, width) in
            [("", NUMBER), ("Time", width), ("Position", width), ("Speed", 50.0)]
        {
            widgets::row_label(ui, small(heading), width, Sense::hover());
        }
    });
    let count = state.schedule.agents[agent].path.points().len();
    let handles = state.selection.handles();
    let selected = handles.iter().find(|handle| handle.agent == agent).map(|handle| handle.index);
    let notation = state.schedule.notation();
    // The first rows settle a column's notation, since a log has too many to look at in every frame.
    let first = || state.schedule.agents[agent].path.points().iter().take(ROWS_LOOKED_AT);
    let columns = [Point::time, Point::position].map(|of| notation.for_column(first().map(of)));
    let mut is_first = true;
    widgets::list(ui, "breakpoints", ui.available_height(), count, selected, |ui, index| {
        row(ui, state, (agent, index), &columns, width, actions);
        let time = ui.ctx().read_response(fields::field_id(ui, &format!("Time {}", index + 1)));
        if let Some(time) =
            time.filter(|_| std::mem::take(&mut is_first) || Some(index) == selected)
        {
            WindowPart::Table.is_entered_at(&time);
        }
    });
}

fn row(
    ui: &mut Ui,
    state: &State,
    (agent, index): (usize, usize),
    [times, positions]: &[Notation; 2],
    width: f32,
    actions: &mut Actions,
) {
    let handle = state.schedule.handle(agent, index);
    let owner = &state.schedule.agents[agent];
    let number = index + 1;
    let point = &owner.path.points()[index];
    ui.spacing_mut().button_padding.x = 2.0;
    let pick = ui.add_sized(
        [NUMBER, 22.0],
        Button::selectable(state.selection.handles().contains(&handle), small(number.to_string())),
    );
    widgets::name(&pick, &format!("Select breakpoint {number}"));
    focus::reveal(&pick);
    if pick.clicked() {
        actions.push(Action::Reveal(Selection::of([handle])));
    }
    let set = |point| Edit::Agent(agent, AgentEdit::SetBreakpoint(index, point));
    let time = fields::number_field(
        ui,
        &format!("Time {number}"),
        Some(&point.time),
        (times, Quantity::Moment),
        width,
    );
    actions
        .extend(time.map(|entry| entry.into_action(|time| set(Point::new(time, &point.position)))));
    let position = fields::number_field(
        ui,
        &format!("Position {number}"),
        Some(&point.position),
        (positions, Quantity::Position),
        width,
    );
    actions.extend(
        position.map(|entry| entry.into_action(|position| set(Point::new(&point.time, position)))),
    );
    if index < owner.path.legs().len() {
        let leg = owner.path.leg(index);
        let speed = if leg.is_wait() {
            "waits".into()
        } else {
            widgets::first_fitting(
                ui,
                state.schedule.notation().spellings(Quantity::Speed, &leg.velocity().abs()),
                ui.available_width(),
                &TextStyle::Small.resolve(ui.style()),
            )
        };
        let text = if leg.is_faster_than(owner.speed()) {
            RichText::new(speed).small().color(ui.visuals().error_fg_color)
        } else {
            small(speed)
        };
        ui.add(Label::new(text).truncate());
    }
}
