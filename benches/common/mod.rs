//! The generated schedules that both benchmarks use.

use picket::{Agent, Fence, FenceKind, Number, Path, Point, Schedule};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn preset(command: &str) -> Schedule {
    let words: Vec<&str> = command.split(' ').collect();
    Schedule::preset(words[0], &words[1..]).unwrap()
}

/// Agents of speed 2 on a unit segment, each making `legs` random moves in a period of `legs`
/// and touching both ends. Coordinates are millionths, so there is no structure to exploit.
pub fn tangle(agents: usize, legs: usize, seed: u64) -> Schedule {
    const GRID: i64 = 1_000_000;
    let mut random = seeded(seed);
    let agent = |_| {
        let start = random.random_range(0..GRID);
        let mut points: Vec<(i64, i64)> = (0..legs as i64)
            .map(|leg| {
                (
                    start + leg * GRID + random.random_range(0..GRID / 2),
                    random.random_range(0..=GRID),
                )
            })
            .collect();
        let ends = rand::seq::index::sample(&mut random, legs, 2);
        (points[ends.index(0)].1, points[ends.index(1)].1) = (0, GRID);
        points.push((points[0].0 + legs as i64 * GRID, points[0].1));
        let points = points.into_iter().map(|(time, position)| {
            Point::new(Number::ratio(time, GRID), Number::ratio(position, GRID))
        });
        Agent::new(2.into(), Path::new(points).unwrap()).unwrap()
    };
    Schedule::new(Fence::new(FenceKind::Segment, 1.into()).unwrap(), (0..agents).map(agent))
}
