//! A fence in its real shape within a frame, with its positions, a scale and a key to its colours.

use std::collections::BTreeMap;

use super::playback::paint_stations;
use crate::figure::{
    Anchor, Diagram, Frame, GapProfile, Ink, Label, Layer, Map, PagePoint, Palette, Paths,
    Primitive, Scene, Span, Style, font,
};
use crate::number::Number;

const TEXT: f32 = 9.0;
/// The room round the route, for the positions' labels.
const MARGIN: PagePoint = PagePoint::new(24.0, 19.0);
/// The room under the route, for the scale and for the key.
const SCALE_HEIGHT: f32 = 19.0;
const KEY_HEIGHT: f32 = 40.0;
/// About how many positions are labelled, at most, and how many pixels of fence each needs.
const LABELS: f32 = 8.0;
const LABEL_SPACING: f32 = 55.0;
const LEADERS: [f32; 4] = [3.0, -3.0, 7.0, -7.0];
/// The window rounds the corners only of a short line, so a long one is drawn in runs.
const MOST_DOTS_IN_A_RUN: usize = 128;

/// How the labels along a fence look.
pub(in crate::figure) struct Lettering<'a> {
    pub(in crate::figure) size: f32,
    pub(in crate::figure) bold: bool,
    pub(in crate::figure) ink: Ink,
    /// The lengths of the line to a label that are tried in turn: outwards, or if negative inwards.
    pub(in crate::figure) leaders: &'a [f32],
}

pub(crate) struct Chart<'a> {
    diagram: &'a Diagram,
    map: &'a Map,
    /// What the route and its margin take, and the top left of what is written under that.
    frame: Frame,
    foot: PagePoint,
    /// How many pixels one unit of the map takes.
    scale: f64,
    thickness: f32,
}

impl<'a> Chart<'a> {
    /// How much taller than its route a chart is.
    pub(crate) const SURROUND: f32 = 2.0 * MARGIN.y + SCALE_HEIGHT + KEY_HEIGHT;

    pub(in crate::figure) const KEY_WIDTH: f32 = 150.0;

    /// How wide a frame of some height need be.
    pub(crate) fn width_for(map: &Map, height: f32) -> f32 {
        let [across, up] = map.bounds.map(Span::size);
        ((height - Self::SURROUND) * (across / up) as f32 + 2.0 * MARGIN.x)
            .max(Self::KEY_WIDTH + MARGIN.x)
    }

    pub(crate) fn new(diagram: &'a Diagram, map: &'a Map, room: Frame) -> Self {
        let foot = KEY_HEIGHT + if map.is_in_metres { SCALE_HEIGHT } else { 0.0 };
        let [width, height] = map.bounds.map(Span::size);
        let [across, up] = [room.width() - 2.0 * MARGIN.x, room.height() - foot - 2.0 * MARGIN.y]
            .map(|side| f64::from(side.max(1.0)));
        let scale = (across / width).min(up / height).min(f64::MAX);
        let spare = (up - height * scale) as f32 / 2.0;
        let frame = Frame { top: room.top + spare, bottom: room.bottom - foot - spare, ..room };
        let left = (room.middle().x - Self::KEY_WIDTH / 2.0).max(room.left);
        let thickness = ((width.max(height) * scale) as f32 / 30.0).clamp(4.0, 8.0);
        Self {
            diagram,
            map,
            frame,
            foot: PagePoint::new(left, frame.bottom + 6.0),
            scale,
            thickness,
        }
    }

    /// The route alone, as large as fits a frame with a margin inside it.
    pub(in crate::figure) fn within(
        diagram: &'a Diagram,
        map: &'a Map,
        frame: Frame,
        margin: PagePoint,
        thickness: f32,
    ) -> Self {
        let [width, height] = map.bounds.map(Span::size);
        let [across, up] = [frame.width() - 2.0 * margin.x, frame.height() - 2.0 * margin.y]
            .map(|side| f64::from(side.max(1.0)));
        let scale = (across / width).min(up / height).min(f64::MAX);
        Self {
            diagram,
            map,
            frame,
            foot: PagePoint::new(frame.left, frame.bottom),
            scale,
            thickness,
        }
    }

