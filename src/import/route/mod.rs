//! Reads a route from a table, GPX, GeoJSON or KML. The last two may hold it in pieces, for `join.rs`,
//! and a log needs `own_track.rs`. `checkpoints.rs` reads named points from the same formats.
//!
//! `projection.rs` then maps each sample to a position on the route, with the help of `nearest.rs`.

mod checkpoints;
mod geojson;
mod join;
mod kml;
mod nearest;
mod own_track;
pub(super) mod projection;

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::formats::detection::DetectedFormat;
use super::formats::gpx::{List, each_fix};
use super::formats::table::LogTable;
use super::formats::table::columns::{ColumnChooser, Role};
use super::formats::table::decimals::{DecimalMark, Decimals};
use super::formats::table::header::Header;
use super::formats::table::rows::{Notation, has_no_digits};
use crate::file::decode;
use crate::import::ImportError;
use crate::limits::MAX_ROUTE_POINTS;
use crate::number::Number;
use crate::schedule::{Route, RouteError, Surface};

pub(crate) use checkpoints::Checkpoints;

const WHAT_IS_READ: &str = "a route is a table of x, y or of lat, lon, GPX, GeoJSON or KML";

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
        let refuse = |format: DetectedFormat| Err(format.refusal(WHAT_IS_READ));
        if let Some(format) = DetectedFormat::by_signature(bytes) {
            return refuse(format);
        }
        let text = decode(bytes)?;
        let mut remarks: Vec<String> = text.remark.into_iter().collect();
        let (surface, points) = match DetectedFormat::of_text(&text.content) {
            Some(DetectedFormat::Gpx) => (Surface::Earth, from_gpx(&text.content, &mut remarks)?),
            Some(DetectedFormat::Json) => {
                let (surface, lines) = geojson::lines(&text.content, &mut remarks)?;
                (surface, join::joined(surface, lines, &mut remarks))
            }
            Some(DetectedFormat::Kml) => (
                Surface::Earth,
                join::joined(Surface::Earth, kml::lines(&text.content)?, &mut remarks),
            ),
            Some(format) => return refuse(format),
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
    let notation = Notation::new(&header.headings, Decimals::of(&table, &columns, mark), surface);
    remarks.extend(table.remark_on_comments());
    table.each_row(|line, cells| {
        if points.is_empty() && has_no_digits(cells, &columns) || notation.is_void(cells) {
            return Ok(());
        }
        table.check_shape(cells).map_err(|cause| ImportError::on_line(line, cause))?;
        push(&mut points, notation.place(cells, columns).map_err(|cause| cause.on_line(line))?)
    })?;
    let is_a_log = !header.headings.usual(Role::Time, surface).is_empty();
    Ok((surface, if is_a_log { own_track::line(surface, &points, remarks) } else { points }))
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
    let mut is_a_log = false;
    each_fix(text, |fix| {
        if best == Some((fix.list, fix.number)) && !(fix.is_void && fix.list == List::Track) {
            is_a_log |= fix.list == List::Track && !fix.time.is_empty();
            push(&mut points, fix.place)
        } else {
            Ok(())
        }
    })?;
    Ok(if is_a_log { own_track::line(Surface::Earth, &points, remarks) } else { points })
}
