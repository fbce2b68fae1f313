//! What is patrolled.

use std::fmt;
use std::str::FromStr;

use super::copies::{Touch, each_of, steps_into};
use super::{Point, Repeat, ScheduleError, positive};
use crate::number::Number;
use crate::units::Notation;
use crate::wording::shorten;

/// The shape of a fence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FenceKind {
    /// An open fence with two ends.
    Segment,
    /// A closed fence, walked either way.
    Circle,
    /// A closed fence on which nobody goes backwards.
    OneWayCircle,
}

impl FenceKind {
    pub(crate) const ALL: [Self; 3] = [Self::Segment, Self::Circle, Self::OneWayCircle];

    /// The word for it in files and commands.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Segment => "segment",
            Self::Circle => "circle",
            Self::OneWayCircle => "one-way-circle",
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Segment => "Segment",
            Self::Circle => "Circle",
            Self::OneWayCircle => "One-way circle",
        }
    }
}

impl fmt::Display for FenceKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.keyword())
    }
}

impl FromStr for FenceKind {
    type Err = String;

    /// Letter case, spaces, hyphens and underscores do not matter.
    fn from_str(text: &str) -> Result<Self, String> {
        let letters = |word: &str| word.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        Self::ALL.into_iter().find(|kind| letters(kind.keyword()) == letters(text)).ok_or_else(
            || {
                format!(
                    "`{}` is no kind of fence; use segment, circle or one-way-circle",
                    shorten(text)
                )
            },
        )
    }
}

/// A segment or a circle of positive length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fence {
    pub(crate) kind: FenceKind,
    length: Number,
}

impl Fence {
    /// A fence with positions from 0 to `length`.
    ///
    /// # Errors
    /// If the length is not positive.
    pub fn new(kind: FenceKind, length: Number) -> Result<Self, ScheduleError> {
        Ok(Self { kind, length: positive(length, "length")? })
    }

    pub(crate) fn unit(kind: FenceKind) -> Self {
        Self { kind, length: Number::ONE }
    }

    /// The fence's shape.
    pub fn kind(&self) -> FenceKind {
        self.kind
    }

    /// The fence's length.
    pub fn length(&self) -> &Number {
        &self.length
    }

    pub(crate) fn describe(&self, notation: &Notation) -> String {
        format!("{} of length {}", self.kind.label().to_lowercase(), notation.length(&self.length))
    }

    pub(crate) fn is_circular(&self) -> bool {
        self.kind != FenceKind::Segment
    }

    /// The position in `[0, length)` on a circle; unchanged on a segment.
    pub(crate) fn wrap(&self, position: &Number) -> Number {
        if self.is_circular() { position.modulo(&self.length) } else { position.clone() }
    }

    /// A way along the fence, or on a circle the shortest that leads to the same place.
    pub(crate) fn shortest_way(&self, way: Number) -> Number {
        if self.is_circular() { &way - way.nearest_multiple(&self.length) } else { way }
    }

    /// The number of each lap that holds some of the positions between two, from left to right.
    /// A segment is lap 0.
    pub(crate) fn laps_of(
        &self,
        positions: [&Number; 2],
        touch: Touch,
    ) -> impl Iterator<Item = Number> + use<> {
        each_of(if self.is_circular() {
            steps_into([&Number::ZERO, &self.length], positions, &self.length, touch)
        } else {
            Number::ZERO..=Number::ZERO
        })
    }

    /// The copy of a point in the first lap, and in the first period if there is a repeat.
    pub(crate) fn reduce(&self, point: &Point, repeat: Option<&Repeat>) -> Point {
        match repeat {
            Some(repeat) => repeat.reduce(point, self),
            None => Point::new(&point.time, self.wrap(&point.position)),
        }
    }
}

impl fmt::Display for Fence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.describe(&Notation::default()))
    }
}
