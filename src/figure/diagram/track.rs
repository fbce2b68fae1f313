//! One agent's path in floats, and the parts of it that a view shows.

use std::ops::Range;
use std::sync::Arc;

use super::units::Units;
use crate::figure::geometry::thinned;
use crate::figure::{FloatPoint, Span, View};
use crate::schedule::copies::{Touch, legs_during};
use crate::schedule::{Agent, Schedule, Shift};

/// More repeats or laps than this are far more than any page has pixels for.
pub(super) const MAX_COPIES: usize = 20_000;
/// With more repeats in view, the breakpoints of neighbouring repeats are within a few pixels.
const MOST_REPEATS_WITH_BREAKPOINTS: f64 = 300.0;

/// Which copy of a path: so many repeats later, and so many laps further on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Replica {
    repeat: i64,
    lap: i64,
}

/// One copy of a leg. An agent with one breakpoint has no leg, and stands there throughout.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
    pub(crate) leg: Option<usize>,
    pub(crate) replica: Replica,
    pub(crate) from: FloatPoint,
    pub(crate) to: FloatPoint,
}

impl Stride {
    /// The position at a time. Before and after the leg, that is one of its ends.
    pub(crate) fn position_at(self, time: f64) -> f64 {
        let share = Span::new(self.from.time, self.to.time).share(time);
        self.from.towards(self.to, share.clamp(0.0, 1.0)).position
    }
}

#[derive(Debug)]
pub(crate) struct Track {
    pub(crate) agent: Arc<Agent>,
    /// The agent's sight, but at most what takes in the whole fence, since a far larger one would cost the
    /// floats their digits.
    pub(crate) sight: f64,
    /// The breakpoints, moved exactly to near the origin first, where floats are finest.
    points: Vec<FloatPoint>,
    /// That move.
    homing: Shift,
    pub(crate) cycle: Option<FloatPoint>,
    /// The length of a circle.
    lap: Option<f64>,
    is_line: bool,
    pub(crate) extent: Span,
    /// The distance that one repeat covers.
    pub(crate) travel: f64,
}

impl Track {
    pub(crate) fn new(schedule: &Schedule, agent: &Arc<Agent>, units: &Units) -> Self {
        let path = &agent.path;
        let fence = &schedule.fence;
        let homing = schedule.homing(path);
        let points: Vec<FloatPoint> =
            path.points().iter().map(|point| units.to_float(&(point + &homing))).collect();
        let extent = Span::around(points.iter().map(|float_point| float_point.position));
        let length = units.position.float(fence.length());
        let enough = if fence.is_circular() {
            length / 2.0
        } else {
            2.0 * (length + extent.start.abs() + extent.end.abs())
        };
        Self {
            agent: agent.clone(),
            sight: units.position.float(agent.sight()).min(enough),
            cycle: schedule.cycle_of(path).map(|cycle| units.displacement(&cycle)),
            lap: fence.is_circular().then_some(length),
            is_line: schedule.is_endless_line(path),
            extent,
            travel: points.windows(2).map(|pair| (pair[1].position - pair[0].position).abs()).sum(),
            points,
            homing,
        }
    }

    /// What carries the path's own breakpoints to one of its copies.
    pub(crate) fn exact_shift(&self, schedule: &Schedule, replica: Replica) -> Shift {
        let repeats =
            schedule.cycle_of(&self.agent.path).unwrap_or_default().times(&replica.repeat.into());
        &(&self.homing + &repeats) + &Shift::in_position(schedule.fence.length() * replica.lap)
    }

    /// About how many legs, each lap counted, it shows in a time of this length.
    pub(super) fn legs_within(&self, duration: f64) -> f64 {
        let laps = self.lap.map_or(0.0, |lap| self.travel / lap);
        let legs = if self.is_line { laps } else { self.points.len() as f64 + laps };
        self.cycle.map_or(legs, |cycle| 1.0 + legs * duration / cycle.time)
    }

