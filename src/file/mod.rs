//! Schedule files, logs and exported figures: in, and safely out.

mod decode;
mod disk;
pub(crate) mod embed;
mod error;
pub(crate) mod log;
#[cfg(test)]
mod tests;
mod toml;
mod write;

use std::path::Path;

pub(crate) use decode::{Text, decode};
pub(crate) use disk::{check_size, read_bytes, read_limited};
pub use error::FileError;
pub(crate) use toml::rewrite;
pub(crate) use write::{send, write_safely, write_safely as write_atomically};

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
        let embedded = embed::extract(bytes)?;
        let text = decode(embedded.as_ref().map_or(bytes, String::as_bytes))?;
        Ok(Self { schedule: text.content.parse()?, text, from_figure: embedded.is_some() })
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
