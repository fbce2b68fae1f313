//! `picket bound`, and what it shares with `solve`: the proof's files and the bound's keys in JSON.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use super::caveats::{self, ZonesFrom};
use super::output::print_json;
use super::progress::ProgressLine;
use super::signals::Interruptions;
use super::{Failure, Outcome, search, streams};
use crate::bounds::{Bound, Objective};
use crate::control::Cutoff;
use crate::file::{FileError, ProofFiles};
use crate::search::prove::{BoundOptions, BoundStatus, Certificate, bound_with};

#[derive(Debug, clap::Args)]
pub(super) struct RaiseBound {
    /// A schedule file with the fence, the zones and the agents; - reads standard input
    file: PathBuf,
    /// How long to work; Ctrl+C stops sooner and keeps the best
    #[arg(long, value_name = "S", default_value = "60", value_parser = search::seconds, allow_negative_numbers = true)]
    seconds: Duration,
    #[command(flatten)]
    proof: ProofFlag,
    /// Print a report in JSON
    #[arg(long)]
    json: bool,
}

#[derive(Debug, clap::Args)]
pub(super) struct ProofFlag {
    /// Write the refuted formula as STEM.cnf and its proof as STEM.lrat, for another checker
    #[arg(long, value_name = "STEM")]
    proof: Option<PathBuf>,
}

/// The range in which the best possible score lies, as keys of a JSON report.
#[derive(Default, Serialize)]
pub(super) struct RangeReport {
    lower_bound: Option<String>,
    worst_ratio_bound: Option<String>,
    best_idle_time: Option<String>,
    best_worst_ratio: Option<String>,
}

#[derive(Serialize)]
struct BoundReport {
    file: String,
    #[serde(flatten)]
    range: RangeReport,
    impossible: bool,
    attempts: u64,
    seconds: f64,
    interrupted: bool,
    #[serde(flatten)]
    caveats: caveats::Report,
}

impl RangeReport {
    pub(super) fn of(status: &BoundStatus) -> Self {
        let text = |bound: Option<&Bound>| bound.map(|bound| bound.value.to_string());
        let best = status.best.finite().map(ToString::to_string);
        let (best_idle_time, best_worst_ratio) =
            if status.objective == Objective::IdleTime { (best, None) } else { (None, best) };
        Self {
            lower_bound: text(status.lower_bound()),
            worst_ratio_bound: text(status.worst_ratio_bound()),
            best_idle_time,
            best_worst_ratio,
        }
    }
}

impl ProofFlag {
    /// The files that are asked for. Call it before a command spends its time.
    pub(super) fn files(&self) -> Result<Option<ProofFiles>, FileError> {
        self.proof.as_deref().map(ProofFiles::at).transpose()
    }
}

/// Writes the proof of a bound, or says that it has none.
pub(super) fn save_proof(
    files: &ProofFiles,
    certificate: Option<&Certificate>,
) -> Result<(), FileError> {
    if let Some(certificate) = certificate {
        files.save(&certificate.dimacs(), &certificate.proof)?;
        streams::remark(format_args!("Wrote {files}."));
    } else {
        streams::remark(format_args!(
            "Nothing here rests on a refuted formula, so {files} were not written."
        ));
    }
    Ok(())
}

impl RaiseBound {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let files = self.proof.files()?;
        let (opened, control) = streams::open_within(&self.file, Some(self.seconds))?;
        let given = &opened.schedule;
        let options = BoundOptions {
            schedule: Some(given.clone()),
            proof_folder: files.as_ref().map(|files| files.folder().into()),
            ..BoundOptions::default()
        };
        let interruptions = Interruptions::catch(&control);
        let mut line = ProgressLine::on_standard_error();
        let notation = given.notation();
        let mut shown = None;
        let ended = bound_with(&given.problem(), options, &control, |status| {
            if let Some(bound) = &status.bound {
                let seconds = status.elapsed.as_secs_f64();
                let text = format!(
                    "{seconds:6.1} s   {} {}",
                    bound.relation(),
                    bound.value.readable(&notation, status.objective.quantity())
                );
                line.show(&text, shown.replace(bound.clone()).as_ref() != Some(bound));
            }
        });
        line.keep();
        drop(interruptions);
        let status = ended.map_err(|error| streams::about(&self.file, error))?;
        if self.json {
            print_json(&BoundReport {
                file: self.file.display().to_string(),
                range: RangeReport::of(&status),
                impossible: status.is_impossible(),
                attempts: status.attempts,
                seconds: status.elapsed.as_millis() as f64 / 1000.0,
                interrupted: status.cutoff == Some(Cutoff::Interrupted),
                caveats: caveats::Report::of(given),
            })?;
        } else {
            let reason =
                status.bound.as_ref().map(|bound| format!("The bound: {}.\n", bound.reason));
            streams::print(&format!(
                "{}\n{}",
                status.summary(&notation),
                reason.unwrap_or_default()
            ))?;
        }
        caveats::remark(given, ZonesFrom::File);
        if let Some(files) = &files {
            save_proof(files, status.certificate.as_deref())?;
        }
        Ok(Outcome::Success)
    }
}
