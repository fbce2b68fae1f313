//! The gaps and the visits at each position that is watched, sampled.

use super::probe::{Probe, affordable_columns, gaps_between, sample_visits, spread};
use crate::figure::{Diagram, FloatPoint, Span};

/// A shorter gap, as a share of the span, is only rounding between two legs.
const LEAST_GAP: f64 = 1e-10;
/// Up to this many turns of a drift each position is followed, and past it the nearest sample will do.
const MOST_TURNS: usize = 32;

/// What goes on at one position, within the horizon or in an average period.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sample {
    pub(crate) position: f64,
    pub(crate) visits: f64,
    worst: f64,
    /// The number of gaps between two visits, and their sum.
    gaps: f64,
    unseen: f64,
}

impl Sample {
    pub(crate) fn mean_gap(&self) -> Option<f64> {
        (self.gaps > 0.0).then(|| self.unseen / self.gaps)
    }
}

/// Each point's time is the worst gap at its position: infinite where nobody comes.
#[derive(Clone, Debug, Default)]
pub(crate) struct GapProfile {
    /// One curve for each watched stretch from left to right, evenly spaced from one end to the other.
    pub(crate) curves: Vec<Vec<FloatPoint>>,
    pub(crate) stations: Vec<FloatPoint>,
    /// One for each point of each curve, unless its stretch is too narrow to sample.
    pub(crate) along_curves: Vec<Vec<Sample>>,
    pub(crate) at_stations: Vec<Sample>,
}

impl GapProfile {
    /// The profile within some positions that are so many pixels wide. No target plays a part in it.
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
        let mut samples = sample_at(diagram, &sampled, columns).into_iter();
        let along_curves: Vec<Vec<Sample>> =
            stretches.iter().map(|&(_, count)| samples.by_ref().take(count).collect()).collect();
        let (of_stations, of_stretches): (Vec<_>, Vec<_>) =
            idle_times(diagram).partition(|(zone, _)| zone.size() == 0.0);
        let curves = stretches.iter().zip(&along_curves).map(|(&(stretch, count), samples)| {
            if count > 0 {
                let along = (0..count).map(|index| stretch.at(index as f64 / (count - 1) as f64));
                return along
                    .zip(samples)
                    .map(|(at, sample)| FloatPoint::new(sample.worst, at))
                    .collect();
            }
            // A stretch too narrow to sample is level, at its zones' idle time.
            let within = of_stretches.iter().filter(|(zone, _)| zone.overlaps(stretch));
            let worst = within.map(|(_, idle_time)| *idle_time).fold(0.0, f64::max);
            vec![FloatPoint::new(worst, stretch.start), FloatPoint::new(worst, stretch.end)]
        });
        let stations = (of_stations.into_iter())
            .flat_map(|(zone, idle_time)| {
                diagram.edges_at(zone.start).map(move |at| FloatPoint::new(idle_time, at))
            })
            .filter(|station| positions.contains(station.position));
        let (curves, stations): (_, Vec<FloatPoint>) = (curves.collect(), stations.collect());
        let mut places: Vec<f64> = stations.iter().map(|station| station.position).collect();
        places.sort_by(f64::total_cmp);
        let at_stations = in_one_period(diagram, &places, Probe::Station);
        let mut worst = Self { curves, stations, along_curves, at_stations };

