//! Takes needless breakpoints, zigzags, waits and repeats out of a schedule, one change at a time.
//!
//! Every change leaves fewer breakpoints, so it ends. The exact engine judges each.

#[cfg(test)]
mod tests;

use std::ops::ControlFlow::{self, Break, Continue};

use crate::control::Control;
use crate::coverage::{Analyser, Coverage};
use crate::number::Number;
use crate::schedule::{Bends, Path, Point, Repeat, Schedule, Shift, violations_of};

/// How many bends in a row one change replaces. Longer detours mostly go piece by piece.
const LONGEST_RUN: usize = 6;
/// An agent that stands and sees does not turn with a drift, so the diagram takes longer to repeat.
/// Past this many times as long, its analysis is too dear for the breakpoints saved.
const MAX_PERIOD_GROWTH: i64 = 64;

/// A valid schedule with fewer breakpoints, on the same grid and with the same locked paths.
///
/// Whatever met its target still does, and nothing else has a longer idle time than it had.
/// If it is cancelled, it gives what it has so far.
pub(crate) fn straighten(schedule: &Schedule, locked: &[usize], control: &Control) -> Schedule {
    let mut analyser = Analyser::default();
    let Ok(before) = analyser.verdict(schedule, control) else { return schedule.clone() };
    straighten_while(schedule, locked, |trial| match analyser.verdict(trial, control) {
        Ok(after) => Continue(is_as_good(schedule, &before, &after)),
        Err(_) if control.is_cancelled() => Break(()),
        Err(_) => Continue(false),
    })
}

fn is_as_good(schedule: &Schedule, before: &Coverage, after: &Coverage) -> bool {
    let [before, after] = [before, after].map(Coverage::watched_idle_times);
    (schedule.watched_zones().iter().zip(before).zip(after)).all(|((zone, before), after)| {
        after <= before || schedule.target_of(zone).is_some_and(|target| after.meets(target))
    })
}

/// Makes each change that `judge` accepts, until none is left or it breaks off. It sees only
/// schedules that keep the rules.
pub(crate) fn straighten_while(
    schedule: &Schedule,
    locked: &[usize],
    judge: impl FnMut(&Schedule) -> ControlFlow<(), bool>,
) -> Schedule {
    // The slowest come first, since they are the likeliest to be spared.
    let mut free: Vec<usize> =
        (0..schedule.agents.len()).filter(|agent| !locked.contains(agent)).collect();
    free.sort_by_key(|&agent| schedule.agents[agent].speed());
    let points = || free.iter().flat_map(|&agent| schedule.agents[agent].path.points());
    let mut straightener = Straightener {
        step: Shift {
            time: common_step(points().map(Point::time)),
            position: common_step(points().map(Point::position).chain([schedule.fence.length()])),
        },
        longest_period: period(schedule).map(|period| period * MAX_PERIOD_GROWTH),
        schedule: schedule.clone(),
        judge,
    };
    let _ = straightener.run(&free);
    straightener.schedule
}

/// The time that an analysis must unroll; `None` for a finite schedule.
fn period(schedule: &Schedule) -> Option<Number> {
    let repeat = Repeat::of(schedule).ok().filter(|_| schedule.is_periodic())?;
    Some(if schedule.has_a_landmark() { repeat.unrotated(&schedule.fence) } else { repeat }.period)
}

struct Straightener<Judge> {
    schedule: Schedule,
    /// The steps in time and in position of the grid that the breakpoints lie on.
    step: Shift,
    longest_period: Option<Number>,
    judge: Judge,
}

impl<Judge: FnMut(&Schedule) -> ControlFlow<(), bool>> Straightener<Judge> {
    fn run(&mut self, free: &[usize]) -> ControlFlow<()> {
        loop {
            let legs = self.schedule.leg_count();
            // The larger savings come first, before the smaller ones use up the slack.
            for change in [Self::stand_still, Self::cut_to_one_repeat, Self::cut_corners] {
                free.iter().try_for_each(|&agent| change(self, agent))?;
            }
            if self.schedule.leg_count() == legs {
                return Continue(());
            }
        }
    }

    fn path(&self, agent: usize) -> &Path {
        &self.schedule.agents[agent].path
    }

    fn bends(&self, agent: usize) -> Bends {
        Bends::of(&self.schedule, self.path(agent))
    }

    /// Gives an agent the first of some paths that is shorter and is accepted. False if none is.
    fn adopt(
        &mut self,
        agent: usize,
        paths: impl IntoIterator<Item = Bends>,
    ) -> ControlFlow<(), bool> {
        for bends in paths {
            let path = bends.path(&self.schedule.fence);
            let Some(path) = path.filter(|new| new.legs().len() < self.path(agent).legs().len())
            else {
                continue;
            };
            let mut trial = self.schedule.clone();
            trial.agent_mut(agent).path = path;
            if violations_of(&trial, agent, &Control::default()).is_empty()
                && period(&trial) <= self.longest_period
                && (self.judge)(&trial)?
            {
                self.schedule = trial;
                return Continue(true);
            }
        }
        Continue(false)
    }

