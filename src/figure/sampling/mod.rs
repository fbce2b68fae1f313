//! TODO

pub(super) mod probe;
pub(super) mod profile;
