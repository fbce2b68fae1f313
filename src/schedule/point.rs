//! Points of the position-time diagram, and displacements between them.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Sub};

use crate::number::{Ball, CheckedFraction, Number};
use crate::units::Notation;

/// A position at a time. Points order by time first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    pub(crate) time: Number,
    pub(crate) position: Number,
}

impl Point {
    /// Time comes first, as in files.
    pub fn new(time: impl Into<Number>, position: impl Into<Number>) -> Self {
        Self { time: time.into(), position: position.into() }
    }

    /// When.
    pub fn time(&self) -> &Number {
        &self.time
    }

    /// Where. Along a path on a circle it is unwrapped: each lap adds the length.
    pub fn position(&self) -> &Number {
        &self.position
    }

    /// Whether the three lie on one line, as they do if any two are equal.
    pub(crate) fn is_in_line_with(&self, one: &Self, other: &Self) -> bool {
        /// The two products whose difference is the area that the points span.
        fn products<'a, T>(points: [&'a Point; 3], convert: fn(&'a Number) -> T) -> (T, T)
        where
            T: Clone + Sub<Output = T> + Mul<Output = T>,
        {
            let [(t0, x0), (t1, x1), (t2, x2)] =
                points.map(|point| (convert(&point.time), convert(&point.position)));
            ((t1 - t0.clone()) * (x2 - x0.clone()), (t2 - t0) * (x1 - x0))
        }
        let points = [self, one, other];
        let checked = products(points, CheckedFraction::from);
        let order = checked.0.compare(checked.1).or_else(|| {
            let rough = products(points, Ball::from);
            rough.0.compare(rough.1)
        });
        order.map_or_else(
            || matches!(products(points, Number::clone), (one, other) if one == other),
            Ordering::is_eq,
        )
    }

    pub(crate) fn brief(&self, notation: &Notation) -> String {
        format!("({}, {})", notation.moment(&self.time), notation.position(&self.position))
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}, {})", self.time, self.position)
    }
}

/// A displacement in the diagram.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shift {
    pub(crate) time: Number,
    pub(crate) position: Number,
}

impl Shift {
    pub(crate) fn in_time(time: Number) -> Self {
        Self { time, position: Number::ZERO }
    }

    pub(crate) fn in_position(position: Number) -> Self {
        Self { time: Number::ZERO, position }
    }

    pub(crate) fn times(&self, factor: &Number) -> Self {
        Self { time: &self.time * factor, position: &self.position * factor }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.time.is_zero() && self.position.is_zero()
    }
}

/// Implements an operator on both coordinates.
macro_rules! coordinatewise {
    ($name:ident, $method:ident: $left:ident, $right:ident => $output:ident) => {
        impl $name<&$right> for &$left {
            type Output = $output;

            fn $method(self, other: &$right) -> $output {
                $output {
                    time: (&self.time).$method(&other.time),
                    position: (&self.position).$method(&other.position),
                }
            }
        }
    };
}
coordinatewise!(Add, add: Point, Shift => Point);
coordinatewise!(Sub, sub: Point, Shift => Point);
coordinatewise!(Sub, sub: Point, Point => Shift);
coordinatewise!(Add, add: Shift, Shift => Shift);
coordinatewise!(Sub, sub: Shift, Shift => Shift);
