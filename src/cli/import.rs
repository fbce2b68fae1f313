//! `picket import`.

use std::path::PathBuf;

use serde::Serialize;

use super::arguments::{FenceFlags, positive};
use super::output::Output;
use super::{Failure, Outcome, streams};
use crate::construct::presets::parse_list;
use crate::file::log::{self, DecimalMark, Role};
use crate::file::{ScheduleText, check_spares_log, decode};
use crate::number::Number;
use crate::wording::count;

#[derive(Debug, clap::Args)]
pub(super) struct Import {
    /// A table with a header and one sample a row; - reads standard input
    log: PathBuf,
    #[command(flatten)]
    fence: FenceFlags,
    /// What one unit of the time column is, such as 1/25 for frames
    #[arg(long, value_name = "U", default_value = "1", value_parser = positive, allow_negative_numbers = true)]
    time_unit: Number,
    /// The heading of the column that names the agent
    #[arg(long, value_name = "HEADING")]
    agent_column: Option<String>,
    /// The heading of the column of times
    #[arg(long, value_name = "HEADING")]
    time_column: Option<String>,
    /// The heading of the column of positions
    #[arg(long, value_name = "HEADING")]
    position_column: Option<String>,
    /// One top speed for all, or one for each in the order of their names [default: each one's fastest leg]
    #[arg(long, alias = "speed", value_name = "V,V,…")]
    speeds: Option<String>,
    /// The decimal mark, where the numbers do not show it
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<DecimalMark>,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Report<'a> {
    file: String,
    fence: &'static str,
    length: String,
    agents: usize,
    names: Vec<String>,
    speeds: Vec<String>,
    legs: usize,
    horizon: Option<String>,
    valid: bool,
    remarks: &'a [String],
}

impl Import {
    pub(super) fn run(self) -> Result<Outcome, Failure> {
        let headings =
            Role::ALL.into_iter().zip([self.agent_column, self.time_column, self.position_column]);
        let options = log::Options {
            time_unit: self.time_unit,
            columns: headings.filter_map(|(role, heading)| Some((role, heading?))).collect(),
            speeds: parse_list(self.speeds.as_deref().unwrap_or_default())
                .map_err(|cause| format!("--speeds: {cause}"))?,
            decimal_mark: self.decimal,
            ..log::Options::new(self.fence.fence()?)
        };
        let name = streams::name(&self.log);
        let bytes = streams::read(&self.log)?;
        let imported = decode(&bytes)
            .and_then(|text| log::import(&text, &options))
            .map_err(|error| error.in_file(name))?;
        let schedule = &imported.schedule;
        if let Some(path) = self.output.destination.file() {
            check_spares_log(path, &bytes)?;
        }
        let violations = schedule.violations();
        let report = Report {
            file: self.log.display().to_string(),
            fence: schedule.fence.kind.keyword(),
            length: schedule.fence.length().to_string(),
            agents: schedule.agents.len(),
            names: (0..schedule.agents.len()).map(|agent| schedule.agent_name(agent)).collect(),
            speeds: schedule.agents().map(|agent| agent.speed().to_string()).collect(),
            legs: schedule.leg_count(),
            horizon: schedule.horizon().map(Number::to_string),
            valid: violations.is_empty(),
            remarks: &imported.remarks,
        };
        self.output.write(&ScheduleText::new(schedule.to_toml())?, &report)?;
        for remark in &imported.remarks {
            streams::remark(format_args!("{}: {remark}", name.display()));
        }
        let horizon = schedule.horizon().map(Number::brief).unwrap_or_default();
        streams::remark(format_args!(
            "Imported {} with {}, over a time of {horizon}.",
            count(schedule.agents.len(), "agent"),
            count(schedule.leg_count(), "leg")
        ));
        if let Some(first) = violations.first() {
            streams::remark(streams::inert(&format!(
                "It breaks a rule, first at {}.",
                first.describe(schedule)
            )));
        }
        Ok(Outcome::Success)
    }
}
