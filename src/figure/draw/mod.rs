//! Draws a view of a diagram into a scene, culled and simplified to what pixels can show.
//!
//! This file calls the layers in order, from the zones to the critical points; read it first. Each layer
//! has a file. `playback.rs` and `chart.rs` draw the fence itself instead of the diagram.

mod chart;
mod covered;
mod critical;
mod hatch;
mod playback;
mod sight;
pub(crate) mod swatch;
mod trajectories;
mod uncovered;
mod zones;

pub(crate) use chart::Chart;
pub(super) use chart::Lettering;
pub(crate) use playback::Playback;

use super::diagram::float_region::FloatRegion;
use super::{
    Diagram, FloatPoint, Ink, Layer, PagePoint, Paths, Primitive, Projection, Scene, Span, Style,
    Tick, View,
};

/// The least distance between ticks, in pixels across and up.
const TICK_SPACING: (f64, f64) = (64.0, 42.0);
/// That spacing suits labels with so many digits after the first. Each further one takes this share of it.
const USUAL_DIGITS: f64 = 3.0;
const ROOM_FOR_A_DIGIT: f64 = 1.0 / 6.0;
/// Periods shorter than this many pixels get no lines, which would be denser than the rulings.
const SHORTEST_RULED_PERIOD: f64 = 40.0;
/// Legs that together stay within this share of a pixel are drawn as one.
const GRAIN: f64 = 0.75;

/// How much of what a spotlight leaves out is hidden. It can still be read, and draws no eye.
const DIMMING: f32 = 0.7;

/// One half of a drawing. Within a layer, the first lies under the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Half {
    /// The ground, and all that a target has a say in.
    Areas,
    /// What is the same throughout an [`Edition`](super::Edition).
    Paths,
}

pub(crate) fn diagram(
    scene: &mut Scene,
    diagram: &Diagram,
    projection: &Projection,
    style: &Style,
) {
    for which in [Half::Areas, Half::Paths] {
        half(scene, diagram, projection, style, which);
    }
}

pub(crate) fn half(
    scene: &mut Scene,
    diagram: &Diagram,
    projection: &Projection,
    style: &Style,
    which: Half,
) {
    let mut builder =
        SceneBuilder { scene, diagram, projection, style, field: diagram.field(projection.view) };
    match which {
        Half::Areas => builder.draw_areas(),
        Half::Paths => builder.draw_paths(),
    }
}

/// Over a drawn diagram, dims all but some agents' paths and perhaps one region.
pub(crate) fn spotlight(
    scene: &mut Scene,
    diagram: &Diagram,
    projection: &Projection,
    style: &Style,
    agents: &[usize],
    region: Option<&FloatRegion>,
) {
    let whole = Paths::of(projection.frame.corners());
    scene.add(Layer::Background, style.palette.paper.faded(DIMMING), Primitive::Convex, whole);
    let mut builder =
        SceneBuilder { scene, diagram, projection, style, field: diagram.field(projection.view) };
    if let Some(region) = region {
        builder.regions(std::slice::from_ref(region));
    }
    builder.paths_of(agents);
}

/// The lines that [`diagram`] draws for each agent.
pub(super) fn paths(
    diagram: &Diagram,
    projection: &Projection,
    style: &Style,
) -> Vec<(usize, Paths)> {
    let scene = &mut Scene::default();
    let field = diagram.field(projection.view);
    SceneBuilder { scene, diagram, projection, style, field }.paths()
}

/// The ticks for time and for position.
pub(crate) fn ticks(
    diagram: &Diagram,
    projection: &Projection,
    style: &Style,
) -> (Vec<Tick>, Vec<Tick>) {
    let pixel = projection.pixel();
    let view = projection.view;
    let (for_time, for_position) = projection.orientation.arrange(TICK_SPACING.0, TICK_SPACING.1);
    // Labels grow longer as a zoom deepens, and each further digit widens the spacing.
    let room = |span: Span| {
        let largest = span.start.abs().max(span.end.abs()).max(1.0);
        let digits = (largest / span.size().min(1.0)).log10().floor();
        1.0 + (digits - USUAL_DIGITS).max(0.0) * ROOM_FOR_A_DIGIT
    };
    (
        diagram.time_axis().ticks(
            view.times,
            pixel.time * for_time * room(view.times),
            style.grid_parts,
        ),
        diagram.position_axis().ticks(
            view.positions,
            pixel.position * for_position * room(view.positions),
            style.grid_parts,
        ),
    )
}

struct SceneBuilder<'a> {
    scene: &'a mut Scene,
    diagram: &'a Diagram,
    projection: &'a Projection,
    style: &'a Style,
    /// The part of the view that is on the fence and within the horizon.
    field: View,
}

