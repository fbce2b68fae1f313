//! The breakpoints whose moving would shorten a gap.
//!
//! A worst gap is the limit of the gaps on one side of its position, or on both. On each such side
//! it lies between two legs, and each end of those legs pulls on it by how near the gap it is. An
//! agent that turns back inside the gap shortens it by going further, if it narrows that way.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Handle;
use crate::coverage::Gap;
use crate::number::Number;
use crate::schedule::{Fence, Leg, Point, Schedule, Shift};

/// A search through more legs than this gives up, since a click waits for it.
const MAX_LEGS_SEARCHED: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Way {
    Earlier,
    Later,
    /// Towards lower positions.
    Back,
    Forth,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Lever {
    pub(crate) handle: Handle,
    /// The copy of the breakpoint that belongs with the gap.
    pub(crate) point: Point,
    pub(crate) way: Way,
}

/// A moving leg at the moment it is at some position, placed in that position's lap.
struct Pass {
    time: Number,
    ends: [(Handle, Point); 2],
}

impl Pass {
    fn leg(&self) -> Leg<'_> {
        Leg { from: &self.ends[0].1, to: &self.ends[1].1 }
    }

    /// Whether it also visits the positions just beside this one, on the side of a sign.
    fn reaches(&self, position: &Number, side: i64) -> bool {
        self.ends.iter().any(|(_, end)| ((&end.position - position) * side).is_positive())
    }

    /// How much later it comes for each unit of distance towards a side.
    fn delay(&self, side: i64) -> Number {
        self.leg().velocity().recip() * side
    }

    /// How much later it comes for each unit of time by which an end is delayed.
    fn pulls(&self) -> impl Iterator<Item = (&(Handle, Point), Number)> {
        let Leg { from, to } = self.leg();
        let share = (&self.time - &from.time) / (&to.time - &from.time);
        self.ends.iter().zip([Number::ONE - &share, share]).filter(|(_, pull)| pull.is_positive())
    }

    /// The breakpoint at which it turns back, to be moved on towards a side.
    fn turn(&self, side: i64) -> Option<Lever> {
        let (handle, point) = self.ends.iter().find(|(_, end)| end.time == self.time)?.clone();
        Some(Lever { handle, point, way: if side < 0 { Way::Back } else { Way::Forth } })
    }
}

/// For a gap that is the longest nearby. `None` if finding them takes too long.
pub(crate) fn levers_of_gap(schedule: &Schedule, gap: &Gap) -> Option<Vec<Lever>> {
    let passes = passes(schedule, &gap.position, &(gap.start.clone()..gap.end.clone()))?;
    let sides = [-1, 1].into_iter().filter_map(|side| levers_on_side(gap, &passes, side));
    Some(tidied(sides.flatten().collect()))
}

/// For a stretch of fence that nobody visits: the turns at its edges within some times.
pub(crate) fn levers_of_stretch(
    schedule: &Schedule,
    stretch: &Range<Number>,
    times: &Range<Number>,
) -> Option<Vec<Lever>> {
    let mut turns = Vec::new();
    for (edge, side) in [(&stretch.start, 1), (&stretch.end, -1)] {
        turns.extend(passes(schedule, edge, times)?.iter().filter_map(|pass| pass.turn(side)));
    }
    Some(tidied(turns))
}

fn tidied(mut levers: Vec<Lever>) -> Vec<Lever> {
    levers.sort();
    levers.dedup_by(|one, other| (one.handle, &one.point) == (other.handle, &other.point));
    levers
}

/// `None` if the gaps on that side are other ones.
fn levers_on_side(gap: &Gap, passes: &[Pass], side: i64) -> Option<Vec<Lever>> {
    let beside = |time: &Number| {
        passes
            .iter()
            .filter(|pass| pass.time == *time && pass.reaches(&gap.position, side))
            .collect::<Vec<_>>()
    };
    let inside = passes.iter().filter(|pass| gap.start < pass.time && pass.time < gap.end);
    let before = beside(&gap.start).into_iter().max_by_key(|pass| pass.delay(side));
    let after = beside(&gap.end).into_iter().min_by_key(|pass| pass.delay(side));
    if inside.clone().any(|pass| pass.reaches(&gap.position, side))
        || before.is_none() && gap.before.is_some()
        || after.is_none() && gap.after.is_some()
    {
        return None;
    }
    // One breakpoint can pull on both ends, as the turn of a lone shuttle does, and so on neither.
    let pulls = |pass: Option<&Pass>, sign: i64| {
        let pulls = pass.into_iter().flat_map(Pass::pulls);
        pulls.map(|(end, pull)| (end.clone(), pull * sign)).collect::<Vec<_>>()
    };
    let pulls = [pulls(before, 1), pulls(after, -1)].concat();
    let mut totals: BTreeMap<Handle, Number> = BTreeMap::new();
    for ((handle, _), pull) in &pulls {
        *totals.entry(*handle).or_default() += pull;
    }
    let ends = pulls.into_iter().filter(|((handle, _), _)| !totals[handle].is_zero());
    let timed = ends.map(|((handle, point), _)| Lever {
        handle,
        point,
        way: if totals[&handle].is_positive() { Way::Later } else { Way::Earlier },
    });
    let delay = |pass: Option<&Pass>| pass.map_or(Number::ZERO, |pass| pass.delay(side));
    let narrows = delay(after) < delay(before);
    Some(timed.chain(inside.filter(|_| narrows).filter_map(|pass| pass.turn(side))).collect())
}

