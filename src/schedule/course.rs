//! A route measured in floats. The Earth's lies in space, so no pole or date line needs a case.

use std::ops::Range;

use super::{Fence, Route, Schedule, Surface};
use crate::number::Number;

/// The WGS 84 ellipsoid: its equatorial radius in metres, and its eccentricity squared.
const EARTH_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// A chord of this many metres lies at most 8 cm under the ground, so longer ones are cut.
const LONGEST_CHORD: f64 = 2000.0;
/// Cutting adds about this many corners at most, which on a route round the Earth still suffices.
const MOST_CUTS: f64 = 100_000.0;

/// A point in space.
pub(crate) type SpacePoint = [f64; 3];

/// Straight pieces from corner to corner, none of length 0.
#[derive(Clone, Debug)]
pub(crate) struct Course {
    surface: Surface,
    corners: Vec<SpacePoint>,
    /// How far along each corner is.
    positions: Vec<f64>,
    is_loop: bool,
}

impl Course {
    /// A loop returns to its first point, whether or not the route does.
    pub(crate) fn new(route: &Route, is_loop: bool) -> Self {
        let surface = route.surface();
        let places = route.places().chain(route.places().take(is_loop.into()));
        let stated: Vec<SpacePoint> = places.map(|place| surface.locate(place)).collect();
        let total: f64 = stated.windows(2).map(|pair| distance(pair[0], pair[1])).sum();
        let longest = match surface {
            Surface::Plane => f64::INFINITY,
            Surface::Earth => LONGEST_CHORD.max(total / MOST_CUTS),
        };
        let mut course = Self { surface, corners: vec![stated[0]], positions: vec![0.0], is_loop };
        for pair in stated.windows(2) {
            let pieces = (distance(pair[0], pair[1]) / longest).ceil();
            for cut in 1..pieces as usize {
                let underground = between(pair[0], pair[1], cut as f64 / pieces);
                course.extend(surface.locate(surface.place_of(underground)));
            }
            course.extend(pair[1]);
        }
        course
    }

    fn extend(&mut self, corner: SpacePoint) {
        let position = self.length() + distance(self.corners[self.corners.len() - 1], corner);
        if position > self.length() {
            self.corners.push(corner);
            self.positions.push(position);
        }
    }

    pub(crate) fn length(&self) -> f64 {
        self.positions[self.positions.len() - 1]
    }

    pub(crate) fn surface(&self) -> Surface {
        self.surface
    }

    pub(crate) fn is_loop(&self) -> bool {
        self.is_loop
    }

    pub(crate) fn corners(&self) -> &[SpacePoint] {
        &self.corners
    }

    /// How far along the course each corner is.
    pub(crate) fn positions(&self) -> &[f64] {
        &self.positions
    }

    /// The route's own coordinates of a position along it.
    pub(crate) fn place_at(&self, position: f64) -> [f64; 2] {
        let next = self.positions.partition_point(|&corner| corner <= position);
        let next = next.max(1).min(self.corners.len() - 1);
        let Some(last) = next.checked_sub(1) else { return self.surface.place_of(self.corners[0]) };
        let share =
            (position - self.positions[last]) / (self.positions[next] - self.positions[last]);
        self.surface.place_of(between(
            self.corners[last],
            self.corners[next],
            share.clamp(0.0, 1.0),
        ))
    }

    /// The route's own coordinates of a position on a fence that is spread over it.
    pub(crate) fn place_on(&self, fence: &Fence, position: &Number) -> [f64; 2] {
        self.place_at((position / fence.length()).to_f64() * self.length())
    }

    /// The places of a stretch's ends and of the corners between them.
    pub(crate) fn places_within(&self, stretch: Range<f64>) -> Vec<[f64; 2]> {
        let inside =
            self.positions.iter().copied().filter(|&at| stretch.start < at && at < stretch.end);
        [stretch.start]
            .into_iter()
            .chain(inside)
            .chain([stretch.end])
            .map(|at| self.place_at(at))
            .collect()
    }

    /// Each corner as on a map with east to the right and north up, in the units of the length.
    pub(crate) fn map(&self) -> Vec<[f64; 2]> {
        let [east, north] = match self.surface {
            Surface::Plane => [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
            Surface::Earth => {
                let sum = std::array::from_fn(|axis| {
                    self.corners.iter().map(|corner| corner[axis]).sum()
                });
                let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
                    self.surface.place_of(sum).map(|degrees| degrees.to_radians().sin_cos());
                [[-sin_lon, cos_lon, 0.0], [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat]]
            }
        };
        let flat = |&corner| [east, north].map(|axis| dot(axis, minus(corner, self.corners[0])));
        self.corners.iter().map(flat).collect()
    }
}

impl Schedule {
    /// The route, measured, if there is one.
    pub(crate) fn course(&self) -> Option<Course> {
        Some(Course::new(self.route.as_ref()?, self.fence.is_circular()))
    }
}

impl Surface {
    pub(crate) fn locate(self, [x, y]: [f64; 2]) -> SpacePoint {
        if self == Self::Plane {
            return [x, y, 0.0];
        }
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] =
            [x, y].map(|degrees| degrees.to_radians().sin_cos());
        let radius = EARTH_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
        let across = radius * cos_lat;
        [across * cos_lon, across * sin_lon, radius * (1.0 - ECCENTRICITY_SQUARED) * sin_lat]
    }

    /// The coordinates of a point in space. On the Earth they are those of the ground on its line
    /// from the centre.
    fn place_of(self, [x, y, z]: SpacePoint) -> [f64; 2] {
        match self {
            Self::Plane => [x, y],
            Self::Earth => [y.atan2(x), z.atan2((1.0 - ECCENTRICITY_SQUARED) * x.hypot(y))]
                .map(f64::to_degrees),
        }
    }
}

#[inline]
pub(crate) fn minus(one: SpacePoint, other: SpacePoint) -> SpacePoint {
    std::array::from_fn(|axis| one[axis] - other[axis])
}

#[inline]
pub(crate) fn dot(one: SpacePoint, other: SpacePoint) -> f64 {
    one[0] * other[0] + one[1] * other[1] + one[2] * other[2]
}

#[inline]
pub(crate) fn distance(one: SpacePoint, other: SpacePoint) -> f64 {
    let way = minus(one, other);
    dot(way, way).sqrt()
}

#[inline]
pub(crate) fn between(from: SpacePoint, to: SpacePoint, share: f64) -> SpacePoint {
    std::array::from_fn(|axis| from[axis] + (to[axis] - from[axis]) * share)
}
