//! Finds places inside a diagram where a label hides little, and is clear of every other label.

use super::labels::{MOST_AGENTS, NamedPaths};
use crate::figure::{
    Anchor, Frame, Ink, Label, Layer, PagePoint, Palette, Paths, Primitive, Scene, font,
};

/// A page with more pixels than this gets coarser cells, which bounds the memory.
const MOST_CELLS: f32 = 4e6;
/// The least space between a label and another or the frame, in pixels.
pub(super) const CLEARANCE: f32 = 2.0;
/// A line within this many pixels of a label could be taken for what it names.
const NEAR: f32 = 7.0;
/// What it costs to hide one pixel of a dot or of a region's border. All other costs are set against
/// this, by eye on the presets.
const HIDDEN_MARK: f32 = 6.0;
/// How much of the diagram the ground behind a label hides.
const GROUND_OPACITY: f32 = 0.92;

/// What is drawn in a cell: a bit for each agent that can be named, and one for each of these.
type Inked = u16;
const OTHER_PATHS: Inked = 1 << MOST_AGENTS;
const MARKS: Inked = OTHER_PATHS << 1;

/// Text to place, in one or more lines.
pub(super) struct Caption {
    pub(super) lines: Vec<String>,
    pub(super) size: f32,
    pub(super) ink: Ink,
    /// Which of the named paths it is about.
    pub(super) path: Option<usize>,
    /// Whether it gets a ground even where it hides no line.
    pub(super) is_always_backed: bool,
}

impl Caption {
    pub(super) fn half_size(&self) -> PagePoint {
        let widths = self.lines.iter().map(|line| font::width(line, self.size, false));
        PagePoint::new(widths.fold(0.0, f32::max), self.size * self.lines.len() as f32)
            .towards(PagePoint::default(), 0.5)
    }
}

/// What one pixel of ink costs a place.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    /// How much of its own path, and of any other, lies under the caption.
    pub(super) own_path: f32,
    pub(super) other_path: f32,
    /// Near it: another path, and a mark.
    pub(super) path_nearby: f32,
    pub(super) mark_nearby: f32,
}

/// One place where a caption could go.
pub(super) struct Candidate {
    pub(super) middle: PagePoint,
    /// What speaks against it, besides what is drawn there.
    pub(super) cost: f32,
    pub(super) weights: Weights,
    /// Where a line from it points to.
    pub(super) leader: Option<PagePoint>,
}

pub(super) struct Placer {
    frame: Frame,
    palette: &'static Palette,
    /// The side of a cell, in pixels.
    cell: f32,
    columns: usize,
    cells: Vec<Inked>,
    taken: Vec<Frame>,
    leaders: Vec<[PagePoint; 2]>,
}

impl Placer {
    pub(super) fn new(
        frame: Frame,
        paths: &[NamedPaths],
        scene: &Scene,
        palette: &'static Palette,
    ) -> Self {
        let cell = (frame.area() / MOST_CELLS).sqrt().max(1.0);
        let [columns, rows] =
            [frame.width(), frame.height()].map(|side| (side / cell) as usize + 1);
        let cells = vec![0; columns * rows];
        let taken = Vec::new();
        let leaders = Vec::new();
        let mut placer = Self { frame, palette, cell, columns, cells, taken, leaders };
        for (index, named) in paths.iter().enumerate() {
            placer.ink_lines(&named.paths, 1 << index.min(MOST_AGENTS));
        }
        for shape in scene.shapes() {
            match (shape.layer, &shape.primitive) {
                (Layer::Critical, &Primitive::Discs { radius }) => {
                    for &dot in shape.paths.dots() {
                        placer.ink_box(Frame::around(dot, PagePoint::new(radius, radius)), MARKS);
                    }
                }
                (Layer::Uncovered, Primitive::Area { .. }) => {
                    for corners in shape.paths.iter() {
                        let closed = corners.iter().chain(corners.first()).copied();
                        placer.ink_lines(&Paths::of(closed), MARKS);
                    }
                }
                (Layer::Violations, _) => placer.ink_lines(&shape.paths, MARKS),
                (Layer::Critical | Layer::Zones, Primitive::Lines { .. })
                | (Layer::Grid, Primitive::Lines { dashes: [_, ..], .. }) => {
                    placer.ink_lines(&shape.paths, OTHER_PATHS);
                }
                _ => {}
            }
        }
        placer
    }

