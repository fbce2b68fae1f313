//! Hands out what is watched from left to right, to each agent as much as it can keep at some score.
//!
//! An agent of speed v and sight r that shuttles so as to see from a to b leaves a position x for
//! 2 (max(x − a, b − x) − 2r) / v. So a score allows each position only so far from both ends.
//! This runs in floats to choose an arrangement, and in fractions to build it.

use std::ops::{Add, Mul, Range};

use crate::bounds::WatchedPart;

pub(crate) trait Quantity:
    Clone + PartialOrd + Add<Output = Self> + Mul<Output = Self>
{
}

impl<T: Clone + PartialOrd + Add<Output = T> + Mul<Output = T>> Quantity for T {}

/// An agent's ability, in the form that the formula needs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Guard<T> {
    pub(super) half_speed: T,
    /// Twice its sight.
    pub(super) view: T,
}

impl<T: Quantity> Guard<T> {
    /// How far a position with this target may be from either end of its beat.
    pub(super) fn reach(&self, score: &T, target: &T) -> T {
        self.view.clone() + self.half_speed.clone() * score.clone() * target.clone()
    }
}

/// The stretch that one agent sees to.
#[derive(Clone, Debug)]
pub(crate) struct Beat<T> {
    pub(crate) agent: usize,
    pub(super) seen: Range<T>,
    /// The places that it has a part of.
    pub(super) places: Range<usize>,
}

/// The first position that is not handed out yet. A later one orders higher.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub(super) struct Front<T> {
    pub(crate) place: usize,
    from: T,
}

/// The places in the order in which they are handed out. Where a place lies to the left of the one
/// before it a second layer begins, whose beats pass over those of the first.
pub(super) struct Row<'a, T>(pub(super) &'a [WatchedPart<T>]);

impl<T: Quantity> Row<'_, T> {
    /// `None` past the last place.
    pub(super) fn front_at(&self, place: usize) -> Option<Front<T>> {
        Some(Front { place, from: self.0.get(place)?.from.clone() })
    }

    /// Gives each agent in turn a beat, if it is of any use there. Returns what is left over.
    pub(super) fn hand_out(
        &self,
        order: &[usize],
        guards: &[Guard<T>],
        score: &T,
        mut take: impl FnMut(Beat<T>),
    ) -> Option<Front<T>> {
        let mut front = self.front_at(0)?;
        for &agent in order {
            let (end, places, next) = self.advance(&front, &guards[agent], score);
            if next.as_ref() != Some(&front) {
                take(Beat { agent, seen: front.from..end, places });
            }
            front = next?;
        }
        Some(front)
    }

    /// The end of the longest beat that begins at a front, its places, and the next front.
    pub(super) fn advance(
        &self,
        front: &Front<T>,
        guard: &Guard<T>,
        score: &T,
    ) -> (T, Range<usize>, Option<Front<T>>) {
        let lesser = |one: T, other: T| if other < one { other } else { one };
        let start = &front.from;
        let mut end = &front.from;
        let mut limit = None;
        for (index, place) in self.0.iter().enumerate().skip(front.place) {
            let is_first = index == front.place;
            let reach = guard.reach(score, &place.target);
            let from = if is_first { start } else { &place.from };
            let furthest = start.clone() + reach.clone();
            let furthest = limit.clone().into_iter().fold(furthest, lesser);
            let is_out_of_reach = from < end || *from >= furthest && place.to > furthest;
            if is_out_of_reach {
                return (
                    end.clone(),
                    front.place..index,
                    Some(Front { place: index, from: from.clone() }),
                );
            }
            if place.to > furthest {
                let next = Front { place: index, from: furthest.clone() };
                return (furthest, front.place..index + 1, Some(next));
            }
            limit = Some(limit.into_iter().fold(from.clone() + reach, lesser));
            end = &place.to;
        }
        (end.clone(), front.place..self.0.len(), None)
    }
}
