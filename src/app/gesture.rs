//! What the pointer is doing to the document, and the motions by which it gets there.

use egui::Id;

use crate::edit::{Aids, Drag, Grip, Hit, Pen, Picker, Pointer};
use crate::figure::{Diagram, Dot, Projection, Spot};

#[derive(Debug)]
pub(super) enum Gesture {
    Drag(Box<Drag>),
    /// A box for selecting, from this corner to the pointer.
    Box(Spot),
    Pen(Pen),
    /// The slider or the label with this id is held.
    Adjustment(Id),
}

/// The pointer on the diagram as it was last drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    pub(super) projection: Projection,
    pub(super) at: Dot,
    pub(super) aids: Aids,
}

impl Aim {
    pub(super) fn on<'a>(&'a self, diagram: &'a Diagram) -> Pointer<'a> {
        Pointer {
            picker: Picker { diagram, projection: &self.projection },
            at: self.at,
            aids: self.aids,
        }
    }

    pub(super) fn spot(&self) -> Spot {
        self.projection.spot(self.at)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Motion {
    BeginDrag(Hit, Grip, Aim),
    BeginBox(Spot),
    /// The pointer has moved with its button down.
    Follow(Aim),
    /// The button was let go, perhaps outside the window.
    Release(Option<Aim>),
    ClickPen(Aim),
}
