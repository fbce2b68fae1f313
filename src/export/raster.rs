//! Pixels, rendered without a display.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, Tree, fontdb::Database};

use super::ExportError;
use super::formats::svg_document;
use crate::figure::{PagePoint, Scene, font};

/// Parses a scene's SVG with the embedded font alone, so that no machine's fonts can change it.
pub(super) fn tree(scene: &Scene, size: PagePoint, shown: [f32; 2]) -> Result<Tree, ExportError> {
    static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
        let mut fonts = Database::new();
        for file in font::files() {
            fonts.load_font_source(usvg::fontdb::Source::Binary(Arc::new(file)));
        }
        Arc::new(fonts)
    });
    let options = usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() };
    Tree::from_str(&svg_document(scene, size, &shown.map(|side| side.to_string()), None), &options)
        .map_err(|error| {
            ExportError(format!(
                "the figure cannot be rendered ({error}); try a shorter range of time"
            ))
        })
}

/// The program's icon, as RGBA pixels of a square.
pub(crate) fn icon(side: u32) -> Option<Vec<u8>> {
    let svg = include_str!("../../assets/picket.svg");
    let tree = Tree::from_str(svg, &usvg::Options::default()).ok()?;
    let mut pixmap = Pixmap::new(side, side)?;
    let scale = side as f32 / tree.size().width();
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Some(Image(pixmap).into_rgba())
}

#[derive(Clone)]
pub(crate) struct Image(Pixmap);

impl Image {
    pub(super) fn blank([width, height]: [u32; 2]) -> Result<Self, ExportError> {
        Pixmap::new(width, height)
            .map(Self)
            .ok_or_else(|| ExportError("the image has no pixels".into()))
    }

    /// One page of some size, as so many pixels.
    pub(crate) fn of_page(
        scene: &Scene,
        size: PagePoint,
        pixels: [u32; 2],
    ) -> Result<Self, ExportError> {
        let mut image = Self::blank(pixels)?;
        image.paint(scene, size).map(|()| image)
    }

    /// Paints a page of some size over the whole image.
    pub(super) fn paint(&mut self, scene: &Scene, size: PagePoint) -> Result<(), ExportError> {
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
}
