//! Fields for text and for exact numbers.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{
    Align2, Area, CursorIcon, Frame, Id, Key, Modifiers, Order, Response, RichText, Sense,
    StrokeKind, TextEdit, Ui,
};

use super::{name, quiet, row_label};
use crate::app::actions::Action;
use crate::app::shell::focus;
use crate::app::widgets;
use crate::edit::{Edit, Refusal};
use crate::number::Number;
use crate::units::{Notation, Quantity};

/// What a field holds, and how the document spells that.
pub(crate) type Spelling<'a> = (&'a Notation, Quantity);

/// What a text field's frame takes of its width.
const FIELD_MARGINS: f32 = 12.0;
/// What a pair of brackets takes of a field's width.
const BRACKETS: f32 = 6.0;

/// A number that was typed or slid in a control, or why what was typed is none.
pub(crate) struct EnteredValue<Value = Number> {
    pub(crate) control: Id,
    pub(crate) value: Result<Value, Refusal>,
}

impl<Value> EnteredValue<Value> {
    pub(crate) fn into_action(self, edit: impl FnOnce(Value) -> Edit) -> Action {
        Action::Adjust(self.control, self.value.map(edit))
    }
}

/// A text field that edits its text at once. Escape brings back what it held before.
pub(crate) fn live_field(
    ui: &mut Ui,
    label: &str,
    text: &mut String,
    hint: &str,
    width: f32,
) -> Response {
    let held = text.clone();
    let response =
        ui.add(TextEdit::singleline(text).hint_text(faint(ui, hint)).desired_width(width));
    name(&response, label);
    let id = response.id.with("before typing");
    if response.changed() {
        ui.data_mut(|data| {
            data.get_temp_mut_or(id, held);
        });
    }
    if !ui.memory(|memory| memory.has_focus(response.id))
        && let Some(before) = ui.data_mut(|data| data.remove_temp::<String>(id))
        && takes_escape(ui)
    {
        *text = before;
    }
    response
}

/// Whether Escape was pressed. The key is used up, so that it does not close the dialog too.
fn takes_escape(ui: &Ui) -> bool {
    ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape))
}

fn faint(ui: &Ui, hint: &str) -> RichText {
    RichText::new(hint).color(ui.visuals().weak_text_color().gamma_multiply(0.6))
}

/// Makes the next thing typed replace a field's text.
pub(crate) fn select_all(field: &Response) {
    let mut state = TextEditState::default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(u32::MAX as usize))));
    state.store(&field.ctx, field.id);
}

pub(crate) fn field_id(ui: &Ui, label: &str) -> Id {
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
    /// What has been typed into a field. It is dropped if the field has been off screen, since it
    /// was meant for something else.
    fn in_field(ui: &Ui, id: Id) -> Option<String> {
        let typed: Self = ui.data(|data| data.get_temp(id))?;
        (typed.pass + 1 >= ui.ctx().cumulative_pass_nr()).then_some(typed.text)
    }
}

/// A text field that gives its new text on Enter or when left, and forgets it on Escape.
pub(crate) fn field(ui: &mut Ui, label: &str, value: &str, width: f32) -> Option<String> {
    hinted_field(ui, label, value, "", width)
}

fn hinted_field(ui: &mut Ui, label: &str, value: &str, hint: &str, width: f32) -> Option<String> {
    let id = field_id(ui, label);
    let typed = Typed::in_field(ui, id);
    let mut text = typed.clone().unwrap_or_else(|| value.into());
    let response = &ui.add(
        TextEdit::singleline(&mut text).id(id).hint_text(faint(ui, hint)).desired_width(width),
    );
    name(response, label);
    focus::reveal(response);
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
    (text != value && !takes_escape(ui)).then_some(text)
}

/// A field for an exact number.
pub(crate) fn number_field(
    ui: &mut Ui,
    label: &str,
    value: Option<&Number>,
    spelling: Spelling<'_>,
    width: f32,
) -> Option<EnteredValue> {
    let typed = field(ui, label, &spelled(ui, label, value, spelling, width), width)?;
    Some(EnteredValue { control: field_id(ui, label), value: parsed(&typed, spelling) })
}

