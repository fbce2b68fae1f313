//! What is watched, as a row of stretches and stations from left to right.

use super::Objective;
use crate::number::Number;
use crate::schedule::{Fence, Problem, Watch, Watched};

/// A stretch with one target, both ends included, or a station.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct WatchedPart<T = Number> {
    pub(crate) from: T,
    pub(crate) to: T,
    /// What the objective divides its idle time by.
    pub(crate) target: T,
}

impl WatchedPart {
    /// The places of one lap, of which there is at least one. They share at most their ends. A
    /// station is left out where a stretch asks as much of its position, since it waits no longer
    /// than its neighbours do.
    pub(crate) fn all(problem: &Problem, objective: &Objective) -> Vec<Self> {
        let Problem { fence, zones, target: _, horizon: _, team: _ } = problem;
        if zones.is_empty() {
            let (from, to) = (Number::ZERO, fence.length().clone());
            return vec![Self { from, to, target: Number::ONE }];
        }
        let weighed = (zones.iter().enumerate()).filter_map(|(index, zone)| {
            zone.clone().with_target(Some(objective.divisor(index))).ok()
        });
        let Watch { sections, stations } = Watch::new(fence, &weighed.collect::<Vec<_>>(), None);
        let mut stations = (stations.into_iter())
            .map(|Watched { place, target, .. }| Self::new(place.clone(), place, target))
            .peekable();
        let mut row = Vec::new();
        for Watched { place, target, .. } in sections {
            let mut rest = Self::new(place.start, place.end, target);
            while let Some(station) = stations.next_if(|station| station.from < rest.to) {
                if rest.from < station.from {
                    Self { to: station.from.clone(), ..rest.clone() }.join(&mut row);
                    rest.from = station.from.clone();
                }
                station.join(&mut row);
            }
            rest.join(&mut row);
        }
        stations.for_each(|station| station.join(&mut row));
        row
    }

    fn new(from: Number, to: Number, target: Option<Number>) -> Self {
        Self { from, to, target: target.unwrap_or(Number::ONE) }
    }

    /// Puts it at the end of a row, merged with what it touches there if it can be.
    fn join(mut self, row: &mut Vec<Self>) {
        while let Some(last) = row.last().filter(|last| last.to == self.from) {
            if self.is_station() && last.target <= self.target {
                return;
            }
            if last.target != self.target && !(last.is_station() && self.target < last.target) {
                break;
            }
            self.from = last.from.clone();
            row.pop();
        }
        row.push(self);
    }

    pub(crate) fn is_station(&self) -> bool {
        self.from == self.to
    }

    pub(crate) fn width(&self) -> Number {
        &self.to - &self.from
    }

    pub(crate) fn is_all_of(&self, fence: &Fence) -> bool {
        self.width() == *fence.length()
    }
}

/// The row of a circle and then its next lap, so that any lap from one of its places is a slice.
pub(crate) fn two_laps(row: &[WatchedPart], length: &Number) -> Vec<WatchedPart> {
    let next = |WatchedPart { from, to, target }: &WatchedPart| WatchedPart {
        from: from + length,
        to: to + length,
        target: target.clone(),
    };
    row.iter().cloned().chain(row.iter().map(next)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::FenceKind::Circle;
    use crate::testing::problem;

    #[test]
    fn a_station_divides_a_stretch_only_if_it_asks_for_more() {
        let zones = "0:9, 0..2:4, 1:4, 2..4:4, 3:1, 4:5, 4..5:6, 5:2, 7:9";
        let problem = problem(Circle, "10", zones, "");
        let row = WatchedPart::all(&problem, &Objective::of(&problem));
        let row =
            row.iter().map(|WatchedPart { from, to, target }| format!("{from}..{to}:{target}"));
        assert_eq!(
            row.collect::<Vec<_>>(),
            ["0..3:4", "3..3:1", "3..4:4", "4..5:6", "5..5:2", "7..7:9"]
        );
    }
}
