//! The stretches of fence that a periodic schedule never visits.

use std::ops::{Range, RangeInclusive};

use crate::number::Number;
use crate::schedule::{Fence, Path, Schedule};

/// From left to right, within one lap. A finite schedule has none: its horizon ends every gap.
pub(super) fn unvisited(schedule: &Schedule) -> Vec<Range<Number>> {
    let goes_round = schedule.fence.is_circular()
        && moving_paths(schedule).any(|path| path.first().position != path.last().position);
    if goes_round || !schedule.is_periodic() {
        return Vec::new();
    }
    missed_by(moving_paths(schedule).map(|path| path.extent().clone()), &schedule.fence)
}

/// A width of circle, in one piece, that nobody visits between time 0 and the period.
pub(super) fn widest_missed_in_a_period(schedule: &Schedule, period: &Number) -> Number {
    let (times, length) = (Number::ZERO..period.clone(), schedule.fence.length());
    let reach = |path: &Path| {
        if let Some(line) = schedule.endless_line(path, &times) {
            let (left, right) = line.leg().left_to_right();
            return left.position.clone()..=right.position.clone();
        }
        let [first, last] =
            [&times.start, &times.end].map(|time| schedule.shift_at(path, time).position);
        path.extent().start() + (&first).min(&last)..=path.extent().end() + (&first).max(&last)
    };
    let missed = missed_by(moving_paths(schedule).map(reach), &schedule.fence);
    let width = |stretch: &Range<Number>| &stretch.end - &stretch.start;
    let at_the_seam =
        missed.iter().filter(|stretch| stretch.start.is_zero() || stretch.end == *length);
    missed.iter().map(width).fold(at_the_seam.map(width).sum(), Number::max)
}

fn moving_paths(schedule: &Schedule) -> impl Iterator<Item = &Path> {
    schedule.agents().map(|agent| &agent.path).filter(|path| path.moves())
}

/// What some unwrapped stretches leave of the fence, from left to right.
fn missed_by(
    stretches: impl Iterator<Item = RangeInclusive<Number>>,
    fence: &Fence,
) -> Vec<Range<Number>> {
    let (mut visited, length) = (Vec::new(), fence.length());
    for stretch in stretches {
        if fence.is_circular() {
            let start = fence.wrap(stretch.start());
            let end = &start + (stretch.end() - stretch.start());
            visited.extend([(&start - length, &end - length), (start, end)]);
        } else {
            visited.push((stretch.start().min(length).clone(), stretch.end().clone()));
        }
    }
    visited.sort_by(|one, other| one.0.cmp(&other.0));
    visited.push((length.clone(), length.clone()));

    let mut reached = Number::ZERO;
    let mut stretches = Vec::new();
    for (start, end) in visited {
        if start > reached {
            stretches.push(reached.clone()..start);
        }
        reached = reached.max(end);
    }
    stretches
}
