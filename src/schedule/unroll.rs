//! Follows a path through its repeats.

use std::borrow::Cow;
use std::ops::Range;

use super::copies::{Touch, each_of, legs_during, steps_into};
use super::{Leg, Path, Point, Schedule, Shift};
use crate::number::Number;

/// One repeat of a leg, where it lies in the diagram.
#[derive(Clone, Debug)]
pub(crate) struct PlacedLeg {
    /// Which leg of the path it is a copy of.
    pub(crate) index: usize,
    /// How many of the path's cycles later it comes than that leg: a whole number.
    pub(crate) repeat: Number,
    pub(crate) from: Point,
    pub(crate) to: Point,
}

impl PlacedLeg {
    pub(crate) fn leg(&self) -> Leg<'_> {
        Leg { from: &self.from, to: &self.to }
    }

    /// The part within some times, which it must overlap.
    pub(crate) fn clipped(&self, times: &Range<Number>) -> Cow<'_, Self> {
        if times.start <= self.from.time && self.to.time <= times.end {
            return Cow::Borrowed(self);
        }
        let at = |end: &Point, time: &Number| {
            if end.time == *time {
                end.clone()
            } else {
                Point::new(time, self.leg().position_at(time))
            }
        };
        Cow::Owned(Self {
            index: self.index,
            repeat: self.repeat.clone(),
            from: at(&self.from, (&self.from.time).max(&times.start)),
            to: at(&self.to, (&self.to.time).min(&times.end)),
        })
    }
}

impl Schedule {
    /// What carries one repeat of a path to the next; `None` if it does not repeat.
    ///
    /// On a segment, a path that fails to end where it began starts over from its beginning.
    pub(crate) fn cycle_of(&self, path: &Path) -> Option<Shift> {
        (self.is_periodic() && path.points().len() > 1).then(|| {
            let (first, last) = (path.first(), path.last());
            if self.fence.is_circular() {
                last - first
            } else {
                Shift::in_time(&last.time - &first.time)
            }
        })
    }

    /// Whether a path's repeats join into one straight line.
    pub(crate) fn is_endless_line(&self, path: &Path) -> bool {
        let is_straight =
            || if self.fence.is_circular() { !path.velocity_varies() } else { !path.moves() };
        self.is_periodic() && path.points().len() > 1 && is_straight()
    }

    /// An endless line within some times, as one leg; `None` for any other path.
    pub(crate) fn endless_line(&self, path: &Path, times: &Range<Number>) -> Option<PlacedLeg> {
        self.is_endless_line(path).then(|| {
            let at = |time| Point::new(time, path.leg(0).position_at(time));
            PlacedLeg { index: 0, repeat: Number::ZERO, from: at(&times.start), to: at(&times.end) }
        })
    }

    /// The index of the leg of a repeating path that is under way at some time.
    pub(crate) fn leg_at(&self, path: &Path, time: &Number) -> usize {
        let time = time - self.shift_at(path, time).time;
        path.points()[1..].partition_point(|point| point.time <= time)
    }

    /// What carries a path to its repeat that is under way at some time.
    pub(crate) fn shift_at(&self, path: &Path, time: &Number) -> Shift {
        let cycle = self.cycle_of(path);
        cycle.map_or_else(Shift::default, |cycle| {
            cycle.times(&(time - &path.first().time).floor_div(&cycle.time))
        })
    }

    /// Where a path is at some time, unwrapped; after a jump, if it jumps then.
    pub(crate) fn position_at(&self, path: &Path, time: &Number) -> Number {
        let done = self.shift_at(path, time);
        path.position_at(&(time - done.time)) + done.position
    }

    /// What carries a path to its repeat that is under way at time 0, starting in the first lap.
    pub(crate) fn homing(&self, path: &Path) -> Shift {
        let Shift { time, position } = self.shift_at(path, &Number::ZERO);
        let start = &path.first().position;
        Shift { time, position: self.fence.wrap(&(start + position)) - start }
    }

    /// Like [`Self::unroll`], except that a path of one breakpoint waits throughout.
    pub(crate) fn presence<'a>(
        &self,
        path: &'a Path,
        times: &'a Range<Number>,
        wanted: impl Fn(usize) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = PlacedLeg> + 'a {
        let wait = (path.points().len() == 1).then(|| {
            let at = |time| Point::new(time, &path.first().position);
            PlacedLeg { index: 0, repeat: Number::ZERO, from: at(&times.start), to: at(&times.end) }
        });
        wait.into_iter().chain(self.unroll(path, times, wanted))
    }

    /// The `wanted` legs, in every repeat, that overlap some times; earliest first and whole.
    ///
    /// An endless line comes as one leg, however short the path that states it.
    pub(crate) fn unroll<'a>(
        &self,
        path: &'a Path,
        times: &'a Range<Number>,
        wanted: impl Fn(usize) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = PlacedLeg> + 'a {
        let line = self.endless_line(path, times);
        let legs = line.is_none().then(|| self.stated_legs(path, times, Touch::Ignored, wanted));
        line.into_iter().chain(legs.into_iter().flatten())
    }

    /// Like [`Self::unroll`], but an endless line too comes leg by leg and repeat by repeat.
    pub(crate) fn stated_legs<'a>(
        &self,
        path: &'a Path,
        times: &'a Range<Number>,
        touch: Touch,
        wanted: impl Fn(usize) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = PlacedLeg> + 'a {
        let points = path.points();
        let cycle = self.cycle_of(path);
        let repeats = cycle.as_ref().map_or(Number::ZERO..=Number::ZERO, |cycle| {
            let own = [&path.first().time, &path.last().time];
            steps_into(own, [&times.start, &times.end], &cycle.time, touch)
        });
        let cycle = cycle.unwrap_or_default();
        each_of(repeats).flat_map(move |repeat| {
            let shift = cycle.times(&repeat);
            let window = [&(&times.start - &shift.time), &(&times.end - &shift.time)];
            let legs = legs_during(points, Point::time, window, touch);
            legs.filter(move |&index| wanted(index)).map(move |index| PlacedLeg {
                index,
                repeat: repeat.clone(),
                from: &points[index] + &shift,
                to: &points[index + 1] + &shift,
            })
        })
    }
}
