//! Times the whole of `picket check`, and compares it with another program if one is named.

use std::path::Path;
use std::process::{Command, Stdio};

use picket::Schedule;

use crate::common::{preset, tangle};
use crate::{TINY, Timings};

/// Names a program that takes a schedule file and prints, as its last word, the seconds it needed.
const PEER: &str = "PICKET_PEER";

/// A row runs until it has taken this many milliseconds, and at least once.
const TIME_FOR_A_ROW: f64 = 3000.0;

/// So many runners each way round a circle, one apart.
fn runners_both_ways(count: i64) -> Schedule {
    let runner = |(place, way): (i64, i64)| {
        format!("[[agent]]\nspeed = 1\npath = [[0, {place}], [{count}, {}]]\n", place + way * count)
    };
    let runners: String =
        (0..count).flat_map(|place| [(place, 1), (place, -1)]).map(runner).collect();
    format!("format = 1\nfence = 'circle'\nlength = {count}\n{runners}").parse().unwrap()
}

/// Two shuttles that come back into step after a million trips.
fn nearly_equal_periods() -> Schedule {
    let shuttle =
        |period| format!("[[agent]]\nspeed = 1\npath = [[0, 0], [1, 1], [{period}, 0]]\n");
    format!("format = 1\nfence = 'segment'\nlength = 1\n{}{}", shuttle("2"), shuttle("2.000002"))
        .parse()
        .unwrap()
}

/// Each with its name, whether the peer can manage it, and the flags of its rows.
fn workloads(only: &str) -> Vec<(&'static str, Schedule, bool, &'static [&'static str])> {
    if only == TINY {
        return vec![(TINY, tangle(4, 8, 1), true, &[""])];
    }
    let all: [(&str, _, _, &[&str]); 5] = [
        ("tangle 200 × 50", tangle(200, 50, 1), true, &["", "--target 1/50", "--target 1/1000"]),
        ("four-thirds n=20 length=200", preset("four-thirds n=20 length=200"), true, &[""]),
        ("blocks count=1000", preset("blocks count=1000"), true, &[""]),
        (
            "runners 1000 each way",
            runners_both_ways(1000),
            false,
            &["--target 1/2", "--target 1/2 --json"],
        ),
        ("nearly equal periods", nearly_equal_periods(), false, &[""]),
    ];
    all.into_iter().filter(|row| row.0.contains(only)).collect()
}

pub fn print_table(only: &str) {
    println!(
        "| Workload | Flags | `picket check` | Memory | Peer | Ratio |\n|---|---|---|---|---|---|"
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("schedule.toml");
    for (name, schedule, has_peer, rows) in workloads(only) {
        std::fs::write(&file, schedule.to_toml()).unwrap();
        let peer = has_peer.then(|| peer_milliseconds(&file)).flatten();
        for flags in rows {
            let mut arguments = vec![env!("CARGO_BIN_EXE_picket"), "check", file.to_str().unwrap()];
            arguments.extend(flags.split_whitespace());
            let ours = milliseconds(&arguments);
            let memory = peak_megabytes(&arguments).map(|size| format!("{size:.0} MB"));
            let compared =
                peer.map_or("|".into(), |peer| format!("{peer:.0} | {:.1}", peer / ours));
            println!(
                "| {name} | {flags} | {ours:.0} | {} | {compared} |",
                memory.unwrap_or_default()
            );
        }
    }
}

/// The median.
fn milliseconds(arguments: &[&str]) -> f64 {
    let run = |_| {
        let status =
            Command::new(arguments[0]).args(&arguments[1..]).stdout(Stdio::null()).status();
        assert!(matches!(status.unwrap().code(), Some(0 | 1)), "{arguments:?} failed");
    };
    let first = Timings::of(0..1, run).percentile(50);
    match (TIME_FOR_A_ROW / first) as usize {
        0 => first,
        runs => Timings::of(0..runs, run).percentile(50),
    }
}

/// By GNU `time`, if it is installed.
fn peak_megabytes(arguments: &[&str]) -> Option<f64> {
    let output =
        Command::new("time").args(["-f", "%M"]).args(arguments).stdout(Stdio::null()).output();
    Some(last_number(&output.ok()?.stderr)? * 1024.0 / 1e6)
}

fn peer_milliseconds(file: &Path) -> Option<f64> {
    let output = Command::new(std::env::var_os(PEER)?).arg(file).output().unwrap();
    Some(last_number(&output.stdout).unwrap() * 1000.0)
}

fn last_number(text: &[u8]) -> Option<f64> {
    std::str::from_utf8(text).ok()?.split_whitespace().last()?.parse().ok()
}
