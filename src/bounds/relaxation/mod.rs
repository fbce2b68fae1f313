//! A Boolean formula that every schedule that meets its targets satisfies, periodic or not.
//!
//! It records only which cell of the fence each agent is in at each of its ticks, for a limited time,
//! and gives the agent the benefit of any doubt. So a formula without a solution proves the targets
//! impossible, and a solution proves nothing. `docs/proofs.md` has the argument.
//!
//! This file asks that sample positions be seen; read it first. `walk.rs` says when an agent can have
//! seen one, and `symmetry.rs` leaves out solutions that are copies of others.

mod symmetry;
#[cfg(test)]
mod tests;
mod walk;

use std::collections::BTreeSet;
use std::fmt;

use crate::control::Control;
use crate::number::Number;
use crate::sat::{Formula, Gates, MAX_LITERALS};
use crate::schedule::{Ability, FenceKind, Problem, Watch, Zone};
use walk::{Probe, Scale, Walk, whole};

/// No agent's cell is less than this part of the fastest one's. Slower agents get longer ticks instead.
/// With 2 the formulas for harmonic speeds rule out less, and with more they only grow.
const FINEST_CELL: i64 = 3;
/// About how many literals go to one cell at one tick, and to one agent's chance to see a probe.
/// A test compares the estimate with the formulas.
const LITERALS_FOR_A_CELL: f64 = 15.0;
const LITERALS_FOR_A_SIGHTING: f64 = 14.0;

/// A stretch or a station, and the time in which all of it must be seen.
#[derive(Clone, Debug)]
struct Demand {
    from: Number,
    to: Number,
    target: Number,
}

#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    /// The team is sorted, with the fastest first.
    problem: Problem,
    /// The formula covers the times from minus this to this.
    half_span: Number,
    demands: Vec<Demand>,
    /// One for each agent.
    scales: Vec<Scale>,
}

impl Relaxation {
    /// The relaxation over so much time, in which the fence has so many of the fastest agent's cells.
    /// `None` if there is no agent, or no target fits into that time.
    pub(crate) fn new(problem: &Problem, cells: i64, span: &Number) -> Option<Self> {
        let mut problem = problem.clone();
        problem
            .team
            .sort_by(|one, other| (&other.speed, &other.sight).cmp(&(&one.speed, &one.sight)));
        let Problem { fence, zones, target, horizon, team } = &problem;
        let span = horizon.as_ref().map_or(span, |horizon| horizon.min(span));
        let whole_fence = [Zone::named_whole(fence)];
        let Watch { sections, stations } =
            Watch::new(fence, if zones.is_empty() { &whole_fence } else { zones }, target.as_ref());
        let sections = sections.into_iter().map(|it| (it.place.start, it.place.end, it.target));
        let stations = stations.into_iter().map(|it| (it.place.clone(), it.place, it.target));
        let demand = |(from, to, target): (Number, Number, Option<Number>)| {
            // No gap is longer than the horizon, so a target of that length is met without any visit.
            let fits = |target: &Number| target <= span && Some(target) != horizon.as_ref();
            Some(Demand { from, to, target: target.filter(fits)? })
        };
        let demands: Vec<Demand> = sections.chain(stations).filter_map(demand).collect();

        // No tick is longer than a target. An agent that is too slow for that is given more speed.
        let shortest = demands.iter().map(|demand| &demand.target).min()?;
        let cell = fence.length() / cells;
        let tick = &cell / (&team.first()?.speed).max(&(&cell / shortest));
        let finest = &cell / FINEST_CELL;
        let longest_tick = shortest.floor_div(&tick) * &tick;
        let scale = |Ability { speed, sight: _ }: &Ability| {
            let speed = speed.max(&(&finest / &longest_tick)).clone();
            let tick = (&finest / &speed / &tick).ceil() * &tick;
            Scale { cell: speed * &tick, tick }
        };
        let scales = team.iter().map(scale).collect();
        Some(Self { half_span: span / 2, problem, demands, scales })
    }

    /// About how many literals the formula has, found without building it.
    pub(crate) fn size(&self) -> f64 {
        let fence = &self.problem.fence;
        let count = |whole: &Number, part: &Number| (whole / part).to_f64();
        let samples = |Demand { from, to, target }: &Demand| {
            let starts = count(&(&self.half_span * 2 - target), &self.scales[0].tick) + 2.0;
            starts * (count(&(to - from), &self.probe_spacing()) + 1.0)
        };
        let samples: f64 = self.demands.iter().map(samples).sum();
        let of_agent = |Scale { tick, cell }: &Scale| {
            let ticks = 2.0 * count(&self.half_span, tick) + 3.0;
            let cells = count(fence.length(), cell);
            // A one-way walk spreads half as far, and needs no gates for its turns.
            let (spread, share) = match fence.kind {
                FenceKind::Segment => (1.0, 1.0),
                FenceKind::Circle => (ticks / 2.0, 1.0),
                FenceKind::OneWayCircle => (ticks / 4.0, 0.4),
            };
            share
                * (cells + spread)
                * (ticks * LITERALS_FOR_A_CELL + samples / cells * LITERALS_FOR_A_SIGHTING)
        };
        self.scales.iter().map(of_agent).sum()
    }

