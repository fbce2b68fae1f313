//! Who passes one position just before and just after some time.

use super::{Coverage, Visit};
use crate::number::Number;
use crate::schedule::{Fence, PlacedLeg, Point, Schedule};

/// A search through more legs than this gives up, since it runs while the pointer moves.
const MAX_LEGS_SEARCHED: usize = 50_000;

/// The last visit up to a point's time and the first after it, by moving agents.
/// `None` if that takes too long to find out.
pub(crate) fn visits_around(
    schedule: &Schedule,
    coverage: &Coverage,
    point: &Point,
) -> Option<[Option<Visit>; 2]> {
    let reach = coverage.idle_time().finite().or(coverage.period())? * 2;
    let mut times = &point.time - &reach..&point.time + &reach;
    if let Some(horizon) = schedule.horizon() {
        times = times.start.max(Number::ZERO)..times.end.min(horizon.clone());
    }
    let (mut before, mut after): (Option<Visit>, Option<Visit>) = (None, None);
    let mut searched = 0;
    for (agent, path) in schedule.agents().map(|agent| &agent.path).enumerate() {
        if times.is_empty()
            || !schedule.fence.is_circular() && !path.extent().contains(&point.position)
        {
            continue;
        }
        for placed in schedule.unroll(path, &times, |_| true) {
            searched += 1;
            if searched > MAX_LEGS_SEARCHED {
                return None;
            }
            let passes = nearest_passes(&schedule.fence, &placed, point);
            for time in passes.into_iter().filter(|time| times.start <= *time && *time <= times.end)
            {
                if time <= point.time && before.as_ref().is_none_or(|visit| time > visit.time) {
                    before = Some(Visit::new(schedule, agent, placed.index, time));
                } else if time > point.time && after.as_ref().is_none_or(|visit| time < visit.time)
                {
                    after = Some(Visit::new(schedule, agent, placed.index, time));
                }
            }
        }
    }
    Some([before, after])
}

/// When a leg passes a point's position: on a circle, in the laps closest to the point's time.
fn nearest_passes(fence: &Fence, placed: &PlacedLeg, point: &Point) -> Vec<Number> {
    let (leg, length) = (placed.leg(), fence.length());
    let (left, right) = leg.left_to_right();
    let mut positions = vec![point.position.clone()];
    if fence.is_circular() {
        let then = leg.position_at((&point.time).clamp(&leg.from.time, &leg.to.time));
        let behind = &point.position + (then - &point.position).floor_div(length) * length;
        positions = vec![&behind - length, &behind + length, behind];
    }
    positions.retain(|position| {
        !leg.is_wait() && left.position <= *position && *position <= right.position
    });
    positions.iter().map(|position| leg.time_at(position)).collect()
}
