//! Moves a periodic schedule's turns to whole numbers. These are only proposals, for the engine to judge.
//!
//! The positions are rounded first. The period is then stretched to a whole number in which every leg,
//! made a whole time long, keeps its speed limit.

use std::collections::BTreeSet;

use crate::number::Number;
use crate::schedule::{Agent, Bends, Fence, Path, Point, Repeat, Schedule, Shift};

/// A schedule with more turns than this in a period is not one that people follow.
const MOST_TURNS: usize = 20_000;

/// Which way a turn's position goes. Neighbours' turns move alike in the first three, and overlap in the last.
#[derive(Clone, Copy)]
enum Rounding {
    Nearest,
    Up,
    Down,
    Outwards,
}

/// One agent's part in a period of the team, at whole positions and its old times.
struct Part {
    /// The turns of one repeat, and then the first of the next. An agent that stands has a single point.
    points: Vec<Point>,
    /// How often that repeats in the period.
    repeats: usize,
    /// The least whole time that each leg takes.
    least_times: Vec<Number>,
}

/// The proposals in groups, the most regular first: equal times out and back, equal repeats, and then any.
pub(super) fn roundings<'a>(
    schedule: &'a Schedule,
    repeat: &'a Repeat,
) -> impl Iterator<Item = impl Iterator<Item = Schedule>> {
    let ways = [Rounding::Nearest, Rounding::Up, Rounding::Down, Rounding::Outwards];
    let ends = schedule.zones().iter().flat_map(|zone| [zone.from(), zone.to()]);
    let ends: BTreeSet<Number> = ends.map(|end| schedule.fence.wrap(end)).collect();
    let teams: Vec<Vec<Part>> = (ways.into_iter())
        .filter_map(|rounding| {
            let rounder = Rounder { schedule, repeat, ends: &ends, rounding };
            let mut room = MOST_TURNS;
            schedule.agents().map(|agent| rounder.part(agent, &mut room)).collect()
        })
        .collect();
    let steps: [fn(&Part) -> usize; 3] =
        [|part| part.repeats * if part.is_a_shuttle() { 2 } else { 1 }, |part| part.repeats, |_| 1];
    steps.into_iter().map(move |step| {
        let mut alike: Vec<Schedule> =
            teams.iter().filter_map(|parts| timed(schedule, repeat, parts, step)).collect();
        alike.dedup();
        alike.into_iter()
    })
}

struct Rounder<'a> {
    schedule: &'a Schedule,
    repeat: &'a Repeat,
    /// The ends of the zones, where a turn may stay.
    ends: &'a BTreeSet<Number>,
    rounding: Rounding,
}

