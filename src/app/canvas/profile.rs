//! The strip beside the diagram that plots the worst gap, the mean gap or the visits at each position.

use egui::{Align2, FontId, Popup, Rect, Sense, Ui, vec2};

use crate::app::jobs::Derived;
use crate::app::jobs::analysis::Analysis;
use crate::app::widgets::{self, paint, theme};
use crate::figure::{
    Diagram, Edition, FloatPoint, GapProfile, Layer, Orientation, Paths, Primitive, Projection,
    Sample, Scene, Span, Style, View,
};

/// A target is raised by this factor, so that rounding cannot paint a gap red that just meets it.
const HAIR_MORE: f64 = 1.0 + 1e-9;
/// How near a station the pointer must be, in pixels, to get its numbers.
const STATION_REACH: f64 = 5.0;

/// What the samples depend on: the diagram apart from its targets, and the positions in view.
type SamplingKey = (Edition, Span);

/// What the strip plots.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Measure {
    #[default]
    WorstGap,
    MeanGap,
    Visits,
}

impl Measure {
    const ALL: [Self; 3] = [Self::WorstGap, Self::MeanGap, Self::Visits];

    fn name(self) -> &'static str {
        match self {
            Self::WorstGap => "Worst gap",
            Self::MeanGap => "Mean gap",
            Self::Visits => "Visits",
        }
    }

    fn meaning(self) -> &'static str {
        match self {
            Self::WorstGap => {
                "The worst gap at each position that is watched. The dashed line is its target, or else the idle time."
            }
            Self::MeanGap => "The mean time between two visits of each position that is watched.",
            Self::Visits => {
                "How often each watched position is visited, up to the horizon or in a period."
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Profile {
    samples: Derived<SamplingKey, Option<(SamplingKey, GapProfile)>>,
    measure: Measure,
}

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
        let pixels = (positions.size() / main.pixel().position) as f32;
        let sampled = diagram.clone();
        let sample =
            move |key: &SamplingKey| Some((*key, GapProfile::new(&sampled, positions, pixels)));
        self.samples.get(ui.ctx(), &(diagram.edition, positions), sample);
        let Some(&Some(((edition, _), ref gaps))) = self.samples.last() else { return };
        if edition != diagram.edition {
            ui.multiply_opacity(0.35);
        }

        let gaps = gaps.clone().with_peaks_of_regions(diagram);
        let in_strip = Projection { frame: paint::frame(strip), ..*main };
        match self.measure {
            Measure::WorstGap => {
                let projection = scaled(in_strip, scale_of_worst(&gaps, diagram));
                paint::scene(ui, strip, &scene(&gaps, diagram, &projection, style));
            }
            Measure::MeanGap => {
                let write = |time| diagram.duration(time);
                plot(ui, &gaps, Sample::mean_gap, write, in_strip, style);
            }
            Measure::Visits => plot(ui, &gaps, |at| Some(at.visits), count, in_strip, style),
        }
        let response = ui.interact(strip, ui.scope_id().with("profile"), Sense::hover());
        let position =
            response.hover_pos().map(|pointer| main.diagram_point(paint::dot(pointer)).position);
        let reach = STATION_REACH * main.pixel().position;
        if let Some(numbers) = position.and_then(|at| numbers_near(&gaps, diagram, at, reach)) {
            response.on_hover_text_at_pointer(numbers);
        }
        self.show_choice(ui, strip, main.orientation, style);
    }

    /// The strip's name, which opens the list of what it can show.
    fn show_choice(&mut self, ui: &Ui, strip: Rect, orientation: Orientation, style: &Style) {
        let (anchor, align) = match orientation {
            Orientation::TimeUp => (strip.left_center() - vec2(4.0, 0.0), Align2::RIGHT_CENTER),
            Orientation::TimeAcross => (strip.center_bottom() + vec2(0.0, 4.0), Align2::CENTER_TOP),
        };
        let font = FontId::proportional(10.5);
        let color = theme::color(style.palette.quiet_text);
        let name = self.measure.name().to_lowercase().replace(' ', "\n");
        let text = ui.painter().text(anchor, align, name, font, color);
        let tip = text.left_center() + vec2(-6.0, 2.0);
        let arrow = vec![tip, tip + vec2(-3.0, -4.0), tip + vec2(3.0, -4.0)];
        ui.painter().add(egui::Shape::convex_polygon(arrow, color, egui::Stroke::NONE));
        let area = text.with_min_x(tip.x - 3.0).expand(2.0);
        let response = ui.interact(area, ui.scope_id().with("measure"), Sense::click());
        widgets::name(&response, "What the strip shows");
        Popup::menu(&response).show(|ui| {
            for measure in Measure::ALL {
                ui.selectable_value(&mut self.measure, measure, measure.name());
            }
        });
        response
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_text(self.measure.meaning());
    }
}

