//! The gaps at the stations. Each is a problem in time alone.
//!
//! `sightings.rs` merges the intervals in which a position is seen; read it first. This file keeps the
//! longest gaps between them, and the other two answer questions about one position.

pub(super) mod neighbouring_visits;
mod sightings;
pub(super) mod visit_counts;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::gap::{LegId, Visitors};
use super::report::critical::CriticalPoint;
use super::sweep::trapezoid::Side;
use super::{AnalysisError, IdleTime};
use crate::control::Control;
use crate::limits::MAX_STATION_VISITS;
use crate::number::{Ball, Number};
use crate::schedule::copies::{Touch, steps_into};
use crate::schedule::{Agent, Point, Schedule, Watch};
use sightings::{Moment, Sightings, WaitRule, within};

/// What is known of each station of a [`Watch`], in its order. It depends on no target.
#[derive(Debug)]
pub(super) struct Stations {
    positions: Vec<Number>,
    known: Vec<Option<LongestWaits>>,
    /// What was known of the stations that an edit has passed, by their indices.
    doubted: BTreeMap<usize, LongestWaits>,
    /// The times outside which nothing has changed for those stations, up to whole periods.
    edited: Option<Range<Number>>,
}

/// The longest gaps at one station.
#[derive(Debug)]
pub(super) struct LongestWaits {
    pub(super) idle_time: IdleTime,
    /// Where they begin, earliest first. There are none if the idle time is 0 or infinite.
    pub(super) beginnings: Vec<CriticalPoint>,
}

impl Stations {
    pub(super) fn new(watch: &Watch) -> Self {
        let positions: Vec<Number> = watch.stations.iter().map(|at| at.place.clone()).collect();
        let known = positions.iter().map(|_| None).collect();
        Self { positions, known, doubted: BTreeMap::new(), edited: None }
    }

    /// Forgets the stations that may notice one agent taking the other's place. `span` is as for
    /// [`Self::settle`].
    pub(super) fn forget(&mut self, schedule: &Schedule, span: &Number, [old, new]: [&Agent; 2]) {
        let fence = &schedule.fence;
        let cycles = [old, new].map(|agent| schedule.cycle_of(&agent.path));
        if cycles.iter().flatten().any(|cycle| !fence.wrap(&cycle.position).is_zero()) {
            // The path advances, so its changed legs lie elsewhere in each repeat and may pass any
            // station.
            self.known.fill_with(|| None);
            self.doubted.clear();
        }
        if self.known.iter().all(Option::is_none) && self.doubted.is_empty() {
            return;
        }
        let is_comparable = old.sight() == new.sight()
            && cycles[0] == cycles[1]
            && old.path.points().len() == new.path.points().len()
            && old.path.moves()
            && new.path.moves();
        let is_brief = is_comparable && cycles[0].as_ref().is_none_or(|cycle| cycle.time == *span);
        for agent in [old, new] {
            let mut doubt = |left: &Number, right: &Number| {
                let sight = agent.sight();
                // Three laps are enough: a leg that reaches a third passes every station in the second.
                for lap in fence.laps_of([&(left - sight), &(right + sight)], Touch::Counts).take(3)
                {
                    let start = fence.length() * lap;
                    let seen = within(&self.positions, &(left - &start), &(right - &start), sight);
                    self.doubted.extend(seen.filter_map(|at| Some((at, self.known[at].take()?))));
                }
            };
            if !is_comparable {
                doubt(agent.path.extent().start(), agent.path.extent().end());
                continue;
            }
            let changed = (0..agent.path.legs().len())
                .filter(|&at| old.path.leg(at) != new.path.leg(at))
                .map(|at| agent.path.leg(at));
            for leg in changed {
                let (left, right) = leg.left_to_right();
                doubt(&left.position, &right.position);
                let (start, end) = (leg.from.time.clone(), leg.to.time.clone());
                self.edited = Some(match self.edited.take() {
                    Some(edited) => edited.start.min(start)..edited.end.max(end),
                    None => start..end,
                });
            }
        }
        if !is_brief {
            self.doubted.clear();
        }
    }

