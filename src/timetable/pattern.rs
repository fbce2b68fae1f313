//! Recognises the paths that one sentence can describe.

use super::{Duty, Timetable};
use crate::number::Number;
use crate::schedule::{Bends, Point, Shift};

/// Each stop takes two columns of a lap's table, and a page has room for nine.
const MOST_STOPS: usize = 2;

pub(super) enum Pattern {
    Spare,
    Post,
    /// Round a circle in laps of this time, with a position and a duration for each stop.
    Laps(Number, Vec<(Number, Number)>),
    /// To and fro between two positions, in about equal times. It holds the way, and the least and the most time.
    Shuttle(Number, [Number; 2]),
    Other,
}

impl Timetable {
    pub(super) fn pattern(&self, duty: &Duty) -> Pattern {
        let path = &self.agent(duty).path;
        if duty.is_spare {
            return Pattern::Spare;
        } else if !path.moves() && duty.entries.len() == 1 {
            return Pattern::Post;
        } else if !self.schedule.is_periodic() {
            return Pattern::Other;
        } else if self.schedule.is_endless_line(path) {
            return Pattern::Laps(
                self.schedule.fence.length() / path.leg(0).velocity().abs(),
                Vec::new(),
            );
        }
        let bends = Bends::of(&self.schedule, path);
        if let Some(laps) = self.laps_with_stops(&bends) {
            return laps;
        }
        let turns: Vec<_> = (0..bends.points.len() + 2).filter_map(|it| bends.get(it)).collect();
        let times = || turns.windows(2).map(|leg| &leg[1].time - &leg[0].time);
        let way = (&turns[1].position - &turns[0].position).abs();
        let alternates = turns.windows(3).all(|three| three[0].position == three[2].position);
        let is_simple = alternates
            && (way < *self.schedule.fence.length() || !self.schedule.fence.is_circular());
        match times().min().zip(times().max()) {
            // Rounding to whole seconds leaves the trips a second or two apart.
            Some((least, most))
                if is_simple
                    && (least == most
                        || self.notation.has_units() && &most - &least <= 2.into()) =>
            {
                Pattern::Shuttle(way, [least, most])
            }
            _ => Pattern::Other,
        }
    }

    /// The pattern of a path that repeats in every lap, and goes one way at one pace between a few stops.
    fn laps_with_stops(&self, bends: &Bends) -> Option<Pattern> {
        let fence = &self.schedule.fence;
        let cycle = bends.cycle.as_ref().filter(|it| it.position.abs() == *fence.length())?;
        let count = Some(bends.points.len()).filter(|&count| count <= 2 * MOST_STOPS)?;
        let turns: Vec<Point> = (0..=count).filter_map(|index| bends.get(index)).collect();
        let legs = turns.windows(2).map(|ends| (&ends[0].position, &ends[1] - &ends[0]));
        let (stops, moves): (Vec<_>, Vec<_>) = legs.partition(|(_, leg)| leg.position.is_zero());
        let moving: Number = moves.iter().map(|(_, leg)| &leg.time).sum();
        // Rounding to whole seconds leaves a leg up to two seconds off the common pace.
        let slack = Number::from(if self.notation.has_units() { 2 } else { 0 });
        let keeps_the_pace = |(_, leg): &(_, Shift)| {
            let due = &leg.position / &cycle.position * &moving;
            due.is_positive() && (due - &leg.time).abs() <= slack
        };
        let is_regular = stops.len() == moves.len() && moves.iter().all(keeps_the_pace);
        let stops = stops.into_iter().map(|(position, leg)| (fence.wrap(position), leg.time));
        is_regular.then(|| Pattern::Laps(cycle.time.clone(), stops.collect()))
    }
}
