//! How to read the diagram: a small one, drawn as any other is, with its parts numbered.

use std::f32::consts::FRAC_PI_2;

use egui::epaint::TextShape;
use egui::{Align2, FontId, Label, Pos2, Rect, RichText, Sense, StrokeKind, Ui, vec2};

use crate::app::widgets::{self, paint, terms, theme};
use crate::coverage::Coverage;
use crate::figure::{
    Diagram, FloatPoint, Layers, Orientation, Projection, Scene, Span, Style, View, draw,
};
use crate::schedule::Schedule;

/// A quick agent with too long a beat, and a slow one that just meets the target.
const EXAMPLE: &str = r#"
format = 1
fence = "segment"
length = 4
target = 4
agent = [
  { speed = 1, path = [[0, 0], [3, 3], [6, 0]] },
  { speed = 0.5, path = [[0, 3], [2, 4], [4, 3]] },
]"#;
const VIEW: View = View { times: Span::new(-0.4, 12.4), positions: Span::new(-0.25, 4.25) };
const PICTURE: egui::Vec2 = vec2(370.0, 400.0);
/// The room for an axis's title.
const AXIS: f32 = 20.0;
const BADGE_RADIUS: f32 = 9.0;

/// Each part's time and position in the picture, its name and what it means.
const PARTS: [([f64; 2], &str, &str); 4] = [
    (
        [1.6, 1.6],
        "Path",
        "Where one agent is at each time. The flatter the line, the faster it goes. Drag a corner to change it.",
    ),
    ([3.0, 0.9], "Covered", "Each point here was visited no longer ago than the target."),
    ([11.0, 0.35], "Uncovered", "Each point here has waited longer than the target, which is 4."),
    (
        [9.0, 3.22],
        "Critical point",
        "The longest wait begins at a dot, and lasts as long as its bar. That is the idle time, here 6.",
    ),
];
const GLOSSARY: [(&str, &str); 3] =
    [("Rho", terms::RHO), ("Lower bound", terms::LOWER_BOUND), ("Period", terms::PERIOD)];

pub(super) struct Primer(Option<Box<Diagram>>);

impl Primer {
    pub(super) fn new() -> Self {
        let diagram = |schedule: Schedule| {
            let coverage = Coverage::of(&schedule).ok()?;
            Some(Box::new(Diagram::new(schedule, coverage, None)))
        };
        Self(EXAMPLE.parse().ok().and_then(diagram))
    }

    pub(super) fn show(&self, ui: &mut Ui) {
        ui.horizontal_top(|ui| {
            let (area, _) = ui.allocate_exact_size(PICTURE, Sense::hover());
            self.0.iter().for_each(|diagram| picture(ui, area, diagram));
            ui.add_space(12.0);
            ui.vertical(explanations);
        });
    }
}

fn picture(ui: &Ui, area: Rect, diagram: &Diagram) {
    let plot = area.with_min_x(area.left() + AXIS).with_max_y(area.bottom() - AXIS);
    let projection =
        Projection { view: VIEW, frame: paint::frame(plot), orientation: Orientation::TimeUp };
    let palette = theme::palette(ui.ctx());
    let painter = ui.painter();
    let mut scene = Scene::default();
    draw::diagram(&mut scene, diagram, &projection, &Style::new(palette, Layers::default()));
    painter.rect_filled(plot, 0, theme::color(palette.paper));
    paint::scene(ui, plot, &scene);
    painter.rect_stroke(plot, 0, ui.visuals().window_stroke, StrokeKind::Inside);

    let font = FontId::proportional(11.5);
    let color = ui.visuals().weak_text_color();
    let below = plot.center_bottom() + vec2(0.0, AXIS);
    painter.text(below, Align2::CENTER_BOTTOM, "position along the fence →", font.clone(), color);
    let time = painter.layout_no_wrap("time →".into(), font, color);
    let beside = plot.left_center() + vec2(-AXIS, time.size().x / 2.0);
    painter.add(TextShape::new(beside, time, color).with_angle(-FRAC_PI_2));
    for (([time, position], ..), number) in PARTS.into_iter().zip(1..) {
        badge(ui, paint::pos(projection.page_point(FloatPoint::new(time, position))), number);
    }
}

fn explanations(ui: &mut Ui) {
    ui.label("Agents patrol a fence, and no point of it should go unvisited for long. Pick a position and read upwards: each line that you cross is a visit.");
    for ((_, name, meaning), number) in PARTS.into_iter().zip(1..) {
        ui.horizontal_top(|ui| {
            let (place, _) =
                ui.allocate_exact_size(egui::Vec2::splat(2.0 * BADGE_RADIUS), Sense::hover());
            badge(ui, place.center(), number);
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.label(RichText::new(name).font(theme::bold(12.5)));
                ui.label(meaning);
            });
        });
    }
    ui.separator();
    for (term, meaning) in GLOSSARY {
        ui.add(Label::new(widgets::small(format!("{term}: {meaning}"))).wrap());
    }
}

fn badge(ui: &Ui, at: Pos2, number: u8) {
    let painter = ui.painter();
    let ink = ui.visuals().extreme_bg_color;
    painter.circle(at, BADGE_RADIUS, theme::accent(ui), (1.5, ink));
    painter.text(at, Align2::CENTER_CENTER, number, theme::bold(11.0), ink);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_has_the_figures_that_the_text_gives() {
        let diagram = Primer::new().0.unwrap();
        assert_eq!((diagram.target, diagram.idle_time), (Some(4.0), Some(6.0)));
        let is_red = |([time, position], ..): ([f64; 2], &str, &str)| {
            diagram.patch_at(FloatPoint::new(time, position), FloatPoint::default()).is_some()
        };
        assert_eq!(PARTS.map(is_red), [false, false, true, false]);
    }
}