    /// Colours it by the worst gaps, and marks where the longest of them is.
    pub(crate) fn draw_worst_gaps(&self, scene: &mut Scene, style: &Style) {
        let diagram = self.diagram;
        let zoning = &self.diagram.zoning;
        let gaps = GapProfile::new(diagram, diagram.fence(), 720.0).with_peaks_of_regions(diagram);
        let mut cells = Vec::new();
        for pair in gaps.curves.iter().flat_map(|curve| curve.windows(2)) {
            let middle = pair[0].position.midpoint(pair[1].position);
            for sample in pair {
                let half = Span::around([sample.position, middle]);
                cells.extend(zoning.sections_in(half).iter().map(|section| {
                    (half.meet(section.positions), sample.time / diagram.due(section.target))
                }));
            }
        }
        self.fence(scene, style, cells, "worst gap");
        let posts = gaps.stations.iter().filter_map(|gap| {
            let due = diagram.due(zoning.station_at(gap.position)?.target);
            Some(([-9.0, 9.0].map(|aside| self.dot(gap.position, aside)), gap.time / due))
        });
        paint_stations(scene, style, self.frame, &posts.collect::<Vec<_>>());

        let critical =
            diagram.critical_points.iter().chain(diagram.critical_stretches.iter().flatten());
        let earliest = critical.min_by(|one, other| one.time.total_cmp(&other.time));
        if let Some(&point) = earliest.filter(|_| style.layers.critical) {
            let dot = self.dot(diagram.onto_the_fence(point).position, 0.0);
            for (ink, radius) in [(style.palette.paper, 4.8), (style.palette.critical, 3.4)] {
                scene.add(Layer::Playback, ink, Primitive::Discs { radius }, Paths::of([dot]));
            }
        }
    }

    /// Each cell is a watched stretch, with a time as a share of its target. `meaning` names that time.
    pub(super) fn fence(
        &self,
        scene: &mut Scene,
        style: &Style,
        mut cells: Vec<(Span, f64)>,
        meaning: &str,
    ) {
        let palette = style.palette;
        let zoning = &self.diagram.zoning;
        self.stroke(scene, palette.rule, 1.2, zoning.unwatched());
        self.stroke(scene, palette.rule, self.thickness + 1.6, zoning.watched());
        cells.dedup_by(|(next, waited), (kept, before)| {
            let goes_on =
                next.start <= kept.end && palette.waiting(*waited) == palette.waiting(*before);
            if goes_on {
                kept.end = kept.end.max(next.end);
            }
            goes_on
        });
        // Where the route runs over itself, the longer wait lies on top.
        let mut by_wait: BTreeMap<u32, (Ink, Vec<Span>)> = BTreeMap::new();
        for (cell, waited) in cells {
            let (step, ink) = (Palette::waiting_step(waited), palette.waiting(waited));
            by_wait.entry(step).or_insert((ink, Vec::new())).1.push(cell);
        }
        for (ink, stretches) in by_wait.into_values() {
            self.stroke(scene, ink, self.thickness, stretches);
        }
        self.positions(scene, palette);
        let mut left = self.foot;
        if self.map.is_in_metres {
            self.scale_bar(scene, palette, left.offset(0.0, 9.0));
            left.y += SCALE_HEIGHT;
        }
        self.key(scene, palette, left, meaning);
    }

    /// What an agent sees, to go under the fence. On a circle it may pass the seam.
    pub(super) fn sight(&self, scene: &mut Scene, style: &Style, stretch: Span, ink: Ink) {
        let fence = self.diagram.fence();
        let length = self.diagram.length;
        let laps = if self.diagram.schedule.fence.is_circular() { -1..=1 } else { 0..=0 };
        let parts = laps.map(|lap| stretch.shifted(length * f64::from(lap)).meet(fence));
        // Opaque, since a clear line would darken at each corner.
        let pale = Ink::plain(style.palette.paper.color.mix(ink.color, 0.4));
        self.stroke(scene, pale, self.thickness + 10.0, parts.filter(|part| part.size() > 0.0));
    }

