//! Turns a scene into meshes.
//!
//! egui's own shapes fill only convex polygons, grow spikes on thin ones, and cost too much for
//! tens of thousands of lines.

use std::f32::consts::TAU;
use std::sync::Arc;

use egui::epaint::{Vertex, WHITE_UV};
use egui::{Align2, Color32, FontId, Mesh, Pos2, Rect, Ui, Vec2, pos2};

use super::theme::color;
use crate::figure::draw::{self, Half};
use crate::figure::{
    Anchor, Diagram, Frame, Layer, PagePoint, Paths, Primitive, Projection, Scene, Shape, Style,
};

pub(crate) fn pos(dot: PagePoint) -> Pos2 {
    pos2(dot.x, dot.y)
}

pub(crate) fn dot(pos: Pos2) -> PagePoint {
    PagePoint::new(pos.x, pos.y)
}

pub(crate) fn frame(rect: Rect) -> Frame {
    Frame { left: rect.left(), top: rect.top(), right: rect.right(), bottom: rect.bottom() }
}

pub(crate) fn rect(frame: Frame) -> Rect {
    Rect::from_x_y_ranges(frame.left..=frame.right, frame.top..=frame.bottom)
}

/// Paints a small scene that is made anew on each frame.
pub(crate) fn scene(ui: &Ui, clip: Rect, scene: &Scene) {
    ui.painter().with_clip_rect(clip).add(mesh(scene.shapes(), ui.pixels_per_point()));
}

/// Paints a scene's upright labels, a little larger than on paper.
pub(crate) fn labels(ui: &Ui, scene: &Scene) {
    for label in &scene.labels {
        let align = match label.anchor {
            Anchor::Start => Align2::LEFT_CENTER,
            Anchor::Middle => Align2::CENTER_CENTER,
            Anchor::End => Align2::RIGHT_CENTER,
        };
        let middle = pos(label.at.offset(0.0, -0.35 * label.size));
        let font = FontId::proportional(label.size + 1.5);
        ui.painter().text(middle, align, &label.text, font, color(label.ink));
    }
}

/// The meshes of a diagram. Those of the paths and those that depend on the target are kept apart,
/// so that a new target does not draw the paths anew.
#[derive(Default)]
pub(crate) struct DiagramMeshes(Option<Drawn>);

struct Drawn {
    diagram: Arc<Diagram>,
    look: Look,
    areas: Meshes,
    paths: Meshes,
}

/// All that the meshes depend on besides the diagram. The last is the screen's pixels per egui point.
type Look = (Projection, Style, f32);
type Meshes = Vec<(Layer, Arc<Mesh>)>;

impl DiagramMeshes {
    pub(crate) fn shape(
        &mut self,
        diagram: &Arc<Diagram>,
        projection: Projection,
        style: Style,
        pixels_per_point: f32,
    ) -> egui::Shape {
        let look = (projection, style, pixels_per_point);
        let meshes_of = |half| -> Meshes {
            let mut scene = Scene::default();
            draw::half(&mut scene, diagram, &projection, &style, half);
            let layers = scene.shapes().chunk_by(|one, next| one.layer == next.layer);
            layers.map(|shapes| (shapes[0].layer, mesh(shapes, pixels_per_point).into())).collect()
        };
        let kept = self
            .0
            .take()
            .filter(|kept| kept.look == look && kept.diagram.edition == diagram.edition);
        let (areas, paths) = match kept {
            Some(kept) if Arc::ptr_eq(&kept.diagram, diagram) => (kept.areas, kept.paths),
            Some(kept) => (meshes_of(Half::Areas), kept.paths),
            None => (meshes_of(Half::Areas), meshes_of(Half::Paths)),
        };
        let mut meshes = [areas.as_slice(), &paths].concat();
        meshes.sort_by_key(|(layer, _)| *layer);
        self.0 = Some(Drawn { diagram: diagram.clone(), look, areas, paths });
        egui::Shape::Vec(meshes.into_iter().map(|(_, mesh)| mesh.into()).collect())
    }
}

fn mesh(shapes: &[Shape], pixels_per_point: f32) -> Mesh {
    let mut builder = Builder { mesh: Mesh::default(), feather: 1.0 / pixels_per_point };
    let dots: usize = shapes.iter().map(|shape| shape.paths.dots().len()).sum();
    builder.mesh.reserve_vertices(6 * dots);
    builder.mesh.reserve_triangles(4 * dots);
    for shape in shapes {
        let color = color(shape.ink);
        match &shape.primitive {
            Primitive::Lines { width, dashes } => {
                builder.lines(&shape.paths, *width, dashes, color);
            }
            Primitive::Convex => builder.convex(&shape.paths, color),
            Primitive::Area { tiles } => builder.convex(tiles, color),
            Primitive::Discs { radius } => {
                shape.paths.dots().iter().for_each(|&dot| builder.disc(pos(dot), *radius, color));
            }
        }
    }
    builder.mesh
}

struct Builder {
    mesh: Mesh,
    /// One physical pixel, over which an edge fades out.
    feather: f32,
}

impl Builder {
    fn next_index(&self) -> u32 {
        self.mesh.vertices.len() as u32
    }

    fn vertex(pos: Pos2, color: Color32) -> Vertex {
        Vertex { pos, uv: WHITE_UV, color }
    }

    fn convex(&mut self, polygons: &Paths, color: Color32) {
        for corners in polygons.iter() {
            let first = self.next_index();
            self.mesh
                .vertices
                .extend(corners.iter().map(|&corner| Self::vertex(pos(corner), color)));
            self.mesh.indices.extend(
                (2..corners.len() as u32)
                    .flat_map(|corner| [first, first + corner - 1, first + corner]),
            );
        }
    }

