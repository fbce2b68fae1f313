//! What `picket plan` says, for people and as JSON. The keys are a promise: add to them, never change them.

use serde::Serialize;

use crate::cli::search::{SearchEffort, Searched};
use crate::cli::{caveats, streams};
use crate::number::Number;
use crate::search::plan::{Feasibility, Plan, RankedStrategy, ZoneChange};

/// How many of the planner's candidates, and of the zones, are listed.
const LISTED: usize = 10;

pub(super) fn say(plan: &Plan, changes: &[ZoneChange]) {
    let quantity = plan.grade.quantity();
    let notation = plan.schedule.notation();
    let scores = notation.for_column(plan.candidates.iter().map(RankedStrategy::score));
    let candidate = |it: &RankedStrategy| [it.name.clone(), scores.readable(quantity, it.score())];
    let mut rows = first_rows(["strategy", plan.grade.measure()], &plan.candidates, candidate);
    if let Some(bound) = &plan.bound {
        let value =
            bound.value.finite().map_or("∞".into(), |value| scores.brief(quantity, value));
        rows.push(["lower bound".into(), format!("{value}: {}", bound.reason)]);
    }
    table(&rows);
    if !changes.is_empty() {
        let headings = ["longest wait", "before", "after", "target"];
        table(&first_rows(headings, changes, |change| change.in_words(&notation)));
    }
    let hiring = plan.hiring.iter().map(|it| [it.answer(), it.certainty().into()].join(" "));
    for line in hiring.chain([plan.to_string()]).chain(plan.remarks()) {
        streams::remark(streams::inert(line.trim_end()));
    }
}

/// Headings, the rows of the first items, and how many more there are.
fn first_rows<T, const N: usize>(
    headings: [&str; N],
    items: &[T],
    row: impl Fn(&T) -> [String; N],
) -> Vec<[String; N]> {
    let more = items.len().checked_sub(LISTED).filter(|&more| more > 0).map(|more| {
        std::array::from_fn(
            |column| if column == 0 { format!("and {more} more") } else { String::new() },
        )
    });
    let listed = items.iter().take(LISTED).map(row);
    std::iter::once(headings.map(String::from)).chain(listed).chain(more).collect()
}

/// Prints rows in columns, and an empty line.
fn table<const N: usize>(rows: &[[String; N]]) {
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    for row in rows {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}"));
        streams::remark(streams::inert(cells.collect::<Vec<_>>().join("  ").trim_end()));
    }
    streams::remark("");
}

#[derive(Serialize)]
pub(super) struct PlanReport<'a> {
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
    start_idle_time: Option<String>,
    hired: Option<usize>,
    fewest: Option<bool>,
    spare: Vec<String>,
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
    pub(super) fn of(plan: &'a Plan, changes: &[ZoneChange], searched: Option<&Searched>) -> Self {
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
            start_idle_time: changes.iter().map(|it| &it.before).max().map(ToString::to_string),
            hired: plan.hiring.as_ref().map(|hiring| hiring.count),
            fewest: plan.hiring.as_ref().map(|_| plan.hires_the_fewest()),
            spare: plan.spare().iter().map(|&agent| schedule.agent_name(agent)).collect(),
            caveats: caveats::Report::of(schedule),
            search: searched.map(Searched::effort),
        }
    }
}
