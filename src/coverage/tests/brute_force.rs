//! A slow analysis that shares no logic with the engine. Each leg sees a band of the diagram. It
//! cuts the fence at every corner and crossing of those, and merges the bands over each slab.

use std::collections::BTreeSet;

use crate::coverage::IdleTime;
use crate::number::Number;
use crate::schedule::{Point, Schedule, Zone};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Verdict {
    pub(super) idle_time: IdleTime,
    pub(super) zone_idle_times: Vec<IdleTime>,
    pub(super) critical_points: Vec<Point>,
    /// The critical stretches' extent along the fence, added up.
    pub(super) critical_width: Number,
    pub(super) uncovered_area: Number,
    /// For how long the stations are past their targets, added up.
    pub(super) overdue: Number,
}

/// `time = pace * position + offset`.
#[derive(Clone)]
struct Line {
    pace: Number,
    offset: Number,
}

impl Line {
    fn level(time: &Number) -> Self {
        Self { pace: Number::ZERO, offset: time.clone() }
    }

    fn at(&self, position: &Number) -> Number {
        &self.pace * position + &self.offset
    }
}

/// A position from `left` to `right` is seen after all the `early` lines and before all the `late`.
struct Band {
    left: Number,
    right: Number,
    early: Vec<Line>,
    late: Vec<Line>,
}

impl Band {
    fn new(from: &Point, to: &Point, sight: &Number) -> Self {
        let mut early = Vec::new();
        let mut late = Vec::new();
        if from.position != to.position {
            let pace = (&to.time - &from.time) / (&to.position - &from.position);
            let offset = &from.time - &pace * &from.position;
            let lead = pace.abs() * sight;
            early.push(Line { pace: pace.clone(), offset: &offset - &lead });
            late.push(Line { pace, offset: offset + lead });
        }
        if from.position == to.position || sight.is_positive() {
            early.push(Line::level(&from.time));
            late.push(Line::level(&to.time));
        }
        let (left, right) =
            ((&from.position).min(&to.position), (&from.position).max(&to.position));
        Self { left: left - sight, right: right + sight, early, late }
    }

    fn lines(&self) -> impl Iterator<Item = &Line> {
        self.early
            .iter()
            .chain(self.late.iter().filter(|_| self.late.len() > 1 || self.late[0].pace.is_zero()))
    }
}

fn count(from: Number, to: Number) -> impl Iterator<Item = Number> {
    std::iter::successors(Some(from), |value| Some(value + 1)).take_while(move |value| *value <= to)
}

fn bands(schedule: &Schedule, start: &Number, end: &Number) -> Vec<Band> {
    let length = schedule.fence.length();
    let circular = schedule.fence.is_circular();
    let mut bands = Vec::new();
    for agent in schedule.agents() {
        let mut path = agent.path.points().to_vec();
        let sight = agent.sight();
        if let [only] = &path[..] {
            path = vec![Point::new(start, &only.position), Point::new(end, &only.position)];
        }
        let mut whole = &path[path.len() - 1] - &path[0];
        if !circular {
            // A path that ends elsewhere jumps back to its start.
            whole.position = Number::ZERO;
        }
        let repeats: Vec<Number> = match schedule.horizon() {
            Some(_) => vec![Number::ZERO],
            None => count(
                ((start - &path[0].time) / &whole.time).floor() - 1,
                (end - &path[0].time) / &whole.time,
            )
            .collect(),
        };
        for (repeat, pair) in
            repeats.iter().flat_map(|repeat| path.windows(2).map(move |pair| (repeat, pair)))
        {
            let [from, to] = [&pair[0], &pair[1]].map(|point| point + &whole.times(repeat));
            let (first, last) = ((&from.time).max(start), (&to.time).min(end));
            if first > last {
                continue;
            }
            let velocity = (&to.position - &from.position) / (&to.time - &from.time);
            let [one, other] =
                [first, last].map(|time| &from.position + (time - &from.time) * &velocity);
            let (left, right) = ((&one).min(&other) - sight, (&one).max(&other) + sight);
            let laps = if circular {
                count((left / length).floor(), right / length)
            } else {
                count(0.into(), 0.into())
            };
            bands.extend(laps.map(|lap| lap * length).map(|lap| {
                Band::new(&Point::new(first, &one - &lap), &Point::new(last, &other - &lap), sight)
            }));
        }
    }
    bands
}

