//! Where a gesture lands, and what drew it or held it there.

use crate::edit::Obstacle;
use crate::schedule::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SnapKind {
    Period,
    Breakpoint,
    UncoveredCorner,
    Crossing,
    ParallelogramCorner,
    LinesMeet,
    FenceEnd,
    ZoneEnd,
    Station,
    FenceEndInSight,
    ZoneInSight,
    SightBorder,
    SightsMeet,
    SameSight,
    TopSpeed,
    Wait,
    Grid,
}

impl SnapKind {
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Period => "the team's period",
            Self::Breakpoint => "a breakpoint",
            Self::UncoveredCorner => "a corner of an uncovered region",
            Self::Crossing => "a crossing",
            Self::ParallelogramCorner => "a corner of a parallelogram",
            Self::LinesMeet => "where two lines meet",
            Self::FenceEnd => "the end of the fence",
            Self::ZoneEnd => "the end of a zone",
            Self::Station => "a station",
            Self::FenceEndInSight => "where the end of the fence is just in sight",
            Self::ZoneInSight => "where a station or the end of a zone is just in sight",
            Self::SightBorder => "as far as an agent sees",
            Self::SightsMeet => "where the next agent's cover begins",
            Self::SameSight => "another agent's sight",
            Self::TopSpeed => "top speed",
            Self::Wait => "a wait",
            Self::Grid => "the grid",
        }
    }

    /// The kind of snap for the place from which an agent just sees a post of this kind.
    pub(crate) fn in_sight(self) -> Self {
        if self == Self::FenceEnd { Self::FenceEndInSight } else { Self::ZoneInSight }
    }
}

/// Why a gesture is not simply under the pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Snapped(SnapKind),
    Blocked(Obstacle),
}

/// Where the pointer lands, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Landing {
    pub(crate) point: Point,
    pub(crate) cause: Option<Cause>,
}
