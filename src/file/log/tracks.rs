//! Samples to agents: groups them, orders them, and unwraps laps.

use std::collections::BTreeMap;

use super::Options;
use crate::file::FileError;
use crate::limits::MAX_DIGITS;
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Path, Point, Schedule};
use crate::wording::{count, shorten};

pub(super) struct Sample<'a> {
    pub(super) line: usize,
    pub(super) agent: &'a str,
    pub(super) time: Number,
    pub(super) position: Number,
}

/// The order of the rows has no effect on the result.
pub(super) fn schedule(
    samples: Vec<Sample<'_>>,
    options: &Options,
    remarks: &mut Vec<String>,
) -> Result<Schedule, FileError> {
    let (start, end) = range(samples.iter().map(|sample| &sample.time));
    let (low, high) = range(samples.iter().map(|sample| &sample.position));
    // Wrapped positions fill one lap, give or take the noise of measuring.
    let wrapped =
        options.fence.is_circular() && high - low <= options.fence.length() * Number::ratio(5, 4);

    let mut tracks: BTreeMap<_, Vec<Sample<'_>>> = BTreeMap::new();
    for sample in samples {
        tracks.entry(natural_order(sample.agent)).or_default().push(sample);
    }
    if options.speeds.len() > 1 && options.speeds.len() != tracks.len() {
        let cause = format!(
            "{} speeds were given, but the log has {}",
            options.speeds.len(),
            count(tracks.len(), "agent")
        );
        return Err(FileError::new(cause));
    }
    let mut schedule = Schedule::new(options.fence.clone(), []);
    schedule
        .set_horizon(Some(end - &start))
        .map_err(|_| FileError::new("all the samples are at one time"))?;
    let mut speeds = options.speeds.iter().cycle();
    for mut track in tracks.into_values() {
        let name = track.iter().map(|sample| sample.agent).min().unwrap_or_default();
        if let Some(other) = track.iter().find(|sample| sample.agent != name) {
            remarks.push(format!(
                "`{}` and `{}` were taken to be one agent",
                shorten(name),
                shorten(other.agent)
            ));
        }
        track.sort_by(|one, other| one.time.cmp(&other.time));
        let path = path(&track, &start, wrapped.then_some(&options.fence))?;
        let speed = speeds
            .next()
            .cloned()
            .or_else(|| path.legs().map(|leg| leg.velocity().abs()).max())
            .unwrap_or_default();
        let numbers = path.points().iter().flat_map(|point| [&point.time, &point.position]);
        if numbers.chain([&speed]).any(|number| number.digits() > MAX_DIGITS) {
            return Err(FileError::new(format!(
                "the path of `{}` is past the limit of {MAX_DIGITS} digits in a number",
                shorten(name)
            )));
        }
        let mut agent = Agent::new(speed, path).map_err(FileError::new)?;
        agent.name = Some(name.to_owned());
        schedule.push(agent);
    }
    Ok(schedule)
}

fn range<'a>(values: impl Iterator<Item = &'a Number> + Clone) -> (Number, Number) {
    (values.clone().min().cloned().unwrap_or_default(), values.max().cloned().unwrap_or_default())
}

/// Puts `r2` before `r10`, and ignores letter case.
fn natural_order(name: &str) -> (String, usize, &str) {
    let (stem, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (stem.to_lowercase(), digits.len(), digits)
}

fn path(
    track: &[Sample<'_>],
    start: &Number,
    wrapped_on: Option<&Fence>,
) -> Result<Path, FileError> {
    let mut points: Vec<Point> = Vec::with_capacity(track.len());
    for (index, sample) in track.iter().enumerate() {
        let mut point = Point::new(&sample.time - start, &sample.position);
        if let Some(last) = points.last() {
            let error = |problem: &str| {
                let cause =
                    format!("`{}` {problem} line {}", shorten(sample.agent), track[index - 1].line);
                FileError::on_line(sample.line, cause)
            };
            if let Some(fence) = wrapped_on {
                point.position =
                    nearest_copy(&point.position, &last.position, fence).ok_or_else(|| {
                        error("may have gone either way, being exactly half a lap from")
                    })?;
            }
            if *last == point {
                continue;
            } else if last.time == point.time {
                return Err(error("is at another position at the same time on"));
            }
        }
        points.push(point);
    }
    Path::new(points).map_err(FileError::new)
}

/// The position, in the lap that brings it closest to the last; `None` if two ways are as short.
fn nearest_copy(position: &Number, last: &Number, fence: &Fence) -> Option<Number> {
    let length = fence.length();
    let farthest_ahead = last + length / 2;
    let copy = position + (&farthest_ahead - position).floor_div(length) * length;
    (copy != farthest_ahead || fence.kind == FenceKind::OneWayCircle).then_some(copy)
}
