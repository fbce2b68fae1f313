//! An uncovered region in floats.

use crate::coverage::{Region, Trapezoid};
use crate::figure::{FloatPoint, Span, Units, View};

#[derive(Clone, Debug)]
pub(crate) struct FloatRegion {
    pub(crate) bounds: View,
    pub(crate) loops: Vec<Vec<FloatPoint>>,
    /// Start and end at the left, then end and start at the right.
    pub(crate) tiles: Vec<[FloatPoint; 4]>,
    pub(crate) endless: bool,
    /// A region at a station is a line, of no width.
    pub(crate) is_at_a_station: bool,
}

impl FloatRegion {
    pub(crate) fn new(region: &Region, units: &Units) -> Self {
        let tile = |Trapezoid { left, right }: &Trapezoid| {
            [(&left.start, left), (&left.end, left), (&right.end, right), (&right.start, right)]
                .map(|(time, side)| {
                    FloatPoint::new(units.time.float(time), units.position.float(&side.position))
                })
        };
        let loops: Vec<Vec<FloatPoint>> = region
            .loops()
            .iter()
            .map(|corners| corners.iter().map(|corner| units.to_float(corner)).collect())
            .collect();
        Self {
            bounds: View::around(loops[0].iter().copied()),
            tiles: region.pieces().iter().map(tile).collect(),
            endless: region.is_endless() || region.worst_gap().length.finite().is_none(),
            is_at_a_station: region.is_at_a_station(),
            loops,
        }
    }

    /// The same positions from time 0 for a span, for a region that is alike at all times.
    pub(super) fn lasting(self, span: f64) -> Self {
        let bounds = View { times: Span::new(0.0, span), ..self.bounds };
        let Span { start: left, end: right } = bounds.positions;
        let tile = [(0.0, left), (span, left), (span, right), (0.0, right)]
            .map(|(time, position)| FloatPoint::new(time, position));
        Self { bounds, loops: vec![tile.into()], tiles: vec![tile], ..self }
    }

    pub(crate) fn contains(&self, point: FloatPoint) -> bool {
        self.tiles.iter().any(|&[left_start, left_end, right_end, right_start]| {
            let share = Span::new(left_start.position, right_start.position).share(point.position);
            let times = Span::new(
                left_start.towards(right_start, share).time,
                left_end.towards(right_end, share).time,
            );
            (0.0..=1.0).contains(&share) && times.contains(point.time)
        })
    }
}
