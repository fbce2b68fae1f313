//! Fixes that an agent cannot have reached: it jumps there from its way, and jumps back.
//!
//! A sprint or an excursion leaves samples on the way out and back, so its steps are no such jumps.

use super::quantile;
use crate::schedule::course::{SpacePoint, between, distance};

/// With fewer samples than this, none can be called a stray.
pub(crate) const SAMPLES_TO_OUTVOTE_A_STRAY: usize = 8;
/// How many times the brisk speed makes a jump: for one fix among calm steps, for up to two anywhere, and
/// for a longer burst. The second is beyond a walker's sprint, and the third beyond a lift in a car.
const LONE_JUMP: f64 = 3.0;
const JUMP: f64 = 8.0;
const BURST_JUMP: f64 = 50.0;
const LONGEST_BURST: usize = 60;
/// A step within this many times the median scatter is no jump, however quick.
const SCATTER: f64 = 5.0;
/// A step this many times as long as its neighbour is a dropout, across which a jump would not show.
const DROPOUT: f64 = 3.0;
/// Whoever patrols on the Earth can walk at this many metres a second, even if they mostly stand.
const WALKING: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct TimedPlace {
    pub(crate) time: f64,
    pub(crate) place: SpacePoint,
}

/// For each fix, in order of time, whether it is a stray.
pub(crate) fn find(fixes: &[TimedPlace], is_on_earth: bool) -> Vec<bool> {
    let mut is_stray = vec![false; fixes.len()];
    let Some(track) = Track::new(fixes, is_on_earth) else { return is_stray };
    let mut next = track.cold_start();
    is_stray[..next].fill(true);
    next += 1;
    while next < fixes.len() {
        let end = track.end_of_burst(next).unwrap_or(next);
        is_stray[next..end].fill(true);
        next = end + 1;
    }
    is_stray
}

/// The median distance of a fix from the line between its neighbours.
pub(crate) fn scatter(fixes: &[TimedPlace]) -> f64 {
    let residual = |three: &[TimedPlace]| {
        let share = (three[1].time - three[0].time) / (three[2].time - three[0].time);
        distance(three[1].place, between(three[0].place, three[2].place, share))
    };
    let mut residuals: Vec<f64> =
        fixes.windows(3).map(residual).filter(|it| it.is_finite()).collect();
    quantile(&mut residuals, 0.5).unwrap_or_default()
}

struct Track<'a> {
    fixes: &'a [TimedPlace],
    /// The speed that nine in ten of the moving steps stay below.
    brisk: f64,
    noise: f64,
}

impl<'a> Track<'a> {
    /// `None` if the track does not show what its agent can do.
    fn new(fixes: &'a [TimedPlace], is_on_earth: bool) -> Option<Self> {
        let speed = |from: TimedPlace, to: TimedPlace| {
            distance(from.place, to.place) / (to.time - from.time)
        };
        // No lone stray spoils both a step and the three steps around it.
        let both = |four: &[TimedPlace]| speed(four[1], four[2]).min(speed(four[0], four[3]));
        let mut speeds: Vec<f64> =
            fixes.windows(4).map(both).filter(|speed| speed.is_normal()).collect();
        let least = if is_on_earth { WALKING } else { 0.0 };
        let brisk = quantile(&mut speeds, 0.9).unwrap_or_default().max(least);
        (fixes.len() >= SAMPLES_TO_OUTVOTE_A_STRAY && brisk > 0.0).then(|| Self {
            fixes,
            brisk,
            noise: SCATTER * scatter(fixes),
        })
    }

    fn way(&self, from: usize, to: usize) -> f64 {
        distance(self.fixes[from].place, self.fixes[to].place)
    }

    fn time(&self, from: usize, to: usize) -> f64 {
        self.fixes[to].time - self.fixes[from].time
    }

    /// Two places at one time are no jump, since they may be those of two agents.
    fn jumps(&self, from: usize, to: usize, factor: f64) -> bool {
        let time = self.time(from, to);
        time > 0.0 && self.way(from, to) > self.noise.max(factor * self.brisk * time)
    }

    /// Whether the step to a fix is an ordinary one, or there is no such step.
    fn is_calm_before(&self, fix: usize) -> bool {
        fix == 0 || fix >= self.fixes.len() || !self.jumps(fix - 1, fix, LONE_JUMP)
    }

    /// How many fixes at the start are strays, as a receiver gives them before it has found itself.
    fn cold_start(&self) -> usize {
        let is_first_good = |&fix: &usize| {
            [0, fix - 1].iter().all(|&from| self.jumps(from, fix, factor_for(fix)))
                && self.is_calm_before(fix + 1)
        };
        (1..LONGEST_BURST.min(self.fixes.len() / 4)).find(is_first_good).unwrap_or(0)
    }

    /// The next good fix, if a burst of strays begins at this one. The fix before it is good.
    fn end_of_burst(&self, first: usize) -> Option<usize> {
        let good = first - 1;
        if self.is_lone_stray(first) {
            return Some(first + 1);
        }
        self.jumps(good, first, JUMP).then_some(())?;
        (first + 1..=self.fixes.len().min(first + LONGEST_BURST)).find(|&end| {
            let factor = factor_for(end - first);
            let returns = || {
                let least = self.way(good, first).min(self.way(end - 1, end));
                self.jumps(end - 1, end, factor) && self.way(good, end) <= least / 2.0
            };
            let ends_the_log = || end - first <= 2 && self.is_calm_before(good);
            self.jumps(good, first, factor)
                && if end == self.fixes.len() { ends_the_log() } else { returns() }
        })
    }

    fn is_lone_stray(&self, fix: usize) -> bool {
        let [before, after] = [fix - 1, fix + 1];
        if after == self.fixes.len() {
            return false;
        }
        let [out, back] = [self.jumps(before, fix, LONE_JUMP), self.jumps(fix, after, LONE_JUMP)];
        let ratio = self.time(before, fix) / self.time(fix, after);
        (out && (back || ratio <= 1.0 / DROPOUT) || back && ratio >= DROPOUT)
            && !self.jumps(before, after, LONE_JUMP / 2.0)
            && self.is_calm_before(before)
            && self.is_calm_before(after + 1)
    }
}

fn factor_for(strays_in_a_row: usize) -> f64 {
    if strays_in_a_row <= 2 { JUMP } else { BURST_JUMP }
}
