//! What is watched, in a draft's floats.

use super::float_coverage::TIE;
use crate::bounds::WatchedPart;
use crate::number::Number;
use crate::schedule::Fence;

/// Each place counts in the descent as at least this share of an average one, however narrow it is.
const LEAST_SHARE: f64 = 0.5;

/// A stretch or a station.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FloatPart {
    pub(crate) from: f64,
    pub(crate) to: f64,
    /// What its gaps are multiplied by: the largest target divided by its own.
    pub(crate) weight: f64,
    /// The length of fence that it counts as in the descent.
    pub(crate) mass: f64,
}

/// Every list runs from left to right, and on a circle over two laps.
#[derive(Debug)]
pub(crate) struct FloatZones {
    pub(crate) stretches: Vec<FloatPart>,
    /// The stations, and any stretch that is too narrow for floats.
    pub(crate) stations: Vec<FloatPart>,
    /// Where an agent may well turn back, coming from the right and from the left: the places' ends
    /// beyond which less is asked.
    ends: [Vec<f64>; 2],
    /// The exact ends of the places in one lap.
    pub(crate) landmarks: Vec<Number>,
    pub(crate) heaviest: f64,
    is_circular: bool,
}

impl FloatZones {
    pub(crate) fn new(fence: &Fence, row: &[WatchedPart], largest_target: &Number) -> Self {
        let is_circular = fence.is_circular();
        let exact = |place: &WatchedPart| [&place.from, &place.to].map(|end| end / fence.length());
        let mut places: Vec<FloatPart> = (row.iter())
            .map(|place| {
                let [from, to] = exact(place).map(|end| end.to_f64());
                FloatPart {
                    from,
                    to,
                    weight: (largest_target / &place.target).to_f64(),
                    mass: to - from,
                }
            })
            .collect();
        let watched: f64 = places.iter().map(|place| place.mass).sum();
        let least = LEAST_SHARE * if watched > TIE { watched } else { 1.0 } / row.len() as f64;
        for place in &mut places {
            place.mass = place.mass.max(least);
        }
        let size = places.len();
        if is_circular {
            places.extend_from_within(..);
            for place in &mut places[size..] {
                (place.from, place.to) = (place.from + 1.0, place.to + 1.0);
            }
        }
        let asks_as_much = |place: &FloatPart, neighbour: usize| {
            let neighbour = places.get(neighbour).filter(|other| other.weight >= place.weight);
            neighbour.is_some_and(|other| other.from <= place.to && place.from <= other.to)
        };
        let mut ends = [Vec::new(), Vec::new()];
        for (index, place) in places.iter().enumerate() {
            // On a circle each neighbour is looked for where there is one on that side.
            let [later, earlier] =
                if is_circular { [index % size + size, index % size] } else { [index; 2] };
            ends[0].extend(
                (!asks_as_much(&places[later], later.wrapping_sub(1))).then_some(place.from),
            );
            ends[1].extend((!asks_as_much(&places[earlier], earlier + 1)).then_some(place.to));
        }
        let heaviest = places.iter().map(|place| place.weight).fold(1.0, f64::max);
        let (stretches, stations) =
            places.into_iter().partition(|place| place.to - place.from > 4.0 * TIE);
        let landmarks = row.iter().flat_map(exact).collect();
        Self { stretches, stations, ends, landmarks, heaviest, is_circular }
    }

    /// The ends at which to turn when going one way, `1.0` being to the right, from a position on.
    pub(crate) fn ends_ahead(&self, position: f64, way: f64) -> impl Iterator<Item = f64> {
        let ends = &self.ends[usize::from(way > 0.0)];
        // Going left, a circle's second lap is the one with a lap ahead of it.
        let laps = if self.is_circular { position.floor() - f64::from(way < 0.0) } else { 0.0 };
        let (behind, ahead) =
            ends.split_at(ends.partition_point(|&end| end < position - laps - TIE * way));
        let (leftwards, rightwards) = if way > 0.0 { (&[][..], ahead) } else { (behind, &[][..]) };
        leftwards.iter().rev().chain(rightwards).map(move |end| end + laps)
    }

    pub(crate) fn nearest_station(&self, position: f64) -> Option<f64> {
        let laps = if self.is_circular { (position - 0.5).floor() } else { 0.0 };
        let next = self.stations.partition_point(|station| station.from < position - laps);
        let around = [next.wrapping_sub(1), next].map(|index| self.stations.get(index));
        (around.into_iter().flatten().map(|station| station.from + laps))
            .min_by(|one, other| (one - position).abs().total_cmp(&(other - position).abs()))
    }
}
