//! The outlines of a label's letters, for a format that cannot set them as text.
//!
//! They come from the renderer that draws the PNG, which joins Arabic letters and puts
//! right-to-left scripts in order.

use resvg::tiny_skia::{PathSegment, Point};
use resvg::usvg::{Group, Node};

use super::raster;
use crate::figure::{Label, PagePoint, Paths, Scene};

/// Straight steps in one curve. At the size of a label, six cannot be told from the curve.
const STEPS: u8 = 6;

/// The letters' outlines, to be filled by the nonzero rule, since joined letters overlap.
pub(super) fn outlines(label: &Label) -> Paths {
    let mut scene = Scene::default();
    let mut contours = Paths::default();
    scene.labels.push(Label { at: PagePoint::default(), turned: false, ..label.clone() });
    let place = |dot: PagePoint| {
        if label.turned { label.at.offset(dot.y, -dot.x) } else { label.at.offset(dot.x, dot.y) }
    };
    // One label always parses, and the page's size does not clip its outlines.
    if let Ok(tree) = raster::tree(&scene, PagePoint::new(1.0, 1.0), [1.0, 1.0]) {
        trace(tree.root(), &mut |contour| contours.add(contour.into_iter().map(place)));
    }
    contours
}

fn trace(group: &Group, visit: &mut impl FnMut(Vec<PagePoint>)) {
    for node in group.children() {
        match node {
            Node::Group(group) => trace(group, visit),
            Node::Text(text) => trace(text.flattened(), visit),
            Node::Image(_) => {}
            Node::Path(path) => {
                let mut contour = Vec::new();
                for segment in path.data().segments() {
                    match segment {
                        PathSegment::MoveTo(to) | PathSegment::LineTo(to) => contour.push(dot(to)),
                        PathSegment::QuadTo(by, to) => add_curve(&mut contour, &[by, to]),
                        PathSegment::CubicTo(first, second, to) => {
                            add_curve(&mut contour, &[first, second, to]);
                        }
                        PathSegment::Close => visit(std::mem::take(&mut contour)),
                    }
                }
            }
        }
    }
}

fn dot(point: Point) -> PagePoint {
    PagePoint::new(point.x, point.y)
}

/// De Casteljau's construction.
fn add_curve(contour: &mut Vec<PagePoint>, controls: &[Point]) {
    let Some(&start) = contour.last() else { return };
    for share in (1..=STEPS).map(|step| f32::from(step) / f32::from(STEPS)) {
        let mut dots: Vec<PagePoint> =
            [start].into_iter().chain(controls.iter().copied().map(dot)).collect();
        while dots.len() > 1 {
            dots = dots.windows(2).map(|pair| pair[0].towards(pair[1], share)).collect();
        }
        contour.extend(dots);
    }
}
