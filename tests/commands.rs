//! The program as a script sees it: output, exit status and messages. These are promises.

#![allow(clippy::unwrap_used, reason = "a failure here should stop the run")]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

struct Run {
    status: i32,
    out: String,
    err: String,
}

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_picket"));
    command.args(arguments.split_whitespace()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &str) -> Run {
    let mut child = command.spawn().unwrap();
    // A command that refuses its flags never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn run(arguments: &str, input: &str) -> Run {
    finish(&mut command(arguments), input)
}

fn preset(name: &str) -> String {
    run(&format!("preset {name}"), "").out
}

fn report(schedule: &str) -> Value {
    serde_json::from_str(&run("check --json -", schedule).out).unwrap()
}

#[test]
fn the_json_report_has_its_promised_keys() {
    let expected = json!({
        "file": "-", "title": "Zigzag block", "fence": "segment", "length": "25/3", "agents": 3,
        "valid": true, "violations": [],
        "idle_time": "4/3", "rho": "6/5", "lower_bound": "10/9",
        "period": "10/3", "drift": "0", "horizon": null,
        "unwatched_length": "0", "target_unused": false,
        "target": "1", "meets_target": false,
        "critical_points": [["1/3", "25/3"], ["2", "0"]], "critical_stretches": [], "unvisited": [],
        "uncovered": [[["4/3", "25/3"], ["5/3", "25/3"], ["3/2", "15/2"]], [["3", "0"], ["19/6", "5/6"], ["10/3", "0"]]],
        "uncovered_holes": [[], []], "uncovered_area": "5/18",
    });
    let found = report(&preset("zigzag-block"));
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(found.get(key), Some(value), "{key}");
    }
}

#[test]
fn what_does_not_apply_is_null() {
    let (untargeted, finite) = (report(&preset("train")), report(&preset("harmonic-finite")));
    assert!(
        ["target", "meets_target", "uncovered", "uncovered_area"]
            .iter()
            .all(|key| untargeted.get(key) == Some(&Value::Null))
    );
    assert!(
        ["period", "drift", "lower_bound"].iter().all(|key| finite.get(key) == Some(&Value::Null))
    );
    assert_eq!(report("format = 1\nfence = 'circle'\nlength = 1")["idle_time"], "inf");
}

#[test]
fn check_exits_with_0_1_or_2() {
    let block = preset("zigzag-block");
    let speeding = block.replacen("speed = 5", "speed = 4", 1);
    assert_eq!(run("check - --target 4/3", &block).status, 0);
    assert_eq!(run("check -", &block).status, 1);
    assert_eq!(run("check - --target 2", &speeding).status, 1);
    assert_eq!(
        report(&speeding)["violations"][1],
        json!({
            "agent": "a1", "agent_number": 1, "leg": 2, "rule": "speed-limit", "reason": "too fast: speed 5 is over the top speed 4",
        })
    );
    let mixed = run("check --json missing.toml -", &block);
    assert_eq!((mixed.status, mixed.out.lines().count()), (2, 1));
    assert!(mixed.err.contains("missing.toml: cannot be read"));
}

#[test]
fn unusable_input_gets_status_2_and_its_cause() {
    let block = preset("zigzag-block");
    for (arguments, input, cause) in [
        (
            "check -",
            block.replace("length", "lenght").as_str(),
            "standard input, line 5: unknown key `lenght`",
        ),
        ("check - --target 0", &block, "greater than 0"),
        ("export - -o figure.jpg", &block, "extension"),
        ("export - -o figure.png --size 900000x900000", &block, "limit"),
        ("export - -o -", &block, "not written to standard output"),
        ("chek f.toml", "", "did you mean `check`?"),
        ("imprve --seconds 1 f.toml", "", "did you mean `improve`?"),
        ("check -", "agent,time,position\na,0,0\n", "`picket import"),
        ("preset blocks count=-1", "", "whole number"),
        ("plan --fence circle --length 1 --speeds 1,x", "", "not a number"),
        ("import - --fence circle --length 1", "who,t,x\n1,2,3", "samples are at one time"),
        ("improve - --lock nobody", &block, "no agent `nobody`"),
    ] {
        let refused = run(arguments, input);
        assert!(
            refused.status == 2 && refused.out.is_empty() && refused.err.contains(cause),
            "{arguments}: {}",
            refused.err
        );
    }
}

