//! Every published figure, computed by the engine.

use super::Preset;
use crate::bounds::Baselines;
use crate::coverage::Coverage;
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Schedule};
use crate::search::plan::Plan;
use crate::testing::{number, points, zones};

fn try_build(command: &str) -> Result<Schedule, String> {
    let words: Vec<&str> = command.split(' ').collect();
    Schedule::preset(words[0], &words[1..]).map_err(|error| error.to_string())
}

/// Also checks that it keeps the rules.
fn analyse(command: &str) -> (Schedule, Coverage) {
    let schedule = try_build(command).unwrap();
    let coverage = Coverage::of(&schedule).unwrap();
    assert_eq!(coverage.violations(), [], "{command}");
    (schedule, coverage)
}

fn idle_time(command: &str) -> Number {
    analyse(command).1.idle_time().finite().unwrap().clone()
}

/// The team's size and rho, of a preset with idle time 1.
fn size_and_rho(command: &str) -> (usize, Number) {
    let (schedule, coverage) = analyse(command);
    assert_eq!(coverage.idle_time().to_string(), "1", "{command}");
    (
        schedule.agents.len(),
        Baselines::of(&schedule.problem())
            .rho(coverage.idle_time())
            .unwrap()
            .finite()
            .unwrap()
            .clone(),
    )
}

#[test]
fn every_preset_is_valid_bears_out_its_claim_and_can_be_saved() {
    for preset in Preset::all() {
        let (schedule, coverage) = analyse(preset.name);
        let claim = preset.defaults().claim().unwrap();
        assert!(claim.check(&coverage, &Baselines::of(&schedule.problem())).1, "{}", preset.name);
        assert_eq!(schedule.fence.kind, preset.group);
        assert_eq!(schedule.to_toml().parse(), Ok(schedule));
    }
}

#[test]
fn the_idle_times_are_the_published_ones() {
    for (command, expected) in [
        ("one-agent", "5/2"),
        ("partition", "2"),
        ("partition speeds=1/2,7,1/3 length=2 fence=circle", "24/47"),
        ("runners", "1"),
        ("runners speeds=1/9,3,1/4,2 length=2", "1/2"),
        ("harmonic-32", "61/62"),
        ("three-on-a-circle", "35/36"),
        ("overtaking", "1"),
        ("overtaking k=9 eps=9/10", "1"),
        ("train k=4 slow=1/4", "32/31"),
        ("train", "25/27"),
        ("turning-partition", "9"),
        ("turning-partition speeds=1,1/2,1/3,1/4,1/5 length=1", "480/649"),
        ("train k=100 slow=1/100", "20000/29599"),
        ("train k=4 slow=1/4 spacing=tight", "8/9"),
        ("train spacing=tight", "5/6"),
        ("train k=100 slow=1/100 spacing=tight", "200/297"),
    ] {
        assert_eq!(idle_time(command), number(expected), "{command}");
    }
}

#[test]
fn the_found_schedules_have_these_idle_times_with_the_papers_teams() {
    for (name, start, exact) in [
        ("found-three", "three-on-a-circle", "18/19"),
        ("found-harmonic-6", "harmonic-6", "13/15"),
        ("harmonic-6-simple", "harmonic-6", "9/10"),
        ("found-harmonic-32", "harmonic-32", "1153289392943511475/1491201033153996528"),
    ] {
        let [found, start] = [name, start].map(|name| try_build(name).unwrap());
        assert_eq!((&found.fence, found.speeds()), (&start.fence, start.speeds()));
        assert_eq!(idle_time(name), number(exact));
    }
}

#[test]
fn four_and_five_harmonic_agents_have_these_idle_times() {
    for (name, kind, agents, exact) in [
        ("found-four", FenceKind::Circle, 4, "9/11"),
        ("harmonic-5-simple", FenceKind::OneWayCircle, 5, "19/20"),
        ("found-harmonic-5", FenceKind::OneWayCircle, 5, "27/29"),
    ] {
        let schedule = try_build(name).unwrap();
        let speeds: Vec<Number> = (1..=agents).map(|rank| Number::ratio(1, rank)).collect();
        assert_eq!((&schedule.fence, schedule.speeds()), (&Fence::unit(kind), speeds));
        assert_eq!(idle_time(name), number(exact));
    }
}

#[test]
fn the_simple_records_lie_on_coarse_grids() {
    for (name, grid) in [("found-four", 22), ("harmonic-5-simple", 20), ("harmonic-6-simple", 10)] {
        let schedule = try_build(name).unwrap();
        let mut points = schedule.agents().flat_map(|agent| agent.path.points());
        assert!(
            points.all(|at| (&at.time * grid).is_integer() && (&at.position * grid).is_integer())
        );
    }
}

