//! Turns a place of the pointer into an exact point.
//!
//! The order is points, then lines, then the grid, then the simplest fractions under the pointer.
//! Floats find what is within reach; the result is always computed exactly.
//!
//! `pick.rs` finds what is under the pointer, this file snaps to it within the allowed region, and
//! a `Landing` is the result. Read this file first.

pub(super) mod aids;
pub(super) mod allowed_region;
pub(super) mod along_the_fence;
pub(super) mod landing;
pub(super) mod pick;
pub(super) mod pointing;

use super::{Aids, Cause, Handle, Hit, Landing, Picker, SnapKind};
use crate::figure::{FloatPoint, PagePoint};
use crate::number::Number;
use crate::schedule::{Point, Shift};
use allowed_region::{AllowedRegion, ExactLine};

/// How far a point or a line attracts, in pixels.
pub(super) const REACH: f32 = 7.0;
/// Within so many pixels of where a drag began, all is exactly as it was, however awkward its numbers.
pub(super) const HOME_REACH: f32 = 2.0;
/// Where many things lie within reach, only so many of the nearest are considered.
const NEAREST: usize = 8;

/// The pointer's place is made exact to within this share of a pixel, which nobody can see.
pub(super) const POINTER_PRECISION: f64 = 0.01;

#[derive(Clone, Copy)]
pub(crate) struct Pointer<'a> {
    pub(crate) picker: Picker<'a>,
    pub(crate) at: PagePoint,
    pub(crate) aids: Aids,
}

/// A line that attracts: through a point, along a direction.
#[derive(Clone, Debug)]
pub(super) struct Guide {
    kind: SnapKind,
    through: Point,
    direction: Shift,
}

impl Guide {
    /// Top speed both ways, and standing, from or to a breakpoint that stays where it is.
    pub(super) fn from_neighbour(neighbour: &Point, speed: &Number) -> [Self; 3] {
        [
            (SnapKind::TopSpeed, speed.clone()),
            (SnapKind::TopSpeed, -speed),
            (SnapKind::Wait, Number::ZERO),
        ]
        .map(|(kind, position)| Self {
            kind,
            through: neighbour.clone(),
            direction: Shift { time: Number::ONE, position },
        })
    }

    fn at_position(position: &Number, kind: SnapKind) -> Self {
        Self { kind, through: Point::new(0, position), direction: Shift::in_time(Number::ONE) }
    }

    fn line(&self) -> ExactLine {
        ExactLine::along(&self.through, &self.direction)
    }
}

/// What one gesture snaps to, and where it may go.
#[derive(Clone, Copy)]
pub(super) struct Snapper<'a> {
    pub(super) pointer: Pointer<'a>,
    pub(super) allowed_region: &'a AllowedRegion,
    pub(super) guides: &'a [Guide],
    /// Points at which a path would close on the team's period.
    pub(super) closings: &'a [Point],
    /// The sight of the agent whose breakpoint is placed.
    pub(super) sight: &'a Number,
    /// Whether a breakpoint moves with the gesture, so that neither it nor its legs attract.
    pub(super) moves: &'a dyn Fn(Handle) -> bool,
}

