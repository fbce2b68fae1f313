//! TODO

pub(super) mod critical;
pub(super) mod inspection;
pub(super) mod longest_waits;
pub(super) mod losses;
pub(super) mod summary;
