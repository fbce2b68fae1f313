//! When single positions are seen. Here, unlike in the sweep, a wait or a touch counts.

use std::cmp::Ordering;
use std::ops::Range;

use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::coverage::edges::sight_lines::sight_on;
use crate::coverage::gap::LegId;
use crate::number::{Ball, Number};
use crate::schedule::copies::Touch;
use crate::schedule::{Leg, Point, Schedule, Shift};

/// The times within a range at which some positions are seen.
pub(super) struct Sightings<'a> {
    schedule: &'a Schedule,
    positions: &'a [Number],
    float_positions: Vec<Ball>,
    /// The legs that see any of the positions, each moved into the lap in which it does.
    legs: Vec<SeeingLeg>,
    /// The first and the last moment of each sighting. They may overlap.
    by_position: Vec<Vec<[Moment; 2]>>,
}

struct SeeingLeg {
    ends: [Point; 2],
    /// `None` for time 0 and the horizon, which bound gaps as any sighting does.
    id: Option<LegId>,
}

/// When a leg begins or ceases to see a position. Its exact time waits until it is needed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    pub(crate) float: Ball,
    leg: u32,
    kind: MomentKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum MomentKind {
    LegBegins,
    LegEnds,
    /// The agent is just its sight to the left of the position, or to the right.
    OnTheLeft,
    OnTheRight,
}

/// Whether an agent that has no sight sees a position while it waits there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum WaitRule {
    Count,
    Ignored,
}

impl<'a> Sightings<'a> {
    /// The positions must be in order, and on a circle in the first lap.
    ///
    /// `after_each_leg` is told how many sightings a leg has added, and may end the search.
    pub(crate) fn of<E>(
        schedule: &'a Schedule,
        positions: &'a [Number],
        times: &Range<Number>,
        waits: WaitRule,
        mut after_each_leg: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        let by_position = vec![Vec::new(); positions.len()];
        let mut found = Self {
            schedule,
            positions,
            float_positions: positions.iter().map(Ball::from).collect(),
            legs: Vec::new(),
            by_position,
        };
        let fence = &schedule.fence;
        let mut times = times.clone();
        if let Some(horizon) = schedule.horizon() {
            times = times.start.max(Number::ZERO)..times.end.min(horizon.clone());
            found.add_rim(&times.start, times.start.is_zero());
            found.add_rim(&times.end, times.end == *horizon);
        }
        for (index, agent) in schedule.agents().enumerate().filter(|_| !times.is_empty()) {
            let path = &agent.path;
            let sight = sight_on(fence, agent);
            let sees_waiting = waits == WaitRule::Count || agent.has_sight();
            let comes_near = |left: &Number, right: &Number| {
                fence.is_circular() || !within(positions, left, right, &sight).is_empty()
            };
            if !comes_near(path.extent().start(), path.extent().end())
                || !sees_waiting && !path.moves()
            {
                continue;
            }
            let is_wanted = |leg: usize| {
                let (left, right) = path.leg(leg).left_to_right();
                (sees_waiting || left.position != right.position)
                    && comes_near(&left.position, &right.position)
            };
            schedule.presence(path, &times, is_wanted).try_for_each(|placed| {
                let id = LegId::new(index, placed.index);
                let placed = placed.clipped(&times);
                let (left, right) = placed.leg().left_to_right();
                let seen = [&(&left.position - &sight), &(&right.position + &sight)];
                fence.laps_of(seen, Touch::Counts).try_for_each(|lap| {
                    let back = Shift::in_position(fence.length() * lap);
                    after_each_leg(found.add(
                        [&placed.from - &back, &placed.to - &back],
                        id,
                        &sight,
                    ))
                })
            })?;
        }
        Ok(found)
    }

    fn add_rim(&mut self, time: &Number, is_in_range: bool) {
        if is_in_range {
            let leg = self.legs.len() as u32;
            let moment = Moment { float: time.into(), leg, kind: MomentKind::LegBegins };
            let ends = [0, 0].map(|position| Point::new(time, position));
            self.legs.push(SeeingLeg { ends, id: None });
            self.by_position.iter_mut().for_each(|sightings| sightings.push([moment; 2]));
        }
    }

