//! What logs bring: routes, agents with several paths, and the profile.

use super::{diagram, format, page, preset, written};
use crate::control::Control;
use crate::export::{ExportError, ExportOptions, Source};
use crate::figure::{
    Diagram, Frame, GapProfile, Layer, Layers, Lineup, Map, Orientation, PagePoint, Palette,
    Primitive, Scene, Span, Style, draw,
};
use crate::number::Number;
use crate::schedule::{FenceKind, Route, Schedule, Surface};
use crate::testing::{number, points, schedule, zones};

fn route(surface: Surface, places: impl IntoIterator<Item = [f64; 2]>) -> Route {
    let exact = |value: f64| Number::ratio((value * 1e7).round() as i64, 10_000_000);
    Route::new(surface, places.into_iter().map(|place| place.map(exact)).collect()).unwrap()
}

/// Along an L of 3 by 1. `A` walks out, is away from time 4 to 6 and walks back; `B` leaves at 1.
fn patrol() -> Schedule {
    let text = "format = 2\nfence = 'segment'\nlength = 4\nhorizon = 10\n\
        route_on = 'plane'\nroute = [[0, 0], [3, 0], [3, 1]]\n\
        [[agent]]\nname = 'A'\nspeed = 1\npath = [[0, 0], [4, 4]]\n\
        [[agent]]\nname = 'A'\nspeed = 1\npath = [[6, 4], [10, 0]]\n\
        [[agent]]\nname = 'B'\nspeed = 1\npath = [[0, 2], [1, 2]]\n";
    text.parse().unwrap()
}

fn profile(
    diagram: &Diagram,
    positions: Option<[Number; 2]>,
    steps: u32,
) -> Result<String, ExportError> {
    let options = ExportOptions { positions, steps: Some(steps), ..ExportOptions::default() };
    let exported = format("csv").write(Source::Diagram(diagram), &options, &Control::default())?;
    Ok(String::from_utf8_lossy(exported.bytes()).into())
}

fn table(diagram: &Diagram, steps: u32) -> String {
    profile(diagram, None, steps).unwrap()
}

#[test]
fn a_map_keeps_its_proportions_with_north_up_across_the_date_line_and_far_north() {
    // At latitude 80 a degree east is 19.39 km, and a degree north 111.66 km.
    let corners = [[179.99, 80.0], [-179.99, 80.0], [-179.99, 80.01]];
    let map = Map::new(&route(Surface::Earth, corners), false);
    let ([west, south], [east, north]) = (map.place(0.0), map.place(1.0));
    assert!((east - west - 387.9).abs() < 1.0 && (north - south - 1116.6).abs() < 1.0);
    assert!(map.is_in_metres);
}

#[test]
fn a_long_route_is_drawn_with_few_corners_and_keeps_a_turn_along_itself() {
    let there_and_back =
        (0..=100_000).map(|step| [f64::from(50_000 - (step - 50_000_i32).abs()), 0.0]);
    let map = Map::new(&route(Surface::Plane, there_and_back), false);
    assert!(map.line(Span::new(0.0, 1.0)).count() < 10);
    for (share, x) in [(0.25, 25_000.0), (0.5, 50_000.0), (0.9, 10_000.0), (1.0, 0.0)] {
        assert!((map.place(share)[0] - x).abs() < 100.0, "{share}");
    }
}

#[test]
fn the_playback_puts_agents_on_the_route_and_leaves_out_those_that_are_away() {
    let diagram = diagram(patrol());
    let style = Style::new(&Palette::LIGHT, Layers::default());
    let agents_at = |time| {
        let frame = Frame { left: 0.0, top: 0.0, right: 348.0, bottom: 400.0 };
        let mut scene = Scene::default();
        draw::Playback { diagram: &diagram, time, frame, turned_to: None, map: diagram.map() }
            .draw(&mut scene, &style);
        let discs = scene.shapes().iter().filter(|shape| {
            matches!(shape.primitive, Primitive::Discs { .. }) && shape.ink != style.palette.paper
        });
        discs.map(|shape| shape.paths.dots()[0]).collect::<Vec<_>>()
    };
    let (start, later) = (agents_at(0.0), agents_at(3.5));
    assert_eq!((start.len(), later.len(), agents_at(5.0).len()), (2, 1, 0));
    assert!(later[0].distance(start[0].offset(300.0, -50.0)) < 0.01);
}

