//! Moving legs as functions from position to time, and every predicate that orders them.
//!
//! Each predicate asks floating-point balls first and exact numbers when those decline.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::OnceLock;

use crate::number::{Ball, Number};
use crate::schedule::Point;

/// A straight piece of the diagram with `left.position < right.position`.
#[derive(Debug)]
pub(super) struct Edge {
    pub(super) left: Point,
    pub(super) right: Point,
    left_position: Ball,
    left_time: Ball,
    rough_pace: Ball,
    /// Time per distance. Most edges never need it exactly.
    pace: OnceLock<Number>,
}

impl Edge {
    pub(super) fn new(left: Point, right: Point) -> Self {
        let (left_position, left_time) = (Ball::from(&left.position), Ball::from(&left.time));
        let rough_pace =
            (Ball::from(&right.time) - left_time) / (Ball::from(&right.position) - left_position);
        Self { left, right, left_position, left_time, rough_pace, pace: OnceLock::new() }
    }

    pub(super) fn pace(&self) -> &Number {
        self.pace.get_or_init(|| {
            let step = &self.right - &self.left;
            step.time / step.position
        })
    }

    #[inline]
    pub(super) fn rough_time_at(&self, position: Ball) -> Ball {
        self.left_time + self.rough_pace * (position - self.left_position)
    }

    pub(super) fn time_at(&self, position: &Number) -> Number {
        if *position == self.left.position {
            self.left.time.clone()
        } else if *position == self.right.position {
            self.right.time.clone()
        } else {
            &self.left.time + self.pace() * (position - &self.left.position)
        }
    }

    /// The edge must not be level.
    pub(super) fn position_at(&self, time: &Number) -> Number {
        &self.left.position + (time - &self.left.time) / self.pace()
    }

    /// Floats that enclose all its times.
    pub(super) fn time_bounds(&self) -> (f64, f64) {
        hull(self.left_time, Ball::from(&self.right.time))
    }

    /// Floats that enclose the times of its line between two positions.
    pub(super) fn time_bounds_between(&self, left: Ball, right: Ball) -> (f64, f64) {
        hull(self.rough_time_at(left), self.rough_time_at(right))
    }

    fn order_at(&self, other: &Self, position: &Number) -> Ordering {
        let rough = Ball::from(position);
        let filtered = self.rough_time_at(rough).compare(other.rough_time_at(rough));
        filtered.unwrap_or_else(|| self.time_at(position).cmp(&other.time_at(position)))
    }

    fn order_of_paces(&self, other: &Self) -> Ordering {
        self.rough_pace.compare(other.rough_pace).unwrap_or_else(|| self.pace().cmp(other.pace()))
    }

    /// Which is earlier just to the right of a position. `Equal` means that they overlap.
    pub(super) fn order_after(&self, other: &Self, position: &Number) -> Ordering {
        self.order_at(other, position).then_with(|| self.order_of_paces(other))
    }

    /// Whether this edge, now no later than the other, passes it before either ends or `limit`.
    pub(super) fn overtakes(&self, other: &Self, limit: &Number) -> bool {
        let end = (&self.right.position).min(&other.right.position).min(limit);
        self.order_of_paces(other).is_gt() && self.order_at(other, end).is_gt()
    }
}

fn hull(one: Ball, other: Ball) -> (f64, f64) {
    (one.low().min(other.low()), one.high().max(other.high()))
}

/// A position at which the sweep stops. A crossing's exact position waits until it is needed.
#[derive(Clone)]
pub(super) struct Station<'a> {
    pub(super) rough: Ball,
    source: Source<'a>,
}

#[derive(Clone)]
enum Source<'a> {
    Given(&'a Number),
    Crossing(Rc<([&'a Edge; 2], OnceCell<Number>)>),
}

impl<'a> Station<'a> {
    pub(super) fn at(position: &'a Number) -> Self {
        Self { rough: position.into(), source: Source::Given(position) }
    }

    /// The edges must not be parallel.
    pub(super) fn crossing(one: &'a Edge, other: &'a Edge) -> Self {
        let lead = other.rough_time_at(one.left_position) - one.left_time;
        Self {
            rough: one.left_position + lead / (one.rough_pace - other.rough_pace),
            source: Source::Crossing(Rc::new(([one, other], OnceCell::new()))),
        }
    }

    pub(super) fn exact(&self) -> &Number {
        match &self.source {
            Source::Given(position) => position,
            Source::Crossing(crossing) => {
                let ([one, other], exact) = crossing.as_ref();
                exact.get_or_init(|| {
                    let lead = other.time_at(&one.left.position) - &one.left.time;
                    &one.left.position + lead / (one.pace() - other.pace())
                })
            }
        }
    }

    #[inline]
    pub(super) fn order(&self, other: &Self) -> Ordering {
        self.rough.compare(other.rough).unwrap_or_else(|| match (&self.source, &other.source) {
            (Source::Crossing(one), Source::Crossing(other)) if Rc::ptr_eq(one, other) => Ordering::Equal,
            _ => self.exact().cmp(other.exact()),
        })
    }
}
