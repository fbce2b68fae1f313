//! Which colour each agent gets: its own, or that of its speed.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::figure::Ink;
use crate::number::Number;
use crate::schedule::{Agent, Color, Schedule};
use crate::units::Notation;
use crate::wording::count;

const BLUE: Ink = Ink::named("Blue", 0x16_68b8);
const GREEN: Ink = Ink::named("Green", 0x00_9668);
const PURPLE: Ink = Ink::named("Purple", 0x9a_4ba8);
const GOLD: Ink = Ink::named("Gold", 0xb8_8a00);
const SKY: Ink = Ink::named("Sky", 0x3f_a6dc);
const INDIGO: Ink = Ink::named("Indigo", 0x3b_3296);
const OLIVE: Ink = Ink::named("Olive", 0x6f_8a1e);
const SLATE: Ink = Ink::named("Slate", 0x5f_6f82);
const TEAL: Ink = Ink::named("Teal", 0x14_a3a8);
const BROWN: Ink = Ink::named("Brown", 0x7d_5a3c);

/// No red or orange, which belong to the uncovered regions. Neighbours differ in lightness or
/// along the blue-yellow axis, so that they stay apart for colour-blind readers.
const AGENTS: [Ink; 10] = [BLUE, GREEN, PURPLE, GOLD, SKY, INDIGO, OLIVE, SLATE, TEAL, BROWN];

/// For one to five classes of speed, from dark blue for the fastest to gold for the slowest.
const SPEEDS: [&[Ink]; 5] = [
    &[BLUE],
    &[BLUE, GOLD],
    &[INDIGO, TEAL, GOLD],
    &[INDIGO, SKY, GREEN, GOLD],
    &[INDIGO, PURPLE, SKY, GREEN, GOLD],
];

/// What a path's colour stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Colouring {
    /// A colour for each agent.
    Agent,
    /// A colour for each top speed, or range of speeds.
    Speed,
}

/// What tells an agent apart, before a palette suits it to the screen or to print.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shade {
    /// Chooses the dashes in print.
    pub(crate) place: usize,
    pub(crate) ink: Ink,
    /// For a class of speed: from 0 for the fastest to 1 for the slowest.
    pub(crate) slowness: Option<f32>,
}

impl Shade {
    pub(crate) fn of_agent(index: usize) -> Self {
        Self { place: index, ink: AGENTS[index % AGENTS.len()], slowness: None }
    }

    /// As a file would state it.
    pub(crate) fn color(self) -> Color {
        self.ink.color
    }
}

/// The agents whose top speeds lie in one range.
#[derive(Clone, Debug)]
pub(crate) struct SpeedClass {
    speeds: RangeInclusive<Number>,
    agents: usize,
    pub(crate) shade: Shade,
}

impl SpeedClass {
    /// `v = 1`, or `v = 1/8 to 1/4`.
    pub(crate) fn label(&self, notation: &Notation) -> String {
        let write = |speed: &Number| {
            if notation.has_units() { notation.speed(speed) } else { speed.terse(3) }
        };
        let [low, high] = [self.speeds.start(), self.speeds.end()].map(write);
        if low == high { format!("v = {low}") } else { format!("v = {low} to {high}") }
            .replace("= ≈", "≈ ")
    }

    pub(crate) fn speeds(&self) -> &RangeInclusive<Number> {
        &self.speeds
    }

    pub(crate) fn agents(&self) -> usize {
        self.agents
    }

    pub(crate) fn size(&self) -> String {
        count(self.agents, "agent")
    }
}

/// A team's classes of speed, the fastest first. Each holds about as many different speeds.
#[derive(Clone, Debug)]
pub(super) struct Shades {
    classes: Vec<SpeedClass>,
    /// Each agent's turn for a colour. Agents of one name are one agent's paths, and share a turn.
    places: Vec<usize>,
    is_large_team: bool,
}

impl Shades {
    pub(crate) fn of(schedule: &Schedule, hidden: &BTreeSet<usize>) -> Self {
        let mut turns = BTreeMap::new();
        let place = |(index, agent): (usize, &Agent)| {
            let next = turns.len();
            *turns.entry(agent.name.clone().ok_or(index)).or_insert(next)
        };
        let places: Vec<usize> = schedule.agents().enumerate().map(place).collect();
        let shown = schedule.agents().enumerate().filter(|(index, _)| !hidden.contains(index));
        let members: BTreeSet<_> =
            shown.map(|(index, agent)| (places[index], agent.speed())).collect();
        let mut speeds: Vec<&Number> = members.into_iter().map(|(_, speed)| speed).collect();
        speeds.sort_by(|one, other| other.cmp(one));
        let kinds: Vec<&[&Number]> = speeds.chunk_by(|one, other| one == other).collect();
        let inks = SPEEDS[kinds.len().clamp(1, SPEEDS.len()) - 1];
        let classes = inks.iter().enumerate().filter_map(|(place, &ink)| {
            let members =
                &kinds[kinds.len() * place / inks.len()..kinds.len() * (place + 1) / inks.len()];
            Some(SpeedClass {
                speeds: members.last()?[0].clone()..=members.first()?[0].clone(),
                agents: members.iter().map(|kind| kind.len()).sum(),
                shade: Shade {
                    place,
                    ink,
                    slowness: Some(place as f32 / (inks.len() - 1).max(1) as f32),
                },
            })
        });
        Self { classes: classes.collect(), places, is_large_team: turns.len() > AGENTS.len() }
    }

    pub(crate) fn place(&self, agent: usize) -> usize {
        self.places[agent]
    }

    /// Unless one is chosen, by speed where agents outnumber colours and their speeds differ.
    pub(crate) fn colouring(&self, chosen: Option<Colouring>) -> Colouring {
        let by_speed = self.is_large_team && self.classes.len() > 1;
        chosen.unwrap_or(if by_speed { Colouring::Speed } else { Colouring::Agent })
    }

    pub(crate) fn classes(&self) -> &[SpeedClass] {
        &self.classes
    }

    /// A colour that the file gives an agent always wins.
    pub(crate) fn shade(
        &self,
        schedule: &Schedule,
        index: usize,
        chosen: Option<Colouring>,
    ) -> Shade {
        let agent = &schedule.agents[index];
        let class = self.classes.iter().find(|class| class.speeds.contains(agent.speed()));
        let class = class.filter(|_| self.colouring(chosen) == Colouring::Speed);
        let shade = class.map_or_else(|| Shade::of_agent(self.place(index)), |class| class.shade);
        Shade { ink: agent.color.map_or(shade.ink, Ink::plain), ..shade }
    }
}
