//! How a recording fared against its site: each station's visits, and every wait that missed a target.

use std::ops::Range;

use super::report::{Imported, Wait};
use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError, Region, Regions, Scope, Tally};
use crate::number::Number;
use crate::schedule::{Point, Zone};
use crate::wording::{count, shorten};

/// More missed waits than this are not listed. `picket check` can stream any number.
const MOST_MISSES: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Deadlines {
    /// In the order of the zones.
    pub(crate) stations: Vec<StationVisits>,
    /// `None` without a target.
    pub(crate) are_met: Option<bool>,
    /// The earliest first; `None` if there are too many to list.
    pub(crate) misses: Option<Vec<Miss>>,
}

#[derive(Clone, Debug)]
pub(crate) struct StationVisits {
    pub(crate) name: String,
    /// In the log's coordinate.
    pub(crate) position: Number,
    pub(crate) tally: Tally,
}

/// A connected part of the fence and the time that waited too long.
#[derive(Clone, Debug)]
pub(crate) struct Miss {
    pub(crate) longest: Wait,
    /// In the log's coordinate. On a circle it may run past the length.
    pub(crate) stretch: Range<Number>,
    /// The name of the zone with the lowest target there, if the schedule has zones.
    pub(crate) zone: Option<String>,
    pub(crate) target: Number,
}

impl Deadlines {
    /// A sentence, if there is a target.
    pub(crate) fn verdict(&self) -> Option<String> {
        Some(match (self.are_met?, self.misses.as_ref().map(Vec::len)) {
            (true, _) => "Every target was met.".into(),
            (false, Some(1)) => "Missed: 1 wait was too long.".into(),
            (false, Some(misses)) => format!("Missed: {misses} waits were too long."),
            (false, None) => format!("Missed: over {MOST_MISSES} waits were too long."),
        })
    }
}

impl Imported {
    pub(super) fn deadlines(&self, control: &Control) -> Result<Deadlines, AnalysisError> {
        let schedule = &self.schedule;
        let stations = self.station_visits(control)?;
        if !schedule.has_a_target() {
            return Ok(Deadlines { stations, are_met: None, misses: Some(Vec::new()) });
        }
        let mut analyser = Analyser::default();
        let are_met = analyser.verdict(schedule, control)?.meets_target();
        let misses = match analyser.regions(schedule, &Scope::Everywhere, MOST_MISSES, control)? {
            Regions::TooMany => None,
            Regions::Found(regions) => {
                let mut misses: Vec<Miss> = regions.iter().filter_map(|it| self.miss(it)).collect();
                misses.sort_by(|one, other| one.longest.gap.start.cmp(&other.longest.gap.start));
                Some(misses)
            }
        };
        Ok(Deadlines { stations, are_met, misses })
    }

    fn station_visits(&self, control: &Control) -> Result<Vec<StationVisits>, AnalysisError> {
        let schedule = &self.schedule;
        let stations = || schedule.zones().iter().enumerate().filter(|(_, zone)| zone.is_station());
        let position = |zone: &Zone| schedule.fence.wrap(zone.from());
        let mut positions: Vec<Number> = stations().map(|(_, zone)| position(zone)).collect();
        positions.sort();
        positions.dedup();
        let Some(horizon) = schedule.horizon().filter(|_| !positions.is_empty()) else {
            return Ok(Vec::new());
        };
        let tallies = Tally::at_each(schedule, &positions, horizon, control)?;
        let visits = |(index, zone): (usize, &Zone)| StationVisits {
            name: schedule.zone_name(index),
            position: zone.from() + &self.origin.position,
            tally: tallies[positions.partition_point(|other| *other < position(zone))].clone(),
        };
        Ok(stations().map(visits).collect())
    }

    fn miss(&self, region: &Region) -> Option<Miss> {
        let schedule = &self.schedule;
        let mut gap = region.worst_gap().clone();
        let positions = || region.outline().iter().map(Point::position);
        let (low, high) = positions().min().zip(positions().max())?;
        let start = schedule.fence.wrap(low) + &self.origin.position;
        let stretch = start.clone()..start + (high - low).min(schedule.fence.length().clone());
        // At a zone's border the gap is a limit from within the region.
        let inward = (&(low + high) / 2 - &gap.position) / 1_000_000;
        let within = &gap.position + inward;
        gap.position = schedule.fence.wrap(&gap.position);
        let zones = schedule.watched_zones();
        let holding = zones.iter().enumerate().filter(|(_, zone)| {
            zone.is_station() == region.is_at_a_station() && zone.holds(&within, &schedule.fence)
        });
        let (target, zone) =
            holding.filter_map(|(index, zone)| Some((schedule.target_of(zone)?, index))).min()?;
        let zone = (!schedule.zones().is_empty()).then(|| schedule.zone_name(zone));
        Some(Miss { longest: self.wait(gap), stretch, zone, target: target.clone() })
    }

    /// A line for each station, the verdict, and a line for each miss.
    pub(crate) fn describe_deadlines(&self, deadlines: &Deadlines) -> Vec<String> {
        let stations = deadlines.stations.iter().map(|station| self.describe_station(station));
        let misses =
            deadlines.misses.iter().flatten().map(|it| format!("  {}", self.describe_miss(it)));
        stations.chain(deadlines.verdict()).chain(misses).collect()
    }

    pub(crate) fn describe_station(
        &self,
        StationVisits { name, position, tally }: &StationVisits,
    ) -> String {
        let wait = tally.worst_gap.finite().map(|time| self.duration(time)).unwrap_or_default();
        let visits = count(tally.visits, "visit");
        format!(
            "{}, at {}: {visits}, and the longest wait was {wait}.",
            shorten(name),
            self.distance(position)
        )
    }

    pub(crate) fn describe_miss(&self, Miss { longest, stretch, zone, target }: &Miss) -> String {
        let fence = &self.schedule.fence;
        let place = if stretch.is_empty() {
            format!("at {}", self.distance(&stretch.start))
        } else if &stretch.end - &stretch.start == *fence.length() {
            "all along the fence".into()
        } else {
            let end = fence.wrap(&(&stretch.end - &self.origin.position)) + &self.origin.position;
            let end = if end == self.origin.position { &stretch.end } else { &end };
            format!("{} to {}", self.distance(&stretch.start), self.distance(end))
        };
        let zone = zone.as_ref().map(|name| format!("{}, ", shorten(name))).unwrap_or_default();
        let length =
            longest.gap.length.finite().map(|time| self.duration(time)).unwrap_or_default();
        let at = if stretch.is_empty() {
            String::new()
        } else {
            format!(" at {}", self.distance(&longest.position))
        };
        format!(
            "{}: {zone}{place}, waited {length}{at}, over the target of {}",
            self.times_of(longest),
            self.duration(target)
        )
    }
}
