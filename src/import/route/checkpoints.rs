//! Named points, and the stations that they become.

use super::nearest::{Among, Finder};
use super::projection::{precision, rounded};
use super::{geojson, kml};
use crate::file::decode;
use crate::import::ImportError;
use crate::import::formats::detection::DetectedFormat;
use crate::import::formats::gpx::{List, each_fix};
use crate::import::formats::table::columns::{ColumnChooser, Role};
use crate::import::formats::table::decimals::{DecimalMark, Decimals};
use crate::import::formats::table::header::Header;
use crate::import::formats::table::rows::{Notation, has_no_digits, is_a_summary};
use crate::import::formats::table::{LogTable, cell};
use crate::import::remark::round_up;
use crate::limits::MAX_ZONES;
use crate::number::Number;
use crate::schedule::course::Course;
use crate::schedule::{Surface, Zone};
use crate::wording::shorten;

const WHAT_IS_READ: &str =
    "stations are GPX waypoints, GeoJSON points, KML placemarks, or a table of names and places";
const NAME_HEADINGS: [&str; 7] =
    ["name", "station", "checkpoint", "label", "title", "waypoint", "id"];
/// A point further from the route than this share of its length may be meant for another.
const FAR: f64 = 0.05;
/// A point is placed on a map by eye, so a station on the Earth gets whole metres on a route this long.
const WHOLE_METRES_FROM: f64 = 100.0;

/// A name, which may be empty, and where it is.
pub(super) type Named<Place> = (String, Place);
pub(super) type NamedPlaces = Vec<Named<[Number; 2]>>;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Points {
    Places(Surface, NamedPlaces),
    Positions(Vec<Named<Number>>),
}

/// At least one named point, and every choice made in reading them that could be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Checkpoints {
    points: Points,
    remarks: Vec<String>,
}

impl Checkpoints {
    pub(crate) fn from_bytes(bytes: &[u8], mark: Option<DecimalMark>) -> Result<Self, ImportError> {
        if let Some(format) = DetectedFormat::by_signature(bytes) {
            return Err(format.refusal(WHAT_IS_READ));
        }
        let text = decode(bytes)?;
        let mut remarks: Vec<String> = text.remark.into_iter().collect();
        let points = match DetectedFormat::of_text(&text.content) {
            Some(DetectedFormat::Gpx) => Points::Places(Surface::Earth, waypoints(&text.content)?),
            Some(DetectedFormat::Kml) => Points::Places(Surface::Earth, kml::pins(&text.content)?),
            Some(DetectedFormat::Json) => {
                let (surface, places) = geojson::named_points(&text.content, &mut remarks)?;
                Points::Places(surface, places)
            }
            Some(format) => return Err(format.refusal(WHAT_IS_READ)),
            None => from_table(&text.content, mark, &mut remarks)?,
        };
        let checkpoints = Self { points, remarks };
        match checkpoints.count() {
            0 => Err(ImportError::new(format!("it has no single point; {WHAT_IS_READ}"))),
            MAX_ZONES.. => Err(too_many()),
            _ => Ok(checkpoints),
        }
    }

    pub(crate) fn count(&self) -> usize {
        match &self.points {
            Points::Places(_, places) => places.len(),
            Points::Positions(positions) => positions.len(),
        }
    }

