//! A grid with a period and a drift: one finite question for the SAT solver.

use std::sync::Arc;

use num_integer::Integer;

use super::grid::{Crew, Grid, Hop};
use crate::schedule::FenceKind;

/// A point of a lattice, in steps and cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct LatticePoint {
    pub(super) time: i64,
    pub(super) position: i64,
}

impl LatticePoint {
    pub(super) const ORIGIN: Self = Self { time: 0, position: 0 };

    pub(super) fn after(self, hop: Hop) -> Self {
        Self { time: self.time + hop.steps, position: self.position + hop.cells }
    }

    pub(super) fn before(self, hop: Hop) -> Self {
        Self { time: self.time - hop.steps, position: self.position - hop.cells }
    }
}

/// Guesses at what a solution is like. A right guess makes it far quicker to find, and a wrong one
/// rules nothing out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Guesses {
    /// The second half of the period is the first, seen from the segment's other end.
    pub(super) mirrored: bool,
    /// Nobody waits longer than it takes to get back in step with the period.
    pub(super) hurried: bool,
    /// Nobody moves below top speed.
    pub(super) top_speed_only: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Lattice {
    pub(super) grid: Arc<Grid>,
    /// The steps in the period, or up to the horizon.
    pub(super) steps: i64,
    /// The drift in cells, less than a lap; `None` for a finite schedule.
    pub(super) drift: Option<i64>,
    pub(super) guesses: Guesses,
    /// For some crews of one agent on a one-way circle, by index, the cells that it goes in a period.
    pub(super) advances: Vec<(usize, i64)>,
}

impl Lattice {
    pub(super) fn plain(grid: Arc<Grid>, steps: i64, drift: Option<i64>) -> Self {
        Self { grid, steps, drift, guesses: Guesses::default(), advances: Vec::new() }
    }

    /// The nodes of one period and lap, earliest first.
    pub(super) fn nodes(&self) -> impl Iterator<Item = LatticePoint> + use<> {
        let positions = self.grid.positions();
        (0..self.steps).flat_map(move |time| {
            (0..positions).map(move |position| LatticePoint { time, position })
        })
    }

    /// The copy of a node in the first period and lap.
    pub(super) fn reduce(&self, node: LatticePoint) -> LatticePoint {
        let (periods, time) = match self.drift {
            Some(_) => node.time.div_mod_floor(&self.steps),
            None => (0, node.time),
        };
        let position = node.position - periods * self.drift.unwrap_or(0);
        let is_circular = self.grid.is_circular();
        LatticePoint {
            time,
            position: if is_circular { position.rem_euclid(self.grid.cells) } else { position },
        }
    }

    /// A node's place in [`Self::nodes`]; `None` off a segment, or outside a finite schedule's times.
    pub(super) fn index_of(&self, node: LatticePoint) -> Option<usize> {
        let (LatticePoint { time, position }, positions) =
            (self.reduce(node), self.grid.positions());
        ((0..self.steps).contains(&time) && (0..positions).contains(&position))
            .then_some((time * positions + position) as usize)
    }

    /// The steps whose hops are chosen: half of a mirrored period, and otherwise all.
    pub(super) fn independent_steps(&self) -> i64 {
        if self.guesses.mirrored { self.steps / 2 } else { self.steps }
    }

    pub(super) fn advance_of(&self, crew: usize) -> Option<i64> {
        self.advances.iter().find(|(index, _)| *index == crew).map(|(_, advance)| *advance)
    }

    /// How far an agent whose hop is one cell can go in a period of a one-way circle, furthest first.
    pub(super) fn advances_of(&self, crew: &Crew) -> impl Iterator<Item = i64> + use<> {
        let lap = self.grid.cells;
        let is_one_way = self.grid.fence == FenceKind::OneWayCircle;
        let top = crew.top.filter(|top| top.cells == 1 && is_one_way);
        let furthest = top.zip(self.drift).map_or(0, |(top, drift)| {
            let hops = self.steps / top.steps;
            hops - (hops - drift).rem_euclid(lap)
        });
        (1..=furthest).rev().step_by(lap.max(1) as usize)
    }

    /// The steps after which everybody is back where they were.
    pub(super) fn steps_without_drift(&self) -> Option<i64> {
        let turns = |drift: i64| self.grid.cells / drift.gcd(&self.grid.cells);
        self.drift.map(|drift| if drift == 0 { self.steps } else { self.steps * turns(drift) })
    }

    /// What a crew may do at each node; nothing if it cannot keep up with the drift.
    pub(super) fn hops_of(&self, crew: &Crew) -> Vec<Hop> {
        let moves = crew.top.filter(|_| self.can_move(crew));
        if moves.is_none() && self.drift.is_some_and(|drift| drift != 0) {
            return Vec::new();
        }
        let slower = moves.and_then(Hop::slower).filter(|_| !self.guesses.top_speed_only);
        let forwards = moves.into_iter().chain(slower);
        let backwards = forwards
            .clone()
            .map(Hop::backwards)
            .filter(|_| self.grid.fence != FenceKind::OneWayCircle);
        let wait = (self.most_waits(crew) != Some(0)).then_some(Hop::WAIT);
        forwards.chain(backwards).chain(wait).collect()
    }

    /// False only if no way of moving at all is in step with the lattice. A crew's members may
    /// take each other's places, so a path may take as many periods as the crew has members.
    pub(super) fn can_move(&self, crew: &Crew) -> bool {
        let (Some(top), Some(drift)) = (crew.top, self.drift) else { return crew.top.is_some() };
        let cells = self.grid.cells;
        (1..=(crew.members.len() as i64).min(cells)).any(|periods| {
            let ahead = if drift == 0 { 0 } else { (periods * drift) % cells };
            let least_distance = match self.grid.fence {
                FenceKind::OneWayCircle if ahead == 0 => cells,
                FenceKind::OneWayCircle => ahead,
                _ => ahead.min(cells - ahead),
            };
            i128::from(least_distance * top.steps)
                <= i128::from(top.cells) * i128::from(periods * self.steps)
        })
    }

    /// The steps that all of a crew together may wait, of the independent ones, if the guesses limit them.
    pub(super) fn most_waits(&self, crew: &Crew) -> Option<usize> {
        let fewest = self.guesses.hurried.then(|| self.fewest_waits(crew.top?)).flatten()?;
        Some(fewest as usize * crew.members.len())
    }

    /// The steps that one agent with this hop must wait, of the independent ones, to keep in step.
    /// `None` if it cannot move and keep in step.
    pub(super) fn fewest_waits(&self, top: Hop) -> Option<i64> {
        let drift = self.drift?;
        let cells = self.grid.cells;
        let steps = self.independent_steps();
        let closes = |hops: i64| match self.grid.fence {
            FenceKind::OneWayCircle => (hops * top.cells - drift) % cells == 0,
            FenceKind::Circle => (0..=hops.min(cells))
                .any(|back| ((hops - 2 * back) * top.cells - drift) % cells == 0),
            _ if self.guesses.mirrored => (hops * top.cells - cells) % 2 == 0,
            _ => hops % 2 == 0,
        };
        let hops =
            (1..=steps / top.steps).rev().take(2 * cells as usize).find(|&hops| closes(hops))?;
        Some(steps - hops * top.steps)
    }
}
