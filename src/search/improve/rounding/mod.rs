//! Turns a draft into a schedule of simple fractions that keeps every rule exactly.
//!
//! This file tries the ways of rounding in turn. Read it first.

pub(super) mod common_grid;
pub(super) mod path_on_grid;
pub(super) mod simplify;
mod snap;

use super::Proven;
use super::best_results::BestResults;
use super::draft::{Draft, DraftAgent};
use super::moves::pin_to_zone_ends::TOUCHING;
use crate::bounds::Baselines;
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{FenceKind, FloatPoint, Path, Point, Schedule, Shift};
use simplify::Finisher;
use snap::{Landmarks, Snap, on_fence};

/// Polishing ends within about one part in so many of an optimum. Roundings that differ by less
/// count as equally good.
const PRECISION: i64 = 1_000_000;

/// The best of several roundings, and of equally good ones the simplest.
pub(super) fn round(
    draft: &Draft,
    start: &Schedule,
    baselines: &Baselines,
    control: &Control,
) -> Option<Proven> {
    // Where even the floor outlasts the span, a sweep would be slow and change nothing here.
    let idle = if draft.floor >= draft.span * draft.heaviest() {
        draft.floor
    } else {
        draft.idle(control)?
    };
    let gaps_in_a_span = (draft.span * draft.heaviest() / idle).round().clamp(1.0, 1e6) as i64;
    // Nobody reads a long schedule's numbers, and each rounding that is tried costs a whole analysis.
    let is_long =
        draft.agents.iter().map(|agent| agent.knots.len() * agent.repeats as usize).sum::<usize>()
            > 2000;
    let snaps = if is_long { &Snap::ALL[Snap::ALL.len() - 2..] } else { &Snap::ALL };
    let locked: &Vec<usize> =
        &(0..draft.agents.len()).filter(|&index| draft.agents[index].locked).collect();
    let landmarks = landmarks(draft, start, locked);
    let rounded =
        snaps.iter().copied().take_while(|_| !control.is_cancelled()).filter_map(|snap| {
            Rounding { draft, start, snap, gaps_in_a_span, landmarks: landmarks.clone() }.schedule()
        });
    let mut candidates: Vec<Proven> =
        rounded.filter_map(|schedule| Proven::of(schedule, baselines, control)).collect();
    candidates.sort_by(|one, other| one.grade.score().cmp(other.grade.score()));
    let mut best_results = BestResults::new(Number::ratio(1, PRECISION), locked);
    for candidate in candidates {
        best_results.consider(candidate);
    }
    Finisher::new(&mut best_results, baselines, control).align_finely();
    best_results.simplest().cloned()
}

/// The ends of the places, and how far the locked agents see at their breakpoints.
fn landmarks(draft: &Draft, start: &Schedule, locked: &[usize]) -> Landmarks {
    match draft.zones.as_ref().filter(|_| draft.is_pinned() || !draft.turns()) {
        Some(zones) => Landmarks::of(start, zones.landmarks.iter().cloned(), locked),
        None => Landmarks::new([], false),
    }
}

struct Rounding<'a> {
    draft: &'a Draft,
    start: &'a Schedule,
    snap: Snap,
    gaps_in_a_span: i64,
    landmarks: Landmarks,
}

/// An agent in fractions: times in spans, positions in fences. A periodic one has its end too.
struct Exact {
    index: usize,
    /// The agent's top speed, in fences for each of the draft's units of time.
    speed: Number,
    points: Vec<Point>,
}

impl Exact {
    /// The least time that each leg needs.
    fn needs(&self) -> impl Iterator<Item = Number> {
        self.points
            .windows(2)
            .map(|pair| (&pair[1].position - &pair[0].position).abs() / &self.speed)
    }

    fn duration(&self) -> Number {
        &self.points[self.points.len() - 1].time - &self.points[0].time
    }
}

/// Whether it stays in one place, and that place matters.
fn holds_a_post(draft: &Draft, agent: &DraftAgent) -> bool {
    let is_wait =
        |(from, to): (FloatPoint, FloatPoint)| (to.position - from.position).abs() <= TOUCHING;
    draft.is_anchored && !agent.knots.is_empty() && draft.legs(agent).all(is_wait)
}

