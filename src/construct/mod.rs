//! Builds the schedules that the literature gives by a rule, for any size or team.
//!
//! `paths.rs` has the basic shapes of path; read it first. The other files combine them, by kind of
//! fence. `presets` gives the constructions their names, and the planner uses them as strategies.

pub(crate) mod circle;
pub(crate) mod fixed;
pub(crate) mod harmonic;
pub(crate) mod paths;
pub(crate) mod segment;
mod triangle_cover;
mod turning_partition;
pub(crate) mod zones_and_sight;

pub(crate) use triangle_cover::{Triangle, covering_agent};
pub(crate) use turning_partition::TurningPartition;

use crate::limits::{MAX_DIGITS, MAX_FILE_BYTES, MAX_LEGS};
use crate::number::Number;
use crate::schedule::{Schedule, ScheduleError};

/// Why a schedule cannot be built as asked. It prints as the reason.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConstructError(pub(crate) String);

impl From<ScheduleError> for ConstructError {
    fn from(error: ScheduleError) -> Self {
        Self(error.to_string())
    }
}

pub(crate) type Result<T> = std::result::Result<T, ConstructError>;

pub(crate) fn require(condition: bool, otherwise: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(ConstructError(otherwise.into())) }
}

/// Refuses, before it is built, a schedule that could not be saved, reopened and analysed.
/// `digits` is the length of its typical numerator or denominator.
pub(crate) fn check_size(agents: f64, breakpoints: f64, digits: usize) -> Result<()> {
    let bytes = agents * (50.0 + 2.0 * digits as f64) + breakpoints * (12.0 + 2.0 * digits as f64);
    let limit = if breakpoints * 2.0 > MAX_LEGS as f64 {
        format!("{} million legs once unrolled", MAX_LEGS / 1_000_000)
    } else if digits > MAX_DIGITS {
        format!("{MAX_DIGITS} digits in a number")
    } else if bytes > MAX_FILE_BYTES as f64 {
        format!("{} MB in a file", MAX_FILE_BYTES / 1_000_000)
    } else {
        return Ok(());
    };
    let agents = Number::from_f64(agents).map_or_else(String::new, |agents| agents.round().brief());
    Err(ConstructError(format!("with {agents} agents it would pass the limit of {limit}")))
}

/// Refuses a schedule with a number that is too long to be read again.
pub(crate) fn check_digits(schedule: &Schedule) -> Result<()> {
    let points = schedule.agents().flat_map(|agent| agent.path.points());
    let mut numbers = (points.flat_map(|point| [&point.time, &point.position]))
        .chain(schedule.agents().flat_map(|agent| [agent.speed(), agent.sight()]))
        .chain(
            schedule
                .zones()
                .iter()
                .flat_map(|zone| [zone.from(), zone.to()].into_iter().chain(zone.target())),
        )
        .chain([schedule.fence.length()])
        .chain(schedule.target())
        .chain(schedule.horizon());
    // The count of digits may be one too high, so the reader has the last word.
    let fits = |number: &Number| {
        number.digits() <= MAX_DIGITS || number.to_string().parse::<Number>().is_ok()
    };
    require(
        numbers.all(fits),
        &format!("the schedule would pass the limit of {MAX_DIGITS} digits in a number"),
    )
}

/// The total speed, for a team whose sums stay short enough to compute with.
pub(crate) fn checked_team(speeds: &[Number]) -> Result<Number> {
    require(!speeds.is_empty(), "at least one speed is needed")?;
    require(speeds.iter().all(Number::is_positive), "every speed must be greater than 0")?;
    let agents = speeds.len() as f64;
    let mut total = Number::ZERO;
    for speed in speeds {
        total += speed;
        check_size(agents, 3.0 * agents, 2 * total.digits())?;
    }
    Ok(total)
}
