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
use crate::schedule::{Leg, Point, Schedule, Shift};

/// A search through more legs than this stops short, since a click waits for it.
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

/// For a gap that is the longest nearby.
pub(crate) fn levers_of_gap(schedule: &Schedule, gap: &Gap) -> Vec<Lever> {
    let passes = passes(schedule, &gap.position, &(gap.start.clone()..gap.end.clone()));
    let sides = [-1, 1].into_iter().filter_map(|side| levers_on_side(gap, &passes, side));
    tidied(sides.flatten().collect())
}

/// For a stretch of fence that nobody visits: the turns at its edges within some times.
pub(crate) fn levers_of_stretch(
    schedule: &Schedule,
    stretch: &Range<Number>,
    times: &Range<Number>,
) -> Vec<Lever> {
    let turns = [(&stretch.start, 1), (&stretch.end, -1)].into_iter().flat_map(|(edge, side)| {
        passes(schedule, edge, times).into_iter().filter_map(move |pass| pass.turn(side))
    });
    tidied(turns.collect())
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
fn passes(schedule: &Schedule, position: &Number, times: &Range<Number>) -> Vec<Pass> {
    let (fence, agents) = (&schedule.fence, schedule.agents().map(|agent| &agent.path).enumerate());
    let near = agents.filter(|(_, path)| fence.is_circular() || path.extent().contains(position));
    let legs = near.filter(|(_, path)| path.moves()).flat_map(|(agent, path)| {
        // The repeat before is wanted too, since its last leg may end at the first of the times.
        let cycle = schedule.cycle_of(path);
        let first = &schedule.shift_at(path, &times.start) - &cycle.clone().unwrap_or_default();
        let shifts = std::iter::successors(Some(first), move |shift| Some(shift + cycle.as_ref()?));
        shifts.take_while(move |shift| &path.first().time + &shift.time <= times.end).flat_map(
            move |shift| {
                let (start, end) = (&times.start - &shift.time, &times.end - &shift.time);
                let first = path.points()[1..].partition_point(|point| point.time < start);
                let legs = (first..path.legs().len())
                    .take_while(move |&leg| path.points()[leg].time <= end);
                legs.map(move |leg| {
                    [leg, leg + 1].map(|index| {
                        (schedule.handle(agent, index), &path.points()[index] + &shift)
                    })
                })
            },
        )
    });
    let passes = legs.take(MAX_LEGS_SEARCHED).flat_map(|ends| {
        let leg = Leg { from: &ends[0].1, to: &ends[1].1 };
        let [first, last] = [(&times.start).max(&leg.from.time), (&times.end).min(&leg.to.time)]
            .map(|time| leg.position_at(time));
        let (low, high) = ((&first).min(&last), (&first).max(&last));
        // No leg comes round twice within a gap, but one may be there at its start and again at its end.
        let lap = if fence.is_circular() {
            (position - low).floor_div(fence.length())
        } else {
            Number::ZERO
        };
        let laps = [&lap, &(&lap - 1)].map(|lap| Shift::in_position(fence.length() * lap));
        let found =
            laps.into_iter().take(if fence.is_circular() { 2 } else { 1 }).filter_map(|lap| {
                let unwrapped = position - &lap.position;
                (!leg.is_wait() && *low <= unwrapped && unwrapped <= *high).then(|| Pass {
                    time: leg.time_at(&unwrapped),
                    ends: ends.clone().map(|(handle, end)| (handle, &end + &lap)),
                })
            });
        found.collect::<Vec<_>>()
    });
    passes.collect()
}
