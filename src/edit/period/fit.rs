//! Bringing a path onto the team's period, with as little change as its speed limit allows.

use crate::edit::{EditResult, Period, Refusal, State};
use crate::number::Number;
use crate::schedule::{Agent, FenceKind, Path, Point, Schedule, Shift};

/// Losing ground leaves part of the fence to the others, which is worse than a change of rhythm.
/// So losing a tenth of a path's distance counts as much as changing its time by four tenths.
const COST_OF_LOST_GROUND: i64 = 4;

impl State {
    /// Fits one agent, or all that are switched on, to the shared period.
    pub(crate) fn fit_to_period(&mut self, agent: Option<usize>) -> EditResult {
        let period = self.period().ok_or("there is no period to fit to")?;
        let agents = agent.map_or_else(|| self.strays_from(&period), |agent| vec![agent]);
        agents.into_iter().try_for_each(|agent| self.fit(agent, &period))
    }

    /// Makes a period the team's, and fits every agent to it.
    pub(crate) fn set_period(&mut self, time: Number, drift: &Number) -> EditResult {
        let old = self.period();
        let period = Period::new(time, drift, &self.schedule.fence)?;
        // Through a modest change each path keeps its number of repeats, so that all stretch together.
        let old = old
            .filter(|old| old.time() < &(period.time() * 2) && period.time() < &(old.time() * 2));
        for agent in period.strays(&self.schedule) {
            self.refit(agent, &period, old.as_ref().unwrap_or(&period).time())?;
        }
        self.chosen_period = Some(period);
        Ok(())
    }

    pub(crate) fn fit(&mut self, agent: usize, period: &Period) -> EditResult {
        if period.is_kept_by(&self.schedule, &self.schedule.agents[agent].path) {
            return Ok(());
        }
        self.refit(agent, period, period.time())
    }

    /// A straight path keeps a period however short a piece of it is stated, but once bent it would
    /// not. So before it gets a breakpoint, it is stated anew over a whole part of the period.
    pub(crate) fn prepare_to_bend(&mut self, agent: usize) -> EditResult {
        let path = &self.schedule.agents[agent].path;
        let period = is_straight(&self.schedule, path).then(|| self.period_for(agent)).flatten();
        let needs_it = |period: &Period| {
            let cycle = self.schedule.cycle_of(path);
            period.is_kept_by(&self.schedule, path)
                && !cycle.is_some_and(|cycle| period.is_made_of(&cycle))
        };
        period.filter(needs_it).map_or(Ok(()), |period| self.refit(agent, &period, period.time()))
    }

    /// The path repeats about as often in the period as it now does in `duration`.
    fn refit(&mut self, agent: usize, period: &Period, duration: &Number) -> EditResult {
        let points = fitted(&self.schedule, &self.schedule.agents[agent], period, duration)
            .ok_or_else(|| {
                let name = self.schedule.agent_name(agent);
                Refusal(format!(
                    "with a drift of {}, {name} is too slow to keep up",
                    self.schedule.notation().length(period.drift())
                ))
            })?;
        self.set_path(agent, points)?;
        self.selection = crate::edit::Selection::of_agent(self.selection.agent());
        Ok(())
    }
}

