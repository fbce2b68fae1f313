//! Zones, stations and sight, as they are drawn.

use rand::Rng;

use super::{AWKWARD, bytes, diagram, format, page};
use crate::control::Control;
use crate::coverage::Analyser;
use crate::figure::diagram::haze::LEVELS;
use crate::figure::page::smallest;
use crate::figure::{
    Diagram, FloatPoint, Frame, GapProfile, Ink, Label, Layer, Layers, Orientation, PagePoint,
    Palette, Primitive, Projection, Scene, Shape, Span, Style, Uncovered, View, draw,
};
use crate::file::Opened;
use crate::number::Number;
use crate::schedule::{FenceKind, Schedule, Zone};
use crate::testing::{number, random_real_schedule, schedule, seeded, zones};

const PAGE: PagePoint = PagePoint::new(600.0, 420.0);
const FRAME: Frame = Frame { left: 0.0, top: 0.0, right: 600.0, bottom: 600.0 };
const LIGHT: &Palette = &Palette::LIGHT;

/// Every zone has a target.
fn random_diagram(seed: u64) -> Diagram {
    let mut schedule = random_real_schedule(&mut seeded(seed));
    schedule.set_target(schedule.target().cloned().or(Some(Number::ONE))).unwrap();
    diagram(schedule)
}

/// One agent that sweeps a segment of 10 in a period of 20.
fn shuttle(sight: &str, places: &str) -> Schedule {
    let mut shuttle = schedule(FenceKind::Segment, "10", &[("1", "0 0, 10 10, 20 0")]);
    shuttle.agent_mut(0).set_sight(number(sight)).unwrap();
    shuttle.set_zones(zones(places)).unwrap();
    shuttle
}

struct Drawing {
    scene: Scene,
    projection: Projection,
}

impl Drawing {
    fn new(diagram: &Diagram, layers: Layers) -> Self {
        let projection =
            Projection { view: diagram.overview(), frame: FRAME, orientation: Orientation::TimeUp };
        let mut scene = Scene::default();
        draw::diagram(&mut scene, diagram, &projection, &Style::new(LIGHT, layers));
        Self { scene, projection }
    }

    fn is_greyed(&self, point: FloatPoint) -> bool {
        let mut greys = self.scene.shapes().iter().filter(|shape| shape.ink == LIGHT.unwatched);
        greys.any(|shape| fills(shape, self.projection.page_point(point)))
    }

    /// The topmost fill of a layer at a point.
    fn ink_at(&self, layer: Layer, point: FloatPoint) -> Option<Ink> {
        let dot = self.projection.page_point(point);
        self.scene.shapes_in(layer).filter(|shape| fills(shape, dot)).last().map(|shape| shape.ink)
    }
}

fn fills(shape: &Shape, dot: PagePoint) -> bool {
    let crossings = |corners: &[PagePoint]| {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        (sides.filter(|(from, to)| (from.y < dot.y) != (to.y < dot.y)))
            .filter(|(from, to)| {
                from.x + (to.x - from.x) * (dot.y - from.y) / (to.y - from.y) < dot.x
            })
            .count()
    };
    match shape.primitive {
        Primitive::Convex => shape.paths.iter().any(|corners| crossings(corners) % 2 == 1),
        Primitive::Area { .. } => shape.paths.iter().map(crossings).sum::<usize>() % 2 == 1,
        Primitive::Lines { .. } | Primitive::Discs { .. } => false,
    }
}

fn random_point(random: &mut impl Rng, view: View) -> FloatPoint {
    FloatPoint::new(view.times.at(random.random()), view.positions.at(random.random()))
}

fn is_in_a_region(diagram: &Diagram, point: FloatPoint) -> bool {
    diagram.patch_at(point, FloatPoint::default()).is_some()
}

#[test]
fn what_is_drawn_covered_and_the_exact_regions_tile_what_is_watched() {
    let mut tally = [0; 3];
    for seed in 0..200 {
        let diagram = random_diagram(seed);
        let mut random = seeded(seed);
        let layers = Layers { sight: seed % 2 == 0, uncovered: false, ..Layers::default() };
        let drawing = Drawing::new(&diagram, layers);
        for _ in 0..60 {
            let point = random_point(&mut random, drawing.projection.view);
            let position = Number::from_f64(point.position).unwrap();
            let zones = diagram.schedule.watched_zones();
            let is_watched =
                zones.iter().any(|zone| zone.holds(&position, &diagram.schedule.fence));
            let is_tinted =
                drawing.ink_at(Layer::Covered, point).is_some_and(|ink| ink != LIGHT.paper);
            let is_seen = drawing.ink_at(Layer::Sight, point).is_some();
            let kinds = [
                is_tinted || is_seen && is_watched,
                is_in_a_region(&diagram, point),
                drawing.is_greyed(point),
            ];
            assert_eq!(kinds.iter().filter(|&&is| is).count(), 1, "{seed}: {point:?} {kinds:?}");
            assert_eq!(kinds[2], !is_watched, "{seed}: {point:?}");
            tally.iter_mut().zip(kinds).for_each(|(count, is)| *count += usize::from(is));
        }
    }
    assert!(tally.iter().all(|&count| count > 600), "{tally:?}");
}

