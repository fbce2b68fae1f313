//! What is watched and against which targets, in floats.

use crate::figure::lanes::Lanes;
use crate::figure::{FloatPoint, Span, Units};
use crate::number::Number;
use crate::schedule::{Schedule, Watch};

/// More lanes of bars would take the diagram's room.
pub(crate) const MAX_LANES: usize = 4;

/// A watched stretch with one target all along.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Section {
    pub(crate) positions: Span,
    /// How tall a covered area is here: without a target, the idle time.
    pub(crate) target: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Station {
    pub(crate) position: f64,
    /// The target, or the idle time if there is none.
    pub(crate) target: Option<f64>,
}

/// What marks a zone along the fence's axis. One round the seam has two, in one lane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bar {
    pub(crate) zone: usize,
    pub(crate) lane: usize,
    /// The zone's positions, which for a station have no width.
    pub(crate) positions: Span,
    /// Whether each end is the zone's own, and not the seam.
    pub(crate) has_start: bool,
    pub(crate) has_end: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Zoning {
    /// The sections, from left to right, as are the stations. Without zones there is one, of the whole
    /// fence.
    pub(crate) sections: Vec<Section>,
    pub(crate) stations: Vec<Station>,
    /// The zones' bars, in the order of the zones.
    pub(crate) bars: Vec<Bar>,
    /// How many lanes the bars take. A zone of the whole fence beside others lies in one more, which
    /// the window leaves out so that its axis stays free for new zones.
    pub(crate) lanes: usize,
    length: f64,
    is_circular: bool,
}

impl Zoning {
    pub(crate) fn new(schedule: &Schedule, units: &Units, idle_time: Option<f64>) -> Self {
        let Watch { sections, stations } = Watch::of(schedule);
        let position = |position: &Number| units.position.float(position);
        let target = |own: Option<Number>| own.map(|time| units.time.float(&time)).or(idle_time);
        let mut sections: Vec<Section> = (sections.into_iter())
            .map(|section| Section {
                positions: Span::new(position(&section.place.start), position(&section.place.end)),
                target: target(section.target),
            })
            .collect();
        sections.dedup_by(|next, kept| {
            let goes_on = next.positions.start == kept.positions.end && next.target == kept.target;
            if goes_on {
                kept.positions.end = next.positions.end;
            }
            goes_on
        });
        let stations = stations.into_iter().map(|station| Station {
            position: position(&station.place),
            target: target(station.target),
        });
        let (bars, lanes) = bars(schedule, units);
        let length = position(schedule.fence.length());
        let is_circular = schedule.fence.is_circular();
        Self { sections, stations: stations.collect(), bars, lanes, length, is_circular }
    }

    /// The sections that reach into some positions.
    pub(crate) fn sections_in(&self, positions: Span) -> &[Section] {
        let sections = &self.sections;
        let first = sections.partition_point(|section| section.positions.end < positions.start);
        let end = sections.partition_point(|section| section.positions.start <= positions.end);
        &sections[first..end.max(first)]
    }

    /// That of a section that holds a position.
    pub(crate) fn target_at(&self, position: f64) -> Option<f64> {
        self.sections_in(Span::new(position, position)).first()?.target
    }

    /// On a circle, either edge is the seam.
    pub(crate) fn station_at(&self, position: f64) -> Option<&Station> {
        let position = if self.is_circular { position % self.length } else { position };
        let found = self.stations.binary_search_by(|station| station.position.total_cmp(&position));
        found.ok().map(|index| &self.stations[index])
    }

    /// The sections, joined wherever they touch.
    pub(crate) fn watched(&self) -> impl Iterator<Item = Span> {
        let runs = self.sections.chunk_by(|one, next| one.positions.end == next.positions.start);
        runs.map(|run| Span::new(run[0].positions.start, run[run.len() - 1].positions.end))
    }

    /// The stretches that are in no section. Stations may lie in them.
    pub(crate) fn unwatched(&self) -> impl Iterator<Item = Span> {
        let ends = self.sections.iter().map(|section| section.positions.end);
        let starts = self.sections.iter().map(|section| section.positions.start);
        let between = [0.0].into_iter().chain(ends).zip(starts.chain([self.length]));
        between.map(|(start, end)| Span::new(start, end)).filter(|stretch| stretch.size() > 0.0)
    }

    /// The targets of the sections and the stations.
    pub(crate) fn targets(&self) -> impl Iterator<Item = f64> {
        let of_stations = self.stations.iter().filter_map(|station| station.target);
        self.sections.iter().filter_map(|section| section.target).chain(of_stations)
    }

    /// Visits the parallelograms that a leg covers, one for each section.
    ///
    /// They rise from the border of its band at which positions pass out of sight. A wait has none.
    pub(crate) fn cover(
        &self,
        [from, to]: [FloatPoint; 2],
        sight: f64,
        visit: impl FnMut([FloatPoint; 4]),
    ) {
        let behind = FloatPoint::new(0.0, sight.copysign(from.position - to.position));
        self.cover_line([from + behind, to + behind], visit);
    }

    /// What is covered by a line along which positions are last seen.
    pub(crate) fn cover_line(
        &self,
        [from, to]: [FloatPoint; 2],
        mut visit: impl FnMut([FloatPoint; 4]),
    ) {
        let crossed = Span::new(from.position, to.position);
        for section in self.sections_in(Span::around([from.position, to.position])) {
            let Span { start, end } = section.positions;
            let [first, last] = [from, to].map(|point| match point.position.clamp(start, end) {
                position if position == point.position => point,
                position => FloatPoint { position, ..from.towards(to, crossed.share(position)) },
            });
            if let Some(target) = section.target.filter(|_| first.position != last.position) {
                let rise = FloatPoint::new(target, 0.0);
                visit([first, last, last + rise, first + rise]);
            }
        }
    }
}

/// The zones' bars, and how many lanes they take.
fn bars(schedule: &Schedule, units: &Units) -> (Vec<Bar>, usize) {
    let fence = &schedule.fence;
    let mut bars = Vec::new();
    for (index, zone) in schedule.zones().iter().enumerate() {
        let start = fence.wrap(zone.from());
        let end = &start + zone.width();
        let bar = |start: &Number, end: &Number| Bar {
            zone: index,
            lane: 0,
            positions: Span::new(units.position.float(start), units.position.float(end)),
            has_start: true,
            has_end: true,
        };
        if end <= *fence.length() {
            bars.push(bar(&start, &end));
        } else {
            bars.push(Bar { has_end: false, ..bar(&start, fence.length()) });
            bars.push(Bar { has_start: false, ..bar(&Number::ZERO, &(end - fence.length())) });
        }
    }
    let mut zones: Vec<&mut [Bar]> = bars.chunk_by_mut(|one, next| one.zone == next.zone).collect();
    zones.sort_by(|one, other| one[0].positions.start.total_cmp(&other[0].positions.start));
    let whole = schedule.whole_fence_zone();
    zones.retain(|of_zone| Some(of_zone[0].zone) != whole);
    let mut lanes = Lanes::new(MAX_LANES);
    for of_zone in zones {
        let spans: Vec<Span> = of_zone.iter().map(|bar| bar.positions).collect();
        let lane = lanes.take(&spans).unwrap_or(MAX_LANES - 1);
        for bar in of_zone {
            bar.lane = lane;
        }
    }
    for bar in bars.iter_mut().filter(|bar| Some(bar.zone) == whole) {
        bar.lane = lanes.in_use();
    }
    (bars, lanes.in_use())
}
