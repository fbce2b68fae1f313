//! Where a command puts the schedule that it made.

use std::path::{Path, PathBuf};

use super::{Failure, streams};
use crate::file::{self, FileError, FileKind, ScheduleText};

#[derive(Debug, clap::Args)]
pub(super) struct Destination {
    /// Write the schedule here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    /// `None` for standard output.
    pub(super) fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != "-")
    }

    /// Refuses the wrong kind of file before a command spends its time.
    pub(super) fn check(&self) -> Result<(), FileError> {
        self.file().map_or(Ok(()), |path| file::check_place(path, FileKind::Schedule))
    }

    pub(super) fn write(&self, text: &ScheduleText) -> Result<(), Failure> {
        match self.file() {
            Some(path) => Ok(text.save(path)?),
            None => streams::print(text.as_str()),
        }
    }
}
