//! Chooses the relaxation to refute next: its score, how fine it is, and how much time it covers.
//!
//! A relaxation that is too coarse or too short has a solution, and a needlessly large one is slow. So
//! the smallest that is not known to have a solution goes first. Nothing here can make a bound wrong.

use crate::bounds::objective::targets;
use crate::bounds::{Objective, Relaxation, spread};
use crate::number::Number;
use crate::sat::MAX_LITERALS;
use crate::schedule::{Problem, Zone};

/// An attempt aims at one part in so many of the range that is still open. An eighth about triples the
/// time of a proof. The smaller steps serve where the best known schedule is far from the best possible.
const STEPS: [i64; 3] = [8, 24, 72];
/// The time that a relaxation covers, in targets. Segments mostly need 2, circles 4 and one-way circles 10.
const SPANS: [i64; 7] = [2, 3, 4, 5, 7, 10, 14];
/// How many of the zones' targets get spans of their own.
const REFERENCE_TARGETS: usize = 3;
/// The cells grow by one part in so many from level to level, which makes a formula half as large again.
const LEVEL_GROWTH: i64 = 5;
const MOST_CELLS: i64 = 100_000;

/// A score to rule out, and the relaxation for it.
#[derive(Clone, Debug)]
pub(super) struct Attempt {
    pub(super) score: Number,
    pub(super) relaxation: Relaxation,
    shape: Shape,
}

/// What decides whether an attempt can succeed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shape {
    /// The fewest cells of its level.
    cells: i64,
    /// The time that it covers, in the longest target. It is infinite if that is the whole horizon.
    span: f64,
    /// How far its score is below the best known, as a share of that.
    margin: f64,
}

pub(super) struct Agenda {
    /// The problem whose targets are met at score 1.
    unit: Problem,
    /// The targets that spans are counted in, at score 1. The longest is last.
    references: Vec<Number>,
    /// The score of the best known schedule.
    ceiling: Number,
    /// The score beyond which nothing need be ruled out.
    goal: Option<Number>,
    satisfiable: Vec<Shape>,
    undecided: Vec<Shape>,
    last_refuted: Option<Shape>,
}

impl Attempt {
    pub(super) fn shape(&self) -> Shape {
        self.shape
    }
}

impl Shape {
    /// Whether a solution for another shape suggests one for this. What a relaxation gives away is
    /// about one cell for each agent, so the margin that it needs falls as the cells grow.
    fn is_no_stricter_than(&self, other: &Self) -> bool {
        let finer_by = (self.cells as f64 / other.cells as f64).max(1.0);
        self.span <= other.span && self.margin * finer_by <= other.margin
    }
}

impl Agenda {
    pub(super) fn new(problem: &Problem, ceiling: Number, goal: Option<Number>) -> Self {
        let is_ratio = Objective::of(problem) != Objective::IdleTime;
        // Among zones with targets, one without asks for nothing.
        let weighed = |(zone, target): (&Zone, Option<&Number>)| {
            let weight = if is_ratio { target?.clone() } else { Number::ONE };
            zone.clone().with_target(Some(weight)).ok()
        };
        let zones: Vec<Zone> =
            problem.zones.iter().zip(targets(problem)).filter_map(weighed).collect();
        let weights =
            zones.iter().filter_map(Zone::target).chain(zones.is_empty().then_some(&Number::ONE));
        Self {
            references: spread(weights, REFERENCE_TARGETS).into_iter().cloned().collect(),
            unit: Problem { zones, ..problem.clone() },
            ceiling,
            goal,
            satisfiable: Vec::new(),
            undecided: Vec::new(),
            last_refuted: None,
        }
    }

    pub(super) fn note_satisfiable(&mut self, attempt: &Attempt) {
        self.satisfiable.push(attempt.shape);
    }

    pub(super) fn note_undecided(&mut self, attempt: &Attempt) {
        self.undecided.push(attempt.shape);
    }

    pub(super) fn note_refuted(&mut self, attempt: &Attempt) {
        self.last_refuted = Some(attempt.shape);
    }

