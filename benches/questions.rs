//! Puts two open questions to `picket solve`, and prints what it finds or rules out.
//!
//! `cargo bench --bench questions -- circle SECONDS` gives each grid so many seconds, and
//! `-- segment SECONDS` each team. `docs/presets.md` has the results.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

mod solving;

use std::time::{Duration, Instant};

use picket::{FenceKind, Number, Schedule};
use serde_json::Value;
use solving::{arguments, harmonic, numbers, run, standing};

/// The speeds to choose from, in cells a step. Those of the known six agents are among them.
const SPEEDS: &str = "1/3,1/2,1,3/2,7/3,3";
/// The known six agents' add up to 41/6.
const MAX_SUM: i64 = 7;
/// In steps.
const TARGET: i64 = 6;

/// Prints any schedule that it finds.
fn ask(given: &Schedule, flags: &str, time: Duration) -> Value {
    let (report, _) = run(&format!("solve {flags} --seconds {:.3}", time.as_secs_f64()), given);
    if let Some(found) = report["schedule"].as_str() {
        println!("Found:\n{found}");
    }
    report
}

/// Goes through the periods on a grid in order for half of the time, and lets the solver choose them
/// for the rest. Gives the period up to which all are ruled out; `None` if a lower bound rules out all.
fn examine(given: &Schedule, target: &Number, grid: i64, time: Duration) -> Option<Number> {
    let flags = format!("--target {target} --grid {grid}");
    let began = Instant::now();
    let drifts = if given.fence().kind() == FenceKind::Segment { 1 } else { grid };
    let mut ruled_out = 0;
    loop {
        let period = Number::ratio(ruled_out + 1, grid);
        let left = (time / 2).saturating_sub(began.elapsed());
        let report = ask(given, &format!("{flags} --period {period}"), left);
        let is_whole_grid = |lattice: &Value| lattice["period"].is_null();
        if report["impossible"] == true || report["ruled_out"].get(0).is_some_and(is_whole_grid) {
            return None;
        } else if report["ruled_out_count"] != drifts {
            break;
        }
        ruled_out += 1;
    }
    ask(given, &flags, time / 2);
    Some(Number::ratio(ruled_out, grid))
}

/// Five harmonic agents, with the highest target below 1 that each grid holds.
fn circle(time: Duration) {
    for grid in [6, 8, 10, 12, 16, 20, 30, 60] {
        let target = Number::ratio(grid - 1, grid);
        let period = examine(&harmonic(5), &target, grid, time);
        println!("| {grid} | {target} | {} |", period.map_or("all".into(), |it| it.to_string()));
    }
}

fn sum(speeds: &[Number]) -> Number {
    speeds.iter().cloned().sum()
}

/// Every choice of so many speeds, with repeats, whose sum is within the bound.
fn teams(size: usize) -> Vec<Vec<Number>> {
    let speeds = numbers(SPEEDS);
    (0..size).fold(vec![Vec::new()], |teams, _| {
        let longer = teams.iter().flat_map(|team: &Vec<Number>| {
            let next = speeds.iter().filter(|&speed| team.last().is_none_or(|last| last <= speed));
            next.map(|speed| [team.as_slice(), std::slice::from_ref(speed)].concat())
        });
        longer.filter(|team| sum(team) <= MAX_SUM.into()).collect()
    })
}

/// Each team gets the shortest fence of whole cells on which its rho would be news.
fn segment(time: Duration) {
    for (size, rho) in [(4, Number::ONE), (5, Number::ONE), (6, Number::ratio(41, 42))] {
        let teams = teams(size);
        let mut periods = Vec::new();
        for team in &teams {
            let least = sum(team) * TARGET / 2 / &rho;
            let cells = (1..=i64::MAX).map(Number::from).find(|cells| *cells > least).unwrap();
            let given = standing(FenceKind::Segment, cells, team);
            periods.extend(examine(&given, &TARGET.into(), 1, time));
        }
        periods.sort_unstable();
        let least = &periods[0];
        let median = &periods[periods.len() / 2];
        println!("| {size} | {} | {} | {least} | {median} |", teams.len(), periods.len());
    }
}

fn main() {
    let arguments = arguments();
    let time = arguments.get(1).map(|seconds| Duration::from_secs_f64(seconds.parse().unwrap()));
    match (arguments.first().map(String::as_str), time) {
        (Some("circle"), Some(time)) => circle(time),
        (Some("segment"), Some(time)) => segment(time),
        _ => eprintln!("Give `circle SECONDS` or `segment SECONDS`."),
    }
}
