//! What the diagram says of a place, a gap or a gesture, in exact figures.

use egui::RichText;

use super::screen::Screen;
use crate::app::widgets::theme;
use crate::app::workspace::finding;
use crate::construct::{Triangle, covering_agent};
use crate::coverage::{Coverage, Gap, Visit, Visits, visits_around};
use crate::edit::{Cause, Drag, Hit, Landing, SightDrag, ZoneDrag};
use crate::figure::{Diagram, FloatPoint, PagePoint};
use crate::number::Number;
use crate::schedule::{Leg, Point, Schedule};
use crate::units::Quantity::{Duration, Speed};
use crate::wording::{sentence, shorten};

/// The text of a note beside the pointer. The first line is its heading.
pub(super) type Lines = Vec<String>;

pub(super) fn styled(lines: &[String]) -> impl Iterator<Item = RichText> {
    lines.iter().enumerate().map(|(index, line)| {
        if index == 0 {
            RichText::new(line).font(theme::bold(11.5))
        } else {
            RichText::new(line).size(11.5)
        }
    })
}

/// Describes the copy of a gap at an offset. It names `zone`, or else the zone with the lowest
/// target there.
pub(super) fn of_gap(
    diagram: &Diagram,
    gap: &Gap,
    offset: FloatPoint,
    zone: Option<usize>,
) -> Lines {
    let notation = diagram.schedule.notation();
    let shift = diagram.exact_offset(offset);
    let position = &gap.position + &shift.position;
    let is_on_fence = !position.is_negative() && position <= *diagram.schedule.fence.length();
    let position = if is_on_fence { position } else { diagram.schedule.fence.wrap(&position) };
    let Some(length) = gap.length.finite() else { return vec!["Nobody ever comes here".into()] };
    let line = |which: &str, visit: &Option<Visit>, time: &Number, otherwise: &str| {
        let name = finding::visitor(&diagram.schedule, visit.as_ref(), otherwise);
        let manner = visit.as_ref().map(|visit| manner(&diagram.schedule, visit, &gap.position));
        format!(
            "{which}: {name}, at time {}{}",
            notation.moment(&(time + &shift.time)),
            manner.unwrap_or_default()
        )
    };
    let mut lines = vec![
        format!(
            "Gap {} at position {}",
            notation.readable(Duration, length),
            notation.position(&position)
        ),
        line("Before", &gap.before, &gap.start, "the start"),
        line("After", &gap.after, &gap.end, "the horizon"),
    ];
    let zone = zone.map(|zone| in_zone(&diagram.schedule, zone));
    lines.extend(zone.or_else(|| of_zones_at(&diagram.schedule, &position)));
    lines
}

/// The signed distance from a position to the agent that visits it; on a circle, the shorter way.
pub(super) fn way_to(schedule: &Schedule, visit: &Visit, position: &Number) -> Number {
    let path = &schedule.agents[visit.agent].path;
    let way = schedule.position_at(path, &visit.time) - position;
    let half = schedule.fence.length() / 2;
    schedule.fence.wrap(&(way + &half)) - half
}

/// `, from 1/2 away`, for an agent that sees a position without being on it.
fn manner(schedule: &Schedule, visit: &Visit, position: &Number) -> String {
    let distance = way_to(schedule, visit, position).abs();
    if distance.is_zero() {
        String::new()
    } else {
        format!(", from {} away", schedule.notation().length(&distance))
    }
}

/// The zone with the lowest target at a position, or that there is none. Nothing without zones.
fn of_zones_at(schedule: &Schedule, position: &Number) -> Option<String> {
    let zones = Some(schedule.zones()).filter(|zones| !zones.is_empty())?;
    let here = schedule.zones_at(position).map(|zone| (schedule.target_of(&zones[zone]), zone));
    let strictest = here.min_by_key(|&(target, _)| (target.is_none(), target));
    Some(
        strictest
            .map_or("This position is not watched.".into(), |(_, zone)| in_zone(schedule, zone)),
    )
}

fn in_zone(schedule: &Schedule, zone: usize) -> String {
    let target = schedule.target_of(&schedule.zones()[zone]);
    let target =
        target.map(|target| format!(", whose target is {}", schedule.notation().duration(target)));
    format!("In {}{}", shorten(&schedule.zone_name(zone)), target.unwrap_or_default())
}

fn place(diagram: &Diagram, point: &Point) -> String {
    let notation = diagram.schedule.notation();
    format!(
        "time {}, position {}",
        notation.moment(&point.time),
        notation.position(&point.position)
    )
}

