//! How large a figure is, in pixels and on paper.

use std::str::FromStr;

use super::ExportError;
use crate::figure::{Dot, page};
use crate::limits::MAX_PIXELS;
use crate::wording::shorten;

/// The page on which text and lines have their best proportions.
const NATURAL: Dot = Dot::new(600.0, 420.0);
const SIDES: std::ops::RangeInclusive<f64> = 16.0..=30_000.0;
const MAX_ANIMATED_PIXELS: u64 = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    Pixels([f64; 2]),
    Inches([f64; 2]),
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        let units =
            [("px", None), ("in", Some(1.0)), ("cm", Some(2.54)), ("mm", Some(25.4)), ("", None)];
        let parsed = units.into_iter().find_map(|(unit, per_inch)| {
            let (width, height) = lower.strip_suffix(unit)?.split_once(['x', '×'])?;
            let side = |side: &str| {
                side.trim().trim_end_matches(unit).parse::<f64>().ok().filter(|side| *side > 0.0)
            };
            let sides = [side(width)?, side(height)?];
            Some(per_inch.map_or(Self::Pixels(sides), |per_inch| {
                Self::Inches(sides.map(|side| side / per_inch))
            }))
        });
        parsed.ok_or_else(|| {
            format!(
                "`{}` is not a size; write one like 1800x1260, 12x8cm or 5x3.5in",
                shorten(text)
            )
        })
    }
}

/// The pixels, and the page that is drawn onto them. Without a resolution, a size in pixels gets
/// the one that keeps the text in proportion.
pub(super) fn resolve(
    size: Option<Size>,
    dpi: Option<f32>,
    animated: bool,
) -> Result<([u32; 2], Dot), ExportError> {
    if dpi.is_some_and(|dpi| !(10.0..=4800.0).contains(&dpi)) {
        return Err(ExportError("the resolution must be from 10 to 4800 dots an inch".into()));
    }
    let natural = Size::Inches([NATURAL.x, NATURAL.y].map(|side| f64::from(side) / 96.0));
    let (sides, dpi) = match size.unwrap_or(natural) {
        Size::Pixels(sides) => (sides, dpi),
        Size::Inches(sides) => {
            let dpi = dpi.unwrap_or(if animated { 128.0 } else { 288.0 });
            (sides.map(|side| side * f64::from(dpi)), Some(dpi))
        }
    };
    let [width, height] = sides.map(f64::round);
    let limit = if animated { MAX_ANIMATED_PIXELS } else { MAX_PIXELS };
    if !SIDES.contains(&width) || !SIDES.contains(&height) || width * height > limit as f64 {
        return Err(ExportError(format!(
            "an image of {width:.0} by {height:.0} pixels is past the limit: {} to {} a side, and {} million in all",
            SIDES.start(),
            SIDES.end(),
            limit / 1_000_000
        )));
    }
    let (width, height) = (width as f32, height as f32);
    let fitting = |page: Dot| (width / page.x).min(height / page.y);
    let scale = dpi
        .map_or_else(|| fitting(NATURAL).max(1.0), |dpi| dpi / 96.0)
        .min(fitting(page::SMALLEST));
    Ok(([width as u32, height as u32], Dot::new(width / scale, height / scale)))
}
