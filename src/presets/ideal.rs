//! The constructions in the literature.

use super::{Arguments, Family, Kind, Parameter, Preset, PublishedClaim};
use crate::construct::circle::{self, Train, TrainSpacing};
use crate::construct::{ConstructError, Result, harmonic, segment};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Schedule};

pub(super) const fn parameter(
    name: &'static str,
    default: &'static str,
    kind: Kind,
    meaning: &'static str,
) -> Parameter {
    Parameter { name, default, meaning, kind }
}

pub(super) const FENCE: Parameter =
    parameter("fence", "segment", Kind::Choice(&["segment", "circle"]), "The kind of fence");

/// The fence from the parameters `fence` and `length`.
pub(super) fn given_fence(given: &Arguments) -> Result<Fence> {
    let kind = given.choice("fence")?.parse().map_err(ConstructError)?;
    Ok(Fence::new(kind, given.number("length")?)?)
}

fn with_train<T>(arguments: &Arguments, then: impl Fn(&Train<'_>) -> Result<T>) -> Result<T> {
    let spacing = if arguments.choice("spacing")? == "tight" {
        TrainSpacing::Tight
    } else {
        TrainSpacing::Paper
    };
    let (fast, slow) = (&arguments.number("fast")?, &arguments.number("slow")?);
    then(&Train { size: arguments.count("k")?, fast, slow, spacing })
}

pub(super) const LITERATURE: &[Preset] = &[
    Preset {
        name: "one-agent",
        title: "One agent",
        group: FenceKind::Segment,
        summary: "How to read the diagram. Each move covers a parallelogram as tall as the target, and the wait at the far end covers nothing.",
        source: "Dumitrescu, Ghosh and Tóth, Figure 1",
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::None),
    },
    Preset {
        name: "partition",
        title: "Partition",
        group: FenceKind::Segment,
        summary: "Each agent shuttles on its own part of the fence, in proportion to its speed. It was long thought optimal, and rho measures every other schedule against it.",
        source: "Czyzowicz, Gąsieniec, Kosowski and Kranakis, algorithm A₁",
        parameters: &[
            parameter("speeds", "3,2,1", Kind::List, "The agents' top speeds"),
            parameter("length", "6", Kind::Number, "The length of the fence"),
            FENCE,
        ],
        family: None,
        build: |given| segment::partition(given_fence(given)?, &given.list("speeds")?),
        claim: |given| {
            Ok(PublishedClaim::IdleTime(
                given.number("length")? * 2 / given.list("speeds")?.into_iter().sum::<Number>(),
            ))
        },
    },
    Preset {
        name: "zigzag-block",
        title: "Zigzag block",
        group: FenceKind::Segment,
        summary: "Three fast shuttles cover all but two small triangles in each period. One slow agent is enough for each triangle: right-click one to add it.",
        source: "Dumitrescu, Ghosh and Tóth, Lemma 2",
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::IdleTime(Number::ratio(4, 3))),
    },
    Preset {
        name: "blocks",
        title: "Blocks",
        group: FenceKind::Segment,
        summary: "Zigzag blocks side by side. At each joint one slow agent covers the triangles of both neighbours, and that saving beats the partition.",
        source: "Dumitrescu, Ghosh and Tóth, Theorem 3",
        parameters: &[parameter("count", "2", Kind::Count(1..=40), "How many blocks")],
        family: Some(Family {
            parameter: "count",
            sizes: &[1, 2, 3, 4, 5, 7, 10, 14, 20, 28, 40],
            proviso: "",
            settings: |count| vec![format!("count={count}")],
            limit: (24, 25),
        }),
        build: |given| segment::blocks(given.count("count")?),
        claim: |given| {
            Ok(PublishedClaim::Rho(
                (given.number("count")? * 48 + 3) / (given.number("count")? * 50),
            ))
        },
    },
    Preset {
        name: "six-agents",
        title: "Six agents",
        group: FenceKind::Segment,
        summary: "The first schedule known to beat the partition. Four shuttles leave holes, which one fast and one slow agent fill between them.",
        source: "Kawamura and Kobayashi, arXiv:1407.8194",
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::Rho(Number::ratio(41, 42))),
    },
    Preset {
        name: "four-thirds",
        title: "Four thirds",
        group: FenceKind::Segment,
        summary: "Overlapping long shuttles, with very slow agents in the holes between them. With many agents it guards a third more fence than the partition.",
        source: "Kawamura and Soejima, arXiv:1411.6853",
        parameters: &[
            parameter(
                "n",
                "3",
                Kind::Count(1..=20),
                "How many slow agents share each unit of fence",
            ),
            parameter("length", "8", Kind::Count(1..=100), "The length of the fence"),
        ],
        family: Some(Family {
            parameter: "n",
            sizes: &[1, 2, 3, 4, 5, 6, 8, 10, 12],
            proviso: "length = n²",
            settings: |n| vec![format!("n={n}"), format!("length={}", n * n)],
            limit: (3, 4),
        }),
        build: |given| segment::four_thirds(given.count("n")?, given.count("length")?),
        claim: |_| Ok(PublishedClaim::IdleTimeAtMost(Number::ONE)),
    },
    Preset {
        name: "sweeper",
        title: "Sweeper",
        group: FenceKind::Segment,
        summary: "Slow shuttles line up their holes so that one very fast agent sweeps them all. Rho tends to 1/2, which nothing can beat. It rebuilds the authors' idea, not their exact schedule.",
        source: "After Haeupler, Kuhn, Martinsson, Petrova and Pfister, arXiv:1809.06727",
        parameters: &[parameter(
            "m",
            "6",
            Kind::Count(2..=24),
            "The length of each shuttle's beat",
        )],
        family: Some(Family {
            parameter: "m",
            sizes: &[3, 4, 5, 6, 8, 10, 13, 16, 20, 24],
            proviso: "",
            settings: |m| vec![format!("m={m}")],
            limit: (1, 2),
        }),
        build: |given| segment::sweeper(given.count("m")?),
        claim: |_| Ok(PublishedClaim::RhoAbove(Number::ratio(1, 2))),
    },
    Preset {
        name: "three-on-a-circle",
        title: "Three on a circle",
        group: FenceKind::Circle,
        summary: "Turning round pays on a circle. The two faster agents zigzag while drifting with the slowest, and beat both the partition and the runners.",
        source: "Czyzowicz, Gąsieniec, Kosowski and Kranakis, Theorem 5",
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::IdleTime(Number::ratio(35, 36))),
    },
    Preset {
        name: "train",
        title: "Train",
        group: FenceKind::Circle,
        summary: "Slow agents circle in a row while a fast one bounces between its two ends. The paper spaces them for the fast agent's whole round trip; no position waits that long, so the tight spacing does better.",
        source: "Dumitrescu, Ghosh and Tóth, algorithm A₃ and Proposition 1",
        parameters: &[
            parameter("k", "5", Kind::Count(3..=40), "How many agents, the fast one included"),
            parameter("fast", "1", Kind::Number, "The fast agent's speed"),
            parameter("slow", "1/5", Kind::Number, "The carriages' speed"),
            parameter(
                "spacing",
                "paper",
                Kind::Choice(&["paper", "tight"]),
                "How far apart the carriages are",
            ),
        ],
        family: Some(Family {
            parameter: "k",
            sizes: &[3, 4, 5, 6, 8, 10, 14, 20, 28, 40],
            proviso: "slow = fast/k",
            settings: |k| vec![format!("k={k}"), "fast=1".into(), format!("slow=1/{k}")],
            limit: (2, 3),
        }),
        build: |given| {
            with_train(given, |train| {
                Ok(Schedule::new(Fence::unit(FenceKind::Circle), train.agents(&Number::ONE)?))
            })
        },
        claim: |given| {
            with_train(given, |train| {
                let published = Train { spacing: TrainSpacing::Paper, ..*train }.design_time();
                Ok(if train.spacing == TrainSpacing::Paper {
                    PublishedClaim::IdleTime(published)
                } else {
                    PublishedClaim::Beats(published)
                })
            })
        },
    },
    Preset {
        name: "overtaking",
        title: "Overtaking",
        group: FenceKind::Circle,
        summary: "On a circle an agent can be useless. The runner overtakes the crawling ones on every lap, and the idle time is the same without them.",
        source: "Dumitrescu, Ghosh and Tóth, Proposition 2",
        parameters: &[
            parameter("k", "4", Kind::Count(2..=20), "How many agents, the runner included"),
            parameter("eps", "1/300", Kind::Number, "The slow agents' speed, times k"),
        ],
        family: None,
        build: |given| circle::overtaking(given.count("k")?, &given.number("eps")?),
        claim: |_| Ok(PublishedClaim::IdleTime(Number::ONE)),
    },
    Preset {
        name: "runners",
        title: "Runners",
        group: FenceKind::OneWayCircle,
        summary: "The fastest few run evenly spaced, at the speed of the slowest among them. Any agent that would only hold them back stands still.",
        source: "Czyzowicz, Gąsieniec, Kosowski and Kranakis, algorithm A₂",
        parameters: &[
            parameter("speeds", "1,1/2,1/3", Kind::List, "The agents' top speeds, in any order"),
            parameter("length", "1", Kind::Number, "The length of the circle"),
        ],
        family: None,
        build: |given| {
            circle::runners(
                Fence::new(FenceKind::OneWayCircle, given.number("length")?)?,
                &given.list("speeds")?,
            )
        },
        claim: |given| {
            let (count, speed) = circle::best_runners(&given.list("speeds")?);
            Ok(PublishedClaim::IdleTime(given.number("length")? / (speed * Number::from(count))))
        },
    },
    Preset {
        name: "harmonic-6",
        title: "Six harmonic agents",
        group: FenceKind::OneWayCircle,
        summary: "Speeds 1, 1/2, …, 1/6. The idle time is still 1, but only twelve critical points in each period hold it there. Lower the target to see them open up.",
        source: "Dumitrescu, Ghosh and Tóth, Lemma 1",
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::IdleTime(Number::ONE)),
    },
    Preset {
        name: "harmonic-32",
        title: "32 harmonic agents",
        group: FenceKind::OneWayCircle,
        summary: "Twenty-six slower agents take care of the six agents' twelve critical points. The idle time falls below 1, so the runners are not always optimal.",
        source: "Dumitrescu, Ghosh and Tóth, Theorem 1",
        parameters: &[],
        family: None,
        build: super::fixed,
        claim: |_| Ok(PublishedClaim::IdleTimeBelow(Number::ONE)),
    },
    Preset {
        name: "harmonic-finite",
        title: "Harmonic, for a while",
        group: FenceKind::OneWayCircle,
        summary: "Any idle time can be held for a finite time. In every half of it a fresh team of slower agents covers the circle once, so the team grows exponentially.",
        source: "Dumitrescu, Ghosh and Tóth, Theorem 2",
        parameters: &[
            parameter("tau", "2/3", Kind::Number, "The idle time to hold, at most 1"),
            parameter("horizon", "2/3", Kind::Number, "For how long"),
        ],
        family: None,
        build: |given| harmonic::finite(&given.number("tau")?, &given.number("horizon")?),
        claim: |given| Ok(PublishedClaim::IdleTimeAtMost(given.number("tau")?)),
    },
];
