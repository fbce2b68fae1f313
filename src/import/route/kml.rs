//! The lines of a KML file, as Google Earth draws them.

use quick_xml::Reader;
use quick_xml::events::Event;

use super::{Points, WHAT_IS_READ, push};
use crate::import::ImportError;
use crate::limits::MAX_ROUTE_POINTS;
use crate::number::Number;
use crate::schedule::{RouteError, Surface};
use crate::wording::shorten;

/// Each line and the outline of each polygon. There is at least one, and none is empty.
pub(super) fn lines(text: &str) -> Result<Vec<Points>, ImportError> {
    let mut reader = Reader::from_str(text);
    let mut lines = Vec::new();
    let mut size = 0;
    let mut is_in_a_line = false;
    loop {
        let offset = (reader.buffer_position() as usize).min(text.len());
        let here = |cause: String| {
            ImportError::on_line(
                text.as_bytes()[..offset].split(|&byte| byte == b'\n').count(),
                cause,
            )
        };
        let broken = |cause: &dyn std::fmt::Display| here(format!("the KML is damaged: {cause}"));
        let is_a_line = |name: &[u8]| matches!(name, b"LineString" | b"outerBoundaryIs");
        match reader.read_event().map_err(|error| broken(&error))? {
            Event::Start(tag) if is_a_line(tag.local_name().as_ref()) => is_in_a_line = true,
            Event::End(tag) if is_a_line(tag.local_name().as_ref()) => is_in_a_line = false,
            Event::Start(tag) if is_in_a_line && tag.local_name().as_ref() == b"coordinates" => {
                let content = reader.read_text(tag.name()).map_err(|error| broken(&error))?;
                // The standard has no space after a comma, but some writers do.
                let content = content.decode().map_err(|error| broken(&error))?.replace(", ", ",");
                let mut line = Vec::new();
                for tuple in content.split_whitespace() {
                    push(&mut line, place(tuple).map_err(here)?)?;
                }
                size += line.len();
                if size > MAX_ROUTE_POINTS {
                    return Err(ImportError::new(RouteError::TooManyPoints));
                }
                lines.extend((!line.is_empty()).then_some(line));
            }
            Event::Eof if lines.is_empty() => {
                let cause = format!("this is KML without a path or a polygon; {WHAT_IS_READ}");
                return Err(ImportError::new(cause));
            }
            Event::Eof if !text.trim_end().ends_with("kml>") => {
                return Err(broken(&"it ends before its last element is closed"));
            }
            Event::Eof => return Ok(lines),
            _ => {}
        }
    }
}

/// From `longitude,latitude`, perhaps with a height after it.
fn place(tuple: &str) -> Result<[Number; 2], String> {
    let mut numbers = tuple.split(',').map(|number| number.parse::<Number>().ok());
    let place = numbers.next().flatten().zip(numbers.next().flatten()).map(<[Number; 2]>::from);
    let place =
        place.ok_or_else(|| format!("`{}` is no longitude and latitude", shorten(tuple)))?;
    Surface::Earth
        .check(place.each_ref().map(Number::to_f64))
        .map_err(|error| error.to_string())?;
    Ok(place)
}