#[test]
fn a_band_lasts_as_long_as_its_path_or_throughout_for_one_breakpoint() {
    let mut finite = schedule(FenceKind::Circle, "10", &[("1", "2 0, 4 0, 6 2"), ("0", "5 6")]);
    finite.set_horizon(Some(number("8"))).unwrap();
    (0..2).for_each(|agent| finite.agent_mut(agent).set_sight(number("1")).unwrap());
    let drawing = Drawing::new(&diagram(finite), Layers::default());
    let is_seen =
        |(time, position)| drawing.ink_at(Layer::Sight, FloatPoint::new(time, position)).is_some();
    assert_eq!(
        [(3.0, 0.9), (3.0, 9.1), (5.9, 2.8), (0.1, 5.1), (7.9, 6.9)].map(is_seen),
        [true; 5]
    );
    assert_eq!(
        [(3.0, 1.1), (3.0, 8.9), (1.9, 0.1), (6.1, 2.0), (4.0, 7.1)].map(is_seen),
        [false; 5]
    );
}

#[test]
fn a_deep_pile_of_bands_is_one_silhouette_of_what_is_seen() {
    let mut crowd = shuttle("2", "");
    crowd.agents = vec![crowd.agents[0].clone(); 2000];
    let drawing = Drawing::new(&Diagram::sketch(crowd, None), Layers::default());
    assert_eq!(drawing.scene.shapes_in(Layer::Sight).count(), 1);
    let is_seen =
        |position| drawing.ink_at(Layer::Sight, FloatPoint::new(5.01, position)).is_some();
    assert_eq!([2.7, 3.1, 6.9, 7.3].map(is_seen), [false, true, true, false]);
}

#[test]
fn a_station_is_red_just_where_it_has_waited_too_long() {
    let drawing = Drawing::new(&diagram(shuttle("1", "2:10, 5:8")), Layers::default());
    let red = drawing.scene.shapes_in(Layer::Critical).filter(|shape| shape.ink == LIGHT.uncovered);
    let ends: Vec<FloatPoint> = red
        .flat_map(|shape| shape.paths.dots())
        .map(|&dot| drawing.projection.diagram_point(dot))
        .collect();
    // The position is last seen at time 3, and again from 17. The line's round ends make up the rest.
    assert!(ends.len() >= 4 && ends.iter().all(|end| (end.position - 2.0).abs() < 1e-3));
    let cap = 2.25 * drawing.projection.pixel().time;
    let is_at = |end: &FloatPoint, time: f64| (end.time.rem_euclid(20.0) - time).abs() < 1e-3;
    assert!(
        ends.chunks(2).all(|line| is_at(&line[0], 13.0 + cap) && is_at(&line[1], 17.0 - cap)),
        "{ends:?}"
    );
}

#[test]
fn a_zone_that_is_never_seen_is_red_though_only_another_has_a_target() {
    let mut timid = schedule(FenceKind::Segment, "10", &[("1", "0 0, 4 4, 8 0")]);
    timid.set_zones(zones("0..4:5, 6..8, 9")).unwrap();
    let drawing = Drawing::new(&diagram(timid), Layers::default());
    let inks =
        [5.0, 7.0].map(|position| drawing.ink_at(Layer::Uncovered, FloatPoint::new(1.0, position)));
    assert_eq!(inks, [None, Some(LIGHT.uncovered)]);
    let mut red =
        drawing.scene.shapes_in(Layer::Critical).filter(|shape| shape.ink == LIGHT.uncovered);
    assert!(red.any(|shape| shape.paths.dots()[0].x == 540.0 && shape.paths.length() > 590.0));
}

