//! PDF, as vectors with the font embedded.

use krilla::page::PageSettings;
use krilla::{Document, geom};
use krilla_svg::{SurfaceExt, SvgSettings};

use crate::export::{ExportError, Figure, Format, Writer, raster};
use crate::file::FileKind;

pub(super) const FORMAT: Format = Format {
    name: "PDF",
    kind: FileKind::Pdf,
    about: "Vectors, with the font embedded.",
    capabilities: &[],
    writer: Writer::Figure(write),
};

fn write(figure: &Figure<'_>) -> Result<Vec<u8>, ExportError> {
    let (scene, size) = (&figure.page.scene, figure.page.size);
    let points = figure.dimensions.points();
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
