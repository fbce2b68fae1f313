//! `picket plan`.

use std::time::Duration;
use std::{panic, thread};

use serde::Serialize;

use super::arguments::positive;
use super::caveats::{self, ZonesFrom};
use super::output::Output;
use super::search::{self, SearchEffort, Searched};
use super::{Failure, Outcome, streams};
use crate::control::Control;
use crate::file::ScheduleText;
use crate::input::{TypedZones, parse_list, team};
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Problem, Schedule};
use crate::search::improve::ImproveOptions;
use crate::search::plan::{Feasibility, Plan, RankedStrategy, Repertoire};
use crate::search::prove::{BoundOptions, bound_with};

/// How many of the planner's candidates are listed.
const CANDIDATES: usize = 10;

#[derive(Debug, clap::Args)]
pub(super) struct Design {
    /// segment, circle or one-way-circle
    #[arg(long, value_name = "KIND")]
    fence: FenceKind,
    /// The length of the fence
    #[arg(long, value_name = "L", value_parser = positive, allow_negative_numbers = true)]
    length: Number,
    /// The agents' top speeds
    #[arg(long, value_name = "V,V,…", allow_hyphen_values = true)]
    speeds: String,
    /// How far the agents see both ways: one for all, or one each
    #[arg(long, value_name = "R,R,…", allow_hyphen_values = true)]
    sight: Option<String>,
    /// Watch only a stretch FROM..TO or a station AT, with any target of its own after a colon; repeatable
    #[arg(long = "zone", value_name = "ZONE", allow_hyphen_values = true)]
    zones: Vec<String>,
    /// The idle time to meet, for zones without a target of their own
    #[arg(long, value_name = "I", value_parser = positive, allow_negative_numbers = true)]
    target: Option<Number>,
    /// Use only the textbook strategies, such as the partition and the runners
    #[arg(long)]
    no_records: bool,
    /// For this many seconds, search for a better schedule and prove a higher bound
    #[arg(long, value_name = "SECONDS", value_parser = search::seconds)]
    improve: Option<Duration>,
    /// With --improve, give the very lowest result, not the simplest within 0.5% of it
    #[arg(long, requires = "improve")]
    lowest: bool,
    #[command(flatten)]
    output: Output,
}

impl Design {
    fn problem(&self) -> Result<Problem, Failure> {
        let fence = Fence::new(self.fence, self.length.clone())?;
        let speeds = parse_list(&self.speeds).map_err(|cause| format!("--speeds: {cause}"))?;
        let team = parse_list(self.sight.as_deref().unwrap_or_default())
            .and_then(|sights| team(speeds, &sights))
            .map_err(|cause| format!("--sight: {cause}"))?;
        let zones = TypedZones { texts: self.zones.clone(), stations: Vec::new() };
        let zones = zones
            .on(&Schedule::new(fence.clone(), []), &Number::ZERO)
            .map_err(|cause| format!("--zone {cause}"))?;
        Ok(Problem { fence, zones, target: self.target.clone(), horizon: None, team })
    }

    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let problem = self.problem()?;
        self.output.destination.check()?;
        let mut plan =
            Plan::supervised(&problem, Repertoire::unless(self.no_records), &Control::default())?;
        let searched = self.improve.map(|time| self.search(&mut plan, time)).transpose()?;
        let text = ScheduleText::new(plan.schedule.to_toml())?;
        let report = PlanReport::of(&plan, searched.as_ref());
        if searched.is_some() {
            self.output.write_or_print(&text, &report)?;
        } else {
            self.output.write(&text, &report)?;
        }
        comment_on(&plan);
        if plan.verdict() == Some(Feasibility::Unknown) && searched.is_none() {
            streams::remark(
                "`--improve 30` would look for a better schedule, and for a proof that there is none.",
            );
        }
        caveats::remark(&plan.schedule, ZonesFrom::Flags);
        if let Some(searched) = &searched {
            searched.remark_on_concession(&plan.schedule.notation());
        }
        Ok(if plan.verdict().is_none_or(|verdict| verdict == Feasibility::Met) {
            Outcome::Success
        } else {
            Outcome::Missed
        })
    }

    fn search(&self, plan: &mut Plan, time: Duration) -> Result<Searched, Failure> {
        let planner = Some(Repertoire::unless(self.no_records));
        let options = ImproveOptions { planner, lowest: self.lowest, ..ImproveOptions::default() };
        let control = Control::within(time);
        let problem = plan.schedule.problem();
        let (searched, proven) = thread::scope(|scope| {
            let prover = scope
                .spawn(|| bound_with(&problem, BoundOptions::beside_a_search(), &control, |_| ()));
            let searched = search::run(&plan.schedule, &options, &control);
            control.stop();
            (searched, prover.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
        });
        let searched = searched?;
        // A failed proof must not cost the schedule that the search has found.
        match proven {
            Ok(status) => {
                if !status.obstacle().is_empty() {
                    streams::remark(format_args!("The bound stopped rising.{}", status.obstacle()));
                }
                plan.bound = status.bound.or(plan.bound.take());
            }
            Err(error) => streams::remark(format_args!("The bound was not raised: {error}.")),
        }
        if let (Some(best), Some(status)) = (searched.best(), &searched.status) {
            let start = status.ancestor.name().unwrap_or(plan.strategy()).to_owned();
            plan.set_winner(&start, best.schedule.clone(), best.grade.clone());
        }
        Ok(searched)
    }
}