#[cfg(all(target_os = "linux", feature = "gui"))]
#[test]
fn without_a_display_it_says_what_to_do() {
    let refused = run("", "");
    assert!(refused.status == 2 && refused.err.contains("set DISPLAY"));
}

#[test]
fn the_text_report_summarises_long_lists() {
    let text = run("check -", &preset("blocks count=30")).out;
    assert!(text.lines().count() < 30 && text.contains("and 234 more"), "{text}");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = command("preset blocks count=3000").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn every_listed_preset_can_be_written() {
    let listed = run("presets", "").out;
    assert!(listed.lines().count() >= 14);
    assert!(
        listed
            .lines()
            .all(|line| report(&preset(line.split(' ').next().unwrap()))["valid"] == true)
    );
}

#[test]
fn a_png_has_the_size_asked_for_and_opens_again() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        finish(
            command("export - -o out.png --size 777x333").current_dir(&folder),
            &preset("train")
        )
        .status,
        0
    );
    let png = std::fs::read(folder.path().join("out.png")).unwrap();
    assert_eq!(png[16..24], [777_u32.to_be_bytes(), 333_u32.to_be_bytes()].concat());
    assert!(finish(command("check out.png").current_dir(&folder), "").out.contains("25/27"));
}

#[test]
fn a_false_claim_is_written_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let in_folder =
        |arguments: &str, input: &str| finish(command(arguments).current_dir(&folder), input);
    // This title must not make the first claim look like a TikZ figure, which the second would spare.
    let block = preset("zigzag-block").replace("\"Zigzag block\"", r"'\begin{tikzpicture}'");
    let missed = in_folder("export - -o claim.smt2", &block);
    assert!(missed.status == 0 && missed.err.contains("the claim is false"), "{}", missed.err);
    let met = in_folder("export - -o claim.smt2 --target 4/3", &block);
    assert_eq!((met.status, met.err.as_str()), (0, ""));
    let claim = std::fs::read_to_string(folder.path().join("claim.smt2")).unwrap();
    assert!(claim.contains("tikzpicture") && claim.contains("unseen for longer than 4/3."));
    assert!(in_folder("check claim.smt2", "").err.contains("this is a claim, not a schedule"));
}

#[test]
fn plan_writes_its_schedule_and_exits_with_its_verdict() {
    for (target, status, verdict) in
        [("1", 0, "Met"), ("0.9", 1, "Unknown"), ("1/2", 1, "Impossible")]
    {
        let planned = run(
            &format!("plan --fence circle --length 1 --speeds 1,1/2,1/3 --target {target}"),
            "",
        );
        assert!(
            planned.status == status
                && planned.err.contains(verdict)
                && !planned.err.contains("optimal")
        );
        assert_eq!(report(&planned.out)["idle_time"], "18/19");
    }
}

#[test]
fn plan_takes_zones_and_sights() {
    let plan = |flags: &str| run(&format!("plan --fence segment --length 10 --json {flags}"), "");
    let lids = plan("--speeds 1,1 --zone 0..1 --zone 2..3 --zone 7..10");
    assert_has(
        &lids.out,
        &json!({"idle_time": "6", "lower_bound": "6", "optimal": true, "worst_ratio": null}),
    );
    let seeing = assert_has(
        &plan("--speeds 1,3 --sight 1,2").out,
        &json!({"idle_time": "2", "optimal": true}),
    );
    assert_eq!(report(seeing["schedule"].as_str().unwrap())["idle_time"], "2");
    let gate = plan("--speeds 1 --zone 0..1:8 --zone 3:3");
    assert_has(&gate.out, &json!({"worst_ratio": "2", "lower_bound": null, "verdict": "unknown"}));
    assert_eq!(gate.status, 1);
    for (flags, cause) in [
        ("--speeds 1 --zone 3..11", "--zone `3..11`: the zone is off the fence"),
        ("--speeds 1 --sight -1", "--sight: a sight cannot be negative"),
        ("--speeds 1,1,1 --sight 1,2", "2 sights for 3 speeds"),
        ("--speeds 0 --sight 1", "no schedule was found"),
    ] {
        let refused = plan(flags);
        assert!(refused.status == 2 && refused.err.contains(cause), "{}", refused.err);
    }
}

