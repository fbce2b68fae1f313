//! The report of `picket check`, as text and as JSON.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// Two shuttles that share a fence unequally, so the right part has the longer gaps.
const UNEQUAL_SHARES: &str = "
format = 1
fence = 'segment'
length = 5
target = 3
agent = [
    { name = 'Ann', speed = 1, path = [[0, 0], [2, 2], [4, 0], [6, 2], [8, 0], [10, 2], [12, 0]] },
    { name = 'Bo', speed = 1, path = [[0, 2], [3, 5], [6, 2]] },
]";

const ONE_PASS: &str = "
format = 1
fence = 'segment'
length = 1
horizon = 4
agent = [{ speed = 1, path = [[2, 0], [3, 1]] }]";

const YARD_AND_GATE: &str = include_str!("fixtures/format-2.toml");

fn check(flags: &[&str], schedule: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_picket"));
    command.args(["check", "-"]).args(flags).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(schedule.as_bytes()).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

fn report(schedule: &str) -> Value {
    serde_json::from_str(&check(&["--json"], schedule)).unwrap()
}

#[test]
fn the_text_names_the_agents_before_and_after() {
    assert!(check(&[], UNEQUAL_SHARES).contains("(3, 5), between Bo and Bo\n"));
    assert!(check(&[], ONE_PASS).contains("(0, 1), between the start and a1\n"));
}

#[test]
fn the_text_lists_regions_worst_first() {
    let text = check(&[], UNEQUAL_SHARES);
    let gaps: Vec<&str> = text
        .lines()
        .filter_map(|line| line.trim().strip_prefix("gap ")?.split(',').next())
        .collect();
    assert_eq!(gaps.first(), Some(&"6"));
    assert_eq!(gaps.last(), Some(&"4"));
    assert!(gaps.iter().rev().is_sorted());
}

#[test]
fn the_json_gives_a_gap_for_each_finding() {
    let shares = report(UNEQUAL_SHARES);
    for (findings, gaps) in [
        ("critical_points", "critical_point_gaps"),
        ("critical_stretches", "critical_stretch_gaps"),
        ("uncovered", "uncovered_gaps"),
    ] {
        let [findings, gaps] = [findings, gaps].map(|key| shares[key].as_array().unwrap());
        assert_eq!(findings.len(), gaps.len());
    }
    let one_pass = report(ONE_PASS);
    let gap = json!({
        "position": "1", "start": "0", "end": "3", "length": "3",
        "before": null, "after": { "agent": "a1", "agent_number": 1, "leg": 1 },
    });
    assert_eq!(one_pass["critical_point_gaps"], json!([gap]));
    assert_eq!(one_pass.get("uncovered_gaps"), Some(&Value::Null));
}

#[test]
fn zones_are_listed_worst_first_as_text_and_in_their_order_as_json() {
    let text = check(&["--target", "10"], YARD_AND_GATE);
    let [gate, yard] =
        ["gate, at 5: idle time 2; target 2, met", "yard, 8 to 23/2: idle time 9; target 10, met"]
            .map(|line| text.find(line).unwrap());
    assert!(gate < yard && text.contains("all met") && !text.contains("rho"), "{text}");

    let mut report = report(YARD_AND_GATE);
    for zone in report["zones"].as_array_mut().unwrap() {
        assert_eq!(
            zone.as_object_mut().unwrap().remove("worst_gap").unwrap()["length"],
            zone["idle_time"]
        );
    }
    let zones = json!([
        { "name": "yard", "from": "8", "to": "23/2", "idle_time": "9", "target": "6", "meets_target": false },
        { "name": "gate", "from": "5", "to": "5", "idle_time": "2", "target": "2", "meets_target": true },
    ]);
    assert_eq!(
        ["zones", "meets_target", "uncovered_area", "rho", "lower_bound"].map(|key| &report[key]),
        [&zones, &json!(false), &json!("21/2"), &Value::Null, &Value::Null]
    );
}

#[test]
fn the_loss_of_each_agent_is_reported_on_request() {
    assert_eq!(report(YARD_AND_GATE).get("idle_time_without"), None);
    let report: Value =
        serde_json::from_str(&check(&["--json", "--without-each"], YARD_AND_GATE)).unwrap();
    assert_eq!(report["idle_time_without"], json!(["inf", "9"]));
    assert!(check(&["--without-each"], YARD_AND_GATE).contains("porter: 9, missed"));
}
