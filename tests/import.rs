//! `picket import` on a small invented log for each kind of fault, in the forms that real programs write.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::process::Command;

use picket::{Coverage, Schedule};
use serde_json::{Value, json};

const SEGMENT: &str = "--fence segment --length 4";

struct Import {
    code: i32,
    out: String,
    said: String,
}

fn import(arguments: &str) -> Import {
    let mut command = Command::new(env!("CARGO_BIN_EXE_picket"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/logs"));
    let output = command.arg("import").args(arguments.split(' ')).output().unwrap();
    let [out, said] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Import { code: output.status.code().unwrap(), out, said }
}

#[test]
fn each_log_gives_its_idle_time_and_says_what_it_took() {
    for (log, flags, idle_time, said) in [
        ("one-agent-txy.csv", SEGMENT, "4", "No column names the agent, so all rows are one"),
        ("row-id.csv", SEGMENT, "4", "Took `track` as the agent"),
        ("ring-xy.csv", "--along ring-xy-route.csv", "4", "The route is a loop of 11.31371"),
        (
            "loop-one-glitch.csv",
            "--fence circle --length 10",
            "5",
            "Unwrapped 4 steps across the circle's seam",
        ),
        ("loop-clean.csv", "--fence circle --length 10", "5", "Imported 1 agent with 20 legs"),
        (
            "offset-fence.csv",
            "--fence segment --position -2..2",
            "4",
            "at position -2, from 0 to 4",
        ),
        (
            "end-not-reached.csv",
            "--fence segment --length 4 --sight 0.001",
            "4",
            "between two visits of A",
        ),
        (
            "end-not-reached.csv",
            "--fence segment --position 0.001..3.999",
            "4",
            "at position 0.001",
        ),
        ("overshoot.csv", "--fence segment --position 0..4", "802/201", "≈3.99005"),
        ("start-up.csv", "--fence segment --length 4 --time 20..", "4", "from 20 to 24"),
        (
            "dropout.csv",
            "--fence segment --max-step 2 --position 1..3",
            "10",
            "1 agent with 12 legs in 3 paths",
        ),
        (
            "headerless.txt",
            "--position 0..4 --agent-column 1 --time-column 2 --position-column 3",
            "4",
            "a time of 8.",
        ),
        (
            "duplicate-headings.csv",
            "--position 0..4 --time-column 1 --position-column 4",
            "4",
            "`x` (column 4)",
        ),
        (
            "heading-with-unit.csv",
            "--position 0..4 --position-column p_x",
            "4",
            "`p_x [m]` as the position",
        ),
        ("units-row.csv", SEGMENT, "4", "skipped 1 row of units, on line 2"),
        ("wide.csv", "--position 0..4 --position-column left,right", "2", "Imported 2 agents"),
        ("ros-time.csv", SEGMENT, "4", "from 2031-05-06 10:00:00 to 2031-05-06 10:00:04"),
        ("year-slashes.csv", SEGMENT, "4", "from 2031-05-06 23:59:58 to 2031-05-07 00:00:02"),
        ("west-of-greenwich.csv", SEGMENT, "4", "from 2031-05-06 10:00:00-05:00"),
        (
            "untimed-stop.csv",
            "--position 0..2 --agent-column trip_id --time-column arrival_time --position-column stop_sequence",
            "600",
            "skipped 1 row without a time, on line 3",
        ),
        ("nfd-name.csv", SEGMENT, "4", "Imported 1 agent"),
    ] {
        let import = import(&format!("{log} {flags}"));
        assert!(import.code == 0 && import.said.contains(said), "{log}: {}", import.said);
        let coverage = Coverage::of(&import.out.parse::<Schedule>().unwrap()).unwrap();
        assert_eq!(
            (coverage.idle_time().to_string().as_str(), coverage.violations()),
            (idle_time, &[][..]),
            "{log}"
        );
    }
}

#[test]
fn a_doubtful_import_warns_with_the_flag_that_mends_it() {
    for (log, flags, warning) in [
        (
            "ring-xy.csv",
            "--fence circle --length 12",
            "`x` alone is hardly the place on the fence; try --along ROUTE",
        ),
        (
            "loop-clean.csv",
            "--fence circle --length 6",
            "may not fit a circle of 6; try another --length",
        ),
        ("offset-fence.csv", SEGMENT, "do not fit a fence from 0 to 4; try --position -2..2"),
        ("overshoot.csv", SEGMENT, "try --position 0..4"),
        (
            "end-not-reached.csv",
            SEGMENT,
            "0 to 0.001, 3.999 to 4; try --position 0.001..3.999 or --sight 0.001",
        ),
        ("dropout.csv", SEGMENT, "2 steps far longer than usual"),
        (
            "start-up.csv",
            SEGMENT,
            "That only runs from the start of the recording. The longest between two visits was 4 ",
        ),
        ("start-up.csv", SEGMENT, "try --time 18.."),
        ("row-id.csv", "--position 0..4 --agent-column id", "every agent has one sample"),
    ] {
        let import = import(&format!("{log} {flags}"));
        assert!(import.code == 0 && import.said.contains(warning), "{log}: {}", import.said);
    }
    assert!(!import(&format!("one-agent-txy.csv {SEGMENT}")).said.contains("try"));
}

#[test]
fn what_cannot_be_read_is_named_with_what_to_do() {
    for (log, cause) in [
        ("headerless.txt", "must be named; try --time-column with a number from 1 to 3"),
        ("duplicate-headings.csv --position-column x", "each of `x` (column 4), `x` (column 7)"),
        ("fcd.xml", "this is XML, so convert it to CSV; a log is a table"),
        ("wide.csv", "no position column was found among `time`, `left`, `right`"),
        ("start-up.csv --time 32..", "the last is at 32"),
    ] {
        let import = import(&format!("{log} {SEGMENT}"));
        assert!(import.code == 2 && import.said.contains(cause), "{log}: {}", import.said);
    }
}

#[test]
fn the_json_has_the_columns_and_both_waits() {
    let report: Value =
        serde_json::from_str(&import(&format!("start-up.csv {SEGMENT} --json")).out).unwrap();
    let wait = |length, position, from, to, before: Option<&str>| {
        json!({
            "length": length, "position": position, "coordinates": null,
            "from": from, "to": to, "before": before, "after": "A",
        })
    };
    assert_eq!(report["longest_wait"], wait("22", "4", "0", "22", None));
    assert_eq!(report["longest_wait_between_visits"], wait("4", "0", "20", "24", Some("A")));
    assert_eq!(report["columns"][0][2], json!({ "role": "position", "number": 3 }));
}

#[test]
fn laps_on_a_segment_are_pointed_out() {
    let said = import("loop-clean.csv --fence segment --length 10").said;
    assert!(said.contains("the other 4 times") && said.contains("try --fence circle"), "{said}");
    assert!(!import(&format!("one-agent-txy.csv {SEGMENT}")).said.contains("--fence circle"));
}
