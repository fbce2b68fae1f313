//! Schedules as files for other programs: figures, and texts such as a table of gaps.
//! The same schedule and options always give the same bytes.

mod figure;
mod format;
mod formats;
mod latex;
mod options;
mod outline;
mod raster;
mod size;
mod source;
#[cfg(test)]
mod tests;
mod vector;

use std::path::Path;

pub(crate) use figure::Figure;
pub(crate) use format::{Extra, Format, Writer};
pub(crate) use formats::{FORMATS, TABLE};
pub(crate) use options::{ExportOptions, parse_range, parse_steps};
pub(crate) use raster::icon;
pub(crate) use size::Size;
pub(crate) use source::Source;

use crate::file::{FileError, save_export};

/// Why a schedule cannot be exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct ExportError(String);

impl ExportError {
    pub(crate) fn new(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

/// The contents of an exported file.
#[derive(Clone, Debug)]
pub(crate) struct Exported {
    format: &'static Format,
    bytes: Vec<u8>,
    warnings: Vec<String>,
}

impl Exported {
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What the user should know before relying on the file.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn save(&self, path: &Path) -> Result<(), FileError> {
        save_export(path, self.format, &self.bytes)
    }
}
