//! `picket solve`.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use super::arguments::{duration, positive, set_target};
use super::bound::{ProofFlag, RangeReport, save_proof};
use super::caveats::{self, ZonesFrom};
use super::output::Output;
use super::progress::ProgressLine;
use super::signals::Interruptions;
use super::{Failure, Outcome, search, streams};
use crate::control::Cutoff;
use crate::file::{ScheduleText, rewrite};
use crate::number::Number;
use crate::presets::forget_stale_description;
use crate::search::solve::{Fixed, Setting, SolveError, SolveOptions, SolveStatus, solve};
use crate::units::Typed;

/// A log gets a line of progress this often.
const LOG_INTERVAL: Duration = Duration::from_secs(10);
/// The JSON report lists this many of the lattices that were ruled out, and counts them all.
const MAX_LISTED: usize = 100_000;

#[derive(Debug, clap::Args)]
#[command(mut_arg("proof", |flag| flag.conflicts_with_all(["grid", "period", "drift"])))]
pub(super) struct Solve {
    /// A schedule file with the fence, the zones and the agents; - reads standard input
    file: PathBuf,
    /// The idle time to reach, in place of the file's
    #[arg(long, value_name = "I", value_parser = duration, allow_negative_numbers = true)]
    target: Option<Typed>,
    /// Make times and positions multiples of 1/N [default: try many]
    #[arg(long, value_name = "N", value_parser = positive, allow_negative_numbers = true)]
    grid: Option<Number>,
    /// The time after which the diagram repeats [default: try many]
    #[arg(long, value_name = "P", value_parser = positive, allow_negative_numbers = true)]
    period: Option<Number>,
    /// How far round a circle it turns in a period [default: try all]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    drift: Option<Number>,
    /// Agents to leave as they are, by name or by number from 1
    #[arg(long, value_name = "AGENT,…", value_delimiter = ',')]
    lock: Vec<String>,
    /// How long to search; Ctrl+C stops sooner
    #[arg(long, value_name = "S", default_value = "60", value_parser = search::seconds, allow_negative_numbers = true)]
    seconds: Duration,
    /// Where the random choices start
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Do not take the planner's schedule or start from it, even if it meets the target
    #[arg(long)]
    no_planner: bool,
    #[command(flatten)]
    proof: ProofFlag,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct SolveReport {
    file: String,
    found: bool,
    idle_time: Option<String>,
    lattice: Option<LatticeJson>,
    impossible: bool,
    #[serde(flatten)]
    range: RangeReport,
    attempts: u64,
    ruled_out_count: usize,
    ruled_out: Vec<LatticeJson>,
    seconds: f64,
    interrupted: bool,
    #[serde(flatten)]
    caveats: caveats::Report,
}

#[derive(Serialize)]
struct LatticeJson {
    step: String,
    cell: String,
    period: Option<String>,
    drift: Option<String>,
}

impl From<&Setting> for LatticeJson {
    fn from(Setting { step, cell, period, drift }: &Setting) -> Self {
        let [period, drift] = [period, drift].map(|value| value.as_ref().map(Number::to_string));
        Self { step: step.to_string(), cell: cell.to_string(), period, drift }
    }
}

impl Solve {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        self.output.destination.check()?;
        let files = self.proof.files()?;
        let (opened, control) = streams::open_within(&self.file, Some(self.seconds))?;
        let mut given = opened.schedule.clone();
        set_target(&mut given, self.target.as_ref())?;
        let options = SolveOptions {
            seed: self.seed,
            locked: search::locked_agents(&given, &self.lock)?,
            asks_the_planner: !self.no_planner,
            known: None,
            proof_folder: files.as_ref().map(|files| files.folder().into()),
            fixed: Fixed {
                grid: self.grid.clone(),
                period: self.period.clone(),
                drift: self.drift.clone(),
            },
        };
        let _interruptions = Interruptions::catch(&control);
        let mut line = ProgressLine::on_standard_error();
        let mut next_log_line = Duration::ZERO;
        let mut ruled_out = Vec::new();
        let ended = solve(&given, &options, &control, |status| {
            if let SolveStatus { trying: Some(setting), elapsed, ruled_out, .. } = status {
                let seconds = elapsed.as_secs_f64();
                let is_due = *elapsed >= next_log_line;
                line.show(
                    &format!("{seconds:6.1} s {ruled_out:6} ruled out   trying {setting}"),
                    is_due,
                );
                if is_due {
                    next_log_line = *elapsed + LOG_INTERVAL;
                }
            }
            let room = MAX_LISTED - ruled_out.len();
            ruled_out.extend(status.newly_ruled_out.iter().take(room).map(LatticeJson::from));
        });
        line.keep();
        let status = ended.map_err(|error| {
            let remedy =
                if error == SolveError::NoTarget { "; give one with --target" } else { "" };
            streams::about(&self.file, format_args!("{error}{remedy}"))
        })?;
        let solution = status.solution();
        let report = SolveReport {
            file: self.file.display().to_string(),
            found: solution.is_some(),
            idle_time: solution.map(|solution| solution.idle_time.to_string()),
            lattice: solution.and_then(|solution| solution.setting()).map(LatticeJson::from),
            impossible: status.is_impossible(),
            range: status.range.as_ref().map(RangeReport::of).unwrap_or_default(),
            attempts: status.attempts,
            ruled_out_count: status.ruled_out,
            ruled_out,
            seconds: status.elapsed.as_millis() as f64 / 1000.0,
            interrupted: status.cutoff == Some(Cutoff::Interrupted),
            caveats: caveats::Report::of(&given),
        };
        let outcome = if let Some(solution) = solution {
            let mut schedule = solution.schedule.clone();
            forget_stale_description(&mut schedule);
            let text = ScheduleText::new(rewrite(&opened.text, &schedule))?;
            self.output.write_or_print(&text, &report)?;
            Outcome::Success
        } else {
            self.output.print_without_a_schedule(&report)?;
            Outcome::Missed
        };
        let lattices = status.lattices_ruled_out().filter(|_| !given.has_units());
        lattices.into_iter().for_each(streams::remark);
        streams::remark(status.summary(&given.notation()));
        if solution.is_some() {
            caveats::remark_on_speeds(&given, &options.locked);
        }
        caveats::remark(&given, ZonesFrom::File);
        if let Some(files) = files.filter(|_| solution.is_none()) {
            save_proof(
                &files,
                status.range.as_ref().and_then(|range| range.certificate.as_deref()),
            )?;
        }
        Ok(outcome)
    }
}
