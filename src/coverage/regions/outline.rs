//! The boundary of a union of trapezoids.
//!
//! Every trapezoid is walked anticlockwise. Shared sides are then walked once each way and
//! cancel, and the steps that remain link up into loops.

use crate::coverage::sweep::trapezoid::Trapezoid;
use crate::number::Number;
use crate::schedule::Point;

/// The outer loop comes first. No corner lies straight between its neighbours.
pub(super) fn loops(pieces: &[Trapezoid]) -> Vec<Vec<Point>> {
    let mut steps = unshared_sides(pieces);
    for Trapezoid { left, right } in pieces {
        steps.extend([
            (left.start_point(), right.start_point()),
            (right.end_point(), left.end_point()),
        ]);
    }
    steps.sort_unstable();

    let mut walked = vec![false; steps.len()];
    let mut loops = Vec::new();
    for first in 0..steps.len() {
        let mut corners = Vec::new();
        let mut next = Some(first).filter(|&step| !walked[step]);
        while let Some(step) = next {
            walked[step] = true;
            let (from, to) = &steps[step];
            corners.push(from);
            let leaving = steps.partition_point(|(start, _)| start < to)..steps.len();
            next = leaving.take_while(|&step| steps[step].0 == *to).find(|&step| !walked[step]);
        }
        if !corners.is_empty() {
            loops.push(without_straight_corners(&corners));
        }
    }
    loops
}

fn unshared_sides(pieces: &[Trapezoid]) -> Vec<(Point, Point)> {
    let mut changes: Vec<(&Number, &Number, i32)> = Vec::new();
    for (side, direction) in pieces.iter().flat_map(|piece| [(&piece.right, 1), (&piece.left, -1)])
    {
        changes.extend([
            (&side.position, &side.start, direction),
            (&side.position, &side.end, -direction),
        ]);
    }
    changes.sort_unstable();

    let mut steps = Vec::new();
    let mut direction = 0;
    for (&(position, start, change), &(_, end, _)) in changes.iter().zip(changes.iter().skip(1)) {
        direction += change;
        if direction != 0 && start != end {
            let (earlier, later) = (Point::new(start, position), Point::new(end, position));
            steps.push(if direction > 0 { (earlier, later) } else { (later, earlier) });
        }
    }
    steps
}

fn without_straight_corners(corners: &[&Point]) -> Vec<Point> {
    let count = corners.len();
    let turns = |&index: &usize| {
        !corners[index]
            .is_in_line_with(corners[(index + count - 1) % count], corners[(index + 1) % count])
    };
    (0..count).filter(turns).map(|index| corners[index].clone()).collect()
}
