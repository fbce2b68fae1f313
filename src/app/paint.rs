//! Turns a scene into one mesh.
//!
//! egui's own shapes fill only convex polygons, grow spikes on thin ones, and cost too much for
//! tens of thousands of lines.

use std::f32::consts::TAU;
use std::sync::Arc;

use egui::epaint::{Vertex, WHITE_UV};
use egui::{Color32, Mesh, Pos2, Rect, Ui, Vec2, pos2};

use super::theme::color;
use crate::figure::{Diagram, Dot, Form, Frame, Paths, Projection, Scene, Style, draw};

pub(super) fn pos(dot: Dot) -> Pos2 {
    pos2(dot.x, dot.y)
}

pub(super) fn dot(pos: Pos2) -> Dot {
    Dot::new(pos.x, pos.y)
}

pub(super) fn frame(rect: Rect) -> Frame {
    Frame { left: rect.left(), top: rect.top(), right: rect.right(), bottom: rect.bottom() }
}

pub(super) fn rect(frame: Frame) -> Rect {
    Rect::from_x_y_ranges(frame.left..=frame.right, frame.top..=frame.bottom)
}

/// Paints a small scene that is made anew on each frame.
pub(super) fn scene(ui: &Ui, clip: Rect, scene: &Scene) {
    ui.painter().with_clip_rect(clip).add(mesh(scene, ui.pixels_per_point()));
}

/// The mesh of a diagram, kept for as long as nothing about it changes.
#[derive(Default)]
pub(super) struct Picture(Option<(Arc<Diagram>, Look, Arc<Mesh>)>);

/// With the pixels in a point.
type Look = (Projection, Style, f32);

impl Picture {
    pub(super) fn mesh(
        &mut self,
        diagram: &Arc<Diagram>,
        projection: Projection,
        style: Style,
        pixels_per_point: f32,
    ) -> Arc<Mesh> {
        let look = (projection, style, pixels_per_point);
        let kept = self
            .0
            .take()
            .filter(|(drawn, its_look, _)| Arc::ptr_eq(drawn, diagram) && *its_look == look);
        let (.., mesh) = self.0.insert(kept.unwrap_or_else(|| {
            let mut scene = Scene::default();
            draw::diagram(&mut scene, diagram, &projection, &style);
            (diagram.clone(), look, Arc::new(mesh(&scene, pixels_per_point)))
        }));
        mesh.clone()
    }
}

fn mesh(scene: &Scene, pixels_per_point: f32) -> Mesh {
    let mut builder = Builder { mesh: Mesh::default(), feather: 1.0 / pixels_per_point };
    let dots: usize = scene.shapes().iter().map(|shape| shape.paths.dots().len()).sum();
    builder.mesh.reserve_vertices(6 * dots);
    builder.mesh.reserve_triangles(4 * dots);
    for shape in scene.shapes() {
        let color = color(shape.ink);
        match &shape.form {
            Form::Lines { width, dashes } => builder.lines(&shape.paths, *width, dashes, color),
            Form::Convex => builder.convex(&shape.paths, color),
            Form::Area { tiles } => builder.convex(tiles, color),
            Form::Discs { radius } => {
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
        let (clear, feather) = (Color32::TRANSPARENT, self.feather);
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
                let (length, direction) = (from.distance(to), (to - from).normalized());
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
        let (way, first) = (to - from, self.next_index());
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
        let (sides, first) =
            ((radius / self.feather * 4.0).clamp(6.0, 32.0) as u32, self.next_index());
        let (turn, mut direction) = (egui::emath::Rot2::from_angle(TAU / sides as f32), Vec2::X);
        self.mesh.vertices.push(Self::vertex(centre, color));
        for side in 0..sides {
            let rim = [(-0.5, color), (0.5, Color32::TRANSPARENT)];
            self.mesh.vertices.extend(rim.map(|(out, color)| {
                Self::vertex(centre + direction * (radius + out * self.feather), color)
            }));
            let (this, next) = (first + 1 + 2 * side, first + 1 + 2 * ((side + 1) % sides));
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
