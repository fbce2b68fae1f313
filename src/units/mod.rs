//! Times, lengths and speeds as people type and read them. A schedule with units counts in metres and seconds.
//!
//! `parse.rs` reads a typed value and `start.rs` a clock. `notation.rs` is the one place that shows a value; read it first.

mod metric;
mod notation;
mod parse;
mod start;
#[cfg(test)]
mod tests;

pub(crate) use notation::{Notation, TypedDecimals};
pub(crate) use parse::{Typed, names_a_unit};
pub(crate) use start::Start;

/// The seconds in a day.
pub(crate) const DAY: i64 = 86_400;

/// What a number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Duration,
    /// A time since time 0, which a clock may show.
    Moment,
    Length,
    /// A length from position 0. All positions are in metres, so that they can be compared at a glance.
    Position,
    Speed,
    Ratio,
}

/// The sign that a schedule's numbers are metres and seconds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Units {
    /// The clock at time 0, if it is known.
    pub(crate) start: Option<Start>,
}
