//! Text for plain pdfLaTeX, in any font encoding and with no package.

/// Accented letters that LaTeX can compose even in its oldest encoding.
const COMPOSABLE: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŸŹźŻżŽž‘’“”–—…";

/// `None` if LaTeX would refuse one of the letters.
pub(super) fn source(text: &str) -> Option<String> {
    text.chars().map(escape).collect()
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