#[test]
fn six_harmonic_agents_have_twelve_critical_points() {
    let (mut schedule, coverage) = analyse("harmonic-6");
    let expected = "0 0, 1 0, 3/2 1/2, 2 0, 3 0, 7/2 1/2, 4 0, 5 0, 11/2 1/2, 6 0, 7 0, 15/2 1/2";
    assert_eq!(coverage.critical_points(), points(expected));
    assert_eq!(
        (coverage.idle_time().to_string(), coverage.period()),
        ("1".into(), Some(&number("8")))
    );
    schedule.set_target(Some(number("9/10"))).unwrap();
    assert_eq!(Coverage::of(&schedule).unwrap().uncovered_area(), Some(number("22/375")));
}

#[test]
fn the_32_agents_have_harmonic_speeds_and_period_32() {
    let (schedule, coverage) = analyse("harmonic-32");
    assert_eq!(
        schedule.speeds(),
        (1..=32).map(|index| Number::ratio(1, index)).collect::<Vec<_>>()
    );
    assert_eq!(coverage.period(), Some(&number("32")));
}

#[test]
fn the_zigzag_block_leaves_two_triangles() {
    let (_, coverage) = analyse("zigzag-block");
    assert_eq!(
        (coverage.idle_time().to_string(), coverage.period()),
        ("4/3".into(), Some(&number("10/3")))
    );
    assert_eq!(coverage.critical_points(), points("1/3 25/3, 2 0"));
    let outlines: Vec<_> =
        coverage.uncovered().iter().map(|region| region.outline().to_vec()).collect();
    assert_eq!(outlines, [points("4/3 25/3, 5/3 25/3, 3/2 15/2"), points("3 0, 19/6 5/6, 10/3 0")]);
    assert_eq!(coverage.uncovered_area(), Some(number("5/18")));
}

#[test]
fn the_finite_harmonic_team_holds_tau_with_the_published_sizes() {
    for (tau, horizon, size) in
        [("2/3", "2/3", 85), ("1", "1", 12), ("1", "2", 94), ("1", "3", 700), ("1", "1.1", 34)]
    {
        let (schedule, coverage) = analyse(&format!("harmonic-finite tau={tau} horizon={horizon}"));
        assert_eq!((schedule.agents.len(), coverage.meets_target()), (size, Some(true)));
    }
    let first_team = |schedule: &Schedule| {
        schedule.agents().filter(|agent| agent.path.first().time.is_zero()).count()
    };
    assert_eq!(first_team(&analyse("harmonic-finite").0), 11);
}

#[test]
fn the_schedules_that_beat_the_partition_have_the_published_ratios() {
    for (command, size, rho) in [
        ("blocks", 9, "99/100"),
        ("blocks count=5", 21, "243/250"),
        ("blocks count=39", 157, "25/26"),
        ("six-agents", 6, "41/42"),
        ("four-thirds", 34, "37/40"),
        ("sweeper", 40, "5/6"),
        ("sweeper m=10", 106, "31/45"),
    ] {
        assert_eq!(size_and_rho(command), (size, number(rho)), "{command}");
    }
}

#[test]
fn each_family_follows_its_formula() {
    for count in 1..=12 {
        assert_eq!(
            size_and_rho(&format!("blocks count={count}")).1,
            Number::ratio(48 * count + 3, 50 * count)
        );
    }
    for (n, length) in (1..=5).flat_map(|n| [1, 2, 7, 12].map(|length| (n, length))) {
        let total_speed = Number::ratio(n * length, 2 * n - 1) + (length + n - 1);
        let (schedule, coverage) = analyse(&format!("four-thirds n={n} length={length}"));
        assert_eq!(
            (schedule.speeds().iter().sum::<Number>(), coverage.meets_target()),
            (total_speed, Some(true))
        );
    }
    for m in 2..=12 {
        let shuttles = (2 * m * m * m - 1) / (2 * m - 1);
        assert_eq!(
            size_and_rho(&format!("sweeper m={m}")).1,
            Number::ratio(shuttles + 2 * m - 1, 2 * m * (m - 1))
        );
    }
    for (k, a) in
        [3, 4, 5, 7, 10].into_iter().flat_map(|k| ["1.1", "2", "9/2", "25"].map(|a| (k, number(a))))
    {
        let train = |spacing| idle_time(&format!("train k={k} fast={a} slow=1 spacing={spacing}"));
        assert_eq!(train("paper"), &a * 2 / (&a * &a - 1 + &a * (2 * (k - 2))));
        assert_eq!(train("tight"), number("2") / (&a + (2 * k - 3)));
    }
}

#[test]
fn each_familys_rho_falls_towards_its_limit() {
    for (preset, family) in Preset::all().filter_map(|preset| Some((preset, preset.family?))) {
        let rho = |size| Preset::family_rho(&preset.defaults(), size).unwrap();
        let [earlier, later] =
            [3, family.sizes.len() - 1].map(|index| rho(family.sizes[index]) - family.limit());
        assert!(later.is_positive() && later * 2 < earlier, "{}", preset.name);
    }
}