    /// Writes a caption at the best of some places. False if none of them is free.
    pub(super) fn place(
        &mut self,
        scene: &mut Scene,
        caption: &Caption,
        candidates: impl IntoIterator<Item = Candidate>,
    ) -> bool {
        let half = caption.half_size();
        let own = caption.path.map_or(0, |index| 1 << index);
        let costed = candidates.into_iter().filter_map(|candidate| {
            let extent = Frame::around(candidate.middle, half);
            let leader = candidate.leader.map(|to| [extent.padded(1.0).nearest(to), to]);
            self.is_free(extent, leader).then(|| {
                let Weights { own_path, other_path, path_nearby, mark_nearby } = candidate.weights;
                let cost = candidate.cost
                    + self.weigh(extent.padded(0.5), own, own_path, 0.0)
                    + self.weigh(extent.padded(0.5), !own, other_path, HIDDEN_MARK)
                    + self.weigh(extent.padded(NEAR), !own, path_nearby, mark_nearby);
                (cost, extent, leader)
            })
        });
        let Some((_, extent, leader)) = costed.min_by(|one, other| one.0.total_cmp(&other.0))
        else {
            return false;
        };
        self.write(scene, caption, extent);
        if let Some(ends) = leader {
            scene.add(Layer::Labels, caption.ink, Primitive::solid(0.45), Paths::of(ends));
        }
        self.ink_box(extent, OTHER_PATHS);
        self.taken.push(extent);
        self.leaders.extend(leader);
        true
    }

    fn is_free(&self, extent: Frame, leader: Option<[PagePoint; 2]>) -> bool {
        let is_crossed = |frame: &Frame, [from, to]: [PagePoint; 2]| frame.is_crossed_by(from, to);
        extent.padded(CLEARANCE).corners().iter().all(|&corner| self.frame.contains(corner))
            && !self.taken.iter().any(|other| other.overlaps(extent.padded(CLEARANCE)))
            && !leader.is_some_and(|ends| self.taken.iter().any(|other| is_crossed(other, ends)))
            && !self.leaders.iter().any(|&ends| is_crossed(&extent, ends))
            && !leader.is_some_and(|ends| self.leaders.iter().any(|&other| cross(ends, other)))
    }

    fn write(&self, scene: &mut Scene, caption: &Caption, extent: Frame) {
        let is_backed = caption.is_always_backed || self.weigh(extent, Inked::MAX, 1.0, 1.0) > 0.0;
        let mut grounds = Paths::default();
        let size = caption.size;
        for (row, line) in caption.lines.iter().enumerate() {
            let middle = PagePoint::new(extent.middle().x, extent.top + size * (row as f32 + 0.5));
            // The round ends of a line as thick as the text is tall reach a little past its letters.
            let reach = (font::width(line, size, false) / 2.0 - size * 0.35).max(0.05);
            grounds.add([middle.offset(-reach, 0.0), middle.offset(reach, 0.0)]);
            let at = middle.offset(0.0, size * (font::ASCENT - font::DESCENT) / 2.0);
            let label = Label::new(Layer::Labels, caption.ink, line, at, size);
            scene.labels.push(Label { anchor: Anchor::Middle, ..label });
        }
        if is_backed {
            let ink = self.palette.paper.faded(GROUND_OPACITY);
            scene.add(Layer::Labels, ink, Primitive::solid(size), grounds);
        }
    }

    /// The sum over a box of what each pixel costs, counting only some kinds of ink.
    fn weigh(&self, extent: Frame, counted: Inked, of_a_path: f32, of_a_mark: f32) -> f32 {
        let cost = |index: usize| match self.cells[index] & counted {
            0 => 0.0,
            inked if inked & MARKS == 0 => of_a_path,
            _ => of_a_mark,
        };
        self.cells_in(extent).map(cost).sum::<f32>() * self.cell
    }

    fn column_and_row(&self, dot: PagePoint) -> [usize; 2] {
        let dot = self.frame.nearest(dot);
        [dot.x - self.frame.left, dot.y - self.frame.top].map(|way| (way / self.cell) as usize)
    }

    fn cells_in(&self, extent: Frame) -> impl Iterator<Item = usize> + use<> {
        let ([first, _, last, _], columns) = (extent.corners(), self.columns);
        let [[left, top], [right, bottom]] = [first, last].map(|dot| self.column_and_row(dot));
        (top..=bottom).flat_map(move |row| row * columns + left..=row * columns + right)
    }

    fn ink_box(&mut self, extent: Frame, ink: Inked) {
        for index in self.cells_in(extent) {
            self.cells[index] |= ink;
        }
    }

    fn ink_lines(&mut self, lines: &Paths, ink: Inked) {
        for ends in lines.iter().flat_map(|run| run.windows(2)) {
            let steps = (ends[0].distance(ends[1]) / self.cell) as usize + 1;
            for step in 0..=steps {
                let dot = ends[0].towards(ends[1], step as f32 / steps as f32);
                let [column, row] = self.column_and_row(dot);
                self.cells[row * self.columns + column] |= ink;
            }
        }
    }
}

/// Whether each of two lines has an end on either side of the other.
fn cross(one: [PagePoint; 2], other: [PagePoint; 2]) -> bool {
    let parts = |[from, to]: [PagePoint; 2], ends: [PagePoint; 2]| {
        let side = |dot: PagePoint| {
            (to.x - from.x) * (dot.y - from.y) - (to.y - from.y) * (dot.x - from.x)
        };
        side(ends[0]) * side(ends[1]) < 0.0
    };
    parts(one, other) && parts(other, one)
}
