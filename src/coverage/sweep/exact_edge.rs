//! Moving legs as functions from position to time, and the predicates that order them for numbers
//! of any size. `short.rs` has the same predicates for tiles whose numbers are short.
//!
//! Each predicate asks floating-point balls first, then fractions in machine words, and numbers of
//! any size only when both decline.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::OnceLock;

use super::SweptEdge;
use crate::coverage::gap::LegId;
use crate::number::{Ball, CheckedFraction, Number};
use crate::schedule::Point;

/// What floats know of an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FloatEdge {
    left_position: Ball,
    left_time: Ball,
    right_time: Ball,
    pace: Ball,
}

impl FloatEdge {
    pub(crate) fn new([left, right]: [&Point; 2]) -> Self {
        let [left_position, left_time, right_position, right_time] =
            [&left.position, &left.time, &right.position, &right.time].map(Ball::from);
        let pace = (right_time - left_time) / (right_position - left_position);
        Self { left_position, left_time, right_time, pace }
    }

    #[inline]
    pub(crate) fn time_at(&self, position: Ball) -> Ball {
        self.left_time + self.pace * (position - self.left_position)
    }

    /// Floats that enclose all its times.
    #[inline]
    pub(crate) fn time_bounds(&self) -> (f64, f64) {
        hull(self.left_time, self.right_time)
    }

    /// Floats that enclose the times of its line between two positions.
    #[inline]
    pub(crate) fn time_bounds_between(&self, left: Ball, right: Ball) -> (f64, f64) {
        self.left_time.along_line(self.pace, self.left_position, [left, right])
    }
}

/// A straight piece of the diagram with `left.position < right.position`.
#[derive(Debug)]
pub(crate) struct Edge {
    pub(crate) left: Point,
    pub(crate) right: Point,
    pub(crate) float: FloatEdge,
    /// `None` for time 0 and the horizon.
    pub(crate) leg: Option<LegId>,
    /// How many more agents with sight see a position after this edge than before it.
    pub(crate) change: i8,
    /// The edge's place in the list of one tile's edges.
    pub(crate) index: usize,
    /// Time per distance. Most edges never need it exactly.
    pace: OnceLock<Number>,
}

impl Edge {
    pub(crate) fn new(
        [left, right]: [Point; 2],
        float: FloatEdge,
        leg: Option<LegId>,
        change: i8,
    ) -> Self {
        Self { left, right, float, leg, change, index: 0, pace: OnceLock::new() }
    }

    /// The part from some time on, unless that is a point or nothing.
    ///
    /// A level edge at that very time no longer changes the count, which starts just after it.
    pub(crate) fn onwards_from(mut self, time: &Number) -> Option<Self> {
        let [left, right] = [&self.left.time, &self.right.time].map(|end| end.cmp(time));
        if left.is_eq() && right.is_eq() {
            self.change = 0;
        } else if left.is_le() && right.is_le() {
            return None;
        } else if left.is_lt() || right.is_lt() {
            let cut = Point::new(time, self.position_at(time));
            *(if left.is_lt() { &mut self.left } else { &mut self.right }) = cut;
            self.float =
                FloatEdge { pace: self.float.pace, ..FloatEdge::new([&self.left, &self.right]) };
        }
        Some(self)
    }

    pub(crate) fn pace(&self) -> &Number {
        self.pace.get_or_init(|| {
            self.short_pace().unwrap_or_else(|| {
                let step = &self.right - &self.left;
                step.time / step.position
            })
        })
    }

    /// The pace, if machine words suffice to work it out.
    #[inline]
    pub(super) fn short_pace(&self) -> Option<Number> {
        if let Some(pace) = self.pace.get() {
            return Some(pace.clone());
        }
        let step = |of: fn(&Point) -> &Number| {
            CheckedFraction::from(of(&self.right)) - of(&self.left).into()
        };
        (step(Point::time) / step(Point::position)).reduced()
    }

    #[inline]
    fn end_time_at(&self, position: &Number) -> Option<&Number> {
        [&self.left, &self.right].into_iter().find(|end| end.position == *position).map(Point::time)
    }

    #[inline]
    fn checked_time_at(&self, position: &Number) -> CheckedFraction {
        let Point { time, position: left } = &self.left;
        let along = || {
            CheckedFraction::from(time)
                + CheckedFraction::from(self.pace())
                    * (CheckedFraction::from(position) - left.into())
        };
        self.end_time_at(position).map_or_else(along, CheckedFraction::from)
    }

    pub(crate) fn time_at(&self, position: &Number) -> Number {
        let exact = || &self.left.time + self.pace() * (position - &self.left.position);
        (self.end_time_at(position).cloned().or_else(|| self.checked_time_at(position).reduced()))
            .unwrap_or_else(exact)
    }

    /// The edge must not be level.
    pub(crate) fn position_at(&self, time: &Number) -> Number {
        &self.left.position + (time - &self.left.time) / self.pace()
    }

    /// Whether it passes an abscissa more than some duration after another edge.
    #[inline]
    pub(crate) fn lags(
        &self,
        other: &Self,
        abscissa: &Abscissa<'_>,
        (duration, float): (&Number, Ball),
    ) -> bool {
        let lag = self.float.time_at(abscissa.float) - other.float.time_at(abscissa.float);
        lag.compare(float)
            .unwrap_or_else(|| self.order_of_lag(other, abscissa.exact(), duration))
            .is_gt()
    }

