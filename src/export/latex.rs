//! Text for plain pdfLaTeX, in any font encoding and with no package.

use crate::wording::SUBSCRIPTS;

/// Accented letters that LaTeX can compose even in its oldest encoding.
const COMPOSABLE: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŸŹźŻżŽž‘’“”–—…";

/// `None` if LaTeX would refuse one of the letters.
pub(super) fn source(text: &str) -> Option<String> {
    let word = |word: &str| variable(word).or_else(|| word.chars().map(escape).collect());
    Some(text.split(' ').map(word).collect::<Option<Vec<_>>>()?.join(" "))
}

/// A letter with a subscript, in mathematics.
fn variable(text: &str) -> Option<String> {
    let lowered = text.strip_prefix(|letter: char| letter.is_ascii_lowercase())?;
    let digit =
        |lowered: char| Some(SUBSCRIPTS.iter().position(|&each| each == lowered)?.to_string());
    let digits: String = lowered.chars().map(digit).collect::<Option<_>>()?;
    (!digits.is_empty()).then(|| format!("${}_{{{digits}}}$", &text[..1]))
}

/// The nearest whole size in points, since TeX's own fonts come in no others.
pub(super) fn font_size(points: f32) -> f32 {
    points.round().max(1.0)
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
        // Each of these characters would join the next character in a ligature.
        '-' | '`' | '\'' | '!' | '?' | ',' => format!("{character}{{}}"),
        '−' => "$-$".into(),
        '≈' => "$\\approx$".into(),
        '·' => "$\\cdot$".into(),
        'ρ' => "$\\rho$".into(),
        '×' => "$\\times$".into(),
        '≥' => "$\\geq$".into(),
        '∞' => "$\\infty$".into(),
        _ if character.is_ascii() || COMPOSABLE.contains(character) => character.into(),
        _ => return None,
    })
}
