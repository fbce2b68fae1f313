//! TODO

pub(crate) mod improve;
pub(crate) mod plan;
pub(crate) mod solve;
mod straighten;
