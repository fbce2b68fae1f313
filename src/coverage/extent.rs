//! How much of a diagram must be unrolled, and whether that is within the limits.

use std::ops::Range;

use rayon::prelude::*;

use super::{AnalysisError, Progress};
use crate::limits::{MAX_LEGS, MAX_UNROLLED_DIGITS};
use crate::number::{Ball, Number};
use crate::schedule::{Leg, Path, Repeat, Schedule};

/// The times that an analysis looks at.
#[derive(Clone, Debug)]
pub(super) struct Extent {
    pub(super) repeat: Option<Repeat>,
    /// The period or the horizon: the gaps that count begin before it.
    pub(super) span: Number,
    /// How long after a period the legs are unrolled, so that its last gaps can close.
    margin: Number,
    /// About how many spans are unrolled, the margin included.
    pub(super) spans: f64,
    pub(super) load: Load,
    /// By agent.
    edges_in_a_span: Vec<f64>,
}

/// Estimates of what one span holds. They size the grid and enforce the limits, nothing else.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Load {
    pub(super) edges: f64,
    /// Visits of the average position.
    pub(super) visits: f64,
    /// Agents on the move at the average time.
    pub(super) movers: f64,
    digits: f64,
}

impl Extent {
    pub(super) fn of(schedule: &Schedule, progress: &Progress) -> Result<Self, AnalysisError> {
        let (repeat, span) = if let Some(horizon) = schedule.horizon() {
            (None, horizon.clone())
        } else {
            let repeat =
                Repeat::of_first_agents(schedule, || progress.goes_on()).map_err(|agent| {
                    let cause = format!("with {} the agents' periods", schedule.agent_name(agent));
                    too_many_legs(&format!("{cause} have an enormous common multiple"))
                })?;
            (Some(repeat.clone()), repeat.period)
        };
        let agents = schedule.agents.par_iter();
        let loads: Vec<Load> =
            agents.map(|agent| Load::of(schedule, &agent.path, &span, progress)).collect();
        progress.check()?;
        let mut extent = Self {
            repeat,
            span,
            spans: 1.0,
            margin: Number::ZERO,
            load: Load::total(&loads),
            edges_in_a_span: loads.iter().map(|load| load.edges).collect(),
        };
        extent.check_limits(|| match schedule.horizon() {
            Some(_) => "it has too many legs and laps before the horizon".into(),
            None => format!("the diagram repeats only after time {}", extent.span.brief()),
        })?;
        if extent.repeat.is_some() {
            let guess = (extent.typical_gap() * 3).max(&extent.span / 8);
            let needed =
                if extent.drifts() { time_to_reach_everywhere(schedule) } else { Number::ZERO };
            extent.set_margin(guess.min(extent.span.clone()).max(needed))?;
        }
        Ok(extent)
    }

    /// The same with a longer margin, for when a gap did not close.
    pub(super) fn widened(&self) -> Result<Self, AnalysisError> {
        let mut wider = self.clone();
        // Without drift the diagram repeats as it is, so no gap outlasts a period.
        wider.set_margin(if self.drifts() { &self.margin * 3 } else { self.span.clone() })?;
        Ok(wider)
    }

    pub(super) fn times(&self) -> Range<Number> {
        Number::ZERO..&self.span + &self.margin
    }

    /// About how many edges an agent has, for making room.
    pub(super) fn edges_expected_of(&self, agent: usize) -> usize {
        (self.edges_in_a_span[agent] * self.spans) as usize + 2
    }

    pub(super) fn typical_gap(&self) -> Number {
        &self.span / (self.load.visits as i64).max(1)
    }

    fn drifts(&self) -> bool {
        self.repeat.as_ref().is_some_and(|repeat| !repeat.drift.is_zero())
    }

    fn set_margin(&mut self, margin: Number) -> Result<(), AnalysisError> {
        self.spans = 1.0 + (&margin / &self.span).to_f64();
        self.margin = margin;
        self.check_limits(|| {
            format!("its gaps take too many periods of {} to close", self.span.brief())
        })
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

/// A time before which the agents cannot have been all round the circle. It lets a very slow
/// drift be refused before anything is unrolled.
fn time_to_reach_everywhere(schedule: &Schedule) -> Number {
    let (mut left, mut pace) = (schedule.fence.length().clone(), Number::ZERO);
    for path in schedule.agents().map(|agent| &agent.path) {
        let Some(cycle) = schedule.cycle_of(path) else { continue };
        left = left - (path.extent().end() - path.extent().start()) - cycle.position.abs();
        if !left.is_positive() {
            return Number::ZERO;
        }
        pace += cycle.position.abs() / cycle.time;
    }
    if pace.is_zero() { Number::ZERO } else { left / pace }
}

impl Load {
    fn total(loads: &[Self]) -> Self {
        let total = |part: fn(&Self) -> f64| loads.iter().map(part).sum();
        Self {
            edges: total(|load| load.edges),
            visits: total(|load| load.visits),
            movers: total(|load| load.movers),
            digits: total(|load| load.digits),
        }
    }

    /// Whether a changed path alone could take the schedule past the limit on legs.
    pub(super) fn is_swamped_by(
        self,
        schedule: &Schedule,
        path: &Path,
        span: &Number,
        progress: &Progress,
    ) -> bool {
        Self::of(schedule, path, span, progress).edges > 2.0 * self.edges + 1000.0
    }

    /// Too little if it is cancelled.
    fn of(schedule: &Schedule, path: &Path, span: &Number, progress: &Progress) -> Self {
        let (mut load, times) = (Self::default(), Number::ZERO..span.clone());
        match schedule.cycle_of(path) {
            _ if !progress.goes_on() => {}
            Some(cycle) if !schedule.is_endless_line(path) => {
                let copies = (span / &cycle.time).to_f64();
                for leg in path.legs().take_while(|_| progress.goes_on()) {
                    load.add_leg(schedule, leg, &cycle.time, copies);
                }
            }
            _ => {
                for placed in
                    schedule.unroll(path, &times, |_| true).take_while(|_| progress.goes_on())
                {
                    load.add_leg(schedule, placed.clipped(&times).leg(), span, 1.0);
                }
            }
        }
        load
    }

    /// Counts a leg that comes once in every `cycle`, so `copies` times in all.
    fn add_leg(&mut self, schedule: &Schedule, leg: Leg<'_>, cycle: &Number, copies: f64) {
        if leg.is_wait() {
            self.edges += copies;
            return;
        }
        let (fence, (left, right)) = (&schedule.fence, leg.left_to_right());
        let laps = share(&left.position, &right.position, fence.length());
        let (laps, edges) =
            if fence.is_circular() { (laps, 1.0 + laps) } else { (laps.min(1.0), 1.0) };
        let numbers = [&leg.from.time, &leg.from.position, cycle, fence.length()];
        self.edges += copies * edges;
        self.visits += copies * laps.max(f64::MIN_POSITIVE);
        self.movers += share(&leg.from.time, &leg.to.time, cycle);
        self.digits += copies * edges * numbers.map(Number::digits).iter().sum::<usize>() as f64;
    }
}

/// About `(high - low) / whole`, also where floats cancel or overflow.
fn share(low: &Number, high: &Number, whole: &Number) -> f64 {
    let rough = (Ball::from(high) - low.into()) / whole.into();
    if rough.high() - rough.low() < 1e-6 { rough.high() } else { ((high - low) / whole).to_f64() }
}
