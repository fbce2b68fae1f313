//! A float with a proven error bound. It answers a comparison or declines; it is never wrong.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use super::Number;

/// Twice the relative error of one rounding.
const ROUNDING: f64 = f64::EPSILON;
/// Covers the handful of roundings made while computing a radius.
const INFLATION: f64 = 1.0 + 8.0 * f64::EPSILON;
/// Covers underflow. Its square is still a normal float, which keeps products fast.
const FLOOR: f64 = 1e-150;

/// Encloses an exact value: it lies within `radius` of `middle`.
///
/// Overflow makes the radius infinite or not a number, and then every comparison declines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ball {
    middle: f64,
    radius: f64,
}

impl Ball {
    /// The ball around a rounded result whose operands were off by enough to move it by `error`.
    #[inline]
    fn rounded(middle: f64, error: f64) -> Self {
        Self { middle, radius: (error + middle.abs() * ROUNDING) * INFLATION + FLOOR }
    }

    pub(crate) const fn exact(value: f64) -> Self {
        Self { middle: value, radius: 0.0 }
    }

    /// A float no greater than the exact value.
    #[inline]
    pub(crate) fn low(self) -> f64 {
        // `max` turns "not a number" into the infinity.
        (self.middle - self.padded_radius()).max(f64::NEG_INFINITY)
    }

    /// A float no less than the exact value.
    #[inline]
    pub(crate) fn high(self) -> f64 {
        (self.middle + self.padded_radius()).min(f64::INFINITY)
    }

    /// Floats that enclose `self + slope * (x - origin)` for every `x` between two. It is the
    /// innermost step of sorting edges into tiles, so one bound covers all its roundings.
    #[inline]
    pub(crate) fn along_line(self, slope: Self, origin: Self, ends: [Self; 2]) -> (f64, f64) {
        let ways = ends.map(|end| end.middle - origin.middle);
        let [one, other] = ways.map(|way| self.middle + slope.middle * way);
        let way = ways[0].abs() + ways[1].abs();
        let steepest = slope.middle.abs() + slope.radius;
        let inherited = self.radius
            + steepest * (origin.radius + ends[0].radius + ends[1].radius)
            + slope.radius * way;
        let rounding = 4.0 * ROUNDING * (self.middle.abs() + steepest * way);
        let radius = (inherited + rounding) * INFLATION + FLOOR;
        (
            (one.min(other) - radius).max(f64::NEG_INFINITY),
            (one.max(other) + radius).min(f64::INFINITY),
        )
    }

    #[inline]
    fn padded_radius(self) -> f64 {
        Self::rounded(self.middle, self.radius).radius
    }

    /// Sorts balls by their middles, which is a guess at the order of the exact values.
    #[inline]
    pub(crate) fn sort_key(self) -> i64 {
        let bits = self.middle.abs().to_bits() as i64;
        if self.middle < 0.0 { -bits } else { bits }
    }

    /// The order of the exact values if the balls are apart. Never `Equal`.
    #[inline]
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        // Rounding is monotonic, so a strict inequality between rounded sides holds unrounded.
        let difference = self.middle - other.middle;
        let slack = self.radius + other.radius;
        if difference > slack {
            Some(Ordering::Greater)
        } else if -difference > slack {
            Some(Ordering::Less)
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn surely_below(self, other: Self) -> bool {
        other.middle - self.middle > self.radius + other.radius
    }
}

impl From<&Number> for Ball {
    #[inline]
    fn from(number: &Number) -> Self {
        let middle = number.to_f64();
        Self::rounded(middle, middle.abs() * ROUNDING)
    }
}

impl Add for Ball {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.middle + other.middle, self.radius + other.radius)
    }
}

impl Sub for Ball {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.middle - other.middle, self.radius + other.radius)
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let error =
            self.middle.abs() * other.radius + (other.middle.abs() + other.radius) * self.radius;
        Self::rounded(self.middle * other.middle, error)
    }
}

impl Div for Ball {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let middle = self.middle / other.middle;
        let least_divisor = other.middle.abs() - other.radius;
        // The floor stands for whatever underflows in the dividend, before a tiny divisor grows it.
        let error = if least_divisor > 0.0 {
            (self.radius + middle.abs() * other.radius + FLOOR) / least_divisor
        } else {
            f64::INFINITY
        };
        Self::rounded(middle, error)
    }
}
