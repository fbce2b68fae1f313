//! A sampled picture of what is uncovered, for a view with more regions than it could tell apart.

use super::profile::{affordable_columns, sample_visits};
use super::{Diagram, Span, View};

/// A few pixels a cell in a window of the usual size.
const MAX_COLUMNS: f32 = 200.0;
const ROWS: usize = 150;
/// How many shades there are besides none.
pub(super) const LEVELS: u8 = 8;

#[derive(Clone, Debug)]
pub(crate) struct Haze {
    view: View,
    field: View,
    /// For each column, how much of each cell is uncovered, from 0 to [`LEVELS`].
    columns: Vec<[u8; ROWS]>,
}

impl Haze {
    pub(super) fn new(diagram: &Diagram, view: View) -> Self {
        let (field, target) = (diagram.field(view), diagram.target.unwrap_or(0.0));
        let sampled = diagram
            .field(View { times: Span::new(field.times.start - target, field.times.end), ..field });
        let count = affordable_columns(diagram, sampled.times.size(), MAX_COLUMNS);
        let middles = field.positions.padded(-field.positions.size() / count as f64 / 2.0);
        // The first sampled time stands for any visit before it, whose cover ends where the field begins.
        let mut visits = vec![vec![sampled.times.start, field.times.end]; count];
        sample_visits(diagram, View { positions: middles, ..sampled }, count, |column, time| {
            visits[column].push(time);
        });
        let shade = |mut times: Vec<f64>| {
            times.sort_unstable_by(f64::total_cmp);
            let mut shares = [0.0; ROWS];
            for pair in times.windows(2).filter(|pair| pair[1] - pair[0] > target) {
                let [start, end] =
                    [pair[0] + target, pair[1]].map(|time| field.times.share(time) * ROWS as f64);
                for (row, share) in
                    shares.iter_mut().enumerate().take(end.ceil() as usize).skip(start as usize)
                {
                    *share += end.min(row as f64 + 1.0) - start.max(row as f64);
                }
            }
            shares.map(|share: f64| ((share * f64::from(LEVELS)).ceil() as u8).min(LEVELS))
        };
        Self { view, field, columns: visits.into_iter().map(shade).collect() }
    }

    /// The view that it was made for.
    pub(crate) fn view(&self) -> View {
        self.view
    }

    /// Each run of cells that are equally uncovered, and their level.
    pub(super) fn blocks(&self) -> impl Iterator<Item = (View, u8)> {
        let part = |whole: Span, from: usize, to: usize, count: usize| {
            Span::new(whole.at(from as f64 / count as f64), whole.at(to as f64 / count as f64))
        };
        self.columns.iter().enumerate().flat_map(move |(column, levels)| {
            let positions = part(self.field.positions, column, column + 1, self.columns.len());
            levels.chunk_by(|one, other| one == other).scan(0, move |row, run| {
                *row += run.len();
                Some((
                    View { times: part(self.field.times, *row - run.len(), *row, ROWS), positions },
                    run[0],
                ))
            })
        })
    }
}
