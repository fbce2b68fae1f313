//! From exact numbers to floats and back, at any scale.

use crate::figure::FloatPoint;
use crate::number::Number;
use crate::schedule::{Point, Shift};

/// Values from 1e-9 to 1e9 are shown as they are, and others as multiples of a power of ten.
const LARGEST_PLAIN_MAGNITUDE: i32 = 9;
/// An earlier unit serves while the values are within this many powers of ten, far inside the range of floats.
const MOST_MAGNITUDES_APART: i32 = 40;

/// A power of ten that brings the values of one axis well within the range of floats.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unit {
    pub(crate) exponent: i32,
    size: Number,
}

impl Unit {
    /// An `earlier` unit is kept while it serves, so that a view does not jump during an edit.
    pub(super) fn suiting(typical: &Number, earlier: Option<&Self>) -> Self {
        if let Some(earlier) = earlier.filter(|earlier| {
            (typical.magnitude() - earlier.exponent).abs() < MOST_MAGNITUDES_APART
        }) {
            return earlier.clone();
        }
        let exponent = Some(typical.magnitude())
            .filter(|magnitude| magnitude.abs() > LARGEST_PLAIN_MAGNITUDE)
            .unwrap_or(0);
        Self { exponent, size: Number::power_of_ten(exponent) }
    }

    pub(crate) fn float(&self, value: &Number) -> f64 {
        let float = if self.exponent == 0 { value.to_f64() } else { (value / &self.size).to_f64() };
        // Far enough out to be off any page, and near enough for products not to overflow.
        float.clamp(-1e100, 1e100)
    }

    /// A float in words, to four digits.
    pub(crate) fn brief(&self, value: f64) -> String {
        if value.is_finite() {
            self.simplest(value, value.abs() * 1e-12).terse(4)
        } else {
            "∞".into()
        }
    }

    /// The simplest number within `reach` of a float.
    pub(crate) fn simplest(&self, value: f64, reach: f64) -> Number {
        Number::simplest_near(value, reach).unwrap_or_default() * &self.size
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Units {
    pub(crate) time: Unit,
    pub(crate) position: Unit,
}

impl Units {
    pub(crate) fn to_float(&self, point: &Point) -> FloatPoint {
        FloatPoint::new(self.time.float(&point.time), self.position.float(&point.position))
    }

    pub(crate) fn displacement(&self, shift: &Shift) -> FloatPoint {
        FloatPoint::new(self.time.float(&shift.time), self.position.float(&shift.position))
    }

    pub(crate) fn simplest(&self, point: FloatPoint, reach: FloatPoint) -> Point {
        Point::new(
            self.time.simplest(point.time, reach.time),
            self.position.simplest(point.position, reach.position),
        )
    }
}
