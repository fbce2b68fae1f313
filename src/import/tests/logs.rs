use std::path::Path;

use crate::control::Control;
use crate::coverage::Coverage;
use crate::file::tests::LOG;
use crate::import::ImportError;
use crate::import::{
    DecimalMark, Excerpt, FencePlacement, Imported, Log, ReadOptions, Recording, Role,
};
use crate::schedule::{FenceKind, Point, Schedule};
use crate::testing::{as_saved, number, points};

/// The logs are called `one.csv`, `two.csv` and `three.csv`.
pub(crate) fn import(
    logs: &[&[u8]],
    reading: &ReadOptions,
    excerpt: &Excerpt,
) -> Result<Imported, ImportError> {
    let names = ["one.csv", "two.csv", "three.csv"].map(Path::new);
    let logs = logs.iter().zip(names).map(|(bytes, name)| Log::from_bytes(Some(name), bytes));
    Recording::read(&logs.collect::<Result<Vec<_>, _>>()?, reading, &Control::default())?
        .select(excerpt)
}

pub(super) fn on(kind: FenceKind) -> Excerpt {
    Excerpt::new(kind, FencePlacement::Length(number("10")))
}

pub(super) fn read_with(log: impl AsRef<[u8]>, excerpt: &Excerpt) -> Result<Imported, ImportError> {
    import(&[log.as_ref()], &ReadOptions::default(), excerpt)
}

fn names(imported: &Imported) -> Vec<String> {
    imported.first_paths().map(|agent| imported.schedule.agent_name(agent)).collect()
}

#[track_caller]
pub(super) fn assert_remarks(imported: &Imported, text: &str) {
    assert!(
        imported.remarks.iter().any(|remark| remark.to_string().contains(text)),
        "{:?}",
        imported.remarks
    );
}

fn read(log: impl AsRef<[u8]>) -> Schedule {
    read_with(log, &on(FenceKind::Segment)).unwrap().schedule
}

fn only_path(log: &str, options: &Excerpt) -> Vec<Point> {
    read_with(log, options).unwrap().schedule.agents[0].path.points().to_vec()
}

#[test]
fn samples_become_paths_from_time_zero_at_the_fastest_legs_speed() {
    let schedule = read(LOG);
    assert_eq!(schedule.horizon(), Some(&number("5/2")));
    assert_eq!(schedule.agents[1].name(), Some("Zoë"));
    assert_eq!(schedule.agents[1].path.points(), points("0 1/2, 1 -5/4, 5/2 2"));
    assert_eq!(schedule.agents[1].speed(), &number("13/6"));
}