impl Snapper<'_> {
    /// `None` only if nothing at all is allowed.
    pub(super) fn land(self) -> Option<Landing> {
        let Picker { diagram, projection } = self.pointer.picker;
        let wanted = diagram.units.simplest(
            projection.diagram_point(self.pointer.at),
            projection.pixel() * POINTER_PRECISION,
        );
        let Landing { point, cause } = self.land_near(&wanted)?;
        // What lies on a limit attracts as usual, but only while the pointer is within its reach.
        let is_snapped = cause.is_some() && self.distance(&point) <= REACH;
        let obstacle = self.allowed_region.obstacle(&wanted, &point).filter(|_| !is_snapped);
        Some(Landing { point, cause: obstacle.map(Cause::Blocked).or(cause) })
    }

    fn land_near(mut self, wanted: &Point) -> Option<Landing> {
        let Picker { diagram, projection } = self.pointer.picker;
        if !self.allowed_region.allows(wanted) {
            let nearest = projection.page_point(
                self.allowed_region.nearest_side(self.pointer.at, projection, &diagram.units)?.1,
            );
            if let Some(corner) = self
                .corner_on_fence_end(wanted, 2.0 * nearest.distance(self.pointer.at) + 3.0 * REACH)
            {
                return Some(corner);
            }
            self.pointer.at = nearest;
        }
        let snapped = self.pointer.aids.snap.then(|| self.snapped()).flatten();
        let free = || {
            let point = diagram.units.simplest(
                projection.diagram_point(self.pointer.at),
                projection.pixel() * self.slack(),
            );
            Some(point).filter(|point| {
                self.allowed_region.allows(wanted) && self.allowed_region.allows(point)
            })
        };
        snapped.or_else(|| {
            Some(Landing { point: free().or_else(|| self.on_the_edge())?, cause: None })
        })
    }

    /// Aiming at an end of the fence too early or too late still means that end, and a path that
    /// stopped just short of it would leave a sliver unvisited.
    fn corner_on_fence_end(&self, wanted: &Point, reach: f32) -> Option<Landing> {
        let ends = [&Number::ZERO, self.pointer.picker.diagram.schedule.fence.length()];
        let end = ends.into_iter().find(|&end| {
            self.pointer.aids.snap && self.distance(&Point::new(&wanted.time, end)) <= REACH
        })?;
        if self.allowed_region.allows(&Point::new(&wanted.time, end)) {
            return None;
        }
        let corners = self.allowed_region.corners().iter().filter(|corner| corner.position == *end);
        self.nearest(corners.map(|corner| (corner.clone(), SnapKind::LinesMeet)), reach)
    }

    fn slack(&self) -> f64 {
        self.pointer.aids.slack()
    }

    fn distance(&self, point: &Point) -> f32 {
        let Picker { diagram, projection } = self.pointer.picker;
        projection.page_point(diagram.units.to_float(point)).distance(self.pointer.at)
    }

    /// The nearest of some candidates that is allowed and within some reach. The first wins a tie.
    fn nearest(
        &self,
        candidates: impl IntoIterator<Item = (Point, SnapKind)>,
        reach: f32,
    ) -> Option<Landing> {
        let allowed = candidates.into_iter().filter(|(point, _)| {
            self.distance(point) <= reach && self.allowed_region.allows(point)
        });
        let (point, kind) = allowed
            .min_by(|one, other| self.distance(&one.0).total_cmp(&self.distance(&other.0)))?;
        Some(Landing { point, cause: Some(Cause::Snapped(kind)) })
    }

    fn snapped(&self) -> Option<Landing> {
        let guides = self.guides_in_reach();
        let on_lines = || {
            guides
                .iter()
                .filter_map(|(guide, foot)| Some((self.along(&guide.line(), *foot)?, guide.kind)))
        };
        let on_grid = || self.grid_points().into_iter().map(|point| (point, SnapKind::Grid));
        (self.nearest(self.points(&guides), REACH))
            .or_else(|| self.nearest(on_lines(), f32::INFINITY))
            .or_else(|| self.nearest(on_grid(), f32::INFINITY))
    }

    /// The guides in reach, each with its point that is nearest the pointer.
    fn guides_in_reach(&self) -> Vec<(Guide, FloatPoint)> {
        let Picker { diagram, projection } = self.pointer.picker;
        let with_feet =
            self.post_guides().into_iter().chain(self.guides.iter().cloned()).map(|guide| {
                let from = diagram.units.to_float(&guide.through);
                let to = from + diagram.units.displacement(&guide.direction);
                (guide, from.towards(to, projection.nearest_share(from, to, self.pointer.at)))
            });
        with_feet
            .filter(|(_, foot)| projection.page_point(*foot).distance(self.pointer.at) <= REACH)
            .collect()
    }

    /// The lines of the nearest station or end, and of the nearest that is just in sight each way.
    fn post_guides(&self) -> Vec<Guide> {
        let pointer = self.pointer;
        let fence = &self.pointer.picker.diagram.schedule.fence;
        let sides = [-1, 1].into_iter().filter(|_| self.sight.is_positive());
        let in_sight = sides.filter_map(|side| {
            let aside = self.sight * side;
            let (mark, kind) =
                pointer.post_near(pointer.position() + pointer.float(&aside), None)?;
            // A circle has no end to keep in sight.
            (kind != SnapKind::FenceEnd || !fence.is_circular())
                .then(|| (mark - aside, kind.in_sight()))
        });
        let marks = pointer.post_near(pointer.position(), None).into_iter().chain(in_sight);
        marks.map(|(position, kind)| Guide::at_position(&position, kind)).collect()
    }

    fn points(&self, guides: &[(Guide, FloatPoint)]) -> Vec<(Point, SnapKind)> {
        let Pointer { picker, at, .. } = self.pointer;
        let diagram = picker.diagram;
        let near = picker.around(at, REACH);
        let mut points: Vec<_> =
            self.closings.iter().map(|point| (point.clone(), SnapKind::Period)).collect();
        let mut breakpoints = |rise: &Shift, kind| {
            let mut hits = Vec::new();
            picker.breakpoints_in(near.shifted(diagram.units.displacement(rise) * -1.0), |hit| {
                hits.push(hit);
            });
            let still =
                hits.into_iter().filter(|hit| !(self.moves)(hit.handle(diagram))).take(4 * NEAREST);
            points.extend(still.map(|hit| (&hit.point(diagram, hit.index) + rise, kind)));
        };
        breakpoints(&Shift::default(), SnapKind::Breakpoint);
        let here = diagram
            .units
            .position
            .simplest(self.pointer.position(), picker.projection.pixel().position);
        if let Some(target) = diagram.schedule.target_at(&here) {
            breakpoints(&Shift::in_time(target.clone()), SnapKind::ParallelogramCorner);
        }
        let regions = diagram.coverage.iter().flat_map(crate::coverage::Coverage::uncovered);
        for (in_floats, region) in diagram.float_regions.iter().zip(regions) {
            for offset in diagram.offsets(in_floats.bounds, near) {
                let corners = in_floats.loops.iter().flatten().zip(region.loops().iter().flatten());
                let close = corners
                    .filter(|(float_point, _)| near.contains(**float_point + offset))
                    .take(NEAREST);
                points.extend(close.map(|(_, corner)| {
                    (corner + &diagram.exact_offset(offset), SnapKind::UncoveredCorner)
                }));
            }
        }
        points.sort_by_key(|(_, kind)| *kind as u8);

        let legs = self.legs();
        for (index, (line, times)) in legs.iter().enumerate() {
            let within = |point: &Point, times: &Option<[Number; 2]>| {
                times.as_ref().is_none_or(|[from, to]| *from <= point.time && point.time <= *to)
            };
            let crossings = legs[..index]
                .iter()
                .filter_map(|(other, its)| line.meet(other).filter(|point| within(point, its)));
            let guided = guides.iter().filter_map(|(guide, _)| line.meet(&guide.line()));
            points.extend(
                crossings
                    .chain(guided)
                    .filter(|point| within(point, times))
                    .map(|point| (point, SnapKind::Crossing)),
            );
        }
        let grid = self.grid_points();
        for (index, (guide, _)) in guides.iter().enumerate() {
            let meetings =
                guides[..index].iter().filter_map(|(other, _)| guide.line().meet(&other.line()));
            points.extend(meetings.map(|point| (point, SnapKind::LinesMeet)));
            let end = &guide.through + &guide.direction;
            points.extend(
                grid.iter()
                    .filter(|point| point.is_in_line_with(&guide.through, &end))
                    .map(|point| (point.clone(), guide.kind)),
            );
        }
        points
    }

    /// The lines of the legs in reach that stay where they are, with their times unless endless.
    fn legs(&self) -> Vec<(ExactLine, Option<[Number; 2]>)> {
        let Pointer { picker, at, .. } = self.pointer;
        let schedule = &picker.diagram.schedule;
        let stays = |hit: &Hit| {
            [hit.index, hit.index + 1]
                .iter()
                .all(|&index| !(self.moves)(schedule.handle(hit.agent, index)))
        };
        let legs = picker
            .legs(at, REACH)
            .into_iter()
            .filter(|(hit, stride)| stride.leg.is_some() && stays(hit));
        let exact = legs.take(NEAREST).map(|(hit, _)| {
            let [from, to] =
                [hit.index, hit.index + 1].map(|index| hit.point(picker.diagram, index));
            let ends = !schedule.is_endless_line(&schedule.agents[hit.agent].path);
            (ExactLine::along(&from, &(&to - &from)), ends.then_some([from.time, to.time]))
        });
        exact.collect()
    }

    /// The corners of the grid's cell that holds the pointer.
    fn grid_points(&self) -> Vec<Point> {
        let (Picker { diagram, projection }, Some(step)) =
            (self.pointer.picker, self.pointer.aids.grid_step())
        else {
            return Vec::new();
        };
        let at = diagram.units.simplest(
            projection.diagram_point(self.pointer.at),
            projection.pixel() * POINTER_PRECISION,
        );
        let (time, position) = (at.time.floor_div(&step), at.position.floor_div(&step));
        [(0, 0), (0, 1), (1, 0), (1, 1)]
            .map(|(up, across)| Point::new((&time + up) * &step, (&position + across) * &step))
            .into()
    }

    /// A simple, allowed point of a line near one of its points.
    fn along(&self, line: &ExactLine, foot: FloatPoint) -> Option<Point> {
        let Picker { diagram, projection } = self.pointer.picker;
        let on_grid =
            self.grid_points().into_iter().flat_map(|point| line.level_with(&point)).flatten();
        self.nearest(on_grid.map(|point| (point, SnapKind::Grid)), f32::INFINITY)
            .map(|landing| landing.point)
            .or_else(|| {
                // A simple time gives a position on the line, and a simple position a time. The
                // simpler pair wins.
                let near = |point: &Point| {
                    projection
                        .page_point(diagram.units.to_float(point))
                        .distance(projection.page_point(foot))
                        <= 1.5 * self.slack() as f32
                };
                let simple = [1.0, 0.3].map(|share| {
                    diagram.units.simplest(foot, projection.pixel() * (self.slack() * share))
                });
                let points = simple.iter().flat_map(|point| line.level_with(point)).flatten();
                points
                    .filter(|point| near(point) && self.allowed_region.allows(point))
                    .min_by_key(|point| point.time.denominator() * point.position.denominator())
            })
    }

    /// A corner of what is allowed, or else a simple point along its nearest side.
    fn on_the_edge(&self) -> Option<Point> {
        let Picker { diagram, projection } = self.pointer.picker;
        let ([from, to], foot) =
            self.allowed_region.nearest_side(self.pointer.at, projection, &diagram.units)?;
        let corner = if self.distance(from) <= self.distance(to) { from } else { to };
        let is_at_corner = self.distance(corner) <= self.slack() as f32;
        let sliding =
            (!is_at_corner).then(|| self.along(&ExactLine::along(from, &(to - from)), foot));
        Some(sliding.flatten().unwrap_or_else(|| corner.clone()))
    }
}
