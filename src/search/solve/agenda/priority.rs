//! How long an attempt takes, and how unlikely it is to succeed.
//!
//! Both are estimates. They set the order of the attempts, and rule nothing out. The factors were
//! chosen by trial on the cases of `benches/solve.rs`.

use std::sync::Arc;

use crate::number::Number;
use crate::schedule::FenceKind;
use crate::search::solve::encode::demand;
use crate::search::solve::grid::{Crew, Grid, Hop, MAX_COUNT};
use crate::search::solve::lattice::{Guesses, Lattice};
use crate::search::solve::task::Task;

/// The known records gain a few per cent, so losing this share of a speed or a target doubles the odds.
const TELLING_LOSS: f64 = 0.03;
/// A tight problem is solved only where its numbers lie on the grid.
const OFF_THE_GRID: f64 = 8.0;
/// Most known schedules repeat after whole laps of one of their agents, or whole targets.
const ODD_PERIOD: f64 = 3.0;
/// On a one-way circle, flows take about so much longer than order encodings.
const NO_ORDER_ENCODING: f64 = 30.0;
/// The odds grow with the exponential of this times the squared logarithm of a lap over the best lap.
const OFF_THE_BEST_LAP: f64 = 6.0;
/// The odds for each guess that could be made and is not.
const GUESS_NOT_MADE: f64 = 4.0;

/// The known records repeat, without drift, after at least about so many targets.
const FEW_TARGETS: f64 = 4.0;
/// A period is rated by so many of the fastest crews. Formulas in which more than these move are
/// seldom solved, so a period that leaves out the others is no worse for it.
const LEADING_CREWS: usize = 6;

/// The most that the odds against a period or a variant may be, so that a schedule unlike the known
/// ones is still reached.
const LONGEST_ODDS: f64 = 3000.0;

/// What any attempt costs, as a count of literals.
const SIZE_OF_SETTING_UP: f64 = 5000.0;
/// What the smallest team needs.
pub(super) const LEAST_LITERALS_PER_NODE: f64 = 20.0;

/// About the least that each step of a period adds to the [`size`] of a grid's lattices.
pub(super) fn size_of_a_step(task: &Task, grid: &Grid) -> f64 {
    // In so long a period every crew can move, where in a short one the slowest may not.
    let grid = Arc::new(Grid { crews: leading(grid).to_vec(), ..grid.clone() });
    let mut long = Lattice::plain(grid, MAX_COUNT, task.given.is_periodic().then_some(0));
    long.guesses = Guesses { hurried: false, ..Guesses::possible(task, &long) };
    size(task, &long) / MAX_COUNT as f64 / 2.0
}

/// About how many literals a lattice's formula has.
pub(crate) fn size(task: &Task, lattice: &Lattice) -> f64 {
    let grid = &lattice.grid;
    let longest_useful = lattice.steps_without_drift().unwrap_or(lattice.steps) as f64;
    let target = task
        .targets
        .last()
        .map_or(0.0, |target| (target / &grid.step).to_f64())
        .min(longest_useful);
    let mut lines = 0.0;
    let mut bundles = 0.0;
    let mut per_node = 0.0;
    for (index, crew) in grid.crews.iter().enumerate() {
        let members = crew.members.len() as f64;
        let sight = crew.sight.to_f64();
        for hop in lattice.hops_of(crew) {
            let (steps, cells) = (hop.steps as f64, hop.cells.abs() as f64);
            if hop != Hop::WAIT {
                lines += steps + cells;
                bundles += 1.0;
            }
            per_node += match lattice.advance_of(index) {
                Some(advance) => 4.0 + 3.0 * advance as f64 / grid.cells as f64,
                None => 10.0 + 7.0 * members + 2.0 * (target + steps) * (cells + 2.0 * sight),
            };
        }
    }
    let faces = 1.0 + lines * lines / 8.0;
    let nodes = lattice.independent_steps() as f64 * grid.positions() as f64;
    // Finding the faces takes longer than writing them down for a few cells.
    SIZE_OF_SETTING_UP + nodes * (per_node + faces * bundles) + faces * lines * bundles
}

