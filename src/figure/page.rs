//! Lays out an exported figure: heading, diagram, axes and legend, with nothing clipped.

use super::draw::{Chart, key};
use super::ruler::Ruler;
use super::{
    Anchor, Diagram, Dot, Form, Frame, Label, Layer, Map, Orientation, Paths, Projection, Scene,
    Style, Tick, View, draw, font,
};

const MARGIN: f32 = 12.0;
pub(super) const TEXT: f32 = 10.0;
const TITLE: f32 = 13.0;
const LINE: f32 = 15.0;
/// The share of the room that a ring or a route may take.
const ARENA: f32 = 0.42;
/// The least size at which everything fits.
pub(crate) const SMALLEST: Dot = Dot::new(300.0, 240.0);

/// What a page shows.
#[expect(clippy::struct_excessive_bools, reason = "each is an independent switch")]
pub(crate) struct Brief<'a> {
    pub(crate) diagram: &'a Diagram,
    pub(crate) size: Dot,
    pub(crate) view: View,
    pub(crate) orientation: Orientation,
    pub(crate) style: Style,
    pub(crate) heading: bool,
    pub(crate) legend: bool,
    pub(crate) transparent: bool,
    /// Whether to leave room for the playback.
    pub(crate) animated: bool,
    /// The fence's real shape, if that is to be shown.
    pub(crate) map: Option<&'a Map>,
}

pub(crate) struct Page {
    pub(crate) scene: Scene,
    pub(crate) size: Dot,
    pub(crate) projection: Projection,
    /// Where the playback or the route goes.
    pub(crate) arena: Frame,
}

