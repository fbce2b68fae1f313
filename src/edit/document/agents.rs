//! Edits of whole agents and of the fence.

use super::Switches;
use crate::edit::{EditResult, Selection, State};
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Path, Point, Shift};

impl State {
    /// Adds an agent at the end, and selects it.
    pub(crate) fn add_agent(&mut self, agent: Agent) {
        self.selection = Selection::of_agent(Some(self.switches.len()));
        self.schedule.push(agent);
        self.switches.push(Switches::default());
    }

    pub(crate) fn add_standing_agent(&mut self) -> EditResult {
        self.add_agent(Agent::new(Number::ONE, Path::standing(Point::new(0, 0)))?);
        Ok(())
    }

    /// The copy follows one target later, which is where its cover takes over; or half a period
    /// later, if it would otherwise hide the original.
    pub(crate) fn duplicate_agent(&mut self, index: usize, target: Option<&Number>) {
        let mut copy = Agent::clone(&self.schedule.agents[index]);
        let delay = target.cloned().unwrap_or(Number::ONE);
        let hiding =
            self.schedule.cycle_of(&copy.path).filter(|cycle| (&delay / &cycle.time).is_integer());
        copy.path =
            copy.path.shifted(&Shift::in_time(hiding.map_or(delay, |cycle| cycle.time / 2)));
        copy.name = copy.name.map(|name| name + " copy");
        copy.color = None;
        self.add_agent(copy);
    }

    /// On a one-way circle time is reversed too, so that the agent still goes forwards.
    pub(crate) fn mirror_agent(&mut self, index: usize) -> EditResult {
        let fence = &self.schedule.fence;
        let path = &self.schedule.agents[index].path;
        let reverses = fence.kind == FenceKind::OneWayCircle;
        let time = |time: &Number| {
            if reverses { &path.first().time + &path.last().time - time } else { time.clone() }
        };
        let mut points: Vec<Point> = path
            .points()
            .iter()
            .map(|point| Point::new(time(&point.time), fence.length() - &point.position))
            .collect();
        points.sort();
        // A path that kept the team's period is fitted to it again, since its mirror image drifts
        // the other way.
        let kept = self.period_for(index).filter(|period| period.is_kept_by(&self.schedule, path));
        self.set_path(index, points)?;
        kept.map_or(Ok(()), |period| self.fit(index, &period))
    }

    pub(crate) fn delete_agent(&mut self, index: usize) {
        self.schedule.agents.remove(index);
        self.switches.remove(index);
        self.selection = Selection::default();
    }

    /// Sets the top speed to that of the fastest leg in any of the agent's paths.
    pub(crate) fn fit_speed(&mut self, index: usize) -> EditResult {
        let mut entries = self.schedule.paths_of(index);
        let legs = self.schedule.agents[entries.clone()].iter().flat_map(|it| it.path.legs());
        let fastest = legs.map(|leg| leg.velocity().abs()).max().filter(Number::is_positive);
        let fastest = fastest.ok_or("this agent never moves")?;
        Ok(entries
            .try_for_each(|entry| self.schedule.agent_mut(entry).set_speed(fastest.clone()))?)
    }

    /// Paths, sights and the route stay as they are, and any rule that is then broken is shown.
    /// A circle closes its route, and a segment is open at the route's first point.
    pub(crate) fn set_fence(&mut self, kind: FenceKind, length: Number) -> EditResult {
        self.move_zones_to(Fence::new(kind, length)?)?;
        self.chosen_period =
            self.chosen_period.take().map(|period| period.on(&self.schedule.fence));
        Ok(())
    }

    pub(crate) fn set_horizon(&mut self, horizon: Option<Number>) -> EditResult {
        self.selection = Selection::of_agent(self.selection.agent());
        Ok(self.schedule.set_horizon(horizon)?)
    }
}
