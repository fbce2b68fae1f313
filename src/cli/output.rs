//! The output of a command that makes a schedule and can report on it in JSON.
//!
//! The keys of every report are a promise: add to them, never change them.

use serde::Serialize;

use super::destination::Destination;
use super::{Failure, streams};
use crate::file::ScheduleText;

#[derive(Debug, clap::Args)]
pub(super) struct Output {
    #[command(flatten)]
    pub(super) destination: Destination,
    /// Print a report in JSON; without -o it holds the schedule
    #[arg(long)]
    json: bool,
}

/// A report, and either the file that its schedule went to or the schedule itself.
#[derive(Serialize)]
struct Envelope<'a, Report> {
    #[serde(flatten)]
    report: &'a Report,
    output: Option<String>,
    schedule: Option<&'a str>,
}

impl Output {
    pub(super) fn write(
        &self,
        text: &ScheduleText,
        report: &impl Serialize,
    ) -> Result<(), Failure> {
        let Some(path) = self.destination.file() else { return self.print(text, report) };
        text.save(path)?;
        self.report_saved(report)
    }

    /// Writes a schedule that took time to find. If the file cannot be written, it is printed so
    /// that it is not lost.
    pub(super) fn write_or_print(
        &self,
        text: &ScheduleText,
        report: &impl Serialize,
    ) -> Result<(), Failure> {
        let Some(path) = self.destination.file() else { return self.print(text, report) };
        if let Err(error) = text.save(path) {
            streams::remark("The schedule goes to standard output instead.");
            return self.print(text, report).and(Err(error.into()));
        }
        self.report_saved(report)
    }

    /// The report alone, if one is asked for.
    pub(super) fn print_without_a_schedule(&self, report: &impl Serialize) -> Result<(), Failure> {
        if self.json {
            print_json(&Envelope { report, output: None, schedule: None })
        } else {
            Ok(())
        }
    }

    fn print(&self, text: &ScheduleText, report: &impl Serialize) -> Result<(), Failure> {
        if self.json {
            print_json(&Envelope { report, output: None, schedule: Some(text.as_str()) })
        } else {
            streams::print(text.as_str())
        }
    }

    fn report_saved(&self, report: &impl Serialize) -> Result<(), Failure> {
        let output = self.destination.file().map(|path| path.display().to_string());
        if self.json { print_json(&Envelope { report, output, schedule: None }) } else { Ok(()) }
    }
}

/// One object on one line.
pub(super) fn print_json(object: &impl Serialize) -> Result<(), Failure> {
    streams::print(&(serde_json::to_string(object)? + "\n"))
}