#[test]
fn paths_of_one_name_share_a_colour_and_an_entry_and_nothing_is_drawn_between_them() {
    let whole = diagram(patrol());
    let hiding = Diagram::sketch(Lineup::hiding(patrol(), [1].into()), None);
    assert_eq!(whole.shade(0, None), whole.shade(1, None));
    assert_ne!(whole.shade(0, None), whole.shade(2, None));
    assert_eq!(whole.shade(2, None), hiding.shade(2, None));

    let page = page(&whole, PagePoint::new(600.0, 420.0), Orientation::TimeUp);
    assert_eq!(page.scene.labels.iter().filter(|label| label.text.starts_with("A (")).count(), 1);
    let paths = page.scene.shapes_in(Layer::Trajectories).map(|shape| shape.paths.dots().len());
    assert_eq!(paths.collect::<Vec<_>>(), [2, 2, 2]);
}

#[test]
fn a_figure_shows_the_route_unless_that_is_hidden() {
    let diagram = diagram(patrol());
    for without_route in [false, true] {
        let options = ExportOptions { without_route, ..ExportOptions::default() };
        let svg = written(&diagram, format("svg"), &options);
        assert_eq!(String::from_utf8(svg).unwrap().contains("worst gap"), !without_route);
    }
}

#[test]
fn a_finite_profile_counts_the_waits_at_either_end_for_the_worst_gap_alone() {
    let mut schedule = patrol();
    schedule.set_zones(zones("1..3, 7/2")).unwrap();
    schedule.agent_mut(1).path = crate::schedule::Path::new(points("6 4, 17/2 3/2")).unwrap();
    let expected = "position,x,y,visits,mean_gap,worst_gap\n\
        1,1.000000,0.000000,1,,9\n\
        2,2.000000,0.000000,3,3.5,6\n\
        3,3.000000,0.000000,2,4,4\n\
        3.5,3.000000,0.500000,2,3,3.5\n";
    assert_eq!(table(&diagram(schedule), 4), expected);
}

#[test]
fn a_periodic_profile_is_of_one_period_and_averages_over_a_drift() {
    let zigzag = schedule(FenceKind::Segment, "3", &[("1", "0 0, 2 2, 4 0")]);
    let expected = "position,visits,mean_gap,worst_gap\n0,1,4,4\n1,2,2,2\n2,1,4,4\n3,0,,inf\n";
    assert_eq!(table(&diagram(zigzag), 3), expected);

    // Two steps on and one back cover 3 of the circle's 4 in each period.
    let drifting = diagram(schedule(FenceKind::Circle, "4", &[("1", "0 0, 2 2, 3 1")]));
    assert_eq!(drifting.coverage.as_ref().unwrap().period(), Some(&number("3")));
    assert_eq!(table(&drifting, 8).lines().nth(2), Some("0.5,0.75,4,10"));
}

#[test]
fn the_strip_has_the_visits_and_mean_gaps_of_the_exact_profile() {
    let presets =
        ["six-agents", "sight", "stations", "vital-stretches", "train", "three-on-a-circle"];
    for diagram in presets.map(preset).into_iter().chain([diagram(patrol())]) {
        let gaps = GapProfile::new(&diagram, diagram.fence(), 98.0);
        let inner = gaps.along_curves.iter().flat_map(|samples| samples.iter().skip(3).step_by(13));
        for sample in inner.chain(&gaps.at_stations) {
            let at = diagram.units.position.simplest(sample.position, 1e-13);
            let range = [at.clone(), diagram.schedule.fence.length().clone()];
            let Ok(table) = profile(&diagram, Some(range), 1) else {
                continue;
            };
            let row = table.lines().find(|row| row.starts_with(&format!("{},", at.decimal(15).0)));
            let cells: Vec<_> =
                row.unwrap().rsplit(',').map(|cell| cell.parse::<f64>().ok()).collect();
            for (sampled, exact) in [(sample.mean_gap(), cells[1]), (Some(sample.visits), cells[2])]
            {
                let error = (sampled.unwrap_or(0.0) - exact.unwrap_or(0.0)).abs();
                assert!(error < 1e-5, "{:?}: {sample:?} and {row:?}", diagram.schedule.title());
            }
        }
    }
}