    fn order_of_lag(&self, other: &Self, position: &Number, duration: &Number) -> Ordering {
        let checked = self
            .checked_time_at(position)
            .compare(other.checked_time_at(position) + duration.into());
        checked.unwrap_or_else(|| self.time_at(position).cmp(&(other.time_at(position) + duration)))
    }

    /// The edges must not be parallel.
    pub(crate) fn meeting_position(&self, other: &Self) -> Number {
        let Point { time, position } = &self.left;
        let lead = other.checked_time_at(position) - time.into();
        let checked = CheckedFraction::from(position)
            + lead / (CheckedFraction::from(self.pace()) - other.pace().into());
        checked.reduced().unwrap_or_else(|| {
            position + (other.time_at(position) - time) / (self.pace() - other.pace())
        })
    }

    fn end_time_at_abscissa(&self, abscissa: &Abscissa<'_>) -> Option<&Number> {
        self.end_time_at(abscissa.given()?)
    }
}

impl<'a> SweptEdge for &'a Edge {
    type Abscissa = Abscissa<'a>;

    fn edge(&self) -> &Edge {
        self
    }

    #[inline]
    fn left_end(self) -> Abscissa<'a> {
        Abscissa {
            float: self.float.left_position,
            source: AbscissaSource::Given(&self.left.position),
        }
    }

    #[inline]
    fn right_end(self) -> Abscissa<'a> {
        Abscissa::at(&self.right.position)
    }

    fn order_at(self, other: Self, abscissa: &Abscissa<'a>) -> Ordering {
        let filtered =
            self.float.time_at(abscissa.float).compare(other.float.time_at(abscissa.float));
        filtered.unwrap_or_else(|| {
            // Legs of one path meet at their ends, so this tie is by far the commonest.
            let ends =
                self.end_time_at_abscissa(abscissa).zip(other.end_time_at_abscissa(abscissa));
            let position = abscissa.exact();
            (ends.map(|(one, other)| one.cmp(other)))
                .or_else(|| self.checked_time_at(position).compare(other.checked_time_at(position)))
                .unwrap_or_else(|| self.time_at(position).cmp(&other.time_at(position)))
        })
    }

    #[inline]
    fn order_of_paces(self, other: Self) -> Ordering {
        self.float.pace.compare(other.float.pace).unwrap_or_else(|| self.pace().cmp(other.pace()))
    }

    #[inline]
    fn overtaking(self, other: Self, limit: &Abscissa<'a>) -> Option<Abscissa<'a>> {
        if self.order_of_paces(other).is_le() {
            return None;
        }
        let end = (&self.right.position).min(&other.right.position).min(limit.exact());
        self.order_at(other, &Abscissa::at(end)).is_gt().then(|| Abscissa::crossing(self, other))
    }
}

fn hull(one: Ball, other: Ball) -> (f64, f64) {
    (one.low().min(other.low()), one.high().max(other.high()))
}

/// A position at which the sweep stops. A crossing's exact position waits until it is needed.
#[derive(Clone)]
pub(crate) struct Abscissa<'a> {
    pub(crate) float: Ball,
    source: AbscissaSource<'a>,
}

#[derive(Clone)]
enum AbscissaSource<'a> {
    Given(&'a Number),
    Crossing(Rc<([&'a Edge; 2], OnceCell<Number>)>),
}

impl<'a> Abscissa<'a> {
    pub(crate) fn at(position: &'a Number) -> Self {
        Self { float: position.into(), source: AbscissaSource::Given(position) }
    }

    /// The edges must not be parallel.
    fn crossing(one: &'a Edge, other: &'a Edge) -> Self {
        let lead = other.float.time_at(one.float.left_position) - one.float.left_time;
        Self {
            float: one.float.left_position + lead / (one.float.pace - other.float.pace),
            source: AbscissaSource::Crossing(Rc::new(([one, other], OnceCell::new()))),
        }
    }

    pub(crate) fn exact(&self) -> &Number {
        match &self.source {
            AbscissaSource::Given(position) => position,
            AbscissaSource::Crossing(crossing) => {
                let ([one, other], exact) = crossing.as_ref();
                exact.get_or_init(|| one.meeting_position(other))
            }
        }
    }

    /// The edges that cross here, if its exact position has not been needed yet.
    pub(crate) fn pending_crossing(&self) -> Option<[&'a Edge; 2]> {
        match &self.source {
            AbscissaSource::Crossing(crossing) if crossing.1.get().is_none() => Some(crossing.0),
            AbscissaSource::Crossing(_) | AbscissaSource::Given(_) => None,
        }
    }

    /// The position, unless it is that of a crossing.
    pub(crate) fn given(&self) -> Option<&'a Number> {
        match self.source {
            AbscissaSource::Given(position) => Some(position),
            AbscissaSource::Crossing(_) => None,
        }
    }
}

impl Ord for Abscissa<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.float.compare(other.float).unwrap_or_else(|| match (&self.source, &other.source) {
            (AbscissaSource::Crossing(one), AbscissaSource::Crossing(other))
                if one.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref) =>
            {
                Ordering::Equal
            }
            _ => self.exact().cmp(other.exact()),
        })
    }
}

impl PartialOrd for Abscissa<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Abscissa<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Abscissa<'_> {}
