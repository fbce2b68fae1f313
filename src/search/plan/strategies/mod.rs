//! The names of all strategies, and those that apply to a whole fence without sight.
//!
//! To add a strategy, write a file beside this one, or use a construction of `construct`. Then enter it in one place:
//!
//! - For a whole fence without sight, list it in [`applicable`] with its formula, as the runners are.
//! - For zones or sight, enter it in `by_trial` of `plan/ranking.rs`, as `four_stations.rs` is. Of equal scores
//!   the earlier entry wins.
//!
//! Unless it is a textbook strategy, offer it only under [`Repertoire::WithRecords`]. Make [`is_name`] know its
//! name, so that a plan loses its title when an edit makes that untrue.

pub(super) mod beats;
pub(super) mod four_stations;
pub(super) mod runners_with_sight;
pub(super) mod runners_with_stops;
pub(super) mod squads;

use super::Repertoire;
use crate::construct::circle::{self, cast};
use crate::construct::{Result, TurningPartition};
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Problem, Schedule};
use crate::wording::count;
use squads::Division;
use squads::records::{self, Record};
use squads::roster::Roster;

pub(super) struct Strategy<'a> {
    pub(super) name: String,
    /// The idle time that its formula gives.
    pub(super) idle_time: Number,
    pub(super) build: Box<dyn Fn() -> Result<Schedule> + 'a>,
}

impl<'a> Strategy<'a> {
    fn new(name: String, idle_time: Number, build: impl Fn() -> Result<Schedule> + 'a) -> Self {
        Self { name, idle_time, build: Box::new(build) }
    }
}

pub(super) const SWEEPS: &str = "sweeps";
pub(super) const POSTS: &str = "posts";

fn name_of_runners(runners: usize) -> String {
    format!("runners ({})", count(runners, "agent"))
}

pub(super) fn name_of_patrol(runners: usize, has_posts: bool) -> String {
    let runners = name_of_runners(runners);
    if has_posts { format!("{runners} + {POSTS}") } else { runners }
}

pub(super) fn name_of_runners_with_stops(runners: usize) -> String {
    format!("{} + stops", name_of_runners(runners))
}

fn name_of_train(carriages: usize) -> String {
    format!("train ({})", count(carriages, "carriage"))
}

fn name_of_turning(size: usize) -> String {
    format!("turning partition ({})", count(size, "agent"))
}

/// The number of agents in a strategy's name.
fn size_in(name: &str) -> Option<usize> {
    name.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()
}

/// Whether a turning partition has this name for some team.
pub(super) fn is_turning(name: &str) -> bool {
    size_in(name).is_some_and(|size| name == name_of_train(size) || name == name_of_turning(size))
}

/// Whether a strategy has this name for some team.
pub(super) fn is_name(name: &str) -> bool {
    let is_of_runners = |size| {
        [name_of_runners(size), name_of_patrol(size, true), name_of_runners_with_stops(size)]
            .iter()
            .any(|it| it == name)
    };
    squads::is_name(name)
        || is_turning(name)
        || size_in(name).is_some_and(is_of_runners)
        || [SWEEPS, POSTS, four_stations::NAME].contains(&name)
}

impl From<TurningPartition> for Strategy<'_> {
    fn from(turning: TurningPartition) -> Self {
        let name =
            turning.carriages().map_or_else(|| name_of_turning(turning.size()), name_of_train);
        Self::new(name, turning.idle_time.clone(), move || turning.build())
    }
}

/// Simplest first, which settles ties.
pub(super) fn applicable<'a>(
    fence: &'a Fence,
    speeds: &'a [Number],
    repertoire: Repertoire,
    control: &Control,
) -> Vec<Strategy<'a>> {
    let mut strategies = Vec::new();
    if fence.is_circular() {
        let (runners, speed) = circle::best_runners(speeds);
        let idle_time = fence.length() / (speed * Number::from(runners));
        let name = name_of_runners(runners);
        strategies.push(Strategy::new(name, idle_time, || circle::runners(fence.clone(), speeds)));
    }
    let roster = (repertoire == Repertoire::WithRecords).then(|| Roster::new(speeds));
    // A circle can be cut open and patrolled as a segment.
    if fence.kind != FenceKind::OneWayCircle {
        let partition = Division::partition(speeds);
        let with_squads = roster.as_ref().and_then(|roster| partition.with_squads(roster, control));
        strategies.extend(std::iter::once(partition).chain(with_squads).map(|division| {
            Strategy::new(division.name(), fence.length() / &division.length, move || {
                division.build(fence, speeds)
            })
        }));
    }
    if fence.kind == FenceKind::Circle {
        let blind = Problem::ideal(fence.clone(), speeds.iter().cloned()).team;
        strategies.extend(TurningPartition::best(fence, &blind, control).map(Strategy::from));
    }
    if let Some(roster) = roster.filter(|_| fence.is_circular()) {
        let records = records::of_circles(fence.kind, speeds.len());
        strategies.extend(records.map(|record| round_a_circle(record, &roster, fence, speeds)));
    }
    strategies
}

/// The fastest agents follow a record of a whole circle, slowed to its ratios.
fn round_a_circle<'a>(
    record: &Record,
    roster: &Roster,
    fence: &'a Fence,
    speeds: &'a [Number],
) -> Strategy<'a> {
    let squad = roster.fastest_squad(record);
    let members: Vec<usize> = roster.members(&squad).collect();
    let idle_time = fence.length() / squad.length();
    Strategy::new(record.name.into(), idle_time.clone(), move || {
        let parts = squad.record.parts(&idle_time, &squad.scale, &Number::ZERO)?;
        cast(fence.clone(), speeds, members.iter().copied().zip(parts).map(Ok))
    })
}
