//! The constructions for a segment. All but the partition have idle time or target 1.

use super::paths::{agent, confined, exact, shuttle, tabled};
use super::{Result, check_size, checked_team, require};
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Point, Schedule};

fn with_unit_target(length: impl Into<Number>, agents: Vec<Agent>) -> Result<Schedule> {
    let mut schedule = Schedule::new(Fence::new(FenceKind::Segment, length.into())?, agents);
    schedule.set_target(Some(Number::ONE))?;
    Ok(schedule)
}

pub(crate) fn one_agent() -> Result<Schedule> {
    let path = [((0, 1), (0, 1)), ((1, 1), (1, 1)), ((3, 2), (1, 1)), ((5, 2), (0, 1))];
    with_unit_target(1, vec![tabled((1, 1), &path)?])
}

/// Each agent shuttles on a part of the fence in proportion to its speed.
pub(crate) fn partition(fence: Fence, speeds: &[Number]) -> Result<Schedule> {
    require(fence.kind != FenceKind::OneWayCircle, "a partition needs agents that can turn round")?;
    let one_way = fence.length() / checked_team(speeds)?;
    check_size(speeds.len() as f64, 3.0 * speeds.len() as f64, 2 * one_way.digits())?;
    let mut border = Number::ZERO;
    let agents = speeds.iter().map(|speed| {
        let start = Point::new(0, &border);
        border += speed * &one_way;
        shuttle(speed, start, &border)
    });
    Ok(Schedule::new(fence, agents.collect::<Result<Vec<_>>>()?))
}

const BLOCK_LENGTH: (i64, i64) = (25, 3);

fn block_shuttles(left: &Number) -> impl Iterator<Item = Result<Agent>> {
    (0..3).map(move |time| shuttle(5, Point::new(time, left), left + exact(BLOCK_LENGTH)))
}

pub(crate) fn zigzag_block() -> Result<Schedule> {
    with_unit_target(exact(BLOCK_LENGTH), block_shuttles(&Number::ZERO).collect::<Result<_>>()?)
}

/// The fast agents come first, three to a block, then the slow ones from left to right.
pub(crate) fn blocks(count: usize) -> Result<Schedule> {
    check_size(4.0 * count as f64 + 1.0, 12.0 * count as f64, 6)?;
    let joint = |index: usize| exact(BLOCK_LENGTH) * Number::from(index);
    let end = joint(count);
    let height = exact((5, 6));
    let mut agents = Vec::new();
    for block in 0..count {
        agents.extend(block_shuttles(&joint(block)));
    }
    // The agent at an end is in phase with the triangles there, which come `delay` after the left's.
    let at_end = |end: &Number, inside: Number, delay: Number| {
        let times = [(4, 3), (13, 6), (3, 1), (14, 3)].map(|time| exact(time) + &delay);
        agent(
            1,
            times
                .into_iter()
                .zip([end, &inside, end, end])
                .map(|(time, position)| Point::new(time, position)),
        )
    };
    agents.push(at_end(&Number::ZERO, height.clone(), Number::ZERO));
    agents.extend(
        (1..count)
            .map(joint)
            .map(|at| shuttle(1, Point::new(exact((13, 6)), &at + &height), at - &height)),
    );
    agents.push(at_end(&end, &end - &height, exact((-5, 3))));
    with_unit_target(end, agents.into_iter().collect::<Result<_>>()?)
}

pub(crate) fn six_agents() -> Result<Schedule> {
    let length = exact((7, 2));
    let mut agents: Vec<_> = (0..4).map(|time| shuttle(1, Point::new(time, 0), &length)).collect();
    // In sixths of a unit of time, and in thirds of the fence.
    let on_grid = |speed, points: &[(i64, i64)]| {
        tabled(
            speed,
            &points.iter().map(|&(time, third)| ((time, 6), (7 * third, 6))).collect::<Vec<_>>(),
        )
    };
    let fast = [
        (24, 0),
        (27, 1),
        (30, 0),
        (33, 1),
        (36, 0),
        (45, 3),
        (48, 2),
        (51, 3),
        (54, 2),
        (57, 3),
        (66, 0),
    ];
    agents.push(on_grid((7, 3), &fast));
    agents.push(on_grid((1, 2), &[(29, 1), (43, 2), (50, 2), (64, 1), (71, 1)]));
    with_unit_target(length, agents.into_iter().collect::<Result<_>>()?)
}

pub(crate) fn four_thirds(n: usize, length: usize) -> Result<Schedule> {
    let team = (n as f64 + 1.0) * length as f64 + n as f64 - 1.0;
    check_size(team, 3.0 * team + 4.0 * n as f64, 5)?;
    let n = n as i64;
    let length = length as i64;
    let fence = Number::ZERO..length.into();
    let fast = (1 - n..length)
        .map(|i| confined(&shuttle(1, Point::new(0, i), exact((2 * (i + n) - 1, 2)))?, &fence));
    let slow = (0..length).flat_map(|i| {
        (0..n).map(move |j| {
            shuttle(exact((1, 2 * n - 1)), Point::new(j, i + 1), exact((2 * i + 1, 2)))
        })
    });
    with_unit_target(length, fast.chain(slow).collect::<Result<_>>()?)
}

pub(crate) fn sweeper(m: usize) -> Result<Schedule> {
    require(m >= 2, "m must be at least 2")?;
    let team = (m as f64).powi(2) + m as f64;
    check_size(team, 3.0 * team + 8.0 * m as f64, 9)?;
    let m = m as i64;
    let length = m * (m - 1);
    let speed = 2 * m - 1;
    let fence = Number::ZERO..length.into();
    let turns = (1..).map(|i| Point::new(exact((i, 2 * m)), exact((i * speed, 2 * m))));
    let mut agents: Vec<_> = (turns.take_while(|turn| turn.position < (length + m).into()))
        .map(|turn| confined(&shuttle(1, turn.clone(), turn.position - m)?, &fence))
        .collect();
    // Times in units of 1 / speed.
    let second = m * speed + m;
    let sweeps = [
        (0, 0),
        (length, length),
        (2 * length, 0),
        (second, 0),
        (second + length, length),
        (2 * m * speed, 0),
    ];
    agents.push(agent(
        speed,
        sweeps.map(|(time, position)| Point::new(exact((time, speed)), position)),
    ));
    with_unit_target(length, agents.into_iter().collect::<Result<_>>()?)
}
