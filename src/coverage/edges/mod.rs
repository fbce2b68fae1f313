//! Turns the agents' legs into edges, the lines of the diagram at which a visit begins or ends.
//!
//! `extent.rs` decides how much time is needed, `unrolled.rs` lists each agent's edges within it, and
//! `store.rs` files them by tile. After an edit, `difference.rs` says which to replace. Read `store.rs` first.

pub(super) mod difference;
pub(super) mod extent;
mod first_visits;
pub(super) mod sight_counts;
pub(super) mod sight_lines;
mod size_estimate;
pub(super) mod store;
mod unrolled;
