//! Finds schedules, in three ways.
//!
//! `plan` builds the known strategies at once, `improve` lowers the idle time of a given schedule, and
//! `solve` looks for paths that meet the targets with a SAT solver. The last two start from the first, so
//! read `plan/mod.rs` first. The exact engine judges whatever any of them proposes.

pub(crate) mod improve;
pub(crate) mod plan;
pub(crate) mod solve;
mod straighten;
