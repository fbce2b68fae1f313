use super::outline::outlines;
use super::{ExportError, ExportOptions, Exported, Format, Source};
use crate::coverage::Progress;
use crate::figure::{Anchor, Dot, Label, Layer, Palette};
use crate::schedule::Schedule;

fn preset(name: &str) -> Schedule {
    Schedule::preset(name, &[]).unwrap()
}

fn sized(size: &str, dpi: Option<f32>) -> ExportOptions {
    ExportOptions { size: Some(size.parse().unwrap()), dpi, ..ExportOptions::default() }
}

fn export(extension: &str, options: &ExportOptions) -> Result<Exported, ExportError> {
    let format = Format::with_extension(extension).unwrap();
    format.write(Source::Schedule(&preset("zigzag-block")), options, &Progress::default())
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

fn outlined(text: &str) -> Vec<Dot> {
    let label = Label {
        layer: Layer::Legend,
        ink: Palette::LIGHT.text,
        text: text.into(),
        at: Dot::default(),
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
