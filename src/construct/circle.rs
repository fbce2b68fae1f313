//! The constructions for a circle, apart from those for harmonic speeds.

use super::paths::{agent, runner, standing, tabled};
use super::{Result, check_size, checked_team, require};
use crate::number::Number;
use crate::schedule::{Agent, Fence, FenceKind, Point, Schedule};

/// The agents' indices, fastest first.
pub(crate) fn by_speed(speeds: &[Number]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..speeds.len()).collect();
    order.sort_by(|&one, &other| speeds[other].cmp(&speeds[one]));
    order
}

/// A schedule of the whole team, in which those without a part stand still.
pub(crate) fn cast(
    fence: Fence,
    speeds: &[Number],
    parts: impl IntoIterator<Item = Result<(usize, Agent)>>,
) -> Result<Schedule> {
    let mut agents = speeds.iter().map(standing).collect::<Result<Vec<_>>>()?;
    for part in parts {
        let (index, mut agent) = part?;
        agent.set_speed(speeds[index].clone())?;
        agents[index] = agent;
    }
    Ok(Schedule::new(fence, agents))
}

/// How many of the fastest should run, and at what speed: it maximises the product of the two.
pub(crate) fn best_runners(speeds: &[Number]) -> (usize, Number) {
    let choices = by_speed(speeds)
        .into_iter()
        .enumerate()
        .map(|(place, agent)| (place + 1, speeds[agent].clone()));
    // Of equal choices the last is kept, which puts the most agents to work.
    choices.max_by_key(|(count, speed)| speed * Number::from(*count)).unwrap_or_default()
}

pub(crate) fn runners(fence: Fence, speeds: &[Number]) -> Result<Schedule> {
    checked_team(speeds)?;
    let (count, speed) = best_runners(speeds);
    let length = fence.length().clone();
    check_size(speeds.len() as f64, 2.0 * count as f64, 2 * length.digits() + speed.digits())?;
    let parts = by_speed(speeds).into_iter().take(count).enumerate().map(|(place, index)| {
        let start = Point::new(0, &length * Number::from(place) / Number::from(count));
        Ok((index, runner(&speed, &speed, start, &length)?))
    });
    cast(fence, speeds, parts)
}

/// How far apart the carriages of a train are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TrainSpacing {
    /// The speeds are worked out as if every position waited for the fast agent's whole round trip.
    Paper,
    /// The speeds are worked out for the longest wait that any fixed position has.
    Tight,
}

/// A fast agent that bounces between the two ends of a train of `size - 1` slow ones.
pub(crate) struct Train<'a> {
    pub(crate) size: usize,
    pub(crate) fast: &'a Number,
    pub(crate) slow: &'a Number,
    pub(crate) spacing: TrainSpacing,
}

impl Train<'_> {
    /// The idle time on a unit circle that the spacing is designed for.
    pub(crate) fn design_time(&self) -> Number {
        let k = Number::from(self.size);
        let a = self.fast;
        let b = self.slow;
        match self.spacing {
            TrainSpacing::Paper => a * 2 / (a * a - b * b + (k - 2) * a * b * 2),
            TrainSpacing::Tight => (a + (k * 2 - 3) * b).recip() * 2,
        }
    }

    /// The fast agent, then the carriages from the rear.
    pub(crate) fn agents(&self, length: &Number) -> Result<Vec<Agent>> {
        let (a, b) = (self.fast, self.slow);
        require(self.size >= 3, "a train needs k of at least 3")?;
        require(b.is_positive() && a > b, "a train needs fast > slow > 0")?;
        let gap = b * self.design_time() * length;
        check_size(self.size as f64, 2.0 * self.size as f64, 2 * (gap.digits() + b.digits()))?;
        let head = &gap * Number::from(self.size - 2);
        let open = length - &head;
        let (out, back) = (&open / (a - b), &open / (a + b));
        let round_trip = &out + back;
        let turn = Point::new(&out, &head + a * &out);
        let fast = agent(
            a,
            [Point::new(0, &head), turn, Point::new(&round_trip, &head + b * &round_trip)],
        );
        let carriages = (0..self.size - 1)
            .map(|place| runner(b, b, Point::new(0, &gap * Number::from(place)), length));
        std::iter::once(fast).chain(carriages).collect()
    }
}

/// One runner that laps `size - 1` agents too slow to matter.
pub(crate) fn overtaking(size: usize, eps: &Number) -> Result<Schedule> {
    require(size >= 2, "k must be at least 2")?;
    require(eps.is_positive() && *eps < Number::ONE, "eps must lie between 0 and 1")?;
    check_size(size as f64, 2.0 * size as f64, eps.digits() + 6)?;
    let one = &Number::ONE;
    let crawl = eps / Number::from(size);
    let spread =
        |place: usize| Point::new(0, Number::from(2 * place + 1) / Number::from(2 * size - 2));
    let slow = (0..size - 1).map(|place| runner(&crawl, &crawl, spread(place), one));
    let agents = std::iter::once(runner(one, one, Point::new(0, 0), one)).chain(slow);
    Ok(Schedule::new(Fence::unit(FenceKind::Circle), agents.collect::<Result<Vec<_>>>()?))
}

pub(crate) fn three_on_a_circle() -> Result<Schedule> {
    let zero = (0, 1);
    let third = (1, 3);
    let agents = [
        tabled(
            (1, 1),
            &[((73, 36), zero), ((85, 36), third), ((97, 36), zero), ((109, 36), third)],
        )?,
        tabled(
            (1, 2),
            &[((13, 18), zero), ((8, 9), (1, 12)), ((19, 18), zero), ((31, 18), third)],
        )?,
        tabled(third, &[(zero, zero), ((3, 1), (1, 1))])?,
    ];
    Ok(Schedule::new(Fence::unit(FenceKind::Circle), agents))
}
