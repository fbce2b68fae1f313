//! The controls that the panels share.
//!
//! `fields.rs` has the inputs for exact numbers, `terms.rs` the explanations of the field's terms,
//! `theme.rs` the look, and `paint.rs` turns a scene into egui's shapes. None depends on the document.

pub(super) mod fields;
pub(super) mod paint;
pub(super) mod terms;
pub(super) mod theme;

use egui::{
    Align, Button, Color32, FontId, Label, Response, RichText, ScrollArea, Sense, Ui, WidgetText,
    vec2,
};

/// The width of the labels in the inspector's forms.
pub(super) const LABEL: f32 = 78.0;

/// The height of a row of a [`list`].
pub(super) const ROW: f32 = 22.0;

pub(super) fn quiet(text: impl Into<String>) -> RichText {
    RichText::new(text).weak()
}

pub(super) fn small(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

pub(super) fn caption(ui: &mut Ui, text: &str) -> Response {
    ui.label(
        RichText::new(text.to_uppercase()).font(theme::bold(10.0)).extra_letter_spacing(0.6).weak(),
    )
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

/// A tinted ground for a few sentences that should be read.
pub(super) fn callout(color: Color32) -> egui::Frame {
    egui::Frame::new()
        .fill(color.gamma_multiply(0.09))
        .corner_radius(6)
        .inner_margin(egui::Margin::symmetric(9, 6))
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

pub(super) fn text_width(ui: &Ui, text: &str, font: &FontId) -> f32 {
    ui.painter().layout_no_wrap(text.into(), font.clone(), Color32::PLACEHOLDER).size().x
}

/// The first of some spellings that fits a width, or else the last.
pub(super) fn first_fitting(
    ui: &Ui,
    spellings: impl IntoIterator<Item = String>,
    width: f32,
    font: &FontId,
) -> String {
    let mut last = String::new();
    for text in spellings {
        if text_width(ui, &text, font) <= width {
            return text;
        }
        last = text;
    }
    last
}

/// Rows that scroll, of which only those in view are made. A row that becomes `selected` is brought there.
pub(super) fn list(
    ui: &mut Ui,
    name: &str,
    height: f32,
    count: usize,
    selected: Option<usize>,
    mut row: impl FnMut(&mut Ui, usize),
) {
    let mut area = ScrollArea::vertical()
        .id_salt(name)
        .max_height(height)
        .min_scrolled_height(0.0)
        .auto_shrink([false, true]);
    let id = ui.scope_id().with((name, "shown"));
    let (was_selected, offset): (Option<usize>, f32) =
        ui.data(|data| data.get_temp(id)).unwrap_or_default();
    if let Some(index) = selected.filter(|_| selected != was_selected) {
        let top = index as f32 * (ROW + ui.spacing().item_spacing.y);
        area = area.vertical_scroll_offset(offset.min(top).max(top + ROW - height));
    }
    let shown = area.show_rows(ui, ROW, count, |ui, rows| {
        for index in rows {
            ui.push_id(index, |ui| ui.horizontal(|ui| row(ui, index)));
        }
    });
    ui.data_mut(|data| data.insert_temp(id, (selected, shown.state.clamped_offset().y)));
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

/// A plain number to drag or type. What is typed counts only once it is entered, so Escape can drop it.
pub(super) fn drag_value(value: &mut impl egui::emath::Numeric) -> egui::DragValue<'_> {
    egui::DragValue::new(value).update_while_editing(false)
}

/// How long a search may take. True if it was changed.
pub(super) fn seconds_field(ui: &mut Ui, seconds: &mut u32) -> bool {
    let field = ui.add(drag_value(seconds).range(1..=86_400).suffix(" s"));
    name(&field, "Seconds to search");
    field.on_hover_text("How long to search").changed()
}
