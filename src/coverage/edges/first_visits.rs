//! The edges that can end a gap which lasts far beyond its band.
//!
//! Only an agent's first visit of a position after the band can end such a gap. So a fast agent
//! costs a few legs, however many it makes while a slow one is away.

use std::ops::Range;

use super::sight_lines::{Trace, Tracer};
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::coverage::gap::LegId;
use crate::coverage::sweep::exact_edge::{Edge, FloatEdge};
use crate::number::Number;
use crate::schedule::{Path, PlacedLeg, Schedule};

/// Adds to a band's edges those that, within some later `times`, first pass where these lie.
///
/// One that is there already may come again, which does no harm: overlaps need no care, and these
/// edges leave the sight count alone, since no gap that matters begins after the band.
pub(super) fn add_first_visits<'a>(
    edges: &mut Vec<Edge>,
    schedule: &Schedule,
    tracers: impl Iterator<Item = &'a Tracer>,
    strip: &Range<Number>,
    times: &Range<Number>,
    control: &Control,
) -> Result<(), AnalysisError> {
    let waiting = stretches_under(edges);
    let is_awaited = |left: &Number, right: &Number| {
        let first = waiting.get(waiting.partition_point(|stretch| stretch.end < *left));
        *left < strip.end
            && *right > strip.start
            && first.is_some_and(|first| first.start <= *right)
    };
    for (index, (agent, tracer)) in schedule.agents().zip(tracers).enumerate() {
        let fence = &schedule.fence;
        let path = &agent.path;
        let sight = &tracer.sight;
        if !fence.is_circular()
            && !is_awaited(&(path.extent().start() - sight), &(path.extent().end() + sight))
        {
            continue;
        }
        let mut add = |placed: &PlacedLeg, trace: Trace, times: &Range<Number>| {
            tracer.each_lap(trace, placed, fence, times, |_, ends| {
                if trace.change(placed.leg()) >= 0
                    && is_awaited(&ends[0].position, &ends[1].position)
                {
                    let float = FloatEdge::new(ends.each_ref());
                    let leg = LegId::new(index, placed.index);
                    edges.push(Edge::new(ends, float, Some(leg), 0));
                }
                Ok(control.check()?)
            })
        };
        let times = until_it_has_been_everywhere(schedule, path, times);
        tracer.each_end(
            schedule,
            path,
            &times,
            |leg| leg == 0,
            |placed, trace| add(placed, trace, &times),
        )?;
        for &trace in tracer.along_a_leg().iter().filter(|_| path.moves()) {
            each_leg_onto_new_ground(
                schedule,
                tracer.path(trace, path),
                &times,
                control,
                |placed, times| add(placed, trace, times),
            )?;
        }
    }
    Ok(control.check()?)
}

/// The fence under some edges, as separate stretches from left to right.
fn stretches_under(edges: &[Edge]) -> Vec<Range<Number>> {
    let mut stretches: Vec<Range<Number>> =
        edges.iter().map(|edge| edge.left.position.clone()..edge.right.position.clone()).collect();
    stretches.sort_unstable_by(|one, other| one.start.cmp(&other.start));
    stretches.dedup_by(|next, kept| {
        let joins = next.start <= kept.end;
        if joins && next.end > kept.end {
            kept.end = next.end.clone();
        }
        joins
    });
    stretches
}

/// A path that does not advance has been everywhere after one cycle.
fn until_it_has_been_everywhere(
    schedule: &Schedule,
    path: &Path,
    times: &Range<Number>,
) -> Range<Number> {
    let cycle = schedule.cycle_of(path).filter(|cycle| cycle.position.is_zero());
    let one_cycle = cycle.map(|cycle| &times.start + cycle.time).filter(|end| *end < times.end);
    times.start.clone()..one_cycle.unwrap_or(times.end.clone())
}

/// Each leg that goes where the path has not been since the `times` began, with the times in
/// which it does. On a circle these hold one lap at most.
fn each_leg_onto_new_ground(
    schedule: &Schedule,
    path: &Path,
    times: &Range<Number>,
    control: &Control,
    mut take: impl FnMut(&PlacedLeg, &Range<Number>) -> Result<(), AnalysisError>,
) -> Result<(), AnalysisError> {
    let is_circular = schedule.fence.is_circular();
    let length = schedule.fence.length();
    let cycle = schedule.cycle_of(path);
    let advances = cycle.as_ref().is_some_and(|cycle| !cycle.position.is_zero());
    let jumps = cycle.is_some() && !is_circular && path.first().position != path.last().position;
    let mut reached: Option<(Number, Number)> = None;
    let legs = schedule.unroll(path, times, |leg| !path.leg(leg).is_wait());
    for placed in legs.take_while(|_| !control.is_cancelled()) {
        let clipped = placed.clipped(times);
        let (from, to) = (&clipped.from, &clipped.to);
        let (low, high) =
            reached.get_or_insert_with(|| (from.position.clone(), from.position.clone()));
        if !jumps && *low <= to.position && to.position <= *high {
            continue;
        }
        (*low, *high) = ((&*low).min(&to.position).clone(), (&*high).max(&to.position).clone());
        let has_gone_round = is_circular && &*high - &*low >= *length;
        let mut end = to.time.clone();
        if has_gone_round {
            end = end.min(&from.time + length / clipped.leg().velocity().abs());
        }
        take(&placed, &(from.time.clone()..end))?;
        let has_been_everywhere = (&*low, &*high) == (path.extent().start(), path.extent().end());
        if has_gone_round || has_been_everywhere && !advances && !jumps {
            break;
        }
    }
    Ok(())
}
