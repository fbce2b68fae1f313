//! Problems for the tests of the bounds, the planner and the search.

use crate::schedule::{Ability, Fence, FenceKind, Problem};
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
