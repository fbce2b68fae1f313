//! The controls that the panels share.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{
    Align, Button, Color32, CursorIcon, Id, Key, Label, Response, RichText, Sense, TextEdit, Ui,
    WidgetText, vec2,
};

use super::command::Command;
use super::{App, theme};
use crate::edit::Refusal;
use crate::number::Number;

pub(super) fn quiet(text: impl Into<String>) -> RichText {
    RichText::new(text).weak()
}

pub(super) fn small(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

pub(super) fn caption(ui: &mut Ui, text: &str) {
    ui.label(
        RichText::new(text.to_uppercase()).font(theme::bold(10.0)).extra_letter_spacing(0.6).weak(),
    );
}

/// A message as a sentence, with a terminal's backticks turned into quotes.
pub(super) fn prose(message: impl std::fmt::Display) -> String {
    let mut quotes = ['“', '”'].into_iter().cycle();
    let quoted: String = message
        .to_string()
        .chars()
        .map(|c| if c == '`' { quotes.next().unwrap_or(c) } else { c })
        .collect();
    crate::wording::sentence(&quoted)
}

pub(super) fn problem(ui: &mut Ui, text: impl std::fmt::Display) {
    let text = RichText::new(prose(text)).color(ui.visuals().error_fg_color);
    ui.add(Label::new(text).wrap());
}

/// The button that a dialog or a panel is there for.
pub(super) fn primary(ui: &Ui, text: &str) -> Button<'static> {
    Button::new(RichText::new(text).color(ui.visuals().extreme_bg_color))
        .fill(theme::accent(ui))
        .stroke((1.0, theme::accent(ui)))
}

/// A short verdict on a tinted ground.
pub(super) fn chip(ui: &mut Ui, text: &str, color: Color32) -> Response {
    let frame = egui::Frame::new()
        .fill(color.gamma_multiply(0.13))
        .corner_radius(9)
        .inner_margin(egui::Margin::symmetric(8, 2));
    frame.show(ui, |ui| ui.label(RichText::new(text).color(color))).inner
}

/// Gives a control the name that screen readers say.
pub(super) fn name(response: &Response, name: &str) {
    response.ctx.accesskit_node_builder(response.id, |node| node.set_label(name));
}

/// A label of fixed width at the start of a row.
pub(super) fn row_label(
    ui: &mut Ui,
    text: impl Into<WidgetText>,
    width: f32,
    sense: Sense,
) -> Response {
    let layout = egui::Layout::left_to_right(Align::Center);
    let add = |ui: &mut Ui| {
        ui.set_min_width(width);
        ui.add(Label::new(text).truncate().sense(sense))
    };
    ui.allocate_ui_with_layout(vec2(width, ui.spacing().interact_size.y), layout, add).inner
}

/// A text field that edits its text at once.
pub(super) fn live_field(
    ui: &mut Ui,
    label: &str,
    text: &mut String,
    hint: &str,
    width: f32,
) -> Response {
    let response = ui.add(
        TextEdit::singleline(text)
            .hint_text(
                RichText::new(hint).color(ui.visuals().weak_text_color().gamma_multiply(0.6)),
            )
            .desired_width(width),
    );
    name(&response, label);
    response
}

/// Makes the next thing typed replace a field's text.
pub(super) fn select_all(field: &Response) {
    let mut state = TextEditState::default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(u32::MAX as usize))));
    state.store(&field.ctx, field.id);
}

fn field_id(ui: &Ui, label: &str) -> Id {
    ui.scope_id().with(label)
}

/// What has been typed into a field and not yet handed over.
#[derive(Clone, Default)]
struct Typed {
    text: String,
    /// When the field was last shown.
    pass: u64,
}

impl Typed {
    /// Text whose field has been away meanwhile was meant for something else.
    fn in_field(ui: &Ui, id: Id) -> Option<String> {
        let typed: Self = ui.data(|data| data.get_temp(id))?;
        (typed.pass + 1 >= ui.ctx().cumulative_pass_nr()).then_some(typed.text)
    }
}

/// A text field that gives its new text on Enter or when left, and forgets it on Escape.
pub(super) fn field(ui: &mut Ui, label: &str, value: &str, width: f32) -> Option<String> {
    let id = field_id(ui, label);
    let typed = Typed::in_field(ui, id);
    let mut text = typed.clone().unwrap_or_else(|| value.into());
    let response = &ui.add(TextEdit::singleline(&mut text).id(id).desired_width(width));
    name(response, label);
    if response.gained_focus() {
        select_all(response);
    }
    ui.data_mut(|data| data.remove::<Typed>(id));
    let text = Some(text).filter(|_| typed.is_some() || response.changed())?;
    if ui.memory(|memory| memory.has_focus(id)) {
        let pass = ui.ctx().cumulative_pass_nr();
        ui.data_mut(|data| data.insert_temp(id, Typed { text, pass }));
        return None;
    }
    (text != value && !ui.input(|input| input.key_pressed(Key::Escape))).then_some(text)
}

