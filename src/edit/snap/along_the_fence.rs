//! Snapping along the fence alone: for the ends of zones, for sights, and for the lines that they give a drag.

use super::{POINTER_PRECISION, REACH};
use crate::edit::{Aids, Pointer, SnapKind};
use crate::figure::FloatPoint;
use crate::number::Number;
use crate::schedule::Schedule;

/// A position or a distance that attracts, and what it is.
pub(crate) type SnapMark = (Number, SnapKind);

/// The posts of a fence: its ends, its stations and the ends of its zones, `except` those of one zone.
pub(crate) fn posts(
    schedule: &Schedule,
    except: Option<usize>,
) -> impl Iterator<Item = (&Number, SnapKind)> + Clone {
    let zones =
        schedule.zones().iter().enumerate().filter(move |(index, _)| Some(*index) != except);
    let ends = zones.flat_map(|(_, zone)| {
        let kind = if zone.is_station() { SnapKind::Station } else { SnapKind::ZoneEnd };
        [(zone.from(), kind), (zone.to(), kind)]
    });
    let of_fence = [&Number::ZERO, schedule.fence.length()].map(|end| (end, SnapKind::FenceEnd));
    of_fence.into_iter().chain(ends)
}

impl Pointer<'_> {
    /// Where along the fence it is.
    pub(crate) fn position(&self) -> f64 {
        self.picker.projection.diagram_point(self.at).position
    }

    pub(crate) fn float(&self, position: &Number) -> f64 {
        self.picker.diagram.units.position.float(position)
    }

    pub(crate) fn pixels_between(&self, position: &Number, other: f64) -> f32 {
        ((self.float(position) - other).abs() / self.picker.projection.pixel().position) as f32
    }

    /// On a circle, the same position in the lap that is nearest another.
    pub(super) fn copy_near(&self, position: &Number, other: f64) -> Number {
        let diagram = self.picker.diagram;
        let laps = ((other - self.float(position)) / diagram.length).round() as i64;
        if laps == 0 || !diagram.schedule.fence.is_circular() {
            return position.clone();
        }
        position + diagram.schedule.fence.length() * laps
    }

    /// The nearest mark within reach, unless snapping is off. The first wins a tie.
    pub(crate) fn nearest_mark(
        &self,
        marks: impl Iterator<Item = SnapMark>,
        wanted: f64,
    ) -> Option<SnapMark> {
        let measured = marks.map(|mark| (self.pixels_between(&mark.0, wanted), mark));
        let in_reach = self.aids.snap.then_some(measured)?.filter(|(pixels, _)| *pixels <= REACH);
        in_reach.min_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, mark)| mark)
    }

    /// The nearest of the [`posts`] within reach of a position, in that lap.
    pub(crate) fn post_near(&self, wanted: f64, except: Option<usize>) -> Option<SnapMark> {
        let marks = posts(&self.picker.diagram.schedule, except);
        self.nearest_mark(marks.map(|(mark, kind)| (self.copy_near(mark, wanted), kind)), wanted)
    }

    /// The position of the station whose line it is on.
    pub(crate) fn station(&self) -> Option<Number> {
        let wanted = self.position();
        let zones = self.picker.diagram.schedule.zones();
        let stations = zones.iter().filter(|zone| zone.is_station());
        let marks = stations.map(|zone| (self.copy_near(zone.from(), wanted), SnapKind::Station));
        let snapping = Self { aids: Aids::default(), ..*self };
        snapping.nearest_mark(marks, wanted).map(|(position, _)| position)
    }

    /// The nearest position of a breakpoint in view, or of the border of its agent's sight.
    pub(crate) fn breakpoint_near(&self, wanted: f64) -> Option<SnapMark> {
        let diagram = self.picker.diagram;
        let projection = self.picker.projection;
        let mut near = self.picker.around(self.at, REACH);
        near = near.shifted(FloatPoint::new(0.0, wanted - self.position()));
        near.times = projection.view.times;
        let mut marks = Vec::new();
        for (_, track) in diagram.shown_tracks() {
            let points = track.agent.path.points();
            let sight = track.agent.sight();
            let borders = [-1, 1].map(|side| (sight * side, SnapKind::SightBorder));
            let borders = borders.into_iter().filter(|_| track.agent.has_sight());
            for (aside, kind) in borders.chain([(Number::ZERO, SnapKind::Breakpoint)]) {
                let view = near.shifted(FloatPoint::new(0.0, -self.float(&aside)));
                let mut nearest = None;
                track.breakpoints(view, |index, replica, point| {
                    let away = (point.position - view.positions.middle()).abs();
                    if nearest.is_none_or(|(least, _, _)| away < least) {
                        nearest = Some((away, index, replica));
                    }
                });
                marks.extend(nearest.map(|(_, index, replica)| {
                    let shift = track.exact_shift(&diagram.schedule, replica);
                    (&points[index].position + shift.position + aside, kind)
                }));
            }
        }
        self.nearest_mark(marks.into_iter(), wanted)
    }

    /// A mark if one was found, or else the nearest step of the grid, or else the simplest fraction.
    pub(crate) fn settle(&self, mark: Option<SnapMark>, wanted: f64) -> (Number, Option<SnapKind>) {
        let unit = &self.picker.diagram.units.position;
        let pixel = self.picker.projection.pixel();
        match (mark, self.aids.grid_step()) {
            (Some((mark, kind)), _) => (mark, Some(kind)),
            (None, Some(step)) => {
                let steps = unit.simplest(wanted, pixel.position * POINTER_PRECISION) / &step;
                (steps.round() * step, Some(SnapKind::Grid))
            }
            (None, None) => (unit.simplest(wanted, pixel.position * self.aids.slack()), None),
        }
    }
}
