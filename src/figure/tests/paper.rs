//! The style for a paper, and what a page does when it is short of room.

use super::{bytes, diagram, format, preset};
use crate::export::{ExportOptions, Figure, Size};
use crate::figure::page::Page;
use crate::figure::{
    Anchor, Colouring, Diagram, Frame, Label, Layer, Orientation, PagePoint, Primitive,
};
use crate::presets::Preset;
use crate::schedule::{FenceKind, Schedule};
use crate::testing::{number, random_real_schedule, random_schedule, schedule, seeded};

fn laid_out(diagram: &Diagram, options: &ExportOptions) -> Page {
    Figure::new(diagram, format("pdf"), options).unwrap().page
}

fn texts(page: &Page, layer: Layer) -> Vec<&str> {
    page.scene.labels_in(layer).map(|label| label.text.as_str()).collect()
}

/// The labels of the ticks under the frame, and those to its left.
fn ticks(page: &Page) -> [Vec<&str>; 2] {
    let frame = page.projection.frame;
    let those = |belongs: &dyn Fn(&Label) -> bool| {
        let labels = page.scene.labels_in(Layer::Axes).filter(|label| belongs(label));
        labels.map(|label| label.text.as_str()).collect()
    };
    [
        those(&|label| (frame.bottom + 8.0..frame.bottom + 12.0).contains(&label.at.y)),
        those(&|label| label.anchor == Anchor::End && label.at.x < frame.left),
    ]
}

fn assert_labels_are_clear(page: &Page) {
    let whole = Frame { left: 0.0, top: 0.0, right: page.size.x, bottom: page.size.y }.padded(0.01);
    for label in &page.scene.labels {
        assert!(label.extent().corners().iter().all(|&corner| whole.contains(corner)), "{label:?}");
        let met: Vec<_> = page
            .scene
            .labels
            .iter()
            .filter(|other| other.extent().overlaps(label.extent()))
            .collect();
        assert_eq!(met.len(), 1, "{met:?}");
    }
}

#[test]
fn every_preset_fills_three_quarters_of_a_column_and_is_fully_labelled() {
    for each in Preset::all().filter(|each| each.name != "perimeter") {
        let name = each.name;
        let diagram = preset(each.name);
        for orientation in [Orientation::TimeUp, Orientation::TimeAcross] {
            let page = laid_out(&diagram, &ExportOptions { orientation, ..ExportOptions::paper() });
            let share = page.projection.frame.area() / (page.size.x * page.size.y);
            // Along the shorter side, the names of its stations need two lanes.
            let least = if (name, orientation) == ("stations", Orientation::TimeAcross) {
                0.72
            } else {
                0.75
            };
            assert!(share >= least, "{name}, {orientation:?}: {share}");
            assert_eq!(page.warnings, [""; 0], "{name}");
            assert_labels_are_clear(&page);

            let [across, up] = ticks(&page);
            let (times, positions) = orientation.arrange(across, up);
            let schedule = &diagram.schedule;
            let span = diagram.coverage.as_ref().unwrap().period().or(schedule.horizon()).unwrap();
            let is_the_span =
                |label: &&str| [3, 5].iter().any(|&digits| span.terse(digits) == *label);
            assert!(times.len() >= 4 && times.iter().any(is_the_span), "{name}: {times:?}");
            let length = schedule.fence.length().to_string();
            assert!(
                positions.len() >= 4 && positions.contains(&length.as_str()),
                "{name}: {positions:?}"
            );

            let agents = diagram.tracks.len();
            let key = texts(&page, Layer::Legend);
            let expected =
                if agents <= 10 { (agents, 0) } else { (0, 1 + diagram.speed_classes().len()) };
            assert_eq!((texts(&page, Layer::Labels).len(), key.len()), expected, "{name}");
        }
    }
}

#[test]
fn each_name_touches_its_own_path() {
    for diagram in ["blocks", "six-agents", "harmonic-6", "train"].map(preset) {
        let page = laid_out(&diagram, &ExportOptions::paper());
        let paths = page
            .scene
            .shapes_in(Layer::Trajectories)
            .filter(|shape| shape.primitive != Primitive::Convex);
        for (shape, name) in paths.zip(["a₁", "a₂", "a₃", "a₄", "a₅", "a₆", "a₇", "a₈", "a₉"])
        {
            let label = page.scene.labels.iter().find(|label| label.text == name).unwrap();
            let mut legs = shape.paths.iter().flat_map(|run| run.windows(2));
            let near = label.extent().padded(3.0);
            assert!(legs.any(|ends| near.is_crossed_by(ends[0], ends[1])), "{name}");
        }
    }
}

