//! The floating-point counterpart of a point, for what only draws or searches.

use std::ops::{Add, Mul, Sub};

/// A point or a displacement of the diagram, in floats.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct FloatPoint {
    pub(crate) time: f64,
    pub(crate) position: f64,
}

impl FloatPoint {
    pub(crate) const fn new(time: f64, position: f64) -> Self {
        Self { time, position }
    }

    /// This plus `factor` times another.
    pub(crate) fn plus(self, other: Self, factor: f64) -> Self {
        self + other * factor
    }

    pub(crate) fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }
}

impl Add for FloatPoint {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.time + other.time, self.position + other.position)
    }
}

impl Sub for FloatPoint {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.time - other.time, self.position - other.position)
    }
}

impl Mul<f64> for FloatPoint {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.time * factor, self.position * factor)
    }
}
