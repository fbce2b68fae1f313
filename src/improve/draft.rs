//! A schedule in floats, in a form that stays periodic however its numbers change.
//!
//! The fence has length 1, and time is measured in the period of the schedule it came from.

use super::ImproveError;
use crate::construct::Bound;
use crate::coverage::IdleTime;
use crate::number::Number;
use crate::schedule::{FenceKind, Path, Problem, Repeat, Schedule};

/// The search evaluates a draft thousands of times, so it takes far less than the engine does.
pub(super) const MAX_LEGS: usize = 20_000;
/// The part of a draft's size that the laps of one new path may take. A finite path runs for up to
/// three spans, so two such paths still fit.
const SHARE_FOR_LAPS: f64 = 1.0 / 8.0;

/// A breakpoint, or a displacement or a derivative of one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Knot {
    pub(super) time: f64,
    pub(super) position: f64,
}

impl Knot {
    pub(super) const fn new(time: f64, position: f64) -> Self {
        Self { time, position }
    }

    /// This plus `factor` times another.
    pub(super) fn plus(self, other: Self, factor: f64) -> Self {
        Self::new(self.time + other.time * factor, self.position + other.position * factor)
    }

    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        self.plus(other.plus(self, -1.0), share)
    }
}

/// One agent. In a period it runs its path `repeats` times and advances by the drift plus `laps`.
#[derive(Clone, Debug)]
pub(super) struct Route {
    pub(super) speed: f64,
    pub(super) locked: bool,
    pub(super) repeats: u32,
    pub(super) laps: i32,
    /// Without the end of a periodic path, which is its start one cycle on. None if it stands.
    pub(super) knots: Vec<Knot>,
}

impl Route {
    pub(super) fn is_free(&self) -> bool {
        !self.locked && self.speed > 0.0
    }
}

/// One copy of a knot in the unrolled diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub(super) route: usize,
    pub(super) knot: usize,
    pub(super) repeat: i32,
    /// How many laps it was moved back.
    pub(super) lap: i32,
}

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) kind: FenceKind,
    pub(super) periodic: bool,
    /// The period or the horizon.
    pub(super) span: f64,
    pub(super) drift: f64,
    pub(super) routes: Vec<Route>,
    /// No idle time is lower, at least over a long time.
    pub(super) floor: f64,
    size_limit: f64,
    /// The exact values of one unit of time and of the drift at the start.
    pub(super) time_unit: Number,
    pub(super) first_drift: Number,
}

impl Draft {
    /// Keeps the rules even if the schedule does not.
    pub(super) fn of(schedule: &Schedule, locked: &[usize]) -> Result<Self, ImproveError> {
        let Repeat { period: time_unit, drift } = match schedule.horizon() {
            Some(horizon) => Repeat { period: horizon.clone(), drift: Number::ZERO },
            None => Repeat::of(schedule).map_err(|_| ImproveError::TooLarge)?,
        };
        let first_drift = drift / schedule.fence.length();
        let endless = Problem { horizon: None, ..schedule.problem() };
        let bound = Bound::on_idle_time(&endless).ok_or(ImproveError::OutOfRange)?;
        let floor = bound.value.finite().map_or(1.0, |bound| (bound / &time_unit).to_f64());
        let (kind, periodic) = (schedule.fence.kind, schedule.is_periodic());
        let floor = if periodic { floor } else { (floor / 2.0).min(0.25) };
        let mut draft = Self {
            kind,
            periodic,
            span: 1.0,
            drift: first_drift.to_f64(),
            routes: Vec::new(),
            floor,
            size_limit: MAX_LEGS as f64,
            time_unit,
            first_drift,
        };
        for (index, agent) in schedule.agents().enumerate() {
            let speed = (agent.speed() * &draft.time_unit / schedule.fence.length()).to_f64();
            let route = Route {
                speed,
                locked: locked.contains(&index),
                repeats: 1,
                laps: 0,
                knots: Vec::new(),
            };
            draft
                .routes
                .push(draft.following(route, schedule, &agent.path).ok_or(ImproveError::TooLarge)?);
        }
        let is_tame = |value: f64| value.abs() < 1e7;
        let knots = draft.routes.iter().flat_map(|route| &route.knots);
        let speeds = draft.routes.iter().map(|route| route.speed).filter(|&speed| speed != 0.0);
        if !(knots
            .flat_map(|knot| [knot.time, knot.position])
            .chain(speeds.flat_map(|speed| [speed, 1e-5 / speed])))
        .all(is_tame)
        {
            return Err(ImproveError::OutOfRange);
        }
        draft.make_feasible();
        if draft.is_too_large() {
            return Err(ImproveError::TooLarge);
        }
        draft.size_limit = (4.0 * draft.size() + 500.0).min(draft.size_limit);
        Ok(draft)
    }

