//! TikZ, with a named colour for each ink and a scope for each layer.

use std::fmt::{self, Write};

use crate::export::outline::outlines;
use crate::export::vector::{Short, colors, text_of};
use crate::export::{Capability, ExportError, Figure, Format, Writer, latex};
use crate::figure::{Anchor, Ink, Label, PagePoint, Paths, Primitive, Scene, Shape};
use crate::file::{FileKind, TIKZ_MARK};
use crate::schedule::Color;

pub(super) const FORMAT: Format = Format {
    name: "TikZ",
    kind: FileKind::Tikz,
    about: "LaTeX to input, set in the paper's own font.",
    capabilities: &[Capability::Standalone],
    writer: Writer::Figure(|figure, _| write(figure)),
};

/// In PostScript points. TeX's largest length is 16,383 of its own, which is 16,322 of these,
/// and a little is left for the widths of lines.
const LARGEST_LENGTH: f32 = 16_300.0;
/// In points. A picture as tall as the whole page would be put on a second one.
const HAIR: f32 = 0.04;
/// TeX has a limit on the length of a line of input.
const CORNERS_IN_A_LINE: usize = 6;

fn write(figure: &Figure<'_>) -> Result<Vec<u8>, ExportError> {
    let scene = &figure.page.scene;
    let points = figure.dimensions.points();
    if points.iter().any(|&side| side > LARGEST_LENGTH) {
        let [width, height] = figure.centimetres();
        return Err(ExportError(format!(
            "a figure of {width:.0} by {height:.0} cm is past TeX's largest length, 575 cm; make it smaller, or export a PDF"
        )));
    }
    let text = text_of(|out| {
        if figure.standalone {
            let [width, height] = points.map(Short);
            writeln!(out, "\\documentclass{{article}}")?;
            writeln!(
                out,
                "\\usepackage[papersize={{{width}bp,{height}bp}},margin=0pt]{{geometry}}"
            )?;
            writeln!(
                out,
                "\\usepackage{{tikz}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent"
            )?;
        }
        Picture { out, scale: figure.dimensions.points_in_a_pixel() }.write(scene, points)?;
        if figure.standalone { writeln!(out, "\\end{{document}}") } else { Ok(()) }
    });
    Ok(text.into_bytes())
}

fn paint(ink: Ink) -> String {
    let opacity =
        if ink.opacity < 1.0 { format!(", opacity={}", Short(ink.opacity)) } else { String::new() };
    format!("picket{}{opacity}", ink.name())
}

struct Picture<'a> {
    out: &'a mut String,
    /// Points in a pixel of the page.
    scale: f32,
}

impl Picture<'_> {
    fn write(&mut self, scene: &Scene, points: [f32; 2]) -> fmt::Result {
        writeln!(self.out, "{TIKZ_MARK}")?;
        writeln!(
            self.out,
            "\\begin{{tikzpicture}}[x=1bp, y=-1bp, line cap=round, line join=round, even odd rule, inner sep=0pt]"
        )?;
        for (name, Color([red, green, blue])) in colors(scene) {
            writeln!(self.out, "\\definecolor{{picket{name}}}{{RGB}}{{{red},{green},{blue}}}")?;
        }
        let [width, height] = points.map(|side| Short(side - HAIR));
        writeln!(self.out, "\\useasboundingbox (0,0) rectangle ({width},{height});")?;
        for layer in scene.layers() {
            writeln!(self.out, "\\begin{{scope}} % {}", layer.name())?;
            scene.shapes_in(layer).try_for_each(|shape| self.shape(shape))?;
            scene.labels_in(layer).try_for_each(|label| self.label(label))?;
            writeln!(self.out, "\\end{{scope}}")?;
        }
        writeln!(self.out, "\\end{{tikzpicture}}%")
    }

    fn length(&self, pixels: f32) -> String {
        format!("{}bp", Short(pixels * self.scale))
    }

    fn place(&self, dot: PagePoint) -> String {
        format!("({},{})", Short(dot.x * self.scale), Short(dot.y * self.scale))
    }

    fn run(&mut self, dots: &[PagePoint], closing: &str) -> fmt::Result {
        for (index, &dot) in dots.iter().enumerate() {
            let lead = match index {
                0 => " ",
                _ if index % CORNERS_IN_A_LINE == 0 => "\n  -- ",
                _ => " -- ",
            };
            let place = self.place(dot);
            write!(self.out, "{lead}{place}")?;
        }
        self.out.write_str(closing)
    }

    fn area(&mut self, options: &str, outlines: &Paths) -> fmt::Result {
        write!(self.out, "\\fill[{options}]")?;
        outlines.iter().try_for_each(|dots| self.run(dots, " -- cycle\n"))?;
        writeln!(self.out, ";")
    }

    fn shape(&mut self, shape: &Shape) -> fmt::Result {
        let paint = paint(shape.ink);
        match shape.primitive {
            Primitive::Lines { width, dashes } => {
                let mut options = format!("{paint}, line width={}", self.length(width));
                if !dashes.is_empty() {
                    let lengths = (dashes.iter().zip(["on", "off"].iter().cycle()))
                        .map(|(&length, state)| format!("{state} {}", self.length(length)));
                    write!(options, ", dash pattern={}", lengths.collect::<Vec<_>>().join(" "))?;
                }
                shape.paths.iter().try_for_each(|dots| {
                    write!(self.out, "\\draw[{options}]")?;
                    self.run(dots, ";\n")
                })
            }
            Primitive::Convex => shape.paths.iter().try_for_each(|dots| {
                write!(self.out, "\\fill[{paint}]")?;
                self.run(dots, " -- cycle;\n")
            }),
            Primitive::Area { .. } => self.area(&paint, &shape.paths),
            Primitive::Discs { radius } => shape.paths.dots().iter().try_for_each(|&dot| {
                let place = self.place(dot);
                let radius = self.length(radius);
                writeln!(self.out, "\\fill[{paint}] {place} circle[radius={radius}];")
            }),
        }
    }

    fn label(&mut self, label: &Label) -> fmt::Result {
        let paint = paint(label.ink);
        let Some(text) = latex::source(&label.text) else {
            return self.area(&format!("{paint}, nonzero rule"), &outlines(label));
        };
        let anchor = match label.anchor {
            Anchor::Start => "base west",
            Anchor::Middle => "base",
            Anchor::End => "base east",
        };
        let place = self.place(label.at);
        writeln!(
            self.out,
            "\\node[{paint}, anchor={anchor}{}, font=\\fontsize{{{size}}}{{{size}}}\\selectfont{}] at {place} {{{text}}};",
            if label.turned { ", rotate=90" } else { "" },
            if label.bold { "\\bfseries" } else { "" },
            size = latex::font_size(label.size * self.scale),
        )
    }
}
