//! How much of a diagram must be unrolled, and whether that is within the limits.

use std::ops::Range;

use rayon::prelude::*;

use super::size_estimate::SizeEstimate;
use crate::control::Control;
use crate::coverage::AnalysisError;
use crate::coverage::unvisited::widest_missed_in_a_period;
use crate::limits::{MAX_LEGS, MAX_UNROLLED_DIGITS};
use crate::number::Number;
use crate::schedule::{Repeat, Schedule};

/// The times that an analysis looks at.
#[derive(Clone, Debug)]
pub(crate) struct Extent {
    pub(crate) repeat: Option<Repeat>,
    /// The period or the horizon: the gaps that count begin before it.
    pub(crate) span: Number,
    /// How long after a period the legs are unrolled, so that its last gaps can close.
    margin: Number,
    /// About how many spans are unrolled, the margin included.
    pub(crate) spans: f64,
    pub(crate) load: SizeEstimate,
    /// The estimated number of edges, by agent.
    edges_in_a_span: Vec<f64>,
}

impl Extent {
    pub(crate) fn of(schedule: &Schedule, control: &Control) -> Result<Self, AnalysisError> {
        let mut is_unrotated = false;
        let (repeat, span) = if let Some(horizon) = schedule.horizon() {
            (None, horizon.clone())
        } else {
            let repeat = Repeat::of_first_agents(schedule, control).map_err(|agent| {
                let cause = format!("with {} the agents' periods", schedule.agent_name(agent));
                too_many_legs(&format!("{cause} have an enormous common multiple"))
            })?;
            is_unrotated = !repeat.drift.is_zero() && schedule.has_a_landmark();
            let repeat = if is_unrotated { repeat.unrotated(&schedule.fence) } else { repeat };
            (Some(repeat.clone()), repeat.period)
        };
        let agents = schedule.agents.par_iter();
        let loads: Vec<SizeEstimate> =
            agents.map(|agent| SizeEstimate::of(schedule, agent, &span, control)).collect();
        control.check()?;
        let extent = Self {
            repeat,
            span,
            margin: Number::ZERO,
            spans: 1.0,
            load: SizeEstimate::total(&loads),
            edges_in_a_span: loads.iter().map(|load| load.edges).collect(),
        };
        extent.check_limits(|| match schedule.horizon() {
            Some(_) => "it has too many legs and laps before the horizon".into(),
            None if is_unrotated => format!(
                "the paths drift past the zones or a standing agent, and are back in place only after time {}",
                extent.span.brief()
            ),
            None => format!("the diagram repeats only after time {}", extent.span.brief()),
        })?;
        if extent.repeat.is_none() {
            return Ok(extent);
        }
        // The margin covers a tile's first reach, three average gaps. It is at least an eighth of
        // the span, which costs less to unroll than starting again would.
        let guess = (extent.typical_gap() * 3).max(&extent.span / 8).min(extent.span.clone());
        let periods = extent.periods_to_drift_everywhere(schedule);
        let least = extent.with_margin(guess.max(&extent.span * (&periods - 1)))?;
        let likely = &extent.span * (periods * Number::ratio(9, 8)).ceil();
        Ok(if likely > least.margin {
            least.with_margin_up_to(likely).unwrap_or(least)
        } else {
            least
        })
    }

    /// This extent with a longer margin, for when a gap did not close.
    pub(crate) fn widened(&self) -> Result<Self, AnalysisError> {
        // Without drift the diagram repeats as it is, so no gap outlasts a period.
        self.with_margin_up_to(if self.drift().is_some() {
            &self.margin * 3
        } else {
            self.span.clone()
        })
    }

    pub(crate) fn times(&self) -> Range<Number> {
        Number::ZERO..&self.span + &self.margin
    }

    /// About how many edges an agent has, for making room.
    pub(super) fn edges_expected_of(&self, agent: usize) -> usize {
        (self.edges_in_a_span[agent] * self.spans) as usize + 2
    }

    pub(crate) fn typical_gap(&self) -> Number {
        &self.span / (self.load.gaps as i64).max(1)
    }

    fn drift(&self) -> Option<&Number> {
        self.repeat.as_ref().map(|repeat| &repeat.drift).filter(|drift| !drift.is_zero())
    }

    /// A number of periods that some gap must last, because only the drift reaches what one period
    /// misses. With it a very slow drift is refused before anything is unrolled.
    fn periods_to_drift_everywhere(&self, schedule: &Schedule) -> Number {
        self.drift().map_or(Number::ZERO, |drift| {
            let step = (schedule.fence.length() - drift).min(drift.clone());
            widest_missed_in_a_period(schedule, &self.span).floor_div(&step)
        })
    }

    /// This extent with the margin that is wanted, or else the longest within the limits if that is any
    /// gain.
    fn with_margin_up_to(&self, wanted: Number) -> Result<Self, AnalysisError> {
        self.with_margin(wanted).or_else(|refusal| {
            let spans = (MAX_LEGS as f64 / self.load.edges)
                .min(MAX_UNROLLED_DIGITS as f64 / self.load.digits);
            // In hundredths of a span, rounded down with room for the floats' error.
            let most = &self.span * Number::ratio((100.0 * spans) as i64 - 101, 100);
            if most > self.margin { self.with_margin(most) } else { Err(refusal) }
        })
    }

    fn with_margin(&self, margin: Number) -> Result<Self, AnalysisError> {
        let wider = Self { spans: 1.0 + (&margin / &self.span).to_f64(), margin, ..self.clone() };
        wider.check_limits(|| {
            format!("its gaps take too many periods of {} to close", self.span.brief())
        })?;
        Ok(wider)
    }

    fn check_limits(&self, cause: impl Fn() -> String) -> Result<(), AnalysisError> {
        if self.load.edges * self.spans > MAX_LEGS as f64 {
            return Err(too_many_legs(&cause()));
        }
        if self.load.digits * self.spans > MAX_UNROLLED_DIGITS as f64 {
            return Err(AnalysisError::TooLarge(format!(
                "the schedule is past the limit of {} million digits once unrolled: its numbers are long, and {}",
                MAX_UNROLLED_DIGITS / 1_000_000,
                cause()
            )));
        }
        Ok(())
    }
}

fn too_many_legs(cause: &str) -> AnalysisError {
    let millions = MAX_LEGS / 1_000_000;
    AnalysisError::TooLarge(format!(
        "the schedule is past the limit of {millions} million legs once unrolled: {cause}"
    ))
}
