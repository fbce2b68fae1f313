//! Agents that are away for a while.
//!
//! In a finite schedule an agent is there only for the time of its path. One that comes back has an entry
//! for each stay: the entries follow each other in the list and in time, with one name, speed and sight.
//! The engine sees only paths. Whatever counts agents, or gives them new paths, asks this file.

use std::ops::Range;

use super::{Agent, FenceKind, Path, Schedule, Shift};
use crate::number::Number;

/// A schedule in which each agent that is free to be given a new path has a single one.
#[derive(Clone, Debug)]
pub(crate) struct Joined {
    pub(crate) schedule: Schedule,
    /// For each entry, the index of the first entry that it was made from.
    pub(crate) origins: Vec<usize>,
    /// The entries that were to stay as they are, by their new indices.
    pub(crate) locked: Vec<usize>,
}

impl Schedule {
    /// Whether an entry is the agent before it, back from an absence.
    pub(crate) fn resumes(&self, index: usize) -> bool {
        let Some([before, agent]) = self.agents.get(index.wrapping_sub(1)..=index) else {
            return false;
        };
        !self.is_periodic()
            && agent.name.is_some()
            && (&agent.name, agent.ability()) == (&before.name, before.ability())
            && [before, agent].iter().all(|it| it.path.points().len() > 1)
            && before.path.last().time < agent.path.first().time
    }

    /// All the entries of the agent that has this one.
    pub(crate) fn paths_of(&self, index: usize) -> Range<usize> {
        let first = (0..=index).rfind(|&entry| !self.resumes(entry)).unwrap_or(index);
        first..(index + 1..self.agents.len()).take_while(|&it| self.resumes(it)).count() + index + 1
    }

    /// Each agent once, as the range of its entries.
    pub(crate) fn team(&self) -> impl Iterator<Item = Range<usize>> {
        let firsts = (0..self.agents.len()).filter(|&entry| !self.resumes(entry));
        firsts.map(|first| self.paths_of(first))
    }

    pub(crate) fn team_size(&self) -> usize {
        self.team().count()
    }

    /// Bridges each absence by a straight leg, which may be too fast. An agent with a locked entry stays as it is.
    pub(crate) fn joined(&self, locked: &[usize]) -> Joined {
        let schedule = Self { agents: Vec::new(), ..self.clone() };
        let mut joined = Joined { schedule, origins: Vec::new(), locked: Vec::new() };
        for entries in self.team() {
            let is_locked = entries.clone().any(|entry| locked.contains(&entry));
            if is_locked || entries.len() == 1 {
                let first = joined.origins.len();
                joined.locked.extend((first..first + entries.len()).filter(|_| is_locked));
                joined.schedule.agents.extend_from_slice(&self.agents[entries.clone()]);
                joined.origins.extend(entries);
            } else {
                joined.origins.push(entries.start);
                joined.schedule.push(self.bridged(entries));
            }
        }
        joined
    }

    fn bridged(&self, entries: Range<usize>) -> Agent {
        let mut agent = Agent::clone(&self.agents[entries.start]);
        let mut points = agent.path.points().to_vec();
        let length = self.fence.length();
        for later in &self.agents[entries][1..] {
            let way_back = &points[points.len() - 1].position - &later.path.first().position;
            let laps = match self.fence.kind {
                FenceKind::Segment => Number::ZERO,
                FenceKind::Circle => way_back.nearest_multiple(length),
                FenceKind::OneWayCircle => (way_back / length).ceil() * length,
            };
            points.extend_from_slice(later.path.shifted(&Shift::in_position(laps)).points());
        }
        agent.path = Path::new(points).unwrap_or(agent.path);
        agent
    }
}

#[cfg(test)]
mod tests {
    use crate::control::Control;
    use crate::schedule::FenceKind::{self, Circle, OneWayCircle};
    use crate::schedule::Schedule;
    use crate::search::improve::{ImproveOptions, improve};
    use crate::search::plan::Contingencies;
    use crate::search::solve::{SolveOptions, solve};
    use crate::testing::{number, points, schedule};

    /// Ann is away twice, and Bo stands.
    fn night(kind: FenceKind) -> Schedule {
        let paths = ["0 0, 3 3", "4 0, 7 3", "9 2, 12 5", "0 1, 12 1"];
        let speeds = ["1", "1", "1", "0"];
        let mut night = schedule(kind, "4", &speeds.into_iter().zip(paths).collect::<Vec<_>>());
        for (agent, name) in ["Ann", "Ann", "Ann", "Bo"].into_iter().enumerate() {
            night.agent_mut(agent).name = Some(name.into());
        }
        night.set_horizon(Some(number("12"))).unwrap();
        night
    }

    #[test]
    fn namesakes_are_one_agent_only_if_one_could_be_all_of_them() {
        let night = night(Circle);
        assert_eq!(night.team().collect::<Vec<_>>(), [0..3, 3..4]);
        assert_eq!((night.paths_of(1), night.problem().team.len()), (0..3, 2));
        let changes: [fn(&mut Schedule); 3] = [
            |it| it.set_horizon(None).unwrap(),
            |it| it.agent_mut(1).set_speed(number("2")).unwrap(),
            |it| it.agent_mut(1).path = it.agents[3].path.clone(),
        ];
        for change in changes {
            let mut changed = night.clone();
            change(&mut changed);
            assert_eq!(changed.team_size(), 4);
        }
    }

    #[test]
    fn an_absence_is_bridged_the_short_way_unless_that_is_backwards_or_the_agent_is_locked() {
        for (kind, path) in [
            (Circle, "0 0, 3 3, 4 4, 7 7, 9 6, 12 9"),
            (OneWayCircle, "0 0, 3 3, 4 4, 7 7, 9 10, 12 13"),
        ] {
            let joined = night(kind).joined(&[3]);
            assert_eq!(joined.schedule.agents[0].path.points(), points(path));
            assert_eq!((joined.origins, joined.locked), (vec![0, 3], vec![1]));
        }
        let locked = night(Circle).joined(&[1]);
        assert_eq!((locked.schedule, locked.locked), (night(Circle), vec![0, 1, 2]));
    }

    #[test]
    fn an_agent_that_was_away_is_lost_searched_and_solved_for_once() {
        let (mut night, control) = (night(Circle), Control::default());
        let losses = Contingencies::of_each_agent(&night, &control).unwrap();
        assert_eq!((losses.len(), losses[0].loss.idle_time.to_string()), (2, "12".into()));

        let options = ImproveOptions::default().with_steps(40);
        let improved = improve(&night, &options, &control, |_| ()).unwrap();
        assert_eq!(improved.schedule().unwrap().agents.len(), 2);
        let locked = improve(&night, &options.with_locked([1]), &control, |_| ()).unwrap();
        assert!(locked.schedule().is_none());

        night.set_target(Some(number("3/2"))).unwrap();
        let solved = solve(&night, &SolveOptions::default(), &control, |_| ()).unwrap();
        assert!(solved.is_impossible());
    }
}