impl Rounding<'_> {
    fn schedule(mut self) -> Option<Schedule> {
        let draft = self.draft;
        let length = self.start.fence.length();
        let mut schedule = self.with_those_who_stand()?;
        let drift = if draft.is_pinned() || draft.is_anchored {
            draft.first_drift.clone()
        } else {
            self.snap.of(draft.drift, 1)?
        };
        let moving = || {
            draft.agents.iter().enumerate().filter(|(_, agent)| {
                !agent.locked && !agent.knots.is_empty() && !holds_a_post(draft, agent)
            })
        };
        // Only differences matter, so the first breakpoint is made the origin where that is allowed.
        let first = moving()
            .next()
            .map(|(_, agent)| agent.knots[0])
            .filter(|_| !draft.is_pinned())
            .unwrap_or_default();
        let origin = FloatPoint::new(first.time, if draft.turns() { first.position } else { 0.0 });
        let agents: Vec<Exact> = moving()
            .map(|(index, agent)| self.exact(index, agent, origin, &drift))
            .collect::<Option<_>>()?;

        let span = if draft.is_pinned() {
            Number::ONE
        } else {
            let needed = agents
                .iter()
                .map(|agent| agent.needs().sum::<Number>() / agent.duration())
                .max()
                .unwrap_or_default();
            let scale = Number::simplest_near(draft.span, draft.span * 0.2)?;
            let wanted = self.snap.of(draft.span / scale.to_f64(), 1)? * scale;
            // Where some agent has next to no time to spare, the period is what it needs.
            if needed.to_f64() > draft.span * (1.0 - 1e-6) { needed } else { wanted.max(needed) }
        };
        for mut agent in agents {
            for point in &mut agent.points {
                point.time = &point.time * &span;
            }
            let points = self.within_speed(&mut agent)?;
            let path =
                Path::new(points.iter().map(|point| {
                    Point::new(&point.time * &draft.time_unit, &point.position * length)
                }))
                .ok()?;
            schedule.agent_mut(agent.index).path = path.shifted(&schedule.homing(&path));
        }
        Some(schedule)
    }

    fn sight(&self, index: usize) -> Number {
        self.start.agents[index].sight() / self.start.fence.length()
    }

    /// The start with the free agents that stand in their places. What they see becomes landmarks.
    fn with_those_who_stand(&mut self) -> Option<Schedule> {
        let draft = self.draft;
        let fence = &self.start.fence;
        let mut schedule = self.start.clone();
        let mut standing: Vec<(usize, Option<f64>)> = (draft.agents.iter().enumerate())
            .filter(|(_, agent)| {
                !agent.locked && (agent.knots.is_empty() || holds_a_post(draft, agent))
            })
            .map(|(index, agent)| (index, agent.knots.first().map(|knot| knot.position)))
            .collect();
        standing.sort_by(|one, other| one.1.unwrap_or(0.0).total_cmp(&other.1.unwrap_or(0.0)));
        for (index, post) in standing {
            let mut position = self.start.agents[index].path.first().position.clone();
            if let Some(post) = post {
                let sight = self.sight(index);
                position = self.landmarks.settle(self.snap, post, &sight)? * fence.length();
            }
            schedule.agent_mut(index).path =
                Path::standing(Point::new(0, on_fence(fence, &position)));
        }
        Some(schedule)
    }

    fn exact(
        &self,
        index: usize,
        agent: &DraftAgent,
        origin: FloatPoint,
        drift: &Number,
    ) -> Option<Exact> {
        let draft = self.draft;
        let sight = self.sight(index);
        let point = |(index, knot): (usize, &FloatPoint)| {
            let knot = knot.plus(origin, -1.0);
            let way = if agent.sight > 0.0 { draft.turn(agent, index) } else { 0.0 };
            Some(Point::new(
                self.snap.of(knot.time / draft.span, self.gaps_in_a_span)?,
                self.landmarks.snap(self.snap, knot.position, way, &sight)?,
            ))
        };
        let on_line = self.line_start(agent, origin);
        let knots = on_line.as_ref().map_or(&agent.knots[..], std::slice::from_ref);
        let mut points: Vec<Point> = knots.iter().enumerate().map(point).collect::<Option<_>>()?;
        if draft.periodic {
            let cycle = Shift { time: Number::ONE, position: drift + i64::from(agent.laps) };
            points.push(&points[0] + &cycle.times(&Number::ratio(1, agent.repeats.into())));
        }
        if draft.kind == FenceKind::OneWayCircle {
            let mut reached = points[0].position.clone();
            let end = points[points.len() - 1].position.clone();
            for point in &mut points {
                reached = reached.max(point.position.clone().min(end.clone()));
                point.position = reached.clone();
            }
        }
        let speed = self.start.agents[index].speed() * &draft.time_unit / self.start.fence.length();
        Some(Exact { index, speed, points })
    }

    /// Where a straight agent passes the origin's position. Its own knots could be anywhere along
    /// it, and rounding their times and positions separately would move the line.
    fn line_start(&self, agent: &DraftAgent, origin: FloatPoint) -> Option<FloatPoint> {
        let first = agent.knots[0];
        let cycle = self.draft.cycle(agent);
        let is_on_line = |knot: &FloatPoint| {
            (first.plus(cycle, (knot.time - first.time) / cycle.time).position - knot.position)
                .abs()
                < 1e-7
        };
        let is_line = self.draft.periodic
            && cycle.position.abs() > 1e-3
            && agent.knots.iter().all(is_on_line);
        is_line.then(|| first.plus(cycle, (origin.position - first.position) / cycle.position))
    }

    /// Moves times, and if need be positions, until no leg is too fast; then drops what is idle.
    fn within_speed(&self, agent: &mut Exact) -> Option<Vec<Point>> {
        let (first, last) = (agent.points[0].clone(), agent.points[agent.points.len() - 1].clone());
        let needed = agent.needs().sum::<Number>();
        let least = (&last.position - &first.position).abs() / &agent.speed;
        if self.draft.periodic && needed > agent.duration() {
            // Distance is convex, so a path drawn this far towards a straight one fits in time.
            let spare = Some(agent.duration() - &least).filter(|spare| !spare.is_negative())?;
            let kept = spare / (needed - least);
            let velocity = (&last.position - &first.position) / agent.duration();
            for point in &mut agent.points {
                let straight = &first.position
                    + &velocity * ((&point.time).clamp(&first.time, &last.time) - &first.time);
                point.position = &straight + (&point.position - &straight) * &kept;
            }
        }
        let needs: Vec<Number> = agent.needs().collect();
        let points = &mut agent.points;
        for (leg, need) in needs.iter().enumerate() {
            points[leg + 1].time = (&points[leg].time + need).max(points[leg + 1].time.clone());
        }
        if self.draft.periodic {
            points[needs.len()].time = last.time;
            for (leg, need) in needs.iter().enumerate().skip(1).rev() {
                points[leg].time = (&points[leg + 1].time - need).min(points[leg].time.clone());
            }
        }
        points.dedup();
        let bends = |&index: &usize| {
            index == 0
                || index + 1 == points.len()
                || !points[index].is_in_line_with(&points[index - 1], &points[index + 1])
        };
        Some((0..points.len()).filter(bends).map(|index| points[index].clone()).collect())
    }
}
