//! Diagonal lines across an area.

use crate::figure::{PagePoint, Paths, Span};

/// Which way a line goes from left to right on the page.
#[derive(Clone, Copy)]
pub(super) enum Slant {
    Rising,
    Falling,
}

/// The lines across convex tiles. They line up from one tile to the next.
pub(super) fn hatch(tiles: &Paths, slant: Slant, spacing: f32) -> Paths {
    let mut lines = Paths::default();
    let level = |dot: &PagePoint| match slant {
        Slant::Rising => (dot.x + dot.y) / spacing,
        Slant::Falling => (dot.x - dot.y) / spacing,
    };
    for tile in tiles.iter() {
        let levels = Span::around(tile.iter().map(|dot| f64::from(level(dot))));
        for line in Span::new(0.0, 0.0).steps_into(levels, 1.0).map(|line| line as f32) {
            let sides = tile.iter().zip(tile.iter().cycle().skip(1));
            let crossed = sides.filter(|(from, to)| (level(from) < line) != (level(to) < line));
            lines.add(crossed.map(|(from, to)| {
                from.towards(*to, (line - level(from)) / (level(to) - level(from)))
            }));
        }
    }
    lines
}
