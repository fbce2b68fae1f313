//! `picket import` on invented logs in the forms of real programs, each of which once misled or was refused.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::process::Command;

use picket::Number;
use serde_json::{Value, json};

/// The exit status, the JSON if there is any, and all that was said. SQ and NL stand for two routes.
fn picket(arguments: &str) -> (i32, Value, String) {
    let arguments = arguments
        .replace("SQ", "--along square.geojson")
        .replace("NL", "--along north-line.geojson");
    let mut command = Command::new(env!("CARGO_BIN_EXE_picket"));
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/cases"));
    let output = command.args(arguments.split(' ')).arg("--json").output().unwrap();
    let report = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code().unwrap(), report, String::from_utf8(output.stderr).unwrap())
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, case: &str) {
    let value = value.as_str().unwrap_or_else(|| panic!("{case}")).parse::<Number>().unwrap();
    assert!((value.to_f64() / expected - 1.0).abs() < 0.005, "{value} for {expected}: {case}");
}

#[test]
fn each_log_gives_its_longest_wait_with_no_advice() {
    for (arguments, wait, remark) in [
        ("square-clean.gpx SQ", 400, ""),
        ("hut-clean.gpx --along line.geojson", 2400, ""),
        ("hut-one-outlier.gpx --along line.geojson", 2400, "cannot have reached"),
        ("hut-one-outlier.gpx --along line.geojson --keep-all", 1400, ""),
        ("null-island.gpx SQ", 400, "cannot have reached"),
        ("null-island.gpx SQ --within 5", 400, "cannot have reached"),
        ("no-fix.gpx NL", 300, "skipped 2 points without a fix"),
        ("jitter-1s.gpx SQ", 1600, "removed jitter"),
        ("pause.gpx SQ", 459, ""),
        ("namesakes.gpx NL", 330, "different agents"),
        ("lost-reception.gpx NL", 520, "lost reception"),
        ("night-shift.csv --fence segment --length 100", 1200, "over midnight"),
        ("date-and-time.csv SQ", 87_100, ""),
        ("compact-time.csv --fence segment --length 1", 2, ""),
        ("dashed-time.csv --fence segment --length 1", 60, ""),
        ("foreign-time.gpx NL", 120, ""),
        ("square-clean.gpx --along square-clean.gpx", 400, "first round"),
        ("square-clean.gpx --along square-four-ways.geojson", 400, ""),
        ("square-clean.gpx --along square-multiline.geojson", 400, ""),
        ("square-clean.gpx --along square.kml", 400, ""),
        ("two-routes.csv --along square-4km.geojson --where vehicle=a", 400, ""),
        ("traccar-7.csv traccar-8.csv SQ", 200, ""),
        ("gtfs-rt.csv SQ", 400, ""),
        ("ros-odom.csv --fence segment --length 4", 8, ""),
        ("hemisphere.csv --along square-west.csv", 400, ""),
        (
            "marker-headings.tsv --fence segment --length 4 --time-column Time --position-column 4,7",
            4,
            "",
        ),
    ] {
        let (code, report, said) = picket(&format!("import {arguments}"));
        let case = format!("{arguments}: {said}");
        assert!(code == 0 && said.contains(remark) && !said.contains("; try"), "{case}");
        assert_near(&report["longest_wait"]["length"], wait.into(), &case);
    }
}

#[test]
fn following_the_advice_gives_the_right_wait() {
    for (log, fence, wait) in [
        ("two-routes.csv --along square-4km.geojson", "", 400.0),
        ("ragged-ends.csv --fence segment", " --length 3", 3.01),
        ("px4-microseconds.csv SQ", "", 400.0),
    ] {
        let said = picket(&format!("import {log}{fence}")).2;
        let advice = said.split("; try ").nth(1).unwrap().split_whitespace().take(2);
        let advised = format!("import {log} {}", advice.collect::<Vec<_>>().join(" "));
        assert_near(&picket(&advised).1["longest_wait"]["length"], wait, &advised);
    }
}

#[test]
fn routes_have_their_lengths_and_what_is_unread_is_named() {
    assert_near(&picket("import yard.csv --along yard.geojson").1["length"], 200.0, "yard");
    assert_near(
        &picket("import date-line.csv --along date-line.geojson").1["length"],
        2132.0,
        "cut",
    );
    for (arguments, words) in [
        ("square-clean.gpx --along route-error-cell.csv", "skipped 1 line"),
        ("namesakes.gpx NL", "Imported 2 agents"),
        ("namesakes.gpx NL", "never visited: 35.8"),
        ("px4-gps-1e7.csv SQ", "degrees times 10⁷"),
        ("nmea.txt SQ", "this is NMEA, so convert it"),
        ("two-routes.csv SQ --where vehicle=x", "there are `A`, `B`, `C`"),
        ("two-routes.csv SQ --where bus=A", "no column `bus`"),
    ] {
        let said = picket(&format!("import {arguments}")).2;
        assert!(said.contains(words), "{arguments}: {said}");
    }
}

#[test]
fn what_is_imported_is_searched_as_the_patrol_that_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("night.toml").display().to_string();
    let report = picket(&format!("import jitter-1s.gpx SQ -o {saved}")).1;
    assert_near(&report["usual_speeds"][0], 1.0, "usual");
    assert_near(&picket(&format!("improve {saved} --steps 40")).1["idle_time"], 400.0, "plan");
    picket(&format!("import hut-one-outlier.gpx --along line.geojson --keep-all -o {saved}"));
    assert!(picket(&format!("improve {saved} --steps 40")).2.contains("far above the usual"));

    let away = "leaves-route.gpx SQ --within 30 --speeds 1 --keep-all";
    assert_eq!(picket(&format!("import {away} -o {saved}")).1["paths"], 4);
    let checked = picket(&format!("check {saved} --without-each")).1;
    assert_eq!((&checked["agents"], &checked["idle_time_without"]), (&json!(1), &json!(["1600"])));
    assert_eq!(picket(&format!("solve {saved} --target 150")).1["impossible"], true);
}

#[test]
fn stations_get_their_visits_and_every_missed_wait_its_place_and_times() {
    let import = "import square-clean.gpx SQ --stations checkpoints.gpx --target 500";
    let (code, report, said) = picket(import);
    assert!(code == 0 && report["meets_target"] == true, "{said}");
    for (index, (name, position)) in
        [("gate", "50"), ("dock", "130"), ("shed", "280")].into_iter().enumerate()
    {
        let expected =
            json!({ "name": name, "position": position, "visits": 3, "longest_wait": "400" });
        assert_eq!(report["stations"][index], expected);
    }
    let (code, report, said) = picket(&format!("{import} --zone dock:300 --time 22:01..22:15"));
    let misses = report["missed_waits"].as_array().unwrap();
    assert!(code == 1 && misses.len() == 2 && said.contains("2 waits were too long"), "{said}");
    assert_eq!((&misses[1]["zone"], &misses[1]["target"]), (&json!("dock"), &json!("300")));
    assert!(said.contains("22:02:10") && said.contains("22:15:00"), "{said}");
}
