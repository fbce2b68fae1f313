//! The search with zones and sight, always without the planner.

use super::{draft_of, search};
use crate::bounds::Baselines;
use crate::control::Control;
use crate::coverage::Coverage;
use crate::schedule::FenceKind::{self, Circle, OneWayCircle, Segment};
use crate::schedule::{Path, Schedule};
use crate::search::improve::draft::float_coverage::FloatCoverage;
use crate::testing::{points, problem, random_real_schedule, seeded};
use crate::units::Notation;

fn random_starts(seed: u64) -> impl Iterator<Item = Schedule> {
    let mut random = seeded(seed);
    std::iter::repeat_with(move || random_real_schedule(&mut random))
}

/// On a fence of length 10. The paths are separated by semicolons.
fn start(kind: FenceKind, zones: &str, team: &str, paths: &str) -> Schedule {
    let paths = paths.split(';').map(|path| Path::new(points(path)).unwrap());
    problem(kind, "10", zones, team).answered_by(paths)
}

#[test]
fn the_float_coverage_agrees_with_the_engine_on_zones_and_sight() {
    for schedule in random_starts(1).take(1000) {
        let grade = Baselines::of(&schedule.problem()).grade(&Coverage::of(&schedule).unwrap());
        // A finite path that stands is drafted as standing throughout, which is no worse.
        let stands_for_a_while = !schedule.is_periodic()
            && schedule.agents().any(|agent| !agent.path.moves() && agent.path.points().len() > 1);
        let (Ok(draft), false) = (draft_of(&schedule), stands_for_a_while) else { continue };
        let exact = grade.score().finite().map(|score| (score / &draft.score_unit).to_f64());
        let measured =
            FloatCoverage::complete(&draft, exact.unwrap_or(1.0), 1.0, &Control::default())
                .unwrap()
                .idle;
        let agrees =
            exact.map_or(measured > draft.heaviest(), |exact| (measured - exact).abs() < 1e-5);
        assert!(agrees, "{measured} is not {exact:?}\n{}", schedule.to_toml());
    }
}

#[test]
fn the_result_is_a_valid_and_better_answer_to_the_same_problem() {
    let is_short = |start: &Schedule| {
        Coverage::of(start).unwrap().period().is_none_or(|period| *period <= 6.into())
    };
    let mut improved = 0;
    for (index, mut start) in random_starts(2).filter(is_short).take(16).enumerate() {
        start.agent_mut(0).name = Some("Ana".into());
        let status = search(&start, 41, &[0][..index % 2]).unwrap();
        let Some(best) = status.best else { continue };
        let coverage = Coverage::of(&best.schedule).unwrap();
        assert_eq!((coverage.violations(), coverage.idle_time()), (&[][..], &best.grade.idle_time));
        assert!(best.grade.score() < status.start.score());
        assert_eq!(
            (best.schedule.problem(), best.schedule.agent_name(0)),
            (start.problem(), "Ana".into())
        );
        assert!(index % 2 == 0 || best.schedule.agents[0] == start.agents[0], "it was locked");
        improved += 1;
    }
    assert!(improved >= 6, "{improved}");
}

#[test]
fn rough_starts_descend_to_the_proven_optimum() {
    let rough = "0 1, 7 6, 15 1; 0 9, 6 4, 15 9";
    for (kind, zones, team, paths, optimum) in [
        (Segment, "0..1, 2..3, 7..10", "1, 1", rough, "6"),
        (Segment, "", "1 1, 3 2", rough, "2"),
        (Segment, "", "1 1/7, 0 2", "0 1, 7 6, 15 1; 0 5", "80/7"),
        (Segment, "1/3, 7, 17/2", "1, 1", rough, "3"),
        (Segment, "1/3, 7..8", "1, 1 1/2", rough, "0"),
        (OneWayCircle, "1..3, 5", "1", "0 0", "10"),
        (Circle, "9..11, 4..5", "1, 1", rough, "4"),
        (OneWayCircle, "", "1 1, 1 2", "0 0, 12 10; 0 1, 5 3, 15 11", "2"),
    ] {
        let status = search(&start(kind, zones, team, paths), 2000, &[]).unwrap();
        let grade = status.grade();
        assert_eq!(
            (grade.idle_time.to_string().as_str(), grade.optimal),
            (optimum, true),
            "{zones}; {team}"
        );
    }
}

#[test]
fn the_report_speaks_of_the_ratio_where_targets_differ() {
    let status = search(&start(Segment, "0:4, 2:9", "1", "0 0, 5 2, 10 0"), 40, &[]).unwrap();
    assert_eq!(status.start.score().to_string(), "5/2");
    assert_eq!(
        status.summary(&Notation::default()),
        "Lowered the worst ratio from 5/2 to 1. Every zone meets its target."
    );
}

#[test]
fn a_zone_without_a_target_never_costs_another_its_own() {
    let start = start(Segment, "0..1:2, 3..10", "1, 1", "0 0, 1 1, 2 0; 0 3, 10 10, 20 3");
    let status = search(&start, 41, &[]).unwrap();
    assert_eq!((status.start.meets_target, status.grade().meets_target), (Some(true), Some(true)));
}
