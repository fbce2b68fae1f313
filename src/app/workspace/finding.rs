//! Something that the analysis has found, as a list or the pointer names it.

use crate::coverage::{Coverage, Gap, Region, Visit};
use crate::schedule::Schedule;
use crate::wording::shorten;

/// An index into one of the coverage's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FindingId {
    Violation(usize),
    Region(usize),
    Point(usize),
    Stretch(usize),
    /// The worst gap of a zone, by its place in the schedule.
    Zone(usize),
}

impl FindingId {
    /// The finding's longest gap.
    pub(crate) fn gap(self, coverage: &Coverage) -> Option<Gap> {
        match self {
            Self::Violation(_) => None,
            Self::Region(index) => Some(coverage.uncovered().get(index)?.worst_gap().clone()),
            Self::Point(index) => coverage.gap_of_point(index),
            Self::Stretch(index) => coverage.gap_of_stretch(index),
            Self::Zone(zone) => {
                coverage.zone_reports().into_iter().find(|report| report.zone == zone)?.worst_gap
            }
        }
    }
}

/// The first uncovered region that could be a triangle, unlike those at stations.
pub(crate) fn first_with_a_width(coverage: &Coverage) -> Option<&Region> {
    coverage.uncovered().iter().find(|region| !region.is_at_a_station())
}

/// Who begins or ends a gap; `otherwise` stands for the start or the horizon of a finite schedule.
pub(crate) fn visitor(schedule: &Schedule, visit: Option<&Visit>, otherwise: &str) -> String {
    visit.map_or(otherwise.into(), |visit| shorten(&schedule.agent_name(visit.agent)))
}
