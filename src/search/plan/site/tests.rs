use std::time::Duration;

use rand::Rng;

use super::{Contingencies, hire, plan_for};
use crate::control::Control;
use crate::coverage::Coverage;
use crate::number::Number;
use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
use crate::schedule::{Ability, Bends, FenceKind, Path, Point, Schedule};
use crate::search::plan::{Feasibility, Plan, Repertoire};
use crate::testing::{number, problem, random_site, schedule, seeded};

/// A site with units. The zones and the team are as for [`problem`].
fn site(kind: FenceKind, length: &str, zones: &str, team: &str) -> Schedule {
    let standing = std::iter::repeat(Path::standing(Point::new(0, 0)));
    let mut site = problem(kind, length, zones, team).answered_by(standing);
    site.set_units(true);
    site
}

fn planned(site: &Schedule) -> Plan {
    plan_for(site, &Control::default()).unwrap()
}

fn turns_at_whole_numbers(schedule: &Schedule) -> bool {
    let fence = &schedule.fence;
    let ends = schedule.watched_zones();
    let ends: Vec<Number> =
        ends.iter().flat_map(|it| [it.from(), it.to()]).map(|it| fence.wrap(it)).collect();
    let is_whole = |Point { time, position }: &Point| {
        let position = fence.wrap(position);
        time.is_integer() && (position.is_integer() || ends.contains(&position))
    };
    schedule.agents().all(|agent| Bends::of(schedule, &agent.path).points.iter().all(is_whole))
}

#[test]
fn a_plan_with_units_is_whole_and_costs_at_most_a_fiftieth_and_no_target() {
    let mut random = seeded(1);
    let mut whole = 0;
    for _ in 0..60 {
        let site = random_site(&mut random);
        let exact = Plan::new(&site.problem()).unwrap();
        let plan = planned(&site);
        let coverage = Coverage::of(plan.schedule()).unwrap();
        assert_eq!((coverage.violations(), coverage.idle_time()), (&[][..], &plan.grade.idle_time));
        assert!(plan.winner().score() * 50 <= exact.winner().score() * 51, "{site:?}");
        assert!(plan.grade.meets_target >= exact.grade.meets_target, "{site:?}");
        assert_eq!(plan.schedule.problem(), site.problem());
        whole += usize::from(turns_at_whole_numbers(plan.schedule()));
    }
    assert!(whole >= 57, "{whole}");
}

#[test]
fn a_plan_keeps_its_fractions_where_whole_numbers_would_miss_a_target() {
    let tight = planned(&site(Segment, "400", "0..400:4000/21", "7/5, 7/5, 7/5"));
    assert_eq!((tight.idle_time(), tight.is_optimal()), (&number("4000/21"), true));
    assert_eq!(tight.remarks(), ["Nobody has a second to spare."]);
    let loose = planned(&site(Segment, "400", "0..400:300", "7/5, 7/5, 7/5"));
    assert_eq!((loose.idle_time(), loose.is_optimal()), (&number("192"), false));
    assert_eq!(loose.remarks(), ["Everybody may be up to 54 s early or late."]);
}

#[test]
fn of_plans_that_are_about_as_good_the_one_with_fewer_turns_wins() {
    let mut site = site(Circle, "2300", "", "6/5 25, 7/5 25, 3 15, 8 50");
    let plan = planned(&site);
    assert_eq!((plan.strategy(), plan.spare()), ("runners (1 agent)", &[0, 1, 2][..]));
    site.set_units(false);
    assert_eq!(planned(&site).strategy(), "turning partition (4 agents)");
}

#[test]
fn a_post_that_sees_a_zone_is_not_spare_and_its_twin_is() {
    let plan = planned(&site(OneWayCircle, "900", "0..900:200, 0:20", "5, 1, 1"));
    assert_eq!((plan.verdict(), plan.spare().len()), (Some(Feasibility::Met), 1));
    assert!(plan.remarks()[0].starts_with("Spare, with no part in this plan: a"));
}

#[test]
fn a_zone_with_a_post_takes_nothing_from_the_leeway() {
    let plan = planned(&site(OneWayCircle, "900", "0..900:300, 0:20", "5, 0"));
    assert_eq!(plan.remarks(), ["Everybody may be up to 1 min early or late."]);
}

