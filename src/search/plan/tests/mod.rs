mod monotonicity;
mod records;

use rand::Rng;

use super::strategies::runners_with_stops::RunnersWithStops;
use super::{Feasibility, Plan, Repertoire, strategies};
use crate::bounds::{Baselines, WatchedPart};
use crate::control::Control;
use crate::coverage::Coverage;
use crate::input::parse_list;
use crate::number::Number;
use crate::schedule::FenceKind::{self, Circle, OneWayCircle, Segment};
use crate::schedule::{Ability, Fence, Problem, Zone};
use crate::testing::{number, problem, random_real_schedule, seeded};

fn plan(kind: FenceKind, length: &str, speeds: &str, target: Option<&str>) -> Plan {
    let speeds = parse_list(speeds).unwrap();
    let problem = Problem::ideal(Fence::new(kind, number(length)).unwrap(), speeds.clone());
    let plan = Plan::new(&Problem { target: target.map(number), ..problem }).unwrap();
    assert_eq!(plan.schedule.speeds(), speeds);
    plan
}

#[test]
fn the_best_strategy_wins_at_any_scale_and_in_any_order() {
    for (kind, length, speeds, name, idle_time) in [
        (Segment, "7/2", "1,1,1,1,7/3,1/2", "six-agents", "1"),
        (Segment, "23", "6,3,6,4,14,6,6", "six-agents + partition", "1"),
        (Segment, "50/3", "5,1,5,5,1,5,5,1,5", "blocks", "1"),
        (Segment, "121/6", "5,5,5,5,5,5,1,1,1,1,1,1,1,7/3,1/2", "six-agents + blocks", "1"),
        (Circle, "1", "1,1/2,1/3", "found-three", "18/19"),
        (Circle, "3", "2,1/100,6,3", "found-three", "9/19"),
        (Circle, "1", "0,1,0,1/2,1/3", "found-three", "18/19"),
        (Segment, "7/2", "1,1,1,1,2.34,1/2", "six-agents", "1"),
        (Segment, "21/2", "1,1,1,1,7/3,1/2,2,2,2,2,14/3,1", "six-agents", "1"),
        (Circle, "1", "1/4,1,1/4,1/4", "train (3 carriages)", "8/9"),
        (Circle, "1", "1,1/2,1/3,1/4", "turning partition (4 agents)", "9/11"),
        (OneWayCircle, "1", "1,1/2,1/3,1/4,1/9", "runners (4 agents)", "1"),
    ] {
        let plan = plan(kind, length, speeds, None);
        assert_eq!(
            (plan.winner().name.as_str(), &plan.winner().idle_time),
            (name, &number(idle_time))
        );
        assert!(!plan.grade.optimal);
    }
}

#[test]
fn the_textbook_has_the_turning_partition_but_no_record() {
    for (kind, team, name) in [
        (Segment, "1, 1, 1, 1, 7/3, 1/2", "partition"),
        (Circle, "1, 1/2, 1/3", "turning partition (3 agents)"),
        (Circle, "1 1/99, 1/2, 1/3 1/50, 1/4, 0 1/99", "turning partition (4 agents)"),
        (Circle, "1, 1/4, 1/4, 1/4", "train (3 carriages)"),
        (OneWayCircle, "1, 1/2, 1/3, 1/4, 1/5, 1/6", "runners (6 agents)"),
    ] {
        let plan =
            Plan::with(&problem(kind, "1", "", team), Repertoire::Textbook, &Control::default())
                .unwrap();
        assert_eq!(plan.winner().name, name);
    }
}

#[test]
fn a_target_is_met_impossible_or_unknown() {
    let on_segment = |target| plan(Segment, "1", "1,1", Some(target));
    assert_eq!(on_segment("1").verdict(), Some(Feasibility::Met));
    assert!(on_segment("1").grade.optimal);
    assert_eq!(on_segment("9/10").verdict(), Some(Feasibility::Impossible));
    assert_eq!(plan(Circle, "1", "1,1/2,1/3", Some("6/11")).verdict(), Some(Feasibility::Unknown));
}

