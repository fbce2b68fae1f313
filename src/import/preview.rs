//! The first rows of a log, for choosing its columns by eye.

use super::ImportError;
use super::formats::LogFormat;
use super::formats::gpx::each_fix;
use super::formats::table::LogTable;
use super::formats::table::columns::{Choices, Headings, Role};
use super::formats::table::decimals::DecimalMark;
use super::formats::table::header::Header;
use super::recording::Log;
use super::route::ReadRoute;
use crate::schedule::Surface;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LogPreview {
    /// Empty ones for a table without a header.
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
    /// Whether the format says what each column holds, as GPX does, so that none is to be chosen.
    pub(crate) has_fixed_columns: bool,
    /// Whether it has x and y, or longitude and latitude, by their usual headings.
    pub(crate) has_places: bool,
    /// Whether it has places on the Earth, and no position.
    pub(crate) needs_a_route: bool,
}

fn has(headings: &Headings, role: Role) -> bool {
    !headings.usual(role, Surface::Plane).is_empty()
}

fn has_places(headings: &Headings) -> bool {
    headings.are_on_the_earth() || has(headings, Role::X) && has(headings, Role::Y)
}

impl Log {
    /// Whether the text is meant as a log: it has columns, and is not a schedule with a mistake in it.
    pub(crate) fn is_meant_as_one(&self) -> bool {
        let text = &self.text.content;
        match self.format {
            LogFormat::Table => !text.contains("[[") && Header::of_log(text, &Vec::new()).is_ok(),
            LogFormat::Gpx => true,
        }
    }

    /// Whether it has places and no times, as a route has.
    pub(crate) fn has_only_places(&self) -> bool {
        let text = &self.text.content;
        match self.format {
            LogFormat::Table => Header::of_route(text).is_ok_and(|header| {
                has_places(&header.headings) && !has(&header.headings, Role::Time)
            }),
            LogFormat::Gpx => {
                let timed = || ImportError::new("it has a time");
                each_fix(text, |fix| fix.time.is_empty().then_some(()).ok_or_else(timed)).is_ok()
            }
        }
    }

    /// The table's places, joined in their order.
    pub(crate) fn as_route(&self, mark: Option<DecimalMark>) -> Result<ReadRoute, ImportError> {
        ReadRoute::from_bytes(self.text.content.as_bytes(), mark)
            .map_err(|error| error.in_file(self.name()))
    }

    /// The first rows of the log. The preview has no columns if no table is found.
    pub(crate) fn preview(&self, choices: &Choices, most_rows: usize) -> LogPreview {
        let text = &self.text.content;
        let mut rows = Vec::new();
        let mut add = |row| {
            rows.push(row);
            if rows.len() < most_rows { Ok(()) } else { Err(ImportError::new("enough")) }
        };
        let headings = match self.format {
            LogFormat::Table => Header::of_log(text, choices).map_or(Vec::new(), |header| {
                let _ = LogTable::new(text, &header).and_then(|table| {
                    table.each_row(|_, cells| add(cells.iter().map(|&cell| cell.into()).collect()))
                });
                header.headings.cells
            }),
            LogFormat::Gpx => {
                let _ = each_fix(text, |fix| {
                    let [lon, lat] = fix.place.each_ref().map(|degrees| {
                        degrees.terminating_decimal(12).unwrap_or_else(|| degrees.measured())
                    });
                    add(vec![fix.name.into(), fix.time.into(), lat, lon])
                });
                ["track", "time", "latitude", "longitude"].map(String::from).into()
            }
        };
        let headings = Headings::new(headings);
        LogPreview {
            has_places: has_places(&headings),
            needs_a_route: headings.are_on_the_earth() && !has(&headings, Role::Position),
            headings: headings.cells,
            rows,
            has_fixed_columns: self.format != LogFormat::Table,
        }
    }
}
