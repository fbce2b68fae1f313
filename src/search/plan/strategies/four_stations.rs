//! The preset `stations` for any four stations: two agents take turns at the middle two.

use crate::bounds::WatchedPart;
use crate::bounds::watched_parts::two_laps;
use crate::construct::circle::by_speed;
use crate::construct::paths::{confined, transformed};
use crate::construct::{Result, zones_and_sight};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Path, Point};

pub(crate) const NAME: &str = "stations";

pub(crate) struct Turns {
    stations: [WatchedPart; 4],
    /// The preset's parameter: how many steps the outer stations are from the middle ones, at most.
    distance: usize,
    /// The two fastest agents, as indices of the speeds, and the speed of the slower.
    pub(crate) pair: [usize; 2],
    speed: Number,
    /// An upper bound on the score that it reaches.
    pub(crate) score: Number,
}

impl Turns {
    /// `None` unless just four stations are watched, and two agents can go both ways.
    pub(crate) fn best(fence: &Fence, row: &[WatchedPart], speeds: &[Number]) -> Option<Self> {
        if fence.kind == FenceKind::OneWayCircle
            || row.len() != 4
            || !row.iter().all(WatchedPart::is_station)
        {
            return None;
        }
        let pair = *by_speed(speeds).first_chunk::<2>()?;
        let speed = &speeds[pair[1]];
        let laps = if fence.is_circular() { two_laps(row, fence.length()) } else { row.to_vec() };
        let choices = laps.windows(4).take(4).filter_map(|stations| {
            let stations: [WatchedPart; 4] = stations.first_chunk()?.clone();
            let [a, b, c, d] = &stations;
            let step = Some(&c.from - &b.from).filter(Number::is_positive)?;
            let distance =
                ((&b.from - &a.from).max(&d.from - &c.from) / &step).ceil().max(2.into());
            let outer = (&distance * 4 - 2) / (&a.target).min(&d.target);
            let inner = Number::from(2) / (&b.target).min(&c.target);
            let score = outer.max(inner) * step / speed;
            Some(Self {
                stations,
                distance: distance.to_usize()?,
                pair,
                speed: speed.clone(),
                score,
            })
        });
        choices.min_by(|one, other| one.score.cmp(&other.score))
    }

    /// An agent whose outer station is nearer than the preset's waits there.
    pub(crate) fn paths(&self) -> Result<Vec<Path>> {
        let [a, b, c, d] = self.stations.each_ref().map(|station| &station.from);
        let step = c - b;
        let place = |at: &Point| {
            let position = (&at.position - Number::from(self.distance)) * &step + b;
            Point::new(&at.time * &step / &self.speed, position)
        };
        let model = zones_and_sight::stations(self.distance)?;
        let hull = a.clone()..d.clone();
        let path = |agent| Ok(confined(&transformed(agent, &self.speed, place)?, &hull)?.path);
        model.agents().map(path).collect()
    }
}
