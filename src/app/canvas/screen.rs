//! The diagram as it is on screen: all that the parts of the canvas read.

use egui::{Context, CursorIcon};

use crate::app::shell::settings::Settings;
use crate::app::workspace::Workspace;
use crate::app::workspace::finding::FindingId;
use crate::app::workspace::gesture::Gesture;
use crate::app::workspace::tool::Tool;
use crate::edit::{Aids, Hit, Pen, PenAim, Picker, Pointing, SightHandle};
use crate::figure::{Diagram, FloatPoint, Layers, PagePoint, Projection};

/// How far from an uncovered region the pointer may be, in pixels, and still mean it.
const REGION_REACH: f64 = 4.0;
/// The pointer's reach for a critical point, in pixels. Its dot has about half this radius.
const DOT_REACH: f64 = 7.0;
/// The pointer's reach, in pixels, for the handle of a sight.
const SIGHT_REACH: f32 = 9.0;

#[derive(Clone, Copy)]
pub(super) struct Screen<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) diagram: &'a Diagram,
    pub(super) projection: Projection,
    pub(super) pointer: Option<PagePoint>,
    pub(super) aids: Aids,
    layers: Layers,
}

impl<'a> Screen<'a> {
    pub(super) fn new(
        context: &Context,
        workspace: &'a Workspace,
        settings: &Settings,
        projection: Projection,
        pointer: Option<PagePoint>,
    ) -> Self {
        let is_lifted = context.input(|input| input.modifiers.command);
        let aids = if is_lifted { settings.aids.lifted() } else { settings.aids };
        Self {
            workspace,
            diagram: workspace.analysis.diagram(),
            projection,
            pointer,
            aids,
            layers: settings.layers,
        }
    }

    pub(super) fn aim(&self, at: PagePoint) -> Pointing {
        Pointing { projection: self.projection, at, aids: self.aids }
    }

    pub(super) fn picker(&self) -> Picker<'_> {
        Picker { diagram: self.diagram, projection: &self.projection }
    }

    /// The breakpoint or the leg at a place, with the selected agent's preferred.
    pub(super) fn pick(&self, at: PagePoint) -> Option<Hit> {
        self.picker().pick(at, self.workspace.document().selection().agent())
    }

    /// The selected agent's sight handle, if it has a sight and that is shown.
    pub(super) fn sight_handle(&self) -> Option<SightHandle> {
        if let Some(Gesture::Sight(drag)) = self.workspace.gesture() {
            return Some(drag.handle);
        }
        let workspace = self.workspace;
        let state = self.workspace.document().state();
        let applies = self.layers.sight && workspace.tool == Tool::Edit && !workspace.is_busy();
        let agent =
            state.selection.agent().filter(|&agent| applies && !state.switches[agent].off)?;
        self.picker().sight_handle(agent)
    }

    /// The sight handle at a place. It wins over a leg there, but not over a breakpoint.
    pub(super) fn sight_handle_at(&self, at: PagePoint) -> Option<SightHandle> {
        self.sight_handle().filter(|handle| {
            self.projection.page_point(handle.point(self.picker())).distance(at) <= SIGHT_REACH
                && self.pick(at).is_none_or(|hit| hit.is_leg)
        })
    }

    pub(super) fn cursor_along_the_fence(&self) -> CursorIcon {
        self.projection
            .orientation
            .arrange(CursorIcon::ResizeHorizontal, CursorIcon::ResizeVertical)
            .1
    }

    /// The uncovered region at a place, and the offset of that copy of it.
    pub(super) fn region_at(&self, at: PagePoint) -> Option<(usize, FloatPoint)> {
        let point = self.projection.diagram_point(at);
        let reach = self.projection.pixel() * REGION_REACH;
        let is_on_field = self.diagram.field(self.projection.view).padded(reach).contains(point);
        self.diagram.patch_at(point, reach).filter(|_| is_on_field)
    }

    /// The critical point whose dot is at a place, and the offset of that copy of it.
    pub(super) fn critical_point_at(&self, at: PagePoint) -> Option<(usize, FloatPoint)> {
        let point = self.projection.diagram_point(at);
        let reach = self.projection.pixel() * DOT_REACH;
        self.layers.critical.then(|| self.diagram.critical_point_at(point, reach)).flatten()
    }

    /// What a click at a place would have explained. A leg or a handle comes before the region under it.
    pub(super) fn finding_at(&self, at: PagePoint) -> Option<(FindingId, FloatPoint)> {
        let point =
            self.critical_point_at(at).map(|(index, offset)| (FindingId::Point(index), offset));
        let region =
            self.region_at(at).filter(|_| self.layers.uncovered && self.pick(at).is_none());
        point.or(region.map(|(index, offset)| (FindingId::Region(index), offset)))
    }

    /// Where the pen would click, also before a path has been begun.
    pub(super) fn pen_aim(&self) -> Option<PenAim> {
        let aim = self.aim(self.pointer.filter(|_| self.workspace.tool == Tool::Draw)?);
        let fresh = Pen::new(self.workspace.document().selection().agent()?, None);
        let pen = if let Some(Gesture::Pen(pen)) = self.workspace.gesture() { pen } else { &fresh };
        pen.aim(aim.on(self.diagram))
    }
}
