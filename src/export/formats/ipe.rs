//! Ipe's XML, with symbolic colours and a layer for each layer.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use crate::export::outline::outlines;
use crate::export::vector::{Short, colors, text_of};
use crate::export::{Figure, Format, Writer, latex};
use crate::figure::{Anchor, Ink, Label, PagePoint, Primitive, Shape};
use crate::file::FileKind;
use crate::file::embed::escape_xml;

pub(super) const FORMAT: Format = Format {
    name: "Ipe",
    kind: FileKind::Ipe,
    about: "A drawing for the Ipe editor, with layers and symbolic colours.",
    capabilities: &[],
    writer: Writer::Figure(|figure, _| Ok(write(figure).into_bytes())),
};

fn write(figure: &Figure<'_>) -> String {
    let (scene, [width, height]) = (&figure.page.scene, figure.dimensions.points());
    text_of(|out| {
        writeln!(out, "<?xml version=\"1.0\"?>\n<!DOCTYPE ipe SYSTEM \"ipe.dtd\">")?;
        writeln!(out, r#"<ipe version="70218" creator="Picket">"#)?;
        writeln!(out, r#"<ipestyle name="picket">"#)?;
        let paper = format!("{} {}", Short(width), Short(height));
        writeln!(out, r#"<layout paper="{paper}" origin="0 0" frame="{paper}" crop="no"/>"#)?;
        for (name, color) in colors(scene) {
            let [red, green, blue] = color.0.map(|channel| f32::from(channel) / 255.0);
            writeln!(out, r#"<color name="picket{name}" value="{red:.3} {green:.3} {blue:.3}"/>"#)?;
        }
        for percent in scene.inks().filter_map(percent).collect::<BTreeSet<_>>() {
            writeln!(
                out,
                r#"<opacity name="picket{percent}" value="{}"/>"#,
                f32::from(percent) / 100.0
            )?;
        }
        writeln!(out, "</ipestyle>\n<page>")?;
        let names: Vec<String> =
            scene.layers().into_iter().map(crate::figure::Layer::name).collect();
        for name in &names {
            writeln!(out, r#"<layer name="{name}"/>"#)?;
        }
        writeln!(
            out,
            r#"<view layers="{}" active="{}"/>"#,
            names.join(" "),
            names.last().map_or("", String::as_str)
        )?;
        let mut page = IpePage { out, height, scale: figure.dimensions.points_in_a_pixel() };
        for layer in scene.layers() {
            scene.shapes_in(layer).try_for_each(|shape| page.shape(shape))?;
            scene.labels_in(layer).try_for_each(|label| page.label(label))?;
        }
        writeln!(out, "</page>\n</ipe>")
    })
}

fn percent(ink: Ink) -> Option<u8> {
    (ink.opacity < 1.0).then(|| (ink.opacity * 100.0).round() as u8)
}

struct IpePage<'a> {
    out: &'a mut String,
    /// The page's height, in points.
    height: f32,
    /// Points in a pixel of the page.
    scale: f32,
}

impl IpePage<'_> {
    /// Ipe measures in points, upwards.
    fn place(&self, dot: PagePoint) -> String {
        format!("{} {}", Short(dot.x * self.scale), Short(self.height - dot.y * self.scale))
    }

    fn run(&self, dots: &[PagePoint], closing: &str) -> String {
        let step = |(index, &dot)| self.place(dot) + if index == 0 { " m\n" } else { " l\n" };
        dots.iter().enumerate().map(step).collect::<String>() + closing
    }

    fn shape(&mut self, shape: &Shape) -> fmt::Result {
        let name = shape.ink.name();
        let runs = shape.paths.iter();
        let mut paint = format!(r#"fill="picket{name}" fillrule="eofill""#);
        let bodies: Vec<String> = match shape.primitive {
            Primitive::Lines { width, dashes } => {
                paint = format!(
                    r#"stroke="picket{name}" pen="{}" cap="1" join="1""#,
                    Short(width * self.scale)
                );
                if !dashes.is_empty() {
                    let lengths: Vec<String> = dashes
                        .iter()
                        .map(|length| Short(length * self.scale).to_string())
                        .collect();
                    write!(paint, r#" dash="[{}] 0""#, lengths.join(" "))?;
                }
                runs.map(|dots| self.run(dots, "")).collect()
            }
            Primitive::Convex => runs.map(|dots| self.run(dots, "h\n")).collect(),
            Primitive::Area { .. } => vec![runs.map(|dots| self.run(dots, "h\n")).collect()],
            Primitive::Discs { radius } => shape
                .paths
                .dots()
                .iter()
                .map(|&dot| {
                    format!("{0} 0 0 {0} {1} e\n", Short(radius * self.scale), self.place(dot))
                })
                .collect(),
        };
        if let Some(percent) = percent(shape.ink) {
            write!(paint, r#" opacity="picket{percent}""#)?;
        }
        let layer = shape.layer.name();
        bodies.iter().try_for_each(|body| {
            writeln!(self.out, "<path layer=\"{layer}\" {paint}>\n{body}</path>")
        })
    }

    fn label(&mut self, label: &Label) -> fmt::Result {
        let text = match latex::source(&label.text) {
            Some(text) if label.bold => format!("\\textbf{{{text}}}"),
            Some(text) => text,
            None => {
                let body: String =
                    outlines(label).iter().map(|dots| self.run(dots, "h\n")).collect();
                let layer = label.layer.name();
                let ink = label.ink.name();
                let paint = format!(r#"fill="picket{ink}" fillrule="wind""#);
                return writeln!(self.out, "<path layer=\"{layer}\" {paint}>\n{body}</path>");
            }
        };
        let align = match label.anchor {
            Anchor::Start => "left",
            Anchor::Middle => "center",
            Anchor::End => "right",
        };
        let place = self.place(label.at);
        let placement = if label.turned {
            format!(r#"matrix="0 1 -1 0 {place}" pos="0 0""#)
        } else {
            format!(r#"pos="{place}""#)
        };
        writeln!(
            self.out,
            r#"<text layer="{}" {placement} transformations="affine" stroke="picket{}" type="label" size="{}" halign="{align}" valign="baseline">{}</text>"#,
            label.layer.name(),
            label.ink.name(),
            latex::font_size(label.size * self.scale),
            escape_xml(&text)
        )
    }
}
