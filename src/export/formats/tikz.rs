//! TikZ, with a named colour for each ink and a scope for each layer.

use std::fmt::{self, Write};

use crate::export::vector::{POINT, Short, colors, text_of};
use crate::export::{Extra, Figure, Format, Writer, latex};
use crate::figure::{Anchor, Dot, Form, Ink, Label, Shape};
use crate::file::Signature;

pub(super) const FORMAT: Format = Format {
    name: "TikZ",
    extension: "tex",
    noun: "a TikZ figure",
    about: "LaTeX to input, set in the paper's own font.",
    signature: Signature::Text(|text| text.contains("\\begin{tikzpicture}")),
    extras: &[Extra::Standalone],
    writer: Writer::Figure(|figure| Ok(write(figure).into_bytes())),
};

fn write(figure: &Figure<'_>) -> String {
    let (scene, size, standalone) = (&figure.page.scene, figure.page.size, figure.standalone);
    text_of(|out| {
        if standalone {
            let [width, height] = [size.x, size.y].map(|side| Short(side * POINT));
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
        writeln!(out, "% Made by Picket. Needs \\usepackage{{tikz}}.")?;
        writeln!(
            out,
            "\\begin{{tikzpicture}}[x={POINT}bp, y=-{POINT}bp, line cap=round, line join=round, even odd rule, inner sep=0pt]"
        )?;
        for (name, color) in colors(scene) {
            writeln!(
                out,
                "\\definecolor{{picket{name}}}{{RGB}}{{{},{},{}}}",
                color.0[0], color.0[1], color.0[2]
            )?;
        }
        // A hair less than the page, or TeX would start a second one.
        writeln!(
            out,
            "\\useasboundingbox (0,0) rectangle ({},{});",
            Short(size.x - 0.05),
            Short(size.y - 0.05)
        )?;
        for layer in scene.layers() {
            writeln!(out, "\\begin{{scope}} % {}", layer.name())?;
            scene.shapes_in(layer).try_for_each(|item| shape(out, item))?;
            scene.labels_in(layer).try_for_each(|item| label(out, item))?;
            writeln!(out, "\\end{{scope}}")?;
        }
        writeln!(out, "\\end{{tikzpicture}}%")?;
        if standalone { writeln!(out, "\\end{{document}}") } else { Ok(()) }
    })
}

fn paint(ink: Ink) -> String {
    let opacity =
        if ink.opacity < 1.0 { format!(", opacity={}", Short(ink.opacity)) } else { String::new() };
    format!("picket{}{opacity}", ink.name())
}

fn run(out: &mut String, dots: &[Dot], closing: &str) -> fmt::Result {
    for (index, dot) in dots.iter().enumerate() {
        // TeX has a limit on the length of a line.
        let lead = match index {
            0 => " ",
            _ if index % 6 == 0 => "\n  -- ",
            _ => " -- ",
        };
        write!(out, "{lead}({},{})", Short(dot.x), Short(dot.y))?;
    }
    out.write_str(closing)
}

fn shape(out: &mut String, shape: &Shape) -> fmt::Result {
    let paint = paint(shape.ink);
    match shape.form {
        Form::Lines { width, dashes } => {
            let lengths = dashes
                .iter()
                .zip(["on", "off"].iter().cycle())
                .map(|(length, state)| format!("{state} {}bp", Short(length * POINT)));
            let pattern = if dashes.is_empty() {
                String::new()
            } else {
                format!(", dash pattern={}", lengths.collect::<Vec<_>>().join(" "))
            };
            shape.paths.iter().try_for_each(|dots| {
                write!(out, "\\draw[{paint}, line width={}bp{pattern}]", Short(width * POINT))?;
                run(out, dots, ";\n")
            })
        }
        Form::Convex => shape.paths.iter().try_for_each(|dots| {
            write!(out, "\\fill[{paint}]")?;
            run(out, dots, " -- cycle;\n")
        }),
        Form::Area { .. } => {
            write!(out, "\\fill[{paint}]")?;
            shape.paths.iter().try_for_each(|dots| run(out, dots, " -- cycle\n"))?;
            writeln!(out, ";")
        }
        Form::Discs { radius } => shape.paths.dots().iter().try_for_each(|dot| {
            writeln!(
                out,
                "\\fill[{paint}] ({},{}) circle[radius={}bp];",
                Short(dot.x),
                Short(dot.y),
                Short(radius * POINT)
            )
        }),
    }
}

fn label(out: &mut String, label: &Label) -> fmt::Result {
    let Some(text) = latex::source(label) else { return shape(out, &latex::outlined(label)) };
    let anchor = match label.anchor {
        Anchor::Start => "base west",
        Anchor::Middle => "base",
        Anchor::End => "base east",
    };
    writeln!(
        out,
        "\\node[{}, anchor={anchor}{}, font=\\fontsize{{{size}}}{{{size}}}\\selectfont{}] at ({},{}) {{{text}}};",
        paint(label.ink),
        if label.turned { ", rotate=90" } else { "" },
        if label.bold { "\\bfseries" } else { "" },
        Short(label.at.x),
        Short(label.at.y),
        size = (label.size * POINT).round(),
    )
}
