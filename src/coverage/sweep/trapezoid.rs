//! The shape of a gap between two abscissas, and of its uncovered part.

use crate::number::Number;
use crate::schedule::{Point, Shift};

/// The times from `start` to `end` at one position.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Side {
    pub(crate) position: Number,
    pub(crate) start: Number,
    pub(crate) end: Number,
}

impl Side {
    pub(crate) fn duration(&self) -> Number {
        &self.end - &self.start
    }

    pub(crate) fn start_point(&self) -> Point {
        Point::new(&self.start, &self.position)
    }

    pub(crate) fn end_point(&self) -> Point {
        Point::new(&self.end, &self.position)
    }

    pub(crate) fn shifted(&self, shift: &Shift) -> Self {
        Self {
            position: &self.position + &shift.position,
            start: &self.start + &shift.time,
            end: &self.end + &shift.time,
        }
    }
}

/// All that lies between two sides at different positions. A side may be a single point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Trapezoid {
    pub(crate) left: Side,
    pub(crate) right: Side,
}

impl Trapezoid {
    pub(crate) fn area(&self) -> Number {
        (self.left.duration() + self.right.duration())
            * (&self.right.position - &self.left.position)
            / 2
    }

    pub(crate) fn shifted(&self, shift: &Shift) -> Self {
        Self { left: self.left.shifted(shift), right: self.right.shifted(shift) }
    }

    /// The part of a gap that comes more than `target` after it began, if that has any area.
    pub(crate) fn beyond(&self, target: &Number) -> Option<Self> {
        let late = |side: &Side| Side { start: &side.start + target, ..side.clone() };
        let (mut left, mut right) = (late(&self.left), late(&self.right));
        let (left_excess, right_excess) = (left.duration(), right.duration());
        if !left_excess.is_positive() && !right_excess.is_positive() {
            return None;
        }
        if left_excess.is_negative() || right_excess.is_negative() {
            let share = &left_excess / (&left_excess - right_excess);
            let time = &left.end + (&right.end - &left.end) * &share;
            let position = &left.position + (&right.position - &left.position) * share;
            let tip = Side { position, start: time.clone(), end: time };
            *(if left_excess.is_negative() { &mut left } else { &mut right }) = tip;
        }
        Some(Self { left, right })
    }
}
