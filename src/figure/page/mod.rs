//! Lays out an exported figure: heading, diagram, axes and legend, with nothing clipped.
//!
//! This file measures the parts and gives the diagram the room that is left; read it first.
//! `placer.rs` then finds places inside the diagram for the names and the exact values.

mod axes;
mod heading;
mod labels;
mod legend;
mod paper;
mod placer;
mod ruler;
mod values;

pub(crate) use values::Values;

use super::draw::{self, Chart};
use super::{
    Colouring, Diagram, Frame, Ink, Layer, Map, Orientation, PagePoint, Paths, Primitive,
    Projection, Scene, Style, View, font,
};
use crate::wording::shorten;
use placer::Placer;

const MARGIN: f32 = 12.0;
const TEXT: f32 = 10.0;
/// The share of the room that a ring or a route may take.
const ARENA: f32 = 0.42;
/// The height of the playback of a segment: its posts and agents, with a little space.
const SEGMENT_ARENA: f32 = 34.0;

/// The least size at which everything fits.
pub(crate) const fn smallest(for_paper: bool) -> PagePoint {
    if for_paper { PagePoint::new(180.0, 130.0) } else { PagePoint::new(300.0, 240.0) }
}

/// What a page shows.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub(crate) struct PageSpec<'a> {
    pub(crate) diagram: &'a Diagram,
    pub(crate) size: PagePoint,
    pub(crate) view: View,
    pub(crate) orientation: Orientation,
    pub(crate) style: Style,
    /// Whether there is a heading; in a paper, the notes under the axis.
    pub(crate) heading: bool,
    /// Whether there is a legend; in a paper, the paths' labels or the key by speed.
    pub(crate) legend: bool,
    pub(crate) values: Values,
    pub(crate) transparent: bool,
    /// Whether to leave room for the playback.
    pub(crate) animated: bool,
    /// The fence's real shape, if that is to be shown.
    pub(crate) map: Option<&'a Map>,
}

pub(crate) struct Page {
    pub(crate) scene: Scene,
    pub(crate) size: PagePoint,
    pub(crate) projection: Projection,
    /// The style as it was asked for, with the colouring settled.
    pub(crate) style: Style,
    /// Where the playback or the route goes.
    pub(crate) arena: Frame,
    /// What had to be cut or left out.
    pub(crate) warnings: Vec<String>,
}

/// A page while it is being filled, from its edges inwards.
struct Sheet {
    scene: Scene,
    free: Frame,
    warnings: Vec<String>,
}

impl Sheet {
    fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// An agent's name on one line, with a warning if it had to be cut.
    fn fit_name(&mut self, name: &str, size: f32, room: f32) -> String {
        let (fitting, is_cut) = font::fit(name, size, false, room);
        if is_cut {
            self.warn(format!("the name `{}` is cut short", shorten(name)));
        }
        fitting
    }
}

impl PageSpec<'_> {
    pub(crate) fn lay_out(mut self) -> Page {
        if self.legend && !self.can_name_each_agent() {
            self.style.colouring.get_or_insert(Colouring::Speed);
        }
        let whole = Frame { left: 0.0, top: 0.0, right: self.size.x, bottom: self.size.y };
        let mut sheet = Sheet { scene: Scene::default(), free: whole, warnings: Vec::new() };
        if !self.transparent {
            let ground = Paths::of(whole.corners());
            sheet.scene.add(Layer::Background, self.style.palette.paper, Primitive::Convex, ground);
        }
        self.add_words(&mut sheet);
        let mut arena = self.take_arena(&mut sheet.free);
        let projection = if self.style.for_paper {
            self.add_paper_axes(&mut sheet)
        } else {
            self.add_axes(&mut sheet)
        };
        if let Some(map) = self.map.filter(|_| !self.animated) {
            Chart::new(self.diagram, map, arena).draw_worst_gaps(&mut sheet.scene, &self.style);
        }
        if !self.diagram.schedule.fence.is_circular() && self.map.is_none() {
            (arena.left, arena.right) = (projection.frame.left, projection.frame.right);
        }
        draw::diagram(&mut sheet.scene, self.diagram, &projection, &self.style);
        self.add_labels(&mut sheet, &projection);
        let Sheet { mut scene, warnings, .. } = sheet;
        // The last label of an axis is moved inwards rather than clipped.
        for label in &mut scene.labels {
            let extent = label.extent();
            label.at =
                label.at.offset((whole.right - extent.right).min(0.0), (-extent.top).max(0.0));
        }
        Page { scene, size: self.size, projection, style: self.style, arena, warnings }
    }

    /// What goes above and below the diagram and its axes.
    fn add_words(&self, sheet: &mut Sheet) {
        if self.style.for_paper {
            if self.names_the_team() && (self.is_coloured_by_speed() || !self.can_name_each_agent())
            {
                self.add_key_by_speed(sheet);
            }
            return;
        }
        sheet.free = sheet.free.padded(-MARGIN);
        if self.heading {
            self.add_heading(sheet);
        }
        if self.legend {
            self.add_legend(sheet);
        }
    }

    /// What is written inside the diagram. Values go first, since they have fewer places to choose from.
    fn add_labels(&self, sheet: &mut Sheet, projection: &Projection) {
        let names_paths =
            self.style.for_paper && self.names_the_team() && self.can_name_each_agent();
        if !names_paths && self.values == Values::default() {
            return;
        }
        let paths = self.paths_by_name(projection);
        let mut placer = Placer::new(projection.frame, &paths, &sheet.scene, self.style.palette);
        self.add_values(sheet, &mut placer, projection);
        if names_paths {
            self.add_names(sheet, &mut placer, &paths);
        }
    }

    /// Takes room from the free space for the route or the playback, if there is either.
    fn take_arena(&self, free: &mut Frame) -> Frame {
        let mut arena = *free;
        if let Some(height) = self.map.and_then(Map::height_if_wide) {
            let wanted = free.width() * height + Chart::SURROUND;
            arena.bottom = free.top + wanted.min(free.height() * ARENA);
            free.top = arena.bottom;
        } else if self.map.is_some() || self.animated && self.diagram.schedule.fence.is_circular() {
            let wanted = self.map.map_or(f32::INFINITY, |map| Chart::width_for(map, free.height()));
            arena.right = free.left + wanted.min(free.width() * ARENA);
            free.left = arena.right + MARGIN;
        } else if self.animated {
            arena.bottom = free.top + SEGMENT_ARENA;
            free.top = arena.bottom;
        }
        arena
    }

    fn names_the_team(&self) -> bool {
        self.legend
            && self.style.layers.trajectories
            && self.diagram.shown_tracks().next().is_some()
    }

    fn is_coloured_by_speed(&self) -> bool {
        self.diagram.colouring(self.style.colouring) == Colouring::Speed
    }

    /// Grey text prints badly, so a paper has none.
    fn text_ink(&self) -> Ink {
        if self.style.for_paper { self.style.palette.text } else { self.style.palette.quiet_text }
    }

    fn projection_in(&self, frame: Frame) -> Projection {
        Projection { view: self.view, frame, orientation: self.orientation }
    }
}
