//! Problems for the tests of the bounds, the planner and the search.

use rand::Rng;

use crate::number::Number;
use crate::schedule::{Ability, Fence, FenceKind, Problem, Schedule, Zone};
use crate::testing::{number, zones};

/// The team is `"speed, speed sight, …"`, and the zones are as for [`zones`].
pub(crate) fn problem(kind: FenceKind, length: &str, watched: &str, team: &str) -> Problem {
    let ability = |text: &str| {
        let (speed, sight) = text.split_once(' ').unwrap_or((text, "0"));
        Ability { speed: number(speed), sight: number(sight) }
    };
    let team = team.split(',').map(str::trim).filter(|text| !text.is_empty()).map(ability);
    let fence = Fence::new(kind, number(length)).unwrap();
    Problem { zones: zones(watched), team: team.collect(), ..Problem::ideal(fence, []) }
}

/// Up to four on a grid of halves, stations and zones round the seam among them.
pub(crate) fn random_zones(fence: &Fence, with_targets: bool, random: &mut impl Rng) -> Vec<Zone> {
    let halves = (fence.length() * 2).to_i64().unwrap();
    let zone = |_| {
        let from = random.random_range(0..=halves);
        let room = if fence.is_circular() { halves } else { halves - from };
        let width = random.random_range(0..=room) / random.random_range(1..=4);
        let target = (with_targets && random.random_bool(0.8)).then(|| random.random_range(1..=6));
        let zone = Zone::new(Number::ratio(from, 2), Number::ratio(from + width, 2)).unwrap();
        zone.with_target(target.map(Number::from)).unwrap()
    };
    let mut zones: Vec<Zone> = (0..4).map(zone).collect();
    zones.truncate(random.random_range(0..=4));
    zones
}

pub(crate) fn with_random_zones_and_sights(
    mut schedule: Schedule,
    random: &mut impl Rng,
) -> Schedule {
    schedule.set_zones(random_zones(&schedule.fence, random.random_bool(0.4), random)).unwrap();
    let widest = random.random_range(0..=2);
    for agent in 0..schedule.agents.len() {
        let sight = Number::ratio(random.random_range(0..=widest), 4);
        schedule.agent_mut(agent).set_sight(sight).unwrap();
    }
    schedule
}