pub(super) fn against_grid(task: &Task, grid: &Grid) -> f64 {
    let target_loss = |target: &Number| {
        let whole_steps = task.target_on(&grid.step, target).floor_div(&grid.step);
        1.0 - (whole_steps * &grid.step / target).to_f64()
    };
    let target_loss = task.targets.iter().map(target_loss).fold(0.0, f64::max);
    let speed: f64 = task.free_abilities().map(|(_, ability)| ability.speed.to_f64()).sum();
    let kept: f64 = grid
        .crews
        .iter()
        .map(|crew| grid.speed_of(crew).to_f64() * crew.members.len() as f64)
        .sum();
    let speed_loss = if speed > 0.0 { 1.0 - kept / speed } else { 0.0 };

    let (sections, stations) = (task.watch.sections.iter(), task.watch.stations.iter());
    let mut places = (sections.flat_map(|section| [&section.place.start, &section.place.end]))
        .chain(stations.map(|station| &station.place))
        .chain(task.free_abilities().map(|(_, ability)| &ability.sight));
    let mut corners = task.locked.agents().flat_map(|agent| agent.path.points());
    let is_on = |value: &Number, unit: &Number| (value / unit).is_integer();
    let keeps_its_speed = |crew: &Crew| {
        crew.members.iter().all(|&agent| grid.speed_of(crew) == *task.given.agents[agent].speed())
    };
    let fits = [
        task.targets.iter().all(|target| is_on(&task.target_on(&grid.step, target), &grid.step)),
        grid.crews.iter().all(keeps_its_speed),
        places.all(|place| is_on(place, &grid.cell)),
        corners.all(|point| is_on(&point.time, &grid.step) && is_on(&point.position, &grid.cell)),
    ];
    let is_order_encoded = |crew: &Crew| crew.top.is_none_or(|top| top.cells == 1);
    let flows = if grid.fence == FenceKind::OneWayCircle && !grid.crews.iter().all(is_order_encoded)
    {
        NO_ORDER_ENCODING
    } else {
        1.0
    };
    let misfits = fits.iter().filter(|fits| !**fits).count();
    against_loss(target_loss + speed_loss)
        * OFF_THE_GRID.powi(misfits as i32)
        * flows
        * against_fineness(grid)
}

/// A finer grid takes more conflicts, as well as longer for each.
pub(super) fn against_fineness(grid: &Grid) -> f64 {
    (grid.cells.max(1) as f64).sqrt()
}

fn against_loss(share: f64) -> f64 {
    1.0 + (share / TELLING_LOSS).powi(2)
}

/// The conflicts that a solution takes grow with the number of targets that must fit in a period.
pub(super) fn against_length(task: &Task, grid: &Grid, steps: i64) -> f64 {
    let longest = task.targets.last().filter(|_| task.given.is_periodic());
    longest.map_or(1.0, |target| (&grid.step * steps / target).to_f64().max(1.0).sqrt())
}

/// The odds against a lattice's period, on top of those against its grid.
pub(super) fn against_period(task: &Task, lattice: &Lattice) -> f64 {
    let Some(drift) = lattice.drift else { return 1.0 };
    let grid = &lattice.grid;
    let steps = lattice.steps;
    let lap = grid.cells * if grid.is_circular() { 1 } else { 2 };
    let runs_laps = |top: Hop| {
        (Number::from(steps) * top.velocity() - drift).modulo(&lap.max(1).into()).is_zero()
    };
    let is_natural = task.locked_repeat.is_some()
        || grid.crews.iter().filter_map(|crew| crew.top).any(runs_laps)
        || task.targets.iter().any(|target| {
            (&grid.step * steps / task.target_on(&grid.step, target).max(grid.step.clone()))
                .is_integer()
        });
    let guessed = (if is_natural { 1.0 } else { ODD_PERIOD })
        * against_brevity(task, lattice)
        * against_loss(unused_speed(lattice))
        * against_best_advances(task, lattice);
    guessed.min(LONGEST_ODDS) * against_length(task, grid, steps) * demand::folds(task, lattice)
}

