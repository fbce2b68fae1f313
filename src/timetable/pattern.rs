//! Recognises the paths that one sentence can describe.

use super::{Duty, Timetable};
use crate::number::Number;
use crate::schedule::Bends;

pub(super) enum Pattern {
    Spare,
    Post,
    /// Round a circle at this velocity.
    Laps(Number),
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
            return Pattern::Laps(path.leg(0).velocity());
        }
        let bends = Bends::of(&self.schedule, path);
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
}