    /// Takes back what was known of each station whose gaps around the edit, before it and after,
    /// are all shorter than its longest. That takes a look at those times alone.
    fn confirm_doubted(
        &mut self,
        schedule: &Schedule,
        span: &Number,
        control: &Control,
    ) -> Result<(), AnalysisError> {
        let doubted = std::mem::take(&mut self.doubted);
        let Some(edited) = self.edited.take() else { return Ok(()) };
        let period = schedule.is_periodic().then_some(span);
        let spared: Vec<_> = (doubted.into_iter())
            .filter_map(|(at, waits)| Some((at, waits.clear_of(&edited, period)?.clone(), waits)))
            .collect();
        let Some(longest) = spared.iter().map(|(_, length, _)| length).max() else { return Ok(()) };
        let around = &edited.start - longest..&edited.end + longest;
        if &around.end - &around.start >= *span {
            return Ok(());
        }
        let positions: Vec<_> = spared.iter().map(|(at, ..)| self.positions[*at].clone()).collect();
        let mut sightings =
            sightings(schedule, &positions, &around, &AtomicUsize::new(0), control)?;
        let [start, end] = [&edited.start, &edited.end].map(Ball::from);
        for (index, (at, length, waits)) in spared.into_iter().enumerate() {
            let spells = sightings.take_spells(index, control)?;
            let length = Ball::from(&length);
            let is_enclosed =
                spells.first().is_some_and(|[first, _]| first.float.surely_below(start))
                    && spells.last().is_some_and(|[_, last]| end.surely_below(last.float));
            let is_harmless = |pair: &[[Moment; 2]]| {
                let (from, to) = (pair[0][1].float, pair[1][0].float);
                (to - from).surely_below(length) || to.surely_below(start) || end.surely_below(from)
            };
            if is_enclosed && spells.windows(2).all(is_harmless) {
                self.known[at] = Some(waits);
            }
        }
        Ok(())
    }

    /// Works out what is not known. `span` is the horizon, or a period without drift.
    pub(super) fn settle(
        &mut self,
        schedule: &Schedule,
        span: &Number,
        control: &Control,
    ) -> Result<(), AnalysisError> {
        self.confirm_doubted(schedule, span, control)?;
        let mut unknown: Vec<_> = self
            .positions
            .iter()
            .zip(&mut self.known)
            .filter(|(_, known)| known.is_none())
            .collect();
        // Each share unrolls all the legs near it, so there are no more shares than threads.
        let share = unknown.len().div_ceil(rayon::current_num_threads()).max(1);
        let times = Number::ZERO..span.clone();
        let visits = AtomicUsize::new(0);
        unknown.par_chunks_mut(share).try_for_each(|stations| {
            let positions: Vec<Number> = stations.iter().map(|&(at, _)| at.clone()).collect();
            let mut sightings = sightings(schedule, &positions, &times, &visits, control)?;
            for (index, (position, known)) in stations.iter_mut().enumerate() {
                let spells = sightings.take_spells(index, control)?;
                let period = schedule.is_periodic().then_some(span);
                **known = Some(LongestWaits::between(&spells, period, position, |moment| {
                    (sightings.time(moment, index), sightings.leg(moment))
                }));
            }
            Ok(())
        })
    }

    /// The longest gaps at each station. [`Self::settle`] must have been called.
    pub(super) fn longest_waits(&self) -> impl Iterator<Item = &LongestWaits> {
        self.known.iter().flatten()
    }
}

/// `visits` counts them for the limit, on all threads.
fn sightings<'a>(
    schedule: &'a Schedule,
    positions: &'a [Number],
    times: &Range<Number>,
    visits: &AtomicUsize,
    control: &Control,
) -> Result<Sightings<'a>, AnalysisError> {
    Sightings::of(schedule, positions, times, WaitRule::Count, |added| {
        if added > 0 && visits.fetch_add(added, Relaxed) + added > MAX_STATION_VISITS {
            return Err(too_many_visits());
        }
        Ok(control.check()?)
    })
}

fn too_many_visits() -> AnalysisError {
    let millions = MAX_STATION_VISITS / 1_000_000;
    AnalysisError::TooLarge(format!(
        "the schedule is past the limit of {millions} million visits to stations; watch fewer of them"
    ))
}