/// A diagram that repeats within a few targets has little room for anything new.
fn against_brevity(task: &Task, lattice: &Lattice) -> f64 {
    let targets = |steps: i64| (&lattice.grid.step * steps / &task.targets[0]).to_f64();
    lattice
        .steps_without_drift()
        .map_or(1.0, |steps| (FEW_TARGETS / targets(steps)).max(1.0).powi(2))
}

/// The odds against a lattice's guesses, on top of those against its grid and its period.
pub(super) fn against_variant(task: &Task, lattice: &Lattice) -> f64 {
    let of_advance = |&(crew, advance): &(usize, i64)| {
        let (crew, against) = (&lattice.grid.crews[crew], |top, advance| {
            against_advance(task, lattice, top, advance)
        });
        crew.top.map_or(1.0, |top| {
            against(top, advance)
                / lattice
                    .advances_of(crew)
                    .map(|other| against(top, other))
                    .fold(f64::MAX, f64::min)
        })
    };
    let of_advances: f64 = lattice.advances.iter().map(of_advance).product();
    against_guesses(task, lattice) * of_advances.min(LONGEST_ODDS)
}

/// The share of the team's speed that keeping in step with the lattice costs. A short wait costs
/// next to nothing, since an agent needs some slack anyway.
fn unused_speed(lattice: &Lattice) -> f64 {
    let speed = |crew: &Crew| {
        crew.top.map_or(0.0, |top| top.velocity().to_f64()) * crew.members.len() as f64
    };
    let unused = |crew: &Crew| {
        let waits = crew.top.and_then(|top| lattice.fewest_waits(top));
        let share = match waits {
            None => 1.0,
            // There the laps are rated one by one, and the best are seldom the most.
            Some(_) if lattice.grid.fence == FenceKind::OneWayCircle => 0.0,
            Some(waits) => waits as f64 / lattice.independent_steps() as f64,
        };
        // The members of a crew can take turns to keep in step.
        speed(crew) * (share / crew.members.len() as f64).powi(2)
    };
    let crews = leading(&lattice.grid);
    crews.iter().map(unused).sum::<f64>()
        / crews.iter().map(speed).sum::<f64>().max(f64::MIN_POSITIVE)
}

fn leading(grid: &Grid) -> &[Crew] {
    &grid.crews[..grid.crews.len().min(LEADING_CREWS)]
}

fn against_guesses(task: &Task, lattice: &Lattice) -> f64 {
    let (Guesses { mirrored, hurried, top_speed_only }, possible) =
        (lattice.guesses, Guesses::possible(task, lattice));
    let not_made = [
        possible.mirrored && !mirrored,
        possible.hurried && !hurried,
        possible.top_speed_only && !top_speed_only,
    ];
    GUESS_NOT_MADE.powi(not_made.iter().filter(|it| **it).count() as i32)
}

/// Against an agent on a one-way circle going so many cells in a period.
///
/// A visit is of use only if the agent's next one is whole targets later, so the best laps take the
/// least whole number of targets that its speed allows. Going faster takes away its slack.
fn against_advance(task: &Task, lattice: &Lattice, top: Hop, advance: i64) -> f64 {
    let grid = &lattice.grid;
    let target = (task.target_on(&grid.step, &task.targets[0]) / &grid.step).to_f64();
    let best_lap = (grid.cells as f64 / top.velocity().to_f64() / target).ceil() * target;
    let laps = advance as f64 / grid.cells as f64;
    let off = (laps * best_lap / lattice.steps as f64).ln();
    (OFF_THE_BEST_LAP * off * off).exp()
}

/// The odds against the likeliest advances of all order-encoded crews, and the agents that cannot move at
/// all.
fn against_best_advances(task: &Task, lattice: &Lattice) -> f64 {
    let best = |crew: &Crew| {
        let top = crew.top?;
        lattice
            .advances_of(crew)
            .map(|advance| against_advance(task, lattice, top, advance))
            .reduce(f64::min)
    };
    lattice.grid.crews.iter().filter_map(best).product()
}
