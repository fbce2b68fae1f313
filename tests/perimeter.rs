//! The guide's way from the invented perimeter's files to a picture and a profile.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const IMPORT: &str = "import guard-1.gpx guard-2.gpx --along route.gpx -o night.toml";

fn perimeter() -> TempDir {
    let folder = TempDir::new().unwrap();
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/perimeter");
    for name in ["route.gpx", "guard-1.gpx", "guard-2.gpx"] {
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
