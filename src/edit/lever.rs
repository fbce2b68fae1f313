//! The breakpoints whose moving would shorten a gap.
//!
//! A worst gap is the limit of the gaps on one side of its position, or on both. On each such side
//! it lies between two legs, and each end of those legs pulls on it by how near the gap it is. An
//! agent that turns back inside the gap shortens it by going further, if it narrows that way. With
//! sight, the same goes for the two borders of what an agent sees.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Handle;
use crate::coverage::Gap;
use crate::number::Number;
use crate::schedule::copies::Touch;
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

/// A moving leg at the moment its agent's sight begins or ends at some position, placed in that
/// position's lap.
struct Passing {
    time: Number,
    /// Where the agent is then.
    place: Number,
    ends: [(Handle, Point); 2],
}

impl Passing {
    fn leg(&self) -> Leg<'_> {
        Leg { from: &self.ends[0].1, to: &self.ends[1].1 }
    }

    /// Whether it also visits the positions just beside this one, on the side of a sign.
    fn reaches(&self, side: i64) -> bool {
        self.ends.iter().any(|(_, end)| ((&end.position - &self.place) * side).is_positive())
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
    // At a station a visit counts whichever side it comes from.
    let at = |time: &Number| passes.iter().find(|pass| pass.time == *time);
    let levers = sides.reduce(|one, other| [one, other].concat());
    Some(tidied(levers.unwrap_or_else(|| levers_in_time(at(&gap.start), at(&gap.end)))))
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
fn levers_on_side(gap: &Gap, passes: &[Passing], side: i64) -> Option<Vec<Lever>> {
    let beside = |time: &Number| {
        passes.iter().filter(|pass| pass.time == *time && pass.reaches(side)).collect::<Vec<_>>()
    };
    let inside = passes.iter().filter(|pass| gap.start < pass.time && pass.time < gap.end);
    let before = beside(&gap.start).into_iter().max_by_key(|pass| pass.delay(side));
    let after = beside(&gap.end).into_iter().min_by_key(|pass| pass.delay(side));
    if inside.clone().any(|pass| pass.reaches(side))
        || before.is_none() && gap.before.is_some()
        || after.is_none() && gap.after.is_some()
    {
        return None;
    }
    let delay = |pass: Option<&Passing>| pass.map_or(Number::ZERO, |pass| pass.delay(side));
    let narrows = delay(after) < delay(before);
    Some(
        levers_in_time(before, after)
            .into_iter()
            .chain(inside.filter(|_| narrows).filter_map(|pass| pass.turn(side)))
            .collect(),
    )
}

/// Those that delay the pass before a gap, or hasten the one after it.
fn levers_in_time(before: Option<&Passing>, after: Option<&Passing>) -> Vec<Lever> {
    // One breakpoint can pull on both ends, as the turn of a lone shuttle does, and so on neither.
    let pulls = |pass: Option<&Passing>, sign: i64| {
        let pulls = pass.into_iter().flat_map(Passing::pulls);
        pulls.map(|(end, pull)| (end.clone(), pull * sign)).collect::<Vec<_>>()
    };
    let pulls = [pulls(before, 1), pulls(after, -1)].concat();
    let mut totals: BTreeMap<Handle, Number> = BTreeMap::new();
    for ((handle, _), pull) in &pulls {
        *totals.entry(*handle).or_default() += pull;
    }
    let ends = pulls.into_iter().filter(|((handle, _), _)| !totals[handle].is_zero());
    ends.map(|((handle, point), _)| Lever {
        handle,
        point,
        way: if totals[&handle].is_positive() { Way::Later } else { Way::Earlier },
    })
    .collect()
}

/// Every time from the first of some to the last, both included, that a position passes into or
/// out of an agent's sight.
fn passes(schedule: &Schedule, position: &Number, times: &Range<Number>) -> Option<Vec<Passing>> {
    let (fence, mut passes, mut allowed) = (&schedule.fence, Vec::new(), 0..MAX_LEGS_SEARCHED);
    for (index, agent) in schedule.agents().enumerate().filter(|(_, agent)| agent.path.moves()) {
        let (path, mut places) =
            (&agent.path, vec![position - agent.sight(), position + agent.sight()]);
        places.dedup();
        places.retain(|place| fence.is_circular() || path.extent().contains(place));
        for place in places {
            // A runner may be stated by a tiny piece, so only the moments when it passes are searched.
            let windows = if schedule.is_endless_line(path) {
                let moments = crossings(fence, path.leg(0), &place, times);
                moments.map(|(time, _)| time.clone()..time).collect()
            } else {
                vec![times.clone()]
            };
            for window in &windows {
                for placed in schedule.stated_legs(path, window, Touch::Counts, |_| true) {
                    allowed.next()?;
                    let during = (&window.start).max(&placed.from.time).clone()
                        ..(&window.end).min(&placed.to.time).clone();
                    passes.extend(crossings(fence, placed.leg(), &place, &during).map(
                        |(time, lap)| {
                            let end = |at, point| (schedule.handle(index, at), point - &lap);
                            let ends = [
                                end(placed.index, &placed.from),
                                end(placed.index + 1, &placed.to),
                            ];
                            Passing { time, place: place.clone(), ends }
                        },
                    ));
                }
            }
        }
    }
    Some(passes)
}

/// When a leg's line is at a position within some times, and how many laps on it is then.
/// Within a gap that is at most twice: at its start and again at its end.
fn crossings<'a>(
    fence: &'a Fence,
    leg: Leg<'a>,
    position: &'a Number,
    times: &Range<Number>,
) -> impl Iterator<Item = (Number, Shift)> + use<'a> {
    let mut reach = [&times.start, &times.end].map(|time| leg.position_at(time) - position);
    reach.sort();
    let laps = fence.laps_of(reach.each_ref(), Touch::Counts).map(|lap| lap * fence.length());
    (laps.filter(move |lap| !leg.is_wait() && (&reach[0]..=&reach[1]).contains(&lap)).take(2))
        .map(move |lap| (leg.time_at(&(position + &lap)), Shift::in_position(lap)))
}
