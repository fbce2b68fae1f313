//! Edits of single breakpoints.

use crate::edit::{EditResult, Handle, Selection, State, check_digits};
use crate::number::Number;
use crate::presets::forget_stale_description;
use crate::schedule::{Path, Point};

impl State {
    /// Every new path comes through here, so none can be made that a file could not hold.
    pub(crate) fn set_path(&mut self, agent: usize, points: Vec<Point>) -> EditResult {
        check_digits(points.iter().flat_map(|point| [&point.time, &point.position]))?;
        let path = Path::new(points)?;
        if path != self.schedule.agents[agent].path {
            self.schedule.agent_mut(agent).path = path;
            forget_stale_description(&mut self.schedule);
        }
        Ok(())
    }

    /// Adds a breakpoint where the agent is at some time, in any repeat, and selects it.
    pub(crate) fn insert_breakpoint(&mut self, agent: usize, time: &Number) -> EditResult {
        self.prepare_to_bend(agent)?;
        let path = &self.schedule.agents[agent].path;
        let time = time - self.schedule.shift_at(path, time).time;
        let index = path
            .points()
            .binary_search_by(|point| point.time.cmp(&time))
            .err()
            .ok_or("there is a breakpoint there already")?;
        let mut points = path.points().to_vec();
        points.insert(index, Point::new(&time, path.position_at(&time)));
        self.set_path(agent, points)?;
        self.selection = Selection::of([self.schedule.handle(agent, index)]);
        Ok(())
    }

    /// Adds a breakpoint halfway along the leg after the selected one, or a unit after the end of the path.
    pub(crate) fn insert_after_selection(&mut self) -> EditResult {
        let handle = *self.selection.handles().first().ok_or("select a breakpoint first")?;
        let points = self.schedule.agents[handle.agent].path.points();
        let time = &points[handle.index].time;
        let time =
            points.get(handle.index + 1).map_or_else(|| time + 1, |next| (time + &next.time) / 2);
        self.insert_breakpoint(handle.agent, &time)
    }

    /// A periodic path keeps its period and its advance. Every path keeps one breakpoint.
    pub(crate) fn delete_selected_breakpoints(&mut self) -> EditResult {
        let handles: Vec<Handle> = self.selection.handles().iter().copied().collect();
        for doomed in handles.chunk_by(|one, other| one.agent == other.agent) {
            let agent = doomed[0].agent;
            let path = &self.schedule.agents[doomed[0].agent].path;
            let kept = self
                .schedule
                .handles_of(agent)
                .filter(|handle| doomed.binary_search(handle).is_err());
            let mut points: Vec<Point> =
                kept.map(|handle| path.points()[handle.index].clone()).collect();
            match points.first() {
                Some(first) if self.schedule.is_periodic() => {
                    points.push(first + &(path.last() - path.first()));
                }
                Some(_) => {}
                None if path.legs().len() == 0 => {
                    return Err("a path needs one breakpoint; delete the agent instead".into());
                }
                None => points.push(path.first().clone()),
            }
            self.set_path(agent, points)?;
        }
        self.selection = Selection::of_agent(self.selection.agent());
        Ok(())
    }

    /// Sets a typed breakpoint. It may break a rule, but a closed path on a segment stays closed.
    pub(crate) fn set_breakpoint(
        &mut self,
        agent: usize,
        index: usize,
        point: Point,
    ) -> EditResult {
        let path = &self.schedule.agents[agent].path;
        let mut points = path.points().to_vec();
        let last = path.legs().len();
        if index > last {
            return Err("that breakpoint is gone".into());
        }
        let is_closed = self.schedule.is_periodic()
            && !self.schedule.fence.is_circular()
            && points[0].position == points[last].position;
        if is_closed && (index == 0 || index == last) {
            points[last - index].position = point.position.clone();
        }
        points[index] = point;
        self.set_path(agent, points)
    }
}
