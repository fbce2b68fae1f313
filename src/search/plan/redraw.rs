//! The planner's paths for the agents of an existing schedule.

use super::{Plan, Repertoire};
use crate::bounds::Baselines;
use crate::control::Control;
use crate::schedule::{Problem, Schedule};

/// The schedule with the winner's paths for the agents that are not locked, and the winner's name.
/// `None` if there is no plan: the schedule is finite, say, or an agent that is locked can move.
pub(crate) fn redraw(
    given: &Schedule,
    locked: &[usize],
    repertoire: Repertoire,
    baselines: &Baselines,
    control: &Control,
) -> Option<(Schedule, String)> {
    if locked.iter().any(|&agent| given.agents[agent].speed().is_positive()) {
        return None;
    }
    let free: Vec<usize> =
        (0..given.agents.len()).filter(|agent| !locked.contains(agent)).collect();
    let team = free.iter().map(|&agent| given.agents[agent].ability().clone()).collect();
    let problem = Problem { team, ..given.problem() };
    let plan = Plan::against(&problem, repertoire, baselines, control).ok()?;
    let mut schedule = given.clone();
    for (index, agent) in free.into_iter().zip(plan.schedule.agents()) {
        schedule.agent_mut(index).path = agent.path.clone();
    }
    Some((schedule, plan.winner().name.clone()))
}