    /// The time between one stroke on the page and its next copy: a repeat, or a lap if that is
    /// quicker. `None` if it does not repeat or does not move.
    pub(super) fn beat(&self) -> Option<f64> {
        let cycle = self.cycle.filter(|_| self.travel > 0.0)?;
        let lap = self.lap.map_or(f64::INFINITY, |lap| lap * cycle.time / cycle.position.abs());
        Some(if self.is_line { lap } else { lap.min(cycle.time) })
    }

    /// Whether it stays within [`Self::extent`] for ever, and that does not wrap.
    pub(crate) fn keeps_to_its_extent(&self) -> bool {
        let unwrapped =
            self.lap.is_none_or(|lap| self.extent.start >= 0.0 && self.extent.end <= lap);
        unwrapped && self.cycle.is_none_or(|cycle| cycle.position == 0.0)
    }

    fn own_times(&self) -> Span {
        Span::new(self.points[0].time, self.points[self.points.len() - 1].time)
    }

    /// Each repeat that overlaps some times, with its offset; but only one in each `grain` of time.
    fn repeats(&self, times: Span, grain: f64) -> impl Iterator<Item = (i64, FloatPoint)> {
        let most = ((times.size() / grain) as usize).clamp(2, MAX_COPIES);
        let repeated = self.cycle.map(|cycle| {
            thinned(self.own_times().steps_into(times, cycle.time), most)
                .map(move |n| (n, cycle * n as f64))
        });
        repeated
            .into_iter()
            .flatten()
            .chain(self.cycle.is_none().then_some((0, FloatPoint::default())))
    }

    /// Each lap that brings some positions into others, with its offset.
    fn laps(&self, positions: Span, into: Span) -> impl Iterator<Item = (i64, FloatPoint)> {
        let laps = self.lap.map(|lap| {
            thinned(positions.steps_into(into, lap), MAX_COPIES)
                .map(move |n| (n, FloatPoint::new(0.0, lap * n as f64)))
        });
        laps.into_iter().flatten().chain(
            (self.lap.is_none() && positions.overlaps(into)).then_some((0, FloatPoint::default())),
        )
    }

    /// Visits the legs that a view may show. Runs of legs within `grain` are merged into one.
    pub(crate) fn strides(&self, view: View, grain: FloatPoint, mut visit: impl FnMut(Stride)) {
        if self.lap.is_none() && !self.extent.overlaps(view.positions) {
            return;
        }
        let mut in_each_lap = |leg, repeat, from: FloatPoint, to: FloatPoint| {
            let at = |time| Stride { leg, replica: Replica::default(), from, to }.position_at(time);
            let within = view.times.contains(from.time) && view.times.contains(to.time);
            let reach = if within {
                [from.position, to.position]
            } else {
                [at(view.times.start), at(view.times.end)]
            };
            for (lap, offset) in self.laps(Span::around(reach), view.positions) {
                visit(Stride {
                    leg,
                    replica: Replica { repeat, lap },
                    from: from + offset,
                    to: to + offset,
                });
            }
        };
        let (first, last) = (self.points[0], self.points[self.points.len() - 1]);
        if let Some(cycle) = self.cycle.filter(|_| self.is_line) {
            let at = |time: f64| first + cycle * ((time - first.time) / cycle.time);
            return in_each_lap(Some(0), 0, at(view.times.start), at(view.times.end));
        }
        if self.points.len() == 1 && view.times.start < first.time {
            in_each_lap(None, 0, FloatPoint::new(view.times.start, first.position), first);
        }
        for (repeat, offset) in self.repeats(view.times, grain.time) {
            let times = view.times.shifted(-offset.time);
            let Range { mut start, end } = legs_during(
                &self.points,
                |point| &point.time,
                [&times.start, &times.end],
                Touch::Counts,
            );
            for index in start + 1..=end {
                let step = self.points[index] - self.points[start];
                if index == end || step.time >= grain.time || step.position.abs() >= grain.position
                {
                    in_each_lap(
                        Some(start),
                        repeat,
                        self.points[start] + offset,
                        self.points[index] + offset,
                    );
                    start = index;
                }
            }
        }
        if self.points.len() == 1 && view.times.end > last.time {
            in_each_lap(None, 0, last, FloatPoint::new(view.times.end, last.position));
        }
    }

