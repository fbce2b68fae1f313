//! Signs that an import does not mean what its user thinks. Floats may raise them, since they decide nothing.
//!
//! This file has the signs of a wrong fence or clock; read it first. `remedy_trials.rs` tries each remedy before it is offered.

mod doubtful_visits;
mod dropouts;
mod ends;
mod off_route;
mod remedy_trials;

use std::collections::BTreeMap;
use std::ops::Range;

use super::excerpt::{Alignment, Excerpt, FencePlacement};
use super::noise::quantile;
use super::paths::laps::is_outside;
use super::recording::{Recording, hull};
use super::remark::{Remark, Remedy, round_inwards};
use super::report::Imported;
use super::samples::{LogSample, SampleTrack};
use crate::number::Number;
use crate::schedule::{Agent, Schedule, Surface};
use crate::wording::{count, shorten};

/// Nothing that patrols is slower than this, in metres a second, or a thousand times faster.
const CRAWL: f64 = 0.05;

/// Positions that leave a segment by at most this share of its length merely overshoot it, and
/// a sight of that share is a modest one to suggest.
const OVERSHOOT: f64 = 0.05;

/// A step over this share of all positions jumps from end to end. A shuttle that is logged only
/// where it turns does little else, so it is a lap only if it is one in so many steps, or rarer.
const END_TO_END: f64 = 0.75;
const STEPS_IN_A_LAP: usize = 4;

/// `jitters` has the reach of the jitter that was removed from each track.
pub(super) fn about(
    recording: &Recording,
    excerpt: &Excerpt,
    alignment: &Alignment,
    imported: &Imported,
    jitters: &[Option<f64>],
) -> Vec<Remark> {
    let schedule = &imported.schedule;
    let misfit = if alignment.fence.is_circular() {
        misfit_on_a_circle(recording, alignment)
    } else {
        laps_on_a_segment(recording).or_else(|| misfit_on_a_segment(excerpt, schedule))
    };
    let steps = excerpt.max_step.is_none().then(|| dropouts::warning(recording, imported, jitters));
    let far = excerpt.within.is_none().then(|| off_route::warning(recording, imported, jitters));
    let unit = excerpt.speeds.is_empty().then(|| crawling(recording, schedule)).flatten();
    let removed = jitter(imported, jitters);
    let unvisited = ends::unvisited(imported);
    let hasty = (!recording.keeps_all).then(|| doubtful_visits::hasty_turns(recording, imported));
    [removed, unit, misfit, steps.flatten(), far.flatten(), hasty.flatten(), unvisited]
        .into_iter()
        .flatten()
        .collect()
}

impl Imported {
    /// Each track that became an agent, with its entries in the schedule and its usual speed.
    fn tracks<'a>(
        &self,
        recording: &'a Recording,
    ) -> impl Iterator<Item = (&'a SampleTrack<Number>, Range<usize>, f64)> {
        let agents = self.schedule.team().zip(&self.usual_speeds);
        let mut by_name: BTreeMap<String, _> =
            agents.map(|it| (self.schedule.agent_name(it.0.start), it)).collect();
        recording.tracks.iter().filter_map(move |track| {
            let (entries, usual) = by_name.remove(&track.name)?;
            Some((track, entries, usual.to_f64()))
        })
    }
}

fn jitter(imported: &Imported, jitters: &[Option<f64>]) -> Option<Remark> {
    let reach = Number::from_f64(jitters.iter().flatten().copied().reduce(f64::max)?)?;
    let text = format!(
        "removed jitter from {}; turns and stops within {} of each other, of an end or of a zone's border were put at one place",
        count(jitters.iter().flatten().count(), "track"),
        imported.distance(&reach.nearest_multiple(&reach.unit_of_digit(1)))
    );
    Some(text.into())
}

/// How far an agent went along the fence between two samples: on a wrapped circle, the shorter way.
fn way(imported: &Imported, from: &LogSample<Number>, to: &LogSample<Number>) -> f64 {
    let way = (&to.position - &from.position).to_f64();
    let length = imported.schedule.fence.length().to_f64();
    if imported.unwrapped_laps.is_some() { way - (way / length).round() * length } else { way }
}

/// The median way of the steps in which an agent moves.
fn stride(imported: &Imported, samples: &[LogSample<Number>]) -> f64 {
    let ways = samples.windows(2).map(|step| way(imported, &step[0], &step[1]).abs());
    quantile(&mut ways.filter(|&way| way > 0.0).collect::<Vec<_>>(), 0.5).unwrap_or_default()
}

