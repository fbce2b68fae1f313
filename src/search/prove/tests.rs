use super::status::Ending;
use super::{BoundOptions, BoundStatus, bound, bound_with};
use crate::control::{Control, Cutoff};
use crate::coverage::IdleTime;
use crate::sat::CAN_PROVE;
use crate::schedule::FenceKind::{Circle, Segment};
use crate::schedule::Problem;
use crate::testing::{number, problem};
use crate::units::Notation;

fn decide(problem: &Problem) -> BoundStatus {
    let options = BoundOptions { stops_at_the_target: true, ..BoundOptions::default() };
    bound_with(problem, options, &Control::default(), |_| ()).unwrap()
}

#[test]
fn targets_that_no_theorem_decides_are_ruled_out_or_the_build_says_why_not() {
    let with = |target, horizon: Option<&str>, problem| Problem {
        target: Some(number(target)),
        horizon: horizon.map(number),
        ..problem
    };
    for problem in [
        with("60", None, problem(Circle, "400", "", "1.2 15, 1.4 15, 3 15")),
        with("180", None, problem(Segment, "400", "0..150, 260..400, 205:45", "1.2 15, 3 15")),
        with("12", Some("40"), problem(Segment, "10", "", "1")),
        with("1/2", Some("1"), problem(Segment, "100", "", "1")),
        // A theorem gives at least 6, which leaves 6 itself open.
        with("6", None, problem(Circle, "11", "", "1, 1/2, 1/3")),
        // A zone without a target asks for nothing.
        problem(Segment, "10", "0..1:8, 3:3, 9", "1"),
    ] {
        let status = decide(&problem);
        assert_eq!(status.is_impossible(), CAN_PROVE, "{problem:?}");
        assert_eq!(status.attempts > 0, CAN_PROVE);
        assert_eq!(status.summary(&Notation::default()).contains("has no CaDiCaL"), !CAN_PROVE);
        assert!(status.proven() < status.best);
    }
}

#[test]
fn nothing_is_tried_where_a_theorem_or_a_plan_settles_the_question() {
    let optimal = bound(&problem(Segment, "1", "", "1, 1"), &Control::default(), |_| ()).unwrap();
    assert_eq!(
        optimal.summary(&Notation::default()),
        "The best possible idle time is 1, and a schedule reaches it."
    );
    let easy =
        decide(&Problem { target: Some(number("1")), ..problem(Circle, "1", "", "1, 1/2, 1/3") });
    for status in [optimal, easy] {
        assert_eq!((status.attempts, status.ending), (0, Some(Ending::Settled)));
        assert!(!status.is_impossible());
    }
}

#[cfg(feature = "cadical")]
#[test]
fn the_bound_rises_until_it_is_stopped_and_never_passes_a_schedule() {
    use crate::bounds::Baselines;
    use crate::coverage::Coverage;
    use crate::testing::{random_real_schedule, seeded};

    let mut random = seeded(1);
    let mut raised = 0;
    for _ in 0..60 {
        let schedule = random_real_schedule(&mut random);
        let problem = schedule.problem();
        let score =
            Baselines::of(&problem).grade(&Coverage::of(&schedule).unwrap()).score().clone();
        let control = Control::within(std::time::Duration::from_millis(300));
        let mut bounds = Vec::new();
        let ended = bound(&problem, &control, |status| {
            bounds.push(status.proven());
            if status.attempts > 0 {
                control.stop();
            }
        });
        let status = ended.unwrap();
        assert!(bounds.is_sorted() && status.proven() <= score, "{}", schedule.to_toml());
        let is_ruled_out =
            |score| status.bound.as_ref().is_some_and(|bound| bound.rules_out(score));
        assert!(!score.finite().is_some_and(is_ruled_out), "{}", schedule.to_toml());
        raised += usize::from(bounds[0] < status.proven());
    }
    assert!(raised > 0);
}

#[test]
fn a_problem_that_is_too_large_keeps_the_bound_from_its_theorem() {
    let crowd = problem(Circle, "65", "", &format!("2, {}", "1,".repeat(64)));
    let status = bound(&crowd, &Control::default(), |_| ()).unwrap();
    assert_eq!(
        (status.ending, status.proven()),
        (Some(Ending::TooLarge), IdleTime::Finite(number("65/66")))
    );
}

#[test]
fn it_stops_when_told() {
    let control = Control::default();
    let ended =
        bound(&problem(Circle, "1", "", "1, 1/2, 1/3"), &control, |_| control.stop()).unwrap();
    assert!(ended.cutoff == Some(Cutoff::Interrupted) || !CAN_PROVE);
    assert!(ended.lower_bound().is_some() && ended.worst_ratio_bound().is_none());
}