    fn stand_still(&mut self, agent: usize) -> ControlFlow<()> {
        let schedule = &self.schedule;
        let bends = self.bends(agent);
        let mut posts: Vec<Number> =
            bends.points.iter().map(|point| schedule.fence.wrap(&point.position)).collect();
        if !schedule.agents[agent].has_sight() && schedule.zones().is_empty() {
            posts.truncate(1);
        }
        posts.sort();
        posts.dedup();
        let standing = |post| Bends::new(vec![Point::new(0, post)], None);
        self.adopt(agent, posts.into_iter().map(standing)).map_continue(drop)
    }

    /// Tries each part of a periodic path that could stand for all of it, the shortest first.
    fn cut_to_one_repeat(&mut self, agent: usize) -> ControlFlow<()> {
        let path = self.path(agent).clone();
        let bends = self.bends(agent);
        let Some(cycle) = &bends.cycle else { return Continue(()) };
        for repeats in (2..=bends.points.len()).rev().map(Number::from) {
            let time = &cycle.time / &repeats;
            if !is_multiple(&time, &self.step.time) {
                continue;
            }
            let part_from = |(index, start): (usize, &Point)| {
                let end = &start.time + &time;
                let position = self.schedule.position_at(&path, &end) - &start.position;
                // Whole laps more or less keep it in step with the others.
                let extra = &position * &repeats - &cycle.position;
                let fits = self.schedule.fence.wrap(&extra).is_zero();
                let points = (index..).map_while(|index| bends.get(index));
                let points = points.take_while(|point| point.time < end);
                fits.then(|| {
                    Bends::new(points.collect(), Some(Shift { time: time.clone(), position }))
                })
            };
            let parts: Vec<Bends> = bends.points.iter().enumerate().filter_map(part_from).collect();
            if self.adopt(agent, parts)? {
                break;
            }
        }
        Continue(())
    }

    fn cut_corners(&mut self, agent: usize) -> ControlFlow<()> {
        self.adopt(agent, [self.within_the_horizon(agent)])?;
        let mut index = 0;
        while index < self.path(agent).legs().len() {
            let shortcuts = self.shortcuts(agent, index);
            index += usize::from(!self.adopt(agent, shortcuts)?);
        }
        Continue(())
    }

    /// The bends of a path, less the legs of a finite one that lie outside the time that counts.
    fn within_the_horizon(&self, agent: usize) -> Bends {
        let mut bends = self.bends(agent);
        if let Some(horizon) = self.schedule.horizon() {
            let points = &mut bends.points;
            points.truncate(points.partition_point(|point| point.time < *horizon) + 1);
            let early = points.partition_point(|point| !point.time.is_positive());
            points.drain(..early.saturating_sub(1));
        }
        bends
    }

    /// The path with some bends after one replaced by a straight leg, or by a single corner.
    fn shortcuts(&self, agent: usize, index: usize) -> Vec<Bends> {
        let bends = self.bends(agent);
        let mut shortcuts = Vec::new();
        let count = bends.points.len();
        for run in 1..=LONGEST_RUN.min(count - 1) {
            let next = index + run + 1;
            let Some((from, to)) = bends.get(index).zip(bends.get(next)) else { break };
            let (first, end) =
                if bends.cycle.is_some() { (index, index + count) } else { (0, count) };
            let corners = if run > 1 { self.corners(agent, &from, &to) } else { Vec::new() };
            for corner in corners.into_iter().map(Some).chain([None]) {
                let before = (first..=index).filter_map(|index| bends.get(index));
                let after = (next..end).filter_map(|index| bends.get(index));
                let points = before.chain(corner).chain(after).collect();
                shortcuts.push(Bends::new(points, bends.cycle.clone()));
            }
        }
        shortcuts
    }

    /// The points of the grid by way of which an agent gets from one point to another in two legs,
    /// each a wait or at top speed.
    fn corners(&self, agent: usize, from: &Point, to: &Point) -> Vec<Point> {
        let speed = self.schedule.agents[agent].speed();
        let whole = to - from;
        let velocities = [speed.clone(), Number::ZERO, -speed];
        let pairs =
            velocities.iter().flat_map(|one| velocities.iter().map(move |other| (one, other)));
        let corners = pairs.filter(|(first, second)| first != second).map(|(first, second)| {
            let time = (&whole.position - second * &whole.time) / (first - second);
            from + &Shift { position: first * &time, time }
        });
        let fits = |corner: &Point| {
            from.time < corner.time
                && corner.time < to.time
                && is_multiple(&corner.time, &self.step.time)
                && is_multiple(&corner.position, &self.step.position)
        };
        corners.filter(fits).collect()
    }
}

fn is_multiple(number: &Number, step: &Number) -> bool {
    step.is_positive() && (number / step).is_integer()
}

/// The longest step of which all the numbers are whole multiples; 0 if they all are 0.
fn common_step<'a>(numbers: impl Iterator<Item = &'a Number>) -> Number {
    let sizes = numbers.filter(|number| !number.is_zero()).map(Number::abs);
    sizes.reduce(|step, size| &step / (size / &step).denominator()).unwrap_or_default()
}
