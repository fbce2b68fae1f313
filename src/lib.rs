//! Exact idle times of fence patrolling schedules.
//!
//! Agents with different top speeds patrol a segment or a circle, and the idle time is the longest
//! that any point goes unvisited. A [`Schedule`] is read from a file, taken from a preset or built
//! in code, and [`Coverage::of`] analyses it in exact fractions.
//!
//! ```
//! use picket::{Agent, Coverage, Number, Path, Point, Schedule};
//!
//! // Three fast agents leave two triangles of the diagram uncovered.
//! let block = Schedule::preset("zigzag-block", &[])?;
//! let coverage = Coverage::of(&block)?;
//! assert_eq!(coverage.idle_time().finite(), Some(&Number::ratio(4, 3)));
//! assert_eq!(coverage.uncovered().len(), 2);
//!
//! // A slow agent that darts out from the left end covers one of them.
//! let at = |time, position| Point::new(Number::ratio(time, 6), Number::ratio(position, 6));
//! let helper = Agent::new(1.into(), Path::new([at(8, 0), at(13, 5), at(18, 0), at(28, 0)])?)?;
//! let mut helped = Schedule::new(block.fence().clone(), block.agents().cloned().chain([helper]));
//! helped.set_target(Some(1.into()))?;
//! assert_eq!(Coverage::of(&helped)?.uncovered_area(), Some("5/36".parse()?));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Real fences have zones that matter, and real agents see some way:
//!
//! ```
//! use picket::{Agent, Coverage, Fence, FenceKind, Path, Point, Schedule, Zone};
//!
//! let round = Path::new([Point::new(0, 2), Point::new(6, 8), Point::new(12, 2)])?;
//! let guard = Agent::new(1.into(), round)?.with_sight(1.into())?;
//! let mut schedule = Schedule::new(Fence::new(FenceKind::Segment, 10.into())?, [guard]);
//! let gate = Zone::station(9.into()).with_name("gate").with_target(Some(10.into()))?;
//! schedule.set_zones([Zone::new(2.into(), 5.into())?, gate])?;
//!
//! let coverage = Coverage::of(&schedule)?;
//! let idle_times: Vec<String> = coverage.zone_idle_times().iter().map(ToString::to_string).collect();
//! assert_eq!(idle_times, ["10", "12"]);
//! assert_eq!(coverage.meets_target(), Some(false));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Schedule::export`] draws a figure.
//!
//! Turn off the default `gui` feature to build without the window.

// The window is the only user of some of what the layers below it offer.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

#[cfg(feature = "gui")]
mod app;
#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub mod benchmarks;
mod bounds;
mod claim;
mod cli;
mod construct;
mod control;
mod coverage;
#[cfg(feature = "gui")]
mod edit;
mod export;
mod figure;
mod file;
mod import;
mod input;
mod limits;
mod number;
mod presets;
mod schedule;
mod search;
#[cfg(test)]
mod testing;
mod wording;

#[doc(hidden)]
pub use cli::run;
pub use construct::ConstructError;
pub use coverage::{AnalysisError, Coverage, IdleTime, Region};
pub use export::{ExportError, ExportOptions, Exported};
pub use file::FileError;
pub use import::ImportError;
pub use number::{Number, ParseNumberError};
pub use schedule::{
    Agent, Fence, FenceKind, Path, Point, Rule, Schedule, ScheduleError, Violation, Zone,
};
