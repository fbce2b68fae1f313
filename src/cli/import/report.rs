//! What `picket import` says, for people and as JSON. The keys are a promise: add to them, never change them.

use std::path::PathBuf;

use serde::Serialize;

use crate::cli::streams;
use crate::import::{self, Deadlines, Imported, Miss, Report, StationVisits, Waits};
use crate::number::Number;

#[derive(Serialize)]
pub(super) struct ImportReport {
    /// The first of the files.
    file: String,
    files: Vec<String>,
    /// The columns that were read, for each file.
    columns: Vec<Vec<TakenColumn>>,
    fence: &'static str,
    length: String,
    precision: Option<String>,
    unwrapped: bool,
    agents: usize,
    names: Vec<String>,
    speeds: Vec<String>,
    usual_speeds: Vec<String>,
    paths: usize,
    legs: usize,
    horizon: Option<String>,
    valid: bool,
    longest_wait: Option<WaitJson>,
    longest_wait_between_visits: Option<WaitJson>,
    stations: Vec<StationJson>,
    target: Option<String>,
    meets_target: Option<bool>,
    /// `None` if there are too many to list.
    missed_waits: Option<Vec<MissJson>>,
    remarks: Vec<String>,
    /// All that is said on standard error.
    #[serde(skip)]
    lines: Vec<String>,
}

#[derive(Serialize)]
struct TakenColumn {
    role: &'static str,
    /// The column's number, from 1.
    number: usize,
}

#[derive(Serialize)]
struct WaitJson {
    length: String,
    position: String,
    coordinates: Option<[f64; 2]>,
    from: String,
    to: String,
    before: Option<String>,
    after: Option<String>,
}

#[derive(Serialize)]
struct StationJson {
    name: String,
    position: String,
    visits: usize,
    longest_wait: String,
}

impl From<StationVisits> for StationJson {
    fn from(StationVisits { name, position, tally }: StationVisits) -> Self {
        let longest_wait = tally.worst_gap.to_string();
        Self { name, position: position.to_string(), visits: tally.visits, longest_wait }
    }
}

#[derive(Serialize)]
struct MissJson {
    #[serde(flatten)]
    longest: WaitJson,
    stretch: [String; 2],
    zone: Option<String>,
    target: String,
}

impl From<Miss> for MissJson {
    fn from(Miss { longest, stretch, zone, target }: Miss) -> Self {
        let stretch = [stretch.start, stretch.end].map(|end| end.to_string());
        Self { longest: longest.into(), stretch, zone, target: target.to_string() }
    }
}

impl From<import::Wait> for WaitJson {
    fn from(import::Wait { gap, position, place, from, to, before, after }: import::Wait) -> Self {
        Self {
            length: gap.length.to_string(),
            position: position.to_string(),
            coordinates: place,
            from,
            to,
            before,
            after,
        }
    }
}

impl ImportReport {
    pub(super) fn new(files: &[PathBuf], imported: &Imported, report: Report) -> Self {
        let Imported { schedule, sources, remarks, .. } = imported;
        let Report { broken_rule, waits, findings, deadlines } = report;
        let valid = broken_rule.is_none();
        let about = |log: Option<usize>, text: &dyn std::fmt::Display| match log {
            Some(log) => format!("{}: {text}", streams::name(&files[log]).display()),
            None => format!("picket: {text}"),
        };
        let only = (files.len() == 1).then_some(0);

        let mut lines: Vec<String> = if sources.iter().all(|source| source == &sources[0]) {
            vec![sources[0].description.clone()]
        } else {
            sources
                .iter()
                .enumerate()
                .map(|(log, source)| about(Some(log), &source.description))
                .collect()
        };
        lines.extend(imported.summary("Imported").into_iter().chain(broken_rule).chain(findings));
        lines.extend(imported.describe_deadlines(&deadlines));
        let Deadlines { stations, are_met, misses } = deadlines;
        lines.extend(remarks.iter().map(|remark| about(remark.log.or(only), remark)));

        let Waits { longest, between_visits } =
            waits.unwrap_or(Waits { longest: None, between_visits: None });
        let column = |&(role, index): &(import::Role, usize)| TakenColumn {
            role: role.word(),
            number: index + 1,
        };
        let files: Vec<String> = files.iter().map(|path| path.display().to_string()).collect();
        Self {
            file: files[0].clone(),
            files,
            columns: sources
                .iter()
                .map(|source| source.columns.iter().map(column).collect())
                .collect(),
            fence: schedule.fence.kind.keyword(),
            length: schedule.fence.length().to_string(),
            precision: imported.precision().map(Number::to_string),
            unwrapped: imported.unwrapped_laps.is_some_and(|laps| laps > 0),
            agents: imported.first_paths().count(),
            names: imported.first_paths().map(|agent| schedule.agent_name(agent)).collect(),
            speeds: imported
                .first_paths()
                .map(|agent| schedule.agents[agent].speed().to_string())
                .collect(),
            usual_speeds: imported.usual_speeds.iter().map(Number::to_string).collect(),
            paths: schedule.agents.len(),
            legs: schedule.leg_count(),
            horizon: schedule.horizon().map(Number::to_string),
            valid,
            longest_wait: longest.map(WaitJson::from),
            longest_wait_between_visits: between_visits.map(WaitJson::from),
            stations: stations.into_iter().map(StationJson::from).collect(),
            target: schedule.target().map(Number::to_string),
            meets_target: are_met,
            missed_waits: misses.map(|misses| misses.into_iter().map(MissJson::from).collect()),
            remarks: remarks.iter().map(ToString::to_string).collect(),
            lines,
        }
    }

    pub(super) fn say(&self) {
        for line in &self.lines {
            streams::remark(streams::inert(line));
        }
    }
}
