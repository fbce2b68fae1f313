//! The places at which agents turn and stop.
//!
//! A measured turn falls a little short half of the time. Taken as it is, the gate or the end of the fence
//! would then seem to miss a round. So turns that the jitter cannot tell apart are put at one place.

use super::precision_within;
use crate::import::route::projection::rounded;
use crate::number::Number;
use crate::schedule::Fence;

/// Where an agent seemed to turn or stop, and how far off that may be.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub(super) position: f64,
    pub(super) reach: f64,
}

/// Positions within one lap, in order, each with the exact place that it stands for.
#[derive(Default)]
struct Places(Vec<(f64, Number)>);

impl Places {
    fn insert(&mut self, position: f64, place: Number) {
        self.0.insert(self.0.partition_point(|known| known.0 < position), (position, place));
    }

    fn nearest(&self, Turn { position, reach }: Turn) -> Option<&Number> {
        let next = self.0.partition_point(|place| place.0 < position);
        let around = &self.0[next.saturating_sub(1)..self.0.len().min(next + 1)];
        let off = |place: &(f64, Number)| (place.0 - position).abs();
        let nearest = around.iter().min_by(|one, other| off(one).total_cmp(&off(other)))?;
        (off(nearest) <= reach).then_some(&nearest.1)
    }
}

pub(super) struct Landmarks<'a> {
    fence: &'a Fence,
    /// The ends of the fence and the marks, which take any turn within reach.
    fixed: Places,
    /// Where crowds of other turns are.
    found: Places,
    /// The ends of a segment, which take turns from so much further still.
    ends: (Places, f64),
}

impl<'a> Landmarks<'a> {
    /// The ends of the fence and the marks, and then the middle of each crowd of turns, the largest first.
    pub(super) fn new(
        fence: &'a Fence,
        marks: &[Number],
        mut turns: Vec<Turn>,
        further: f64,
    ) -> Self {
        let ends = [Number::ZERO, fence.length().clone()].map(|end| (end.to_f64(), end));
        let ends = (Places(ends.into_iter().filter(|_| !fence.is_circular()).collect()), further);
        let mut landmarks =
            Self { fence, fixed: Places::default(), found: Places::default(), ends };
        for place in
            marks.iter().map(|mark| fence.wrap(mark)).chain([Number::ZERO, fence.length().clone()])
        {
            landmarks.fixed.insert(place.to_f64(), place);
        }
        for turn in &mut turns {
            turn.position = landmarks.lap_and_position(turn.position).1;
        }
        turns.sort_by(|one, other| one.position.total_cmp(&other.position));
        let crowd = |turn: &Turn| {
            turns.partition_point(|other| other.position < turn.position - turn.reach)
                ..turns.partition_point(|other| other.position <= turn.position + turn.reach)
        };
        let mut crowds: Vec<_> = turns.iter().map(|turn| (crowd(turn), *turn)).collect();
        crowds.sort_by_key(|(crowd, _)| std::cmp::Reverse(crowd.len()));
        for (crowd, turn) in crowds {
            if landmarks.nearest(turn).is_none() {
                let middle = turns[crowd.start.midpoint(crowd.end)].position;
                // A turn at the edge of a crowd goes where the crowd has gone.
                match landmarks.nearest(Turn { position: middle, ..turn }).cloned() {
                    Some(place) => landmarks.found.insert(turn.position, place),
                    None => landmarks
                        .found
                        .insert(middle, rounded(middle, &precision_within(turn.reach))),
                }
            }
        }
        landmarks
    }

    /// The exact, unwrapped position of a turn.
    pub(super) fn place(&self, Turn { position, reach }: Turn) -> Number {
        let (lap, within) = self.lap_and_position(position);
        match self.nearest(Turn { position: within, reach }) {
            Some(place) => self.fence.length() * lap + place,
            None => rounded(position, &precision_within(reach)),
        }
    }

    fn lap_and_position(&self, position: f64) -> (i64, f64) {
        let length = self.fence.length().to_f64();
        let lap = if self.fence.is_circular() { (position / length).floor() } else { 0.0 };
        (lap as i64, position - lap * length)
    }

    fn nearest(&self, turn: Turn) -> Option<&Number> {
        let (ends, further) = &self.ends;
        (self.fixed.nearest(turn))
            .or_else(|| ends.nearest(Turn { reach: turn.reach + further, ..turn }))
            .or_else(|| self.found.nearest(turn))
    }
}
