//! The worst gap at each position that is watched.

use super::sample::{Probe, affordable_columns, gaps_between, sample_visits, spread};
use super::{Diagram, Span, Spot};

/// Each spot's time is the worst gap at its position: infinite where nobody comes.
#[derive(Clone, Debug, Default)]
pub(crate) struct WorstGaps {
    /// For each watched stretch from left to right, evenly spaced from one end to the other.
    pub(crate) curves: Vec<Vec<Spot>>,
    pub(crate) stations: Vec<Spot>,
}

impl WorstGaps {
    /// Within some positions that are so many pixels wide. No target plays a part in it.
    pub(crate) fn new(diagram: &Diagram, positions: Span, pixels: f32) -> Self {
        let columns = affordable_columns(diagram, diagram.span, pixels);
        let stretches: Vec<(Span, usize)> = (diagram.zoning.watched())
            .filter(|whole| whole.meet(positions).size() > 0.0)
            .map(|whole| {
                let share = whole.meet(positions).size() / positions.size();
                let count = (columns as f64 * share).round() as usize;
                let is_in_view = whole.meet(positions) == whole;
                (whole.meet(positions), if count < 3 && is_in_view { 0 } else { count.max(2) })
            })
            .collect();
        let sampled: Vec<f64> =
            stretches.iter().flat_map(|&(stretch, count)| spread(stretch, count)).collect();
        let mut gaps = worst_at(diagram, &sampled, columns).into_iter();
        let (of_stations, of_stretches): (Vec<_>, Vec<_>) =
            idle_times(diagram).partition(|(zone, _)| zone.size() == 0.0);
        let curves = stretches.iter().map(|&(stretch, count)| {
            if count > 0 {
                let along = (0..count).map(|index| stretch.at(index as f64 / (count - 1) as f64));
                return along.zip(&mut gaps).map(|(at, gap)| Spot::new(gap, at)).collect();
            }
            // A stretch too narrow to sample is level, at its zones' idle time.
            let within = of_stretches.iter().filter(|(zone, _)| zone.overlaps(stretch));
            let worst = within.map(|(_, idle_time)| *idle_time).fold(0.0, f64::max);
            vec![Spot::new(worst, stretch.start), Spot::new(worst, stretch.end)]
        });
        let stations = (of_stations.into_iter())
            .flat_map(|(zone, idle_time)| {
                diagram.edges_at(zone.start).map(move |at| Spot::new(idle_time, at))
            })
            .filter(|station| positions.contains(station.position));
        let mut worst = Self { curves: curves.collect(), stations: stations.collect() };

        let critical =
            diagram.critical_points.iter().chain(diagram.critical_stretches.iter().flatten());
        for spot in critical {
            let peak = Spot { time: diagram.idle_time.unwrap_or(0.0), ..*spot };
            if !worst.stations.contains(&peak) {
                worst.raise(diagram.onto_the_fence(peak));
            }
        }
        worst
    }

    /// The same with the peaks between samples that the uncovered regions show.
    pub(crate) fn with_peaks_of_regions(mut self, diagram: &Diagram) -> Self {
        let patches = diagram.patches.iter().filter(|patch| !patch.is_at_a_station);
        let tiles = patches.flat_map(|patch| &patch.tiles).filter(|_| diagram.idle_time.is_some());
        for &[left_start, left_end, right_end, right_start] in tiles {
            let middle = diagram.onto_the_fence(left_start.towards(right_start, 0.5)).position;
            let Some(target) = diagram.zoning.target_at(middle) else { continue };
            for (start, end) in [(left_start, left_end), (right_start, right_end)] {
                let peak = Spot { time: end.time - start.time + target, ..start };
                self.raise(diagram.onto_the_fence(peak));
            }
        }
        self
    }

    /// Lifts the sample that is nearest a peak.
    fn raise(&mut self, peak: Spot) {
        let begun = self.curves.partition_point(|curve| curve[0].position <= peak.position);
        let Some(curve) = self.curves[..begun].last_mut() else { return };
        let last = curve.len() - 1;
        let share = Span::new(curve[0].position, curve[last].position).share(peak.position);
        if share <= 1.0 + 1e-9 {
            let sample = &mut curve[(share * last as f64).round() as usize];
            sample.time = sample.time.max(peak.time);
        }
    }
}

/// Where each of the zones' bars is, and its zone's idle time.
fn idle_times(diagram: &Diagram) -> impl Iterator<Item = (Span, f64)> {
    diagram.zoning.bars.iter().filter_map(|bar| {
        let exact = diagram.coverage.as_ref()?.zone_idle_times().get(bar.zone)?.finite();
        Some((bar.positions, exact.map_or(f64::INFINITY, |time| diagram.units.time.float(time))))
    })
}

fn worst_at(diagram: &Diagram, positions: &[f64], columns: usize) -> Vec<f64> {
    if diagram.repeat.is_none_or(|repeat| repeat.position == 0.0) {
        return in_one_period(diagram, positions);
    }
    // Later periods are rotated, so a position sees the gaps of every one it is carried to.
    let around = in_one_period(diagram, &spread(diagram.fence(), columns).collect::<Vec<_>>());
    let turns = diagram.periods_to_return().unwrap_or(usize::MAX).min(2 * columns);
    let worst = |share: f64| {
        let carried = (0..turns).map(|turn| (share + turn as f64 / turns as f64).fract());
        carried
            .map(|share| around[(share * (columns - 1) as f64).round() as usize])
            .fold(0.0, f64::max)
    };
    positions.iter().map(|position| worst(position / diagram.length)).collect()
}

fn in_one_period(diagram: &Diagram, positions: &[f64]) -> Vec<f64> {
    let periodic = diagram.repeat.is_some();
    let margin = if periodic { diagram.idle_time.unwrap_or(diagram.span) * 1.001 } else { 0.0 };
    let rims = [0.0, diagram.span].map(|time| Span::new(time, time));
    let mut visits = vec![if periodic { Vec::new() } else { rims.to_vec() }; positions.len()];
    let times = Span::new(0.0, diagram.span + margin);
    sample_visits(diagram, times, positions, Probe::Stretch, |column, seen| {
        visits[column].push(seen);
    });
    // Repeats too fine to draw are skipped, which can only make a gap look longer than it is.
    let at_most = diagram.idle_time.unwrap_or(f64::INFINITY);
    let worst = |visits: Vec<Span>| {
        if visits.is_empty() && diagram.idle_time.is_none() {
            return f64::INFINITY;
        }
        gaps_between(visits).map(Span::size).fold(0.0, f64::max).min(at_most)
    };
    visits.into_iter().map(worst).collect()
}