impl Brief<'_> {
    pub(crate) fn lay_out(&self) -> Page {
        let mut scene = Scene::default();
        if !self.transparent {
            let whole = Frame { left: 0.0, top: 0.0, right: self.size.x, bottom: self.size.y };
            scene.add(
                Layer::Background,
                self.style.palette.paper,
                Form::Convex,
                Paths::of(whole.corners()),
            );
        }
        let mut free = Frame {
            left: MARGIN,
            top: MARGIN,
            right: self.size.x - MARGIN,
            bottom: self.size.y - MARGIN,
        };
        if self.heading {
            self.add_heading(&mut scene, &mut free);
        }
        if self.legend {
            self.add_legend(&mut scene, &mut free);
        }
        let (mut arena, circular) = (free, self.diagram.schedule.fence.is_circular());
        if let Some(height) = self.map.and_then(Map::height_if_wide) {
            let wanted = free.width() * height + Chart::SURROUND;
            arena.bottom = free.top + wanted.min(free.height() * ARENA);
            free.top = arena.bottom;
        } else if self.map.is_some() || self.animated && circular {
            let wanted = self.map.map_or(f32::INFINITY, |map| Chart::width_for(map, free.height()));
            arena.right = free.left + wanted.min(free.width() * ARENA);
            free.left = arena.right + MARGIN;
        } else if self.animated {
            arena.bottom = free.top + 34.0;
            free.top = arena.bottom;
        }
        let mut projection = self.projection_in(free);
        let ruler = Ruler::new(self.diagram, &projection);
        match self.orientation {
            Orientation::TimeUp => projection.frame.top += ruler.thickness(),
            Orientation::TimeAcross => projection.frame.right -= ruler.thickness(),
        }
        self.add_axes(&mut scene, &projection, free);
        ruler.draw(&mut scene, &projection, self.style.palette);
        if let Some(map) = self.map.filter(|_| !self.animated) {
            Chart::new(self.diagram, map, arena).draw_worst_gaps(&mut scene, &self.style);
        }
        if !circular && self.map.is_none() {
            (arena.left, arena.right) = (projection.frame.left, projection.frame.right);
        }
        draw::diagram(&mut scene, self.diagram, &projection, &self.style);
        Page { scene, size: self.size, projection, arena }
    }

    fn label(&self, layer: Layer, text: impl Into<String>, at: Dot, anchor: Anchor) -> Label {
        let ink = self.style.palette.quiet_text;
        Label { layer, ink, text: text.into(), at, size: TEXT, anchor, bold: false, turned: false }
    }

    fn add_heading(&self, scene: &mut Scene, free: &mut Frame) {
        let lines = if self.size.y > 320.0 { 3 } else { 2 };
        let title = self.diagram.schedule.title().unwrap_or_default();
        for (text, size, bold) in [(title, TITLE, true), (&self.verdict(), TEXT, false)] {
            for line in font::wrap(text, size, bold, free.width(), lines) {
                let label = self.label(
                    Layer::Legend,
                    line,
                    Dot::new(free.left, free.top + size * 0.9),
                    Anchor::Start,
                );
                scene.labels.push(Label { size, bold, ink: self.style.palette.text, ..label });
                free.top += size * 1.42;
            }
        }
        free.top += 2.0;
    }

    fn add_legend(&self, scene: &mut Scene, free: &mut Frame) {
        let (mut placed, mut rows) = (Vec::new(), 0.0);
        for group in self.keys() {
            let mut x = f32::INFINITY;
            for (key, text) in group {
                let indent = if key.is_some() { key::WIDTH + 5.0 } else { 0.0 };
                let width = indent + font::width(&text, TEXT, false);
                if x + width > free.width() {
                    (x, rows) = (0.0, rows + 1.0);
                }
                placed.push((key, text, Dot::new(x, (rows - 0.5) * LINE), indent));
                x += width + 14.0;
            }
        }
        free.bottom -= rows * LINE - 3.0;
        for (key, text, offset, indent) in placed {
            let left = offset.offset(free.left, free.bottom);
            if let Some(key) = key {
                key.draw(scene, left, &self.style);
            }
            scene.labels.push(self.label(
                Layer::Legend,
                text,
                left.offset(indent, TEXT * 0.35),
                Anchor::Start,
            ));
        }
        free.bottom -= 8.0;
    }

    /// Shrinks the free space by what the axes need, and gives the diagram the rest.
    fn projection_in(&self, free: Frame) -> Projection {
        let frame = Frame { top: free.top + 6.0, bottom: free.bottom - 2.0 * LINE, ..free };
        let mut projection = Projection { view: self.view, frame, orientation: self.orientation };
        let widest = |ticks: &[Tick]| {
            ticks.iter().map(|tick| font::width(&tick.label, TEXT, false)).fold(0.0, f32::max)
        };
        let (across, up) = self.ticks(&projection);
        projection.frame.left += LINE + widest(&up) + 8.0;
        projection.frame.right -= (widest(&across) / 2.0 - MARGIN / 2.0).max(2.0);
        projection
    }

    /// Across, and up.
    fn ticks(&self, projection: &Projection) -> (Vec<Tick>, Vec<Tick>) {
        let (times, positions) = draw::ticks(self.diagram, projection, &self.style);
        self.orientation.arrange(times, positions)
    }

    fn add_axes(&self, scene: &mut Scene, projection: &Projection, free: Frame) {
        let (frame, (across, up)) = (projection.frame, self.ticks(projection));
        let (across_span, up_span) = self.orientation.arrange(self.view.times, self.view.positions);
        let mut lines = Paths::of(frame.corners().into_iter().cycle().take(5));
        for tick in across {
            let at = Dot::new(
                frame.left + across_span.share(tick.value) as f32 * frame.width(),
                frame.bottom,
            );
            lines.add([at, at.offset(0.0, 3.5)]);
            scene.labels.push(self.label(
                Layer::Axes,
                tick.label,
                at.offset(0.0, LINE),
                Anchor::Middle,
            ));
        }
        for tick in up {
            let at = Dot::new(
                frame.left,
                frame.bottom - up_span.share(tick.value) as f32 * frame.height(),
            );
            lines.add([at, at.offset(-3.5, 0.0)]);
            scene.labels.push(self.label(
                Layer::Axes,
                tick.label,
                at.offset(-7.0, TEXT * 0.35),
                Anchor::End,
            ));
        }
        scene.add(Layer::Axes, self.style.palette.rule, Form::solid(0.8), lines);
        let (across, up) = self
            .orientation
            .arrange(self.diagram.time_axis().title, self.diagram.position_axis().title);
        scene.labels.push(self.label(
            Layer::Axes,
            across,
            Dot::new(frame.middle().x, free.bottom - 1.0),
            Anchor::Middle,
        ));
        let upright = self.label(
            Layer::Axes,
            up,
            Dot::new(free.left + TEXT * 0.8, frame.middle().y),
            Anchor::Middle,
        );
        scene.labels.push(Label { turned: true, ..upright });
    }
}
