//! The speed that a recorded agent keeps up while it moves. Its fastest leg may be a sprint, or noise.

use rayon::prelude::*;

use super::{FenceScale, STANDING, in_floats, jitter, outlines};
use crate::number::Number;
use crate::schedule::{FloatPoint, Schedule};
use crate::wording::{count, shorten};

/// A usual speed within this share of the top speed is the top speed.
const AT_THE_TOP: f64 = 0.005;
/// A top speed of more than this many times the usual one cannot be kept up.
const FAR_ABOVE: f64 = 1.3;

/// The usual speed of each agent of [`Schedule::team`], to three digits. One that never moves keeps its top speed.
pub(crate) fn usual_speeds(schedule: &Schedule) -> Vec<Number> {
    let scale = FenceScale::new(&schedule.fence, schedule.route.as_ref());
    let of_agent = |entries: std::ops::Range<usize>| {
        let agents = &schedule.agents[entries];
        let mut runs: Vec<_> = agents.iter().map(|agent| in_floats(agent.path.points())).collect();
        // A saved recording may still hold its jitter.
        if let Some(deviation) = jitter::deviation(&runs, scale, 0.0) {
            runs = outlines(&runs, deviation, scale);
        }
        let top = agents[0].speed();
        let usual = of_runs(&runs).filter(|&usual| usual < top.to_f64() * (1.0 - AT_THE_TOP));
        let short = |speed: Number| speed.decimal(3).0.parse::<Number>().ok();
        usual.and_then(Number::from_f64).and_then(short).unwrap_or_else(|| top.clone())
    };
    schedule.team().collect::<Vec<_>>().into_par_iter().map(of_agent).collect()
}

/// A recording with each agent held to its usual speed. A periodic schedule is no recording, and stays as it is.
pub(crate) fn at_usual_speeds(schedule: &Schedule) -> Schedule {
    let mut slowed = schedule.clone();
    if !schedule.is_periodic() {
        for (entries, speed) in schedule.team().zip(usual_speeds(schedule)) {
            entries.for_each(|entry| drop(slowed.agent_mut(entry).set_speed(speed.clone())));
        }
    }
    slowed
}

/// A sentence, if new paths for a recording's agents would be far faster than they usually went.
pub(crate) fn warning_of_top_speeds(schedule: &Schedule, locked: &[usize]) -> Option<String> {
    let usual = at_usual_speeds(schedule);
    let free = schedule.team().filter(|entries| !entries.clone().any(|it| locked.contains(&it)));
    let mut hurried = free.map(|entries| entries.start).filter(|&agent| {
        schedule.agents[agent].speed().to_f64() > FAR_ABOVE * usual.agents[agent].speed().to_f64()
    });
    let first = hurried.next()?;
    let notation = schedule.notation();
    let in_words = |speed: &Number| {
        if notation.has_units() { notation.speed(speed) } else { speed.rounded(3) }
    };
    let [top, usual] = [schedule, &usual].map(|it| in_words(it.agents[first].speed()));
    let others = match hurried.count() {
        0 => String::new(),
        others => format!(", and likewise {}", count(others, "other")),
    };
    let name = shorten(&schedule.agent_name(first));
    Some(format!("This takes {name} at the top speed {top}, far above the usual {usual}{others}."))
}

/// The median speed over the time in which the agent moves; `None` if it never does.
pub(super) fn of_runs(runs: &[Vec<FloatPoint>]) -> Option<f64> {
    let steps = runs.iter().flat_map(|run| run.windows(2)).map(|pair| pair[1] - pair[0]);
    let mut legs: Vec<(f64, f64)> = steps
        .map(|step| (step.position.abs() / step.time, step.time))
        .filter(|(speed, _)| speed.is_normal())
        .collect();
    legs.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
    let over_the_ground = weighted_median(&legs, |(speed, time)| speed * time)?;
    let moving = legs.partition_point(|leg| leg.0 < STANDING * over_the_ground);
    weighted_median(&legs[moving..], |(_, time)| time)
}

/// The legs are speeds and durations, the slowest first.
fn weighted_median(legs: &[(f64, f64)], weight: impl Fn((f64, f64)) -> f64) -> Option<f64> {
    let mut rest = legs.iter().map(|&leg| weight(leg)).sum::<f64>() / 2.0;
    let median = legs.iter().find(|&&leg| {
        rest -= weight(leg);
        rest <= 0.0
    });
    median.map(|leg| leg.0)
}