#[test]
fn zones_and_sight_give_the_published_optima() {
    for (command, expected) in [
        ("vital-stretches", "6"),
        ("vital-stretches k=3", "6"),
        ("vital-stretches k=4", "3"),
        ("vital-stretches fence=circle length=11", "11/2"),
        ("vital-stretches fence=circle length=20", "6"),
        ("sight", "4"),
        ("sight speeds=1,3", "2"),
        ("sight fence=circle", "2"),
    ] {
        let (schedule, coverage) = analyse(command);
        assert_eq!(coverage.idle_time().to_string(), expected, "{command}");
        assert!(Baselines::of(&schedule.problem()).grade(&coverage).optimal, "{command}");
    }
}

#[test]
fn agents_that_see_take_the_published_paths() {
    let example = "sight speeds=5,1 sights=1/12,1/3 length=1 fence=circle";
    for (command, expected) in [
        ("sight", ["0 1, 2 3, 4 1", "0 6, 2 8, 4 6"]),
        ("sight speeds=1,3", ["0 1, 1 2, 2 1", "0 5, 1 8, 2 5"]),
        ("sight fence=circle", ["0 0, 10 10", "0 5, 10 15"]),
        (example, ["0 1/12, 1/36 2/9, 1/18 1/12", "0 23/36, 1/36 2/3, 1/18 23/36"]),
    ] {
        let schedule = try_build(command).unwrap();
        let paths: Vec<_> = schedule.agents().map(|agent| agent.path.points()).collect();
        assert_eq!(paths, expected.map(points), "{command}");
    }
    let plan = Plan::new(&try_build(example).unwrap().problem()).unwrap();
    let figures = plan.candidates.iter().map(|entry| format!("{} {}", entry.name, entry.idle_time));
    assert_eq!(figures.collect::<Vec<_>>(), ["sweeps 1/18", "runners (2 agents) 1/12"]);
}

#[test]
fn two_agents_that_take_turns_meet_the_stations_targets_exactly() {
    for (distance, stations, paths) in [
        (3, "0:10, 3:2, 4:2, 7:10", ["0 0, 4 4, 5 3, 6 4, 10 0", "5 7, 9 3, 10 4, 11 3, 15 7"]),
        (2, "0:6, 2:2, 3:2, 5:6", ["0 0, 3 3, 6 0", "3 5, 6 2, 9 5"]),
    ] {
        let schedule = try_build(&format!("stations distance={distance}")).unwrap();
        assert_eq!(schedule.zones(), zones(stations));
        assert_eq!(
            schedule.agents().map(|agent| agent.path.points()).collect::<Vec<_>>(),
            paths.map(points)
        );
    }
    for distance in 2..=12 {
        let (schedule, coverage) = analyse(&format!("stations distance={distance}"));
        let reached = coverage.zone_idle_times().iter().map(|time| time.finite());
        assert!(reached.eq(schedule.zones().iter().map(|zone| zone.target())));
        assert_eq!(Plan::new(&schedule.problem()).unwrap().grade.meets_target, Some(true));
    }
}

#[test]
fn the_wait_of_one_agent_counts_at_a_station() {
    let mut schedule = try_build("one-agent").unwrap();
    schedule.set_zones(zones("1, 0..1")).unwrap();
    let coverage = Coverage::of(&schedule).unwrap();
    let idle_times = coverage.zone_idle_times().iter().map(ToString::to_string);
    assert_eq!(idle_times.collect::<Vec<_>>(), ["2", "5/2"]);
}

#[test]
fn senseless_or_oversized_parameters_are_refused_with_the_reason() {
    for (command, reason) in [
        ("block", "did you mean `blocks`?"),
        ("blocks cont=2", "did you mean `count`?"),
        ("blocks 2", "KEY=VALUE"),
        ("blocks count=0", "whole number"),
        ("blocks count=1e30", "limit"),
        ("four-thirds n=5000 length=5000", "limit"),
        ("sweeper m=1", "at least 2"),
        ("sweeper m=1e99", "limit"),
        ("train k=2", "at least 3"),
        ("train k=1e12", "limit"),
        ("train slow=1", "fast > slow"),
        ("train spacing=loose", "paper, tight"),
        ("partition speeds=1,0", "greater than 0"),
        ("partition speeds=", "at least one"),
        ("runners length=-1", "greater than 0"),
        ("overtaking eps=0", "between"),
        ("vital-stretches ends=0,1,2", "two numbers"),
        ("vital-stretches ends=0,11", "off the fence"),
        ("vital-stretches k=1e12", "limit"),
        ("sight sights=1,2,3", "one for each"),
        ("sight sights=-1", "negative"),
        ("stations distance=1", "at least 2"),
        ("stations distance=1e12", "limit"),
        ("harmonic-finite tau=1/100", "limit"),
        ("harmonic-finite tau=1 horizon=1e400", "limit"),
    ] {
        let refusal = try_build(command).unwrap_err();
        assert!(refusal.contains(reason), "{refusal}");
    }
}
