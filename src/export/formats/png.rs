//! PNG, with its resolution and its schedule.

use crate::export::{ExportError, Figure, Format, Writer};
use crate::file::{FileKind, embed};

pub(super) const FORMAT: Format = Format {
    name: "PNG",
    kind: FileKind::Png,
    about: "Pixels. It carries its schedule, so Picket can open it again.",
    capabilities: &[],
    writer: Writer::Figure(|figure, _| write(figure)),
};

fn write(figure: &Figure<'_>) -> Result<Vec<u8>, ExportError> {
    let [width, height] = figure.pixels();
    let image = figure.render([width, height])?;
    let dpi = width as f32 / figure.dimensions.inches()[0];
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgba);
    let per_metre = (dpi / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let mut chunk = png::text_metadata::ITXtChunk::new(embed::PNG_KEYWORD, figure.schedule_file());
    chunk.compressed = true;
    let mut writer = encoder.write_header().map_err(ExportError::new)?;
    writer.write_text_chunk(&chunk).map_err(ExportError::new)?;
    writer.write_image_data(&image.into_rgba()).map_err(ExportError::new)?;
    writer.finish().map_err(ExportError::new)?;
    Ok(bytes)
}
