//! The moves that would shorten a gap and that the rules allow.
//!
//! A worst gap is the limit of the gaps on one side of its position, or on both. On each such side
//! it lies between two legs, and moving an end of those legs changes it at a rate that follows from
//! the leg. An agent that turns back inside the gap shortens it by going further, if it narrows that
//! way. With sight, the same goes for the two borders of what an agent sees.
//!
//! A breakpoint is tried in time, along the two lines of top speed, and in position. If the rules
//! hold back all of an agent's breakpoints, its whole path can still be moved in time.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::{Grip, Handle};
use crate::coverage::Gap;
use crate::number::Number;
use crate::schedule::copies::Touch;
use crate::schedule::{Fence, FenceKind, Leg, Point, Schedule, Shift};

/// A search through more legs than this gives up, since a click waits for it.
const MAX_LEGS_SEARCHED: usize = 200_000;
/// A move must have room for this part of the gap's time. Less is a pixel or two in a usual view,
/// and a drag would seem to be held back at once.
const STEPS_IN_A_GAP: i64 = 40;

/// A move that shortens a gap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Suggestion {
    pub(crate) handle: Handle,
    /// Whether that breakpoint is to be moved, or the whole of its path.
    pub(crate) grip: Grip,
    /// Where to take hold: the copy of the breakpoint that belongs with the gap, or for a whole path
    /// the point at which it bounds the gap.
    pub(crate) point: Point,
    /// Which way to go. The rules allow at least this much.
    pub(crate) step: Shift,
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

    fn agent(&self) -> usize {
        self.ends[0].0.agent
    }

    /// Whether it also visits the positions just beside this one, on the side of a sign.
    fn reaches(&self, side: i64) -> bool {
        self.ends.iter().any(|(_, end)| ((&end.position - &self.place) * side).is_positive())
    }

    /// How much later it comes for each unit of distance towards a side.
    fn delay(&self, side: i64) -> Number {
        self.leg().velocity().recip() * side
    }

    /// The ends of the leg that have a say in when it comes, each with its share in that.
    fn weighted_ends(&self) -> impl Iterator<Item = (&(Handle, Point), Number)> {
        let Leg { from, to } = self.leg();
        let share = (&self.time - &from.time) / (&to.time - &from.time);
        let shares = [Number::ONE - &share, share];
        self.ends.iter().zip(shares).filter(|(_, share)| share.is_positive())
    }

    /// How much later it comes, to first order, if a breakpoint takes a step. `None` if the leg
    /// then stops short of the position.
    fn delay_by(&self, handle: Handle, step: &Shift) -> Option<Number> {
        let share: Number = (self.weighted_ends())
            .filter(|((end, _), _)| *end == handle)
            .fold(Number::ZERO, |sum, (_, share)| sum + share);
        let is_rigid = self.ends[0].0 == self.ends[1].0;
        let towards = if step.position.is_negative() { -1 } else { 1 };
        let withdraws =
            share == Number::ONE && !is_rigid && !step.position.is_zero() && self.reaches(towards);
        (!withdraws).then(|| share * (&step.time - &step.position / self.leg().velocity()))
    }
}

/// Looks for the steps that the rules leave room for.
struct StepFinder<'a> {
    schedule: &'a Schedule,
    /// How long a step takes.
    duration: Number,
}

impl<'a> StepFinder<'a> {
    fn new(schedule: &'a Schedule, times: &Range<Number>) -> Self {
        Self { schedule, duration: (&times.end - &times.start) / STEPS_IN_A_GAP }
    }

