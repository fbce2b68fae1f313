//! The idle times of a schedule, and how they compare with its targets.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Gap, IdleTime};
use crate::number::Number;
use crate::schedule::{Repeat, Schedule, Violation};

/// What an analysis finds whatever the targets, apart from the critical points.
#[derive(Debug)]
pub(crate) struct Verdict {
    /// The largest of the zones'.
    pub(crate) idle_time: IdleTime,
    /// Both by [`Schedule::watched_zones`].
    pub(super) idle_times: Vec<IdleTime>,
    pub(super) worst_gaps: Vec<Option<Gap>>,
    pub(crate) repeat: Option<Repeat>,
    /// The broken rules, by agent and leg.
    pub(crate) violations: Vec<Violation>,
    /// The watched stretches that make the idle time infinite. A station's is empty.
    pub(crate) unvisited: Vec<Range<Number>>,
}

/// How one watched zone fares.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ZoneReport {
    /// An index into [`Schedule::watched_zones`].
    pub(crate) zone: usize,
    pub(crate) idle_time: IdleTime,
    /// The zone's own target, or else the schedule's.
    pub(crate) target: Option<Number>,
    /// One as long as the idle time, unless that is 0.
    pub(crate) worst_gap: Option<Gap>,
}

impl ZoneReport {
    pub(crate) fn meets_target(&self) -> Option<bool> {
        self.target.as_ref().map(|target| self.idle_time.meets(target))
    }

    /// The idle time divided by the target.
    pub(crate) fn ratio(&self) -> Option<IdleTime> {
        let target = self.target.as_ref()?;
        Some(
            self.idle_time
                .finite()
                .map_or(IdleTime::Infinite, |time| IdleTime::Finite(time / target)),
        )
    }
}

impl Verdict {
    /// Whether every zone that has a target meets it; `None` if none has one.
    pub(crate) fn meets_targets(&self, schedule: &Schedule) -> Option<bool> {
        let zones = schedule.watched_zones();
        let verdicts = (zones.iter().zip(&self.idle_times))
            .filter_map(|(zone, idle_time)| Some(idle_time.meets(schedule.target_of(zone)?)));
        verdicts.reduce(|one, other| one && other)
    }

    /// A report for each zone, in the order of the zones.
    pub(crate) fn zone_reports(&self, schedule: &Schedule) -> Vec<ZoneReport> {
        let report = |(index, zone)| ZoneReport {
            zone: index,
            idle_time: self.idle_times[index].clone(),
            target: schedule.target_of(zone).cloned(),
            worst_gap: self.worst_gaps[index].clone(),
        };
        schedule.watched_zones().iter().enumerate().map(report).collect()
    }

    /// The zones' indices, sorted by the ratio of idle time to target, and then those without a target by
    /// their idle times.
    pub(crate) fn worst_zones_first(&self, schedule: &Schedule) -> Vec<ZoneReport> {
        let mut reports = self.zone_reports(schedule);
        reports.sort_by_cached_key(|report| Reverse((report.ratio(), report.idle_time.clone())));
        reports
    }
}
