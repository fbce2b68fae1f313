//! Points of the position-time diagram, and displacements between them.

use std::fmt;
use std::ops::{Add, Sub};

use crate::number::Number;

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

    pub(crate) fn brief(&self) -> String {
        format!("({}, {})", self.time.brief(), self.position.brief())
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

    /// Whether the two point along one line. A zero shift is parallel to all.
    pub(crate) fn is_parallel_to(&self, other: &Self) -> bool {
        &self.time * &other.position == &self.position * &other.time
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