fn comment_on(plan: &Plan) {
    let width =
        plan.candidates.iter().map(|candidate| candidate.name.len()).max().unwrap_or(0).max(12);
    let row = |name: &str, value: &str| streams::remark(format_args!("{name:width$}  {value}"));
    row("strategy", plan.grade.measure());
    for candidate in plan.candidates.iter().take(CANDIDATES) {
        row(&candidate.name, &candidate.score().readable());
    }
    if plan.candidates.len() > CANDIDATES {
        row(&format!("and {} more", plan.candidates.len() - CANDIDATES), "");
    }
    if let Some(bound) = &plan.bound {
        row(
            "lower bound",
            &format!("{}: {}", bound.value.brief(&plan.schedule.notation()), bound.reason),
        );
    }
    streams::remark(format_args!("\n{plan}"));
}

#[derive(Serialize)]
struct PlanReport<'a> {
    fence: &'static str,
    length: String,
    agents: usize,
    strategy: &'a str,
    idle_time: String,
    worst_ratio: Option<String>,
    candidates: Vec<ListedCandidate<'a>>,
    lower_bound: Option<String>,
    worst_ratio_bound: Option<String>,
    optimal: bool,
    target: Option<String>,
    verdict: Option<&'static str>,
    #[serde(flatten)]
    caveats: caveats::Report,
    search: Option<SearchEffort>,
}

#[derive(Serialize)]
struct ListedCandidate<'a> {
    strategy: &'a str,
    idle_time: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    worst_ratio: Option<String>,
}

impl<'a> PlanReport<'a> {
    fn of(plan: &'a Plan, searched: Option<&Searched>) -> Self {
        let entry = |candidate: &'a RankedStrategy| ListedCandidate {
            strategy: &candidate.name,
            idle_time: candidate.idle_time.to_string(),
            worst_ratio: candidate.worst_ratio.as_ref().map(Number::to_string),
        };
        let (schedule, ListedCandidate { strategy, idle_time, worst_ratio }) =
            (&plan.schedule, entry(plan.winner()));
        let bound = plan.bound.as_ref().map(|bound| bound.value.to_string());
        let (lower_bound, worst_ratio_bound) =
            if plan.grade.worst_ratio.is_some() { (None, bound) } else { (bound, None) };
        Self {
            fence: schedule.fence.kind.keyword(),
            length: schedule.fence.length().to_string(),
            agents: schedule.agents.len(),
            strategy,
            idle_time,
            worst_ratio,
            candidates: plan.candidates.iter().map(entry).collect(),
            lower_bound,
            worst_ratio_bound,
            optimal: plan.grade.optimal,
            target: schedule.target().map(Number::to_string),
            verdict: plan.verdict().map(|verdict| match verdict {
                Feasibility::Met => "met",
                Feasibility::Impossible => "impossible",
                Feasibility::Unknown => "unknown",
            }),
            caveats: caveats::Report::of(schedule),
            search: searched.map(Searched::effort),
        }
    }
}
