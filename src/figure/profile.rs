//! The visits of evenly spaced positions: a picture of the gaps, never a verdict on them.

use super::{Diagram, Span, Spot, View};

/// How many visits one picture may sample.
const VISITS: f64 = 600_000.0;

/// Calls `visit` with the column and the time of each visit within a view.
pub(super) fn sample_visits(
    diagram: &Diagram,
    view: View,
    columns: usize,
    mut visit: impl FnMut(usize, f64),
) {
    // A little way in, since an agent that turns at the very end is seen there twice or never.
    let sampled = view.positions.padded(-view.positions.size() * 1e-7);
    let step = sampled.size() / (columns - 1) as f64;
    for track in &diagram.tracks {
        track.strides(view, Spot::default(), |stride| {
            let (from, to) = (stride.from, stride.to);
            let pace = (to.time - from.time) / (to.position - from.position);
            let crossed =
                Span::around([from.position, to.position]).meet(sampled.padded(step / 2.0));
            for column in Span::around([sampled.start]).steps_into(crossed, step) {
                let time =
                    from.time + pace * (sampled.start + step * column as f64 - from.position);
                if view.times.contains(time) {
                    visit((column as usize).min(columns - 1), time);
                }
            }
        });
    }
}

/// How many positions can be sampled for a time of some length: `most`, unless they are visited too often.
pub(super) fn affordable_columns(diagram: &Diagram, duration: f64, most: f32) -> usize {
    let visits = |track: &super::Track| {
        track.travel / diagram.length * track.cycle.map_or(1.0, |cycle| duration / cycle.time)
    };
    let affordable =
        VISITS / diagram.tracks.iter().map(|track| visits(track)).sum::<f64>().max(1.0);
    affordable.clamp(8.0, f64::from(most).max(8.0)) as usize
}

/// The worst gap at evenly spaced positions from one end of a span to the other; infinite where
/// nobody comes. Peaks that fall between samples are taken from the exact analysis.
pub(crate) fn worst_gaps(diagram: &Diagram, positions: Span, pixels: f32) -> Vec<f64> {
    let drifts = diagram.repeat.is_some_and(|repeat| repeat.position != 0.0);
    let columns = affordable_columns(diagram, diagram.span, pixels);
    if !drifts {
        return in_one_period(diagram, positions, columns);
    }
    // Later periods are rotated, so a position sees the gaps of every one it is carried to.
    let around = in_one_period(diagram, diagram.fence(), columns);
    let turns = diagram.periods_to_return().unwrap_or(usize::MAX).min(2 * columns);
    let worst_at = |share: f64| {
        let carried = (0..turns).map(|turn| (share + turn as f64 / turns as f64).fract());
        carried
            .map(|share| around[(share * (columns - 1) as f64).round() as usize])
            .fold(0.0, f64::max)
    };
    (0..columns)
        .map(|column| worst_at(positions.at(column as f64 / (columns - 1) as f64) / diagram.length))
        .collect()
}

fn in_one_period(diagram: &Diagram, positions: Span, columns: usize) -> Vec<f64> {
    let periodic = diagram.repeat.is_some();
    let margin = if periodic { diagram.idle_time.unwrap_or(diagram.span) * 1.001 } else { 0.0 };
    let rims = if periodic { Vec::new() } else { vec![0.0, diagram.span] };
    let mut visits = vec![rims; columns];
    let view = View { times: Span::new(0.0, diagram.span + margin), positions };
    sample_visits(diagram, view, columns, |column, time| visits[column].push(time));
    // Repeats too fine to draw are skipped, which can only make a gap look longer than it is.
    let at_most = diagram.idle_time.unwrap_or(f64::INFINITY);
    let unseen = if diagram.idle_time.is_some() { 0.0 } else { f64::INFINITY };
    let mut worst: Vec<f64> = (visits.into_iter())
        .map(|mut times| {
            times.sort_unstable_by(f64::total_cmp);
            times
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .reduce(f64::max)
                .unwrap_or(unseen)
                .min(at_most)
        })
        .collect();

    let critical =
        diagram.critical_points.iter().chain(diagram.critical_stretches.iter().flatten());
    let critical = critical.map(|spot| (spot.position, diagram.idle_time.unwrap_or(0.0)));
    let sides = diagram
        .patches
        .iter()
        .flat_map(|patch| &patch.tiles)
        .flat_map(|tile| [(tile[0], tile[1]), (tile[3], tile[2])]);
    let uncovered = sides.map(|(start, end)| {
        (start.position, end.time - start.time + diagram.target.unwrap_or(0.0))
    });
    for (position, gap) in critical.chain(uncovered.filter(|_| diagram.idle_time.is_some())) {
        let position = if diagram.fence().contains(position) {
            position
        } else {
            position.rem_euclid(diagram.length)
        };
        if positions.contains(position) {
            let column =
                &mut worst[(positions.share(position) * (columns - 1) as f64).round() as usize];
            *column = column.max(gap);
        }
    }
    worst
}
