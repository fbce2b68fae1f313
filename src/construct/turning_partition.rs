//! The turning partition of a circle: each agent zigzags on an arc of its own, and all arcs turn together.
//!
//! `docs/presets.md` proves its formula. The tight train is the case in which only one agent zigzags.

use super::circle::{by_speed, cast};
use super::paths::agent;
use super::{Result, check_size};
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{Ability, Fence, Point, Schedule};

/// Two agents do no better than in the partition.
const FEWEST_MEMBERS: usize = 3;
/// One part in so many of the idle time may be given up for a drift that soon comes round.
const CONCESSION: i64 = 200;

#[derive(Clone, Debug)]
pub(crate) struct TurningPartition {
    fence: Fence,
    /// The top speeds of the whole team.
    speeds: Vec<Number>,
    /// The agents that take part, fastest first: each one's index, the speed that it uses, and its sight.
    /// The arcs turn at the last one's speed.
    members: Vec<(usize, Ability)>,
    pub(crate) idle_time: Number,
}

impl TurningPartition {
    /// The best one for a team. `None` if there is none, or the members see the whole circle at once.
    pub(crate) fn best(fence: &Fence, team: &[Ability], control: &Control) -> Option<Self> {
        let speeds: Vec<Number> = team.iter().map(|agent| agent.speed.clone()).collect();
        let mut order = by_speed(&speeds);
        order.retain(|&agent| speeds[agent].is_positive());
        let sorted: Vec<&Ability> = order.iter().map(|&agent| &team[agent]).collect();
        let (size, pacemaker) = choose(fence, &sorted, control)?;
        let (top, drift) = (&sorted[pacemaker].speed, &sorted[size - 1].speed);
        let held_back = |agent: &&Ability| Ability {
            speed: top.min(&agent.speed).clone(),
            sight: agent.sight.clone(),
        };
        let used: Vec<Ability> = sorted[..size].iter().map(held_back).collect();
        let share = |Ability { speed, .. }: &Ability| (speed - drift) * (speed - drift) / speed;
        let zigzags = Number::bounded_sum(used.iter().map(share))? * top / ((top - drift) * 2);
        let unseen = fence.length() - Number::bounded_sum(used.iter().map(|it| &it.sight * 2))?;
        let idle_time = unseen / (drift * Number::from(size - 1) + zigzags);
        let members = order.into_iter().zip(used).collect();
        idle_time.is_positive().then(|| Self { fence: fence.clone(), speeds, members, idle_time })
    }

    /// How many agents run steadily, if only one zigzags.
    pub(crate) fn carriages(&self) -> Option<usize> {
        (self.members[1].1.speed == *self.drift_speed()).then_some(self.members.len() - 1)
    }

    pub(crate) fn size(&self) -> usize {
        self.members.len()
    }

    fn drift_speed(&self) -> &Number {
        &self.members[self.members.len() - 1].1.speed
    }

    fn period(&self) -> Number {
        let top = &self.members[0].1.speed;
        &self.idle_time * top / (top - self.drift_speed())
    }

    /// A slightly slower one that turns by a simple fraction of the circle in a period. Zones and
    /// standing agents do not turn, so with them the diagram repeats only once the drift has come round.
    pub(crate) fn with_simple_drift(self) -> Self {
        let turn = self.drift_speed() * self.period() / self.fence.length();
        let simple = Number::simplest_between(&turn, &(&turn + &turn / CONCESSION));
        Self { idle_time: &self.idle_time * simple / turn, ..self }
    }

    /// The schedule of the whole team, without its sights.
    pub(crate) fn build(&self) -> Result<Schedule> {
        let size = self.size() as f64;
        let period = self.period();
        let drift = self.drift_speed() * &period;
        check_size(size, 3.0 * size, 2 * drift.digits())?;
        // The time at which the next agent turns forward, and how far back it then sees.
        let mut time = Number::ZERO;
        let mut border = Number::ZERO;
        let parts = self.members.iter().map(|(index, Ability { speed, sight })| {
            let back = (speed * &period - &drift) / (speed * 2);
            let forth = &period - &back;
            let periods = time.floor_div(&period);
            let position = self.fence.wrap(&(&border + sight - &drift * &periods));
            let start = Point::new(&time - &period * periods, position);
            let turn = Point::new(&start.time + &forth, &start.position + speed * &forth);
            let end = Point::new(&start.time + &period, &start.position + &drift);
            border += sight * 2 + speed * &back;
            time += &back - &self.idle_time;
            let points = [Some(start), back.is_positive().then_some(turn), Some(end)];
            Ok((*index, agent(speed, points.into_iter().flatten())?))
        });
        cast(self.fence.clone(), &self.speeds, parts)
    }
}

