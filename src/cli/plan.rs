//! `picket plan`.

use std::time::Duration;

use serde::Serialize;

use super::arguments::{FenceFlags, positive};
use super::output::Output;
use super::search::{self, Effort, Searched};
use super::{Failure, Outcome, streams};
use crate::construct::plan::{Candidate, Plan, Verdict};
use crate::construct::presets::parse_list;
use crate::file::ScheduleText;
use crate::improve::{ImproveError, Options};
use crate::number::Number;
use crate::schedule::Problem;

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
    improve: Option<Duration>,
    #[command(flatten)]
    output: Output,
}

impl Design {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let speeds = parse_list(&self.speeds).map_err(|cause| format!("--speeds: {cause}"))?;
        self.output.destination.check()?;
        let problem = Problem::ideal(self.fence.fence()?, speeds);
        let mut plan = Plan::new(&Problem { target: self.target.clone(), ..problem })?;
        let searched = self.improve.map(|time| improve(&mut plan, time)).transpose()?;
        let text = ScheduleText::new(plan.schedule.to_toml())?;
        let report = Report::of(&plan, searched.as_ref());
        if searched.is_some() {
            self.output.write_or_print(&text, &report)?;
        } else {
            self.output.write(&text, &report)?;
        }
        comment_on(&plan);
        Ok(if plan.verdict().is_none_or(|verdict| verdict == Verdict::Met) {
            Outcome::Success
        } else {
            Outcome::Missed
        })
    }
}

fn improve(plan: &mut Plan, time: Duration) -> Result<Searched, ImproveError> {
    let options =
        Options { time: Some(time), steps: None, seed: 0, locked: Vec::new(), use_planner: false };
    let searched = search::run(&plan.schedule, &options)?;
    if let Some(best) = searched.best()
        && let Some(idle_time) = best.idle_time.finite()
    {
        plan.crown(best.schedule.clone(), idle_time.clone(), best.optimal);
    }
    Ok(searched)
}

fn comment_on(plan: &Plan) {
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
}

#[derive(Serialize)]
struct Report<'a> {
    fence: &'static str,
    length: String,
    agents: usize,
    #[serde(flatten)]
    winner: Entry<'a>,
    candidates: Vec<Entry<'a>>,
    lower_bound: String,
    optimal: bool,
    target: Option<String>,
    verdict: Option<&'static str>,
    search: Option<Effort>,
}

#[derive(Serialize)]
struct Entry<'a> {
    strategy: &'a str,
    idle_time: String,
}

impl<'a> Report<'a> {
    fn of(plan: &'a Plan, searched: Option<&Searched>) -> Self {
        let entry = |candidate: &'a Candidate| Entry {
            strategy: &candidate.name,
            idle_time: candidate.idle_time.to_string(),
        };
        let schedule = &plan.schedule;
        Self {
            fence: schedule.fence.kind.keyword(),
            length: schedule.fence.length().to_string(),
            agents: schedule.agents.len(),
            winner: entry(plan.winner()),
            candidates: plan.candidates.iter().map(entry).collect(),
            lower_bound: plan.bound.value.to_string(),
            optimal: plan.optimal,
            target: schedule.target().map(Number::to_string),
            verdict: plan.verdict().map(|verdict| match verdict {
                Verdict::Met => "met",
                Verdict::Impossible => "impossible",
                Verdict::Unknown => "unknown",
            }),
            search: searched.map(Searched::effort),
        }
    }
}
