//! Finds the squads among the fastest agents that together gain most over the partition.
//!
//! A tier loses nothing by taking agents of consecutive ranks, so only such squads are tried.

use std::collections::HashMap;
use std::ops::Range;

use super::records::Record;
use super::roster::{ROUNDING, Roster, Squad};
use crate::number::Number;

/// The work grows exponentially with this. It allows four squads of six, in milliseconds.
const MAX_PACKED: usize = 24;

/// One bit for each rank.
type Ranks = u32;

/// A squad that gains something.
struct Offer {
    squad: Squad,
    members: Ranks,
    gain: Number,
}

struct Packing<'a> {
    offers: &'a [Offer],
    /// For some free agents: the most that they gain, and the offer that the fastest then takes.
    known: HashMap<Ranks, (Number, Option<&'a Offer>)>,
}

pub(crate) fn best_squads(roster: &Roster, records: &[Record]) -> Vec<Squad> {
    let size = roster.len().min(MAX_PACKED);
    let mut offers = Vec::new();
    for record in records.iter().filter(|record| record.size() <= size) {
        gather(roster, record, &mut Vec::new(), &mut offers);
    }
    let mut packing = Packing { offers: &offers, known: HashMap::new() };
    let mut free = offers.iter().fold(0, |all, offer| all | offer.members);
    let mut squads = Vec::new();
    while free != 0 {
        let taken = packing.best(free).1;
        squads.extend(taken.map(|offer| offer.squad.clone()));
        free &= !taken.map_or(fastest(free), |offer| offer.members);
    }
    squads
}

/// Adds each squad that gains something and whose first tiers have these ranks.
fn gather(
    roster: &Roster,
    record: &Record,
    ranks: &mut Vec<Range<usize>>,
    offers: &mut Vec<Offer>,
) {
    let Some(tier) = record.tiers.get(ranks.len()) else {
        let squad = roster.squad(record, ranks.clone());
        let members = ranks.iter().cloned().flatten().map(|rank| 1 << rank).sum();
        let gain = roster.gain(&squad);
        return offers.extend(gain.is_positive().then_some(Offer { squad, members, gain }));
    };
    let first = ranks.last().map_or(0, |run| run.end);
    for end in first + tier.count..=roster.len().min(MAX_PACKED) {
        ranks.push(end - tier.count..end);
        if may_gain(roster, record, ranks) {
            gather(roster, record, ranks, offers);
        }
        ranks.pop();
    }
}

/// Whether the speed that the first tiers leave unused is less than the record's surplus.
fn may_gain(roster: &Roster, record: &Record, ranks: &[Range<usize>]) -> bool {
    let tiers = || record.tiers.iter().zip(ranks);
    let scales = tiers().map(|(tier, run)| roster.shares[run.end - 1] / tier.speed.to_f64());
    let scale = scales.fold(f64::INFINITY, f64::min);
    let wasted = tiers().map(|(tier, run)| {
        roster.float_length(run) - scale * tier.speed.to_f64() * tier.count as f64 / 2.0
    });
    wasted.sum::<f64>() < scale * (record.surplus().to_f64() + record.length.to_f64() * ROUNDING)
}

fn fastest(ranks: Ranks) -> Ranks {
    ranks & ranks.wrapping_neg()
}

impl<'a> Packing<'a> {
    /// The fastest of the free agents either shuttles alone or leads a squad.
    fn best(&mut self, free: Ranks) -> (Number, Option<&'a Offer>) {
        if free == 0 {
            return (Number::ZERO, None);
        }
        if let Some(known) = self.known.get(&free) {
            return known.clone();
        }
        let leader = fastest(free);
        let mut best = (self.best(free & !leader).0, None);
        for offer in self.offers {
            if offer.members & leader != 0 && offer.members & !free == 0 {
                let gain = self.best(free & !offer.members).0 + &offer.gain;
                if gain > best.0 {
                    best = (gain, Some(offer));
                }
            }
        }
        self.known.insert(free, best.clone());
        best
    }
}
