//! `picket check`.

mod meter;
mod text;

use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use super::arguments::{duration, set_target};
use super::caveats::{self, ZonesFrom};
use super::{Failure, Outcome, json, streams};
use crate::control::Control;
use crate::coverage::{Allowance, AnalysisError, Inspection};
use crate::schedule::Schedule;
use crate::search::plan::Contingencies;
use crate::units::Typed;
use meter::Meter;

#[derive(Debug, clap::Args)]
pub(super) struct Check {
    /// Schedule files; - reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The idle time to meet, in place of the file's; a zone keeps a target of its own
    #[arg(long, value_name = "I", value_parser = duration, allow_negative_numbers = true)]
    target: Option<Typed>,
    /// Also give the idle time if each agent alone is lost, and if the rest are then planned again
    #[arg(long)]
    without_each: bool,
    /// Print one JSON object a line, with every list in full
    #[arg(long)]
    json: bool,
}

/// Why a report was not finished.
enum Unfinished {
    /// The file cannot be used, but the next is still checked.
    Input(Failure),
    Output(Failure),
}

impl Check {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        // The pool's threads start while the first file is read.
        rayon::spawn(|| {});
        let mut worst = Outcome::Success;
        for (index, path) in self.files.iter().enumerate() {
            worst = worst.max(match self.report(index, path) {
                Ok(outcome) => outcome,
                Err(Unfinished::Input(failure)) => failure.report(),
                Err(Unfinished::Output(failure)) => return Err(failure),
            });
        }
        Ok(worst)
    }

    fn report(&self, index: usize, path: &Path) -> Result<Outcome, Unfinished> {
        let refused = |error: AnalysisError| Unfinished::Input(streams::about(path, error).into());
        let schedule = open(path, self.target.as_ref()).map_err(Unfinished::Input)?;
        let meter = Meter::on_a_terminal();
        let mut inspection =
            Inspection::new(&schedule, Allowance::default(), meter.control()).map_err(refused)?;
        let losses = self.without_each.then(|| {
            meter.announce("trying without each agent");
            Contingencies::of_each_agent(&schedule, meter.control())
        });
        let losses = losses.transpose().map_err(refused)?;
        if self.json {
            // The report comes a piece at a time, and would mix with the meter on one screen.
            if io::stdout().is_terminal() {
                meter.hide();
            }
            meter.announce("writing the lists");
            let written =
                json::write(io::stdout(), path, &schedule, &mut inspection, losses.as_deref())
                    .map_err(refused)?;
            // A reader that has seen enough and closed the pipe is no failure.
            if let Some(error) = written.err().filter(|error| error.kind() != ErrorKind::BrokenPipe)
            {
                return Err(Unfinished::Output(
                    format!("standard output cannot be written: {error}").into(),
                ));
            }
        } else {
            let report = text::report(path, &schedule, &mut inspection, losses.as_deref(), &meter)
                .map_err(refused)?;
            meter.hide();
            let gap = if index == 0 { "" } else { "\n" };
            streams::print(&format!("{gap}{report}\n")).map_err(Unfinished::Output)?;
        }
        if let Some(warning) = caveats::of_unused_target(&schedule, ZonesFrom::File) {
            meter.hide();
            streams::remark(format_args!("{}: {warning}", streams::name(path).display()));
        }
        let verdict = inspection.verdict().clone();
        let meets_target = verdict.meets_targets(&schedule) != Some(false);
        if index + 1 == self.files.len() {
            // The process is about to end, which frees memory faster than piece by piece.
            std::mem::forget(inspection);
            std::mem::forget(schedule);
        }
        Ok(if verdict.violations.is_empty() && meets_target {
            Outcome::Success
        } else {
            Outcome::Missed
        })
    }
}

fn open(path: &Path, target: Option<&Typed>) -> Result<Schedule, Failure> {
    let mut schedule = streams::open(path)?.schedule;
    set_target(&mut schedule, target)?;
    Ok(schedule)
}

/// Does some work on a file's schedule, with its progress shown on a terminal.
pub(super) fn analyse<T, E: std::fmt::Display>(
    path: &Path,
    target: Option<&Typed>,
    work: impl FnOnce(Schedule, &Control) -> Result<T, E>,
) -> Result<T, Failure> {
    let schedule = open(path, target)?;
    let meter = Meter::on_a_terminal();
    Ok(work(schedule, meter.control()).map_err(|error| streams::about(path, error))?)
}
