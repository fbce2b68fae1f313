//! The bounds for a one-way circle, where an agent needs a whole lap to come back.
//!
//! At idle time 1 on a circle of length x, an agent of speed v makes at most one in ⌈x / v⌉ of the
//! visits of a position where nobody waits. Those shares must add up to 1.

use std::cmp::Ordering;

use crate::construct::circle::best_runners;
use crate::number::{Ball, Number};

/// For so many agents without sight, or fewer, nothing beats the runners.
pub(super) const MOST_WHO_SHOULD_RUN: usize = 4;
/// Enough for speeds within a factor of a million of each other. Stopping early only weakens the bound.
const MAX_HALVINGS: usize = 100;

/// No longer circle can have idle time 1. The speeds are positive, and add up to `total`.
pub(super) fn longest_circle(speeds: &[Number], total: Number) -> Number {
    // The shares fall only just after a multiple of a speed, so the answer is such a multiple.
    let (runners, speed) = best_runners(speeds);
    let (mut low, mut high) = (speed * Number::from(runners), total);
    for _ in 0..MAX_HALVINGS {
        if low >= high {
            break;
        }
        let quarter = (&high - &low) / 4;
        let middle = Number::simplest_between(&(&low + &quarter), &(&high - quarter));
        // ⌈x / v⌉ for an x just above the middle.
        let gaps: Vec<Number> = speeds.iter().map(|speed| middle.floor_div(speed) + 1).collect();
        let each = || speeds.iter().zip(&gaps);
        match shares_suffice(&gaps) {
            Some(true) => low = each().map(|(speed, gaps)| speed * gaps).min().unwrap_or(middle),
            Some(false) => {
                high = each().map(|(speed, gaps)| speed * (gaps - 1)).max().unwrap_or(middle);
            }
            None => break,
        }
    }
    high
}

/// Whether the inverses add up to 1 or more. `None` if the sum is too long to compute.
fn shares_suffice(gaps: &[Number]) -> Option<bool> {
    let sum =
        gaps.iter().fold(Ball::from(&Number::ZERO), |sum, gaps| sum + Ball::from(&gaps.recip()));
    let order = sum
        .compare(Ball::from(&Number::ONE))
        .or_else(|| Some(Number::bounded_sum(gaps.iter().map(Number::recip))?.cmp(&Number::ONE)));
    order.map(Ordering::is_ge)
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    /// Whether the slots, which count visits from a meeting at slot 0, can be given to four harmonic
    /// agents. Below idle time 1, two visits by agent i are more than i slots apart.
    fn can_be_filled(slots: &[i32], taken: &[(i32, i32)]) -> bool {
        let Some((&slot, rest)) = slots.split_first() else { return true };
        (1..=4).any(|agent| {
            taken.iter().all(|&(other, by)| by != agent || (slot - other).abs() > agent)
                && can_be_filled(rest, &[taken, &[(slot, agent)]].concat())
        })
    }

    #[test]
    fn the_third_of_four_harmonic_agents_can_meet_only_the_fourth() {
        let can_meet = |other| can_be_filled(&[-3, -2, -1, 1, 2, 3], &[(0, 3), (0, other)]);
        assert_eq!([1, 2, 4].map(can_meet), [false, false, true]);
    }

    #[test]
    fn the_longest_circle_is_the_last_multiple_of_a_speed_at_which_the_shares_reach_one() {
        let mut random = seeded(1);
        for _ in 0..200 {
            let speeds: Vec<Number> = (0..random.random_range(1..8))
                .map(|_| Number::ratio(random.random_range(1..6), random.random_range(1..6)))
                .collect();
            let total: Number = speeds.iter().sum();
            let multiples = speeds.iter().flat_map(|speed| {
                (1..).map(move |times: i64| speed * times).take_while(|length| *length <= total)
            });
            let suffices = |length: &Number| {
                speeds.iter().map(|speed| (length / speed).ceil().recip()).sum::<Number>()
                    >= Number::ONE
            };
            let expected = multiples.filter(suffices).max().unwrap();
            assert_eq!(longest_circle(&speeds, total), expected);
        }
    }
}
