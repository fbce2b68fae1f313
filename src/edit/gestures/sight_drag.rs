//! The handle on the border of an agent's band, and dragging it.

use std::sync::Arc;

use crate::edit::snap::HOME_REACH;
use crate::edit::snap::along_the_fence::{SnapMark, posts};
use crate::edit::snap::pointing::Pointing;
use crate::edit::{AgentEdit, Cause, Document, Edit, EditResult, Picker, SnapKind};
use crate::figure::{Diagram, FloatPoint, PagePoint};
use crate::number::Number;
use crate::schedule::{Path, Schedule};

/// How far the handle keeps from its path and from the edge of the view, in pixels, so that both
/// can be gripped however short or long the sight.
const CLEARANCE: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SightHandle {
    pub(crate) agent: usize,
    /// The point of the path that the sight is measured from.
    pub(crate) centre: FloatPoint,
    /// 1 towards greater positions, and −1 towards lesser ones.
    side: f64,
}

impl SightHandle {
    /// The handle's point, on the border of the band, or as near to it as can be gripped.
    pub(crate) fn point(&self, picker: Picker<'_>) -> FloatPoint {
        let Picker { diagram, projection } = picker;
        let clearance = CLEARANCE * projection.pixel().position;
        let shown = projection.view.positions;
        let sight = diagram.units.position.float(diagram.schedule.agents[self.agent].sight());
        let position = self.centre.position + self.side * sight.max(clearance);
        let position = position.min(shown.end - clearance).max(shown.start + clearance);
        FloatPoint { position, ..self.centre }
    }
}

impl Picker<'_> {
    /// Beside the middle of a leg, so as to be clear of the breakpoints. It prefers a border that is
    /// in view, and then one near the middle. An agent without sight has none.
    pub(crate) fn sight_handle(&self, agent: usize) -> Option<SightHandle> {
        let diagram = self.diagram;
        let view = self.projection.view;
        let track = diagram.tracks.get(agent).filter(|track| track.agent.has_sight())?;
        let field = diagram.field(view);
        let sight = diagram.units.position.float(track.agent.sight());
        let mut best = None;
        track.strides(field, self.projection.pixel() * CLEARANCE, |stride| {
            let Some([from, to]) = field.clip_line(stride.from, stride.to) else { return };
            let centre = from.towards(to, 0.5);
            for side in [1.0, -1.0] {
                let border = centre + FloatPoint::new(0.0, side * sight);
                let away =
                    self.projection.page_point(border).distance(self.projection.frame.middle());
                let rank = (!field.contains(border), away);
                if best.is_none_or(|(least, _)| rank < least) {
                    best = Some((rank, SightHandle { agent, centre, side }));
                }
            }
        });
        best.map(|(_, handle)| handle)
    }
}

#[derive(Debug)]
pub(crate) struct SightDrag {
    /// The diagram from before the drag.
    diagram: Arc<Diagram>,
    pub(crate) handle: SightHandle,
    pressed: PagePoint,
    marks: Vec<SnapMark>,
    pub(crate) cause: Option<Cause>,
}

impl SightDrag {
    pub(crate) fn begin(diagram: Arc<Diagram>, handle: SightHandle, pressed: PagePoint) -> Self {
        Self { marks: marks(&diagram, handle.agent), diagram, handle, pressed, cause: None }
    }

    /// The diagram from before the drag.
    pub(crate) fn before(&self) -> &Diagram {
        &self.diagram
    }

    pub(crate) fn follow(&mut self, document: &mut Document, pointing: &Pointing) -> EditResult {
        let pointer = pointing.on(&self.diagram);
        let SightHandle { agent, centre, side } = self.handle;
        let wanted = (side * (pointer.position() - centre.position)).max(0.0);
        let (sight, kind) = if pointer.at.distance(self.pressed) < HOME_REACH {
            (self.diagram.schedule.agents[agent].sight().clone(), None)
        } else {
            pointer.settle(pointer.nearest_mark(self.marks.iter().cloned(), wanted), wanted)
        };
        self.cause = kind.map(Cause::Snapped);
        let edit = Edit::Agent(agent, AgentEdit::SetSight(sight));
        document.preview(edit.label(), |state| edit.apply(state))
    }
}

/// The values that a dragged sight snaps to: the other agents' sights, and those at which this
/// agent, from its furthest points, just sees a post or touches another's band.
fn marks(diagram: &Diagram, agent: usize) -> Vec<SnapMark> {
    let schedule = &diagram.schedule;
    let others = || {
        diagram.shown_tracks().filter(|&(other, _)| other != agent).map(|(_, track)| &track.agent)
    };
    let mut marks = Vec::new();
    if let Some([low, high]) = turning_points(schedule, &schedule.agents[agent].path) {
        let sights_to = |lesser: &Number, greater: &Number, kind| {
            [low - lesser, greater - high].map(|sight| (schedule.fence.wrap(&sight), kind))
        };
        for (mark, kind) in posts(schedule, None) {
            marks.extend(sights_to(mark, mark, kind.in_sight()));
        }
        for other in others() {
            if let Some([its_low, its_high]) = turning_points(schedule, &other.path) {
                let borders = [its_high + other.sight(), its_low - other.sight()];
                marks.extend(sights_to(&borders[0], &borders[1], SnapKind::SightsMeet));
            }
        }
    }
    marks.extend(others().map(|other| (other.sight().clone(), SnapKind::SameSight)));
    marks.retain(|(sight, _)| sight.is_positive());
    marks
}

/// The least and the greatest position of a path, unless it goes round and round.
fn turning_points<'a>(schedule: &Schedule, path: &'a Path) -> Option<[&'a Number; 2]> {
    let stays = schedule.cycle_of(path).is_none_or(|cycle| cycle.position.is_zero());
    stays.then(|| [path.extent().start(), path.extent().end()])
}
