//! Tells noise from movement. Like the projection on a route this is measurement, so it is done in floats.
//!
//! `strays.rs` finds single fixes that an agent cannot have reached. `jitter.rs` measures how much the rest
//! scatter, `fit.rs` draws straight legs through them, and `landmarks.rs` decides which turns are at one
//! place. This file runs the last three; read it first. A track that shows no jitter is left exactly as it is.

mod fit;
mod jitter;
mod landmarks;
pub(super) mod strays;
mod usual_speed;

pub(super) use jitter::FenceScale;
pub(crate) use usual_speed::{at_usual_speeds, usual_speeds, warning_of_top_speeds};

use rayon::prelude::*;

use super::route::projection::rounded;
use crate::number::Number;
use crate::schedule::{Fence, FloatPoint, Point};
use landmarks::{Landmarks, Turn};

/// Places within this many standard deviations of the jitter cannot be told apart.
const REACH: f64 = 2.5;
/// A leg slower than this share of the usual speed may be a stop.
const STANDING: f64 = 1.0 / 3.0;

/// One agent's unwrapped positions, with a list for each time that it was at the fence.
pub(super) struct CutTrack {
    pub(super) runs: Vec<Vec<Point>>,
    /// The median distance of its samples from the route.
    pub(super) off_route: f64,
    /// How far apart two positions must be to differ, once jitter has been removed.
    pub(super) jitter: Option<f64>,
}

/// Replaces each jittery track by straight legs and stops. A turn near one of the `marks` is put on it.
pub(super) fn remove_jitter(
    tracks: &mut [CutTrack],
    fence: &Fence,
    scale: FenceScale,
    marks: &[Number],
) {
    let fit = |track: &mut CutTrack| {
        let runs: Vec<_> = track.runs.iter().map(|run| in_floats(run)).collect();
        let deviation = jitter::deviation(&runs, scale, track.off_route)?;
        track.jitter = Some(REACH * deviation);
        Some(outlines(&runs, deviation, scale))
    };
    let fitted: Vec<Option<Vec<Vec<FloatPoint>>>> = tracks.par_iter_mut().map(fit).collect();
    let mut turns = Vec::new();
    for (outlines, track) in fitted.iter().zip(&*tracks) {
        let reach = track.jitter.unwrap_or_default();
        for knots in outlines.iter().flatten() {
            turns.extend(turns_of(knots).map(|at| Turn { position: knots[at].position, reach }));
        }
    }
    let jittery = tracks.iter().filter_map(|track| Some(half_a_step(track)?.min(track.jitter?)));
    let landmarks = Landmarks::new(fence, marks, turns, jittery.fold(0.0, f64::max));
    for (outlines, track) in fitted.into_iter().zip(tracks) {
        let reach = track.jitter.unwrap_or_default();
        for (knots, run) in outlines.iter().flatten().zip(&mut track.runs) {
            *run = exactly(knots, run, &landmarks, reach);
        }
    }
}

/// How far short a turn between two samples may seem to be.
fn half_a_step(track: &CutTrack) -> Option<f64> {
    let steps = track.jitter.iter().flat_map(|_| &track.runs).flat_map(|run| run.windows(2));
    let ways = steps.map(|step| (step[1].position.to_f64() - step[0].position.to_f64()).abs());
    Some(quantile(&mut ways.collect::<Vec<_>>(), 0.5)? / 2.0)
}

fn in_floats(points: &[Point]) -> Vec<FloatPoint> {
    points
        .iter()
        .map(|point| FloatPoint::new(point.time.to_f64(), point.position.to_f64()))
        .collect()
}

/// The breakpoints of each run without its jitter.
fn outlines(runs: &[Vec<FloatPoint>], deviation: f64, scale: FenceScale) -> Vec<Vec<FloatPoint>> {
    let mut outlines: Vec<_> = runs.iter().map(|run| fit::knots(run, deviation, scale)).collect();
    let slow = STANDING * usual_speed::of_runs(&outlines).unwrap_or_default();
    for knots in &mut outlines {
        level_stops(knots, slow, 2.0 * REACH * deviation);
    }
    outlines
}

/// Makes a stop of slow legs that together stay within a width.
fn level_stops(knots: &mut [FloatPoint], slow: f64, width: f64) {
    let mut first = 0;
    while first < knots.len() {
        let mut last = first;
        let [mut low, mut high] = [knots[first].position; 2];
        let mut area = 0.0;
        while let Some(&next) = knots.get(last + 1) {
            let step = next - knots[last];
            [low, high] = [low.min(next.position), high.max(next.position)];
            if step.position.abs() >= slow * step.time || high - low > width {
                break;
            }
            area += step.time * next.position.midpoint(knots[last].position);
            last += 1;
        }
        if last > first {
            let mean = area / (knots[last].time - knots[first].time);
            knots[first..=last].iter_mut().for_each(|knot| knot.position = mean);
        }
        first = last + 1;
    }
}

/// The indices of the knots at which a run begins, ends, stops or turns.
fn turns_of(knots: &[FloatPoint]) -> impl Iterator<Item = usize> {
    let goes_on = |at: usize| match knots.get(at.wrapping_sub(1)..=at + 1) {
        Some([before, knot, after]) => {
            (knot.position - before.position) * (after.position - knot.position) > 0.0
        }
        _ => false,
    };
    (0..knots.len()).filter(move |&at| !goes_on(at))
}

/// The knots in short decimals, with each turn at its landmark. They keep the run's first and last time.
fn exactly(knots: &[FloatPoint], run: &[Point], landmarks: &Landmarks, reach: f64) -> Vec<Point> {
    let [first, .., last] = run else { return run.to_vec() };
    let step = (&last.time - &first.time).to_f64() / (run.len() - 1) as f64;
    let tick = power_of_ten_below(step / 2.0);
    let precision = precision_within(reach);
    let place = |at: usize| landmarks.place(Turn { position: knots[at].position, reach });
    let mut points = vec![Point::new(&first.time, place(0))];
    let turns: Vec<usize> = turns_of(knots).collect();
    for pair in turns.windows(2) {
        let (from, to) = (place(pair[0]), place(pair[1]));
        let way = knots[pair[1]].position - knots[pair[0]].position;
        for at in pair[0] + 1..=pair[1] {
            let position = if at == pair[1] {
                to.clone()
            } else {
                let share = (knots[at].position - knots[pair[0]].position) / way;
                let position = rounded(from.to_f64() + (&to - &from).to_f64() * share, &precision);
                position.clamp((&from).min(&to).clone(), (&from).max(&to).clone())
            };
            let is_last = at + 1 == knots.len();
            let time = if is_last { last.time.clone() } else { rounded(knots[at].time, &tick) };
            if !is_last && (time <= points[points.len() - 1].time || time >= last.time) {
                continue;
            }
            if matches!(&points[..], [.., one, other] if one.position == position && other.position == position)
            {
                points.pop();
            }
            points.push(Point { time, position });
        }
    }
    points
}

/// The step to which positions are rounded if they are known only within this reach.
fn precision_within(reach: f64) -> Number {
    power_of_ten_below(reach / 20.0)
}

fn power_of_ten_below(value: f64) -> Number {
    Number::power_of_ten(value.log10().floor().clamp(-300.0, 300.0) as i32)
}

/// The value below which this share of the values lies. It reorders them.
pub(super) fn quantile(values: &mut [f64], share: f64) -> Option<f64> {
    let index = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(index, f64::total_cmp).1)
}