#[test]
fn labels_are_clear_of_one_another_on_any_schedule_and_page() {
    let mut random = seeded(5);
    let mut schedules: Vec<Schedule> = (0..12).map(|_| random_schedule(&mut random)).collect();
    schedules.extend((0..12).map(|_| random_real_schedule(&mut random)));
    schedules.push(schedule(
        FenceKind::Segment,
        "1e400",
        &[("1", "1e500 0, 2e500 2e400, 3e500 0")],
    ));
    schedules.push(schedule(
        FenceKind::Circle,
        "123456789/1001",
        &[("1e6", "0 0, 1/7919 123456789/1001")],
    ));
    schedules.push(schedule(FenceKind::Segment, "1", &[]));
    schedules[0].agent_mut(0).name = Some("W".repeat(300));
    for diagram in schedules.into_iter().map(diagram) {
        for (size, orientation) in [
            (Size::ONE_COLUMN, Orientation::TimeUp),
            (Size::TWO_COLUMNS, Orientation::TimeAcross),
            (Size::centimetres(3.0, 2.0), Orientation::TimeUp),
        ] {
            let options = ExportOptions::paper().with_exact_values();
            assert_labels_are_clear(&laid_out(
                &diagram,
                &ExportOptions { size: Some(size), orientation, ..options },
            ));
        }
    }
}

#[test]
fn ticks_divide_the_period_and_the_fence_where_round_steps_would_miss_them() {
    let page = laid_out(&preset("zigzag-block"), &ExportOptions::paper());
    let [positions, times] = ticks(&page);
    assert_eq!(positions, ["0", "5/3", "10/3", "5", "20/3", "25/3"]);
    assert_eq!(times, ["0", "5/3", "10/3", "5", "20/3"]);
}

#[test]
fn a_paper_has_no_heading_but_says_rho_and_what_is_not_valid() {
    let page = laid_out(&preset("zigzag-block"), &ExportOptions::paper());
    let said = texts(&page, Layer::Axes);
    assert!(said.contains(&"ρ = 6/5") && said.contains(&"idle time 4/3, target 1"), "{said:?}");
    assert!(page.scene.labels.iter().all(|label| !label.text.contains("Zigzag")));
    let [note, title] = ["idle time 4/3, target 1", "position"]
        .map(|text| page.scene.labels.iter().find(|label| label.text == text).unwrap());
    assert!(title.extent().left - note.extent().right > 3.0 * title.size);
    let speeding = diagram(schedule(FenceKind::Segment, "2", &[("1", "0 0, 1 2, 3 0")]));
    let page = laid_out(&speeding, &ExportOptions::paper());
    assert!(texts(&page, Layer::Axes).concat().contains("not valid: 1 violation"));
}

#[test]
fn critical_points_and_triangles_get_their_exact_values() {
    let labels = |options: ExportOptions| {
        let page = laid_out(&preset("zigzag-block"), &options.with_exact_values());
        texts(&page, Layer::Labels).join("; ")
    };
    let triangles = "base 1/3; height 5/6; base 1/3; height 5/6";
    assert_eq!(
        labels(ExportOptions::default()),
        format!("{triangles}; t = 1/3; x = 25/3; t = 2; x = 0")
    );
    let later = ExportOptions { orientation: Orientation::TimeAcross, ..ExportOptions::default() }
        .with_times(number("10/3"), number("20/3"));
    assert_eq!(labels(later), format!("{triangles}; t = 11/3; x = 25/3; t = 16/3; x = 0"));

    let crowded = ExportOptions::paper().with_centimetres(5.0, 3.5).with_exact_values();
    let warnings = laid_out(&preset("six-agents"), &crowded).warnings.concat();
    assert!(warnings.contains("room to label only"), "{warnings}");
}

#[test]
fn a_team_too_large_to_list_is_summed_up_by_speed_in_any_style() {
    let clones = diagram(schedule(FenceKind::Segment, "1", &[("1", "0 0, 1 1, 2 0"); 31]));
    for colouring in [None, Some(Colouring::Agent)] {
        let key = |options| {
            texts(&laid_out(&clones, &ExportOptions { colouring, ..options }), Layer::Legend)
                .join("; ")
        };
        assert_eq!(key(ExportOptions::paper()), "speed; 1 (31 agents)");
        assert!(key(ExportOptions::default()).ends_with("; v = 1 (31 agents)"));
    }
}

#[test]
fn a_long_title_wraps_or_is_said_to_be_cut() {
    let mut diagram = preset("one-agent");
    for (words, is_cut) in [(40, false), (400, true)] {
        diagram.schedule.title = Some("word ".repeat(words));
        let page = laid_out(&diagram, &ExportOptions::default());
        let shown = texts(&page, Layer::Legend).concat().matches("word").count();
        assert_eq!(
            (shown < words, page.warnings.concat().contains("title is cut")),
            (is_cut, is_cut)
        );
        assert!(page.projection.frame.contains(PagePoint::new(300.0, 210.0)));
    }
}

#[test]
fn tex_sets_names_and_rho_as_mathematics() {
    let tikz = super::written(&preset("blocks"), format("tex"), &ExportOptions::paper());
    let tikz = String::from_utf8(tikz).unwrap();
    assert!(tikz.contains("{$a_{9}$}") && tikz.contains(r"{$\rho$ = 99/100}"));
    assert!(
        String::from_utf8(bytes(&preset("blocks"), format("svg"))).unwrap().contains("ρ = 99/100")
    );
}

#[test]
fn an_agent_that_stands_at_an_end_of_the_fence_is_named() {
    let team = [("1", "0 0"), ("1", "0 4"), ("1", "0 0, 4 4, 8 0")];
    let diagram = diagram(schedule(FenceKind::Segment, "4", &team));
    let page = laid_out(&diagram, &ExportOptions::paper());
    assert_eq!(page.warnings, [""; 0]);
    assert_labels_are_clear(&page);
}