/// The diagram's projection, with the plotted measure in the place of time.
fn scaled(projection: Projection, scale: Span) -> Projection {
    Projection { view: View { times: scale, ..projection.view }, ..projection }
}

/// The range of the plot of worst gaps. It is fitted to the gaps and the targets, and need not
/// start at 0.
fn scale_of_worst(gaps: &GapProfile, diagram: &Diagram) -> Span {
    let finite = (gaps.curves.iter().flatten().chain(&gaps.stations))
        .map(|point| point.time)
        .filter(|gap| gap.is_finite());
    let targets = Span::around(diagram.zoning.targets());
    let tallest = if targets.end > 0.0 { targets.end } else { diagram.span };
    let values = Span::around(finite.chain([targets.start.min(tallest), tallest]));
    let spread = values.size().max(tallest * 0.2);
    Span::new(
        (values.start - spread * 0.5).max(0.0),
        values.end + spread * if diagram.idle_time.is_some() { 0.15 } else { 1.0 },
    )
}

/// A number of visits as text. With a drift it is an average, and need not be whole.
fn count(visits: f64) -> String {
    ((visits * 100.0).round() / 100.0).to_string()
}

/// All three measures, at a station within `reach` of a position or else at the nearest sample.
fn numbers_near(gaps: &GapProfile, diagram: &Diagram, position: f64, reach: f64) -> Option<String> {
    let at_stations = gaps.stations.iter().filter_map(|worst| {
        let sample = gaps.at_stations.iter().find(|sample| sample.position == worst.position)?;
        ((worst.position - position).abs() <= reach).then_some((worst, sample))
    });
    let holds = |curve: &[FloatPoint]| {
        (curve[0].position..=curve[curve.len() - 1].position).contains(&position)
    };
    let curves = gaps.curves.iter().zip(&gaps.along_curves).filter(|(curve, _)| holds(curve));
    let along = curves.flat_map(|(curve, samples)| curve.iter().zip(samples));
    let nearer = |one: &(&FloatPoint, &Sample), other: &(&FloatPoint, &Sample)| {
        (one.0.position - position).abs().total_cmp(&(other.0.position - position).abs())
    };
    let (worst, sample) = at_stations.min_by(nearer).or_else(|| along.min_by(nearer))?;
    let time = |time| diagram.duration(time);
    Some(format!(
        "Near position {}\nWorst gap {}\nMean gap {}\nVisits {}{}",
        diagram
            .schedule
            .notation()
            .position(&diagram.units.position.simplest(worst.position, reach / STATION_REACH)),
        time(worst.time),
        sample.mean_gap().map_or_else(|| "none".into(), time),
        count(sample.visits),
        if diagram.schedule.is_periodic() { " in a period" } else { "" },
    ))
}

