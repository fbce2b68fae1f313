//! The model: a fence, its zones, its agents, their paths, and the rules they must keep.
//!
//! Read this file first, and then `path.rs`. `rules.rs` checks a schedule, `repeat.rs` finds its period,
//! and `copies.rs` says which repeats and laps reach a window. A `Problem` is a schedule without paths.

mod absences;
mod agent;
mod bends;
mod caveats;
pub(crate) mod copies;
pub(crate) mod course;
mod fence;
mod float_point;
mod path;
mod point;
mod problem;
mod repeat;
mod route;
mod rules;
mod unroll;
mod watch;
mod zone;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use absences::Joined;
pub use agent::Agent;
pub(crate) use agent::Color;
pub(crate) use bends::Bends;
pub use fence::{Fence, FenceKind};
pub(crate) use float_point::FloatPoint;
pub(crate) use path::Leg;
pub use path::Path;
pub use point::Point;
pub(crate) use point::Shift;
pub(crate) use problem::Ability;
pub use problem::Problem;
pub(crate) use repeat::Repeat;
pub(crate) use route::{Route, RouteError, Surface};
pub(crate) use rules::violations_of;
pub use rules::{Rule, Violation};
pub(crate) use unroll::PlacedLeg;
pub(crate) use watch::{Watch, Watched};
pub use zone::Zone;

use crate::limits::MAX_ZONES;
use crate::number::Number;
use crate::units::{Notation, Quantity, Start, TypedDecimals, Units};
use crate::wording::shorten;

/// Why some values do not describe a schedule at all. One that only breaks a [`Rule`] is accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScheduleError {
    /// A length, target or horizon is zero or negative.
    #[error("the {0} must be greater than 0")]
    NotPositive(&'static str),
    /// A top speed is negative.
    #[error("a speed cannot be negative")]
    NegativeSpeed,
    /// A sight is negative.
    #[error("a sight cannot be negative; write how far the agent sees each way, or 0")]
    NegativeSight,
    /// A zone ends before it begins.
    #[error(
        "the zone ends before it begins; swap its ends, or add the length to its end to reach round a circle's seam"
    )]
    ZoneReversed,
    /// A zone begins off the fence, or ends off a segment.
    #[error("the zone is off the fence at {}; keep it within 0 to {}", position.brief(), length.brief())]
    #[non_exhaustive]
    ZoneOffFence {
        /// The end that is off.
        position: Number,
        /// The fence's length.
        length: Number,
    },
    /// A zone is longer than its circle.
    #[error("the zone is longer than the circle; end it at most one length after it begins")]
    ZoneOverALap,
    /// There are more zones than the limit allows.
    #[error("the schedule is past the limit of {MAX_ZONES} zones; join some of them")]
    TooManyZones,
    /// A path has no breakpoint.
    #[error("a path needs at least one breakpoint")]
    EmptyPath,
    /// The breakpoint with this index is no later than the one before it.
    #[error("times must increase along a path, but breakpoint {} is not after breakpoint {}", .0 + 1, .0)]
    TimesOutOfOrder(usize),
}

fn positive(value: Number, what: &'static str) -> Result<Number, ScheduleError> {
    if value.is_positive() { Ok(value) } else { Err(ScheduleError::NotPositive(what)) }
}

/// Agents on a fence. It is periodic unless it has a horizon.
///
/// Clones share their agents, which makes undo histories cheap and changes quick to find.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub(crate) title: Option<String>,
    pub(crate) note: Option<String>,
    pub(crate) fence: Fence,
    pub(crate) route: Option<Route>,
    pub(crate) units: Option<Units>,
    pub(crate) decimals: TypedDecimals,
    zones: Vec<Zone>,
    target: Option<Number>,
    horizon: Option<Number>,
    pub(crate) agents: Vec<Arc<Agent>>,
}

impl Schedule {
    /// A periodic schedule with no zones and no target.
    pub fn new(fence: Fence, agents: impl IntoIterator<Item = Agent>) -> Self {
        let agents = agents.into_iter().map(Arc::new).collect();
        Self {
            title: None,
            note: None,
            fence,
            route: None,
            units: None,
            decimals: TypedDecimals::default(),
            zones: Vec::new(),
            target: None,
            horizon: None,
            agents,
        }
    }