impl SceneBuilder<'_> {
    fn draw_areas(&mut self) {
        let layers = self.style.layers;
        self.unwatched();
        self.zones();
        self.background();
        if layers.grid {
            if !self.style.for_paper {
                self.rulings();
            }
            self.period_lines();
        }
        if layers.covered {
            self.covered();
        }
        if layers.uncovered {
            self.uncovered();
        }
    }

    fn draw_paths(&mut self) {
        let layers = self.style.layers;
        if layers.sight {
            self.sight();
        }
        if layers.critical {
            self.critical();
        }
        if layers.trajectories {
            self.trajectories();
            self.violations();
        }
    }

    #[inline]
    fn line(&self, paths: &mut Paths, within: View, from: FloatPoint, to: FloatPoint) {
        if let Some([from, to]) = within.clip_line(from, to) {
            paths.add_line(self.projection.page_point(from), self.projection.page_point(to));
        }
    }

    fn polygon(&self, paths: &mut Paths, corners: impl IntoIterator<Item = FloatPoint>) {
        let mut corners = corners.into_iter().collect();
        self.field.clip_polygon(&mut corners);
        if corners.len() > 2 {
            paths.add(corners.into_iter().map(|corner| self.projection.page_point(corner)));
        }
    }

    fn at_time(&self, paths: &mut Paths, time: f64) {
        let across = self.field.positions;
        self.line(
            paths,
            self.field,
            FloatPoint::new(time, across.start),
            FloatPoint::new(time, across.end),
        );
    }

    fn at_position(&self, paths: &mut Paths, position: f64) {
        let along = self.field.times;
        self.line(
            paths,
            self.field,
            FloatPoint::new(along.start, position),
            FloatPoint::new(along.end, position),
        );
    }

    /// The field and a little more, so that rounding loses nothing that lies on its border.
    fn rimmed_field(&self) -> View {
        self.field.padded(self.projection.pixel() * 1e-3)
    }

    /// How many pixels of the field some stretches of fence take.
    fn area_of(&self, stretches: impl IntoIterator<Item = Span>) -> f32 {
        let mut boxes = Paths::default();
        for positions in stretches {
            self.polygon(&mut boxes, View { positions, ..self.field }.corners());
        }
        boxes.area()
    }

    /// The ink of the areas that an agent sees and covers.
    fn tint_of(&self, agent: usize) -> Ink {
        let palette = self.style.palette;
        if palette.is_print() {
            palette.covered
        } else {
            palette.agent(self.diagram.shade(agent, self.style.colouring))
        }
    }

    /// The parts of the view that are off the field.
    fn outside(&self) -> Paths {
        let view = self.projection.view;
        let field = self.field;
        let mut outside = Paths::default();
        for part in [
            View { positions: Span::new(view.positions.start, field.positions.start), ..view },
            View { positions: Span::new(field.positions.end, view.positions.end), ..view },
            View { times: Span::new(view.times.start, field.times.start), ..field },
            View { times: Span::new(field.times.end, view.times.end), ..field },
        ] {
            let part = View {
                times: part.times.meet(view.times),
                positions: part.positions.meet(view.positions),
            };
            if part.times.size() > 0.0 && part.positions.size() > 0.0 {
                outside.add(part.corners().map(|corner| self.projection.page_point(corner)));
            }
        }
        outside
    }

    /// Shades what is outside the field, and rules its borders.
    fn background(&mut self) {
        let palette = self.style.palette;
        self.scene.add(Layer::Background, palette.beyond, Primitive::Convex, self.outside());

        let mut rules = Paths::default();
        for position in [0.0, self.diagram.length] {
            self.at_position(&mut rules, position);
        }
        if self.diagram.repeat.is_none() {
            for time in [0.0, self.diagram.span] {
                self.at_time(&mut rules, time);
            }
        }
        self.scene.add(Layer::Background, palette.rule, Primitive::solid(self.style.weight), rules);
    }

    fn rulings(&mut self) {
        let (times, positions) = ticks(self.diagram, self.projection, self.style);
        let mut lines = Paths::default();
        for tick in times {
            self.at_time(&mut lines, tick.value);
        }
        for tick in
            positions.iter().filter(|tick| tick.value > 0.0 && tick.value < self.diagram.length)
        {
            self.at_position(&mut lines, tick.value);
        }
        self.scene.add(
            Layer::Grid,
            self.style.palette.grid,
            Primitive::solid(self.style.weight),
            lines,
        );
    }

    fn period_lines(&mut self) {
        let period = self.diagram.span;
        if self.diagram.repeat.is_some()
            && self.diagram.coverage.is_some()
            && !self.diagram.is_at_rest()
            && period > SHORTEST_RULED_PERIOD * self.projection.pixel().time
        {
            let mut periods = Paths::default();
            for n in Span::new(0.0, 0.0).steps_into(self.field.times, period) {
                self.at_time(&mut periods, period * n as f64);
            }
            let primitive = Primitive::Lines { width: self.style.weight, dashes: &[4.0, 5.0] };
            self.scene.add(Layer::Grid, self.style.palette.rule.faded(0.7), primitive, periods);
        }
    }
}

/// Lets one mark into each square of the frame, so that thousands do not pile up.
struct Thinner {
    origin: PagePoint,
    cell: f32,
    columns: usize,
    taken: Vec<bool>,
}

impl Thinner {
    fn new(projection: &Projection, cell: f32) -> Self {
        let frame = projection.frame;
        let (columns, rows) =
            ((frame.width() / cell) as usize + 2, (frame.height() / cell) as usize + 2);
        Self {
            origin: PagePoint::new(frame.left, frame.top),
            cell,
            columns,
            taken: vec![false; columns * rows],
        }
    }

    fn admits(&mut self, dot: PagePoint) -> bool {
        let (column, row) = (
            ((dot.x - self.origin.x) / self.cell) as usize,
            ((dot.y - self.origin.y) / self.cell) as usize,
        );
        let cell = self.taken.get_mut(row.saturating_mul(self.columns).saturating_add(column));
        cell.is_some_and(|taken| !std::mem::replace(taken, true))
    }
}
