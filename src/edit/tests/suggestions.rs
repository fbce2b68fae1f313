use std::cmp::Ordering;

use crate::coverage::{Coverage, Gap, Visits, visits_around};
use crate::edit::{Grip, Suggestion, suggestions_for_gap, suggestions_for_stretch};
use crate::number::Number;
use crate::schedule::{FenceKind, Path, Point, Schedule, Shift};
use crate::testing::{number, random_schedule, schedule, seeded, zones};

fn described(suggestions: &[Suggestion]) -> Vec<String> {
    let word = |value: &Number, [less, more]: [&'static str; 2]| match value.cmp(&Number::ZERO) {
        Ordering::Less => less,
        Ordering::Equal => "",
        Ordering::Greater => more,
    };
    let describe = |Suggestion { handle, grip, point, step }: &Suggestion| {
        let whole = if *grip == Grip::WholePath { "all of " } else { "" };
        let time = word(&step.time, [" earlier", " later"]);
        let position = word(&step.position, [" back", " forth"]);
        format!("{whole}a{} {point}{time}{position}", handle.agent + 1)
    };
    suggestions.iter().map(describe).collect()
}

fn of_first_critical_point(schedule: &Schedule) -> Vec<String> {
    described(
        &suggestions_for_gap(schedule, &Coverage::of(schedule).unwrap().gap_of_point(0).unwrap())
            .unwrap(),
    )
}

#[test]
fn paths_at_top_speed_can_only_be_moved_as_a_whole() {
    let block = Schedule::preset("zigzag-block", &[]).unwrap();
    assert_eq!(
        of_first_critical_point(&block),
        ["all of a1 (5/3, 25/3) earlier", "all of a3 (1/3, 25/3) later"]
    );
    let lone = schedule(FenceKind::Segment, "1", &[("1", "0 0, 1 1, 2 0")]);
    assert_eq!(of_first_critical_point(&lone), [""; 0]);
}

#[test]
fn a_runner_stated_by_a_tiny_piece_does_not_use_up_the_search() {
    let runners =
        schedule(FenceKind::Circle, "1", &[("1", "0 0, 1e-6 1e-6"), ("1", "1/4 0, 5/4 1")]);
    let gap = Coverage::of(&runners).unwrap().gap_of_stretch(0).unwrap();
    let mut ways: Vec<_> = suggestions_for_gap(&runners, &gap)
        .unwrap()
        .iter()
        .map(|suggestion| (suggestion.handle.agent, suggestion.step.time.is_positive()))
        .collect();
    ways.dedup();
    assert_eq!(ways, [(0, false), (1, true)]);
}

#[test]
fn the_suggestions_for_an_unvisited_stretch_point_into_it() {
    let timid =
        schedule(FenceKind::Segment, "4", &[("2", "0 0, 1 1, 2 0"), ("1", "0 4, 1/2 7/2, 2 4")]);
    let suggestions =
        suggestions_for_stretch(&timid, &(number("1")..number("7/2")), &(number("0")..number("2")));
    assert_eq!(described(&suggestions.unwrap()), ["a1 (1, 1) forth", "a2 (1/2, 7/2) later back"]);
}

/// The gaps just to either side of a gap's position, by a plain search for the visits there.
fn gaps_beside(schedule: &Schedule, coverage: &Coverage, gap: &Gap) -> [Option<Number>; 2] {
    ["-1e-12", "1e-12"].map(|aside| {
        // Not the very middle, where another agent may turn.
        let time = &gap.start + (&gap.end - &gap.start) * number("13/29");
        let Visits::Around([before, after]) =
            visits_around(schedule, coverage, &Point::new(time, &gap.position + number(aside)))?
        else {
            return None;
        };
        Some(after?.time - before?.time)
    })
}

#[test]
fn with_sight_the_suggestions_move_breakpoints_and_not_the_corners_of_the_band() {
    let mut pair =
        schedule(FenceKind::Segment, "4", &[("2", "0 1, 2 3, 4 1"), ("2", "1 1, 3 3, 5 1")]);
    (0..2).for_each(|agent| pair.agent_mut(agent).set_sight(Number::ONE).unwrap());
    assert_eq!(of_first_critical_point(&pair), ["a1 (4, 1) earlier", "a2 (1, 1) later"]);
}

#[test]
fn at_a_station_the_suggestions_may_come_from_either_side() {
    let mut pair =
        schedule(FenceKind::Segment, "2", &[("1", "0 1, 2 0, 4 1"), ("1", "1 1, 3 2, 5 1")]);
    pair.set_zones(zones("1")).unwrap();
    assert_eq!(of_first_critical_point(&pair), ["a1 (4, 1) earlier", "a2 (1, 1) later"]);
}

/// The schedule after a share of a suggestion's step.
fn pulled(start: &Schedule, suggestion: &Suggestion, share: &Number) -> Schedule {
    let agent = suggestion.handle.agent;
    let shift = suggestion.step.times(share);
    let points = start.agents[agent].path.points().iter().enumerate().map(|(index, point)| {
        let is_held =
            suggestion.grip == Grip::WholePath || start.handle(agent, index) == suggestion.handle;
        if is_held { point + &shift } else { point.clone() }
    });
    let mut moved = start.clone();
    moved.agent_mut(agent).path = Path::new(points).unwrap();
    moved
}

#[test]
fn a_suggestion_keeps_the_rules_for_its_whole_step_and_shortens_the_gap() {
    let mut random = seeded(5);
    let mut tried = 0;
    for start in (0..250).map(|_| random_schedule(&mut random)).filter(Schedule::is_periodic) {
        // Off the grid, so that no two legs coincide and one cannot stand in for another.
        let mut start = start;
        for agent in 0..start.agents.len() {
            let shift = Shift::in_time(Number::ratio(agent as i64 * agent as i64, 17));
            start.agent_mut(agent).path = start.agents[agent].path.shifted(&shift);
        }
        let coverage = Coverage::of(&start).unwrap();
        let Some(gap) = coverage.gap_of_point(0) else { continue };
        for suggestion in suggestions_for_gap(&start, &gap).unwrap() {
            let about = format!("{suggestion:?} of {gap:?} in\n{}", start.to_toml());
            assert_eq!(pulled(&start, &suggestion, &Number::ONE).violations(), [], "{about}");
            let moved = pulled(&start, &suggestion, &number("1e-5"));
            let [before, after] =
                [&start, &moved].map(|schedule| gaps_beside(schedule, &coverage, &gap));
            let is_shorter =
                before.iter().zip(&after).any(|(before, after)| after.is_some() && after < before);
            assert!(is_shorter, "{about}");
            tried += 1;
        }
    }
    assert!(tried > 150, "{tried}");
}
