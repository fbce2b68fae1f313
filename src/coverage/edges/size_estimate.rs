//! Estimates of what a diagram holds, made without unrolling it.

use crate::control::Control;
use crate::number::{Ball, Number};
use crate::schedule::{Agent, Leg, Schedule};

/// Estimates of what one span holds. They size the grid and enforce the limits, nothing else.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SizeEstimate {
    pub(crate) edges: f64,
    /// Visits of the average position. With sight, its beginning and its end count as one each.
    pub(crate) visits: f64,
    /// Gaps at the average position, at most.
    pub(crate) gaps: f64,
    /// Agents on the move at the average time.
    pub(crate) movers: f64,
    /// Agents with sight, on the move or not, at the average time.
    pub(crate) sight_count: f64,
    pub(crate) digits: f64,
    /// The movers' velocities in laps a span, and their squares, summed at the average time.
    velocities: f64,
    squared_velocities: f64,
}

impl SizeEstimate {
    pub(crate) fn total(loads: &[Self]) -> Self {
        let total = |part: fn(&Self) -> f64| loads.iter().map(part).sum();
        Self {
            edges: total(|load| load.edges),
            visits: total(|load| load.visits),
            gaps: total(|load| load.gaps),
            movers: total(|load| load.movers),
            sight_count: total(|load| load.sight_count),
            digits: total(|load| load.digits),
            velocities: total(|load| load.velocities),
            squared_velocities: total(|load| load.squared_velocities),
        }
    }

    /// Two agents cross about as often as one gains a lap, so this follows the spread of velocities.
    pub(crate) fn crossings(self) -> f64 {
        let spread =
            (self.movers * self.squared_velocities - self.velocities.powi(2)).max(0.0).sqrt();
        self.movers * spread.min(self.visits) / 2.0
    }

    /// Whether a changed agent alone could take the schedule past the limit on legs.
    pub(crate) fn is_swamped_by(
        self,
        schedule: &Schedule,
        agent: &Agent,
        span: &Number,
        control: &Control,
    ) -> bool {
        Self::of(schedule, agent, span, control).edges > 2.0 * self.edges + 1000.0
    }

    /// The load of one agent. If the analysis is cancelled, it comes out too low.
    pub(crate) fn of(schedule: &Schedule, agent: &Agent, span: &Number, control: &Control) -> Self {
        let mut load = Self::default();
        let path = &agent.path;
        let times = Number::ZERO..span.clone();
        match schedule.cycle_of(path) {
            _ if control.is_cancelled() => {}
            Some(cycle) if !schedule.is_endless_line(path) => {
                let copies = (span / &cycle.time).to_f64();
                for leg in path.legs().take_while(|_| !control.is_cancelled()) {
                    load.add_leg(schedule, leg, &cycle.time, copies);
                }
            }
            _ => {
                for placed in
                    schedule.unroll(path, &times, |_| true).take_while(|_| !control.is_cancelled())
                {
                    load.add_leg(schedule, placed.clipped(&times).leg(), span, 1.0);
                }
            }
        }
        load.gaps = load.visits;
        if agent.has_sight() { load.with_sight(schedule, agent, span) } else { load }
    }

    /// Adds what sight costs: each leg has two edges, whose numbers are longer by the sight's digits.
    fn with_sight(self, schedule: &Schedule, agent: &Agent, span: &Number) -> Self {
        let (first, last) = (&agent.path.first().time, &agent.path.last().time);
        let is_always_there = schedule.is_periodic() || first == last;
        let both = Self::total(&[self, self]);
        Self {
            sight_count: if is_always_there { 1.0 } else { share(first, last, span).min(1.0) },
            digits: both.digits + both.edges * agent.sight().digits() as f64,
            gaps: self.gaps,
            ..both
        }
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
        let time = share(&leg.from.time, &leg.to.time, cycle);
        self.movers += time;
        self.velocities += copies * if left == leg.from { laps } else { -laps };
        self.squared_velocities += (copies * laps).powi(2) / time;
        self.digits += copies * edges * numbers.map(Number::digits).iter().sum::<usize>() as f64;
    }
}

/// About `(high - low) / whole`, also where floats cancel or overflow.
fn share(low: &Number, high: &Number, whole: &Number) -> f64 {
    let float = (Ball::from(high) - low.into()) / whole.into();
    if float.high() - float.low() < 1e-6 { float.high() } else { ((high - low) / whole).to_f64() }
}
