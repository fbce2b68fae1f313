//! Finds the one squad, of any size, that gains most over the partition.
//!
//! At a given scale the best squad takes the slowest agents that will do, and at the best scale
//! some member goes at top speed. So the search is over each record, each of its tiers, and the rank
//! of that member. It halves ranges of ranks, the most promising first, until none can win.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::records::{Record, Tier};
use super::roster::{ROUNDING, Roster, Squad, fastest_ranks};
use crate::control::Control;
use crate::number::Number;

/// The squads of a record in which the slowest member of a tier sets the scale and has one of some ranks.
struct Prospect<'a> {
    record: &'a Record,
    tier: &'a Tier,
    ranks: Range<usize>,
    /// None of them gains more, in the unit of the roster's shares.
    promise: f64,
}

/// `None` if no squad gains anything. No record may need more agents than there are.
pub(crate) fn best_squad(roster: &Roster, records: &[Record], control: &Control) -> Option<Squad> {
    let whole = records.iter().take_while(|_| !control.is_cancelled()).flat_map(|record| {
        let tiers = record.tiers.iter().zip(fastest_ranks(record));
        tiers.filter_map(|(tier, run)| {
            Prospect::new(roster, record, tier, run.end - 1..roster.len())
        })
    });
    let mut prospects: BinaryHeap<Prospect<'_>> = whole.collect();
    let mut best = None;
    let mut best_gain = Number::ZERO;
    let mut to_beat = 0.0;
    while let Some(Prospect { record, tier, ranks, .. }) =
        prospects.pop().filter(|prospect| prospect.promise > to_beat && !control.is_cancelled())
    {
        let speed = &roster.speeds[ranks.start];
        if *speed != roster.speeds[ranks.end - 1] {
            let middle = usize::midpoint(ranks.start, ranks.end);
            let halves = [ranks.start..middle, middle..ranks.end].into_iter();
            prospects.extend(halves.filter_map(|half| Prospect::new(roster, record, tier, half)));
        } else if let Some(squad) = squad_at(roster, record, &(speed / &tier.speed)) {
            let gain = roster.gain(&squad);
            if gain > best_gain {
                to_beat = (&gain / &roster.speeds[0]).to_f64();
                (best, best_gain) = (Some(squad), gain);
            }
        }
    }
    best
}

fn squad_at(roster: &Roster, record: &Record, scale: &Number) -> Option<Squad> {
    let ranks = slowest_ranks(record, |tier| {
        let needed = &tier.speed * scale;
        roster.speeds.partition_point(|speed| *speed >= needed)
    })?;
    Some(roster.squad(record, ranks))
}

/// The slowest agents for each tier, given how many are fast enough for it. `None` if too few are.
fn slowest_ranks(record: &Record, able: impl Fn(&Tier) -> usize) -> Option<Vec<Range<usize>>> {
    let mut ranks = Vec::new();
    let mut free = usize::MAX;
    for tier in record.tiers.iter().rev() {
        let end = able(tier).min(free);
        free = end.checked_sub(tier.count)?;
        ranks.push(free..end);
    }
    ranks.reverse();
    Some(ranks)
}

impl<'a> Prospect<'a> {
    /// `None` if it surely gains nothing.
    fn new(
        roster: &Roster,
        record: &'a Record,
        tier: &'a Tier,
        ranks: Range<usize>,
    ) -> Option<Self> {
        let scale_at = |rank: usize, tier: &Tier| roster.shares[rank] / tier.speed.to_f64();
        let highest = (record.tiers.iter().zip(fastest_ranks(record)))
            .map(|(tier, run)| scale_at(run.end - 1, tier))
            .fold(scale_at(ranks.start, tier), f64::min);
        let lowest = scale_at(ranks.end - 1, tier) * (1.0 - ROUNDING);
        // The squads of this range guard no more than at the highest scale, with agents no slower than at the lowest.
        let cheapest = slowest_ranks(record, |tier| {
            let needed = tier.speed.to_f64() * lowest;
            roster.shares.partition_point(|&share| share >= needed)
        })?;
        let length = highest * record.length.to_f64();
        let given_up: f64 = cheapest.iter().map(|run| roster.float_length(run)).sum();
        let promise =
            (length - given_up).min(highest * record.surplus().to_f64()) + length * ROUNDING;
        (promise > 0.0).then_some(Self { record, tier, ranks, promise })
    }
}

impl Ord for Prospect<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.promise.total_cmp(&other.promise)
    }
}

impl PartialOrd for Prospect<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Prospect<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Prospect<'_> {}
