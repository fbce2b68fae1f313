//! What connects the window to the desktop: starting it, its settings, its keyboard focus.
//!
//! `launch.rs` opens the window and gives it a `Host`, through which it reaches the file dialog and the
//! clipboard in `desktop.rs`. Read `host.rs` first.

mod desktop;
pub(super) mod focus;
pub(super) mod host;
pub(super) mod launch;
#[cfg(feature = "benchmarks")]
pub(crate) mod offscreen;
pub(super) mod settings;
