//! Finds schedules, in three ways, and proofs that there are none.
//!
//! `plan` builds the known strategies at once, `improve` lowers the idle time of a given schedule, and
//! `solve` looks for paths that meet the targets with a SAT solver. The last two start from the first, so
//! read `plan/mod.rs` first. The exact engine judges whatever any of them proposes.
//! `prove` works from the other side, and raises the lower bound.

pub(crate) mod improve;
pub(crate) mod plan;
pub(crate) mod prove;
pub(crate) mod solve;
mod straighten;
