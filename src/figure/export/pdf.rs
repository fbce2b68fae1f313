//! PDF, as vectors with the font embedded.

use krilla::page::PageSettings;
use krilla::{Document, geom};
use krilla_svg::{SurfaceExt, SvgSettings};

use super::{ExportError, POINT, raster};
use crate::figure::{Dot, Scene};

pub(super) fn write(scene: &Scene, size: Dot) -> Result<Vec<u8>, ExportError> {
    let points = [size.x, size.y].map(|side| side * POINT);
    let tree = raster::tree(scene, size, points)?;
    let paper = geom::Size::from_wh(points[0], points[1])
        .ok_or_else(|| ExportError("the page has no size".into()))?;
    let mut document = Document::new();
    let mut page = document.start_page_with(PageSettings::new(paper));
    let mut surface = page.surface();
    surface.draw_svg(&tree, paper, SvgSettings::default());
    surface.finish();
    page.finish();
    document.finish().map_err(|error| ExportError(format!("the PDF cannot be made: {error}")))
}
