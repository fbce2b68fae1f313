//! The jumps for zones and sight, which send agents to the very ends of what is watched.

use std::ops::Range;

use rand::Rng;
use rand::seq::IteratorRandom;

use super::pin_to_zone_ends::TOUCHING;
use super::{MAX_KNOTS, follow, shift, stretch};
use crate::schedule::{FenceKind, FloatPoint};
use crate::search::improve::draft::{Draft, DraftAgent};

/// The share of all jumps that are zone moves.
pub(super) const SHARE: f64 = 0.5;
/// No agent is given more round trips in a period than this, as in the other jumps.
const MAX_REPEATS: f64 = 64.0;
/// The factors by which one jump may change the period. That of a start can be far too short.
const STRETCHES: Range<f64> = 0.3..1000.0;

/// Changes one agent, or two, with an eye to a point that waits too long.
pub(crate) fn run(draft: &mut Draft, index: usize, point: FloatPoint, random: &mut impl Rng) {
    let agent = &draft.agents[index];
    let moves = agent.knots.len() >= 2 && draft.kind != FenceKind::OneWayCircle;
    match random.random_range(0..100) {
        0..10 => swap(draft, index, random),
        10..35 if moves => extend(draft, point, random),
        35..50 if moves => move_a_turn(draft, index, random),
        50..65 if moves => zigzag(draft, index, random),
        65..72 if agent.knots.len() >= 2 => linger(draft, index, random),
        72..80 if moves && draft.periodic => change_repeats(draft, index, random),
        _ => start_afresh(draft, index, point, random),
    }
}

/// A new path that sees a point: a shuttle between two ends around it, a lap, or standing still.
pub(super) fn start_afresh(
    draft: &mut Draft,
    index: usize,
    point: FloatPoint,
    random: &mut impl Rng,
) {
    let DraftAgent { speed, sight, is_post, .. } = draft.agents[index];
    let most = speed * draft.span / 2.0 + 2.0 * sight;
    let [left, right] = [-1.0, 1.0].map(|way| {
        let end = some_end(draft, point.position, way, random).filter(|_| random.random_bool(0.8));
        let anywhere = point.position + way * most.min(1.0) * random.random::<f64>();
        let end = end.unwrap_or(anywhere);
        if draft.is_circular() { end } else { end.clamp(0.0, 1.0) }
    });
    let way = right - left - 2.0 * sight;
    let share_running = match draft.kind {
        _ if is_post || !draft.periodic => 0.0,
        FenceKind::Segment => 0.0,
        FenceKind::Circle => 0.1,
        FenceKind::OneWayCircle => 0.5,
    };
    let agent = &mut draft.agents[index];
    (agent.laps, agent.repeats) = (0, 1);
    if random.random_bool(share_running) {
        // Unlike the other jumps this takes no heed of the period, which may be too short for a lap.
        (agent.laps, agent.knots) = (1, vec![point]);
        return;
    }
    if is_post || way <= 0.0 || draft.kind == FenceKind::OneWayCircle || random.random_bool(0.1) {
        // The standing agent sees one end if that leaves the point in sight.
        let position = if random.random_bool(0.5) { left + sight } else { right - sight };
        let position = position.clamp(point.position - sight, point.position + sight);
        agent.knots = vec![FloatPoint { position, ..point }];
        return;
    }
    let fitting = (speed * draft.span / (2.0 * way)).clamp(1.0, MAX_REPEATS) as u32;
    agent.repeats =
        if random.random_bool(0.6) { fitting } else { random.random_range(1..=fitting) };
    let half = draft.span / f64::from(agent.repeats) / 2.0;
    let turns = [FloatPoint::new(0.0, left + sight), FloatPoint::new(half, right - sight)];
    let wait = FloatPoint::new((half - way / speed).max(0.0), 0.0);
    let knots = turns.into_iter().flat_map(|turn| [turn, turn.plus(wait, 1.0)]);
    let has_waits = draft.periodic && random.random_bool(0.5);
    follow(draft, index, if has_waits { knots.collect() } else { turns.into() });
    shift(draft, index, FloatPoint::new(2.0 * half * random.random::<f64>(), 0.0));
}

/// An end that lies some way from a position, the likelier the nearer.
fn some_end(draft: &Draft, position: f64, way: f64, random: &mut impl Rng) -> Option<f64> {
    let zones = draft.zones.as_ref()?;
    let places = (zones.stretches.len() + zones.stations.len()) as f64;
    let passed = (places + 1.0).powf(random.random::<f64>().powi(2)) as usize;
    zones.ends_ahead(position, way).take(passed).last()
}

fn can_move(agent: &DraftAgent) -> bool {
    agent.is_free() && !agent.is_post
}

/// Moves a turn, and the wait that belongs to it.
fn put_turn(agent: &mut DraftAgent, knot: usize, position: f64, everywhere: bool) {
    let old = agent.knots[knot].position;
    for (index, other) in agent.knots.iter_mut().enumerate() {
        if (everywhere || index.abs_diff(knot) <= 1) && (other.position - old).abs() <= TOUCHING {
            other.position = position;
        }
    }
}

