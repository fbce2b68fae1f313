//! Making, moving and stretching a zone along the fence's axis.

use std::sync::Arc;

use crate::edit::snap::HOME_REACH;
use crate::edit::snap::along_the_fence::SnapMark;
use crate::edit::snap::pointing::Pointing;
use crate::edit::{
    Cause, Document, Edit, EditResult, Obstacle, Picker, Pointer, Refusal, Selection, SnapKind,
    ZoneEdit,
};
use crate::figure::{Diagram, FloatPoint, PagePoint};
use crate::number::Number;
use crate::schedule::{Fence, Schedule, Zone};

/// How far from the end of a bar, or from a station, a press still means it, in pixels.
const END_REACH: f64 = 6.0;

/// What a press takes hold of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ZonePart {
    Start,
    End,
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ZoneHit {
    pub(crate) zone: usize,
    pub(crate) part: ZonePart,
}

impl Picker<'_> {
    /// The zone whose bar is level with a place, in one lane. The `preferred` one comes first, then
    /// the nearest, then the narrowest.
    pub(crate) fn zone(
        &self,
        at: PagePoint,
        lane: usize,
        preferred: Option<usize>,
    ) -> Option<ZoneHit> {
        let position = self.projection.diagram_point(at).position;
        let reach = END_REACH * self.projection.pixel().position;
        let bars = self.diagram.zoning.bars.iter().filter(|bar| bar.lane == lane);
        let hits = bars.filter(|bar| bar.positions.padded(reach).contains(position)).map(|bar| {
            // The middle third of even a short bar moves it.
            let inwards = reach.min(bar.positions.size() / 3.0);
            let part = match position {
                _ if bar.positions.size() == 0.0 => ZonePart::Whole,
                at if bar.has_start && at < bar.positions.start + inwards => ZonePart::Start,
                at if bar.has_end && at > bar.positions.end - inwards => ZonePart::End,
                _ => ZonePart::Whole,
            };
            let away = (bar.positions.start - position).max(position - bar.positions.end).max(0.0);
            let rank = (Some(bar.zone) != preferred, away, bar.positions.size());
            (rank, ZoneHit { zone: bar.zone, part })
        });
        hits.reduce(|best, hit| if hit.0 < best.0 { hit } else { best }).map(|(_, hit)| hit)
    }
}

impl Pointer<'_> {
    /// Where a click would put a station, or a drag would begin a zone.
    pub(crate) fn zone_start(&self) -> Number {
        let wanted = self.position();
        let length = self.picker.diagram.schedule.fence.length();
        let (position, _) = self.settle(self.mark_for_a_zone(wanted, None), wanted);
        position.clamp(Number::ZERO, length.clone())
    }

    fn mark_for_a_zone(&self, wanted: f64, zone: Option<usize>) -> Option<SnapMark> {
        self.post_near(wanted, zone).or_else(|| self.breakpoint_near(wanted))
    }
}

#[derive(Debug)]
enum Hold {
    /// One end follows the pointer, and may pass the other, which stays here.
    End {
        other: Number,
    },
    Whole {
        width: Number,
    },
}

#[derive(Debug)]
pub(crate) struct ZoneDrag {
    /// The diagram from before the drag, so that what moves does not snap to itself.
    diagram: Arc<Diagram>,
    /// `None` for a zone that the drag makes.
    zone: Option<usize>,
    hold: Hold,
    /// The end that is held, or the start of the whole, as it was.
    anchor: Number,
    /// The signed distance from the pointer to the anchor.
    reach: f64,
    pub(crate) cause: Option<Cause>,
}

impl ZoneDrag {
    /// Begins a drag. Without a `hit` that makes a zone, and otherwise it selects the one that will move.
    pub(crate) fn begin(
        document: &mut Document,
        diagram: Arc<Diagram>,
        hit: Option<ZoneHit>,
        pressed: &Pointing,
    ) -> Self {
        let pointer = pressed.on(&diagram);
        let (anchor, hold, reach) = if let Some(ZoneHit { zone, part }) = hit {
            document.select(Selection::of_zone(zone));
            let zone = &diagram.schedule.zones()[zone];
            let (anchor, hold) = match part {
                ZonePart::Start => (zone.from(), Hold::End { other: zone.to().clone() }),
                ZonePart::End => (zone.to(), Hold::End { other: zone.from().clone() }),
                ZonePart::Whole => (zone.from(), Hold::Whole { width: zone.width() }),
            };
            (anchor.clone(), hold, pointer.float(anchor) - pointer.position())
        } else {
            let start = pointer.zone_start();
            (start.clone(), Hold::End { other: start }, 0.0)
        };
        Self { diagram, zone: hit.map(|hit| hit.zone), hold, anchor, reach, cause: None }
    }

