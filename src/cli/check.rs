//! `picket check`, and its report for people.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use super::arguments::positive;
use super::{Failure, Outcome, json, streams};
use crate::construct::Yardsticks;
use crate::coverage::{Coverage, Gap, Region};
use crate::number::Number;
use crate::schedule::{Point, Schedule};
use crate::wording::count;

/// How many entries of a list the text shows.
const LISTED: usize = 12;

#[derive(Debug, clap::Args)]
pub(super) struct Check {
    /// Schedule files; - reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The idle time to meet, in place of the file's own
    #[arg(long, value_name = "I", value_parser = positive, allow_negative_numbers = true)]
    target: Option<Number>,
    /// Print one JSON object a line, with every list in full
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(super) fn run(&self) -> Result<Outcome, Failure> {
        let mut worst = Outcome::Success;
        for (index, path) in self.files.iter().enumerate() {
            let outcome = match analyse(path, self.target.as_ref()) {
                Ok((schedule, coverage)) => {
                    let report = if self.json {
                        json::report(path, &schedule, &coverage)?
                    } else {
                        text(path, &schedule, &coverage)
                    };
                    streams::print(&format!(
                        "{}{report}\n",
                        if index > 0 && !self.json { "\n" } else { "" }
                    ))?;
                    let passes =
                        coverage.violations().is_empty() && coverage.meets_target() != Some(false);
                    if passes { Outcome::Success } else { Outcome::Missed }
                }
                Err(failure) => failure.report(),
            };
            worst = worst.max(outcome);
        }
        Ok(worst)
    }
}

pub(super) fn analyse(
    path: &Path,
    target: Option<&Number>,
) -> Result<(Schedule, Coverage), Failure> {
    let mut schedule = streams::open(path)?.schedule;
    schedule.set_target(target.or(schedule.target()).cloned())?;
    let coverage = Coverage::of(&schedule).map_err(|error| streams::about(path, error))?;
    Ok((schedule, coverage))
}

/// Exact, unless that would fill the screen.
fn exactly(number: &Number) -> String {
    if number.digits() <= 100 {
        number.in_full()
    } else {
        format!("{} (--json has all its digits)", number.brief())
    }
}

fn text(path: &Path, schedule: &Schedule, coverage: &Coverage) -> String {
    let mut lines = vec![
        streams::name(path).display().to_string()
            + &schedule.title().map(|title| format!(": {title}")).unwrap_or_default(),
    ];
    let mut row = |name: &str, value: String| lines.push(format!("  {name:<20}{value}"));
    let yardsticks = Yardsticks::of(schedule);

    row("idle time", coverage.idle_time().finite().map_or("infinite".into(), exactly));
    if let Some((target, met)) = coverage.target().zip(coverage.meets_target()) {
        row("target", format!("{}, {}", target.brief(), if met { "met" } else { "missed" }));
    }
    let broken = coverage.violations().len();
    row(
        "rules",
        if broken == 0 {
            "all kept".into()
        } else {
            format!("not valid: {}", count(broken, "violation"))
        },
    );
    list(&mut row, coverage.violations().iter().map(|violation| violation.describe(schedule)));
    if let Some(rho) = yardsticks.rho(coverage.idle_time()) {
        row("rho", rho.readable());
    }
    if let Some(bound) = &yardsticks.bound {
        row("lower bound", format!("{}: {}", bound.value.brief(), bound.reason));
    }
    row("fence", format!("{}, {}", schedule.fence, count(schedule.agents.len(), "agent")));
    match (coverage.repeat(), schedule.horizon()) {
        (Some(repeat), _) if repeat.drift.is_zero() => row("period", repeat.period.brief()),
        (Some(repeat), _) => {
            row(
                "period",
                format!("{}, rotated by {}", repeat.period.brief(), repeat.drift.brief()),
            );
        }
        (None, horizon) => row("horizon", horizon.map(Number::brief).unwrap_or_default()),
    }

    let mut section =
        |name: &str, entries: &mut dyn ExactSizeIterator<Item = String>, detail: &str| {
            if entries.len() > 0 {
                row(name, format!("{}{detail}", entries.len()));
                list(&mut row, entries);
            }
        };
    let between = |from: String, to: String| format!("{from} to {to}");
    let whose = |place: String, gap: Option<Gap>| {
        place + &gap.map(|gap| format!(", {}", gap.describe_visitors(schedule))).unwrap_or_default()
    };
    section(
        "never visited",
        &mut coverage
            .unvisited()
            .iter()
            .map(|stretch| between(stretch.start.brief(), stretch.end.brief())),
        "",
    );
    section(
        "critical points",
        &mut coverage
            .critical_points()
            .iter()
            .enumerate()
            .map(|(index, point)| whose(point.brief(), coverage.gap_of_point(index))),
        ", as (time, position)",
    );
    section(
        "critical stretches",
        &mut coverage.critical_stretches().iter().enumerate().map(|(index, [from, to])| {
            whose(between(from.brief(), to.brief()), coverage.gap_of_stretch(index))
        }),
        "",
    );
    let area = coverage
        .uncovered_area()
        .map(|area| format!(", with area {}", area.brief()))
        .unwrap_or_default();
    let mut regions: Vec<&Region> = coverage.uncovered().iter().collect();
    regions.sort_by_key(|region| Reverse(&region.worst_gap().length));
    let describe = |region: &Region| {
        let gap = region.worst_gap();
        format!(
            "gap {}, {}: {}",
            gap.length.brief(),
            gap.describe_visitors(schedule),
            corners(region)
        )
    };
    section("uncovered regions", &mut regions.into_iter().map(describe), &area);
    lines.iter().map(|line| streams::inert(line)).collect::<Vec<_>>().join("\n")
}

fn list(row: &mut impl FnMut(&str, String), entries: impl ExactSizeIterator<Item = String>) {
    let shown = if entries.len() > LISTED { LISTED / 2 } else { LISTED };
    let left_out = entries.len().saturating_sub(shown);
    entries.take(shown).for_each(|entry| row("", format!("  {entry}")));
    if left_out > 0 {
        row("", format!("  and {left_out} more; --json lists them all"));
    }
}

fn corners(region: &Region) -> String {
    match region.outline() {
        [first, rest @ ..] if rest.len() > 3 => {
            format!("{} and {} more corners", first.brief(), rest.len())
        }
        corners => corners.iter().map(Point::brief).collect::<Vec<_>>().join(" "),
    }
}