    fn following(&self, mut route: Route, schedule: &Schedule, path: &Path) -> Option<Route> {
        let length = schedule.fence.length();
        let homing = schedule.homing(path);
        let mut points = path.points();
        if path.extent().start() == path.extent().end() {
            return Some(route);
        }
        if let Some(cycle) = schedule.cycle_of(path) {
            let repeats = &self.time_unit / &cycle.time;
            let advance = cycle.position * &repeats / length;
            route.laps = (&advance - &self.first_drift).to_i64()?.try_into().ok()?;
            let is_line = schedule.is_endless_line(path);
            // A line's own period means nothing, so it is given one that divides the diagram's.
            route.repeats = if is_line { advance.abs().round().max(Number::ONE) } else { repeats }
                .to_i64()?
                .try_into()
                .ok()?;
            points = &points[..if is_line { 1 } else { points.len() - 1 }];
        }
        let homed = points.iter().map(|point| point + &homing);
        route.knots = homed
            .map(|point| {
                Knot::new(
                    (point.time / &self.time_unit).to_f64(),
                    (point.position / length).to_f64(),
                )
            })
            .collect();
        Some(route)
    }

    pub(super) fn is_circular(&self) -> bool {
        self.kind != FenceKind::Segment
    }

    /// Whether the span and the drift must stay: a locked agent depends on them.
    pub(super) fn is_pinned(&self) -> bool {
        !self.periodic || self.routes.iter().any(|route| route.locked && !route.knots.is_empty())
    }

    /// Whether it has grown far beyond its start, which would slow the search to a crawl.
    pub(super) fn is_too_large(&self) -> bool {
        self.size() > self.size_limit
    }

    /// The speed for a new path. Each lap counts as a leg, so a very fast agent is held back.
    pub(super) fn affordable_speed(&self, route: usize) -> f64 {
        let (speed, laps) = (self.routes[route].speed, self.size_limit * SHARE_FOR_LAPS);
        if self.is_circular() { speed.min(laps / self.span) } else { speed }
    }

    /// About how many legs a survey unrolls: those of a period, and more if that is short.
    pub(super) fn size(&self) -> f64 {
        let legs = |route: &Route| {
            let laps: f64 =
                self.legs(route).map(|(from, to)| (to.position - from.position).abs()).sum();
            (route.knots.len() as f64 + laps) * f64::from(route.repeats)
        };
        self.routes.iter().map(legs).sum::<f64>() * (4.0 * self.floor / self.span).max(1.0)
    }

    /// What carries a route to its next repeat.
    pub(super) fn cycle(&self, route: &Route) -> Knot {
        let repeats = f64::from(route.repeats);
        Knot::new(self.span / repeats, (self.drift + f64::from(route.laps)) / repeats)
    }

    /// The legs of one repeat.
    pub(super) fn legs<'a>(
        &self,
        route: &'a Route,
    ) -> impl Iterator<Item = (Knot, Knot)> + use<'a> {
        let end = route
            .knots
            .first()
            .filter(|_| self.periodic)
            .map(|first| first.plus(self.cycle(route), 1.0));
        route.knots.iter().copied().zip(route.knots.iter().copied().skip(1).chain(end))
    }

    /// The site at which the leg from some site ends.
    pub(super) fn next(&self, site: Site) -> Site {
        if site.knot + 1 < self.routes[site.route].knots.len() {
            Site { knot: site.knot + 1, ..site }
        } else {
            Site { knot: 0, repeat: site.repeat + 1, ..site }
        }
    }

    pub(super) fn place(&self, site: Site) -> Knot {
        let route = &self.routes[site.route];
        route.knots[site.knot]
            .plus(self.cycle(route), site.repeat.into())
            .plus(Knot::new(0.0, -1.0), site.lap.into())
    }

    /// Whether an idle time of this draft is worth turning into fractions, given an exact one.
    pub(super) fn promises_less(&self, idle: f64, exact: &IdleTime) -> bool {
        exact.finite().is_none_or(|exact| idle < (exact / &self.time_unit).to_f64() * (1.0 - 1e-9))
    }
}
