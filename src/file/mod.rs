//! Reads and saves schedule files.
//!
//! Bytes come from `disk.rs`, `kind.rs` says what they are, `decode.rs` makes text of them and `toml`
//! a schedule. `save.rs` goes the other way, through `write`. Read this file first.

mod decode;
mod disk;
pub(crate) mod embed;
mod error;
mod kind;
mod proof;
mod save;
#[cfg(test)]
pub(crate) mod tests;
mod toml;
mod write;

use std::path::Path;

pub(crate) use decode::{Text, decode};
pub(crate) use disk::{read_bytes, read_limited};
pub use error::FileError;
pub(crate) use kind::{
    CLAIM_MARK, FORMULA_MARK, FileKind, PROFILE_HEADINGS, SHEETS_MARK, TABLE_MARK, TIKZ_MARK,
    TIMETABLE_HEADINGS, TRACKS_MARK, xml_root,
};
pub(crate) use proof::ProofFiles;
pub(crate) use save::{ScheduleText, check_place, save_export};
pub(crate) use toml::rewrite;
pub(crate) use write::{send, write_safely};

use crate::schedule::Schedule;

/// A schedule, and what it was read from.
#[derive(Clone, Debug)]
pub(crate) struct Opened {
    pub(crate) schedule: Schedule,
    pub(crate) text: Text,
    /// Whether it came out of an exported figure, which must not be saved over.
    pub(crate) from_figure: bool,
}

impl Opened {
    /// Reads a schedule file in any encoding, or a figure that carries one.
    pub(crate) fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        match FileKind::of_binary(bytes) {
            Some(_) => Self::from_carried(embed::from_png(bytes)),
            None => Self::from_text(decode(bytes)?),
        }
    }

    /// Whether some bytes are of a kind that holds a schedule, whatever mistakes are in it.
    pub(crate) fn is_meant_as_one(bytes: &[u8]) -> bool {
        FileKind::of(bytes).is_some_and(FileKind::carries_a_schedule)
    }

    fn from_text(text: Text) -> Result<Self, FileError> {
        match FileKind::of_text(&text.content) {
            Some(FileKind::Svg) => Self::from_carried(embed::from_svg(&text.content)),
            Some(kind) if kind.is_figure() => Self::from_carried(None),
            Some(FileKind::Log) => Err(FileError::new(
                "this is a log, not a schedule; `picket import LOG --fence KIND --length L` makes one of it",
            )),
            None if text.content.trim_start().starts_with('<') => Err(FileError::new(
                "this is XML, and the only XML that holds a schedule is an SVG exported by Picket",
            )),
            Some(FileKind::Schedule) | None => {
                Ok(Self { schedule: text.content.parse()?, text, from_figure: false })
            }
            Some(kind) => Err(FileError::new(format!("this is {kind}, not a schedule"))),
        }
    }

    fn from_carried(carried: Option<String>) -> Result<Self, FileError> {
        let none = "this figure carries no schedule; only a PNG or SVG exported by Picket does";
        let text = decode(carried.ok_or_else(|| FileError::new(none))?.as_bytes())?;
        Ok(Self { schedule: text.content.parse()?, text, from_figure: true })
    }
}

impl Schedule {
    /// Reads a schedule file, or a PNG or SVG that Picket exported.
    ///
    /// # Errors
    /// If the file cannot be read or is no schedule. The error names the file, line and cause.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let path = path.as_ref();
        let opened = Opened::from_bytes(&read_bytes(path)?).map_err(|error| error.in_file(path))?;
        Ok(opened.schedule)
    }
}