impl Rounder<'_> {
    /// `None` if its turns do not fit into the room that is left.
    fn part(&self, agent: &Agent, room: &mut usize) -> Option<Part> {
        let Self { schedule, repeat, .. } = self;
        let bends = Bends::of(schedule, &agent.path);
        let Some(cycle) = bends.cycle.as_ref().filter(|_| agent.path.moves()) else {
            let post = self.position(&agent.path.first().position, None);
            return Some(Part {
                points: vec![Point::new(0, post)],
                repeats: 1,
                least_times: vec![],
            });
        };
        let cycles = &repeat.period / &cycle.time;
        let whole_period = Shift {
            time: repeat.period.clone(),
            position: &cycle.position * &cycles - &repeat.drift + repeat.drift.round(),
        };
        let (turns, repeats, cycle) = if schedule.is_endless_line(&agent.path) {
            let start = schedule.position_at(&agent.path, &Number::ZERO);
            (vec![Point::new(0, schedule.fence.wrap(&start))], 1, whole_period)
        } else {
            let count = (&cycles * Number::from(bends.points.len())).to_usize()?;
            *room = room.checked_sub(count)?;
            if schedule.fence.wrap(&cycle.position).is_zero() {
                (bends.points.clone(), cycles.to_usize()?, cycle.clone())
            } else {
                // A drifting path turns at other positions in each repeat.
                ((0..count).filter_map(|index| bends.get(index)).collect(), 1, whole_period)
            }
        };
        let around = Bends { points: turns, cycle: Some(cycle.clone()) };
        let count = around.points.len();
        let rounded = |index: usize| {
            let [before, turn, after] = [count - 1, count, count + 1]
                .map(|step| around.get(index + step).map(|point| point.position));
            let is_right_end = (&turn? * 2).cmp(&(before? + after?));
            let point = &around.points[index];
            let side = is_right_end.is_ne().then_some(is_right_end.is_gt());
            Some(Point::new(&point.time, self.position(&point.position, side)))
        };
        let mut points = (0..count).map(rounded).collect::<Option<Vec<Point>>>()?;
        points.push(&points[0] + &cycle);
        let least_time = |leg: &[Point]| {
            ((&leg[1].position - &leg[0].position).abs() / agent.speed()).ceil().max(Number::ONE)
        };
        Some(Part { least_times: points.windows(2).map(least_time).collect(), points, repeats })
    }

    /// `is_right_end` says which way is outwards, if any is.
    fn position(&self, position: &Number, is_right_end: Option<bool>) -> Number {
        let fence: &Fence = &self.schedule.fence;
        let within = fence.wrap(position);
        if within == *fence.length() || self.ends.contains(&within) {
            return position.clone();
        }
        let whole = match (self.rounding, is_right_end) {
            (Rounding::Up, _) | (Rounding::Outwards, Some(true)) => within.ceil(),
            (Rounding::Down, _) | (Rounding::Outwards, Some(false)) => within.floor(),
            (Rounding::Nearest | Rounding::Outwards, _) => within.round(),
        };
        position - within + whole.min(fence.length().clone())
    }
}

/// The schedule of some parts in the shortest period that suits them, and is a multiple of each one's step.
fn timed(
    schedule: &Schedule,
    repeat: &Repeat,
    parts: &[Part],
    step: fn(&Part) -> usize,
) -> Option<Schedule> {
    let least = |part: &Part| part.least_times.iter().sum::<Number>() * Number::from(part.repeats);
    let least = parts.iter().map(least).fold(repeat.period.floor().max(Number::ONE), Number::max);
    let step = parts.iter().try_fold(Number::ONE, |common, part| {
        Some(common.common_multiple(&step(part).into())).filter(|common| *common <= least)
    })?;
    let period = (least / &step).ceil() * step;
    let mut timed = schedule.clone();
    for (index, part) in parts.iter().enumerate() {
        timed.agent_mut(index).path = part.path(&period, &(&period / &repeat.period))?;
    }
    Some(timed)
}

impl Part {
    fn is_a_shuttle(&self) -> bool {
        matches!(&self.points[..], [first, _, last] if first.position == last.position)
    }

    /// The path with each time as near to its stretched one as the speed limit allows. Unless its
    /// repeats divide the period, they are all written out.
    fn path(&self, period: &Number, stretch: &Number) -> Option<Path> {
        let [first, .., last] = &self.points[..] else {
            return Path::new(self.points.clone()).ok();
        };
        let own_period = period / Number::from(self.repeats);
        let (copies, period) =
            if own_period.is_integer() { (1, &own_period) } else { (self.repeats, period) };
        let legs = self.least_times.len();
        let cycle = last - first;
        let stretched = |index: usize| {
            let point = &self.points[index % legs] + &cycle.times(&(index / legs).into());
            Point::new((point.time * stretch).round(), point.position)
        };
        let mut points: Vec<Point> = (0..=legs * copies).map(stretched).collect();
        for leg in 0..legs * copies {
            let earliest = &points[leg].time + &self.least_times[leg % legs];
            points[leg + 1].time = earliest.max(points[leg + 1].time.clone());
        }
        points[legs * copies].time = &points[0].time + period;
        for leg in (0..legs * copies).rev() {
            let latest = &points[leg + 1].time - &self.least_times[leg % legs];
            points[leg].time = latest.min(points[leg].time.clone());
        }
        Path::new(points).ok()
    }
}
