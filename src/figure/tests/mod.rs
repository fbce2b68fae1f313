mod any_schedule;
mod logs;
mod paper;
mod zones;

use super::page::{PageSpec, Values, smallest};
use super::{
    Colouring, Diagram, FloatPoint, Frame, GapProfile, Layer, Layers, Orientation, PagePoint,
    Palette, Primitive, Projection, Scene, Span, Style, View, draw,
};
use crate::control::Control;
use crate::coverage::{Analyser, Coverage};
use crate::export::{Capability, ExportOptions, FORMATS, Figure, Format, Source};
use crate::file::Opened;
use crate::presets::Preset;
use crate::schedule::{FenceKind, Schedule};
use crate::testing::{number, random_schedule, schedule, seeded};
use crate::units::Notation;

const AWKWARD: &str = "<b> & 50% _x_ \\ $y$ \"é\" 'ß'";

fn diagram(schedule: Schedule) -> Diagram {
    let coverage = Coverage::of(&schedule).unwrap();
    Diagram::new(schedule, coverage, None)
}

fn preset(name: &str) -> Diagram {
    diagram(Schedule::preset(name, &[]).unwrap())
}

fn awkward() -> Diagram {
    let mut schedule = Schedule::preset("zigzag-block", &[]).unwrap();
    schedule.title = Some(AWKWARD.into());
    schedule.agent_mut(0).name = Some("]]> \u{1} \u{ffff} Ж".into());
    diagram(schedule)
}

fn small() -> ExportOptions {
    ExportOptions { size: Some("400x300".parse().unwrap()), ..ExportOptions::default() }
}

fn format(extension: &str) -> &'static Format {
    Format::with_extension(extension).unwrap()
}

fn written(diagram: &Diagram, format: &'static Format, options: &ExportOptions) -> Vec<u8> {
    format.write(Source::Diagram(diagram), options, &Control::default()).unwrap().bytes().into()
}

fn bytes(diagram: &Diagram, format: &'static Format) -> Vec<u8> {
    written(diagram, format, &small())
}

fn page(diagram: &Diagram, size: PagePoint, orientation: Orientation) -> super::page::Page {
    let style = Style::new(&Palette::LIGHT, Layers::default());
    let view = diagram.overview();
    PageSpec {
        diagram,
        size,
        view,
        orientation,
        style,
        heading: true,
        legend: true,
        values: Values::default(),
        transparent: false,
        animated: false,
        map: None,
    }
    .lay_out()
}

/// Without a page round it.
fn drawn(diagram: &Diagram, view: View, size: PagePoint) -> Scene {
    let frame = Frame { left: 0.0, top: 0.0, right: size.x, bottom: size.y };
    let mut scene = Scene::default();
    let projection = Projection { view, frame, orientation: Orientation::TimeUp };
    draw::diagram(
        &mut scene,
        diagram,
        &projection,
        &Style::new(&Palette::LIGHT, Layers::default()),
    );
    scene
}

#[test]
fn nothing_is_clipped_at_any_size() {
    let mut random = seeded(1);
    let mut diagrams: Vec<Diagram> = Preset::all().map(|each| preset(each.name)).collect();
    diagrams.extend((0..40).map(|_| diagram(random_schedule(&mut random))));
    diagrams.push(diagram(schedule(
        FenceKind::Segment,
        "1e400",
        &[("1", "1e500 0, 2e500 2e400, 3e500 0")],
    )));
    diagrams[0].schedule.title = Some("A very long title. ".repeat(40));
    diagrams[0].schedule.agent_mut(0).name = Some("W".repeat(300));
    for diagram in &diagrams {
        for (size, orientation) in [
            (smallest(false), Orientation::TimeAcross),
            (PagePoint::new(600.0, 420.0), Orientation::TimeUp),
        ] {
            let page = page(diagram, size, orientation);
            let on_page = |dot: &PagePoint| {
                (0.0..=size.x).contains(&dot.x) && (0.0..=size.y).contains(&dot.y)
            };
            assert!(page.projection.frame.width() > 100.0 && page.projection.frame.height() > 20.0);
            assert!(page.scene.shapes().iter().flat_map(|shape| shape.paths.dots()).all(on_page));
            for label in &page.scene.labels {
                assert!(label.extent().corners().iter().all(on_page), "{}", label.text);
            }
        }
    }
}