impl LongestWaits {
    /// The length of these gaps, if it is finite and none of them touches the given times in any period.
    fn clear_of(&self, times: &Range<Number>, period: Option<&Number>) -> Option<&Number> {
        let length = self.idle_time.finite()?;
        let touches = |(beginning, _): &CriticalPoint| {
            let (start, end) = (&beginning.time, &(&beginning.time + length));
            period.map_or_else(
                || *start <= times.end && times.start <= *end,
                |period| {
                    let window = [&times.start, &times.end];
                    !steps_into([start, end], window, period, Touch::Counts).is_empty()
                },
            )
        };
        (!self.beginnings.iter().any(touches)).then_some(length)
    }

    /// `exact` gives a moment's time and leg.
    fn between(
        spells: &[[Moment; 2]],
        period: Option<&Number>,
        position: &Number,
        exact: impl Fn(Moment) -> (Number, Option<LegId>),
    ) -> Self {
        let (Some([first, _]), Some([_, last])) = (spells.first(), spells.last()) else {
            return Self { idle_time: IdleTime::Infinite, beginnings: Vec::new() };
        };
        let pairs = || spells.windows(2).map(|pair| (pair[0][1], pair[1][0]));
        let at_least = pairs().map(|(from, to)| (to.float - from.float).low()).fold(0.0, f64::max);
        let candidates = pairs().filter(|(from, to)| (to.float - from.float).high() >= at_least);
        let into_the_next_period = period.map(|period| {
            let ((start, before), (end, after)) = (exact(*last), exact(*first));
            if start == *period {
                ((Number::ZERO, before), (end, after))
            } else {
                ((start, before), (end + period, after))
            }
        });
        let gaps =
            candidates.map(|(from, to)| (exact(from), exact(to))).chain(into_the_next_period);

        let mut longest = Number::ZERO;
        let mut beginnings = Vec::new();
        for ((start, before), (end, after)) in gaps {
            let length = end - &start;
            if length > longest {
                (longest, beginnings) = (length.clone(), Vec::new());
            }
            if length == longest && length.is_positive() {
                beginnings.push((Point::new(start, position), Visitors { before, after }));
            }
        }
        beginnings.sort_unstable();
        Self { idle_time: IdleTime::Finite(longest), beginnings }
    }
}

/// A station whose idle time is finite and misses its target.
pub(super) struct LateStation<'a> {
    pub(super) position: &'a Number,
    pub(super) target: &'a Number,
    pub(super) idle_time: &'a Number,
}

/// The gaps that begin within some times and miss their target, each with its station.
pub(super) fn late_gaps<'a>(
    schedule: &Schedule,
    stations: &'a [LateStation<'a>],
    times: &Range<Number>,
    control: &Control,
) -> Result<Vec<(&'a LateStation<'a>, Side, Visitors)>, AnalysisError> {
    let Some(longest) = stations.iter().map(|station| station.idle_time).max() else {
        return Ok(Vec::new());
    };
    let positions: Vec<Number> = stations.iter().map(|station| station.position.clone()).collect();
    // The search starts a little early, or it would miss a leg that ends exactly at the first of
    // the times.
    let searched = &times.start - (&times.end - &times.start) / 64..&times.end + longest;
    let mut sightings =
        Sightings::of(schedule, &positions, &searched, WaitRule::Count, |_| control.check())?;
    let mut gaps = Vec::new();
    for (index, station) in stations.iter().enumerate() {
        let target = Ball::from(station.target);
        for pair in sightings.take_spells(index, control)?.windows(2) {
            let ([_, from], [to, _]) = (pair[0], pair[1]);
            if (to.float - from.float).surely_below(target) {
                continue;
            }
            let [start, end] = [from, to].map(|moment| sightings.time(moment, index));
            let side = Side { position: station.position.clone(), start, end };
            if times.contains(&side.start) && side.duration() > *station.target {
                let visitors = Visitors { before: sightings.leg(from), after: sightings.leg(to) };
                gaps.push((station, side, visitors));
            }
        }
    }
    Ok(gaps)
}