#[test]
fn import_feeds_check() {
    let imported = run(
        "import - --fence circle --length 4 --time-unit 1/2",
        "id;frame;x\n7;0;3\n7;1;0,5\n7;2;2\n7;3;3,5\n",
    );
    assert_eq!((imported.status, &report(&imported.out)["horizon"]), (0, &json!("3/2")));
}

#[test]
fn improve_lowers_the_idle_time_or_returns_the_input() {
    let lowered = run("improve - --steps 40 --no-planner", &preset("one-agent"));
    assert_eq!(report(&lowered.out)["idle_time"], "2");
    let commented = format!("# mine\n{}", preset("partition"));
    let same = run("improve - --seconds 100", &commented);
    assert!(same.status == 0 && same.out == commented && same.err.contains("Nothing better"));
}

#[test]
fn improve_starts_from_a_record_unless_told_not_to() {
    let idle_time = |flag: &str| {
        let improved = run(&format!("improve - --steps 0{flag}"), &preset("three-on-a-circle"));
        report(&improved.out)["idle_time"].clone()
    };
    assert_eq!([idle_time(""), idle_time(" --no-records")], ["18/19", "24/25"]);
}

#[test]
fn improve_says_when_it_gives_a_simpler_result_than_the_lowest() {
    let start = "format = 2\nfence = 'segment'\nlength = 3\n\
        zone = [{ at = 0, target = 3 }, { at = 2.0001, target = 9 }]\n\
        [[agent]]\nspeed = 1\npath = [[0, 0], [5, 3], [10, 0]]\n";
    let [simple, lowest] = ["", " --lowest"]
        .map(|flag| run(&format!("improve - --steps 40 --no-planner{flag}"), start));
    assert_eq!(report(&lowest.out)["idle_time"], "20001/5000");
    assert!(report(&simple.out)["idle_time"].as_str().unwrap().len() < "20001/5000".len());
    assert!(simple.err.contains("found, 6667/5000; --lowest") && !lowest.err.contains("simplest"));
}

#[test]
fn an_improved_schedule_keeps_only_the_description_that_a_person_wrote() {
    let improved = |start: &str| run("improve - --steps 0", start).out;
    let start = preset("one-agent");
    assert!(!improved(&start).contains("title") && !improved(&start).contains("note"));
    assert_eq!(report(&improved(&start.replace("One agent", "Mine")))["title"], "Mine");
}

#[cfg(feature = "cadical")]
#[test]
fn solve_writes_its_proof_and_replaces_only_its_own() {
    let gate = run("plan --fence segment --length 10 --speeds 1 --zone 0..1:8 --zone 3:3", "").out;
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    let solve = |stem| run(&format!("solve - --json --proof {}", file(stem).display()), &gate);
    for _ in 0..2 {
        let refuted = solve("no.1");
        assert_has(&refuted.out, &json!({"found": false, "impossible": true, "lower_bound": null}));
        assert!(refuted.status == 1 && refuted.err.contains("no.1.lrat"), "{}", refuted.err);
    }
    let [formula, proof] =
        ["no.1.cnf", "no.1.lrat"].map(|name| std::fs::read_to_string(file(name)).unwrap());
    assert!(formula.contains("\nc agent: speed 1, sight 0") && formula.contains("\np cnf "));
    assert_eq!(proof.lines().last().unwrap().split(' ').nth(1), Some("0"));
    for (stem, name) in [("mine", "mine.cnf"), ("yours", "yours.lrat")] {
        std::fs::write(file(name), "p cnf 0 0\n").unwrap();
        let refused = solve(stem);
        assert!(refused.status == 2 && refused.err.contains("would be lost"), "{}", refused.err);
    }
    assert_eq!(
        [solve("absent/no").status, run("solve - --proof no --grid 1", &gate).status],
        [2, 2]
    );
}

