//! TODO

pub(super) mod difference;
pub(super) mod extent;
mod first_visits;
pub(super) mod sight_counts;
pub(super) mod sight_lines;
mod size_estimate;
pub(super) mod store;
mod unrolled;
