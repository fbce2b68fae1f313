//! TODO

pub(super) mod drag;
pub(super) mod pen;
pub(super) mod sight_drag;
pub(super) mod zone_drag;
