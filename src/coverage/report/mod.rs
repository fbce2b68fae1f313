//! Turns the results of the tiles and the stations into what a user is told.
//!
//! `summary.rs` gives each zone's idle time; read it first. `critical.rs` joins the worst gaps into
//! points and stretches. `inspection.rs` hands over findings that are too many to hold at once.

pub(super) mod critical;
pub(super) mod inspection;
pub(super) mod longest_waits;
pub(super) mod losses;
pub(super) mod spares;
pub(super) mod summary;
