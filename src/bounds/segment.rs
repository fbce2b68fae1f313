//! The bound for any team on a segment: each agent adds at most its own term to the length.
//!
//! With V the top speed, an agent's term at idle time I is the larger of 2r + vI/2, which it gets by
//! sweeping, and (vI + 2r) / (1 + v/V).

use crate::number::Number;
use crate::schedule::Ability;

/// Each round settles at least one agent's term, and teams of thousands take fewer than ten.
const MAX_ROUNDS: usize = 100;

/// The least idle time at which the terms add up to a length. Somebody can move, and the sights
/// alone do not reach that length. `None` if a sum is too long to compute.
pub(super) fn least_idle_time(team: &[Ability], length: &Number) -> Option<Number> {
    let fastest = team.iter().map(|agent| &agent.speed).max()?;
    // The sum is convex and piecewise linear in I, so Newton's method reaches its root from above.
    let mut idle_time: Option<Number> = None;
    for _ in 0..MAX_ROUNDS {
        let slope_and_offset = |Ability { speed, sight }: &Ability| {
            if idle_time.as_ref().is_some_and(|time| time * (fastest - speed) > sight * 4) {
                let divisor = speed / fastest + 1;
                (speed / &divisor, sight * 2 / divisor)
            } else {
                (speed / 2, sight * 2)
            }
        };
        let (slopes, offsets): (Vec<_>, Vec<_>) = team.iter().map(slope_and_offset).unzip();
        let root = (length - Number::bounded_sum(offsets)?) / Number::bounded_sum(slopes)?;
        if idle_time.as_ref() == Some(&root) {
            return idle_time;
        }
        idle_time = Some(root);
    }
    None
}
