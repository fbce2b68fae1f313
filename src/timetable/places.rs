//! The names of positions, for somebody who knows the site and not its numbers.

use std::iter::successors;
use std::ops::RangeInclusive;

use super::{Marks, Timetable};
use crate::number::Number;
use crate::schedule::Surface;
use crate::wording::shorten;

/// From this length on, the quarters of a fence are put at whole numbers.
const WHOLE_QUARTERS_FROM: i64 = 20;
/// A part of the fence gets at most this many distance marks, which fit on a map without crowding.
const MOST_DISTANCE_MARKS: usize = 14;

impl Timetable {
    /// Each station that has a name, with its position.
    pub(crate) fn named_stations(&self) -> impl Iterator<Item = (Number, &str)> {
        let stations = self.schedule.zones().iter().filter(|zone| zone.is_station());
        stations.filter_map(|zone| Some((self.schedule.fence.wrap(zone.from()), zone.name()?)))
    }

    pub(crate) fn station_at(&self, position: &Number) -> Option<&str> {
        self.named_stations().find(|(at, _)| at == position).map(|(_, name)| name)
    }

    /// Four positions round a circle. With a row at each, no two rows leave in doubt which way an agent went.
    pub(crate) fn quarters(&self) -> Marks {
        Marks::new(&self.schedule.fence, self.quarter_positions())
    }

    pub(super) fn quarter_positions(&self) -> impl Iterator<Item = Number> {
        let length = self.schedule.fence.length();
        let is_long = *length >= WHOLE_QUARTERS_FROM.into();
        (0..4)
            .map(move |part| length * part / 4)
            .map(move |at| if is_long { at.round() } else { at })
    }

    /// Round positions along a part of the fence, by which a reader finds those of a long list on the map.
    pub(super) fn distance_marks(&self, part: &RangeInclusive<Number>) -> Vec<Number> {
        let fence = &self.schedule.fence;
        let size = (part.end() - part.start()).min(fence.length().clone());
        let spacing = size.to_f64() / MOST_DISTANCE_MARKS as f64;
        if !spacing.is_normal() {
            return Vec::new();
        }
        let step = Number::round_step(spacing);
        // The marks count from 0 in each lap, also where the part crosses the seam.
        let marks_from = |start: &Number, end: Number| {
            let first = (start / &step).ceil() * &step;
            successors(Some(first), |at| Some(at + &step)).take_while(move |at| *at <= end)
        };
        let start = fence.wrap(part.start());
        let end = &start + size;
        let before_the_seam = marks_from(&start, end.clone().min(fence.length().clone()));
        let past_the_seam = marks_from(&step, end - fence.length());
        before_the_seam.chain(past_the_seam).map(|at| fence.wrap(&at)).collect()
    }

    /// `gate`, or `380 m`.
    pub(super) fn label(&self, position: &Number) -> String {
        self.station_at(position).map_or_else(|| self.notation.position(position), shorten)
    }

    /// `the gate (130 m)`, or `380 m`.
    pub(super) fn place(&self, position: &Number) -> String {
        let fence = &self.schedule.fence;
        let at = self.notation.position(position);
        match self.station_at(position) {
            Some(name) => format!("{} ({at})", with_article(name)),
            None if !fence.is_circular() && position == fence.length() => {
                format!("the far end ({at})")
            }
            None => at,
        }
    }

    /// A sentence on how to find a position that has no name, if a station or its coordinates can tell.
    pub(super) fn directions(&self, position: &Number, ways: [&str; 2]) -> Option<String> {
        let fence = &self.schedule.fence;
        let stations =
            self.named_stations().map(|(at, name)| (fence.shortest_way(position - at), name));
        let nearest = stations.min_by_key(|(way, _)| way.abs());
        if nearest.as_ref().is_some_and(|(way, _)| way.is_zero()) {
            return None;
        }
        let by_station = nearest.map(|(way, name)| {
            let side = match (fence.is_circular(), way.is_positive()) {
                (true, is_forward) => format!("{} from", ways[usize::from(!is_forward)]),
                (false, true) => "past".into(),
                (false, false) => "before".into(),
            };
            format!("{} {side} {}", self.notation.length(&way.abs()), with_article(name))
        });
        let on_earth = self.course.as_ref().filter(|course| course.surface() == Surface::Earth);
        let coordinates = on_earth.map(|course| {
            let [east, north] = course.place_on(fence, position);
            let side = |degrees: f64, sides: [char; 2]| {
                format!("{:.5}° {}", degrees.abs(), sides[usize::from(degrees < 0.0)])
            };
            format!("at {}, {}", side(north, ['N', 'S']), side(east, ['E', 'W']))
        });
        let clauses: Vec<String> = by_station.into_iter().chain(coordinates).collect();
        let place = self.notation.position(position);
        (!clauses.is_empty()).then(|| format!("The place {place} is {}.", clauses.join(", ")))
    }
}

/// `the gate`, but `Gate 3` and `the mill`.
fn with_article(name: &str) -> String {
    let name = shorten(name);
    let is_a_noun = name.starts_with(char::is_lowercase)
        && !name.starts_with("the ")
        && !name.contains(|c: char| c.is_ascii_digit());
    if is_a_noun { format!("the {name}") } else { name }
}
