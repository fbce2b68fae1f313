//! The jumps that take a draft out of a local minimum.
//!
//! The numbers in them are the odds and the sizes of random choices, set by hand. No result relies on them.
//!
//! This file picks a jump; read it first. `descent.rs` then goes downhill from where it lands.

pub(super) mod descent;
pub(super) mod pin_to_zone_ends;
mod zone_moves;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::draft::float_coverage::FloatCoverage;
use super::draft::{Draft, MAX_LEGS};
use crate::control::Control;
use crate::schedule::{FenceKind, FloatPoint};

/// Keeps an agent from growing more breakpoints than anyone would read.
pub(super) const MAX_KNOTS: usize = 24;

/// Makes one random change, aimed where gaps exceed `aim`.
pub(super) fn jump(draft: &mut Draft, aim: f64, random: &mut impl Rng, control: &Control) {
    // An earlier jump may have set a very slow agent going, whose gaps span countless periods.
    if draft.size() > MAX_LEGS as f64 {
        return;
    }
    let Some(coverage) = FloatCoverage::of(draft, aim, aim * 1.6, control) else { return };
    let (Some(agent), (point, weight)) =
        (pick_agent(draft, &coverage, random), trouble(draft, &coverage, aim, random))
    else {
        return;
    };
    let aim = draft.plain_time(aim / weight);
    let is_idle = draft.agents[agent].knots.len() < if draft.periodic { 1 } else { 2 };
    let is_a_zone_move = draft.zones.is_some()
        && (draft.agents[agent].is_post || random.random_bool(zone_moves::SHARE));
    match random.random_range(0..100) {
        _ if is_a_zone_move => zone_moves::run(draft, agent, point, random),
        _ if is_idle => replace_path(draft, agent, point, aim, random),
        0..12 => shift(
            draft,
            agent,
            FloatPoint::new(
                random.random_range(-1.0..1.0) * aim * [0.3, 1.0, 3.0][random.random_range(0..3)],
                0.0,
            ),
        ),
        12..40 => relocate(draft, agent, point, random),
        40..55 => replace_path(draft, agent, point, aim, random),
        55..75 => detour(draft, point, aim, random),
        75..81 => straighten(draft, agent, random),
        81..85 => unfold(draft, agent),
        85..93 if !draft.is_pinned() => rescale(draft, aim, random),
        _ => shake(draft, aim * 0.1, random),
    }
    zone_moves::make_room(draft, random);
    draft.make_feasible();
    tidy(draft);
}

/// Gives every free agent a new simple path, in a new period.
pub(super) fn scramble(draft: &mut Draft, aim: f64, random: &mut impl Rng) {
    if !draft.is_pinned() {
        let longest = [1.3, 3.0, 8.0][random.random_range(0..3)];
        draft.span = aim * random.random_range(0.9..longest);
        draft.drift = if draft.turns() && random.random_bool(0.7) { random.random() } else { 0.0 };
    }
    for agent in 0..draft.agents.len() {
        if draft.agents[agent].is_free() {
            let point = FloatPoint::new(random.random::<f64>() * draft.span, random.random());
            let may_run = draft.is_circular() && !draft.agents[agent].is_post;
            if draft.zones.is_some() && !(may_run && random.random_bool(0.5)) {
                zone_moves::start_afresh(draft, agent, point, random);
            } else {
                replace_path(draft, agent, point, aim, random);
            }
        }
    }
    zone_moves::make_room(draft, random);
    draft.make_feasible();
}

/// A free agent, the likelier the fewer long gaps it borders on: moving it loses little.
fn pick_agent(draft: &Draft, coverage: &FloatCoverage, random: &mut impl Rng) -> Option<usize> {
    let free: Vec<usize> =
        (0..draft.agents.len()).filter(|&agent| draft.agents[agent].is_free()).collect();
    let borders = |agent: usize| {
        let edges = coverage.gaps.iter().flat_map(|gap| [gap.earlier, gap.later]);
        edges
            .filter(|&edge| {
                coverage.edges[edge].copies.is_some_and(|[copy, _]| copy.agent == agent)
            })
            .count()
    };
    let entrants = random.random_range(1..=3);
    (0..entrants).filter_map(|_| free.choose(random).copied()).min_by_key(|&agent| borders(agent))
}

/// The middle of a gap that is too long, the likelier the longer it is, and its weight.
fn trouble(
    draft: &Draft,
    coverage: &FloatCoverage,
    aim: f64,
    random: &mut impl Rng,
) -> (FloatPoint, f64) {
    let sides: Vec<_> = coverage.sides().collect();
    let chosen = sides.choose_weighted(random, |&(gap, side)| {
        (gap.lengths[side] / aim - 1.0).clamp(0.0, 1.0).powi(2)
    });
    match chosen {
        Ok(&(gap, side)) => {
            let share = if random.random_bool(0.5) { side as f64 } else { random.random() };
            let middle = |side: usize| {
                FloatPoint::new(
                    gap.starts[side] + gap.lengths[side] / gap.weight / 2.0,
                    gap.events[side].position,
                )
            };
            let weight =
                if draft.zones.is_some() && coverage.is_endless(gap) { 1.0 } else { gap.weight };
            let blur = FloatPoint::new(draft.plain_time(aim / weight), 0.0);
            (middle(0).towards(middle(1), share).plus(blur, random.random_range(-0.2..0.2)), weight)
        }
        Err(_) => (FloatPoint::new(random.random::<f64>() * draft.span, random.random()), 1.0),
    }
}

