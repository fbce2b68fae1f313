//! An added or a faster agent never gives a worse plan.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::random_problem;
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{Ability, Fence, FenceKind, Problem, Zone};
use crate::search::plan::strategies::squads::records;
use crate::search::plan::{Plan, Repertoire, strategies};
use crate::testing::seeded;

/// The speeds of a few records, each at a scale of its own and slightly off, and some strays.
/// Teams drawn evenly would hardly ever suit a record.
pub(super) fn team_near_records(
    random: &mut impl Rng,
    kind: FenceKind,
    most: usize,
) -> Vec<Number> {
    let mut records = records::of_segments(30);
    records.extend(records::of_circles(kind, 32).cloned());
    let mut speeds: Vec<Number> = (0..random.random_range(0..3))
        .map(|_| Number::ratio(random.random_range(1..20), 6))
        .collect();
    for _ in 0..random.random_range(1..=most) {
        let record =
            records.choose_weighted(random, |record| 1.0 / record.size().pow(2) as f64).unwrap();
        let scale = Number::ratio(random.random_range(2..6), 2);
        for tier in record.tiers.iter().flat_map(|tier| std::iter::repeat_n(tier, tier.count)) {
            speeds.push(&tier.speed * &scale * Number::ratio(random.random_range(200..203), 200));
        }
    }
    speeds.shuffle(random);
    speeds
}

/// Speeds up one agent, by a little or by much, or adds one anywhere in the order.
fn strengthen(team: &mut Vec<Ability>, random: &mut impl Rng) {
    let agent = random.random_range(0..team.len());
    let step = Number::ratio(random.random_range(1..9), *[300, 30, 3].choose(random).unwrap());
    match random.random_range(0..4) {
        0 => team.insert(random.random_range(0..=team.len()), team[agent].clone()),
        1 => team.insert(agent, Ability { speed: step, sight: Number::ZERO }),
        _ => team[agent].speed += step,
    }
}

#[test]
fn on_a_whole_fence_a_better_team_never_gets_a_worse_plan() {
    let mut random = seeded(1);
    let mut won_by_records = [0; 3];
    for round in 0..90 {
        let kind = FenceKind::ALL[round % 3];
        let mut problem =
            Problem::ideal(Fence::unit(kind), team_near_records(&mut random, kind, 2));
        let mut before = Plan::new(&problem).unwrap();
        let textbook = Plan::with(&problem, Repertoire::Textbook, &Control::default()).unwrap();
        won_by_records[round % 3] += usize::from(before.grade.score() < textbook.grade.score());
        for _ in 0..3 {
            strengthen(&mut problem.team, &mut random);
            let after = Plan::new(&problem).unwrap();
            assert!(after.grade.score() <= before.grade.score(), "{problem:?}");
            before = after;
        }
    }
    assert!(!won_by_records.contains(&0), "{won_by_records:?}");
}

/// The formulas alone are quick enough for many more steps, and for teams too large to pack.
#[test]
fn no_step_of_a_growing_team_makes_the_best_formula_worse() {
    let mut random = seeded(2);
    let fence = Fence::unit(FenceKind::Segment);
    for _ in 0..40 {
        let mut team =
            Problem::ideal(fence.clone(), team_near_records(&mut random, fence.kind, 5)).team;
        let mut before = None;
        for _ in 0..20 {
            let speeds: Vec<Number> = team.iter().map(|agent| agent.speed.clone()).collect();
            let strategies = strategies::applicable(
                &fence,
                &speeds,
                Repertoire::WithRecords,
                &Control::default(),
            );
            let best = strategies.into_iter().map(|strategy| strategy.idle_time).min();
            assert!(before.is_none() || best <= before, "{speeds:?}");
            before = best;
            strengthen(&mut team, &mut random);
        }
    }
}

/// Some zones of uneven widths, which leave it to the order of the agents who gets which.
fn scattered_zones(random: &mut impl Rng, length: &Number) -> Vec<Zone> {
    let mut ends: Vec<i64> =
        (0..2 * random.random_range(1..7)).map(|_| random.random_range(0..60)).collect();
    ends.sort_unstable();
    let zone = |ends: &[i64; 2]| {
        let [from, to] = ends.map(|end| length * Number::ratio(end, 60));
        Zone::new(from, to).unwrap()
    };
    ends.as_chunks().0.iter().map(zone).collect()
}

#[test]
fn with_sight_or_zones_of_one_target_a_better_team_never_gets_a_worse_plan() {
    let mut random = seeded(3);
    let mut compared = 0;
    for round in 0..120 {
        let mut problem = random_problem(&mut random, false);
        let has_zones = round % 3 != 0;
        problem.zones = if has_zones {
            scattered_zones(&mut random, problem.fence.length())
        } else {
            Vec::new()
        };
        let mut before = Plan::new(&problem).unwrap();
        while problem.team.len() < if has_zones { 8 } else { 10 } {
            strengthen(&mut problem.team, &mut random);
            let after = Plan::new(&problem).unwrap();
            // A construction for a whole fence may gain from zones or sight by luck.
            let name = &before.winner().name;
            if [strategies::SWEEPS, strategies::POSTS, "runners"]
                .iter()
                .any(|it| name.starts_with(it))
            {
                assert!(after.grade.score() <= before.grade.score(), "{problem:?}");
                compared += usize::from(after.winner().score().is_positive());
            }
            before = after;
        }
    }
    assert!(compared > 500, "{compared}");
}
