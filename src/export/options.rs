//! What the user can choose about an export.

use std::ops::RangeInclusive;

use super::Size;
use crate::figure::page::Values;
use crate::figure::{Colouring, Layers, Orientation};
use crate::number::Number;

const STEPS: RangeInclusive<u32> = 1..=100_000;

#[derive(Clone, Debug, Default, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub(crate) struct ExportOptions {
    /// The style for a paper.
    pub(crate) for_paper: bool,
    pub(crate) values: Values,
    pub(crate) size: Option<Size>,
    pub(crate) dpi: Option<f32>,
    /// From and to; the whole pattern if not given.
    pub(crate) times: Option<[Number; 2]>,
    pub(crate) positions: Option<[Number; 2]>,
    pub(crate) layers: Layers,
    pub(crate) colouring: Option<Colouring>,
    pub(crate) orientation: Orientation,
    pub(crate) without_heading: bool,
    pub(crate) without_legend: bool,
    pub(crate) without_route: bool,
    pub(crate) greyscale: bool,
    pub(crate) transparent: bool,
    /// Makes LaTeX a whole document.
    pub(crate) standalone: bool,
    /// How many equal steps a profile takes.
    pub(crate) steps: Option<u32>,
}

/// Reads `FROM..TO`.
pub(crate) fn parse_range(text: &str) -> Result<[Number; 2], String> {
    let (from, to) = text.split_once("..").ok_or("write a range like 0..10/3")?;
    let end = |text: &str| text.parse::<Number>().map_err(|error| error.to_string());
    Ok([end(from)?, end(to)?])
}

pub(crate) fn parse_steps(text: &str) -> Result<u32, String> {
    let steps = text.trim().parse().ok().filter(|steps| STEPS.contains(steps));
    steps.ok_or_else(|| format!("the steps are a whole number from 1 to {}", STEPS.end()))
}
