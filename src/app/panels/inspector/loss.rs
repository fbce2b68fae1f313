//! The column of the agents' list that says what losing each would do.

use egui::{Align2, Color32, Role, Sense, TextStyle, Ui, Vec2, WidgetInfo, vec2};

use crate::app::widgets::{self, ROW, theme};
use crate::coverage::Loss;
use crate::units::{Notation, Quantity};

pub(crate) const WIDTH: f32 = 58.0;
/// Keeps the figures clear of the scroll bar.
const MARGIN: f32 = 8.0;

pub(super) fn heading(ui: &mut Ui) {
    let size = vec2(ui.available_width(), 14.0);
    let color = ui.visuals().weak_text_color();
    at_the_right(ui, size, "If lost", color, "The idle time if that agent alone is lost");
}

/// One agent's cell. It stays empty until the loss is known.
pub(super) fn cell(
    ui: &mut Ui,
    agent: &str,
    notation: &Notation,
    loss: Option<Result<&Loss, &String>>,
) {
    let weak = ui.visuals().weak_text_color();
    let (text, color, meaning) = match loss {
        None => return,
        Some(Err(reason)) => {
            ("?".into(), weak, format!("The idle time without {agent} is unknown: {reason}."))
        }
        Some(Ok(Loss { makes_no_difference: true, .. })) => {
            ("same".into(), theme::accent(ui), format!("Losing {agent} makes no difference."))
        }
        Some(Ok(Loss { idle_time, meets_target, .. })) => {
            let room = WIDTH - MARGIN - 2.0;
            let font = TextStyle::Small.resolve(ui.style());
            let figure = idle_time.finite().map_or("∞".into(), |time| {
                widgets::first_fitting(
                    ui,
                    notation.spellings(Quantity::Duration, time),
                    room,
                    &font,
                )
            });
            let (color, target) = match meets_target {
                Some(true) => (theme::good(ui), ", and the target is still met"),
                Some(false) => (weak, ", and the target is missed"),
                None => (weak, ""),
            };
            (
                figure,
                color,
                format!("Without {agent} the idle time is {}{target}.", idle_time.brief(notation)),
            )
        }
    };
    at_the_right(ui, vec2(WIDTH - ui.spacing().item_spacing.x, ROW), &text, color, &meaning);
}

/// `meaning` is the tooltip, and what a screen reader says.
fn at_the_right(ui: &mut Ui, size: Vec2, text: &str, color: Color32, meaning: &str) {
    let (area, response) = ui.allocate_exact_size(size, Sense::hover());
    let at = area.right_center() - vec2(MARGIN, 0.0);
    let font = TextStyle::Small.resolve(ui.style());
    ui.painter().text(at, Align2::RIGHT_CENTER, text, font, color);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, meaning));
    response.on_hover_text(meaning);
}
