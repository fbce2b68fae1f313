//! `picket plan`.

use super::arguments::{FenceFlags, positive};
use super::destination::Destination;
use super::{Failure, Outcome, search, streams};
use crate::construct::plan::{Plan, Verdict};
use crate::construct::presets::parse_list;
use crate::file::ScheduleText;
use crate::number::Number;

/// How many of the planner's candidates are listed.
const CANDIDATES: usize = 10;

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
    #[arg(long, value_name = "SECONDS", value_parser = search::seconds)]
    improve: Option<std::time::Duration>,
    #[command(flatten)]
    destination: Destination,
}

impl Design {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let speeds = parse_list(&self.speeds).map_err(|cause| format!("--speeds: {cause}"))?;
        self.destination.check()?;
        let mut plan = Plan::new(&self.fence.fence()?, &speeds, self.target.clone())?;
        if let Some(time) = self.improve {
            let options = crate::improve::Options {
                time: Some(time),
                steps: None,
                seed: 0,
                locked: Vec::new(),
                use_planner: false,
            };
            if let Some(best) = search::run(&plan.schedule, &options)?.best().cloned()
                && let Some(idle_time) = best.idle_time.finite()
            {
                plan.crown(best.schedule, idle_time.clone());
            }
        }
        let text = ScheduleText::new(plan.schedule.to_toml())?;
        if self.improve.is_some() {
            self.destination.write_or_print(&text)?;
        } else {
            self.destination.write(&text)?;
        }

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
