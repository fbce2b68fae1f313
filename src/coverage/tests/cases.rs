//! Small schedules worked out on paper.

use crate::control::Control;
use crate::coverage::{Analyser, AnalysisError, Coverage, IdleTime};
use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
use crate::schedule::{Rule, Schedule};
use crate::testing::{number, points, schedule};

fn at_target(mut schedule: Schedule, target: &str) -> Coverage {
    schedule.set_target(Some(number(target))).unwrap();
    Coverage::of(&schedule).unwrap()
}

fn idle_time(schedule: &Schedule) -> String {
    Coverage::of(schedule).unwrap().idle_time().to_string()
}

/// Of any tile that looks as far ahead as it can.
fn most_edges_in_a_sweep(schedule: &Schedule) -> usize {
    let control = Control::default();
    let sizes = Analyser::default().when_settled(schedule, &control, |tiling| {
        let store = &tiling.store;
        let until = tiling.store.extent.times().end;
        let size = |cell| store.contents(cell, &until, &control).unwrap().edges.len();
        Ok(store.grid.tiles().map(size).max())
    });
    sizes.unwrap().unwrap()
}

#[test]
fn waiting_never_lowers_the_idle_time() {
    assert_eq!(idle_time(&schedule(Segment, "1", &[("1", "0 0, 1 1, 2 0")])), "2");
    let guarded_ends = [("1", "0 0, 1 1, 2 0"), ("1", "0 0"), ("1", "0 1, 2 1")];
    assert_eq!(idle_time(&schedule(Segment, "1", &guarded_ends)), "2");
}

#[test]
fn a_stretch_never_visited_makes_the_idle_time_infinite() {
    let coverage = at_target(schedule(Segment, "3", &[("1", "0 1, 1 2, 2 1")]), "2");
    assert_eq!(coverage.idle_time(), &IdleTime::Infinite);
    assert_eq!(coverage.unvisited(), [0.into()..1.into(), 2.into()..3.into()]);
    assert_eq!(coverage.uncovered_area(), Some(4.into()));
    assert_eq!(coverage.meets_target(), Some(false));
    assert_eq!(idle_time(&schedule(Circle, "1", &[])), "inf");
}

#[test]
fn a_finite_schedule_counts_the_waits_at_both_ends() {
    let mut one_pass = schedule(Segment, "1", &[("1", "2 0, 3 1")]);
    one_pass.set_horizon(Some(4.into())).unwrap();
    let coverage = Coverage::of(&one_pass).unwrap();
    assert_eq!(coverage.idle_time().to_string(), "3");
    assert_eq!(coverage.critical_points(), points("0 1"));
}

#[test]
fn a_lone_runner_is_critical_all_along_and_leaves_one_endless_region() {
    let coverage = at_target(schedule(OneWayCircle, "1", &[("1", "0 0, 1e-30 1e-30")]), "3/4");
    assert_eq!(coverage.critical_stretches().concat(), points("0 0, 1 1"));
    assert_eq!(coverage.critical_points(), []);
    assert!(matches!(coverage.uncovered(), [region] if region.is_endless()));
    assert_eq!(coverage.uncovered_area(), Some(number("1/4")));
}

#[test]
fn a_region_across_the_seam_of_a_circle_is_one() {
    let coverage = at_target(schedule(Circle, "2", &[("1", "0 0, 2 2, 4 0")]), "3");
    let outlines: Vec<_> =
        coverage.uncovered().iter().map(|region| region.outline().to_vec()).collect();
    assert_eq!(outlines, [points("1 0, 2 0, 3/2 -1/2"), points("3 0, 7/2 1/2, 4 0")]);
    let both_ways =
        at_target(schedule(Circle, "2", &[("1", "0 0, 2 2"), ("1", "0 0, 2 -2")]), "3/2");
    assert_eq!(both_ways.uncovered().len(), 1);
    assert!(both_ways.uncovered().iter().all(|region| region.outline().len() == 4));
}

#[test]
fn a_short_move_between_waits_is_a_hole_in_a_region() {
    let mut island = schedule(Segment, "3", &[("1", "3 1, 4 2")]);
    island.set_horizon(Some(8.into())).unwrap();
    let coverage = at_target(island, "1");
    let [region] = coverage.uncovered() else { panic!("one region expected") };
    assert_eq!(region.outline(), points("1 0, 1 3, 8 3, 8 0"));
    assert_eq!(region.holes().collect::<Vec<_>>(), [points("3 1, 4 1, 5 2, 4 2")]);
    assert_eq!(region.area(), Some(20.into()));
}

