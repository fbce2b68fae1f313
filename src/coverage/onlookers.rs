//! How many agents see each position as a band of time begins.
//!
//! A tile counts on from there, edge by edge, so it needs nothing from the time before its band.

use std::ops::Range;

use rayon::prelude::*;

use super::edge::Abscissa;
use super::grid::{Cell, Grid};
use super::trace::sight_on;
use super::{AnalysisError, Progress};
use crate::number::{Number, Unreduced};
use crate::schedule::{Agent, Schedule};

/// By band, and empty as long as nobody has sight.
#[derive(Debug, Default)]
pub(super) struct Onlookers(Vec<Views>);

/// The left and the right ends of the stretches that are seen, each list in order.
#[derive(Clone, Debug, Default)]
struct Views([Vec<Number>; 2]);

/// A number of onlookers along a strip.
#[derive(Clone, Debug)]
pub(super) struct Count<Position> {
    /// Just inside the strip's left border.
    pub(super) first: i32,
    /// Where it changes, and by how much; in no order.
    pub(super) steps: Vec<(Position, i32)>,
}

impl Count<Number> {
    pub(super) fn at_abscissas(&self) -> Count<Abscissa<'_>> {
        let steps = self.steps.iter().map(|(position, by)| (Abscissa::at(position), *by));
        Count { first: self.first, steps: steps.collect() }
    }

    /// `None` unless all its positions are short.
    pub(super) fn in_words(&self) -> Option<Count<Unreduced>> {
        let steps = self.steps.iter().map(|(position, by)| Some((Unreduced::of(position)?, *by)));
        Some(Count { first: self.first, steps: steps.collect::<Option<_>>()? })
    }
}

impl Onlookers {
    pub(super) fn new(
        schedule: &Schedule,
        grid: &Grid,
        progress: &Progress,
    ) -> Result<Self, AnalysisError> {
        if !schedule.agents().any(Agent::has_sight) {
            return Ok(Self::default());
        }
        let agents = (0..schedule.agents.len()).into_par_iter().filter(|_| progress.goes_on());
        let seen: Vec<Vec<_>> =
            agents.map(|agent| views(schedule, agent, grid).collect()).collect();
        let mut bands = vec![Views::default(); grid.shape.bands];
        for (band, view) in seen.into_iter().flatten() {
            bands[band].0[0].push(view.start);
            bands[band].0[1].push(view.end);
        }
        let lists = bands.par_iter_mut().flat_map(|Views(lists)| lists);
        lists.try_for_each(|ends| progress.sort_by(ends, &Number::cmp))?;
        Ok(Self(bands))
    }

    /// Follows a change of one agent, and tells `changed` of each band and stretch that it affects.
    pub(super) fn replace(
        &mut self,
        [old, new]: [&Schedule; 2],
        agent: usize,
        grid: &Grid,
        mut changed: impl FnMut(usize, Range<&Number>),
    ) {
        let [before, after] = [old, new].map(|team| views(team, agent, grid).collect::<Vec<_>>());
        if self.0.is_empty() && !after.is_empty() {
            self.0 = vec![Views::default(); grid.shape.bands];
        }
        for (band, Views(lists)) in self.0.iter_mut().enumerate() {
            let [before, after] = [&before, &after].map(|views| {
                let first = views.partition_point(|(other, _)| *other < band);
                &views[first..views.partition_point(|(other, _)| *other <= band)]
            });
            if before == after {
                continue;
            }
            for (_, view) in before {
                for (ends, end) in lists.iter_mut().zip([&view.start, &view.end]) {
                    ends.remove(ends.partition_point(|other| other < end));
                }
                changed(band, &view.start..&view.end);
            }
            for (_, view) in after {
                for (ends, end) in lists.iter_mut().zip([&view.start, &view.end]) {
                    ends.insert(ends.partition_point(|other| other < end), end.clone());
                }
                changed(band, &view.start..&view.end);
            }
        }
    }

    pub(super) fn count(&self, cell: Cell, grid: &Grid) -> Count<Number> {
        let [(lefts_passed, lefts), (rights_passed, rights)] = self.ends_in(cell, grid);
        let steps = |ends: &[Number], by| ends.iter().map(|end| (end.clone(), by)).collect();
        let steps: [Vec<_>; 2] = [steps(lefts, 1), steps(rights, -1)];
        Count { first: (lefts_passed - rights_passed) as i32, steps: steps.concat() }
    }

    /// So many agents, or more, see all of a cell's strip.
    pub(super) fn seeing_all_of(&self, cell: Cell, grid: &Grid) -> usize {
        let [(lefts_passed, _), (rights_passed, rights)] = self.ends_in(cell, grid);
        lefts_passed.saturating_sub(rights_passed + rights.len())
    }

    /// For the left ends and for the right ones: how many come before a strip, and those inside it.
    fn ends_in(&self, cell: Cell, grid: &Grid) -> [(usize, &[Number]); 2] {
        let Some(Views(lists)) = self.0.get(cell.band) else { return [(0, &[]); 2] };
        let strip = grid.positions(cell);
        lists.each_ref().map(|ends| {
            let passed = ends.partition_point(|end| *end <= strip.start);
            (passed, &ends[passed..ends.partition_point(|end| *end < strip.end)])
        })
    }
}

/// What an agent sees just after the start of each band, earliest first. A view across a circle's
/// seam comes in both laps.
fn views<'a>(
    schedule: &'a Schedule,
    agent: usize,
    grid: &'a Grid,
) -> impl Iterator<Item = (usize, Range<Number>)> + 'a {
    let (agent, fence, starts) = (&schedule.agents[agent], &schedule.fence, grid.band_starts());
    let (path, sight) = (&agent.path, sight_on(fence, agent));
    let bands = if sight.is_zero() {
        0..0
    } else if schedule.is_periodic() || path.points().len() == 1 {
        0..starts.len()
    } else {
        let [first, end] =
            [path.first(), path.last()].map(|end| starts.partition_point(|time| *time < end.time));
        first..end
    };
    bands.flat_map(move |band| {
        let left = fence.wrap(&(schedule.position_at(path, &starts[band]) - &sight));
        let right = &left + &sight * 2;
        let past_the_seam = (fence.is_circular() && right > *fence.length())
            .then(|| &left - fence.length()..&right - fence.length());
        past_the_seam.into_iter().chain([left..right]).map(move |view| (band, view))
    })
}