    fn lines(&mut self, paths: &Paths, width: f32, dashes: &[f32], color: Color32) {
        let clear = Color32::TRANSPARENT;
        let feather = self.feather;
        let (inner, outer) = ((width - feather) / 2.0, f32::midpoint(width, feather));
        let thin = [
            (-feather, clear),
            (0.0, color.gamma_multiply((width / feather).min(1.0))),
            (feather, clear),
        ];
        let thick = [(-outer, clear), (-inner, color), (inner, color), (outer, clear)];
        let line = |builder: &mut Self, from, to| {
            if inner <= 0.05 {
                builder.band(from, to, &thin);
            } else {
                builder.band(from, to, &thick);
            }
        };
        for run in paths.iter() {
            for (from, to) in run.windows(2).map(|pair| (pos(pair[0]), pos(pair[1]))) {
                let &[on, off, ..] = dashes else {
                    line(self, from, to);
                    continue;
                };
                let length = from.distance(to);
                let direction = (to - from).normalized();
                for start in
                    (0..=(length / (on + off)) as u16).map(|dash| f32::from(dash) * (on + off))
                {
                    line(
                        self,
                        from + direction * start,
                        from + direction * (start + on).min(length),
                    );
                }
            }
            // The notch at a corner shows only on a wide line, and a disc would darken a pale one.
            if width > 2.0 && color.is_opaque() && run.len() < 200 {
                for &corner in run {
                    self.disc(pos(corner), width / 2.0, color);
                }
            }
        }
    }

    /// A straight band with a colour at each of some distances from its middle.
    #[inline]
    fn band<const N: usize>(&mut self, from: Pos2, to: Pos2, profile: &[(f32, Color32); N]) {
        let way = to - from;
        let first = self.next_index();
        let across = way.rot90() / way.length_sq().sqrt().max(1e-6);
        let vertices = profile
            .map(|(aside, color)| [from, to].map(|end| Self::vertex(end + across * aside, color)));
        self.mesh.vertices.extend_from_slice(vertices.as_flattened());
        for corner in (0..N as u32 - 1).map(|strip| first + 2 * strip) {
            self.mesh.indices.extend_from_slice(&[
                corner,
                corner + 1,
                corner + 2,
                corner + 1,
                corner + 3,
                corner + 2,
            ]);
        }
    }

    fn disc(&mut self, centre: Pos2, radius: f32, color: Color32) {
        let sides = (radius / self.feather * 4.0).clamp(6.0, 32.0) as u32;
        let first = self.next_index();
        let turn = egui::emath::Rot2::from_angle(TAU / sides as f32);
        let mut direction = Vec2::X;
        self.mesh.vertices.push(Self::vertex(centre, color));
        for side in 0..sides {
            let rim = [(-0.5, color), (0.5, Color32::TRANSPARENT)];
            self.mesh.vertices.extend(rim.map(|(out, color)| {
                Self::vertex(centre + direction * (radius + out * self.feather), color)
            }));
            let this = first + 1 + 2 * side;
            let next = first + 1 + 2 * ((side + 1) % sides);
            self.mesh.indices.extend_from_slice(&[
                first,
                this,
                next,
                this,
                this + 1,
                next,
                this + 1,
                next + 1,
                next,
            ]);
            direction = turn * direction;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coverage::Coverage;
    use crate::figure::{Layers, Orientation, Palette};
    use crate::schedule::Schedule;
    use crate::testing::{number, zones};

    #[test]
    fn only_a_change_of_targets_keeps_the_meshes_of_the_paths() {
        let keeps_paths = |change: &dyn Fn(&mut Schedule)| {
            let mut schedule = Schedule::preset("zigzag-block", &[]).unwrap();
            schedule.set_zones(zones("0..2, 3..8:2")).unwrap();
            let analysed = |schedule: &Schedule, earlier: Option<&Diagram>| {
                Arc::new(Diagram::new(schedule.clone(), Coverage::of(schedule).unwrap(), earlier))
            };
            let before = analysed(&schedule, None);
            change(&mut schedule);
            let after = analysed(&schedule, Some(&before));

            let frame = Frame { left: 0.0, top: 0.0, right: 300.0, bottom: 200.0 };
            let projection =
                Projection { view: before.overview(), frame, orientation: Orientation::TimeUp };
            let style = Style::new(&Palette::LIGHT, Layers::default());
            let mut picture = DiagramMeshes::default();
            let _ = picture.shape(&before, projection, style, 1.0);
            let paths = |picture: &DiagramMeshes| picture.0.as_ref().unwrap().paths[0].1.clone();
            let first = paths(&picture);
            let anew =
                DiagramMeshes::default().shape(&analysed(&schedule, None), projection, style, 1.0);
            assert!(picture.shape(&after, projection, style, 1.0) == anew);
            Arc::ptr_eq(&first, &paths(&picture))
        };
        assert!(keeps_paths(&|schedule| schedule.set_target(Some(number("1/2"))).unwrap()));
        assert!(keeps_paths(&|schedule| schedule.set_zones(zones("0..2:3, 3..8:1")).unwrap()));
        assert!(!keeps_paths(&|schedule| schedule.set_zones(zones("1..2, 3..8:2")).unwrap()));
        assert!(!keeps_paths(&|schedule| schedule.agent_mut(0).set_sight(number("1")).unwrap()));
        assert!(!keeps_paths(&|schedule| schedule.set_horizon(Some(number("3"))).unwrap()));
    }
}
