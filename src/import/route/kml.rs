//! The lines and pins of a KML file, as Google Earth draws them.

use quick_xml::Reader;
use quick_xml::events::Event;

use super::checkpoints::{self, Named, NamedPlaces};
use super::{Points, WHAT_IS_READ, push};
use crate::import::ImportError;
use crate::import::formats::gpx::unescaped;
use crate::limits::MAX_ROUTE_POINTS;
use crate::number::Number;
use crate::schedule::{RouteError, Surface};
use crate::wording::shorten;

/// Each line and the outline of each polygon. There is at least one, and none is empty.
pub(super) fn lines(text: &str) -> Result<Vec<Points>, ImportError> {
    let shapes = shapes(text, &[b"LineString", b"outerBoundaryIs", b"Track"])?;
    if shapes.is_empty() {
        let cause = format!("this is KML without a path or a polygon; {WHAT_IS_READ}");
        return Err(ImportError::new(cause));
    }
    Ok(shapes.into_iter().map(|(_, line)| line).collect())
}

/// Each point, with the name of its placemark.
pub(super) fn pins(text: &str) -> Result<NamedPlaces, ImportError> {
    let mut pins = Vec::new();
    for (name, points) in shapes(text, &[b"Point"])? {
        checkpoints::push(&mut pins, &name, points[0].clone())?;
    }
    Ok(pins)
}

/// The coordinates within the elements of these kinds. No shape is empty.
fn shapes(text: &str, kinds: &[&[u8]]) -> Result<Vec<Named<Points>>, ImportError> {
    let mut reader = Reader::from_str(text);
    let mut shapes: Vec<Named<Points>> = Vec::new();
    let mut size = 0;
    let mut is_wanted = false;
    // A recorded track has an element for each of its points.
    let mut track = Vec::new();
    // The open placemark's name, which may follow its shapes, and the first of those.
    let mut placemark = (String::new(), 0);
    loop {
        let offset = (reader.buffer_position() as usize).min(text.len());
        let here = |cause: String| {
            ImportError::on_line(
                text.as_bytes()[..offset].split(|&byte| byte == b'\n').count(),
                cause,
            )
        };
        let broken = |cause: &dyn std::fmt::Display| here(format!("the KML is damaged: {cause}"));
        match reader.read_event().map_err(|error| broken(&error))? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                b"Placemark" => placemark = (String::new(), shapes.len()),
                word if kinds.contains(&word) => (is_wanted, track) = (true, Vec::new()),
                word @ (b"name" | b"coordinates" | b"coord") => {
                    let content = reader.read_text(tag.name()).map_err(|error| broken(&error))?;
                    let content = content.decode().map_err(|error| broken(&error))?;
                    if word == b"name" && placemark.0.is_empty() {
                        placemark.0 = unescaped(&content);
                    } else if word == b"coord" && is_wanted && !content.trim().is_empty() {
                        let tuple = content.split_whitespace().collect::<Vec<_>>().join(",");
                        track.push(place(&tuple).map_err(here)?);
                        size += 1;
                    } else if word == b"coordinates" && is_wanted {
                        let mut points = Vec::new();
                        // The standard has no space after a comma, but some writers do.
                        for tuple in content.replace(", ", ",").split_whitespace() {
                            push(&mut points, place(tuple).map_err(here)?)?;
                        }
                        size += points.len();
                        shapes.extend((!points.is_empty()).then_some((String::new(), points)));
                    }
                }
                _ => {}
            },
            Event::End(tag) if kinds.contains(&tag.local_name().as_ref()) => {
                is_wanted = false;
                shapes.extend(
                    (!track.is_empty()).then(|| (String::new(), std::mem::take(&mut track))),
                );
            }
            Event::End(tag) if tag.local_name().as_ref() == b"Placemark" => {
                shapes
                    .get_mut(placemark.1)
                    .into_iter()
                    .for_each(|it| it.0.clone_from(&placemark.0));
            }
            Event::Eof if !shapes.is_empty() && !text.trim_end().ends_with("kml>") => {
                return Err(broken(&"it ends before its last element is closed"));
            }
            Event::Eof => return Ok(shapes),
            _ => {}
        }
        if size > MAX_ROUTE_POINTS {
            return Err(ImportError::new(RouteError::TooManyPoints));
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
