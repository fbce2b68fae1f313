//! When some positions are seen: a picture of the gaps, never a verdict on them.

use crate::figure::{Diagram, FloatPoint, Span, Track, View};

/// How many visits one picture may sample.
const VISITS: f64 = 600_000.0;
/// The tolerance, as a share of the fence: more than floats lose, and less than any picture shows.
const SLACK: f64 = 1e-9;
/// However often they are visited, this many positions are sampled, since fewer make no curve.
const FEWEST_COLUMNS: f64 = 8.0;

/// What a sampled position stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Probe {
    /// The stretch round it, to which a wait without sight does nothing.
    Stretch,
    /// Itself, where a wait or a touch counts.
    Station,
}

/// Calls `visit` with the index of one of some rising positions, and times all through which it is seen.
pub(crate) fn sample_visits(
    diagram: &Diagram,
    times: Span,
    positions: &[f64],
    probe: Probe,
    mut visit: impl FnMut(usize, Span),
) {
    let (Some(&first), Some(&last)) = (positions.first(), positions.last()) else { return };
    let slack = if probe == Probe::Station { SLACK * diagram.length } else { 0.0 };
    let view = View { times, positions: Span::new(first, last).padded(slack) };
    for (_, track) in diagram.shown_tracks() {
        let reach = track.sight + slack;
        track.sightings(view, FloatPoint::default(), |stride| {
            let (from, to) = (stride.from, stride.to);
            let is_wait = from.position == to.position;
            if is_wait && reach == 0.0 {
                return;
            }
            let pace = (to.time - from.time) / (to.position - from.position);
            let passed =
                Span::around([times.start, times.end].map(|time| stride.position_at(time)));
            let seen = passed.padded(reach);
            let start = positions.partition_point(|&position| position < seen.start);
            let within = positions[start..].iter().take_while(|&&position| position <= seen.end);
            for (index, position) in (start..).zip(within) {
                let mut during = Span::new(from.time, to.time).meet(times);
                if !is_wait && during.size() >= 0.0 {
                    let nearest = from.time + pace * (position - from.position);
                    let either_side = pace.abs() * reach;
                    let at = |time: f64| time.max(during.start).min(during.end);
                    during = Span::new(at(nearest - either_side), at(nearest + either_side));
                }
                if during.size() >= 0.0 {
                    visit(index, during);
                }
            }
        });
    }
}

/// The times between the visits of one position, which may overlap and come in any order.
pub(crate) fn gaps_between(mut visits: Vec<Span>) -> impl Iterator<Item = Span> {
    visits.sort_unstable_by(|one, other| one.start.total_cmp(&other.start));
    let mut until = visits.first().map_or(0.0, |first| first.end);
    visits.into_iter().filter_map(move |visit| {
        let gap = Span::new(until, visit.start);
        until = until.max(visit.end);
        (gap.size() > 0.0).then_some(gap)
    })
}

/// At least two positions from one end of a stretch to the other. They start a little way in, since
/// an agent that turns at the very end is seen there twice or never.
pub(crate) fn spread(stretch: Span, count: usize) -> impl Iterator<Item = f64> {
    let inner = stretch.padded(-stretch.size() * 1e-7);
    (0..count).map(move |index| inner.at(index as f64 / (count - 1) as f64))
}

/// How many positions can be sampled for a time of some length: `most`, unless they are visited too often.
pub(crate) fn affordable_columns(diagram: &Diagram, duration: f64, most: f32) -> usize {
    let visits = |track: &Track| {
        let legs = track.agent.path.legs().len().max(1) as f64;
        let swept = track.travel + legs * (2.0 * track.sight).min(diagram.length);
        swept / diagram.length * track.cycle.map_or(1.0, |cycle| duration / cycle.time)
    };
    let affordable =
        VISITS / diagram.tracks.iter().map(|track| visits(track)).sum::<f64>().max(1.0);
    affordable.clamp(FEWEST_COLUMNS, f64::from(most).max(FEWEST_COLUMNS)) as usize
}