#[test]
fn a_slow_drift_is_unrolled_until_its_gaps_close() {
    assert_eq!(idle_time(&schedule(Circle, "10", &[("1", "0 0, 1 1, 19/10 1/10")])), "869/5");
}

#[test]
fn a_long_gap_beside_a_busy_agent_reads_few_of_its_legs() {
    let busy_and_slow =
        schedule(Segment, "2", &[("1", "0 0, 1 1, 2 0"), ("1", "0 2, 2000 1/2, 4000 2")]);
    assert_eq!(idle_time(&busy_and_slow), "4000");
    let creeping = schedule(Circle, "1", &[("1", "0 0, 1 1/4000, 3 1/2000")]);
    assert_eq!(idle_time(&creeping), "6000");
    for schedule in [busy_and_slow, creeping] {
        assert!(most_edges_in_a_sweep(&schedule) < 1000);
    }
}

#[test]
fn a_burst_of_laps_is_cut_into_tiles() {
    let sprint = schedule(Circle, "1", &[("20000", "0 0, 1 20000, 1000000 20000")]);
    let coverage = at_target(sprint.clone(), "1");
    assert_eq!(coverage.idle_time().finite(), Some(&(number("999999") + number("1/20000"))));
    assert_eq!(coverage.uncovered_area(), Some(number("999998") + number("1/20000")));
    assert!(most_edges_in_a_sweep(&sprint) < 10_000);
}

#[test]
fn an_agent_that_never_moves_adds_nothing_to_the_period() {
    let walker = ("1", "0 0, 0.7 0.7, 1 0.6180339");
    let bystander = ("0", "0 0, 1 0");
    for agents in [[walker, bystander], [bystander, walker]] {
        let coverage = Coverage::of(&schedule(Circle, "1", &agents)).unwrap();
        assert_eq!(coverage.period(), Some(&1.into()));
        assert_eq!(coverage.idle_time().to_string(), "8819661/5000000");
    }
}

#[test]
fn each_broken_rule_names_its_leg() {
    let rules = |schedule: Schedule| -> Vec<_> {
        Coverage::of(&schedule)
            .unwrap()
            .violations()
            .iter()
            .map(|found| (found.leg(), found.rule()))
            .collect()
    };
    assert_eq!(rules(schedule(Segment, "1", &[("1", "0 0, 1 1, 3/2 0")])), [(1, Rule::SpeedLimit)]);
    assert_eq!(
        rules(schedule(Segment, "1", &[("1", "0 0, 2 2, 4 0")])),
        [(0, Rule::OnFence), (1, Rule::OnFence)]
    );
    assert_eq!(rules(schedule(Segment, "1", &[("1", "0 0, 1 1")])), [(0, Rule::Closed)]);
    assert_eq!(rules(schedule(OneWayCircle, "1", &[("2", "0 0, 1 2, 2 1")])), [(1, Rule::OneWay)]);
}

#[test]
fn what_would_unroll_too_far_is_refused() {
    let shuttles = [
        ("1", "0 0, 1 1, 2.000001 0"),
        ("1", "0 0, 1 1, 2.000003 0"),
        ("1", "0 0, 1 1, 2.000009 0"),
    ];
    for (schedule, cause) in [
        (schedule(Segment, "1", &shuttles), "repeats only after"),
        (schedule(Circle, "10", &[("1", "0 0, 1 1, 2 1e-12")]), "to close"),
        // Together they are long enough to go round, but they keep to the same side.
        (
            schedule(Circle, "1", &[("1", "0 0, 1 0.6, 2 1e-12"), ("1", "1 0, 2 0.6, 3 1e-12")]),
            "to close",
        ),
        (schedule(Circle, "1", &[("1e400", "0 0, 1 1e400, 2 0")]), "5 million legs"),
    ] {
        assert!(Coverage::of(&schedule).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_cancelled_analysis_can_be_resumed() {
    let shuttle = schedule(Segment, "1", &[("1", "0 0, 1 1, 2 0")]);
    let mut analyser = Analyser::default();
    let cancelled = Control::default();
    cancelled.cancel();
    assert_eq!(analyser.analyse(&shuttle, &cancelled).unwrap_err(), AnalysisError::Cancelled);
    assert_eq!(
        analyser.analyse(&shuttle, &Control::default()).unwrap().idle_time().to_string(),
        "2"
    );
}
