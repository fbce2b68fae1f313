//! Whether positions on a circle start again with each lap, and what they are once they do not.

use std::ops::Range;

use crate::import::noise::strays::SAMPLES_TO_OUTVOTE_A_STRAY;
use crate::import::recording::hull;
use crate::import::samples::{LogSample, SampleTrack};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind};

/// One sample may be a stray, and one more for every so many samples.
pub(super) const SAMPLES_FOR_EACH_STRAY: usize = 100;

/// The positions that wrapped samples lie within, strays aside; `None` if they are not wrapped.
///
/// Wrapped positions fill one lap, give or take the noise of measuring. A sample that is more than
/// half a lap from all its neighbours has no say in that, unless there are many such.
pub(crate) fn wrapped_within(
    tracks: &[SampleTrack<Number>],
    length: &Number,
) -> Option<Range<Number>> {
    let widest = length * Number::ratio(5, 4);
    let half = length / 2;
    let fits = |range: &Range<Number>| &range.end - &range.start <= widest;
    let positions =
        || tracks.iter().flat_map(|track| &track.samples).map(|sample| &sample.position);
    let all = hull(positions());
    if fits(&all) {
        return Some(all);
    }
    let with_company = |samples: &[LogSample<Number>], index: usize| {
        let mut neighbours =
            [index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| samples.get(other));
        neighbours.any(|other| (&other.position - &samples[index].position).abs() <= half)
    };
    let usual = tracks.iter().flat_map(|SampleTrack { samples, .. }| {
        (0..samples.len())
            .filter(move |&index| with_company(samples, index))
            .map(|index| &samples[index].position)
    });
    let usual = Some(hull(usual)).filter(fits)?;
    let room = (&widest - (&usual.end - &usual.start)) / 2;
    let allowed = usual.start - &room..usual.end + room;
    let count = positions().count();
    let strays = positions().filter(|position| is_outside(position, &allowed)).count();
    (count >= SAMPLES_TO_OUTVOTE_A_STRAY && strays <= (count / SAMPLES_FOR_EACH_STRAY).max(1))
        .then_some(allowed)
}

pub(crate) fn is_outside(position: &Number, range: &Range<Number>) -> bool {
    *position < range.start || *position > range.end
}

/// The position, in the lap that brings it closest to the last; `None` if two ways are as short.
pub(super) fn nearest_copy(position: &Number, last: &Number, fence: &Fence) -> Option<Number> {
    let length = fence.length();
    let farthest_ahead = last + length / 2;
    let copy = position + (&farthest_ahead - position).floor_div(length) * length;
    (copy != farthest_ahead || fence.kind == FenceKind::OneWayCircle).then_some(copy)
}
