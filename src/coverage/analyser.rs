//! Drives an analysis, and keeps its tiles so that the next one redoes only what changed.

use super::edges::extent::Extent;
use super::regions::{Regions, Scope};
use super::tiles::grid_shape::GridShape;
use super::tiles::tile::SweepError;
use super::tiles::tiling::Tiling;
use super::{AnalysisError, Coverage};
use crate::control::Control;
use crate::schedule::Schedule;

type ChooseShape = Box<dyn Fn(&Extent, &Schedule) -> GridShape + Send + Sync>;

/// About 50 MB of critical points, and more than any screen or page can tell apart.
pub(super) const CRITICAL_POINTS_KEPT: usize = 1 << 20;

/// Analyses one schedule after another, quickly when each is much like the last.
///
/// Every call can be cancelled through its [`Control`], and then keeps the tiles it finished.
pub(crate) struct Analyser {
    tiling: Option<Tiling>,
    choose_shape: ChooseShape,
    /// How many critical points and stretches the tiles may hold. Of the rest they keep a sample.
    kept_at_most: usize,
    /// If set, it is used for every schedule in place of the schedule's own.
    common_extent: Option<Extent>,
}

impl Default for Analyser {
    fn default() -> Self {
        Self::new(Box::new(GridShape::suiting))
    }
}

impl std::fmt::Debug for Analyser {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Analyser").field("tiling", &self.tiling).finish_non_exhaustive()
    }
}

impl Analyser {
    pub(super) fn new(choose_shape: ChooseShape) -> Self {
        Self { tiling: None, choose_shape, kept_at_most: CRITICAL_POINTS_KEPT, common_extent: None }
    }

    pub(super) fn keeping_at_most(self, critical_points: usize) -> Self {
        Self { kept_at_most: critical_points, ..self }
    }

    /// An analyser for parts of one team. It uses the whole team's period for each, which keeps its
    /// tiles valid.
    pub(super) fn within(self, extent: Extent) -> Self {
        Self { common_extent: Some(extent), ..self }
    }

    /// The verdict together with all the uncovered regions, however many.
    pub(crate) fn analyse(
        &mut self,
        schedule: &Schedule,
        control: &Control,
    ) -> Result<Coverage, AnalysisError> {
        let coverage = self.verdict(schedule, control)?;
        Ok(match self.regions(schedule, &Scope::Everywhere, usize::MAX, control)? {
            Regions::Found(regions) => coverage.with_regions(regions),
            Regions::TooMany => coverage,
        })
    }

    /// Everything but the uncovered regions: [`Coverage::uncovered`] is empty, whatever the target.
    ///
    /// Its cost does not depend on the target, and if only that changed it sweeps nothing.
    pub(crate) fn verdict(
        &mut self,
        schedule: &Schedule,
        control: &Control,
    ) -> Result<Coverage, AnalysisError> {
        self.when_settled(schedule, control, |tiling| Ok(tiling.coverage()))
    }

    /// The regions in a scope that miss their targets, earliest first, for
    /// [`Coverage::with_regions`]. There are none without a target.
    ///
    /// Each is whole, also where it leaves the scope, and placed as [`Coverage::uncovered`] places
    /// it. Regions are counted before any is measured exactly, so finding more than `at_most`
    /// costs little time and memory. The tiles of one call are kept for the next, and stay valid
    /// while the target does and no edit touches them.
    pub(crate) fn regions(
        &mut self,
        schedule: &Schedule,
        scope: &Scope,
        at_most: usize,
        control: &Control,
    ) -> Result<Regions, AnalysisError> {
        self.when_settled(schedule, control, |tiling| tiling.regions(scope, at_most, control))
    }

    /// Brings the idle time up to date and asks a question, unrolling more until all gaps close.
    pub(super) fn when_settled<T>(
        &mut self,
        schedule: &Schedule,
        control: &Control,
        ask: impl FnMut(&mut Tiling) -> Result<T, SweepError>,
    ) -> Result<T, AnalysisError> {
        control.check()?;
        let keeps_its_period = self.common_extent.is_some();
        self.tiling =
            self.tiling.take().and_then(|old| old.updated(schedule, keeps_its_period, control));
        self.ask_again(schedule, control, ask)
    }

    /// Asks another question about the very schedule of the last call, which spares looking for changes.
    pub(super) fn ask_again<T>(
        &mut self,
        schedule: &Schedule,
        control: &Control,
        mut ask: impl FnMut(&mut Tiling) -> Result<T, SweepError>,
    ) -> Result<T, AnalysisError> {
        control.check()?;
        let fresh = |extent: Extent| {
            let shape = (self.choose_shape)(&extent, schedule);
            Tiling::new(schedule, extent, shape, control)
        };
        let mut tiling = match (self.tiling.take(), &self.common_extent) {
            (Some(tiling), _) => tiling,
            (None, Some(extent)) => fresh(extent.clone())?,
            (None, None) => fresh(Extent::of(schedule, control)?)?,
        };
        let answer = loop {
            match tiling.settle(self.kept_at_most, control).and_then(|()| ask(&mut tiling)) {
                Ok(answer) => break Ok(answer),
                Err(SweepError::Failed(error)) => break Err(error),
                Err(SweepError::Unclosed) => {
                    let wider = tiling.store.extent.widened()?;
                    drop(tiling);
                    tiling = fresh(wider)?;
                }
            }
        };
        self.tiling = Some(tiling);
        answer
    }
}
