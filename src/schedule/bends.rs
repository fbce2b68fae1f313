//! A path as the breakpoints at which its velocity changes. A periodic one has no first or last.

use super::{Fence, Path, Point, Schedule, Shift};

#[derive(Clone, Debug)]
pub(crate) struct Bends {
    /// The bends of one repeat, without its end. A finite path keeps both its ends, and a line one point.
    pub(crate) points: Vec<Point>,
    /// What carries them to the next repeat.
    pub(crate) cycle: Option<Shift>,
}

impl Bends {
    pub(crate) fn of(schedule: &Schedule, path: &Path) -> Self {
        let cycle = schedule.cycle_of(path);
        let points = path.points();
        Self::new(points[..points.len() - usize::from(cycle.is_some())].to_vec(), cycle)
    }

    /// Leaves out the points that are no bends. There must be at least one.
    pub(crate) fn new(mut points: Vec<Point>, cycle: Option<Shift>) -> Self {
        points.dedup();
        if let Some(cycle) = &cycle {
            let end = &points[0] + cycle;
            points.pop_if(|last| *last == end);
        }
        let all = Self { points, cycle };
        let count = all.points.len();
        let is_bend = |&index: &usize| {
            let index = if all.cycle.is_some() { index + count } else { index };
            let neighbours = index.checked_sub(1).and_then(|before| all.get(before));
            (neighbours.zip(all.get(index)).zip(all.get(index + 1)))
                .is_none_or(|((before, point), after)| !point.is_in_line_with(&before, &after))
        };
        let mut points: Vec<Point> =
            (0..count).filter(is_bend).map(|index| all.points[index].clone()).collect();
        if points.is_empty() {
            points.push(all.points[0].clone());
        }
        Self { points, cycle: all.cycle }
    }

    /// The count goes on into later repeats. `None` past the end of a finite path.
    pub(crate) fn get(&self, index: usize) -> Option<Point> {
        let repeats = index / self.points.len();
        let point = &self.points[index % self.points.len()];
        if repeats == 0 {
            return Some(point.clone());
        }
        Some(point + &self.cycle.as_ref()?.times(&repeats.into()))
    }

    /// A periodic path starts at its first bend from time 0 on, and in the first lap.
    /// `None` if the times do not increase.
    pub(crate) fn path(&self, fence: &Fence) -> Option<Path> {
        let Some(cycle) = &self.cycle else { return Path::new(self.points.clone()).ok() };
        let repeat_of = |point: &Point| point.time.floor_div(&cycle.time);
        let homed =
            |index: usize| &self.points[index] - &cycle.times(&repeat_of(&self.points[index]));
        let first = (0..self.points.len()).min_by_key(|&index| homed(index).time)?;
        let start = homed(first);
        let shift = &Point::new(&start.time, fence.wrap(&start.position)) - &self.points[first];
        let points = (first..=first + self.points.len()).filter_map(|index| self.get(index));
        Path::new(points.map(|point| &point + &shift)).ok()
    }
}