    /// The first step of a breakpoint that `helps` and that the rules allow.
    fn suggestion(
        &self,
        end: &(Handle, Point),
        helps: impl Fn(&Shift) -> bool,
    ) -> Option<Suggestion> {
        let (handle, point) = end.clone();
        let distance = self.schedule.agents[handle.agent].speed() * &self.duration;
        let ways = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)];
        let mut steps = ways.into_iter().map(|(later, further): (i64, i64)| Shift {
            time: &self.duration * later,
            position: &distance * further,
        });
        let step = steps.find(|step| helps(step) && self.allows(handle, step))?;
        Some(Suggestion { handle, grip: Grip::Part, point, step })
    }

    /// Whether a breakpoint stays on the fence after a step, and its legs keep the rules.
    fn allows(&self, handle: Handle, step: &Shift) -> bool {
        let agent = &self.schedule.agents[handle.agent];
        let fence = &self.schedule.fence;
        let points = agent.path.points();
        let is_moved = |index| self.schedule.handle(handle.agent, index) == handle;
        let after = |index: usize| {
            if is_moved(index) { &points[index] + step } else { points[index].clone() }
        };
        let keeps_the_rules = |leg: usize| {
            let (from, to) = (&after(leg), &after(leg + 1));
            from.time < to.time
                && !Leg { from, to }.is_faster_than(agent.speed())
                && (fence.kind != FenceKind::OneWayCircle || from.position <= to.position)
        };
        // The first breakpoint of a periodic path is its last one too.
        let count = agent.path.legs().len();
        let legs = [handle.index.wrapping_sub(1), handle.index, count - 1].into_iter();
        let mut legs = legs.filter(|&leg| leg < count && (is_moved(leg) || is_moved(leg + 1)));
        let position = after(handle.index).position;
        (fence.is_circular() || !position.is_negative() && position <= *fence.length())
            && legs.all(keeps_the_rules)
    }

    /// Takes the breakpoint at which a pass turns back further on towards a side.
    fn further(&self, pass: &Passing, side: i64) -> Option<Suggestion> {
        let turn = pass.ends.iter().find(|(_, end)| end.time == pass.time)?;
        self.suggestion(turn, |step| (&step.position * side).is_positive())
    }

    /// The suggestions that delay the pass before a gap, or hasten the one after it.
    fn closer(&self, before: Option<&Passing>, after: Option<&Passing>) -> Vec<Suggestion> {
        let passes =
            || before.map(|pass| (pass, 1)).into_iter().chain(after.map(|pass| (pass, -1)));
        // One breakpoint can bear on both ends, as the turn of a lone shuttle does, and so on neither.
        let shortens = |handle: Handle, step: &Shift| {
            let gain = passes().try_fold(Number::ZERO, |gain, (pass, sign): (_, i64)| {
                Some(gain + pass.delay_by(handle, step)? * sign)
            });
            gain.is_some_and(|gain| gain.is_positive())
        };
        let ends = passes().flat_map(|(pass, _)| pass.weighted_ends());
        let mut suggestions: Vec<Suggestion> = ends
            .filter_map(|(end, _)| self.suggestion(end, |step| shortens(end.0, step)))
            .collect();
        if before.map(Passing::agent) != after.map(Passing::agent) {
            suggestions.extend(passes().map(|(pass, sign)| Suggestion {
                handle: pass.ends[0].0,
                grip: Grip::WholePath,
                point: Point::new(&pass.time, &pass.place),
                step: Shift::in_time(&self.duration * sign),
            }));
        }
        suggestions
    }

    /// `None` if the gaps on that side are other ones.
    fn on_side(&self, gap: &Gap, passes: &[Passing], side: i64) -> Option<Vec<Suggestion>> {
        let beside = |time: &Number| {
            passes
                .iter()
                .filter(|pass| pass.time == *time && pass.reaches(side))
                .collect::<Vec<_>>()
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
        let turns = inside.filter(|_| narrows).filter_map(|pass| self.further(pass, side));
        Some(self.closer(before, after).into_iter().chain(turns).collect())
    }
}

/// The suggestions for a gap that is the longest nearby. `None` if finding them takes too long.
pub(crate) fn suggestions_for_gap(schedule: &Schedule, gap: &Gap) -> Option<Vec<Suggestion>> {
    let times = gap.start.clone()..gap.end.clone();
    let passes = passes(schedule, &gap.position, &times)?;
    let finder = StepFinder::new(schedule, &times);
    let sides = [-1, 1].into_iter().filter_map(|side| finder.on_side(gap, &passes, side));
    // At a station a visit counts whichever side it comes from.
    let at = |time: &Number| passes.iter().find(|pass| pass.time == *time);
    let suggestions = sides.reduce(|one, other| [one, other].concat());
    Some(tidied(suggestions.unwrap_or_else(|| finder.closer(at(&gap.start), at(&gap.end)))))
}

/// The suggestions for a stretch of fence that nobody visits: the turns at its edges within some times.
pub(crate) fn suggestions_for_stretch(
    schedule: &Schedule,
    stretch: &Range<Number>,
    times: &Range<Number>,
) -> Option<Vec<Suggestion>> {
    let finder = StepFinder::new(schedule, times);
    let mut turns = Vec::new();
    for (edge, side) in [(&stretch.start, 1), (&stretch.end, -1)] {
        let passes = passes(schedule, edge, times)?;
        turns.extend(passes.iter().filter_map(|pass| finder.further(pass, side)));
    }
    Some(tidied(turns))
}

/// Keeps one suggestion for each place, and that of a whole path only if its agent has no other.
fn tidied(suggestions: Vec<Suggestion>) -> Vec<Suggestion> {
    let of_breakpoints = suggestions.iter().filter(|suggestion| suggestion.grip == Grip::Part);
    let served: BTreeSet<usize> =
        of_breakpoints.map(|suggestion| suggestion.handle.agent).collect();
    let mut by_place = BTreeMap::new();
    for suggestion in suggestions {
        if suggestion.grip == Grip::Part || !served.contains(&suggestion.handle.agent) {
            by_place
                .entry((suggestion.handle.agent, suggestion.point.clone()))
                .or_insert(suggestion);
        }
    }
    by_place.into_values().collect()
}

/// Every time from the first of some to the last, both included, that a position passes into or
/// out of an agent's sight.
fn passes(schedule: &Schedule, position: &Number, times: &Range<Number>) -> Option<Vec<Passing>> {
    let fence = &schedule.fence;
    let mut passes = Vec::new();
    let mut allowed = 0..MAX_LEGS_SEARCHED;
    for (index, agent) in schedule.agents().enumerate().filter(|(_, agent)| agent.path.moves()) {
        let path = &agent.path;
        let mut places = vec![position - agent.sight(), position + agent.sight()];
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