    /// `aside` pixels from the fence; on a loop, outwards.
    pub(in crate::figure) fn dot(&self, position: f64, aside: f32) -> PagePoint {
        let share = position / self.diagram.length;
        // The route's direction is taken over a few pixels, so that a wiggle does not turn it.
        let step = f64::from(self.thickness) / (self.map.length * self.scale);
        let [before, here, after] =
            [share - step, share, share + step].map(|share| self.project(self.map.place(share)));
        if aside == 0.0 {
            return here;
        }
        let outwards = if self.map.runs_clockwise { aside } else { -aside };
        let reach = outwards / before.distance(after).max(1e-6);
        here.offset((after.y - before.y) * reach, (before.x - after.x) * reach)
    }

    fn project(&self, place: [f64; 2]) -> PagePoint {
        let [east, north] =
            [0, 1].map(|axis| ((place[axis] - self.map.bounds[axis].middle()) * self.scale) as f32);
        self.frame.middle().offset(east, -north)
    }

    fn line(&self, stretch: Span) -> Vec<PagePoint> {
        let shares = Span::around([stretch.start, stretch.end].map(|at| at / self.diagram.length));
        self.map.line(shares).map(|place| self.project(place)).collect()
    }

    pub(in crate::figure) fn stroke(
        &self,
        scene: &mut Scene,
        ink: Ink,
        width: f32,
        stretches: impl IntoIterator<Item = Span>,
    ) {
        let mut paths = Paths::default();
        for dots in stretches.into_iter().map(|stretch| self.line(stretch)) {
            for start in (0..dots.len() - 1).step_by(MOST_DOTS_IN_A_RUN) {
                paths.add(dots[start..].iter().copied().take(MOST_DOTS_IN_A_RUN + 1));
            }
        }
        scene.add(Layer::Playback, ink, Primitive::solid(width), paths);
    }

    /// Round positions, by which the diagram can be found on the map.
    fn positions(&self, scene: &mut Scene, palette: &Palette) {
        let diagram = self.diagram;
        let line = self.line(self.diagram.fence());
        let count = (Paths::of(line.iter().copied()).length() / LABEL_SPACING).clamp(1.0, LABELS);
        let spacing = diagram.length / f64::from(count);
        let mut ticks = diagram.position_axis().ticks(diagram.fence(), spacing, None);
        ticks.retain(|tick| tick.value < diagram.length);
        let lettering =
            Lettering { size: TEXT, bold: false, ink: palette.quiet_text, leaders: &LEADERS };
        let labels = ticks.into_iter().map(|tick| (tick.value, tick.label));
        self.label_positions(scene, palette.rule, labels, &lettering);
    }

    /// Writes each text by its position, on a side that has room, with a line in some ink to it. One that finds none is left out.
    pub(in crate::figure) fn label_positions(
        &self,
        scene: &mut Scene,
        line_ink: Ink,
        labels: impl IntoIterator<Item = (f64, String)>,
        &Lettering { size, bold, ink, leaders }: &Lettering<'_>,
    ) {
        let line = self.line(self.diagram.fence());
        let mut marks = Paths::default();
        let mut taken = Vec::<Frame>::new();
        let edge = self.thickness / 2.0 + 0.8;
        for (position, words) in labels {
            let half = PagePoint::new(font::width(&words, size, bold) / 2.0, size * 0.4);
            let place = leaders.iter().find_map(|leader| {
                let side = leader.signum();
                let length = leader.abs();
                let [from, to] = [edge, edge + length].map(|out| self.dot(position, side * out));
                let way = PagePoint::new((to.x - from.x) / length, (to.y - from.y) / length);
                let reach = 2.5 + way.x.abs() * half.x + way.y.abs() * half.y;
                let middle = to.offset(way.x * reach, way.y * reach);
                let around = |by: f32| Frame::around(middle, half.offset(by, by));
                let is_free = around(0.0).corners().iter().all(|&dot| self.frame.contains(dot))
                    && !taken.iter().any(|other| other.overlaps(around(2.0)))
                    && !line.windows(2).any(|ends| around(edge).is_crossed_by(ends[0], ends[1]));
                is_free.then_some(([from, to], around(0.0)))
            });
            if let Some((mark, text)) = place {
                marks.add(mark);
                taken.push(text);
                let baseline = text.middle().offset(0.0, size * font::HALF_A_DIGIT);
                let label = Label::new(Layer::Playback, ink, words, baseline, size);
                scene.labels.push(Label { anchor: Anchor::Middle, bold, ..label });
            }
        }
        scene.add(Layer::Playback, line_ink, Primitive::solid(1.0), marks);
    }

