//! What the benchmarks need of the inside. It may change with any release.

use std::sync::Arc;

#[cfg(feature = "gui")]
pub use crate::app::shell::offscreen::OffscreenWindow;
use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError};
use crate::figure::Diagram;
use crate::number::Number;
use crate::schedule::{Path, Schedule, Shift};

/// What the window's analysis thread does for each edit.
#[derive(Debug, Default)]
pub struct Live {
    analyser: Analyser,
    diagram: Option<Diagram>,
}

impl Live {
    /// Brings the exact analysis and the drawable diagram up to date.
    ///
    /// # Errors
    /// If the schedule is past a limit.
    pub fn update(&mut self, schedule: &Schedule) -> Result<(), AnalysisError> {
        let coverage = self.analyser.analyse(schedule, &Control::default())?;
        self.diagram = Some(Diagram::new(schedule.clone(), coverage, self.diagram.as_ref()));
        Ok(())
    }
}

/// The schedule with one inner breakpoint moved, sharing all other agents as an edit does.
pub fn with_breakpoint_moved(
    schedule: &Schedule,
    agent: usize,
    index: usize,
    time: Number,
    position: Number,
) -> Option<Schedule> {
    let mut moved = schedule.clone();
    let mut points = schedule.agents[agent].path.points().to_vec();
    points[index] = &points[index] + &Shift { time, position };
    Arc::make_mut(&mut moved.agents[agent]).path = Path::new(points).ok()?;
    Some(moved)
}
