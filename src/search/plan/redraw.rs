//! The planner's paths for the agents of an existing schedule.

use super::Repertoire;
use super::ranking::Comparison;
use crate::bounds::Baselines;
use crate::control::Control;
use crate::schedule::{Problem, Schedule};

/// The schedule with new paths for the agents that are not locked, from each of the best few
/// strategies, with their names. It is empty if there is no plan: the schedule is finite, say, or an agent that is locked can move.
pub(crate) fn redraw(
    given: &Schedule,
    locked: &[usize],
    repertoire: Repertoire,
    baselines: &Baselines,
    control: &Control,
    wanted: usize,
) -> Vec<(Schedule, String)> {
    if locked.iter().any(|&agent| given.agents[agent].speed().is_positive()) {
        return Vec::new();
    }
    let free: Vec<usize> =
        (0..given.agents.len()).filter(|agent| !locked.contains(agent)).collect();
    let team = free.iter().map(|&agent| given.agents[agent].ability().clone()).collect();
    let problem = Problem { team, ..given.problem_of_paths() };
    let comparison = Comparison { problem: &problem, repertoire, baselines, control, wanted };
    let Ok(ranking) = comparison.rank() else { return Vec::new() };
    let redrawn = |plan: Schedule| {
        let mut schedule = given.clone();
        for (&index, agent) in free.iter().zip(plan.agents()) {
            schedule.agent_mut(index).path = agent.path.clone();
        }
        schedule
    };
    let plans = std::iter::once(ranking.schedule).chain(ranking.runners_up).map(redrawn);
    plans.zip(ranking.candidates.into_iter().map(|candidate| candidate.name)).collect()
}
