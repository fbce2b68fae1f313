//! Divides a fence among squads that know a better way than the partition, and lone shuttles.

use std::collections::BTreeMap;

use super::Repertoire;
use crate::construct::circle::cast;
use crate::construct::paths::{shuttle, transformed};
use crate::construct::{Result, segment};
use crate::number::Number;
use crate::schedule::{Fence, Point, Schedule};

/// The two patterns, and then the lone shuttles.
const PART_NAMES: [&str; 3] = ["six-agents", "blocks", "partition"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pattern {
    SixAgents,
    Blocks,
}

/// Agents whose speeds are a model's, times `scale`.
#[derive(Clone, Debug)]
struct Squad {
    pattern: Pattern,
    /// It has idle time 1.
    model: Schedule,
    scale: Number,
    /// Who plays each agent of the model.
    members: Vec<usize>,
}

/// Squads side by side, and everybody else shuttling on a part of their own.
#[derive(Clone, Debug)]
pub(super) struct Division {
    squads: Vec<Squad>,
    others: Vec<usize>,
}

/// The plain partition, and each different way of forming squads greedily.
pub(super) fn divisions(speeds: &[Number], repertoire: Repertoire) -> Vec<Division> {
    use Pattern::{Blocks, SixAgents};
    if repertoire == Repertoire::Textbook {
        return vec![Division::greedy(speeds, &[])];
    }
    let orders: [&[Pattern]; 5] =
        [&[], &[SixAgents], &[Blocks], &[SixAgents, Blocks], &[Blocks, SixAgents]];
    let mut divisions: Vec<Division> = Vec::new();
    for division in orders.map(|patterns| Division::greedy(speeds, patterns)) {
        if divisions.iter().all(|known| known.others != division.others) {
            divisions.push(division);
        }
    }
    divisions
}

/// The agents that are still free, by speed.
type Pool = BTreeMap<Number, Vec<usize>>;

impl Pattern {
    /// Takes the largest squad at some scale out of the pool, if there is one.
    fn recruit(self, pool: &mut Pool, scale: &Number) -> Option<Squad> {
        let free = |numerator, denominator| {
            pool.get(&(scale * Number::ratio(numerator, denominator))).map_or(0, Vec::len)
        };
        let model = match self {
            Self::SixAgents => {
                (free(1, 1) >= 4 && free(7, 3) >= 1 && free(1, 2) >= 1).then(segment::six_agents)
            }
            // A single block does worse than the partition.
            Self::Blocks => Some((free(5, 1) / 3).min(free(1, 1).saturating_sub(1)))
                .filter(|&count| count >= 2)
                .map(segment::blocks),
        }?;
        let model = model.ok()?;
        let members = model
            .agents()
            .map(|part| pool.get_mut(&(part.speed() * scale))?.pop())
            .collect::<Option<_>>()?;
        Some(Squad { pattern: self, model, scale: scale.clone(), members })
    }
}

impl Division {
    fn greedy(speeds: &[Number], patterns: &[Pattern]) -> Self {
        let mut pool = Pool::new();
        for (agent, speed) in speeds.iter().enumerate().rev() {
            pool.entry(speed.clone()).or_default().push(agent);
        }
        // Both patterns have agents of speed 1, and the faster a squad the more it gains.
        let scales: Vec<Number> = pool.keys().rev().cloned().collect();
        let mut squads = Vec::new();
        for pattern in patterns {
            for scale in &scales {
                squads.extend(std::iter::from_fn(|| pattern.recruit(&mut pool, scale)));
            }
        }
        let mut others: Vec<usize> = pool.into_values().flatten().collect();
        others.sort_unstable();
        Self { squads, others }
    }

    pub(super) fn name(&self) -> String {
        let uses = |pattern| self.squads.iter().any(|squad| squad.pattern == pattern);
        let used = [uses(Pattern::SixAgents), uses(Pattern::Blocks), !self.others.is_empty()];
        let parts =
            PART_NAMES.into_iter().zip(used).filter_map(|(name, used)| used.then_some(name));
        parts.collect::<Vec<_>>().join(" + ")
    }

    /// Whether some division has this name.
    pub(super) fn is_name(name: &str) -> bool {
        name.split(" + ").all(|part| PART_NAMES.contains(&part))
    }

    /// The length it guards with idle time 1.
    pub(super) fn capacity(&self, speeds: &[Number]) -> Number {
        let of_squads = self.squads.iter().map(|squad| squad.model.fence.length() * &squad.scale);
        of_squads.chain(self.others.iter().map(|&agent| &speeds[agent] / 2)).sum()
    }

    pub(super) fn build(&self, fence: &Fence, speeds: &[Number]) -> Result<Schedule> {
        let idle_time = fence.length() / self.capacity(speeds);
        let (mut parts, mut border) = (Vec::new(), Number::ZERO);
        for squad in &self.squads {
            let stretch = &squad.scale * &idle_time;
            for (&member, part) in squad.members.iter().zip(squad.model.agents()) {
                let place = |point: &Point| {
                    Point::new(&point.time * &idle_time, &point.position * &stretch + &border)
                };
                parts.push(transformed(part, &speeds[member], place).map(|agent| (member, agent)));
            }
            border += squad.model.fence.length() * stretch;
        }
        for &other in &self.others {
            let start = Point::new(0, &border);
            border += &speeds[other] * &idle_time / 2;
            parts.push(shuttle(&speeds[other], start, &border).map(|agent| (other, agent)));
        }
        cast(fence.clone(), speeds, parts)
    }
}