    /// A station for each point, and the remarks. `route` is the fence's line with the length that is spread over it.
    pub(crate) fn stations(
        &self,
        route: Option<(&Course, &Number)>,
    ) -> Result<(Vec<Zone>, Vec<String>), String> {
        let station = |name: &String, position| {
            let mut station = Zone::station(position);
            station.name = Some(name.clone()).filter(|name| !name.is_empty());
            station
        };
        let mut remarks = self.remarks.clone();
        let (places, course, length) = match (&self.points, route) {
            (Points::Positions(positions), _) => {
                let stations = positions.iter().map(|(name, at)| station(name, at.clone()));
                return Ok((stations.collect(), remarks));
            }
            (Points::Places(..), None) => {
                return Err("the stations are places, which need the fence's route; or give each a `position`".into());
            }
            (Points::Places(surface, _), Some((course, _))) if *surface != course.surface() => {
                return Err(
                    "of the stations and the route, one is on the Earth and the other in x and y"
                        .into(),
                );
            }
            (Points::Places(_, places), Some((course, length))) => (places, course, length),
        };
        let finder = Finder::new(course);
        let is_coarse = course.surface() == Surface::Earth && course.length() >= WHOLE_METRES_FROM;
        let stretch = length.to_f64() / course.length();
        let step = if is_coarse && stretch > 0.5 { Number::ONE } else { precision(course) };
        let mut stations = Vec::new();
        for (name, place) in places {
            let place = course.surface().locate(place.each_ref().map(Number::to_f64));
            let Some(foot) = finder.nearest(place, Among::All, f64::INFINITY) else { continue };
            if foot.distance > FAR * course.length() {
                let distance = round_up(&Number::from_f64(foot.distance).unwrap_or_default());
                remarks.push(format!(
                    "the station `{}` is {} from the route, and was put at the nearest position",
                    shorten(name),
                    distance.measured()
                ));
            }
            let position = match rounded(foot.position * stretch, &step) {
                position if length - &position >= step => position,
                _ if course.is_loop() => Number::ZERO,
                _ => length.clone(),
            };
            stations.push(station(name, position));
        }
        Ok((stations, remarks))
    }
}

fn too_many() -> ImportError {
    ImportError::new(format!("it is past the limit of {} stations", MAX_ZONES - 1))
}

/// Adds a point, unless there are far too many to be stations.
pub(super) fn push<Place>(
    points: &mut Vec<Named<Place>>,
    name: &str,
    place: Place,
) -> Result<(), ImportError> {
    points.push((name.trim().into(), place));
    if points.len() < MAX_ZONES { Ok(()) } else { Err(too_many()) }
}

fn waypoints(text: &str) -> Result<NamedPlaces, ImportError> {
    let mut points = Vec::new();
    each_fix(text, |fix| {
        if fix.list == List::Waypoints { push(&mut points, fix.name, fix.place) } else { Ok(()) }
    })?;
    Ok(points)
}

fn from_table(
    text: &str,
    mark: Option<DecimalMark>,
    remarks: &mut Vec<String>,
) -> Result<Points, ImportError> {
    let no_columns = |line| {
        let cause = "stations need a header like `name,lat,lon`, `name,x,y` or `name,position`";
        ImportError::on_line(line, cause)
    };
    let header = Header::of_stations(text).ok_or_else(|| no_columns(1))?;
    let headings = &header.headings;
    let surface = if headings.are_on_the_earth() { Surface::Earth } else { Surface::Plane };
    let place = ColumnChooser { headings, choices: &Vec::new(), surface }.place().ok();
    let columns = place.map_or_else(|| headings.usual(Role::Position, surface), Vec::from);
    if place.is_none() && columns.len() != 1 {
        return Err(no_columns(header.line));
    }
    let name = NAME_HEADINGS.iter().find_map(|name| headings.headed(name).first().copied());
    let table = LogTable::new(text, &header)?;
    let decimals = Decimals::of(&table, &columns, mark);
    let notation = Notation::new(headings, decimals, surface);
    remarks.extend(table.remark_on_comments());
    let mut places = Vec::new();
    let mut positions = Vec::new();
    table.each_row(|line, cells| {
        let name = name.map_or("", |column| cell(cells, column));
        if places.len() + positions.len() == 0 && name.is_empty() && has_no_digits(cells, &columns)
        {
            return Ok(());
        }
        table.check_shape(cells).map_err(|cause| ImportError::on_line(line, cause))?;
        if is_a_summary(name) {
            let cause = format!("`{name}` looks like a summary and not a station; remove the row, or rename the station");
            return Err(ImportError::on_line(line, cause));
        }
        if let Some(columns) = place {
            return push(
                &mut places,
                name,
                notation.place(cells, columns).map_err(|it| it.on_line(line))?,
            );
        }
        let position = decimals.read(cell(cells, columns[0]));
        push(&mut positions, name, position.map_err(|it| it.led_by("the position").on_line(line))?)
    })?;
    Ok(if place.is_some() { Points::Places(surface, places) } else { Points::Positions(positions) })
}
