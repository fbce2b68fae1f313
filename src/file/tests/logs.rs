use super::{LOG, as_saved};
use crate::file::log::{DecimalMark, Imported, Options, Role, import};
use crate::file::{FileError, decode};
use crate::schedule::{Fence, FenceKind, Point, Schedule};
use crate::testing::{number, points};

fn on(kind: FenceKind) -> Options {
    Options::new(Fence::new(kind, number("10")).unwrap())
}

fn read_with(log: impl AsRef<[u8]>, options: &Options) -> Result<Imported, FileError> {
    import(&decode(log.as_ref())?, options)
}

fn read(log: impl AsRef<[u8]>) -> Schedule {
    read_with(log, &on(FenceKind::Segment)).unwrap().schedule
}

fn only_path(log: &str, options: &Options) -> Vec<Point> {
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
    let options = Options {
        time_unit: number("1/25"),
        columns: vec![(Role::Agent, "who".into()), (Role::Time, "FRAME".into())],
        speeds: vec![number("3")],
        decimal_mark: Some(DecimalMark::Point),
        ..on(FenceKind::Segment)
    };
    let schedule =
        read_with("who\ttime\tframe\tx\na\t0\t0\t0\na\t9\t1,000\t2", &options).unwrap().schedule;
    assert_eq!(schedule.agents[0].path.points(), points("0 0, 40 2"));
    assert_eq!(schedule.speeds(), [number("3")]);
}

#[test]
fn what_is_ambiguous_or_broken_names_its_line_and_cause() {
    for (log, line, cause) in [
        ("id,time,frame,x\n1,0,0,0", 1, "each of `time`, `frame`"),
        ("who,time,x\n1,0,0", 1, "--agent-column"),
        ("id,t,x\n", 1, "no samples"),
        ("id,t,x\n1,0,0\n1,1,1\nTotal,1,1", 4, "summary"),
        ("id,t,x\n\n\n1,0,0\n\n1,1,2,5", 6, "4 cells"),
        ("id\tt\tx\n1\t0\t0\n1\t1\t1,234", 3, "--decimal"),
        ("id,t,x\n1,0,0\n1,1,", 3, "position is missing"),
        ("id,t,x\n1,0,0\n1,1,NaN", 3, "`NaN` is not a number"),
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