pub(super) fn shift(draft: &mut Draft, agent: usize, by: FloatPoint) {
    for knot in &mut draft.agents[agent].knots {
        *knot = knot.plus(by, 1.0);
    }
}

/// Moves a whole path so that it passes through a point.
pub(super) fn relocate(draft: &mut Draft, agent: usize, point: FloatPoint, random: &mut impl Rng) {
    let legs: Vec<(FloatPoint, FloatPoint)> = draft.legs(&draft.agents[agent]).collect();
    let Ok(&(from, to)) =
        legs.choose_weighted(random, |(from, to)| (to.position - from.position).abs())
    else {
        return;
    };
    let passing = (point.position - from.position) / (to.position - from.position);
    let share = if !draft.is_circular() && (0.0..=1.0).contains(&passing) {
        passing
    } else {
        random.random()
    };
    shift(draft, agent, point.plus(from.towards(to, share), -1.0));
    if !draft.is_circular() {
        let positions = || draft.agents[agent].knots.iter().map(|knot| knot.position);
        let overhang = positions().fold(0.0, f64::min) + positions().fold(1.0, f64::max) - 1.0;
        shift(draft, agent, FloatPoint::new(0.0, -overhang));
    }
}

/// Replaces a path by a shuttle or a runner through a point.
fn replace_path(
    draft: &mut Draft,
    index: usize,
    point: FloatPoint,
    aim: f64,
    random: &mut impl Rng,
) {
    let speed = draft.affordable_speed(index);
    let possible = draft.possible_laps(speed);
    if possible.is_empty() {
        return;
    }
    let fastest = if draft.kind == FenceKind::OneWayCircle || random.random_bool(0.5) {
        *possible.end()
    } else {
        *possible.start()
    };
    let laps = if random.random_bool(0.5) { fastest } else { random.random_range(possible) };
    // No agent needs to come back more often than about once in an aim.
    let most_repeats = ((draft.span / aim).round() as u32).clamp(1, 64);
    let repeats =
        [1, most_repeats, random.random_range(1..=most_repeats)][random.random_range(0..3)];
    (draft.agents[index].laps, draft.agents[index].repeats) = (laps, repeats);

    let cycle = draft.cycle(&draft.agents[index]);
    let out = f64::midpoint(cycle.time, cycle.position / speed);
    let knots = match draft.kind {
        FenceKind::OneWayCircle if draft.periodic => {
            vec![FloatPoint::default(), FloatPoint::new(cycle.position / speed, cycle.position)]
        }
        FenceKind::OneWayCircle => {
            vec![FloatPoint::default(), FloatPoint::new(draft.span, draft.span * speed)]
        }
        _ => vec![
            FloatPoint::default(),
            FloatPoint::new(
                out,
                if draft.is_circular() { out * speed } else { (out * speed).min(1.0) },
            ),
        ],
    };
    follow(draft, index, knots);
    relocate(draft, index, point, random);
}

/// Gives an agent the knots of one of its repeats.
pub(super) fn follow(draft: &mut Draft, index: usize, mut knots: Vec<FloatPoint>) {
    let cycle = draft.cycle(&draft.agents[index]);
    let agent = &mut draft.agents[index];
    if !draft.periodic {
        let repeats = std::mem::replace(&mut agent.repeats, 1);
        if draft.kind != FenceKind::OneWayCircle {
            // A finite path holds all its repeats itself, with some to spare on either side.
            let repeats = i32::try_from(repeats).unwrap_or(1).min(MAX_KNOTS as i32 / 4);
            knots = (-repeats..=repeats)
                .flat_map(|repeat| knots.iter().map(move |knot| knot.plus(cycle, repeat.into())))
                .collect();
        }
    }
    agent.knots = knots;
}

