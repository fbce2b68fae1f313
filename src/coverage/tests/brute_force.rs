//! A slow analysis that shares no logic with the engine: it cuts the fence at every breakpoint
//! and every crossing of two lines, and sorts the visits in each slab.

use std::collections::BTreeSet;

use crate::coverage::IdleTime;
use crate::number::Number;
use crate::schedule::{Point, Schedule};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Verdict {
    pub(super) idle_time: IdleTime,
    pub(super) critical_points: Vec<Point>,
    /// The critical stretches' extent along the fence, added up.
    pub(super) critical_width: Number,
    pub(super) uncovered_area: Number,
}

/// `time = pace * position + offset` from `left` to `right`.
struct Line {
    left: Number,
    right: Number,
    pace: Number,
    offset: Number,
}

impl Line {
    fn at(&self, position: &Number) -> Number {
        &self.pace * position + &self.offset
    }
}

fn count(from: Number, to: Number) -> impl Iterator<Item = Number> {
    std::iter::successors(Some(from), |value| Some(value + 1)).take_while(move |value| *value < to)
}

fn lines(schedule: &Schedule, start: &Number, end: &Number) -> Vec<Line> {
    let (length, circular) = (schedule.fence.length(), schedule.fence.is_circular());
    let mut lines = Vec::new();
    for path in schedule.agents().map(|agent| agent.path.points()).filter(|path| path.len() > 1) {
        let mut whole = &path[path.len() - 1] - &path[0];
        if !circular {
            // A path that ends elsewhere jumps back to its start.
            whole.position = Number::ZERO;
        }
        let repeats: Vec<Number> = match schedule.horizon() {
            Some(_) => vec![Number::ZERO],
            None => count(
                ((start - &path[0].time) / &whole.time).floor(),
                (end - &path[0].time) / &whole.time,
            )
            .collect(),
        };
        for (repeat, pair) in
            repeats.iter().flat_map(|repeat| path.windows(2).map(move |pair| (repeat, pair)))
        {
            let [from, to] = [&pair[0], &pair[1]].map(|point| point + &whole.times(repeat));
            let (first, last) = ((&from.time).max(start), (&to.time).min(end));
            if from.position == to.position || first >= last {
                continue;
            }
            let pace = (&to.time - &from.time) / (&to.position - &from.position);
            let mut ends = [first, last].map(|time| &from.position + (time - &from.time) / &pace);
            ends.sort();
            let laps = if circular {
                count((&ends[0] / length).floor(), &ends[1] / length)
            } else {
                count(0.into(), 1.into())
            };
            for lap in laps.map(|lap| lap * length) {
                lines.push(Line {
                    left: (&ends[0] - &lap).max(Number::ZERO),
                    right: (&ends[1] - &lap).min(length.clone()),
                    offset: &from.time - &pace * (&from.position - lap),
                    pace: pace.clone(),
                });
            }
        }
    }
    lines.retain(|line| line.left < line.right);
    lines
}

fn cuts(lines: &[Line], length: &Number) -> Vec<Number> {
    let mut cuts = BTreeSet::from([Number::ZERO, length.clone()]);
    for (index, line) in lines.iter().enumerate() {
        cuts.extend([line.left.clone(), line.right.clone()]);
        for other in lines[..index].iter().filter(|other| other.pace != line.pace) {
            let crossing = (&other.offset - &line.offset) / (&line.pace - &other.pace);
            if [line, other].iter().all(|line| line.left < crossing && crossing < line.right) {
                cuts.insert(crossing);
            }
        }
    }
    cuts.into_iter().collect()
}

/// A gap's beginning and length at the left and the right of a slab.
type Gap = [(Point, Number); 2];

/// The gaps that begin before `span`, and the width of fence where the last does not close.
fn gaps(schedule: &Schedule, span: &Number, margin: &Number) -> (Vec<Gap>, Number) {
    let length = schedule.fence.length();
    let mut all = lines(schedule, &Number::ZERO, span);
    if schedule.is_periodic() {
        all.extend(lines(schedule, span, &(span + margin)));
    } else {
        let level =
            |offset| Line { left: Number::ZERO, right: length.clone(), pace: Number::ZERO, offset };
        all.extend([level(Number::ZERO), level(span.clone())]);
    }
    let (mut gaps, mut open) = (Vec::new(), Number::ZERO);
    for slab in cuts(&all, length).windows(2) {
        let middle = (&slab[0] + &slab[1]) / 2;
        let mut visits: Vec<&Line> =
            all.iter().filter(|line| line.left < middle && middle < line.right).collect();
        visits.sort_by_cached_key(|line| line.at(&middle));
        if visits.last().is_none_or(|line| line.at(&middle) < *span) {
            open += &slab[1] - &slab[0];
        }
        for pair in visits.windows(2).filter(|pair| pair[0].at(&middle) < *span) {
            gaps.push([&slab[0], &slab[1]].map(|side| {
                (Point::new(pair[0].at(side), side), pair[1].at(side) - pair[0].at(side))
            }));
        }
    }
    (gaps, open)
}

/// `span` and `drift` are the period and its rotation, or the horizon and 0.
pub(super) fn analyse(schedule: &Schedule, span: &Number, drift: &Number) -> Verdict {
    let mut margin = span.clone();
    let (gaps, open) = loop {
        match gaps(schedule, span, &margin) {
            (_, open) if open.is_positive() && drift.is_positive() => margin = margin * 2,
            found => break found,
        }
    };
    let mut uncovered_area = &open * span;
    let width = |gap: &Gap| &gap[1].0.position - &gap[0].0.position;
    for gap in &gaps {
        let mut excess = gap.clone().map(|(_, length)| length - schedule.target().unwrap());
        excess.sort();
        let [least, most] = &excess;
        if !least.is_negative() {
            uncovered_area += width(gap) * (least + most) / 2;
        } else if most.is_positive() {
            uncovered_area += width(gap) * most * most / (most - least) / 2;
        }
    }
    let worst = gaps.iter().flatten().map(|(_, length)| length).max().filter(|_| open.is_zero());
    let (mut points, mut on_stretches, mut critical_width) =
        (BTreeSet::new(), BTreeSet::new(), Number::ZERO);
    for gap in &gaps {
        let hits: Vec<Point> = (gap.iter().filter(|(_, length)| Some(length) == worst))
            .map(|(point, _)| {
                let periods = (&point.time / span).floor();
                Point::new(
                    &point.time - &periods * span,
                    schedule.fence.wrap(&(&point.position - periods * drift)),
                )
            })
            .collect();
        if hits.len() == 2 {
            critical_width += width(gap);
            on_stretches.extend(hits);
        } else {
            points.extend(hits);
        }
    }
    Verdict {
        idle_time: worst.cloned().map_or(IdleTime::Infinite, IdleTime::Finite),
        critical_points: points.difference(&on_stretches).cloned().collect(),
        critical_width,
        uncovered_area,
    }
}
