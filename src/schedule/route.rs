//! The real shape of a fence. It is kept for drawing and measuring, and no verdict depends on it.

use std::str::FromStr;
use std::sync::Arc;

use super::course::{Course, distance};
use crate::limits::MAX_ROUTE_POINTS;
use crate::number::Number;
use crate::wording::shorten;

/// Distances are squared, and must stay within a float's range.
const LARGEST_COORDINATE: f64 = 1e100;

/// What a route lies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    /// A place is x and y.
    Plane,
    /// A place is longitude and latitude, in degrees, and lengths are in metres.
    Earth,
}

impl Surface {
    /// Why a pair of coordinates is no place on it, if it is none.
    pub(crate) fn check(self, [x, y]: [f64; 2]) -> Result<(), RouteError> {
        match self {
            Self::Plane if x.abs().max(y.abs()) > LARGEST_COORDINATE => Err(RouteError::TooFarOut),
            Self::Earth if x.abs() > 360.0 || y.abs() > 90.0 => Err(RouteError::OffTheEarth),
            Self::Plane | Self::Earth => Ok(()),
        }
    }
}

impl FromStr for Surface {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "plane" => Ok(Self::Plane),
            "earth" => Ok(Self::Earth),
            _ => Err(format!(
                "a route lies on the \"plane\" or the \"earth\", not on `{}`",
                shorten(text)
            )),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum RouteError {
    #[error("a route needs at least two different points")]
    TooShort,
    #[error("the route is past the limit of {MAX_ROUTE_POINTS} points")]
    TooManyPoints,
    #[error("a coordinate is past the limit of 1e100")]
    TooFarOut,
    #[error("a latitude lies within ±90 and a longitude within ±360; are the two swapped?")]
    OffTheEarth,
}

/// A line through some places. A fence's positions are spread over it in proportion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Route {
    surface: Surface,
    points: Arc<[[Number; 2]]>,
}

impl Route {
    pub(crate) fn new(surface: Surface, points: Vec<[Number; 2]>) -> Result<Self, RouteError> {
        if points.len() > MAX_ROUTE_POINTS {
            return Err(RouteError::TooManyPoints);
        }
        let route = Self { surface, points: points.into() };
        route.places().try_for_each(|place| surface.check(place))?;
        let is_apart =
            |[one, other]: [[f64; 2]; 2]| (one[0] - other[0]).hypot(one[1] - other[1]) > 1e-100;
        let has_length =
            route.places().zip(route.places().skip(1)).any(|pair| is_apart(pair.into()));
        if has_length { Ok(route) } else { Err(RouteError::TooShort) }
    }

    pub(crate) fn surface(&self) -> Surface {
        self.surface
    }

    pub(crate) fn points(&self) -> &[[Number; 2]] {
        &self.points
    }

    pub(super) fn places(&self) -> impl Iterator<Item = [f64; 2]> {
        self.points.iter().map(|point| point.each_ref().map(Number::to_f64))
    }

    /// Whether it ends where it began.
    pub(crate) fn is_closed(&self) -> bool {
        self.points.first() == self.points.last()
    }

    /// Whether another line starts nearby: within twice this route's reach from its first point.
    pub(crate) fn runs_by(&self, other: &Self) -> bool {
        let mut places = self.places().map(|place| self.surface.locate(place));
        let ends = places.next().zip(other.places().next().map(|it| other.surface.locate(it)));
        ends.is_some_and(|(origin, start)| {
            let radius = places.map(|place| distance(origin, place)).fold(0.0, f64::max);
            self.surface == other.surface && distance(origin, start) <= 2.0 * radius
        })
    }

    /// Whether it is open, but by less than a twentieth of its length, as a recorded round is.
    pub(crate) fn is_nearly_closed(&self) -> bool {
        let [open, closed] = [false, true].map(|is_loop| Course::new(self, is_loop).length());
        !self.is_closed() && closed - open < open / 20.0
    }
}