#[test]
fn bound_gives_the_range_and_says_when_it_has_no_proof_to_write() {
    let pair = run("plan --fence segment --length 1 --speeds 1,1 --target 1/2", "").out;
    let expected = json!({
        "lower_bound": "1", "best_idle_time": "1", "worst_ratio_bound": null, "impossible": true,
    });
    assert_has(&run("bound - --json", &pair).out, &expected);
    let folder = tempfile::tempdir().unwrap();
    let told = run(&format!("bound - --proof {}", folder.path().join("no").display()), &pair);
    assert!(told.status == 0 && told.out.contains("target. The best possible idle time is 1, and"));
    assert!(
        told.err.contains("were not written") && folder.path().read_dir().unwrap().count() == 0
    );
}

#[test]
fn solve_finds_paths_or_says_where_there_are_none() {
    let team = "# mine\nfence = 'segment'\nlength = 3\nformat = 1\n\
        agent = [{ speed = 1, path = [[0, 0]] }, { speed = '1/2', path = [[0, 0]] }]\n";
    let found = run("solve - --target 4", team);
    assert!(found.status == 0 && found.out.starts_with("# mine"), "{}", found.err);
    assert_eq!(report(&found.out)["meets_target"], true);

    let lattice = json!({ "step": "1", "cell": "1", "period": "3", "drift": null });
    let none = run("solve - --target 4 --grid 1 --period 3 --json", team);
    let expected = json!({
        "file": "-", "found": false, "idle_time": null, "lattice": null, "impossible": false,
        "ruled_out_count": 1, "ruled_out": [lattice], "interrupted": false, "output": null,
    });
    assert_has(&none.out, &expected);
    let impossible = run("solve - --target 3 --json", team);
    assert_has(&impossible.out, &json!({ "found": false, "impossible": true }));
    let aimless = run("solve -", team);
    assert_eq!([none.status, impossible.status, aimless.status], [1, 1, 2]);
    assert!(aimless.err.contains("give one with --target"), "{}", aimless.err);
}

