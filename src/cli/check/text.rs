//! The report of `picket check` for people.

use std::ops::{ControlFlow, Range};
use std::path::Path;

use super::meter::Meter;
use crate::bounds::Baselines;
use crate::cli::streams;
use crate::coverage::{AnalysisError, IdleTime, Inspection, Region, Verdict, ZoneReport};
use crate::number::Number;
use crate::schedule::Schedule;
use crate::search::plan::Contingency;
use crate::units::{Notation, Quantity};
use crate::wording::count;

/// How many entries of a list are shown. A longer list shows half as many.
const LISTED: usize = 12;

pub(super) fn report(
    path: &Path,
    schedule: &Schedule,
    inspection: &mut Inspection<'_>,
    losses: Option<&[Contingency]>,
    meter: &Meter,
) -> Result<String, AnalysisError> {
    let title = schedule.title().map(|title| format!(": {title}")).unwrap_or_default();
    let notation = &schedule.notation();
    let mut page =
        TextReport { notation, lines: vec![streams::name(path).display().to_string() + &title] };
    let verdict = inspection.verdict().clone();
    let mut critical = TextReport { notation, lines: Vec::new() };
    // The two parts are written at once, since with thousands of agents each takes milliseconds.
    rayon::join(|| page.verdict(schedule, &verdict), || critical.critical(schedule, inspection))
        .1?;
    page.lines.append(&mut critical.lines);
    meter.announce("counting the uncovered regions");
    page.regions(schedule, inspection)?;
    page.losses(schedule, losses.unwrap_or_default());
    Ok(page.lines.iter().map(|line| streams::inert(line)).collect::<Vec<_>>().join("\n"))
}

struct TextReport<'a> {
    notation: &'a Notation,
    lines: Vec<String>,
}

