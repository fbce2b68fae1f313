//! Gaps and rules as linear functions of a small change to a draft, and the best such change.

use std::collections::BTreeMap;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

use crate::schedule::{FenceKind, FloatPoint};
use crate::search::improve::draft::edges::DraftEdge;
use crate::search::improve::draft::float_coverage::{EventCause, FloatCoverage, FloatGap};
use crate::search::improve::draft::{Draft, KnotCopy};
use crate::search::improve::moves::descent::Variation;

/// A number of the draft that may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    Span,
    Drift,
    /// An agent and a knot. Where shapes are kept, knot 0 stands for all.
    Time(usize, usize),
    Position(usize, usize),
}

/// `value + Σ factor × change`.
#[derive(Clone, Debug, Default)]
pub(super) struct LinearForm {
    pub(crate) value: f64,
    factors: BTreeMap<Unknown, f64>,
}

impl LinearForm {
    /// A key that is equal for forms that differ only by rounding, in values of about `size`.
    pub(super) fn fingerprint(&self, size: f64) -> impl Ord + use<> {
        let factors =
            self.factors.iter().map(|(&unknown, factor)| (unknown, (factor * 1e7).round() as i64));
        (
            (self.value / size * 1e9).round() as i64,
            factors.filter(|(_, factor)| *factor != 0).collect::<Vec<_>>(),
        )
    }
}

/// Says which numbers of a draft may change, and how others depend on them.
#[derive(Clone, Copy)]
pub(super) struct LinearModel<'a> {
    pub(crate) draft: &'a Draft,
    pub(crate) variation: Variation,
}

