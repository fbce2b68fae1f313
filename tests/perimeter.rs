//! The manual's way from the invented perimeter's files to a picture, a plan, its sheets and the next night.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

const IMPORT: &str = "import guard-1.gpx guard-2.gpx --along route.gpx -o night.toml";

fn perimeter() -> TempDir {
    let folder = TempDir::new().unwrap();
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/perimeter");
    for name in ["route.gpx", "checkpoints.gpx", "guard-1.gpx", "guard-2.gpx", "next-night.gpx"] {
        fs::copy(assets.join(name), folder.path().join(name)).unwrap();
    }
    folder
}

/// Whether it succeeded, and all that it said.
fn picket(folder: &TempDir, arguments: &str) -> (bool, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_picket"));
    let output = command.current_dir(folder).args(arguments.split(' ')).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn the_guides_two_commands_say_what_it_shows_and_draw_a_picture() {
    let (folder, guide) = (perimeter(), include_str!("../docs/guide.md").replace("\r\n", "\n"));
    let mut session = String::new();
    for arguments in [IMPORT, "export night.toml --target 1200 -o night.png"] {
        let (succeeded, said) = picket(&folder, arguments);
        assert!(succeeded, "{said}");
        session.extend(["$ picket ", arguments, "\n", &said]);
    }
    assert!(guide.contains(&session), "the guide should show:\n{session}");
    assert!(fs::read(folder.path().join("night.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_profile_replaces_a_profile_and_nothing_else() {
    let folder = perimeter();
    let (path, export) = (folder.path().join("out.csv"), "export night.toml -o out.csv");
    assert!(picket(&folder, IMPORT).0);
    for (flags, lines) in [("", 1001), (" --steps 4", 5)] {
        assert_eq!(picket(&folder, &format!("{export}{flags}")), (true, String::new()));
        assert_eq!(fs::read_to_string(&path).unwrap().lines().count(), lines);
    }
    let schedule = fs::read_to_string(folder.path().join("night.toml")).unwrap();
    for held in ["agent,time,position\nA,0,0\nA,1,1\n", "x,y\n0,0\n1,1\n", "0 0\n", &schedule] {
        fs::write(&path, held).unwrap();
        let (succeeded, said) = picket(&folder, export);
        assert!(!succeeded && said.contains("would be lost"), "{said}");
        assert_eq!(fs::read_to_string(&path).unwrap(), held);
    }
}

/// The commands of the README's practical way in, without their comments.
fn story() -> Vec<String> {
    let readme = include_str!("../README.md").replace("\r\n", "\n").replace("\\\n", "");
    let lines = readme.lines().skip_while(|line| !line.starts_with("cd assets/perimeter")).skip(1);
    let commands = lines.map_while(|line| line.split('#').next()?.strip_prefix("picket "));
    commands.map(|command| command.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_readme_leads_from_one_night_to_a_plan_its_sheets_and_the_next_night() {
    let folder = perimeter();
    let said: Vec<(bool, String)> =
        story().iter().map(|command| picket(&folder, command)).collect();
    let expected: [(bool, &[&str]); 4] = [
        (false, &["The longest wait was 30 min 58 s at 512 m", "from 22:10:34 to 22:41:33"]),
        (true, &["Hire 1 agent of speed 1.3 m/s", "whole fence   30 min 58 s  6 min 18 s  10 min"]),
        (true, &[]),
        (false, &["Missed: 3 waits were too long", "pier, at 628 m, waited 10 min 59 s"]),
    ];
    assert_eq!(said.len(), expected.len());
    for ((succeeded, said), (should_succeed, parts)) in said.iter().zip(expected) {
        assert!(
            *succeeded == should_succeed && parts.iter().all(|part| said.contains(part)),
            "{said}"
        );
    }
    let sheets = fs::read(folder.path().join("sheets.pdf")).unwrap();
    assert!(String::from_utf8_lossy(&sheets).contains("/Count 3/"));

    for (flags, file) in
        [("--timetable", "plan.csv"), ("--start 2030-01-01T23:00+01:00", "plan.gpx")]
    {
        assert_eq!(
            picket(&folder, &format!("export plan.toml {flags} -o {file}")),
            (true, String::new())
        );
        let (succeeded, said) =
            picket(&folder, &format!("import {file} --along plan.toml -o again.toml"));
        assert!(
            succeeded
                && said.contains("The longest wait was 6 min 18 s")
                && said.ends_with("Every target was met.\n"),
            "{said}"
        );
    }
    assert!(
        fs::read_to_string(folder.path().join("plan.gpx"))
            .unwrap()
            .contains("<time>2030-01-01T22:00:00Z")
    );
}

#[test]
fn a_plan_for_a_file_takes_from_the_flags_only_what_they_name() {
    let folder = perimeter();
    assert!(picket(&folder, "preset perimeter -o site.toml").0);
    let report = |flags: &str, keys: &[&str]| {
        let said = picket(&folder, &format!("plan {flags} --json -o plan.toml")).1;
        let report: Value = serde_json::from_str(said.lines().next().unwrap()).expect(&said);
        keys.iter().map(|key| report[key].clone()).collect::<Value>()
    };
    let keys = ["agents", "verdict", "hired", "fewest", "spare"];
    assert_eq!(report("site.toml", &keys), json!([3, "met", null, null, []]));
    assert_eq!(
        report("site.toml --without guard-2 --zone gate:10min", &keys),
        json!([2, "met", null, null, []])
    );
    assert_eq!(
        report("site.toml --speeds 20km/h,1mph --zone all", &keys),
        json!([2, "met", null, null, ["guard-2"]])
    );
    assert_eq!(
        report("--along route.gpx --hire 5km/h:15 --target 4min", &keys),
        json!([3, "met", 3, true, []])
    );
    assert_eq!(
        report("--along site.toml --speeds 2,2", &["length", "target"]),
        json!(["1011491/1000", "600"])
    );
    for (flags, cause) in [
        ("site.toml --length 500m", "`pier`: the zone is off the fence"),
        ("site.toml --without nobody", "there is no agent `nobody`"),
        ("site.toml --hire 5min", "`5min` is a time, but a speed is needed"),
        ("--along route.gpx --hire 1", "no target"),
    ] {
        let (succeeded, said) = picket(&folder, &format!("plan {flags}"));
        assert!(!succeeded && said.contains(cause), "{said}");
    }
}

#[test]
fn a_timetable_replaces_only_a_timetable_of_its_own_kind() {
    let folder = perimeter();
    assert!(picket(&folder, "preset perimeter -o site.toml").0);
    let export = |flags: &str| picket(&folder, &format!("export site.toml {flags}"));
    for file in ["out.pdf", "out.csv", "out.gpx", "out.pdf", "out.csv", "out.gpx"] {
        assert!(export(&format!("--timetable --time 22:00..22:30 -o {file}")).0);
    }
    assert!(export("-o figure.pdf").0);
    fs::write(folder.path().join("log.csv"), "agent,time,position\nA,0,0\nA,1,1\n").unwrap();
    for flags in [
        "-o out.pdf",
        "-o out.csv",
        "--timetable -o figure.pdf",
        "--timetable -o log.csv",
        "-o route.gpx",
    ] {
        let (succeeded, said) = export(flags);
        assert!(!succeeded && said.contains("would be lost"), "{flags}: {said}");
    }
}
