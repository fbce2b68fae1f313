//! `picket improve`.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use super::caveats::{self, ZonesFrom};
use super::output::Output;
use super::{Failure, Outcome, search, streams};
use crate::bounds::Grade;
use crate::file::{ScheduleText, rewrite};
use crate::presets::forget_stale_description;
use crate::search::improve::{ImproveOptions, ImproveStatus};
use crate::search::plan::Repertoire;

const DEFAULT_TIME: Duration = Duration::from_secs(30);

#[derive(Debug, clap::Args)]
pub(super) struct Improve {
    /// A schedule file; - reads standard input
    file: PathBuf,
    /// How long to search; Ctrl+C stops sooner and keeps the best [default: 30, or no limit with --steps]
    #[arg(long, value_name = "S", value_parser = search::seconds, allow_negative_numbers = true)]
    seconds: Option<Duration>,
    /// Stop after this many steps; the same seed then gives the same result
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Where the random choices start
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Agents to leave as they are, by name or by number from 1
    #[arg(long, value_name = "AGENT,…", value_delimiter = ',')]
    lock: Vec<String>,
    /// Do not try the planner's schedule for this team as a start
    #[arg(long)]
    no_planner: bool,
    /// Let the planner use only the textbook strategies, and none of the records
    #[arg(long)]
    no_records: bool,
    /// Give the very lowest result, not the simplest within 0.5% of it
    #[arg(long)]
    lowest: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct ImproveReport {
    file: String,
    start_valid: Option<bool>,
    start_idle_time: Option<String>,
    idle_time: Option<String>,
    start_worst_ratio: Option<String>,
    worst_ratio: Option<String>,
    improved: bool,
    replaced_by: Option<String>,
    optimal: bool,
    #[serde(flatten)]
    caveats: caveats::Report,
    #[serde(flatten)]
    effort: search::SearchEffort,
}

impl Improve {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        self.output.destination.check()?;
        let time = self.seconds.or(self.steps.is_none().then_some(DEFAULT_TIME));
        let (opened, control) = streams::open_within(&self.file, time)?;
        let start = &opened.schedule;
        let options = ImproveOptions {
            steps: self.steps,
            seed: self.seed,
            locked: search::locked_agents(start, &self.lock)?,
            planner: (!self.no_planner).then_some(Repertoire::unless(self.no_records)),
            asks_the_solver: true,
            lowest: self.lowest,
        };
        let searched = search::run(start, &options, &control)
            .map_err(|error| streams::about(&self.file, error))?;
        let status = searched.status.as_ref();
        let start_valid = status.map(|status| !status.start_was_invalid);
        if start_valid == Some(false) && searched.best().is_none() {
            let cause = "it breaks a rule, and no valid schedule was found within the budget";
            return Err(streams::about(&self.file, cause).into());
        }
        let text = match searched.best().cloned() {
            Some(mut best) => {
                forget_stale_description(&mut best.schedule);
                ScheduleText::new(rewrite(&opened.text, &best.schedule))?
            }
            None => ScheduleText::as_opened(&opened)?,
        };
        let worst_ratio = |grade: &Grade| grade.worst_ratio.as_ref().map(ToString::to_string);
        let report = ImproveReport {
            file: self.file.display().to_string(),
            start_valid,
            start_idle_time: status.map(|status| status.start.idle_time.to_string()),
            idle_time: status.map(|status| status.idle_time().to_string()),
            start_worst_ratio: status.and_then(|status| worst_ratio(&status.start)),
            worst_ratio: status.and_then(|status| worst_ratio(status.grade())),
            improved: searched.best().is_some(),
            replaced_by: status.and_then(|status| status.ancestor.name().map(String::from)),
            optimal: status.is_some_and(ImproveStatus::is_optimal),
            caveats: caveats::Report::of(start),
            effort: searched.effort(),
        };
        self.output.write_or_print(&text, &report)?;
        streams::remark(status.map_or_else(
            || "The start had not been analysed yet, so it stays as it was.".into(),
            |status| status.summary(&start.notation()),
        ));
        searched.remark_on_concession(&start.notation());
        if searched.best().is_some() {
            caveats::remark_on_speeds(start, &options.locked);
        }
        caveats::remark(start, ZonesFrom::File);
        Ok(Outcome::Success)
    }
}
