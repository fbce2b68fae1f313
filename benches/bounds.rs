//! How soon targets are proven impossible, and how far the range that is left open closes.
//!
//! `cargo bench --bench bounds -- PART SECONDS` gives each case of a part so many seconds. The parts
//! are `impossible`, `figures`, `ordinary`, `seeded` and `records`, and `docs/proofs.md` has the results.
//! A third word picks the cases whose names hold it.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::process::Command;
use std::time::{Duration, Instant};

use picket::{Control, Number, Schedule};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

/// Six ordinary problems, as flags of `picket plan`.
const ORDINARY: [(&str, &str); 6] = [
    ("P1", "--fence circle --length 400 --speeds 1.2,1.4,3 --sight 15 --target 60"),
    ("P2", "--fence circle --length 2300 --speeds 1.2,1.4,3,8 --sight 25,25,15,50 --target 240"),
    (
        "P3",
        "--fence circle --length 2300 --speeds 1.2,1.4,1.4,3,8 --sight 30 --zone 0..2300:300 --zone 0:60 --zone 850:120 --zone 1500:120",
    ),
    (
        "P4",
        "--fence segment --length 2300 --speeds 1.2,1.2,1.4,3,3,8 --sight 20,20,20,15,15,50 --target 210",
    ),
    ("P5", "--fence one-way-circle --length 2300 --speeds 8,3,3,1.4 --sight 25 --target 240"),
    (
        "P6",
        "--fence segment --length 400 --speeds 1.2,3 --sight 15 --zone 0..150:180 --zone 260..400:180 --zone 205:45",
    ),
];

/// Bounds that a plain encoding reaches when its sizes are picked by hand.
const FIGURES: [(&str, &str, &str); 6] = [
    ("Three on a circle", "--fence circle --length 1 --speeds 1,1/2,1/3", "5/6"),
    ("Four on a circle", "--fence circle --length 1 --speeds 1,1/2,1/3,1/4", "2/3"),
    ("Four, one way", "--fence one-way-circle --length 1 --speeds 1,1/2,1/3,1/4", "9/10"),
    ("P1", ORDINARY[0].1, "80"),
    ("P2", ORDINARY[1].1, "210"),
    ("P6", ORDINARY[5].1, "1.3"),
];

const RECORDS: [&str; 5] =
    ["found-three", "found-four", "found-harmonic-5", "found-harmonic-6", "found-harmonic-32"];

/// Runs `picket` with these words, and gives its JSON report.
fn report(words: &str) -> Value {
    let mut picket = Command::new(env!("CARGO_BIN_EXE_picket"));
    let output = picket.args(words.split(' ')).arg("--json").output().unwrap();
    serde_json::from_slice(&output.stdout).expect(&String::from_utf8_lossy(&output.stderr))
}

fn planned(flags: &str) -> Schedule {
    report(&format!("plan {flags}"))["schedule"].as_str().unwrap().parse().unwrap()
}

/// The first of two keys that a report has.
fn figure(report: &Value, keys: [&str; 2]) -> f64 {
    let text = keys.iter().find_map(|&key| report[key].as_str());
    text.map_or(0.0, |text| text.parse::<Number>().unwrap().to_f64())
}

fn impossible(name: &str, flags: &str, time: Duration) {
    let schedule = planned(flags);
    let began = Instant::now();
    let options = picket::SolveOptions::default();
    let ended = picket::solve(&schedule, &options, &Control::within(time), |_| ()).unwrap();
    println!("| {name} | {} | {:.2} s |", ended.is_impossible(), began.elapsed().as_secs_f64());
}

/// Prints each gain, until the bound reaches a figure. The prover is not told the figure.
fn raise(name: &str, schedule: &Schedule, enough: Option<&Number>, time: Duration) {
    let control = Control::within(time);
    let began = Instant::now();
    let mut last = None;
    let raised = picket::bound(&schedule.problem(), &control, |status| {
        let bound = status.lower_bound().or(status.worst_ratio_bound());
        let Some(value) = bound.and_then(|bound| bound.value().finite()) else { return };
        if last
            .as_ref()
            .is_none_or(|(known, _)| known < value && enough.is_none_or(|it| known < it))
        {
            eprintln!("{name}: {value} after {:.1} s", began.elapsed().as_secs_f64());
            last = Some((value.clone(), began.elapsed().as_secs_f64()));
        }
        if enough.is_some_and(|enough| value >= enough) {
            control.stop();
        }
    });
    let (value, seconds) = raised.ok().and(last).unwrap();
    println!("| {name} | {value} ≈ {:.4} | {seconds:.1} s |", value.to_f64());
}