/// A measure that has no target, from 0 up, with its largest value written over it.
fn plot(
    ui: &Ui,
    gaps: &GapProfile,
    value: impl Fn(&Sample) -> Option<f64>,
    write: impl Fn(f64) -> String,
    in_strip: Projection,
    style: &Style,
) {
    let all = gaps.along_curves.iter().flatten().chain(&gaps.at_stations);
    let most = all.filter_map(&value).fold(0.0, f64::max);
    if most <= 0.0 {
        return;
    }
    let projection = scaled(in_strip, Span::new(0.0, most * 1.45));
    let ends = |sample: &Sample| {
        Some(
            [0.0, value(sample)?]
                .map(|height| projection.page_point(FloatPoint::new(height, sample.position))),
        )
    };
    let [mut area, mut line, mut posts] = std::array::from_fn(|_| Paths::default());
    for pair in gaps.along_curves.iter().flat_map(|samples| samples.windows(2)) {
        if let Some((left, right)) = ends(&pair[0]).zip(ends(&pair[1])) {
            area.add([left[0], left[1], right[1], right[0]]);
            line.add_line(left[1], right[1]);
        }
    }
    gaps.at_stations.iter().filter_map(ends).for_each(|post| posts.add(post));
    let palette = style.palette;
    let strip = paint::rect(in_strip.frame);
    let mut scene = Scene::default();
    scene.add(Layer::Covered, palette.covered.faded(0.16), Primitive::Convex, area);
    scene.add(Layer::Trajectories, palette.covered, Primitive::solid(1.3), line);
    scene.add(Layer::Trajectories, palette.covered, Primitive::solid(post_width(gaps)), posts);
    paint::scene(ui, strip, &scene);
    let font = FontId::proportional(10.5);
    let color = theme::color(palette.quiet_text);
    ui.painter().text(
        strip.right_top(),
        Align2::RIGHT_TOP,
        format!("up to {}", write(most)),
        font,
        color,
    );
}

fn post_width(gaps: &GapProfile) -> f32 {
    (300.0 / gaps.stations.len() as f32).clamp(1.0, 3.0)
}

fn scene(gaps: &GapProfile, diagram: &Diagram, projection: &Projection, style: &Style) -> Scene {
    let scale = projection.view.times;
    let palette = style.palette;
    let zoning = &diagram.zoning;
    let capped = |point: &FloatPoint| FloatPoint { time: point.time.min(scale.end), ..*point };
    let [mut within, mut beyond, mut lines, mut levels] = std::array::from_fn(|_| Paths::default());
    for curve in &gaps.curves {
        lines.add(curve.iter().map(|point| projection.page_point(capped(point))));
        for [left, right] in curve.windows(2).map(|pair| [capped(&pair[0]), capped(&pair[1])]) {
            for section in zoning.sections_in(Span::new(left.position, right.position)) {
                let positions = section.positions;
                let target = section.target.unwrap_or(diagram.span);
                for (columns, times) in [
                    (&mut within, Span::new(scale.start, target)),
                    (&mut beyond, Span::new(target * HAIR_MORE, scale.end)),
                ] {
                    if left.time.max(right.time) > times.start {
                        let foot = |point| FloatPoint { time: scale.start, ..point };
                        let mut corners = vec![left, right, foot(right), foot(left)];
                        View { times, positions }.clip_polygon(&mut corners);
                        columns
                            .add(corners.into_iter().map(|corner| projection.page_point(corner)));
                    }
                }
            }
        }
    }
    let mut level = |target: f64, positions: Span| {
        levels.add(
            [positions.start, positions.end]
                .map(|at| projection.page_point(FloatPoint::new(target, at))),
        );
    };
    for section in zoning.sections_in(projection.view.positions) {
        if let Some(target) = section.target {
            level(target, section.positions.meet(projection.view.positions));
        }
    }

    // A station is a post as tall as its worst gap, with a stroke across at its target.
    let (mut posts, mut overdue) = (Paths::default(), Paths::default());
    for top in gaps.stations.iter().map(capped) {
        let post = |from: f64| {
            [FloatPoint { time: from, ..top }, top].map(|end| projection.page_point(end))
        };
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
    let width = post_width(gaps);

    let mut scene = Scene::default();
    scene.add(Layer::Covered, palette.covered.faded(0.16), Primitive::Convex, within);
    scene.add(Layer::Uncovered, palette.uncovered, Primitive::Convex, beyond);
    scene.add(Layer::Trajectories, palette.covered, Primitive::solid(1.3), lines);
    scene.add(Layer::Trajectories, palette.covered, Primitive::solid(width), posts);
    scene.add(Layer::Trajectories, palette.uncovered, Primitive::solid(width * 1.4), overdue);
    let dashed = Primitive::Lines { width: 1.0, dashes: &[4.0, 4.0] };
    scene.add(Layer::Critical, palette.quiet_text, dashed, levels);
    scene
}
