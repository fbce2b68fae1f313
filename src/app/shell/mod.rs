//! TODO

mod desktop;
pub(super) mod focus;
pub(super) mod host;
pub(super) mod launch;
#[cfg(feature = "benchmarks")]
pub(crate) mod offscreen;
pub(super) mod settings;
