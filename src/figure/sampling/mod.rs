//! The gaps at a few thousand positions, in floats, for pictures that must follow a drag.
//!
//! `probe.rs` lists the visits of each position; read it first. `profile.rs` turns them into curves.
//! The exact counterpart, which reports use, is `coverage/stations`.

pub(super) mod probe;
pub(super) mod profile;