    /// The title, if it has one.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Sets or removes the title, which figures show.
    pub fn set_title(&mut self, title: Option<String>) {
        self.title = title;
    }

    /// Whether its numbers are metres and seconds.
    pub fn has_units(&self) -> bool {
        self.units.is_some()
    }

    /// Says whether its numbers are metres and seconds. No number changes.
    pub fn set_units(&mut self, has_units: bool) {
        self.units = has_units.then(|| self.units.take().unwrap_or_default());
    }

    /// Gives the schedule units if its route is on the Earth, where lengths are metres. Files of format 2
    /// have such routes but no units.
    pub(crate) fn infer_units(&mut self) {
        self.set_units(self.has_units() || self.is_on_earth());
    }

    /// Sets the clock at time 0. A time of day alone keeps the old date.
    pub(crate) fn set_start(&mut self, start: &Start) -> Result<(), String> {
        self.infer_units();
        let units = self.units.as_mut().ok_or(
            "a clock needs a schedule with units; give it `units = \"metric\"`, or plan it with one, as in 400m",
        )?;
        units.start = Some(start.clone().dated_by(&units.start.take().unwrap_or_default()));
        Ok(())
    }

    pub(crate) fn is_on_earth(&self) -> bool {
        self.route.as_ref().is_some_and(|route| route.surface() == Surface::Earth)
    }

    /// How its values are shown and typed.
    pub(crate) fn notation(&self) -> Notation {
        Notation::new(self.units.clone(), self.is_on_earth(), self.decimals.clone())
            .against(Quantity::Duration, self.targets().chain(self.target()))
    }

    /// The fence being patrolled.
    pub fn fence(&self) -> &Fence {
        &self.fence
    }

