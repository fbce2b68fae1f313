//! How an exported PNG or SVG carries its schedule.

use std::io::Cursor;

use super::FileError;
use crate::limits::MAX_FILE_BYTES;

/// The keyword of the PNG's `iTXt` chunk.
pub(crate) const PNG_KEYWORD: &str = "picket-schedule";
const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const SVG_ELEMENT: &str = "picket:schedule";

/// For the content of an element.
pub(crate) fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The element that goes into an SVG's `<metadata>`.
pub(crate) fn svg_element(toml: &str) -> String {
    // XML has no way to write these two, but TOML has.
    let toml = toml.replace('\u{fffe}', "\\uFFFE").replace('\u{ffff}', "\\uFFFF");
    let escaped = escape_xml(&toml);
    format!("<{SVG_ELEMENT} xmlns:picket=\"urn:picket\">{escaped}</{SVG_ELEMENT}>")
}

/// The schedule inside a figure; `None` if the bytes are no figure.
pub(super) fn extract(bytes: &[u8]) -> Result<Option<String>, FileError> {
    let opening = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).trim_ascii_start();
    let carried = if bytes.starts_with(PNG_SIGNATURE) {
        from_png(bytes)
    } else if opening.starts_with(b"<?xml") || opening.starts_with(b"<svg") {
        from_svg(&String::from_utf8_lossy(bytes))
    } else if opening.starts_with(b"%PDF") || opening.starts_with(b"GIF8") {
        None
    } else {
        return Ok(None);
    };
    carried.map(Some).ok_or_else(|| {
        FileError::new("this figure carries no schedule; only a PNG or SVG exported by Picket does")
    })
}

fn from_png(bytes: &[u8]) -> Option<String> {
    let limits = png::Limits { bytes: MAX_FILE_BYTES };
    let reader = png::Decoder::new_with_limits(Cursor::new(bytes), limits).read_info().ok()?;
    let mut chunk =
        reader.info().utf8_text.iter().find(|chunk| chunk.keyword == PNG_KEYWORD)?.clone();
    chunk.decompress_text_with_limit(MAX_FILE_BYTES).ok()?;
    chunk.get_text().ok()
}

fn from_svg(svg: &str) -> Option<String> {
    let (_, element) = svg.split_once(&format!("<{SVG_ELEMENT}"))?;
    let (escaped, _) = element.split_once('>')?.1.split_once('<')?;
    // An editor that saves the figure again may escape the quotes too.
    let entities =
        [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
    Some(
        entities
            .iter()
            .fold(escaped.to_owned(), |text, (entity, plain)| text.replace(entity, plain)),
    )
}
