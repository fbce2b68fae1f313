//! The commands that make a schedule: `presets`, `preset`, `plan` and `import`.

use std::path::PathBuf;

use super::arguments::positive;
use super::streams::{self, Destination};
use super::{Failure, Outcome, improve};
use crate::construct::plan::{Plan, Verdict};
use crate::construct::presets::{Preset, parse_list};
use crate::file::decode;
use crate::file::log::{self, DecimalMark, Role};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind};
use crate::wording::count;

/// How many of the planner's candidates are listed.
const CANDIDATES: usize = 10;

pub(super) fn list_presets() -> Result<Outcome, Failure> {
    let width = Preset::all().map(|preset| preset.name.len()).max().unwrap_or(0);
    let lines = Preset::all().map(|preset| {
        let settings: Vec<String> = preset
            .parameters
            .iter()
            .map(|parameter| format!("{}={}", parameter.name, parameter.default))
            .collect();
        format!("{:width$}  {:26}{}", preset.name, preset.title, settings.join(" "))
            .trim_end()
            .to_owned()
            + "\n"
    });
    streams::print(&lines.collect::<String>())?;
    Ok(Outcome::Success)
}

#[derive(Debug, clap::Args)]
pub(super) struct WritePreset {
    /// One of those that `picket presets` lists
    name: String,
    /// Its parameters
    #[arg(value_name = "KEY=VALUE")]
    settings: Vec<String>,
    #[command(flatten)]
    destination: Destination,
}

impl WritePreset {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        self.destination
            .write(&Preset::named(&self.name)?.defaults().with(&self.settings)?.build()?)?;
        Ok(Outcome::Success)
    }
}

#[derive(Debug, clap::Args)]
struct FenceFlags {
    /// segment, circle or one-way-circle
    #[arg(long, value_name = "KIND")]
    fence: FenceKind,
    /// The length of the fence
    #[arg(long, value_name = "L", value_parser = positive, allow_negative_numbers = true)]
    length: Number,
}

impl FenceFlags {
    fn fence(&self) -> Result<Fence, Failure> {
        Ok(Fence::new(self.fence, self.length.clone())?)
    }
}

#[derive(Debug, clap::Args)]
pub(super) struct Design {
    #[command(flatten)]
    fence: FenceFlags,
    /// The agents' top speeds
    #[arg(long, value_name = "V,V,…", allow_hyphen_values = true)]
    speeds: String,
    /// The idle time to meet
    #[arg(long, value_name = "I", value_parser = positive, allow_negative_numbers = true)]
    target: Option<Number>,
    /// Hand the winner to the search for this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = improve::seconds)]
    improve: Option<std::time::Duration>,
    #[command(flatten)]
    destination: Destination,
}

impl Design {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let speeds = parse_list(&self.speeds).map_err(|cause| format!("--speeds: {cause}"))?;
        let mut plan = Plan::new(&self.fence.fence()?, &speeds, self.target.clone())?;
        if let Some(time) = self.improve {
            let options = crate::improve::Options {
                time: Some(time),
                steps: None,
                seed: 0,
                locked: Vec::new(),
                use_planner: false,
            };
            if let Some(best) = improve::search(&plan.schedule, &options)?.best
                && let Some(idle_time) = best.idle_time.finite()
            {
                plan.crown(best.schedule, idle_time.clone());
            }
        }
        self.destination.write(&plan.schedule)?;

        let width =
            plan.candidates.iter().map(|candidate| candidate.name.len()).max().unwrap_or(0).max(12);
        let row = |name: &str, value: &str| streams::remark(format_args!("{name:width$}  {value}"));
        row("strategy", "idle time");
        for candidate in plan.candidates.iter().take(CANDIDATES) {
            row(&candidate.name, &candidate.idle_time.readable());
        }
        if plan.candidates.len() > CANDIDATES {
            row(&format!("and {} more", plan.candidates.len() - CANDIDATES), "");
        }
        row("lower bound", &format!("{}: {}", plan.bound.value.brief(), plan.bound.reason));
        streams::remark(format_args!("\n{plan}"));
        Ok(if plan.verdict().is_none_or(|verdict| verdict == Verdict::Met) {
            Outcome::Success
        } else {
            Outcome::Missed
        })
    }
}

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
    destination: Destination,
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
        let imported = decode(&streams::read(&self.log)?)
            .and_then(|text| log::import(&text, &options))
            .map_err(|error| error.in_file(name))?;
        let schedule = &imported.schedule;
        self.destination.write(schedule)?;
        for remark in &imported.remarks {
            streams::remark(format_args!("{}: {remark}", name.display()));
        }
        let horizon = schedule.horizon().map(Number::brief).unwrap_or_default();
        streams::remark(format_args!(
            "Imported {} with {}, over a time of {horizon}.",
            count(schedule.agents.len(), "agent"),
            count(schedule.leg_count(), "leg")
        ));
        if let Some(first) = schedule.violations().first() {
            streams::remark(streams::inert(&format!(
                "It breaks a rule, first at {}.",
                first.describe(schedule)
            )));
        }
        Ok(Outcome::Success)
    }
}
