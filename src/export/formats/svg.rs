//! SVG, with a CSS class for each colour and a group for each layer. PNG and PDF are made from it.

use std::fmt::{self, Write};

use crate::export::vector::{Short, colors, text_of};
use crate::export::{Capability, Figure, Format, Writer};
use crate::figure::{Anchor, Ink, Label, PagePoint, Primitive, Scene, Shape, font};
use crate::file::FileKind;
use crate::file::embed::{self, escape_xml};

pub(super) const FORMAT: Format = Format {
    name: "SVG",
    kind: FileKind::Svg,
    about: "Vectors in layers. It carries its schedule, so Picket can open it again.",
    capabilities: &[Capability::AnyLetter],
    writer: Writer::Figure(|figure, _| Ok(write(figure).into_bytes())),
};

fn write(figure: &Figure<'_>) -> String {
    let page = &figure.page;
    let dimensions = figure.dimensions;
    // A bare number is in pixels of 1/96 inch.
    let shown = if dimensions.is_on_paper {
        dimensions.centimetres().map(|side| format!("{}mm", Short(side * 10.0)))
    } else {
        dimensions.pixels.map(|side| side.to_string())
    };
    document(&page.scene, page.size, &shown, Some(&figure.schedule_file()))
}

/// `shown` is the width and height that the page is scaled to.
pub(in crate::export) fn document(
    scene: &Scene,
    size: PagePoint,
    shown: &[String; 2],
    schedule: Option<&str>,
) -> String {
    text_of(|out| {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" width="{}" height="{}" viewBox="0 0 {} {}" preserveAspectRatio="none" font-family="{}, Verdana, sans-serif" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round" xml:space="preserve">"#,
            shown[0],
            shown[1],
            Short(size.x),
            Short(size.y),
            font::FAMILY
        )?;
        if let Some(schedule) = schedule {
            writeln!(out, "<metadata>{}</metadata>", embed::svg_element(schedule))?;
        }
        writeln!(out, "<style>")?;
        for (name, color) in colors(scene) {
            writeln!(out, ".{name} {{ color: {color} }}")?;
        }
        writeln!(out, "</style>")?;
        for layer in scene.layers() {
            writeln!(
                out,
                r#"<g id="{0}" inkscape:label="{0}" inkscape:groupmode="layer">"#,
                layer.name()
            )?;
            scene.shapes_in(layer).try_for_each(|item| shape(out, item))?;
            scene.labels_in(layer).try_for_each(|item| label(out, item))?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    })
}

fn paint(ink: Ink, property: &str) -> String {
    let opacity = if ink.opacity < 1.0 {
        format!(r#" {property}-opacity="{}""#, Short(ink.opacity))
    } else {
        String::new()
    };
    format!(r#"class="{}" {property}="currentColor"{opacity}"#, ink.name())
}

fn path<'a>(
    out: &mut String,
    runs: impl IntoIterator<Item = &'a [PagePoint]>,
    closing: &str,
) -> fmt::Result {
    out.push_str(r#"<path d=""#);
    for run in runs {
        for (index, dot) in run.iter().enumerate() {
            write!(out, "{}{} {}", if index == 0 { 'M' } else { 'L' }, Short(dot.x), Short(dot.y))?;
        }
        out.push_str(closing);
    }
    out.write_str(r#""/>"#)
}

fn shape(out: &mut String, shape: &Shape) -> fmt::Result {
    if let Primitive::Lines { width, dashes } = shape.primitive {
        write!(
            out,
            r#"<g {} fill="none" stroke-width="{}""#,
            paint(shape.ink, "stroke"),
            Short(width)
        )?;
        if !dashes.is_empty() {
            write!(
                out,
                r#" stroke-dasharray="{}""#,
                dashes.iter().map(f32::to_string).collect::<Vec<_>>().join(" ")
            )?;
        }
        out.push('>');
    } else {
        write!(out, "<g {}>", paint(shape.ink, "fill"))?;
    }
    match shape.primitive {
        Primitive::Lines { .. } => path(out, shape.paths.iter(), "")?,
        Primitive::Convex => shape.paths.iter().try_for_each(|run| path(out, [run], "Z"))?,
        Primitive::Area { .. } => path(out, shape.paths.iter(), "Z")?,
        Primitive::Discs { radius } => {
            for dot in shape.paths.dots() {
                write!(
                    out,
                    r#"<circle cx="{}" cy="{}" r="{}"/>"#,
                    Short(dot.x),
                    Short(dot.y),
                    Short(radius)
                )?;
            }
        }
    }
    writeln!(out, "</g>")
}

fn label(out: &mut String, label: &Label) -> fmt::Result {
    let (x, y) = (Short(label.at.x), Short(label.at.y));
    write!(
        out,
        r#"<text {} x="{x}" y="{y}" font-size="{}""#,
        paint(label.ink, "fill"),
        Short(label.size)
    )?;
    match label.anchor {
        Anchor::Start => {}
        Anchor::Middle => out.push_str(r#" text-anchor="middle""#),
        Anchor::End => out.push_str(r#" text-anchor="end""#),
    }
    if label.bold {
        out.push_str(r#" font-weight="bold""#);
    }
    if label.turned {
        write!(out, r#" transform="rotate(-90 {x} {y})""#)?;
    }
    writeln!(out, ">{}</text>", escape_xml(&label.text))
}
