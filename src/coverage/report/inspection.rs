//! One analysis whose findings are counted, or handed over a batch at a time.
//!
//! Crossings have no limit, and each can be a critical point and a region. A [`Coverage`] holds
//! them all; this holds a bounded number, and sweeps a tile again for any that it let go.
//!
//! [`Coverage`]: crate::coverage::Coverage

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use rayon::prelude::*;

use super::critical::{Beginnings, Critical, CriticalPlace};
use crate::control::Control;
use crate::coverage::analyser::CRITICAL_POINTS_KEPT;
use crate::coverage::regions::RegionCounts;
use crate::coverage::tiles::tile::{SweepError, Tile};
use crate::coverage::tiles::tiling::Tiling;
use crate::coverage::{Analyser, AnalysisError, Gap, Region, Regions, Scope, Verdict};
use crate::number::Number;
use crate::schedule::{Point, Schedule};

/// A slice is a whole number of these parts of the period or the horizon. Even with a hundred
/// million regions, one part holds a small share of the allowance.
const SLICE_STEPS: usize = 1 << 14;

/// How much an inspection holds at once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub(crate) critical_points: usize,
    pub(crate) regions: usize,
}

impl Default for Allowance {
    /// The regions take about 100 MB if their corners are crossings.
    fn default() -> Self {
        Self { critical_points: CRITICAL_POINTS_KEPT, regions: 1 << 15 }
    }
}

pub(crate) struct Inspection<'a> {
    schedule: &'a Schedule,
    control: &'a Control,
    analyser: Analyser,
    allowance: Allowance,
    verdict: Arc<Verdict>,
    critical: Arc<Critical>,
}

impl<'a> Inspection<'a> {
    pub(crate) fn new(
        schedule: &'a Schedule,
        allowance: Allowance,
        control: &'a Control,
    ) -> Result<Self, AnalysisError> {
        let mut analyser = Analyser::default().keeping_at_most(allowance.critical_points);
        // From inside the pool, its several parallel steps need not each wake it.
        let (verdict, critical) = rayon::scope(|_| {
            analyser
                .when_settled(schedule, control, |tiling| Ok((tiling.verdict(), tiling.critical())))
        })?;
        Ok(Self { schedule, control, analyser, allowance, verdict, critical })
    }

    pub(crate) fn verdict(&self) -> &Arc<Verdict> {
        &self.verdict
    }

    pub(crate) fn critical_point_count(&self) -> usize {
        self.critical.count::<Point>()
    }

    pub(crate) fn critical_stretch_count(&self) -> usize {
        self.critical.count::<[Point; 2]>()
    }

    /// Hands over the first `limit` critical points, earliest first, until `take` breaks.
    pub(crate) fn each_critical_point(
        &mut self,
        limit: usize,
        take: impl FnMut(Point, Gap) -> ControlFlow<()>,
    ) -> Result<(), AnalysisError> {
        self.each_critical(limit, take)
    }

    /// Hands over the critical stretches, each with the gap at its earlier end.
    pub(crate) fn each_critical_stretch(
        &mut self,
        limit: usize,
        take: impl FnMut([Point; 2], Gap) -> ControlFlow<()>,
    ) -> Result<(), AnalysisError> {
        self.each_critical(limit, take)
    }

    fn each_critical<T: CriticalPlace>(
        &mut self,
        limit: usize,
        mut take: impl FnMut(T, Gap) -> ControlFlow<()>,
    ) -> Result<(), AnalysisError> {
        let schedule = self.schedule;
        let control = self.control;
        let Some(idle_time) = self.verdict.idle_time.finite() else { return Ok(()) };
        let mut left = limit.min(self.critical.count::<T>());
        self.analyser.ask_again(schedule, control, |tiling| {
            let mut on_borders = T::on_borders(&self.critical);
            let bands = tiling.tiles.chunks(tiling.store.grid.shape.strips);
            control.begin(bands.len());
            for band in bands {
                if left == 0 {
                    break;
                }
                let end = tiling.store.grid.times(band[0].cell).end;
                let in_band =
                    on_borders.partition_point(|(finding, _)| finding.beginning().time < end);
                let tiles = critical_tiles(tiling, band, idle_time, control)?;
                let inside = tiles.iter().flat_map(|tile| T::inside(tile));
                let mut found: Vec<_> =
                    inside.chain(on_borders.split_off(..in_band).unwrap_or_default()).collect();
                if left < found.len() {
                    found.select_nth_unstable(left);
                    found.truncate(left);
                }
                found.sort_unstable();
                left -= found.len();
                for (finding, visitors) in found {
                    let gap =
                        Gap::beginning_at(finding.beginning(), idle_time, *visitors, schedule);
                    if take(finding.clone(), gap).is_break() {
                        return Ok(());
                    }
                }
                control.advance(1);
            }
            Ok(())
        })
    }

