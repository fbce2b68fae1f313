//! Edits of zones, and what becomes of them on another fence.

use std::ops::Range;

use crate::edit::{EditResult, Refusal, Selection, State, check_digits};
use crate::number::Number;
use crate::schedule::{Fence, Schedule, ScheduleError, Watch, Zone};
use crate::wording::shorten;

impl Schedule {
    /// The zones that hold a position, in any lap. Without zones there are none.
    pub(crate) fn zones_at<'a>(&'a self, position: &'a Number) -> impl Iterator<Item = usize> {
        (0..self.zones().len()).filter(|&zone| self.zones()[zone].holds(position, &self.fence))
    }

    /// The target that decides whether a position is uncovered.
    pub(crate) fn target_at(&self, position: &Number) -> Option<&Number> {
        if self.zones().is_empty() {
            return self.target();
        }
        self.zones_at(position).filter_map(|zone| self.target_of(&self.zones()[zone])).min()
    }

    /// The middle third of the longest stretch that no zone reaches into, or else of the fence.
    pub(crate) fn room_for_a_zone(&self) -> Range<Number> {
        let mut zones = self.zones().to_vec();
        zones.retain(|zone| !zone.is_all_of(&self.fence));
        let Watch { sections, stations } = Watch::new(&self.fence, &zones, None);
        let whole = Number::ZERO..self.fence.length().clone();
        let points =
            stations.iter().map(|station| &station.place).chain([&whole.start, &whole.end]);
        let mut taken: Vec<[&Number; 2]> = points.map(|point| [point; 2]).collect();
        taken.extend(sections.iter().map(|section| [&section.place.start, &section.place.end]));
        taken.sort_unstable();
        let mut longest = Number::ZERO..Number::ZERO;
        let mut reached = &Number::ZERO;
        for [start, end] in taken {
            if start - reached > &longest.end - &longest.start {
                longest = reached.clone()..start.clone();
            }
            reached = reached.max(end);
        }
        let Range { start, end } = if longest.is_empty() { whole } else { longest };
        let third = (&end - &start) / 3;
        let [from, to] =
            [start + &third, end - &third].map(|end| end.simplest_within(&(&third / 4)));
        from..to
    }
}

impl State {
    /// Adds a zone and selects it. Only zones are watched once there are any, so the first brings a
    /// zone of the whole fence with it, which stays last.
    pub(super) fn add_zone(&mut self, zone: Zone) -> EditResult {
        check_digits([zone.from(), zone.to()])?;
        let count = self.schedule.zones().len();
        let index =
            self.schedule.whole_fence_zone().filter(|index| index + 1 == count).unwrap_or(count);
        self.selection = Selection::of_zone(index);
        self.change_zones(|zones| zones.insert(index, zone))?;
        if count == 0 { self.watch_the_rest(true) } else { Ok(()) }
    }

    /// Deletes a zone. A zone of the whole fence goes with the last other one, as it then says nothing.
    pub(super) fn delete_zone(&mut self, index: usize) -> EditResult {
        let is_the_last = self.schedule.zones().len() == 2
            && self.schedule.whole_fence_zone().is_some_and(|whole| whole != index);
        self.selection = Selection::default();
        self.change_zones(
            |zones| if is_the_last { zones.clear() } else { drop(zones.remove(index)) },
        )
    }

    /// Adds or removes the zone that holds all of the fence to the schedule's target.
    pub(super) fn watch_the_rest(&mut self, is_watched: bool) -> EditResult {
        let whole = Zone::named_whole(&self.schedule.fence);
        match (self.schedule.whole_fence_zone(), is_watched) {
            (None, true) => self.change_zones(|zones| zones.push(whole)),
            (Some(index), false) => self.delete_zone(index),
            (None, false) | (Some(_), true) => Ok(()),
        }
    }

