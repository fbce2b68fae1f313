//! The constructions for speeds 1, 1/2, 1/3, … on a unit one-way circle.

use super::paths::{Fraction, agent, exact, runner, tabled};
use super::{ConstructError, Result, require};
use crate::limits::{MAX_DIGITS, MAX_FILE_BYTES};
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Point, Schedule};

fn on_unit_circle(agents: impl IntoIterator<Item = Result<Agent>>) -> Result<Schedule> {
    Ok(Schedule::new(
        Fence::unit(FenceKind::OneWayCircle),
        agents.into_iter().collect::<Result<Vec<_>>>()?,
    ))
}

/// Agent `index`, taking `lap` for each lap and passing a point.
fn steady(index: i64, lap: i64, time: Number, position: Fraction) -> Result<Agent> {
    runner(exact((1, index)), &exact((1, lap)), Point::new(time, exact(position)), &Number::ONE)
}

fn first_six() -> Vec<Result<Agent>> {
    let in_halves = |index, points: [(i64, i64); 5]| {
        tabled((1, index), &points.map(|(time, position)| ((time, 2), (position, 2))))
    };
    vec![
        steady(1, 1, 0.into(), (0, 1)),
        steady(2, 2, 0.into(), (0, 1)),
        in_halves(3, [(5, 1), (7, 1), (13, 3), (15, 3), (21, 5)]),
        steady(4, 4, 3.into(), (0, 1)),
        in_halves(5, [(0, 0), (4, 0), (9, 1), (11, 1), (16, 2)]),
        in_halves(6, [(1, 1), (3, 1), (9, 2), (11, 2), (17, 3)]),
    ]
}

pub(crate) fn six() -> Result<Schedule> {
    on_unit_circle(first_six())
}

pub(crate) fn thirty_two() -> Result<Schedule> {
    let mut agents = first_six();
    agents.extend([steady(7, 8, exact((1, 3)), (0, 1)), steady(8, 8, exact((7, 3)), (0, 1))]);
    // The critical points that are left, in halves. Each gets a team that passes it every 8 units.
    let left = [(2, 0), (6, 0), (8, 0), (10, 0), (12, 0), (14, 0), (3, 1), (15, 1)];
    for (place, (time, position)) in left.into_iter().enumerate() {
        let members = if place < 4 { 2 } else { 4 };
        for member in 0..members {
            let passes = exact((time + 1, 2)) + 8 * member;
            agents.push(steady(agents.len() as i64 + 1, 8 * members, passes, (position, 2)));
        }
    }
    on_unit_circle(agents)
}

/// In each half of `tau`, the fastest agent and a fresh team together cover the whole circle.
pub(crate) fn finite(tau: &Number, horizon: &Number) -> Result<Schedule> {
    require(tau.is_positive() && *tau <= Number::ONE, "tau must be greater than 0 and at most 1")?;
    require(horizon.is_positive(), "the horizon must be greater than 0")?;
    let half = tau / 2;
    let rounds = (horizon / &half).ceil();
    check_team_size(&half, &rounds)?;
    let mut agents =
        vec![agent(1, [Point::new(0, 0), Point::new(&rounds * &half, &rounds * &half)])];
    for round in 0..rounds.to_i64().unwrap_or(0) {
        let (start, end) = (&half * round, &half * (round + 1));
        let mut reached = end.clone();
        let lap_done = &start + 1;
        while reached < lap_done {
            let speed = Number::from(agents.len() + 1).recip();
            let from = Point::new(&start, &reached);
            reached += &half * &speed;
            agents.push(agent(speed, [from, Point::new(&end, &reached)]));
        }
    }
    let mut schedule = on_unit_circle(agents)?;
    schedule.set_horizon(Some(horizon.clone()))?;
    schedule.set_target(Some(tau.clone()))?;
    Ok(schedule)
}

/// The team grows exponentially, so its size is estimated in floats before anything is built.
fn check_team_size(half: &Number, rounds: &Number) -> Result<()> {
    let share = half.recip().to_f64() - 1.0;
    let mut rounds_left = rounds.to_f64();
    let mut covered = 0.0;
    let mut bytes = 0.0;
    for index in 2_u32.. {
        // A position's denominator is about lcm(1, …, index), which is about e to that power.
        let digits = f64::from(index) * std::f64::consts::LOG10_E + 2.0 * half.digits() as f64;
        bytes += 4.0 * digits + 8.0 * half.digits() as f64 + 80.0;
        if bytes > MAX_FILE_BYTES as f64 || digits > MAX_DIGITS as f64 {
            return Err(ConstructError(format!(
                "it needs more than {index} agents, whose positions would pass the limit of {} MB in a file \
                 or {MAX_DIGITS} digits in a number; raise tau or lower the horizon",
                MAX_FILE_BYTES / 1_000_000
            )));
        }
        covered += 1.0 / f64::from(index);
        if covered >= share {
            (rounds_left, covered) = (rounds_left - 1.0, 0.0);
        }
        if rounds_left < 0.5 {
            break;
        }
    }
    Ok(())
}
