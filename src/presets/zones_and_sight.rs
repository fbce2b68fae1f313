//! The constructions in the literature on fences with zones and on agents that see, and one site to start from.

use std::error::Error;
use std::sync::Arc;

use super::ideal::{FENCE, given_fence, parameter};
use super::{Arguments, Kind, Preset, PublishedClaim};
use crate::bounds::Bound;
use crate::construct::paths::{exact, standing};
use crate::construct::{ConstructError, Result, zones_and_sight};
use crate::control::Control;
use crate::import::{Checkpoints, ReadSite};
use crate::input::{TypedZones, team};
use crate::number::Number;
use crate::schedule::{FenceKind, Problem, Schedule};
use crate::search::plan::{Plan, Repertoire};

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

/// The invented site of `assets/perimeter`, planned for guards who walk.
fn perimeter(given: &Arguments) -> Result<Schedule> {
    const SPEED: (i64, i64) = (13, 10);
    let site = || -> std::result::Result<Schedule, Box<dyn Error>> {
        let route =
            ReadSite::from_bytes(include_bytes!("../../assets/perimeter/route.gpx"), None, None)?;
        let points = Checkpoints::from_bytes(
            include_bytes!("../../assets/perimeter/checkpoints.gpx"),
            None,
        )?;
        let mut site = Arc::unwrap_or_clone(route.site);
        site.set_start(&"22:00".parse()?)?;
        site.set_target(Some(600.into()))?;
        let course = site.course();
        let (stations, _) = points.stations(course.as_ref().map(|it| (it, site.fence.length())))?;
        site.set_zones(
            TypedZones { texts: vec!["gate:1min".into()], stations }.on(&site, &Number::ZERO)?,
        )?;
        Ok(site)
    };
    let mut site = site().map_err(|error| ConstructError(error.to_string()))?;
    for number in 1..=given.count("guards")? {
        site.push(standing(&exact(SPEED))?.with_name(format!("guard-{number}")));
    }
    Ok(Plan::for_site(&site, Repertoire::WithRecords, &Control::default())?.schedule)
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
    Preset {
        name: "perimeter",
        title: "A real site",
        group: FenceKind::Circle,
        summary: "A kilometre of fence in metres and minutes, with a gate that may wait for a minute and the rest for 10. Change it to yours, plan again from the Agent menu, and export each guard's sheet.",
        source: "An invented perimeter",
        parameters: &[parameter(
            "guards",
            "3",
            Kind::Count(1..=8),
            "How many guards, all of 1.3 m/s",
        )],
        family: None,
        build: perimeter,
        claim: |_| Ok(PublishedClaim::None),
    },
];
