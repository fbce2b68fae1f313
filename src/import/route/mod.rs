//! Reads a route from a table, from GPX or from GeoJSON.
//!
//! `projection.rs` then maps each sample to a position on the route, with the help of `nearest.rs`.

mod nearest;
pub(super) mod projection;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde_json::Value;

use super::formats::foreign::Foreign;
use super::formats::gpx::{List, each_fix};
use super::formats::table::LogTable;
use super::formats::table::columns::ColumnChooser;
use super::formats::table::decimals::{DecimalMark, Decimals};
use super::formats::table::header::Header;
use super::formats::table::rows::{coordinates, has_no_digits};
use crate::file::decode;
use crate::import::ImportError;
use crate::limits::MAX_ROUTE_POINTS;
use crate::number::Number;
use crate::schedule::{Route, RouteError, Surface};
use crate::wording::count;

/// A parsed GeoJSON file takes some thirty times its size, and this holds the longest route allowed.
const MAX_GEOJSON_BYTES: usize = 32_000_000;

const WHAT_IS_READ: &str = "a route is a table of x, y or of lat, lon, a GPX file, or GeoJSON";

/// A route, and every choice made in reading it that could be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ReadRoute {
    pub(crate) route: Route,
    pub(crate) remarks: Vec<String>,
}

impl ReadRoute {
    pub(crate) fn from_bytes(
        bytes: &[u8],
        decimal_mark: Option<DecimalMark>,
    ) -> Result<Self, ImportError> {
        let refuse = |foreign: Foreign| Err(foreign.refusal(WHAT_IS_READ));
        if let Some(foreign) = Foreign::by_signature(bytes) {
            return refuse(foreign);
        }
        let text = decode(bytes)?;
        let mut remarks: Vec<String> = text.remark.into_iter().collect();
        let (surface, points) = match Foreign::of_text(&text.content) {
            Some(Foreign::Gpx) => (Surface::Earth, from_gpx(&text.content, &mut remarks)?),
            Some(Foreign::Json) => from_geojson(&text.content, &mut remarks)?,
            Some(foreign) => return refuse(foreign),
            None => from_table(&text.content, decimal_mark, &mut remarks)?,
        };
        Ok(Self { route: Route::new(surface, points).map_err(ImportError::new)?, remarks })
    }
}

type Points = Vec<[Number; 2]>;

fn push(points: &mut Points, point: [Number; 2]) -> Result<(), ImportError> {
    points.push(point);
    if points.len() > MAX_ROUTE_POINTS {
        Err(ImportError::new(RouteError::TooManyPoints))
    } else {
        Ok(())
    }
}

fn from_table(
    text: &str,
    mark: Option<DecimalMark>,
    remarks: &mut Vec<String>,
) -> Result<(Surface, Points), ImportError> {
    let header = Header::of_route(text)?;
    let surface = if header.headings.are_on_the_earth() { Surface::Earth } else { Surface::Plane };
    let columns = if header.is_missing && header.headings.cells.len() <= 3 {
        remarks.push("there is no header, so the first two columns were taken as x and y".into());
        [0, 1]
    } else {
        ColumnChooser { headings: &header.headings, choices: &Vec::new(), surface }
            .place()
            .map_err(|_| {
                ImportError::on_line(
                    header.line,
                    "a route needs one column each headed `x` and `y`, or `lat` and `lon`",
                )
            })?
    };
    let table = LogTable::new(text, &header)?;
    let mut points = Vec::new();
    let decimals = Decimals::of(&table, &columns, mark);
    table.each_row(|line, cells| {
        if points.is_empty() && has_no_digits(cells, &columns) {
            return Ok(());
        }
        table.check_shape(cells).map_err(|cause| ImportError::on_line(line, cause))?;
        let point = coordinates(cells, columns, decimals).map_err(|cause| cause.on_line(line))?;
        surface
            .check(point.each_ref().map(Number::to_f64))
            .map_err(|error| ImportError::on_line(line, error))?;
        push(&mut points, point)
    })?;
    Ok((surface, points))
}

/// The route with the most points, or else the track, or else the waypoints.
fn from_gpx(text: &str, remarks: &mut Vec<String>) -> Result<Points, ImportError> {
    let mut sizes: BTreeMap<(List, usize), usize> = BTreeMap::new();
    each_fix(text, |fix| {
        *sizes.entry((fix.list, fix.number)).or_default() += 1;
        Ok(())
    })?;
    let best = sizes
        .iter()
        .min_by_key(|&(&(list, _), &size)| (size < 2, list, Reverse(size)))
        .map(|(&key, _)| key);
    match (best, sizes.keys().filter(|(list, _)| *list != List::Waypoints).count()) {
        (Some((List::Waypoints, _)), _) => {
            remarks.push("it has no line, so its waypoints were joined in their order".into());
        }
        (Some((list, _)), lines @ 2..) => {
            let kind = if list == List::Route { "route" } else { "track" };
            remarks.push(format!(
                "it has {lines} lines, and the {kind} with the most points was taken"
            ));
        }
        _ => {}
    }
    let mut points = Vec::new();
    each_fix(text, |fix| {
        if best == Some((fix.list, fix.number)) { push(&mut points, fix.place) } else { Ok(()) }
    })?;
    Ok(points)
}

/// The first line, or the outline of the first polygon.
fn from_geojson(text: &str, remarks: &mut Vec<String>) -> Result<(Surface, Points), ImportError> {
    if text.len() > MAX_GEOJSON_BYTES {
        return Err(ImportError::new(format!(
            "it is past the limit of {} MB of GeoJSON",
            MAX_GEOJSON_BYTES / 1_000_000
        )));
    }
    let root: Value = serde_json::from_str(text)
        .map_err(|error| ImportError::new(format!("the JSON is damaged: {error}")))?;
    let mut lines = Vec::new();
    find_lines(&root, &mut lines);
    let first = lines.first().ok_or_else(|| {
        ImportError::new(format!(
            "this JSON has no LineString or Polygon of GeoJSON; {WHAT_IS_READ}"
        ))
    })?;
    if lines.len() > 1 {
        remarks.push(format!("it has {}, and the first was taken", count(lines.len(), "line")));
    }
    let point = |(index, pair): (usize, &Value)| {
        let number = |axis: usize| pair.get(axis)?.as_number()?.to_string().parse::<Number>().ok();
        let point = number(0).zip(number(1)).map(<[Number; 2]>::from);
        point.ok_or_else(|| {
            ImportError::new(format!("point {} of the line is not a pair of numbers", index + 1))
        })
    };
    let points: Points = first.iter().enumerate().map(point).collect::<Result<_, _>>()?;
    if points.iter().all(|point| Surface::Earth.check(point.each_ref().map(Number::to_f64)).is_ok())
    {
        return Ok((Surface::Earth, points));
    }
    remarks.push(
        "its coordinates are no longitudes and latitudes, so they were taken as x and y".into(),
    );
    Ok((Surface::Plane, points))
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
