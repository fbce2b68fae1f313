//! The small samples that a legend explains.

use super::critical::paint_points;
use super::sight::Band;
use super::uncovered::{Areas, paint_overdue};
use super::zones::{paint_unwatched, station_line};
use crate::figure::{Layer, PagePoint, Paths, Primitive, Scene, Shade, Style};

pub(crate) const WIDTH: f32 = 18.0;
/// A little wider than a path, so that its colour can be judged.
const PATH_WIDTH: f32 = 1.8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Swatch {
    Path(Shade),
    Sight,
    Covered,
    Uncovered,
    Unwatched,
    Station,
    /// A station that has waited too long.
    Overdue,
    CriticalPoint,
    CriticalStretch,
    Violation,
}

impl Swatch {
    /// Draws it to the right of `left`, which is at half its height.
    pub(crate) fn draw(self, scene: &mut Scene, left: PagePoint, style: &Style) {
        let palette = style.palette;
        let layer = Layer::Legend;
        let run = |dots: &[(f32, f32)]| Paths::of(dots.iter().map(|&(x, y)| left.offset(x, y)));
        let level = run(&[(1.0, 0.0), (WIDTH - 1.0, 0.0)]);
        let upright = run(&[(WIDTH / 2.0, -5.5), (WIDTH / 2.0, 5.5)]);
        match self {
            Self::Path(shade) => {
                scene.add(
                    layer,
                    palette.agent(shade),
                    Primitive::Lines {
                        width: PATH_WIDTH * if style.for_paper { 0.7 } else { 1.0 },
                        dashes: palette.dashes(shade),
                    },
                    level,
                );
            }
            Self::Sight => {
                let tiles = run(&[(1.0, 5.0), (11.0, 5.0), (17.0, -5.0), (7.0, -5.0)]);
                let mut borders = run(&[(1.0, 5.0), (7.0, -5.0)]);
                borders.add([left.offset(11.0, 5.0), left.offset(17.0, -5.0)]);
                let ink = palette.covered;
                let path = run(&[(6.0, 5.0), (12.0, -5.0)]);
                Band { tiles, borders }.paint(scene, layer, style, ink, 0.35);
                scene.add(layer, ink, Primitive::solid(1.4), path);
            }
            Self::Unwatched => {
                let square = run(&[(2.0, 5.5), (16.0, 5.5), (16.0, -5.5), (2.0, -5.5), (2.0, 5.5)]);
                paint_unwatched(scene, layer, style, square.clone(), &square);
                scene.add(layer, palette.rule.faded(0.7), Primitive::solid(0.8), square);
            }
            Self::Station => scene.add(layer, palette.zone, station_line(style), upright),
            Self::Overdue => paint_overdue(scene, layer, style, &upright, 1.0),
            Self::Covered => {
                scene.add(
                    layer,
                    palette.covered.faded(0.3),
                    Primitive::Convex,
                    run(&[(2.0, 6.0), (16.0, 1.0), (16.0, -6.0), (2.0, -1.0)]),
                );
            }
            Self::Uncovered => {
                let triangle = run(&[(3.0, 5.0), (16.0, 0.0), (3.0, -5.0), (3.0, 5.0)]);
                Areas { loops: triangle.clone(), tiles: triangle.clone(), borders: triangle }
                    .paint(scene, layer, style);
            }
            Self::CriticalPoint => {
                let mut bar = run(&[(4.0, 0.0), (16.0, 0.0)]);
                bar.add([left.offset(16.0, -3.5), left.offset(16.0, 3.5)]);
                paint_points(scene, layer, style, run(&[(4.0, 0.0)]), bar);
            }
            Self::CriticalStretch => {
                scene.add(
                    layer,
                    palette.halo(),
                    Primitive::solid(6.0),
                    run(&[(3.0, 0.0), (WIDTH - 3.0, 0.0)]),
                );
                scene.add(layer, palette.quiet_text, Primitive::solid(1.2), level);
            }
            Self::Violation => {
                let mut cross = run(&[(5.0, -4.0), (13.0, 4.0)]);
                cross.add([left.offset(5.0, 4.0), left.offset(13.0, -4.0)]);
                scene.add(layer, palette.violation, Primitive::solid(1.8), cross);
            }
        }
    }
}
