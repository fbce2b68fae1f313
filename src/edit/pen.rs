//! Drawing a path click by click.

use super::freedom::{Freedom, Line};
use super::snap::{Guide, Magnet};
use super::{Barrier, Document, Handle, Landing, Outcome, Picker, Pointer, Selection};
use crate::number::Number;
use crate::schedule::{FenceKind, Point, Schedule, Shift};

/// The document stays as it is until the path is finished, which is then one undo step.
#[derive(Debug)]
pub(crate) struct Pen {
    pub(crate) agent: usize,
    /// Unwrapped.
    points: Vec<Point>,
    /// Carries what the diagram shows to the lap that the path has reached.
    lap: Shift,
}

impl Pen {
    pub(crate) fn new(agent: usize) -> Self {
        Self { agent, points: Vec::new(), lap: Shift::default() }
    }

    /// The points so far, placed so that the last is where the next click goes on from.
    pub(crate) fn shown(&self) -> Vec<Point> {
        self.points.iter().map(|point| point - &self.lap).collect()
    }

    /// Where the next breakpoint may be.
    pub(crate) fn freedom(&self, pointer: Pointer<'_>) -> Freedom {
        let Picker { diagram, projection } = pointer.picker;
        let (fence, speed) = (&diagram.schedule.fence, diagram.schedule.agents[self.agent].speed());
        let mut freedom = Freedom::around(projection.view, &diagram.units);
        let through = |point: &Point, by_time: &Number, by_position: i32| {
            Line::new(by_time.clone(), by_position.into(), point, Number::ZERO)
        };
        if !fence.is_circular() {
            freedom.limit(through(&Point::new(0, 0), &Number::ZERO, 1), Barrier::FenceEnd);
            freedom.limit(
                through(&Point::new(0, fence.length()), &Number::ZERO, -1),
                Barrier::FenceEnd,
            );
        }
        if let Some(last) = self.shown().last() {
            let leg = Handle { agent: self.agent, index: self.points.len() - 1 };
            freedom.limit(through(last, &Number::ONE, 0), Barrier::Order(leg));
            if pointer.aids.limit {
                freedom.limit(through(last, speed, -1), Barrier::Speed(leg));
                if fence.kind == FenceKind::OneWayCircle {
                    freedom.limit(through(last, &Number::ZERO, 1), Barrier::OneWay(leg));
                } else {
                    freedom.limit(through(last, speed, 1), Barrier::Speed(leg));
                }
            }
        }
        freedom
    }

    /// Where a click would land.
    pub(crate) fn aim(&self, pointer: Pointer<'_>) -> Option<Landing> {
        let (shown, speed) =
            (self.shown(), pointer.picker.diagram.schedule.agents[self.agent].speed());
        let mut guides: Vec<Guide> =
            shown.last().into_iter().flat_map(|last| Guide::from_neighbour(last, speed)).collect();
        // The position at which the path began is where it will want to end.
        guides.extend(
            shown
                .first()
                .filter(|_| shown.len() > 1)
                .map(|first| Guide::from_neighbour(first, speed)[2].clone()),
        );
        let moves = |handle: Handle| handle.agent == self.agent;
        Magnet { pointer, freedom: &self.freedom(pointer), guides: &guides, moves: &moves }.land()
    }

    /// Adds a breakpoint; false if the click was on the last one, which asks to finish.
    pub(crate) fn click(&mut self, pointer: Pointer<'_>) -> bool {
        let Picker { diagram, projection } = pointer.picker;
        let last = self.shown().pop();
        if last
            .as_ref()
            .is_some_and(|last| projection.dot(diagram.units.spot(last)).distance(pointer.at) < 6.0)
        {
            return false;
        }
        if let Some(Landing { point, .. }) = self
            .aim(pointer)
            .filter(|landing| last.is_none_or(|last| last.time < landing.point.time))
        {
            self.points.push(&point + &self.lap);
            self.turn_the_lap(&diagram.schedule);
        }
        true
    }

    /// Takes back the last breakpoint.
    pub(crate) fn retract(&mut self, schedule: &Schedule) {
        self.points.pop();
        self.turn_the_lap(schedule);
    }

    /// A path that has gone past an end of a circle goes on from the other.
    fn turn_the_lap(&mut self, schedule: &Schedule) {
        let (Some(last), fence) = (self.points.last(), &schedule.fence) else { return };
        let stays_at_the_end = fence.kind == FenceKind::Circle
            && &last.position - &self.lap.position == *fence.length();
        if !stays_at_the_end {
            self.lap = Shift::in_position(&last.position - fence.wrap(&last.position));
        }
    }

    /// Replaces the agent's path. A periodic one on a segment returns to its start at top speed.
    pub(crate) fn finish(&self, document: &mut Document) -> Outcome {
        let (agent, mut points, schedule) = (self.agent, self.points.clone(), document.schedule());
        let (Some(first), Some(last)) = (points.first(), points.last()) else { return Ok(()) };
        let (distance, speed) =
            ((&last.position - &first.position).abs(), schedule.agents[agent].speed());
        if schedule.is_periodic() && !schedule.fence.is_circular() && distance.is_positive() {
            let duration =
                if speed.is_zero() { &last.time - &first.time } else { distance / speed };
            points.push(Point::new(&last.time + duration, &first.position));
        }
        document.edit("Draw path", |state| {
            state.selection = Selection::of_agent(Some(agent));
            state.set_path(agent, points)
        })
    }
}
