//! Turns the places where an agent was into positions along a route.
//!
//! Where a route passes close to itself the nearest position may be on the wrong part. So a sample
//! keeps a few candidates, and the Viterbi algorithm picks the sequence that stays nearest to the
//! samples while moving along the route about as far as they moved.

use super::nearest::{Among, Finder, Foot};
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::import::recording::Measured;
use crate::import::samples::{Coordinates, LogSample, SampleTrack};
use crate::number::Number;
use crate::schedule::Surface;
use crate::schedule::course::{Course, SpacePoint, distance};
use rayon::prelude::*;

/// The positions kept for a sample. Where two out-and-back lanes cross, four parts of a route meet.
const MAX_CANDIDATES: usize = 4;

/// A route may wind any way between sparse samples. So after a step of this share of its length, to a
/// sample that lies within the second share of it, a detour costs only enough to break ties.
const LONG_STEP: f64 = 0.05;
const ON_THE_ROUTE: f64 = 0.005;
const COST_OF_WINDING: f64 = 1e-3;

/// The cost of each unit of distance backwards. It is tiny, and only breaks ties, as on a lane that
/// the route takes both ways.
const COST_OF_GOING_BACK: f64 = 1e-6;

/// Positions are rounded to this power of ten: a millimetre on the Earth, and in a plane between a
/// millionth and a ten-millionth of the length.
pub(crate) fn precision(course: &Course) -> Number {
    Number::power_of_ten(match course.surface() {
        Surface::Earth => -3,
        Surface::Plane => course.length().log10().floor() as i32 - 6,
    })
}

/// The nearest multiple of the precision.
pub(crate) fn rounded(value: f64, precision: &Number) -> Number {
    precision * (value / precision.to_f64()).round() as i64
}

/// The samples of each track must be in order of time.
pub(in crate::import) fn project(
    tracks: Vec<SampleTrack<Coordinates>>,
    along: &Measured,
    control: &Control,
) -> Result<Vec<SampleTrack<Number>>, AnalysisError> {
    let course = &along.course;
    let finder = Finder::new(course);
    let project = |SampleTrack { name, log, samples }: SampleTrack<Coordinates>| {
        let locations = samples.iter().map(|sample| course.surface().locate(sample.position));
        let feet = likeliest_feet(&finder, locations, control)?;
        let samples = samples.into_iter().zip(feet).map(|(sample, foot)| LogSample {
            position: along.position(foot.position),
            distance: foot.distance as f32,
            time: sample.time,
            line: sample.line,
        });
        Ok(SampleTrack { name, log, samples: samples.collect() })
    };
    tracks.into_par_iter().map(project).collect()
}

/// One way to explain the samples so far.
#[derive(Clone, Copy)]
struct Hypothesis {
    foot: Foot,
    cost: f64,
    /// An index into the steps: that of its own last step once it is kept, and until then that of
    /// the one before.
    step: usize,
}

fn likeliest_feet(
    finder: &Finder<'_>,
    locations: impl ExactSizeIterator<Item = SpacePoint>,
    control: &Control,
) -> Result<Vec<Foot>, AnalysisError> {
    let count = locations.len();
    // Each foot, and the step before it.
    let mut steps: Vec<(Foot, usize)> = Vec::with_capacity(count);
    let mut kept = Vec::<Hypothesis>::new();
    let mut next = Vec::new();
    let mut feet = Vec::new();
    let mut last: Option<SpacePoint> = None;
    for location in locations {
        control.check()?;
        let moved = last.replace(location).map_or(0.0, |last| distance(last, location));
        find_candidates(finder, location, moved, &kept, &mut feet);
        next.clear();
        next.extend(feet.iter().map(|&foot| explain(finder, foot, moved, &kept)));
        next.sort_by(|one, other| one.cost.total_cmp(&other.cost));
        let Some(&best) = next.first() else { continue };
        // Drop a candidate that trails the best by more than their distance: jumping over from the
        // best would be cheaper.
        let is_viable = |other: &&Hypothesis| {
            other.cost - best.cost <= finder.way(best.foot.position, other.foot.position).abs()
        };
        kept.clear();
        for hypothesis in next.iter().filter(is_viable).take(MAX_CANDIDATES) {
            kept.push(Hypothesis { step: steps.len(), ..*hypothesis });
            steps.push((hypothesis.foot, hypothesis.step));
        }
    }
    let backwards =
        std::iter::successors(kept.first().map(|best| best.step), |&step| Some(steps[step].1));
    let mut feet: Vec<Foot> = backwards.take(count).map(|step| steps[step].0).collect();
    feet.reverse();
    Ok(feet)
}

/// The nearest foot, those on other parts that are nearly as near, and one to carry on each hypothesis.
fn find_candidates(
    finder: &Finder<'_>,
    location: SpacePoint,
    moved: f64,
    kept: &[Hypothesis],
    feet: &mut Vec<Foot>,
) {
    feet.clear();
    feet.extend(finder.nearest(location, Among::All, f64::INFINITY));
    // The first sample has no past to tell which part it is on.
    let nearly_as_near = |nearest: &Foot| 2.0 * nearest.distance + finder.course.length() * 1e-9;
    let radius = feet.first().filter(|_| !kept.is_empty()).map_or(f64::INFINITY, nearly_as_near);
    while feet.len() < MAX_CANDIDATES
        && let Some(other) = finder.nearest(location, Among::Beyond(feet), radius)
    {
        feet.push(other);
    }
    for &Hypothesis { foot: Foot { position, distance }, .. } in kept {
        let way = 2.0 * (moved + distance);
        if !feet.iter().any(|foot| finder.way(position, foot.position).abs() <= way) {
            feet.extend(finder.nearest(location, Among::Near { position, way }, f64::INFINITY));
        }
    }
}

fn explain(finder: &Finder<'_>, foot: Foot, moved: f64, kept: &[Hypothesis]) -> Hypothesis {
    let length = finder.course.length();
    let may_wind = moved > LONG_STEP * length && foot.distance < ON_THE_ROUTE * length;
    let cost_of_a_detour = if may_wind { COST_OF_WINDING } else { 1.0 };
    let continued = kept.iter().map(|before| {
        let way = finder.way(before.foot.position, foot.position);
        (
            before.cost
                + cost_of_a_detour * (way.abs() - moved).max(0.0)
                + COST_OF_GOING_BACK * (-way).max(0.0),
            before.step,
        )
    });
    let (cost, step) = continued.min_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or_default();
    Hypothesis { foot, cost: cost + foot.distance, step }
}