/// How many of the fastest take part, and the index of the one whose speed none of them exceeds.
///
/// The length that is covered is convex in the drift's speed and in the top speed, so the best of
/// each is some agent's speed. Floats only choose here: every choice gives a valid schedule.
fn choose(fence: &Fence, sorted: &[&Ability], control: &Control) -> Option<(usize, usize)> {
    let fastest = &sorted.first()?.speed;
    let speeds: Vec<f64> = sorted.iter().map(|agent| (&agent.speed / fastest).to_f64()).collect();
    let mut unseen = 1.0;
    let mut best = (f64::INFINITY, None);
    for (last, &drift) in speeds.iter().enumerate().take_while(|_| !control.is_cancelled()) {
        unseen -= 2.0 * (&sorted[last].sight / fence.length()).to_f64();
        if last + 1 < FEWEST_MEMBERS || speeds.get(last + 1) == Some(&drift) {
            continue;
        }
        let mut shares_of_slower = 0.0;
        for (pacemaker, &top) in speeds[..last].iter().enumerate().rev() {
            if top > drift {
                let lead = top - drift;
                let zigzags = (pacemaker + 1) as f64 * lead + shares_of_slower * top / lead;
                let idle_time = unseen / (last as f64 * drift + zigzags / 2.0);
                if idle_time < best.0 {
                    best = (idle_time, Some((last + 1, pacemaker)));
                }
                shares_of_slower += lead * lead / top;
            }
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::coverage::Coverage;
    use crate::schedule::FenceKind::Circle;
    use crate::schedule::Problem;
    use crate::testing::{number, problem, seeded};

    fn best(problem: &Problem) -> Option<TurningPartition> {
        TurningPartition::best(&problem.fence, &problem.team, &Control::default())
    }

    #[test]
    fn one_formula_holds_the_train_and_the_harmonic_teams() {
        for (team, size, idle_time) in [
            ("1, 1/4, 1/4, 1/4", 4, "8/9"),
            ("1/4, 1/3, 0, 1/2, 1", 4, "9/11"),
            ("1, 1/2, 1/3, 1/4, 1/5", 5, "480/649"),
            ("1, 1/2, 1/3, 1/4, 1/5, 1/6", 6, "75/109"),
            ("1 1/8, 1/4 1/8, 1/4, 1/4", 4, "4/9"),
        ] {
            let best = best(&problem(Circle, "1", "", team)).unwrap();
            assert_eq!((best.size(), best.idle_time), (size, number(idle_time)), "{team}");
        }
    }

    #[test]
    fn an_agent_that_is_slightly_faster_than_many_holds_back() {
        let team = |fastest| format!("{fastest}, {}{}", "1,".repeat(9), "1/2,".repeat(10));
        for fastest in ["1", "11/10"] {
            let best = best(&problem(Circle, "12", "", &team(fastest))).unwrap();
            assert_eq!(best.idle_time, Number::ONE);
        }
    }

    #[test]
    fn no_gap_is_longer_than_the_formula_says() {
        let mut random = seeded(1);
        let mut tight = 0;
        for round in 0..200 {
            let mut problem = problem(Circle, "3", "", "");
            let ability = |_| Ability {
                speed: Number::ratio(random.random_range(1..20), 4),
                sight: Number::ratio(random.random_range(0..=round % 3), 17),
            };
            problem.team = (0..3 + round % 5).map(ability).collect();
            let Some(mut turning) = best(&problem) else { continue };
            // An agent that stands and sees would make the period very long.
            problem.team = turning.members.iter().map(|(_, agent)| agent.clone()).collect();
            if round % 4 == 0 {
                turning = turning.with_simple_drift();
            }
            let built = turning.build().unwrap();
            let paths = turning.members.iter().map(|(agent, _)| built.agents[*agent].path.clone());
            let coverage = Coverage::of(&problem.answered_by(paths)).unwrap();
            assert!(coverage.violations().is_empty(), "{problem:?}");
            assert!(coverage.idle_time().meets(&turning.idle_time), "{problem:?}");
            tight += usize::from(coverage.idle_time().finite() == Some(&turning.idle_time));
        }
        assert!(tight > 150, "{tight}");
    }
}
