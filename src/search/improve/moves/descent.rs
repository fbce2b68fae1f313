//! Slides a draft downhill on a measure of how far all its gaps exceed an aim.
//!
//! The idle time sees only the worst gap and jumps when a stretch loses its visitor. The excess,
//! squared and summed over the diagram, is continuous and feels every gap, so it can be followed.

use crate::control::Control;
use crate::schedule::FloatPoint;
use crate::search::improve::draft::Draft;
use crate::search::improve::draft::float_coverage::{EventCause, FloatCoverage, FloatGap, TIE};

/// Past this excess, as a share of the aim, the cost grows only in proportion, and the sweep looks
/// no further.
const STEEPEST: f64 = 0.6;

/// The last step of a descent is this share of the first.
const LAST_STRIDE: f64 = 0.05;

/// The share of itself that the running mean of a gradient keeps at each step, and that of its
/// square. Adam's usual 0.9 and 0.999 would outlast a descent of forty steps.
const MEMORY_OF_THE_MEAN: f64 = 0.6;
const MEMORY_OF_THE_SQUARE: f64 = 0.9;

/// Each knot resists moving by at least this share of the typical gradient.
const DAMPING: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variation {
    /// Each path moves as a whole, and keeps its shape.
    Phases,
    Shapes,
}

/// A draft with its measures.
#[derive(Clone, Debug)]
pub(crate) struct Scored {
    pub(crate) draft: Draft,
    pub(crate) excess: f64,
    /// The idle time; infinite if it is too long for the sweep to have seen in full.
    pub(crate) idle: f64,
}

/// The excess of a draft, and how it changes with each knot of each agent.
struct Slope {
    aim: f64,
    excess: f64,
    idle: f64,
    by_knot: Vec<Vec<FloatPoint>>,
}

impl Slope {
    fn of(draft: &Draft, aim: f64, control: &Control) -> Option<Self> {
        let reach = aim * (1.0 + STEEPEST);
        let coverage = FloatCoverage::of(draft, aim, reach, control)?;
        let by_knot = draft
            .agents
            .iter()
            .map(|agent| vec![FloatPoint::default(); agent.knots.len()])
            .collect();
        let idle =
            if coverage.idle < reach || !draft.periodic { coverage.idle } else { f64::INFINITY };
        let mut slope = Self { aim, excess: 0.0, idle, by_knot };
        for gap in &coverage.gaps {
            slope.add_gap(&coverage, gap, draft);
        }
        for tip in &coverage.tips {
            let [before, own, after] = tip.times;
            let saving = slope.cost(after - before).0
                - slope.cost(own - before).0
                - slope.cost(after - own).0;
            slope.by_knot[tip.copy.agent][tip.copy.knot].position -= saving * tip.outwards;
        }
        slope.excess /= draft.span * aim;
        Some(slope)
    }

    /// The cost of one gap, and its derivative.
    fn cost(&self, length: f64) -> (f64, f64) {
        let over = (length - self.aim).max(0.0);
        let felt = over.min(self.aim * STEEPEST);
        (felt * (2.0 * over - felt), 2.0 * felt)
    }

    /// A gap widens with the knot at its side. With sight this takes the place of the tips, since
    /// the side of a wait ends gaps too.
    fn add_sides(&mut self, gap: &FloatGap, counts: [bool; 2]) {
        let width = gap.events[1].position - gap.events[0].position;
        let density = if width > TIE { gap.mass / width } else { 1.0 };
        for (side, outwards) in [(0, -1.0), (1, 1.0)].into_iter().filter(|&(side, _)| counts[side])
        {
            if let EventCause::Start(copy) | EventCause::End(copy) = gap.events[side].cause {
                let cost = self.cost(gap.lengths[side]).0;
                self.by_knot[copy.agent][copy.knot].position += outwards * cost * density;
            }
        }
    }

    fn add_gap(&mut self, coverage: &FloatCoverage, gap: &FloatGap, draft: &Draft) {
        // The part that is too long, and that begins within the period so as to count once.
        let (mut from, mut to) = (0.0_f64, 1.0_f64);
        let starts = if coverage.is_endless(gap) { [0.0; 2] } else { gap.starts };
        if draft.zones.is_some() {
            self.add_sides(gap, starts.map(|start| (0.0..draft.span).contains(&start)));
        }
        let margins = [
            gap.lengths.map(|length| length - self.aim),
            starts,
            starts.map(|start| draft.span * (1.0 - 1e-12) - start),
        ];
        for [left, right] in margins {
            match (left >= 0.0, right >= 0.0) {
                (true, true) => {}
                (true, false) => to = to.min(left / (left - right)),
                (false, true) => from = from.max(left / (left - right)),
                (false, false) => return,
            }
        }
        let width = gap.mass * (to - from);
        if width <= 0.0 || to <= from {
            return;
        }
        // Gauss's two points integrate a square exactly.
        for share in [0.211_324_865, 0.788_675_135].map(|point| from + (to - from) * point) {
            let between = |left: f64, right: f64| left + (right - left) * share;
            let position = between(gap.events[0].position, gap.events[1].position);
            let (cost, rate) = self.cost(between(gap.lengths[0], gap.lengths[1]));
            self.excess += cost * width / 2.0;
            for (edge, sign) in
                [(&coverage.edges[gap.earlier], -1.0), (&coverage.edges[gap.later], 1.0)]
            {
                let along = edge.share(position);
                for (copy, part) in edge.copies.into_iter().flatten().zip([1.0 - along, along]) {
                    let pull = &mut self.by_knot[copy.agent][copy.knot];
                    *pull = pull.plus(
                        FloatPoint::new(1.0, -edge.pace),
                        sign * rate * gap.weight * part * width / 2.0,
                    );
                }
            }
        }
    }
}

