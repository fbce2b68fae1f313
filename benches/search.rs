//! What `picket improve` reaches from known starts, without the planner's help.
//!
//! `cargo bench --bench search -- [SECONDS] [SEEDS]` takes up to 45 seconds for each case and seed.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

mod common;

use std::process::Command;
use std::time::Instant;

use common::{preset, seeded, tangle};
use picket::{Agent, Fence, FenceKind, Number, Path, Point, Schedule};
use rand::Rng;

/// Each agent moved in time by up to a tenth, either way.
fn shaken(schedule: &Schedule, seed: u64) -> Schedule {
    let mut random = seeded(seed);
    let agents = schedule.agents().map(|agent| {
        let delay = Number::ratio(random.random_range(-100_000..=100_000), 1_000_000);
        let points = agent
            .path()
            .points()
            .iter()
            .map(|point| Point::new(point.time() + &delay, point.position()));
        Agent::new(agent.speed().clone(), Path::new(points).unwrap()).unwrap()
    });
    Schedule::new(schedule.fence().clone(), agents)
}

fn bunched_runners() -> Schedule {
    let runner =
        |_| Agent::new(1.into(), Path::new([Point::new(0, 0), Point::new(1, 1)]).unwrap()).unwrap();
    Schedule::new(Fence::new(FenceKind::OneWayCircle, 1.into()).unwrap(), (0..4).map(runner))
}

/// A preset's problem on a segment, with each agent wandering slowly through four random positions.
fn freehand(command: &str, seed: u64) -> Schedule {
    let model = preset(command);
    let mut random = seeded(seed);
    let length = model.fence().length();
    let agents = model.agents().map(|agent| {
        let places = [(); 4].map(|()| length * Number::ratio(random.random_range(0..=1000), 1000));
        let points = (0..5).map(|turn| Point::new(length * turn as i64, &places[turn % 4]));
        let wanderer = Agent::new(agent.speed().clone(), Path::new(points).unwrap()).unwrap();
        wanderer.with_sight(agent.sight().clone()).unwrap()
    });
    let mut schedule = Schedule::new(model.fence().clone(), agents);
    schedule.set_zones(model.zones().iter().cloned()).unwrap();
    schedule
}

fn search(start: &Schedule, seconds: &str, seed: u64) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, start.to_toml()).unwrap();
    let began = Instant::now();
    let flags = ["--json", "--no-planner", "--seconds", seconds, "--seed", &seed.to_string()];
    let output = Command::new(env!("CARGO_BIN_EXE_picket"))
        .arg("improve")
        .arg(file.path())
        .args(flags)
        .output()
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let found: Schedule = report["schedule"].as_str().unwrap().parse().unwrap();
    assert_eq!(found.violations(), []);
    let score = report["worst_ratio"].as_str().or(report["idle_time"].as_str());
    // With hardly any time the start may stay unanalysed, or leave something unvisited.
    let shown = match score.unwrap_or("unknown") {
        short if short.len() < 8 => short.to_owned(),
        long => format!("{:.4}", long.parse::<Number>().unwrap().to_f64()),
    };
    format!("{shown} ({:.0} s)", began.elapsed().as_secs_f64())
}

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let seconds = arguments.first().map_or("45", String::as_str);
    let seeds = arguments.get(1).map_or(3, |seeds| seeds.parse().unwrap());
    let cases: [(&str, fn(u64) -> Schedule); 9] = [
        ("harmonic-32", |_| preset("harmonic-32")),
        ("blocks count=2, shaken", |seed| shaken(&preset("blocks count=2"), seed)),
        ("six-agents, shaken", |seed| shaken(&preset("six-agents"), seed)),
        ("four-thirds n=2 length=4, shaken", |seed| {
            shaken(&preset("four-thirds n=2 length=4"), seed)
        }),
        ("four bunched runners", |seed| shaken(&bunched_runners(), seed)),
        ("tangle 4 × 8", |seed| tangle(4, 8, seed)),
        ("vital-stretches k=4, freehand", |seed| freehand("vital-stretches k=4", seed)),
        ("sight speeds=1,3, freehand", |seed| freehand("sight speeds=1,3", seed)),
        ("stations, freehand", |seed| freehand("stations", seed)),
    ];
    for (name, start) in cases {
        let results: Vec<String> =
            (1..=seeds).map(|seed| search(&start(seed), seconds, seed)).collect();
        println!("| {name} | {} |", results.join(" | "));
    }
}
