//! Turns logs of samples into a finite schedule.
//!
//! A [`Recording`] is what the logs hold, and an [`Excerpt`] says which part of it counts.
//!
//! One of the `formats` reads the samples, `route` projects them on the fence if they are places in
//! space, `paths` makes paths of them, and `noise` takes out stray fixes and jitter. `warnings` looks for
//! signs of a misreading, and a `site` brings zones and targets. Read `options.rs` first: it runs all the steps.

mod deadlines;
mod error;
mod excerpt;
mod formats;
mod noise;
mod options;
mod paths;
mod preview;
mod recording;
mod remark;
mod report;
mod route;
mod samples;
mod site;
#[cfg(test)]
mod tests;
mod warnings;

pub(crate) use deadlines::{Deadlines, Miss, StationVisits};
pub use error::ImportError;
pub(crate) use excerpt::{Excerpt, FencePlacement};
pub(crate) use formats::filter::Condition;
pub(crate) use formats::table::columns::{Choices, NO_COLUMN, Role};
pub(crate) use formats::table::decimals::DecimalMark;
pub(crate) use noise::{at_usual_speeds, warning_of_top_speeds};
pub(crate) use options::import_logs;
pub use options::{ImportOptions, import};
pub(crate) use preview::LogPreview;
pub(crate) use recording::{Along, Log, ReadOptions, Recording};
pub(crate) use remark::{Remark, Remedy};
pub use report::Imported;
pub(crate) use report::{Report, Wait, Waits};
pub(crate) use route::{Checkpoints, ReadRoute};
pub(crate) use site::ReadSite;
