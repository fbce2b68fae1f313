//! The few shapes of path that the constructions are made of.

use std::ops::Range;

use super::Result;
use crate::number::Number;
use crate::schedule::{Agent, Leg, Path, Point};

/// A fraction as the papers print it.
pub(crate) type Fraction = (i64, i64);

pub(crate) fn exact((numerator, denominator): Fraction) -> Number {
    Number::ratio(numerator, denominator)
}

pub(crate) fn agent(
    speed: impl Into<Number>,
    points: impl IntoIterator<Item = Point>,
) -> Result<Agent> {
    Ok(Agent::new(speed.into(), Path::new(points)?)?)
}

/// An agent made from a table of (time, position).
pub(crate) fn tabled(speed: Fraction, points: &[(Fraction, Fraction)]) -> Result<Agent> {
    agent(
        exact(speed),
        points.iter().map(|&(time, position)| Point::new(exact(time), exact(position))),
    )
}

pub(crate) fn standing(speed: &Number) -> Result<Agent> {
    agent(speed, [Point::new(0, 0)])
}

/// Goes from a point to `far` and back at top speed.
pub(crate) fn shuttle(
    speed: impl Into<Number>,
    start: Point,
    far: impl Into<Number>,
) -> Result<Agent> {
    let speed = speed.into();
    let far = far.into();
    let way = (&far - &start.position).abs() / &speed;
    let turn = Point::new(&start.time + &way, far);
    let end = Point::new(&start.time + way * 2, &start.position);
    agent(speed, [start, turn, end])
}

/// Laps a circle through a point at `velocity`, which may be less than its top speed.
pub(crate) fn runner(
    speed: impl Into<Number>,
    velocity: &Number,
    start: Point,
    length: &Number,
) -> Result<Agent> {
    let end = Point::new(&start.time + length / velocity, &start.position + length);
    agent(speed, [start, end])
}

/// The agent with every breakpoint replaced, and another top speed.
pub(crate) fn transformed(
    original: &Agent,
    speed: &Number,
    map: impl Fn(&Point) -> Point,
) -> Result<Agent> {
    agent(speed, original.path.points().iter().map(map))
}

/// Waits at an end of the fence for as long as it would have been beyond it.
pub(crate) fn confined(original: &Agent, fence: &Range<Number>) -> Result<Agent> {
    let clamp =
        |point: &Point| Point::new(&point.time, (&point.position).clamp(&fence.start, &fence.end));
    let mut points: Vec<Point> = original.path.points().iter().map(clamp).collect();
    for leg in original.path.legs() {
        let (left, right) = leg.left_to_right();
        let crossed = [&fence.start, &fence.end]
            .into_iter()
            .filter(|&end| left.position < *end && *end < right.position);
        points.extend(crossed.map(|end| Point::new(leg.time_at(end), end)));
    }
    points.sort();
    let is_inside_wait = |index: usize| {
        (1..points.len() - 1).contains(&index)
            && [index - 1, index]
                .iter()
                .all(|&leg| Leg { from: &points[leg], to: &points[leg + 1] }.is_wait())
    };
    agent(
        original.speed(),
        (0..points.len())
            .filter(|&index| !is_inside_wait(index))
            .map(|index| points[index].clone()),
    )
}
