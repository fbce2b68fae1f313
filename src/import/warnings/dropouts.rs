//! Lost reception: a long step after which the agent is somewhere else. One after which it is not is a pause.
//!
//! An agent mostly walks on while its receiver is silent. Breaking the path there would report a missed
//! round that was made, so that is advised only for a step that does not look like such a walk.

use std::collections::BTreeMap;

use super::{stride, way};
use crate::import::noise::quantile;
use crate::import::recording::Recording;
use crate::import::remark::{Remark, Remedy, round_up};
use crate::import::report::Imported;
use crate::import::samples::{LogSample, SampleTrack};
use crate::number::Number;
use crate::wording::{count, shorten};

/// A step is long beyond this many times the agent's median, which one lost sample does not reach.
const LONG_STEP: f64 = 3.0;
/// A way shorter than this share of the fence is not worth a warning.
const LEAST_SHARE: f64 = 0.02;
/// A step is no walk at over this many times the usual speed. Nor is it at under the usual speed divided by this,
/// if it spans half the fence: the agent then had time to go any way.
const UNLIKE_A_WALK: f64 = 3.0;

struct LongStep<'a> {
    track: &'a SampleTrack<Number>,
    ends: &'a [LogSample<Number>],
    usual_time: f64,
    kind: StepKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum StepKind {
    Pause,
    Walk,
    NoWalk,
}

impl LongStep<'_> {
    fn time(&self) -> Number {
        &self.ends[1].time - &self.ends[0].time
    }
}

pub(super) fn warning(
    recording: &Recording,
    imported: &Imported,
    jitters: &[Option<f64>],
) -> Option<Remark> {
    let names = imported.first_paths().map(|agent| imported.schedule.agent_name(agent));
    let speeds: BTreeMap<String, &Number> = names.zip(&imported.usual_speeds).collect();
    let tracks = recording.tracks.iter().zip(jitters).filter_map(|(track, jitter)| {
        long_steps(track, imported, speeds.get(&track.name)?.to_f64(), jitter.unwrap_or_default())
    });
    let steps: Vec<LongStep<'_>> = tracks.flatten().collect();
    let lost = || steps.iter().filter(|step| step.kind != StepKind::Pause);
    let worst = lost().rev().max_by_key(|step| (step.kind, step.time()))?;
    let usual = Number::simplest_near(worst.usual_time, worst.usual_time * 1e-4)?;
    let text = format!(
        "found {} far longer than usual, as from lost reception, and took each for a straight walk; `{}` has one of {} from {} to {} before line {}, where {} is usual",
        count(lost().count(), "step"),
        shorten(&worst.track.name),
        imported.duration(&worst.time()),
        imported.distance(&worst.ends[0].position),
        imported.distance(&worst.ends[1].position),
        worst.ends[1].line,
        imported.duration(&usual)
    );
    let to_keep = steps.iter().filter(|step| step.kind != StepKind::NoWalk).map(LongStep::time);
    let ordinary = steps.iter().map(|step| step.usual_time).fold(0.0, f64::max) * LONG_STEP;
    let most =
        round_up(&to_keep.fold(Number::simplest_near(ordinary, ordinary * 1e-4)?, Number::max));
    let remedy =
        (worst.kind == StepKind::NoWalk && worst.time() > most).then_some(Remedy::MaxStep(most));
    Some(Remark::with_remedies(text, remedy).about(worst.track.log))
}

fn long_steps<'a>(
    track: &'a SampleTrack<Number>,
    imported: &Imported,
    usual_speed: f64,
    jitter: f64,
) -> Option<Vec<LongStep<'a>>> {
    let start = &imported.origin.time;
    let end = start + imported.schedule.horizon()?;
    let steps =
        || track.samples.windows(2).filter(|step| *start < step[1].time && step[0].time < end);
    let time = |step: &[LogSample<Number>]| (&step[1].time - &step[0].time).to_f64();
    let mut times: Vec<f64> = steps().map(time).filter(|&time| time > 0.0).collect();
    let usual_time = quantile(&mut times, 0.5)?;
    let long: Vec<_> = steps().filter(|step| time(step) > LONG_STEP * usual_time).collect();
    let length = imported.schedule.fence.length().to_f64();
    let stride = (!long.is_empty()).then(|| stride(imported, &track.samples))?;
    let standing = (1.5 * stride).max(2.0 * jitter).max(LEAST_SHARE * length);
    let classify = |ends: &'a [LogSample<Number>]| {
        let way = way(imported, &ends[0], &ends[1]).abs();
        let pace = way / time(ends) / usual_speed;
        let kind = if way <= standing {
            StepKind::Pause
        } else if pace > UNLIKE_A_WALK || pace < 1.0 / UNLIKE_A_WALK && way > length / 2.0 {
            StepKind::NoWalk
        } else {
            StepKind::Walk
        };
        LongStep { track, ends, usual_time, kind }
    };
    Some(long.into_iter().map(classify).collect())
}
