//! Text for plain pdfLaTeX, in any font encoding and with no package.

use crate::figure::{Form, Label, Paths, Shape, font};

/// Accented letters that LaTeX can compose even in its oldest encoding.
const COMPOSABLE: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŸŹźŻżŽž‘’“”–—…";

/// A label's text as LaTeX source; `None` if LaTeX would refuse one of its letters.
pub(super) fn source(label: &Label) -> Option<String> {
    label.text.chars().map(escape).collect()
}

/// The outlines of a label's letters, to stand in for text that has no source.
pub(super) fn outlined(label: &Label) -> Shape {
    Shape {
        layer: label.layer,
        ink: label.ink,
        form: Form::Area { tiles: Paths::default() },
        paths: font::outlines(label),
    }
}

fn escape(character: char) -> Option<String> {
    Some(match character {
        '#' | '%' | '&' | '{' | '}' => format!("\\{character}"),
        // Only the typewriter font has these at their own codes in every encoding.
        '"' | '$' | '_' | '^' | '~' => format!("{{\\ttfamily\\char{}}}", character as u32),
        '\\' => "\\textbackslash{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        // These would join the next character in a ligature.
        '-' | '`' | '\'' | '!' | '?' | ',' => format!("{character}{{}}"),
        '−' => "$-$".into(),
        '≈' => "$\\approx$".into(),
        '·' => "$\\cdot$".into(),
        '∞' => "$\\infty$".into(),
        _ if character.is_ascii() || COMPOSABLE.contains(character) => character.into(),
        _ => return None,
    })
}
