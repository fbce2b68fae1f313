//! Where a point may go: a convex region, kept exactly.

use crate::edit::Handle;
use crate::figure::{FloatPoint, PagePoint, Projection, Units, View};
use crate::number::Number;
use crate::schedule::{Point, Schedule, Shift};

/// A region without limits reaches so many views beyond the view, further than any pointer goes.
const VIEWS_AROUND: f64 = 100.0;

/// The straight line where `by_time × time + by_position × position + offset` is 0.
/// As a limit, it allows the side on which that is positive, and itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExactLine {
    by_time: Number,
    by_position: Number,
    offset: Number,
}

impl ExactLine {
    /// The line whose value at `point` is `value`.
    pub(crate) fn new(by_time: Number, by_position: Number, point: &Point, value: Number) -> Self {
        Self {
            offset: value - &by_time * &point.time - &by_position * &point.position,
            by_time,
            by_position,
        }
    }

    pub(super) fn along(point: &Point, direction: &Shift) -> Self {
        Self::new(direction.position.clone(), -&direction.time, point, Number::ZERO)
    }

    fn value(&self, point: &Point) -> Number {
        &self.by_time * &point.time + &self.by_position * &point.position + &self.offset
    }

    pub(super) fn meet(&self, other: &Self) -> Option<Point> {
        let determinant = &self.by_time * &other.by_position - &self.by_position * &other.by_time;
        (!determinant.is_zero()).then(|| {
            let time = &self.by_position * &other.offset - &self.offset * &other.by_position;
            let position = &self.offset * &other.by_time - &self.by_time * &other.offset;
            Point::new(time / &determinant, position / determinant)
        })
    }

    /// The line's points at the time and at the position of another point, as far as it has them.
    pub(super) fn level_with(&self, point: &Point) -> [Option<Point>; 2] {
        [Shift::in_position(Number::ONE), Shift::in_time(Number::ONE)]
            .map(|direction| self.meet(&Self::along(point, &direction)))
    }
}

/// The rule behind a limit. A leg is given by the breakpoint at which it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    Speed(Handle),
    OneWay(Handle),
    /// The times along a path must increase.
    Order(Handle),
    FenceEnd,
    /// A zone goes at most once round a circle.
    WholeLap,
    /// The path must keep the team's period.
    Period,
}

impl Obstacle {
    pub(crate) fn leg(self) -> Option<Handle> {
        match self {
            Self::Speed(leg) | Self::OneWay(leg) | Self::Order(leg) => Some(leg),
            Self::FenceEnd | Self::WholeLap | Self::Period => None,
        }
    }

    /// Why the gesture can go no further.
    pub(crate) fn describe(self, schedule: &Schedule) -> String {
        let name =
            |leg: Handle| format!("leg {} of {}", leg.index + 1, schedule.agent_name(leg.agent));
        match self {
            Self::Speed(leg) => {
                let speed = schedule.notation().speed(schedule.agents[leg.agent].speed());
                format!("{} is at its top speed of {speed}", name(leg))
            }
            Self::OneWay(leg) => format!("{} cannot go backwards on a one-way circle", name(leg)),
            Self::Order(leg) => format!("{} must take some time", name(leg)),
            Self::FenceEnd => "the fence ends here".into(),
            Self::WholeLap => "the zone is the whole circle".into(),
            Self::Period => "the path must keep the team's period".into(),
        }
    }
}

/// The points that keep some limits.
#[derive(Clone, Debug)]
pub(crate) struct AllowedRegion {
    /// The limits that have ever cut the region.
    limits: Vec<(ExactLine, Obstacle)>,
    /// The corners, in order round the region, which may have shrunk to a line, a point or nothing.
    corners: Vec<Point>,
}

impl AllowedRegion {
    /// A region that reaches as far as a pointer can go from a view.
    pub(crate) fn around(view: View, units: &Units) -> Self {
        let size = FloatPoint::new(view.times.size(), view.positions.size());
        let corners =
            view.padded(size * VIEWS_AROUND).corners().map(|corner| units.simplest(corner, size));
        Self { limits: Vec::new(), corners: corners.into() }
    }

    pub(crate) fn limit(&mut self, limit: ExactLine, obstacle: Obstacle) {
        let values: Vec<Number> = self.corners.iter().map(|corner| limit.value(corner)).collect();
        if !values.iter().any(Number::is_negative) {
            return;
        }
        let mut kept = Vec::new();
        for (index, (corner, value)) in self.corners.iter().zip(&values).enumerate() {
            let next = (index + 1) % values.len();
            if !value.is_negative() {
                kept.push(corner.clone());
            }
            if (value * &values[next]).is_negative() {
                kept.push(
                    corner
                        + &(&self.corners[next] - corner).times(&(value / (value - &values[next]))),
                );
            }
        }
        kept.dedup();
        self.corners = kept;
        self.limits.push((limit, obstacle));
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.corners.is_empty()
    }

    pub(crate) fn allows(&self, point: &Point) -> bool {
        self.limits.iter().all(|(limit, _)| !limit.value(point).is_negative())
    }

    /// What kept a gesture from the `wanted` point. A limit that it `landed` on comes first.
    pub(crate) fn obstacle(&self, wanted: &Point, landed: &Point) -> Option<Obstacle> {
        let broken = self.limits.iter().filter(|(limit, _)| limit.value(wanted).is_negative());
        let ranked = broken.map(|(limit, obstacle)| (!limit.value(landed).is_zero(), *obstacle));
        ranked.min().map(|(_, obstacle)| obstacle)
    }

    pub(crate) fn corners(&self) -> &[Point] {
        &self.corners
    }

    /// The side that is nearest on screen, and the nearest point of it.
    pub(super) fn nearest_side(
        &self,
        at: PagePoint,
        projection: &Projection,
        units: &Units,
    ) -> Option<([&Point; 2], FloatPoint)> {
        let sides = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        let feet = sides.map(|(from, to)| {
            let (start, end) = (units.to_float(from), units.to_float(to));
            (
                [from, to],
                start.towards(end, projection.nearest_share(start, end, at).clamp(0.0, 1.0)),
            )
        });
        feet.min_by(|one, other| {
            projection
                .page_point(one.1)
                .distance(at)
                .total_cmp(&projection.page_point(other.1).distance(at))
        })
    }
}
