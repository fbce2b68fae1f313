//! A part of the fence that is watched.

use super::{Fence, ScheduleError, positive};
use crate::number::Number;
use crate::units::Notation;

/// A stretch of fence or a single position, perhaps with a target of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Zone {
    pub(crate) name: Option<String>,
    from: Number,
    to: Number,
    target: Option<Number>,
}

impl Zone {
    /// The positions between two, both included. On a circle `to` may pass the length.
    ///
    /// # Errors
    /// If `to` is less than `from`.
    pub fn new(from: Number, to: Number) -> Result<Self, ScheduleError> {
        if to < from {
            return Err(ScheduleError::ZoneReversed);
        }
        Ok(Self { name: None, from, to, target: None })
    }

    /// One position, such as a gate.
    pub fn station(position: Number) -> Self {
        Self { name: None, from: position.clone(), to: position, target: None }
    }

    pub(super) fn whole(fence: &Fence) -> Self {
        Self { to: fence.length().clone(), ..Self::station(Number::ZERO) }
    }

    /// The zone that keeps the rest of a fence watched beside others.
    pub(crate) fn named_whole(fence: &Fence) -> Self {
        Self::whole(fence).with_name("whole fence")
    }

    /// This zone with a name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same with a target of its own, or with `None` the schedule's.
    ///
    /// # Errors
    /// If it is not positive.
    pub fn with_target(self, target: Option<Number>) -> Result<Self, ScheduleError> {
        Ok(Self { target: target.map(|value| positive(value, "target")).transpose()?, ..self })
    }

    /// This zone at other positions.
    pub(crate) fn moved_to(&self, from: Number, to: Number) -> Result<Self, ScheduleError> {
        Ok(Self { name: self.name.clone(), target: self.target.clone(), ..Self::new(from, to)? })
    }

    /// The zone's name, if it was given one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Where it begins.
    pub fn from(&self) -> &Number {
        &self.from
    }

    /// Where it ends.
    pub fn to(&self) -> &Number {
        &self.to
    }

    /// The zone's own target. Without one, the schedule's holds for it.
    pub fn target(&self) -> Option<&Number> {
        self.target.as_ref()
    }

    /// Whether it is a single position.
    pub fn is_station(&self) -> bool {
        self.from == self.to
    }

    pub(crate) fn width(&self) -> Number {
        &self.to - &self.from
    }

    /// Whether a position lies in it, if only at an end.
    pub(crate) fn holds(&self, position: &Number, fence: &Fence) -> bool {
        (Number::ZERO..=self.width()).contains(&fence.wrap(&(position - &self.from)))
    }

    pub(crate) fn is_all_of(&self, fence: &Fence) -> bool {
        self.width() >= *fence.length()
    }

    pub(crate) fn check_lies_on(&self, fence: &Fence) -> Result<(), ScheduleError> {
        let length = fence.length();
        let last = if fence.is_circular() { &self.from } else { &self.to };
        if self.from.is_negative() || last > length {
            let position = if self.from.is_negative() { &self.from } else { last }.clone();
            return Err(ScheduleError::ZoneOffFence { position, length: length.clone() });
        }
        if self.width() > *length { Err(ScheduleError::ZoneOverALap) } else { Ok(()) }
    }

    /// `at 9`, or `2 to 5`.
    pub(crate) fn describe_place(&self, notation: &Notation) -> String {
        if self.is_station() {
            format!("at {}", notation.position(&self.from))
        } else {
            format!("{} to {}", notation.position(&self.from), notation.position(&self.to))
        }
    }
}
