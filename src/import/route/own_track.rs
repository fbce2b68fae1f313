//! A recorded track in place of a drawn line: without its noise, and over its ground only once.

use std::ops::Range;

use super::Points;
use crate::import::noise::strays::{self, TimedPlace};
use crate::number::Number;
use crate::schedule::course::{Course, SpacePoint, between, distance};
use crate::schedule::{Route, Surface};

/// A track is back at its start within this share of the furthest that it gets, which is well
/// above the noise of a satellite fix on a round of any size.
const BACK_AT_THE_START: f64 = 0.1;
/// The least area that a loop encloses, over its length squared. A circle has 0.08, and a box a
/// hundred times as long as wide has this.
const LEAST_AREA: f64 = 0.0025;
/// Fixes count as one place within this many metres on the Earth, and elsewhere this many times their scatter.
const ONE_PLACE_ON_EARTH: f64 = 10.0;
const ONE_PLACE_IN_SCATTERS: f64 = 4.0;
/// An agent has left a place once this many fixes in a row are beyond it.
const FIXES_TO_LEAVE: usize = 3;
/// A track is thinned only if that leaves at most this share of its length, the rest being jitter.
const MOSTLY_JITTER: f64 = 0.75;
/// A line that passes through a place is at most twice its radius long there, and one that turns in it little more.
const WANDERING: f64 = 3.0;
/// Fewer fixes than this are taken as they are.
const FEWEST_TO_THIN: usize = 50;

/// The line that a track draws, and what was done to get it.
pub(super) fn line(surface: Surface, points: &Points, remarks: &mut Vec<String>) -> Points {
    let locate = |point: &[Number; 2]| surface.locate(point.each_ref().map(Number::to_f64));
    let fixes = (0..)
        .zip(points)
        .map(|(at, point)| TimedPlace { time: f64::from(at), place: locate(point) });
    let fixes: Vec<TimedPlace> = fixes.collect();
    let is_stray = strays::find(&fixes, surface == Surface::Earth);
    let mut kept: Vec<usize> = (0..points.len()).filter(|&at| !is_stray[at]).collect();
    let places_of = |kept: &[usize]| kept.iter().map(|&at| fixes[at].place).collect::<Vec<_>>();
    let radius = match surface {
        Surface::Earth => ONE_PLACE_ON_EARTH,
        Surface::Plane => ONE_PLACE_IN_SCATTERS * strays::scatter(&fixes),
    };
    let places = places_of(&kept);
    let stays = stays(&places, radius);
    let thinned: Vec<usize> = stays.iter().map(|(_, middle)| kept[*middle]).collect();
    if kept.len() >= FEWEST_TO_THIN
        && length(&places_of(&thinned)) < MOSTLY_JITTER * length(&places)
    {
        if thinned.len() < 2 {
            remarks.push(
                "its track never leaves one place, so it shows no fence; give the fence's own line"
                    .into(),
            );
            let furthest = least(0..places.len(), |at| -distance(places[0], places[at]));
            return [0].into_iter().chain(furthest).map(|at| points[kept[at]].clone()).collect();
        }
        kept = thinned;
    } else {
        // Only where the agent stood does the line wander.
        let wanders =
            |stay: &&(Range<usize>, usize)| length(&places[stay.0.clone()]) > WANDERING * radius;
        let mut is_kept = vec![true; kept.len()];
        for (stay, middle) in stays.iter().filter(wanders).filter(|_| radius > 0.0) {
            is_kept[stay.clone()].fill(false);
            is_kept[*middle] = true;
        }
        let mut is_kept = is_kept.into_iter();
        kept.retain(|_| is_kept.next() == Some(true));
    }
    let mut line: Points = kept.iter().map(|&at| points[at].clone()).collect();
    if let Some((last, is_a_round)) = once_over(surface, &line, &places_of(&kept)) {
        line.truncate(last + 1);
        if is_a_round {
            line.pop();
            line.push(line[0].clone());
        }
        let part = if is_a_round { "first round" } else { "first way out" };
        remarks.push(format!("its track goes over its ground again, so its own {part} was taken"));
    }
    line
}

fn length(places: &[SpacePoint]) -> f64 {
    places.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// Each run of fixes at one place, with the index of the fix that is nearest to their mean.
fn stays(places: &[SpacePoint], radius: f64) -> Vec<(Range<usize>, usize)> {
    let mut kept = Vec::new();
    let mut first = 0;
    while let Some(mut mean) = places.get(first).copied() {
        let mut end = first + 1;
        while places[end..].iter().take(FIXES_TO_LEAVE).any(|&next| distance(mean, next) <= radius)
        {
            mean = between(mean, places[end], 1.0 / (end - first + 1) as f64);
            end += 1;
        }
        // A few fixes at the very end are too few to show that the agent has left.
        if kept.is_empty()
            || places.len() - first >= FIXES_TO_LEAVE
            || length(&places[first - 1..]) > 3.0 * radius
        {
            kept.extend(
                least(first..end, |at| distance(mean, places[at])).map(|at| (first..end, at)),
            );
        }
        first = end;
    }
    kept
}

/// Where a track has gone over its ground once, unless that is its end, and whether it is then back at its start.
fn once_over(surface: Surface, points: &Points, places: &[SpacePoint]) -> Option<(usize, bool)> {
    let away: Vec<f64> = places.iter().map(|&place| distance(places[0], place)).collect();
    let furthest = away.iter().copied().reduce(f64::max)?;
    let far_from = |start: usize| (start..away.len()).find(|&at| away[at] > furthest / 2.0);
    let back = (far_from(0)?..away.len()).find(|&at| away[at] < furthest * BACK_AT_THE_START)?;
    let again = far_from(back);
    let end = least(back..again.unwrap_or(away.len()), |at| away[at])?;
    if encloses_ground(&Route::new(surface, points[..=end].to_vec()).ok()?) {
        return again.map(|_| (end, true));
    }
    // The turn is where the track, a while before and a while after, is at the same place.
    let reach = end.div_ceil(8);
    let turn = least(end.div_ceil(4)..end - end / 4, |at| {
        distance(places[at - reach], places[(at + reach).min(end)])
    });
    Some((turn?, false))
}

fn least(indices: Range<usize>, value: impl Fn(usize) -> f64) -> Option<usize> {
    indices.min_by(|&one, &other| value(one).total_cmp(&value(other)))
}

/// Whether a round does not return the way it came.
fn encloses_ground(round: &Route) -> bool {
    let course = Course::new(round, true);
    let cross = |ends: &[[f64; 2]]| ends[0][0] * ends[1][1] - ends[0][1] * ends[1][0];
    let area = course.map().windows(2).map(cross).sum::<f64>().abs() / 2.0;
    area > LEAST_AREA * course.length().powi(2)
}
