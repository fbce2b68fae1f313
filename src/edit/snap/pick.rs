//! What is under the pointer.
//!
//! No spatial index is needed: a track is skipped by its extent, and searched by time.

use crate::edit::Handle;
use crate::figure::{Diagram, FloatPoint, PagePoint, Projection, Replica, Stride, View};
use crate::schedule::Point;

/// How far from a handle or a leg the pointer may be and still pick it, in pixels.
const HANDLE_REACH: f32 = 9.0;
const LEG_REACH: f32 = 6.0;

/// The preferred agent wins if it is at most so many pixels further away.
const PREFERENCE: f32 = 3.0;

/// One copy of a breakpoint or of a leg.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hit {
    pub(crate) agent: usize,
    /// The breakpoint, or the one at which the leg starts.
    pub(crate) index: usize,
    pub(crate) is_leg: bool,
    pub(crate) replica: Replica,
    /// The breakpoint, or the point of the leg that is nearest the pointer.
    pub(crate) point: FloatPoint,
}

impl Hit {
    pub(crate) fn handle(&self, diagram: &Diagram) -> Handle {
        diagram.schedule.handle(self.agent, self.index)
    }

    /// Exactly where this copy of a breakpoint of the same path is.
    pub(crate) fn point(&self, diagram: &Diagram, index: usize) -> Point {
        &diagram.schedule.agents[self.agent].path.points()[index]
            + &diagram.tracks[self.agent].exact_shift(&diagram.schedule, self.replica)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Picker<'a> {
    pub(crate) diagram: &'a Diagram,
    pub(crate) projection: &'a Projection,
}

impl Picker<'_> {
    pub(crate) fn around(&self, at: PagePoint, reach: f32) -> View {
        View::around([self.projection.diagram_point(at)].into_iter())
            .padded(self.projection.pixel() * f64::from(reach))
    }

    /// Every copy of every breakpoint in a view, with a periodic path's two ends as one.
    pub(crate) fn breakpoints_in(&self, view: View, mut visit: impl FnMut(Hit)) {
        for (agent, track) in self.diagram.shown_tracks() {
            track.breakpoints(view, |index, replica, point| {
                // The end of a path that fails to close is a place of its own.
                let path = &track.agent.path;
                let is_start_again = index >= self.diagram.schedule.handle_count(agent)
                    && (self.diagram.schedule.fence.is_circular()
                        || path.first().position == path.last().position);
                if !is_start_again {
                    visit(Hit { agent, index, is_leg: false, replica, point });
                }
            });
        }
    }

    /// The breakpoints within reach, nearest first.
    pub(crate) fn breakpoints(&self, at: PagePoint) -> Vec<Hit> {
        let mut hits = Vec::new();
        self.breakpoints_in(self.around(at, HANDLE_REACH), |hit| hits.push(hit));
        self.nearest_first(hits, at, HANDLE_REACH)
    }

    /// The legs within some reach, nearest first.
    pub(crate) fn legs(&self, at: PagePoint, reach: f32) -> Vec<(Hit, Stride)> {
        let view = self.around(at, reach);
        let mut hits = Vec::new();
        for (agent, track) in self.diagram.shown_tracks() {
            track.strides(view, FloatPoint::default(), |stride| {
                let Some([from, to]) = view.clip_line(stride.from, stride.to) else { return };
                let point =
                    from.towards(to, self.projection.nearest_share(from, to, at).clamp(0.0, 1.0));
                hits.push((
                    Hit {
                        agent,
                        index: stride.leg.unwrap_or(0),
                        is_leg: true,
                        replica: stride.replica,
                        point,
                    },
                    stride,
                ));
            });
        }
        hits.retain(|(hit, _)| self.distance(hit, at) <= reach);
        hits.sort_by(|one, other| {
            self.distance(&one.0, at).total_cmp(&self.distance(&other.0, at))
        });
        hits
    }

    /// Breakpoints come before legs. Among those that are about as near, the `preferred` agent's wins.
    pub(crate) fn pick(&self, at: PagePoint, preferred: Option<usize>) -> Option<Hit> {
        let mut hits = self.breakpoints(at);
        if hits.is_empty() {
            hits = self.legs(at, LEG_REACH).into_iter().map(|(hit, _)| hit).collect();
        }
        let nearest = *hits.first()?;
        let rival = hits.into_iter().find(|hit| Some(hit.agent) == preferred);
        Some(
            rival
                .filter(|hit| self.distance(hit, at) < self.distance(&nearest, at) + PREFERENCE)
                .unwrap_or(nearest),
        )
    }

    fn distance(&self, hit: &Hit, at: PagePoint) -> f32 {
        self.projection.page_point(hit.point).distance(at)
    }

    fn nearest_first(&self, mut hits: Vec<Hit>, at: PagePoint, reach: f32) -> Vec<Hit> {
        hits.retain(|hit| self.distance(hit, at) <= reach);
        // In whole pixels, so that breakpoints that coincide stay in the order of their agents.
        hits.sort_by_key(|hit| self.distance(hit, at).round() as i32);
        hits
    }
}
