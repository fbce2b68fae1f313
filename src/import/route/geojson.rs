//! The lines and points of a GeoJSON file, and what they lie on.

use serde_json::Value;

use super::checkpoints::{self, NamedPlaces};
use super::{Points, WHAT_IS_READ};
use crate::import::ImportError;
use crate::number::Number;
use crate::schedule::Surface;
use crate::wording::shorten;

/// A parsed GeoJSON file takes some thirty times its size, and this holds the longest route allowed.
const MAX_BYTES: usize = 32_000_000;

/// Each line and the outline of each polygon. There is at least one, and none is empty.
pub(super) fn lines(
    text: &str,
    remarks: &mut Vec<String>,
) -> Result<(Surface, Vec<Points>), ImportError> {
    let root = parse(text)?;
    let mut found = Vec::new();
    find_lines(&root, &mut found);
    found.retain(|line| !line.is_empty());
    if found.is_empty() {
        let cause = format!("this JSON has no LineString or Polygon of GeoJSON; {WHAT_IS_READ}");
        return Err(ImportError::new(cause));
    }
    let lines = found.iter().zip(1..).map(|(line, number)| points(line, number));
    let lines: Vec<Points> = lines.collect::<Result<_, _>>()?;
    Ok((surface(&root, lines.iter().flatten(), remarks), lines))
}

/// Each point, with the name of its feature.
pub(super) fn named_points(
    text: &str,
    remarks: &mut Vec<String>,
) -> Result<(Surface, NamedPlaces), ImportError> {
    let root = parse(text)?;
    let features = root["features"].as_array().map_or(std::slice::from_ref(&root), Vec::as_slice);
    let mut named = Vec::new();
    for (feature, number) in features.iter().zip(1..) {
        let geometry = feature.get("geometry").unwrap_or(feature);
        let pairs = match (geometry["type"].as_str(), &geometry["coordinates"]) {
            (Some("Point"), pair) => std::slice::from_ref(pair),
            (Some("MultiPoint"), Value::Array(pairs)) => pairs,
            _ => continue,
        };
        let properties = || feature["properties"].as_object().into_iter().flatten();
        let name = ["name", "title", "label", "id"].iter().find_map(|wanted| {
            match properties().find(|(key, _)| key.eq_ignore_ascii_case(wanted))?.1 {
                Value::String(text) => Some(text.clone()),
                Value::Number(number) => Some(number.to_string()),
                _ => None,
            }
        });
        for pair in pairs {
            let wrong = || {
                ImportError::new(format!("the point of feature {number} is not a pair of numbers"))
            };
            checkpoints::push(
                &mut named,
                name.as_deref().unwrap_or(""),
                place(pair).ok_or_else(wrong)?,
            )?;
        }
    }
    Ok((surface(&root, named.iter().map(|point| &point.1), remarks), named))
}

fn parse(text: &str) -> Result<Value, ImportError> {
    if text.len() > MAX_BYTES {
        let megabytes = MAX_BYTES / 1_000_000;
        return Err(ImportError::new(format!("it is past the limit of {megabytes} MB of GeoJSON")));
    }
    serde_json::from_str(text)
        .map_err(|error| ImportError::new(format!("the JSON is damaged: {error}")))
}

fn surface<'a>(
    root: &Value,
    mut points: impl Iterator<Item = &'a [Number; 2]>,
    remarks: &mut Vec<String>,
) -> Surface {
    let is_a_place =
        |point: &[Number; 2]| Surface::Earth.check(point.each_ref().map(Number::to_f64)).is_ok();
    remarks.push(match declared_plane(root) {
        Some(name) => {
            format!("its `crs` is `{}`, so its coordinates were taken as x and y", shorten(&name))
        }
        None if points.all(is_a_place) => return Surface::Earth,
        None => {
            "its coordinates are no longitudes and latitudes, so they were taken as x and y".into()
        }
    });
    Surface::Plane
}

fn place(pair: &Value) -> Option<[Number; 2]> {
    let coordinate = |axis: usize| pair.get(axis)?.as_number()?.to_string().parse::<Number>().ok();
    Some([coordinate(0)?, coordinate(1)?])
}

fn points(line: &[Value], number: usize) -> Result<Points, ImportError> {
    let point = |(pair, index): (&Value, usize)| {
        place(pair).ok_or_else(|| {
            ImportError::new(format!("point {index} of line {number} is not a pair of numbers"))
        })
    };
    line.iter().zip(1..).map(point).collect()
}

/// The name of the file's coordinate system, if it has one that is not in degrees.
fn declared_plane(root: &Value) -> Option<String> {
    let properties = &root["crs"]["properties"];
    let name = properties["name"].as_str().map(String::from);
    let name = name.or_else(|| Some(format!("EPSG:{}", properties["code"].as_u64()?)))?;
    let code: u32 = name.rsplit([':', '/']).next()?.parse().ok()?;
    // EPSG numbers its systems of degrees in the four thousands, but for the newer national ones.
    let is_in_degrees = matches!(code, 4000..5000 | 6318 | 6668 | 6706 | 7844 | 9057);
    (name.to_uppercase().contains("EPSG") && !is_in_degrees).then_some(name)
}

/// The parser bounds the depth of a value, and so of this.
fn find_lines<'a>(value: &'a Value, lines: &mut Vec<&'a Vec<Value>>) {
    let list = |key: &str| value[key].as_array().into_iter().flatten();
    let coordinates = &value["coordinates"];
    match value["type"].as_str() {
        Some("FeatureCollection") => {
            list("features").for_each(|feature| find_lines(feature, lines));
        }
        Some("GeometryCollection") => {
            list("geometries").for_each(|geometry| find_lines(geometry, lines));
        }
        Some("Feature") => find_lines(&value["geometry"], lines),
        Some("LineString") => lines.extend(coordinates.as_array()),
        Some("Polygon") => lines.extend(coordinates[0].as_array()),
        Some("MultiLineString") => lines.extend(list("coordinates").filter_map(Value::as_array)),
        Some("MultiPolygon") => {
            lines.extend(list("coordinates").filter_map(|polygon| polygon[0].as_array()));
        }
        _ => {}
    }
}