    /// The number and the area of the uncovered regions, and so many of the worst.
    pub(crate) fn region_counts(&mut self, worst: usize) -> Result<RegionCounts, AnalysisError> {
        let Self { schedule, control, analyser, .. } = self;
        rayon::scope(|_| {
            analyser.ask_again(schedule, control, |tiling| tiling.region_counts(worst, control))
        })
    }

    /// Hands over all the uncovered regions, earliest first, until `take` breaks.
    ///
    /// Each batch is those that begin within a slice of time, which adapts to how dense they are.
    pub(crate) fn each_batch_of_regions(
        &mut self,
        mut take: impl FnMut(&[Region]) -> ControlFlow<()>,
    ) -> Result<(), AnalysisError> {
        let period = self.verdict.repeat.as_ref().map(|repeat| &repeat.period);
        let span = period.or(self.schedule.horizon()).cloned().unwrap_or_default();
        let mut done = 0;
        let mut steps = SLICE_STEPS;
        let mut at_most = self.allowance.regions;
        self.control.begin(SLICE_STEPS);
        while done < SLICE_STEPS {
            self.control.check()?;
            let time = |step: usize| &span * Number::from(step) / Number::from(SLICE_STEPS);
            let end = (done + steps).min(SLICE_STEPS);
            let Some(regions) = self.regions_beginning_in(time(done)..time(end), at_most)? else {
                // So many may pass through one moment that no slice is thin enough.
                (steps, at_most) =
                    if steps > 1 { (steps / 2, at_most) } else { (1, 2 * at_most + 1) };
                continue;
            };
            if take(&regions).is_break() {
                break;
            }
            self.control.advance(end - done);
            done = end;
            if regions.len() <= at_most / 4 {
                steps *= 2;
            }
        }
        Ok(())
    }

    /// `None` if more than `at_most` pass through these times.
    fn regions_beginning_in(
        &mut self,
        times: Range<Number>,
        at_most: usize,
    ) -> Result<Option<Vec<Region>>, AnalysisError> {
        let positions = Number::ZERO..self.schedule.fence.length().clone();
        let scope = Scope::Within { times: times.clone(), positions };
        // The progress bar counts slices, so the tiles of each get a progress of their own.
        let regions = self.analyser.regions(self.schedule, &scope, at_most, &Control::default())?;
        let Regions::Found(regions) = regions else { return Ok(None) };
        let begins_here = |region: &Region| times.contains(&region.outline()[0].time);
        Ok(Some(regions.into_par_iter().filter(begins_here).collect()))
    }
}

/// The critical points of the tiles whose worst gap is the idle time. A tile that kept only a
/// sample is swept again.
fn critical_tiles(
    tiling: &Tiling,
    tiles: &[Tile],
    idle_time: &Number,
    control: &Control,
) -> Result<Vec<Arc<Beginnings>>, SweepError> {
    let critical = tiles.iter().filter_map(|tile| {
        let found = tile.findings().filter(|found| found.worst == *idle_time)?;
        Some((tile, &found.beginnings))
    });
    let (kept, let_go): (Vec<_>, Vec<_>) =
        critical.partition(|(_, beginnings)| beginnings.has_its_lists());
    let again = let_go.par_iter().map(|(tile, _)| {
        Ok(tile.find_worst(&tiling.store, idle_time.to_f64(), control)?.beginnings)
    });
    let mut all = again.collect::<Result<Vec<_>, SweepError>>()?;
    all.extend(kept.into_iter().map(|(_, beginnings)| beginnings.clone()));
    Ok(all)
}
