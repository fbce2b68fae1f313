//! The agents that stand still: those that have no part in a schedule, and those that watch a zone alone.

use std::sync::Arc;

use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError};
use crate::schedule::{Agent, Schedule, Zone};

/// The indices of agents that stand still, and could all leave with no zone waiting any longer. Of two
/// that could each be spared but not both, the later is.
pub(crate) fn spare_agents(
    schedule: &Schedule,
    control: &Control,
) -> Result<Vec<usize>, AnalysisError> {
    let stands = |&agent: &usize| {
        !schedule.agents[agent].path.moves() && schedule.paths_of(agent).len() == 1
    };
    let standing: Vec<usize> = (0..schedule.agents.len()).filter(stands).collect();
    let is_blind = |&agent: &usize| !schedule.agents[agent].has_sight();
    if standing.is_empty()
        || standing.iter().all(is_blind) && !schedule.zones().iter().any(Zone::is_station)
    {
        return Ok(standing);
    }
    let mut analyser = Analyser::default().keeping_at_most(0);
    let whole = analyser.verdict(schedule, control)?;
    // A zone that is partly never seen hides what those who see the rest of it do.
    if whole.idle_time().finite().is_none() {
        return Ok(Vec::new());
    }
    let bystander = Arc::new(schedule.bystander());
    let mut rest = schedule.clone();
    let mut spare = Vec::new();
    let mut groups = vec![&standing[..]];
    while let Some(group) = groups.pop() {
        let mut trial = rest.clone();
        for &agent in group {
            trial.agents[agent] = bystander.clone();
        }
        if analyser.verdict(&trial, control)?.watched_idle_times() == whole.watched_idle_times() {
            rest = trial;
            spare.extend(group);
        } else if group.len() > 1 {
            groups.extend(<[_; 2]>::from(group.split_at(group.len() / 2)));
        }
    }
    spare.sort_unstable();
    Ok(spare)
}

/// Whether one agent stands for ever with all of a zone in sight.
pub(in crate::coverage) fn has_a_post(schedule: &Schedule, zone: &Zone) -> bool {
    let fence = &schedule.fence;
    let middle = (zone.from() + zone.to()) / 2;
    let sees_it_all = |agent: &Agent| {
        let to_the_middle = fence.shortest_way(&middle - &agent.path.first().position).abs();
        to_the_middle + (zone.to() - &middle) <= *agent.sight()
    };
    schedule.is_periodic() && schedule.agents().any(|it| !it.path.moves() && sees_it_all(it))
}