    pub(super) fn replace_zone(&mut self, index: usize, zone: Zone) -> EditResult {
        check_digits([zone.from(), zone.to()])?;
        self.change_zones(|zones| zones[index] = zone)
    }

    /// A station moves as a whole. On a circle, a start after the end reaches round the seam.
    pub(super) fn set_zone_start(&mut self, index: usize, from: Number) -> EditResult {
        let fence = &self.schedule.fence;
        let zone = &self.schedule.zones()[index];
        Zone::station(from.clone()).check_lies_on(fence)?;
        let to = match fence.wrap(&(zone.to() - &from)) {
            _ if zone.is_station() => from.clone(),
            width if width.is_negative() => {
                let end = self.schedule.notation().position(zone.to());
                return Err(Refusal(format!("the zone ends at {end}; move its end first")));
            }
            _ if from < *zone.to() && zone.to() - &from == *fence.length() => zone.to().clone(),
            width => &from + width,
        };
        self.replace_zone(index, zone.moved_to(from, to)?)
    }

    /// On a circle, an end before the start reaches round the seam.
    pub(super) fn set_zone_end(&mut self, index: usize, mut to: Number) -> EditResult {
        let fence = &self.schedule.fence;
        let zone = &self.schedule.zones()[index];
        if to < *zone.from() {
            Zone::station(to.clone()).check_lies_on(fence)?;
            if !fence.is_circular() {
                let start = self.schedule.notation().position(zone.from());
                return Err(Refusal(format!("the zone begins at {start}; move its start first")));
            }
            to += fence.length();
        }
        self.replace_zone(index, zone.moved_to(zone.from().clone(), to)?)
    }

    fn change_zones(&mut self, change: impl FnOnce(&mut Vec<Zone>)) -> EditResult {
        let mut zones = self.schedule.zones().to_vec();
        change(&mut zones);
        Ok(self.schedule.set_zones(zones)?)
    }

    /// Zones keep their positions, as paths do. It is refused if nothing would be left of one.
    pub(super) fn move_zones_to(&mut self, fence: Fence) -> EditResult {
        let mut zones = Vec::new();
        let count = self.schedule.zones().len();
        for (index, zone) in self.schedule.zones().iter().enumerate() {
            let parts = carried_over(zone, &self.schedule.fence, &fence)?;
            if parts.is_empty() {
                return Err(Refusal(format!(
                    "the zone `{}` ({}) would be off the fence; move or delete it first",
                    shorten(&self.schedule.zone_name(index)),
                    zone.describe_place(&self.schedule.notation())
                )));
            }
            check_digits(parts.iter().map(Zone::to))?;
            zones.extend(parts);
        }
        if zones.len() != count {
            self.selection = Selection::of_agent(self.selection.agent());
        }
        self.schedule.fence = fence;
        Ok(self.schedule.set_zones(zones)?)
    }
}

/// What a zone becomes on another fence: cut at its end, or in two where a circle is opened. A zone
/// of the whole fence stays that.
fn carried_over(zone: &Zone, old: &Fence, new: &Fence) -> Result<Vec<Zone>, ScheduleError> {
    let start = old.wrap(zone.from());
    let length = new.length();
    if old.length() == length && zone.check_lies_on(new).is_ok() {
        return Ok(vec![zone.clone()]);
    }
    let end = &start + zone.width();
    let past_the_seam = &end - old.length();
    let mut parts = if zone.is_all_of(old) {
        vec![(Number::ZERO, length.clone())]
    } else if !past_the_seam.is_positive() {
        vec![(start, end.min(length.clone()))]
    } else if new.is_circular() && start < *length {
        vec![(start, length + past_the_seam)]
    } else {
        vec![(start, length.clone()), (Number::ZERO, past_the_seam.min(length.clone()))]
    };
    parts.retain(|(from, to)| from < to || from == to && zone.is_station());
    parts.into_iter().map(|(from, to)| zone.moved_to(from, to)).collect()
}