/// The speeds of the legs before and after a breakpoint.
fn speeds(diagram: &Diagram, agent: usize, index: usize) -> Option<String> {
    let agent = &diagram.schedule.agents[agent];
    let notation = diagram.schedule.notation().against(Speed, [agent.speed()]);
    let count = agent.path.legs().len();
    let before =
        index.checked_sub(1).or(count.checked_sub(1).filter(|_| diagram.schedule.is_periodic()));
    let legs = [(before, "in"), (Some(index), "out")]
        .into_iter()
        .filter_map(|(leg, way)| Some((agent.path.leg(leg.filter(|&leg| leg < count)?), way)));
    let parts: Vec<String> = legs
        .map(|(leg, way)| {
            format!(
                "{way} {}{}",
                notation.speed(&leg.velocity().abs()),
                if leg.is_faster_than(agent.speed()) { " (too fast)" } else { "" }
            )
        })
        .collect();
    (!parts.is_empty())
        .then(|| format!("Speed {}; at most {}", parts.join(", "), notation.speed(agent.speed())))
}

/// How a gesture has changed the idle time.
fn of_change(before: &Diagram, now: &Diagram) -> String {
    let notation = now.schedule.notation();
    let [before, now] =
        [before, now].map(|diagram| diagram.coverage.as_ref().map(Coverage::idle_time));
    let change = before
        .zip(now)
        .and_then(|(before, now)| Some(now.finite()? - before.finite()?))
        .filter(|change| !change.is_zero());
    let change = change.map(|change| {
        format!(
            "  ({}{})",
            if change.is_positive() { '+' } else { '−' },
            notation.duration(&change.abs())
        )
    });
    let [before, now] =
        [before, now].map(|time| time.map_or("…".into(), |time| time.brief(&notation)));
    format!("Idle time {before} → {now}{}", change.unwrap_or_default())
}

