//! Writes one lattice as a Boolean formula, and reads paths out of its solution.
//!
//! `movement.rs` gives the variables for the agents' moves; read it first. `demand.rs` lists what must
//! be seen, `cover.rs` requires it of the moves, and `decode.rs` turns a solution into paths.

pub(super) mod cover;
pub(super) mod decode;
pub(super) mod demand;
mod faces;
mod flow;
pub(super) mod movement;
mod order_encoding;