#[test]
fn a_region_smaller_than_a_pixel_is_still_marked() {
    let mut schedule = Schedule::preset("zigzag-block", &[]).unwrap();
    schedule.set_target(Some(number("4/3") - number("1e-9"))).unwrap();
    let scene = page(&diagram(schedule), PagePoint::new(600.0, 420.0), Orientation::TimeUp).scene;
    let marks = scene
        .shapes_in(Layer::Critical)
        .find(|shape| shape.ink == Palette::LIGHT.uncovered)
        .unwrap();
    assert!(matches!(marks.primitive, Primitive::Discs { .. }));
    assert_eq!(marks.paths.dots().len(), 4);
}

#[test]
fn a_long_thin_region_is_traced_above_the_paths() {
    let traced = |target: &str| {
        let mut runner = schedule(FenceKind::Circle, "1", &[("1", "0 0, 1 1")]);
        runner.set_target(Some(number(target))).unwrap();
        let scene = page(&diagram(runner), PagePoint::new(600.0, 420.0), Orientation::TimeUp).scene;
        let traces =
            scene.shapes_in(Layer::Critical).filter(|shape| shape.ink == Palette::LIGHT.uncovered);
        let wide = traces.filter(
            |shape| matches!(shape.primitive, Primitive::Lines { width, .. } if width > 2.0),
        );
        wide.map(|shape| shape.paths.length()).sum::<f32>()
    };
    assert!(traced("0.999") > 1000.0);
    assert_eq!(traced("1/2"), 0.0);
}

#[test]
fn a_region_that_goes_on_for_ever_has_no_line_across_it() {
    let mut timid = schedule(FenceKind::Segment, "10", &[("2", "1 19/2, 5 5, 8 19/2")]);
    timid.set_target(Some(number("6"))).unwrap();
    let diagram = diagram(timid);
    let inside = Span::new(9.6, 9.9);
    let scene = drawn(
        &diagram,
        View { positions: inside, ..diagram.overview() },
        PagePoint::new(100.0, 400.0),
    );
    let inks: Vec<_> = scene.shapes_in(Layer::Uncovered).map(|shape| shape.ink).collect();
    assert_eq!(inks, [Palette::LIGHT.uncovered]);
}

#[test]
fn repeats_finer_than_a_pixel_are_thinned() {
    let buzzing = schedule(
        FenceKind::Segment,
        "1",
        &[("1e9", "0 0, 1e-9 1, 2e-9 0"), ("1", "0 0, 1 1, 2 0")],
    );
    let diagram = Diagram::sketch(buzzing, None);
    let scene = drawn(&diagram, diagram.first_period(), PagePoint::new(540.0, 330.0));
    let dots: usize =
        scene.shapes_in(Layer::Trajectories).map(|shape| shape.paths.dots().len()).sum();
    assert!((100..10_000).contains(&dots), "{dots}");
}

#[test]
fn ticks_read_as_fractions_and_mark_the_end_of_the_fence() {
    let labels = |span, spacing| {
        preset("zigzag-block")
            .position_axis()
            .ticks(span, spacing, None)
            .into_iter()
            .map(|tick| tick.label)
            .collect::<Vec<_>>()
    };
    assert_eq!(labels(Span::new(0.0, 9.0), 1.5), ["0", "2", "4", "6", "25/3"]);
    assert_eq!(labels(Span::new(0.0, 1.0), 0.3), ["0", "1/3", "2/3", "1"]);
}

#[test]
fn an_axis_keeps_to_one_notation_at_every_zoom() {
    let axis = |length: &str| diagram(schedule(FenceKind::Segment, length, &[])).position_axis();
    let labels = |length: &str, span: Span, grid_parts| -> Vec<String> {
        let ticks = axis(length).ticks(span, span.size() / 4.5, grid_parts);
        ticks.into_iter().map(|tick| tick.label).collect()
    };
    assert_eq!(labels("25/3", Span::new(3.0, 3.2), None), ["3.00", "3.05", "3.10", "3.15", "3.20"]);
    assert_eq!(labels("25/3", Span::new(8.2, 8.4), None), ["8.20", "8.25", "≈8.3333"]);
    assert_eq!(
        labels("14.97", Span::new(13.0, 15.0), None),
        ["13.0", "13.5", "14.0", "14.5", "14.97"]
    );
    for (length, grid_parts) in
        [("25/3", None), ("7/2", Some(6)), ("14.97", None), ("14.97", Some(10))]
    {
        let end = number(length).to_f64();
        for size in (0..60).map(|zoom| 20.0 * 0.8_f64.powi(zoom)) {
            let labels = labels(length, Span::new(end - size, end), grid_parts).concat();
            assert!(!(labels.contains('/') && labels.contains('.')), "{labels}");
        }
    }
}

