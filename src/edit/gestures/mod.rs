//! Changes that follow the pointer until they are committed or cancelled.
//!
//! Each gesture remembers the schedule at its start, and works out every preview afresh from that, so
//! that errors cannot add up. Read `drag.rs` first.

pub(super) mod drag;
pub(super) mod pen;
pub(super) mod sight_drag;
pub(super) mod zone_drag;
