//! The strip beside the diagram that plots the worst gap at each position against the target.

use egui::{Align2, FontId, Rect, Sense, Ui};

use crate::app::analysis::Analysis;
use crate::app::job::Derived;
use crate::app::{paint, theme};
use crate::figure::{
    Form, Layer, Orientation, Paths, Projection, Scene, Span, Spot, Style, View, worst_gaps,
};

/// The version of the analysis, and the positions that are sampled.
type Key = (u64, Span);

#[derive(Default)]
pub(super) struct Profile(Derived<Key, Option<(Key, Vec<f64>)>>);

impl Profile {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        strip: Rect,
        analysis: &Analysis,
        main: &Projection,
        style: &Style,
    ) {
        let (diagram, version) = (analysis.diagram(), analysis.version());
        let positions = diagram.field(main.view).positions;
        if diagram.coverage.is_none() || positions.size() <= 0.0 {
            return;
        }
        let (pixels, sampled) =
            ((positions.size() / main.pixel().position) as f32, diagram.clone());
        let sample = move |key: &Key| Some((*key, worst_gaps(&sampled, positions, pixels)));
        self.0.get(ui.ctx(), &(version, positions), sample);
        let Some(&Some(((sampled_version, positions), ref gaps))) = self.0.last() else { return };
        if sampled_version != version {
            ui.multiply_opacity(0.35);
        }

        // Gaps take the place of times. The scale is fitted, since what matters is near the target.
        let target = diagram.target.unwrap_or(diagram.span);
        let values =
            Span::around(gaps.iter().copied().filter(|gap| gap.is_finite()).chain([target]));
        let spread = values.size().max(target * 0.2);
        let scale = Span::new(
            (values.start - spread * 0.5).max(0.0),
            values.end + spread * if diagram.idle_time.is_some() { 0.15 } else { 1.0 },
        );
        let projection = Projection {
            view: View { times: scale, positions: main.view.positions },
            frame: paint::frame(strip),
            ..*main
        };
        paint::scene(ui, strip, &scene(gaps, positions, target, &projection, style));

        let (font, color) = (FontId::proportional(10.5), theme::color(style.palette.quiet_text));
        let (anchor, align) = match main.orientation {
            Orientation::TimeUp => {
                (strip.left_center() - egui::vec2(4.0, 0.0), Align2::RIGHT_CENTER)
            }
            Orientation::TimeAcross => {
                (strip.center_bottom() + egui::vec2(0.0, 4.0), Align2::CENTER_TOP)
            }
        };
        ui.painter().text(anchor, align, "worst\ngap", font, color);
        let tip = "The worst gap at each position. The dashed line is the target.";
        ui.interact(strip, ui.scope_id().with("profile"), Sense::hover()).on_hover_text(tip);
    }
}

fn scene(
    gaps: &[f64],
    positions: Span,
    target: f64,
    projection: &Projection,
    style: &Style,
) -> Scene {
    let (scale, last) = (projection.view.times, (gaps.len() - 1) as f64);
    let spots: Vec<Spot> = gaps
        .iter()
        .enumerate()
        .map(|(column, gap)| Spot::new(gap.min(scale.end), positions.at(column as f64 / last)))
        .collect();
    let fill = |times: Span| {
        let mut columns = Paths::default();
        for pair in spots.windows(2).filter(|pair| pair[0].time.max(pair[1].time) > times.start) {
            let mut corners = vec![
                pair[0],
                pair[1],
                Spot { time: scale.start, ..pair[1] },
                Spot { time: scale.start, ..pair[0] },
            ];
            View { times, positions }.clip_polygon(&mut corners);
            columns.add(corners.into_iter().map(|corner| projection.dot(corner)));
        }
        columns
    };
    let (palette, mut scene) = (style.palette, Scene::default());
    scene.add(
        Layer::Covered,
        palette.covered.faded(0.16),
        Form::Convex,
        fill(Span::new(scale.start, target)),
    );
    scene.add(
        Layer::Uncovered,
        palette.uncovered,
        Form::Convex,
        fill(Span::new(target * (1.0 + 1e-9), scale.end)),
    );
    scene.add(
        Layer::Trajectories,
        palette.covered,
        Form::solid(1.3),
        Paths::of(spots.iter().map(|&spot| projection.dot(spot))),
    );
    let level = Paths::of(
        [positions.start, positions.end]
            .map(|position| projection.dot(Spot::new(target, position))),
    );
    scene.add(
        Layer::Critical,
        palette.quiet_text,
        Form::Lines { width: 1.0, dashes: &[4.0, 4.0] },
        level,
    );
    scene
}
