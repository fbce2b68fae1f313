//! The runners for stations that are more urgent than the rest: each waits there in every lap.
//!
//! All follow one path, a headway apart. Let what is not a stop wait ρh, where ρ is the score. A stop of
//! ρ(h − t) brings a station of target t down to ρt. For k runners of speed v and sight r the headways add up
//! to a lap, so ρ (kh − Σ(h − t)) = (length − 2rk) / v. The bracket grows with h until there are k stops.

use crate::bounds::WatchedPart;
use crate::construct::Result;
use crate::number::Number;
use crate::schedule::{Path, Point, Problem, Shift};

/// More stops than this in a lap are hard to follow, and each adds two breakpoints to every path.
const MOST_STOPS: usize = 8;

pub(crate) struct RunnersWithStops {
    pub(crate) runners: Vec<usize>,
    speed: Number,
    /// Each stop's position and duration, from left to right.
    stops: Vec<(Number, Number)>,
    pub(crate) score: Number,
}

impl RunnersWithStops {
    /// For a circle. `None` if no stop pays.
    pub(crate) fn best(problem: &Problem, row: &[WatchedPart]) -> Option<Self> {
        let Problem { fence, zones: _, target: _, horizon: _, team } = problem;
        let (mut stations, stretches): (Vec<_>, Vec<_>) =
            row.iter().partition(|place| place.from == place.to);
        stations.sort_by_key(|station| &station.target);
        let on_the_way = stretches.iter().map(|stretch| &stretch.target).min();
        let mut fastest_first: Vec<usize> =
            (0..team.len()).filter(|&agent| team[agent].speed.is_positive()).collect();
        fastest_first.sort_by(|&one, &other| team[other].speed.cmp(&team[one].speed));
        let mut sight = &team[*fastest_first.first()?].sight;
        let choices = fastest_first.iter().zip(1_usize..).filter_map(|(&slowest, count)| {
            sight = sight.min(&team[slowest].sight);
            let passed = stations.get((count - 1).min(MOST_STOPS)).map(|station| &station.target);
            let most_patient = stations.last().map(|station| &station.target);
            let patience = passed.into_iter().chain(on_the_way).min().or(most_patient)?;
            let urgent = stations.iter().take_while(|station| station.target < *patience);
            let stopping: Number = urgent.clone().map(|station| patience - &station.target).sum();
            let unseen = fence.length() - sight * Number::from(2 * count);
            let speed = &team[slowest].speed;
            let score = unseen / (speed * (patience * Number::from(count) - &stopping));
            (stopping.is_positive() && score.is_positive())
                .then_some((score, count, speed, patience))
        });
        let (score, count, speed, patience) = choices.min()?;
        let urgent = stations.iter().take_while(|station| station.target < *patience);
        let stop = |station: &&WatchedPart| {
            (fence.wrap(&station.from), (patience - &station.target) * &score)
        };
        let mut stops: Vec<(Number, Number)> = urgent.map(stop).collect();
        stops.sort();
        fastest_first.truncate(count);
        fastest_first.sort_unstable();
        Some(Self { runners: fastest_first, speed: speed.clone(), stops, score })
    }

    pub(crate) fn paths(self, problem: &Problem) -> Result<Vec<Option<Path>>> {
        let start = &self.stops[0].0;
        let mut waited = Number::ZERO;
        let mut lap = Vec::new();
        for (position, duration) in &self.stops {
            let arrival = (position - start) / &self.speed + &waited;
            lap.extend([Point::new(&arrival, position), Point::new(arrival + duration, position)]);
            waited += duration;
        }
        let length = problem.fence.length();
        let period = length / &self.speed + waited;
        lap.push(Point::new(&period, start + length));
        let lap = Path::new(lap)?;
        let headway = period / Number::from(self.runners.len());
        let mut paths = vec![None; problem.team.len()];
        for (place, agent) in self.runners.into_iter().enumerate() {
            paths[agent] = Some(lap.shifted(&Shift::in_time(&headway * Number::from(place))));
        }
        Ok(paths)
    }
}