pub(super) fn of_drag(drag: &Drag, diagram: &Diagram) -> Lines {
    let notation = diagram.schedule.notation();
    let (old, new) = (&drag.anchor, &drag.landing.point);
    [
        Some(of_change(drag.before(), diagram)),
        Some(format!("Time {} → {}", notation.moment(&old.time), notation.moment(&new.time))),
        Some(format!(
            "Position {} → {}",
            notation.position(&old.position),
            notation.position(&new.position)
        )),
        speeds(diagram, drag.handle.agent, drag.handle.index),
        hindrance(diagram, &drag.landing),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// `zone` is `None` if the one that the drag would make was refused.
pub(super) fn of_zone_drag(drag: &ZoneDrag, diagram: &Diagram, zone: Option<usize>) -> Lines {
    let place = zone.map(|zone| zone_and_place(&diagram.schedule, zone));
    [of_change(drag.before(), diagram)].into_iter().chain(place).collect()
}

pub(super) fn of_sight_drag(drag: &SightDrag, diagram: &Diagram) -> Lines {
    let [old, new] = [drag.before(), diagram].map(|diagram| {
        diagram.schedule.notation().length(diagram.schedule.agents[drag.handle.agent].sight())
    });
    vec![of_change(drag.before(), diagram), format!("Sight {old} → {new}")]
}

pub(super) fn of_sight(diagram: &Diagram, agent: usize) -> Lines {
    let name = shorten(&diagram.schedule.agent_name(agent));
    let sight = diagram.schedule.agents[agent].sight();
    vec![
        format!("{name} sees {} each way", diagram.schedule.notation().length(sight)),
        "Drag to change that.".into(),
    ]
}

/// `yard, 2 to 5`.
fn zone_and_place(schedule: &Schedule, zone: usize) -> String {
    format!(
        "{}, {}",
        shorten(&schedule.zone_name(zone)),
        schedule.zones()[zone].describe_place(&schedule.notation())
    )
}

pub(super) fn of_zone(diagram: &Diagram, zone: usize) -> Lines {
    let schedule = &diagram.schedule;
    let idle_time =
        diagram.coverage.as_ref().and_then(|coverage| coverage.zone_idle_times().get(zone));
    let target = schedule
        .target_of(&schedule.zones()[zone])
        .map(|target| format!(", target {}", schedule.notation().duration(target)));
    let figures = idle_time.map(|time| {
        format!("Longest gap {}{}", time.brief(&schedule.notation()), target.unwrap_or_default())
    });
    [zone_and_place(schedule, zone)].into_iter().chain(figures).collect()
}

/// The note for a place on the fence's axis at which there is no zone.
pub(super) fn of_the_axis(diagram: &Diagram, position: &Number) -> Lines {
    vec![
        format!("Position {}", diagram.schedule.notation().position(position)),
        "Drag for a zone with a target of its own, or click for a station.".into(),
    ]
}

pub(super) fn of_pen(diagram: &Diagram, last: Option<&Point>, landing: &Landing) -> Lines {
    let leg = last
        .filter(|last| last.time < landing.point.time)
        .map(|from| Leg { from, to: &landing.point });
    [
        Some(capitalised(&place(diagram, &landing.point))),
        leg.map(|leg| {
            format!("Speed {}", diagram.schedule.notation().speed(&leg.velocity().abs()))
        }),
        hindrance(diagram, landing),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn hindrance(diagram: &Diagram, landing: &Landing) -> Option<String> {
    let Cause::Blocked(obstacle) = landing.cause? else { return None };
    Some(format!("Held back: {}", obstacle.describe(&diagram.schedule)))
}

fn capitalised(text: &str) -> String {
    sentence(text).trim_end_matches('.').into()
}

pub(super) fn of_hover(screen: &Screen<'_>, at: PagePoint) -> Lines {
    let Screen { diagram, projection, .. } = *screen;
    let critical = screen.critical_point_at(at).and_then(|(index, offset)| {
        Some(of_gap(diagram, &diagram.coverage.as_ref()?.gap_of_point(index)?, offset, None))
    });
    let breakpoint =
        screen.pick(at).filter(|hit| !hit.is_leg).map(|hit| of_breakpoint(diagram, &hit));
    if critical.is_some() || breakpoint.is_some() {
        return critical.into_iter().chain(breakpoint).flatten().collect();
    }
    let float_point = projection.diagram_point(at);
    let Some(coverage) =
        diagram.coverage.as_ref().filter(|_| diagram.field(projection.view).contains(float_point))
    else {
        return Vec::new();
    };
    let mut point = diagram.units.simplest(float_point, projection.pixel() * 1.5);
    if let Some(station) = screen.aim(at).on(diagram).station() {
        point.position = station;
    }
    let mut visits = of_visits(diagram, coverage, &point);
    visits.extend(of_zones_at(&diagram.schedule, &point.position));
    match screen.region_at(at) {
        Some((region, offset)) => [
            of_region(diagram, coverage, region, offset),
            vec![format!("At {}:", place(diagram, &point))],
            visits,
        ]
        .concat(),
        None => [vec![capitalised(&place(diagram, &point))], visits].concat(),
    }
}

fn of_breakpoint(diagram: &Diagram, hit: &Hit) -> Lines {
    let heading =
        format!("{}, breakpoint {}", diagram.schedule.agent_name(hit.agent), hit.index + 1);
    [
        Some(heading),
        Some(capitalised(&place(diagram, &hit.point(diagram, hit.index)))),
        speeds(diagram, hit.agent, hit.index),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn of_visits(diagram: &Diagram, coverage: &Coverage, point: &Point) -> Lines {
    let notation = diagram.schedule.notation();
    let line = |which: &str, visit: &Option<Visit>| match visit {
        Some(visit) => format!(
            "{which} visit: {} at {}{}",
            diagram.schedule.agent_name(visit.agent),
            notation.moment(&visit.time),
            manner(&diagram.schedule, visit, &point.position)
        ),
        None => format!("{which} visit: none"),
    };
    match visits_around(&diagram.schedule, coverage, point) {
        None => Vec::new(),
        Some(Visits::Unbroken) => vec!["In sight.".into()],
        Some(Visits::Around([None, None])) => vec!["Nobody passes here.".into()],
        Some(Visits::Around([before, after])) => {
            let gap = before.as_ref().zip(after.as_ref()).map(|(before, after)| {
                format!("Gap: {}", notation.readable(Duration, &(&after.time - &before.time)))
            });
            [line("Last", &before), line("Next", &after)].into_iter().chain(gap).collect()
        }
    }
}

fn of_region(diagram: &Diagram, coverage: &Coverage, index: usize, offset: FloatPoint) -> Lines {
    let region = &coverage.uncovered()[index];
    let notation = diagram.schedule.notation();
    let shift = diagram.exact_offset(offset);
    if region.is_at_a_station() {
        let times = region.outline().iter().map(|end| &end.time + &shift.time);
        let ends = times.clone().min().zip(times.max()).filter(|_| !region.is_endless());
        let when = ends.map_or("Nobody ever comes here.".into(), |(start, end)| {
            format!("From time {} to {}", notation.moment(&start), notation.moment(&end))
        });
        return vec!["The station has waited too long".into(), when];
    }
    let covering = covering_agent(&diagram.schedule, coverage, region);
    // Corners, areas and lemmas are for papers.
    if notation.has_units() && covering.is_err() {
        return vec!["Waited too long".into()];
    }
    let area =
        (region.pieces().len() <= 200 && !notation.has_units()).then(|| region.area()).flatten();
    let corners: Vec<String> = region
        .outline()
        .iter()
        .take(6)
        .map(|corner| (corner + &shift).brief(&notation).replace(' ', "\u{a0}"))
        .collect();
    let more = Some(region.outline().len() - corners.len())
        .filter(|&more| more > 0)
        .map(|more| format!(" and {more} more"));
    let triangle = Triangle::of(region).ok().map(|triangle| {
        format!(
            "Base {}, height {}",
            notation.duration(&triangle.base()),
            notation.length(&triangle.height())
        )
    });
    let remedy = match covering {
        Ok(agent) => format!(
            "One more agent of speed {} covers it: press C or right-click.",
            notation.speed(agent.speed())
        ),
        Err(reason) => format!("The covering lemma does not apply: {reason}."),
    };
    let heading =
        area.map_or("Uncovered".into(), |area| format!("Uncovered, area {}", area.brief()));
    [
        Some(heading),
        Some(format!("Corners {}{}", corners.join(" "), more.unwrap_or_default())),
        triangle,
        Some(remedy),
    ]
    .into_iter()
    .flatten()
    .collect()
}