    /// Visits the legs from which the agent may see into a view.
    pub(crate) fn sightings(&self, view: View, grain: FloatPoint, visit: impl FnMut(Stride)) {
        self.strides(view.padded(FloatPoint::new(0.0, self.sight)), grain, visit);
    }

    /// Visits the borders of the band that it sees, each with its side: -1 or 1.
    pub(crate) fn borders(
        &self,
        view: View,
        grain: FloatPoint,
        mut visit: impl FnMut(Stride, f64),
    ) {
        for side in [-1.0, 1.0].into_iter().filter(|_| self.sight > 0.0 && !self.sees_all_round()) {
            let aside = FloatPoint::new(0.0, side * self.sight);
            self.sightings(view, grain, |stride| {
                visit(Stride { from: stride.from + aside, to: stride.to + aside, ..stride }, side);
            });
        }
    }

    pub(crate) fn sees_all_round(&self) -> bool {
        self.lap.is_some_and(|lap| 2.0 * self.sight >= lap)
    }

    /// Where a path that does not repeat begins and ends, unless it only stands.
    pub(crate) fn loose_ends(&self) -> impl Iterator<Item = FloatPoint> {
        let ends = [self.points[0], self.points[self.points.len() - 1]];
        ends.into_iter().filter(|_| self.cycle.is_none() && self.points.len() > 1)
    }

    /// Whether the path ends with a leg, or fails to go on from where that ends.
    pub(crate) fn breaks_off_after(&self, stride: Stride) -> bool {
        let last = self.points.len() - 1;
        let jumps = self.lap.is_none() && self.points[0].position != self.points[last].position;
        stride.leg.is_some_and(|leg| leg + 1 == last) && (self.cycle.is_none() || jumps)
    }

    /// Visits each copy of each breakpoint in a view, unless the repeats are too many to tell apart.
    pub(crate) fn breakpoints(
        &self,
        view: View,
        mut visit: impl FnMut(usize, Replica, FloatPoint),
    ) {
        let crowded = self
            .cycle
            .is_some_and(|cycle| view.times.size() > MOST_REPEATS_WITH_BREAKPOINTS * cycle.time);
        if crowded || self.lap.is_none() && !self.extent.overlaps(view.positions) {
            return;
        }
        for (repeat, offset) in self.repeats(view.times, 0.0) {
            let times = view.times.shifted(-offset.time);
            let first = self.points.partition_point(|point| point.time < times.start);
            for (index, &point) in self
                .points
                .iter()
                .enumerate()
                .skip(first)
                .take_while(|(_, point)| point.time <= times.end)
            {
                let point = point + offset;
                for (lap, offset) in self.laps(Span::around([point.position]), view.positions) {
                    visit(index, Replica { repeat, lap }, point + offset);
                }
            }
        }
    }

    /// Before and after a path that does not repeat, its agent is away.
    pub(crate) fn is_there(&self, time: f64) -> bool {
        self.cycle.is_some() || self.points.len() == 1 || self.own_times().contains(time)
    }

    /// The stretch that it sees at some time, if it has sight. That may pass the ends of the fence.
    pub(crate) fn seen_at(&self, time: f64) -> Option<Span> {
        (self.sight > 0.0 && self.is_there(time))
            .then(|| Span::around([self.position_at(time)]).padded(self.sight))
    }

    /// Wrapped, on a circle.
    pub(crate) fn position_at(&self, time: f64) -> f64 {
        let offset = self.cycle.map_or_else(FloatPoint::default, |cycle| {
            cycle * ((time - self.points[0].time) / cycle.time).floor()
        });
        let time = time - offset.time;
        let passed = self.points.partition_point(|point| point.time <= time);
        let (from, to) =
            (self.points[passed.saturating_sub(1)], self.points[passed.min(self.points.len() - 1)]);
        let share =
            if to.time > from.time { (time - from.time) / (to.time - from.time) } else { 0.0 };
        let position = from.towards(to, share).position + offset.position;
        self.lap.map_or(position, |lap| position.rem_euclid(lap))
    }
}