#[test]
fn a_recording_is_planned_for_once_an_agent_and_at_its_usual_speed() {
    let paths = [("9", "0 0, 100 100, 110 10"), ("9", "200 0, 300 100")];
    let mut night = schedule(Segment, "100", &paths);
    night.set_horizon(Some(number("300"))).unwrap();
    (0..2).for_each(|entry| night.agent_mut(entry).name = Some("Ann".into()));
    let plan = planned(&night);
    let team: Vec<_> =
        plan.schedule.agents().map(|it| (it.name(), it.speed().to_string())).collect();
    assert_eq!((team, plan.idle_time()), (vec![(Some("Ann"), "1".into())], &number("200")));
    let change = &plan.changes_from(&night, &Control::default())[0];
    assert_eq!(change.in_words(&night.notation()), ["whole fence", "200", "200", "none"]);
}

#[test]
fn as_many_are_hired_as_the_formula_for_equal_guards_says() {
    let mut random = seeded(2);
    for _ in 0..12 {
        let [length, target, sight] =
            [200..3000, 30..600, 0..20].map(|it| random.random_range::<i64, _>(it));
        let site = site(Segment, &length.to_string(), &format!("0..{length}:{target}"), "");
        let plan = hire(&site, 2.into(), sight.into(), &Control::default()).unwrap();
        let needed = Number::ratio(length, target + 2 * sight).ceil();
        assert_eq!((Number::from(plan.hired()), plan.hires_the_fewest()), (needed, true));
        assert_eq!(Coverage::of(plan.schedule()).unwrap().meets_target(), Some(true));
    }
}

#[test]
fn hiring_needs_a_target_that_can_be_met_and_adds_nobody_to_a_team_that_is_enough() {
    let hired = |zones, team, speed: i64| {
        let plan =
            hire(&site(Segment, "400", zones, team), speed.into(), 0.into(), &Control::default());
        plan.map(|plan| (plan.hired(), plan.hires_the_fewest())).map_err(|error| error.to_string())
    };
    assert_eq!(hired("0..400:400", "2", 1), Ok((0, true)));
    assert_eq!(hired("0..400:200", "2", 1), Ok((2, true)));
    assert!(hired("", "2", 1).unwrap_err().contains("no target"));
    assert!(hired("0..400:200", "2", 0).unwrap_err().contains("even with 1000 more"));
}

#[test]
fn one_fewer_is_called_impossible_only_by_a_proof_and_the_solver_may_find_it_enough() {
    let minute = Control::within(Duration::from_mins(1));
    let hiring = |site: &Schedule, speed: &str| {
        let recruit = Ability { speed: number(speed), sight: Number::ZERO };
        Plan::hiring(site, recruit, Repertoire::Textbook, &minute).unwrap()
    };
    // Six harmonic agents reach 9/10, which no textbook plan does.
    let mut six = site(OneWayCircle, "1", "0..1:9/10", "1, 1/2, 1/3, 1/4, 1/5, 1/6");
    six.set_units(false);
    let mut plan = hiring(&six, "1");
    assert_eq!((plan.hired(), plan.hires_the_fewest()), (1, false));
    let mut asked = plan.hiring.clone().unwrap();
    assert!(asked.certainty().contains("not proven impossible"));
    asked.ask_about_one_fewer(&Control::within(Duration::from_mins(1)));
    assert!(asked.certainty().starts_with("One fewer is possible"));
    plan.hire_fewer(Repertoire::Textbook, &minute).unwrap();
    assert_eq!((plan.hired(), plan.hires_the_fewest()), (0, true));
    assert_eq!(Coverage::of(plan.schedule()).unwrap().meets_target(), Some(true));
}

#[test]
fn the_rest_of_a_partition_are_planned_again() {
    let partition = Schedule::preset("partition", &[]).unwrap();
    let all = Contingencies::of_each_agent(&partition, &Control::default()).unwrap();
    let figures = all
        .iter()
        .map(|it| format!("{} {}", it.loss.idle_time, it.better_plan().unwrap().idle_time));
    assert_eq!(figures.collect::<Vec<_>>(), ["inf 4", "inf 3", "inf 12/5"]);
}
