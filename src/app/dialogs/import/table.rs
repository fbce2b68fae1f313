//! A log's first rows, with each column's role at its head.

use egui::{ComboBox, Frame, Label, RichText, ScrollArea, Ui};

use super::roles::{LogColumns, Use, roles_in_use};
use crate::app::widgets::{self, theme};
use crate::import::{LogPreview, Role};
use crate::schedule::Surface;
use crate::wording::shorten;

/// Columns past this are not shown. Each costs time in every frame, and logs keep their samples
/// further left.
pub(super) const MOST_COLUMNS: usize = 100;
const TEXT: f32 = 11.0;

/// `surface` is the route's, if there is one. Gives a column and what was chosen for it.
pub(super) fn show(
    ui: &mut Ui,
    preview: &LogPreview,
    columns: &LogColumns,
    surface: Option<Surface>,
    height: f32,
) -> Option<(usize, Use)> {
    let mut chosen = None;
    let mut column = |ui: &mut Ui, index: usize| {
        let heading = &preview.headings[index];
        let role = columns.roles[index];
        if !preview.has_fixed_columns {
            chosen = chooser(ui, columns, index, surface).map(|used| (index, used)).or(chosen);
        }
        let is_used = role.is_some() || preview.has_fixed_columns;
        let color =
            if is_used { ui.visuals().text_color() } else { ui.visuals().weak_text_color() };
        let mut cell = |text: RichText| ui.add(Label::new(text.color(color)).extend());
        let heading = if heading.is_empty() { format!("{}", index + 1) } else { shorten(heading) };
        cell(RichText::new(heading).font(theme::bold(TEXT)));
        for row in &preview.rows {
            let text = row.get(index).map(|text| shorten(text)).unwrap_or_default();
            cell(RichText::new(text.replace(char::is_control, " ")).size(TEXT));
        }
    };
    let frame = Frame::group(ui.style()).fill(ui.visuals().extreme_bg_color).inner_margin(5);
    frame.show(ui, |ui| {
        let area = ScrollArea::both().id_salt("rows").max_height(height).auto_shrink(false);
        area.show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(8.0, 3.0);
            ui.horizontal_top(|ui| {
                for index in 0..columns.roles.len() {
                    ui.vertical(|ui| column(ui, index));
                }
            });
        });
    });
    chosen
}

fn chooser(
    ui: &mut Ui,
    columns: &LogColumns,
    index: usize,
    surface: Option<Surface>,
) -> Option<Use> {
    let current = columns.roles[index].map_or(Use::Nothing, Use::As);
    let shown = match current {
        Use::Nothing => widgets::quiet("–"),
        _ => RichText::new(label(current, surface)).color(theme::accent(ui)),
    };
    let may_add =
        current != Use::As(Role::Position) && columns.roles.contains(&Some(Role::Position));
    let uses = (roles_in_use(surface.is_some()).iter().copied().map(Use::As))
        .chain(may_add.then_some(Use::AnotherPosition))
        .chain([Use::Nothing]);
    let mut chosen = current;
    ui.spacing_mut().button_padding.x = 5.0;
    let menu = ComboBox::from_id_salt(("role", index)).width(0.0).selected_text(shown.size(TEXT));
    let menu = menu.wrap_mode(egui::TextWrapMode::Extend).show_ui(ui, |ui| {
        for option in uses {
            ui.selectable_value(&mut chosen, option, label(option, surface));
        }
    });
    widgets::name(&menu.response, &format!("Column {}: {}", index + 1, label(current, surface)));
    (chosen != current).then_some(chosen)
}

fn label(used: Use, surface: Option<Surface>) -> &'static str {
    match (used, surface == Some(Surface::Earth)) {
        (Use::As(Role::Agent), _) => "Agent",
        (Use::As(Role::Time), _) => "Time",
        (Use::As(Role::Position), _) => "Position",
        (Use::As(Role::X), true) => "Longitude",
        (Use::As(Role::Y), true) => "Latitude",
        (Use::As(Role::X), false) => "x",
        (Use::As(Role::Y), false) => "y",
        (Use::AnotherPosition, _) => "Another agent's position",
        (Use::Nothing, _) => "Not used",
    }
}
