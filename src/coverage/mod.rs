//! From a schedule to its exact idle time, critical points and uncovered regions.
//!
//! `docs/architecture.md` explains the method and why it is right.
//!
//! `analyser.rs` drives the analysis; read it first. `edges` unrolls the paths, `tiles` cuts the diagram
//! into pieces, and `sweep` finds the gaps in one piece, while `stations` handles single positions.
//! `report` gathers the worst gaps, and `regions` outlines what misses a target.

mod analyser;
mod edges;
mod gap;
mod regions;
mod report;
mod stations;
mod sweep;
#[cfg(test)]
mod tests;
mod tiles;
mod unvisited;
mod verdict;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use analyser::Analyser;
pub use gap::{Gap, Visit};
pub use regions::Region;
pub(crate) use regions::{Regions, Scope};
pub(crate) use report::inspection::{Allowance, Inspection};
pub(crate) use report::longest_waits::longest_gaps;
pub(crate) use report::losses::{Loss, Losses};
pub(crate) use report::spares::spare_agents;
pub(crate) use stations::neighbouring_visits::{Visits, visits_around};
pub(crate) use stations::visit_counts::Tally;
pub(crate) use sweep::trapezoid::{Side, Trapezoid};
pub(crate) use unvisited::never_seen;
pub(crate) use verdict::{Verdict, ZoneReport};

use crate::control::{Cancelled, Control};
use crate::number::Number;
use crate::schedule::{Point, Repeat, Schedule, Violation};
use crate::units::{Notation, Quantity};

/// The supremum of the times for which a watched position goes unseen.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[expect(clippy::exhaustive_enums, reason = "a time is finite or it is not")]
pub enum IdleTime {
    /// No watched position goes unseen for longer.
    Finite(Number),
    /// Some watched stretch or station is never seen.
    Infinite,
}

impl IdleTime {
    /// The time, unless it is infinite.
    pub fn finite(&self) -> Option<&Number> {
        match self {
            Self::Finite(time) => Some(time),
            Self::Infinite => None,
        }
    }

    pub(crate) fn meets(&self, target: &Number) -> bool {
        self.finite().is_some_and(|time| time <= target)
    }

    pub(crate) fn brief(&self, notation: &Notation) -> String {
        self.finite().map_or_else(|| "∞".into(), |time| notation.duration(time))
    }

    pub(crate) fn brief_to(&self, significant: i32) -> String {
        self.finite().map_or_else(|| "∞".into(), |time| time.brief_to(significant))
    }

    /// The value for a verdict. `quantity` says whether it is a time, or a ratio to one.
    pub(crate) fn readable(&self, notation: &Notation, quantity: Quantity) -> String {
        self.finite().map_or_else(|| "∞".into(), |value| notation.readable(quantity, value))
    }
}

impl fmt::Display for IdleTime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(time) => time.fmt(out),
            Self::Infinite => out.write_str("inf"),
        }
    }
}

/// Why an analysis gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AnalysisError {
    /// The schedule is past a limit. The text names the limit and the cause.
    #[error("{0}")]
    TooLarge(String),
    /// The analysis was stopped.
    #[error("the analysis was cancelled")]
    Cancelled,
}

impl From<Cancelled> for AnalysisError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// How well a schedule covers its fence. Every figure is exact.
///
/// For a periodic schedule the lists cover one period, starting at time 0.
#[derive(Clone, Debug)]
pub struct Coverage {
    schedule: Arc<Schedule>,
    verdict: Arc<Verdict>,
    critical: Arc<report::critical::Critical>,
    uncovered: Arc<Vec<Region>>,
}

impl Coverage {
    /// Analyses a schedule against its own target, on all cores. It need not be valid.
    ///
    /// # Errors
    /// If it unrolls to more legs than the limit allows.
    pub fn of(schedule: &Schedule) -> Result<Self, AnalysisError> {
        // From inside the pool, its several parallel steps need not each wake it.
        let mut analyser = Analyser::default().keeping_at_most(usize::MAX);
        rayon::scope(|_| analyser.analyse(schedule, &Control::default()))
    }

    /// The longest that any watched position goes unseen. With sight it can be 0.
    ///
    /// A wait covers one position, so it counts only at a station or for an agent with sight.
    pub fn idle_time(&self) -> &IdleTime {
        &self.verdict.idle_time
    }

    /// The idle time of each of the schedule's zones, in their order.
    pub fn zone_idle_times(&self) -> &[IdleTime] {
        &self.verdict.idle_times[..self.schedule.zones().len()]
    }

    /// Each zone's idle time, or without any zones, the idle time of the whole fence.
    pub(crate) fn watched_idle_times(&self) -> &[IdleTime] {
        &self.verdict.idle_times
    }

    /// One for each watched zone, the worst first.
    pub(crate) fn zone_reports(&self) -> Vec<ZoneReport> {
        self.verdict.worst_zones_first(&self.schedule)
    }

    /// A time after which a periodic diagram repeats, perhaps rotated.
    ///
    /// Zones and standing agents do not turn, so where those matter the rotation is 0.
    pub fn period(&self) -> Option<&Number> {
        self.repeat().map(|repeat| &repeat.period)
    }

