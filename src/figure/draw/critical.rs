//! Critical points and stretches, and the gap that each begins.

use super::{SceneBuilder, Thinner};
use crate::figure::{FloatPoint, Layer, Paths, Primitive, Scene, Span, Style, View};

/// Beyond this many, the bars that show the gaps would hide the diagram.
const MAX_BARS: usize = 60;
/// The radius of a point, in pixels at a weight of 1.
const RADIUS: f32 = 3.6;
/// Past [`MAX_BARS`] points shrink by this power of their number, down to this share of their size.
/// Both were set by eye, so that a thousand points still leave the paths to be seen.
const SHRINKING: f32 = 0.3;
const SMALLEST: f32 = 0.4;
/// Points that have shrunk below this share lose their rim, which would then hide more than it shows.
const SMALLEST_WITH_A_RIM: f32 = 0.6;
/// More points than this get paler bars.
const FEW_POINTS: usize = 12;
/// With more points or stretches than this, they are kept further apart.
const CROWD: usize = 2000;
/// The least distance between two points and between two short stretches, in pixels: as a rule, and in a crowd.
const POINT_SPACING: [f32; 2] = [7.0, 16.0];
const STRETCH_SPACING: [f32; 2] = [3.0, 12.0];
/// A stretch longer than this many pixels is always drawn.
const LONG_STRETCH: f32 = 40.0;
/// The length of halos for each pixel of the frame, past which they narrow and fade. That is about
/// five stretches right across a window.
const COMFORTABLE_HALOS: f32 = 0.012;
/// Halos that have faded below this are left out. Nearly every leg is then critical.
const FAINTEST_HALO: f32 = 0.06;

/// Paints critical points with the bars of their gaps. Many points are drawn smaller.
pub(super) fn paint_points(
    scene: &mut Scene,
    layer: Layer,
    style: &Style,
    points: Paths,
    bars: Paths,
) {
    let crowding =
        (MAX_BARS as f32 / points.dots().len() as f32).powf(SHRINKING).clamp(SMALLEST, 1.0);
    let radius = RADIUS * style.weight * crowding;
    scene.add(
        layer,
        style.palette.critical.faded(if points.dots().len() > FEW_POINTS { 0.55 } else { 0.85 }),
        Primitive::solid(1.3 * style.weight),
        bars,
    );
    if crowding > SMALLEST_WITH_A_RIM {
        scene.add(
            layer,
            style.palette.paper,
            Primitive::Discs { radius: radius + (1.5 * style.weight).min(1.2) },
            points.clone(),
        );
    }
    scene.add(
        layer,
        style.palette.critical.faded(crowding.sqrt()),
        Primitive::Discs { radius },
        points,
    );
}

impl SceneBuilder<'_> {
    pub(super) fn critical(&mut self) {
        let Some(idle_time) = self.diagram.idle_time else { return };
        let gap = FloatPoint::new(idle_time, 0.0);
        let pixel = self.projection.pixel();
        let field = self.rimmed_field();
        self.stretches(field);

        let reaching =
            View { times: Span::new(field.times.start - idle_time, field.times.end), ..field };
        let mut beginnings = Vec::new();
        for offset in self.diagram.offsets(self.diagram.first_period(), reaching) {
            beginnings.extend(
                self.diagram
                    .critical_points
                    .iter()
                    .map(|&point| point + offset)
                    .filter(|&float_point| reaching.contains(float_point)),
            );
        }
        let mut points = Paths::default();
        let mut thinner =
            Thinner::new(self.projection, POINT_SPACING[usize::from(beginnings.len() > CROWD)]);
        for dot in beginnings
            .iter()
            .filter(|&&float_point| field.contains(float_point))
            .map(|&float_point| self.projection.page_point(float_point))
        {
            points.add(thinner.admits(dot).then_some(dot));
        }
        let mut bars = Paths::default();
        let cap = FloatPoint::new(0.0, pixel.position * 4.0 * f64::from(self.style.weight));
        for &float_point in beginnings.iter().filter(|_| beginnings.len() <= MAX_BARS) {
            self.line(&mut bars, field, float_point, float_point + gap);
            if field.contains(float_point + gap) {
                bars.add(
                    [float_point + gap - cap, float_point + gap + cap]
                        .map(|end| self.projection.page_point(end)),
                );
            }
        }
        paint_points(self.scene, Layer::Critical, self.style, points, bars);
    }

    /// A halo under the trajectories, which fades as stretches come to fill the picture.
    fn stretches(&mut self, field: View) {
        let mut halos = Paths::default();
        let mut thinner = Thinner::new(
            self.projection,
            STRETCH_SPACING[usize::from(self.diagram.critical_stretches.len() > CROWD)],
        );
        for offset in self.diagram.offsets(self.diagram.first_period(), field) {
            for &[from, to] in &*self.diagram.critical_stretches {
                let Some(ends) = field.clip_line(from + offset, to + offset) else { continue };
                let [from, to] = ends.map(|end| self.projection.page_point(end));
                if from.distance(to) > LONG_STRETCH
                    || thinner.admits(from.offset((to.x - from.x) / 2.0, (to.y - from.y) / 2.0))
                {
                    halos.add([from, to]);
                }
            }
        }
        let frame = self.projection.frame;
        let relief = (COMFORTABLE_HALOS * frame.width() * frame.height() / halos.length()).min(1.0);
        if relief < FAINTEST_HALO {
            return;
        }
        let width = (6.0 * relief).max(3.0) * self.style.weight;
        self.scene.add(
            Layer::Uncovered,
            self.style.palette.halo().faded(relief.max(0.2)),
            Primitive::solid(width),
            halos,
        );
    }
}
