//! The embedded font: measuring text, and turning it into outlines.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::{Anchor, Dot, Label, Paths};

pub(crate) const FAMILY: &str = "DejaVu Sans";

pub(crate) fn files() -> [&'static [u8]; 2] {
    [dejavu::sans::regular(), dejavu::sans::bold()]
}

fn face(bold: bool) -> &'static Face<'static> {
    static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
        files().map(|file| Face::parse(file, 0).expect("the embedded font is valid"))
    });
    &FACES[usize::from(bold)]
}

fn glyph(face: &Face<'_>, character: char) -> (GlyphId, f32) {
    let id = face.glyph_index(character).unwrap_or_default();
    // Another program's fallback for a missing glyph is at most about a square.
    let advance = face.glyph_hor_advance(id).filter(|_| id.0 != 0).unwrap_or(face.units_per_em());
    (id, f32::from(advance) / f32::from(face.units_per_em()))
}

pub(crate) fn lacks(character: char) -> bool {
    face(false).glyph_index(character).is_none()
}

pub(crate) fn width(text: &str, size: f32, bold: bool) -> f32 {
    text.chars().map(|character| glyph(face(bold), character).1).sum::<f32>() * size
}

/// Breaks text into at most `lines` lines, at spaces where it can, and ends with `…` if cut short.
pub(crate) fn wrap(text: &str, size: f32, bold: bool, room: f32, lines: usize) -> Vec<String> {
    let printable =
        |c: char| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    let text: String = text.chars().take(2000).map(printable).collect();
    let (mut rest, mut wrapped) = (text.trim(), Vec::new());
    while !rest.is_empty() && wrapped.len() < lines {
        let fitting = |room: f32| {
            let mut used = 0.0;
            let overflows = |&(index, character): &(usize, char)| {
                used += glyph(face(bold), character).1 * size;
                used > room && index > 0
            };
            rest.char_indices().find(overflows).map(|(index, _)| index)
        };
        let (line, end) = match fitting(room) {
            None => (rest.to_owned(), rest.len()),
            Some(end) if wrapped.len() + 1 == lines => {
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
    wrapped
}

/// The contours of a label's letters, for a format that cannot set them as text.
pub(crate) fn outlines(label: &Label) -> Paths {
    let face = face(label.bold);
    let before = match label.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => 0.5,
        Anchor::End => 1.0,
    };
    let origin = label.at.offset(-before * width(&label.text, label.size, label.bold), 0.0);
    let mut tracer = Tracer {
        origin,
        scale: label.size / f32::from(face.units_per_em()),
        contour: Vec::new(),
        paths: Paths::default(),
    };
    for (id, advance) in label.text.chars().map(|character| glyph(face, character)) {
        face.outline_glyph(id, &mut tracer);
        tracer.origin.x += advance * label.size;
    }
    let Dot { x, y } = label.at;
    let turn = |&dot: &Dot| if label.turned { Dot::new(x + dot.y - y, y + x - dot.x) } else { dot };
    let mut contours = Paths::default();
    tracer.paths.iter().for_each(|contour| contours.add(contour.iter().map(turn)));
    contours
}

struct Tracer {
    origin: Dot,
    scale: f32,
    contour: Vec<Dot>,
    paths: Paths,
}

impl Tracer {
    fn dot(&self, x: f32, y: f32) -> Dot {
        self.origin.offset(x * self.scale, -y * self.scale)
    }

    /// De Casteljau's construction at a few even steps.
    fn flatten(&mut self, controls: &[Dot]) {
        let Some(&start) = self.contour.last() else { return };
        for share in (1..=6_u8).map(|step| f32::from(step) / 6.0) {
            let mut dots = [&[start], controls].concat();
            while dots.len() > 1 {
                dots = dots
                    .windows(2)
                    .map(|pair| {
                        pair[0].offset(
                            (pair[1].x - pair[0].x) * share,
                            (pair[1].y - pair[0].y) * share,
                        )
                    })
                    .collect();
            }
            self.contour.extend(dots);
        }
    }
}

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.contour = vec![self.dot(x, y)];
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.contour.push(self.dot(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.flatten(&[self.dot(x1, y1), self.dot(x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.flatten(&[self.dot(x1, y1), self.dot(x2, y2), self.dot(x, y)]);
    }

    fn close(&mut self) {
        self.paths.add(std::mem::take(&mut self.contour));
    }
}
