//! What the user can choose about an export.

use std::ops::RangeInclusive;

use super::{ExportError, Size};
use crate::figure::page::Values;
use crate::figure::{Colouring, Layers, Orientation};
use crate::number::Number;
use crate::units::Start;

const STEPS: RangeInclusive<u32> = 1..=100_000;

/// How a figure looks. The default is that of `picket export` without flags.
#[derive(Clone, Debug, Default, PartialEq)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub struct ExportOptions {
    /// The style for a paper.
    pub(crate) for_paper: bool,
    pub(crate) values: Values,
    pub(crate) size: Option<Size>,
    pub(crate) dpi: Option<f32>,
    /// The range of time; the whole pattern if not given.
    pub(crate) times: Option<[Number; 2]>,
    /// The clock at time 0 of a timetable, in place of the schedule's.
    pub(crate) start: Option<Start>,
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

impl ExportOptions {
    /// The style for a paper, one column wide: no heading, and labels on the paths.
    pub fn paper() -> Self {
        Self { for_paper: true, ..Self::default() }
    }

    /// These options with this width and height on paper.
    #[must_use]
    pub fn with_centimetres(self, width: f64, height: f64) -> Self {
        Self { size: Some(Size::centimetres(width, height)), ..self }
    }

    /// These options for this range of time, and not the one that shows the pattern.
    #[must_use]
    pub fn with_times(self, from: Number, to: Number) -> Self {
        Self { times: Some([from, to]), ..self }
    }

    /// These options with a timetable's clock at time 0, such as `22:00` or `2030-01-01T22:00+01:00`.
    ///
    /// # Errors
    /// If the text is no such time.
    pub fn with_start(self, clock: &str) -> Result<Self, ExportError> {
        Ok(Self { start: Some(clock.parse().map_err(ExportError)?), ..self })
    }

    /// These options with the critical points and uncovered regions labelled with their exact values.
    #[must_use]
    pub fn with_exact_values(self) -> Self {
        Self { values: Values { critical: true, uncovered: true }, ..self }
    }

    /// These options with greys, dashes and hatching.
    #[must_use]
    pub fn in_greyscale(self) -> Self {
        Self { greyscale: true, ..self }
    }
}

pub(crate) fn parse_steps(text: &str) -> Result<u32, String> {
    let steps = text.trim().parse().ok().filter(|steps| STEPS.contains(steps));
    steps.ok_or_else(|| format!("the steps are a whole number from 1 to {}", STEPS.end()))
}
