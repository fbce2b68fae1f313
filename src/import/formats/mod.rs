//! The formats of log: tables and GPX. Each turns text into tracks of samples.
//!
//! To add one, write a reader like `LogReader::gpx` in `gpx.rs`, have `detection.rs` recognise its text, and
//! give it a [`LogFormat`]; the compiler then names each place that must handle it. The window lists the
//! extensions of logs in `app/files/chooser.rs`.

mod day_rollover;
pub(super) mod detection;
pub(super) mod filter;
pub(super) mod gpx;
pub(super) mod table;
pub(super) mod times;

use super::ImportError;
use super::recording::{LogReader, LogSource};
use super::samples::{Coordinates, SampleTrack};
use crate::number::Number;
use crate::schedule::Surface;
use detection::DetectedFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LogFormat {
    Table,
    Gpx,
}

impl LogFormat {
    /// Tells a log's format from its text. The error is a known format that is not read as a log, such as KML.
    pub(super) fn of(text: &str) -> Result<Self, DetectedFormat> {
        match DetectedFormat::of_text(text) {
            None => Ok(Self::Table),
            Some(DetectedFormat::Gpx) => Ok(Self::Gpx),
            Some(other) => Err(other),
        }
    }
}

impl LogReader<'_> {
    /// The log's samples as positions along the fence.
    pub(super) fn positions(
        &mut self,
    ) -> Result<(Vec<SampleTrack<Number>>, LogSource), ImportError> {
        match self.log.format {
            LogFormat::Table => self.table(),
            LogFormat::Gpx => {
                Err(DetectedFormat::Gpx.refusal("the route may be a GPX file of one round"))
            }
        }
    }

    /// The log's samples as places on the surface that a route lies on.
    pub(super) fn places(
        &mut self,
        surface: Surface,
    ) -> Result<(Vec<SampleTrack<Coordinates>>, LogSource), ImportError> {
        match (self.log.format, surface) {
            (LogFormat::Table, _) => self.table(),
            (LogFormat::Gpx, Surface::Earth) => self.gpx(),
            (LogFormat::Gpx, Surface::Plane) => Err(ImportError::new(
                "its places are on the Earth, but the route's are x and y; head the route's columns lat and lon",
            )),
        }
    }
}