impl LinearModel<'_> {
    fn knot_of(self, knot: usize) -> usize {
        if self.variation == Variation::Shapes { knot } else { 0 }
    }

    /// Adds the change of a knot copy's time and position, times the two parts of `by`.
    fn add_copy(self, form: &mut LinearForm, copy: KnotCopy, by: FloatPoint) {
        let draft = self.draft;
        let agent = &self.draft.agents[copy.agent];
        let mut add = |unknown, factor: f64, allowed: bool| {
            if allowed && factor != 0.0 {
                *form.factors.entry(unknown).or_default() += factor;
            }
        };
        let knot = self.knot_of(copy.knot);
        let shapes = self.variation == Variation::Shapes;
        add(Unknown::Time(copy.agent, knot), by.time, agent.is_free());
        add(
            Unknown::Position(copy.agent, knot),
            by.position,
            agent.is_free() && (shapes || draft.turns()),
        );
        let periods = f64::from(copy.repeat) / f64::from(agent.repeats);
        let elastic = shapes && !draft.is_pinned();
        add(Unknown::Span, by.time * periods, elastic);
        add(Unknown::Drift, by.position * periods, elastic && draft.turns());
    }

    /// Adds the change of the time at which an edge passes a fixed position.
    fn add_visit(self, form: &mut LinearForm, edge: &DraftEdge, position: f64, factor: f64) {
        let along = edge.share(position);
        for (copy, part) in edge.copies.into_iter().flatten().zip([1.0 - along, along]) {
            self.add_copy(form, copy, FloatPoint::new(factor * part, -factor * part * edge.pace));
        }
    }

    /// The length of a gap at one side, whose position moves with whatever caused the event.
    pub(crate) fn gap(self, coverage: &FloatCoverage, gap: &FloatGap, side: usize) -> LinearForm {
        let earlier = &coverage.edges[gap.earlier];
        let later = &coverage.edges[gap.later];
        let event = gap.events[side];
        let mut form = LinearForm { value: gap.lengths[side], ..LinearForm::default() };
        self.add_visit(&mut form, later, event.position, gap.weight);
        self.add_visit(&mut form, earlier, event.position, -gap.weight);
        let widening = (later.pace - earlier.pace) * gap.weight;
        match event.cause {
            EventCause::Border | EventCause::Station => {}
            EventCause::Start(copy) | EventCause::End(copy) => {
                self.add_copy(&mut form, copy, FloatPoint::new(0.0, widening));
            }
            EventCause::Crossing(one, other) => {
                let (one, other) = (&coverage.edges[one], &coverage.edges[other]);
                let factor = widening / (other.pace - one.pace);
                self.add_visit(&mut form, one, event.position, factor);
                self.add_visit(&mut form, other, event.position, -factor);
            }
        }
        form
    }

    /// A weighted sum of sites' times and positions, plus a constant.
    pub(crate) fn sum(
        self,
        terms: impl IntoIterator<Item = (KnotCopy, FloatPoint)>,
        constant: f64,
    ) -> LinearForm {
        let mut form = LinearForm { value: constant, ..LinearForm::default() };
        for (copy, by) in terms {
            let place = self.draft.place(copy);
            form.value += place.time * by.time + place.position * by.position;
            self.add_copy(&mut form, copy, by);
        }
        form
    }

    /// A form taken at another draft of the same structure, as a function of changes to this one.
    pub(super) fn rebased(self, mut form: LinearForm, taken_at: &Draft) -> LinearForm {
        let of = |draft: &Draft, unknown| match unknown {
            Unknown::Span => draft.span,
            Unknown::Drift => draft.drift,
            Unknown::Time(agent, knot) => draft.agents[agent].knots[knot].time,
            Unknown::Position(agent, knot) => draft.agents[agent].knots[knot].position,
        };
        form.value += form
            .factors
            .iter()
            .map(|(&unknown, factor)| factor * (of(self.draft, unknown) - of(taken_at, unknown)))
            .sum::<f64>();
        form
    }

    /// The rules, each as a form in units of time that must not be positive.
    fn rules(self) -> Vec<LinearForm> {
        let draft = self.draft;
        let mut rules = Vec::new();
        for (index, agent) in draft
            .agents
            .iter()
            .enumerate()
            .filter(|(_, agent)| agent.is_free() && self.variation == Variation::Shapes)
        {
            let copy = |knot| KnotCopy { agent: index, knot, repeat: 0, lap: 0, side: 0 };
            let pace = 1.0 / agent.speed;
            let backwards = FloatPoint::new(
                if draft.kind == FenceKind::OneWayCircle { 0.0 } else { -1.0 },
                -pace,
            );
            for from in (0..draft.legs(agent).count()).map(copy) {
                for by in [FloatPoint::new(-1.0, pace), backwards] {
                    rules.push(self.sum(
                        [(draft.next(from), by), (from, FloatPoint::default().plus(by, -1.0))],
                        0.0,
                    ));
                }
            }
            for knot in (0..agent.knots.len()).map(copy).filter(|_| !draft.is_circular()) {
                rules.extend([
                    self.sum([(knot, FloatPoint::new(0.0, -pace))], 0.0),
                    self.sum([(knot, FloatPoint::new(0.0, pace))], -pace),
                ]);
            }
        }
        rules
    }

    /// How far an unknown may change for each unit of the trust radius, which is a time.
    fn scale(self, unknown: Unknown) -> f64 {
        match unknown {
            Unknown::Span | Unknown::Time(..) => 1.0,
            Unknown::Position(agent, _) => self.draft.agents[agent].speed,
            Unknown::Drift => {
                self.draft.agents.iter().map(|agent| agent.speed).fold(0.0, f64::max) / 2.0
            }
        }
    }

    /// The most that a form can change for each unit of the trust radius.
    pub(super) fn sensitivity(self, form: &LinearForm) -> f64 {
        form.factors.iter().map(|(&unknown, factor)| factor.abs() * self.scale(unknown)).sum()
    }

    /// The draft, changed by at most `radius`, whose longest of `gaps` is least while the rules
    /// hold and no form of `conditions` is positive; and that length. `level` is about that length.
    pub(super) fn best_change(
        self,
        gaps: &[LinearForm],
        conditions: &[LinearForm],
        level: f64,
        radius: f64,
    ) -> Option<(Draft, f64)> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let longest = problem.add_var(1.0, (-100.0 * self.draft.heaviest(), f64::INFINITY));
        // A change is a rise less a fall, each with a small price, so that nothing moves for no gain.
        let mut variables: BTreeMap<Unknown, [Variable; 2]> = BTreeMap::new();
        let rules = self.rules();
        let limits = conditions
            .iter()
            .chain(&rules)
            .filter(|form| form.value + self.sensitivity(form) * radius > 0.0);
        for (form, is_gap) in
            gaps.iter().map(|form| (form, true)).chain(limits.map(|form| (form, false)))
        {
            let mut row = if is_gap { vec![(longest, -1.0)] } else { Vec::new() };
            for (&unknown, factor) in &form.factors {
                let factor = factor * self.scale(unknown);
                if factor.abs() > 1e-9 {
                    let [rise, fall] = *variables
                        .entry(unknown)
                        .or_insert_with(|| [(); 2].map(|()| problem.add_var(1e-5, (0.0, 1.0))));
                    row.extend([(rise, factor), (fall, -factor)]);
                }
            }
            if !row.is_empty() {
                problem.add_constraint(
                    row,
                    ComparisonOp::Le,
                    (if is_gap { level } else { 0.0 } - form.value) / radius,
                );
            }
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        let change = |unknown| {
            variables.get(&unknown).map_or(0.0, |&[rise, fall]| {
                (solution.var_value(rise) - solution.var_value(fall)) * radius * self.scale(unknown)
            })
        };
        let mut draft = self.draft.clone();
        draft.span = (draft.span + change(Unknown::Span)).max(draft.span / 2.0);
        draft.drift += change(Unknown::Drift);
        for (index, agent) in draft.agents.iter_mut().enumerate() {
            for (knot, at) in agent.knots.iter_mut().enumerate() {
                let knot = self.knot_of(knot);
                *at = at.plus(
                    FloatPoint::new(
                        change(Unknown::Time(index, knot)),
                        change(Unknown::Position(index, knot)),
                    ),
                    1.0,
                );
            }
        }
        for index in (0..draft.agents.len()).filter(|&index| self.draft.agents[index].is_free()) {
            draft.project(index, |_| [1.0; 2]);
        }
        Some((draft, level + solution.var_value(longest) * radius))
    }
}