    /// The attempt that promises most for its size, beyond a proven score. Those under way count as
    /// having failed. `None` if all that are left are too large.
    pub(super) fn next(&self, proven: &Number, under_way: &[Shape]) -> Option<Attempt> {
        let mut candidates = Vec::new();
        for step in STEPS.map(|parts| (&self.ceiling - proven) / parts) {
            let mut scores = [proven + &step * 2 / 3, proven + &step * 4 / 3];
            if let Some(goal) = self.goal.as_ref().filter(|&goal| *goal <= scores[1]) {
                scores = [goal.clone(), goal + &step / 3];
            }
            for reference in &self.references {
                let first = |span| self.coarsest(&scores, reference, span, under_way);
                candidates.extend(SPANS.into_iter().filter_map(first).map(|it| (it, step.clone())));
            }
        }
        let cost = |(attempt, step): &(Attempt, Number)| {
            // The span that served last is the likeliest to serve again.
            let change = self.last_refuted.map_or(1.0, |last| last.span / attempt.shape.span);
            let doubt = if change.is_normal() { change.max(change.recip()) } else { 1.0 };
            attempt.relaxation.size() * doubt / (step / &self.ceiling).to_f64()
        };
        candidates.into_iter().min_by(|one, other| cost(one).total_cmp(&cost(other))).map(|it| it.0)
    }

    /// The attempt with the fewest cells that may succeed, for a score between two and a span of so
    /// many of a reference target.
    fn coarsest(
        &self,
        scores: &[Number; 2],
        reference: &Number,
        span: i64,
        under_way: &[Shape],
    ) -> Option<Attempt> {
        let next_level = |&cells: &i64| Some(cells + cells / LEVEL_GROWTH + 1);
        let levels = std::iter::successors(Some(2), next_level).take_while(|&it| it <= MOST_CELLS);
        let longest = self.references.last()?;
        let on_level = |level: i64| {
            let (cells, score) = self.aligned(level, scores, reference);
            let is_whole =
                self.unit.horizon.as_ref().is_some_and(|it| *it <= &score * reference * span);
            let span = if is_whole { f64::INFINITY } else { (reference * span / longest).to_f64() };
            let margin = ((&self.ceiling - &score) / &self.ceiling).to_f64();
            (Shape { cells: level, span, margin }, cells, score)
        };
        let (shape, cells, score) = levels.map(on_level).find(|(shape, ..)| {
            let is_alike = |other: &Shape| (other.cells, other.span) == (shape.cells, shape.span);
            !self.satisfiable.iter().chain(under_way).any(|other| shape.is_no_stricter_than(other))
                && !under_way.iter().any(is_alike)
                && !self
                    .undecided
                    .iter()
                    .any(|other| is_alike(other) && shape.margin <= other.margin)
        })?;
        let relaxation =
            Relaxation::new(&self.aimed_at(&score)?, cells, &(&score * reference * span))?;
        (relaxation.size() <= MAX_LITERALS as f64).then_some(Attempt { score, relaxation, shape })
    }

    /// A number of cells in a level, and a score between two. If possible the reference target is
    /// then a whole number of ticks, since a part of a tick is given away as a whole one.
    fn aligned(&self, level: i64, [low, high]: &[Number; 2], reference: &Number) -> (i64, Number) {
        let fastest =
            self.unit.team.iter().map(|agent| &agent.speed).max().filter(|it| it.is_positive());
        let on_a_tick = |cells: i64| {
            let tick = self.unit.fence.length() / (fastest? * reference * cells);
            Some((cells, high.floor_div(&tick) * tick)).filter(|(_, score)| score >= low)
        };
        let simplest = || (level, Number::simplest_between(low, high));
        (level..=level + level / LEVEL_GROWTH).find_map(on_a_tick).unwrap_or_else(simplest)
    }

    /// The problem whose targets are met exactly when the score is at most this.
    fn aimed_at(&self, score: &Number) -> Option<Problem> {
        let scaled =
            |zone: &Zone| zone.clone().with_target(zone.target().map(|it| it * score)).ok();
        let zones = self.unit.zones.iter().map(scaled).collect::<Option<_>>()?;
        Some(Problem { zones, target: Some(score.clone()), ..self.unit.clone() })
    }
}
