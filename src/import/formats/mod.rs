//! The formats of log: tables and GPX.
//!
//! Each turns text into tracks of samples. To add one, write a reader like that in `gpx.rs`, call it from
//! `import/recording.rs`, and add its `FileKind`. `foreign.rs` names the formats that are refused.

pub(super) mod foreign;
pub(super) mod gpx;
pub(super) mod table;
pub(super) mod times;
