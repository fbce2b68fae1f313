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
//! [`plan`] designs a schedule for a [`Problem`], [`improve`] searches for a better one, and [`solve`]
//! looks for one that meets a target, or a proof that there is none. [`bound`] raises the lower bound.
//! A [`Control`] gives each its time. This loop compares some teams
//! on a circle with the best lower bound:
//!
//! ```
//! use picket::{Control, Coverage, Fence, FenceKind, ImproveOptions, Number, Problem};
//! use std::time::Duration;
//!
//! let circle = Fence::new(FenceKind::Circle, 1.into())?;
//! for size in 2..=4 {
//!     let problem = Problem::new(circle.clone(), (1..=size).map(|rank| Number::ratio(1, rank)))?;
//!     let plan = picket::plan(&problem, &Control::default())?;
//!
//!     let options = ImproveOptions::default().with_steps(40);
//!     let minute = Control::within(Duration::from_secs(60));
//!     let found = picket::improve(plan.schedule(), &options, &minute, |_| ())?;
//!     let best = found.schedule().unwrap_or(plan.schedule());
//!
//!     let bound = problem.lower_bound().ok_or("no bound is proven")?;
//!     assert!(bound.value() <= found.idle_time());
//!     println!("{size} agents: {} from {}, at least {}", found.idle_time(), plan.strategy(), bound.value());
//!     for gap in Coverage::of(best)?.worst_gaps() {
//!         let last = gap.before().map(|visit| best.agent_name(visit.agent()));
//!         println!("  at {} after {}", gap.position(), last.unwrap_or_default());
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For a real site, [`import()`] reads a recorded patrol, [`plan_for`] and [`hire`] plan for it, and
//! [`Schedule::export_timetable`] hands the plan out. [`Schedule::export`] draws a figure.
//!
//! ```
//! use picket::{Control, ExportOptions, Schedule};
//!
//! let site = Schedule::preset("perimeter", &["guards=1"])?;
//! let plan = picket::hire(&site, "1.3".parse()?, 15.into(), &Control::default())?;
//! assert_eq!((plan.hired(), plan.spare()), (2, &[][..]));
//!
//! let shift = ExportOptions::default().with_start("22:00")?.with_times(0.into(), 3600.into());
//! let table = plan.schedule().export_timetable("csv", &shift)?;
//! assert!(table.bytes().starts_with(b"agent,time,position"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Number`] converts to and from num-rational's [`BigRational`].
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
mod sat;
mod schedule;
mod search;
#[cfg(test)]
mod testing;
mod timetable;
mod units;
mod wording;

pub use bounds::Bound;
#[doc(hidden)]
pub use cli::run;
pub use construct::ConstructError;
pub use control::Control;
pub use coverage::{AnalysisError, Coverage, Gap, IdleTime, Region, Visit};
pub use export::{ExportError, ExportOptions, Exported};
pub use file::FileError;
pub use import::{ImportError, ImportOptions, Imported, import};
#[doc(no_inline)]
pub use num_rational::BigRational;
pub use number::{Number, ParseNumberError};
pub use schedule::{
    Agent, Fence, FenceKind, Path, Point, Problem, Rule, Schedule, ScheduleError, Violation, Zone,
};
pub use search::improve::{ImproveError, ImproveOptions, ImproveStatus, improve};
pub use search::plan::{Feasibility, Plan, hire, plan, plan_for};
pub use search::prove::{BoundError, BoundStatus, bound};
pub use search::solve::{SolveError, SolveOptions, SolveStatus, solve};
