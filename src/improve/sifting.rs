//! Of the gaps between edges, keeps the parts that are watched and that nobody sees.
//!
//! No edge passes through a gap, so what is seen within it changes only at a wall.

use super::draft::{Draft, Route};
use super::edges::Passage;
use super::ground::{Ground, Patch};
use super::survey::{Cause, Gap, MAX_GAPS, Stop, Survey, TIE};
use crate::budget::Brake;
use crate::schedule::Spot;

/// Above the rounding of a time in a draft, and below any gap that matters.
const INSTANT: f64 = 1e-12;

pub(super) struct Sieve<'a> {
    draft: &'a Draft,
    ground: &'a Ground,
    /// The routes with sight.
    seers: Vec<&'a Route>,
    /// The length that a gap is given if nobody ever comes.
    endless: f64,
}

impl<'a> Sieve<'a> {
    /// `None` for the ideal problem, in which every gap counts as it is.
    pub(super) fn of(draft: &'a Draft, reach: f64) -> Option<Self> {
        let ground = draft.ground.as_deref()?;
        let seers = draft.routes.iter().filter(|route| route.sight > 0.0).collect();
        Some(Self { draft, ground, seers, endless: (draft.span + 2.0 * reach) * ground.heaviest })
    }

    /// Notes what is left of a gap between two stops.
    pub(super) fn sift(&self, survey: &mut Survey, whole: &Gap) {
        if !self.can_matter(survey, whole) {
            return;
        }
        let [left, right] = whole.stops;
        let stretches = &self.ground.stretches;
        let first = stretches.partition_point(|patch| patch.to - TIE <= left.position);
        for patch in stretches[first..].iter().take_while(|patch| patch.from + TIE < right.position)
        {
            let mut from = if left.position > patch.from + TIE { left } else { border(patch.from) };
            let end = if right.position < patch.to - TIE { right } else { border(patch.to) };
            let mut wall =
                survey.walls.partition_point(|wall| wall.position <= from.position + TIE);
            loop {
                let cut = (survey.walls[wall..].iter())
                    .take_while(|wall| wall.position < end.position - TIE)
                    .position(|wall| {
                        wall.times.contains(&survey.middle(whole, wall.position).time)
                    });
                let to = cut.map_or(end, |cut| {
                    wall += cut + 1;
                    let wall = &survey.walls[wall - 1];
                    let cause = if wall.site.side < 0 { Cause::Start } else { Cause::End };
                    Stop { position: wall.position, cause: cause(wall.site) }
                });
                let mass = patch.mass * (to.position - from.position) / (patch.to - patch.from);
                let part = Gap { mass, ..survey.gap(whole.earlier, whole.later, [from, to]) };
                self.note(survey, part, patch, self.seers.iter().copied());
                if cut.is_none() {
                    break;
                }
                from = to;
            }
        }
    }

    /// Notes the gaps of the stations within the lap from `left`, where a wait without sight counts too.
    /// `None` if there may be too many to hold, or the search is halted.
    pub(super) fn add_stations(&self, survey: &mut Survey, left: f64, brake: &Brake) -> Option<()> {
        let all = &self.ground.stations;
        let stations = &all[all.partition_point(|station| station.from < left)
            ..all.partition_point(|station| station.from <= left + 1.0)];
        let (mut passing, mut room) = (vec![Vec::new(); stations.len()], MAX_GAPS);
        for (index, edge) in survey.edges.iter().enumerate() {
            let [first, end] = [edge.left.position - TIE, edge.right.position + TIE]
                .map(|position| stations.partition_point(|station| station.from < position));
            room = room.checked_sub(end - first)?;
            passing[first..end].iter_mut().for_each(|edges| edges.push(index));
        }
        for (station, mut edges) in stations.iter().zip(passing).take_while(|_| !brake.is_halted())
        {
            // Where sight just touches the station, it enters before it leaves.
            let key = |&edge: &usize| {
                let edge = &survey.edges[edge];
                edge.time_at(station.from)
                    + if edge.passage == Passage::Leaves { INSTANT } else { 0.0 }
            };
            edges.sort_by(|one, other| key(one).total_cmp(&key(other)));
            let stop = Stop { position: station.from, cause: Cause::Station };
            for pair in edges.windows(2) {
                let gap = Gap { mass: station.mass, ..survey.gap(pair[0], pair[1], [stop; 2]) };
                if self.can_matter(survey, &gap) {
                    self.note(survey, gap, station, &self.draft.routes);
                }
            }
        }
        (!brake.is_halted()).then_some(())
    }

    fn can_matter(&self, survey: &Survey, gap: &Gap) -> bool {
        survey.edges[gap.earlier].passage != Passage::Enters
            && survey.edges[gap.later].passage != Passage::Leaves
            && (survey.is_endless(gap)
                || survey.would_note(gap.lengths[0].max(gap.lengths[1]) * self.ground.heaviest))
    }

    fn note<'r>(
        &self,
        survey: &mut Survey,
        mut gap: Gap,
        patch: &Patch,
        watchers: impl IntoIterator<Item = &'r Route>,
    ) {
        let is_endless = self.draft.periodic && survey.is_endless(&gap);
        gap.weight = if is_endless { self.endless / gap.lengths[0] } else { patch.weight };
        gap.lengths = gap.lengths.map(|length| length * gap.weight);
        let centre =
            survey.middle(&gap, f64::midpoint(gap.stops[0].position, gap.stops[1].position));
        if survey.would_note(gap.lengths[0].max(gap.lengths[1]))
            && !watchers.into_iter().any(|route| self.sees(route, centre))
        {
            survey.note(gap);
        }
    }

    fn sees(&self, route: &Route, spot: Spot) -> bool {
        self.draft.position_at(route, spot.time).is_some_and(|position| {
            let apart = position - spot.position;
            let laps = if self.draft.is_circular() { apart.round() } else { 0.0 };
            (apart - laps).abs() <= route.sight + TIE
        })
    }
}

fn border(position: f64) -> Stop {
    Stop { position, cause: Cause::Border }
}