    /// Adds the sightings of one leg, and gives their number.
    fn add(&mut self, ends: [Point; 2], id: LegId, sight: &Number) -> usize {
        let [from, to] = &ends;
        let [at_first, at_last] =
            [from, to].map(|end| within(self.positions, &end.position, &end.position, sight));
        let seen = at_first.start.min(at_last.start)..at_first.end.max(at_last.end);
        if seen.is_empty() {
            return 0;
        }
        let [start, end, origin] = [&from.time, &to.time, &from.position].map(Ball::from);
        let pace = (end - start) / (Ball::from(&to.position) - origin);
        let leg = self.legs.len() as u32;
        let lead = pace * sight.into();
        let mut added = 0;
        let [on_the_left, on_the_right] = [start - lead, start + lead];
        let sides = [MomentKind::OnTheLeft, MomentKind::OnTheRight];
        let [nearing, leaving] =
            if from.position < to.position { sides } else { [sides[1], sides[0]] };
        for index in seen {
            let on_the_way = pace * (self.float_positions[index] - origin);
            let moment = |kind| {
                let float = match kind {
                    MomentKind::LegBegins => start,
                    MomentKind::LegEnds => end,
                    MomentKind::OnTheLeft => on_the_left + on_the_way,
                    MomentKind::OnTheRight => on_the_right + on_the_way,
                };
                Moment { float, leg, kind }
            };
            let first =
                moment(if at_first.contains(&index) { MomentKind::LegBegins } else { nearing });
            let last = moment(if at_last.contains(&index) { MomentKind::LegEnds } else { leaving });
            // A log's agent keeps a position in sight for thousands of legs on end.
            let goes_on = |[_, before]: &&mut [Moment; 2]| {
                (before.kind, first.kind) == (MomentKind::LegEnds, MomentKind::LegBegins)
                    && self.legs[before.leg as usize].ends[1].time == from.time
            };
            if let Some(sighting) = self.by_position[index].last_mut().filter(goes_on) {
                sighting[1] = last;
            } else {
                self.by_position[index].push([first, last]);
                added += 1;
            }
        }
        self.legs.push(SeeingLeg { ends, id: Some(id) });
        added
    }

    /// The first and the last moment of each unbroken time in which a position is seen, earliest
    /// first. It takes the position's sightings, so it is asked once.
    pub(super) fn take_spells(
        &mut self,
        position: usize,
        control: &Control,
    ) -> Result<Vec<[Moment; 2]>, AnalysisError> {
        let mut spells = std::mem::take(&mut self.by_position[position]);
        let by_time_and_leg = |one: Moment, other: Moment| {
            self.order(one, other, position).then_with(|| self.leg(one).cmp(&self.leg(other)))
        };
        // Floats alone put nearly every list in order, several times as fast. The
        // last bits of each key make way for its index.
        let indices = spells.len().next_power_of_two() as i64 - 1;
        let mut keys: Vec<i64> = (0..)
            .zip(&spells)
            .map(|(index, [first, _])| first.float.sort_key() & !indices | index)
            .collect();
        keys.sort_unstable();
        spells = keys.into_iter().map(|key| spells[(key & indices) as usize]).collect();
        if !spells.is_sorted_by(|one, other| by_time_and_leg(one[0], other[0]).is_le()) {
            control.sort_by(&mut spells, &|one, other| by_time_and_leg(one[0], other[0]))?;
        }
        spells.dedup_by(|[first, last], [_, kept]| {
            let joins = self.order(*first, *kept, position).is_le();
            if joins && by_time_and_leg(*last, *kept).is_gt() {
                *kept = *last;
            }
            joins
        });
        Ok(spells)
    }

    #[inline]
    fn order(&self, one: Moment, other: Moment, position: usize) -> Ordering {
        (one.float.compare(other.float))
            .unwrap_or_else(|| self.time(one, position).cmp(&self.time(other, position)))
    }

    pub(crate) fn leg(&self, moment: Moment) -> Option<LegId> {
        self.legs[moment.leg as usize].id
    }

    /// The exact time of a moment at the position with this index.
    pub(crate) fn time(&self, moment: Moment, position: usize) -> Number {
        let SeeingLeg { ends: [from, to], id } = &self.legs[moment.leg as usize];
        let sight = || {
            let of_agent =
                |id: LegId| sight_on(&self.schedule.fence, &self.schedule.agents[id.agent()]);
            id.map(of_agent).unwrap_or_default()
        };
        let leg = Leg { from, to };
        let position = &self.positions[position];
        match moment.kind {
            MomentKind::LegBegins => from.time.clone(),
            MomentKind::LegEnds => to.time.clone(),
            MomentKind::OnTheLeft => leg.time_at(&(position - sight())),
            MomentKind::OnTheRight => leg.time_at(&(position + sight())),
        }
    }
}

/// The indices of the positions that are seen from between `left` and `right`.
pub(crate) fn within(
    positions: &[Number],
    left: &Number,
    right: &Number,
    sight: &Number,
) -> Range<usize> {
    let (left, right) = (left - sight, right + sight);
    positions.partition_point(|position| *position < left)
        ..positions.partition_point(|position| *position <= right)
}