/// The least changed path that keeps a period; `None` if the agent cannot follow its drift.
fn fitted(
    schedule: &Schedule,
    agent: &Agent,
    period: &Period,
    duration: &Number,
) -> Option<Vec<Point>> {
    let path = &agent.path;
    let speed = agent.speed();
    let own = schedule.cycle_of(path).unwrap_or_else(|| Shift::in_time(period.time().clone()));
    let is_straight = is_straight(schedule, path);
    let is_one_way = schedule.fence.kind == FenceKind::OneWayCircle;
    let repeats = duration / &own.time;
    let parts = [repeats.floor(), repeats.ceil(), Number::ONE].map(|parts| parts.max(Number::ONE));
    let cycles = parts.iter().flat_map(|parts| {
        let time = period.time() / parts;
        let reach = speed * &time;
        let least = if is_one_way { Number::ZERO } else { -&reach };
        // A straight path keeps its velocity, and a bent one its advance.
        let advance =
            if is_straight { &own.position * time / &own.time } else { own.position.clone() };
        let cycles = period.cycles(parts, &advance.clone().clamp(least.clone(), reach.clone()));
        let shifts = cycles.into_iter().map(|cycle| cycle.shift);
        shifts
            .filter(move |shift| least <= shift.position && shift.position <= reach)
            .map(move |shift| ((&shift.position - &advance).abs(), shift))
    });
    let travel = |steps: &[Shift]| steps.iter().map(|step| step.position.abs()).sum::<Number>();
    let candidates = cycles.map(|(detour, cycle)| {
        let mut cost =
            (&cycle.time - &own.time).abs() / &own.time + detour / schedule.fence.length();
        if is_straight {
            return (cost, vec![cycle]);
        }
        let mut steps = steps_of(path);
        set_advance(&mut steps, &cycle.position, is_one_way);
        let before = travel(&steps);
        shorten(&mut steps, &(speed * &cycle.time));
        if before.is_positive() {
            cost += (&before - travel(&steps)) / before * COST_OF_LOST_GROUND;
        }
        set_duration(&mut steps, &cycle.time, speed);
        (cost, steps)
    });
    let (_, steps) = candidates.min_by(|one, other| one.0.cmp(&other.0))?;
    let mut points = vec![path.first().clone()];
    for step in steps.iter().filter(|step| step.time.is_positive()) {
        points.push(&points[points.len() - 1] + step);
    }
    Some(points)
}

fn is_straight(schedule: &Schedule, path: &Path) -> bool {
    !path.moves() || schedule.is_endless_line(path)
}

fn steps_of(path: &Path) -> Vec<Shift> {
    path.legs().map(|leg| leg.to - leg.from).collect()
}

/// Moves the end of the path. Where that would send the last leg the wrong way, earlier ones give way.
fn set_advance(steps: &mut [Shift], advance: &Number, is_one_way: bool) {
    let forwards_only =
        |distance: Number| if is_one_way { distance.max(Number::ZERO) } else { distance };
    for step in steps.iter_mut() {
        step.position = forwards_only(step.position.clone());
    }
    let mut missing = advance - steps.iter().map(|step| step.position.clone()).sum::<Number>();
    for step in steps.iter_mut().rev() {
        let wanted = &step.position + missing;
        step.position = forwards_only(wanted.clone());
        missing = wanted - &step.position;
    }
}

/// Scales the legs down until they cover at most `reach`, those forwards and those backwards each
/// by their own factor so that the advance stays. The advance must be within reach.
fn shorten(steps: &mut [Shift], reach: &Number) {
    let total = |of_way: fn(&Number) -> bool| {
        steps
            .iter()
            .map(|step| &step.position)
            .filter(|&distance| of_way(distance))
            .map(Number::abs)
            .sum::<Number>()
    };
    let (forwards, backwards) = (total(Number::is_positive), total(Number::is_negative));
    let excess = (&forwards + &backwards - reach) / 2;
    for step in steps.iter_mut().filter(|step| excess.is_positive() && !step.position.is_zero()) {
        let whole = if step.position.is_positive() { &forwards } else { &backwards };
        step.position = &step.position * (whole - &excess) / whole;
    }
}

/// Slows any leg that is too fast, and then finds or spends the difference from the last leg back,
/// so that the start of the path stays as drawn. At top speed the legs must fit in `duration`.
fn set_duration(steps: &mut [Shift], duration: &Number, speed: &Number) {
    let least = |step: &Shift| {
        if step.position.is_zero() { Number::ZERO } else { step.position.abs() / speed }
    };
    for step in steps.iter_mut() {
        step.time = least(step).max(step.time.clone());
    }
    let mut missing = duration - steps.iter().map(|step| step.time.clone()).sum::<Number>();
    for step in steps.iter_mut().rev() {
        let wanted = &step.time + missing;
        step.time = least(step).max(wanted.clone());
        missing = wanted - &step.time;
    }
}