        let critical =
            diagram.critical_points.iter().chain(diagram.critical_stretches.iter().flatten());
        for point in critical {
            let peak = FloatPoint { time: diagram.idle_time.unwrap_or(0.0), ..*point };
            if !worst.stations.contains(&peak) {
                worst.raise(diagram.onto_the_fence(peak));
            }
        }
        worst
    }

    /// This profile with the peaks between samples that the uncovered regions show.
    pub(crate) fn with_peaks_of_regions(mut self, diagram: &Diagram) -> Self {
        let regions = diagram.float_regions.iter().filter(|region| !region.is_at_a_station);
        let tiles =
            regions.flat_map(|region| &region.tiles).filter(|_| diagram.idle_time.is_some());
        for &[left_start, left_end, right_end, right_start] in tiles {
            let middle = diagram.onto_the_fence(left_start.towards(right_start, 0.5)).position;
            let Some(target) = diagram.zoning.target_at(middle) else { continue };
            for (start, end) in [(left_start, left_end), (right_start, right_end)] {
                let peak = FloatPoint { time: end.time - start.time + target, ..start };
                self.raise(diagram.onto_the_fence(peak));
            }
        }
        self
    }

    /// Lifts the sample that is nearest a peak.
    fn raise(&mut self, peak: FloatPoint) {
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

fn sample_at(diagram: &Diagram, positions: &[f64], columns: usize) -> Vec<Sample> {
    if diagram.repeat.is_none_or(|repeat| repeat.position == 0.0) {
        return in_one_period(diagram, positions, Probe::Stretch);
    }
    // Later periods are rotated, so a position sees the gaps of every one it is carried to.
    let turns = diagram.periods_to_return().unwrap_or(usize::MAX).min(2 * columns);
    let carried = |position: f64| {
        let shares = (0..turns).map(move |turn| turn as f64 / turns as f64);
        shares.map(move |share| (position / diagram.length + share).fract() * diagram.length)
    };
    let is_cheap = turns <= MOST_TURNS
        && affordable_columns(diagram, diagram.span * turns as f64, columns as f32) >= columns;
    let mut probed: Vec<f64> = if is_cheap {
        positions.iter().copied().flat_map(carried).collect()
    } else {
        spread(diagram.fence(), columns).collect()
    };
    probed.sort_by(f64::total_cmp);
    let around = in_one_period(diagram, &probed, Probe::Stretch);
    let borders: Vec<f64> = probed.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let sample = |&position: &f64| {
        let mut mean = Sample { position, ..Sample::default() };
        for at in carried(position) {
            let carried = around[borders.partition_point(|&border| border < at)];
            mean.worst = mean.worst.max(carried.worst);
            mean.gaps += carried.gaps / turns as f64;
            mean.unseen += carried.unseen / turns as f64;
        }
        let is_always_seen = mean.gaps == 0.0 && mean.worst.is_finite();
        Sample { visits: if is_always_seen { 1.0 } else { mean.gaps }, ..mean }
    };
    positions.iter().map(sample).collect()
}

fn in_one_period(diagram: &Diagram, positions: &[f64], probe: Probe) -> Vec<Sample> {
    let periodic = diagram.repeat.is_some();
    let margin = if periodic { diagram.idle_time.unwrap_or(diagram.span) * 1.001 } else { 0.0 };
    let mut visits = vec![Vec::new(); positions.len()];
    let times = Span::new(0.0, diagram.span + margin);
    sample_visits(diagram, times, positions, probe, |column, seen| {
        visits[column].push(seen);
    });
    // Repeats too fine to draw are skipped, which can only make a gap look longer than it is.
    let at_most = diagram.idle_time.unwrap_or(f64::INFINITY);
    let least = LEAST_GAP * diagram.span;
    let sample = |(visits, &position): (Vec<Span>, &f64)| {
        let mut sample = Sample { position, ..Sample::default() };
        if visits.is_empty() {
            let worst = if periodic && diagram.idle_time.is_some() { 0.0 } else { at_most };
            return Sample {
                worst: if periodic { worst } else { diagram.span.min(worst) },
                ..sample
            };
        }
        if !periodic {
            let visited = Span::around(visits.iter().flat_map(|visit| [visit.start, visit.end]));
            sample.worst = visited.start.max(diagram.span - visited.end);
        }
        for gap in gaps_between(visits) {
            sample.worst = sample.worst.max(gap.size());
            let is_of_this_period = (least..diagram.span + least).contains(&gap.start);
            if gap.size() > least && (is_of_this_period || !periodic) {
                sample.gaps += 1.0;
                sample.unseen += gap.size();
            }
        }
        let visits = if periodic { sample.gaps.max(1.0) } else { sample.gaps + 1.0 };
        Sample { visits, worst: sample.worst.min(at_most), ..sample }
    };
    visits.into_iter().zip(positions).map(sample).collect()
}
