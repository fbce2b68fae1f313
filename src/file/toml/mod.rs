//! The schedule file: reading it, writing it afresh, and rewriting only what changed.
//!
//! Reading goes from `syntax.rs` through `read.rs` to `values.rs`, and notes the layout on the way,
//! by which `rewrite.rs` finds what to change. Read `keys.rs` first.

mod keys;
mod layout;
mod lists;
mod numbers;
mod patch;
mod read;
pub(super) mod rewrite;
mod syntax;
mod values;
mod write;

pub(super) use read::{names_a_fence, starts_like_a_schedule};
pub(crate) use rewrite::rewrite;

use crate::schedule::{Agent, Schedule};

/// The version of the file format. The second adds zones, sight and the route, and the third units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum FormatVersion {
    #[default]
    First = 1,
    Second = 2,
    Third = 3,
}

impl FormatVersion {
    const NEWEST: Self = Self::Third;

    /// The oldest that can hold a schedule, so that as many releases as possible can read it.
    fn needed_by(schedule: &Schedule) -> Self {
        if schedule.has_units() {
            Self::Third
        } else if schedule.route.is_none()
            && schedule.zones().is_empty()
            && !schedule.agents().any(Agent::has_sight)
        {
            Self::First
        } else {
            Self::Second
        }
    }

    fn number(self) -> i64 {
        self as i64
    }
}