    /// The rotation, less than one lap, with which a periodic diagram repeats.
    pub fn drift(&self) -> Option<&Number> {
        self.repeat().map(|repeat| &repeat.drift)
    }

    /// Whether the idle time is at most the target, if there is one; with zones, whether every zone
    /// that has a target meets it.
    pub fn meets_target(&self) -> Option<bool> {
        self.verdict.meets_targets(&self.schedule)
    }

    /// How early or late everybody may be with every target still met; `None` unless there are targets and all are met.
    ///
    /// If each agent is always within d of its time, both ends of a gap move by at most d. A zone that one
    /// agent watches from a post does not depend on anybody's times, and counts only if all zones are such.
    pub(crate) fn leeway(&self) -> Option<Number> {
        self.meets_target().filter(|&is_met| is_met)?;
        let reports = self.verdict.zone_reports(&self.schedule);
        let spare_time = |zone: &ZoneReport| Some(zone.target.as_ref()? - zone.idle_time.finite()?);
        let zones = self.schedule.watched_zones();
        let (posted, patrolled): (Vec<_>, Vec<_>) = reports.iter().partition(|report| {
            report.idle_time.meets(&Number::ZERO)
                && report::spares::has_a_post(&self.schedule, &zones[report.zone])
        });
        let least = |reports: Vec<&ZoneReport>| reports.into_iter().filter_map(spare_time).min();
        least(patrolled).or_else(|| least(posted)).map(|time| time / 2)
    }

    /// Every broken rule, by agent and leg.
    pub fn violations(&self) -> &[Violation] {
        &self.verdict.violations
    }

    /// Where a gap as long as the idle time begins, apart from the stretches. Earliest first.
    pub fn critical_points(&self) -> &[Point] {
        &self.critical.sorted().points.0
    }

    /// The ends, earlier first, of each piece of a leg that is critical all along.
    pub fn critical_stretches(&self) -> &[[Point; 2]] {
        &self.critical.sorted().stretches.0
    }

    /// The gaps that are as long as the idle time, with the agents before and after each: one for each
    /// critical point, and then one for each critical stretch. If the idle time is infinite, there is
    /// one for each zone that is not all visited.
    pub fn worst_gaps(&self) -> impl Iterator<Item = Gap> {
        let of_points = (0..).map_while(|index| self.gap_of_point(index));
        let of_stretches = (0..).map_while(|index| self.gap_of_stretch(index));
        let endless =
            self.verdict.worst_gaps.iter().flatten().filter(|gap| gap.length.finite().is_none());
        of_points.chain(of_stretches).chain(endless.cloned())
    }

    /// The connected parts of the diagram that miss their target; none without a target.
    pub fn uncovered(&self) -> &[Region] {
        &self.uncovered
    }

    /// The total area of the uncovered regions, unless the fraction would pass 100,000 digits.
    pub fn uncovered_area(&self) -> Option<Number> {
        Region::total_area(&self.uncovered)
    }

    /// This coverage with other regions, from [`Analyser::regions`]. All else is shared, not copied.
    pub(crate) fn with_regions(&self, regions: Vec<Region>) -> Self {
        Self { uncovered: Arc::new(regions), ..self.clone() }
    }

    /// How many critical points and stretches there are, if an [`Analyser`] has listed only a sample.
    pub(crate) fn critical_count_if_sampled(&self) -> Option<usize> {
        let count = || self.critical.count::<Point>() + self.critical.count::<[Point; 2]>();
        (!self.critical.is_listed_in_full()).then(count)
    }

    /// The critical points in no order, and the stretches in pieces. Neither needs any sorting.
    pub(crate) fn critical_unsorted(
        &self,
    ) -> (impl Iterator<Item = &Point>, impl Iterator<Item = &[Point; 2]>) {
        let points = self.critical.all::<Point>().map(|(point, _)| point);
        (points, self.critical.pieces().map(|(ends, _)| ends))
    }

    /// The gap, as long as the idle time, of the entry of [`Self::critical_points`] at an index.
    pub(crate) fn gap_of_point(&self, index: usize) -> Option<Gap> {
        let (points, visitors) = &self.critical.sorted().points;
        self.critical_gap(points.get(index)?, visitors[index])
    }

    /// The gap at the earlier end of the entry of [`Self::critical_stretches`] at an index.
    /// Further along, other legs that lie in the same lines may take over.
    pub(crate) fn gap_of_stretch(&self, index: usize) -> Option<Gap> {
        let (stretches, visitors) = &self.critical.sorted().stretches;
        self.critical_gap(&stretches.get(index)?[0], visitors[index])
    }

    fn critical_gap(&self, point: &Point, visitors: gap::Visitors) -> Option<Gap> {
        Some(Gap::beginning_at(point, self.idle_time().finite()?, visitors, &self.schedule))
    }

    pub(crate) fn repeat(&self) -> Option<&Repeat> {
        self.verdict.repeat.as_ref()
    }

    /// The watched stretches that make the idle time infinite. A station's is empty.
    pub(crate) fn unvisited(&self) -> &[Range<Number>] {
        &self.verdict.unvisited
    }
}