impl TextReport<'_> {
    fn row(&mut self, name: &str, value: &str) {
        self.lines.push(format!("  {name:<20}{value}"));
    }

    /// The first entries of a list of so many.
    fn list(&mut self, total: usize, entries: impl IntoIterator<Item = String>) {
        let shown = if total > LISTED { LISTED / 2 } else { total };
        for entry in entries.into_iter().take(shown) {
            self.row("", &format!("  {entry}"));
        }
        if total > shown {
            self.row("", &format!("  and {} more; --json lists them all", total - shown));
        }
    }

    /// A list under a row that counts it, unless it is empty.
    fn section(
        &mut self,
        name: &str,
        total: usize,
        detail: &str,
        entries: impl IntoIterator<Item = String>,
    ) {
        if total > 0 {
            self.row(name, &format!("{total}{detail}"));
            self.list(total, entries);
        }
    }

    fn verdict(&mut self, schedule: &Schedule, verdict: &Verdict) {
        let Verdict { idle_time, repeat, violations, unvisited, .. } = verdict;
        let notation = self.notation;
        self.row(
            "idle time",
            &idle_time.finite().map_or("infinite".into(), |it| exactly(it, notation)),
        );
        self.targets(schedule, verdict);
        match violations.len() {
            0 => self.row("rules", "all kept"),
            broken => self.row("rules", &format!("not valid: {}", count(broken, "violation"))),
        }
        self.list(violations.len(), violations.iter().map(|broken| broken.describe(schedule)));
        let baselines = Baselines::of(&schedule.problem());
        if let Some(rho) = baselines.rho(idle_time) {
            self.row("rho", &rho.readable(notation, Quantity::Ratio));
        }
        if let Some(bound) = &baselines.bound {
            self.row("lower bound", &format!("{}: {}", bound.value.brief(notation), bound.reason));
        }
        self.row(
            "fence",
            &format!(
                "{}, {}",
                schedule.fence.describe(notation),
                count(schedule.team_size(), "agent")
            ),
        );
        match repeat {
            Some(repeat) if repeat.drift.is_zero() => {
                self.row("period", &notation.duration(&repeat.period));
            }
            Some(repeat) => {
                let (period, drift) =
                    (notation.duration(&repeat.period), notation.length(&repeat.drift));
                self.row("period", &format!("{period}, rotated by {drift}"));
            }
            None => self.row(
                "horizon",
                &schedule.horizon().map(|it| notation.duration(it)).unwrap_or_default(),
            ),
        }
        let stretches = unvisited.iter().map(|Range { start, end }| {
            if start == end {
                format!("at {}", notation.position(start))
            } else {
                format!("{} to {}", notation.position(start), notation.position(end))
            }
        });
        self.section("never visited", unvisited.len(), "", stretches);
    }

    fn targets(&mut self, schedule: &Schedule, verdict: &Verdict) {
        let reports = verdict.worst_zones_first(schedule);
        let notation = self.notation;
        let outcome = |report: &ZoneReport| outcome(report, notation);
        let column = notation.for_column(reports.iter().filter_map(|it| it.idle_time.finite()));
        if schedule.zones().is_empty() {
            return reports.iter().filter_map(outcome).for_each(|text| self.row("target", &text));
        }
        let missed = reports.iter().filter(|report| report.meets_target() == Some(false)).count();
        match verdict.meets_targets(schedule) {
            Some(true) => self.row("targets", "all met"),
            Some(false) => self.row("targets", &format!("missed in {}", count(missed, "zone"))),
            None => {}
        }
        if let Some(unwatched) = schedule.unwatched() {
            self.row("left out", &unwatched.to_string());
        }
        let describe = |report: &ZoneReport| {
            let (name, zone) = (schedule.zone_name(report.zone), &schedule.zones()[report.zone]);
            let target = outcome(report).map(|text| format!("; target {text}")).unwrap_or_default();
            format!(
                "{name}, {}: idle time {}{target}",
                zone.describe_place(notation),
                briefly(&report.idle_time, &column)
            )
        };
        let order = if reports.len() > 1 { ", the worst first" } else { "" };
        self.section("zones", reports.len(), order, reports.iter().map(describe));
    }

    /// Lists every agent's loss, however many, since the flag asks for just that.
    fn losses(&mut self, schedule: &Schedule, losses: &[Contingency]) {
        let notation = self.notation;
        let judged = |idle_time: &IdleTime, meets_target: Option<bool>| {
            let verdict =
                meets_target.map_or("", |is_met| if is_met { ", met" } else { ", missed" });
            briefly(idle_time, notation) + verdict
        };
        let firsts = schedule.team().map(|entries| entries.start);
        for (agent, contingency) in firsts.zip(losses) {
            let loss = &contingency.loss;
            let outcome = match contingency.better_plan() {
                _ if loss.makes_no_difference => {
                    briefly(&loss.idle_time, notation) + ", no difference"
                }
                Some(plan) => format!(
                    "{}; if the rest are planned again, {}",
                    judged(&loss.idle_time, loss.meets_target),
                    judged(&plan.idle_time, plan.meets_target)
                ),
                None => judged(&loss.idle_time, loss.meets_target),
            };
            self.row(
                if agent == 0 { "idle time without" } else { "" },
                &format!("{}: {outcome}", schedule.agent_name(agent)),
            );
        }
    }

    fn critical(
        &mut self,
        schedule: &Schedule,
        inspection: &mut Inspection<'_>,
    ) -> Result<(), AnalysisError> {
        let mut points = Vec::new();
        let mut stretches = Vec::new();
        inspection.each_critical_point(LISTED, |point, gap| {
            points.push(format!(
                "{}, {}",
                point.brief(self.notation),
                gap.describe_visitors(schedule)
            ));
            ControlFlow::Continue(())
        })?;
        inspection.each_critical_stretch(LISTED, |[from, to], gap| {
            let visitors = gap.describe_visitors(schedule);
            stretches.push(format!(
                "{} to {}, {visitors}",
                from.brief(self.notation),
                to.brief(self.notation)
            ));
            ControlFlow::Continue(())
        })?;
        self.section(
            "critical points",
            inspection.critical_point_count(),
            ", as (time, position)",
            points,
        );
        self.section("critical stretches", inspection.critical_stretch_count(), "", stretches);
        Ok(())
    }

    fn regions(
        &mut self,
        schedule: &Schedule,
        inspection: &mut Inspection<'_>,
    ) -> Result<(), AnalysisError> {
        let region_counts = inspection.region_counts(LISTED)?;
        let notation = self.notation;
        // Metres times seconds mean nothing to the reader of a plan.
        let area = (region_counts.area.filter(|_| !notation.has_units()))
            .map(|area| format!(", with area {}", area.brief()))
            .unwrap_or_default();
        let describe = |region: &Region| {
            let gap = region.worst_gap();
            let corners = corners(region, notation);
            format!(
                "gap {}, {}: {corners}",
                gap.length.brief(notation),
                gap.describe_visitors(schedule)
            )
        };
        self.section(
            "uncovered regions",
            region_counts.count,
            &area,
            region_counts.worst.iter().map(describe),
        );
        Ok(())
    }
}

/// `6, met`, unless there is no target.
fn outcome(report: &ZoneReport, notation: &Notation) -> Option<String> {
    let result = if report.meets_target()? { "met" } else { "missed" };
    Some(format!("{}, {result}", notation.duration(report.target.as_ref()?)))
}

fn briefly(idle_time: &IdleTime, notation: &Notation) -> String {
    idle_time.finite().map_or("infinite".into(), |time| notation.duration(time))
}

/// Exact, unless that would fill the screen or the schedule has units.
fn exactly(time: &Number, notation: &Notation) -> String {
    if time.digits() <= 100 || notation.has_units() {
        notation.in_full(Quantity::Duration, time)
    } else {
        format!("{} (--json has all its digits)", notation.duration(time))
    }
}

fn corners(region: &Region, notation: &Notation) -> String {
    match region.outline() {
        [first, rest @ ..] if rest.len() > 3 => {
            format!("{} and {} more corners", first.brief(notation), rest.len())
        }
        corners => corners.iter().map(|it| it.brief(notation)).collect::<Vec<_>>().join(" "),
    }
}
