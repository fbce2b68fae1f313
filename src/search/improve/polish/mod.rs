//! Lowers the worst gaps together, by a series of linear programs within a trust radius.
//!
//! This file runs the series; read it first. `linear_model.rs` builds and solves one program.

mod linear_model;
mod overlap;

use std::collections::BTreeSet;

use super::draft::Draft;
use super::draft::float_coverage::{FloatCoverage, FloatGap, TIE};
use super::moves::descent::Variation;
use crate::control::Control;
use linear_model::{LinearForm, LinearModel};
use overlap::Overlap;

/// Keeps one linear program to a small fraction of a second.
const MAX_GAPS: usize = 250;
const MAX_KNOTS: usize = 400;

/// The trust radius, as a share of the idle time: at first, at most, and when polishing ends.
/// These and the constants below are as they were when the search was written, and have not been
/// measured one by one.
const FIRST_RADIUS: f64 = 0.03;
const LARGEST_RADIUS: f64 = 0.2;
const SMALLEST_RADIUS: f64 = 1e-7;

/// A step is kept if it gains the first share of what its program promised. With the second share
/// the radius grows, and otherwise it shrinks.
const ENOUGH_OF_THE_PROMISE: f64 = 0.05;
const MOST_OF_THE_PROMISE: f64 = 0.6;
const GROWTH: f64 = 2.0;
const SHRINKAGE: f64 = 0.7;

/// A gap that is this many times the guess at the idle time is taken for a sliver's.
const SLIVER: f64 = 1.1;

/// The polished draft and its idle time. `guess` is about what that is, slivers aside.
pub(super) fn polish(
    draft: Draft,
    variation: Variation,
    guess: f64,
    iterations: u32,
    control: &Control,
) -> Option<(Draft, f64)> {
    let knots: usize = draft.agents.iter().map(|agent| agent.knots.len()).sum();
    let variation = if knots > MAX_KNOTS { Variation::Phases } else { variation };
    let coverage = FloatCoverage::complete(&draft, guess, 0.5, control)?;
    let mut polisher = Polisher {
        radius: draft.plain_time(coverage.idle.min(guess)) * FIRST_RADIUS,
        draft,
        coverage,
        variation,
        overlaps: BTreeSet::new(),
        control,
    };
    if variation == Variation::Shapes && polisher.coverage.idle > SLIVER * guess {
        polisher.weld(SLIVER * guess);
    }
    let mut learnt = Vec::new();
    for _ in 0..iterations {
        if control.is_stopped()
            || polisher.radius
                <= polisher.coverage.idle * SMALLEST_RADIUS / polisher.draft.heaviest()
            || polisher.coverage.idle <= 0.0
            || !polisher.step(&mut learnt)
        {
            break;
        }
    }
    Some((polisher.draft, polisher.coverage.idle))
}

struct Polisher<'a> {
    draft: Draft,
    coverage: FloatCoverage,
    variation: Variation,
    radius: f64,
    overlaps: BTreeSet<Overlap>,
    control: &'a Control,
}

