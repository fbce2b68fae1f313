use super::outline::outlines;
use super::{ExportError, ExportOptions, Exported, Format, Source, TABLE};
use crate::control::Control;
use crate::figure::{Anchor, Label, Layer, PagePoint, Palette};
use crate::schedule::{FenceKind, Schedule};
use crate::testing::{points, schedule};

fn preset(name: &str) -> Schedule {
    Schedule::preset(name, &[]).unwrap()
}

fn sized(size: &str, dpi: Option<f32>) -> ExportOptions {
    ExportOptions { size: Some(size.parse().unwrap()), dpi, ..ExportOptions::default() }
}

fn export(extension: &str, options: &ExportOptions) -> Result<Exported, ExportError> {
    let format = Format::with_extension(extension).unwrap();
    format.write(Source::Schedule(&preset("zigzag-block")), options, &Control::default())
}

fn text(exported: &Exported) -> String {
    String::from_utf8_lossy(exported.bytes()).into()
}

#[test]
fn every_vector_format_has_the_size_on_paper_that_was_asked() {
    // The second has no room for text of the usual size.
    for (size, millimetres, [width, height]) in
        [("5x3.5in", ["127", "88.9"], [360, 252]), ("2x1in", ["50.8", "25.4"], [144, 72])]
    {
        let corner = [width, height].map(|side| f64::from(side) - 0.04);
        for (extension, expected) in [
            ("svg", format!(r#"width="{}mm" height="{}mm""#, millimetres[0], millimetres[1])),
            ("pdf", format!("/MediaBox[0 0 {width} {height}]")),
            ("ipe", format!(r#"paper="{width} {height}""#)),
            ("tex", format!("rectangle ({},{})", corner[0], corner[1])),
        ] {
            let exported = export(extension, &sized(size, None)).unwrap();
            assert!(text(&exported).contains(&expected), "{expected}");
            assert_eq!(exported.warnings().concat().contains("reduced"), height == 72);
        }
    }
    let svg = |size| text(&export("svg", &sized(size, None)).unwrap());
    assert!(svg("8.5x6.5cm").contains(r#"width="85mm" height="65mm""#));
    assert!(svg("640x480").contains(r#"width="640" height="480""#));
}

#[test]
fn a_tikz_figure_past_the_largest_length_of_tex_is_refused() {
    for size in ["576x10cm", "10x576cm"] {
        let refusal = export("tex", &sized(size, Some(72.0))).unwrap_err();
        assert!(refusal.to_string().contains("TeX's largest length"), "{refusal}");
    }
    assert!(export("tex", &sized("575x10cm", Some(72.0))).is_ok());
}

fn outlined(text: &str) -> Vec<PagePoint> {
    let label = Label {
        layer: Layer::Legend,
        ink: Palette::LIGHT.text,
        text: text.into(),
        at: PagePoint::default(),
        size: 100.0,
        anchor: Anchor::Start,
        bold: false,
        turned: false,
    };
    outlines(&label).dots().to_vec()
}

#[test]
fn hebrew_is_outlined_from_right_to_left() {
    // Only lamed rises above the other letters.
    let tallest = |text| outlined(text).into_iter().min_by(|a, b| a.y.total_cmp(&b.y)).unwrap().x;
    assert!(tallest("לבבב") > 150.0 && tallest("בבבל") < 50.0);
}

#[test]
fn arabic_letters_are_outlined_in_their_joined_forms() {
    assert_eq!(outlined("بيت"), outlined("\u{fe91}\u{fef4}\u{fe96}"));
    assert_ne!(outlined("بيت"), outlined("\u{fe8f}\u{fef1}\u{fe95}"));
}

fn table(schedule: &Schedule) -> Exported {
    TABLE.write(Source::Schedule(schedule), &ExportOptions::default(), &Control::default()).unwrap()
}

#[test]
fn a_table_holds_every_breakpoint_exactly_and_in_order() {
    let long = schedule(FenceKind::Segment, "1", &[("1", "0 1e-40, 1e30 1, 2e30 1e-40")]);
    let measured = schedule(FenceKind::Segment, "1", &[("1", "0 0.001, 2.5 1, 5 0.001")]);
    assert!(text(&table(&measured)).contains("$(2.5,1)$"));
    for schedule in [preset("blocks"), preset("found-harmonic-32"), long, measured] {
        let text =
            text(&table(&schedule)).replace("\\allowbreak\n", "").replace("\\allowbreak ", "");
        let pairs = text.lines().filter_map(|line| line.strip_prefix("$(")?.strip_suffix(")$"));
        let printed = pairs.flat_map(|pair| points(&pair.replace(',', " ")));
        assert!(printed.eq(schedule.agents().flat_map(|agent| agent.path().points()).cloned()));
    }
}

#[test]
fn a_name_in_a_table_stays_text_or_gives_way_to_the_agents_number() {
    let mut block = preset("zigzag-block");
    block.agent_mut(0).name = Some("[a] & 5%".into());
    block.agent_mut(1).name = Some("Жук\n\\bye".into());
    let exported = table(&block);
    for row in ["\n{[a] \\& 5\\%} & $5$", "\n% Жук \\bye\n$a_{2}$ & $5$", "\n{$a_{3}$} & $5$"] {
        assert!(text(&exported).contains(row), "{row}");
    }
    assert!(exported.warnings().concat().contains("lacks letters of 1 name"));
}

#[test]
fn the_library_refuses_an_unknown_extension_and_an_impossible_size() {
    let refusal =
        |extension, options| preset("train").export(extension, &options).unwrap_err().to_string();
    assert!(refusal("jpg", ExportOptions::default()).contains(".png, .svg"));
    for width in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(
            refusal("pdf", ExportOptions::paper().with_centimetres(width, 5.0)).contains("limit")
        );
    }
}