/// A turn near a point goes on until the point is seen, or an end beyond it.
fn extend(draft: &mut Draft, point: FloatPoint, random: &mut impl Rng) {
    let mut nearest: Option<(f64, usize, usize, f64, f64)> = None;
    for (index, agent) in draft.agents.iter().enumerate().filter(|(_, agent)| can_move(agent)) {
        for (knot, at) in agent.knots.iter().enumerate() {
            let way = draft.turn(agent, knot);
            let ahead = (point.position - at.position) * way;
            let ahead = if draft.is_circular() { ahead.rem_euclid(1.0) } else { ahead };
            let cost = (ahead - agent.sight) / agent.speed * random.random_range(1.0..3.0);
            if way != 0.0 && cost > 0.0 && nearest.is_none_or(|nearest| cost < nearest.0) {
                nearest = Some((cost, index, knot, way, at.position + ahead * way));
            }
        }
    }
    let Some((_, index, knot, way, goal)) = nearest else { return };
    let end = some_end(draft, goal, way, random).filter(|_| random.random_bool(0.6));
    let agent = &mut draft.agents[index];
    put_turn(agent, knot, end.unwrap_or(goal) - way * agent.sight, random.random_bool(0.5));
}

fn some_turn(draft: &Draft, index: usize, random: &mut impl Rng) -> Option<(usize, f64)> {
    let agent = &draft.agents[index];
    let turns = (0..agent.knots.len()).map(|knot| (knot, draft.turn(agent, knot)));
    turns.filter(|&(_, way)| way != 0.0).choose(random)
}

/// A turn goes to the next end, further out or further in.
fn move_a_turn(draft: &mut Draft, index: usize, random: &mut impl Rng) {
    let (Some((knot, way)), Some(zones)) = (some_turn(draft, index, random), draft.zones.clone())
    else {
        return;
    };
    let agent = &mut draft.agents[index];
    let seen = agent.knots[knot].position + way * agent.sight;
    let end = if random.random_bool(0.3) {
        zones.ends_ahead(seen + way * TOUCHING, way).next()
    } else {
        let inside = zones.ends_ahead(seen - way * (1.0 - TOUCHING), way);
        inside.take_while(|end| (seen - end) * way > TOUCHING).last()
    };
    if let Some(end) = end {
        put_turn(agent, knot, end - way * agent.sight, random.random_bool(0.5));
    }
}

/// After a turn the agent goes back to an end and returns, before it goes on.
fn zigzag(draft: &mut Draft, index: usize, random: &mut impl Rng) {
    let Some((knot, way)) = some_turn(draft, index, random) else { return };
    let DraftAgent { speed, sight, ref knots, .. } = draft.agents[index];
    let turn = knots[knot];
    let back = some_end(draft, turn.position - way * (sight + TOUCHING), -way, random);
    let Some(back) = back.filter(|_| knots.len() + 2 <= MAX_KNOTS) else { return };
    let position = back + way * sight;
    let time = (turn.position - position).abs() / speed;
    let added =
        [FloatPoint::new(turn.time, position), FloatPoint::new(turn.time + time, turn.position)];
    let knots = &mut draft.agents[index].knots;
    knots[knot].time -= time;
    let after = knot + 1;
    knots.splice(after..after, added);
}

/// A breakpoint becomes a wait.
fn linger(draft: &mut Draft, index: usize, random: &mut impl Rng) {
    let wait = draft.cycle(&draft.agents[index]).time * 0.2 * random.random::<f64>();
    let knots = &mut draft.agents[index].knots;
    if knots.len() < MAX_KNOTS {
        let knot = random.random_range(0..knots.len());
        knots.insert(knot, knots[knot].plus(FloatPoint::new(-wait, 0.0), 1.0));
    }
}

/// A path runs once more in a period, or once less.
fn change_repeats(draft: &mut Draft, index: usize, random: &mut impl Rng) {
    let agent = &mut draft.agents[index];
    let repeats = if agent.repeats == 1 || random.random_bool(0.6) {
        agent.repeats + 1
    } else {
        agent.repeats - 1
    };
    if agent.laps == 0 && draft.drift == 0.0 {
        let factor = f64::from(std::mem::replace(&mut agent.repeats, repeats)) / f64::from(repeats);
        agent.knots.iter_mut().for_each(|knot| knot.time *= factor);
    }
}

/// Two agents take over each other's work, each turning where it sees what the other did.
fn swap(draft: &mut Draft, index: usize, random: &mut impl Rng) {
    let fits = |&other: &usize| {
        let (one, other) = (&draft.agents[index], &draft.agents[other]);
        let can_follow =
            |agent: &DraftAgent, path: &DraftAgent| !agent.is_post || draft.stands(path);
        other.is_free() && can_follow(one, other) && can_follow(other, one)
    };
    let Some(other) =
        (0..draft.agents.len()).filter(|&other| other != index).filter(fits).choose(random)
    else {
        return;
    };
    let taken_over = |taker: usize, giver: usize| {
        let (own, given) = (&draft.agents[taker], &draft.agents[giver]);
        let knots = given.knots.iter().enumerate().map(|(knot, at)| {
            at.plus(FloatPoint::new(0.0, given.sight - own.sight), draft.turn(given, knot))
        });
        DraftAgent {
            knots: knots.collect(),
            repeats: given.repeats,
            laps: given.laps,
            ..own.clone()
        }
    };
    (draft.agents[index], draft.agents[other]) =
        (taken_over(index, other), taken_over(other, index));
}

/// Often lengthens the period until everybody has the time to get everywhere. Otherwise a path
/// that has grown is drawn in again, and loses the ends that it was sent to.
pub(super) fn make_room(draft: &mut Draft, random: &mut impl Rng) {
    if draft.zones.is_none() || draft.is_pinned() {
        return;
    }
    let load = |agent: &DraftAgent| draft.needs(agent).sum::<f64>() / draft.cycle(agent).time;
    let fullest = draft.agents.iter().filter(|agent| agent.is_free()).map(load).fold(0.0, f64::max);
    let chance = if fullest > 1.0 { 0.7 } else { 0.2 };
    if STRETCHES.contains(&fullest) && random.random_bool(chance) {
        stretch(draft, fullest);
    }
}