    /// How much of the fence one pixel of its line is.
    pub(in crate::figure) fn pixel(&self) -> f64 {
        self.diagram.length / (self.map.length * self.scale)
    }

    fn key_width(&self) -> f32 {
        Self::KEY_WIDTH.min(self.frame.width())
    }

    /// A round number of metres, and an arrow to the north.
    pub(in crate::figure) fn scale_bar(
        &self,
        scene: &mut Scene,
        palette: &Palette,
        left: PagePoint,
    ) {
        let most = f64::from(self.key_width()) * 0.45 / self.scale;
        let decade = Number::power_of_ten(most.log10().floor().clamp(-30.0, 30.0) as i32);
        let rounds = [5, 2].map(|factor| &decade * factor);
        let metres = rounds.into_iter().find(|metres| metres.to_f64() <= most).unwrap_or(decade);
        let length = (metres.to_f64() * self.scale) as f32;
        let text = if metres < Number::from(1000) {
            format!("{} m", metres.rounded(3))
        } else {
            format!("{} km", (metres / 1000).rounded(3))
        };
        let bar = [(0.0, -4.0), (0.0, 0.0), (length, 0.0), (length, -4.0)];
        let mut lines = Paths::of(bar.map(|(x, y)| left.offset(x, y)));
        let arrow = left.offset(self.key_width() - 3.0, 0.0);
        lines.add([arrow, arrow.offset(0.0, -9.0)]);
        lines.add([(-2.5, -6.0), (0.0, -9.0), (2.5, -6.0)].map(|(x, y)| arrow.offset(x, y)));
        scene.add(Layer::Playback, palette.quiet_text, Primitive::solid(0.9), lines);
        scene.labels.push(label(palette, text, left.offset(length + 5.0, 0.5), Anchor::Start));
        scene.labels.push(label(palette, "N", arrow.offset(-5.0, 0.5), Anchor::End));
    }

    /// The colours from 0 to the target, and that of a longer time if there can be one.
    fn key(&self, scene: &mut Scene, palette: &Palette, corner: PagePoint, meaning: &str) {
        let diagram = self.diagram;
        let top = corner.offset(0.0, 14.0);
        let width = self.key_width();
        let can_be_late = diagram.schedule.has_a_target();
        let ramp = if can_be_late { width - 34.0 } else { width };
        let block = |from: f32, to: f32| {
            Frame { left: top.x + from, top: top.y, right: top.x + to, bottom: top.y + 6.0 }
                .corners()
        };
        let steps = Palette::WAITING_STEPS;
        for step in 0..=steps {
            let ink = palette.waiting(f64::from(step) / f64::from(steps));
            // Each reaches to the end, so that no seam shows between them.
            let rest = block(ramp * step as f32 / (steps + 1) as f32, ramp);
            scene.add(Layer::Playback, ink, Primitive::Convex, Paths::of(rest));
        }
        let outline = Paths::of(block(0.0, ramp).into_iter().cycle().take(5));
        scene.add(Layer::Playback, palette.rule, Primitive::solid(0.6), outline);
        let targets = Span::around(diagram.zoning.targets());
        let due = if targets.size() > 0.0 {
            "its target".into()
        } else {
            diagram.duration(diagram.due(diagram.zoning.targets().next()))
        };
        let mut write = |text: &str, x: f32, y: f32, anchor| {
            scene.labels.push(label(palette, text, top.offset(x, y), anchor));
        };
        write(meaning, 0.0, -4.0, Anchor::Start);
        write("0", 0.0, 16.0, Anchor::Start);
        write(&due, ramp, 16.0, Anchor::End);
        if can_be_late {
            write("more", width - 14.0, 16.0, Anchor::Middle);
            let late = Paths::of(block(width - 28.0, width));
            scene.add(Layer::Playback, palette.waiting(f64::INFINITY), Primitive::Convex, late);
        }
    }
}

fn label(palette: &Palette, text: impl Into<String>, at: PagePoint, anchor: Anchor) -> Label {
    let layer = Layer::Playback;
    let ink = palette.quiet_text;
    let text = text.into();
    Label { layer, ink, text, at, size: TEXT, anchor, bold: false, turned: false }
}
