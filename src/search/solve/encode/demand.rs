//! What the free agents must cover: all that the locked ones leave, cell by cell.

use std::ops::Range;

use super::faces::{Line, Part};
use crate::control::Control;
use crate::coverage::{Analyser, Region, Regions, Scope, Side, Trapezoid};
use crate::number::Number;
use crate::schedule::{Schedule, Shift, Watch};
use crate::search::solve::attempt::Finding;
use crate::search::solve::grid;
use crate::search::solve::lattice::{Lattice, LatticePoint};
use crate::search::solve::task::Task;

/// The uncovered regions that locked agents may leave. Each needs clauses of its own.
const MAX_REGIONS: usize = 20_000;

/// A convex piece of the diagram in steps and cells, every point of which must have been seen
/// within the last `target` steps. At a station it has no width.
#[derive(Clone, Debug)]
pub(super) struct Need {
    shape: Trapezoid,
    pub(crate) target: Number,
}

/// The needs of one period of the locked agents, and the shifts that carry them to the others.
pub(crate) struct Demand {
    needs: Vec<Need>,
    repeat: Shift,
    /// After so many repeats the locked agents are back in step with the lattice.
    copies: i64,
}

impl Demand {
    /// `locked` is the task's, with the targets that hold on this lattice.
    pub(crate) fn new(
        task: &Task,
        locked: &Schedule,
        lattice: &Lattice,
        control: &Control,
    ) -> Result<Self, Finding> {
        let Regions::Found(regions) =
            Analyser::default().regions(locked, &Scope::Everywhere, MAX_REGIONS, control)?
        else {
            return Err(Finding::TooLarge);
        };
        let grid = &lattice.grid;
        let watch = Watch::of(locked);
        let never_changes = lattice.drift.is_some() && task.locked_repeat.is_none();
        let on_grid = |Side { position, start, end }: &Side| Side {
            position: position / &grid.cell,
            start: if never_changes { Number::ZERO } else { start / &grid.step },
            end: if never_changes { lattice.steps.into() } else { end / &grid.step },
        };
        // Whatever is seen at all is seen once in such a time.
        let longest_useful = lattice.steps_without_drift().unwrap_or(lattice.steps);
        let needs = regions.iter().flat_map(Region::pieces).filter_map(|piece| {
            let target = target_at(piece, locked, &watch)? / &grid.step;
            let shape = Trapezoid { left: on_grid(&piece.left), right: on_grid(&piece.right) };
            Some(Need { shape, target: target.min(longest_useful.into()) })
        });
        let repeat = repeat(task, lattice);
        let copies = grid::count(&copies(task, lattice)).ok_or(Finding::TooLarge)?;
        Ok(Self { needs: needs.collect(), repeat, copies })
    }

    /// An upper bound on the number that [`Self::parts`] gives.
    pub(crate) fn part_count(&self) -> f64 {
        let cells = |Need { shape: Trapezoid { left, right }, .. }: &Need| {
            let duration = (&left.end - &left.start).max(&right.end - &right.start).to_f64();
            let slant = (&left.start - &right.start).abs().max((&left.end - &right.end).abs());
            ((&right.position - &left.position).to_f64() + 2.0) * (duration + 2.0) + slant.to_f64()
        };
        self.needs.iter().map(cells).sum::<f64>() * self.copies as f64
    }

    /// Each cell that a need reaches, by its first corner, with the part of it that is needed.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (LatticePoint, Part)> {
        (0..self.copies).flat_map(move |copy| {
            let shift = self.repeat.times(&copy.into());
            self.needs
                .iter()
                .flat_map(move |need| parts_of(&need.shape.shifted(&shift), need.target.clone()))
        })
    }
}

fn target_at<'a>(piece: &Trapezoid, locked: &Schedule, watch: &'a Watch) -> Option<&'a Number> {
    let middle = locked.fence.wrap(&((&piece.left.position + &piece.right.position) / 2));
    if piece.left.position == piece.right.position {
        watch.stations.iter().find(|station| station.place == middle)?.target.as_ref()
    } else {
        watch.section_at(&middle)?.target.as_ref()
    }
}

/// How many different stretches of the demand each period of the lattice must cover at once.
pub(crate) fn folds(task: &Task, lattice: &Lattice) -> f64 {
    (copies(task, lattice) * repeat(task, lattice).time / lattice.steps).to_f64()
}

fn repeat(task: &Task, lattice: &Lattice) -> Shift {
    let grid = &lattice.grid;
    task.locked_repeat.as_ref().map_or(Shift::in_time(lattice.steps.into()), |own| Shift {
        time: &own.period / &grid.step,
        position: &own.drift / &grid.cell,
    })
}

/// The least number of repeats that makes whole periods of the lattice, and whole laps.
fn copies(task: &Task, lattice: &Lattice) -> Number {
    let Some(drift) = lattice.drift.filter(|_| !task.looks_the_same_everywhere) else {
        return Number::ONE;
    };
    let repeat = repeat(task, lattice);
    let periods = &repeat.time / lattice.steps;
    let slip = (&repeat.position - &periods * drift) * periods.denominator();
    let turns =
        if slip.is_zero() { Number::ONE } else { (slip / lattice.grid.cells).denominator() };
    periods.denominator() * turns
}

fn parts_of(
    shape: &Trapezoid,
    target: Number,
) -> impl Iterator<Item = (LatticePoint, Part)> + use<> {
    let Trapezoid { left, right } = shape;
    let through = |at_left: &Number, at_right: &Number| {
        let width = &right.position - &left.position;
        let slope = if width.is_zero() { Number::ZERO } else { (at_right - at_left) / width };
        Line { at_zero: at_left - &slope * &left.position, slope }
    };
    let (earliest, latest) = (through(&left.start, &right.start), through(&left.end, &right.end));
    let (from, to) = (left.position.clone(), right.position.clone());
    let columns = whole_numbers(&from, &to);
    (columns.start..columns.end.max(columns.start + 1)).flat_map(move |position| {
        let across = [(&from - position).max(Number::ZERO), (&to - position).min(Number::ONE)];
        let [earliest, latest] = [&earliest, &latest].map(|line| line.seen_from(0, position));
        let [starts, ends] = [&earliest, &latest].map(|line| across.each_ref().map(|x| line.at(x)));
        let ([first, all_begun], [none_ended, last]) = (in_order(starts), in_order(ends));
        let target = target.clone();
        whole_numbers(&first, &last).map(move |time| {
            // Leaving out a border that does not cut the cell makes most parts the same.
            let part = Part {
                across: across.clone(),
                earliest: if all_begun > time.into() {
                    earliest.seen_from(time, 0)
                } else {
                    Line::level(0)
                },
                latest: if none_ended < (time + 1).into() {
                    latest.seen_from(time, 0)
                } else {
                    Line::level(1)
                },
                target: target.clone(),
            };
            (LatticePoint { time, position }, part)
        })
    })
}

fn in_order([one, other]: [Number; 2]) -> [Number; 2] {
    if one <= other { [one, other] } else { [other, one] }
}

/// The starts of the unit intervals that reach between two numbers.
fn whole_numbers(from: &Number, to: &Number) -> Range<i64> {
    from.floor().to_i64().unwrap_or(0)..to.ceil().to_i64().unwrap_or(0)
}
