//! TODO

pub(super) mod foreign;
pub(super) mod gpx;
pub(super) mod table;
pub(super) mod times;