    /// `None` if it is too large, or the work is stopped.
    pub(crate) fn formula(&self, control: &Control) -> Option<Formula> {
        (self.size() <= MAX_LITERALS as f64).then_some(())?;
        let mut gates = Gates::default();
        let mut walks: Vec<Walk> =
            (0..self.scales.len()).map(|agent| self.walk(agent, &mut gates)).collect();
        self.break_symmetries(&walks, &mut gates.formula);
        for demand in &self.demands {
            let probes = self.probes(demand);
            for start in self.starts(demand) {
                let end = &start + &demand.target;
                let windows: Vec<_> =
                    walks.iter().map(|walk| [walk.moment(&start), walk.moment(&end)]).collect();
                for probe in &probes {
                    if control.is_stopped() || gates.formula.literal_count() > MAX_LITERALS {
                        return None;
                    }
                    let mut sightings = Vec::new();
                    for ((walk, window), agent) in
                        walks.iter_mut().zip(&windows).zip(&self.problem.team)
                    {
                        // No agent needs to see further than the whole fence.
                        let sight = (&agent.sight).min(self.problem.fence.length());
                        let [left, right] = walk.extent_during(window);
                        let seen =
                            [&(left - sight - &probe.position), &(right + sight - &probe.position)];
                        for lap in self.laps_between(seen) {
                            let copy = Probe { position: &probe.position + lap, ..*probe };
                            sightings.push(walk.sees(&copy, sight, window, &mut gates));
                        }
                    }
                    gates.formula.require(sightings);
                }
            }
        }
        Some(gates.formula)
    }

    /// The whole laps, as distances, that lie between two distances. A segment has only the lap 0.
    fn laps_between(&self, [least, most]: [&Number; 2]) -> impl Iterator<Item = Number> {
        let fence = &self.problem.fence;
        let laps = whole(&(least / fence.length()).ceil())..=whole(&most.floor_div(fence.length()));
        (if fence.is_circular() { laps } else { 0..=0 }).map(|lap| fence.length() * lap)
    }

    /// Whether the fence is a circle on which every position has the same target.
    fn can_be_turned(&self) -> bool {
        let fence = &self.problem.fence;
        fence.is_circular()
            && matches!(&self.demands[..], [Demand { from, to, .. }] if to - from == *fence.length())
    }

    /// On a circle the cells are counted on past the seam, from the first lap at time 0.
    fn walk(&self, agent: usize, gates: &mut Gates) -> Walk {
        let scale = &self.scales[agent];
        let fence = &self.problem.fence;
        let last_tick = whole(&(&self.half_span / &scale.tick).ceil());
        let is_pinned = agent == 0 && self.can_be_turned();
        let last_cell = if is_pinned { 0 } else { scale.cells_in(fence.length()) - 1 };
        let cells_at = |tick: i64| match fence.kind {
            FenceKind::Segment => 0..=scale.cell_of(fence.length()),
            FenceKind::Circle => -tick.abs()..=last_cell + tick.abs(),
            FenceKind::OneWayCircle => tick.min(0)..=last_cell + tick.max(0),
        };
        Walk::new(scale.clone(), last_tick, fence.kind == FenceKind::OneWayCircle, cells_at, gates)
    }

    /// What the fastest agent can see ends at its sight beyond a whole or a half cell.
    fn probe_spacing(&self) -> Number {
        &self.scales[0].cell / 2
    }

    /// The positions that are asked for. Any choice is sound, and more of them rule out more.
    fn probes(&self, Demand { from, to, .. }: &Demand) -> Vec<Probe> {
        let spacing = self.probe_spacing();
        let offset = &self.problem.team[0].sight.modulo(&spacing);
        let [first, last] = [from, to].map(|end| whole(&(end - offset).floor_div(&spacing)));
        let mut inner: BTreeSet<Number> =
            (first + 1..=last).map(|step| &spacing * step + offset).collect();
        inner.extend((from < to).then(|| to.clone()));
        let inner = inner.into_iter().map(|position| Probe { position, is_just_left: true });
        inner.chain([Probe { position: from.clone(), is_just_left: false }]).collect()
    }

    /// The times from which a target is counted: the first, and each of the fastest agent's ticks.
    fn starts(&self, demand: &Demand) -> impl Iterator<Item = Number> {
        let step = &self.scales[0].tick;
        let first = -&self.half_span;
        let last = &self.half_span - &demand.target;
        let steps = whole(&first.floor_div(step)) + 1..=whole(&last.floor_div(step));
        std::iter::once(first).chain(steps.map(move |count| step * count))
    }
}

/// The problem and the relaxation's sizes, a line each.
impl fmt::Display for Relaxation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Problem { fence, zones: _, target: _, horizon, team } = &self.problem;
        writeln!(out, "fence: {} of length {}", fence.kind, fence.length())?;
        if let Some(horizon) = horizon {
            writeln!(out, "horizon: {horizon}")?;
        }
        for Demand { from, to, target } in &self.demands {
            writeln!(out, "watched: from {from} to {to}, target {target}")?;
        }
        for (Ability { speed, sight }, Scale { tick, cell }) in team.iter().zip(&self.scales) {
            writeln!(out, "agent: speed {speed}, sight {sight}, tick {tick}, cell {cell}")?;
        }
        writeln!(out, "time covered: {}", &self.half_span * 2)
    }
}
