//! The constructions in the literature on fences with zones, and on agents that see.

use super::ideal::{FENCE, given_fence, parameter};
use super::{Arguments, Kind, Preset, PublishedClaim};
use crate::bounds::Bound;
use crate::construct::{ConstructError, Result, zones_and_sight};
use crate::input::team;
use crate::number::Number;
use crate::schedule::{FenceKind, Problem, Schedule};
use crate::search::plan::Plan;

/// The planner's schedule, which is the papers' own wherever they prove one optimal.
fn planned(problem: &Problem) -> Result<Schedule> {
    Ok(Plan::new(problem)?.schedule)
}

fn vital_stretches(given: &Arguments) -> Result<Problem> {
    zones_and_sight::vital_stretches(given_fence(given)?, given.count("k")?, &given.list("ends")?)
}

fn sight(given: &Arguments) -> Result<Problem> {
    let team = team(given.list("speeds")?, &given.list("sights")?).map_err(ConstructError)?;
    Ok(Problem { team, ..Problem::ideal(given_fence(given)?, []) })
}

/// Where a paper proves that its schedule is optimal, its figure is the lower bound.
fn optimum(problem: &Problem) -> PublishedClaim {
    let bound = Bound::on_idle_time(problem);
    bound
        .and_then(|bound| bound.value.finite().cloned())
        .map_or(PublishedClaim::None, PublishedClaim::IdleTime)
}

pub(super) const REAL_FENCES: &[Preset] = &[
    Preset {
        name: "vital-stretches",
        title: "Vital stretches",
        group: FenceKind::Segment,
        summary: "Only some stretches matter. Cover them with one lid for each agent, all as short as can be, and let each agent sweep its lid: nothing does better. On a circle, running round may.",
        source: "Collins et al., Optimal patrolling of fragmented boundaries",
        parameters: &[
            parameter("k", "2", Kind::Count(1..=12), "How many agents, all of speed 1"),
            parameter("ends", "0,1,2,3,7,10", Kind::List, "Where each stretch begins and ends"),
            parameter("length", "10", Kind::Number, "The length of the fence"),
            FENCE,
        ],
        family: None,
        build: |given| planned(&vital_stretches(given)?),
        claim: |given| Ok(optimum(&vital_stretches(given)?)),
    },
    Preset {
        name: "sight",
        title: "Agents that see",
        group: FenceKind::Segment,
        summary: "An agent turns as soon as it sees the end of its part, so its sight is fence that it need not walk. That is optimal for equal speeds, and for any two agents on a segment.",
        source: "Czyzowicz, Kranakis, Pajak and Taleb, Patrolling by robots equipped with visibility",
        parameters: &[
            parameter("speeds", "1,1", Kind::List, "The agents' top speeds"),
            parameter("sights", "1,2", Kind::List, "How far they see: one for all, or one each"),
            parameter("length", "10", Kind::Number, "The length of the fence"),
            FENCE,
        ],
        family: None,
        build: |given| planned(&sight(given)?),
        claim: |given| {
            let problem = sight(given)?;
            let is_proven = problem.team.windows(2).all(|pair| pair[0].speed == pair[1].speed)
                || problem.team.len() == 2 && !problem.fence.is_circular();
            Ok(if is_proven { optimum(&problem) } else { PublishedClaim::None })
        },
    },
    Preset {
        name: "stations",
        title: "Stations",
        group: FenceKind::Segment,
        summary: "Four stations, each with its own target. The middle two need an agent between them at all times, so the agents take turns there while the other visits its end. Fixed beats would miss a target.",
        source: "Noshiro and Kawamura, 2017",
        parameters: &[parameter(
            "distance",
            "3",
            Kind::Count(2..=12),
            "From each end to the middle stations",
        )],
        family: None,
        build: |given| zones_and_sight::stations(given.count("distance")?),
        claim: |_| Ok(PublishedClaim::WorstRatio(Number::ONE)),
    },
];