    /// The agents, in the order of the file. In a finite schedule, one that is away for a while has an
    /// entry for each stay.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = &Agent> + Clone {
        self.agents.iter().map(Arc::as_ref)
    }

    /// The parts of the fence that are watched, in the order of the file. With none, all of it is.
    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    /// The idle time asked for, of the whole fence or of each zone without a target of its own.
    pub fn target(&self) -> Option<&Number> {
        self.target.as_ref()
    }

    /// The time at which a finite schedule ends.
    pub fn horizon(&self) -> Option<&Number> {
        self.horizon.as_ref()
    }

    /// Sets or removes the target.
    ///
    /// # Errors
    /// If it is not positive.
    pub fn set_target(&mut self, target: Option<Number>) -> Result<(), ScheduleError> {
        self.target = target.map(|value| positive(value, "target")).transpose()?;
        Ok(())
    }

    /// Makes the schedule finite, or periodic with `None`.
    ///
    /// # Errors
    /// If the horizon is not positive.
    pub fn set_horizon(&mut self, horizon: Option<Number>) -> Result<(), ScheduleError> {
        self.horizon = horizon.map(|value| positive(value, "horizon")).transpose()?;
        Ok(())
    }

    pub(crate) fn make_periodic(&mut self) {
        self.horizon = None;
    }

    /// Takes another fence, on which a zone of the whole fence stays that. An error names a zone that is off it.
    pub(crate) fn move_to_fence(&mut self, fence: Fence) -> Result<(), String> {
        let mut zones = self.zones.clone();
        for (index, zone) in zones.iter_mut().enumerate() {
            let moved = if zone.is_all_of(&self.fence) {
                zone.moved_to(Number::ZERO, fence.length().clone())
            } else {
                zone.check_lies_on(&fence).map(|()| zone.clone())
            };
            *zone =
                moved.map_err(|error| format!("`{}`: {error}", shorten(&self.zone_name(index))))?;
        }
        (self.fence, self.zones) = (fence, zones);
        Ok(())
    }

    /// Replaces the zones.
    ///
    /// # Errors
    /// If one does not lie on the fence, or there are more than 1,000.
    pub fn set_zones(
        &mut self,
        zones: impl IntoIterator<Item = Zone>,
    ) -> Result<(), ScheduleError> {
        let zones: Vec<Zone> = zones.into_iter().take(MAX_ZONES + 1).collect();
        if zones.len() > MAX_ZONES {
            return Err(ScheduleError::TooManyZones);
        }
        zones.iter().try_for_each(|zone| zone.check_lies_on(&self.fence))?;
        self.zones = zones;
        Ok(())
    }

    /// The zones, or without any, one over the whole fence.
    pub(crate) fn watched_zones(&self) -> Cow<'_, [Zone]> {
        if self.zones.is_empty() {
            vec![Zone::whole(&self.fence)].into()
        } else {
            self.zones.as_slice().into()
        }
    }

    /// The index of the zone that holds all of the fence to the schedule's target, beside other zones.
    pub(crate) fn whole_fence_zone(&self) -> Option<usize> {
        let is_whole = |zone: &Zone| zone.is_all_of(&self.fence) && zone.target().is_none();
        self.zones.iter().rposition(is_whole).filter(|_| self.zones.len() > 1)
    }

    /// A zone's own target, or else the schedule's.
    pub(crate) fn target_of<'a>(&'a self, zone: &'a Zone) -> Option<&'a Number> {
        zone.target().or(self.target())
    }

    /// The targets that hold, one for each watched zone that has any.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Number> {
        let of_the_whole = self.target().filter(|_| self.zones.is_empty());
        self.zones.iter().filter_map(|zone| self.target_of(zone)).chain(of_the_whole)
    }

    /// Whether anything that is watched has a target.
    pub(crate) fn has_a_target(&self) -> bool {
        self.targets().next().is_some()
    }

    /// A zone's name, or `z1`, `z2`, … by its place.
    ///
    /// # Panics
    /// If there is no zone with this index.
    pub fn zone_name(&self, index: usize) -> String {
        self.zones[index].name.clone().unwrap_or_else(|| format!("z{}", index + 1))
    }

    /// An agent that changes no answer. In another's place it leaves the others their indices.
    pub(crate) fn bystander(&self) -> Agent {
        // The agent stands clear of every station, since even without sight it would keep one visited.
        let positions = self.zones.iter().map(Zone::from).filter(|from| from.is_positive());
        let first = positions.min().unwrap_or(self.fence.length());
        Agent::unable(Path::standing(Point::new(0, first / 2)))
    }

    pub(crate) fn is_periodic(&self) -> bool {
        self.horizon.is_none()
    }

    pub(crate) fn leg_count(&self) -> usize {
        self.agents().map(|agent| agent.path.legs().len()).sum()
    }

    /// An agent's name, or `a1`, `a2`, … by its place.
    ///
    /// # Panics
    /// If there is no agent with this index.
    pub fn agent_name(&self, index: usize) -> String {
        self.agents[index].name.clone().unwrap_or_else(|| format!("a{}", index + 1))
    }

    pub(crate) fn speeds(&self) -> Vec<Number> {
        self.agents().map(|agent| agent.speed().clone()).collect()
    }

    /// Removes some agents. The others keep the names that they had by their places.
    pub(crate) fn leave_out(&mut self, agents: &[usize]) {
        let first = agents.iter().min().map_or(self.agents.len(), |first| first + 1);
        for agent in first..self.agents.len() {
            self.agent_mut(agent).name = Some(self.agent_name(agent));
        }
        let mut indices = 0..;
        self.agents.retain(|_| indices.next().is_some_and(|agent| !agents.contains(&agent)));
    }

    /// The sight that all agents have; `None` if they differ, or there is no agent.
    pub(crate) fn common_sight(&self) -> Option<&Number> {
        let mut sights = self.agents().map(Agent::sight);
        sights.next().filter(|first| sights.all(|other| other == *first))
    }

    pub(crate) fn agent_mut(&mut self, index: usize) -> &mut Agent {
        Arc::make_mut(&mut self.agents[index])
    }

    pub(crate) fn push(&mut self, agent: Agent) {
        self.agents.push(Arc::new(agent));
    }
}
