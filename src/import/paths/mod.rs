//! From one agent's samples to its paths: unwrapped, broken where it was away, and trimmed.
//!
//! This file runs the steps; read it first. `laps.rs` unwraps and `trim.rs` trims.

pub(super) mod laps;
mod trim;

use std::f64::consts::TAU;

use super::excerpt::{Alignment, Excerpt};
use super::noise::strays::{self, TimedPlace};
use super::remark::{OUT_OF_REACH, Remark, Remedy, Skipped};
use super::samples::{LogSample, SampleTrack};
use crate::import::ImportError;
use crate::number::Number;
use crate::schedule::{Path, Point};
use crate::wording::shorten;
use laps::{SAMPLES_FOR_EACH_STRAY, is_outside, nearest_copy};

pub(super) struct Cutter<'a> {
    /// Two fixes at one time that are nearer than this are one agent's.
    close: Number,
    alignment: &'a Alignment,
    excerpt: &'a Excerpt,
    strays: Skipped,
    jumps: Skipped,
    /// Samples with the same time as the one before. Many of them suggest that two agents were read
    /// as one.
    doubles: Skipped,
    /// How often unwrapping has carried it over the seam.
    pub(super) laps: usize,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(alignment: &'a Alignment, excerpt: &'a Excerpt, close: Number) -> Self {
        Self {
            close,
            alignment,
            excerpt,
            strays: Skipped::default(),
            jumps: Skipped::default(),
            doubles: Skipped::default(),
            laps: 0,
        }
    }

    pub(super) fn remarks(&self) -> impl Iterator<Item = Remark> {
        let skipped = [
            (&self.strays, "far off the circle"),
            (&self.jumps, OUT_OF_REACH),
            (&self.doubles, "at the time of another"),
        ];
        skipped.into_iter().filter_map(|(samples, reason)| samples.remark("sample", reason))
    }

    /// For each sample, whether the agent cannot have reached its position.
    pub(super) fn jumps_in(&self, track: &SampleTrack<Number>) -> Vec<bool> {
        let Alignment { fence, origin, wrapped_within, .. } = self.alignment;
        let radius = fence.length().to_f64() / TAU;
        let locate = |sample: &LogSample<Number>| {
            let position = (&sample.position - &origin.position).to_f64();
            // Wrapped positions are bent into a ring, so that crossing the seam is no jump.
            let place = if wrapped_within.is_some() {
                let (sin, cos) = (position / radius).sin_cos();
                [radius * cos, radius * sin, 0.0]
            } else {
                [position, 0.0, 0.0]
            };
            TimedPlace { time: (&sample.time - &origin.time).to_f64(), place }
        };
        strays::find(&track.samples.iter().map(locate).collect::<Vec<_>>(), false)
    }

    /// The unwrapped points of each unbroken run of samples, without those that are marked as jumps.
    pub(super) fn runs(
        &mut self,
        track: &SampleTrack<Number>,
        is_a_jump: &[bool],
    ) -> Result<Vec<Vec<Point>>, ImportError> {
        let Alignment { fence, origin, wrapped_within, .. } = self.alignment;
        let within =
            self.excerpt.within.as_ref().map_or(f32::INFINITY, |within| within.to_f64() as f32);
        let mut runs = Vec::new();
        let mut run = Vec::<Point>::with_capacity(track.samples.len());
        let mut last_line = 0;
        let mut last_lap = Number::ZERO;
        for (index, sample) in track.samples.iter().enumerate() {
            if track.samples.len() > 1
                && wrapped_within.as_ref().is_some_and(|lap| is_outside(&sample.position, lap))
            {
                self.strays.add(sample.line as usize);
                continue;
            }
            if is_a_jump.get(index) == Some(&true) {
                self.jumps.add(sample.line as usize);
                continue;
            }
            let mut point =
                Point::new(&sample.time - &origin.time, &sample.position - &origin.position);
            let is_long = |last: &Point| {
                self.excerpt.max_step.as_ref().is_some_and(|most| &point.time - &last.time > *most)
            };
            if sample.distance > within || run.last().is_some_and(is_long) {
                runs.extend((!run.is_empty()).then(|| std::mem::take(&mut run)));
                last_lap = Number::ZERO;
            }
            if sample.distance > within {
                continue;
            }
            if let Some(last) = run.last() {
                let error = |problem: &str, fix: &str| {
                    let cause =
                        format!("`{}` {problem} line {last_line}; {fix}", shorten(&track.name));
                    ImportError::on_line(sample.line as usize, cause)
                };
                if wrapped_within.is_some() {
                    let unwrapped = nearest_copy(&point.position, &last.position, fence)
                        .ok_or_else(|| {
                            error(
                                "may have gone either way, being exactly half a lap from",
                                "add a sample between them",
                            )
                        })?;
                    let lap = &unwrapped - &point.position;
                    self.laps += usize::from(lap != last_lap);
                    (point.position, last_lap) = (unwrapped, lap);
                }
                if *last == point {
                    continue;
                } else if last.time == point.time {
                    // A receiver may give several fixes in one tick of its clock.
                    let is_close = (&point.position - &last.position).abs() < self.close;
                    let is_rare =
                        self.doubles.count() < track.samples.len() / SAMPLES_FOR_EACH_STRAY;
                    if is_rare || is_close {
                        self.doubles.add(sample.line as usize);
                        continue;
                    }
                    let hint = "the rows may be of several agents";
                    let error = error("is at another position at the same time on", hint);
                    return Err(error.with_remedies([Remedy::AgentColumn]));
                }
            }
            run.push(point);
            last_line = sample.line;
        }
        runs.extend((!run.is_empty()).then_some(run));
        Ok(runs)
    }
}

/// A path for each run that has a part within the horizon.
pub(super) fn trimmed(
    runs: Vec<Vec<Point>>,
    alignment: &Alignment,
) -> Result<Vec<Path>, ImportError> {
    let Alignment { fence, horizon, is_confined, .. } = alignment;
    let on_fence = Number::ZERO..fence.length().clone();
    let runs = runs
        .into_iter()
        .map(|run| trim::within_horizon(run, horizon))
        .filter(|run| !run.is_empty());
    let runs = runs.map(|run| if *is_confined { trim::confined(run, &on_fence) } else { run });
    runs.map(|run| Path::new(run).map_err(ImportError::new)).collect()
}