#[test]
fn every_candidate_has_the_idle_time_of_its_formula() {
    let mut random = seeded(1);
    for round in 0..90 {
        let fence = Fence::new(FenceKind::ALL[round % 3], number("7/5")).unwrap();
        let mut speeds =
            parse_list(["1", "1", "2,2,2,2,14/3,1", "5,5,5,5,5,5,1,1,1"][round % 4]).unwrap();
        speeds.extend(
            (0..random.random_range(0..5)).map(|_| number("1/3") * random.random_range(1..9)),
        );
        for strategy in
            strategies::applicable(&fence, &speeds, Repertoire::WithRecords, &Control::default())
        {
            let coverage = Coverage::of(&(strategy.build)().unwrap()).unwrap();
            assert_eq!(coverage.violations(), []);
            assert_eq!(
                coverage.idle_time().finite(),
                Some(&strategy.idle_time),
                "{}",
                strategy.name
            );
        }
    }
}

#[test]
fn somebody_must_be_able_to_move() {
    for (speeds, cause) in [("", "above 0"), ("0,0", "above 0"), ("1,-1", "negative")] {
        let refused = Plan::new(&Problem::ideal(Fence::unit(Circle), parse_list(speeds).unwrap()));
        assert!(refused.unwrap_err().to_string().contains(cause));
    }
}

fn random_problem(random: &mut impl Rng, with_targets: bool) -> Problem {
    let mut problem = random_real_schedule(random).problem();
    if !with_targets {
        problem.zones =
            problem.zones.into_iter().map(|zone| zone.with_target(None).unwrap()).collect();
    }
    let widest = random.random_range(0..=3);
    let team = (0..random.random_range(1..=5)).map(|agent| Ability {
        speed: Number::ratio(random.random_range(i64::from(agent == 0)..=4), 2),
        sight: Number::ratio(random.random_range(0..=widest), 9),
    });
    Problem { team: team.collect(), horizon: None, ..problem }
}

#[test]
fn any_team_with_a_mover_gets_a_valid_plan_for_the_very_problem() {
    let mut random = seeded(2);
    for round in 0..300 {
        let problem = random_problem(&mut random, round % 2 == 0);
        let plan = Plan::new(&problem).unwrap();
        let coverage = Coverage::of(&plan.schedule).unwrap();
        assert_eq!((coverage.violations(), &plan.schedule.problem()), (&[][..], &problem));
        assert_eq!(coverage.idle_time().finite(), Some(&plan.winner().idle_time));
        assert_eq!(
            coverage.meets_target(),
            plan.verdict().map(|verdict| verdict == Feasibility::Met)
        );
        assert!(plan.bound.is_none_or(|bound| bound.value <= *plan.grade.score()), "{problem:?}");
        assert!(super::is_title_of_a_plan(plan.schedule.title().unwrap()));
    }
}

#[test]
fn the_proven_optima_are_reached() {
    let mut random = seeded(3);
    for round in 0..450 {
        let mut problem = random_problem(&mut random, false);
        let speed = problem.team[0].speed.clone();
        match round % 3 {
            // Equal speeds and zones.
            0 => problem.team.fill(Ability { speed, sight: Number::ZERO }),
            // Equal speeds and any sights.
            1 => {
                problem.zones.clear();
                problem.team.iter_mut().for_each(|agent| agent.speed = speed.clone());
            }
            // Any two on a segment.
            _ => {
                (problem.fence.kind, problem.zones) = (Segment, Vec::new());
                problem.team.truncate(2);
            }
        }
        let only_stations = problem.zones.iter().all(Zone::is_station) && !problem.zones.is_empty();
        let is_proven = problem.fence.kind != OneWayCircle || !only_stations;
        assert!(!is_proven || Plan::new(&problem).unwrap().grade.optimal, "{problem:?}");
    }
}

#[test]
fn mixed_teams_and_targets_get_the_arrangement_that_suits_them() {
    for (kind, zones, team, name, score) in [
        // The fast agent takes the long zone, wherever it is in the team.
        (Segment, "0..1, 6..10", "4, 1", "sweeps", "2"),
        (Segment, "0..4, 6..7, 9..10", "1, 1, 4", "sweeps", "2"),
        // One that cannot move takes a station, or the zone that it can see.
        (Segment, "0..2, 9", "0, 1", "sweeps", "4"),
        (Segment, "0..2, 7..9", "0 1, 1 1/2, 0", "sweeps", "2"),
        (OneWayCircle, "9..11, 5", "0, 0 1", "posts", "0"),
        // One stands at the gate, and the other passes it.
        (Segment, "0..10:20, 5:1/100", "1, 0", "sweeps", "1"),
        (OneWayCircle, "0..10:5, 5:1/100", "1, 1, 1", "runners (2 agents) + posts", "1"),
        // Where nobody can be spared for the gate, each waits there in turn.
        (Circle, "0..10:8, 0:4", "1, 1", "runners (2 agents) + stops", "5/6"),
        // Round trips of 2 and 14/3 fit a period of 14.
        (Segment, "0..1:1, 3..10:7/3", "1, 3", "sweeps", "2"),
        // The seam is no border.
        (Circle, "9..11, 4..6", "1, 1", "sweeps", "4"),
        (Segment, "1..9/2", "1, 1, 1, 1, 7/3, 1/2", "six-agents", "1"),
    ] {
        let plan = Plan::new(&problem(kind, "10", zones, team)).unwrap();
        let winner = plan.winner();
        assert_eq!(
            (winner.name.as_str(), winner.score()),
            (name, &number(score)),
            "{zones}; {team}"
        );
    }
}

