//! The stretches of fence that a periodic schedule never visits.

use std::ops::Range;

use crate::number::Number;
use crate::schedule::Schedule;

/// From left to right, within one lap. A finite schedule has none: its horizon ends every gap.
pub(super) fn unvisited(schedule: &Schedule) -> Vec<Range<Number>> {
    let (fence, length) = (&schedule.fence, schedule.fence.length());
    let paths = || schedule.agents().map(|agent| &agent.path);
    let goes_round =
        fence.is_circular() && paths().any(|path| path.first().position != path.last().position);
    if goes_round || !schedule.is_periodic() {
        return Vec::new();
    }
    let mut visited = Vec::new();
    for extent in
        paths().map(crate::schedule::Path::extent).filter(|extent| extent.start() != extent.end())
    {
        if fence.is_circular() {
            let start = fence.wrap(extent.start());
            let end = &start + (extent.end() - extent.start());
            visited.extend([(&start - length, &end - length), (start, end)]);
        } else {
            visited.push((extent.start().min(length).clone(), extent.end().clone()));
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
