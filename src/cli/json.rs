//! The report of `picket check --json`. Its keys are a promise: add to them, never change them.

mod object;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::caveats;
use crate::bounds::Baselines;
use crate::coverage::{self, AnalysisError, IdleTime, Inspection, Region, Verdict, ZoneReport};
use crate::number::Number;
use crate::schedule::{self, Point, Rule, Schedule};
use crate::search::plan::Contingency;
use object::{Object, Waiting};
use serde::{Serialize, Serializer};

/// Writes one line as it is worked out. The inner error is that of the writing.
pub(super) fn write(
    out: impl Write,
    path: &Path,
    schedule: &Schedule,
    inspection: &mut Inspection<'_>,
    losses: Option<&[Contingency]>,
) -> Result<io::Result<()>, AnalysisError> {
    let mut object = Object::new(out);
    let verdict = inspection.verdict().clone();
    write_verdict(&mut object, path, schedule, &verdict);
    if let Some(losses) = losses {
        let idle_times: Vec<_> = losses.iter().map(|it| AsString(&it.loss.idle_time)).collect();
        object.value("idle_time_without", &idle_times);
        let replanned = losses.iter().map(|it| Some(AsString(&it.replanned.as_ref()?.idle_time)));
        object.value("idle_time_replanned_without", &replanned.collect::<Vec<_>>());
    }

    let (mut point_gaps, mut stretch_gaps) = (Waiting::default(), Waiting::default());
    object.list("critical_points", |list| {
        inspection.each_critical_point(usize::MAX, |point, gap| {
            list.push(&pair(&point))?;
            point_gaps.push(&GapJson::new(&gap, schedule))
        })
    })?;
    object.list("critical_stretches", |list| {
        inspection.each_critical_stretch(usize::MAX, |ends, gap| {
            list.push(&pairs(&ends))?;
            stretch_gaps.push(&GapJson::new(&gap, schedule))
        })
    })?;
    let unvisited =
        verdict.unvisited.iter().map(|stretch| [&stretch.start, &stretch.end].map(AsString));
    object.value("unvisited", &unvisited.collect::<Vec<_>>());

    if schedule.has_a_target() {
        write_regions(&mut object, schedule, inspection)?;
    } else {
        for key in ["uncovered", "uncovered_holes", "uncovered_area", "uncovered_gaps"] {
            object.value(key, &());
        }
    }
    object.waiting_list("critical_point_gaps", point_gaps);
    object.waiting_list("critical_stretch_gaps", stretch_gaps);
    Ok(object.finish())
}

fn write_verdict(
    object: &mut Object<impl Write>,
    path: &Path,
    schedule: &Schedule,
    verdict: &Verdict,
) {
    let (Verdict { idle_time, repeat, violations, .. }, baselines) =
        (verdict, Baselines::of(&schedule.problem()));
    object.value("file", &AsString(path.display()));
    object.value("title", &schedule.title());
    object.value("fence", &schedule.fence.kind.keyword());
    object.value("length", &AsString(schedule.fence.length()));
    object.value("agents", &schedule.team_size());
    object.value("valid", &violations.is_empty());
    let _ = object.list("violations", |list| {
        violations
            .iter()
            .try_for_each(|violation| list.push(&ViolationJson::new(violation, schedule)))
    });
    object.value("idle_time", &AsString(idle_time));
    object.value("rho", &baselines.rho(idle_time).map(AsString));
    object.value("lower_bound", &baselines.bound.map(|bound| AsString(bound.value)));
    object.value("period", &repeat.as_ref().map(|repeat| AsString(&repeat.period)));
    object.value("drift", &repeat.as_ref().map(|repeat| AsString(&repeat.drift)));
    object.value("horizon", &schedule.horizon().map(AsString));
    object.value("target", &schedule.target().map(AsString));
    object.value("meets_target", &verdict.meets_targets(schedule));
    let caveats::Report { unwatched_length, target_unused } = caveats::Report::of(schedule);
    object.value("unwatched_length", &unwatched_length);
    object.value("target_unused", &target_unused);
    let reports = verdict.zone_reports(schedule);
    let zones = schedule
        .zones()
        .iter()
        .zip(&reports)
        .map(|(zone, report)| ZoneJson::new(zone, report, schedule));
    object.value("zones", &zones.collect::<Vec<_>>());
}

