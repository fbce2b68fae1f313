//! What is drawn, in page coordinates and already clipped. A writer needs to know nothing else.

use super::{Frame, Ink, PagePoint, font};

/// The layers of a scene, from the bottom to the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Layer {
    Background,
    Grid,
    Covered,
    Sight,
    Zones,
    Uncovered,
    Axes,
    Trajectories,
    Critical,
    Violations,
    Labels,
    Playback,
    Legend,
}

impl Layer {
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Many runs of dots in two allocations.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Paths {
    dots: Vec<PagePoint>,
    starts: Vec<usize>,
}

impl Paths {
    pub(crate) fn of(dots: impl IntoIterator<Item = PagePoint>) -> Self {
        let mut paths = Self::default();
        paths.add(dots);
        paths
    }

    pub(crate) fn add(&mut self, dots: impl IntoIterator<Item = PagePoint>) {
        let start = self.dots.len();
        self.dots.extend(dots);
        if self.dots.len() > start {
            self.starts.push(start);
        }
    }

    /// Continues the last run if the line starts where that ended.
    #[inline]
    pub(crate) fn add_line(&mut self, from: PagePoint, to: PagePoint) {
        if self.dots.last() != Some(&from) {
            self.starts.push(self.dots.len());
            self.dots.push(from);
        }
        self.dots.push(to);
    }

    pub(crate) fn dots(&self) -> &[PagePoint] {
        &self.dots
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[PagePoint]> {
        let ends = self.starts.iter().copied().skip(1).chain([self.dots.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.dots[start..end])
    }

    pub(crate) fn length(&self) -> f32 {
        self.iter().flat_map(|run| run.windows(2)).map(|pair| pair[0].distance(pair[1])).sum()
    }

    /// The sum of the runs' perimeters, as polygons.
    pub(super) fn closed_length(&self) -> f32 {
        self.length() + self.iter().map(|run| run[0].distance(run[run.len() - 1])).sum::<f32>()
    }

    /// The sum of the runs' areas, as polygons.
    pub(super) fn area(&self) -> f32 {
        let of_polygon = |corners: &[PagePoint]| {
            let sides = corners.iter().zip(corners.iter().cycle().skip(1));
            sides.map(|(from, to)| (from.x - to.x) * (from.y + to.y)).sum::<f32>().abs() / 2.0
        };
        self.iter().map(of_polygon).sum()
    }
}

/// What a shape's paths mean.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Primitive {
    /// Open lines with round ends. `dashes` holds the lengths on and off, or nothing.
    Lines { width: f32, dashes: &'static [f32] },
    /// Convex polygons, each filled by itself.
    Convex,
    /// One area by the even-odd rule. `tiles` is the same area in convex parts, for meshes.
    Area { tiles: Paths },
    /// A disc round every dot.
    Discs { radius: f32 },
}

impl Primitive {
    pub(crate) const fn solid(width: f32) -> Self {
        Self::Lines { width, dashes: &[] }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shape {
    pub(crate) layer: Layer,
    pub(crate) ink: Ink,
    pub(crate) primitive: Primitive,
    pub(crate) paths: Paths,
}

/// Which part of a label's baseline is at its dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub(crate) layer: Layer,
    pub(crate) ink: Ink,
    pub(crate) text: String,
    pub(crate) at: PagePoint,
    pub(crate) size: f32,
    pub(crate) anchor: Anchor,
    pub(crate) bold: bool,
    /// Reads upwards.
    pub(crate) turned: bool,
}

impl Label {
    /// Upright, not bold, and starting at its dot.
    pub(super) fn new(
        layer: Layer,
        ink: Ink,
        text: impl Into<String>,
        at: PagePoint,
        size: f32,
    ) -> Self {
        let text = text.into();
        let anchor = Anchor::Start;
        Self { layer, ink, text, at, size, anchor, bold: false, turned: false }
    }

    /// The box that its letters take.
    pub(super) fn extent(&self) -> Frame {
        let width = font::width(&self.text, self.size, self.bold);
        let before = match self.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => width / 2.0,
            Anchor::End => width,
        };
        let (PagePoint { x, y }, after) = (self.at, width - before);
        let [above, below] = [font::ASCENT, font::DESCENT].map(|share| share * self.size);
        if self.turned {
            Frame { left: x - above, top: y - after, right: x + below, bottom: y + before }
        } else {
            Frame { left: x - before, top: y - above, right: x + after, bottom: y + below }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scene {
    /// The shapes, in painting order.
    shapes: Vec<Shape>,
    pub(crate) labels: Vec<Label>,
}

impl Scene {
    /// Paints above all else in the layer.
    pub(crate) fn add(&mut self, layer: Layer, ink: Ink, primitive: Primitive, paths: Paths) {
        if !paths.dots.is_empty() {
            let place = self.shapes.partition_point(|shape| shape.layer <= layer);
            self.shapes.insert(place, Shape { layer, ink, primitive, paths });
        }
    }

    pub(crate) fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The layers that hold anything, from the bottom.
    pub(crate) fn layers(&self) -> Vec<Layer> {
        let mut layers: Vec<Layer> = self.shapes.iter().map(|shape| shape.layer).collect();
        layers.extend(self.labels.iter().map(|label| label.layer));
        layers.sort_unstable();
        layers.dedup();
        layers
    }

    pub(crate) fn shapes_in(&self, layer: Layer) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().filter(move |shape| shape.layer == layer)
    }

    pub(crate) fn labels_in(&self, layer: Layer) -> impl Iterator<Item = &Label> {
        self.labels.iter().filter(move |label| label.layer == layer)
    }

    pub(crate) fn inks(&self) -> impl Iterator<Item = Ink> {
        self.shapes.iter().map(|shape| shape.ink).chain(self.labels.iter().map(|label| label.ink))
    }
}
