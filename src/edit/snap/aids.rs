//! Snapping, the grid and the speed limit, as the user has set them.

use crate::figure::Unit;
use crate::number::Number;

/// An arrow key moves by at least so many pixels, unless the grid is on.
const LEAST_NUDGE: f64 = 4.0;
/// How far the simplest fraction is looked for, in pixels: with snapping, and without.
const SLACK: [f64; 2] = [3.0, 0.6];

/// What the user has asked of a gesture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub(crate) struct Aids {
    pub(crate) snap: bool,
    pub(crate) grid: bool,
    /// How many steps of the grid make one unit.
    pub(crate) grid_parts: u32,
    /// Whether the speed limit, and the direction of a one-way circle, hold a gesture back.
    pub(crate) limit: bool,
    /// Whether a path may leave the team's period. That is asked for one gesture at a time.
    #[serde(skip)]
    pub(crate) leaves_period: bool,
}

impl Default for Aids {
    fn default() -> Self {
        Self { snap: true, grid: false, grid_parts: 6, limit: true, leaves_period: false }
    }
}

impl Aids {
    /// While Ctrl is held, nothing snaps and a path may leave the period.
    pub(crate) fn lifted(self) -> Self {
        Self { snap: false, leaves_period: true, ..self }
    }

    /// How many steps of the grid make one unit, if the grid is in use.
    pub(crate) fn active_grid(self) -> Option<u32> {
        (self.snap && self.grid).then_some(self.grid_parts.max(1))
    }

    pub(super) fn grid_step(self) -> Option<Number> {
        self.active_grid().map(|parts| Number::ratio(1, parts.into()))
    }

    /// How far the simplest fraction is looked for, in pixels.
    pub(super) fn slack(self) -> f64 {
        SLACK[usize::from(!self.snap)]
    }

    /// How far an arrow key moves along one axis: a step of the grid, or else a power of ten over
    /// 1, 2, 3, 4 or 6, which keeps fractions simple.
    pub(crate) fn nudge_step(self, unit: &Unit, pixel: f64) -> Number {
        self.grid_step().unwrap_or_else(|| {
            let least = unit.simplest(pixel * LEAST_NUDGE, pixel / 10.0);
            let decades = (-1..=2).map(|more| Number::power_of_ten(least.magnitude() + more));
            let steps = decades.flat_map(|decade| [6, 4, 3, 2, 1].map(|parts| &decade / parts));
            steps.filter(|step| *step >= least).min().unwrap_or_else(|| least.clone())
        })
    }
}
