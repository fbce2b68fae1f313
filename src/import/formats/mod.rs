//! The formats of log: tables and GPX.
//!
//! Each turns text into tracks of samples. `detection.rs` tells the formats apart, and names those that are refused.
//! To add one, make it known there, write a reader like that in `gpx.rs`, and let `Log` choose that where it
//! now asks `is_gpx`: in `import/recording.rs` and `import/preview.rs`.

mod day_rollover;
pub(super) mod detection;
pub(super) mod filter;
pub(super) mod gpx;
pub(super) mod table;
pub(super) mod times;