    /// The diagram from before the drag.
    pub(crate) fn before(&self) -> &Diagram {
        &self.diagram
    }

    pub(crate) fn follow(&mut self, document: &mut Document, pointing: &Pointing) -> EditResult {
        let pointer = pointing.on(&self.diagram);
        let wanted = pointer.position() + self.reach;
        let fence = &self.diagram.schedule.fence;
        let is_home = pointer.pixels_between(&self.anchor, wanted) < HOME_REACH;
        let (free, kind) = if is_home {
            (self.anchor.clone(), None)
        } else {
            pointer.settle(self.mark_near(pointer, wanted), wanted)
        };
        let (position, obstacle) = self.hold.confine(free, fence);
        self.cause = obstacle.map(Cause::Blocked).or(kind.map(Cause::Snapped));
        let [from, to] = self.hold.ends(&position, fence);
        let edit = match self.zone {
            Some(zone) => Edit::Zone(zone, ZoneEdit::Move { from, to }),
            None => Edit::AddZone(Zone::new(from, to)?),
        };
        let is_as_it_was = self.zone.is_some() && position == self.anchor;
        document
            .preview(edit.label(), |state| if is_as_it_was { Ok(()) } else { edit.apply(state) })
    }

    /// A whole zone is attracted by either end. One end is attracted by the other, to make a station.
    fn mark_near(&self, pointer: Pointer<'_>, wanted: f64) -> Option<SnapMark> {
        let rival = match &self.hold {
            Hold::End { other } => Some((other.clone(), SnapKind::Station)),
            Hold::Whole { width } => {
                let mark = pointer.mark_for_a_zone(wanted + pointer.float(width), self.zone);
                mark.map(|(end, kind)| (end - width, kind))
            }
        };
        let own = pointer.mark_for_a_zone(wanted, self.zone);
        pointer.nearest_mark(own.into_iter().chain(rival), wanted)
    }

    /// Steps along the fence move a zone, and steps in time move its end alone.
    pub(crate) fn nudge(
        schedule: &Schedule,
        index: usize,
        step: &Number,
        steps: FloatPoint,
    ) -> Result<Edit, Refusal> {
        let zone = &schedule.zones()[index];
        let (hold, anchor, wanted) = if steps.time == 0.0 {
            let wanted = zone.from() + step * steps.position as i64;
            (Hold::Whole { width: zone.width() }, zone.from(), wanted)
        } else {
            let wanted = (zone.to() + step * steps.time as i64).max(zone.from().clone());
            (Hold::End { other: zone.from().clone() }, zone.to(), wanted)
        };
        let (position, obstacle) = hold.confine(wanted, &schedule.fence);
        if position == *anchor {
            let reason = obstacle.map(|obstacle| obstacle.describe(schedule));
            return Err(reason.as_deref().unwrap_or("a station cannot be narrower").into());
        }
        let [from, to] = hold.ends(&position, &schedule.fence);
        Ok(Edit::Zone(index, ZoneEdit::Move { from, to }))
    }
}

impl Hold {
    /// The nearest place for the anchor that keeps the zone on the fence, and what held it back.
    fn confine(&self, wanted: Number, fence: &Fence) -> (Number, Option<Obstacle>) {
        let length = fence.length();
        let (low, high, obstacle) = match (self, fence.is_circular()) {
            (Self::Whole { .. }, true) => return (wanted, None),
            (Self::End { other }, true) => (other - length, other + length, Obstacle::WholeLap),
            (Self::Whole { width }, false) => (Number::ZERO, length - width, Obstacle::FenceEnd),
            (Self::End { .. }, false) => (Number::ZERO, length.clone(), Obstacle::FenceEnd),
        };
        let is_beyond = wanted < low || wanted > high;
        (wanted.clamp(low, high), is_beyond.then_some(obstacle))
    }

    /// The zone's ends with the anchor at a position. On a circle it begins in the first lap.
    fn ends(&self, position: &Number, fence: &Fence) -> [Number; 2] {
        let (from, width) = match self {
            Self::End { other } => (position.min(other), (position - other).abs()),
            Self::Whole { width } => (position, width.clone()),
        };
        [fence.wrap(from), fence.wrap(from) + width]
    }
}
