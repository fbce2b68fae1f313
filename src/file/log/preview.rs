//! The first rows of a log, for choosing its columns by eye.

use super::columns::Choices;
use super::gpx::each_fix;
use super::header::Header;
use super::recording::Log;
use super::remark::plain;
use super::table::Table;
use crate::file::FileError;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Preview {
    /// Empty ones for a table without a header.
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
    /// A GPX file's columns are not to be chosen.
    pub(crate) is_gpx: bool,
}

impl Log {
    /// Whether it has columns, and is not rather a schedule with a mistake in it.
    pub(crate) fn is_meant_as_one(&self) -> bool {
        self.is_gpx
            || !self.text.content.contains("[[")
                && Header::of_log(&self.text.content, &Vec::new()).is_ok()
    }

    /// It has no columns if no table is found.
    pub(crate) fn preview(&self, choices: &Choices, most_rows: usize) -> Preview {
        let (text, mut rows) = (&self.text.content, Vec::new());
        let mut add = |row| {
            rows.push(row);
            if rows.len() < most_rows { Ok(()) } else { Err(FileError::new("enough")) }
        };
        let headings = if self.is_gpx {
            let _ = each_fix(text, |fix| {
                let [lon, lat] = fix.place.each_ref().map(|degrees| {
                    degrees.terminating_decimal(12).unwrap_or_else(|| plain(degrees))
                });
                add(vec![fix.name.into(), fix.time.into(), lat, lon])
            });
            ["track", "time", "latitude", "longitude"].map(String::from).into()
        } else if let Ok(header) = Header::of_log(text, choices) {
            let _ = Table::new(text, &header).and_then(|table| {
                table.each_row(|_, cells| add(cells.iter().map(|&cell| cell.into()).collect()))
            });
            header.headings.cells
        } else {
            Vec::new()
        };
        Preview { headings, rows, is_gpx: self.is_gpx }
    }
}
