//! The strip beside the diagram that plots the worst gap at each position against the target.

use egui::{Align2, FontId, Rect, Sense, Ui};

use crate::app::analysis::Analysis;
use crate::app::job::Derived;
use crate::app::{paint, theme};
use crate::figure::{
    Diagram, Edition, Form, Layer, Orientation, Paths, Projection, Scene, Span, Spot, Style, View,
    WorstGaps,
};

/// Rounding must not redden a gap that just meets its target.
const HAIR_MORE: f64 = 1.0 + 1e-9;

/// With the positions that are sampled. A change of target needs no new samples.
type Key = (Edition, Span);

#[derive(Default)]
pub(super) struct Profile(Derived<Key, Option<(Key, WorstGaps)>>);

impl Profile {
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        strip: Rect,
        analysis: &Analysis,
        main: &Projection,
        style: &Style,
    ) {
        let diagram = analysis.diagram();
        let positions = diagram.field(main.view).positions;
        if diagram.coverage.is_none() || positions.size() <= 0.0 {
            return;
        }
        let (pixels, sampled) =
            ((positions.size() / main.pixel().position) as f32, diagram.clone());
        let sample = move |key: &Key| Some((*key, WorstGaps::new(&sampled, positions, pixels)));
        self.0.get(ui.ctx(), &(diagram.edition, positions), sample);
        let Some(&Some(((edition, _), ref gaps))) = self.0.last() else { return };
        if edition != diagram.edition {
            ui.multiply_opacity(0.35);
        }

        // Gaps take the place of times. The scale is fitted, since what matters is near the target.
        let gaps = gaps.clone().with_peaks_of_regions(diagram);
        let finite = (gaps.curves.iter().flatten().chain(&gaps.stations))
            .map(|spot| spot.time)
            .filter(|gap| gap.is_finite());
        let targets = Span::around(diagram.zoning.targets());
        let tallest = if targets.end > 0.0 { targets.end } else { diagram.span };
        let values = Span::around(finite.chain([targets.start.min(tallest), tallest]));
        let spread = values.size().max(tallest * 0.2);
        let scale = Span::new(
            (values.start - spread * 0.5).max(0.0),
            values.end + spread * if diagram.idle_time.is_some() { 0.15 } else { 1.0 },
        );
        let projection = Projection {
            view: View { times: scale, positions: main.view.positions },
            frame: paint::frame(strip),
            ..*main
        };
        paint::scene(ui, strip, &scene(&gaps, diagram, &projection, style));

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
        let tip = "The worst gap at each position that is watched. The dashed line is its target.";
        ui.interact(strip, ui.scope_id().with("profile"), Sense::hover()).on_hover_text(tip);
    }
}

fn scene(gaps: &WorstGaps, diagram: &Diagram, projection: &Projection, style: &Style) -> Scene {
    let (scale, palette, zoning) = (projection.view.times, style.palette, &diagram.zoning);
    let capped = |spot: &Spot| Spot { time: spot.time.min(scale.end), ..*spot };
    let [mut within, mut beyond, mut lines, mut levels] = std::array::from_fn(|_| Paths::default());
    for curve in &gaps.curves {
        lines.add(curve.iter().map(|spot| projection.dot(capped(spot))));
        for [left, right] in curve.windows(2).map(|pair| [capped(&pair[0]), capped(&pair[1])]) {
            for section in zoning.sections_in(Span::new(left.position, right.position)) {
                let (positions, target) =
                    (section.positions, section.target.unwrap_or(diagram.span));
                for (columns, times) in [
                    (&mut within, Span::new(scale.start, target)),
                    (&mut beyond, Span::new(target * HAIR_MORE, scale.end)),
                ] {
                    if left.time.max(right.time) > times.start {
                        let foot = |spot| Spot { time: scale.start, ..spot };
                        let mut corners = vec![left, right, foot(right), foot(left)];
                        View { times, positions }.clip_polygon(&mut corners);
                        columns.add(corners.into_iter().map(|corner| projection.dot(corner)));
                    }
                }
            }
        }
    }
    let mut level = |target: f64, positions: Span| {
        levels
            .add([positions.start, positions.end].map(|at| projection.dot(Spot::new(target, at))));
    };
    for section in zoning.sections_in(projection.view.positions) {
        if let Some(target) = section.target {
            level(target, section.positions.meet(projection.view.positions));
        }
    }

    // A station is a post as tall as its worst gap, with a stroke across at its target.
    let (mut posts, mut overdue) = (Paths::default(), Paths::default());
    for top in gaps.stations.iter().map(capped) {
        let post = |from: f64| [Spot { time: from, ..top }, top].map(|end| projection.dot(end));
        posts.add(post(scale.start));
        let Some(target) = zoning.station_at(top.position).and_then(|station| station.target)
        else {
            continue;
        };
        if top.time > target * HAIR_MORE {
            overdue.add(post(target));
        }
        level(target, Span::around([top.position]).padded(6.0 * projection.pixel().position));
    }
    let width = (300.0 / gaps.stations.len() as f32).clamp(1.0, 3.0);

    let mut scene = Scene::default();
    scene.add(Layer::Covered, palette.covered.faded(0.16), Form::Convex, within);
    scene.add(Layer::Uncovered, palette.uncovered, Form::Convex, beyond);
    scene.add(Layer::Trajectories, palette.covered, Form::solid(1.3), lines);
    scene.add(Layer::Trajectories, palette.covered, Form::solid(width), posts);
    scene.add(Layer::Trajectories, palette.uncovered, Form::solid(width * 1.4), overdue);
    let dashed = Form::Lines { width: 1.0, dashes: &[4.0, 4.0] };
    scene.add(Layer::Critical, palette.quiet_text, dashed, levels);
    scene
}
