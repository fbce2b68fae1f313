//! A schedule as its agents need it: who is where at what time, for the hours of a shift.
//!
//! This file has the engine check the schedule, and settles the hours; read it first. `rows.rs` lists
//! each agent's turns. `briefing.rs` makes a sheet of them: `pattern.rs` recognises the kind of path,
//! `orders.rs` words it, and `places.rs` names its positions.

mod briefing;
mod orders;
mod pattern;
mod places;
mod rows;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::ops::Range;

pub(crate) use briefing::{Briefing, Table};
pub(crate) use rows::{Marks, Move, Row};

use crate::control::Control;
use crate::coverage::{Analyser, Coverage, spare_agents};
use crate::number::Number;
use crate::schedule::course::Course;
use crate::schedule::{Path, Schedule};
use crate::units::{Notation, Start};
use crate::wording::{printable, shorten};

/// How long a timetable with a clock lasts, unless its times are given.
const SHIFT: i64 = 8 * 3600;

pub(crate) struct Timetable {
    /// The schedule keeps every rule.
    pub(crate) schedule: Schedule,
    pub(crate) notation: Notation,
    pub(crate) course: Option<Course>,
    pub(crate) times: Range<Number>,
    pub(crate) duties: Vec<Duty>,
    coverage: Coverage,
}

/// One agent's share of a timetable.
pub(crate) struct Duty {
    /// No other duty has this name, in any letter case.
    pub(crate) name: String,
    entries: Range<usize>,
    pub(crate) is_spare: bool,
}

impl Timetable {
    /// `start` replaces the schedule's clock. The error is a clause that names the cause.
    pub(crate) fn new(
        mut schedule: Schedule,
        times: Option<&[Number; 2]>,
        start: Option<&Start>,
        control: &Control,
    ) -> Result<Self, String> {
        schedule.infer_units();
        if let Some(start) = start {
            schedule.set_start(start)?;
        }
        if schedule.agents.is_empty() {
            return Err("there is no agent to make a timetable for".into());
        }
        let coverage =
            Analyser::default().verdict(&schedule, control).map_err(|error| error.to_string())?;
        if let Some(violation) = coverage.violations().first() {
            let broken = violation.describe(&schedule);
            return Err(format!("nobody can follow a schedule that breaks a rule: {broken}"));
        }
        let spare = spare_agents(&schedule, control).map_err(|error| error.to_string())?;
        let mut taken = HashSet::new();
        let duty = |entries: Range<usize>| Duty {
            name: unique_name(&schedule.agent_name(entries.start), &mut taken),
            is_spare: spare.binary_search(&entries.start).is_ok(),
            entries,
        };
        Ok(Self {
            notation: schedule.notation(),
            course: schedule.course(),
            times: hours(&schedule, &coverage, times)?,
            duties: schedule.team().map(duty).collect(),
            schedule,
            coverage,
        })
    }

    /// The idle time, or if that is 0 or infinite, the length of the timetable.
    pub(crate) fn typical_wait(&self) -> Number {
        let idle_time = self.coverage.idle_time().finite().filter(|time| time.is_positive());
        idle_time.cloned().unwrap_or_else(|| &self.times.end - &self.times.start)
    }

    /// Whether an agent's path spans over a third of a circle, so that its turns alone may not show which way it goes.
    pub(crate) fn goes_far_round(&self, duty: &Duty) -> bool {
        let schedule = &self.schedule;
        let goes_far = |path: &Path| {
            path.moves() && schedule.is_endless_line(path)
                || (path.extent().end() - path.extent().start()) * 3 > *schedule.fence.length()
        };
        let mut agents = schedule.agents[duty.entries.clone()].iter();
        schedule.fence.is_circular() && agents.any(|agent| goes_far(&agent.path))
    }

    /// A clause on the worst of the targets that are missed, if any is.
    pub(crate) fn missed_target(&self) -> Option<String> {
        let reports = self.coverage.zone_reports();
        let worst = reports.first().filter(|zone| zone.meets_target() == Some(false))?;
        let zone = match self.schedule.zones() {
            [] => "the fence".into(),
            _ => format!("`{}`", shorten(&self.schedule.zone_name(worst.zone))),
        };
        let wait =
            worst.idle_time.finite().map_or("for ever".into(), |it| self.notation.duration(it));
        let target = self.notation.duration(worst.target.as_ref()?);
        Some(format!("these paths miss a target: {zone} waits {wait}, where {target} is asked"))
    }
}

/// The name, with a number if it is taken. Other programs, and the import, take namesakes for one agent.
fn unique_name(name: &str, taken: &mut HashSet<String>) -> String {
    let name = printable(name);
    let name = name.trim();
    // Starting from the count of names keeps a team of namesakes from trying every number.
    let numbered = (taken.len() + 1..).map(|number| format!("{name} ({number})"));
    let mut choices = std::iter::once(name.to_owned()).filter(|it| !it.is_empty()).chain(numbered);
    choices.find(|choice| taken.insert(choice.to_lowercase())).unwrap_or_default()
}

/// The times that are asked for. By default they are up to the horizon, or the whole periods that hold every
/// wait, and with a clock at least a shift.
fn hours(
    schedule: &Schedule,
    coverage: &Coverage,
    given: Option<&[Number; 2]>,
) -> Result<Range<Number>, String> {
    let times = match (given, schedule.horizon(), coverage.period()) {
        (Some([from, to]), ..) if from >= to => {
            return Err("the range of time must run from a lower value to a higher one".into());
        }
        (Some([from, to]), Some(horizon), _) => {
            from.max(&Number::ZERO).clone()..to.min(horizon).clone()
        }
        (Some([from, to]), None, _) => from.clone()..to.clone(),
        (None, Some(horizon), _) => Number::ZERO..horizon.clone(),
        (None, None, period) => {
            let period = period.unwrap_or(&Number::ONE);
            let longest = coverage.idle_time().finite().unwrap_or(period);
            let periods = ((longest / period).ceil() + 1) * period;
            let has_a_clock = schedule.notation().start().is_some();
            Number::ZERO..if has_a_clock { periods.max(SHIFT.into()) } else { periods }
        }
    };
    let notation = schedule.notation();
    let is_on_the_calendar = |start: &Start| {
        [&times.start, &times.end].into_iter().all(|time| start.in_utc(time).is_some())
    };
    if times.is_empty() {
        Err("the range of time lies outside the schedule's horizon".into())
    } else if notation.start().is_none_or(is_on_the_calendar) {
        Ok(times)
    } else {
        Err("the times run past the year 9999; give a shorter range of time".into())
    }
}
