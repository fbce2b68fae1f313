//! Puts two open questions to `picket solve`, and prints what it finds or rules out.
//!
//! `cargo bench --bench questions -- circle SECONDS` gives each grid so many seconds, and
//! `-- segment SECONDS` each team. `docs/solve.md` has the questions and the results.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

mod solving;

use std::collections::BTreeSet;

use picket::{FenceKind, Number, Schedule};
use serde_json::Value;
use solving::{arguments, harmonic, numbers, run, standing};

/// The speeds to choose from, in cells a step. Those of the known six agents are among them.
const SPEEDS: &str = "1/3,1/2,2/3,1,3/2,2,7/3,3";
/// The known six agents' add up to 41/6.
const MAX_SUM: i64 = 7;
/// In steps.
const TARGET: i64 = 6;

/// Gives the report, unless a schedule is found, which is printed.
fn ask(given: &Schedule, flags: &str) -> Option<Value> {
    let (report, _) = run(&format!("solve {flags}"), given);
    if let Some(found) = report["schedule"].as_str() {
        println!("Found:\n{found}");
        return None;
    }
    Some(report)
}

/// The steps up to which every period is ruled out with all its drifts; `None` if a bound rules out all.
fn steps_ruled_out(report: &Value, drifts: usize) -> Option<i64> {
    let lattices = report["ruled_out"].as_array().unwrap();
    if report["impossible"] == true || lattices.iter().any(|it| it["period"].is_null()) {
        return None;
    }
    let number = |value: &Value| value.as_str().unwrap().parse::<Number>().unwrap();
    let is_ruled_out = |&steps: &i64| {
        let same =
            lattices.iter().filter(|it| number(&it["step"]) * steps == number(&it["period"]));
        same.map(|it| it["drift"].as_str()).collect::<BTreeSet<_>>().len() == drifts
    };
    Some((1..=i64::MAX).take_while(is_ruled_out).last().unwrap_or(0))
}

/// Five harmonic agents, with the highest target below 1 that each grid holds.
fn circle(seconds: &str) {
    for grid in [8, 10, 12, 14, 16, 20, 24, 30, 40, 60] {
        let target = Number::ratio(grid - 1, grid);
        let flags = format!("--target {target} --grid {grid} --seconds {seconds}");
        let Some(report) = ask(&harmonic(5), &flags) else { continue };
        let period = steps_ruled_out(&report, grid as usize)
            .map_or("all".into(), |steps| Number::ratio(steps, grid).to_string());
        println!("| {grid} | {target} | {period} | {} |", report["ruled_out_count"]);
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
fn segment(seconds: &str) {
    for (size, rho) in [(4, Number::ONE), (5, Number::ONE), (6, Number::ratio(41, 42))] {
        let (teams, mut periods) = (teams(size), Vec::new());
        for team in &teams {
            let least = sum(team) * TARGET / 2 / &rho;
            let cells = (1..=i64::MAX).map(Number::from).find(|cells| *cells > least).unwrap();
            let flags = format!("--target {TARGET} --grid 1 --seconds {seconds}");
            let report = ask(&standing(FenceKind::Segment, cells, team), &flags);
            periods.extend(report.and_then(|report| steps_ruled_out(&report, 1)));
        }
        periods.sort_unstable();
        let (least, median) = (periods[0], periods[periods.len() / 2]);
        println!("| {size} | {} | {} | {least} | {median} |", teams.len(), periods.len());
    }
}

fn main() {
    match &arguments()[..] {
        [question, seconds] if question == "circle" => circle(seconds),
        [question, seconds] if question == "segment" => segment(seconds),
        _ => eprintln!("Give `circle SECONDS` or `segment SECONDS`."),
    }
}
