//! Signs that an import does not mean what its user thinks. Floats may raise them, since they decide nothing.

use std::cmp::Reverse;
use std::ops::Range;

use super::excerpt::{Alignment, Excerpt, FencePlacement};
use super::paths::laps::is_outside;
use super::recording::{Recording, hull};
use super::remark::{Remark, Remedy, round_inwards, round_up};
use super::samples::LogSample;
use crate::coverage::never_seen;
use crate::number::Number;
use crate::schedule::{Agent, Schedule, Surface};
use crate::wording::{count, shorten};

/// Nothing that patrols is slower than this, in metres a second, or a thousand times faster.
const CRAWL: f64 = 0.05;

/// A step of more than this many times the agent's median is a dropout, and not jitter.
const LONG_STEP: i64 = 5;

/// Positions that leave a segment by at most this share of its length merely overshoot it, and
/// a sight of that share is a modest one to suggest.
const OVERSHOOT: f64 = 0.05;

/// A sample is far from the route beyond this many times the median distance, which noise never
/// reaches, and beyond this share of the length, below which it hardly matters.
const FAR_IN_MEDIANS: f32 = 10.0;
const FAR_IN_LENGTHS: f32 = 0.01;

/// A step over this share of all positions jumps from end to end. A shuttle that is logged only
/// where it turns does little else, so it is a lap only if it is one in so many steps, or rarer.
const END_TO_END: f64 = 0.75;
const STEPS_IN_A_LAP: usize = 4;

pub(super) fn about(
    recording: &Recording,
    excerpt: &Excerpt,
    alignment: &Alignment,
    schedule: &Schedule,
) -> Vec<Remark> {
    let misfit = if alignment.fence.is_circular() {
        misfit_on_a_circle(recording, alignment)
    } else {
        laps_on_a_segment(recording).or_else(|| misfit_on_a_segment(excerpt, schedule))
    };
    let steps =
        excerpt.max_step.is_none().then(|| long_steps(recording, alignment, schedule)).flatten();
    let far = excerpt.within.is_none().then(|| far_samples(recording)).flatten();
    let unit = excerpt.speeds.is_empty().then(|| crawling(recording, schedule)).flatten();
    [unit, misfit, steps, far, unvisited(alignment, schedule)].into_iter().flatten().collect()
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

fn long_steps(recording: &Recording, alignment: &Alignment, schedule: &Schedule) -> Option<Remark> {
    let counted = alignment.origin.time.clone()..&alignment.origin.time + schedule.horizon()?;
    let mut total = 0;
    let mut longest = None;
    for track in &recording.tracks {
        let steps = track
            .samples
            .windows(2)
            .filter(|step| counted.start < step[1].time && step[0].time < counted.end);
        let mut steps: Vec<(Number, u32)> =
            steps.map(|step| (&step[1].time - &step[0].time, step[1].line)).collect();
        steps.retain(|(step, _)| step.is_positive());
        let Some(middle) = steps.len().checked_sub(1).map(|last| last / 2) else { continue };
        let usual =
            steps.select_nth_unstable_by(middle, |one, other| one.0.cmp(&other.0)).1.0.clone();
        let most = &usual * LONG_STEP;
        for (step, line) in steps.into_iter().filter(|(step, _)| *step > most) {
            total += 1;
            longest =
                longest.max(Some((step, Reverse(line), usual.clone(), track.log, &track.name)));
        }
    }
    let (step, Reverse(line), usual, log, name) = longest?;
    let text = format!(
        "found {} far longer than usual, joined by a straight leg; `{}` has one of {} before line {line}, where {} is usual",
        count(total, "step"),
        shorten(name),
        step.measured(),
        usual.measured()
    );
    Some(Remark::with_remedies(text, [Remedy::MaxStep(round_up(&(usual * LONG_STEP)))]).about(log))
}

fn far_samples(recording: &Recording) -> Option<Remark> {
    let near = recording.route_length()?.to_f64() as f32 * FAR_IN_LENGTHS;
    let samples = recording.tracks.iter().flat_map(|track| &track.samples);
    let mut distances: Vec<f32> = samples.map(|sample| sample.distance).collect();
    let middle = distances.len() / 2;
    let median = *distances.select_nth_unstable_by(middle, f32::total_cmp).1;
    let in_words =
        |distance: f32| Number::from_f64(distance.into()).map(|distance| round_up(&distance));
    if median > FAR_IN_MEDIANS * near {
        let median = in_words(median)?.measured();
        return Some(format!("half the samples are over {median} from the route; is it the right one, in the same coordinates?").into());
    }
    let limit = near.max(FAR_IN_MEDIANS * median);
    distances.retain(|&distance| distance > limit);
    let furthest = in_words(distances.iter().copied().reduce(f32::max)?)?.measured();
    let text = format!(
        "found {} far from the route, up to {furthest}, and took each for a visit",
        count(distances.len(), "sample")
    );
    Some(Remark::with_remedies(text, [Remedy::Within(in_words(limit)?)]))
}

fn unvisited(alignment: &Alignment, schedule: &Schedule) -> Option<Remark> {
    const LISTED: usize = 3;
    let stretches = never_seen(schedule);
    let length = alignment.fence.length();
    let in_the_log = |position: &Number| position + &alignment.origin.position;
    let describe = |stretch: &Range<Number>| {
        format!(
            "{} to {}",
            in_the_log(&stretch.start).measured(),
            in_the_log(&stretch.end).measured()
        )
    };
    let mut list: Vec<String> = stretches.iter().take(LISTED).map(describe).collect();
    list.extend((stretches.len() > LISTED).then(|| format!("{} more", stretches.len() - LISTED)));

    let is_at_an_end = |stretch: &Range<Number>| {
        !alignment.fence.is_circular() && (stretch.start.is_zero() || stretch.end == *length)
    };
    let rest = stretches.iter().all(is_at_an_end).then(|| {
        let start = stretches
            .iter()
            .find(|stretch| stretch.start.is_zero())
            .map_or(&Number::ZERO, |first| &first.end);
        let end = stretches
            .iter()
            .find(|stretch| stretch.end == *length)
            .map_or(length, |last| &last.start);
        in_the_log(start)..in_the_log(end)
    });
    let rest = rest.filter(|rest| !rest.is_empty()).map(|rest| round_inwards(&rest));
    // A stretch that is cut by a circle's seam is reached from one side only.
    let is_one_sided = |stretch: &Range<Number>| stretch.start.is_zero() || stretch.end == *length;
    let needed = stretches
        .iter()
        .map(|stretch| (&stretch.end - &stretch.start) / if is_one_sided(stretch) { 1 } else { 2 });
    let sight = needed.max()? + schedule.agents().map(Agent::sight).max()?;
    let remedies = rest
        .map(Remedy::Stretch)
        .into_iter()
        .chain(((&sight / length).to_f64() <= OVERSHOOT).then(|| Remedy::Sight(round_up(&sight))));
    Some(Remark::with_remedies(format!("never visited: {}", list.join(", ")), remedies))
}