#[test]
fn the_rulings_agree_with_the_grid() {
    let axis = preset("zigzag-block").time_axis();
    for parts in [1, 5, 6, 7, 16, 100] {
        for size in (0..30)
            .map(|zoom| 200.0 * 0.7_f64.powi(zoom))
            .filter(|size| size * f64::from(parts) > 1.0)
        {
            let ticks = axis.ticks(Span::new(0.0, size), size / 8.0, Some(parts));
            let in_cells = number(&ticks[1].label) * i64::from(parts);
            assert!(in_cells.is_integer() || in_cells.recip().is_integer(), "{parts}: {ticks:?}");
        }
    }
}

#[test]
fn a_team_that_outnumbers_the_colours_is_coloured_by_speed() {
    let colours = |diagram: &Diagram, chosen| {
        let agents = 0..diagram.tracks.len();
        agents
            .map(|agent| diagram.shade(agent, chosen).color())
            .collect::<std::collections::BTreeSet<_>>()
            .len()
    };
    let large = preset("four-thirds");
    let small = preset("six-agents");
    assert_eq!((colours(&large, None), colours(&large, Some(Colouring::Agent))), (2, 10));
    assert_eq!((colours(&small, None), colours(&small, Some(Colouring::Speed))), (6, 3));
    let labels = page(&large, PagePoint::new(600.0, 420.0), Orientation::TimeUp).scene.labels;
    for entry in ["v = 1 (10 agents)", "v = 1/5 (24 agents)"] {
        assert!(labels.iter().any(|label| label.text == entry), "{entry}");
    }
    let ranges: Vec<String> = preset("harmonic-32")
        .speed_key(None)
        .iter()
        .map(|class| class.label(&Notation::default()))
        .collect();
    assert_eq!((ranges.len(), ranges[0].as_str()), (5, "v = 1/6 to 1"));
}

#[test]
fn the_first_view_never_holds_more_than_a_few_dozen_repeats() {
    let repeats = |schedule: Schedule| diagram(schedule).overview().times.size() / 2.0;
    let creeping = schedule(FenceKind::Circle, "10", &[("1", "0 0, 1 1, 2 1/100")]);
    let beating =
        schedule(FenceKind::Segment, "1", &[("1", "0 0, 1 1, 2 0"), ("1", "0 0, 1 1, 2.01 0")]);
    assert_eq!((repeats(creeping), repeats(beating)), (12.0, 12.0));
    assert_eq!(preset("harmonic-32").overview().times.size(), 32.0);
}

#[test]
fn a_circles_paths_go_on_past_its_edges() {
    let goes_on = |name: &str| {
        let diagram = preset(name);
        let view = diagram.overview().padded(FloatPoint::new(0.0, diagram.length / 10.0));
        let scene = drawn(&diagram, view, PagePoint::new(120.0, 100.0));
        let lines = scene
            .shapes_in(Layer::Trajectories)
            .filter(|shape| shape.primitive != Primitive::Convex);
        let is_drawn_beyond = lines.flat_map(|shape| shape.paths.dots()).any(|dot| dot.x < 9.0);
        (is_drawn_beyond, diagram.position_axis().title.contains("join"))
    };
    assert_eq!((goes_on("runners"), goes_on("partition")), ((true, true), (false, false)));
}

#[test]
fn the_profile_peaks_at_the_idle_time() {
    for diagram in Preset::all().map(|each| preset(each.name)) {
        let GapProfile { curves, stations, .. } = GapProfile::new(&diagram, diagram.fence(), 200.0);
        let peak =
            curves.iter().flatten().chain(&stations).map(|point| point.time).fold(0.0, f64::max);
        assert!(
            (peak - diagram.idle_time.unwrap()).abs() < 1e-6,
            "{:?}: {peak}",
            diagram.schedule.title()
        );
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    for format in FORMATS {
        let awkward =
            || if format.has(Capability::Earth) { preset("perimeter") } else { awkward() };
        assert!(bytes(&awkward(), format) == bytes(&awkward(), format), "{format:?}");
    }
}

#[test]
fn a_png_or_svg_brings_its_schedule_back() {
    for format in [format("png"), format("svg")] {
        let opened = Opened::from_bytes(&bytes(&awkward(), format)).unwrap();
        assert_eq!((opened.schedule, opened.from_figure), (awkward().schedule, true));
    }
    assert!(
        Opened::from_bytes(&bytes(&awkward(), format("pdf")))
            .unwrap_err()
            .to_string()
            .contains("carries no schedule")
    );
}

#[test]
fn users_text_stays_text() {
    let text = |format| String::from_utf8(bytes(&awkward(), format)).unwrap();
    let svg = text(format("svg"));
    let document = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some(AWKWARD)));
    assert!(
        text(format("tex")).contains(r"\textless{}b\textgreater{} \& 50\% {\ttfamily\char95}x")
    );
    assert!(text(format("ipe")).contains(r"\&amp; 50\%"));
    assert!(!text(format("tex")).contains('Ж'), "pdfLaTeX refuses it, so it must be drawn");
}

