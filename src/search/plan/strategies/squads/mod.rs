//! Divides a fence among squads that know a better way than the partition, and lone shuttles.
//!
//! `records.rs` lists what a squad can do; read it first. `best_squad.rs` and `packing.rs` choose the squads.

pub(crate) mod best_squad;
pub(crate) mod packing;
pub(crate) mod records;
pub(crate) mod roster;

use crate::construct::Result;
use crate::construct::circle::cast;
use crate::construct::paths::shuttle;
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{Fence, Point, Schedule};
use roster::{Roster, Squad};

const PARTITION: &str = "partition";

/// Whether a division of the fence can have this name: those of its records and of the partition, joined.
pub(super) fn is_name(name: &str) -> bool {
    name.split(" + ").all(|part| part == PARTITION || records::names().any(|known| known == part))
}

/// Squads side by side, and everybody else shuttling on a part of their own.
pub(super) struct Division {
    /// The squads, each with its members, fastest first.
    squads: Vec<(Squad, Vec<usize>)>,
    others: Vec<usize>,
    /// What it guards at idle time 1.
    pub(crate) length: Number,
}

impl Division {
    pub(crate) fn partition(speeds: &[Number]) -> Self {
        let length = speeds.iter().sum::<Number>() / 2;
        Self { squads: Vec::new(), others: (0..speeds.len()).collect(), length }
    }

    /// The better of any squads among the fastest agents and one squad among all, formed out of a
    /// partition. `None` if no squad gains anything.
    pub(super) fn with_squads(&self, roster: &Roster, control: &Control) -> Option<Self> {
        let mut records = records::of_segments(roster.len());
        let packed = packing::best_squads(roster, &records);
        let multiples: Vec<_> =
            records.iter().flat_map(|record| record.multiples(roster.len())).collect();
        records.extend(multiples);
        let single = best_squad::best_squad(roster, &records, control).into_iter().collect();
        let (gain, squads) = [single, packed]
            .map(|squads| (squads.iter().map(|squad| roster.gain(squad)).sum::<Number>(), squads))
            .into_iter()
            .max_by(|one, other| one.0.cmp(&other.0))
            .filter(|(gain, _)| gain.is_positive())?;
        let mut is_alone = vec![true; roster.len()];
        let with_members = |squad: Squad| {
            let members: Vec<usize> = roster.members(&squad).collect();
            for &member in &members {
                is_alone[member] = false;
            }
            (squad, members)
        };
        let mut squads: Vec<_> = squads.into_iter().map(with_members).collect();
        squads.sort_by_key(|(squad, _)| squad.record.size());
        let others = (0..roster.len()).filter(|&agent| is_alone[agent]).collect();
        Some(Self { squads, others, length: &self.length + gain })
    }

    pub(crate) fn name(&self) -> String {
        let mut names = Vec::new();
        for (squad, _) in &self.squads {
            if !names.contains(&squad.record.name) {
                names.push(squad.record.name);
            }
        }
        names.extend((!self.others.is_empty()).then_some(PARTITION));
        names.join(" + ")
    }

    pub(crate) fn build(&self, fence: &Fence, speeds: &[Number]) -> Result<Schedule> {
        let idle_time = fence.length() / &self.length;
        let mut parts = Vec::new();
        let mut border = Number::ZERO;
        for (squad, members) in &self.squads {
            let agents = squad.record.parts(&idle_time, &squad.scale, &border)?;
            parts.extend(members.iter().copied().zip(agents).map(Ok));
            border += squad.length() * &idle_time;
        }
        for &other in &self.others {
            let start = Point::new(0, &border);
            border += &speeds[other] * &idle_time / 2;
            parts.push(shuttle(&speeds[other], start, &border).map(|agent| (other, agent)));
        }
        cast(fence.clone(), speeds, parts)
    }
}
