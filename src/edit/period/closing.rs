//! How a drawn path is ended, so that it repeats with the rest of the team.

use super::{MAX_PARTS, Period, PeriodCycle};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Leg, Point, Schedule, Shift};

/// A straight stroke of at least this share of a lap means a runner. A shorter one means a short beat.
const RUNNERS_LEAST_LAP: (i64, i64) = (1, 4);
/// A runner may lengthen the period to this many of its laps, to come closer to the speed it was drawn
/// at. Three is enough for speeds of 1, 1/2, 1/3 and 1/4, drawn in turn, to come out exactly.
const RUNNERS_MOST_LAPS: i64 = 3;
/// A runner's speed may be off by this share before a longer period is worth trying.
const RUNNERS_TOLERANCE: (i64, i64) = (1, 10);

/// A period in twelfths counts as simple. Any other may be lengthened by up to a twentieth to make
/// it simpler, which is hardly seen.
const SIMPLE_DENOMINATOR: i64 = 12;
const LONGEST_SIMPLER_PERIOD: (i64, i64) = (21, 20);

/// A path as drawn, to be closed.
pub(crate) struct Stroke<'a> {
    pub(crate) schedule: &'a Schedule,
    pub(crate) speed: &'a Number,
    /// The points drawn so far, of which there is at least one.
    pub(crate) points: &'a [Point],
}

/// A whole path, and the team's period with it if there was one to keep.
#[derive(Clone, Debug)]
pub(crate) struct Closed {
    pub(crate) points: Vec<Point>,
    pub(crate) period: Option<Period>,
}

