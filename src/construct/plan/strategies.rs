//! The names of all strategies, and those that apply to a whole fence without sight.

use super::Repertoire;
use super::squads::{self, Division};
use crate::construct::Result;
use crate::construct::circle::{self, Spacing, Train, by_speed, cast};
use crate::construct::paths::transformed;
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Point, Schedule};
use crate::wording::count;

pub(super) struct Strategy<'a> {
    pub(super) name: String,
    /// By its formula.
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
const THREE_ON_A_CIRCLE: &str = "three-on-a-circle";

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
    match name.trim_matches(|c: char| !c.is_ascii_digit()).parse() {
        Ok(size) => [name_of_runners(size), name_of_patrol(size, true), name_of_train(size)]
            .iter()
            .any(|known| known == name),
        Err(_) => [SWEEPS, POSTS, THREE_ON_A_CIRCLE].contains(&name) || Division::is_name(name),
    }
}

/// Simplest first, which settles ties.
pub(super) fn applicable<'a>(
    fence: &'a Fence,
    speeds: &'a [Number],
    repertoire: Repertoire,
) -> Vec<Strategy<'a>> {
    let mut strategies = Vec::new();
    if fence.is_circular() {
        let (runners, pace) = circle::best_runners(speeds);
        let idle_time = fence.length() / (pace * Number::from(runners));
        let name = name_of_runners(runners);
        strategies.push(Strategy::new(name, idle_time, || circle::runners(fence.clone(), speeds)));
    }
    // A circle can be cut open and patrolled as a segment.
    if fence.kind != FenceKind::OneWayCircle {
        strategies.extend(squads::divisions(speeds, repertoire).into_iter().map(
            |division: Division| {
                Strategy::new(
                    division.name(),
                    fence.length() / division.capacity(speeds),
                    move || division.build(fence, speeds),
                )
            },
        ));
    }
    if fence.kind == FenceKind::Circle {
        strategies.extend(trains(fence, speeds));
        if repertoire == Repertoire::WithRecords {
            strategies.extend(three_on_a_circle(fence, speeds));
        }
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
            spacing: Spacing::Tight,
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

/// The three fastest, slowed to the ratios 1, 1/2, 1/3.
fn three_on_a_circle<'a>(fence: &'a Fence, speeds: &'a [Number]) -> Option<Strategy<'a>> {
    let trio = by_speed(speeds).get(..3)?.to_vec();
    let scale = trio.iter().zip(1..).map(|(&agent, place)| &speeds[agent] * place).min()?;
    let time_unit = fence.length() / scale;
    Some(Strategy::new(THREE_ON_A_CIRCLE.into(), Number::ratio(35, 36) * &time_unit, move || {
        let model = circle::three_on_a_circle()?;
        let parts = trio.iter().zip(model.agents()).map(|(&index, part)| {
            let stretch = |point: &Point| {
                Point::new(&point.time * &time_unit, &point.position * fence.length())
            };
            Ok((index, transformed(part, &speeds[index], stretch)?))
        });
        cast(fence.clone(), speeds, parts)
    }))
}
