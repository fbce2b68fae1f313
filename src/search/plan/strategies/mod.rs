//! The names of all strategies, and those that apply to a whole fence without sight.
//!
//! To add a strategy, give it a name here and a file beside this one. List it in `applicable` if it has
//! a formula for its idle time, and otherwise in `ranking.rs`. `four_stations.rs` is a short example.

pub(super) mod beats;
pub(super) mod four_stations;
pub(super) mod runners_with_sight;
pub(super) mod squads;

use super::Repertoire;
use crate::construct::Result;
use crate::construct::circle::{self, Train, TrainSpacing, by_speed, cast};
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Schedule};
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

fn name_of_train(carriages: usize) -> String {
    format!("train ({})", count(carriages, "carriage"))
}

/// Whether a strategy has this name for some team.
pub(super) fn is_name(name: &str) -> bool {
    squads::is_name(name)
        || match name.trim_matches(|c: char| !c.is_ascii_digit()).parse() {
            Ok(size) => [name_of_runners(size), name_of_patrol(size, true), name_of_train(size)]
                .iter()
                .any(|known| known == name),
            Err(_) => [SWEEPS, POSTS, four_stations::NAME].contains(&name),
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
        strategies.extend(trains(fence, speeds));
    }
    if let Some(roster) = roster.filter(|_| fence.is_circular()) {
        let records = records::of_circles(fence.kind, speeds.len());
        strategies.extend(records.map(|record| round_a_circle(record, &roster, fence, speeds)));
    }
    strategies
}

/// The fastest agent with the next few as carriages, at the speed of the slowest of them.
fn trains<'a>(fence: &'a Fence, speeds: &'a [Number]) -> impl Iterator<Item = Strategy<'a>> {
    let order = by_speed(speeds);
    (3..=speeds.len()).filter_map(move |size| {
        let train = Train {
            size,
            fast: &speeds[order[0]],
            slow: &speeds[order[size - 1]],
            spacing: TrainSpacing::Tight,
        };
        (train.fast > train.slow).then(|| {
            Strategy::new(
                name_of_train(size - 1),
                train.design_time() * fence.length(),
                move || {
                    cast(
                        fence.clone(),
                        speeds,
                        by_speed(speeds).into_iter().zip(train.agents(fence.length())?).map(Ok),
                    )
                },
            )
        })
    })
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