/// Warns of times that count something finer than seconds. On the Earth, the speeds show that.
fn crawling(recording: &Recording, schedule: &Schedule) -> Option<Remark> {
    let mut remedies = recording.remarks.iter().flat_map(|remark| &remark.remedies);
    let is_open = recording.along.as_ref()?.route.surface() == Surface::Earth
        && !recording.counts_seconds()
        && !recording.clock.is_scaled()
        && !remedies.any(|remedy| matches!(remedy, Remedy::TimeUnit(_)));
    let fastest = schedule.agents().map(Agent::speed).max()?.to_f64();
    (is_open && fastest > 0.0 && fastest < CRAWL).then_some(())?;
    let (unit, _) = [("1e-3", 1e-3), ("1e-6", 1e-6), ("1e-9", 1e-9)]
        .into_iter()
        .find(|(_, size)| fastest / size >= CRAWL)?;
    let text = "if the times are seconds, nobody moves faster than 5 cm a second";
    Some(Remark::with_remedies(text, [Remedy::TimeUnit(unit)]))
}

/// Warns of a loop's log that is read as a segment. Its jumps from end to end add up, whereas a
/// stray sample jumps there and back.
fn laps_on_a_segment(recording: &Recording) -> Option<Remark> {
    let Range { start, end } = recording.positions();
    let far = (end - start).to_f64() * END_TO_END;
    let stride = |step: &[LogSample<Number>]| step[1].position.to_f64() - step[0].position.to_f64();
    recording.tracks.iter().find_map(|track| {
        let jumps: Vec<_> =
            track.samples.windows(2).filter(|step| stride(step).abs() > far).collect();
        let laps: f64 = jumps.iter().map(|step| stride(step).signum()).sum();
        (laps.abs() > 1.0 && jumps.len() * STEPS_IN_A_LAP < track.samples.len()).then(|| {
            let text = format!(
                "`{}` jumps from one end to the other {}, first on line {}, as if it went round a loop",
                shorten(&track.name),
                count(jumps.len(), "time"),
                jumps[0][1].line
            );
            Remark::with_remedies(text, [Remedy::Circle]).about(track.log)
        })
    })
}

fn misfit_on_a_segment(excerpt: &Excerpt, schedule: &Schedule) -> Option<Remark> {
    let FencePlacement::Length(length) = &excerpt.extent else { return None };
    let reach = hull(
        schedule
            .agents()
            .flat_map(|agent| [agent.path.extent().start(), agent.path.extent().end()]),
    );
    let beyond = (-&reach.start).max(&reach.end - length);
    let stretch = if (&beyond / length).to_f64() <= OVERSHOOT {
        Number::ZERO..length.clone()
    } else {
        round_inwards(&reach)
    };
    beyond.is_positive().then(|| {
        let low = reach.start.measured();
        let high = reach.end.measured();
        let length = length.measured();
        let text = format!(
            "the positions run from {low} to {high}, and do not fit a fence from 0 to {length}"
        );
        Remark::with_remedies(text, (!stretch.is_empty()).then_some(Remedy::Stretch(stretch)))
    })
}

/// Warns of a wrong length: positions that span well over a lap and yet jump back belong to another
/// circle.
fn misfit_on_a_circle(recording: &Recording, alignment: &Alignment) -> Option<Remark> {
    let length = alignment.fence.length().to_f64();
    let too_far =
        if alignment.wrapped_within.is_some() { length * (1.0 + OVERSHOOT) } else { length / 2.0 };
    let is_kept = |sample: &LogSample<Number>| {
        alignment.wrapped_within.as_ref().is_none_or(|lap| !is_outside(&sample.position, lap))
    };
    let (track, step) = recording.tracks.iter().find_map(|track| {
        let mut steps = track.samples.windows(2).filter(|step| step.iter().all(is_kept));
        Some((
            track,
            steps.find(|step| {
                (step[1].position.to_f64() - step[0].position.to_f64()).abs() > too_far
            })?,
        ))
    })?;
    let Range { start, end } = recording.positions();
    let text = format!(
        "the positions run from {} to {} and jump by {} on line {}, so they may not fit a circle of {}",
        start.measured(),
        end.measured(),
        (&step[1].position - &step[0].position).abs().measured(),
        step[1].line,
        alignment.fence.length().measured()
    );
    Some(Remark::with_remedies(text, [Remedy::Length]).about(track.log))
}
