//! The embedded font, and how much room text takes in it.

use std::sync::LazyLock;

use ttf_parser::Face;

use crate::wording::printable;

pub(crate) const FAMILY: &str = "DejaVu Sans";
/// How far letters reach above and below the baseline, as shares of the font's size.
pub(super) const ASCENT: f32 = 0.76;
pub(super) const DESCENT: f32 = 0.22;
/// Half the height of a digit: how far the baseline lies below a dot that a number is centred on.
pub(super) const HALF_A_DIGIT: f32 = 0.35;

/// The regular and the bold font. The program holds one copy of them only because this is never inlined.
#[inline(never)]
pub(crate) fn files() -> [&'static [u8]; 2] {
    [dejavu::sans::regular(), dejavu::sans::bold()]
}

fn face(bold: bool) -> &'static Face<'static> {
    static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
        files().map(|file| Face::parse(file, 0).expect("the embedded font is valid"))
    });
    &FACES[usize::from(bold)]
}

/// A character's width, as a share of the font's size.
fn advance(face: &Face<'_>, character: char) -> f32 {
    let id = face.glyph_index(character).unwrap_or_default();
    // Another program's fallback for a missing glyph is at most about a square.
    let advance = face.glyph_hor_advance(id).filter(|_| id.0 != 0).unwrap_or(face.units_per_em());
    f32::from(advance) / f32::from(face.units_per_em())
}

pub(crate) fn lacks(character: char) -> bool {
    face(false).glyph_index(character).is_none()
}

pub(crate) fn width(text: &str, size: f32, bold: bool) -> f32 {
    text.chars().map(|character| advance(face(bold), character)).sum::<f32>() * size
}

/// Text in lines that fit.
pub(crate) struct Wrapped {
    pub(crate) lines: Vec<String>,
    /// Whether some text is left out. The last line then ends with `…`.
    pub(crate) is_cut: bool,
}

/// Breaks text into at most `lines` lines, at spaces where it can.
pub(crate) fn wrap(text: &str, size: f32, bold: bool, room: f32, lines: usize) -> Wrapped {
    let text = printable(text);
    let mut rest = text.trim();
    let mut wrapped = Vec::new();
    let mut is_cut = false;
    while !rest.is_empty() && wrapped.len() < lines {
        let fitting = |room: f32| {
            let mut used = 0.0;
            let overflows = |&(index, character): &(usize, char)| {
                used += advance(face(bold), character) * size;
                used > room && index > 0
            };
            rest.char_indices().find(overflows).map(|(index, _)| index)
        };
        let (line, end) = match fitting(room) {
            None => (rest.to_owned(), rest.len()),
            Some(end) if wrapped.len() + 1 == lines => {
                is_cut = true;
                (format!("{}…", &rest[..fitting(room - size).unwrap_or(end)]), rest.len())
            }
            Some(end) => {
                let end = rest[..end].rfind(' ').unwrap_or(end);
                (rest[..end].to_owned(), end)
            }
        };
        wrapped.push(line);
        rest = rest[end..].trim_start();
    }
    Wrapped { lines: wrapped, is_cut }
}

/// Text on one line, and whether it was cut short to fit.
pub(crate) fn fit(text: &str, size: f32, bold: bool, room: f32) -> (String, bool) {
    let Wrapped { lines, is_cut } = wrap(text, size, bold, room, 1);
    (lines.concat(), is_cut)
}
