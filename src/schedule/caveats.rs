//! What a verdict leaves out: the fence that is in no zone, and a target that holds nowhere.

use std::fmt;

use super::{Schedule, Watch};
use crate::number::Number;
use crate::units::Notation;
use crate::wording::count;

/// The part of a fence that is in no zone. It prints as a clause, for every verdict to repeat.
#[derive(Clone, Debug)]
pub(crate) struct Unwatched {
    /// Above 0.
    pub(crate) length: Number,
    fence_length: Number,
    stations: usize,
    notation: Notation,
}

impl fmt::Display for Unwatched {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.length == self.fence_length {
            write!(out, "the fence is not watched, but for {}", count(self.stations, "station"))
        } else {
            let (length, whole) =
                (self.notation.length(&self.length), self.notation.length(&self.fence_length));
            write!(out, "{length} of the fence's {whole} is not watched")
        }
    }
}

impl Schedule {
    /// `None` if all of the fence is watched.
    pub(crate) fn unwatched(&self) -> Option<Unwatched> {
        let Watch { sections, stations } = Watch::of(self);
        let fence_length = self.fence.length().clone();
        let length = (sections.iter())
            .fold(fence_length.clone(), |left, it| left - (&it.place.end - &it.place.start));
        length.is_positive().then(|| Unwatched {
            length,
            fence_length,
            stations: stations.len(),
            notation: self.notation(),
        })
    }

    /// The schedule's own target, if every zone has another in its place.
    pub(crate) fn unused_target(&self) -> Option<&Number> {
        let zones = self.zones();
        let is_replaced = !zones.is_empty() && zones.iter().all(|zone| zone.target().is_some());
        self.target().filter(|_| is_replaced)
    }
}

#[cfg(test)]
mod tests {
    use crate::schedule::FenceKind::Circle;
    use crate::testing::{number, schedule, zones};

    fn caveats(watched: &str) -> (Option<String>, bool) {
        let mut schedule = schedule(Circle, "400", &[]);
        schedule.set_target(Some(number("300"))).unwrap();
        schedule.set_zones(zones(watched)).unwrap();
        let unwatched = schedule.unwatched().map(|unwatched| unwatched.to_string());
        (unwatched, schedule.unused_target().is_some())
    }

    #[test]
    fn overlaps_and_the_seam_count_once_in_what_is_not_watched() {
        let clause = |text: &str| Some(text.to_owned());
        assert_eq!(caveats(""), (None, false));
        assert_eq!(caveats("0..400, 7:60"), (None, false));
        assert_eq!(caveats("100..300:5, 300..500:6"), (None, true));
        assert_eq!(caveats("145..155:60"), (clause("390 of the fence's 400 is not watched"), true));
        assert_eq!(
            caveats("390..420, 10..30, 50"),
            (clause("360 of the fence's 400 is not watched"), false)
        );
        assert_eq!(caveats("0, 400, 9").0, clause("the fence is not watched, but for 2 stations"));
    }
}
