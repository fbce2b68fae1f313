//! The rows of a timetable: each turn and stop, and the marks that are passed between them.

use std::cmp::Ordering;

use super::{Duty, Timetable};
use crate::control::Control;
use crate::limits::MAX_TIMETABLE_ROWS;
use crate::number::Number;
use crate::schedule::{Fence, Leg, Path, Point};

/// What an agent does from a row on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// Towards higher positions.
    Forward,
    Back,
    Wait,
    /// The timetable ends, or the agent leaves the fence.
    End,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub(crate) time: Number,
    /// On a circle it is in the first lap.
    pub(crate) position: Number,
    pub(crate) next: Move,
}

/// Positions that get a row whenever an agent passes them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Marks(Vec<Number>);

impl Marks {
    pub(crate) fn new(fence: &Fence, positions: impl IntoIterator<Item = Number>) -> Self {
        let mut marks: Vec<Number> = positions.into_iter().map(|it| fence.wrap(&it)).collect();
        marks.sort();
        marks.dedup();
        Self(marks)
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    /// The marks strictly between a leg's ends: the lap and the index of the leftmost, and how many there are.
    fn within(&self, fence: &Fence, leg: Leg<'_>) -> (Number, usize, Number) {
        let (left, right) = leg.left_to_right();
        let [left, right] = [left, right].map(|end| {
            let within = fence.wrap(&end.position);
            ((&end.position - &within) / fence.length(), within)
        });
        let first = self.0.partition_point(|mark| *mark <= left.1);
        let end = self.0.partition_point(|mark| *mark < right.1);
        let count = (right.0 - &left.0) * Number::from(self.count()) + Number::from(end);
        (left.0, first, (count - Number::from(first)).max(Number::ZERO))
    }
}

impl Timetable {
    /// Each duty's rows, with the marks that `marks_for` gives it. Too many are refused before they are made.
    pub(crate) fn rows<'a>(
        &self,
        marks_for: impl Fn(usize) -> &'a Marks,
        control: &Control,
    ) -> Result<Vec<Vec<Row>>, String> {
        let too_long = || {
            format!(
                "a timetable for {} is past the limit of {MAX_TIMETABLE_ROWS} rows; give a shorter range of time",
                self.notation.duration(&(&self.times.end - &self.times.start))
            )
        };
        let turns: f64 = self.schedule.agents().map(|agent| self.legs_within(&agent.path)).sum();
        if turns > MAX_TIMETABLE_ROWS as f64 {
            return Err(too_long());
        }
        let fence = &self.schedule.fence;
        let mut room = MAX_TIMETABLE_ROWS;
        let stays: Vec<Vec<Vec<Point>>> = self.duties.iter().map(|duty| self.stays(duty)).collect();
        for (duty, stays) in stays.iter().enumerate() {
            for leg in stays.iter().flat_map(|turns| legs(turns)) {
                let passed = marks_for(duty).within(fence, leg).2.to_usize();
                room = passed
                    .and_then(|it| room.checked_sub(it)?.checked_sub(1))
                    .ok_or_else(too_long)?;
            }
        }
        let of_duty = |(duty, stays): (usize, Vec<Vec<Point>>)| {
            control.check().map_err(|error| error.to_string())?;
            Ok(stays.iter().flat_map(|turns| rows(fence, turns, marks_for(duty))).collect())
        };
        stays.into_iter().enumerate().map(of_duty).collect()
    }

    /// About how many legs of a path lie within the times.
    pub(super) fn legs_within(&self, path: &Path) -> f64 {
        let Self { schedule, times, .. } = self;
        match schedule.cycle_of(path) {
            Some(_) if schedule.is_endless_line(path) => 1.0,
            Some(cycle) => {
                ((&times.end - &times.start) / cycle.time).to_f64() * path.legs().len() as f64
            }
            None => {
                let before =
                    |time: &Number| path.points().partition_point(|point| point.time < *time);
                (before(&times.end) - before(&times.start)) as f64
            }
        }
    }

    /// For each time that an agent is at the fence: where it starts, each change of its velocity, and where it ends.
    pub(super) fn stays(&self, duty: &Duty) -> Vec<Vec<Point>> {
        let of_entry = |entry: usize| {
            let mut turns: Vec<Point> = Vec::new();
            for leg in
                self.schedule.presence(&self.schedule.agents[entry].path, &self.times, |_| true)
            {
                let leg = leg.clipped(&self.times);
                match &turns[..] {
                    [] => turns.push(leg.from.clone()),
                    [.., before, last] if last.is_in_line_with(before, &leg.to) => {
                        turns.pop();
                    }
                    _ => {}
                }
                turns.push(leg.to.clone());
            }
            turns
        };
        duty.entries.clone().map(of_entry).filter(|turns| !turns.is_empty()).collect()
    }
}

fn legs(turns: &[Point]) -> impl Iterator<Item = Leg<'_>> {
    turns.windows(2).map(|ends| Leg { from: &ends[0], to: &ends[1] })
}

fn rows(fence: &Fence, turns: &[Point], marks: &Marks) -> Vec<Row> {
    let row =
        |time: Number, position: &Number, next| Row { time, position: fence.wrap(position), next };
    let mut rows = Vec::new();
    for leg in legs(turns) {
        let next = match leg.to.position.cmp(&leg.from.position) {
            Ordering::Greater => Move::Forward,
            Ordering::Less => Move::Back,
            Ordering::Equal => Move::Wait,
        };
        rows.push(row(leg.from.time.clone(), &leg.from.position, next));
        let (lap, first, count) = marks.within(fence, leg);
        let count = count.to_usize().unwrap_or_default();
        for step in 0..count {
            let index = first + if next == Move::Forward { step } else { count - 1 - step };
            let laps = &lap + Number::from(index / marks.count());
            let position = &marks.0[index % marks.count()] + laps * fence.length();
            rows.push(row(leg.time_at(&position), &position, next));
        }
    }
    rows.extend(turns.last().map(|end| row(end.time.clone(), &end.position, Move::End)));
    rows
}
