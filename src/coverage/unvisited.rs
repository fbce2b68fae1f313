//! The stretches of fence that a periodic schedule never sees.

use std::ops::{Range, RangeInclusive};

use crate::number::Number;
use crate::schedule::{Agent, Fence, Path, Schedule, Watch, Watched};

/// The parts of the watched sections that nobody sees, from left to right. A finite schedule has
/// none: its horizon ends every gap.
pub(super) fn unvisited<'a>(
    schedule: &Schedule,
    watch: &'a Watch,
) -> Vec<(Range<Number>, &'a Watched<Range<Number>>)> {
    let advances = |agent: &Agent| agent.path.first().position != agent.path.last().position;
    if schedule.fence.is_circular() && schedule.agents().any(advances) || !schedule.is_periodic() {
        return Vec::new();
    }
    beyond_all_extents(schedule, watch)
}

/// The watched stretches of a finite schedule that none of its paths comes within sight of.
pub(crate) fn never_seen(schedule: &Schedule) -> Vec<Range<Number>> {
    beyond_all_extents(schedule, &Watch::of(schedule)).into_iter().map(|(part, _)| part).collect()
}

fn beyond_all_extents<'a>(
    schedule: &Schedule,
    watch: &'a Watch,
) -> Vec<(Range<Number>, &'a Watched<Range<Number>>)> {
    let seen = seen_from(schedule, |path| path.extent().clone());
    let mut parts = Vec::new();
    let sections = &watch.sections;
    for Range { start, end } in missed_by(seen, &schedule.fence) {
        let first = sections.partition_point(|section| section.place.end <= start);
        for section in sections[first..].iter().take_while(|section| section.place.start < end) {
            let (from, to) = ((&start).max(&section.place.start), (&end).min(&section.place.end));
            parts.push((from.clone()..to.clone(), section));
        }
    }
    parts
}

/// A width of circle, in one piece, that nobody visits between time 0 and the period.
pub(super) fn widest_missed_in_a_period(schedule: &Schedule, period: &Number) -> Number {
    let times = Number::ZERO..period.clone();
    let length = schedule.fence.length();
    let reach = |path: &Path| {
        if let Some(line) = schedule.endless_line(path, &times) {
            let (left, right) = line.leg().left_to_right();
            return left.position.clone()..=right.position.clone();
        }
        let [first, last] =
            [&times.start, &times.end].map(|time| schedule.shift_at(path, time).position);
        path.extent().start() + (&first).min(&last)..=path.extent().end() + (&first).max(&last)
    };
    let missed = missed_by(seen_from(schedule, reach), &schedule.fence);
    let width = |stretch: &Range<Number>| &stretch.end - &stretch.start;
    let at_the_seam =
        missed.iter().filter(|stretch| stretch.start.is_zero() || stretch.end == *length);
    missed.iter().map(width).fold(at_the_seam.map(width).sum(), Number::max)
}

/// What each agent sees from the positions that it reaches, if that is more than a point.
fn seen_from(
    schedule: &Schedule,
    reach: impl Fn(&Path) -> RangeInclusive<Number>,
) -> impl Iterator<Item = RangeInclusive<Number>> {
    schedule.agents().filter(|agent| agent.has_sight() || agent.path.moves()).map(move |agent| {
        let (left, right) = reach(&agent.path).into_inner();
        left - agent.sight()..=right + agent.sight()
    })
}

/// What some unwrapped stretches leave of the fence, from left to right.
fn missed_by(
    stretches: impl Iterator<Item = RangeInclusive<Number>>,
    fence: &Fence,
) -> Vec<Range<Number>> {
    let mut visited = Vec::new();
    let length = fence.length();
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
