//! TODO

pub(super) mod cover;
pub(super) mod decode;
pub(super) mod demand;
mod faces;
mod flow;
pub(super) mod formula;
pub(super) mod movement;
mod order_encoding;
