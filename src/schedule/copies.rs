//! Which repeats, legs and laps of a path reach a window of the diagram.
//!
//! The engine unrolls in exact numbers, and the figures and the search in floats. All of them ask here.

use std::ops::{Range, RangeInclusive};

use crate::number::Number;

/// A time or a position, exact or not.
pub(crate) trait Coordinate: PartialOrd + Sized {
    /// `(to - from) / step`, rounded down.
    fn whole_steps(from: &Self, to: &Self, step: &Self) -> Self;

    /// `offset - self`.
    fn subtracted_from(self, offset: i8) -> Self;
}

impl Coordinate for Number {
    #[inline]
    fn whole_steps(from: &Self, to: &Self, step: &Self) -> Self {
        (to - from).floor_div(step)
    }

    #[inline]
    fn subtracted_from(self, offset: i8) -> Self {
        -self + i64::from(offset)
    }
}

impl Coordinate for f64 {
    fn whole_steps(from: &Self, to: &Self, step: &Self) -> Self {
        ((to - from) / step).floor()
    }

    fn subtracted_from(self, offset: i8) -> Self {
        Self::from(offset) - self
    }
}

/// Whether what shares only an end with a window counts as reaching it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Touch {
    Counts,
    Ignored,
}

/// The whole numbers of steps that carry an interval to a window: a path's times to its repeats
/// there, or a leg's positions to its laps. Both are given by their ends, the lesser first.
#[inline]
pub(crate) fn steps_into<T: Coordinate>(
    [start, end]: [&T; 2],
    [first, last]: [&T; 2],
    step: &T,
    touch: Touch,
) -> RangeInclusive<T> {
    match touch {
        Touch::Counts => {
            T::whole_steps(first, end, step).subtracted_from(0)..=T::whole_steps(start, last, step)
        }
        Touch::Ignored => {
            let before = T::whole_steps(end, first, step).subtracted_from(0);
            before.subtracted_from(1)..=T::whole_steps(last, start, step).subtracted_from(-1)
        }
    }
}

/// The legs between some breakpoints, one or more, that are under way within a window of time.
#[inline]
pub(crate) fn legs_during<Breakpoint, T: Coordinate>(
    breakpoints: &[Breakpoint],
    time: impl Fn(&Breakpoint) -> &T,
    [first, last]: [&T; 2],
    touch: Touch,
) -> Range<usize> {
    let precedes = |one: &T, other: &T| one < other || touch == Touch::Ignored && one == other;
    let over = breakpoints[1..].partition_point(|end| precedes(time(end), first));
    over..breakpoints[..breakpoints.len() - 1].partition_point(|start| !precedes(last, time(start)))
}

/// Each of some whole numbers.
pub(crate) fn each_of(numbers: RangeInclusive<Number>) -> impl Iterator<Item = Number> {
    let (first, last) = numbers.into_inner();
    std::iter::successors(Some(first), |number| Some(number + 1))
        .take_while(move |number| *number <= last)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_numbers_and_floats_find_the_copies_that_a_search_finds() {
        let ranges = || (-4..=4).flat_map(|start| (start..=start + 4).map(move |end| [start, end]));
        for (own, window) in ranges().flat_map(|own| ranges().map(move |window| (own, window))) {
            for (touch, slack) in [(Touch::Counts, 1), (Touch::Ignored, 0)] {
                let reaches = |n: &i32| {
                    window[0] < own[1] + 3 * n + slack && own[0] + 3 * n < window[1] + slack
                };
                let expected: Vec<i32> = (-9..=9).filter(reaches).collect();

                let [exact_own, exact_window] = [own, window].map(|ends| ends.map(Number::from));
                let exact =
                    steps_into(exact_own.each_ref(), exact_window.each_ref(), &3.into(), touch);
                assert!(
                    each_of(exact).eq(expected.iter().map(|&n| n.into())),
                    "{own:?} {window:?}"
                );

                let [own, window] = [own, window].map(|ends| ends.map(f64::from));
                let rough = steps_into(own.each_ref(), window.each_ref(), &3.0, touch);
                assert!((*rough.start() as i32..=*rough.end() as i32).eq(expected));
            }
        }
    }
}
