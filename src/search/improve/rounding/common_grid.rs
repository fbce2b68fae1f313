//! Moves a schedule's breakpoints onto a common grid, so that all its numbers are short.
//!
//! Positions are rounded first, all alike, so turns that met still do. Of a time only the part
//! that is not spent travelling is rounded. So a leg at top speed stays at top speed, and the gaps
//! between such legs, one of which is mostly the idle time, have short numbers too.

use super::path_on_grid::{Mover, Placed, Travel};
use super::snap::{Landmarks, Snap, on_fence};
use crate::number::Number;
use crate::schedule::{Agent, Bends, Path, Point, Repeat, Schedule, Shift, Zone};

/// The period and the drift are rounded to at most so many steps, for the sake of paths that repeat
/// within the period. More would cost too much where dozens of agents repeat differently.
const LONGEST_STRIDE: i64 = 24;
/// A grid fits the drift if rounding moves it by less than this share of a cell.
const FIT: f64 = 1e-3;

/// What is the same for every grid.
pub(crate) struct Aligner<'a> {
    schedule: &'a Schedule,
    /// The free agents that stand, from left to right.
    standing: Vec<usize>,
    movers: Vec<Mover<'a>>,
    /// `None` if the paths must keep their cycles: a locked agent moves, or nothing repeats.
    repeat: Option<Repeat>,
    landmarks: Landmarks,
    /// The time in which a simple speed near the fastest agent's covers the fence.
    crossing: Number,
}

impl<'a> Aligner<'a> {
    pub(crate) fn of(schedule: &'a Schedule, locked: &[usize]) -> Option<Self> {
        let fence = &schedule.fence;
        let agent = |index: usize| &*schedule.agents[index];
        let free = (0..schedule.agents.len()).filter(|index| !locked.contains(index));
        let (moving, mut standing): (Vec<usize>, Vec<usize>) =
            free.partition(|&index| agent(index).path.moves());
        standing.sort_by_key(|&index| fence.wrap(&agent(index).path.first().position));
        let is_pinned =
            !schedule.is_periodic() || locked.iter().any(|&index| agent(index).path.moves());
        let repeat = Repeat::of(schedule)
            .ok()
            .filter(|_| !is_pinned)
            .map(|repeat| if schedule.has_a_landmark() { repeat.unrotated(fence) } else { repeat });
        let movers = moving.into_iter().map(|index| {
            let mut bends = Bends::of(schedule, &agent(index).path);
            // A line's own cycle means nothing, and need not divide the period.
            if let (Some(repeat), Some(cycle), [_]) = (&repeat, &mut bends.cycle, &bends.points[..])
            {
                *cycle = cycle.times(&(&repeat.period / &cycle.time));
            }
            Mover::new(index, agent(index), bends)
        });
        let movers: Vec<Mover> = movers.collect();
        let fastest = movers.iter().map(|mover| mover.agent.speed()).max().unwrap_or(&Number::ONE);
        let pace = match fastest {
            speed if *speed >= Number::ONE => speed.round().recip(),
            speed if speed.is_positive() => speed.recip().round(),
            _ => return None,
        };
        let ends = schedule.zones().iter().flat_map(|zone| [zone.from(), zone.to()]);
        let landmarks = Landmarks::of(schedule, ends.map(|end| end / fence.length()), locked);
        Some(Self {
            schedule,
            standing,
            movers,
            repeat,
            landmarks,
            crossing: fence.length() * pace,
        })
    }

    /// The least number of cells at which a time is a whole number of the grid's steps.
    pub(super) fn cells_for(&self, time: f64) -> Option<i64> {
        let share = time / self.crossing.to_f64();
        Number::simplest_near(share, share * 1e-6)?.denominator().to_i64()
    }

    /// The least number of cells at which the zones' ends and all sights are on the grid.
    pub(super) fn cells_for_the_problem(&self) -> Option<i64> {
        let zones = self.schedule.zones().iter();
        let lengths = (zones.clone().map(Zone::from).chain(zones.map(Zone::to)))
            .chain(self.schedule.agents().map(Agent::sight));
        let mut shares = lengths.map(|length| length / self.schedule.fence.length());
        shares.try_fold(1, |cells, share| ((share * cells).denominator() * cells).to_i64())
    }

