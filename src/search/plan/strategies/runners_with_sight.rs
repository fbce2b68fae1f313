//! The runners for zones and sight: equal unseen stretches between them, and posts where it pays.

use super::beats::shuttles::post;
use super::beats::{BeatPartition, MAX_SPLITS};
use crate::bounds::{WatchedPart, spread};
use crate::construct::Result;
use crate::construct::paths::runner;
use crate::number::Number;
use crate::schedule::{Ability, Path, Point, Problem};

/// Some agents stand and keep the most urgent places in sight. The fastest of the others run.
pub(crate) struct RunnersWithSight {
    pub(crate) posts: Vec<(usize, Path)>,
    pub(crate) runners: Vec<usize>,
    speed: Number,
    /// The distance between what one runner sees and what the next does.
    unseen: Number,
    pub(crate) score: Number,
}

impl RunnersWithSight {
    /// `None` if nobody can move.
    pub(crate) fn best(
        problem: &Problem,
        row: &[WatchedPart],
        sweeps: &BeatPartition<'_>,
    ) -> Option<Self> {
        let Problem { fence, zones: _, target: _, horizon: _, team } = problem;
        let mut slowest_first: Vec<usize> = (0..team.len()).rev().collect();
        slowest_first.sort_by_key(|&agent| &team[agent].speed);
        let targets = spread(row.iter().map(|place| &place.target), MAX_SPLITS);
        let patrols = targets.into_iter().filter_map(|target| {
            let posts = sweeps.posts(&slowest_first, target)?;
            let mut can_run: Vec<bool> =
                team.iter().map(|agent| agent.speed.is_positive()).collect();
            for beat in &posts {
                can_run[beat.agent] = false;
            }
            let mut runners: Vec<usize> =
                slowest_first.iter().rev().copied().filter(|&agent| can_run[agent]).collect();
            let mut open = fence.length().clone();
            let choices = runners.iter().zip(1_usize..).map(|(&agent, count)| {
                let Ability { speed, sight } = &team[agent];
                open = (&open - sight * 2).max(Number::ZERO);
                let unseen = &open / Number::from(count);
                (&unseen / (speed * target), std::cmp::Reverse(count), speed.clone(), unseen)
            });
            let (score, count, speed, unseen) = choices.min()?;
            runners.truncate(count.0);
            runners.sort_unstable();
            let posts = posts.iter().map(|beat| (beat.agent, post(beat))).collect();
            Some(Self { posts, runners, speed, unseen, score })
        });
        patrols.min_by(|one, other| one.score.cmp(&other.score))
    }

    pub(crate) fn paths(self, problem: &Problem) -> Result<Vec<Option<Path>>> {
        let mut paths = vec![None; problem.team.len()];
        for (agent, path) in self.posts {
            paths[agent] = Some(path);
        }
        // Where the unseen stretch behind the next runner ends.
        let mut border = -&problem.team[self.runners[0]].sight;
        for agent in self.runners {
            let sight = &problem.team[agent].sight;
            let start = Point::new(0, problem.fence.wrap(&(&border + sight)));
            paths[agent] =
                Some(runner(&self.speed, &self.speed, start, problem.fence.length())?.path);
            border += sight * 2 + &self.unseen;
        }
        Ok(paths)
    }
}
