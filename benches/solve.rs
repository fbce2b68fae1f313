//! How long `picket solve` and `picket improve` take to invent a schedule for agents that stand still.
//!
//! `cargo bench --bench solve -- [PART…]` runs the parts `lattice`, `target` and `improve`, or all.
//! The part `tiny` only shows that both commands can be run and their reports read.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

mod solving;

use std::process::Command;
use std::time::Instant;

use picket::{Coverage, FenceKind, Number, Schedule};
use solving::{arguments, harmonic, numbers, run, standing};

const SEEDS: [u64; 3] = [1, 2, 3];
/// Names a program to compare with. `docs/solve.md` says what it is given.
const PEER: &str = "PICKET_SAT_PEER";

fn three_on_a_circle() -> Schedule {
    standing(FenceKind::Circle, 1.into(), &numbers("1,1/2,1/3"))
}

fn six_on_a_segment() -> Schedule {
    standing(FenceKind::Segment, Number::ratio(7, 2), &numbers("1,1,1,1,7/3,1/2"))
}

fn stations() -> Schedule {
    let model = Schedule::preset("stations", &[]).unwrap();
    let speeds: Vec<Number> = model.agents().map(|agent| agent.speed().clone()).collect();
    let mut team = standing(FenceKind::Segment, model.fence().length().clone(), &speeds);
    team.set_zones(model.zones().iter().cloned()).unwrap();
    team
}

/// The seconds that it takes, reading and writing included; infinite if it finds nothing.
fn solve(given: &Schedule, flags: &str, seed: u64) -> f64 {
    let began = Instant::now();
    let (report, _) = run(&format!("solve --no-planner {flags} --seed {seed}"), given);
    let seconds = began.elapsed().as_secs_f64();
    let Some(text) = report["schedule"].as_str() else { return f64::INFINITY };
    let coverage = Coverage::of(&text.parse().unwrap()).unwrap();
    assert_eq!((coverage.violations(), coverage.meets_target()), (&[][..], Some(true)));
    seconds
}

fn peer(question: &str) -> Option<f64> {
    let mut peer = Command::new(std::env::var_os(PEER)?);
    let began = Instant::now();
    let output = peer.args(question.split(' ')).arg("100000000").output().unwrap();
    assert!(output.status.success());
    Some(began.elapsed().as_secs_f64())
}

fn median(mut seconds: [f64; 3]) -> f64 {
    seconds.sort_by(f64::total_cmp);
    seconds[1]
}

fn cells(seconds: [f64; 3]) -> String {
    seconds.map(|seconds| format!("{seconds:.2} s")).join(" | ")
}

fn given_the_lattice() {
    for (name, given, flags, question) in [
        (
            "Six harmonic agents",
            harmonic(6),
            "--target 9/10 --grid 10 --period 6 --drift 0",
            "one-way-circle 10 1,1/2,1/3,1/4,1/5,1/6 9 60 0",
        ),
        (
            "Three on a circle",
            three_on_a_circle(),
            "--target 18/19 --grid 19 --period 24/19 --drift 6/19",
            "circle 19 1,1/2,1/3 18 24 6",
        ),
        (
            "Six on a segment",
            six_on_a_segment(),
            "--target 1 --grid 6 --period 7",
            "segment 21 1,1,1,1,7/3,1/2 6 42 0",
        ),
    ] {
        let own = SEEDS.map(|seed| solve(&given, &format!("{flags} --seconds 120"), seed));
        let comparison = peer(question)
            .map(|seconds| format!(" {seconds:.1} s | {:.0} |", seconds / median(own)));
        println!("| {name} | `{flags}` | {} |{}", cells(own), comparison.unwrap_or_default());
    }
}

fn given_the_target() {
    for (name, given, flags) in [
        ("Six harmonic agents", harmonic(6), "--target 9/10 --seconds 60"),
        ("Three on a circle", three_on_a_circle(), "--target 18/19 --seconds 60"),
        ("The problem of `stations`", stations(), "--seconds 5"),
        ("Six on a segment", six_on_a_segment(), "--target 1 --seconds 600"),
    ] {
        println!(
            "| {name} | `{flags}` | {} |",
            cells(SEEDS.map(|seed| solve(&given, flags, seed)))
        );
    }
}

/// When the commentary first told of an idle time below 1.
fn first_below_one(commentary: &str) -> Option<&str> {
    let line = commentary.lines().find(|line| line.contains("steps   idle time 0."))?;
    line.split_whitespace().next()
}

/// The idle time that so many harmonic agents reach, and when it first fell below 1.
fn improve(agents: i64, seconds: u32, seed: u64) -> String {
    let words = format!("improve --no-records --seconds {seconds} --seed {seed}");
    let (report, commentary) = run(&words, &harmonic(agents));
    let idle_time = report["idle_time"].as_str().unwrap();
    let since = first_below_one(&commentary).map(|seconds| format!(" ({seconds} s)"));
    format!("{idle_time}{}", since.unwrap_or_default())
}

fn given_nothing() {
    for agents in [6, 8, 12] {
        let results = SEEDS.map(|seed| improve(agents, 60, seed));
        println!("| {agents} harmonic agents | {} |", results.join(" | "));
    }
}

fn main() {
    let parts: [(&str, fn()); 3] =
        [("lattice", given_the_lattice), ("target", given_the_target), ("improve", given_nothing)];
    let wanted = arguments();
    if wanted == ["tiny"] {
        println!("| {:.2} s | {} |", solve(&stations(), "--seconds 5", 1), improve(3, 1, 1));
    }
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part();
        }
    }
}