    /// At least so many cells, and such that the drift is very nearly on the grid. Turns in
    /// different repeats that meet then still do.
    pub(super) fn cells_for_the_drift(&self, cells: i64) -> Option<i64> {
        let repeats = self.common_repeats();
        let drift = &self.repeat.as_ref()?.drift / self.schedule.fence.length() / &repeats;
        let near = Number::simplest_near(drift.to_f64(), FIT / cells as f64)?;
        let least = near.denominator().common_multiple(&repeats);
        ((Number::from(cells) / &least).ceil() * least).to_i64()
    }

    /// About how many legs an analysis reads.
    pub(crate) fn size(&self) -> usize {
        let repeated =
            |mover: &Mover| mover.bends.points.len() as f64 * self.repeats(mover).to_f64();
        (self.movers.iter().map(repeated).sum::<f64>() as usize)
            .max(self.schedule.leg_count())
            .max(1)
    }

    /// The schedule on a grid that cuts the fence into so many cells. `None` if some path then
    /// does not fit into a cycle that must stay. The result may still break a rule.
    pub(crate) fn aligned(&self, cells: i64, travel: Travel) -> Option<Schedule> {
        let fence = &self.schedule.fence;
        let mut aligned = self.schedule.clone();
        let step = Shift { time: &self.crossing / cells, position: fence.length() / cells };
        let snap = Snap::Grid(cells);
        let mut landmarks = self.landmarks.clone();
        for &index in &self.standing {
            let agent = &self.schedule.agents[index];
            let post = (&agent.path.first().position / fence.length()).to_f64();
            let post = landmarks.settle(snap, post, &(agent.sight() / fence.length()))?;
            aligned.agent_mut(index).path =
                Path::standing(Point::new(0, on_fence(fence, &(post * fence.length()))));
        }
        let stride = step.times(&self.common_repeats());
        let drift_change = self.repeat.as_ref().map_or(Number::ZERO, |repeat| {
            repeat.drift.nearest_multiple(&stride.position) - &repeat.drift
        });
        let place = |mover: &Mover| {
            let mut positions = mover.positions(fence, snap, &landmarks)?;
            if let Some(cycle) = &mover.bends.cycle {
                positions
                    .push(&positions[0] + &cycle.position + &drift_change / self.repeats(mover));
            }
            Some(Placed::new(positions, mover.agent.speed(), travel, &step.time))
        };
        let placed: Vec<Placed> = self.movers.iter().map(place).collect::<Option<_>>()?;
        let stretch = self.stretch(&placed, &step, &stride.time);
        for (mover, placed) in self.movers.iter().zip(&placed) {
            aligned.agent_mut(mover.index).path =
                mover.timed(placed, &stretch, &step)?.path(fence)?;
        }
        Some(aligned)
    }

    /// How often a mover runs its path in a period, if that can change.
    fn repeats(&self, mover: &Mover) -> Number {
        let both = self.repeat.as_ref().zip(mover.bends.cycle.as_ref());
        both.map_or(Number::ONE, |(repeat, cycle)| &repeat.period / &cycle.time)
    }

    /// With a period and a drift of a multiple of so many steps, each repeat of a path begins on the
    /// grid again, unless that is too much to ask.
    fn common_repeats(&self) -> Number {
        let mut repeats: Vec<Number> =
            self.movers.iter().map(|mover| self.repeats(mover)).collect();
        repeats.sort();
        repeats.iter().fold(Number::ONE, |common, repeats| {
            Some(common.common_multiple(repeats))
                .filter(|more| *more <= LONGEST_STRIDE.into())
                .unwrap_or(common)
        })
    }

    /// The factor that makes the period a multiple of `stride` in which every path fits.
    fn stretch(&self, placed: &[Placed], step: &Shift, stride: &Number) -> Number {
        let Some(Repeat { period, .. }) = &self.repeat else { return Number::ONE };
        let needs = self
            .movers
            .iter()
            .zip(placed)
            .map(|(mover, placed)| placed.need() * self.repeats(mover));
        let needed = (needs.max().unwrap_or_default() / stride).ceil().max(Number::ONE) * stride;
        // An agent that had no time to spare is given none.
        if self.movers.iter().any(|mover| mover.is_tight(&step.position)) {
            needed / period
        } else {
            needed.max(period.nearest_multiple(stride)) / period
        }
    }
}
