//! The report of `picket check --json`. Its keys are a promise: add to them, never change them.

use std::path::Path;

use serde::Serialize;

use crate::construct::Yardsticks;
use crate::coverage::{self, Coverage};
use crate::number::Number;
use crate::schedule::{Point, Rule, Schedule};

/// Time and position.
type Pair = [String; 2];

#[derive(Serialize)]
struct Report<'a> {
    file: String,
    title: Option<&'a str>,
    fence: &'static str,
    length: String,
    agents: usize,
    valid: bool,
    violations: Vec<Violation>,
    idle_time: String,
    rho: Option<String>,
    lower_bound: Option<String>,
    period: Option<String>,
    drift: Option<String>,
    horizon: Option<String>,
    target: Option<String>,
    meets_target: Option<bool>,
    critical_points: Vec<Pair>,
    critical_stretches: Vec<Vec<Pair>>,
    unvisited: Vec<[String; 2]>,
    uncovered: Option<Vec<Vec<Pair>>>,
    uncovered_holes: Option<Vec<Vec<Vec<Pair>>>>,
    uncovered_area: Option<String>,
    critical_point_gaps: Vec<Gap>,
    critical_stretch_gaps: Vec<Gap>,
    uncovered_gaps: Option<Vec<Gap>>,
}

#[derive(Serialize)]
struct Gap {
    position: String,
    start: String,
    end: String,
    length: String,
    before: Option<Visit>,
    after: Option<Visit>,
}

#[derive(Serialize)]
struct Visit {
    agent: String,
    agent_number: usize,
    leg: usize,
}

impl Gap {
    fn new(gap: &coverage::Gap, schedule: &Schedule) -> Self {
        let visit = |visit: &coverage::Visit| Visit {
            agent: schedule.agent_name(visit.agent),
            agent_number: visit.agent + 1,
            leg: visit.leg + 1,
        };
        Self {
            position: gap.position.to_string(),
            start: gap.start.to_string(),
            end: gap.end.to_string(),
            length: gap.length.to_string(),
            before: gap.before.as_ref().map(visit),
            after: gap.after.as_ref().map(visit),
        }
    }
}

#[derive(Serialize)]
struct Violation {
    agent: String,
    agent_number: usize,
    leg: usize,
    rule: &'static str,
    reason: String,
}

fn pairs(points: &[Point]) -> Vec<Pair> {
    points.iter().map(|point| [point.time.to_string(), point.position.to_string()]).collect()
}

pub(super) fn report(
    path: &Path,
    schedule: &Schedule,
    coverage: &Coverage,
) -> serde_json::Result<String> {
    let yardsticks = Yardsticks::of(schedule);
    let regions = || coverage.target().map(|_| coverage.uncovered().iter());
    let violations = coverage.violations().iter().map(|violation| Violation {
        agent: schedule.agent_name(violation.agent()),
        agent_number: violation.agent() + 1,
        leg: violation.leg() + 1,
        rule: match violation.rule() {
            Rule::SpeedLimit => "speed-limit",
            Rule::OnFence => "on-fence",
            Rule::OneWay => "one-way",
            Rule::Closed => "closed",
        },
        reason: violation.to_string(),
    });
    let gaps = |gap_of: fn(&Coverage, usize) -> Option<coverage::Gap>| {
        (0..)
            .map_while(|index| gap_of(coverage, index))
            .map(|gap| Gap::new(&gap, schedule))
            .collect()
    };
    serde_json::to_string(&Report {
        file: path.display().to_string(),
        title: schedule.title(),
        fence: schedule.fence.kind.keyword(),
        length: schedule.fence.length().to_string(),
        agents: schedule.agents.len(),
        valid: coverage.violations().is_empty(),
        violations: violations.collect(),
        idle_time: coverage.idle_time().to_string(),
        rho: yardsticks.rho(coverage.idle_time()).map(|rho| rho.to_string()),
        lower_bound: yardsticks.bound.map(|bound| bound.value.to_string()),
        period: coverage.period().map(Number::to_string),
        drift: coverage.drift().map(Number::to_string),
        horizon: schedule.horizon().map(Number::to_string),
        target: coverage.target().map(Number::to_string),
        meets_target: coverage.meets_target(),
        critical_points: pairs(coverage.critical_points()),
        critical_stretches: coverage.critical_stretches().iter().map(|ends| pairs(ends)).collect(),
        unvisited: coverage
            .unvisited()
            .iter()
            .map(|stretch| [stretch.start.to_string(), stretch.end.to_string()])
            .collect(),
        uncovered: regions().map(|regions| regions.map(|region| pairs(region.outline())).collect()),
        uncovered_holes: regions()
            .map(|regions| regions.map(|region| region.holes().map(pairs).collect()).collect()),
        uncovered_area: coverage
            .target()
            .and_then(|_| coverage.uncovered_area())
            .map(|area| area.to_string()),
        critical_point_gaps: gaps(Coverage::gap_of_point),
        critical_stretch_gaps: gaps(Coverage::gap_of_stretch),
        uncovered_gaps: regions()
            .map(|regions| regions.map(|region| Gap::new(region.worst_gap(), schedule)).collect()),
    })
}
