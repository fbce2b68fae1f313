//! What `-o` does to the files that are there already, tried from a shell as an ordinary user.

#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::fs::{self, Metadata};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// The user and group that root takes on, since no permission holds root back.
const NOBODY: u32 = 65_534;
const LOG: &str = "who,t,x\na,0,0\na,1,1\n";
const IMPORT: &str = "--fence segment --length 1 --agent-column who";

/// A folder `work` to run scripts in, with a `tmp` of its own and `picket` on the path.
struct Desk {
    root: TempDir,
    is_root: bool,
}

impl Desk {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        fs::set_permissions(&root, fs::Permissions::from_mode(0o755)).unwrap();
        let is_root = fs::metadata(&root).unwrap().uid() == 0;
        for folder in ["work", "tmp"].map(|name| root.path().join(name)) {
            fs::create_dir(&folder).unwrap();
            chown(folder, is_root.then_some(NOBODY), is_root.then_some(NOBODY)).unwrap();
        }
        // Another user may not be able to reach the build. A copy made by this process could be
        // held open by another test's child, and then it could not be run.
        let (built, program) = (env!("CARGO_BIN_EXE_picket"), root.path().join("picket"));
        if fs::hard_link(built, &program).is_err() {
            assert!(Command::new("cp").arg(built).arg(program).status().unwrap().success());
        }
        Self { root, is_root }
    }

    fn at(&self, name: &str) -> PathBuf {
        self.root.path().join("work").join(name)
    }

    fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        let path = format!("{}:{}", self.root.path().display(), std::env::var("PATH").unwrap());
        shell.args(["-ec", script]).current_dir(self.at("."));
        shell.env("PATH", path).env("TMPDIR", self.at("../tmp"));
        shell
    }

    /// The exit status and standard error.
    fn run(&self, script: &str) -> (Option<i32>, String) {
        let mut shell = self.shell(script);
        if self.is_root {
            shell.uid(NOBODY).gid(NOBODY);
        }
        let output = shell.output().unwrap();
        (output.status.code(), String::from_utf8(output.stderr).unwrap())
    }

    fn succeeds(&self, script: &str) {
        let (status, message) = self.run(script);
        assert_eq!(status, Some(0), "{script}: {message}");
    }

    /// It must also leave every file as it was, and no new one.
    fn refuses(&self, script: &str, cause: &str) {
        let before = self.files();
        let (status, message) = self.run(script);
        assert!(status == Some(2) && message.contains(cause), "{script}: {status:?} {message}");
        assert!(self.files() == before, "{script} changed the files");
    }

    fn files(&self) -> Vec<(PathBuf, Option<Vec<u8>>)> {
        let entries =
            [".", "../tmp"].into_iter().flat_map(|name| self.at(name).read_dir().unwrap());
        let paths = entries.map(|entry| entry.unwrap().path());
        let mut files: Vec<_> = paths.map(|path| (path.clone(), fs::read(path).ok())).collect();
        files.sort();
        files
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.at(name)).unwrap()
    }

    fn metadata(&self, name: &str) -> Metadata {
        fs::metadata(self.at(name)).unwrap()
    }
}

impl Drop for Desk {
    /// A read-only folder could not be emptied.
    fn drop(&mut self) {
        let _ = fs::set_permissions(self.at("."), fs::Permissions::from_mode(0o755));
    }
}

#[test]
fn a_log_is_not_replaced_by_its_schedule_under_any_name() {
    let desk = Desk::new();
    desk.succeeds(&format!("printf '{LOG}' > log; ln log hard.toml; ln -s log soft.toml"));
    for name in ["log", "./../work/log", "hard.toml", "soft.toml", "/dev/stdout >> log"] {
        for import in ["picket import log", "picket import - < log", "cat log | picket import -"] {
            desk.refuses(&format!("{import} {IMPORT} -o {name}"), "it holds a log");
        }
    }
    desk.succeeds("cp log other.csv");
    desk.refuses("picket preset train -o other.csv", "it holds a log");
    desk.succeeds(&format!("for twice in 1 2; do picket import log {IMPORT} -o new.toml; done"));
}

