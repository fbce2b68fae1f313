//! Cuts a path to some times, and keeps it to a stretch of fence.

use std::ops::Range;

use crate::number::Number;
use crate::schedule::copies::{Touch, legs_during};
use crate::schedule::{Leg, Point};

/// The part of a path from time 0 to the horizon; none if it has no time there.
pub(super) fn within_horizon(mut points: Vec<Point>, horizon: &Number) -> Vec<Point> {
    if points.len() < 2 {
        points.retain(|point| !point.time.is_negative() && point.time <= *horizon);
        return points;
    }
    let legs = legs_during(&points, Point::time, [&Number::ZERO, horizon], Touch::Ignored);
    if legs.is_empty() {
        return Vec::new();
    }
    points.truncate(legs.end + 1);
    points.drain(..legs.start);
    let at = |leg: &[Point], time: &Number| {
        Point::new(time, Leg { from: &leg[0], to: &leg[1] }.position_at(time))
    };
    let last = points.len() - 1;
    if points[last].time > *horizon {
        points[last] = at(&points[last - 1..], horizon);
    }
    if points[0].time.is_negative() {
        points[0] = at(&points, &Number::ZERO);
    }
    points
}

/// The same path, except that it waits at an end of a stretch while it would be beyond it.
pub(super) fn confined(points: Vec<Point>, Range { start, end }: &Range<Number>) -> Vec<Point> {
    if points.iter().all(|point| (start..=end).contains(&&point.position)) {
        return points;
    }
    let mut kept: Vec<Point> = Vec::with_capacity(points.len());
    let mut keep = |point: Point| {
        let is_at_an_end = point.position == *start || point.position == *end;
        if is_at_an_end
            && matches!(&kept[..], [.., one, other] if [one, other].iter().all(|before| before.position == point.position))
        {
            kept.pop();
        }
        kept.push(point);
    };
    for (index, to) in points.iter().enumerate() {
        if let Some(from) = points[..index].last() {
            let leg = Leg { from, to };
            let is_forwards = from.position < to.position;
            let (left, right) = leg.left_to_right();
            for border in if is_forwards { [start, end] } else { [end, start] } {
                if left.position < *border && *border < right.position {
                    keep(Point::new(leg.time_at(border), border));
                }
            }
        }
        keep(Point::new(&to.time, (&to.position).clamp(start, end)));
    }
    kept
}
