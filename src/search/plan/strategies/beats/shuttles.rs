//! Turns beats into paths that repeat together.

use super::BeatCover;
use super::allocation::{Beat, Guard};
use crate::construct::Result;
use crate::construct::paths::shuttle;
use crate::number::Number;
use crate::schedule::{Path, Point};

/// The most round trips that all agents together make in a period, which is well within the limit
/// on legs.
const MAX_TRIPS: usize = 200_000;
/// The period is at most this many times the longest round trip, so slowing down to fit it loses at
/// most 1/24.
const MAX_MULTIPLE: i64 = 24;
/// The share of the score that each further multiple must gain, since it makes the diagram longer.
const GAIN_FOR_A_MULTIPLE: f64 = 2e-4;
/// An agent with time to spare makes up to so many round trips in a period, and then slows down.
const SPARE_TRIPS: i64 = 4;

/// An agent that must move to see all of its beat.
struct Shuttle {
    agent: usize,
    turns: [Number; 2],
    /// The time of a round trip at its top speed.
    round_trip: Number,
    /// The worst ratio on its beat at that speed.
    score: Number,
}

impl Shuttle {
    fn of(beat: &Beat<Number>, cover: &BeatCover, guard: &Guard<Number>) -> Option<Self> {
        let Beat { agent, seen, places } = beat;
        let way = Some(&seen.end - &seen.start - &guard.view).filter(Number::is_positive)?;
        let ratios = cover.row[places.clone()].iter().map(|place| {
            let (from, to) = ((&place.from).max(&seen.start), (&place.to).min(&seen.end));
            ((to - &seen.start).max(&seen.end - from) - &guard.view) / &place.target
        });
        let sight = &guard.view / 2;
        Some(Self {
            agent: *agent,
            turns: [&seen.start + &sight, &seen.end - sight],
            round_trip: way / &guard.half_speed,
            score: ratios.max()? / &guard.half_speed,
        })
    }

    /// The shuttle's score if it slows down to make a whole number of round trips in a period.
    fn score_in(&self, period: &Number) -> Number {
        &self.score * period / (&self.round_trip * period.floor_div(&self.round_trip))
    }
}

pub(crate) fn post(beat: &Beat<Number>) -> Path {
    Path::standing(Point::new(0, (&beat.seen.start + &beat.seen.end) / 2))
}

/// One for each agent that has a beat.
pub(crate) fn paths(cover: &BeatCover, guards: &[Guard<Number>]) -> Result<Vec<Option<Path>>> {
    let mut paths = vec![None; guards.len()];
    let mut shuttlers = Vec::new();
    for beat in &cover.beats {
        match Shuttle::of(beat, cover, &guards[beat.agent]) {
            Some(shuttler) => shuttlers.push(shuttler),
            None => paths[beat.agent] = Some(post(beat)),
        }
    }
    let Some((period, score)) = common_period(&shuttlers) else { return Ok(paths) };
    let most = Number::from((MAX_TRIPS / shuttlers.len()).max(1));
    // Where targets differ, one that is missed is no reason to miss another.
    let targets_differ = cover.row.windows(2).any(|pair| pair[0].target != pair[1].target);
    let score = if targets_differ { score.min(Number::ONE) } else { score };
    for Shuttle { agent, turns: [left, right], round_trip, score: own } in shuttlers {
        let needed = (own * &period / (&round_trip * &score)).ceil();
        let trips =
            period.floor_div(&round_trip).min(needed.max(SPARE_TRIPS.into())).min(most.clone());
        let speed = (&right - &left) * trips * 2 / &period;
        paths[agent] = Some(shuttle(speed, Point::new(0, left), right)?.path);
    }
    Ok(paths)
}

/// The period and the score in it. Round trips as they come could take for ever to repeat together.
fn common_period(shuttlers: &[Shuttle]) -> Option<(Number, Number)> {
    let longest = shuttlers.iter().map(|shuttler| &shuttler.round_trip).max()?;
    let worst = shuttlers.iter().max_by_key(|shuttler| (&shuttler.score, &shuttler.round_trip))?;
    let mut best: Option<(f64, Number, Number)> = None;
    for multiple in 1..=MAX_MULTIPLE {
        let span = longest * multiple;
        for period in [(&span / &worst.round_trip).ceil() * &worst.round_trip, span] {
            let score = shuttlers.iter().map(|shuttler| shuttler.score_in(&period)).max()?;
            if score == worst.score {
                return Some((period, score));
            }
            let cost = (&score / &worst.score).to_f64() + GAIN_FOR_A_MULTIPLE * multiple as f64;
            if best.as_ref().is_none_or(|best| cost < best.0) {
                best = Some((cost, period, score));
            }
        }
    }
    best.map(|(_, period, score)| (period, score))
}
