//! The zones with their overlaps resolved: which positions are watched, and against which target.

use std::ops::Range;

use super::{Fence, Schedule, Zone};
use crate::number::Number;

/// What is watched, within one lap. Zones go by their indices in [`Schedule::watched_zones`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Watch {
    /// The watched stretches, from left to right. They do not overlap, and no zone begins or ends inside
    /// one.
    pub(crate) sections: Vec<Watched<Range<Number>>>,
    /// The stations, from left to right, each position once.
    pub(crate) stations: Vec<Watched<Number>>,
}

/// A place, and who asks for it to be watched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Watched<Place> {
    pub(crate) place: Place,
    /// The zones' indices, in order and never none. A station lists only the zones that are stations.
    pub(crate) zones: Vec<usize>,
    /// The lowest of theirs.
    pub(crate) target: Option<Number>,
}

impl Watch {
    pub(crate) fn of(schedule: &Schedule) -> Self {
        Self::new(&schedule.fence, &schedule.watched_zones(), schedule.target())
    }

    /// `target` holds for the zones that have none of their own.
    pub(crate) fn new(fence: &Fence, zones: &[Zone], target: Option<&Number>) -> Self {
        let mut stretches = Vec::new();
        let mut positions = Vec::new();
        for (index, zone) in zones.iter().enumerate() {
            if zone.is_station() {
                positions.push((fence.wrap(zone.from()), index));
            } else {
                stretches.extend(within_a_lap(zone, fence).map(|stretch| (stretch, index)));
            }
        }
        let lowest = |members: &[usize]| {
            members.iter().filter_map(|&zone| zones[zone].target().or(target)).min().cloned()
        };

        let mut borders: Vec<&Number> =
            stretches.iter().flat_map(|(stretch, _)| [&stretch.start, &stretch.end]).collect();
        borders.sort_unstable();
        borders.dedup();
        let mut members = vec![Vec::new(); borders.len()];
        for (stretch, zone) in &stretches {
            let [first, end] = [&stretch.start, &stretch.end]
                .map(|position| borders.partition_point(|&border| border < position));
            members[first..end].iter_mut().for_each(|members| members.push(*zone));
        }
        let sections = (borders.windows(2).zip(members))
            .filter(|(_, zones)| !zones.is_empty())
            .map(|(ends, zones)| Watched {
                place: ends[0].clone()..ends[1].clone(),
                target: lowest(&zones),
                zones,
            });

        positions.sort_unstable();
        let stations = positions.chunk_by(|one, other| one.0 == other.0).map(|same| {
            let zones: Vec<usize> = same.iter().map(|(_, zone)| *zone).collect();
            Watched { place: same[0].0.clone(), target: lowest(&zones), zones }
        });
        Self { sections: sections.collect(), stations: stations.collect() }
    }

    /// A section that holds a position of the first lap, if only at its end.
    pub(crate) fn section_at(&self, position: &Number) -> Option<&Watched<Range<Number>>> {
        let first = self.sections.partition_point(|section| section.place.end < *position);
        self.sections.get(first).filter(|section| section.place.start <= *position)
    }
}

/// One stretch, or two for a zone round the seam.
fn within_a_lap(zone: &Zone, fence: &Fence) -> impl Iterator<Item = Range<Number>> {
    let length = fence.length();
    let start = if zone.is_all_of(fence) { Number::ZERO } else { fence.wrap(zone.from()) };
    let end = &start + zone.width();
    let past_the_seam = fence.is_circular().then(|| Number::ZERO..&end - length);
    past_the_seam
        .into_iter()
        .chain([start..end.min(length.clone())])
        .filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::FenceKind;
    use crate::testing::{number, schedule, zones};

    #[test]
    fn overlaps_and_the_seam_cut_zones_into_sections_with_the_lowest_target() {
        let mut schedule = schedule(FenceKind::Circle, "10", &[]);
        schedule.set_target(Some(number("6"))).unwrap();
        schedule.set_zones(zones("8..12, 1..3:4, 10:7, 0:9, 5")).unwrap();
        let Watch { sections, stations } = Watch::of(&schedule);
        let sections = sections.iter().map(|Watched { place, zones, target }| {
            format!("{}..{} {zones:?} {}", place.start, place.end, target.as_ref().unwrap())
        });
        assert_eq!(
            sections.collect::<Vec<_>>(),
            ["0..1 [0] 6", "1..2 [0, 1] 4", "2..3 [1] 4", "8..10 [0] 6"]
        );
        let stations = stations.iter().map(|Watched { place, zones, target }| {
            format!("{place} {zones:?} {}", target.as_ref().unwrap())
        });
        assert_eq!(stations.collect::<Vec<_>>(), ["0 [2, 3] 7", "5 [4] 6"]);
    }
}
