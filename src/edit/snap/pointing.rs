//! The state of the pointer in one frame, as every gesture takes it.

use super::Pointer;
use super::aids::Aids;
use super::pick::Picker;
use crate::figure::{Diagram, PagePoint, Projection};
use crate::schedule::FloatPoint;

/// The pointer on the diagram as it was last drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pointing {
    pub(crate) projection: Projection,
    pub(crate) at: PagePoint,
    pub(crate) aids: Aids,
}

impl Pointing {
    pub(crate) fn on<'a>(&'a self, diagram: &'a Diagram) -> Pointer<'a> {
        Pointer {
            picker: Picker { diagram, projection: &self.projection },
            at: self.at,
            aids: self.aids,
        }
    }

    pub(crate) fn point(&self) -> FloatPoint {
        self.projection.diagram_point(self.at)
    }
}
