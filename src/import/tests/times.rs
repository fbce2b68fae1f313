//! Dates, midnight, units of time, and the headings of real loggers' tables.

use std::fmt::Write;

use super::logs::{assert_remarks, on, read_with};
use super::routes::along;
use crate::import::Imported;
use crate::schedule::FenceKind::Segment;
use crate::testing::number;

const HOUR: i64 = 3600;
const LINE: &str = "lat,lon\n-10,-20\n-10,-20.001";

fn read(log: &str) -> Imported {
    read_with(log, &on(Segment)).unwrap()
}

/// When each path begins and ends, in hours.
fn hours(imported: &Imported) -> Vec<[i64; 2]> {
    let paths = imported.schedule.agents().map(|agent| [agent.path.first(), agent.path.last()]);
    paths.map(|ends| ends.map(|end| (end.time() / HOUR).to_i64().unwrap())).collect()
}

fn rows(agent: &str, hours: impl Iterator<Item = i64>) -> String {
    hours.fold(String::new(), |mut rows, hour| {
        writeln!(rows, "{agent},{:02}:00:00,{}", hour % 24, hour % 2).unwrap();
        rows
    })
}

#[test]
fn rows_in_order_show_where_midnight_is() {
    for (rows, expected) in [
        (rows("a", 18..=30), vec![[0, 12]]),
        (rows("a", (18..=30).rev()), vec![[0, 12]]),
        (rows("a", 7..=80), vec![[0, 73]]),
        // Others join the night, whichever side of midnight they are on, and even out of order.
        (
            rows("a", 16..=32) + &rows("b", 25..=29) + &rows("c", 15..=20),
            vec![[1, 17], [10, 14], [0, 5]],
        ),
        (rows("a", 16..=32) + &rows("b", [23, 22, 26, 25].into_iter()), vec![[0, 16], [6, 10]]),
        // A spreadsheet has sorted these by the clock.
        (rows("a", (24..=28).chain(22..24)), vec![[0, 6]]),
    ] {
        let imported = read(&format!("id,t,x\n{rows}"));
        assert_eq!(hours(&imported), expected, "{rows}");
        assert_remarks(&imported, "running over midnight");
    }
    assert!(
        read(&format!("id,t,x\n{}", rows("a", 6..=20)))
            .remarks
            .iter()
            .all(|it| !it.text.contains("midnight"))
    );
}

#[test]
fn a_column_of_dates_keeps_the_days_apart_or_says_that_it_cannot() {
    let log = |[first, second]: [&str; 2]| {
        read(&format!("Date,Time,x\n{first},22:00:00,0\n{second},11:00:00 PM,1"))
    };
    for dates in [["2030/01/01", "2030/01/02"], ["2030-01-31", "2030-02-01"]] {
        assert_eq!(hours(&log(dates)), [[0, 25]]);
    }
    assert_remarks(&log(["01/02/2030", "02/02/2030"]), "`Date` was not read");
    assert_eq!(hours(&log(["01/02/2030"; 2])), [[0, 1]]);
}

#[test]
fn timestamps_without_colons_are_timestamps() {
    for ([start, end], seconds) in [
        (["20240601100059", "20240601100101"], "2"),
        (["2024-06-01 10-05", "2024-06-01 10-06"], "60"),
        (["2024-06-01_10-05-59", "2024-06-01_10-06-01"], "2"),
        (["20240601T100000-0500", "20240601T100000-0600"], "3600"),
    ] {
        let imported = read(&format!("t,x\n{start},0\n{end},1"));
        assert_eq!(imported.schedule.horizon(), Some(&number(seconds)), "{start}");
    }
}

#[test]
fn a_finer_unit_than_seconds_is_pointed_out_once() {
    for ([start, end], unit) in [
        (["5000000", "105000000"], "1e-6"),
        (["0", "100000"], "1e-3"),
        (["1893535200000", "1893535300000"], "1e-3"),
    ] {
        let imported = along(LINE, format!("t,lat,lon\n{start},-10,-20\n{end},-10,-20.001"));
        let hints = imported
            .remarks
            .iter()
            .map(ToString::to_string)
            .filter(|it| it.contains("--time-unit"));
        assert!(
            matches!(&hints.collect::<Vec<_>>()[..], [hint] if hint.ends_with(unit)),
            "{start}"
        );
    }
}

#[test]
fn the_headings_of_trackers_feeds_and_robots_are_known() {
    let expected = along(LINE, "t,lat,lon\n0,-10,-20\n100,-10,-20.001").schedule;
    for log in [
        "serverTime,fixTime,latitude,longitude\n7,0,-10,-20\n9,100,-10,-20.001",
        "bus.position.latitude,bus.position.longitude,bus.timestamp\n-10,-20,0\n-10,-20.001,100",
        "TIME,LATITUDE,N/S,LONGITUDE,E/W\n0,10,S,20,W\n100,10,S,20.001,W",
    ] {
        assert_eq!(along(LINE, log).schedule, expected, "{log}");
    }
    let odometry =
        read("time,.pose.position.x,.pose.orientation.x,.twist.linear.x\n0,4,0,1\n1,3,0,1");
    assert_eq!(odometry.schedule, read("time,x,z\n0,4,0\n1,3,0").schedule);
}

#[test]
fn what_cannot_be_read_is_named() {
    let wide = format!("{}\n{}", ["a1"; 14].join(","), ["1"; 14].join(","));
    for (log, cause) in [
        (&*wide, "and 2 more"),
        (
            "Time\tcart X\tcart Y\t\n0\t1\t2\n1\t2\t3",
            "`cart X`, `cart Y`; try --position-column with a heading or a number from 1 to 3",
        ),
        ("$GPRMC,220000.000,A,1000.0000,N,02000.0000,E,1.9,90.0,010130,,,A*00", "this is NMEA"),
        ("\x0e\x10\0\0\0\0\0\0.FIT\0\0", "this is a FIT file"),
    ] {
        let error = read_with(log, &on(Segment)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_typed_time_is_a_number_from_the_start_or_on_the_log_s_clock() {
    use crate::control::Control;
    use crate::import::{Log, ReadOptions, Recording};

    let typed = |times: [&str; 2], range: &str| {
        let log = format!("t,x\n{},0\n{},1", times[0], times[1]);
        let log = Log::from_bytes(None, log.as_bytes()).unwrap();
        let recording = Recording::read(&[log], &ReadOptions::default(), &Control::default());
        let ends = recording.unwrap().typed_times(range.split_once("..").unwrap().into())?;
        Ok::<_, String>(ends.map(|end| end.map(|it| it.to_string()).unwrap_or_default()).join(".."))
    };
    let night = ["2030-01-01T22:00:03+02:00", "2030-01-02T06:00:00+02:00"];
    for (range, seconds) in [
        ("22:00..1:00", "-3..10797"),
        ("60..", "60.."),
        ("..7:00 AM", "..32397"),
        ("2030-01-01 23:00..2030-01-01T22:00:00Z", "3597..7197"),
    ] {
        assert_eq!(typed(night, range).unwrap(), seconds);
    }
    assert_eq!(typed(["23:00:00", "01:00:00"], "00:30..").unwrap(), "5400..");
    assert!(typed(["0", "9"], "22:00..").unwrap_err().contains("the log has no clock"));
}