#[test]
fn the_playback_is_red_just_where_the_diagram_is_uncovered() {
    let mut red = 0;
    for seed in 0..150 {
        let diagram = random_diagram(seed);
        let mut random = seeded(seed);
        if diagram.schedule.fence.is_circular() {
            continue;
        }
        let time = diagram.overview().times.at(random.random());
        let mut scene = Scene::default();
        let style = Style::new(LIGHT, Layers::default());
        draw::Playback { diagram: &diagram, time, frame: FRAME, turned_to: None, map: None }
            .draw(&mut scene, &style);
        for shape in scene.shapes().iter().filter(|shape| shape.ink == Ink::plain(shape.ink.color))
        {
            let dots = shape.paths.dots();
            let is_red = shape.ink.color == LIGHT.uncovered.color;
            let position = |dot: PagePoint| f64::from(dot.x / FRAME.right) * diagram.length;
            let expected = if shape.primitive == Primitive::Convex {
                let cell = Span::new(position(dots[0]), position(dots[1]));
                [0.001, 0.999]
                    .map(|share| is_in_a_region(&diagram, FloatPoint::new(time, cell.at(share))))
            } else {
                let near = View::around([FloatPoint::new(time, position(dots[0]))].into_iter());
                let near = near.padded(FloatPoint::new(0.0, 1e-5));
                let mut lines =
                    diagram.float_regions.iter().filter(|region| region.is_at_a_station);
                [lines.any(|line| diagram.offsets(line.bounds, near).next().is_some()); 2]
            };
            assert!(expected.contains(&is_red), "{seed}: {time} {dots:?}");
            red += usize::from(is_red);
        }
    }
    assert!(red > 500, "{red}");
}

#[test]
fn the_profile_peaks_at_each_zones_idle_time_and_leaves_out_the_rest() {
    let diagram = diagram(shuttle("1", "0..2, 4..6:3, 7, 9..9.001"));
    let GapProfile { curves, stations, .. } = GapProfile::new(&diagram, diagram.fence(), 200.0);
    let in_hundredths = |value: f64| (value * 100.0).round();
    let summary = curves.iter().map(|curve| {
        let peak = curve.iter().map(|point| point.time).fold(0.0, f64::max);
        [curve[0].position, curve[curve.len() - 1].position, peak].map(in_hundredths)
    });
    assert_eq!(
        summary.collect::<Vec<_>>(),
        [[0.0, 200.0, 1800.0], [400.0, 600.0, 1000.0], [900.0, 900.0, 1600.0]]
    );
    assert_eq!(stations, [FloatPoint::new(12.0, 7.0)]);
}

#[test]
fn a_haze_is_as_red_as_the_zones_and_the_stations_are_uncovered() {
    // A station's region counts by its length.
    let size = |part: View| {
        part.times.size() * if part.positions.size() > 0.0 { part.positions.size() } else { 1.0 }
    };
    let mut hazes = 0;
    for whole in (0..60).map(random_diagram).filter(|whole| !whole.float_regions.is_empty()) {
        let view = whole.first_period();
        let hazy = whole.with_regions_near(view, &mut Analyser::default(), 0, &Control::default());
        let Uncovered::Haze(haze) = hazy.unwrap().uncovered else { panic!() };
        let red = |(block, level)| size(block) * f64::from(level) / f64::from(LEVELS);
        let lines = whole.float_regions.iter().filter(|region| region.is_at_a_station);
        let exact = whole.coverage.as_ref().unwrap().uncovered_area().unwrap().to_f64()
            + lines.map(|line| size(line.bounds)).sum::<f64>();
        let sampled: f64 = haze.blocks().map(red).sum();
        assert!(
            (sampled - exact).abs() < 0.02 * size(view),
            "{sampled} {exact}: {:?}",
            whole.schedule
        );
        hazes += 1;
    }
    assert!(hazes > 15);
}

#[test]
fn an_idle_time_of_0_still_has_a_first_view_and_a_figure() {
    let all_seen = diagram(shuttle("1e300", ""));
    assert_eq!((all_seen.idle_time, all_seen.target), (Some(0.0), None));
    assert!(all_seen.overview().times.size() >= 20.0);
    let drawing = Drawing::new(&all_seen, Layers::default());
    assert!(drawing.ink_at(Layer::Sight, FloatPoint::new(0.5, 9.9)).is_some());
    assert!(!String::from_utf8(bytes(&all_seen, format("svg"))).unwrap().contains("NaN"));
    assert_eq!(all_seen.typical_gap(), 10.0);
}

fn texts(schedule: Schedule) -> String {
    let page = page(&diagram(schedule), PagePoint::new(900.0, 420.0), Orientation::TimeUp);
    page.scene.labels.iter().flat_map(|label| [&label.text, "\n"]).collect()
}

