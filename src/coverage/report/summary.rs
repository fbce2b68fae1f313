//! Gathers what the settled tiles and stations know into each zone's idle time, and the critical points.

use std::cmp::Reverse;
use std::ops::Range;

use super::critical::{Critical, CriticalPoint};
use crate::coverage::sweep::trapezoid::Side;
use crate::coverage::tiles::tile::{Tile, TileResult};
use crate::coverage::tiles::tiling::Tiling;
use crate::coverage::unvisited::unvisited;
use crate::coverage::{Gap, IdleTime, Verdict};
use crate::number::Number;
use crate::schedule::Violation;

/// The longest gap known somewhere.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Worst<'a> {
    /// A gap's length and where it begins. Of equally long gaps, the earliest counts as the worst.
    Gap(&'a Number, Reverse<&'a CriticalPoint>),
    NeverSeen(Reverse<Number>),
}

pub(crate) fn verdict(tiling: &Tiling, violations: Vec<Violation>) -> Verdict {
    let Tiling { store, tiles, watch, stations, .. } = tiling;
    let schedule = &store.schedule;
    let mut by_section: Vec<Option<Worst<'_>>> = vec![None; watch.sections.len()];
    for tile in tiles {
        if let Some(found) = tile.findings().filter(|found| found.worst.is_positive())
            && let Some((first, section)) =
                found.first.as_ref().zip(store.grid.section(tile.cell.strip))
        {
            let worst = &mut by_section[section];
            *worst = worst.take().max(Some(Worst::Gap(&found.worst, Reverse(first))));
        }
    }

    let mut by_zone: Vec<Option<Worst<'_>>> = vec![None; schedule.watched_zones().len()];
    let mut note = |zones: &[usize], worst| {
        for &zone in zones {
            if by_zone[zone] < worst {
                by_zone[zone].clone_from(&worst);
            }
        }
    };
    for (section, worst) in watch.sections.iter().zip(by_section) {
        note(&section.zones, worst);
    }
    let mut never_seen: Vec<Range<Number>> = Vec::new();
    for (part, section) in unvisited(schedule, watch) {
        note(&section.zones, Some(Worst::NeverSeen(Reverse((&part.start + &part.end) / 2))));
        match never_seen.last_mut().filter(|last| last.end == part.start) {
            Some(last) => last.end = part.end,
            None => never_seen.push(part),
        }
    }
    for (station, waits) in watch.stations.iter().zip(stations.longest_waits()) {
        let worst = match &waits.idle_time {
            IdleTime::Finite(length) => {
                waits.beginnings.first().map(|first| Worst::Gap(length, Reverse(first)))
            }
            IdleTime::Infinite => {
                never_seen.push(station.place.clone()..station.place.clone());
                Some(Worst::NeverSeen(Reverse(station.place.clone())))
            }
        };
        note(&station.zones, worst);
    }
    never_seen.sort_by(|one, other| one.start.cmp(&other.start));

    let gap = |worst| match worst {
        Worst::Gap(length, Reverse((point, visitors))) => {
            Gap::beginning_at(point, length, *visitors, schedule)
        }
        Worst::NeverSeen(Reverse(position)) => {
            Gap::infinite(Side { position, start: Number::ZERO, end: store.extent.span.clone() })
        }
    };
    let worst_gaps: Vec<Option<Gap>> = by_zone.into_iter().map(|worst| worst.map(gap)).collect();
    let none = IdleTime::Finite(Number::ZERO);
    let idle_times: Vec<IdleTime> = worst_gaps
        .iter()
        .map(|gap| gap.as_ref().map_or(&none, |gap| &gap.length).clone())
        .collect();
    Verdict {
        idle_time: idle_times.iter().max().unwrap_or(&none).clone(),
        idle_times,
        worst_gaps,
        repeat: store.extent.repeat.clone(),
        violations,
        unvisited: never_seen,
    }
}

pub(crate) fn critical(tiling: &Tiling, verdict: &Verdict) -> Critical {
    let Tiling { store, tiles, watch, stations, .. } = tiling;
    let longest = verdict.idle_time.finite().filter(|time| time.is_positive());
    let is_critical = |found: &&TileResult| Some(&found.worst) == longest;
    let tiles = tiles.iter().filter_map(Tile::findings).filter(is_critical);
    // Beside a station the gaps are at least as long, so a section that holds it has found them.
    let fence = &store.schedule.fence;
    let is_in_a_section = |position: &Number| {
        watch.section_at(position).is_some()
            || fence.is_circular() && watch.section_at(&(position + fence.length())).is_some()
    };
    let at_stations = (watch.stations.iter().zip(stations.longest_waits()))
        .filter(|(station, waits)| {
            waits.idle_time == verdict.idle_time && !is_in_a_section(&station.place)
        })
        .flat_map(|(_, waits)| &waits.beginnings);
    Critical::gather(tiles.map(|found| found.beginnings.clone()).collect(), at_stations)
}
