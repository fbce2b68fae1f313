//! From a schedule to a draft.

use std::sync::Arc;

use super::float_zones::FloatZones;
use super::{Draft, DraftAgent, MAX_LEGS};
use crate::bounds::{Bound, Objective, WatchedPart, is_ideal};
use crate::number::Number;
use crate::schedule::{Ability, FloatPoint, Path, Problem, Repeat, Schedule};
use crate::search::improve::{Ancestor, ImproveError};
use crate::search::plan::estimate;

impl Draft {
    /// Keeps the rules even if the schedule does not.
    pub(crate) fn of(
        schedule: &Schedule,
        objective: &Objective,
        locked: &[usize],
    ) -> Result<Self, ImproveError> {
        let problem = schedule.problem_of_paths();
        let Problem { fence, zones: _, target: _, horizon, team } = &problem;
        let row = WatchedPart::all(&problem, objective);
        let largest_target = row.iter().map(|place| &place.target).max().unwrap_or(&Number::ONE);
        let zones =
            (!is_ideal(&problem, &row)).then(|| FloatZones::new(fence, &row, largest_target));
        let stays_and_sees = schedule
            .agents()
            .any(|agent| agent.has_sight() && (!agent.path.moves() || agent.speed().is_zero()));
        let is_uniform = matches!(&row[..], [only] if only.is_all_of(fence));
        let could_drift = fence.is_circular() && horizon.is_none() && is_uniform && !stays_and_sees;
        let is_anchored = zones.is_some() && !could_drift;

        let repeat = match horizon {
            Some(horizon) => Repeat { period: horizon.clone(), drift: Number::ZERO },
            None => Repeat::of(schedule).map_err(|_| ImproveError::TooLarge)?,
        };
        let Repeat { period: time_unit, drift } =
            if is_anchored { repeat.unrotated(fence) } else { repeat };
        let first_drift = drift / fence.length();
        let mut draft = Self {
            kind: fence.kind,
            periodic: horizon.is_none(),
            span: 1.0,
            drift: first_drift.to_f64(),
            agents: Vec::new(),
            floor: 0.0,
            par: 0.0,
            zones: zones.map(Arc::new),
            is_anchored,
            size_limit: MAX_LEGS as f64,
            score_unit: &time_unit / largest_target,
            time_unit,
            first_drift,
            ancestor: Ancestor::Start,
        };
        for (index, (Ability { speed, sight }, given)) in
            team.iter().zip(schedule.agents()).enumerate()
        {
            let agent = DraftAgent {
                speed: (speed * &draft.time_unit / fence.length()).to_f64(),
                sight: (sight / fence.length()).to_f64().min(1.0),
                is_post: false,
                locked: locked.contains(&index),
                repeats: 1,
                laps: 0,
                knots: Vec::new(),
            };
            let agent = draft.following(agent, schedule, &given.path);
            draft.agents.push(agent.ok_or(ImproveError::TooLarge)?);
        }
        let fastest = draft.agents.iter().map(|agent| agent.speed).fold(0.0, f64::max);
        for post in draft.agents.iter_mut().filter(|agent| agent.is_post) {
            post.speed = if fastest > 0.0 { fastest } else { 1.0 };
        }
        draft.gauge(&Problem { horizon: None, ..problem.clone() }, objective, &row)?;
        draft.check_range()?;
        draft.make_feasible();
        if draft.is_too_large() {
            return Err(ImproveError::TooLarge);
        }
        draft.size_limit = (4.0 * draft.size() + 500.0).min(draft.size_limit);
        Ok(draft)
    }

    /// Sets the floor and the par, from the same problem without a horizon.
    fn gauge(
        &mut self,
        endless: &Problem,
        objective: &Objective,
        row: &[WatchedPart],
    ) -> Result<(), ImproveError> {
        let in_draft = |score: &Number| (score / &self.score_unit).to_f64();
        let bound = Bound::on_score(endless, objective);
        let floor = bound.as_ref().and_then(|bound| bound.value.finite()).map(in_draft);
        let (floor, par) = if self.zones.is_none() {
            let floor = bound.map(|_| floor.unwrap_or(1.0)).ok_or(ImproveError::OutOfRange)?;
            (floor, floor)
        } else {
            // In the ideal problem the floor is about half a plan's score, so that is taken for the
            // par. If standing still is enough, it is a tenth of the time in which all cross the
            // fence together.
            let planned = estimate(endless, row).map(|score| in_draft(&score) / 2.0);
            let crossing =
                self.agents.iter().map(|agent| agent.speed).sum::<f64>().max(0.1).recip();
            let par = planned.into_iter().chain(floor).fold(0.0, f64::max);
            (floor.unwrap_or(0.0), if par > crossing * 1e-6 { par } else { crossing / 10.0 })
        };
        [self.floor, self.par] =
            [floor, par].map(|time| if self.periodic { time } else { (time / 2.0).min(0.25) });
        Ok(())
    }

    fn check_range(&self) -> Result<(), ImproveError> {
        let knots = self.agents.iter().flat_map(|agent| &agent.knots);
        let speeds = self.agents.iter().map(|agent| agent.speed).filter(|&speed| speed != 0.0);
        let mut sizes = (knots.flat_map(|knot| [knot.time, knot.position]))
            .chain(speeds.flat_map(|speed| [speed, 1e-5 / speed]))
            .chain([self.heaviest()]);
        if sizes.all(|size| size.abs() < 1e7) { Ok(()) } else { Err(ImproveError::OutOfRange) }
    }

    fn following(
        &self,
        mut agent: DraftAgent,
        schedule: &Schedule,
        path: &Path,
    ) -> Option<DraftAgent> {
        let length = schedule.fence.length();
        let homing = schedule.homing(path);
        let mut points = path.points();
        let has_stations = self.zones.as_ref().is_some_and(|zones| !zones.stations.is_empty());
        if !path.moves() || agent.speed == 0.0 && self.zones.is_some() {
            if agent.sight > 0.0 || has_stations {
                agent.is_post = agent.speed == 0.0;
                let position = &path.first().position + homing.position;
                let times = points.iter().map(|point| (&point.time / &self.time_unit).to_f64());
                // A finite path sees only during its own times, which a lock must keep.
                let kept = if agent.locked && !self.periodic { points.len() } else { 1 };
                let position = (position / length).to_f64();
                agent.knots =
                    times.take(kept).map(|time| FloatPoint::new(time, position)).collect();
            }
            return Some(agent);
        }
        if let Some(cycle) = schedule.cycle_of(path) {
            let repeats = &self.time_unit / &cycle.time;
            let advance = cycle.position * &repeats / length;
            agent.laps = (&advance - &self.first_drift).to_i64()?.try_into().ok()?;
            let is_line = schedule.is_endless_line(path);
            // A line's own period means nothing, so it is given one that divides the diagram's.
            agent.repeats = if is_line { advance.abs().round().max(Number::ONE) } else { repeats }
                .to_i64()?
                .try_into()
                .ok()?;
            points = &points[..if is_line { 1 } else { points.len() - 1 }];
        }
        let homed = points.iter().map(|point| point + &homing);
        agent.knots = homed
            .map(|point| {
                FloatPoint::new(
                    (point.time / &self.time_unit).to_f64(),
                    (point.position / length).to_f64(),
                )
            })
            .collect();
        Some(agent)
    }
}
