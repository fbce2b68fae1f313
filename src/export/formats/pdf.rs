//! PDF, as vectors with the font embedded.

use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::{Document, geom};
use krilla_svg::{SurfaceExt, SvgSettings};

use crate::control::Control;
use crate::export::{ExportError, Figure, Format, Writer, raster};
use crate::figure::{PagePoint, Scene};
use crate::file::FileKind;

pub(super) const FORMAT: Format = Format {
    name: "PDF",
    kind: FileKind::Pdf,
    about: "Vectors, with the font embedded.",
    capabilities: &[],
    writer: Writer::Figure(write),
};

fn write(figure: &Figure<'_>, control: &Control) -> Result<Vec<u8>, ExportError> {
    let page = &figure.page;
    document(
        std::slice::from_ref(&page.scene),
        page.size,
        figure.dimensions.points(),
        None,
        control,
    )
}

/// A page of so many points for each scene of some size.
pub(in crate::export) fn document(
    scenes: &[Scene],
    size: PagePoint,
    points: [f32; 2],
    creator: Option<&str>,
    control: &Control,
) -> Result<Vec<u8>, ExportError> {
    let paper = geom::Size::from_wh(points[0], points[1])
        .ok_or_else(|| ExportError("the page has no size".into()))?;
    let mut document = Document::new();
    if let Some(creator) = creator {
        document.set_metadata(Metadata::new().creator(creator.into()));
    }
    for scene in scenes {
        control.check().map_err(ExportError::new)?;
        let tree = raster::tree(scene, size, points)?;
        let mut page = document.start_page_with(PageSettings::new(paper));
        let mut surface = page.surface();
        surface.draw_svg(&tree, paper, SvgSettings::default());
        surface.finish();
        page.finish();
    }
    document.finish().map_err(|error| ExportError(format!("the PDF cannot be made: {error}")))
}