#[test]
fn a_schedule_is_not_written_into_a_figure() {
    let desk = Desk::new();
    desk.succeeds("picket preset one-agent | picket export - -o old.png --size 300x200");
    desk.succeeds("ln old.png hard.toml; ln -s unborn.svg soft.toml");
    for name in ["old.png", "new.PNG", "new.pdf", "new.tex", "new.ipe", "new.gif", "soft.toml"] {
        desk.refuses(&format!("picket preset train -o {name}"), "`picket export`");
    }
    desk.refuses("picket plan --fence circle --length 1 --speeds 1 -o new.svg", "`picket export`");
    desk.refuses("picket improve old.png --steps 0 -o old.png", "`picket export`");
    desk.refuses("picket improve old.png --steps 0 -o hard.toml", "it holds a PNG figure");
}

#[test]
fn a_figure_replaces_only_a_figure_of_its_format() {
    let desk = Desk::new();
    desk.succeeds("picket preset one-agent -o a.toml; ln a.toml hard.svg; ln -s a.toml soft.tex");
    desk.refuses("picket export a.toml -o hard.svg", "it holds a schedule");
    desk.refuses("picket export - -o soft.tex < a.toml", "it holds a schedule");
    for name in ["a.svg", "a.tex", "a.ipe", "a.pdf"] {
        desk.succeeds(&format!("picket export a.toml -o {name}; picket export a.svg -o {name}"));
    }
    desk.succeeds("ln -s a.svg link.ipe");
    desk.refuses("picket export a.svg -o link.ipe", "it holds an SVG figure");
}

#[test]
fn nothing_that_picket_did_not_write_is_replaced() {
    let desk = Desk::new();
    desk.succeeds("picket preset one-agent -o a.toml; picket export a.toml --paper -o figure.tex");
    let figure = desk.text("figure.tex");
    let pasted = format!(
        "\\documentclass{{article}}\n\\begin{{document}}\nWe show\n{figure}\\end{{document}}"
    );
    let export = "picket export a.toml --paper";
    for (name, contents, command) in [
        (
            "paper.tex",
            "\\documentclass{article}\n\\begin{document}\nMine\n\\end{document}\n",
            export,
        ),
        ("pasted.tex", &pasted, export),
        ("captioned.tex", &format!("{figure}\\caption{{Mine}}\n"), export),
        ("drawn.tex", "\\begin{tikzpicture}\n\\end{tikzpicture}%\n", export),
        ("paper.pdf", "%PDF-1.5\n<< /Count 1 /Producer (pdfTeX) >>\n", export),
        ("logo.svg", "<?xml version=\"1.0\"?>\n<svg xml:space=\"preserve\">\n</svg>\n", export),
        ("drawing.ipe", "<ipe version=\"70218\" creator=\"Ipe 7.2\">\n</ipe>\n", export),
        ("cat.gif", "GIF89a", export),
        ("photo.png", "not even a picture", export),
        ("notes.smt2", "(check-sat)\n", export),
        (
            "route.geojson",
            r#"{"type":"LineString","coordinates":[[0,0],[1,1]]}"#,
            "picket preset train",
        ),
        ("log.txt", "0 0\n1 1\n", "picket preset train"),
        ("site.toml", "title = \"My blog\"\n", "picket preset train"),
    ] {
        fs::write(desk.at(name), contents).unwrap();
        desk.refuses(&format!("{command} -o {name}"), "which would be lost");
    }
}

#[test]
fn every_export_replaces_its_own_and_an_empty_file() {
    let desk = Desk::new();
    desk.succeeds("picket preset one-agent -o a.toml");
    let names =
        ["png", "svg", "pdf", "tex", "ipe", "gif", "csv", "smt2"].map(|it| format!("a.{it}"));
    let others = ["b.gif --greyscale", "b.tex --standalone", "c.tex --table --standalone"];
    for output in names.iter().map(String::as_str).chain(others) {
        let export = format!("picket export a.toml --size 100x80 -o {output}");
        desk.succeeds(&format!("set -- {output}; : > $1; {export}; {export}"));
    }
}

#[test]
fn a_table_replaces_only_a_table() {
    let desk = Desk::new();
    desk.succeeds("picket preset one-agent -o a.toml; echo 'My paper' > paper.tex");
    desk.succeeds("picket export a.toml --paper -o figure.tex");
    desk.succeeds("picket export a.toml --table -o t.tex; picket export a.toml --table -o t.tex");
    desk.refuses("picket export a.toml --table -o paper.tex", "something other than a table");
    desk.refuses("picket export a.toml --table -o figure.tex", "it holds a TikZ figure");
    desk.refuses("picket export a.toml -o t.tex", "it holds a table of breakpoints");
    desk.refuses("picket export a.toml --table -o t.pdf", "must be .tex");
}