/// A field for an exact number that may be left empty. It then shows in brackets what holds
/// `otherwise`, or else "none".
pub(crate) fn optional_number_field(
    ui: &mut Ui,
    label: &str,
    value: Option<&Number>,
    otherwise: Option<&Number>,
    spelling: Spelling<'_>,
    width: f32,
) -> Option<EnteredValue<Option<Number>>> {
    let text = spelled(ui, label, value, spelling, width);
    let hint = otherwise.map(|number| {
        let inherited = spelled(ui, label, Some(number), spelling, width - BRACKETS);
        // A unit leaves no room for brackets.
        if spelling.0.has_units() { inherited } else { format!("({inherited})") }
    });
    let typed = hinted_field(ui, label, &text, hint.as_deref().unwrap_or("none"), width)?;
    let value = (!typed.trim().is_empty()).then(|| parsed(&typed, spelling)).transpose();
    Some(EnteredValue { control: field_id(ui, label), value })
}

fn parsed(text: &str, (notation, quantity): Spelling<'_>) -> Result<Number, Refusal> {
    notation.read(quantity, text).map_err(Refusal)
}

/// A number as the field with this label shows it.
fn spelled(
    ui: &Ui,
    label: &str,
    value: Option<&Number>,
    (notation, quantity): Spelling<'_>,
    width: f32,
) -> String {
    let id = field_id(ui, label);
    // Cut off, a long fraction would read as another number, so it shows rounded until it is edited.
    let is_edited = ui.memory(|memory| memory.has_focus(id)) || Typed::in_field(ui, id).is_some();
    let room = width.min(ui.available_width()) - FIELD_MARGINS;
    let font = egui::TextStyle::Body.resolve(ui.style());
    match value {
        None => String::new(),
        Some(value) if is_edited => notation.exact(quantity, value),
        Some(value) => widgets::first_fitting(ui, notation.spellings(quantity, value), room, &font),
    }
}

/// A label and a field for a positive number. Dragging the label changes the number too, through
/// the simplest fractions.
pub(crate) fn number_row(
    ui: &mut Ui,
    label: &str,
    value: Option<&Number>,
    spelling: Spelling<'_>,
    widths: [f32; 2],
) -> Option<EnteredValue> {
    let handle = row_label(ui, quiet(format!("{label} ↔")), widths[0], Sense::DRAG)
        .on_hover_cursor(CursorIcon::ResizeHorizontal);
    let handle = handle.on_hover_text("Drag sideways to change it");
    let scrubbed = scrub(ui, &handle, value.unwrap_or(&Number::ONE))
        .map(|value| EnteredValue { control: field_id(ui, label), value: Ok(value) });
    number_field(ui, label, value, spelling, widths[1]).or(scrubbed)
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

pub(crate) fn mark_as_wrong(field: &Response) {
    let stroke = (1.5, field.ctx.global_style().visuals.error_fg_color);
    field.ctx.layer_painter(field.layer_id).rect_stroke(
        field.interact_rect,
        4,
        stroke,
        StrokeKind::Inside,
    );
}

/// Says under a field why its value was refused.
pub(crate) fn explain(ui: &Ui, field: Id, problem: &str) {
    let Some(field) = ui.ctx().read_response(field) else { return };
    mark_as_wrong(&field);
    let area =
        Area::new(Id::unique("refusal")).order(Order::Tooltip).interactable(false).fade_in(false);
    area.pivot(Align2::CENTER_TOP)
        .fixed_pos(field.rect.center_bottom() + egui::vec2(0.0, 4.0))
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).stroke((1.0, ui.visuals().error_fg_color)).show(ui, |ui| {
                ui.set_max_width(240.0);
                ui.label(RichText::new(problem).size(11.5).color(ui.visuals().error_fg_color));
            });
        });
}
