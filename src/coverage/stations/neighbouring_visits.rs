//! Who sees one position just before and just after some time.

use super::sightings::{Moment, Sightings, WaitRule};
use crate::control::Control;
use crate::coverage::{Coverage, Visit};
use crate::number::Number;
use crate::schedule::{Point, Schedule};

/// A search through more legs than this gives up, since it runs while the pointer moves.
const MAX_LEGS_SEARCHED: usize = 50_000;

/// What goes on at one point of the diagram.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Visits {
    /// The position is seen from this time until later, without a break.
    Unbroken,
    /// The last visit up to this time and the first after it.
    Around([Option<Visit>; 2]),
}

/// `None` if it takes too long to find out. A wait without sight counts only at a station.
pub(crate) fn visits_around(
    schedule: &Schedule,
    coverage: &Coverage,
    point: &Point,
) -> Option<Visits> {
    let fence = &schedule.fence;
    let span = coverage.period().or(schedule.horizon())?;
    let position = [fence.wrap(&point.position)];
    // The idle time bounds only the gaps that are watched.
    let is_watched = schedule.watched_zones().iter().any(|zone| zone.holds(&position[0], fence));
    let longest = coverage.idle_time().finite().filter(|time| is_watched && time.is_positive());
    let reach = longest.unwrap_or(span) * 2;
    let is_a_station =
        schedule.zones().iter().any(|zone| zone.is_station() && zone.holds(&position[0], fence));
    let waits = if is_a_station { WaitRule::Count } else { WaitRule::Ignored };

    let times = &point.time - &reach..&point.time + &reach;
    let mut searched = 0..MAX_LEGS_SEARCHED;
    let spend = |_| searched.next().map(drop).ok_or(());
    let mut sightings = Sightings::of(schedule, &position, &times, waits, spend).ok()?;
    let spells = sightings.take_spells(0, &Control::default()).ok()?;
    let time = |moment: Moment| -> Number { sightings.time(moment, 0) };
    let begun = spells.partition_point(|&[first, _]| time(first) <= point.time);
    let before = spells[..begun].last().map(|&[_, last]| last);
    if before.is_some_and(|last| time(last) > point.time) {
        return Some(Visits::Unbroken);
    }
    let visit = |moment: Option<Moment>| {
        let leg = sightings.leg(moment?)?;
        Some(Visit::new(schedule, leg.agent(), leg.leg(), time(moment?)))
    };
    Some(Visits::Around([before, spells.get(begun).map(|&[first, _]| first)].map(visit)))
}