impl Polisher<'_> {
    fn model(&self) -> LinearModel<'_> {
        LinearModel { draft: &self.draft, variation: self.variation }
    }

    /// The longest gaps of a coverage that could become the worst within the radius.
    fn threats(
        &self,
        model: LinearModel<'_>,
        coverage: &FloatCoverage,
        level: f64,
        wanted: impl Fn(&FloatGap, usize) -> bool,
    ) -> Vec<LinearForm> {
        // Each side has a copy in every period, and one is enough.
        let is_first_copy = |gap: &FloatGap, side: usize| {
            gap.starts[side] >= -1e-9 || gap.lengths[side] / gap.weight > model.draft.span
        };
        let mut sides: Vec<(&FloatGap, usize)> = coverage
            .sides()
            .filter(|&(gap, side)| wanted(gap, side) && is_first_copy(gap, side))
            .collect();
        sides.sort_by(|one, other| other.0.lengths[other.1].total_cmp(&one.0.lengths[one.1]));
        let forms =
            sides.into_iter().take(4 * MAX_GAPS).map(|(gap, side)| model.gap(coverage, gap, side));
        let mut seen = BTreeSet::new();
        let threats =
            forms.filter(|form| form.value + (model.sensitivity(form) + 1.0) * self.radius > level);
        threats.filter(|form| seen.insert(form.fingerprint(level))).take(MAX_GAPS).collect()
    }

    fn solve(&self, gaps: &[LinearForm], level: f64) -> Option<(Draft, f64)> {
        let conditions: Vec<LinearForm> =
            self.overlaps.iter().map(|overlap| overlap.shortfall(self.model())).collect();
        self.model()
            .best_change(gaps, &conditions, level, self.radius)
            .filter(|(trial, _)| !trial.is_too_large())
    }

    /// Tries to close the narrow slivers that hold the gaps above some level.
    fn weld(&mut self, level: f64) {
        let model = self.model();
        let fastest = self.draft.agents.iter().map(|agent| agent.speed).fold(0.0, f64::max);
        let gaps = self
            .threats(model, &self.coverage, level / SLIVER, |gap, side| gap.lengths[side] <= level);
        self.overlaps =
            Overlap::wanted(&self.coverage, model, level, model, self.radius * fastest / 2.0)
                .into_iter()
                .collect();
        let welded = (!self.overlaps.is_empty()).then(|| self.solve(&gaps, level)).flatten();
        match welded.and_then(|(draft, _)| {
            Some((FloatCoverage::complete(&draft, level, 0.5, self.control)?, draft))
        }) {
            Some((coverage, draft)) if coverage.idle < self.coverage.idle => {
                (self.coverage, self.draft) = (coverage, draft);
            }
            _ => self.overlaps.clear(),
        }
    }

    /// Solves one program; false if no gain is in sight. `learnt` holds the gaps that spoiled
    /// earlier tries from the same draft.
    fn step(&mut self, learnt: &mut Vec<LinearForm>) -> bool {
        let model = self.model();
        let idle = self.coverage.idle;
        let mut gaps = self.threats(model, &self.coverage, idle, |_, _| true);
        gaps.extend(learnt.iter().cloned());
        let solved = self.solve(&gaps, idle);
        let Some((trial, promised)) =
            solved.filter(|(_, promised)| *promised < idle * (1.0 - 1e-9))
        else {
            // What was learnt far away may mislead close by.
            self.radius /= 4.0;
            return !std::mem::take(learnt).is_empty();
        };
        let Some(coverage) = FloatCoverage::of(&trial, idle * 0.5, idle * 1.25, self.control)
        else {
            return false;
        };
        let kept = (idle - coverage.idle) / (idle - promised);
        if kept > ENOUGH_OF_THE_PROMISE {
            self.radius = (self.radius
                * if kept > MOST_OF_THE_PROMISE { GROWTH } else { SHRINKAGE })
            .min(self.draft.plain_time(idle) * LARGEST_RADIUS);
            (self.draft, self.coverage) = (trial, coverage);
            learnt.clear();
            return true;
        }
        let tried = LinearModel { draft: &trial, ..model };
        let mut slivers = Overlap::wanted(&coverage, tried, idle, model, 3.0 * TIE);
        slivers.retain(|sliver| !self.overlaps.contains(sliver));
        if !slivers.is_empty() {
            self.overlaps.extend(slivers);
        } else if learnt.is_empty() && coverage.idle < idle * 1.2 {
            let spoilers =
                self.threats(tried, &coverage, promised, |gap, side| gap.lengths[side] > promised);
            learnt.extend(
                spoilers.into_iter().take(MAX_GAPS / 4).map(|form| model.rebased(form, &trial)),
            );
        } else {
            learnt.clear();
            self.radius /= 3.0;
        }
        true
    }
}
