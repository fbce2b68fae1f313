//! What the pointer is doing to the document, and the motions by which it gets there.

use egui::Id;

use crate::edit::{
    Cause, Drag, Grip, Hit, Pen, Pointing, SightDrag, SightHandle, ZoneDrag, ZoneHit,
};
use crate::figure::{FloatPoint, PagePoint};

#[derive(Debug)]
pub(crate) enum Gesture {
    Drag(Box<Drag>),
    Zone(Box<ZoneDrag>),
    Sight(Box<SightDrag>),
    /// A box for selecting, from this corner to the pointer.
    Box(FloatPoint),
    Pen(Pen),
    /// The slider or the label with this id is held.
    Adjustment(Id),
}

impl Gesture {
    /// Whether the document follows the pointer until its button is let go.
    pub(super) fn is_a_drag(&self) -> bool {
        matches!(self, Self::Drag(_) | Self::Zone(_) | Self::Sight(_))
    }

    /// Why what is dragged is not simply under the pointer.
    pub(crate) fn cause(&self) -> Option<Cause> {
        match self {
            Self::Drag(drag) => drag.landing.cause,
            Self::Zone(drag) => drag.cause,
            Self::Sight(drag) => drag.cause,
            Self::Box(_) | Self::Pen(_) | Self::Adjustment(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Motion {
    BeginDrag(Hit, Grip, Pointing),
    /// Begins to drag a zone, or without a hit to make one.
    BeginZone(Option<ZoneHit>, Pointing),
    BeginSight(SightHandle, PagePoint),
    BeginBox(FloatPoint),
    /// The pointer has moved with its button down.
    Follow(Pointing),
    /// The button was let go, perhaps outside the window.
    Release(Option<Pointing>),
    /// Adds a breakpoint with the pen, or on the last one finishes the path.
    ClickPen(Pointing),
    /// Adds a breakpoint where a drag with the pen begins or ends. That never finishes the path.
    StrokePen(Pointing),
}
