//! How an exported PNG or SVG carries its schedule.

use std::io::Cursor;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::limits::MAX_FILE_BYTES;

/// The keyword of the PNG's `iTXt` chunk.
pub(crate) const PNG_KEYWORD: &str = "picket-schedule";
/// The name of the SVG's element, in Picket's namespace.
const SVG_ELEMENT: &str = "schedule";

/// Escapes text for use as the content of an element.
pub(crate) fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The element that goes into an SVG's `<metadata>`.
pub(crate) fn svg_element(toml: &str) -> String {
    // XML has no way to write these two, but TOML has.
    let toml = toml.replace('\u{fffe}', "\\uFFFE").replace('\u{ffff}', "\\uFFFF");
    let escaped = escape_xml(&toml);
    format!("<picket:{SVG_ELEMENT} xmlns:picket=\"urn:picket\">{escaped}</picket:{SVG_ELEMENT}>")
}

pub(super) fn from_png(bytes: &[u8]) -> Option<String> {
    let limits = png::Limits { bytes: MAX_FILE_BYTES };
    let reader = png::Decoder::new_with_limits(Cursor::new(bytes), limits).read_info().ok()?;
    let mut chunk =
        reader.info().utf8_text.iter().find(|chunk| chunk.keyword == PNG_KEYWORD)?.clone();
    chunk.decompress_text_with_limit(MAX_FILE_BYTES).ok()?;
    chunk.get_text().ok()
}

/// An editor that saves the figure again may rename the prefix and escape the text in any way that
/// XML allows.
pub(super) fn from_svg(svg: &str) -> Option<String> {
    let mut reader = Reader::from_str(svg);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) if tag.local_name().as_ref() == SVG_ELEMENT.as_bytes() => break,
            Event::Eof => return None,
            _ => {}
        }
    }
    let mut schedule = String::new();
    loop {
        match reader.read_event().ok()? {
            Event::Text(text) => schedule += &text.decode().ok()?,
            Event::CData(text) => schedule += &text.decode().ok()?,
            Event::GeneralRef(name) => {
                schedule += &unescape(&format!("&{};", name.decode().ok()?)).ok()?;
            }
            Event::Comment(_) => {}
            Event::End(_) => return Some(schedule),
            _ => return None,
        }
    }
}
