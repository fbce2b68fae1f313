//! What the solver's two benchmarks share: teams that stand still, and runs of the program.

use std::process::Command;

use picket::{Agent, Fence, FenceKind, Number, Path, Point, Schedule};
use serde_json::Value;

pub fn standing(kind: FenceKind, length: Number, speeds: &[Number]) -> Schedule {
    let agent =
        |speed: &Number| Agent::new(speed.clone(), Path::new([Point::new(0, 0)]).unwrap()).unwrap();
    Schedule::new(Fence::new(kind, length).unwrap(), speeds.iter().map(agent))
}

pub fn numbers(list: &str) -> Vec<Number> {
    list.split(',').map(|number| number.parse().unwrap()).collect()
}

pub fn harmonic(agents: i64) -> Schedule {
    let speeds: Vec<Number> = (1..=agents).map(|rank| Number::ratio(1, rank)).collect();
    standing(FenceKind::OneWayCircle, 1.into(), &speeds)
}

/// Runs `picket` with these words on a schedule. Gives its JSON report and its commentary.
pub fn run(words: &str, given: &Schedule) -> (Value, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, given.to_toml()).unwrap();
    let mut picket = Command::new(env!("CARGO_BIN_EXE_picket"));
    let output = picket.args(words.split(' ')).arg("--json").arg(file.path()).output().unwrap();
    let commentary = String::from_utf8(output.stderr).unwrap();
    (serde_json::from_slice(&output.stdout).expect(&commentary), commentary)
}

/// Those after `--` on cargo's command line.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect()
}
