//! Turns logs of samples into a finite schedule.
//!
//! A [`Recording`] is what the logs hold, and an [`Excerpt`] says which part of it counts.

mod columns;
mod cutter;
mod decimals;
mod excerpt;
mod gpx;
mod header;
mod laps;
mod preview;
mod projection;
mod recording;
mod remark;
mod report;
mod route;
mod rows;
mod samples;
mod sideways;
mod table;
mod times;
mod trim;
mod warnings;

pub(crate) use columns::{Choices, NO_COLUMN, Role};
pub(crate) use decimals::DecimalMark;
pub(crate) use excerpt::{Excerpt, FencePlacement};
pub(super) use header::is_table_of_samples;
pub(crate) use preview::LogPreview;
pub(crate) use recording::{Along, Log, LogSource, ReadOptions, Recording};
pub(crate) use remark::{Mend, Remark, exact, plain};
pub(crate) use report::{Imported, Wait, Waits};
pub(crate) use route::ReadRoute;