#[test]
fn a_schedule_can_be_improved_in_place() {
    let desk = Desk::new();
    desk.succeeds("picket preset one-agent -o a.toml; picket improve a.toml --steps 0 -o a.toml");
    desk.succeeds("picket check a.toml --target 2");
}

#[test]
fn a_schedule_that_would_not_open_is_not_written() {
    let desk = Desk::new();
    desk.succeeds("printf 't,x\\n0,0\\n1e-9000,1e9000\\n' > log");
    for command in [
        "plan --fence segment --length 1e9000 --speeds 1e-2000,2e-2000",
        "preset partition length=1e9000 speeds=1e-2000,2e-2000",
        "import log --fence segment --length 1",
    ] {
        desk.refuses(&format!("picket {command} -o new.toml"), "limit of 10000 digits");
        desk.refuses(&format!("picket {command}"), "limit of 10000 digits");
    }
}

#[test]
fn a_file_that_this_user_may_not_write_is_refused() {
    let desk = Desk::new();
    // Others may write it, so it does not count as read-only.
    desk.succeeds("echo fence=old > file; chmod 466 file");
    desk.refuses("picket preset train -o file", "permission denied");
}

#[test]
fn a_file_in_a_read_only_folder_is_saved() {
    let desk = Desk::new();
    desk.succeeds(
        "echo fence=old > file; chmod 555 .; picket preset train -o file; picket check file",
    );
    assert_eq!(desk.files().len(), 1);
    desk.refuses("picket preset train -o new", "permission denied");
    desk.refuses("TMPDIR=. picket preset blocks -o file", "no backup could be made");
}

#[test]
fn a_file_keeps_its_owner_its_group_and_its_mode() {
    let desk = Desk::new();
    let identity = |name| {
        let metadata = desk.metadata(name);
        (metadata.uid(), metadata.gid(), metadata.mode())
    };
    // Under root each is saved by somebody else. Another user can only vary the group.
    let make = |name| format!("echo fence=old > {name}; chmod 666 {name}");
    desk.succeeds(&format!("{}; chgrp $(id -G | sed 's/.* //') users", make("users")));
    assert!(desk.shell(&make("roots")).status().unwrap().success());
    let before = ["users", "roots"].map(identity);
    desk.succeeds("picket preset train -o roots");
    assert!(desk.shell("picket preset train -o users").status().unwrap().success());
    assert_eq!(["users", "roots"].map(identity), before);
    desk.succeeds("picket check users roots");
}

#[test]
fn a_stream_is_written_where_the_shell_left_it() {
    let desk = Desk::new();
    desk.succeeds("picket preset train -o plain; ln -s /dev/stdout link");
    let expected = format!("before\n{}after\n", desk.text("plain"));
    for redirected in
        ["/dev/stdout >> log", "link >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log"]
    {
        desk.succeeds(&format!(
            "echo before > log; picket preset train -o {redirected}; echo after >> log"
        ));
        assert_eq!(desk.text("log"), expected, "{redirected}");
    }
    desk.succeeds("{ echo before; picket preset train -o /dev/stdout; echo after; } > log");
    assert_eq!(desk.text("log"), expected);
    desk.succeeds(
        "mkfifo pipe; picket preset train -o pipe & cat pipe > log; wait $!; test -p pipe",
    );
    assert_eq!(desk.text("log"), desk.text("plain"));
}

#[test]
fn a_write_that_fails_midway_leaves_the_old_contents_whole_on_every_route() {
    let too_much = "ulimit -f 2; picket preset blocks count=50 -o";
    for (setting, name) in [
        ("true", "file"),
        ("true", "new"),
        ("ln -s file link", "link"),
        ("ln -s new link", "link"),
        ("ln file link", "link"),
        ("chmod 555 .", "file"),
    ] {
        let desk = Desk::new();
        desk.succeeds(&format!("echo fence=old > file; {setting}"));
        desk.refuses(&format!("{too_much} {name}"), "file too large");
    }
    let desk = Desk::new();
    let (status, _) = desk.run(&format!("echo old > log; {too_much} /dev/stdout >> log"));
    assert!(status == Some(2) && desk.text("log").starts_with("old\nformat"));
}

#[test]
fn the_result_of_a_search_survives_a_file_that_cannot_be_written() {
    let desk = Desk::new();
    for search in [
        "picket preset one-agent | picket improve - --steps 0",
        "picket plan --fence segment --length 1 --speeds 1 --improve 0",
    ] {
        assert_eq!(desk.run(&format!("{search} -o no/folder > rescued")).0, Some(2));
        desk.succeeds("picket check rescued --target 2");
    }
}