fn cuts(bands: &[Band], schedule: &Schedule) -> Vec<Number> {
    let length = schedule.fence.length();
    let zones = schedule.zones().iter().flat_map(|zone| [zone.from(), zone.to()]);
    let mut cuts: BTreeSet<Number> = zones.map(|end| schedule.fence.wrap(end)).collect();
    cuts.extend([Number::ZERO, length.clone()]);
    for (index, band) in bands.iter().enumerate() {
        cuts.extend([band.left.clone(), band.right.clone()]);
        for other in &bands[..=index] {
            let shared = (&band.left).max(&other.left)..(&band.right).min(&other.right);
            for (one, two) in band.lines().flat_map(|one| other.lines().map(move |two| (one, two)))
            {
                if !shared.is_empty() && one.pace != two.pace {
                    let crossing = (&two.offset - &one.offset) / (&one.pace - &two.pace);
                    if shared.contains(&&crossing) {
                        cuts.insert(crossing);
                    }
                }
            }
        }
    }
    cuts.into_iter().filter(|cut| !cut.is_negative() && cut <= length).collect()
}

/// A gap's beginning and length at the left and the right of a slab.
type Gap = [(Point, Number); 2];

/// A stretch of fence in which nothing happens, or a station.
struct Slab {
    ends: [Number; 2],
    zones: Vec<usize>,
    /// The gaps that begin before the span ends; `None` if the last does not close.
    gaps: Option<Vec<Gap>>,
}

fn gaps_over(ends: &[Number; 2], bands: &[Band], span: &Number) -> Option<Vec<Gap>> {
    let middle = (&ends[0] + &ends[1]) / 2;
    let timed = |line| (Line::at(line, &middle), line);
    let mut seen: Vec<_> = (bands.iter())
        .filter(|band| band.left <= middle && middle <= band.right)
        .map(|band| {
            let first = band.early.iter().map(timed).max_by(|one, other| one.0.cmp(&other.0));
            let last = band.late.iter().map(timed).min_by(|one, other| one.0.cmp(&other.0));
            (first.unwrap(), last.unwrap())
        })
        .collect();
    seen.sort_by(|one, other| one.0.0.cmp(&other.0.0));
    let mut gaps = Vec::new();
    let mut until = seen.first()?.1.clone();
    for (first, last) in seen {
        if first.0 > until.0 && until.0 < *span {
            gaps.push(ends.each_ref().map(|side| {
                (Point::new(until.1.at(side), side), first.1.at(side) - until.1.at(side))
            }));
        }
        if last.0 > until.0 {
            until = last;
        }
    }
    (until.0 >= *span).then_some(gaps)
}

fn slabs(schedule: &Schedule, zones: &[Zone], span: &Number, margin: &Number) -> Vec<Slab> {
    let fence = &schedule.fence;
    let length = schedule.fence.length();
    let mut all = bands(schedule, &Number::ZERO, span);
    if schedule.is_periodic() {
        all.extend(bands(schedule, span, &(span + margin)));
    } else {
        let rim = |time| Band::new(&Point::new(time, 0), &Point::new(time, 0), length);
        all.extend([rim(&Number::ZERO), rim(span)]);
    }
    let cuts = cuts(&all, schedule);
    let stretches = cuts.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]);
    let points =
        cuts.iter().filter(|cut| fence.wrap(cut) == **cut).map(|cut| [cut.clone(), cut.clone()]);
    let slab = |ends: [Number; 2]| {
        let holds = |zone: &Zone| {
            let way = fence.wrap(&((&ends[0] + &ends[1]) / 2 - zone.from()));
            zone.is_station() == (ends[0] == ends[1]) && !way.is_negative() && way <= zone.width()
        };
        let zones: Vec<usize> = (0..zones.len()).filter(|&zone| holds(&zones[zone])).collect();
        (!zones.is_empty()).then(|| Slab { gaps: gaps_over(&ends, &all, span), ends, zones })
    };
    stretches.chain(points).filter_map(slab).collect()
}