/// Starts a search that has no end in sight, and signals it once it has reported.
#[cfg(unix)]
fn signalled(launcher: &str, flags: &str, signal: &str) -> Run {
    use std::io::{BufRead, BufReader, Read};

    let mut child = Command::new(launcher)
        .args([env!("CARGO_BIN_EXE_picket"), "improve", "-"])
        .args(flags.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(preset("three-on-a-circle").as_bytes()).unwrap();
    let (mut commentary, mut err) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    commentary.read_line(&mut err).unwrap();
    let kill = format!("kill -s {signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    commentary.read_to_string(&mut err).unwrap();
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err,
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_search_which_says_so_and_keeps_its_best() {
    for signal in ["INT", "TERM"] {
        let ended = signalled("env", "--seconds 600", signal);
        assert!(ended.status == 0 && ended.err.contains("interrupted"), "{}", ended.err);
        assert_eq!(report(&ended.out)["valid"], true);
    }
}

#[cfg(unix)]
#[test]
fn under_nohup_a_search_outlives_a_hang_up() {
    let ended = signalled("nohup", "--steps 120", "HUP");
    assert!(ended.status == 0 && !ended.err.contains("interrupted"), "{}", ended.err);
}

fn assert_has(line: &str, expected: &Value) -> Value {
    let found: Value = serde_json::from_str(line).unwrap();
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(found.get(key), Some(value), "{key}");
    }
    found
}

#[test]
fn without_a_file_a_json_report_holds_the_schedule() {
    let plan = json!({
        "fence": "one-way-circle", "length": "1", "agents": 3,
        "strategy": "runners (2 agents)", "idle_time": "1",
        "candidates": [{ "strategy": "runners (2 agents)", "idle_time": "1" }],
        "lower_bound": "1", "optimal": true, "target": "9/10", "verdict": "impossible",
        "search": null, "output": null,
    });
    let improve = json!({
        "file": "-", "start_valid": true, "start_idle_time": "5/2", "idle_time": "2",
        "improved": true, "optimal": true, "steps": 0, "interrupted": false, "output": null,
    });
    let import = json!({
        "file": "-", "fence": "segment", "length": "2", "agents": 1, "names": ["r"], "speeds": ["1/2"],
        "legs": 1, "horizon": "4", "valid": true, "remarks": [], "output": null,
    });
    for (arguments, input, expected) in [
        ("plan --fence one-way-circle --length 1 --speeds 1,0,1/2 --target 0.9", "", plan),
        ("improve - --steps 0", &preset("one-agent"), improve),
        ("import - --fence segment --length 2", "id,t,x\nr,0,0\nr,4,2\n", import),
    ] {
        let (plain, reported) = (run(arguments, input), run(&format!("{arguments} --json"), input));
        assert_eq!(assert_has(&reported.out, &expected)["schedule"], plain.out);
        assert_eq!((reported.status, reported.out.lines().count()), (plain.status, 1));
    }
}

#[test]
fn with_a_file_a_json_report_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "plan --fence segment --length 1 --speeds 1 --improve 600 --json -o a.toml";
    let out = finish(command(arguments).current_dir(&folder), "").out;
    let found = assert_has(&out, &json!({ "output": "a.toml", "schedule": null, "optimal": true }));
    assert!(found["search"]["interrupted"] == false && found["search"]["seconds"].is_number());
    let saved = std::fs::read_to_string(folder.path().join("a.toml")).unwrap();
    assert_eq!(report(&saved)["idle_time"], found["idle_time"]);
}

#[test]
fn presets_are_listed_in_json_with_their_parameters() {
    let listed = run("presets --json", "").out;
    assert_eq!(listed.lines().count(), run("presets", "").out.lines().count());
    let train = listed.lines().find(|line| line.contains("\"train\"")).unwrap();
    let train = assert_has(train, &json!({ "title": "Train", "fence": "circle" }));
    let spacing = json!({
        "name": "spacing", "default": "paper", "kind": "choice", "choices": ["paper", "tight"],
    });
    assert_has(&train["parameters"][3].to_string(), &spacing);
}

#[test]
fn completions_and_the_man_page_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = run(&format!("completions {shell}"), "").out;
        assert!(script.contains("improve") && script.contains("no-planner"), "{shell}");
    }
    let bash = run("completions bash", "").out;
    assert!(bash.contains("zigzag-block") && bash.contains("one-way-circle"));
    let after_the_flag = bash.split_once("--preset)").unwrap().1.lines().nth(1).unwrap();
    assert!(after_the_flag.contains("six-agents"), "{after_the_flag}");
    let page = run("man", "").out;
    assert!(
        [".TH picket 1", ".SS improve", r"\-\-no\-planner"].iter().all(|part| page.contains(part))
    );
}

#[test]
fn every_verdict_says_what_is_not_watched_and_warns_of_an_unused_target() {
    let flags =
        "--fence segment --length 400 --speeds 1 --sight 20 --target 300 --zone 145..155:60";
    let plan = run(&format!("plan {flags}"), "");
    assert!(plan.err.contains("add `--zone 0..400`"), "{}", plan.err);
    let others =
        ["check -", "improve - --steps 0", "solve -"].map(|command| run(command, &plan.out));
    for Run { status, out, err } in others.iter().chain([&plan]) {
        let all = format!("{out}{err}");
        assert!(*status == 0 && all.contains("390 of the fence's 400 is not watched"), "{all}");
        assert!(err.contains("the target 300 is not used"), "{err}");
    }
    let report = report(&plan.out);
    assert_eq!(
        (&report["unwatched_length"], &report["target_unused"]),
        (&json!("390"), &json!(true))
    );
    let mended = run(&format!("plan {flags} --zone 0..400"), "");
    assert!(mended.status == 1 && !mended.err.contains("is not "), "{}", mended.err);
}
