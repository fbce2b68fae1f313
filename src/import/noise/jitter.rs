//! Whether a track jitters, and by how much.
//!
//! Jitter shows as many quick reversals in a row, small against the fence, at speeds that vary by chance.
//! Sparse samples of an agent that keeps moving never reverse, but on the Earth they scatter both along the route and across it.

use super::quantile;
use crate::schedule::{Fence, FloatPoint, Route, Surface};

/// Under independent errors, 97 in 100 swings take at most this many steps.
const QUICK: usize = 3;
/// One stray fix makes up to three quick swings in a row, so jitter must make more.
const FEWEST_IN_A_ROW: usize = 4;
const FEWEST_SWINGS: usize = 8;
/// The median swing of normal errors, in standard deviations.
const MEDIAN_SWING: f64 = 1.6;
/// The median of a normal error's size, in standard deviations.
const MEDIAN_ERROR: f64 = 0.674;
/// The median distance of a sample from the line between its neighbours, in standard deviations.
const MEDIAN_RESIDUAL: f64 = 0.826;
const FEWEST_RESIDUALS: usize = 20;
/// Less scatter than this many metres is the rounding of coordinates.
const LEAST_SCATTER: f64 = 1.0;
/// A swing within this share of the last one's speed, or of the one before that in all, was walked, and not measured wrongly.
const SAME_SPEED: f64 = 0.02;
/// A satellite receiver's error drifts by about this many metres, which neighbouring fixes do not show.
const DRIFT: f64 = 2.0;

/// The sizes that jitter is judged against.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FenceScale {
    pub(crate) length: f64,
    pub(crate) is_on_earth: bool,
    has_ends: bool,
}

impl FenceScale {
    pub(crate) fn new(fence: &Fence, route: Option<&Route>) -> Self {
        let is_on_earth = route.is_some_and(|route| route.surface() == Surface::Earth);
        Self { length: fence.length().to_f64(), is_on_earth, has_ends: !fence.is_circular() }
    }

    pub(super) fn has_an_end_near(self, position: f64, reach: f64) -> bool {
        self.has_ends && position.abs().min((position - self.length).abs()) <= reach
    }

    /// Whether a deviation is large enough to matter, and too small to be a beat.
    fn admits(self, deviation: f64) -> bool {
        let least = self.length / 2000.0;
        let sizes = if self.is_on_earth {
            least.min(0.3)..(self.length / 15.0).min(15.0)
        } else {
            least..self.length / 50.0
        };
        sizes.contains(&deviation)
    }
}

/// The way from one reversal to the next. Steps without a move do not count.
struct Swing {
    way: FloatPoint,
    steps: usize,
}

impl Swing {
    fn speed(&self) -> f64 {
        self.way.position.abs() / self.way.time
    }
}

/// The standard deviation of a track's errors; `None` if it shows no jitter. `off_route` is the median
/// distance of its samples from the route.
pub(super) fn deviation(
    runs: &[Vec<FloatPoint>],
    scale: FenceScale,
    off_route: f64,
) -> Option<f64> {
    from_reversals(runs, scale, off_route).or_else(|| from_scatter(runs, scale, off_route))
}

fn from_scatter(runs: &[Vec<FloatPoint>], scale: FenceScale, off_route: f64) -> Option<f64> {
    let across =
        Some(off_route / MEDIAN_ERROR).filter(|&it| scale.is_on_earth && it >= LEAST_SCATTER)?;
    let residual = |three: &[FloatPoint]| {
        let share = (three[1].time - three[0].time) / (three[2].time - three[0].time);
        (three[1].position - three[0].towards(three[2], share).position).abs()
    };
    let mut residuals: Vec<f64> =
        runs.iter().flat_map(|run| run.windows(3).map(residual)).collect();
    let along = quantile(&mut residuals, 0.5)? / MEDIAN_RESIDUAL;
    let is_alike = (0.5..2.0).contains(&(along / across));
    let deviation = along.max(across);
    (residuals.len() >= FEWEST_RESIDUALS && is_alike && scale.admits(deviation))
        .then_some(deviation)
}

fn from_reversals(runs: &[Vec<FloatPoint>], scale: FenceScale, off_route: f64) -> Option<f64> {
    let mut sizes = Vec::new();
    let mut steady = 0;
    let mut unsteady = 0;
    for swings in runs.iter().map(|run| swings(run)) {
        let spells = swings.split(|swing| swing.steps > QUICK);
        for spell in spells.filter(|spell| spell.len() >= FEWEST_IN_A_ROW) {
            sizes.extend(spell.iter().map(|swing| swing.way.position.abs()));
            let is_alike = |one: f64, other: f64| (one / other - 1.0).abs() < SAME_SPEED;
            let is_steady = |&at: &usize| {
                let repeats = |before: &Swing| {
                    is_alike(before.way.time, spell[at].way.time)
                        && is_alike(before.way.position, spell[at].way.position)
                };
                is_alike(spell[at - 1].speed(), spell[at].speed())
                    || spell.get(at.wrapping_sub(2)).is_some_and(repeats)
            };
            let count = (1..spell.len()).filter(is_steady).count();
            steady += count;
            unsteady += spell.len() - 1 - count;
        }
    }
    let along = quantile(&mut sizes, 0.5)? / MEDIAN_SWING;
    // The distance from the route is a second measure, up to a point: an agent may well walk beside it.
    let across = (off_route / MEDIAN_ERROR).min((2.0 * along).max(if scale.is_on_earth {
        DRIFT
    } else {
        0.0
    }));
    let deviation = along.max(across);
    (sizes.len() >= FEWEST_SWINGS && steady < 2 * unsteady && scale.admits(deviation))
        .then_some(deviation)
}

fn swings(run: &[FloatPoint]) -> Vec<Swing> {
    let mut swings: Vec<Swing> = Vec::new();
    for step in run.windows(2).map(|pair| pair[1] - pair[0]).filter(|step| step.position != 0.0) {
        match swings.last_mut() {
            Some(swing) if (swing.way.position > 0.0) == (step.position > 0.0) => {
                *swing = Swing { way: swing.way + step, steps: swing.steps + 1 };
            }
            _ => swings.push(Swing { way: step, steps: 1 }),
        }
    }
    swings
}
