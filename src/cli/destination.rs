//! Where a command puts the schedule that it made.

use std::path::PathBuf;

use super::Failure;
use super::streams::print;
use crate::file;
use crate::schedule::Schedule;

#[derive(Debug, clap::Args)]
pub(super) struct Destination {
    /// Write the schedule here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    pub(super) fn write(&self, schedule: &Schedule) -> Result<(), Failure> {
        self.write_text(&schedule.to_toml())
    }

    pub(super) fn write_text(&self, text: &str) -> Result<(), Failure> {
        file::check_size(text.len(), "the schedule is past")?;
        match self.output.as_deref().filter(|path| *path != "-") {
            Some(path) => Ok(file::write_safely(path, text.as_bytes())?),
            None => print(text),
        }
    }
}
