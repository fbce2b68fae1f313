//! How large a figure is, in pixels and on paper.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::{ExportError, ExportOptions};
use crate::figure::{PagePoint, page};
use crate::limits::MAX_PIXELS;
use crate::wording::shorten;

/// The page on which text and lines have their best proportions.
const NATURAL: PagePoint = PagePoint::new(600.0, 420.0);
const SIDES: RangeInclusive<f64> = 16.0..=30_000.0;
const MAX_ANIMATED_PIXELS: u64 = 4_000_000;
const DPIS: RangeInclusive<f32> = 10.0..=4800.0;
/// Three pixels of the image to one of the page, which is sharp in print.
const USUAL_DPI: f32 = 288.0;
/// What publishers ask of line drawings.
const PAPER_DPI: f32 = 600.0;
/// This keeps a GIF of the natural size 800 pixels wide.
const ANIMATED_DPI: f32 = 128.0;

const PIXELS_IN_AN_INCH: f32 = 96.0;
const POINTS_IN_AN_INCH: f32 = 72.0;
const CM_IN_AN_INCH: f64 = 2.54;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    Pixels([f64; 2]),
    Inches([f64; 2]),
}

impl Size {
    /// The sizes for one and two columns fit the columns of most journals and proceedings.
    pub(crate) const ONE_COLUMN: Self = Self::centimetres(8.5, 6.5);
    pub(crate) const TWO_COLUMNS: Self = Self::centimetres(17.5, 7.5);
    /// What a user can write for them.
    pub(crate) const NAMED: [(&str, Self); 2] =
        [("one-column", Self::ONE_COLUMN), ("two-column", Self::TWO_COLUMNS)];

    pub(crate) const fn centimetres(width: f64, height: f64) -> Self {
        Self::Inches([width / CM_IN_AN_INCH, height / CM_IN_AN_INCH])
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        if let Some((_, size)) = Self::NAMED.into_iter().find(|(name, _)| *name == lower) {
            return Ok(size);
        }
        let units = [
            ("px", None),
            ("in", Some(1.0)),
            ("cm", Some(CM_IN_AN_INCH)),
            ("mm", Some(10.0 * CM_IN_AN_INCH)),
            ("", None),
        ];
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
                "`{}` is not a size; write one like 1800x1260, 12x8cm or 5x3.5in, or one-column or two-column",
                shorten(text)
            )
        })
    }
}

/// How large a figure is in each of its measures.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dimensions {
    pub(super) pixels: [u32; 2],
    /// What the scene is laid out on.
    pub(super) page: PagePoint,
    /// The page's scale on paper. It is below 1 if the size asked for has no room for the text.
    pub(super) reduction: f32,
    /// False if only a number of pixels was asked for.
    pub(super) is_on_paper: bool,
}

impl Dimensions {
    /// Without a resolution, a size in pixels gets the one that keeps the text in proportion.
    pub(super) fn new(options: &ExportOptions, animated: bool) -> Result<Self, ExportError> {
        if options.dpi.is_some_and(|dpi| !DPIS.contains(&dpi)) {
            return Err(ExportError(format!(
                "the resolution must be from {} to {} dots an inch",
                DPIS.start(),
                DPIS.end()
            )));
        }
        let usual_dpi = match (animated, options.for_paper) {
            (true, _) => ANIMATED_DPI,
            (false, true) => PAPER_DPI,
            (false, false) => USUAL_DPI,
        };
        let natural =
            Size::Inches([NATURAL.x, NATURAL.y].map(|side| f64::from(side / PIXELS_IN_AN_INCH)));
        let (sides, dpi) = match options.size.unwrap_or(if options.for_paper {
            Size::ONE_COLUMN
        } else {
            natural
        }) {
            Size::Pixels(sides) => (sides.map(f64::round), options.dpi),
            Size::Inches(sides) => {
                let dpi = options.dpi.unwrap_or(usual_dpi);
                (sides.map(|side| side * f64::from(dpi)), Some(dpi))
            }
        };
        let pixels = within_limits(sides.map(f64::round), animated)?;
        let [width, height] = sides.map(|side| side as f32);
        let fitting = |page: PagePoint| (width / page.x).min(height / page.y);
        let asked = dpi.map(|dpi| dpi / PIXELS_IN_AN_INCH);
        let scale = asked
            .unwrap_or(fitting(NATURAL).max(1.0))
            .min(fitting(page::smallest(options.for_paper)));
        Ok(Self {
            pixels,
            page: PagePoint::new(width / scale, height / scale),
            reduction: asked.map_or(1.0, |asked| scale / asked),
            is_on_paper: asked.is_some(),
        })
    }

    /// How many PostScript points a pixel of the page is on paper.
    pub(super) fn points_in_a_pixel(self) -> f32 {
        POINTS_IN_AN_INCH / PIXELS_IN_AN_INCH * self.reduction
    }

    pub(super) fn points(self) -> [f32; 2] {
        [self.page.x, self.page.y].map(|side| side * self.points_in_a_pixel())
    }

    pub(super) fn inches(self) -> [f32; 2] {
        self.points().map(|side| side / POINTS_IN_AN_INCH)
    }

    pub(super) fn centimetres(self) -> [f32; 2] {
        self.inches().map(|side| side * CM_IN_AN_INCH as f32)
    }
}

fn within_limits([width, height]: [f64; 2], animated: bool) -> Result<[u32; 2], ExportError> {
    let limit = if animated { MAX_ANIMATED_PIXELS } else { MAX_PIXELS };
    if !SIDES.contains(&width) || !SIDES.contains(&height) || width * height > limit as f64 {
        return Err(ExportError(format!(
            "an image of {width:.0} by {height:.0} pixels is past the limit: {} to {} a side, and {} million in all",
            SIDES.start(),
            SIDES.end(),
            limit / 1_000_000
        )));
    }
    Ok([width as u32, height as u32])
}
