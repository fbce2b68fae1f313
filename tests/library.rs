//! The library as another crate sees it. These are promises.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use picket::{
    Agent, BigRational, Control, Coverage, Feasibility, Fence, FenceKind, IdleTime, ImportOptions,
    ImproveError, ImproveOptions, Number, Path, Point, Problem, Schedule, SolveError, SolveOptions,
    Zone,
};

fn segment(length: i64) -> Fence {
    Fence::new(FenceKind::Segment, length.into()).unwrap()
}

/// Two agents of speed 1 that stand at the start of a segment of 2.
fn standing(target: Number) -> Schedule {
    let agent = Agent::new(Number::ONE, Path::new([Point::new(0, 0)]).unwrap()).unwrap();
    let mut schedule = Schedule::new(segment(2), [agent.clone().with_name("Ana"), agent]);
    schedule.set_target(Some(target)).unwrap();
    schedule
}

#[test]
fn a_plan_meets_the_bound_and_says_whether_the_target_can_be_met() {
    let problem = Problem::new(segment(10), [Number::ONE]).unwrap();
    let problem = problem.with_agent(1.into(), 1.into()).unwrap();
    let problem = problem.with_zones([Zone::new(0.into(), 6.into()).unwrap()]).unwrap();
    assert_eq!(problem.lower_bound().unwrap().value(), &IdleTime::Finite(4.into()));
    for (target, verdict) in [(4, Feasibility::Met), (3, Feasibility::Impossible)] {
        let problem = problem.clone().with_target(target.into()).unwrap();
        let plan = picket::plan(&problem, &Control::default()).unwrap();
        assert_eq!(
            (plan.verdict(), plan.idle_time(), plan.is_optimal()),
            (Some(verdict), &4.into(), true)
        );
        assert_eq!(plan.schedule().problem(), problem);
    }
    assert!(Problem::new(segment(1), [Number::from(-1)]).is_err());
}

#[test]
fn improving_and_solving_give_schedules_that_keep_their_names() {
    let control = Control::default();
    let start = standing(2.into());
    let improved = picket::improve(&start, &ImproveOptions::default(), &control, |_| ()).unwrap();
    assert!(improved.is_optimal() && improved.schedule().unwrap().agent_name(0) == "Ana");

    let solve = |given| picket::solve(&given, &SolveOptions::default(), &control, |_| ()).unwrap();
    let solved = solve(start);
    assert_eq!(Coverage::of(solved.schedule().unwrap()).unwrap().meets_target(), Some(true));
    assert!(!solved.is_impossible() && solve(standing(1.into())).is_impossible());
}

#[test]
fn locking_an_agent_that_is_not_there_is_an_error() {
    let (start, control) = (standing(2.into()), Control::default());
    let improved =
        picket::improve(&start, &ImproveOptions::default().with_locked([2]), &control, |_| ());
    assert_eq!(improved.unwrap_err(), ImproveError::NoSuchAgent(2));
    let solved = picket::solve(&start, &SolveOptions::default().with_locked([2]), &control, |_| ());
    assert_eq!(solved.unwrap_err(), SolveError::NoSuchAgent(2));
}

#[test]
fn the_worst_gaps_name_their_agents() {
    let block = Schedule::preset("zigzag-block", &[]).unwrap();
    let gaps = Coverage::of(&block)
        .unwrap()
        .worst_gaps()
        .map(|gap| {
            let [before, after] =
                [gap.before(), gap.after()].map(|visit| block.agent_name(visit.unwrap().agent()));
            format!("{} from {} at {}: {before} {after}", gap.length(), gap.start(), gap.position())
        })
        .collect::<Vec<_>>();
    assert_eq!(gaps, ["4/3 from 1/3 at 25/3: a3 a1", "4/3 from 2 at 0: a3 a1"]);

    let nobody_comes = Coverage::of(&standing(1.into())).unwrap();
    let lengths: Vec<IdleTime> =
        nobody_comes.worst_gaps().map(|gap| gap.length().clone()).collect();
    assert_eq!(lengths, [IdleTime::Infinite]);
}

#[test]
fn logs_are_imported_along_a_route_or_on_a_fence() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/perimeter");
    let options = ImportOptions::along(folder.join("route.gpx")).unwrap();
    let logs = ["guard-1.gpx", "guard-2.gpx"].map(|name| folder.join(name));
    let night = picket::import(&logs, &options).unwrap();
    let idle_time = Coverage::of(night.schedule()).unwrap().idle_time().finite().unwrap().to_f64();
    assert!((idle_time - 1858.191).abs() < 1e-3, "{idle_time}");

    let log = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&log, "t,x\n0,0\n1,1\nsoon,0\n").unwrap();
    let error = picket::import(&[log.path()], &ImportOptions::on_fence(&segment(1))).unwrap_err();
    assert_eq!(error.line(), Some(4));
}

#[test]
fn numbers_convert_to_and_from_big_rationals() {
    for text in ["0", "-25/3", "1e40", "-1e-40"] {
        let number: Number = text.parse().unwrap();
        let ratio = BigRational::from(&number);
        assert_eq!((ratio.to_string(), Number::from(ratio)), (number.to_string(), number));
    }
    assert_eq!(Number::from(BigRational::new_raw(4.into(), (-6).into())), Number::ratio(-2, 3));
}
