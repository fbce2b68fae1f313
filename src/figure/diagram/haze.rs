//! A sampled picture of what is uncovered, for a view with more regions than it could tell apart.

use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::figure::sampling::probe::{Probe, affordable_columns, gaps_between, sample_visits};
use crate::figure::{Diagram, Span, View};

/// With so many columns and rows, a cell is a few pixels wide in a window of the usual size.
const MAX_COLUMNS: f32 = 200.0;
const ROWS: usize = 150;
/// So many columns are sampled at once: a few milliseconds' work, after which it can be stopped.
const BATCH: usize = 32;
/// How many shades there are besides none.
pub(crate) const LEVELS: u8 = 8;

#[derive(Clone, Debug)]
pub(crate) struct Haze {
    view: View,
    times: Span,
    columns: Vec<Column>,
}

#[derive(Clone, Debug)]
struct Column {
    /// The positions of a column: within one section, or of no size at a station.
    positions: Span,
    /// How much of each cell is uncovered, from 0 to [`LEVELS`].
    levels: [u8; ROWS],
}

impl Haze {
    pub(crate) fn new(
        diagram: &Diagram,
        view: View,
        control: &Control,
    ) -> Result<Self, AnalysisError> {
        let field = diagram.field(view);
        let zoning = &diagram.zoning;
        let tallest = zoning.targets().fold(0.0, f64::max);
        let times = Span::new(field.times.start - tallest, field.times.end);
        let sampled = diagram.field(View { times, ..field }).times;
        let across = affordable_columns(diagram, sampled.size(), MAX_COLUMNS) as f64;
        let of_sections = zoning.sections_in(field.positions).iter().flat_map(|section| {
            let shown = section.positions.meet(field.positions);
            let count = (across * shown.size() / field.positions.size()).ceil() as usize;
            (0..count).map(move |index| (part(shown, index, index + 1, count), section.target))
        });
        let of_stations = (zoning.stations.iter())
            .filter(|station| field.positions.contains(station.position))
            .map(|station| (Span::new(station.position, station.position), station.target));

        // The first sampled time stands for any visit before it, whose cover has ended by the field.
        let rims = [sampled.start, field.times.end].map(|time| Span::new(time, time));
        let mut columns = Vec::new();
        for (probe, places) in [
            (Probe::Stretch, of_sections.collect::<Vec<_>>()),
            (Probe::Station, of_stations.collect()),
        ] {
            for batch in places.chunks(BATCH) {
                control.check()?;
                let middles: Vec<f64> = batch.iter().map(|(place, _)| place.middle()).collect();
                let mut visits = vec![rims.to_vec(); batch.len()];
                sample_visits(diagram, sampled, &middles, probe, |column, seen| {
                    visits[column].push(seen);
                });
                columns.extend(batch.iter().zip(visits).filter_map(
                    |(&(positions, target), visits)| {
                        Some(Column { positions, levels: levels(visits, target?, field.times) })
                    },
                ));
            }
        }
        Ok(Self { view, times: field.times, columns })
    }

    /// The view that it was made for.
    pub(crate) fn view(&self) -> View {
        self.view
    }

    /// Each run of cells that are equally uncovered, and their level. A station's have no width.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (View, u8)> {
        self.columns.iter().flat_map(move |&Column { positions, ref levels }| {
            levels.chunk_by(|one, other| one == other).scan(0, move |row, run| {
                *row += run.len();
                let times = part(self.times, *row - run.len(), *row, ROWS);
                Some((View { times, positions }, run[0]))
            })
        })
    }
}

/// The span from one to another of the cuts that divide a span into `count` equal parts.
fn part(whole: Span, from: usize, to: usize, count: usize) -> Span {
    Span::new(whole.at(from as f64 / count as f64), whole.at(to as f64 / count as f64))
}

fn levels(visits: Vec<Span>, target: f64, times: Span) -> [u8; ROWS] {
    let mut shares = [0.0; ROWS];
    // Rounding must not redden a gap that just meets its target.
    for gap in gaps_between(visits).filter(|gap| gap.size() > target * (1.0 + 1e-9)) {
        let [start, end] =
            [gap.start + target, gap.end].map(|time| times.share(time) * ROWS as f64);
        let rows = shares.iter_mut().enumerate().take(end.ceil() as usize).skip(start as usize);
        for (row, share) in rows {
            *share += end.min(row as f64 + 1.0) - start.max(row as f64);
        }
    }
    shares.map(|share: f64| ((share * f64::from(LEVELS)).ceil() as u8).min(LEVELS))
}