impl Stroke<'_> {
    /// The path closed with only what the rules ask for: on a segment, the way back to the start.
    pub(crate) fn as_drawn(&self) -> Closed {
        if self.schedule.is_periodic() && !self.fence().is_circular() {
            self.returning()
        } else {
            Closed { points: self.points.to_vec(), period: None }
        }
    }

    /// Closed on a period, or with none so that it sets one without a drift. `None` if the period
    /// would have to grow beyond what the team can afford.
    pub(crate) fn closed_on(&self, period: Option<&Period>) -> Option<Closed> {
        let stands = self.points.iter().all(|point| point.position == self.points[0].position);
        if !self.schedule.is_periodic() {
            return Some(self.as_drawn());
        }
        if stands {
            // An agent that stands keeps one breakpoint. With more, dragging one would give it a
            // period of its own.
            return Some(Closed { points: self.points[..1].into(), period: None });
        }
        let Some(period) = period else {
            return Some(if self.is_runner() {
                self.as_drawn()
            } else {
                self.setting_the_period()
            });
        };
        let (points, cycle) = if let Some(cycle) = self.running_cycle(period) {
            (vec![self.points[0].clone(), &self.points[0] + &cycle.shift], cycle)
        } else {
            let cycle = self.shortest_cycle(period)?;
            (self.ended_by(&cycle.shift), cycle)
        };
        let is_affordable = period.may_become(&cycle, self.schedule);
        is_affordable.then_some(Closed { points, period: Some(cycle.period) })
    }

    fn fence(&self) -> &Fence {
        &self.schedule.fence
    }

    /// The shift from the first breakpoint to the last.
    fn drawn(&self) -> Shift {
        &self.points[self.points.len() - 1] - &self.points[0]
    }

    /// The speed of the way back: the top speed. If that is 0 the path was drawn with the limit
    /// off, and the speed is taken from the path.
    fn closing_speed(&self) -> Number {
        let step_speed = |pair: &[Point]| {
            let step = &pair[1] - &pair[0];
            step.position.abs() / step.time
        };
        let drawn = || self.points.windows(2).map(step_speed).max().unwrap_or_default();
        if self.speed.is_positive() { self.speed.clone() } else { drawn() }
    }

    fn is_runner(&self) -> bool {
        let least = self.fence().length() * Number::ratio(RUNNERS_LEAST_LAP.0, RUNNERS_LEAST_LAP.1);
        self.fence().is_circular()
            && self.drawn().position.abs() >= least
            && self.points.windows(3).all(|three| three[1].is_in_line_with(&three[0], &three[2]))
    }

    /// Back to where it began, at top speed and by the shortest way that is allowed.
    fn returning(&self) -> Closed {
        let drawn = self.drawn();
        let length = self.fence().length();
        let advance = match self.fence().kind {
            FenceKind::Segment => Number::ZERO,
            FenceKind::Circle => (&drawn.position / length).round() * length,
            FenceKind::OneWayCircle => (&drawn.position / length).ceil() * length,
        };
        let time = drawn.time + self.time_to_cover(&(&advance - drawn.position));
        Closed { points: self.ended_by(&Shift { time, position: advance }), period: None }
    }

    /// The first path's way back takes a little longer if that makes the period a simple number, which
    /// every later path inherits. One that was closed by hand, or hurries all the way, stays as it is.
    fn setting_the_period(&self) -> Closed {
        let Closed { mut points, period } = self.returning();
        let hurries =
            |pair: &[Point]| Leg { from: &pair[0], to: &pair[1] }.velocity().abs() == *self.speed;
        let last = points.len() - 1;
        let start = &self.points[0].time;
        let least = &points[last].time - start;
        if last == self.points.len()
            && !points.windows(2).all(hurries)
            && least.denominator() > SIMPLE_DENOMINATOR.into()
        {
            let most = &least * Number::ratio(LONGEST_SIMPLER_PERIOD.0, LONGEST_SIMPLER_PERIOD.1);
            points[last].time = start + Number::simplest_between(&least, &most.min(least.ceil()));
        }
        Closed { points, period }
    }

    fn time_to_cover(&self, distance: &Number) -> Number {
        if distance.is_zero() { Number::ZERO } else { distance.abs() / self.closing_speed() }
    }

    /// The path, then the way to the start of its next repeat at top speed, then a wait.
    fn ended_by(&self, cycle: &Shift) -> Vec<Point> {
        let last = &self.points[self.points.len() - 1];
        let end = &self.points[0] + cycle;
        let arrival = &last.time + self.time_to_cover(&(&end.position - &last.position));
        let mut points = [self.points, &[Point::new(arrival, &end.position), end]].concat();
        points.dedup();
        points
    }

    /// The shortest cycle whose end can be reached from the last breakpoint.
    fn shortest_cycle(&self, period: &Period) -> Option<PeriodCycle> {
        let drawn = self.drawn();
        let way_back = |cycle: &PeriodCycle| &cycle.shift.position - &drawn.position;
        let is_reachable = |cycle: &PeriodCycle| {
            let is_backwards =
                self.fence().kind == FenceKind::OneWayCircle && way_back(cycle).is_negative();
            !is_backwards && &drawn.time + self.time_to_cover(&way_back(cycle)) <= cycle.shift.time
        };
        let best_of = |cycles: Vec<PeriodCycle>| {
            cycles.into_iter().filter(is_reachable).min_by_key(|cycle| way_back(cycle).abs())
        };
        let whole_parts = (period.time() / &drawn.time).floor().min(MAX_PARTS.into()).to_i64()?;
        let parts =
            (1..=whole_parts).rev().map(|parts| period.cycles(&parts.into(), &drawn.position));
        // No way back is longer than the fence, so the last of these multiples always serves.
        let [least, enough] = [Number::ZERO, self.time_to_cover(self.fence().length())]
            .map(|extra| ((&drawn.time + extra) / period.time()).ceil());
        let factors = (0..MAX_PARTS).map(|more| &least + more).chain([enough]);
        let multiples =
            factors.map(|factor| period.times(&factor).cycles(&Number::ONE, &drawn.position));
        parts.chain(multiples).find_map(best_of)
    }

    /// For a runner, a cycle that keeps it straight at about the velocity that it was drawn with.
    fn running_cycle(&self, period: &Period) -> Option<PeriodCycle> {
        let drawn = self.is_runner().then(|| self.drawn())?;
        let velocity = &drawn.position / &drawn.time;
        let top_speed = self.speed.clone().max(velocity.abs());
        let laps = self.fence().length() / velocity.abs() * RUNNERS_MOST_LAPS;
        let most = (laps / period.time()).floor().clamp(Number::ONE, MAX_PARTS.into()).to_i64()?;
        let velocity_of = |cycle: &PeriodCycle| &cycle.shift.position / &cycle.shift.time;
        let cycles = (1..=most).flat_map(|factor| {
            let longer = period.times(&factor.into());
            longer.cycles(&Number::ONE, &(&velocity * longer.time()))
        });
        let tolerance = Number::ratio(RUNNERS_TOLERANCE.0, RUNNERS_TOLERANCE.1);
        let cycle = cycles
            .filter(|cycle| (velocity_of(cycle) / &velocity).is_positive())
            .filter(|cycle| velocity_of(cycle).abs() <= top_speed)
            .min_by_key(|cycle| {
                let error = (velocity_of(cycle) / &velocity - 1).abs();
                (error.clone().max(tolerance.clone()), cycle.shift.time.clone(), error)
            })?;
        // Any piece of a straight path repeats as the same line, so one about as long as the stroke
        // is kept.
        let parts = (&cycle.shift.time / drawn.time).round().max(Number::ONE);
        Some(PeriodCycle { shift: cycle.shift.times(&parts.recip()), ..cycle })
    }
}
