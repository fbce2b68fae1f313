//! The column of the agents' list that says what losing each would do.

use egui::{Align2, Color32, Response, Role, Sense, TextStyle, Ui, Vec2, WidgetInfo, vec2};

use crate::app::widgets::{self, ROW, theme};
use crate::coverage::{IdleTime, Loss};
use crate::search::plan::Contingency;
use crate::units::{Notation, Quantity};

/// Keeps the figures clear of the scroll bar.
const MARGIN: f32 = 8.0;

/// The column is wider where its figures have units.
pub(super) fn width(notation: &Notation) -> f32 {
    if notation.has_units() { 76.0 } else { 58.0 }
}

pub(super) fn heading(ui: &mut Ui) {
    let size = vec2(ui.available_width(), 14.0);
    let color = ui.visuals().weak_text_color();
    let meaning = "The idle time if that agent alone is lost. After ↻, the rest are planned again";
    at_the_right(ui, size, Sense::hover(), "If lost", color, meaning);
}

/// One agent's cell. It stays empty until the loss is known. True if a new plan for the rest is asked for.
pub(super) fn cell(
    ui: &mut Ui,
    agent: &str,
    notation: &Notation,
    contingency: Option<Result<&Contingency, &String>>,
) -> bool {
    let weak = ui.visuals().weak_text_color();
    let (text, color, meaning) = match contingency {
        None => return false,
        Some(Err(reason)) => {
            ("?".into(), weak, format!("The idle time without {agent} is unknown: {reason}."))
        }
        Some(Ok(Contingency { loss: Loss { makes_no_difference: true, .. }, .. })) => {
            ("same".into(), theme::accent(ui), format!("Losing {agent} makes no difference."))
        }
        Some(Ok(contingency)) => describe(ui, agent, notation, contingency),
    };
    let offers_a_plan = contingency.is_some_and(|it| it.is_ok_and(|it| it.better_plan().is_some()));
    let sense = if offers_a_plan { Sense::click() } else { Sense::hover() };
    let size = vec2(width(notation) - ui.spacing().item_spacing.x, ROW);
    at_the_right(ui, size, sense, &text, color, &meaning).clicked()
}

/// The figure, its colour and its meaning. An infinite idle time says little, so a new plan's takes its place.
fn describe(
    ui: &Ui,
    agent: &str,
    notation: &Notation,
    contingency: &Contingency,
) -> (String, Color32, String) {
    let in_words = |idle_time: &IdleTime, meets_target| {
        let target = match meets_target {
            Some(true) => ", and the target is still met",
            Some(false) => ", and the target is missed",
            None => "",
        };
        idle_time.brief(notation) + target
    };
    let Loss { idle_time, meets_target, .. } = &contingency.loss;
    let mut meaning =
        format!("Without {agent} the idle time is {}.", in_words(idle_time, *meets_target));
    let mut shown = ("", idle_time, *meets_target);
    if let Some(plan) = contingency.better_plan() {
        let replanned = in_words(&plan.idle_time, plan.meets_target);
        meaning = format!(
            "{meaning} If the rest are planned again it is {replanned}. Click for that plan."
        );
        if idle_time.finite().is_none() {
            shown = ("↻ ", &plan.idle_time, plan.meets_target);
        }
    }
    let (mark, idle_time, meets_target) = shown;
    let figure = idle_time.finite().map_or("∞".into(), |time| {
        let spellings =
            notation.spellings(Quantity::Duration, time).map(|it| format!("{mark}{it}"));
        let font = TextStyle::Small.resolve(ui.style());
        widgets::first_fitting(ui, spellings, width(notation) - MARGIN - 2.0, &font)
    });
    let is_met = meets_target == Some(true);
    (figure, if is_met { theme::good(ui) } else { ui.visuals().weak_text_color() }, meaning)
}

/// `meaning` is the tooltip, and what a screen reader says.
fn at_the_right(
    ui: &mut Ui,
    size: Vec2,
    sense: Sense,
    text: &str,
    color: Color32,
    meaning: &str,
) -> Response {
    let (area, response) = ui.allocate_exact_size(size, sense);
    let is_a_button = sense.senses_click();
    if is_a_button && (response.hovered() || response.has_focus()) {
        ui.painter().rect_filled(area, 4, ui.visuals().widgets.hovered.weak_bg_fill);
    }
    let at = area.right_center() - vec2(MARGIN, 0.0);
    let font = TextStyle::Small.resolve(ui.style());
    ui.painter().text(at, Align2::RIGHT_CENTER, text, font, color);
    response.widget_info(|| {
        WidgetInfo::labeled(if is_a_button { Role::Button } else { Role::Label }, true, meaning)
    });
    response.on_hover_text(meaning)
}