/// Prints the range that `plan --improve` leaves for each problem, and the median of their ratios.
fn ranges(problems: impl Iterator<Item = (String, String)>, time: Duration) {
    let (mut ratios, mut unknown) = (Vec::new(), 0);
    for (name, flags) in problems {
        let plan = report(&format!("plan {flags} --improve {:.3}", time.as_secs_f64()));
        let best = figure(&plan, ["worst_ratio", "idle_time"]);
        let bound = figure(&plan, ["worst_ratio_bound", "lower_bound"]);
        let ratio = if best == bound { 1.0 } else { best / bound };
        let verdict = plan["verdict"].as_str().unwrap();
        println!("| {name} | `{flags}` | {best:.4} | {bound:.4} | {ratio:.3} | {verdict} |");
        ratios.push(ratio);
        unknown += usize::from(verdict == "unknown");
    }
    ratios.sort_by(f64::total_cmp);
    let median = ratios[(ratios.len() - 1) / 2].midpoint(ratios[ratios.len() / 2]);
    println!("Median {median:.3}; {unknown} of {} unknown", ratios.len());
}

/// A team of two to six like the ordinary ones, a third of them with a gate. The target lies between
/// 60% and 105% of the planner's idle time without the gate.
fn seeded(seed: u64) -> (String, String) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let fence = ["segment", "circle", "one-way-circle"][seed as usize % 3];
    let length = 100 * random.random_range(4..=30);
    let size = random.random_range(2..=6);
    let mut list = |choices: &[&str]| {
        (0..size).map(|_| *choices.choose(&mut random).unwrap()).collect::<Vec<_>>().join(",")
    };
    let speeds = list(&["1", "1.2", "1.4", "1.7", "2.5", "3", "5", "8"]);
    let sights = list(&["0", "10", "15", "25"]);
    let team = format!("--fence {fence} --length {length} --speeds {speeds} --sight {sights}");
    let idle_time = figure(&report(&format!("plan {team}")), ["idle_time"; 2]);
    let target = (idle_time * random.random_range(0.6..1.05)).ceil();
    let gate = format!(" --zone 0..{length} --zone {}:{}", length / 3, (target / 2.0).ceil());
    let gate = if random.random_ratio(1, 3) { gate.as_str() } else { "" };
    (seed.to_string(), format!("{team} --target {target}{gate}"))
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let [part, seconds, rest @ ..] = &words[..] else {
        return eprintln!("Give a part and the seconds for each of its cases.");
    };
    let time = Duration::from_secs_f64(seconds.parse().unwrap());
    let is_wanted = |name: &str| rest.iter().all(|wanted| name.contains(wanted));
    let ordinary = ORDINARY.into_iter().filter(|(name, _)| is_wanted(name));
    match part.as_str() {
        "impossible" => {
            for (name, flags) in ordinary.filter(|(name, _)| ["P1", "P6"].contains(name)) {
                impossible(name, flags, time);
            }
        }
        "figures" => {
            for (name, flags, figure) in FIGURES.into_iter().filter(|row| is_wanted(row.0)) {
                raise(name, &planned(flags), Some(&figure.parse().unwrap()), time);
            }
        }
        "ordinary" => ranges(ordinary.map(|(name, flags)| (name.into(), flags.into())), time),
        "seeded" => ranges((1..=20).map(seeded).filter(|(name, _)| is_wanted(name)), time),
        "records" => {
            for name in RECORDS.into_iter().filter(|name| is_wanted(name)) {
                raise(name, &Schedule::preset(name, &[]).unwrap(), None, time);
            }
        }
        _ => eprintln!("There is no part `{part}`."),
    }
}