#[test]
fn a_page_speaks_of_each_zones_own_target() {
    let missed = texts(shuttle("1", "0..2:18, 4..6:9, 7:6"));
    let heading = "Idle time 18 over 3 zones · 2 targets missed, worst in z3 (12 > 6) · ";
    for part in
        [heading, "z1 (target 18)\n", "\nseen\n", "unwatched", "waited too long", "sight 1)"]
    {
        assert!(missed.contains(part), "{part}: {missed}");
    }
    let met = texts(shuttle("0", "0..10:20, 4..6"));
    assert!(met.contains("every target met") && met.contains("\nz2\n"), "{met}");
    for absent in ["ρ", "seen", "unwatched", "station", "uncovered"] {
        assert!(!met.contains(absent), "{absent}: {met}");
    }
}

#[test]
fn the_names_of_zones_are_never_clipped_and_never_collide() {
    let mut random = seeded(3);
    for count in [1, 2, 3, 5, 8, 12, 30, 100, 1000] {
        let mut runner = schedule(FenceKind::Circle, "1000", &[("1", "0 0, 1000 1000")]);
        let zones = (0..count).map(|_| {
            let from = random.random_range(0..=1000);
            let width = random.random_range(0..=1000 / count) * random.random_range(0..=1);
            let zone = Zone::new(from.into(), (from + width).into()).unwrap();
            let name = "Wide gate ".repeat(random.random_range(0..4) * random.random_range(1..9));
            zone.with_name(name).with_target(Some(random.random_range(900..2000).into())).unwrap()
        });
        runner.set_zones(zones).unwrap();
        let diagram = diagram(runner);
        for size in [smallest(false), PAGE] {
            for orientation in [Orientation::TimeUp, Orientation::TimeAcross] {
                let page = page(&diagram, size, orientation);
                let frame = page.projection.frame;
                let labels = &page.scene.labels;
                assert!(frame.width() > 100.0 && frame.height() > 20.0, "{count}: {frame:?}");
                let sheet = Frame { left: 0.0, top: 0.0, right: size.x, bottom: size.y };
                let named: Vec<&Label> = labels.iter().filter(|label| label.size < 10.0).collect();
                assert!(size == smallest(false) || count > 5 || named.len() == count as usize);
                for label in named {
                    let own = label.extent();
                    assert!(
                        own.corners().iter().all(|&corner| sheet.contains(corner)),
                        "{label:?}"
                    );
                    let met = labels.iter().filter(|other| other.extent().overlaps(own));
                    assert_eq!(met.count(), 1, "{count}: {label:?}");
                }
            }
        }
    }
}

#[test]
fn a_zones_name_stays_text_and_a_figure_brings_zones_and_sight_back() {
    let mut named = shuttle("1/2", "");
    let yard = zones("0..10:19").remove(0).with_name(AWKWARD);
    named.set_zones([yard, Zone::station(number("9")).with_name("]]> \u{1} Ж")]).unwrap();
    let figure = |format| bytes(&diagram(named.clone()), format);
    for format in [format("png"), format("svg")] {
        assert_eq!(Opened::from_bytes(&figure(format)).unwrap().schedule, named);
    }
    let svg = String::from_utf8(figure(format("svg"))).unwrap();
    let document = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
    let label = format!("{AWKWARD} (target 19)");
    assert!(document.descendants().any(|node| node.text() == Some(&label)));
    let tikz = String::from_utf8(figure(format("tex"))).unwrap();
    assert!(tikz.contains(r"\textless{}b\textgreater{} \& 50\%") && !tikz.contains('Ж'));
}

#[test]
fn zones_share_a_lane_unless_they_overlap() {
    let mut circle = schedule(FenceKind::Circle, "10", &[]);
    circle.set_zones(zones("8..11, 1..3, 2..4, 3..5, 5, 10, 6")).unwrap();
    let zoning = Diagram::sketch(circle, None).zoning;
    let bars = zoning.bars.iter().map(|bar| (bar.zone, bar.lane, bar.has_start, bar.has_end));
    let whole = |zone, lane| (zone, lane, true, true);
    assert_eq!(
        bars.collect::<Vec<_>>(),
        [
            (0, 1, true, false),
            (0, 1, false, true),
            whole(1, 0),
            whole(2, 1),
            whole(3, 0),
            whole(4, 1),
            whole(5, 0),
            whole(6, 0)
        ]
    );
    assert_eq!(zoning.lanes, 2);
}
