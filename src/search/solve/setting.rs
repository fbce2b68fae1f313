//! A grid, a period and a drift in the schedule's own units: as a user fixes them, and as they are reported.

use std::fmt;

use super::SolveError;
use super::lattice::Lattice;
use crate::number::Number;
use crate::schedule::Schedule;

/// What the solver is not to choose for itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fixed {
    /// Times and positions are multiples of 1 over this positive number.
    pub(crate) grid: Option<Number>,
    /// The period is positive.
    pub(crate) period: Option<Number>,
    pub(crate) drift: Option<Number>,
}

impl Fixed {
    pub(crate) fn check(&self, schedule: &Schedule) -> Result<(), SolveError> {
        let Self { grid, period, drift } = self;
        let fence = &schedule.fence;
        let unfit = |reason: &str| Err(SolveError::UnfitLattice(reason.to_owned()));
        if !schedule.is_periodic() && (period.is_some() || drift.is_some()) {
            return unfit("a schedule with a horizon has no period and no drift");
        }
        if !fence.is_circular() && drift.as_ref().is_some_and(|drift| !drift.is_zero()) {
            return unfit("there is no drift on a segment");
        }
        let Some(grid) = grid else { return Ok(()) };
        let lap = fence.is_circular().then(|| fence.length());
        for (what, value) in
            [("circle's length", lap), ("period", period.as_ref()), ("drift", drift.as_ref())]
        {
            if let Some(value) = value.filter(|&value| !(value * grid).is_integer()) {
                let value = value.brief();
                let unit = grid.recip().brief();
                return unfit(&format!(
                    "the {what} {value} is not a multiple of the grid's {unit}"
                ));
            }
        }
        Ok(())
    }
}

/// A lattice, without the guesses at its solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Setting {
    pub(crate) step: Number,
    pub(crate) cell: Number,
    /// `None` for a finite schedule, or where a whole grid is meant.
    pub(crate) period: Option<Number>,
    /// `None` also on a segment.
    pub(crate) drift: Option<Number>,
}

impl Setting {
    pub(super) fn of(lattice: &Lattice) -> Self {
        let grid = &lattice.grid;
        Self {
            step: grid.step.clone(),
            cell: grid.cell.clone(),
            period: lattice.drift.map(|_| &grid.step * lattice.steps),
            drift: lattice.drift.filter(|_| grid.is_circular()).map(|drift| &grid.cell * drift),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { step, cell, period, drift } = self;
        if step == cell {
            write!(out, "a grid of {}", step.brief())?;
        } else {
            write!(out, "a grid of {} in time by {}", step.brief(), cell.brief())?;
        }
        if let Some(period) = period {
            write!(out, " with period {}", period.brief())?;
        }
        drift.as_ref().map_or(Ok(()), |drift| write!(out, " and drift {}", drift.brief()))
    }
}
