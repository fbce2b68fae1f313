//! The uncovered regions: the most visible thing in the picture, however small.

use super::hatch::{Slant, hatch};
use super::{SceneBuilder, Thinner};
use crate::figure::diagram::float_region::FloatRegion;
use crate::figure::diagram::haze::LEVELS;
use crate::figure::{FloatPoint, Layer, Paths, Primitive, Scene, Span, Style, Uncovered, View};

/// A region that fits in this many pixels both ways is shown by a mark instead.
const TINY: f64 = 5.0;
/// A longer region that is thinner than this, in pixels, could hide under a path, and is traced above them.
const THIN: f32 = 3.0;
/// The share of the frame that such traces may ink. Beyond it they narrow, or they would be all there is to see.
const TRACES_INK: f32 = 0.04;
/// A side at one position may be a cut for only some of its length, so it is tested in parts.
const PARTS_OF_A_SIDE: u8 = 24;
/// Among more tiles than this such cuts are drawn like any border, since finding them would slow a frame.
const MAX_TILES_SEARCHED: usize = 300;
/// The width of the hatching in print, and its spacing, at a weight of 1.
const HATCH_WIDTH: f32 = 1.1;
const HATCH_SPACING: f32 = 5.6;
/// How wide a station's line is where it has waited too long, in pixels. It is wider than a trace,
/// since it is all there is to its region.
const OVERDUE: f32 = 4.5;

/// Regions as outlines, as convex tiles, and the borders to stroke.
#[derive(Default)]
pub(super) struct Areas {
    pub(super) loops: Paths,
    pub(super) tiles: Paths,
    pub(super) borders: Paths,
}

impl Areas {
    pub(super) fn paint(self, scene: &mut Scene, layer: Layer, style: &Style) {
        let palette = style.palette;
        let hatching = style
            .palette
            .is_print()
            .then(|| hatch(&self.tiles, Slant::Rising, HATCH_SPACING * style.weight));
        scene.add(layer, palette.uncovered, Primitive::Area { tiles: self.tiles }, self.loops);
        scene.add(
            layer,
            palette.uncovered_edge,
            Primitive::solid(HATCH_WIDTH * style.weight),
            hatching.unwrap_or_default(),
        );
        scene.add(
            layer,
            palette.uncovered_edge,
            Primitive::solid(1.2 * style.weight),
            self.borders,
        );
    }
}

/// Paints the lines along which stations have waited too long, at a share of their full width.
pub(super) fn paint_overdue(
    scene: &mut Scene,
    layer: Layer,
    style: &Style,
    lines: &Paths,
    share: f32,
) {
    let palette = style.palette;
    let width = (OVERDUE * style.weight * share).max(1.0);
    // Round ends would reach into the time at which the station is seen.
    let mut shortened = Paths::default();
    for ends in lines.iter().flat_map(|line| line.windows(2)) {
        let (from, to) = (ends[0], ends[1]);
        let inset = (width / 2.0 / from.distance(to)).min(0.45);
        shortened.add([from.towards(to, inset), to.towards(from, inset)]);
    }
    if share > 0.5 {
        // In print the edge is all that shows, and it keeps a short line from passing for a critical dot.
        let edge = if palette.is_print() { 3.0 } else { 1.6 } * style.weight;
        scene.add(layer, palette.uncovered_edge, Primitive::solid(width + edge), shortened.clone());
        scene.add(layer, palette.uncovered, Primitive::solid(width), shortened);
    } else {
        scene.add(layer, palette.missed(), Primitive::solid(width), shortened);
    }
}

/// What stands for regions that their own shape would not show.
#[derive(Default)]
struct Marks {
    dots: Paths,
    traces: Paths,
}

