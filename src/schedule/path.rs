//! Breakpoints joined by straight legs.

use std::ops::RangeInclusive;

use super::{Point, ScheduleError, Shift};
use crate::number::{Ball, CheckedFraction, Number};

/// One or more breakpoints at strictly increasing times. A path of one breakpoint stands still.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    points: Vec<Point>,
    extent: RangeInclusive<Number>,
}

impl Path {
    /// The path through these breakpoints.
    ///
    /// # Errors
    /// If there are none, or their times do not increase.
    pub fn new(points: impl IntoIterator<Item = Point>) -> Result<Self, ScheduleError> {
        let points: Vec<Point> = points.into_iter().collect();
        if let Some(before) = points.windows(2).position(|pair| pair[0].time >= pair[1].time) {
            return Err(ScheduleError::TimesOutOfOrder(before + 1));
        }
        let positions = || points.iter().map(Point::position);
        let (low, high) =
            positions().min().zip(positions().max()).ok_or(ScheduleError::EmptyPath)?;
        Ok(Self { extent: low.clone()..=high.clone(), points })
    }

    pub(crate) fn standing(point: Point) -> Self {
        Self { extent: point.position.clone()..=point.position.clone(), points: vec![point] }
    }

    /// The breakpoints, earliest first.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub(crate) fn first(&self) -> &Point {
        &self.points[0]
    }

    pub(crate) fn last(&self) -> &Point {
        &self.points[self.points.len() - 1]
    }

    /// The least and the greatest position.
    pub(crate) fn extent(&self) -> &RangeInclusive<Number> {
        &self.extent
    }

    pub(crate) fn moves(&self) -> bool {
        self.extent.start() != self.extent.end()
    }

    pub(crate) fn leg(&self, index: usize) -> Leg<'_> {
        Leg { from: &self.points[index], to: &self.points[index + 1] }
    }

    pub(crate) fn legs(&self) -> impl ExactSizeIterator<Item = Leg<'_>> + Clone {
        self.points.windows(2).map(|pair| Leg { from: &pair[0], to: &pair[1] })
    }

    pub(crate) fn velocity_varies(&self) -> bool {
        self.points.windows(3).any(|three| !three[1].is_in_line_with(&three[0], &three[2]))
    }

    /// The position at some time, without repeating the path. Outside its times it is that of the
    /// nearer end.
    pub(crate) fn position_at(&self, time: &Number) -> Number {
        match self.points.partition_point(|point| point.time <= *time) {
            0 => self.first().position.clone(),
            passed if passed == self.points.len() => self.last().position.clone(),
            passed => self.leg(passed - 1).position_at(time),
        }
    }

    pub(crate) fn shifted(&self, shift: &Shift) -> Self {
        let (low, high) = (self.extent.start(), self.extent.end());
        Self {
            points: self.points.iter().map(|point| point + shift).collect(),
            extent: low + &shift.position..=high + &shift.position,
        }
    }
}

/// The straight move between two breakpoints; `from` is the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Leg<'a> {
    pub(crate) from: &'a Point,
    pub(crate) to: &'a Point,
}

impl<'a> Leg<'a> {
    pub(crate) fn is_wait(self) -> bool {
        self.from.position == self.to.position
    }

    pub(crate) fn velocity(self) -> Number {
        self.checked_velocity().reduced().unwrap_or_else(|| {
            let step = self.to - self.from;
            step.position / step.time
        })
    }

    fn checked_velocity(self) -> CheckedFraction {
        let step =
            |of: fn(&Point) -> &Number| CheckedFraction::from(of(self.to)) - of(self.from).into();
        step(Point::position) / step(Point::time)
    }

    /// The leg's ends, the lesser position first.
    pub(crate) fn left_to_right(self) -> (&'a Point, &'a Point) {
        if self.from.position <= self.to.position {
            (self.from, self.to)
        } else {
            (self.to, self.from)
        }
    }

    pub(crate) fn position_at(self, time: &Number) -> Number {
        &self.from.position + self.velocity() * (time - &self.from.time)
    }

    /// When its line passes a position. It must not be a wait.
    pub(crate) fn time_at(self, position: &Number) -> Number {
        &self.from.time + (position - &self.from.position) / self.velocity()
    }

    pub(crate) fn is_faster_than(self, speed: &Number) -> bool {
        let (left, right) = self.left_to_right();
        let checked = |to: &Number, from: &Number| CheckedFraction::from(to) - from.into();
        let rough = |to: &Number, from: &Number| Ball::from(to) - from.into();
        let (to, from) = (&self.to.time, &self.from.time);
        // Most legs are at exactly the top speed, where floats cannot decide, so machine integers
        // are tried first.
        (checked(&right.position, &left.position).compare(checked(to, from) * speed.into()))
            .or_else(|| {
                rough(&right.position, &left.position).compare(rough(to, from) * speed.into())
            })
            .unwrap_or_else(|| self.velocity().abs().cmp(speed))
            .is_gt()
    }
}
