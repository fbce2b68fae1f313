//! The lines of a GeoJSON file, and what they lie on.

use serde_json::Value;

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
    if text.len() > MAX_BYTES {
        let megabytes = MAX_BYTES / 1_000_000;
        return Err(ImportError::new(format!("it is past the limit of {megabytes} MB of GeoJSON")));
    }
    let root: Value = serde_json::from_str(text)
        .map_err(|error| ImportError::new(format!("the JSON is damaged: {error}")))?;
    let mut found = Vec::new();
    find_lines(&root, &mut found);
    found.retain(|line| !line.is_empty());
    if found.is_empty() {
        let cause = format!("this JSON has no LineString or Polygon of GeoJSON; {WHAT_IS_READ}");
        return Err(ImportError::new(cause));
    }
    let lines = found.iter().zip(1..).map(|(line, number)| points(line, number));
    let lines: Vec<Points> = lines.collect::<Result<_, _>>()?;
    let is_a_place =
        |point: &[Number; 2]| Surface::Earth.check(point.each_ref().map(Number::to_f64)).is_ok();
    let doubt = match declared_plane(&root) {
        Some(name) => {
            format!("its `crs` is `{}`, so its coordinates were taken as x and y", shorten(&name))
        }
        None if lines.iter().flatten().all(is_a_place) => return Ok((Surface::Earth, lines)),
        None => {
            "its coordinates are no longitudes and latitudes, so they were taken as x and y".into()
        }
    };
    remarks.push(doubt);
    Ok((Surface::Plane, lines))
}

fn points(line: &[Value], number: usize) -> Result<Points, ImportError> {
    let point = |(pair, place): (&Value, usize)| {
        let coordinate =
            |axis: usize| pair.get(axis)?.as_number()?.to_string().parse::<Number>().ok();
        let point = coordinate(0).zip(coordinate(1)).map(<[Number; 2]>::from);
        point.ok_or_else(|| {
            ImportError::new(format!("point {place} of line {number} is not a pair of numbers"))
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
