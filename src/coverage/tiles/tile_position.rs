//! The place of a tile in the diagram, and how a gap lies to its band.

use std::cmp::Ordering;
use std::ops::Range;

use super::grid::Cell;
use crate::coverage::edges::store::Store;
use crate::coverage::sweep::exact_edge::{Abscissa, Edge};
use crate::number::{Ball, Number};
use crate::schedule::{Fence, Point, Repeat};

pub(crate) struct TilePlace<'a> {
    pub(crate) times: Range<Number>,
    pub(crate) float_times: Range<Ball>,
    pub(crate) positions: Range<Number>,
    pub(crate) fence: &'a Fence,
    repeat: Option<&'a Repeat>,
}

/// Where a time lies, seen from a band.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum BandRelation {
    Before,
    AtStart,
    Inside,
    AtEnd,
    After,
}

impl BandRelation {
    /// A position made from a time's order to the band's start, and to its end.
    #[inline]
    pub(crate) fn new(to_start: Ordering, to_end: impl FnOnce() -> Ordering) -> Self {
        match to_start {
            Ordering::Less => Self::Before,
            Ordering::Equal => Self::AtStart,
            Ordering::Greater => match to_end() {
                Ordering::Less => Self::Inside,
                Ordering::Equal => Self::AtEnd,
                Ordering::Greater => Self::After,
            },
        }
    }

    /// Whether a piece of an edge with these ends has more than a point in the band. A band
    /// holds its start and not its end, which matters to a level edge.
    #[inline]
    pub(crate) fn enters([one, other]: [Self; 2]) -> bool {
        let (earliest, latest) = (one.min(other), one.max(other));
        earliest < Self::AtEnd && (latest > Self::AtStart || earliest == Self::AtStart)
    }

    /// The border of a band that lies between it and such a time.
    #[inline]
    pub(crate) fn border_passed<T>(self, band: &Range<T>) -> Option<&T> {
        match self {
            Self::Before => Some(&band.start),
            Self::After => Some(&band.end),
            Self::AtStart | Self::Inside | Self::AtEnd => None,
        }
    }
}

impl<'a> TilePlace<'a> {
    pub(crate) fn of(cell: Cell, store: &'a Store) -> Self {
        let times = store.grid.times(cell);
        Self {
            float_times: (&times.start).into()..(&times.end).into(),
            times,
            positions: store.grid.positions(cell),
            fence: &store.schedule.fence,
            repeat: store.extent.repeat.as_ref(),
        }
    }

    pub(crate) fn abscissas(&self) -> Range<Abscissa<'_>> {
        Abscissa::at(&self.positions.start)..Abscissa::at(&self.positions.end)
    }

    /// Whether floats can tell that a piece of an edge between two times misses the band.
    #[inline]
    pub(crate) fn is_surely_missed_by(&self, times: [Ball; 2]) -> bool {
        let Range { start, end } = self.float_times;
        times.iter().all(|time| time.surely_below(start))
            || times.iter().all(|&time| end.surely_below(time))
    }

    /// Where the time at which an edge passes an abscissa lies, seen from the band.
    #[inline]
    pub(crate) fn relation_to_band(&self, edge: &Edge, abscissa: &Abscissa<'_>) -> BandRelation {
        let float = edge.float.time_at(abscissa.float);
        let order = |border: &Number, float_border: Ball| {
            (float.compare(float_border))
                .unwrap_or_else(|| edge.time_at(abscissa.exact()).cmp(border))
        };
        BandRelation::new(order(&self.times.start, self.float_times.start), || {
            order(&self.times.end, self.float_times.end)
        })
    }

    pub(crate) fn borders_on(&self, point: &Point) -> bool {
        [&self.times.start, &self.times.end].contains(&&point.time)
            || [&self.positions.start, &self.positions.end].contains(&&point.position)
    }

    /// The copy of a point in the first period and the first lap.
    pub(crate) fn reduce(&self, point: &Point) -> Point {
        self.fence.reduce(point, self.repeat)
    }
}
