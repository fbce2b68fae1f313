//! Samples far from the route, each of which counts as a visit of the nearest position.
//!
//! That is harmless while the agent comes back where it left. Breaking the path there could only open a
//! sliver that seems unvisited, so the advised distance leaves such trips alone.

use super::{stride, way};
use crate::import::noise::quantile;
use crate::import::recording::Recording;
use crate::import::remark::{Remark, Remedy, round_up};
use crate::import::report::Imported;
use crate::import::samples::LogSample;
use crate::number::Number;
use crate::schedule::Surface;
use crate::wording::count;

/// Noise never reaches this many times the median distance.
const FAR_IN_MEDIANS: f64 = 10.0;
/// The same bound for normal errors from a low quantile, which holds even if most samples are elsewhere.
const LOW_SHARE: f64 = 0.15;
const FAR_IN_LOW_QUANTILES: f64 = 35.0;
/// A distance below this share of the length hardly matters. On the Earth it is kept within these metres.
const NEAR_IN_LENGTHS: f64 = 0.01;
const NEAR_ON_EARTH: [f64; 2] = [15.0, 50.0];
/// A trip counts as patrolling if it passes this many ordinary steps of the fence.
const STRIDES: f64 = 3.0;

pub(super) fn warning(
    recording: &Recording,
    imported: &Imported,
    jitters: &[Option<f64>],
) -> Option<Remark> {
    let course = &recording.along.as_ref()?.course;
    let is_on_earth = course.surface() == Surface::Earth;
    let near = course.length() * NEAR_IN_LENGTHS;
    let near = if is_on_earth { near.clamp(NEAR_ON_EARTH[0], NEAR_ON_EARTH[1]) } else { near };
    let samples = recording.tracks.iter().flat_map(|track| &track.samples);
    let mut distances: Vec<f64> = samples.map(|sample| sample.distance.into()).collect();
    let low = quantile(&mut distances, LOW_SHARE)?;
    let median = quantile(&mut distances, 0.5)?;
    let rounded_up = |distance: f64| Number::from_f64(distance).map(|it| round_up(&it));
    if low > if is_on_earth { NEAR_ON_EARTH[1] } else { FAR_IN_MEDIANS * near } {
        let median = imported.distance(&rounded_up(median)?);
        return Some(format!("half the samples are over {median} from the route; is it the right one, in the same coordinates?").into());
    }
    let noise = (FAR_IN_MEDIANS * median).min(FAR_IN_LOW_QUANTILES * low);
    // No receiver is that far off, so what is further is elsewhere, however few samples are nearer.
    let limit = near.max(if is_on_earth { noise.min(2.0 * NEAR_ON_EARTH[1]) } else { noise });
    let total = distances.len();
    distances.retain(|&distance| distance > limit);
    let furthest = rounded_up(distances.iter().copied().reduce(f64::max)?)?;
    let is_much = 4 * distances.len() >= total;
    let share = if is_much { format!(" of {total}") } else { String::new() };
    let text = format!(
        "found {}{share} far from the route, up to {}, and took each for a visit",
        count(distances.len(), "sample"),
        imported.distance(&furthest)
    );
    let mut harmless = limit;
    let mut harmful = 0.0_f64;
    for (track, jitter) in recording.tracks.iter().zip(jitters) {
        let least = STRIDES * stride(imported, &track.samples) + jitter.unwrap_or_default();
        for (distance, passed) in trips(imported, &track.samples, limit) {
            let furthest = if passed >= least { &mut harmful } else { &mut harmless };
            *furthest = furthest.max(distance);
        }
    }
    // Where much of the log patrols from afar, that matters more than any sliver.
    let within = if harmful > 0.0 && is_much {
        Some(limit)
    } else {
        (harmful > harmless).then_some(harmless)
    };
    Some(Remark::with_remedies(text, within.and_then(rounded_up).map(Remedy::Within)))
}

/// For each run of samples beyond the limit: its greatest distance, and how much of the fence it passes.
fn trips(imported: &Imported, samples: &[LogSample<Number>], limit: f64) -> Vec<(f64, f64)> {
    let is_far = |sample: &LogSample<Number>| f64::from(sample.distance) > limit;
    let mut trips = Vec::new();
    let mut first: usize = 0;
    for run in samples.chunk_by(|one, other| is_far(one) == is_far(other)) {
        let around = &samples[first.saturating_sub(1)..samples.len().min(first + run.len() + 1)];
        first += run.len();
        if is_far(&run[0]) {
            let [mut at, mut low, mut high] = [0.0_f64; 3];
            for step in around.windows(2) {
                at += way(imported, &step[0], &step[1]);
                [low, high] = [low.min(at), high.max(at)];
            }
            // One or two samples may be strays, whose own positions mean nothing.
            let passed = if run.len() > 2 { high - low } else { at.abs() };
            trips.push((run.iter().map(|it| f64::from(it.distance)).fold(0.0, f64::max), passed));
        }
    }
    trips
}
