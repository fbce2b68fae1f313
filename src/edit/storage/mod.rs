//! TODO

pub(super) mod origin;
pub(super) mod recovery;
