//! The constructions with zones or sight.

use super::paths::agent;
use super::{Result, check_size, require};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Point, Problem, Schedule, Zone};

/// A schedule with the given number of agents of speed 1, and a zone between each two of `ends`.
pub(crate) fn vital_stretches(fence: Fence, agents: usize, ends: &[Number]) -> Result<Problem> {
    check_size(agents as f64, 3.0 * agents as f64, 6)?;
    let (pairs, odd) = ends.as_chunks();
    require(!pairs.is_empty() && odd.is_empty(), "ends: give two numbers for each stretch")?;
    let zones = pairs.iter().map(|[from, to]| Ok(Zone::new(from.clone(), to.clone())?));
    let zones = zones.collect::<Result<_>>()?;
    Ok(Problem { zones, ..Problem::ideal(fence, vec![Number::ONE; agents]) })
}

/// Two stations in the middle, one apart, and one `distance` from them at either end. Each agent in
/// turn shuttles between the middle two while the other goes to its own end and back.
pub(crate) fn stations(distance: usize) -> Result<Schedule> {
    require(distance >= 2, "distance must be at least 2")?;
    check_size(2.0, 4.0 * distance as f64, 7)?;
    let d = distance as i64;
    let length = 2 * d + 1;
    let period = 4 * d - 2;
    let turns = (0..2 * d - 3).map(|turn| (d + 1 + turn, d + 1 - turn % 2));
    let left = || std::iter::once((0, 0)).chain(turns.clone()).chain([(period, 0)]);
    let agents = [
        agent(1, left().map(|(time, position)| Point::new(time, position)))?,
        agent(1, left().map(|(time, position)| Point::new(time + period / 2, length - position)))?,
    ];
    let mut schedule = Schedule::new(Fence::new(FenceKind::Segment, length.into())?, agents);
    let station = |(position, target): (i64, i64)| {
        Zone::station(position.into()).with_target(Some(target.into()))
    };
    let stations = [(0, period), (d, 2), (d + 1, 2), (length, period)].into_iter().map(station);
    schedule.set_zones(stations.collect::<std::result::Result<Vec<_>, _>>()?)?;
    Ok(schedule)
}