/// Running means of a gradient and of its square, as in the Adam method.
#[derive(Clone, Copy, Default)]
struct Moments {
    mean: [f64; 2],
    square: [f64; 2],
}

pub(crate) struct Descent {
    pub(crate) aim: f64,
    pub(crate) variation: Variation,
    /// The first step, in aims. Later ones shrink to [`LAST_STRIDE`] of it.
    pub(crate) stride: f64,
    pub(crate) iterations: u32,
}

impl Descent {
    /// The drafts on the way with the least excess and with the least idle time.
    pub(crate) fn run(&self, mut draft: Draft, control: &Control) -> Option<[Scored; 2]> {
        let mut moments: Vec<Vec<Moments>> =
            draft.agents.iter().map(|agent| vec![Moments::default(); agent.knots.len()]).collect();
        let mut best = [(); 2].map(|()| Scored {
            draft: draft.clone(),
            excess: f64::INFINITY,
            idle: f64::INFINITY,
        });
        let unit = draft.plain_time(self.aim);
        for iteration in 0..=self.iterations {
            let mut slope = Slope::of(&draft, self.aim, control)?;
            let improves = [slope.excess < best[0].excess, slope.idle < best[1].idle];
            for (best, _) in best.iter_mut().zip(improves).filter(|(_, improves)| *improves) {
                *best = Scored { draft: draft.clone(), excess: slope.excess, idle: slope.idle };
            }
            if slope.excess == 0.0 || iteration == self.iterations || control.is_stopped() {
                break;
            }
            let left = 1.0 - f64::from(iteration) / f64::from(self.iterations);
            self.constrain(&draft, &mut slope.by_knot);
            let memory = 1.0 - 1.0 / f64::from(iteration + 1);
            step(
                &mut draft,
                &slope,
                &mut moments,
                unit * self.stride * (LAST_STRIDE + (1.0 - LAST_STRIDE) * left * left),
                memory,
            );
        }
        Some(best)
    }

    /// Removes from a gradient what cannot be followed.
    fn constrain(&self, draft: &Draft, by_knot: &mut [Vec<FloatPoint>]) {
        for (agent, pulls) in draft.agents.iter().zip(by_knot) {
            if self.variation == Variation::Phases {
                let total =
                    pulls.iter().fold(FloatPoint::default(), |total, &pull| total.plus(pull, 1.0));
                pulls.fill(if draft.turns() {
                    total
                } else {
                    FloatPoint { position: 0.0, ..total }
                });
            }
            for (knot, pull) in agent.knots.iter().zip(pulls).filter(|_| !draft.is_circular()) {
                if knot.position < TIE && pull.position > 0.0
                    || knot.position > 1.0 - TIE && pull.position < 0.0
                {
                    pull.position = 0.0;
                }
            }
        }
    }
}

fn step(draft: &mut Draft, slope: &Slope, moments: &mut [Vec<Moments>], stride: f64, memory: f64) {
    let free: Vec<usize> =
        (0..draft.agents.len()).filter(|&agent| draft.agents[agent].is_free()).collect();
    let (short, long) = (memory.min(MEMORY_OF_THE_MEAN), memory.min(MEMORY_OF_THE_SQUARE));
    for &agent in &free {
        for (moment, &pull) in moments[agent].iter_mut().zip(&slope.by_knot[agent]) {
            for (axis, pull) in draft.cone(agent).gradient(pull).into_iter().enumerate() {
                moment.mean[axis] = short * moment.mean[axis] + (1.0 - short) * pull;
                moment.square[axis] = long * moment.square[axis] + (1.0 - long) * pull * pull;
            }
        }
    }
    // Keeps a knot that hardly matters from being thrown about as far as one that does.
    let squares: Vec<f64> = moments.iter().flatten().flat_map(|moment| moment.square).collect();
    let damping = DAMPING * (squares.iter().sum::<f64>() / squares.len() as f64).sqrt() + 1e-100;
    for agent in free {
        let cone = draft.cone(agent);
        let stiffness =
            |knot: usize| moments[agent][knot].square.map(|square| square.sqrt() + damping);
        let uphill = |knot: usize| {
            cone.knot([0, 1].map(|axis| moments[agent][knot].mean[axis] / stiffness(knot)[axis]))
        };
        for (index, knot) in draft.agents[agent].knots.iter_mut().enumerate() {
            *knot = knot.plus(uphill(index), -stride);
        }
        draft.settle(agent, |knot| uphill(knot).position.abs() * stride, stiffness);
    }
}