#[test]
fn a_log_reads_the_same_however_it_was_saved_or_typed() {
    let (header, rows) = LOG.split_once('\n').unwrap();
    let reversed: Vec<&str> = rows.lines().rev().collect();
    let typed = [
        LOG.replace(',', "\t"),
        LOG.replace(',', "   "),
        LOG.replace(',', " , "),
        LOG.replace(',', ";").replace('.', ","),
        LOG.replace(',', "\t").replace('.', ","),
        LOG.replace('\n', ",,\n,,,\n"),
        LOG.replace("0.001", "1E-3").replace('-', "−"),
        LOG.replace("0.5", "\"0,5\"").replace("Zoë", "\"Zoë\""),
        LOG.replace(header, "Robot ID,T [s],X(m)"),
        LOG.replace(header, "# id,frame,x/m"),
        format!("Position and time of each agent\n# it's \"raw\n\nsep=,\n{LOG}# \"the end\n"),
        format!("{header}\n{}", reversed.join("\n")),
        format!("{LOG}{LOG}"),
        format!("battery,{}", LOG.trim_end().replace('\n', "\n\"low,\nvery\",")),
    ];
    for bytes in as_saved(LOG).into_iter().chain(typed.map(String::into_bytes)) {
        assert_eq!(read(&bytes), read(LOG), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn clock_times_and_timestamps_are_seconds() {
    for [start, end] in [
        ["9:59:59", "10:00:00.5"],
        ["23:59:59", "00:00:00,5"],
        ["11:59:59 AM", "12:00:00.5 PM"],
        ["00:59.0", "01:00.5"],
        ["01/02/2024 10:00:00", "01/02/2024 10:00:01.5"],
        ["2024-02-29 23:59:59", "2024-03-01T00:00:00.500"],
        ["2024-12-31T23:59:59Z", "2025-01-01T01:00:00.5+01:00"],
        ["2024-12-31 18:59:59 -0500", "2025-01-01 00:00:00.5 UTC"],
        ["2024/2/29 11:59:59 PM", "2024.03.01 0:00:00,5"],
        ["2024/02/29/23:59:59.000000", "20240301T000000.5"],
        ["20241231T235959Z", "20250101T053000.5+0530"],
    ] {
        assert_eq!(
            only_path(&format!("t;x\n{end};1\n{start};0"), &on(FenceKind::Segment)),
            points("0 0, 3/2 1"),
            "{start}"
        );
    }
}

#[test]
fn a_circle_is_unwrapped_the_shorter_way() {
    assert_eq!(
        only_path("t,x\n0,8\n1,1\n2,9.5\n3,3\n4,7", &on(FenceKind::Circle)),
        points("0 8, 1 11, 2 9.5, 3 13, 4 17")
    );
    assert_eq!(only_path("t,x\n0,0\n1,8\n2,16", &on(FenceKind::Circle)), points("0 0, 1 8, 2 16"));
    assert_eq!(only_path("t,x\n0,6\n1,1", &on(FenceKind::OneWayCircle)), points("0 6, 1 11"));
}

#[test]
fn options_settle_what_the_log_leaves_open() {
    let reading = ReadOptions {
        time_unit: number("1/25"),
        columns: vec![(Role::Agent, "who".into()), (Role::Time, "FRAME".into())],
        decimal_mark: Some(DecimalMark::Point),
        ..ReadOptions::default()
    };
    let excerpt = Excerpt { speeds: vec![number("3")], ..on(FenceKind::Segment) };
    let log = b"who	time	frame	x
a	0	0	0
a	9	1,000	2";
    let schedule = import(&[log], &reading, &excerpt).unwrap().schedule;
    assert_eq!(schedule.agents[0].path.points(), points("0 0, 40 2"));
    assert_eq!(schedule.speeds(), [number("3")]);
}

#[test]
fn what_is_ambiguous_or_broken_names_its_line_and_cause() {
    for (log, line, cause) in [
        ("id,time,frame,x\n1,0,0,0", 1, "each of `time`, `frame`"),
        ("who,time,x\n1,0,0\n2,0,1\n1,1,1", 3, "--agent-column"),
        ("id,t,x\n", 1, "no samples"),
        ("id,t,x\n1,0,\n1,1,NaN", 1, "2 samples without a position, the first on line 2"),
        ("id,t,x\n1,,0\n1,,1", 1, "2 rows without a time, the first on line 2"),
        ("id,t,x\n1,0,0\n1,1,1\nTotal,1,1", 4, "summary"),
        ("id,t,x\n\n\n1,0,0\n\n1,1,2,5", 6, "4 cells"),
        ("id\tt\tx\n1\t0\t0\n1\t1\t1,234", 3, "--decimal"),
        ("id,t,x\n1,0,0\n,1,1", 3, "agent is missing"),
        ("id,t,x\n1,0,0\n1,1,far", 3, "`far` is not a number"),
        ("id;t;x\n1;0;1.250\n1;1;2.500\n1;2;3,5", 2, "--decimal"),
        ("t,lat,lon\n0,0,0\n1,1,1", 1, "--along"),
        ("id,t,x\n1,0,0\n1,0,1\n1,1,1", 3, "same time on line 2"),
        ("id,t,x\n1,0,0\n1,1,5", 3, "half a lap"),
        ("id,t,x\n1,0,0\n1,10:00:00,1", 3, "cannot be compared"),
        ("id,t,x\n1,01/02/2024 10:00,0\n1,02/02/2024 10:00,1", 3, "dates like"),
        ("id,t,x,note\n1,0,0,\"open\n1,1,1,\n1,2,2,", 2, "quote"),
    ] {
        let error = read_with(log, &on(FenceKind::Circle)).unwrap_err();
        assert!(error.to_string().contains(cause) && error.line() == Some(line), "{error}");
    }
}

#[test]
fn a_sample_without_a_position_is_skipped_aloud() {
    let imported = read_with("t,x\n0,0\n1,\n2,NaN\n3,10", &on(FenceKind::Segment)).unwrap();
    assert_eq!(imported.schedule.agents[0].path.points(), points("0 0, 3 10"));
    assert_remarks(&imported, "skipped 2 samples without a position, the first on line 3");
}

#[test]
fn several_logs_share_a_clock_and_tell_their_agents_apart() {
    let together = |logs: &[&str]| {
        let logs: Vec<&[u8]> = logs.iter().map(|log| log.as_bytes()).collect();
        import(&logs, &ReadOptions::default(), &on(FenceKind::Segment))
    };
    let unnamed =
        together(&["t,x\n23:59:59,0\n00:00:01,1", "time;x\n00:00:02;5\n00:00:03;6"]).unwrap();
    assert_eq!(names(&unnamed), ["one", "two"]);
    assert_eq!(unnamed.schedule.agents[1].path.points(), points("3 5, 4 6"));

    let [early, late, meanwhile] =
        ["id,t,x\n0,0,0\n0,2,1", "id,t,x\n0,3,1\n0,4,0", "id,t,x\n0,1,5\n0,3,6"];
    assert_eq!(
        together(&[late, early]).unwrap().schedule.agents[0].path.points(),
        points("0 0, 2 1, 3 1, 4 0")
    );
    assert_eq!(names(&together(&[early, meanwhile]).unwrap()), ["0 in one.csv", "0 in two.csv"]);
    let error = together(&[early, "t,x\n10:00:00,1"]).unwrap_err().to_string();
    assert!(error.starts_with("two.csv, line 2") && error.contains("line 2 of one.csv"), "{error}");
}

#[test]
fn a_column_of_names_that_was_not_taken_is_pointed_out() {
    let imported =
        read_with("who,t,x\nAnn,0,0\nBo,1,10\nAnn,2,1\nBo,3,9", &on(FenceKind::Segment)).unwrap();
    assert_remarks(&imported, "`who` may name several; try --agent-column");
}

#[test]
fn one_stray_sample_changes_no_other() {
    let row = |time: i64| format!("{time},{}\n", time * 2 % 10);
    for (stray, position) in (0..12).flat_map(|stray| [(stray, "-9"), (stray, "999")]) {
        let log = |stray_row: &str| {
            let rows =
                (0..12).map(|time| if time == stray { stray_row.to_owned() } else { row(time) });
            format!("t,x\n-1,8\n{}12,4", rows.collect::<String>())
        };
        let imported =
            read_with(log(&format!("{stray},{position}\n")), &on(FenceKind::Circle)).unwrap();
        assert_eq!(imported.schedule, read_with(log(""), &on(FenceKind::Circle)).unwrap().schedule);
        assert_remarks(&imported, "skipped 1 sample far off the circle");
    }
}

#[test]
fn a_range_of_times_cuts_legs_where_it_ends() {
    let excerpt = Excerpt {
        from_time: Some(number("1")),
        to_time: Some(number("7/2")),
        ..on(FenceKind::Segment)
    };
    let imported = read_with("id,t,x\nA,10,0\nA,12,4\nA,14,0\nB,10,5\nB,11,6", &excerpt).unwrap();
    assert_eq!(imported.schedule.agents[0].path.points(), points("0 2, 1 4, 5/2 1"));
    assert_remarks(&imported, "left out `B`");
}

#[test]
fn an_agent_beyond_the_stretch_sees_no_more_of_it_than_it_would() {
    let stretch =
        Excerpt::new(FenceKind::Segment, FencePlacement::Stretch(number("0")..number("2")));
    let log = "t,x\n0,2\n6,-4\n12,2";
    assert_eq!(only_path(log, &stretch), points("0 2, 2 0, 10 0, 12 2"));
    let seeing = read_with(log, &Excerpt { sights: vec![number("1")], ..stretch }).unwrap();
    // Position 2 is seen until the agent passes 1, and again from when it is back there.
    assert_eq!(Coverage::of(&seeing.schedule).unwrap().idle_time().to_string(), "10");
    let wait = seeing.waits(&Control::default()).unwrap().longest.unwrap();
    assert_eq!((wait.position, wait.from.as_str(), wait.to.as_str()), (number("2"), "1", "11"));
}

#[test]
fn a_lone_sample_does_not_see_for_ever() {
    let excerpt = Excerpt {
        sights: vec![number("10")],
        max_step: Some(number("1")),
        ..on(FenceKind::Segment)
    };
    let imported =
        read_with("id,t,x\nA,0,0\nA,1,1\nA,5,1\nA,9,1\nA,10,0\nB,3,3", &excerpt).unwrap();
    assert_eq!(Coverage::of(&imported.schedule).unwrap().idle_time().to_string(), "8");
}

#[test]
fn a_rare_second_position_at_one_time_is_skipped_aloud() {
    let log: String = (0..100).flat_map(|time| [time.to_string(), ",1\n".into()]).collect();
    let imported = read_with(format!("t,x\n{log}7,2"), &on(FenceKind::Segment)).unwrap();
    assert_eq!(imported.schedule, read(format!("t,x\n{log}")));
    assert_remarks(&imported, "skipped 1 sample at the time of another, on line 102");
    assert!(read_with(format!("t,x\n{log}7,2\n8,2"), &on(FenceKind::Segment)).is_err());
}

#[test]
fn a_comment_with_usual_words_is_no_header() {
    let error =
        read_with("# Frame ID: the camera\n0 0 1\n1 2 1\n", &on(FenceKind::Segment)).unwrap_err();
    assert!(error.to_string().contains("line 2: there is no header"), "{error}");
}

#[test]
fn times_in_an_unlikely_unit_are_pointed_out() {
    for (times, hint) in [
        (["47974.4166667", "47974.4167"], "86400"),
        (["1403715524907143168", "1403715524912143168"], "1e-9"),
    ] {
        let log = format!("t,x\n-,-\n{},0\n{},10\n```", times[0], times[1]);
        assert_remarks(&read_with(log, &on(FenceKind::Segment)).unwrap(), hint);
    }
}