/// A field for an exact number.
pub(super) fn number_field(
    ui: &mut Ui,
    label: &str,
    value: Option<&Number>,
    width: f32,
) -> Option<Result<Number, Refusal>> {
    // A measured value reads better as the decimal it was given as.
    let spell = |value: &Number| {
        value
            .at_a_glance()
            .or_else(|| value.terminating_decimal(40))
            .unwrap_or_else(|| value.to_string())
    };
    let (id, room) = (field_id(ui, label), (width / 8.0) as usize - 1);
    let mut text = value.map(spell).unwrap_or_default();
    // Cut off, a long fraction would read as another number, so it shows rounded until it is edited.
    let is_edited = ui.memory(|memory| memory.has_focus(id)) || Typed::in_field(ui, id).is_some();
    if let Some(value) = value.filter(|_| text.len() > room && !is_edited) {
        text = value.rounded(room as i32 - 3);
    }
    let typed = field(ui, label, &text, width)?;
    Some(typed.parse().map_err(|error: crate::number::ParseNumberError| Refusal(error.to_string())))
}

/// A label and a field for a positive number. Dragging the label changes the number too, through
/// the simplest fractions.
pub(super) fn number_row(
    ui: &mut Ui,
    label: &str,
    value: &Number,
    widths: [f32; 2],
) -> Option<Result<Number, Refusal>> {
    let handle = row_label(ui, quiet(format!("{label} ↔")), widths[0], Sense::DRAG)
        .on_hover_cursor(CursorIcon::ResizeHorizontal);
    let handle = handle.on_hover_text("Drag sideways to change it");
    let scrubbed = scrub(ui, &handle, value);
    number_field(ui, label, Some(value), widths[1]).or(scrubbed.map(Ok))
}

fn scrub(ui: &Ui, handle: &Response, value: &Number) -> Option<Number> {
    let id: Id = handle.id.with("start");
    if handle.drag_started() {
        ui.data_mut(|data| data.insert_temp(id, value.clone()));
    }
    let start: Number = ui.data(|data| data.get_temp(id)).filter(|_| handle.dragged())?;
    let moved =
        ui.input(|input| Some(input.pointer.interact_pos()?.x - input.pointer.press_origin()?.x))?;
    let pixel = if start.is_positive() { &start / 100 } else { Number::ratio(1, 100) };
    let wanted = (start + &pixel * moved as i64).max(&pixel * 5);
    (moved.abs() >= 1.0).then(|| wanted.simplest_within(&(pixel * 4)))
}

/// A plot with no grid, hover or navigation of its own.
pub(super) fn still(plot: egui_plot::Plot<'_>) -> egui_plot::Plot<'_> {
    plot.show_grid(false)
        .show_x(false)
        .show_y(false)
        .sense(Sense::hover())
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
}

/// One of a few choices, side by side.
pub(super) fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    value: &mut T,
    choices: impl IntoIterator<Item = (T, &'static str)>,
) -> bool {
    let before = *value;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (option, label) in choices {
            ui.selectable_value(value, option, label);
        }
    });
    *value != before
}

impl App {
    /// A button for a command, with its shortcut in the tooltip.
    pub(super) fn command_button(&mut self, ui: &mut Ui, command: Command, text: &str, tip: &str) {
        let button = self
            .is_on(command)
            .map_or_else(|| Button::new(text), |on| Button::selectable(on, text));
        let shortcut = command.shortcut(ui.ctx());
        let tip = if shortcut.is_empty() { tip.into() } else { format!("{tip} ({shortcut})") };
        if ui.add_enabled(self.can_perform(command), button).on_hover_text(tip).clicked() {
            self.perform(command);
        }
    }

    pub(super) fn menu_item(&mut self, ui: &mut Ui, command: Command) {
        let step = match command {
            Command::Undo => self.workspace.document.undo_label(),
            Command::Redo => self.workspace.document.redo_label(),
            _ => None,
        };
        let label = step.map_or_else(
            || command.label().into(),
            |step| format!("{} {}", command.label(), step.to_lowercase()),
        );
        let tick = if self.is_on(command) == Some(true) { "  ✓" } else { "" };
        let button = Button::new(label + tick).shortcut_text(command.shortcut(ui.ctx()));
        if ui.add_enabled(self.can_perform(command), button).clicked() {
            ui.close();
            self.perform(command);
        }
    }
}
