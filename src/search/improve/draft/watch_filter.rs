//! Of the gaps between edges, keeps the parts that are watched and that nobody sees.
//!
//! No edge passes through a gap, so what is seen within it changes only at a wall.

use super::edges::Passage;
use super::float_coverage::{Event, EventCause, FloatCoverage, FloatGap, MAX_GAPS, TIE};
use super::float_zones::{FloatPart, FloatZones};
use super::{Draft, DraftAgent};
use crate::control::Control;
use crate::schedule::FloatPoint;

/// A duration that counts as none: above the rounding of a time in a draft, and below any gap that
/// matters.
const INSTANT: f64 = 1e-12;

pub(super) struct WatchFilter<'a> {
    draft: &'a Draft,
    zones: &'a FloatZones,
    /// The agents with sight.
    seers: Vec<&'a DraftAgent>,
    /// The length that a gap is given if nobody ever comes.
    endless: f64,
}

impl<'a> WatchFilter<'a> {
    /// `None` for the ideal problem, in which every gap counts as it is.
    pub(crate) fn of(draft: &'a Draft, reach: f64) -> Option<Self> {
        let zones = draft.zones.as_deref()?;
        let seers = draft.agents.iter().filter(|agent| agent.sight > 0.0).collect();
        Some(Self { draft, zones, seers, endless: (draft.span + 2.0 * reach) * zones.heaviest })
    }

    /// Notes what is left of a gap between two events.
    pub(super) fn keep_watched(&self, coverage: &mut FloatCoverage, whole: &FloatGap) {
        if !self.can_matter(coverage, whole) {
            return;
        }
        let [left, right] = whole.events;
        let stretches = &self.zones.stretches;
        let first = stretches.partition_point(|place| place.to - TIE <= left.position);
        for place in stretches[first..].iter().take_while(|place| place.from + TIE < right.position)
        {
            let mut from = if left.position > place.from + TIE { left } else { border(place.from) };
            let end = if right.position < place.to - TIE { right } else { border(place.to) };
            let mut wall =
                coverage.walls.partition_point(|wall| wall.position <= from.position + TIE);
            loop {
                let cut = (coverage.walls[wall..].iter())
                    .take_while(|wall| wall.position < end.position - TIE)
                    .position(|wall| {
                        wall.times.contains(&coverage.middle(whole, wall.position).time)
                    });
                let to = cut.map_or(end, |cut| {
                    wall += cut + 1;
                    let wall = &coverage.walls[wall - 1];
                    let cause =
                        if wall.copy.side < 0 { EventCause::Start } else { EventCause::End };
                    Event { position: wall.position, cause: cause(wall.copy) }
                });
                let mass = place.mass * (to.position - from.position) / (place.to - place.from);
                let part =
                    FloatGap { mass, ..coverage.gap(whole.earlier, whole.later, [from, to]) };
                self.note(coverage, part, place, self.seers.iter().copied());
                if cut.is_none() {
                    break;
                }
                from = to;
            }
        }
    }

    /// Notes the gaps of the stations within the lap from `left`, where a wait without sight counts too.
    /// `None` if there may be too many to hold, or the search is halted.
    pub(super) fn add_stations(
        &self,
        coverage: &mut FloatCoverage,
        left: f64,
        control: &Control,
    ) -> Option<()> {
        let all = &self.zones.stations;
        let stations = &all[all.partition_point(|station| station.from < left)
            ..all.partition_point(|station| station.from <= left + 1.0)];
        let mut passing = vec![Vec::new(); stations.len()];
        let mut room = MAX_GAPS;
        for (index, edge) in coverage.edges.iter().enumerate() {
            let [first, end] = [edge.left.position - TIE, edge.right.position + TIE]
                .map(|position| stations.partition_point(|station| station.from < position));
            room = room.checked_sub(end - first)?;
            passing[first..end].iter_mut().for_each(|edges| edges.push(index));
        }
        for (station, mut edges) in
            stations.iter().zip(passing).take_while(|_| !control.is_cancelled())
        {
            // Where sight just touches the station, it enters before it leaves.
            let key = |&edge: &usize| {
                let edge = &coverage.edges[edge];
                edge.time_at(station.from)
                    + if edge.passage == Passage::Leaves { INSTANT } else { 0.0 }
            };
            edges.sort_by(|one, other| key(one).total_cmp(&key(other)));
            let event = Event { position: station.from, cause: EventCause::Station };
            for pair in edges.windows(2) {
                let gap =
                    FloatGap { mass: station.mass, ..coverage.gap(pair[0], pair[1], [event; 2]) };
                if self.can_matter(coverage, &gap) {
                    self.note(coverage, gap, station, &self.draft.agents);
                }
            }
        }
        (!control.is_cancelled()).then_some(())
    }

    fn can_matter(&self, coverage: &FloatCoverage, gap: &FloatGap) -> bool {
        coverage.edges[gap.earlier].passage != Passage::Enters
            && coverage.edges[gap.later].passage != Passage::Leaves
            && (coverage.is_endless(gap)
                || coverage.would_note(gap.lengths[0].max(gap.lengths[1]) * self.zones.heaviest))
    }

    fn note<'r>(
        &self,
        coverage: &mut FloatCoverage,
        mut gap: FloatGap,
        place: &FloatPart,
        watchers: impl IntoIterator<Item = &'r DraftAgent>,
    ) {
        let is_endless = self.draft.periodic && coverage.is_endless(&gap);
        gap.weight = if is_endless { self.endless / gap.lengths[0] } else { place.weight };
        gap.lengths = gap.lengths.map(|length| length * gap.weight);
        let centre =
            coverage.middle(&gap, f64::midpoint(gap.events[0].position, gap.events[1].position));
        if coverage.would_note(gap.lengths[0].max(gap.lengths[1]))
            && !watchers.into_iter().any(|agent| self.sees(agent, centre))
        {
            coverage.note(gap);
        }
    }

    fn sees(&self, agent: &DraftAgent, point: FloatPoint) -> bool {
        self.draft.position_at(agent, point.time).is_some_and(|position| {
            let apart = position - point.position;
            let laps = if self.draft.is_circular() { apart.round() } else { 0.0 };
            (apart - laps).abs() <= agent.sight + TIE
        })
    }
}

fn border(position: f64) -> Event {
    Event { position, cause: EventCause::Border }
}