fn write_regions(
    object: &mut Object<impl Write>,
    schedule: &Schedule,
    inspection: &mut Inspection<'_>,
) -> Result<(), AnalysisError> {
    let mut holes = Waiting::default();
    let mut gaps = Waiting::default();
    let mut area = Some(Number::ZERO);
    object.list("uncovered", |list| {
        inspection.each_batch_of_regions(|regions| {
            area = area
                .take()
                .and_then(|area| Number::bounded_sum([area, Region::total_area(regions)?]));
            regions.iter().try_for_each(|region| {
                list.push(&pairs(region.outline()))?;
                holes.push(&region.holes().map(pairs).collect::<Vec<_>>())?;
                gaps.push(&GapJson::new(region.worst_gap(), schedule))
            })
        })
    })?;
    object.waiting_list("uncovered_holes", holes);
    object.value("uncovered_area", &area.map(AsString));
    object.waiting_list("uncovered_gaps", gaps);
    Ok(())
}

/// A value written as a string, as every exact number is.
struct AsString<T>(T);

impl<T: Display> Serialize for AsString<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

fn pair(point: &Point) -> [AsString<&Number>; 2] {
    [&point.time, &point.position].map(AsString)
}

fn pairs(points: &[Point]) -> Vec<[AsString<&Number>; 2]> {
    points.iter().map(pair).collect()
}

/// An agent and one of its legs, both counted from 1.
#[derive(Serialize)]
struct LegJson {
    agent: String,
    agent_number: usize,
    #[serde(rename = "leg")]
    number: usize,
}

impl LegJson {
    fn new(agent: usize, leg: usize, schedule: &Schedule) -> Self {
        Self { agent: schedule.agent_name(agent), agent_number: agent + 1, number: leg + 1 }
    }
}

#[derive(Serialize)]
struct ViolationJson<'a> {
    #[serde(flatten)]
    leg: LegJson,
    rule: &'static str,
    reason: AsString<&'a schedule::Violation>,
}

impl<'a> ViolationJson<'a> {
    fn new(violation: &'a schedule::Violation, schedule: &Schedule) -> Self {
        Self {
            leg: LegJson::new(violation.agent(), violation.leg(), schedule),
            rule: match violation.rule() {
                Rule::SpeedLimit => "speed-limit",
                Rule::OnFence => "on-fence",
                Rule::OneWay => "one-way",
                Rule::Closed => "closed",
            },
            reason: AsString(violation),
        }
    }
}

#[derive(Serialize)]
struct ZoneJson<'a> {
    name: Option<&'a str>,
    from: AsString<&'a Number>,
    to: AsString<&'a Number>,
    idle_time: AsString<&'a IdleTime>,
    target: Option<AsString<&'a Number>>,
    meets_target: Option<bool>,
    worst_gap: Option<GapJson<'a>>,
}

impl<'a> ZoneJson<'a> {
    fn new(zone: &'a schedule::Zone, report: &'a ZoneReport, schedule: &Schedule) -> Self {
        Self {
            name: zone.name(),
            from: AsString(zone.from()),
            to: AsString(zone.to()),
            idle_time: AsString(&report.idle_time),
            target: report.target.as_ref().map(AsString),
            meets_target: report.meets_target(),
            worst_gap: report.worst_gap.as_ref().map(|gap| GapJson::new(gap, schedule)),
        }
    }
}

#[derive(Serialize)]
struct GapJson<'a> {
    position: AsString<&'a Number>,
    start: AsString<&'a Number>,
    end: AsString<&'a Number>,
    length: AsString<&'a IdleTime>,
    before: Option<LegJson>,
    after: Option<LegJson>,
}

impl<'a> GapJson<'a> {
    fn new(gap: &'a coverage::Gap, schedule: &Schedule) -> Self {
        let leg = |visit: &coverage::Visit| LegJson::new(visit.agent, visit.leg, schedule);
        Self {
            position: AsString(&gap.position),
            start: AsString(&gap.start),
            end: AsString(&gap.end),
            length: AsString(&gap.length),
            before: gap.before.as_ref().map(leg),
            after: gap.after.as_ref().map(leg),
        }
    }
}
