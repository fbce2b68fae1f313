//! A figure that has been asked for, and the ways to hand it over.

use std::path::Path;
use std::sync::Arc;

use egui::ColorImage;

use crate::figure::Diagram;
use crate::figure::export::{Figure, Format, Options};
use crate::file::write_atomically;

#[derive(Clone)]
pub(super) struct Export {
    pub(super) diagram: Arc<Diagram>,
    pub(super) format: Format,
    pub(super) options: Options,
}

impl Export {
    pub(super) fn figure(&self) -> Result<Figure<'_>, String> {
        Figure::new(&self.diagram, self.format, &self.options).map_err(|error| error.to_string())
    }

    /// Gives what to tell the user, either way.
    pub(super) fn write(&self, path: &Path) -> Result<String, String> {
        let bytes = self.figure()?.to_bytes().map_err(|error| error.to_string())?;
        write_atomically(path, &bytes).map_err(|error| error.to_string())?;
        Ok(format!("Exported {}.", path.display()))
    }

    pub(super) fn image(&self) -> Result<ColorImage, String> {
        let figure = self.figure()?;
        render(&figure, figure.pixels())
    }
}

pub(super) fn render(figure: &Figure<'_>, pixels: [u32; 2]) -> Result<ColorImage, String> {
    let image = figure.render(pixels).map_err(|error| error.to_string())?;
    Ok(ColorImage::from_rgba_unmultiplied(image.size(), &image.into_rgba()))
}
