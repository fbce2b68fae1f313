//! Schedules as files for other programs: figures, and texts such as a table of gaps.
//! The same schedule and options always give the same bytes.
//!
//! `source.rs` holds what is exported, `figure.rs` lays it out, and one of the `formats` writes it.
//! Read `format.rs` first. To add a format, see `formats/mod.rs`.

mod csv_cells;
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
pub(crate) use format::{Capability, Format, Request, Writer};
pub(crate) use formats::{FORMATS, TABLE};
pub use options::ExportOptions;
pub(crate) use options::parse_steps;
pub(crate) use raster::{Image, icon};
pub(crate) use size::Size;
pub(crate) use source::Source;

use crate::control::Control;
use crate::file::{FileError, save_export};
use crate::schedule::Schedule;
use crate::wording::shorten;

/// Why a schedule cannot be exported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ExportError(String);

impl ExportError {
    pub(crate) fn new(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

/// The contents of an exported file.
#[derive(Clone, Debug)]
pub struct Exported {
    format: &'static Format,
    bytes: Vec<u8>,
    warnings: Vec<String>,
}

impl Exported {
    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What the user should know before relying on the file, such as that a title was cut short.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the file, whole or not at all.
    ///
    /// # Errors
    /// If it cannot be written, or if the path holds anything but Picket's own export of this format.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        save_export(path.as_ref(), self.format.kind, &self.bytes)
    }
}

impl Schedule {
    /// Makes what `picket export` would write to a file with this extension, such as `"pdf"` or `"tex"`.
    ///
    /// ```
    /// use picket::{ExportOptions, Schedule};
    ///
    /// let options = ExportOptions::paper().with_centimetres(12.0, 7.0).in_greyscale();
    /// let figure = Schedule::preset("six-agents", &[])?.export("svg", &options)?;
    /// let svg = std::str::from_utf8(figure.bytes())?;
    /// assert!(svg.contains(r#"width="120mm""#) && svg.contains("ρ = 41/42"));
    /// assert!(figure.warnings().is_empty());
    /// # let folder = tempfile::tempdir()?;
    /// figure.save(folder.path().join("six-agents.svg"))?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If no format has that extension, or the schedule or the size is past a limit.
    pub fn export(
        &self,
        extension: &str,
        options: &ExportOptions,
    ) -> Result<Exported, ExportError> {
        let format =
            Format::with_extension(extension.trim_start_matches('.')).ok_or_else(|| {
                let given = shorten(extension);
                let known = Format::all_extensions();
                ExportError(format!("the extension must be one of {known}, and not `{given}`"))
            })?;
        format.write(Source::Schedule(self), options, &Control::default())
    }

    /// Makes what `picket export --timetable` would write to a file with the extension `"pdf"`, `"csv"` or `"gpx"`.
    ///
    /// # Errors
    /// If the schedule breaks a rule, the timetable is past a limit, or GPX has no route on the Earth.
    pub fn export_timetable(
        &self,
        extension: &str,
        options: &ExportOptions,
    ) -> Result<Exported, ExportError> {
        let format = Format::of_timetable(extension.trim_start_matches('.'))?;
        format.write(Source::Schedule(self), options, &Control::default())
    }
}
