//! Drawing a path click by click.

use crate::edit::period::closing::{Closed, Stroke};
use crate::edit::snap::allowed_region::{AllowedRegion, ExactLine};
use crate::edit::snap::{Guide, Snapper};
use crate::edit::{
    Aids, Document, EditResult, Handle, Landing, Obstacle, Period, Picker, Pointer, Selection,
};
use crate::number::Number;
use crate::schedule::{FenceKind, Point, Schedule, Shift};

/// The pen is drawn to the ends of this many parts of the period. More would attract everywhere.
const ATTRACTING_PARTS: i64 = 4;

/// A click within so many pixels of the last breakpoint finishes the path.
const FINISHING_REACH: f32 = 6.0;

/// The document stays as it is until the path is finished, which is then one undo step.
#[derive(Debug)]
pub(crate) struct Pen {
    pub(crate) agent: usize,
    /// Unwrapped.
    points: Vec<Point>,
    /// Carries what the diagram shows to the lap that the path has reached.
    lap: Shift,
    /// The period that the path is to keep.
    period: Option<Period>,
}

/// Where the next breakpoint may be, and where a click would put it.
#[derive(Debug)]
pub(crate) struct PenAim {
    pub(crate) allowed_region: AllowedRegion,
    pub(crate) landing: Landing,
}

impl Pen {
    pub(crate) fn new(agent: usize, period: Option<Period>) -> Self {
        Self { agent, points: Vec::new(), lap: Shift::default(), period }
    }

    /// The points so far, placed so that the last is where the next click goes on from.
    pub(crate) fn shown(&self) -> Vec<Point> {
        self.points.iter().map(|point| point - &self.lap).collect()
    }

    fn allowed_region(&self, pointer: Pointer<'_>) -> AllowedRegion {
        let Picker { diagram, projection } = pointer.picker;
        let fence = &diagram.schedule.fence;
        let speed = diagram.schedule.agents[self.agent].speed();
        let mut allowed_region = AllowedRegion::around(projection.view, &diagram.units);
        let through = |point: &Point, by_time: &Number, by_position: i32| {
            ExactLine::new(by_time.clone(), by_position.into(), point, Number::ZERO)
        };
        if !fence.is_circular() {
            allowed_region.limit(through(&Point::new(0, 0), &Number::ZERO, 1), Obstacle::FenceEnd);
            allowed_region.limit(
                through(&Point::new(0, fence.length()), &Number::ZERO, -1),
                Obstacle::FenceEnd,
            );
        }
        if let Some(last) = self.shown().last() {
            let leg = Handle { agent: self.agent, index: self.points.len() - 1 };
            allowed_region.limit(through(last, &Number::ONE, 0), Obstacle::Order(leg));
            if pointer.aids.limit {
                allowed_region.limit(through(last, speed, -1), Obstacle::Speed(leg));
                if fence.kind == FenceKind::OneWayCircle {
                    allowed_region.limit(through(last, &Number::ZERO, 1), Obstacle::OneWay(leg));
                } else {
                    allowed_region.limit(through(last, speed, 1), Obstacle::Speed(leg));
                }
            }
        }
        allowed_region
    }

    pub(crate) fn aim(&self, pointer: Pointer<'_>) -> Option<PenAim> {
        let agent = &pointer.picker.diagram.schedule.agents[self.agent];
        let shown = self.shown();
        let speed = agent.speed();
        let sight = agent.sight();
        let mut guides: Vec<Guide> =
            shown.last().into_iter().flat_map(|last| Guide::from_neighbour(last, speed)).collect();
        // The position at which the path began attracts too, since the path has to end there.
        guides.extend(
            shown
                .first()
                .filter(|_| shown.len() > 1)
                .map(|first| Guide::from_neighbour(first, speed)[2].clone()),
        );
        let moves = |handle: Handle| handle.agent == self.agent;
        let allowed_region = self.allowed_region(pointer);
        let closings = self.closings(pointer);
        let snapper = Snapper {
            pointer,
            allowed_region: &allowed_region,
            guides: &guides,
            closings: &closings,
            sight,
            moves: &moves,
        };
        Some(PenAim { landing: snapper.land()?, allowed_region })
    }

    /// The points near the pointer at which the path would close by itself.
    fn closings(&self, pointer: Pointer<'_>) -> Vec<Point> {
        let Picker { diagram, projection } = pointer.picker;
        let (Some(period), Some(first)) = (&self.period, self.points.first()) else {
            return Vec::new();
        };
        let first = first - &self.lap;
        let mut wanted =
            &diagram.units.simplest(projection.diagram_point(pointer.at), projection.pixel())
                - &first;
        wanted.time = wanted.time.max(period.time() / ATTRACTING_PARTS);
        period.cycles_near(&wanted).iter().map(|cycle| &first + &cycle.shift).collect()
    }

    /// The whole path that finishing would give after a click at `next`, placed as it is shown.
    pub(crate) fn outcome(
        &self,
        schedule: &Schedule,
        next: Option<&Point>,
        aids: Aids,
    ) -> Vec<Point> {
        let mut points = self.shown();
        points.extend(
            next.filter(|next| points.last().is_some_and(|last| last.time < next.time)).cloned(),
        );
        self.closed(schedule, &points, aids).map(|closed| closed.points).unwrap_or_default()
    }

    fn closed(&self, schedule: &Schedule, points: &[Point], aids: Aids) -> Option<Closed> {
        points.first()?;
        let stroke = Stroke { schedule, speed: schedule.agents[self.agent].speed(), points };
        if aids.leaves_period {
            Some(stroke.as_drawn())
        } else {
            stroke.closed_on(self.period.as_ref())
        }
    }

    /// Adds a breakpoint; false if the click was on the last one, which asks to finish.
    pub(crate) fn click(&mut self, pointer: Pointer<'_>) -> bool {
        let Picker { diagram, projection } = pointer.picker;
        let last = self.shown().pop();
        if last.as_ref().is_some_and(|last| {
            projection.page_point(diagram.units.to_float(last)).distance(pointer.at)
                < FINISHING_REACH
        }) {
            return false;
        }
        let point = self.aim(pointer).map(|aim| aim.landing.point);
        if let Some(point) = point.filter(|point| last.is_none_or(|last| last.time < point.time)) {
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

    /// Replaces the agent's path with the drawn one, closed on the period unless that is lifted.
    pub(crate) fn finish(&self, document: &mut Document, aids: Aids) -> EditResult {
        if self.points.is_empty() {
            return Ok(());
        }
        let Closed { points, period } =
            self.closed(document.schedule(), &self.points, aids).ok_or(
                "the path is so long that the others would repeat too often; take some of it back",
            )?;
        document.edit("Draw path", |state| {
            state.selection = Selection::of_agent(Some(self.agent));
            period.inspect(|period| state.lengthen_period(period));
            state.set_path(self.agent, points)
        })
    }
}
