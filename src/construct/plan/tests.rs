use rand::Rng;

use super::{Plan, Verdict, strategies};
use crate::construct::presets::parse_list;
use crate::coverage::Coverage;
use crate::schedule::FenceKind::{Circle, OneWayCircle, Segment};
use crate::schedule::{Fence, FenceKind, Problem};
use crate::testing::{number, seeded};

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
        (Circle, "1", "1,1/2,1/3", "three-on-a-circle", "35/36"),
        (Circle, "3", "2,1/100,6,3", "three-on-a-circle", "35/72"),
        (Circle, "1", "0,1,0,1/2,1/3", "three-on-a-circle", "35/36"),
        (Circle, "1", "1/4,1,1/4,1/4", "train (3 carriages)", "8/9"),
        (OneWayCircle, "1", "1,1/2,1/3", "runners (3 agents)", "1"),
    ] {
        let plan = plan(kind, length, speeds, None);
        assert_eq!(
            (plan.winner().name.as_str(), &plan.winner().idle_time),
            (name, &number(idle_time))
        );
        assert!(!plan.optimal);
    }
}

#[test]
fn a_target_is_met_impossible_or_unknown() {
    let on_segment = |target| plan(Segment, "1", "1,1", Some(target));
    assert_eq!(on_segment("1").verdict(), Some(Verdict::Met));
    assert!(on_segment("1").optimal);
    assert_eq!(on_segment("9/10").verdict(), Some(Verdict::Impossible));
    assert_eq!(plan(Circle, "1", "1,1/2,1/3", Some("6/11")).verdict(), Some(Verdict::Unknown));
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
        for strategy in strategies::applicable(&fence, &speeds) {
            let coverage = Coverage::of(&(strategy.build)().unwrap()).unwrap();
            assert_eq!(coverage.violations(), []);
            assert_eq!(
                coverage.idle_time().finite(),
                Some(&strategy.candidate.idle_time),
                "{}",
                strategy.candidate.name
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