/// Gives a nearby agent new breakpoints, and pulls it to a point or lets it wait there.
fn detour(draft: &mut Draft, point: FloatPoint, aim: f64, random: &mut impl Rng) {
    let open = |&index: &usize| {
        let agent = &draft.agents[index];
        agent.is_free() && !agent.is_post && agent.knots.len() + 3 <= MAX_KNOTS
    };
    let passing = (0..draft.agents.len()).filter(open).filter_map(|index| {
        let agent = &draft.agents[index];
        let cycle = draft.cycle(&draft.agents[index]);
        let repeats = if draft.periodic {
            ((point.time - agent.knots.first()?.time) / cycle.time).floor()
        } else {
            0.0
        };
        let mut point = point.plus(cycle, -repeats);
        let (leg, (from, to)) = draft
            .legs(agent)
            .enumerate()
            .find(|(_, (from, to))| (from.time..to.time).contains(&point.time))?;
        let at = move |time: f64| {
            from.towards(to, ((time - from.time) / (to.time - from.time)).clamp(0.0, 1.0))
        };
        if draft.is_circular() {
            point.position += (at(point.time).position - point.position).round();
        }
        let distance = (at(point.time).position - point.position).abs() / agent.speed
            + aim * random.random::<f64>();
        Some((distance, index, leg, point, at))
    });
    let Some((_, index, leg, point, at)) = passing.min_by(|one, other| one.0.total_cmp(&other.0))
    else {
        return;
    };
    // The agent need only come near enough to see the point.
    let mut point = point;
    let sight = draft.agents[index].sight;
    point.position -= (point.position - at(point.time).position).clamp(-sight, sight);
    let width = aim * random.random_range(0.1..1.0);
    let before = at(point.time - width);
    let here = at(point.time);
    let after = at(point.time + width);
    let added = match random.random_range(0..3) {
        0 => vec![before, point, after],
        1 => vec![
            FloatPoint { position: here.position, ..before },
            FloatPoint { position: here.position, ..after },
        ],
        _ => vec![before, here, after],
    };
    let after_leg_start = leg + 1;
    draft.agents[index].knots.splice(after_leg_start..after_leg_start, added);
}

/// Drops a breakpoint or two.
fn straighten(draft: &mut Draft, agent: usize, random: &mut impl Rng) {
    let knots = &mut draft.agents[agent].knots;
    let first = random.random_range(0..knots.len());
    for _ in 0..random.random_range(1..=2) {
        if knots.len() > 2 {
            knots.remove(first % knots.len());
        }
    }
}

/// Lets the repeats of a path within a period differ from one another.
fn unfold(draft: &mut Draft, index: usize) {
    let cycle = draft.cycle(&draft.agents[index]);
    let agent = &mut draft.agents[index];
    let fits = |&factor: &u32| {
        agent.repeats.is_multiple_of(factor) && agent.knots.len() * factor as usize <= MAX_KNOTS
    };
    if let Some(factor) = (2..=7).find(fits) {
        agent.knots = (0..factor)
            .flat_map(|repeat| agent.knots.iter().map(move |knot| knot.plus(cycle, repeat.into())))
            .collect();
        agent.repeats /= factor;
    }
}

/// Stretches or doubles the period, or changes the drift.
fn rescale(draft: &mut Draft, aim: f64, random: &mut impl Rng) {
    match random.random_range(0..8) {
        0 if draft.span < 6.0 * aim => {
            (draft.span, draft.drift) = (draft.span * 2.0, draft.drift * 2.0);
            for agent in &mut draft.agents {
                (agent.repeats, agent.laps) = (agent.repeats * 2, agent.laps * 2);
            }
        }
        1 | 2 if draft.turns() => draft.drift += random.random_range(-0.1..0.1),
        _ => {
            let factor = 1.0 + random.random_range(-0.4..0.25) * random.random::<f64>();
            if (0.2 * aim..200.0 * aim).contains(&(draft.span * factor)) {
                stretch(draft, factor);
            }
        }
    }
}

/// Multiplies all times.
pub(super) fn stretch(draft: &mut Draft, factor: f64) {
    draft.span *= factor;
    for knot in draft.agents.iter_mut().flat_map(|agent| &mut agent.knots) {
        knot.time *= factor;
    }
}

fn shake(draft: &mut Draft, size: f64, random: &mut impl Rng) {
    for agent in 0..draft.agents.len() {
        if draft.agents[agent].is_free() {
            shift(draft, agent, FloatPoint::new(random.random_range(-size..size), 0.0));
        }
    }
}

/// Drops the breakpoints at which nothing changes, apart from a few that give room to move.
fn tidy(draft: &mut Draft) {
    for index in 0..draft.agents.len() {
        let agent = &draft.agents[index];
        let legs: Vec<(FloatPoint, FloatPoint)> = draft.legs(agent).collect();
        let is_empty =
            |(from, to): &(FloatPoint, FloatPoint)| to.time - from.time < draft.span * 1e-7;
        let is_straight = |pair: &[(FloatPoint, FloatPoint)]| {
            pair.iter().all(|(from, to)| {
                let way = (pair[1].1.position - pair[0].0.position).signum();
                (to.position - from.position) * way
                    >= (to.time - from.time) * agent.speed * (1.0 - 1e-7)
            })
        };
        let spare = legs.windows(2).position(|pair| is_empty(&pair[0]) || is_straight(pair));
        if let Some(leg) = spare.filter(|_| agent.is_free() && agent.knots.len() > 5) {
            draft.agents[index].knots.remove(leg + 1);
        }
    }
}