#[test]
fn runners_with_stops_reach_the_score_of_their_formula() {
    let mut random = seeded(5);
    let mut tried = 0;
    while tried < 60 {
        let stations = (0..random.random_range(1..5))
            .map(|at| format!("{}:{}", 7 * at + 3, random.random_range(1..20)));
        let zones = format!("0..30:20, {}", stations.collect::<Vec<_>>().join(", "));
        let sight = Number::ratio(random.random_range(0..3), 10);
        let team = (0..random.random_range(2..6))
            .map(|_| format!("{} {sight}", random.random_range(3..5)));
        let problem = problem(OneWayCircle, "30", &zones, &team.collect::<Vec<_>>().join(", "));
        let baselines = Baselines::of(&problem);
        let row = WatchedPart::all(&problem, &baselines.objective);
        let Some(patrol) = RunnersWithStops::best(&problem, &row) else { continue };
        tried += 1;
        let score = patrol.score.clone();
        let paths = patrol.paths(&problem).unwrap();
        let any = paths.iter().flatten().next().unwrap().clone();
        let schedule = problem.answered_by(paths.into_iter().map(|it| it.unwrap_or(any.clone())));
        assert_eq!(
            baselines.grade(&Coverage::of(&schedule).unwrap()).score().finite(),
            Some(&score),
            "{problem:?}"
        );
    }
}

#[test]
fn differing_targets_are_met_impossible_or_unknown() {
    let verdict = |zones| Plan::new(&problem(Segment, "10", zones, "1, 1")).unwrap().verdict();
    assert_eq!(verdict("0..1:2, 3..10:14"), Some(Feasibility::Met));
    assert_eq!(verdict("0..1:1/2, 3..10:99"), Some(Feasibility::Impossible));
    assert_eq!(verdict("0:10, 3:2, 4:2, 7:10"), Some(Feasibility::Met));
    assert_eq!(verdict("0:9, 3:2, 4:2, 7:9"), Some(Feasibility::Unknown));
    assert_eq!(
        verdict("0..1:2, 3..10"),
        Some(Feasibility::Met),
        "a zone without a target gives way"
    );
}

#[test]
fn no_agent_slows_down_so_far_as_to_miss_a_target() {
    let plan = Plan::with(
        &problem(Segment, "7", "0:10, 3:2, 4:2, 7:10", "1, 1"),
        Repertoire::Textbook,
        &Control::default(),
    )
    .unwrap();
    let coverage = Coverage::of(&plan.schedule).unwrap();
    let idle_times = coverage.zone_idle_times().iter().map(ToString::to_string);
    assert_eq!(idle_times.collect::<Vec<_>>(), ["14", "2", "2", "14"]);
}

#[test]
fn a_thousand_zones_are_planned_for_few_agents_and_for_many() {
    let zones = (0..1000).map(|zone| format!("{}..{}", zone * 10, zone * 10 + zone * zone % 7));
    let zones = zones.collect::<Vec<_>>().join(",");
    for (kind, agents) in [(Segment, 1500), (Circle, 7)] {
        let plan = Plan::new(&problem(kind, "30000", &zones, &"1,".repeat(agents))).unwrap();
        assert!(plan.grade.optimal);
    }
}

#[test]
fn sizes_beyond_floats_and_sights_beyond_the_fence_still_get_a_plan() {
    for (zones, team) in
        [("0..1e-400, 1/2..1", "1e-400, 1e400"), ("0..1/3:1e-400, 1:1", "1"), ("", "0 7")]
    {
        for kind in FenceKind::ALL {
            assert!(Plan::new(&problem(kind, "1", zones, team)).is_ok(), "{kind} {zones}");
        }
    }
    let blind = Plan::new(&problem(Segment, "1", "", "0 1/4")).unwrap_err();
    assert!(blind.to_string().contains("no schedule was found"));
}
