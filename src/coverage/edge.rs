//! Moving legs as functions from position to time, and every predicate that orders them.
//!
//! Each predicate asks floating-point balls first, then fractions in machine words, and numbers of
//! any size only when both decline.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::OnceLock;

use super::gap::LegId;
use crate::number::{Ball, Loose, Number};
use crate::schedule::Point;

/// A straight piece of the diagram with `left.position < right.position`.
#[derive(Debug)]
pub(super) struct Edge {
    pub(super) left: Point,
    pub(super) right: Point,
    /// `None` for time 0 and the horizon.
    pub(super) leg: Option<LegId>,
    left_position: Ball,
    left_time: Ball,
    rough_pace: Ball,
    /// Time per distance. Most edges never need it exactly.
    pace: OnceLock<Number>,
}

impl Edge {
    pub(super) fn new(left: Point, right: Point, leg: Option<LegId>) -> Self {
        let (left_position, left_time) = (Ball::from(&left.position), Ball::from(&left.time));
        let rough_pace =
            (Ball::from(&right.time) - left_time) / (Ball::from(&right.position) - left_position);
        Self { left, right, leg, left_position, left_time, rough_pace, pace: OnceLock::new() }
    }

    pub(super) fn pace(&self) -> &Number {
        self.pace.get_or_init(|| {
            let step =
                |of: fn(&Point) -> &Number| Loose::from(of(&self.right)) - of(&self.left).into();
            (step(Point::time) / step(Point::position)).reduced().unwrap_or_else(|| {
                let step = &self.right - &self.left;
                step.time / step.position
            })
        })
    }

    #[inline]
    pub(super) fn rough_time_at(&self, position: Ball) -> Ball {
        self.left_time + self.rough_pace * (position - self.left_position)
    }

    #[inline]
    fn end_time_at(&self, position: &Number) -> Option<&Number> {
        [&self.left, &self.right].into_iter().find(|end| end.position == *position).map(Point::time)
    }

    #[inline]
    fn loose_time_at(&self, position: &Number) -> Loose {
        let Point { time, position: left } = &self.left;
        let along =
            || Loose::from(time) + Loose::from(self.pace()) * (Loose::from(position) - left.into());
        self.end_time_at(position).map_or_else(along, Loose::from)
    }

    pub(super) fn time_at(&self, position: &Number) -> Number {
        let exact = || &self.left.time + self.pace() * (position - &self.left.position);
        (self.end_time_at(position).cloned().or_else(|| self.loose_time_at(position).reduced()))
            .unwrap_or_else(exact)
    }

    /// The edge must not be level.
    pub(super) fn position_at(&self, time: &Number) -> Number {
        &self.left.position + (time - &self.left.time) / self.pace()
    }

    /// Floats that enclose all its times.
    #[inline]
    pub(super) fn time_bounds(&self) -> (f64, f64) {
        hull(self.left_time, Ball::from(&self.right.time))
    }

    /// Floats that enclose the times of its line between two positions.
    pub(super) fn time_bounds_between(&self, left: Ball, right: Ball) -> (f64, f64) {
        hull(self.rough_time_at(left), self.rough_time_at(right))
    }

    fn meeting_position(&self, other: &Self) -> Number {
        let Point { time, position } = &self.left;
        let lead = other.loose_time_at(position) - time.into();
        let loose = Loose::from(position) + lead / (Loose::from(self.pace()) - other.pace().into());
        loose.reduced().unwrap_or_else(|| {
            position + (other.time_at(position) - time) / (self.pace() - other.pace())
        })
    }

    fn order_at(&self, other: &Self, position: &Number) -> Ordering {
        // Legs of one path meet at their ends, so this tie is by far the commonest.
        if let Some((one, other)) = self.end_time_at(position).zip(other.end_time_at(position)) {
            return one.cmp(other);
        }
        let rough = Ball::from(position);
        let filtered = self.rough_time_at(rough).compare(other.rough_time_at(rough));
        (filtered.or_else(|| self.loose_time_at(position).compare(other.loose_time_at(position))))
            .unwrap_or_else(|| self.time_at(position).cmp(&other.time_at(position)))
    }

    fn order_of_paces(&self, other: &Self) -> Ordering {
        self.rough_pace.compare(other.rough_pace).unwrap_or_else(|| self.pace().cmp(other.pace()))
    }

    /// Which is earlier just to the right of a position. Edges that overlap go by their legs.
    pub(super) fn order_after(&self, other: &Self, position: &Number) -> Ordering {
        let order = self.order_at(other, position).then_with(|| self.order_of_paces(other));
        order.then(self.leg.cmp(&other.leg))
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
                exact.get_or_init(|| one.meeting_position(other))
            }
        }
    }

    #[inline]
    pub(super) fn order(&self, other: &Self) -> Ordering {
        self.rough.compare(other.rough).unwrap_or_else(|| match (&self.source, &other.source) {
            (Source::Crossing(one), Source::Crossing(other)) if Rc::ptr_eq(one, other) => {
                Ordering::Equal
            }
            _ => self.exact().cmp(other.exact()),
        })
    }
}
