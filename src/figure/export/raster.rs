//! Pixels, rendered without a display, and PNG.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, Tree, fontdb::Database};

use super::{ExportError, svg};
use crate::figure::{Dot, Scene, font};
use crate::file::embed;

/// Parses a scene's SVG with the embedded font alone, so that no machine's fonts can change it.
pub(super) fn tree(scene: &Scene, size: Dot, shown: [f32; 2]) -> Result<Tree, ExportError> {
    static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
        let mut fonts = Database::new();
        for file in font::files() {
            fonts.load_font_source(usvg::fontdb::Source::Binary(Arc::new(file)));
        }
        Arc::new(fonts)
    });
    let options = usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() };
    Tree::from_str(&svg::write(scene, size, shown, None), &options).map_err(|error| {
        ExportError(format!("the figure cannot be rendered ({error}); try a shorter range of time"))
    })
}

#[derive(Clone)]
pub(crate) struct Image(Pixmap);

impl Image {
    pub(super) fn blank([width, height]: [u32; 2]) -> Result<Self, ExportError> {
        Pixmap::new(width, height)
            .map(Self)
            .ok_or_else(|| ExportError("the image has no pixels".into()))
    }

    pub(super) fn of_svg(svg: &str, side: u32) -> Option<Self> {
        let (tree, mut pixmap) =
            (Tree::from_str(svg, &usvg::Options::default()).ok()?, Pixmap::new(side, side)?);
        let scale = side as f32 / tree.size().width();
        resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
        Some(Self(pixmap))
    }

    /// Paints a page of some size over the whole image.
    pub(super) fn paint(&mut self, scene: &Scene, size: Dot) -> Result<(), ExportError> {
        let tree = tree(scene, size, self.size().map(|side| side as f32))?;
        resvg::render(&tree, Transform::identity(), &mut self.0.as_mut());
        Ok(())
    }

    pub(crate) fn size(&self) -> [usize; 2] {
        [self.0.width() as usize, self.0.height() as usize]
    }

    /// Red, green, blue and alpha, not premultiplied.
    pub(crate) fn into_rgba(self) -> Vec<u8> {
        self.0.take_demultiplied()
    }

    pub(super) fn into_png(self, dpi: f32, schedule: String) -> Result<Vec<u8>, ExportError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.0.width(), self.0.height());
        encoder.set_color(png::ColorType::Rgba);
        let per_metre = (dpi / 0.0254).round() as u32;
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: per_metre,
            yppu: per_metre,
            unit: png::Unit::Meter,
        }));
        let mut chunk = png::text_metadata::ITXtChunk::new(embed::PNG_KEYWORD, schedule);
        chunk.compressed = true;
        let mut writer = encoder.write_header().map_err(ExportError::from)?;
        writer.write_text_chunk(&chunk).map_err(ExportError::from)?;
        writer.write_image_data(&self.into_rgba()).map_err(ExportError::from)?;
        writer.finish().map_err(ExportError::from)?;
        Ok(bytes)
    }
}
