//! Stretches that nobody visits, and the ends of a segment, where samples mostly fall a little short.

use std::ops::Range;

use super::OVERSHOOT;
use crate::coverage::never_seen;
use crate::import::noise::quantile;
use crate::import::remark::{Remark, Remedy, round_inwards, round_up};
use crate::import::report::{Imported, Wait};
use crate::number::Number;
use crate::schedule::{Agent, Path, Point, Schedule, Surface};

/// Turns within this share of the length are at the same end, however dense the samples.
const SAME_END: f64 = 0.01;

/// On the Earth, a turn further from an end than this was no error of measuring.
const MOST_METRES_SHORT: i64 = 15;

pub(super) fn unvisited(imported: &Imported) -> Option<Remark> {
    const LISTED: usize = 3;
    let schedule = &imported.schedule;
    let stretches = never_seen(schedule);
    let length = schedule.fence.length();
    let describe = |stretch: &Range<Number>| {
        let [from, to] = [&stretch.start, &stretch.end]
            .map(|position| imported.distance(&(position + &imported.origin.position)));
        if from == to { format!("at {from}") } else { format!("{from} to {to}") }
    };
    let mut list: Vec<String> = stretches.iter().take(LISTED).map(describe).collect();
    list.extend((stretches.len() > LISTED).then(|| format!("{} more", stretches.len() - LISTED)));

    // A stretch that is cut by a circle's seam is reached from one side only.
    let is_one_sided = |stretch: &Range<Number>| stretch.start.is_zero() || stretch.end == *length;
    let needed = stretches
        .iter()
        .map(|stretch| (&stretch.end - &stretch.start) / if is_one_sided(stretch) { 1 } else { 2 });
    let sight = needed.max()? + schedule.agents().map(Agent::sight).max()?;
    let reached = always_reached(schedule).filter(|_| stretches.iter().all(is_one_sided));
    Some(Remark::with_remedies(
        format!("never visited: {}", list.join(", ")),
        remedies(imported, reached, sight),
    ))
}

/// Warns if the longest wait lies at an end that some turns reach and others just miss.
pub(super) fn ragged(imported: &Imported, longest: &Wait) -> Option<Remark> {
    let schedule = &imported.schedule;
    let reached = always_reached(schedule).filter(|_| never_seen(schedule).is_empty())?;
    let position = &longest.gap.position;
    let is_ragged = *position <= reached.start && reached.start.is_positive()
        || *position >= reached.end && reached.end < *schedule.fence.length();
    let text = "the longest wait is at an end, where the samples turn a little short at times";
    (is_ragged && !schedule.agents().any(Agent::has_sight))
        .then(|| Remark::with_remedies(text, remedies(imported, Some(reached), Number::ZERO)))
}

/// Cutting the fence to what is reached, or a sight of at least so much. Neither may hide a real miss.
fn remedies(imported: &Imported, reached: Option<Range<Number>>, sight: Number) -> Vec<Remedy> {
    let length = imported.schedule.fence.length();
    let shortfalls = reached.iter().flat_map(|it| [it.start.clone(), length - &it.end]);
    let sight = shortfalls.fold(sight, Number::max);
    let is_on_earth =
        imported.schedule.route.as_ref().is_some_and(|it| it.surface() == Surface::Earth);
    if (&sight / length).to_f64() > OVERSHOOT || is_on_earth && sight > MOST_METRES_SHORT.into() {
        return Vec::new();
    }
    let origin = &imported.origin.position;
    let stretch = reached.map(|it| round_inwards(&(it.start + origin..it.end + origin)));
    stretch.map(Remedy::Stretch).into_iter().chain([Remedy::Sight(round_up(&sight))]).collect()
}

/// The stretch of a segment between the innermost of the turns that are meant to be at its ends.
fn always_reached(schedule: &Schedule) -> Option<Range<Number>> {
    let length = schedule.fence.length();
    let paths = || schedule.agents().map(Agent::path).filter(|_| !schedule.fence.is_circular());
    let legs = paths().flat_map(Path::legs).filter(|leg| !leg.is_wait());
    let mut ways: Vec<f64> = legs.map(|leg| (leg.to - leg.from).position.abs().to_f64()).collect();
    // An agent that turns between two samples falls short by up to half a step.
    let slack = (quantile(&mut ways, 0.5)? / 2.0)
        .clamp(SAME_END * length.to_f64(), OVERSHOOT * length.to_f64());
    let shortfall = |from_the_end: &dyn Fn(&Point) -> Number| {
        let turns: Vec<Number> = paths()
            .flat_map(|path| {
                let mut depths: Vec<Number> = path.points().iter().map(from_the_end).collect();
                depths.dedup();
                let is_a_turn = |at: usize| {
                    let neighbours = [at.wrapping_sub(1), at + 1].map(|it| depths.get(it));
                    neighbours.into_iter().flatten().all(|other| *other > depths[at])
                };
                (0..depths.len())
                    .filter(|&at| is_a_turn(at))
                    .map(|at| depths[at].clone())
                    .collect::<Vec<_>>()
            })
            .collect();
        let outermost = turns.iter().min()?.max(&Number::ZERO).clone();
        let at_the_end = turns.into_iter().filter(|turn| (turn - &outermost).to_f64() <= slack);
        Some(at_the_end.fold(outermost.clone(), Number::max))
    };
    let start = shortfall(&|point| point.position.clone())?;
    let end = length - shortfall(&|point| length - &point.position)?;
    Some(start..end).filter(|reached| !reached.is_empty())
}
