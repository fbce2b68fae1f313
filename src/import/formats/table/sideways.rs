//! Notices a walk in the plane whose x was taken for the position along the fence.

use super::cell;
use super::columns::{Columns, Headings, Role, Whereabouts};
use crate::import::remark::{Remark, Remedy};
use crate::schedule::Surface;

/// A y that varies by this share of x is more than the noise of a walk along a line.
const SIDEWAYS_SHARE: f64 = 1.0 / 3.0;

/// How far x and y range, in a table whose x was taken for the position.
pub(super) struct Sideways {
    columns: [usize; 2],
    /// The least and the greatest of each.
    ranges: [(f64, f64); 2],
}

impl Sideways {
    pub(crate) fn of(columns: &Columns, headings: &Headings) -> Option<Self> {
        let Whereabouts::Positions(positions) = &columns.whereabouts else { return None };
        let (&[x], [xs, ys]) =
            (&positions[..], [Role::X, Role::Y].map(|role| headings.usual(role, Surface::Plane)))
        else {
            return None;
        };
        let y = *ys.get(xs.iter().position(|&other| other == x)?)?;
        Some(Self { columns: [x, y], ranges: [(f64::INFINITY, f64::NEG_INFINITY); 2] })
    }

    pub(crate) fn add(&mut self, cells: &[&str]) {
        for (&column, (least, greatest)) in self.columns.iter().zip(&mut self.ranges) {
            let text = cell(cells, column);
            if let Ok(value) = text.parse::<f64>().or_else(|_| text.replace(',', ".").parse()) {
                (*least, *greatest) = (least.min(value), greatest.max(value));
            }
        }
    }

    pub(crate) fn remark(&self, headings: &Headings) -> Option<Remark> {
        let [along, across] = self.ranges.map(|(least, greatest)| greatest - least);
        (across > SIDEWAYS_SHARE * along && across.is_finite()).then(|| {
            let [x, y] = self.columns.map(|column| headings.describe(column));
            let text = format!("{y} varies by {across:.2} and {x} by {along:.2}, so {x} alone is hardly the place on the fence");
            Remark::with_remedies(text, [Remedy::Along])
        })
    }
}
