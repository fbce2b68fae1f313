//! A team in order of speed, and the squads that can be formed of it.
//!
//! Squads are chosen by rank: the fastest agent has rank 0. An added or a faster agent lowers the
//! speed at no rank, so the best of any fixed set of choices cannot get worse. Each search for
//! squads finds the very best of such a set, and that is why a better team never gets a worse plan.

use std::ops::Range;

use super::records::Record;
use crate::construct::circle::by_speed;
use crate::number::Number;

/// Floats only rule choices out, and allow this share for their errors. A sum of a million speeds
/// is off by less.
pub(super) const ROUNDING: f64 = 1e-9;

pub(crate) struct Roster {
    /// The agent at each rank.
    pub(crate) agents: Vec<usize>,
    pub(crate) speeds: Vec<Number>,
    /// Each speed as a share of the fastest.
    pub(super) shares: Vec<f64>,
    /// The sum of the shares from each rank on. Summing from the slowest keeps small ones accurate.
    tails: Vec<f64>,
}

/// Agents that follow a record.
#[derive(Clone, Debug)]
pub(crate) struct Squad {
    pub(crate) record: Record,
    /// Who plays each tier of the record.
    pub(crate) ranks: Vec<Range<usize>>,
    /// The most by which the record's speeds can be multiplied.
    pub(crate) scale: Number,
}

impl Roster {
    /// The speeds must be positive.
    pub(crate) fn new(speeds: &[Number]) -> Self {
        let agents = by_speed(speeds);
        let speeds: Vec<Number> = agents.iter().map(|&agent| speeds[agent].clone()).collect();
        let shares: Vec<f64> = speeds.iter().map(|speed| (speed / &speeds[0]).to_f64()).collect();
        let mut tails = vec![0.0; shares.len() + 1];
        for (rank, share) in shares.iter().enumerate().rev() {
            tails[rank] = tails[rank + 1] + share;
        }
        Self { agents, speeds, shares, tails }
    }

    pub(crate) fn len(&self) -> usize {
        self.agents.len()
    }

    pub(crate) fn squad(&self, record: &Record, ranks: Vec<Range<usize>>) -> Squad {
        let scales = (record.tiers.iter().zip(&ranks))
            .map(|(tier, run)| &self.speeds[run.end - 1] / &tier.speed);
        Squad { record: record.clone(), scale: scales.min().unwrap_or_default(), ranks }
    }

    /// The fastest agents, of whom there must be enough.
    pub(crate) fn fastest_squad(&self, record: &Record) -> Squad {
        self.squad(record, fastest_ranks(record).collect())
    }

    pub(crate) fn members<'a>(&'a self, squad: &'a Squad) -> impl Iterator<Item = usize> + 'a {
        squad.ranks.iter().cloned().flatten().map(|rank| self.agents[rank])
    }

    /// How much more a squad guards at idle time 1 than its members would in a partition.
    pub(crate) fn gain(&self, squad: &Squad) -> Number {
        let speeds = squad.ranks.iter().flat_map(|run| &self.speeds[run.clone()]);
        squad.length() - speeds.sum::<Number>() / 2
    }

    /// What some agents guard in a partition, in the unit of the shares.
    pub(super) fn float_length(&self, run: &Range<usize>) -> f64 {
        (self.tails[run.start] - self.tails[run.end]) / 2.0
    }
}

/// The ranks for each tier, when the fastest agents play the record.
pub(super) fn fastest_ranks(record: &Record) -> impl Iterator<Item = Range<usize>> {
    record.tiers.iter().scan(0, |taken, tier| {
        *taken += tier.count;
        Some(*taken - tier.count..*taken)
    })
}

impl Squad {
    /// What it guards at idle time 1.
    pub(crate) fn length(&self) -> Number {
        &self.record.length * &self.scale
    }
}