impl SceneBuilder<'_> {
    pub(super) fn uncovered(&mut self) {
        self.regions(&self.diagram.float_regions);
        self.never_seen();
        if let Uncovered::Haze(haze) = &self.diagram.uncovered {
            let mut by_level = vec![Paths::default(); usize::from(LEVELS)];
            let width = OVERDUE * self.style.weight * self.room_for_stations();
            let half_a_line = f64::from(width.max(1.0)) / 2.0 * self.projection.pixel().position;
            for (block, level) in haze.blocks().filter(|(_, level)| *level > 0) {
                let widening = if block.positions.size() > 0.0 { 0.0 } else { half_a_line };
                let block = View { positions: block.positions.padded(widening), ..block };
                self.polygon(&mut by_level[usize::from(level) - 1], block.corners());
            }
            for (blocks, level) in by_level.into_iter().zip(1..=LEVELS) {
                let ink = self.style.palette.uncovered.faded(f32::from(level) / f32::from(LEVELS));
                self.scene.add(Layer::Uncovered, ink, Primitive::Convex, blocks);
            }
        }
    }

    /// Fills regions, and marks above the paths those too small or too thin to be seen.
    pub(super) fn regions(&mut self, regions: &[FloatRegion]) {
        let (areas, Marks { dots: marks, traces }) = self.areas(regions);
        areas.paint(self.scene, Layer::Uncovered, self.style);
        let palette = self.style.palette;
        let radius = 2.6 * self.style.weight;
        let frame = self.projection.frame;
        // The two long sides of a trace lie on one another.
        let width = (TRACES_INK * frame.width() * frame.height() / (traces.length() / 2.0))
            .clamp(0.5, radius);
        self.scene.add(
            Layer::Critical,
            palette.uncovered_edge,
            Primitive::solid(width * 1.7),
            traces.clone(),
        );
        self.scene.add(Layer::Critical, palette.uncovered, Primitive::solid(width), traces);
        self.scene.add(
            Layer::Critical,
            palette.uncovered_edge,
            Primitive::Discs { radius: radius + 1.0 },
            marks.clone(),
        );
        self.scene.add(Layer::Critical, palette.uncovered, Primitive::Discs { radius }, marks);
        self.overdue(regions);
    }

    /// The regions at stations. One too short for a line is among the marks.
    fn overdue(&mut self, regions: &[FloatRegion]) {
        let mut lines = Paths::default();
        for region in
            regions.iter().filter(|region| region.is_at_a_station && !self.is_tiny(region))
        {
            for offset in self.diagram.offsets(region.bounds, self.rimmed_field()) {
                let [from, _, to, _] = region.bounds.shifted(offset).corners();
                self.line(&mut lines, self.rimmed_field(), from, to);
            }
        }
        paint_overdue(self.scene, Layer::Critical, self.style, &lines, self.room_for_stations());
    }

    /// The share of its full width that leaves half of the fence clear of the stations' lines.
    fn room_for_stations(&self) -> f32 {
        let stations = self.diagram.zoning.stations.iter();
        let shown = stations.filter(|station| self.field.positions.contains(station.position));
        let pixels = (self.field.positions.size() / self.projection.pixel().position) as f32;
        (pixels / 2.0 / OVERDUE / shown.count() as f32).min(1.0)
    }

    /// What nobody ever sees, where that is not among the regions for want of a target.
    fn never_seen(&mut self) {
        let diagram = self.diagram;
        let mut lines = Paths::default();
        let areas = self.never_seen_stretches();
        areas.paint(self.scene, Layer::Uncovered, self.style);
        for place in diagram.unvisited().iter().filter(|place| place.is_empty()) {
            let position = diagram.units.position.float(&place.start);
            let station = diagram.zoning.station_at(position);
            if diagram.float_regions.is_empty() || station.is_some_and(|at| at.target.is_none()) {
                diagram.edges_at(position).for_each(|at| self.at_position(&mut lines, at));
            }
        }
        paint_overdue(self.scene, Layer::Critical, self.style, &lines, self.room_for_stations());
    }

    fn never_seen_stretches(&self) -> Areas {
        let diagram = self.diagram;
        let mut areas = Areas::default();
        for stretch in diagram.unvisited().iter().filter(|stretch| !stretch.is_empty()) {
            let [start, end] =
                [&stretch.start, &stretch.end].map(|end| diagram.units.position.float(end));
            let stretch = Span::new(start, end);
            for section in diagram.zoning.sections_in(stretch) {
                if diagram.float_regions.is_empty() || section.target.is_none() {
                    let positions = section.positions.meet(stretch);
                    self.polygon(&mut areas.tiles, View { positions, ..self.field }.corners());
                }
            }
        }
        Areas { loops: areas.tiles.clone(), ..areas }
    }

    fn is_tiny(&self, region: &FloatRegion) -> bool {
        let tiny = self.projection.pixel() * TINY;
        region.bounds.times.size() < tiny.time && region.bounds.positions.size() < tiny.position
    }

    /// Cuts the regions out of an even tint of the whole field.
    pub(super) fn blank_uncovered(&mut self) {
        for areas in [self.areas(&self.diagram.float_regions).0, self.never_seen_stretches()] {
            let Areas { loops, tiles, .. } = areas;
            self.scene.add(
                Layer::Covered,
                self.style.palette.paper,
                Primitive::Area { tiles },
                loops,
            );
        }
    }

    fn areas(&self, regions: &[FloatRegion]) -> (Areas, Marks) {
        let mut areas = Areas::default();
        let mut marks = Marks::default();
        let mut thinner = Thinner::new(self.projection, 6.0);
        for region in
            regions.iter().filter(|region| !region.is_at_a_station || self.is_tiny(region))
        {
            let is_tiny = self.is_tiny(region);
            let is_thin = !is_tiny && self.thickness(region) < THIN;
            for offset in self.diagram.offsets(region.bounds, self.field) {
                if is_tiny {
                    let shown = region.bounds.shifted(offset);
                    let middle =
                        View { positions: shown.positions.meet(self.field.positions), ..shown }
                            .middle();
                    marks.dots.add(
                        Some(self.projection.page_point(middle))
                            .filter(|&dot| self.field.contains(middle) && thinner.admits(dot)),
                    );
                } else {
                    self.add_region(&mut areas, region, offset);
                }
                for pair in region.loops[0]
                    .iter()
                    .zip(region.loops[0].iter().cycle().skip(1))
                    .filter(|_| is_thin)
                {
                    self.line(&mut marks.traces, self.field, *pair.0 + offset, *pair.1 + offset);
                }
            }
        }
        (areas, marks)
    }

    /// A region's mean width in pixels: its area over half the length of its outline.
    fn thickness(&self, region: &FloatRegion) -> f32 {
        let pixel = self.projection.pixel();
        let area = |&[left_start, left_end, right_end, right_start]: &[FloatPoint; 4]| {
            let height =
                (left_end.time - left_start.time).midpoint(right_end.time - right_start.time);
            height / pixel.time * (right_start.position - left_start.position) / pixel.position
        };
        let sides = region.loops[0].iter().zip(region.loops[0].iter().cycle().skip(1));
        let lengths = sides.map(|(&from, &to)| {
            ((to - from).time / pixel.time).hypot((to - from).position / pixel.position)
        });
        (2.0 * region.tiles.iter().map(area).sum::<f64>() / lengths.sum::<f64>()) as f32
    }

    fn add_region(&self, areas: &mut Areas, region: &FloatRegion, offset: FloatPoint) {
        let sliver = self.projection.pixel().position / 50.0;
        for tile in region.tiles.iter().filter(|tile| tile[2].position - tile[0].position > sliver)
        {
            self.polygon(&mut areas.tiles, tile.map(|corner| corner + offset));
        }
        let field = self.rimmed_field();
        let tiles = || self.diagram.float_regions.iter().flat_map(|region| &region.tiles);
        let is_searched = region.endless && tiles().nth(MAX_TILES_SEARCHED).is_none();
        for corners in &region.loops {
            let corners = corners.iter().map(|&corner| corner + offset);
            self.polygon(&mut areas.loops, corners.clone());
            for (from, to) in corners.clone().zip(corners.cycle().skip(1)) {
                if is_searched && from.position == to.position {
                    let at =
                        |part: u8| from.towards(to, f64::from(part) / f64::from(PARTS_OF_A_SIDE));
                    for part in
                        (0..PARTS_OF_A_SIDE).filter(|&part| !self.is_cut(at(part), at(part + 1)))
                    {
                        self.line(&mut areas.borders, field, at(part), at(part + 1));
                    }
                } else if !(region.endless && from.time == to.time) {
                    self.line(&mut areas.borders, field, from, to);
                }
            }
        }
    }

    /// Whether a side at one position of an endless region is only where it was cut from its next copy.
    fn is_cut(&self, from: FloatPoint, to: FloatPoint) -> bool {
        let middle = from.towards(to, 0.5);
        let step = FloatPoint::new(0.0, self.projection.pixel().position / 4.0);
        [middle - step, middle + step]
            .iter()
            .all(|&side| self.diagram.patch_at(side, FloatPoint::default()).is_some())
    }
}