/// The mean time by which the gaps over a slab exceed a target, added up.
fn excess(slab: &Slab, target: &Number, span: &Number) -> Number {
    let of_gap = |gap: &Gap| {
        let mut excess = gap.clone().map(|(_, length)| length - target);
        excess.sort();
        match &excess {
            [least, most] if !least.is_negative() => (least + most) / 2,
            [least, most] if most.is_positive() => most * most / (most - least) / 2,
            _ => Number::ZERO,
        }
    };
    slab.gaps.as_ref().map_or(span.clone(), |gaps| gaps.iter().map(of_gap).sum())
}

/// `span` and `drift` are the period and its rotation, or the horizon and 0.
pub(super) fn analyse(schedule: &Schedule, span: &Number, drift: &Number) -> Verdict {
    let zones = schedule.watched_zones();
    let mut margin = span.clone();
    let slabs = loop {
        match slabs(schedule, &zones, span, &margin) {
            slabs if drift.is_positive() && slabs.iter().any(|slab| slab.gaps.is_none()) => {
                margin = margin * 2;
            }
            slabs => break slabs,
        }
    };
    let mut zone_idle_times = vec![IdleTime::Finite(Number::ZERO); zones.len()];
    let (mut uncovered_area, mut overdue) = (Number::ZERO, Number::ZERO);
    for slab in &slabs {
        let longest = slab.gaps.as_ref().map_or(IdleTime::Infinite, |gaps| {
            IdleTime::Finite(
                gaps.iter().flatten().map(|side| side.1.clone()).max().unwrap_or_default(),
            )
        });
        for &zone in &slab.zones {
            zone_idle_times[zone] = zone_idle_times[zone].clone().max(longest.clone());
        }
        let targets =
            slab.zones.iter().filter_map(|&zone| zones[zone].target().or(schedule.target()));
        let excess = targets.min().map(|target| excess(slab, target, span)).unwrap_or_default();
        uncovered_area += (&slab.ends[1] - &slab.ends[0]) * &excess;
        overdue += if slab.ends[0] == slab.ends[1] { excess } else { Number::ZERO };
    }
    let idle_time = zone_idle_times.iter().max().unwrap().clone();
    zone_idle_times.truncate(schedule.zones().len());

    let mut points = BTreeSet::new();
    let mut on_stretches = BTreeSet::new();
    let mut critical_width = Number::ZERO;
    for gap in slabs.iter().flat_map(|slab| slab.gaps.iter().flatten()) {
        let hits: Vec<Point> =
            (gap.iter().filter(|(_, length)| Some(length) == idle_time.finite()))
                .map(|(point, _)| {
                    let periods = (&point.time / span).floor();
                    Point::new(
                        &point.time - &periods * span,
                        schedule.fence.wrap(&(&point.position - periods * drift)),
                    )
                })
                .collect();
        let width = &gap[1].0.position - &gap[0].0.position;
        if hits.len() == 2 && width.is_positive() {
            critical_width += width;
            on_stretches.extend(hits);
        } else {
            points.extend(hits);
        }
    }
    let critical_points = points.difference(&on_stretches).cloned().collect();
    Verdict { idle_time, zone_idle_times, critical_points, critical_width, uncovered_area, overdue }
}

/// In a finite schedule, leaving out the gaps that run from time 0 or up to the horizon.
pub(super) fn longest_between_visits(schedule: &Schedule) -> IdleTime {
    let horizon = schedule.horizon().unwrap();
    let slabs = slabs(schedule, &schedule.watched_zones(), horizon, horizon);
    let is_inner = |gap: &&Gap| {
        gap.iter().any(|(start, _)| start.time.is_positive())
            && gap.iter().any(|(start, length)| &start.time + length < *horizon)
    };
    let gaps = slabs.iter().flat_map(|slab| slab.gaps.iter().flatten()).filter(is_inner);
    IdleTime::Finite(gaps.flatten().map(|(_, length)| length.clone()).max().unwrap_or_default())
}