/// Every visit of a position from the first of some times to the last, both included.
fn passes(schedule: &Schedule, position: &Number, times: &Range<Number>) -> Option<Vec<Pass>> {
    let (fence, mut passes, mut searched) = (&schedule.fence, Vec::new(), 0);
    for (agent, path) in schedule.agents().map(|agent| &agent.path).enumerate() {
        if !path.moves() || !fence.is_circular() && !path.extent().contains(position) {
            continue;
        }
        // A runner may be stated by a tiny piece, so only the moments when it passes are searched.
        let windows = if schedule.is_endless_line(path) {
            let moments = crossings(fence, path.leg(0), position, times);
            moments.into_iter().map(|(time, _)| time.clone()..time).collect()
        } else {
            vec![times.clone()]
        };
        for (window, ends) in windows
            .iter()
            .flat_map(|window| legs_during(schedule, agent, window).map(move |ends| (window, ends)))
        {
            searched += 1;
            if searched > MAX_LEGS_SEARCHED {
                return None;
            }
            let leg = Leg { from: &ends[0].1, to: &ends[1].1 };
            let during = (&window.start).max(&leg.from.time).clone()
                ..(&window.end).min(&leg.to.time).clone();
            passes.extend(crossings(fence, leg, position, &during).into_iter().map(
                |(time, lap)| Pass {
                    time,
                    ends: ends.clone().map(|(handle, end)| (handle, &end + &lap)),
                },
            ));
        }
    }
    Some(passes)
}

/// The ends of each copy of an agent's legs that is under way at one of some times, both included.
fn legs_during<'a>(
    schedule: &'a Schedule,
    agent: usize,
    times: &'a Range<Number>,
) -> impl Iterator<Item = [(Handle, Point); 2]> + 'a {
    let path = &schedule.agents[agent].path;
    // The repeat before is wanted too, since its last leg may end at the first of the times.
    let cycle = schedule.cycle_of(path);
    let first = &schedule.shift_at(path, &times.start) - &cycle.clone().unwrap_or_default();
    let shifts = std::iter::successors(Some(first), move |shift| Some(shift + cycle.as_ref()?));
    shifts.take_while(move |shift| &path.first().time + &shift.time <= times.end).flat_map(
        move |shift| {
            let (start, end) = (&times.start - &shift.time, &times.end - &shift.time);
            let first = path.points()[1..].partition_point(|point| point.time < start);
            let legs =
                (first..path.legs().len()).take_while(move |&leg| path.points()[leg].time <= end);
            legs.map(move |leg| {
                [leg, leg + 1]
                    .map(|index| (schedule.handle(agent, index), &path.points()[index] + &shift))
            })
        },
    )
}

/// When a leg's line is at a position within some times, and what carries it to that position's lap.
/// Within a gap that is at most twice: at its start and again at its end.
fn crossings(
    fence: &Fence,
    leg: Leg<'_>,
    position: &Number,
    times: &Range<Number>,
) -> Vec<(Number, Shift)> {
    let [first, last] = [&times.start, &times.end].map(|time| leg.position_at(time));
    let reach = (&first).min(&last)..=(&first).max(&last);
    let mut laps = vec![Number::ZERO];
    if fence.is_circular() {
        let lap = (position - *reach.start()).floor_div(fence.length());
        laps = vec![(&lap - 1) * fence.length(), lap * fence.length()];
    }
    laps.retain(|lap| !leg.is_wait() && reach.contains(&&(position - lap)));
    laps.into_iter().map(|lap| (leg.time_at(&(position - &lap)), Shift::in_position(lap))).collect()
}