#[test]
fn the_print_style_has_no_colour_and_a_transparent_page_no_paper() {
    let diagram = preset("zigzag-block");
    let pixels = |options| {
        Figure::new(&diagram, format("png"), &options)
            .unwrap()
            .render([400, 300])
            .unwrap()
            .into_rgba()
    };
    assert!(
        pixels(ExportOptions { greyscale: true, ..small() })
            .chunks(4)
            .all(|pixel| pixel[0] == pixel[1] && pixel[1] == pixel[2])
    );
    assert_eq!(pixels(small())[..4], [255; 4]);
    assert_eq!(pixels(ExportOptions { transparent: true, ..small() })[3], 0);
}

#[test]
fn a_gif_changes_no_more_at_its_seam_than_between_other_frames() {
    let mut finite = Schedule::preset("one-agent", &[]).unwrap();
    finite.set_horizon(Some(number("1"))).unwrap();
    for diagram in [preset("one-agent"), preset("train"), diagram(finite)] {
        let mut options = gif::DecodeOptions::new();
        options.set_color_output(gif::ColorOutput::RGBA);
        let mut decoder =
            options.read_info(std::io::Cursor::new(bytes(&diagram, format("gif")))).unwrap();
        let mut frames: Vec<Vec<u8>> = Vec::new();
        while let Some(frame) = decoder.read_next_frame().unwrap() {
            let mut shown = frames.last().cloned().unwrap_or_else(|| frame.buffer.to_vec());
            for (pixel, new) in
                shown.chunks_mut(4).zip(frame.buffer.chunks(4)).filter(|(_, new)| new[3] > 0)
            {
                pixel.copy_from_slice(new);
            }
            frames.push(shown);
        }
        let change = |one: &[u8], other: &[u8]| {
            one.iter().zip(other).map(|(a, b)| u64::from(a.abs_diff(*b))).sum::<u64>()
        };
        let largest_step = frames.windows(2).map(|pair| change(&pair[0], &pair[1])).max().unwrap();
        assert!(change(&frames[0], &frames[frames.len() - 1]) * 4 < largest_step * 5);
    }
}

#[test]
fn a_haze_is_as_red_as_the_diagram_is_uncovered_and_is_warned_of() {
    let mut runner = schedule(FenceKind::Circle, "1", &[("1", "0 0, 1 1")]);
    runner.set_target(Some(number("1/4"))).unwrap();
    let whole = diagram(runner);
    let view = View { times: Span::new(0.0, 3.0), positions: Span::new(0.0, 1.0) };
    let hazy =
        whole.with_regions_near(view, &mut Analyser::default(), 0, &Control::default()).unwrap();
    let super::Uncovered::Haze(haze) = &hazy.uncovered else { panic!("{:?}", hazy.uncovered) };
    let red = |(block, level): (View, u8)| {
        block.times.size() * block.positions.size() * f64::from(level)
            / f64::from(super::diagram::haze::LEVELS)
    };
    assert!((haze.blocks().map(red).sum::<f64>() / 3.0 - 0.75).abs() < 0.01);
    assert!(Figure::new(&hazy, format("png"), &small()).unwrap().warnings()[0].contains("haze"));
}

#[test]
fn a_vast_image_or_range_is_refused() {
    let refusal = |options| {
        Figure::new(&preset("blocks"), format("png"), &options).err().unwrap().to_string()
    };
    assert!(
        refusal(ExportOptions { size: Some("99999999999x5000".parse().unwrap()), ..small() })
            .contains("limit")
    );
    assert!(
        refusal(ExportOptions { size: Some("20000x20000".parse().unwrap()), ..small() })
            .contains("limit")
    );
    assert!(
        refusal(ExportOptions { times: Some([number("0"), number("5e6")]), ..small() })
            .contains("limit")
    );
    assert!(
        refusal(ExportOptions { times: Some([number("2"), number("1")]), ..small() })
            .contains("lower value")
    );
}

#[test]
fn a_format_of_many_frames_or_pages_can_be_cancelled_after_the_analysis() {
    let cancelled = Control::default();
    cancelled.cancel();
    let analysed = preset("zigzag-block");
    for extension in ["gif", "pdf"] {
        let written = format(extension).write(Source::Diagram(&analysed), &small(), &cancelled);
        assert_eq!(written.err().unwrap().to_string(), "the work was cancelled");
    }
}
