//! How many agents see each position as a band of time begins.
//!
//! A tile counts on from there, edge by edge, so it needs nothing from the time before its band.

use std::ops::Range;
use std::sync::OnceLock;

use super::sight_lines::sight_on;
use crate::coverage::sweep::exact_edge::Abscissa;
use crate::coverage::tiles::grid::{Cell, TileGrid};
use crate::number::{Number, Unreduced};
use crate::schedule::{Agent, Schedule};

/// What the agents see at the start of each band. Both lists are empty as long as nobody has sight.
#[derive(Debug, Default)]
pub(crate) struct SightCounts {
    /// By agent, the bands at whose start it sees.
    presence: Vec<Range<usize>>,
    /// The views of each band. Most tiles are skipped, so they are worked out only when one is swept.
    bands: Vec<OnceLock<Views>>,
}

/// The left and the right ends of the stretches that are seen, each list in order.
#[derive(Debug, Default)]
struct Views([Vec<Number>; 2]);

/// A number of onlookers along a strip.
#[derive(Clone, Debug)]
pub(crate) struct SightCount<Position> {
    /// Just inside the strip's left border.
    pub(crate) first: i32,
    /// Where it changes, and by how much; in no order.
    pub(crate) steps: Vec<(Position, i32)>,
}

impl SightCount<Number> {
    pub(crate) fn at_abscissas(&self) -> SightCount<Abscissa<'_>> {
        let steps = self.steps.iter().map(|(position, by)| (Abscissa::at(position), *by));
        SightCount { first: self.first, steps: steps.collect() }
    }

    /// This count in machine words; `None` unless all its positions fit.
    pub(crate) fn in_words(&self) -> Option<SightCount<Unreduced>> {
        let steps = self.steps.iter().map(|(position, by)| Some((Unreduced::of(position)?, *by)));
        Some(SightCount { first: self.first, steps: steps.collect::<Option<_>>()? })
    }
}

impl SightCounts {
    pub(crate) fn new(schedule: &Schedule, grid: &TileGrid) -> Self {
        if !schedule.agents().any(Agent::has_sight) {
            return Self::default();
        }
        Self {
            presence: schedule.agents().map(|agent| presence(schedule, agent, grid)).collect(),
            bands: grid.band_starts().iter().map(|_| OnceLock::new()).collect(),
        }
    }

    pub(crate) fn has_any(&self) -> bool {
        !self.presence.is_empty()
    }

    /// Follows a change of some agents, and tells `changed` of each stretch of a band that was
    /// known and is affected.
    pub(crate) fn replace(
        &mut self,
        [old, new]: [&Schedule; 2],
        agents: &[usize],
        grid: &TileGrid,
        mut changed: impl FnMut(usize, Range<&Number>),
    ) {
        if !self.has_any() {
            // Nobody had sight before, so every band that the new agents see in has changed.
            *self = Self::new(new, grid);
            for &agent in agents {
                for band in presence(new, &new.agents[agent], grid) {
                    views(new, agent, &grid.band_starts()[band])
                        .for_each(|view| changed(band, &view.start..&view.end));
                }
            }
            return;
        }
        for &agent in agents {
            let present = [self.presence[agent].clone(), presence(new, &new.agents[agent], grid)];
            for (band, Views(lists)) in self
                .bands
                .iter_mut()
                .enumerate()
                .filter_map(|(band, views)| Some((band, views.get_mut()?)))
            {
                let [before, after] =
                    [(old, &present[0]), (new, &present[1])].map(|(team, present)| {
                        let seen = present
                            .contains(&band)
                            .then(|| views(team, agent, &grid.band_starts()[band]));
                        seen.into_iter().flatten().collect::<Vec<_>>()
                    });
                if before == after {
                    continue;
                }
                for (ends, end) in lists.iter_mut().zip([start_of, end_of]) {
                    for view in &before {
                        ends.remove(ends.partition_point(|other| other < end(view)));
                    }
                    for view in &after {
                        ends.insert(
                            ends.partition_point(|other| other < end(view)),
                            end(view).clone(),
                        );
                    }
                }
                before.iter().chain(&after).for_each(|view| changed(band, &view.start..&view.end));
            }
            self.presence[agent] = present[1].clone();
        }
    }

    pub(crate) fn count(
        &self,
        cell: Cell,
        schedule: &Schedule,
        grid: &TileGrid,
    ) -> SightCount<Number> {
        let [(lefts_passed, lefts), (rights_passed, rights)] = self.ends_in(cell, schedule, grid);
        let steps = |ends: &[Number], by| ends.iter().map(|end| (end.clone(), by)).collect();
        let steps: [Vec<_>; 2] = [steps(lefts, 1), steps(rights, -1)];
        SightCount { first: (lefts_passed - rights_passed) as i32, steps: steps.concat() }
    }

    /// A lower bound on the number of agents that see all of a cell's strip as its band begins.
    pub(crate) fn seeing_all_of(&self, cell: Cell, schedule: &Schedule, grid: &TileGrid) -> usize {
        let [(lefts_passed, _), (rights_passed, rights)] = self.ends_in(cell, schedule, grid);
        lefts_passed.saturating_sub(rights_passed + rights.len())
    }

    /// For the left ends and for the right ones: how many come before a strip, and those inside it.
    fn ends_in(&self, cell: Cell, schedule: &Schedule, grid: &TileGrid) -> [(usize, &[Number]); 2] {
        let Some(known) = self.bands.get(cell.band) else { return [(0, &[]); 2] };
        // A thread that finds another at work on the same band waits for it, which is quicker than repeating it.
        let Views(lists) = known.get_or_init(|| {
            let present =
                (0..self.presence.len()).filter(|&agent| self.presence[agent].contains(&cell.band));
            let seen =
                present.flat_map(|agent| views(schedule, agent, &grid.band_starts()[cell.band]));
            let mut lists =
                <[Vec<Number>; 2]>::from(seen.map(|view| (view.start, view.end)).unzip());
            for ends in &mut lists {
                ends.sort_unstable();
            }
            Views(lists)
        });
        let strip = grid.positions(cell);
        lists.each_ref().map(|ends| {
            let passed = ends.partition_point(|end| *end <= strip.start);
            (passed, &ends[passed..ends.partition_point(|end| *end < strip.end)])
        })
    }
}

fn start_of(view: &Range<Number>) -> &Number {
    &view.start
}

fn end_of(view: &Range<Number>) -> &Number {
    &view.end
}

/// The bands just after whose start an agent sees more than a point.
fn presence(schedule: &Schedule, agent: &Agent, grid: &TileGrid) -> Range<usize> {
    let path = &agent.path;
    let starts = grid.band_starts();
    if !agent.has_sight() {
        0..0
    } else if schedule.is_periodic() || path.points().len() == 1 {
        0..starts.len()
    } else {
        let [first, end] =
            [path.first(), path.last()].map(|end| starts.partition_point(|time| *time < end.time));
        first..end
    }
}

/// What an agent sees just after some time. A view across a circle's seam comes in both laps.
fn views(
    schedule: &Schedule,
    agent: usize,
    time: &Number,
) -> impl Iterator<Item = Range<Number>> + use<> {
    let agent = &schedule.agents[agent];
    let fence = &schedule.fence;
    let sight = sight_on(fence, agent);
    let left = fence.wrap(&(schedule.position_at(&agent.path, time) - &sight));
    let right = &left + sight * 2;
    let past_the_seam = (fence.is_circular() && right > *fence.length())
        .then(|| &left - fence.length()..&right - fence.length());
    past_the_seam.into_iter().chain([left..right])
}
