//! The path that is being drawn, with what it would cover and how it would be closed.

use super::Overlay;
use crate::app::widgets::paint;
use crate::edit::{Pen, PenAim};
use crate::figure::{FloatPoint, Layer, Paths, Primitive, Scene, Span};

impl Overlay<'_> {
    pub(super) fn pen(&self, pen: &Pen, aim: Option<&PenAim>) {
        let points = pen.shown();
        let ink = self.ink_of(pen.agent);
        if let Some(aim) = aim.filter(|_| !points.is_empty()) {
            self.allowed_region(&aim.allowed_region);
        }
        let next = aim.map(|aim| &aim.landing.point);
        let float_points: Vec<FloatPoint> =
            points.iter().chain(next).map(|point| self.diagram.units.to_float(point)).collect();
        let whole = pen.outcome(&self.diagram.schedule, next, self.screen.aids);
        let whole: Vec<FloatPoint> =
            whole.iter().map(|point| self.diagram.units.to_float(point)).collect();
        let view = self.projection.view;
        let mut scene = Scene::default();
        let reach =
            Span::around(float_points.iter().chain(&whole).map(|float_point| float_point.position));
        let laps: Vec<i64> = if self.diagram.schedule.fence.is_circular() {
            reach.steps_into(self.diagram.fence(), self.diagram.length).take(1000).collect()
        } else {
            vec![0]
        };
        for offset in
            laps.into_iter().map(|lap| FloatPoint::new(0.0, self.diagram.length * lap as f64))
        {
            let (mut legs, mut cover) = (Paths::default(), Paths::default());
            for (from, to) in
                float_points.windows(2).map(|pair| (pair[0] + offset, pair[1] + offset))
            {
                legs.add(
                    view.clip_line(from, to)
                        .into_iter()
                        .flatten()
                        .map(|end| self.projection.page_point(end)),
                );
                self.diagram.zoning.cover(
                    [from, to],
                    self.diagram.tracks[pen.agent].sight,
                    |corners| {
                        let mut corners = Vec::from(corners);
                        self.diagram.field(view).clip_polygon(&mut corners);
                        cover.add(
                            corners.into_iter().map(|corner| self.projection.page_point(corner)),
                        );
                    },
                );
            }
            scene.add(
                Layer::Covered,
                self.style.palette.paper.faded(0.7),
                Primitive::Convex,
                cover.clone(),
            );
            scene.add(Layer::Covered, ink.faded(0.25), Primitive::Convex, cover);
            // What finishing here would add, to close the path on the period.
            let mut closing = Paths::default();
            for ends in whole
                .windows(2)
                .filter_map(|pair| view.clip_line(pair[0] + offset, pair[1] + offset))
            {
                closing.add(ends.map(|end| self.projection.page_point(end)));
            }
            scene.add(
                Layer::Trajectories,
                self.style.palette.paper.faded(0.7),
                Primitive::solid(4.0),
                closing.clone(),
            );
            scene.add(
                Layer::Trajectories,
                ink,
                Primitive::Lines { width: 1.6, dashes: &[6.0, 4.0] },
                closing,
            );
            scene.add(Layer::Trajectories, ink, Primitive::solid(2.6), legs);
        }
        paint::scene(self.ui, self.painter.clip_rect(), &scene);
        float_points
            .iter()
            .take(points.len())
            .for_each(|&float_point| self.handle(pen.agent, float_point, 4.0, false));
    }
}
