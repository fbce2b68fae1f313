//! Schedules that `picket improve` and `picket solve` found, and the rule that some of them follow.

use super::ideal::parameter;
use super::{Arguments, Kind, Preset, PublishedClaim};
use crate::construct::{ConstructError, Result, TurningPartition, checked_team};
use crate::control::Control;
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Problem, Schedule};

/// With a full stop, this is also the note in each file.
pub(super) const SOURCE: &str = "Found by Picket";

fn turning_partition(given: &Arguments) -> Result<Schedule> {
    let speeds = given.list("speeds")?;
    checked_team(&speeds)?;
    let problem = Problem::ideal(Fence::new(FenceKind::Circle, given.number("length")?)?, speeds);
    let cause = "it needs at least three agents, and not all of one speed";
    TurningPartition::best(&problem.fence, &problem.team, &Control::default())
        .ok_or_else(|| ConstructError(cause.into()))?
        .build()
}

pub(super) const FOUND: &[Preset] = &[
    Preset {
        name: "found-three",
        title: "Three, improved",
        group: FenceKind::Circle,
        summary: "Speeds 1, 1/2 and 1/3 again, but now all three turn round. The idle time is lower than the figure in the paper of Czyzowicz et al.",
        source: SOURCE,
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Beats(Number::ratio(35, 36))),
    },
    Preset {
        name: "found-four",
        title: "Four on a circle",
        group: FenceKind::Circle,
        summary: "Speeds 1, 1/2, 1/3 and 1/4. The slowest runs steadily, and the others zigzag along with it, each on an arc of its own. That beats the train with either spacing.",
        source: SOURCE,
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Beats(Number::ratio(32, 31))),
    },
    Preset {
        name: "turning-partition",
        title: "Turning partition",
        group: FenceKind::Circle,
        summary: "Each agent zigzags on an arc of its own, as in the partition, while all the arcs turn round the circle with the slowest. Any agent that would only hold them back stands still.",
        source: SOURCE,
        parameters: &[
            parameter("speeds", "8,4,3,2,2", Kind::List, "The agents' top speeds, in any order"),
            parameter("length", "107", Kind::Number, "The length of the circle"),
        ],
        family: None,
        build: turning_partition,
        claim: |_| Ok(PublishedClaim::None),
    },
    Preset {
        name: "harmonic-5-simple",
        title: "Five, below 1",
        group: FenceKind::OneWayCircle,
        summary: "Five harmonic agents are enough to get below 1, where the paper of Dumitrescu et al. uses 32. They reach 19/20, and every breakpoint is a whole number of twentieths.",
        source: SOURCE,
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Beats(Number::ONE)),
    },
    Preset {
        name: "found-harmonic-5",
        title: "Five, improved",
        group: FenceKind::OneWayCircle,
        summary: "The same five agents with their breakpoints set free from the grid of twentieths. The slowest runs steadily, and the diagram turns with it.",
        source: SOURCE,
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Beats(Number::ONE)),
    },
    Preset {
        name: "harmonic-6-simple",
        title: "Six, in tenths",
        group: FenceKind::OneWayCircle,
        summary: "Six harmonic agents reach 9/10 with a period of 6, and every breakpoint is a whole number of tenths.",
        source: SOURCE,
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Beats(Number::ONE)),
    },
    Preset {
        name: "found-harmonic-6",
        title: "Six, below 1",
        group: FenceKind::OneWayCircle,
        summary: "Six harmonic agents get well below the idle time of 1 that they have in the paper of Dumitrescu et al. Even the fastest sometimes slows down.",
        source: SOURCE,
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Beats(Number::ONE)),
    },
    Preset {
        name: "found-harmonic-32",
        title: "32, improved",
        group: FenceKind::OneWayCircle,
        summary: "The same 32 harmonic agents with new phases and waits. The idle time is lower than that of the construction in the paper of Dumitrescu et al.",
        source: SOURCE,
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Beats(Number::ratio(61, 62))),
    },
];
